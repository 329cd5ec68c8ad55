using System.Runtime.CompilerServices;
using Shoal.Numerics.Optimising;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Regression;

/// <summary>
/// A generalised linear model with random intercepts, by Laplace's approximation. Newton's method finds the coefficients for given
/// parameters of the family and sds of the intercepts, and a <see cref="DerivativeFreeSearch"/> finds those.
/// </summary>
/// <param name="design">Z and X.</param>
/// <param name="y">The observations.</param>
/// <param name="offset">Added to each linear predictor.</param>
/// <param name="priors">The precision of a normal prior about zero on each fixed effect, which is zero for none.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class GeneralisedModel<TFamily>(MixedDesign design, double[] y, double[] offset, double[] priors, CancellationToken cancellation)
    where TFamily : struct, IFamily
{
    /// <summary>
    /// A penalty on the fixed effects, as a share of the data's information. It is too small to move an ordinary estimate, but stops one
    /// that separation would send to infinity where its fitted values are within about 1e-9 of their limits.
    /// </summary>
    private const double Ridge = 1e-11;

    /// <summary>A step that promises less than this is taken on trust, since rounding could hide its gain.</summary>
    private const double SureGain = 1e-5;
    private const int MostSteps = 300;

    private readonly double[] _eta = new double[y.Length],
        _scores = new double[y.Length],
        _weights = new double[y.Length],
        _slopes = new double[y.Length],
        _expected = new double[y.Length];
    private double[] _coefficients = new double[design.Rows.Width];
    private double _information;

    /// <param name="family">The family at a position.</param>
    /// <param name="start">Its first position.</param>
    /// <param name="bounds">The bounds of that.</param>
    /// <param name="level">A first guess at the linear predictor less the offset.</param>
    public RegressionFit Fit(Func<double[], TFamily> family, double[] start, (double Low, double High)[] bounds, double level)
    {
        _information = Enumerable.Range(0, y.Length).Sum(i => family(start).At(y[i], level + offset[i]).ExpectedWeight);
        double[] first = [.. start, .. design.Groupings.Select(_ => 0.4)];
        _coefficients = new MixedEquations(
            Gram.Of(design.Rows, design.Disjoint),
            design.Precisions(first.AsSpan(start.Length), 0),
            design.RandomCount
        ).Solve(design.Rows.TransposeTimes([.. y.Select(_ => level)]));
        Box box = Box.Between([.. bounds, .. design.Groupings.Select(_ => (-30.0, 30.0))]);
        LikelihoodOptimum optimum = DerivativeFreeSearch.Maximise(Evaluate, box, first);
        LogLikelihood likelihood = Evaluate(optimum.Position);
        var fisher = new MixedEquations(Gram.Of(design.Rows, design.Disjoint, _expected), Precisions(optimum.Position), design.RandomCount);
        Measured[] all = [.. likelihood.Quantities.Zip(optimum.Errors, (value, se) => new Measured(value, se))];
        int own = Math.Max(0, all.Length - design.Groupings.Count);
        return new(_coefficients, fisher.CovarianceOfFixed(), likelihood.Value, all[..own], all[own..], optimum.Converged && fisher.IsSolvable);

        double[] Precisions(double[] position) =>
            [
                .. design
                    .Precisions(position.AsSpan(start.Length), Ridge * _information)
                    .Select((precision, j) => precision + (j < design.RandomCount ? 0 : priors[j - design.RandomCount])),
            ];

        LogLikelihood Evaluate(double[] position)
        {
            TFamily chosen = family(position);
            double value = Maximise(chosen, Precisions(position)) + chosen.Constant(y);
            return double.IsFinite(value) ? new(value, [.. chosen.Parameters, .. position[start.Length..].Select(Math.Abs)]) : LogLikelihood.None;
        }
    }

    /// <summary>Moves the coefficients to their best, and gives the log-likelihood there without the family's constant; NaN if it fails.</summary>
    private double Maximise(TFamily family, double[] precisions)
    {
        double[] x = _coefficients;
        double joint = Joint(family, x, precisions),
            previous = double.PositiveInfinity,
            result = double.NaN;
        if (double.IsFinite(joint))
        {
            NewtonOptimiser.Maximise(NextStep, MostSteps);
        }

        return result;

        NewtonStep? NextStep()
        {
            cancellation.ThrowIfCancellationRequested();
            var equations = new MixedEquations(Gram.Of(design.Rows, design.Disjoint, _weights), precisions, design.RandomCount);
            double[] pull = PullOfDeterminant(equations),
                gradient = [.. design.Rows.TransposeTimes(_scores).Select((score, j) => score + pull[j] - (precisions[j] * x[j]))],
                step = equations.Solve(gradient);
            double gain = equations.IsSolvable ? Columns.Dot(gradient, step) : double.NaN;

            // A small gain that has stopped falling is rounding error.
            if (gain < 1e-17 * y.Length || (gain < 1e-10 && gain > 0.9 * previous))
            {
                _coefficients = x;
                ReadOnlySpan<double> fixedEffects = x.AsSpan(design.RandomCount);
                result = joint + (0.5 * ((Ridge * _information * Columns.Dot(fixedEffects, fixedEffects)) - equations.LogDeterminantOfRandom));
                return null;
            }

            previous = gain;

            // Far from the maximum, a step on the scale of the link can be too long by many powers of ten.
            return gain > 0 ? new(Try) { MostTries = 40 } : null;

            Trial Try(double share)
            {
                double[] trial = [.. x.Zip(step, (value, change) => value + (share * change))];
                double there = Joint(family, trial, precisions),
                    rise = there - joint + (share * Columns.Dot(pull, step));
                bool isSure = gain < SureGain && double.IsFinite(there);
                return new(isSure ? share * gain : rise, share * gain, Accept: () => (x, joint) = (trial, there));
            }
        }
    }

    /// <summary>The log density of the data and the coefficients. Leaves each observation's derivatives in the arrays.</summary>
    [MethodImpl(Lanes.Hot)]
    private double Joint(TFamily family, double[] x, double[] precisions)
    {
        design.Rows.Times(x, _eta);
        for (int i = 0; i < y.Length; i++)
        {
            (_eta[i], _scores[i], _weights[i], _slopes[i], _expected[i]) = family.At(y[i], _eta[i] + offset[i]);
        }

        return Columns.Sum(_eta) - (0.5 * x.Select((value, j) => precisions[j] * value * value).Sum());
    }

    /// <summary>The gradient of Laplace's -½·ln|I + D·ZᵀWZ| by the fixed effects, as the random effects follow them.</summary>
    [MethodImpl(Lanes.Hot)]
    private double[] PullOfDeterminant(MixedEquations equations)
    {
        if (design.RandomCount == 0)
        {
            return new double[design.Rows.Width];
        }

        double[] byEta = equations.VariancesOfRandom(design);
        Columns.Multiply(byEta, _slopes, byEta);
        design.Rows.Times([.. equations.Solve(design.Rows.TransposeTimes(byEta)[..design.RandomCount]), .. new double[design.FixedCount]], _eta);
        Columns.Multiply(_eta, _weights, _eta);
        Columns.Combine(0.5, _eta, -0.5, byEta, 0, byEta);
        double[] pull = design.Rows.TransposeTimes(byEta);
        Array.Clear(pull, 0, design.RandomCount);
        return pull;
    }
}
