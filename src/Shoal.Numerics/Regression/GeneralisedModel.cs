using System.Runtime.CompilerServices;
using Shoal.Numerics.Optimising;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Regression;

/// <summary>
/// A generalised linear model with random intercepts, by Laplace's approximation. Newton's method finds the coefficients for given
/// parameters of the family and sds of the intercepts, and a <see cref="DerivativeFreeSearch"/> finds those.
/// The linear predictor is η = Z·b + X·β + offset, with b ~ N(0, D). The coefficients x are b and then β, and their prior precision is P.
/// </summary>
/// <param name="design">Z and X.</param>
/// <param name="y">The observations.</param>
/// <param name="offset">Added to each linear predictor.</param>
/// <param name="priors">The precision of a normal prior about zero on each fixed effect, which is zero for none.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class GeneralisedModel<TFamily>(
    MixedDesign design,
    double[] y,
    double[] offset,
    double[] priors,
    CancellationToken cancellation
)
    where TFamily : struct, IFamily
{
    /// <summary>
    /// A penalty on the fixed effects, as a share of the data's information. It is too small to move an ordinary estimate, but stops one
    /// that separation would send to infinity where its fitted values are within about 1e-9 of their limits.
    /// </summary>
    private const double Ridge = 1e-11;

    /// <summary>A step whose predicted gain is below this is accepted untested, since rounding could hide its true gain.</summary>
    private const double SureGain = 1e-5;
    private const int MostSteps = 300;

    /// <summary>The search starts each random intercept's sd here, on the scale of the link.</summary>
    private const double StartingSd = 0.4;

    /// <summary>An sd's sign means nothing, so that zero is an ordinary point of the search.</summary>
    private static readonly (double Low, double High) SdBounds = (-30, 30);

    // Each observation's derivatives by its linear predictor η, at the coefficients that were last evaluated.
    private readonly double[] _scores = new double[y.Length];
    private readonly double[] _weights = new double[y.Length];
    private readonly double[] _weightSlopes = new double[y.Length];
    private readonly double[] _expectedWeights = new double[y.Length];

    /// <summary>Working space, with a value for each observation.</summary>
    private readonly double[] _work = new double[y.Length];

    /// <summary>The last mode that was found, from which the next Newton iteration starts.</summary>
    private double[] _coefficients = new double[design.Rows.Width];

    /// <summary>The precision that the <see cref="Ridge"/> gives each fixed effect.</summary>
    private double _ridgePrecision;

    /// <param name="family">Makes the family from a position of the search, which holds the family's parameters and then the sds.</param>
    /// <param name="start">The starting values of the family's parameters.</param>
    /// <param name="bounds">The bounds of the family's parameters.</param>
    /// <param name="level">A first guess at the linear predictor less the offset.</param>
    public RegressionFit Fit(
        Func<double[], TFamily> family,
        double[] start,
        (double Low, double High)[] bounds,
        double level
    )
    {
        double information = Enumerable
            .Range(0, y.Length)
            .Sum(i => family(start).At(y[i], level + offset[i]).ExpectedWeight);
        _ridgePrecision = Ridge * information;

        // The first coefficients are the least-squares fit to a constant linear predictor.
        double[] startingSds = [.. design.Groupings.Select(_ => StartingSd)];
        MixedEquations leastSquares = Equations(weights: null, design.Precisions(startingSds, 0));
        _coefficients = leastSquares.Solve(design.Rows.TransposeTimes([.. y.Select(_ => level)]));

        Box box = Box.Between([.. bounds, .. design.Groupings.Select(_ => SdBounds)]);
        LikelihoodOptimum optimum = DerivativeFreeSearch.Maximise(Evaluate, box, [.. start, .. startingSds]);

        // The search may have ended on a rejected trial, so the coefficients and weights are brought back to the optimum.
        LogLikelihood likelihood = Evaluate(optimum.Position);
        MixedEquations fisher = Equations(_expectedWeights, Precisions(optimum.Position[start.Length..]));
        Measured[] all = [.. likelihood.Quantities.Zip(optimum.Errors, (value, se) => new Measured(value, se))];
        int ofFamily = Math.Max(0, all.Length - design.Groupings.Count);
        bool converged = optimum.Converged && fisher.IsSolvable;
        return new(
            _coefficients,
            fisher.CovarianceOfFixed(),
            likelihood.Value,
            all[..ofFamily],
            all[ofFamily..],
            converged
        );

        LogLikelihood Evaluate(double[] position)
        {
            TFamily chosen = family(position);
            double[] sds = position[start.Length..];
            double value = LaplaceLogLikelihood(chosen, Precisions(sds)) + chosen.Constant(y);
            return double.IsFinite(value)
                ? new(value, [.. chosen.Parameters, .. sds.Select(Math.Abs)])
                : LogLikelihood.None;
        }
    }

    /// <summary>The diagonal of P, which is 1/sd² for a random effect, and the ridge plus any prior's precision for a fixed one.</summary>
    private double[] Precisions(double[] sds)
    {
        double[] precisions = design.Precisions(sds, _ridgePrecision);
        for (int j = 0; j < design.FixedCount; j++)
        {
            precisions[design.RandomCount + j] += priors[j];
        }

        return precisions;
    }

    /// <summary>Factors AᵀWA + P, where A = [Z X]. Null weights are all 1.</summary>
    private MixedEquations Equations(double[]? weights, double[] precisions) =>
        new(Gram.Of(design.Rows, design.Disjoint, weights), precisions, design.RandomCount);

    /// <summary>
    /// Finds the mode of the coefficients by Newton's method, and gives the log-likelihood there without the family's constant.
    /// The result is NaN if the iteration fails.
    /// </summary>
    private double LaplaceLogLikelihood(TFamily family, double[] precisions)
    {
        double[] x = _coefficients;
        double joint = JointLogDensity(family, x, precisions);
        if (!double.IsFinite(joint))
        {
            return double.NaN;
        }

        double previousGain = double.PositiveInfinity;
        double logLikelihood = double.NaN;
        NewtonOptimiser.Maximise(NextStep, MostSteps);
        return logLikelihood;

        NewtonStep? NextStep()
        {
            cancellation.ThrowIfCancellationRequested();

            // The step solves (AᵀWA + P)·step = g, where g = Aᵀ·scores + the determinant's gradient - P·x.
            MixedEquations equations = Equations(_weights, precisions);
            double[] ofDeterminant = DeterminantGradient(equations);
            double[] gradient =
            [
                .. design
                    .Rows.TransposeTimes(_scores)
                    .Select((score, j) => score + ofDeterminant[j] - (precisions[j] * x[j])),
            ];
            double[] step = equations.Solve(gradient);
            double predictedGain = equations.IsSolvable ? Columns.Dot(gradient, step) : double.NaN;

            // A small gain that has stopped falling is rounding error.
            bool isAtMode =
                predictedGain < 1e-17 * y.Length || (predictedGain < 1e-10 && predictedGain > 0.9 * previousGain);
            if (isAtMode)
            {
                // ln L = joint - ½·ln|I + D·ZᵀWZ|. The ridge is no part of the model, so its penalty on β is given back.
                _coefficients = x;
                ReadOnlySpan<double> beta = x.AsSpan(design.RandomCount);
                logLikelihood =
                    joint + (0.5 * ((_ridgePrecision * Columns.Dot(beta, beta)) - equations.LogDeterminantOfRandom));
                return null;
            }

            previousGain = predictedGain;

            // Far from the maximum, a step on the scale of the link can be too long by many powers of ten.
            return predictedGain > 0 ? new(Try) { MostTries = 40 } : null;

            Trial Try(double share)
            {
                // The determinant is too costly to evaluate at each trial, so its change is taken to be linear.
                double[] trial = [.. x.Zip(step, (value, change) => value + (share * change))];
                double trialJoint = JointLogDensity(family, trial, precisions);
                double gain = trialJoint - joint + (share * Columns.Dot(ofDeterminant, step));
                double promised = share * predictedGain;
                bool isSure = predictedGain < SureGain && double.IsFinite(trialJoint);
                return new(isSure ? promised : gain, promised, Accept: () => (x, joint) = (trial, trialJoint));
            }
        }
    }

    /// <summary>The log density of the data and the coefficients x. It leaves each observation's derivatives in the arrays.</summary>
    [MethodImpl(Lanes.Hot)]
    private double JointLogDensity(TFamily family, double[] x, double[] precisions)
    {
        // joint = Σ ln f(y[i] | η[i]) - ½·xᵀPx, where η = A·x + offset. Each log density overwrites its row of A·x.
        design.Rows.Times(x, _work);
        for (int i = 0; i < y.Length; i++)
        {
            (_work[i], _scores[i], _weights[i], _weightSlopes[i], _expectedWeights[i]) = family.At(
                y[i],
                _work[i] + offset[i]
            );
        }

        return Columns.Sum(_work) - (0.5 * x.Select((value, j) => precisions[j] * value * value).Sum());
    }

    /// <summary>The gradient of Laplace's -½·ln|I + D·ZᵀWZ| by the fixed effects, as the modes of the random effects follow them.</summary>
    [MethodImpl(Lanes.Hot)]
    private double[] DeterminantGradient(MixedEquations equations)
    {
        if (design.RandomCount == 0)
        {
            return new double[design.Rows.Width];
        }

        // With C = (ZᵀWZ + D⁻¹)⁻¹, the derivative of the log determinant by η[i] is v[i] = (Z·C·Zᵀ)[i, i]·dW[i]/dη[i].
        double[] byEta = equations.VariancesOfRandom(design);
        Columns.Multiply(byEta, _weightSlopes, byEta);

        // The modes move by db/dβ = -C·ZᵀWX, so the gradient is ½·Xᵀ·(W·Z·C·Zᵀ·v - v).
        double[] byRandom = equations.Solve(design.Rows.TransposeTimes(byEta)[..design.RandomCount]);
        design.Rows.Times([.. byRandom, .. new double[design.FixedCount]], _work);
        Columns.Multiply(_work, _weights, _work);
        Columns.Combine(0.5, _work, -0.5, byEta, 0, byEta);
        double[] gradient = design.Rows.TransposeTimes(byEta);
        Array.Clear(gradient, 0, design.RandomCount);
        return gradient;
    }
}
