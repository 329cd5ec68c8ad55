using System.Text.Json;

namespace Shoal.Tests.Experiments;

/// <summary>Scenarios with their checks, the ensemble that is chosen from them, and the whole assessment.</summary>
public sealed class AssessTests : IDisposable
{
    private const string Quick =
        "set.simulation.replicates = 0\nset.checks.peels = 3\nset.projection = { years = 2, draws = 200 }\n";

    private const string Scenarios =
        "vary.case = [{ name = 'base' }, { name = 'spelt out', 'dynamics.plim' = 0 }, { name = 'fast', 'parameters.r.median' = 0.6 }]\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_scenario_that_changes_nothing_has_the_numbers_of_a_fit()
    {
        Assert.Equal(0, _scratch.Experiment(Scenarios, "--seed", "7").Code);
        Assert.Equal(
            0,
            Scratch.Shoal("fit", _scratch["model.toml"], "--seed", "7", "--no-report", "--out", _scratch["fit"]).Code
        );
        double msy = _scratch.Json("fit/summary.json").Number("quantities", "MSY", "q50");
        Assert.Equal([true, true, false], _scratch.Table().Select(run => run["MSY"].ToNumber() == msy));
        Assert.Equal([true, true, false], _scratch.Table().Select(run => run["seed"] == "7"));
    }

    [Fact]
    public void Each_run_has_the_checks_of_its_own_model_and_keeps_them()
    {
        Assert.Equal(0, _scratch.Experiment(Quick + Scenarios).Code);
        Assert.Equal(0, Run("check", Quick + Scenarios).Code);
        Assert.Equal(
            0,
            Scratch
                .Shoal(
                    "check",
                    _scratch["model.toml"],
                    "--set",
                    "simulation.replicates=0",
                    "--set",
                    "checks.peels=3",
                    "--no-report",
                    "--out",
                    _scratch["one"]
                )
                .Code
        );
        Assert.Equal("run,check,value,verdict", File.ReadLines(_scratch["out/diagnostics.csv"]).First());
        Assert.Equal(
            _scratch.Table("one/checks.csv").Select(row => (row["check"], row["value"], row["verdict"])),
            _scratch
                .Table("out/diagnostics.csv")
                .Where(row => row["run"] == "1")
                .Select(row => (row["check"], row["value"], row["verdict"]))
        );
        Assert.Contains("Resuming: 3 of 3", Run("check", Quick + Scenarios).Error);
        Assert.DoesNotContain("Resuming", Run("check", Quick + Scenarios, "--set", "checks.peels=2").Error);
    }

    [Fact]
    public void Hindcast_weights_are_in_proportion_to_one_over_MASE()
    {
        Assert.Equal(0, Run("experiment", $"{Quick}{Scenarios}ensemble.weights = 'hindcast'").Code);
        double[] skills =
        [
            .. _scratch
                .Table("out/diagnostics.csv")
                .Where(row => row["check"] == "mase")
                .Select(row => 1 / row["value"].ToNumber()),
        ];
        Trials.AssertAllClose(
            [.. skills.Select(skill => skill / skills.Sum())],
            [.. _scratch.Table("out/ensemble_weights.csv").Select(row => row["weight"].ToNumber())],
            1e-12
        );
    }

    [Fact]
    public void An_ensemble_leaves_out_the_runs_that_fail_and_its_advice_names_the_checks_of_the_rest()
    {
        // This index swings so widely that no fit follows it.
        _scratch.Write(
            "wild.csv",
            "Year,Survey\n2001,9\n2002,2\n2003,14\n2004,1.5\n2005,12\n2006,1\n2007,11\n2008,1.2\n"
        );
        const string Both =
            "vary.case = [{ name = 'base' }, { name = 'wild', 'data.index' = 'wild.csv', 'parameters.index_variance' = 0.01 }]\n";
        Outcome outcome = Run("assess", $"{Quick}{Both}ensemble.must_pass = ['sdnr']");
        Assert.Contains("leaves out wild, which failed: SDNR", outcome.Error);
        Assert.Equal(["base"], _scratch.Table("out/ensemble_weights.csv").Select(row => row["case"]));
        Assert.DoesNotContain("SDNR", Advice());

        Run("assess", $"{Quick}{Both}ensemble.weights = 'equal'");
        Assert.Matches("in 1 of 2 runs, [^;]*SDNR", Advice());

        outcome = Run("assess", $"{Quick}{Both}ensemble.must_pass = ['sdmr']");
        Assert.Equal(2, outcome.Code);
        Assert.Contains("ensemble.must_pass: no run has a check named 'sdmr'. Did you mean 'sdnr'?", outcome.Error);

        string Advice() => _scratch.Json("out/summary.json").At("projection", "advice").GetString()!;
    }

    [Fact]
    public void An_assessment_of_one_model_is_its_check_and_its_projection()
    {
        _scratch.Arguments("");
        string[] settings = ["--set", "simulation.replicates=0", "--set", "projection.draws=200", "--no-report"];
        Assert.All(["assess", "check", "project"], command =>
            Assert.Equal(
                0,
                Scratch.Shoal([command, _scratch["model.toml"], "--out", _scratch[command], .. settings]).Code
            )
        );
        Assert.Equal(_scratch.Read("check/checks.csv"), _scratch.Read("assess/checks.csv"));
        Assert.Equal(_scratch.Read("project/decision.csv"), _scratch.Read("assess/decision.csv"));
    }

    [Fact]
    public void An_ensemble_s_draws_give_its_status_on_the_chosen_targets()
    {
        Assert.Equal(
            0,
            Run(
                "assess",
                $"{Quick}{Scenarios}ensemble.weights = [1, 0, 3]\nset.report.yearly_draws = true\nset.reference_points = {{ basis = 'depletion', B_K = 0.6, b_limit = 0.9 }}",
                "--report"
            ).Code
        );
        JsonElement summary = _scratch.Json("out/summary.json");
        double[] status =
        [
            .. _scratch
                .Table("out/year_draws.csv")
                .Where(row => (row["policy"], row["year"], row["quantity"]) == ("", "2008", "B_Btarget"))
                .Select(row => row["estimate"].ToNumber()),
        ];
        Assert.Equal(
            summary.Number("kobe", "red") + summary.Number("kobe", "yellow"),
            status.Average(ratio => ratio < 1 ? 1.0 : 0),
            0.02
        );
        Assert.Equal(
            summary.Number("targets", "p_below_b_limit"),
            status.Average(ratio => ratio < 0.9 ? 1.0 : 0),
            0.02
        );
        Assert.Equal(
            _scratch.Table()[0]["MSY"].ToNumber(),
            _scratch.Json("out/base/summary.json").Number("quantities", "MSY", "q50")
        );
        string[] ids =
        [
            .. System
                .Text.RegularExpressions.Regex.Matches(_scratch.Read("out/report.html"), " id=\"([^\"]*)\"")
                .Select(id => id.Groups[1].Value),
        ];
        Assert.Distinct(ids);
    }

    [Theory]
    [InlineData("parameters.r", "r")]
    [InlineData("parameters.process_variance", "sigma_proc")]
    public void A_profile_with_no_range_spans_the_interval_of_the_base(string key, string quantity)
    {
        Assert.NotEqual(2, _scratch.Experiment($"vary.'{key}' = 'profile'\nset.sampler.draws = 200").Code);
        Scratch.Shoal("fit", _scratch["model.toml"], "--no-report", "--out", _scratch["fit"]);
        JsonElement fitted = _scratch.Json("fit/summary.json").At("quantities", quantity);
        double[] levels = [.. _scratch.Table().Select(run => run[quantity].ToNumber())];
        Assert.Equal(11, levels.Length);
        Assert.InRange(levels[0], 0.5 * fitted.Number("lower"), fitted.Number("lower"));
        Assert.InRange(levels[^1], fitted.Number("upper"), 2 * fitted.Number("upper"));
    }

    [Theory]
    [InlineData("biology.natural_mortality", 0.125, 0.5)]
    [InlineData("recruitment.steepness", 0.55, 1)]
    [InlineData("selectivity.late.a50", 3.23, 3.72)]
    public void So_does_one_of_an_age_structured_model(string key, double least, double most)
    {
        _scratch.Write("experiment.toml", $"base = '{Scratch.Example("ages")}'\nvary.'{key}' = 'profile'");
        Assert.NotEqual(
            2,
            Scratch.Shoal("experiment", _scratch["experiment.toml"], "--no-report", "--out", _scratch["out"]).Code
        );
        double[] levels = [.. _scratch.Table().Select(run => run[key].ToNumber())];
        Assert.Equal(least, levels[0], 0.1 * most);
        Assert.Equal(most, levels[^1], 0.02);
    }

    [Fact]
    public void An_ensemble_names_each_run_s_rho_adjustment()
    {
        Assert.Equal(0, Run("project", Quick + Scenarios + "[ensemble]", "--set", "projection.rho_adjust=true").Code);
        JsonElement projection = _scratch.Json("out/summary.json").At("projection");
        Assert.Equal(
            ["base", "spelt out", "fast"],
            projection.At("rho_adjustment", "runs").EnumerateObject().Select(run => run.Name)
        );
        Assert.Contains("In fast: Mohn", projection.At("assumptions").ToString());
    }

    private Outcome Run(string command, string text, params string[] options) =>
        Scratch.Shoal([command, .. _scratch.Arguments(text, options)[1..]]);
}
