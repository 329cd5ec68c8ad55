using Shoal.Checks;
using Shoal.Numerics.Sampling;
using Shoal.Production;

namespace Shoal.Tests.Checks;

/// <summary>Each check fails on the fault that it looks for. The rates over many data sets come from bench/run alarms.</summary>
public class FaultTests
{
    private const int Trials = 3;

    public static TheoryData<string> EachFault =>
        [.. Faults.All.Where(entry => entry.Value.Checks.Length > 0).Select(entry => entry.Key)];

    [Theory, MemberData(nameof(EachFault))]
    public void A_fault_fails_the_checks_that_look_for_it(string fault)
    {
        string[] names = Faults.All[fault].Checks;
        CheckResults[] trials = Check(
            fault,
            Wants("self_test") ? 20 : 0,
            withPeels: Wants("mohn", "forecast", "peels", "mase")
        );
        Assert.All(names, name =>
        {
            Check[] checks = [.. trials.Select(results => results.Checks[name])];
            Assert.True(
                checks.Count(check => check.IsComputed && check.Verdict >= Verdict.Warn) > Trials / 2,
                $"{name}: {string.Join(", ", checks.Select(check => check.Value))}"
            );
            Assert.Contains(checks, check => check.Verdict == Verdict.Fail || check.Kind.Tolerated == Limit.Any);
        });

        // Refits cost most of the time, so only those that these checks rest on are made.
        bool Wants(params string[] starts) =>
            names.Any(name => starts.Any(start => name.StartsWith(start, StringComparison.Ordinal)));
    }

    [Fact]
    public void Sound_data_fail_few_checks_and_leave_none_uncomputed()
    {
        Check[] rows = [.. Check(Faults.Sound, selfTests: 10, withPeels: true).SelectMany(results => results.Rows)];
        Assert.All(rows, check => Assert.True(check.IsComputed, check.Message));
        Assert.InRange(rows.Count(check => check.Verdict == Verdict.Fail), 0, Trials);
    }

    [Theory]
    [InlineData("apart", "rhat", "gelman_rubin")]
    [InlineData("drifting", "geweke", "rhat")]
    [InlineData("sticky", "ess_bulk", "ess_tail", "autocorrelation")]
    public void Faulty_chains_fail_the_convergence_checks(string fault, params string[] failing)
    {
        var random = new RandomStream(5);
        var draws = new double[4000];
        double walk = 0;
        double memory = fault == "sticky" ? 0.99 : 0;
        for (int i = 0; i < draws.Length; i++)
        {
            walk = (memory * walk) + (Math.Sqrt(1 - (memory * memory)) * random.Normal());
            draws[i] =
                20 + walk + (fault == "apart" && i < 1000 ? 3 : 0) + (fault == "drifting" ? i % 1000 / 500.0 : 0);
        }

        var run = new SamplerRun([draws], monitored: 1, new SamplerSettings(), threads: 1) { Divergences = 40 };
        PosteriorSummary summary = run.Summaries[0];
        IEnumerable<Check> checks = new ConvergenceChecks(
            Designs.Simulated("schaefer").Fit(),
            run,
            [new("K", summary)],
            ["K"]
        ).Checks;
        Assert.All([.. failing, "divergences"], name =>
            Assert.Equal(Verdict.Fail, checks.Single(check => check.Name == name).Verdict)
        );
    }

    [Fact]
    public void An_implausible_fit_is_flagged()
    {
        ProductionModel model = Designs.Simulated("unobserved-last-years") with
        {
            M = 0.1,
            R = 0.03,
            K = Prior.LogNormal(3000, 1.5),
            Simulation = new() { Replicates = 0 },
            Checks = new() { Peels = 0 },
        };
        IReadOnlyDictionary<string, Check> checks = (
            model with
            {
                Curve = ProductionCurve.PellaTomlinson,
                StateDependentNoise = false,
                Data = model.Data.WithObservations((_, year) => 10 - (0.3 * (year - 2000))),
            }
        )
            .Fit()
            .Check()
            .Checks;
        Assert.Equal(
            (Verdict.Fail, Verdict.Fail, Verdict.Info),
            (checks["Bmsy_K"].Verdict, checks["interval_ratio"].Verdict, checks["contrast"].Verdict)
        );
    }

    private static CheckResults[] Check(string fault, int selfTests, bool withPeels) =>
        [.. from i in Enumerable.Range(0, Trials) let model = Faults.All[fault].Make(new RandomStream(7, i)) select (
                model with
                {
                    Simulation = new() { Replicates = selfTests },
                    Checks = withPeels ? new() : new() { Peels = 0 },
                }
            ).Fit().Check()];
}
