using Shoal.AgeStructured;
using Shoal.Reports;
using static Shoal.Tests.Shared.AgeStocks;

namespace Shoal.Tests.AgeStructured;

/// <summary>The commands and the reports of age-structured models.</summary>
public sealed class AgeCommandTests : IDisposable
{
    private const string Hostile = "=<b>拖网 & \\\"net\\\"</b>";
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_stated_truth_is_simulated_and_its_data_are_checked_and_projected_under_any_names()
    {
        string truth = _scratch.Write(
            "truth.toml",
            Small
                .Replace("Trawl", $"\"{Hostile}\"", StringComparison.Ordinal)
                .Replace("R0 = { start = 5000 }", "R0 = 5000", StringComparison.Ordinal)
        );
        Assert.Contains("has nothing to fit", _scratch.Fit(truth).Error, StringComparison.Ordinal);
        Assert.Equal(
            0,
            Scratch.Shoal("simulate", truth, "--out", _scratch["sim"], "--set", "simulation.replicates=2").Code
        );
        Assert.Contains(
            "R0 = { start = 5000 }",
            _scratch.Read("sim/simulated/002/model.toml"),
            StringComparison.Ordinal
        );
        string[] quick =
        [
            _scratch["sim/simulated/002/model.toml"],
            "--set",
            "checks.jitters=5",
            "--set",
            "simulation.replicates=6",
            "--set",
            "projection.draws=300",
        ];
        foreach (string command in new[] { "check", "project" })
        {
            Assert.Equal(0, Scratch.Shoal([command, .. quick, "--out", _scratch[command]]).Code);
            await using Browsing report = await Browsing.Open(_scratch[$"{command}/report.html"]);
            Assert.Empty(await report.All("td b:not(tr.pass b, tr.warn b, tr.fail b), th b, svg b"));
            Assert.Contains(await report.All("svg text"), text => text.Contains("<b>拖网", StringComparison.Ordinal));
            Assert.Superset(
                new HashSet<string>
                {
                    "kobe",
                    "trajectories",
                    "catch-fit",
                    "index-fit",
                    "ages-pooled",
                    "ages-residuals",
                    "selectivity",
                    "stock-recruit",
                    "yield",
                },
                (await report.All("figure", "e.id.slice(7)")).ToHashSet()
            );
            Assert.Contains("production shape m", Assert.Single(await report.All("#shape")), StringComparison.Ordinal);
        }

        Assert.StartsWith("'=<b>", _scratch.Table("check/samples.csv")[0]["series"], StringComparison.Ordinal);
        Assert.Equal(
            0,
            Scratch.Shoal(["check", .. quick, "--out", _scratch["one"], "--threads", "1", "--no-report"]).Code
        );
        Assert.Equal(_scratch.Read("check/summary.json"), _scratch.Read("one/summary.json"));
        Assert.Equal(0, Scratch.Shoal(["simulate", .. quick, "--out", _scratch["again"], "--no-report"]).Code);
        Assert.Equal(0, _scratch.Fit(_scratch["again/simulated/006/asap.dat"]).Code);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Every_option_works_in_checks_projections_and_reports(int seed)
    {
        AgeStructuredFit fit = (
            Simulate(Random(seed)).Aged with
            {
                Jitters = 2,
                Simulation = new() { Replicates = 5, NewProcessError = seed % 2 == 0 },
            }
        ).Fit();
        var checks = fit.Check();
        Assert.DoesNotContain(checks.Rows, check => !check.IsComputed);
        Svg.AssertSound(Report.Create(checks));
        Svg.AssertSound(Report.Create(fit.Project(new() { Draws = 200 })));
    }

    [Theory]
    [InlineData("summer-flounder")]
    [InlineData("bluefish")]
    [InlineData("white-hake")]
    public async Task The_report_of_a_real_assessment_is_legible(string name)
    {
        Needs.Shared();
        Assert.Equal(
            0,
            Scratch.Shoal("fit", Repository.Reference("asap", name, "input.dat"), "--out", _scratch["out"]).Code
        );
        await using Browsing report = await Browsing.Open(_scratch["out/report.html"]);
        Assert.Equal(
            name != "bluefish",
            string.Concat(await report.All("#warnings")).Contains("statistical errors", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_fit_that_does_not_converge_gives_no_status_and_no_advice()
    {
        Assert.Equal(
            0,
            Scratch
                .Shoal(
                    "simulate",
                    _scratch.Write("truth.toml", Small),
                    "--out",
                    _scratch["sim"],
                    "--set",
                    "simulation.replicates=1"
                )
                .Code
        );
        string[] blind =
        [
            _scratch["sim/simulated/001/model.toml"],
            "--set",
            "indices.Survey.weight=0",
            "--set",
            "indices.Survey.age_weight=0",
            "--set",
            "fleets.Trawl.age_weight=0",
            "--set",
            "checks.jitters=2",
            "--set",
            "simulation.replicates=2",
        ];
        Assert.All(["fit", "check", "project"], command =>
            Assert.Equal(3, Scratch.Shoal([command, .. blind, "--out", _scratch[command]]).Code)
        );
        Assert.Contains("gives no stock status", _scratch.Read("fit/report.html"), StringComparison.Ordinal);
        Assert.False(File.Exists(_scratch["project/decision.csv"]));
    }

    [Fact]
    public async Task An_experiment_compares_and_mixes_age_structured_fits()
    {
        Shoal.Files.ResultsFolder.Write(_scratch["stock"], Simulate(Small).Aged.Fit());
        string experiment = _scratch.Write(
            "e.toml",
            "base = \"stock/asap.dat\"\n[set]\nprojection.draws = 300\n[vary]\n\"biology.natural_mortality\" = [0.15, 0.25, 0.35]\n[ensemble]\nweights = \"criterion\"\n[compare]\nfull_results = true"
        );
        Assert.Equal(0, Scratch.Shoal("project", experiment, "--out", _scratch["out"]).Code);
        Dictionary<string, string>[] runs = _scratch.Table();
        Assert.Equal(
            runs.Select(run => run["ssb_last"].ToNumber()).Order(),
            runs.Select(run => run["ssb_last"].ToNumber())
        );
        AssertClose(Simulate(Small).Aged.Fit().Objective, runs[1]["objective"].ToNumber(), 1e-9);
        Assert.InRange(
            _scratch.Json("out/summary.json").Number("quantities", "MSY", "q50"),
            runs.Min(run => run["MSY"].ToNumber()),
            runs.Max(run => run["MSY"].ToNumber())
        );
        await using Browsing report = await Browsing.Open(_scratch["out/report.html"]);
        Assert.Single(await report.All("#advice"));
    }
}
