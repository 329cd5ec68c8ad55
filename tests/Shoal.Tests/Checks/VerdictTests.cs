using Shoal.AgeStructured;
using Shoal.AgeStructured.Checks;
using Shoal.Checks;
using Shoal.Numerics.Statistics;
using Shoal.Production;
using Shoal.Production.Checks;

namespace Shoal.Tests.Checks;

/// <summary>The rules that lead from a check's value to its verdict.</summary>
public class VerdictTests
{
    private static readonly CheckKind Test = CheckKind.Test(CheckGroup.Fit, "test", "Test", "Good.", "Bad.");
    private static readonly CheckKind Rho = new(CheckGroup.Consistency, "rho", "Rho", new(-0.15, 0.2), "Good.", "Bad.");

    /// <summary>R's p.adjust(p, "BH") gives 0.016, 0.064, 0.064, 0.064, 0.144 and more for these.</summary>
    [Theory, InlineData(0.1, 0.032), InlineData(0.05, 0.002), InlineData(0.01, -1)]
    public void Discoveries_are_those_of_Benjamini_and_Hochberg(double rate, double largest) =>
        Assert.Equal(largest, Tails.LargestDiscovery([0.5, 0.03, 0.002, 0.09, 0.032, 0.9, 0.028, 0.3], rate));

    [Theory]
    [InlineData(Verdict.Warn, 0.008, 0.5)]
    [InlineData(Verdict.Fail, 0.004, 0.5)]
    [InlineData(Verdict.Fail, 0.008, 0.009)]
    public void A_failure_among_twenty_tests_must_be_strong_or_have_company(Verdict verdict, double p, double next)
    {
        double[] ps = [p, next, .. Enumerable.Repeat(0.5, 18)];
        Check[] checks = [.. Multiplicity.Allowed([.. ps.Select(value => Test.Judge(value)), Rho.Judge(0.3)])];
        Assert.Equal((verdict, Verdict.Fail, p), (checks[0].Verdict, checks[0].Conventional, checks[0].Value));
        Assert.Equal(Verdict.Fail, checks[^1].Verdict);
    }

    [Fact]
    public void A_test_excuses_only_a_value_that_is_past_its_limit_and_not_in_doubt()
    {
        Check past = Rho.Judge(0.3);
        Assert.Equal(
            [Verdict.Info, Verdict.Fail, Verdict.Fail, Verdict.Pass, Verdict.Warn, Verdict.Warn],
            new[]
            {
                past.Tested(0.3),
                past.Tested(0.001),
                past.Tested(double.NaN),
                Rho.Judge(0.1).Tested(0.001),
                past.Doubted("Doubt.").Tested(0.3),
                past.Tested(0.3).Doubted("Doubt."),
            }.Select(check => check.Verdict)
        );
    }

    [Theory, InlineData(0.35, Verdict.Info), InlineData(0.35 / 3, Verdict.Fail)]
    public void A_prior_that_matters_is_a_fault_only_if_the_data_contradict_it(double r, Verdict verdict)
    {
        ProductionModel model = Faults.All["the prior for r is a third of the truth"].Make(new RandomStream(7, 1));
        ProductionModel weak = model with { Data = model.Data.Until(1986) };
        ProductionFit fit = ((verdict == Verdict.Info ? weak : model) with { R = Prior.LogNormal(r, 0.2) }).Fit();
        Assert.Equal(verdict, new PriorChecks(fit.Draws).Checks.Single(one => one.Name == "prior_sensitivity").Verdict);
    }

    /// <summary>The stock is a stationary autoregression, whose true forecasts often have a MASE above 1 over five years.</summary>
    [Fact]
    public void The_test_of_hindcasts_keeps_within_its_size_and_finds_a_bias()
    {
        var random = new RandomStream(11);
        Assert.InRange(Alarms(bias: 0), 0.01, 0.05);
        Assert.InRange(Alarms(bias: 0.3), 0.99, 1);

        double Alarms(double bias) =>
            Enumerable
                .Range(0, 4000)
                .Average(_ =>
                {
                    double[] logs = [0.2 * random.Normal(), 0, 0, 0, 0, 0];
                    for (int t = 1; t < logs.Length; t++)
                    {
                        logs[t] = (0.8 * logs[t - 1]) + (0.1 * random.Normal());
                    }

                    var hindcast = new Hindcast(
                        "Survey",
                        [
                            .. logs[..^1]
                                .Select(
                                    (log, t) =>
                                        new Prediction(
                                            t,
                                            new(2001 + t, Math.Exp(logs[t + 1])),
                                            Math.Exp(log),
                                            Math.Exp((0.8 * log) + bias),
                                            0.1,
                                            default
                                        )
                                ),
                        ],
                        []
                    );
                    return hindcast.EncompassingP < 0.05 ? 1.0 : 0;
                });
    }

    [Theory, InlineData(true), InlineData(false)]
    public void A_simulated_limit_holds_19_in_20_new_values_and_agrees_with_its_p_value(bool isRho)
    {
        var random = new RandomStream(12);
        CheckKind kind = isRho ? Rho : Rho with { Limit = Limit.Below(1) };
        int held = Enumerable
            .Range(0, 2000)
            .Count(_ =>
            {
                double[] values = Arrays.Tabulate(21, _ => Math.Exp(0.2 * random.Normal()) - (isRho ? 1 : 0));
                (double p, Limit limit) = SimulatedLimits.Test(kind.Judge(values[0]), values[1..]);
                Assert.Equal(limit.Holds(values[0]), p >= 0.05);
                return p >= 0.05;
            });
        Assert.InRange(held / 2000.0, 0.935, 0.965);
    }

    [Fact]
    public void Simulation_excuses_sound_age_structured_stocks_that_the_conventional_limits_fail()
    {
        CheckResults[] trials = [.. Enumerable.Range(0, 4).Select(i => Aged(AgeFaults.Small, i).Fit().Check())];
        Assert.Contains(trials.SelectMany(results => results.Rows), check =>
            (check.Conventional, check.Verdict) == (Verdict.Fail, Verdict.Info)
        );
        Assert.InRange(trials.Count(results => results.Verdict == Verdict.Fail), 0, 1);
    }

    [Fact]
    public void Simulated_limits_are_the_same_on_any_threads_and_need_enough_replicates()
    {
        AgeStructuredModel model = Aged(AgeFaults.Small, 0);
        Assert.Equal(Limits(model, threads: 1), Limits(model, threads: 3));
        Assert.Empty(Limits(model with { Simulation = new() { Replicates = SimulatedLimits.LeastReplicates - 1 } }, 1));

        static Limit[] Limits(AgeStructuredModel model, int threads) =>
            [.. model.Fit().Check(new() { Threads = threads }).Rows.Select(check => check.Simulated).OfType<Limit>()];
    }

    public static TheoryData<string> EachAgeFault =>
        [.. AgeFaults.All.Where(entry => entry.Value.Checks.Length > 0).Select(entry => entry.Key)];

    [Slow, Theory, MemberData(nameof(EachAgeFault))]
    public void An_age_structured_fault_is_not_excused(string fault)
    {
        CheckResults[] trials =
        [
            .. Enumerable.Range(0, 24).Select(i => (Aged(fault, i) with { Simulation = new() }).Fit().Check()),
        ];
        Assert.All(AgeFaults.All[fault].Checks, name =>
            Assert.True(trials.Count(results => results.Checks[name].Verdict >= Verdict.Warn) > trials.Length / 2, name)
        );
    }

    private static AgeStructuredModel Aged(string name, int i) =>
        AgeFaults.All[name].Make(new RandomStream(7, i)) with
        {
            Jitters = 2,
            Simulation = new() { Replicates = SimulatedLimits.LeastReplicates + 2 },
        };
}
