using System.Text.Json;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Dynamics;
using Shoal.Files;

namespace Shoal.Tests.Advice;

/// <summary>Reference points and projections on the user's own basis, against closed forms and plain calculations.</summary>
public sealed class TargetTests : IDisposable
{
    private const string Priors =
        "[parameters]\nK = { prior = 'lognormal', median = 1000, cv = 0.3 }\nr = { prior = 'lognormal', median = 0.3, cv = 0.3 }\n";

    private static readonly string[] OnF40 =
    [
        "reference_points.basis=spr",
        "reference_points.recruitment_years=[2016, 2025]",
    ];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>For Schaefer's curve, F = r·(1 − B/K) at equilibrium, and F0.1 is 0.9 Fmsy.</summary>
    [Theory]
    [InlineData("basis = 'depletion'\nB_K = 0.6", 0.6, 0.4)]
    [InlineData("basis = 'f0.1'", 0.55, 0.45)]
    public void A_production_model_has_the_targets_of_its_curve(string points, double ofK, double ofR)
    {
        Run("fit", _scratch.Model($"{Priors}[reference_points]\n{points}"));
        Dictionary<string, string>[] draws = _scratch.Table("out/draws.csv");
        Assert.All(draws, draw =>
        {
            AssertClose(ofK * draw["K"].ToNumber(), draw["Btarget"].ToNumber(), 1e-8);
            AssertClose(ofR * draw["r"].ToNumber(), draw["Ftarget"].ToNumber(), 1e-8);
            AssertClose(draw["B_K_last"].ToNumber() / ofK, draw["B_Btarget_last"].ToNumber(), 1e-8);
            AssertClose(0.5 * draw["K"].ToNumber(), draw["Bmsy"].ToNumber(), 1e-8);
        });
        Assert.Equal(
            draws.Average(draw =>
                draw["B_Btarget_last"].ToNumber() >= 1 && draw["F_Ftarget_last"].ToNumber() <= 1 ? 1.0 : 0
            ),
            _scratch.Json("out/summary.json").Number("kobe", "green"),
            12
        );
    }

    [Fact]
    public void The_usual_targets_are_those_of_MSY_and_no_figure_draws_another()
    {
        Assert.Equal(0, Scratch.Shoal("fit", _scratch.Model(Priors), "--out", _scratch["out"]).Code);
        JsonElement quantities = _scratch.Json("out/summary.json").At("quantities");
        Assert.Equal(quantities.Number("Bmsy", "q50"), quantities.Number("Btarget", "q50"));
        Assert.Equal(quantities.Number("F_Fmsy_last", "q50"), quantities.Number("F_Ftarget_last", "q50"));
        Assert.DoesNotMatch("F0.1|Limit", _scratch.Read("out/figures/target-and-limit.svg"));
        Assert.DoesNotContain("dasharray", _scratch.Read("out/figures/kobe.svg"));
    }

    [Fact]
    public void The_matrix_and_the_catch_options_are_those_of_the_draws()
    {
        Run(
            "project",
            _scratch.Model(
                $"""
                {Priors}[reference_points]
                basis = 'given'
                B = 600
                F = 0.1
                b_limit = 0.8
                f_limit = 1.4
                [projection]
                years = 3
                draws = 500
                catch_multiples = [0.7]
                catch_year = 2004
                ftarget_multiples = [1]
                previous_advice = 70
                [report]
                yearly_draws = true
                """
            )
        );
        ILookup<(string, string, string), double> draws = _scratch
            .Table("out/year_draws.csv")
            .ToLookup(row => (row["policy"], row["year"], row["quantity"]), row => row["estimate"].ToNumber());
        Assert.All(_scratch.Table("out/strategy_matrix.csv"), row =>
        {
            double[] biomass = [.. draws[(row["policy"], row["year"], "B")]];
            double[] fishing = [.. draws[(row["policy"], row["year"], "F")]];
            Assert.Equal(biomass.Count(b => b < 480) / 500.0, row["p_below_b_limit"].ToNumber(), 12);
            Assert.Equal(fishing.Count(f => f > 0.14) / 500.0, row["p_above_f_limit"].ToNumber(), 12);
            Assert.Equal(biomass.Count(b => b >= 600) / 500.0, row["p_above_Btarget"].ToNumber(), 12);
            Assert.Equal(
                draws[(row["policy"], row["year"], "B_Bmsy")].Count(ratio => ratio >= 1) / 500.0,
                row["p_above_Bmsy"].ToNumber(),
                12
            );
            double green = biomass.Zip(fishing).Count(pair => pair is (>= 600, <= 0.1000001)) / 500.0;
            Assert.Equal(green, row["p_green"].ToNumber(), 12);
            Assert.InRange(
                row["mcse_p_green"].ToNumber(),
                Math.Sqrt(green * (1 - green) / 500),
                Math.Sqrt(green * (1 - green) / 200)
            );
        });
        Assert.All(draws[("ftarget_multiple", "2010", "F")], f => Assert.Equal(0.1, f, 12));
        Dictionary<string, string> option = _scratch
            .Table("out/catch_options.csv")
            .Single(row => row["policy"] == "catch_multiple");
        AssertClose(0.7 * 130, option["catch"].ToNumber(), 1e-12);
        AssertClose(0.3, option["advice_change"].ToNumber(), 1e-9);
        AssertClose((91.0 / 50) - 1, option["catch_change"].ToNumber(), 1e-9);
        AssertClose(Median(draws[("catch_multiple", "2010", "B")]), option["B_next"].ToNumber(), 1e-9);

        // The fit's own years come first, with no policy.
        AssertClose(
            _scratch.Json("out/summary.json").Number("quantities", "B_Btarget_last", "q50"),
            Median(draws[("", "2008", "B_Btarget")]),
            1e-9
        );
    }

    [Fact]
    public void F40_its_SSB_and_a_projection_agree_with_a_plain_calculation() =>
        AssertPlain(Scratch.Example("ages"), 2016, 2025);

    [Fact]
    public void The_same_holds_for_an_ASAP_file()
    {
        Needs.Shared();
        AssertPlain(Repository.Reference("asap", "snema-yellowtail", "input.dat"), 2007, 2016);
    }

    [Fact]
    public void Recruits_of_chosen_years_lead_to_their_own_SSB40()
    {
        AgeStructuredFit fit = ModelFile
            .ReadAgeStructured(
                Scratch.Example("ages"),
                [
                    .. OnF40,
                    "projection.recruitment_years=[2016, 2025]",
                    "projection.ftarget_multiples=[1]",
                    "projection.years=40",
                    "projection.draws=2000",
                ]
            )
            .Fit();
        Assert.Equal(1, fit.Project().Decisions[0].BOverTarget, 0.015);
    }

    [Fact]
    public void An_escapement_rule_leaves_its_spawners_and_a_schedule_takes_its_F()
    {
        Run(
            "project",
            Scratch.Example("ages"),
            "report.yearly_draws=true",
            "projection.draws=100",
            "projection.years=4",
            "projection.rules=[{ type = 'escapement', B_K = 0.15 }, { type = 'schedule', fishing_mortalities = [0.1, 0.3] }]"
        );
        ILookup<(string, string, string), double> draws = _scratch
            .Table("out/year_draws.csv")
            .ToLookup(row => (row["policy"], row["year"], row["quantity"]), row => row["estimate"].ToNumber());
        Assert.All(draws[("schedule", "2026", "F")], f => Assert.Equal(0.1, f, 9));
        Assert.All(draws[("schedule", "2029", "F")], f => Assert.Equal(0.3, f, 9));
        Dictionary<string, string>[] depletion =
        [
            .. _scratch
                .Table("out/projection.csv")
                .Where(row => row["policy"] == "escapement" && row["quantity"] == "B_K"),
        ];
        Assert.Equal(0.15, depletion.Min(row => row["lower"].ToNumber()), 6);
        Assert.Contains(draws[("escapement", "2026", "catch")], amount => amount > 0);

        // Once the surplus is gone, no year's catch is made up for by a closure in the next.
        double[] medians =
        [
            .. ((string[])["2028", "2029", "2030"]).Select(year =>
                draws[("escapement", year, "catch")].Order().ElementAt(50)
            ),
        ];
        Assert.InRange(medians.Max() / medians.Min(), 1, 1.6);
    }

    [Fact]
    public void A_strong_retrospective_pattern_divides_the_starting_stock_and_a_weak_one_does_not()
    {
        Needs.Shared();
        string file = Repository.Reference("asap", "snema-yellowtail", "input.dat");
        (double plain, _) = Start(file, false);
        (double adjusted, JsonElement rho) = Start(file, true);
        Assert.True(rho.At("applied").GetBoolean());
        Run("check", file, "simulation.replicates=0", "checks.jitters=0");
        AssertClose(
            _scratch.Json("out/summary.json").Number("checks", "mohn_rho_ssb", "value"),
            rho.Number("rho_B"),
            1e-9
        );

        // The first year's recruits are few of its spawners, and are not divided.
        AssertClose(plain / (1 + rho.Number("rho_B")), adjusted, 0.03);
        Assert.Equal(Start(Scratch.Example("ages"), false).Ssb, Start(Scratch.Example("ages"), true).Ssb);

        (double Ssb, JsonElement Rho) Start(string model, bool adjusts)
        {
            Run(
                "project",
                model,
                $"projection.rho_adjust={(adjusts ? "true" : "false")}",
                "projection.draws=200",
                "projection.years=1",
                "projection.catches=[0]"
            );
            return (
                _scratch.Table("out/projection.csv").First(row => row["quantity"] == "B")["estimate"].ToNumber(),
                _scratch.Json("out/summary.json").At("projection", "rho_adjustment")
            );
        }
    }

    [Fact]
    public void The_draws_of_a_maximum_have_its_errors_and_their_correlations()
    {
        Run("fit", Scratch.Example("ages"), "report.yearly_draws=true");
        ILookup<(string, string), double> logs = _scratch
            .Table("out/year_draws.csv")
            .ToLookup(row => (row["quantity"], row["year"]), row => Math.Log(row["estimate"].ToNumber()));
        JsonElement last = _scratch.Json("out/summary.json").At("quantities", "ssb_last");
        AssertClose(
            last.Number("se") / last.Number("estimate"),
            MathNet.Numerics.Statistics.Statistics.StandardDeviation(logs[("ssb", "2025")]),
            0.06
        );

        // At a known catch, more fish mean a lower F.
        Assert.InRange(
            MathNet.Numerics.Statistics.Correlation.Pearson(logs[("ssb", "2025")], logs[("f_report", "2025")]),
            -0.99,
            -0.5
        );
    }

    [Fact]
    public void Francis_weights_settle_and_the_written_model_repeats_the_fit()
    {
        Run("fit", Scratch.Example("ages"), "compositions.francis=true", "fleets.Trawl.age_weight=8");
        JsonElement summary = _scratch.Json("out/summary.json");
        Assert.All(summary.At("francis").EnumerateObject(), series => Assert.Equal(1, series.Value.GetDouble(), 0.01));
        Assert.InRange(summary.Number("reweighting", "multipliers", "catch[Trawl]"), 0.06, 0.25);
        Assert.Equal(
            0,
            Scratch.Shoal("fit", _scratch["out/model.toml"], "--out", _scratch["again"], "--no-report").Code
        );
        AssertClose(
            summary.Number("objective", "total"),
            _scratch.Json("again/summary.json").Number("objective", "total"),
            1e-9
        );
    }

    [Theory]
    [InlineData("basis = 'spr'", "has no such reference points")]
    [InlineData("basis = 'given'\nB = 500", "needs the key F")]
    [InlineData("B_K = 0.4", "this is for basis = \"depletion\"")]
    [InlineData("b_limit = 40", "a share of the target")]
    [InlineData("[projection]\nrisk = { of = 'below-b-limit' }", "Give reference_points.b_limit")]
    [InlineData("[projection]\ncatch_multiples = [1]\ncatch_year = 1990", "within the years of the data, 2001 to 2008")]
    public void A_basis_that_does_not_suit_is_refused_at_its_line(string text, string words)
    {
        Outcome outcome = Scratch.Shoal(
            "project",
            _scratch.Model($"[reference_points]\n{text}"),
            "--out",
            _scratch["out"]
        );
        Assert.Equal(2, outcome.Code);
        Assert.Contains("model.toml, line", outcome.Error);
        Assert.Contains(words, outcome.Error);
    }

    [Theory]
    [InlineData("[dynamics]\nreporting = [{ from = 2005, factor = 0.5 }]", "Every catch in the advice is a true catch")]
    [InlineData(
        "[stocks.a]\nshare = 0.5\nindices = ['Survey']\n[stocks.b]\nshare = 0.5\nindices = ['Survey']\n[exchange]\nflows = [{ from = 'a', to = 'b', rate = 0.1 }]",
        "The targets leave out the exchange"
    )]
    [InlineData("[dynamics]\nplim = 0.35", "reference_points.B_K: must be above dynamics.plim")]
    public void A_target_or_a_catch_that_is_not_what_it_seems_is_named(string tables, string words)
    {
        string model = _scratch.Model(
            $"{Priors}[reference_points]\nbasis = 'depletion'\nB_K = 0.3\n[projection]\ndraws = 100\n{tables}"
        );
        Assert.Contains(words, Scratch.Shoal("project", model, "--out", _scratch["out"], "--no-report").Error);
    }

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    /// <summary>Follows a cohort for 300 years in place of the formula for a plus group, and bisects. It takes only estimates from the fit.</summary>
    private static void AssertPlain(string file, int first, int last)
    {
        string years = $"recruitment_years=[{first}, {last}]";
        AgeStructuredFit fit = ModelFile
            .ReadAgeStructured(
                file,
                "reference_points.basis=spr",
                $"reference_points.{years}",
                $"projection.{years}",
                "projection.process_error=off",
                "projection.ftarget_multiples=[1]",
                "projection.years=3"
            )
            .Fit();
        History history = fit.Maximum.History;
        Biology biology = fit.Model.Biology;
        int y = fit.Model.YearCount - 1;
        int plus = fit.Model.AgeCount - 1;
        double[] mortality = biology.Mortality[y];
        double[] fecundity = biology.FecundityIn(y);
        double[] curve = history.Curves[fit.Model.Fleets[0].Curves[y]];
        double[] selected = Array.ConvertAll(curve, share => share / curve.Max());
        (double low, double high) = (0, 3);
        for (int i = 0; i < 60; i++)
        {
            double middle = 0.5 * (low + high);
            (low, high) = PerRecruit(middle) > 0.4 * PerRecruit(0) ? (middle, high) : (low, middle);
        }

        double recruits = fit
            .Years.Where(row => row.Quantity == "recruits" && row.Year >= first && row.Year <= last)
            .Average(row => row.Estimate);
        AssertClose(low, fit.Quantities["Ftarget"].Value, 1e-9);
        AssertClose(PerRecruit(low) * recruits, fit.Quantities["Btarget"].Value, 1e-9);

        // The medians of the futures lie close to the one future of the estimates.
        Shoal.Advice.Decision projected = fit.Project().Decisions[0];
        double[] numbers = Aged(history.Year(history.Numbers, y), a => history.Year(history.Total, y)[a]);
        for (int year = last + 1; year <= last + 3; year++)
        {
            AssertClose(
                numbers.Select((n, a) => n * fecundity[a] * Math.Exp(-biology.SpawningTime * Z(a, low))).Sum(),
                projected.Median("B", year),
                0.03,
                what: "SSB"
            );
            AssertClose(
                numbers
                    .Select(
                        (n, a) =>
                            n * biology.CatchWeights[y][a] * low * selected[a] / Z(a, low) * (1 - Math.Exp(-Z(a, low)))
                    )
                    .Sum(),
                projected.Median("catch", year),
                0.03,
                what: "catch"
            );
            numbers = Aged(numbers, a => Z(a, low));
        }

        double Z(int age, double f) => mortality[Math.Min(age, plus)] + (f * selected[Math.Min(age, plus)]);

        double PerRecruit(double f) =>
            Enumerable
                .Range(0, 300)
                .Sum(age =>
                    Math.Exp(
                        -Enumerable.Range(0, age).Sum(younger => Z(younger, f)) - (biology.SpawningTime * Z(age, f))
                    ) * fecundity[Math.Min(age, plus)]
                );

        double[] Aged(double[] now, Func<int, double> z) =>
            [
                recruits,
                .. Enumerable
                    .Range(1, plus)
                    .Select(a => (now[a - 1] * Math.Exp(-z(a - 1))) + (a == plus ? now[a] * Math.Exp(-z(a)) : 0)),
            ];
    }

    private void Run(string command, string model, params string[] settings)
    {
        Outcome outcome = Scratch.Shoal([
            command,
            model,
            "--out",
            _scratch["out"],
            "--no-report",
            .. settings.SelectMany(setting => new[] { "--set", setting }),
        ]);
        Assert.True(outcome.Code == 0, outcome.Error);
    }
}
