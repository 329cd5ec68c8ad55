using Shoal.Continuous;
using Shoal.Families.Latent;
using Shoal.Tests.Shared;
using static Shoal.Bench.Measure;

namespace Shoal.Bench;

/// <summary>How often the model in continuous time converges, and how often its intervals hold the true status.</summary>
internal static class ContinuousCoverage
{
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
        ContinuousModel example = Schaefer(QuarterlyStock.Simulated(30, 2).Model);
        var truth = (ContinuousFit)
            (
                example.With("sigma_proc", _ => new(Start: QuarterlyStock.ProcessSd, IsFixed: true)) with
                {
                    Common = example.Common with { Simulation = new() { NewProcessError = true } },
                }
            ).Fit(new());
        (string, Func<int, Outcome>)[] designs =
        [
            ("The model's own, with default priors", seed => Own(truth.Simulate(seed))),
            ("A fishing cycle, with default priors", seed => Cycle(seed, model => model)),
            ("A fishing cycle, with m = 2", seed => Cycle(seed, Schaefer)),
            ("A fishing cycle, with a prior on `sigma_proc` in place of that on `alpha`", seed =>
                Cycle(seed, model =>
                    model
                        .With("alpha", _ => new(HasNoPrior: true))
                        .With("sigma_proc", _ => new(Belief.LogNormal(0.15, 0.5)))
                )
            ),
            ("A fishing cycle, with default priors, yearly catches and one survey", seed => Cycle(seed, Yearly)),
        ];
        foreach ((string name, Func<int, Outcome> fit) in designs)
        {
            Outcome[] all = [.. Enumerable.Range(1, replicates).AsParallel().Select(fit)];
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

    private static Outcome Own(SimulatedData simulated) =>
        Fit(
            new(((ContinuousModel)simulated.Model).Observed),
            simulated.Truth["B_Bmsy_last"],
            simulated.Truth["F_Fmsy_last"]
        );

    private static Outcome Cycle(int seed, Func<ContinuousModel, ContinuousModel> change) =>
        QuarterlyStock.Simulated(30, seed) is var stock
            ? Fit(change(stock.Model), stock.Truth[^1].Biomass, stock.Truth[^1].Fishing)
            : null!;

    private static Outcome Fit(ContinuousModel model, double biomass, double fishing)
    {
        var fit = (ContinuousFit)model.Fit(new() { Threads = 1 });
        return new(fit.Converged, fit.Starts, Over("B_Bmsy_last", biomass), Over("F_Fmsy_last", fishing));

        Interval Over(string name, double truth) =>
            fit.Estimate(name) is var one ? new(one.Estimate / truth, one.Lower / truth, one.Upper / truth) : default;
    }

    /// <summary>Each ratio is over its true value.</summary>
    private sealed record Outcome(bool Converged, int Starts, Interval Biomass, Interval Fishing);
}
