namespace Shoal.Tests.Cli;

public sealed class CompareCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_bridge_has_the_change_in_each_year_and_what_was_revised()
    {
        const string Priors = "[parameters]\nK = { prior = 'lognormal', median = 1000, cv = 0.3 }\n";
        Assert.Equal(0, Scratch.Shoal("fit", _scratch.Model(Priors), "--out", _scratch["old"], "--no-report").Code);
        string update = _scratch.Model(
            Priors + "[dynamics]\nplim = 0.1\ncatch_sdlog = 0",
            Scratch.Catch.Replace("2007,70", "2007,75") + "2009,40\n",
            Scratch.Index + "2009,6.8\n"
        );
        Assert.Equal(0, Scratch.Shoal("fit", update, "--out", _scratch["new"], "--no-report").Code);
        File.Move(update, _scratch["update.toml"]);
        Outcome outcome = Compare(_scratch["old"], _scratch["update.toml"]);
        Assert.Contains("For 2008, from old to update", outcome.Out);

        Assert.Equal(
            "run,quantity,year,estimate,lower,upper,change",
            File.ReadLines(_scratch["out/comparison.csv"]).First()
        );
        Dictionary<string, string>[] rows = _scratch.Table("out/comparison.csv");
        Assert.All(rows, row =>
        {
            double? before = row["run"] == "old" ? null : Estimate("old", row);
            Assert.Equal(Estimate(row["run"] == "old" ? "old" : "new", row), row["estimate"].ToNumber());
            Assert.Equal(
                (row["estimate"].ToNumber() / before) - 1,
                row["change"] == "" ? null : row["change"].ToNumber()
            );
        });
        Assert.Equal(
            "run,series,year,before,after\nupdate,Fleet,2007,70,75\nupdate,Fleet,2009,,40\nupdate,Survey,2009,,6.8\n",
            _scratch.Read("out/data_changes.csv")
        );

        // The default bounds on K follow the catches.
        Assert.Equal(
            ["dynamics.plim", "dynamics.soft_bounds.K"],
            _scratch.Table("out/setting_changes.csv").Select(row => row["key"])
        );
        Assert.Contains("update,dynamics.plim,0,0.1\n", _scratch.Read("out/setting_changes.csv"));

        double? Estimate(string folder, Dictionary<string, string> row) =>
            _scratch
                .Table($"{folder}/years.csv")
                .SingleOrDefault(other => other["quantity"] == row["quantity"] && other["year"] == row["year"])
                ?["estimate"].ToNumber();
    }

    [Theory]
    [InlineData("production")]
    [InlineData("ages")]
    [InlineData("cpue")]
    public void A_folder_of_format_1_is_the_same_as_its_own_model(string name)
    {
        string folder = Path.Combine(Repository.Root, "tests", "Shoal.Tests", "Compatibility", "Format1", name);
        Outcome outcome = Scratch.Shoal(
            "compare",
            folder,
            Path.Combine(folder, "model.toml"),
            "--out",
            _scratch["out"]
        );
        Assert.True(outcome.Code is 0 or 3, outcome.Error);
        Assert.DoesNotContain("not compared", outcome.Error);
        Assert.Empty(_scratch.Table("out/data_changes.csv").Concat(_scratch.Table("out/setting_changes.csv")));
        double[] changes =
        [
            .. _scratch
                .Table("out/comparison.csv")
                .Where(row => row["change"] != "")
                .Select(row => row["change"].ToNumber()),
        ];
        Assert.NotEmpty(changes);
        Assert.All(changes, change => Assert.InRange(change, -0.25, 0.25));
    }

    [Theory]
    [InlineData("Year;B/Bmsy;B/Bmsy_lci;B/Bmsy_uci;note\n2007;1,5;1,1;1,9;x\n2008;1,25;1;1,5;y\n")]
    [InlineData("year,quantity,estimate,lower,upper\n2007,BBmsy,1.5,1.1,1.9\n2008,BBmsy,1.25,1,1.5\n")]
    [InlineData("year,iter,stock\n2007,1,1.5\n2007,2,1.5\n2007,3,1.5\n2008,1,1\n2008,2,1.25\n2008,3,3\n")]
    public void Another_program_s_table_is_read_in_any_usual_form(string table)
    {
        Compare(_scratch.Write("first.csv", "Yr,B_Bmsy\n2007,1\n2008,1\n2009,1\n"), _scratch.Write("jabba.csv", table));
        Assert.Equal(
            [("2007", "0.5"), ("2008", "0.25")],
            _scratch
                .Table("out/comparison.csv")
                .Where(row => row["run"] == "jabba")
                .Select(row => (row["year"], row["change"]))
        );
        Assert.Equal(2008, _scratch.Json("out/summary.json").Number("common_year"));
    }

    [Theory]
    [InlineData("year,size\n2007,1\n2008,2\n", "other.csv, line 1: no trajectory was found")]
    [InlineData("year,SSB\n2007,1\n2007,2\n", "other.csv, line 3, column 'year': ssb has a second value for 2007")]
    [InlineData("year,SSB\n2007,1\n2008,many\n2009,1\n", "other.csv, line 3, column 'SSB'")]
    [InlineData("year,SSB\n2007,1\n2008,-2\n", "other.csv, line 3, column 'year': ssb is below zero")]
    [InlineData("year,F,F_lower,F_upper\n2007,1,0,2\n2008,1,2,1\n", "line 3, column 'year': the interval of F")]
    public void A_bad_table_is_refused_at_its_place(string table, string words)
    {
        Outcome outcome = Scratch.Shoal(
            "compare",
            _scratch.Model(),
            _scratch.Write("other.csv", table),
            "--out",
            _scratch["out"]
        );
        Assert.Equal(2, outcome.Code);
        Assert.Contains(words, outcome.Error);
        Assert.False(Directory.Exists(_scratch["out"]));
    }

    [Fact]
    public void It_never_replaces_what_it_compares_nor_trusts_an_edited_model()
    {
        Assert.Equal(0, Scratch.Shoal("fit", _scratch.Model(), "--out", _scratch["old"], "--no-report").Code);
        Assert.Contains(
            "would replace",
            Scratch.Shoal("compare", _scratch["old"], _scratch["model.toml"], "--out", _scratch["old"]).Error
        );
        Assert.True(File.Exists(_scratch["old/draws.csv"]));
        File.AppendAllText(_scratch["old/data/catch.csv"], "2009,5\n");
        Assert.Contains("were changed after the fit", Compare(_scratch["old"], _scratch["model.toml"]).Error);
    }

    [Fact]
    public void Connected_stocks_are_compared_by_their_total()
    {
        string model = _scratch.Model(
            "[stocks.a]\nshare = 0.5\nindices = ['Survey']\n[stocks.b]\nshare = 0.5\nindices = ['Survey']\n[sampler]\ndraws = 50"
        );
        Assert.NotEqual(2, Scratch.Shoal("fit", model, "--out", _scratch["old"], "--no-report").Code);
        Assert.NotEqual(2, Scratch.Shoal("compare", _scratch["old"], model, "--out", _scratch["out"]).Code);
        Assert.Equal(
            ["", "0"],
            _scratch
                .Table("out/comparison.csv")
                .Where(row => row["quantity"] == "B")
                .Select(row => row["change"])
                .Distinct()
        );
    }

    [Fact]
    public void New_weights_for_the_ages_are_a_setting_and_no_revision()
    {
        string model = Scratch.Example("ages");
        Assert.Equal(
            0,
            Scratch
                .Shoal("fit", model, "--set", "fleets.Trawl.age_weight=1.5", "--out", _scratch["new"], "--no-report")
                .Code
        );
        Compare(model, _scratch["new"]);
        Assert.Empty(_scratch.Table("out/data_changes.csv"));
        Assert.EndsWith(
            "after\nnew,fleets.Trawl.ages[sample_size],× 1,× 1.50\n",
            _scratch.Read("out/setting_changes.csv")
        );
    }

    [Fact]
    public void Each_sheet_with_trajectories_is_a_run()
    {
        File.WriteAllBytes(
            _scratch["peers.xlsx"],
            Xlsx.Of(
                ("JABBA", Xlsx.Rows("year,BBmsy\n2007,1\n2008,2")),
                ("Notes", Xlsx.Rows("a,b\n1,2\n3,4")),
                ("SS3", Xlsx.Rows("year,BBmsy\n2007,1\n2008,3"))
            )
        );
        Compare(_scratch["peers.xlsx"]);
        Dictionary<string, string> last = _scratch.Table("out/comparison.csv")[^1];
        Assert.Equal(("peers: SS3", "0.5"), (last["run"], last["change"]));
    }

    private Outcome Compare(params string[] paths)
    {
        Outcome outcome = Scratch.Shoal(["compare", .. paths, "--out", _scratch["out"]]);
        Assert.True(outcome.Code == 0, outcome.Error);
        return outcome;
    }
}
