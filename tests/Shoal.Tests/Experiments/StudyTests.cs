namespace Shoal.Tests.Experiments;

[Slow]
public sealed class StudyTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void All_156_yellowfin_fits_converge_and_their_DIC_is_smooth()
    {
        Needs.Shared();
        Assert.Equal(
            0,
            Run(
                "yellowfin-shape/experiment.toml",
                "--set",
                $"data.catch={Repository.Reference("data", "yellowfin_io", "catch.csv")}",
                "--set",
                $"data.index={Repository.Reference("data", "yellowfin_io", "cpue.csv")}"
            ).Code
        );
        Dictionary<string, string>[] runs = _scratch.Table();
        Dictionary<string, string>[] profiles = _scratch.Table("out/profiles.csv");
        Assert.Equal(156, runs.Count(run => run["status"] == "ok"));
        Assert.All(runs, run => Assert.InRange(run["mcse_DIC_plug_in"].ToNumber(), 0, 1));
        Assert.InRange(
            Math.Sqrt(profiles.Average(row => Math.Pow(row["value"].ToNumber() - row["smooth"].ToNumber(), 2))),
            0,
            1
        );
        Assert.All(["profile-criterion", "profile-estimates", "profile-status", "kobe"], name =>
            Assert.True(File.Exists(_scratch[$"out/figures/{name}.svg"]))
        );
    }

    [
        Theory,
        InlineData("two-stocks"),
        InlineData("published-two-stocks"),
        InlineData("state-space"),
        InlineData("two-stocks-state-space"),
        InlineData("from-logbook")
    ]
    public void The_Illex_models_converge_and_give_a_decision_table(string name)
    {
        string model = Path.Combine(Repository.Root, "studies", "illex", $"{name}.toml");
        Assert.Equal(
            0,
            Scratch
                .Shoal(
                    "project",
                    model,
                    "--out",
                    _scratch["out"],
                    "--no-report",
                    "--set",
                    "sampler.draws=",
                    "--set",
                    "projection.draws=500"
                )
                .Code
        );
        Assert.Equal(name.Contains("two-stocks") ? 27 : 9, _scratch.Table("out/decision.csv").Length);
    }

    [Theory, InlineData("experiment"), InlineData("fletcher-schaefer"), InlineData("estimated-shape")]
    public void The_yellowfin_experiments_run_on_the_stand_in(string name) =>
        Assert.Equal(
            0,
            Run(
                $"yellowfin-shape/{name}.toml",
                [
                    "--set",
                    "vary.\"data.last_year\"=[2011]",
                    .. name == "estimated-shape" ? [] : new[] { "--set", "vary.\"parameters.m\".count=3" },
                ]
            ).Code
        );

    [Fact]
    public void The_yellowfin_closed_loop_shows_that_a_smaller_assumed_shape_takes_more()
    {
        Assert.Equal(
            0,
            Run(
                "yellowfin-shape/closed-loop.toml",
                "--no-report",
                "--set",
                "replicates=1",
                "--set",
                "loop.years=3"
            ).Code
        );
        Dictionary<string, string>[] runs = _scratch.Table();
        Assert.Equal(20, runs.Length);
        Assert.All(runs.Chunk(5), truth =>
            Assert.Equal(truth[1..].OrderByDescending(run => run["mean_catch"].ToNumber()), truth[1..])
        );
    }

    [Fact]
    public void The_hairtail_study_gives_the_papers_table_and_figures()
    {
        Assert.Equal(0, Run("hairtail/experiment.toml").Code);
        Dictionary<string, string>[] table = _scratch.Table("out/quantities.csv");
        Assert.All(
            [
                "r",
                "K",
                "q[Simulated]",
                "z",
                "tau[Simulated]",
                "sigma_proc",
                "MSY",
                "Fmsy",
                "Bmsy",
                "B[1990]",
                "B[2003]",
                "B[2012]",
            ],
            name => Assert.Equal(4, table.Count(row => row["quantity"] == name))
        );
        Assert.All([("K", 84.1), ("r", 0.247), ("B[1990]", 54.1)], truth =>
            Assert.InRange(truth.Item2, Of(truth.Item1)["lower"].ToNumber(), Of(truth.Item1)["upper"].ToNumber())
        );
        string first = Directory.GetDirectories(_scratch["out/runs"], "1-base*").Single();
        Assert.All(["chain-densities", "autocorrelation", "joint-posteriors", "trajectories"], name =>
            Assert.True(File.Exists(Path.Combine(first, "figures", name + ".svg")))
        );
        Assert.Contains("B/K in 2003", File.ReadAllText(Path.Combine(first, "figures", "joint-posteriors.svg")));

        Dictionary<string, string> Of(string name) => table.First(row => row["quantity"] == name);
    }

    [Theory, InlineData("yellowfin-shape"), InlineData("hairtail")]
    public void A_stand_in_is_what_its_model_file_simulates(string study)
    {
        Scratch.Shoal("simulate", Study($"{study}/stand-in.toml"), "--out", _scratch["out"], "--no-report");
        string[] again =
        [
            .. CsvRows(_scratch["out/simulated/001/data/index.csv"])
                .SelectMany(row => row[1..])
                .Where(cell => cell != ""),
        ];
        string[] shipped =
        [
            .. CsvRows(Study($"{study}/cpue.csv")).SelectMany(row => row[1..]).Where(cell => cell != ""),
        ];
        Assert.Equal(shipped.Length, again.Length);
        Assert.All(shipped.Zip(again), pair => AssertClose(pair.First.ToNumber(), pair.Second.ToNumber(), 1e-3));
    }

    [Fact]
    public void Mediterranean_stocks_converge_or_give_a_reason()
    {
        Needs.Shared();
        string table = Repository.Reference("data", "user_cmsy_mediterranean", "O_Stocks_Catch_15_Med.csv");
        string file = _scratch.Write("all.toml", $"base = '{table}'\n[vary]\n'data.stock' = 'all'");
        Assert.Equal(179, new Shoal.Files.Experiments.ExperimentSource(file, []).Settings.Design.Count);
        Scratch.Shoal(
            "experiment",
            file,
            "--out",
            _scratch["out"],
            "--set",
            "vary.\"data.stock\"=['ENGRENC_AL', 'EUTRGUR_AL', 'ILLECOI_AL', 'Pect_jac_AD']"
        );
        Assert.Matches(
            "^ok ok ok Failed: .* is missing in 2010",
            string.Join(' ', _scratch.Table().Select(run => run["status"]))
        );
    }

    private static string Study(string file) => Path.Combine(Repository.Root, "studies", file);

    private Outcome Run(string file, params string[] options) =>
        Scratch.Shoal(["experiment", Study(file), "--out", _scratch["out"], .. options]);
}
