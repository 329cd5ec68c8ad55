using Shoal.Checks;
using Shoal.Experiments;
using Shoal.Numerics;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

[assembly: Check<Shoal.Production.Checks.LeaveOneOut>(order: 35)]

namespace Shoal.Production.Checks;

/// <summary>How the fit without one observation predicts it.</summary>
/// <param name="Converged">Whether that fit converged.</param>
/// <param name="Elpd">The log predictive density of the observation's logarithm.</param>
/// <param name="Residual">The normal score of its place in the predictive distribution.</param>
internal sealed record LeftOut(bool Converged, double Elpd, double Residual);

/// <summary>
/// Pareto k, with an exact refit without each observation whose k is too high for importance sampling. A high k shows only that an
/// observation is influential, as most are under much process error. The refit shows whether it is also at odds with the rest.
/// </summary>
internal sealed class LeaveOneOut : ICheck
{
    /// <summary>The refits cost at most about as much as the self-test.</summary>
    public const int MostRefits = 25;

    private static readonly CheckKind Pareto = new(
        CheckGroup.Fit,
        "pareto_k",
        Say("Largest Pareto k"),
        Limit.AtMost(InformationCriteria.ParetoLimit),
        Say("No single observation has an outsized influence, so LOO can be trusted."),
        Say(
            "The fit leans on {0}, which the other data do not bear out. Check those values, and give them larger standard errors if they deserve it."
        ),
        Tolerated: Limit.AtMost(1)
    );

    public LeaveOneOut(ProductionFit fit, RunOptions options)
    {
        if (fit.Criteria is not { } criteria)
        {
            Checks = [Pareto.Missing(Say("there is no index"))];
            return;
        }

        (string Index, int Year)[] places = [.. fit.Draws.Problem.IndexObservations];
        int[] high =
        [
            .. Enumerable
                .Range(0, places.Length)
                .Where(i => criteria.Pointwise[i].ParetoK > criteria.ParetoKLimit)
                .OrderByDescending(i => criteria.Pointwise[i].ParetoK),
        ];
        Attempt<LeftOut>[] attempts = Runner.Run(
            Say("Leaving out"),
            Math.Min(high.Length, MostRefits),
            options,
            (i, inner) => Refit(fit, places[high[i]].Index, places[high[i]].Year, inner)
        );
        Dictionary<int, LeftOut?> exact = high.Zip(attempts, (i, attempt) => (i, attempt.Result)).ToDictionary();
        Points =
        [
            .. places.Select(
                (place, i) =>
                    new Point(
                        place.Index,
                        place.Year,
                        criteria.Pointwise[i],
                        exact.GetValueOrDefault(i) is { Converged: true } leftOut ? leftOut : null
                    )
            ),
        ];
        Looic = criteria.Looic - (2 * Points.Sum(point => point.Elpd - point.Sampled.ElpdLoo));
        Checks = [Judge(criteria, [.. high.Select(i => Points[i])])];
    }

    /// <summary>Every index observation.</summary>
    public IReadOnlyList<Point> Points { get; } = [];

    /// <summary>The fit's LOOIC, with the exact terms in place of the approximate ones.</summary>
    public double Looic { get; } = double.NaN;

    public IEnumerable<Check> Checks { get; }

    public IEnumerable<Table> Tables =>
        [
            Points
                .AsRows()
                .Columns(["series", "year", "pareto_k"], point => [point.Index, point.Year, point.Sampled.ParetoK])
                .Columns(["elpd_psis", "refitted", "elpd", "residual"], point =>
                    [point.Sampled.ElpdLoo, point.Exact is not null, point.Elpd, point.Exact?.Residual ?? double.NaN]
                )
                .ToTable("loo"),
        ];

    public static ICheckOutcome? Run(IFit fit, RunOptions options) =>
        fit is ProductionFit production ? new LeaveOneOut(production, options) : null;

    public static LeftOut Refit(ProductionFit fit, string index, int year, RunOptions options)
    {
        long seed = RandomStream.SeedOf(fit.Model.Sampler.Seed, $"without {index} in {Plain(year)}");
        ProductionFit refit = fit.LeavingOut(index, year, seed, options);
        ObservedSeries series = fit.Draws.Problem.Indices.Single(one => one.Name == index);
        (double[] errors, double[] sds) = GivenTheRest(refit, series, year);
        double[] scores = [.. errors.Zip(sds, (error, sd) => error / sd)];

        // elpd = ln mean N(error | 0, sd²)^weight. The nearer tail is summed, since the farther one would round to 1.
        double[] logs =
        [
            .. scores.Zip(sds, (z, sd) => -series.Weight * (Math.Log(sd) + (0.5 * (Special.LogTwoPi + (z * z))))),
        ];
        double most = logs.Max();
        double side = Columns.Mean(scores) > 0 ? -1 : 1;
        double tail = scores.Average(z => Special.NormalCdf(side * z));
        return new(
            refit.Converged,
            most + Math.Log(logs.Average(log => Math.Exp(log - most))),
            side * Special.NormalQuantile(Math.Clamp(tail, 1e-300, 1 - 1e-15))
        );
    }

    /// <summary>At each draw of a refit, a year's log error and its sd, given the errors of the other years if those are correlated.</summary>
    private static (double[] Errors, double[] Sds) GivenTheRest(ProductionFit refit, ObservedSeries series, int year)
    {
        ObservedSeries own = refit.Draws.Problem.Indices.Single(one => one.Name == series.Name);
        double[] estimated = refit.Draws.ValuesOf(own.Variance);
        if (series.Correlated is not { } correlated)
        {
            return (Errors(year), Array.ConvertAll(estimated, added => Math.Sqrt(series.KnownVariance(year) + added)));
        }

        // With Q the inverse of the covariance, the error given the rest is (Q·e)[i] / Q[i,i], and its variance is 1 / Q[i,i].
        int place = Array.IndexOf(series.Years, year);
        double[][] components = correlated.Components([.. series.Years.Select(Errors)]);
        double[][] precisions = Array.ConvertAll(correlated.Variances, known =>
            Array.ConvertAll(estimated, added => 1 / (known + added))
        );
        double[] diagonal = Columns.Mix(precisions, k => Math.Pow(correlated.Vectors[place, k], 2));
        foreach ((double[] component, double[] precision) in components.Zip(precisions))
        {
            Columns.Multiply(component, precision, component);
        }

        return (
            [.. correlated.OfYear(place, components).Zip(diagonal, (weighted, q) => weighted / q)],
            Array.ConvertAll(diagonal, q => 1 / Math.Sqrt(q))
        );

        double[] Errors(int of) =>
            Array.ConvertAll(refit.LogExpected(own, of), log => Math.Log(series.Series[of]) - log);
    }

    private Check Judge(InformationCriteria criteria, Point[] high)
    {
        Point[] refitted = [.. high.Where(point => point.Exact is not null)];
        Point[] outliers = [.. refitted.Where(point => P(point) < Check.Significance).OrderBy(P)];
        Message corrected = Say(
            $"With {Count(refitted.Length, "exact refit")}, LOOIC is {Decimals(Looic, 1)}, against {Decimals(criteria.Looic, 1)} without."
        );
        CheckKind kind = Pareto with { Limit = Limit.AtMost(criteria.ParetoKLimit), Cure = corrected };
        double k = Math.Min(99, Points.Max(point => point.Sampled.ParetoK));
        Message approximate = Say(
            $"LOO stays approximate at {Places(high.Except(refitted))}: at most {MostRefits} values are refitted, and a refit must converge."
        );
        return high.Length > 0 && refitted.Length == 0
            ? (kind with { Bad = approximate, Cure = null }).Judge(k)
            : kind.Judge(k, subject: Places(outliers))
                .Tested(
                    refitted.Select(P).DefaultIfEmpty(1).Min(),
                    Sentences(
                        Say(
                            $"The fit leans on {Places(refitted)}, as is usual with much process error, but the other data do not contradict those values."
                        ),
                        corrected
                    )
                )
                .Doubted(refitted.Length < high.Length ? approximate : null);

        // A high k picks out the most extreme of all the observations, so the p-value allows for them all.
        double P(Point point) => Tails.LeastOf(Tails.NormalTwoSided(point.Exact!.Residual), Points.Count);

        static Message Places(IEnumerable<Point> points) =>
            List(points.Select(point => Say($"{point.Index} in {point.Year}")), most: 5);
    }

    /// <summary>An observation's terms by importance sampling, and by a refit if one was made and converged.</summary>
    internal sealed record Point(string Index, int Year, PointwiseFit Sampled, LeftOut? Exact)
    {
        public double Elpd => Exact?.Elpd ?? Sampled.ElpdLoo;
    }
}
