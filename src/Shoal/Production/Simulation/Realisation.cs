using Shoal.Numerics;
using Shoal.Production.Results;
using Shoal.Production.Setup;

namespace Shoal.Production.Simulation;

/// <summary>One value of everything unknown in a production model, and in plain form all that follows from it. Years are counted from 0.</summary>
internal sealed class Realisation(ProductionProblem problem)
{
    private readonly double[] _values = new double[problem.Parameters.Count];
    private SurplusCurve? _curve;

    /// <summary>B/K at the start of each year, and of the one after the last.</summary>
    public double[] Depletion { get; } = new double[problem.YearCount + 1];

    /// <summary>The log of each year's true catch over its reported catch, apart from any reporting factor.</summary>
    public double[] CatchErrors { get; } = new double[problem.YearCount];

    public SurplusCurve Curve => _curve ??= problem.Growth.CurveAt(this[problem.Rate], problem.Growth.M(this[problem.Shape]));

    /// <summary>A parameter's value, in the user's units.</summary>
    public double this[Parameter parameter]
    {
        get => _values[parameter.Slot];
        set =>
            (_values[parameter.Slot], _curve) = (value, parameter.Slot == problem.Rate.Slot || parameter.Slot == problem.Shape.Slot ? null : _curve);
    }

    /// <summary>What a function picks from each column of a posterior, such as one draw or the median.</summary>
    public static Realisation Of(PosteriorDraws draws, Func<double[], double> pick)
    {
        ProductionProblem problem = draws.Problem;
        var result = new Realisation(problem);
        foreach (Parameter parameter in problem.Parameters)
        {
            result[parameter] = pick(draws.ValuesOf(parameter));
        }

        for (int t = 0; t <= problem.YearCount; t++)
        {
            result.Depletion[t] = t < draws.DepletionCount ? pick(draws.Depletion(t)) : result.Median(t);
            if (t < problem.YearCount && problem.CatchSds[t] > 0 && problem.Catches[t] > 0)
            {
                result.CatchErrors[t] = Math.Log(pick(draws.Stock(QuantityNames.Catch, t)) / result.Catch(t));
            }
        }

        return result;
    }

    public double Catch(int t) => problem.Catches[t] * Math.Exp(CatchErrors[t]) / (problem.FactorIn(t) is { } factor ? this[factor] : 1);

    public double Biomass(int t) => Depletion[t] * this[problem.K];

    public double Harvest(int t) => Catch(t) / Biomass(t);

    public double Status(StatusRatio ratio, int t) =>
        ratio switch
        {
            StatusRatio.BOverK => Depletion[t],
            StatusRatio.BOverBmsy => Depletion[t] / Curve.BmsyOverK,
            _ => Harvest(t) / Curve.Fmsy,
        };

    /// <summary>A year's median B/K, given the year before.</summary>
    public double Median(int t) =>
        t == 0
            ? this[problem.First] / (problem.Model.FirstBiomass is null ? 1 : this[problem.K])
            : Math.Max(Curve.Remaining(Depletion[t - 1], Catch(t - 1) / this[problem.K]), problem.HasProcessError ? SurplusCurve.Floor : 1e-9);

    public double ProcessSd(int t) =>
        problem.HasProcessError
            ? problem.Noise.Sd(t, Math.Sqrt(this[problem.ProcessVariance]), t == 0 ? 1 : Status(StatusRatio.BOverBmsy, t - 1))
            : 0;

    /// <summary>The median of an observation.</summary>
    public double Expected(ObservedSeries series, int t)
    {
        if (series.IsIndex)
        {
            return this[series.Scale] * Biomass(t) * Math.Pow(Depletion[t + 1] / Depletion[t], series.Timing);
        }

        (int first, int count) = problem.AuxiliaryWindow(t);
        return this[series.Scale]
            * Enumerable
                .Range(first, count)
                .Average(seen => AuxiliaryValue.Of(problem.Model.Auxiliary!.Type, Depletion[seen], Harvest(seen), Curve.Fmsy, Curve.BmsyOverK).Value);
    }

    /// <summary>The variance of an observation's logarithm.</summary>
    public double Variance(ObservedSeries series, int t) => series.KnownVariance(problem.Data.FirstYear + t) + this[series.Variance];

    /// <summary>Draws new process and catch errors, and the biomasses that follow. False if the catches exhaust the stock.</summary>
    public bool DrawHistory(RandomStream random)
    {
        bool survives = true;
        for (int t = 0; t <= problem.YearCount; t++)
        {
            double median = Median(t);
            survives &= median > SurplusCurve.Floor || t == problem.YearCount;
            Depletion[t] = median * Math.Exp(ProcessNoise.Draw(ProcessSd(t), random));
            if (t < problem.YearCount)
            {
                CatchErrors[t] = problem.DrawCatchError(t, random);
            }
        }

        return survives;
    }

    /// <summary>The log of the factor, at most 1, by which the wall on B/K and the depletion priors weigh this history.</summary>
    public double LogWeight() =>
        -0.5
        * (
            (problem.DepletionWall.Precision * Depletion.SkipLast(1).Sum(p => Math.Pow(problem.DepletionWall.Excess(Math.Log(p)), 2)))
            + problem.Model.Depletion.Sum(prior =>
                Math.Pow(Math.Log(Status(prior.Of, prior.Year - problem.Data.FirstYear) / prior.Median) / prior.SdLog, 2)
            )
        );
}
