using System.Text.Json;
using Shoal.Experiments;
using Shoal.Numerics.Statistics;

namespace Shoal.Tests.Experiments;

/// <summary>Rankings, profiles and ensembles.</summary>
public sealed class ComparisonTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Fits_are_ranked_only_against_fits_to_the_same_data()
    {
        _scratch.Write("other.csv", Scratch.Catch.Replace("130", "131", StringComparison.Ordinal));
        Outcome outcome = _scratch.Experiment(
            """
            [vary]
            case = [{ name = "a" }, { name = "fox", "parameters.m" = 1 }, { name = "short", "data.last_year" = 2007 },
              { name = "weighted", "indices.Survey.weight" = 0.5 }, { name = "catch", "data.catch" = "other.csv" }]
            """,
            "--report"
        );
        Dictionary<string, string>[] runs = _scratch.Table();
        Assert.Equal(["1", "1", "2", "3", "4"], runs.Select(run => run["data_set"]));
        Assert.Equal([true, true, false, false, false], runs.Select(run => run["delta_WAIC"] != ""));
        Assert.Equal(
            Math.Abs(runs[0]["WAIC"].ToNumber() - runs[1]["WAIC"].ToNumber()),
            runs[..2].Max(run => run["delta_WAIC"].ToNumber()),
            1e-9
        );
        Assert.All([outcome.Out, _scratch.Read("out/report.html")], text =>
            Assert.Contains("ranked only within each data set", text)
        );
    }

    [Theory, InlineData("stacking"), InlineData("criterion")]
    public void Fits_to_different_data_cannot_weigh_an_ensemble(string weights)
    {
        Outcome outcome = _scratch.Experiment(
            $"[vary]\n'indices.Survey.weight' = [0.5, 1, 2]\n[ensemble]\nweights = '{weights}'"
        );
        Assert.Contains("There is no ensemble: its runs fit different data", outcome.Error);
        JsonElement summary = _scratch.Json("out/summary.json");
        Assert.False(summary.TryGetProperty("kobe", out _));
        Assert.Equal("its runs fit different data", summary.At("profiles")[0].At("refused").GetString());
    }

    [Fact]
    public void An_ensemble_is_the_weighted_mixture_of_its_runs_own_draws()
    {
        _scratch.Experiment(
            """
            [vary]
            case = [{ name = "low", "parameters.r.median" = 0.1 }, { name = "high", "parameters.r.median" = 0.7 }, { name = "unused" }]
            [ensemble]
            weights = { low = 1, high = 3, unused = 0 }
            [compare]
            full_results = true
            """,
            "--set",
            "sampler.draws=2000"
        );
        Dictionary<string, string>[] low = Draws("low");
        Dictionary<string, string>[] high = Draws("high");
        Dictionary<string, string>[] pooled = [.. low, .. high, .. high, .. high];
        JsonElement summary = _scratch.Json("out/summary.json");
        Assert.Equal(
            pooled.Count(draw => draw["B_Bmsy_last"].ToNumber() > 1 && draw["F_Fmsy_last"].ToNumber() <= 1)
                / (double)pooled.Length,
            summary.Number("kobe", "green"),
            1e-9
        );
        foreach (string name in new[] { "MSY", "B_Bmsy_last", "F_Fmsy_last" })
        {
            double[] values = [.. pooled.Select(draw => draw[name].ToNumber())];
            AssertClose(values.Average(), summary.Number("quantities", name, "mean"), 1e-9);
            Assert.All(Ordering.Quantiles(values, 0.025, 0.5, 0.975).Zip(["lower", "q50", "upper"]), pair =>
                AssertClose(pair.First, summary.Number("quantities", name, pair.Second), 0.02)
            );
        }

        Assert.Equal(
            summary.Number("quantities", "F_Fmsy_last", "upper"),
            _scratch.Table("out/ensemble_years.csv")[^1]["upper"].ToNumber(),
            1e-9
        );

        Dictionary<string, string>[] Draws(string run) =>
            _scratch.Table(
                Path.Combine(Directory.GetDirectories(_scratch["out/runs"], run + "_*").Single(), "draws.csv")
            );
    }

    [Theory, InlineData("stacking"), InlineData("criterion")]
    public void Weights_from_the_fits_favour_the_model_that_predicts(string weights)
    {
        _scratch.Experiment($"[vary]\n'observation.fixed_sd' = [0.05, 1.5]\n[ensemble]\nweights = '{weights}'");
        Assert.InRange(_scratch.Table("out/ensemble_weights.csv")[0]["weight"].ToNumber(), 0.99, 1);
    }

    /// <summary>R's loess gives these for the same values, with the rows that it drops taken as runs that did not converge.</summary>
    [Theory, InlineData("all_rows", 0), InlineData("kept_rows", 1)]
    public void A_profile_finds_the_range_that_R_finds(string name, int leastKept)
    {
        Needs.Shared();
        JsonElement expected = JsonElement
            .Parse(File.ReadAllText(Repository.Reference("statistics", "expected.json")))
            .At("loess", name);
        string[][] rows = [.. CsvRows(Repository.Reference("statistics", "loess.csv")).Reverse()];
        var design = new Design([
            new Factor("parameters.m", [.. rows.Select(row => row[0])], [.. rows.Select(row => row[0].ToNumber())]),
        ]);
        Attempt<RunSummary>[] runs =
        [
            .. rows.Select(row => new Attempt<RunSummary>(
                new(
                    1,
                    row[2].ToNumber() >= leastKept,
                    [],
                    "same",
                    2014,
                    0.95,
                    null,
                    [],
                    Criteria.All.ToDictionary(criterion => criterion, _ => new Score(row[1].ToNumber(), 0)),
                    [0, 0],
                    [],
                    []
                ),
                null
            )),
        ];
        Profile profile = Assert.Single(
            new ExperimentResults(
                new(Shoal.Production.ProductionFamily.Instance, null, design, Criteria.Dic, [], null),
                runs,
                _ => throw new NotSupportedException(),
                []
            ).Profiles
        );
        Assert.Equal(expected.Number("m_at_lowest_fitted"), profile.Best);
        Assert.Equal(
            expected.Numbers("m_range_within_4"),
            new[] { Assert.Single(profile.Ranges).From, profile.Ranges[0].To }
        );
    }

    [Fact]
    public void Names_stay_text_in_the_report_the_tables_and_the_folders()
    {
        const string Hostile = "=<script>alert(1)</script>/../x_{y}&";
        const string Chinese = "东海带鱼";
        _scratch.Experiment(
            $"title = '{Hostile}'\n[vary]\n'<b>' = [{{ name = '{Hostile}' }}, {{ name = '{Chinese}', 'parameters.m' = 1 }}]\n'dynamics.plim' = [0, 0.1, 0.2]\n[ensemble]\n[compare]\nfull_results = true",
            "--report"
        );
        string page = _scratch.Read("out/report.html");
        Assert.DoesNotContain("<script", page);
        Assert.Contains(Chinese, page);
        Assert.Equal("'" + Hostile, _scratch.Table()[0]["<b>"]);
        Assert.All(
            System
                .Text.RegularExpressions.Regex.Matches(page, "href=\"(runs/[^\"]+)\"")
                .Select(link => link.Groups[1].Value),
            link => Assert.True(File.Exists(_scratch["out/" + Uri.UnescapeDataString(link)]))
        );
        Assert.Equal(6, Directory.GetDirectories(_scratch["out/runs"]).Length);
        Svg.AssertSound(
            Directory.GetFiles(_scratch["out/figures"]).Select(file => new OutputFile(file, File.ReadAllText(file)))
        );
    }
}
