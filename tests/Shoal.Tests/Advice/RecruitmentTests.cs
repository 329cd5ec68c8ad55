using Shoal.Advice;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Simulation;
using Shoal.Loops;
using Shoal.Loops.Procedures;
using static Shoal.Tests.Shared.AgeStocks;

namespace Shoal.Tests.Advice;

/// <summary>An age-structured model's futures and its reference points have one basis for recruitment.</summary>
public class RecruitmentTests
{
    /// <summary>At a steepness of 1 the stock is linear in its recruits, so its means are exactly those of the reference points.</summary>
    private const string Level = "recruitment.steepness=1";

    private static readonly Lazy<AgeStructuredFit> Linear = new(() => Fit(Level));
    private static readonly Lazy<AgeStructuredFit> Curved = new(() => Fit());

    [Theory, InlineData(0.3, 0.0), InlineData(1.2, 0.0), InlineData(0.8, 0.8), InlineData(0.8, -0.5)]
    public void Recruits_average_the_curve_and_keep_their_spread(double sd, double rho)
    {
        const int Count = 100_000;
        double[] multiples = new RecruitNoise(sd, rho).Multiples([.. Enumerable.Repeat(3.0, Count)], 30, seed: 1)[^1];
        Assert.Equal(1, multiples.Average(), 4 * Math.Sqrt((Math.Exp(sd * sd) - 1) / Count));
        AssertClose(
            sd,
            Math.Sqrt(Shoal.Numerics.Vectors.Columns.Variance(Array.ConvertAll(multiples, Math.Log))),
            0.01
        );
    }

    /// <summary>
    /// The tolerance of 4% is about three Monte Carlo errors at the largest variance. A bent curve also gives less from a varying stock than from
    /// a steady one, for which 8% more is allowed. Were the curve the median, a log-sd of 1 would give 65% too much.
    /// </summary>
    [Theory]
    [InlineData(true, null, null), InlineData(true, 0.3, null), InlineData(true, 1.0, null), InlineData(true, 0.7, 0.6)]
    [InlineData(false, null, null), InlineData(false, 1.0, null), InlineData(false, 0.5, 0.6)]
    public void A_projection_averages_the_unfished_biomass_and_MSY(bool isLinear, double? sd, double? rho)
    {
        var settings = new ProjectionSettings
        {
            Years = 50,
            Draws = 3000,
            ProcessSd = sd,
            Autocorrelation = rho,
            Policies = [Policy.Catch(0), Policy.FmsyMultiple(1)],
        };
        AgeStructuredFit fit = (isLinear ? Linear : Curved).Value;
        IReadOnlyList<Decision> rows = fit.Project(settings).Decisions;
        double least = isLinear ? 0.96 : 0.88;
        Assert.InRange(rows[0].BOverK, least, 1.04);
        Assert.InRange(rows[1].Catch / fit.Quantities["MSY"].Value, least, 1.04);
    }

    [
        Theory,
        InlineData("fitted", 0.9),
        InlineData("new histories", 0.6),
        InlineData("stated", null),
        InlineData("stated", 0.9)
    ]
    public void A_closed_loop_averages_Bmsy_and_MSY_under_Fmsy(string kind, double? sd)
    {
        var settings = new LoopSettings(new() { Years = 120, ProcessSd = sd }, [], new(), 1);
        AgeTruth truth = kind switch
        {
            "fitted" => new(Linear.Value, settings),
            "stated" => new(Read(Small, Level, "recruitment.cv=1"), settings),
            _ => new((Linear.Value.Model with { Simulation = new() { NewProcessError = true } }).Fit(), settings),
        };
        var procedure = new Procedure("Fmsy", new PerfectKnowledge(new(Policy.FmsyMultiple(1))));
        LoopRecord[] runs =
        [
            .. Enumerable.Range(1, 60).Select(replicate => Loop.Run(truth, procedure, replicate, new())),
        ];

        // 6,000 year classes with a CV of 1.1 have a mean that is good to 1.4%.
        Assert.Equal(1, runs.Average(run => run.BOverBmsy[20..].Average()), 0.06);
        Assert.Equal(1, runs.Average(run => run.Catch[20..].Average() / run.Msy[0]), 0.06);
    }

    [Theory, InlineData(-1.2, "as poor as"), InlineData(0.0, null), InlineData(1.2, "as good as")]
    public void Futures_that_differ_from_the_recent_recruits_get_a_warning(double shift, string? words)
    {
        IEnumerable<double> deviations = Enumerable.Range(0, 20).Select(year => year < 15 ? -shift / 4 : 3 * shift / 4);
        string given = $"simulation.deviations=[{string.Join(", ", deviations.Select(Wording.Plain))}]";
        AgeStructuredFit fit = Fit(Level, given, "simulation.noise=false");
        Projection projection = fit.Project(new() { Draws = 100, Policies = [Policy.Catch(0)] });
        var truth = new AgeTruth(fit, new(new(), null, new(), 1));

        double ratio =
            fit.Quantities["R0"].Value / fit.Years.Over("recruits").TakeLast(5).Average(year => year.Estimate);
        Assert.All([projection.Assumptions, truth.Assumptions], sentences =>
            Assert.Contains(sentences, sentence =>
                sentence.English.Contains($"{Wording.Number(ratio)} times that of 2016 to 2020")
            )
        );
        Assert.All([projection.Cautions, truth.Warnings], warnings =>
            Assert.Equal(words is not null, warnings.Any(warning => warning.English.Contains(words ?? "recruits")))
        );
    }

    [Fact]
    public void The_headlines_say_when_the_reference_points_are_unreliable()
    {
        AgeStructuredFit fit = Linear.Value;
        double overF40 =
            fit.Quantities["F_Fmsy_last"].Value * fit.Quantities["Fmsy"].Value / fit.Quantities["F40"].Value;
        string status = ((IFit)fit).Headline.Text.English;
        Assert.Contains("unreliable", status.Split(':')[0]);
        Assert.Contains($"F was {Wording.Number(overF40)} times F40%", status);
        Assert.Matches("^Set the catch at [^.]*unreliable", fit.Project(new() { Draws = 200 }).Sentence);
        Assert.DoesNotContain("unreliable", ((IFit)Curved.Value).Headline.Text.English);
        Assert.DoesNotContain("unreliable", Curved.Value.Project(new() { Draws = 200 }).Sentence);
    }

    [Fact]
    public void A_cap_limits_the_share_of_the_selected_biomass_but_not_a_stated_F()
    {
        IReadOnlyList<Decision> rows = Curved
            .Value.Project(
                new()
                {
                    Draws = 100,
                    MaxHarvestRate = 0.2,
                    Policies = [Policy.Catch(1e9), Policy.HarvestRate(0.2), Policy.FishingMortality(1.5)],
                }
            )
            .Decisions;
        AssertClose(rows[1].MeanCatch, rows[0].MeanCatch, 1e-9);
        AssertClose(1.5, rows[2].Years.At("F", 2025).Estimate, 1e-9);
    }

    private static AgeStructuredFit Fit(params string[] overrides) =>
        (Simulate(Small, 1, overrides).Aged with { Simulation = new() }).Fit();
}
