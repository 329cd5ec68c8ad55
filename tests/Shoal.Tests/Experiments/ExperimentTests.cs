namespace Shoal.Tests.Experiments;

/// <summary>What an experiment's file means.</summary>
public sealed class ExperimentTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Factors_are_crossed_and_each_run_is_the_fit_of_its_settings_and_seed()
    {
        Outcome outcome = _scratch.Experiment(
            """
            [set]
            observation.fixed_sd = 0.15
            [vary]
            parameters.m = { from = 0.5, to = 2, count = 3, scale = "log" }
            prior = [{ name = "as given" }, { name = "high", parameters.r.median = 0.5, set = { "parameters.psi" = 0.8 } }]
            """,
            "--seed",
            "9",
            "--set",
            "parameters.K.median=1200"
        );
        Assert.Equal(0, outcome.Code);
        Dictionary<string, string>[] runs = _scratch.Table();
        Assert.Equal(
            ["0.5 as given", "0.5 high", "1 as given", "1 high", "2 as given", "2 high"],
            runs.Select(run => $"{run["parameters.m"]} {run["prior"]}")
        );

        string[] settings =
        [
            "observation.fixed_sd=0.15",
            "parameters.K.median=1200",
            "parameters.m=1",
            "parameters.r.median=0.5",
            "parameters.psi=0.8",
        ];
        Scratch.Shoal([
            "fit",
            _scratch["model.toml"],
            "--out",
            _scratch["one"],
            "--no-report",
            "--seed",
            runs[3]["seed"],
            .. settings.SelectMany(setting => new[] { "--set", setting }),
        ]);
        Assert.Equal(_scratch.Json("one/summary.json").Number("quantities", "MSY", "q50"), runs[3]["MSY"].ToNumber());
        Assert.Equal(
            _scratch.Json("one/summary.json").Number("deviance", "mcse_DIC_plug_in"),
            runs[3]["mcse_DIC_plug_in"].ToNumber()
        );
        Assert.Equal(
            _scratch.Table("one/years.csv").Where(row => row["series"] == "").Select(row => row["upper"]),
            _scratch.Table("out/years.csv").Where(row => row["run"] == "4").Select(row => row["upper"])
        );
    }

    [Fact]
    public void A_run_depends_on_neither_threads_nor_order_nor_other_levels()
    {
        _scratch.Experiment("[vary]\n\"parameters.m\" = [1, 2]\n\"dynamics.plim\" = [0, 0.2]", "--threads", "1");
        _scratch.Experiment(
            "[vary]\n\"dynamics.plim\" = [0.2, 0.1]\n\"parameters.m\" = [3, 2.0]",
            "--threads",
            "3",
            "--out",
            _scratch["other"]
        );
        Assert.Equal(_scratch.Table()[3]["K"], _scratch.Table("other/runs.csv")[1]["K"]);
        Assert.Equal(4, _scratch.Table().DistinctBy(run => run["seed"]).Count());
    }

    [Fact]
    public void A_failed_run_is_recorded_and_counted_and_the_rest_go_on()
    {
        Outcome outcome = _scratch.Experiment(
            """
            [vary]
            case = [{ name = "bad", "dynamics.plim" = 7 }, { name = "good" }, { name = "short", "sampler.draws" = 20 }, { name = "lost", "data.index" = "gone.csv" }]
            [ensemble]
            """,
            "--report"
        );
        Assert.Equal(3, outcome.Code);
        Assert.Contains("Of 4 runs, 1 converged, 1 did not and 2 failed.", outcome.Out);
        Assert.Collection(
            _scratch.Table().Select(run => run["status"]),
            status => Assert.Matches(@"^Failed: .*experiment.toml, line 3: dynamics.plim: is a share", status),
            status => Assert.Equal("ok", status),
            status => Assert.StartsWith("Not converged after 20", status),
            status => Assert.Matches("^Failed: .*there is no file", status)
        );
        Assert.Equal("good", Assert.Single(_scratch.Table("out/ensemble_weights.csv"))["case"]);
        Assert.Contains("leaves out 3 runs", outcome.Error);
    }

    [Fact]
    public void All_the_stocks_of_long_tables_run_with_or_without_an_index()
    {
        string[] catches = Scratch.Catch.Split('\n')[1..^1];
        string[] index = Scratch.Index.Split('\n')[1..^1];
        _scratch.Write(
            "c.csv",
            "stock,Year,catch\n"
                + string.Concat(
                    from stock in new[] { "带鱼", "=cod", "sole" }
                    from row in catches
                    select $"{stock},{row}\n"
                )
        );
        _scratch.Write(
            "i.csv",
            "stock,Year,cpue\n"
                + string.Concat(
                    from stock in new[] { "带鱼", "Sole", "soul" }
                    from row in index
                    select $"{stock},{row}\n"
                )
        );
        _scratch.Write(
            "model.toml",
            "[data]\ncatch = 'c.csv'\nindex = 'i.csv'\n[dynamics]\ndepletion = [{ year = 2008, median = 0.6, sdlog = 0.2 }]"
        );
        Outcome outcome = _scratch.Experiment("[vary]\n\"data.stock\" = \"all\"", "--report");
        Assert.Equal(0, outcome.Code);
        Assert.Equal(
            ["带鱼 8", "'=cod 0", "sole 8"],
            _scratch.Table().Select(run => $"{run["data.stock"]} {run["n_obs"]}")
        );
        Assert.Contains("soul has observations but no catches", outcome.Error);
        Assert.Contains("There is no index in 1 run", outcome.Error);
    }

    [Fact]
    public void Data_files_serve_as_the_base_and_paths_are_relative_to_where_they_are_written()
    {
        _scratch.Model();
        _scratch.Write("study/other.csv", Scratch.Index.Replace("Survey", "Other", StringComparison.Ordinal));
        string file = _scratch.Write(
            "study/e.toml",
            "base = ['../catch.csv', '../cpue.csv']\n[vary]\n'data.index' = ['other.csv', '../cpue.csv']"
        );
        Scratch.Shoal("experiment", file, "--out", _scratch["out"], "--no-report", "--set", "sampler.draws=50");
        Assert.Equal(
            [(true, false), (false, true)],
            _scratch.Table().Select(run => (run["q[Other]"] != "", run["q[Survey]"] != ""))
        );
    }

    [Theory]
    [InlineData("", "'vary' is missing")]
    [InlineData("[vary]", "there is nothing to vary")]
    [InlineData("[very]\na = 1", "line 2: very: there is no such key. Did you mean 'vary'?")]
    [InlineData("[vary]\n'parameters.n' = [1, 2]", "line 3: parameters.n: there is no such key")]
    [InlineData("[vary]\nm = [1, 2]", "It belongs under [parameters]")]
    [InlineData("[vary]\n'parameters.m' = []", "has no levels")]
    [InlineData("[vary]\n'parameters.m' = [1, 2, 1.0]", "the level '1' is given twice")]
    [InlineData("[vary]\n'parameters.m' = [-1, -2]", "line 3: parameters.m: a fixed value must be zero or more")]
    [InlineData("[vary]\n'parameters.m' = { from = 1, to = 2 }", "needs one of count and step")]
    [InlineData("[vary]\n'parameters.m' = { from = 1, to = 2, cuont = 3 }", "Did you mean 'count'?")]
    [InlineData("[vary]\n'parameters.m' = { from = 1, to = 2, step = 0 }", "must have from 2 to 100,000 levels")]
    [InlineData(
        "[vary]\n'parameters.m' = { from = 1, to = 2, count = 999 }\n'parameters.r' = { from = 1, to = 2, count = 999 }",
        "998,001 runs"
    )]
    [InlineData(
        "[vary]\n'parameters.r.median' = [0.2, 0.3]\n'parameters.r' = [0.2, 0.3]",
        "which would then have no effect"
    )]
    [InlineData("[vary]\ncase = [{ name = 'a' }, { 'parameters.m' = 1 }]", "'name' is missing")]
    [InlineData("[vary]\ncase = [{ name = 'a' }, { name = 'b', 'dynamics.curve' = 'fix' }]", "Did you mean 'fox'?")]
    [InlineData("[vary]\nstatus = [{ name = 'a' }]", "the results have a column of this name")]
    [InlineData("[vary]\n'data.stock' = 'all'", "has no column of stocks")]
    [InlineData("[vary]\n'data.last_year' = [2007, 2008]\n[ensemble]", "have no one status")]
    [InlineData("[vary]\n'parameters.m' = [1, 2]\n[ensemble]\nover = 'm'", "Did you mean 'parameters.m'?")]
    [InlineData(
        "[vary]\n'parameters.m' = [1, 2]\n[ensemble]\nweights = [1, 2, 3]",
        "has 2 runs, but there are 3 weights"
    )]
    [InlineData("[vary]\n'parameters.m' = [1, 2]\n[ensemble]\nweights = [1, -2]", "must be zero or more")]
    [InlineData("[vary]\n'parameters.m' = [1, 2]\n[compare]\nbiomass_years = [1066]", "1066 is in no run")]
    [InlineData("[vary]\n'parameters.m' = [1, 2]", "sets this key in every run", "--set", "parameters.m=3")]
    [InlineData("format = 2\n[vary]\n'parameters.m' = [1, 2]", "needs a later version")]
    public void A_bad_experiment_is_refused_before_anything_is_written(
        string text,
        string message,
        params string[] options
    )
    {
        Outcome outcome = _scratch.Experiment(text, options);
        Assert.Contains(message, outcome.Error);
        Assert.Equal((2, false), (outcome.Code, Directory.Exists(_scratch["out"])));
    }

    [Fact]
    public void Each_command_says_when_it_has_the_other_kind_of_file()
    {
        string experiment = _scratch.Arguments("[vary]\n'parameters.m' = [1, 2]")[1];
        Assert.Contains("Run it with 'shoal experiment'", _scratch.Fit(experiment).Error);
        Assert.Contains("is a model file", Scratch.Shoal("experiment", _scratch["model.toml"]).Error);
    }
}
