using Shoal.Checks;
using Shoal.Data;
using Shoal.Numerics.Vectors;
using Shoal.Production;
using Shoal.Production.Checks;
using Shoal.Reports;

namespace Shoal.Tests.Checks;

public class CheckTests
{
    public static TheoryData<string> EachDesign => [.. Designs.All.Keys];

    [Theory, MemberData(nameof(EachDesign))]
    public void Every_option_works_in_every_check(string design)
    {
        ProductionModel model = Designs.Simulated(design) with
        {
            Checks = new() { Peels = 2 },
            Simulation = new() { Replicates = 6 },
        };
        CheckResults results = model.Fit().Check();
        string[] reasons =
        [
            .. model.Data.Indices.Count == 0 ? ["there is no index"] : Array.Empty<string>(),
            .. model.Data.Indices.Count + model.Data.Auxiliary.Count < 2
                ? ["it needs an index and another series"]
                : Array.Empty<string>(),
            .. model.ProcessVariance!.Upper == 0 ? ["the model has no process error"] : Array.Empty<string>(),
            .. design == "unobserved-last-years" ? ["there are too few observations"] : Array.Empty<string>(),
        ];
        Assert.All(results.Rows.Where(check => !check.IsComputed), check =>
        {
            bool applies =
                model.ProcessVariance.Upper > 0 || !check.Name.StartsWith("process_", StringComparison.Ordinal);
            Assert.Equal(applies ? Verdict.Warn : Verdict.Info, check.Verdict);
            Assert.True(reasons.Any(check.Message.Contains), $"{check.Name}: {check.Message}");
        });
        Assert.Equal(model.Data.Indices.Count == 0 ? 0 : 2, results.Retrospective.Peels.Count(peel => peel.Converged));
        Svg.AssertSound(Report.Create(results));
    }

    /// <summary>The data come from <see cref="PlainModel"/>, which shares no code with the filter.</summary>
    [Theory, MemberData(nameof(EachDesign))]
    public void One_step_ahead_residuals_of_a_true_model_are_independent_standard_normals(string design)
    {
        double[][] series =
        [
            .. Workers
                .Map(12, 2, seed => OneStepAhead.Residuals((
                            Designs.Simulated(design, seed) with
                            {
                                Sampler = new() { Chains = 1, Draws = 300 },
                            }
                        ).Fit(new() { Threads = 1 }).Draws))
                .SelectMany(residuals => residuals.Values)
                .Select(residuals => residuals.Where(double.IsFinite).ToArray()),
        ];
        double[] all = [.. series.SelectMany(residuals => residuals)];
        Assert.Equal(Designs.All[design].Data.Indices.Count > 0, all.Length > 0);
        if (all.Length > 0)
        {
            // Four standard errors of each.
            double bound = 4 / Math.Sqrt(all.Length);
            Assert.InRange(Columns.Mean(all), -bound, bound);
            Assert.InRange(Columns.Variance(all), 1 - (1.42 * bound), 1 + (1.42 * bound));
            Assert.InRange(
                series.SelectMany(residuals => residuals.Zip(residuals.Skip(1), (a, b) => a * b)).Average(),
                -bound,
                bound
            );
        }
    }

    [Theory, InlineData("pella-through-fox"), InlineData("effort")]
    public void What_a_peel_removes_has_no_effect_on_it(string design)
    {
        ProductionModel model = Quick(design);
        ProductionModel tampered = model with
        {
            Data = model.Data.WithObservations((series, year) => series[year] * (year > 2019 ? 1.3 : 1)),
        };
        IReadOnlyList<Peel> own = model.Fit().Check().Retrospective.Peels;
        IReadOnlyList<Peel> other = tampered.Fit().Check().Retrospective.Peels;
        Assert.NotEqual(own[0].Msy, other[0].Msy);
        Assert.Equal((2019, own[1].Msy), (other[1].LastYear, other[1].Msy));
        Assert.Equal(own[1].Years.Select(row => row.Interval), other[1].Years.Select(row => row.Interval));
    }

    [Fact]
    public void A_peel_is_the_fit_of_the_same_model_to_the_shorter_series()
    {
        ProductionModel model = Quick("schaefer") with { Q = null, K = null };
        ProductionFit fit = model.Fit();
        Series index = model.Data.Indices[0];
        int[] years = [.. index.ObservedYears.Where(year => year <= 2019)];
        ProductionFit direct = (
            fit.Model with
            {
                Data = new StockData(
                    model.Data.Catches,
                    [
                        new Series(
                            index.Name,
                            years[0],
                            years.Select(year => index[year]),
                            years.Select(index.StandardError)
                        ),
                    ]
                ),
                Sampler = new() { Seed = RandomStream.SeedOf(1, "peel 2") },
            }
        ).Fit();
        Assert.Equal(
            direct.Years.At("B", 2020).Interval,
            fit.Check().Retrospective.Peels[1].Years.At("B", 2020).Interval
        );
    }

    [Fact]
    public void Peels_count_back_from_the_last_observation_and_stop_before_the_first()
    {
        CheckResults results = (Quick("unobserved-last-years") with { Checks = new() { Peels = 9 } }).Fit().Check();
        Assert.Equal([2005, 2004, 2003, 2002], results.Retrospective.Peels.Select(peel => peel.LastYear));
        Assert.StartsWith("Only 4 of 9 peels", results.Checks["mohn_rho_B"].Message);
        Assert.NotEqual(Verdict.Pass, results.Checks["mohn_rho_B"].Verdict);
    }

    [Fact]
    public void A_depletion_prior_in_the_peeled_years_is_kept_and_said_to_be_or_else_removed()
    {
        ProductionModel model = Quick("schaefer") with
        {
            Depletion =
            [
                new()
                {
                    Year = 2021,
                    Median = 0.3,
                    SdLog = 0.05,
                },
            ],
        };
        CheckResults kept = model.Fit().Check();
        CheckResults removed = (model with { Checks = model.Checks with { PeelDepletion = true } }).Fit().Check();
        Assert.Contains("keep a depletion prior", kept.Checks["mohn_rho_B_Bmsy"].Message);
        Assert.DoesNotContain("keep a depletion prior", removed.Checks["mohn_rho_B_Bmsy"].Message);
        Assert.InRange(kept.Retrospective.Peels[0].Years.At("B_K", 2021).Estimate, 0.27, 0.4);
        Assert.Equal(Quick("schaefer").Fit().Check().Retrospective.Peels[0].Msy, removed.Retrospective.Peels[0].Msy);
    }

    [Fact]
    public void Nothing_past_the_chains_passes_if_the_fit_did_not_converge()
    {
        CheckResults results = (
            Quick("schaefer") with
            {
                Sampler = new() { Chains = 1, Draws = 40 },
            }
        ).Fit().Check();
        Assert.Equal(Verdict.Fail, results.Checks["converged"].Verdict);
        Assert.Equal(
            (double.NaN, Verdict.Warn),
            (results.Checks["gelman_rubin"].Value, results.Checks["gelman_rubin"].Verdict)
        );
        Assert.DoesNotContain(results.Checks.Values, check =>
            check.Verdict < Verdict.Warn && check.Kind.Group != CheckGroup.Convergence
        );
    }

    [Fact]
    public void Power_scaling_predicts_the_refit_with_a_firmer_prior()
    {
        ProductionModel model = Quick("schaefer") with
        {
            R = Prior.LogNormal(0.2, 0.25),
            Checks = new() { Peels = 0 },
            Sampler = new() { Draws = 5000 },
        };
        double shift = new PriorChecks(model.Fit().Draws).Effects.Single(effect => effect.Name == "r").Fishing.Shift;
        AssertClose(MeanLog(Math.Sqrt(2)) - MeanLog(1 / Math.Sqrt(2)), shift, relative: 0.2);

        double MeanLog(double power) =>
            (model with { R = Prior.LogNormal(0.2, 0.25 / Math.Sqrt(power)) })
                .Fit()
                .Quantities["F_Fmsy_last"]
                .Draws.ToArray()
                .Average(Math.Log);
    }

    [Fact]
    public void The_Monte_Carlo_errors_of_the_criteria_match_their_scatter_over_seeds()
    {
        InformationCriteria[] fits = Workers.Map(40, 2, seed => (
                Designs.Simulated("schaefer") with
                {
                    Sampler = new() { Seed = seed, Draws = 500 },
                }
            ).Fit(new() { Threads = 1 }).Criteria!);
        Func<InformationCriteria, (double Value, double Error)>[] criteria =
        [
            fit => (fit.DicPlugIn, fit.Mcse.DicPlugIn),
            fit => (fit.DicHalfVariance, fit.Mcse.DicHalfVariance),
            fit => (fit.Waic, fit.Mcse.Waic),
            fit => (fit.Looic, fit.Mcse.Looic),
        ];

        // The sd of 40 values is known to 11%.
        Assert.All(criteria, criterion =>
            Assert.InRange(
                fits.Average(fit => criterion(fit).Error)
                    / Math.Sqrt(Columns.Variance([.. fits.Select(fit => criterion(fit).Value)])),
                0.65,
                1.5
            )
        );
    }

    private static ProductionModel Quick(string design) =>
        Designs.Simulated(design) with
        {
            Checks = new() { Peels = 2 },
            Simulation = new() { Replicates = 0 },
        };
}
