using Shoal.Experiments;
using Shoal.Numerics.Vectors;

namespace Shoal.Tests.Experiments;

/// <summary>Experiments with a truth and replicates.</summary>
public sealed class SimulationTestTests : IDisposable
{
    private static readonly string Study = Path.Combine(Repository.Root, "studies", "albacore-weighting");
    private readonly Scratch _scratch = new();

    public SimulationTestTests() => _scratch.Write("truth.toml", AgeStocks.Small);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Every_estimator_meets_the_same_data_on_any_threads_and_after_a_resume()
    {
        _scratch.Write("model.toml", AgeStocks.Small);
        const string Text =
            "replicates = 6\n[vary]\ncase = [{ name = \"a\" }, { name = \"b\", title = \"The same\" }, { name = \"c\", biology.natural_mortality = 0.15 }]\n\"truth.recruitment.cv\" = [0.2, 0.6]";
        Assert.Equal(0, _scratch.Experiment(Text, "--threads", "1", "--out", _scratch["one"]).Code);
        Assert.Equal(0, _scratch.Experiment(Text, "--set", "replicates=4").Code);
        Assert.Contains(
            "Resuming: 24 of 36",
            _scratch.Experiment(Text, "--threads", "2").Error,
            StringComparison.Ordinal
        );
        Assert.Equal(_scratch.Contents("one"), _scratch.Contents("out"));
        ILookup<string, Dictionary<string, string>> runs = _scratch.Table().ToLookup(run => run["case"]);
        Assert.Equal(runs["a"].Select(run => run["ssb_last"]), runs["b"].Select(run => run["ssb_last"]));
        Assert.Equal(runs["a"].Select(run => run["true_ssb_last"]), runs["c"].Select(run => run["true_ssb_last"]));
        Assert.Distinct(runs["a"].Select(run => run["true_ssb_last"]));
        Assert.Contains(
            "inputs of 36 earlier runs have changed",
            _scratch.Experiment(Text, "--set", "truth.indices.Survey.cv=0.3").Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_measures_are_those_of_the_estimates_and_a_right_model_covers_the_truth()
    {
        _scratch.Write("model.toml", AgeStocks.Small);
        Assert.Equal(0, _scratch.Experiment("replicates = 120\n[compare]\nfull_results = true").Code);
        (double Truth, double Estimate, bool Covers)[][] runs =
        [
            .. _scratch
                .Table("out/years.csv")
                .Where(row => row["quantity"] == "ssb")
                .GroupBy(
                    row => row["replicate"],
                    row =>
                        (
                            row["true_value"].ToNumber(),
                            row["estimate"].ToNumber(),
                            row["lower"].ToNumber() <= row["true_value"].ToNumber()
                                && row["true_value"].ToNumber() <= row["upper"].ToNumber()
                        )
                )
                .Select(run => run.ToArray()),
        ];
        Dictionary<string, double> measures = _scratch
            .Table("out/performance.csv")
            .Where(row => row["quantity"] == "ssb")
            .ToDictionary(row => row["measure"], row => row["value"].ToNumber());
        double[] ratios =
        [
            .. runs.Select(run => (run[^1].Estimate / run[0].Estimate / (run[^1].Truth / run[0].Truth)) - 1),
        ];
        (double Truth, double Estimate, bool Covers)[] all = [.. runs.SelectMany(run => run)];
        AssertClose(
            Math.Sqrt(all.Average(one => Math.Pow(one.Estimate - one.Truth, 2))) / all.Average(one => one.Truth),
            measures["relative_rmse"],
            1e-9
        );
        AssertClose(ratios.Order().Skip(59).Take(2).Average(), measures["mre_last_over_first"], 1e-9);
        AssertClose(ratios.Select(Math.Abs).Order().Skip(59).Take(2).Average(), measures["mare_last_over_first"], 1e-9);
        AssertClose(all.Average(one => one.Covers ? 1.0 : 0), measures["coverage"], 1e-9);
        Assert.InRange(measures["coverage"], 0.89, 0.99);
        Assert.InRange(measures["mre"], -0.03, 0.03);
    }

    [Fact]
    public void Monte_Carlo_errors_match_the_spread_over_repeated_tests()
    {
        var random = new RandomStream(1);
        Performance[] repeats =
        [
            .. Enumerable.Range(0, 300).Select(_ => new Performance([.. Enumerable.Range(0, 100).Select(_ => Run())])),
        ];
        foreach (string name in repeats[0].Measures.Keys)
        {
            AssertClose(
                Math.Sqrt(Columns.Variance([.. repeats.Select(one => one.Measures[name].Value)])),
                repeats.Average(one => one.Measures[name].Mcse),
                0.18,
                0,
                name
            );
        }

        Recovered Run()
        {
            double shared = 0.1 + (0.2 * random.Normal());
            float[] truth = [.. Enumerable.Range(0, 6).Select(_ => (float)random.Uniform(5, 10))];
            float[] estimates = [.. truth.Select(value => (float)(value * Math.Exp(shared + (0.1 * random.Normal()))))];
            return new(
                "ssb",
                2000,
                truth,
                estimates,
                [.. estimates.Select(value => value / 1.3f)],
                [.. estimates.Select(value => value * 1.3f)]
            );
        }
    }

    [Fact]
    public void A_production_model_is_tested_against_either_kind_of_truth()
    {
        _scratch.Model(
            "[parameters]\nK = { prior = \"lognormal\", median = 1000, cv = 0.3 }\nr = { prior = \"lognormal\", median = 0.3, cv = 0.3 }"
        );
        Assert.Equal(0, _scratch.Experiment("replicates = 3", "--report").Code);
        Assert.All(_scratch.Table(), run => Assert.InRange(run["re_MSY_last"].ToNumber(), -0.6, 1.5));

        _scratch.Write("model.toml", "[parameters]\npsi = 0.7\n[dynamics]\ncurve = \"fox\"");
        Assert.Equal(
            0,
            _scratch
                .Experiment(
                    "truth = \"truth.toml\"\nreplicates = 3\n[vary]\n\"data.last_year\" = [2020, 2016]",
                    "--report"
                )
                .Code
        );
        Assert.Equal(
            AgeStocks.Simulate(AgeStocks.Small, 2).TruthByYear.Single(series => series.Name == "B_Bmsy")[2016],
            _scratch.Table()[4]["true_B_Bmsy_last"].ToNumber(),
            1e-6
        );
        Assert.All(_scratch.Table(), run => Assert.InRange(run["re_MSY_last"].ToNumber(), -0.5, 1));
    }

    [Theory]
    [InlineData("replicates = 0", "must be from 1 to")]
    [InlineData("replicates = 2\n[ensemble]", "compares its runs with the truth")]
    [InlineData("replicates = 2\n[vary]\n\"truth.biology.mortality\" = [1, 2]", "Did you mean")]
    [InlineData(
        "truth = \"truth.toml\"\n[set]\n\"truth.data.ages\" = [0, 7]",
        "an estimator must have the truth's ages"
    )]
    [InlineData("truth = \"truth.toml\"\n[set]\n\"indices.Other.cv\" = 0.2", "the truth has none of this name")]
    [InlineData("truth = \"missing.toml\"", "there is no file")]
    [InlineData("warm_start = false\n[vary]\n\"max_f\" = [1, 2]", "this is for a simulation test")]
    public void A_fault_is_refused_before_any_run(string text, string message)
    {
        _scratch.Write("model.toml", AgeStocks.Small);
        Outcome outcome = _scratch.Experiment(text);
        Assert.Equal((2, false), (outcome.Code, Directory.Exists(_scratch["out"])));
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
    }

    [Fact, Slow]
    public async Task The_albacore_study_has_the_signs_of_the_paper_and_warm_starts_change_nothing()
    {
        string[] few =
        [
            "experiment",
            Path.Combine(Study, "experiment.toml"),
            "--set",
            "replicates=3",
            "--set",
            "vary.\"recruitment.steepness\"=[0.7, 0.9]",
        ];
        Assert.Equal(0, Scratch.Shoal([.. few, "--out", _scratch["out"]]).Code);
        Assert.Equal(
            0,
            Scratch.Shoal([.. few, "--out", _scratch["cold"], "--set", "warm_start=false", "--no-report"]).Code
        );
        foreach (
            (Dictionary<string, string> warm, Dictionary<string, string> cold) in _scratch
                .Table()
                .Zip(_scratch.Table("cold/runs.csv"))
        )
        {
            Assert.All(warm.Keys.Where(key => key.EndsWith("_last", StringComparison.Ordinal)), key =>
                AssertClose(cold[key].ToNumber(), warm[key].ToNumber(), 1e-5, 1e-5, key)
            );
            int sign = warm["biology.natural_mortality"].ToNumber().CompareTo(0.3);
            Assert.True(
                sign == 0
                    ? Math.Abs(warm["re_ssb_last"].ToNumber()) < 0.2
                    : sign * warm["re_ssb_last"].ToNumber() > 0.2 && sign * warm["re_f_report_last"].ToNumber() < -0.1
            );
        }

        await using Browsing report = await Browsing.Open(_scratch["out/report.html"]);
        Assert.Equal(6, (await report.All("#years figure")).Length);
    }

    [Theory, Slow]
    [InlineData("told-cv.toml")]
    [InlineData("shared-noise.toml")]
    public void The_other_experiments_of_that_study_run(string file) =>
        Assert.Equal(
            0,
            Scratch
                .Shoal("experiment", Path.Combine(Study, file), "--set", "replicates=1", "--out", _scratch["out"])
                .Code
        );
}
