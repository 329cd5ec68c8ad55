using System.Globalization;
using Shoal.Advice;
using Shoal.Continuous;
using Shoal.Data;
using Shoal.Files.Models;
using Shoal.Files.Toml;
using Shoal.Numerics.Laplace;

namespace Shoal.Tests.Continuous;

public sealed class ContinuousModelTests : IDisposable
{
    private static readonly RunOptions One = new() { Threads = 1 };
    private static readonly string Example = Scratch.Example("quarterly");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_example_finds_its_truth()
    {
        ContinuousFit fit = Fit(Example);
        var stock = QuarterlyStock.Simulated(30, 2);
        Assert.True(fit is { Converged: true, Warnings: [] });
        Assert.True(fit.Estimate("K").Covers(QuarterlyStock.K) && fit.Estimate("r").Covers(QuarterlyStock.R));
        Assert.True(
            fit.Estimate("B_Bmsy_last").Covers(stock.Truth[^1].Biomass)
                && fit.Estimate("F_Fmsy_last").Covers(stock.Truth[^1].Fishing)
        );
    }

    [Theory]
    [InlineData("dynamics.drift=true", "observation.robust=['catch', 'Spring']")]
    [InlineData(
        "dynamics.regimes=[2010.3]",
        "dynamics.state_priors=[{ of = 'F_Fmsy', time = 2001.4, median = 1, sdlog = 0.2 }]"
    )]
    [InlineData("parameters.psi=0.8", "parameters.m='none'")]
    public void The_gradient_matches_finite_differences(string first, string second)
    {
        Shoal.Families.Latent.LatentProblem problem = Load(Example, first, second).Problem.Latent;
        var objective = new LaplaceObjective(problem.Model) { Precision = Precision.Differencing };
        (double[] position, double[] gradient) = (problem.Model.Start(), problem.Model.Start());
        objective.Evaluate(position, gradient);
        Assert.All(problem.Parameters, one =>
            AssertClose(
                (Moved(one.Place, 1e-5) - Moved(one.Place, -1e-5)) / 2e-5,
                gradient[one.Place],
                1e-5,
                1e-5,
                one.Name
            )
        );

        double Moved(int place, double step) =>
            objective.Evaluate(
                [.. position.Select((value, i) => value + (i == place ? step : 0))],
                new double[position.Length]
            );
    }

    [Fact]
    public void Every_result_has_the_same_bytes_on_any_number_of_threads()
    {
        foreach (string threads in new[] { "1", "3" })
        {
            Assert.Equal(
                0,
                Scratch
                    .Shoal(
                        "assess",
                        Example,
                        "--out",
                        _scratch[threads],
                        "--threads",
                        threads,
                        "--set",
                        "checks.jitters=6",
                        "--set",
                        "simulation.replicates=6",
                        "--set",
                        "projection.draws=300"
                    )
                    .Code
            );
        }

        Assert.Equal(_scratch.Contents("1"), _scratch.Contents("3"));
    }

    [Theory]
    [InlineData("year,month,catch\n2001,1,5\n2001,2,6\n2001,3,0\n", 2001 + (1 / 12.0), 1 / 12.0, 24)]
    [InlineData("year,quarter,catch\n2001,1,5\n2001,2,6\n2001,3,7\n", 2001.25, 0.25, 16)]
    [InlineData(
        "date,catch\n2001-01-09,5\n2001-02-03,2\n2001-02-20,4\n2001-03-01,1\n",
        2001 + (1 / 12.0),
        1 / 12.0,
        24
    )]
    [InlineData("time,interval,catch\n2001,0.5,5\n2001.5,1.5,6\n", 2001.5, 1.5, 16)]
    [InlineData("年份,季度,渔获量\n2001,1,5\n2001,2,6\n2001,3,7\n", 2001.25, 0.25, 16)]
    public void A_catch_keeps_its_interval(string table, double start, double length, int steps)
    {
        ContinuousModel model = Load(Model(table, "date,Survey\n2001-07-02,3\n2002-01-01,4\n2002-10-01,5\n"));
        TimedValue second = model.Observed.Catch.Values[1];
        Assert.Equal(
            (Math.Round(start, 9), Math.Round(length, 9), 6, steps),
            (Math.Round(second.Time, 9), Math.Round(second.Length, 9), second.Value, model.Problem.Grid.PerYear)
        );
        Assert.All(model.Observed.Indices[0].Values.Zip([2001.5, 2002, 2002.75]), pair =>
            Assert.Equal(pair.Second, pair.First.Time, 0.005)
        );
    }

    [Fact]
    public void A_zero_catch_is_a_closure_and_a_missing_one_is_estimated()
    {
        ContinuousFit closed = Fit(Changed("0"));
        ContinuousFit missing = Fit(Changed(""));
        Assert.True(closed.Converged && missing.Converged);
        Assert.Equal(0, closed.Years.At("catch", 2010).Estimate);
        Assert.True(closed.Years.At("B", 2011).Estimate > 1.15 * closed.Years.At("B", 2010).Estimate);
        AssertClose(Fit(Example).Years.At("catch", 2010).Estimate, missing.Years.At("catch", 2010).Estimate, 0.2);
        Assert.Contains(missing.Warnings, warning =>
            warning.English.Contains("2010, so the model estimates it", StringComparison.Ordinal)
        );

        string Changed(string cell) =>
            Model(
                string.Concat(
                    Lines("catch.csv")
                        .Select(line =>
                            (line.StartsWith("2010", StringComparison.Ordinal) ? line[..7] + cell : line) + "\n"
                        )
                ),
                string.Join('\n', Lines("surveys.csv")),
                "[parameters]\nm = 2"
            );
    }

    [Fact]
    public void Data_that_say_nothing_of_the_scale_name_a_parameter_and_a_prior_that_cures_it()
    {
        string model = Model(
            Table("catch", t => 100 + (3 * Math.Sin(2.1 * t))),
            Table("Survey", t => 5 + (0.4 * Math.Sin(1.7 * t)))
        );
        Outcome outcome = _scratch.Fit(model);
        Assert.Equal(3, outcome.Code);
        Assert.Matches(
            @"did not converge from any of 11 starts\. .*For example: parameters\.\w+ = \{ prior = ""lognormal""",
            outcome.Error
        );
        Assert.Equal(
            0,
            _scratch
                .Fit(
                    model,
                    "--set",
                    "parameters.K={ prior = 'lognormal', median = 2000, sdlog = 0.5 }",
                    "--set",
                    "parameters.r={ prior = 'lognormal', median = 0.3, sdlog = 0.5 }",
                    "--set",
                    "parameters.m=2"
                )
                .Code
        );

        static string Table(string name, Func<int, double> value) =>
            $"year,{name}\n"
            + string.Concat(
                Enumerable
                    .Range(0, 12)
                    .Select(t => string.Create(CultureInfo.InvariantCulture, $"{2001 + t},{value(t):F2}\n"))
            );
    }

    [Theory, InlineData(1), InlineData(3)]
    public void A_quarter_that_is_never_fished_leaves_the_others_their_seasons(int closed)
    {
        ContinuousFit fit = Fit(
            Model(
                string.Join(
                    '\n',
                    Lines("catch.csv")
                        .Where(line => line.Split(',') is not [_, var quarter, _] || quarter != $"{closed}")
                ),
                string.Join('\n', Lines("surveys.csv")),
                "[parameters]\nm = 2"
            )
        );
        Assert.True(fit.Converged && fit.Setup.Model.Seasons == 4);
        Assert.True(fit.Estimate("r").Covers(QuarterlyStock.R));
        AssertClose(Fit(Example).Estimate("B_Bmsy_last").Estimate, fit.Estimate("B_Bmsy_last").Estimate, 0.15);
    }

    [Fact]
    public void Fleets_with_different_intervals_are_joined_only_where_each_is_whole()
    {
        const string Catches =
                "fleet,year,quarter,catch\nLine,2001,,40\nLine,2002,,50\nTrawl,2001,1,5\nTrawl,2001,2,5\nTrawl,2001,3,5\nTrawl,2001,4,5\nTrawl,2002,1,6\nTrawl,2002,2,6\n",
            Index = "year,Survey\n2001,3\n2002,4\n";
        Assert.Contains(
            "'Trawl' is missing in all or part of 2002",
            _scratch.Fit(Model(Catches, Index)).Error,
            StringComparison.Ordinal
        );
        Assert.Equal(
            [60, 74],
            Load(Model(Catches + "Trawl,2002,3,6\nTrawl,2002,4,6\n", Index))
                .Observed.Catch.Values.Select(one => one.Value)
        );
    }

    [Fact]
    public void An_interim_catch_that_the_model_does_not_expect_still_gives_sound_scenarios_and_a_warning()
    {
        ContinuousFit fit = Fit(Example, "projection.interim_catches=[35000]");
        var scenarios = new Scenarios(fit, fit.Model.Common.Projection);
        Assert.All(scenarios.Outcomes, one => Assert.True(one.Logs[3].Se > 0));
        Assert.Equal(1, scenarios.Outcomes.Single(one => one.Name == "Fmsy").Estimate(4, 0.95).Estimate, 1e-4);
        Assert.Contains(scenarios.Advice().Warnings, warning =>
            warning.English.Contains("not the 35,000 that was stated", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("dynamics.covariate={ file = '@', column = 'all' }", "Fmsy is now")]
    [InlineData("dynamics.covariate={ file = '@', column = 'some' }", "runs only from 2005 to 2015")]
    [InlineData("parameters.psi.median=2.2", "far above an unfished stock")]
    [InlineData("parameters.r=4", "above that of almost any stock")]
    public void A_doubtful_setting_gets_a_warning(string setting, string words)
    {
        string file = _scratch.Write(
            "sst.csv",
            "year,all,some\n"
                + string.Concat(
                    Enumerable
                        .Range(1995, 30)
                        .Select(year =>
                            $"{year},{18 + (year / 4 % 3)},{(year is >= 2005 and <= 2015 ? year % 3 : null)}\n"
                        )
                )
        );
        Assert.Contains(
            words,
            _scratch.Fit(Example, "--set", setting.Replace("@", file, StringComparison.Ordinal)).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Runs_that_end_in_different_years_are_compared_at_one_time_and_without_seasons()
    {
        string file = _scratch.Write("ends.toml", $"base = '{Example}'\nvary.'data.last_year' = [2022, 2024]");
        string printed = Scratch.Shoal("experiment", file, "--out", _scratch["out"], "--no-report").Out;
        Assert.All([Fit(Example), Fit(Example, "data.last_year=2022")], fit =>
            Assert.Contains(
                Interval.Rounded(fit.Years.At("F_Fmsy_deseasoned", 2022).Estimate),
                printed,
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public void A_slip_in_the_unit_of_the_catch_or_of_K_gets_a_warning()
    {
        string catches = string.Concat(
            Lines("catch.csv")
                .Select(line => line + (line.StartsWith("2010", StringComparison.Ordinal) ? "000\n" : "\n"))
        );
        Assert.Contains(
            "In 2010 the catch",
            _scratch.Fit(Model(catches, string.Join('\n', Lines("surveys.csv")))).Error,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "unit",
            _scratch.Fit(Example, "--set", "parameters.K={ prior = 'lognormal', median = 90, sdlog = 0.3 }").Error,
            StringComparison.Ordinal
        );
    }

    /// <summary>The scenarios solve for the states again, and the projections step draws forward, so they agree only if both are right.</summary>
    [Fact]
    public void The_scenarios_and_the_projections_agree_and_Fmsy_is_met_over_the_year()
    {
        Assert.Equal(
            0,
            Scratch
                .Shoal(
                    "project",
                    Example,
                    "--out",
                    _scratch["out"],
                    "--no-report",
                    "--set",
                    "projection.fmsy_multiples=[0, 1]",
                    "--set",
                    "projection.catches=[9000]",
                    "--set",
                    "projection.years=40"
                )
                .Code
        );
        ManagementAdvice.Outcome atTarget = new Scenarios(Fit(Example), new()).Outcomes.Single(one =>
            one.Name == "Fmsy"
        );
        Assert.Equal(1, atTarget.Estimate(4, 0.95).Estimate, 1e-4);
        AssertClose(atTarget.Estimate(0, 0.95).Estimate, Median("1", 2025, "catch"), 0.02);
        AssertClose(atTarget.Estimate(1, 0.95).Estimate, Median("1", 2026, "B"), 0.02);
        AssertClose(9000, Median("9000", 2030, "catch"), 1e-6);

        // With no fishing the stock ends at K, and at Fmsy it ends at Bmsy.
        AssertClose(2, Median("0", 2060, "B_Bmsy"), 0.03);
        AssertClose(1, Median("1", 2060, "B_Bmsy"), 0.04);

        double Median(string policy, int year, string quantity) =>
            _scratch
                .Table("out/projection.csv")
                .Single(row => row["value"] == policy && row["year"].ToNumber() == year && row["quantity"] == quantity)[
                    "estimate"
                ]
                .ToNumber();
    }

    [Fact]
    public void A_scenario_of_the_users_own_meets_its_terms()
    {
        ContinuousFit fit = Fit(
            Example,
            "management.interval=[2025.5, 2026]",
            "management.scenarios=[{ name = 'quota', catch = 4000 }, { name = 'safe', safe_biomass = 1 }, { name = 'shut', limit = 3 }]"
        );
        var all = new Scenarios(fit, new()).Outcomes.ToDictionary(one => one.Name);
        AssertClose(4000, all["quota"].Estimate(0, 0.95).Estimate, 1e-6);
        AssertClose(1, all["safe"].Estimate(3, 0.9).Lower, 1e-4);
        Assert.Equal(0, all["shut"].Estimate(0, 0.95).Estimate);
    }

    [Fact]
    public void A_comparison_lists_the_values_that_changed()
    {
        Assert.Equal(0, Scratch.Shoal("fit", Example, "--out", _scratch["new"], "--no-report").Code);
        Assert.Equal(
            0,
            Scratch.Shoal("fit", Example, "--out", _scratch["old"], "--no-report", "--set", "data.last_year=2023").Code
        );
        string printed = Scratch.Shoal("compare", _scratch["old"], _scratch["new"], "--out", _scratch["both"]).Out;
        Assert.Contains("0 settings and 6 data values changed", printed, StringComparison.Ordinal);
        Assert.Contains(
            $" to {Interval.Rounded(Fit(Example).Years.At("F_Fmsy_deseasoned", 2023).Estimate)} (",
            printed,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_closed_loop_has_this_model_as_truth_and_as_assessment()
    {
        string loop = _scratch.Write(
            "loop.toml",
            $$"""
base = '{{Example}}'
replicates = 3
loop = { years = 9, interval = 3 }
procedures.Assessed.rule = { type = 'hockey-stick', target = 0.7 }
procedures.Known = { type = 'perfect', rule = { type = 'hockey-stick', target = 0.7 } }
"""
        );
        Outcome outcome = Scratch.Shoal("experiment", loop, "--out", _scratch["out"], "--no-report");
        Assert.Contains("Of 18 decisions, 0 failed", outcome.Out, StringComparison.Ordinal);
        double[] catches =
        [
            .. _scratch
                .Table("out/runs.csv")
                .GroupBy(run => run["procedure"], (_, runs) => runs.Average(run => run["mean_catch"].ToNumber())),
        ];
        AssertClose(catches[1], catches[0], 0.15);
    }

    [Fact, Slow]
    public void With_priors_the_posterior_is_near_Laplaces_answer_and_the_report_says_how_near()
    {
        Outcome outcome = Scratch.Shoal(
            "assess",
            Example,
            "--out",
            _scratch["out"],
            "--set",
            "sampler.method=nuts",
            "--set",
            "dynamics.steps_per_year=8",
            "--set",
            "parameters.r={ prior = 'lognormal', median = 0.6, sdlog = 0.3 }",
            "--set",
            "parameters.sigma_proc={ prior = 'lognormal', median = 0.1, sdlog = 0.4 }",
            "--set",
            "simulation.replicates=5"
        );
        Assert.True(outcome.Code == 0, outcome.Error);
        Assert.Contains("Laplace's estimates lie within", outcome.Out, StringComparison.Ordinal);
        Assert.All(
            _scratch
                .Table("out/laplace_comparison.csv")
                .Where(row => row["quantity"].EndsWith("msy_last", StringComparison.Ordinal)),
            row => Assert.InRange(row["shift"].ToNumber(), -0.5, 0.5)
        );
    }

    private static IEnumerable<string> Lines(string file) =>
        File.ReadLines(Path.Combine(Path.GetDirectoryName(Example)!, file));

    private static ContinuousModel Load(string path, params string[] settings) =>
        (ContinuousModel)ModelSource.Load([path], [.. settings.Select(Override.OfSet)]).Model;

    private static ContinuousFit Fit(string path, params string[] settings) =>
        (ContinuousFit)Load(path, settings).Fit(One);

    private string Model(string catches, string index, string rest = "")
    {
        _scratch.Write("catch.csv", catches);
        _scratch.Write("index.csv", index);
        return _scratch.Write(
            "model.toml",
            $"model = 'continuous-production'\n[data]\ncatch = 'catch.csv'\nindex = 'index.csv'\n{rest}"
        );
    }
}
