using System.Text.Json;

namespace Shoal.Tests.Cli;

public sealed class ProjectCommandTests : IDisposable
{
    private const string Priors =
        "[parameters]\nK = { prior = 'lognormal', median = 1000, cv = 0.3 }\nr = { prior = 'lognormal', median = 0.3, cv = 0.3 }\n";
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task It_writes_the_tables_and_the_advice_and_its_model_file_repeats_them()
    {
        const string Name = "<b>=方案</b>";
        Outcome outcome = Project(
            _scratch.Model(
                Priors
                    + $$"""
                    [projection]
                    harvest_rates = [0, 0.1]
                    catches = 60
                    f01_multiples = [1]
                    rules = [{ type = "hockey-stick", max_increase = 0.2, name = "{{Name}}" }, { type = "schedule", catches = [50, 40] }, { type = "escapement", B_K = 0.5 }, { type = "ices", percentile = 15 }]
                    interim_catches = [55]
                    implementation_sd = 0.1
                    process_error = "autocorrelated"
                    risk = { of = "overfished", limit = 0.3 }
                    largest_catch = { probability = 0.6 }
                    draws = 1000
                    """
            )
        );
        Assert.Equal(0, outcome.Code);
        Assert.StartsWith(
            "policy,value,stock,year,B,catch,B_Bmsy,B_K,p_above_start,p_above_Bmsy,p_collapse,",
            _scratch.Read("out/decision.csv")
        );
        Assert.StartsWith(
            "policy,value," + _scratch.Read("out/years.csv").Split('\n')[0],
            _scratch.Read("out/projection.csv")
        );
        Dictionary<string, string>[] rows = _scratch.Table("out/decision.csv");
        Assert.Equal(
            [
                "harvest_rate",
                "harvest_rate",
                "catch",
                "f01_multiple",
                Name,
                "schedule",
                "escapement",
                "ices",
                "largest_catch",
            ],
            rows.Select(row => row["policy"])
        );
        Assert.All(rows, row => Assert.Equal("2020", row["year"]));
        JsonElement advice = _scratch.Json("out/summary.json").At("projection");
        Assert.Equal(
            rows.Where(row => row["p_above_Bmsy"].ToNumber() >= 0.7).Max(row => row["mean_catch"].ToNumber()),
            advice.Number("best", "mean_catch")
        );
        Assert.InRange(rows[^1]["p_green"].ToNumber(), 0.6, 0.61);
        Assert.Contains(advice.At("advice").GetString()!, outcome.Out);

        Assert.Equal(
            0,
            Scratch
                .Shoal(
                    "project",
                    _scratch["out/model.toml"],
                    "--out",
                    _scratch["again"],
                    "--threads",
                    "1",
                    "--no-report"
                )
                .Code
        );
        Assert.Equal(_scratch.Read("out/projection.csv"), _scratch.Read("again/projection.csv"));
        await using Browsing page = await Browsing.Open(_scratch["out/report.html"]);
        Assert.Contains(Name, await page.All("#decisions tbody th"));
    }

    [Fact]
    public void A_covariate_scenario_acts_after_its_lag()
    {
        _scratch.Write(
            "env.csv",
            "Year,NAO\n"
                + string.Concat(Enumerable.Range(2000, 9).Select(year => $"{year},{(year % 2 == 0 ? "-1" : "1")}\n"))
        );
        string model = _scratch.Model(
            "[parameters]\nK = 1000\nr = 0.3\npsi = 1\nprocess_variance = 0\n[[covariates]]\nfile = 'env.csv'\non = 'K'\nlag = 1\neffect = 0.2\nstandardise = false\n[projection]\nyears = 300\nharvest_rates = 0\ndraws = 100\ncovariates = { NAO = -2 }"
        );
        Assert.Equal(0, Project(model, "--no-report").Code);
        AssertClose(1000 * Math.Exp(-0.4), _scratch.Table("out/decision.csv")[0]["B"].ToNumber(), 1e-9);
        double[] biomass = [.. _scratch.Table("out/projection.csv").Take(2).Select(row => row["estimate"].ToNumber())];
        AssertClose(biomass[0] * (1 + (0.3 * (1 - (biomass[0] / (1000 * Math.Exp(-0.2)))))), biomass[1], 1e-9);
        Assert.Equal(
            "The reference points assume NAO at 0.",
            _scratch.Json("out/summary.json").At("reference_points").GetString()
        );
    }

    [Fact]
    public void An_ensemble_is_projected_by_its_weights()
    {
        _scratch.Model(
            "[parameters]\nK = 1000\npsi = 1\nprocess_variance = 0\n[projection]\nyears = 200\nharvest_rates = [0.1]\ndraws = 1000"
        );
        Outcome outcome = Project(
            _scratch.Write(
                "experiment.toml",
                "base = 'model.toml'\n[vary]\n'parameters.r' = [0.25, 0.5]\n[ensemble]\nweights = [1, 3]"
            ),
            "--set",
            "dynamics.curve=schaefer"
        );
        Assert.Equal(0, outcome.Code);
        AssertClose((0.25 * 600) + (0.75 * 800), _scratch.Table("out/decision.csv")[0]["B"].ToNumber(), 1e-6);
        Assert.Contains("Kobe II strategy matrix", _scratch.Read("out/report.html"));
        Assert.Contains(
            "only an ensemble can be projected",
            Project(_scratch.Write("plain.toml", "base = 'model.toml'\n[vary]\n'parameters.r' = [0.25, 0.5]")).Error
        );
    }

    [Fact]
    public void A_fit_that_did_not_converge_gives_no_advice()
    {
        Outcome outcome = Project(_scratch.Model(Priors), "--set", "sampler.draws=20", "--no-report");
        Assert.Equal(3, outcome.Code);
        Assert.Contains("there is no catch advice", outcome.Out);
        Assert.Equal(JsonValueKind.Null, _scratch.Json("out/summary.json").At("projection", "best").ValueKind);
    }

    [Theory]
    [InlineData("harvest_rates = [0.1, 20]", "projection.harvest_rates.2: a harvest rate must be from 0 to 1, not 20")]
    [InlineData("years = 0", "projection.years: must be from 1")]
    [InlineData("risk = { limit = 5 }", "projection.risk.limit: is a probability")]
    [InlineData(
        "largest_catch = { probability = 0.6, year = 2050 }",
        "projection.largest_catch.year: must be from 2009 to 2019"
    )]
    [InlineData(
        "rules = [{ type = 'ices', target = 1 }]",
        "projection.rules.1.target: a rule of type ices has no such key"
    )]
    [InlineData(
        "rules = [{ type = 'ices' }, { type = 'ices' }]",
        "projection.rules: 'ICES rule, percentile 35' is there twice"
    )]
    [InlineData("covariates = { SST = 1 }", "projection.covariates.SST: no covariate of that name")]
    [InlineData("allocation = { north = 1 }", "projection.allocation.north: there is no stock named 'north'")]
    public void A_mistake_is_refused_with_its_place_and_nothing_is_written(string line, string message)
    {
        Outcome outcome = Project(_scratch.Model($"[projection]\n{line}"));
        Assert.Equal(2, outcome.Code);
        Assert.Contains($"line 5: {message}", outcome.Error);
        Assert.False(Directory.Exists(_scratch["out"]));
    }

    private Outcome Project(params string[] args) => Scratch.Shoal(["project", .. args, "--out", _scratch["out"]]);
}
