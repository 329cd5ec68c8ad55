using Shoal.Numerics;
using Shoal.Numerics.Priors;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Vectors;
using Shoal.Production.Kernel;
using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>Decides whether sequential Monte Carlo suits a model, and where it should start.</summary>
internal static class IslandPlanner
{
    /// <summary>Past this, its cost and its noise grow quickly.</summary>
    public const int MostParameters = 10;

    /// <summary>Past this it takes minutes and seldom converges where chains did not, so it is not tried after them.</summary>
    public const int MostForRetry = 4;

    /// <summary>Above this value of Fmsy·m, which is Schaefer's r, an unfished stock cycles or is chaotic.</summary>
    public const double Oscillation = 2;

    private const int PlanStream = -3;
    private const int CellsEachWay = 42;

    public static bool Suits(ProductionProblem problem) =>
        !problem.HasProcessError
        && !problem.HasCatchError
        && !problem.WithRandomWalk.Any()
        && problem.Free.Length is > 0 and <= MostParameters;

    /// <summary>Whether the priors give chaos a real chance.</summary>
    public static bool MayOscillate(ProductionProblem problem) =>
        problem.Stocks.Any(stock =>
            stock.Growth.CurveAt(stock.Rate.Prior.Quantile(0.999), stock.Growth.M(stock.Shape.Prior.Quantile(0.5)))
                is var curve
            && curve.Fmsy * curve.M > Oscillation
        );

    public static IslandPlan Plan(ProductionProblem problem, StartingPoints starts, IReadOnlyList<Peak> peaks)
    {
        var kernel = new ProductionKernel(problem);
        var random = new RandomStream(problem.Model.Sampler.Seed, PlanStream);
        double[][] scattered = Arrays.Tabulate(500, _ => new double[kernel.Layout.Dimension]);
        Array.ForEach(scattered, position => starts.DrawAnywhere(kernel, random, position));
        double[][] coordinates = Arrays.Tabulate(kernel.Layout.Dimension, j =>
            Array.ConvertAll(scattered, position => position[j])
        );

        // The islands hold r, since the filaments run along it and the prior for it can be far from where they are.
        Parameter? rate = problem.Stocks.Select(stock => stock.Rate).FirstOrDefault(parameter => parameter.IsFree);
        return new IslandPlan(
            Array.ConvertAll(coordinates, column => Columns.Mean(column)),
            Array.ConvertAll(coordinates, column => Math.Max(1e-6, 0.6 * Math.Sqrt(Columns.Variance(column)))),
            Array.IndexOf(kernel.Priors.Free, rate),
            rate is null ? [0, 1] : Edges(rate),
            Heat(problem, kernel, peaks)
        );
    }

    /// <summary>Evenly spaced on three scales at once: the natural one, the log and the prior's own.</summary>
    private static double[] Edges(Parameter rate)
    {
        Prior prior = rate.Prior;
        double low = Math.Max(prior.Quantile(1e-9), 1e-3 * prior.Quantile(0.5));
        double high = Math.Min(prior.Quantile(1 - 1e-9), Math.Max(10, 10 * low));
        var scale = new LogScalePrior(prior, 1);
        return
        [
            .. Enumerable
                .Range(0, CellsEachWay + 1)
                .Select(i => (double)i / CellsEachWay)
                .SelectMany(share =>
                    new[]
                    {
                        double.Lerp(low, high, share),
                        double.Lerp(low, high, Math.Min(1, share + (0.5 / CellsEachWay))),
                        low * Math.Pow(high / low, share),
                        Math.Clamp(prior.Quantile(share), low, high),
                    }
                )
                .Select(value => Math.Round(scale.Release(Math.Log(value)), 9))
                .Distinct()
                .Order(),
        ];
    }

    /// <summary>The power that would make the observation error as large as the best fit's residuals, and at most a half.</summary>
    private static double Heat(ProductionProblem problem, ProductionKernel kernel, IReadOnlyList<Peak> peaks)
    {
        if (
            peaks.MaxBy(peak => peak.LogDensity) is not { } best
            || problem.Indices.Count == 0
            || problem.Indices.Any(index => index.Variance.IsFree)
        )
        {
            return 0.5;
        }

        var years = new double[problem.StateCount];
        kernel.Forward(best.Position, out _);
        Array.ForEach(kernel.Indices, index => index.AddByYear(years));
        return Math.Clamp(problem.Indices.Sum(index => index.Years.Length) / (-2 * years.Sum()), 0.01, 0.5);
    }
}
