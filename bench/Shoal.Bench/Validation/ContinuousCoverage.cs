using Shoal.Continuous;
using Shoal.Tests.Shared;
using static Shoal.Bench.Measure;

namespace Shoal.Bench;

/// <summary>How often the model in continuous time converges, and how often its intervals hold the true status.</summary>
internal static class ContinuousCoverage
{
    private static readonly (string Name, Func<ContinuousModel, ContinuousModel> Change)[] Designs =
    [
        ("30 years, quarterly, default priors", model => model),
        ("The same with m = 2", Schaefer),
        ("Yearly catches and the spring survey alone, default priors", Yearly),
        ("The same with m = 2", model => Schaefer(Yearly(model))),
    ];

    public static void Run(int replicates)
    {
        Header(
            "Data and priors",
            "Converged",
            "From the first start",
            "B/Bmsy covered",
            "F/Fmsy covered",
            "Median error of B/Bmsy",
            "Of F/Fmsy"
        );
        foreach ((string name, var change) in Designs)
        {
            Outcome[] all =
            [
                .. Enumerable
                    .Range(1, replicates)
                    .AsParallel()
                    .Select(seed => Fit(QuarterlyStock.Simulated(30, seed), change)),
            ];
            Outcome[] good = Array.FindAll(all, one => one.Converged);
            Row(
                name,
                Share(all, one => one.Converged),
                Share(all, one => one is { Converged: true, Starts: 1 }),
                Share(good, one => one.Biomass.Covers(1)),
                Share(good, one => one.Fishing.Covers(1)),
                Error(one => one.Biomass),
                Error(one => one.Fishing)
            );

            string Error(Func<Outcome, Interval> ratio) =>
                Decimals(100 * (good.Select(one => ratio(one).Estimate).Median() - 1), 1) + "%";
        }

        static string Share(Outcome[] all, Func<Outcome, bool> holds) =>
            Decimals(100.0 * all.Count(holds) / all.Length, 1) + "%";
    }

    private static ContinuousModel Schaefer(ContinuousModel model) =>
        model.With("m", _ => new(Start: 2, IsFixed: true));

    private static ContinuousModel Yearly(ContinuousModel model) =>
        new(
            new(
                new(
                    "catch",
                    [.. model.Observed.WholeCatches.Select(one => new Data.TimedValue(one.Year, 1, one.Total))]
                ),
                model.Observed.Indices[..1],
                null
            )
        );

    private static Outcome Fit(QuarterlyStock stock, Func<ContinuousModel, ContinuousModel> change)
    {
        var fit = (ContinuousFit)change(stock.Model).Fit(new() { Threads = 1 });
        return new(
            fit.Converged,
            fit.Starts,
            Over("B_Bmsy_last", stock.Truth[^1].Biomass),
            Over("F_Fmsy_last", stock.Truth[^1].Fishing)
        );

        Interval Over(string name, double truth) =>
            fit.Estimate(name) is var one ? new(one.Estimate / truth, one.Lower / truth, one.Upper / truth) : default;
    }

    /// <summary>Each ratio is over its true value.</summary>
    private sealed record Outcome(bool Converged, int Starts, Interval Biomass, Interval Fishing);
}
