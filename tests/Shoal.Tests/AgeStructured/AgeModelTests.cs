using Shoal.Advice;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Checks;
using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Simulation;
using Shoal.Checks;
using Shoal.Documents;
using Shoal.Numerics.Vectors;
using static Shoal.Tests.Shared.AgeStocks;

namespace Shoal.Tests.AgeStructured;

/// <summary>Fits, simulations, checks and projections, against truths that are known.</summary>
public sealed class AgeModelTests
{
    public static readonly TheoryData<int> Seeds = [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Data_without_noise_return_the_truth(int seed)
    {
        SimulatedData simulated = Simulate(Random(seed, hasPenalties: false), 1, "simulation.noise=false");
        AgeStructuredModel model = simulated.Aged;

        // No start is the truth's.
        AgeStructuredFit fit = (
            model with
            {
                Recruitment = model.Recruitment with { Scaler = Guess.Free(1) },
                Curves =
                [
                    .. model.Curves.Select(curve =>
                        curve with
                        {
                            Parameters =
                            [
                                .. curve.Parameters.Select(guess => guess.IsEstimated ? Guess.Free(1) : guess),
                            ],
                        }
                    ),
                ],
            }
        ).Fit();
        Assert.True(fit.Converged);
        Assert.All(Outputs.Core, name =>
            AssertClose(simulated.Truth[name], fit.Quantities[name].Value, 0.001, 0, name)
        );
        Assert.All(simulated.TruthByYear.Where(series => Outputs.CoreYearly.Contains(series.Name)), series =>
            Assert.All(fit.Years.Over(series.Name), row =>
                AssertClose(series[row.Year], row.Estimate, 0.001, 0, series.Name)
            )
        );
    }

    [Fact]
    public void The_units_of_catch_and_index_change_only_the_scale()
    {
        AgeStructuredModel model = Simulate(Small).Aged;
        AgeStructuredFit fit = model.Fit();
        AgeStructuredFit scaled = model
            .WithData(
                (kind, _, data) =>
                    data with
                    {
                        Totals = [.. data.Totals.Select(total => total * (kind == SeriesKind.Index ? 1e5 : 1e-7))],
                    }
            )
            .Fit();
        Assert.True(scaled.Converged);
        AssertClose(1e-7 * fit.Quantities["MSY"].Value, scaled.Quantities["MSY"].Value, 1e-6);
        AssertClose(fit.Quantities["B_Bmsy_last"].Se, scaled.Quantities["B_Bmsy_last"].Se, 1e-3);
    }

    [Fact]
    public void A_year_with_no_catch_is_a_closure_even_the_first_or_the_last()
    {
        SimulatedData simulated = Simulate(
            Small,
            1,
            "simulation.noise=false",
            "recruitment.weight=0",
            "simulation.f.Trawl.1=0",
            "simulation.f.Trawl.9=0",
            "simulation.f.Trawl.20=0"
        );
        AgeStructuredFit fit = simulated.Aged.Fit();
        Assert.True(fit.Converged);
        Assert.Equal(
            [2001, 2009, 2020],
            fit.Years.Over("f_report").Where(row => row.Estimate == 0).Select(row => row.Year)
        );
        Assert.All(Outputs.Core, name =>
            AssertClose(simulated.Truth[name], fit.Quantities[name].Value, 0.001, 0, name)
        );
        Assert.Equal(0, fit.Kobe!.Red + fit.Kobe.Orange);
    }

    [Fact]
    public void A_direction_that_the_data_do_not_inform_is_named_and_leaves_the_other_errors_right()
    {
        const string Top = "{ start = 0.9 }";
        AgeStructuredModel Model(string top) =>
            Simulate(
                Small,
                1,
                $"selectivity.Survey={{ values = [{{ start = 0.3 }}, {{ start = 0.6 }}, {top}, 0, 0, 0, 0, 0] }}",
                "indices.Survey.age_range=[1, 3]"
            ).Aged;
        AgeStructuredFit loose = Model(Top).Fit();
        AgeStructuredFit anchored = Model("0.9").Fit();
        Assert.True(loose.Converged);
        Assert.Contains(loose.Warnings, warning =>
            warning.Contains("Hessian", StringComparison.Ordinal)
            && warning.Contains("selectivity[Survey, age 3]", StringComparison.Ordinal)
        );
        Assert.Equal(double.NaN, loose.Quantities["q[Survey]"].Se);
        AssertClose(anchored.Quantities["ssb_last"].Se, loose.Quantities["ssb_last"].Se, 0.001);
    }

    [Fact]
    public void Catches_alone_do_not_converge()
    {
        AgeStructuredFit fit = Simulate(Small, 1, "indices=", "selectivity.Survey=", "fleets.Trawl.sample_size=0")
            .Aged.Fit();
        Assert.False(fit.Converged);
        Assert.StartsWith("Not converged", fit.Warnings[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("simulation.curve=beverton-holt")]
    [InlineData("simulation.curve=ricker")]
    [InlineData("simulation.curve=shepherd", "simulation.shape=1.6")]
    public void Fishing_for_long_at_Fmsy_gives_MSY_and_a_little_more_or_less_gives_less(params string[] curve)
    {
        SimulatedData Long(double f) =>
            Simulate(
                Small,
                1,
                [
                    .. curve,
                    "data.last_year=2300",
                    "simulation.deviations=0",
                    "first_year.numbers=300",
                    FormattableString.Invariant($"simulation.f={f:R}"),
                ]
            );
        IReadOnlyDictionary<string, double> truth = Long(0.1).Truth;
        double[] yields =
        [
            .. new[] { 0.99, 1, 1.01 }.Select(by =>
                Long(by * truth["Fmsy"]).TruthByYear.Single(series => series.Name == "catch")[2300]
            ),
        ];
        AssertClose(truth["MSY"], yields[1], 1e-8);
        Assert.Equal(yields[1], yields.Max());
        AssertClose(truth["Bmsy"], Long(truth["Fmsy"]).Truth["ssb_last"], 1e-8);
        AssertClose(truth["Bmsy_K"], Math.Pow(truth["m"], -1 / (truth["m"] - 1)), 1e-8);
        AssertClose(0.75 * 5000, Long(0).History.Curve.Recruits(0.2 * truth["SSB0"]), 1e-10);
    }

    [Fact]
    public void Simulated_errors_have_their_stated_sizes_and_each_series_has_its_own()
    {
        AgeSimulator simulator = AgeSimulator.OfStated(Read(Small));
        SimulatedData[] all = [.. Enumerable.Range(1, 150).Select(simulator.Simulate)];
        double[] errors =
        [
            .. from one in all
            let series = ObservedSeries.AllOf(one.Aged)[^1]
            from y in series.Data.Years
            select Math.Log(series.Data.Totals[y] / one.History.Observe(series, y).Total) / Math.Sqrt(Math.Log(1.0225)),
        ];
        double[] deviations = [.. all.SelectMany(one => one.History.Deviations[..20])];
        var random = new RandomStream(1);
        double[] ages =
        [
            .. from one in all
            from composition in Composition.AllOf(one.History, ObservedSeries.AllOf(one.Aged))
            from sample in composition.Samples
            from residual in CompositionChecks.OneStepAhead(sample, random)
            where double.IsFinite(residual)
            select residual,
        ];
        Assert.All([errors, ages], values =>
            Assert.InRange(Columns.Mean(values) * Math.Sqrt(values.Length), -3.5, 3.5)
        );
        Assert.All([errors, ages], values =>
            Assert.InRange((Columns.Variance(values) - 1) * Math.Sqrt(values.Length / 2.0), -3.5, 3.5)
        );
        AssertClose(Math.Log(1.16) * 19 / 20, Columns.Variance(deviations), 0.08);
        Assert.Equal(
            all[0].Aged.Fleets[0].Landings.Totals,
            Simulate(Small, 1, "indices.Survey.cv=0.5", "indices.Survey.years=[2005, 2010]")
                .Aged.Fleets[0]
                .Landings.Totals
        );

        double[] Index(int replicate, string shared) =>
            Simulate(Small, replicate, "simulation.process_error=fitted", $"simulation.shared_noise={shared}")
                .Aged.Indices[0]
                .Data.Totals;
        Assert.Equal(Index(1, "Survey"), Index(2, "Survey"));
        Assert.NotEqual(Index(1, "[]"), Index(2, "[]"));
    }

    [Fact]
    public void The_sampler_agrees_with_the_normal_approximation_where_the_data_are_strong()
    {
        AgeStructuredFit fit = Simulate(
            Small,
            1,
            "sampler.method=nuts",
            "fleets.Trawl.sample_size=3000",
            "indices.Survey.sample_size=3000",
            "indices.Survey.cv=0.03",
            "fleets.Trawl.cv=0.02"
        )
            .Aged.Fit();
        Assert.True(fit.Converged);
        foreach (string name in new[] { "ssb_last", "F_Fmsy_last", "MSY" })
        {
            AssertClose(
                fit.Quantities[name].Value,
                fit.Posterior![name].Median,
                0,
                0.2 * fit.Quantities[name].Se,
                name
            );
            AssertClose(fit.Quantities[name].Se, fit.Posterior[name].Sd, 0.08, 0, name);
        }

        Assert.Equal(fit.Posterior!["ssb_last"].Median, fit.Years.At("ssb", 2020).Estimate, 6);
        AssertClose(
            fit.Posterior["Bmsy"].Mean,
            Columns.Mean(((IProjectable)fit).Future(new(), 2000).Stocks[0]["Bmsy"]),
            0.002
        );
    }

    [Fact]
    public void A_projection_follows_the_forecast_and_carries_both_kinds_of_uncertainty()
    {
        AgeStructuredFit fit = Simulate(
            Small,
            1,
            "forecast=[{ rule = \"catch\", target = 900 }, { rule = \"fmsy\" }, { rule = \"fmsy\" }]"
        )
            .Aged.Fit();
        var settings = new ProjectionSettings
        {
            Years = 60,
            InterimCatches = [900],
            Policies =
            [
                Policy.FmsyMultiple(1),
                Policy.Catch(1e6),
                Policy.FishingMortality(0.2),
                Policy.HockeyStick(trigger: 50, limit: 0),
            ],
            Draws = 1500,
        };
        Projection steady = fit.Project(settings with { ProcessError = FutureError.Off });
        Projection noisy = fit.Project(settings with { Policies = [settings.Policies[0]] });
        foreach ((int t, Cell[] row) in Forecast.Of(fit.Maximum.History).Rows.Index())
        {
            Assert.All(new[] { ("F", 1), ("catch", 2), ("B", 5) }, pair =>
                AssertClose(
                    row[pair.Item2].Number,
                    steady.Decisions[0].Years.At(pair.Item1, 2021 + t).Estimate,
                    0.015,
                    0,
                    pair.Item1
                )
            );
        }

        YearEstimate first = steady.Decisions[0].Years.At("B", 2021);
        AssertClose(fit.Quantities["ssb_last"].Se / fit.Quantities["ssb_last"].Value, first.Se / first.Estimate, 0.2);
        AssertClose(1, steady.Decisions[0].BOverBmsy, 1e-4);
        Assert.Equal(0, steady.Decisions[0].Probability(Risk.Overfishing));
        Assert.InRange(noisy.Decisions[0].Years.At("B_Bmsy", 2080).Se, 0.12, 0.3);
        Assert.Equal(
            (5, 0.2),
            (steady.Decisions[1].Years.At("F", 2030).Estimate, steady.Decisions[2].Years.At("F", 2030).Estimate)
        );
        AssertClose(
            steady.Decisions[3].Years.At("B_Bmsy", 2080).Estimate / 50,
            steady.Decisions[3].Years.At("F_Fmsy", 2080).Estimate,
            0.001
        );
    }

    [Fact]
    public void The_checks_pass_a_sound_model_and_find_what_is_wrong_with_others()
    {
        AgeStructuredModel sound = Simulate(Small, 2, "checks.jitters=8", "simulation.replicates=12").Aged with
        {
            Simulation = new() { Replicates = 12 },
        };
        AgeStructuredFit fit = sound.Fit();
        CheckResults results = fit.Check();
        Assert.DoesNotContain(results.Rows, check => !check.IsComputed || check.Name == "drop_index");
        Assert.All(
            [
                "converged",
                "jitter_better",
                "jitter_same",
                "uninformed",
                "age_sdnr",
                "mcallister_ianelli",
                "mohn_rho_ssb",
                "profile[R0]",
                "self_test_bias",
            ],
            name => Assert.Equal(Verdict.Pass, results.Checks[name].Verdict)
        );

        // The profile's width is that of the standard error.
        LikelihoodProfile scale = results.Outcome<ProfileChecks>().Profiles[0];
        double z = Math.Log(scale.Points[6].Value / scale.Fitted) / (fit.Quantities["R0"].Se / scale.Fitted);
        AssertClose(z * z, scale.Points[4].Total + scale.Points[6].Total - (2 * fit.Objective), 0.05);

        AgeStructuredModel quick = sound with
        {
            Jitters = 0,
            Simulation = new() { Replicates = 0 },
        };
        CheckResults overstated = quick
            .WithData((_, _, data) => data with { SampleSizes = [.. data.SampleSizes.Select(size => 10 * size)] })
            .Fit()
            .Check();
        CheckResults hidden = quick
            .WithData(
                (kind, _, data) =>
                    kind == SeriesKind.Catch
                        ? data with
                        {
                            Totals = [.. data.Totals.Select((total, y) => y > 11 ? total / 4 : total)],
                        }
                        : data
            )
            .Fit()
            .Check();
        Assert.All(["francis", "mcallister_ianelli", "age_sdnr"], name =>
            Assert.Equal(Verdict.Fail, overstated.Checks[name].Verdict)
        );
        Assert.InRange(overstated.Checks["mcallister_ianelli"].Value, 0.07, 0.14);
        Assert.NotEqual(Verdict.Pass, hidden.Checks["profile[M_multiple]"].Verdict);
        Assert.True(hidden.Checks["mohn_rho_ssb"].Value > results.Checks["mohn_rho_ssb"].Value + 0.1);
    }

    [Fact]
    public void A_peel_sees_nothing_after_its_last_year_but_the_next_catch()
    {
        AgeStructuredModel model = Simulate(Small).Aged;
        AgeStructuredModel changed = model.WithData(
            (kind, _, data) =>
                data with
                {
                    Totals =
                    [
                        .. data.Totals.Select(
                            (total, y) => y > (kind == SeriesKind.Index ? 16 : 17) ? 3 * total : total
                        ),
                    ],
                }
        );
        IRefittable peel = Peels.Of(model, 2017, new());
        IRefittable other = Peels.Of(changed, 2017, new());
        Assert.Equal(peel.Predict("Survey", 2018), other.Predict("Survey", 2018));
        AssertClose(model.Fit().Years.At("ssb", 2018).Estimate, peel.Years.At("ssb", 2018).Estimate, 0.25);
    }
}
