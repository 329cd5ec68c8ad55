using Shoal.Files;
using Shoal.Production;

namespace Shoal.Tests.Files;

public sealed class ModelFileTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public static TheoryData<string> EachDesign => [.. Designs.All.Keys];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("[paramters]\nK = 5", 4, "Did you mean 'parameters'?")]
    [InlineData("[parameters]\nk = 5", 5, "Did you mean 'K'?")]
    [InlineData("[parameters]\nplim = 0.2", 5, "It belongs under [dynamics]")]
    [InlineData("title = \"x\"", 4, "top level")]
    [InlineData("[parameters]\nr = { prior = \"lognorml\", median = 1, cv = 1 }", 5, "Did you mean 'lognormal'?")]
    [InlineData("[parameters]\nr = { prior = \"lognormal\", medain = 1, cv = 1 }", 5, "Did you mean 'median'?")]
    [InlineData("[parameters]\nr = { prior = \"lognormal\", median = 1 }", 5, "needs one of cv or sdlog")]
    [InlineData("[parameters]\nr = { prior = \"lognormal\", median = 1, mean = 1, cv = 1 }", 5, "Give only one")]
    [InlineData("[parameters]\nr = { prior = \"lognormal\", range = [0.1, 0.5], cv = 1 }", 5, "does not go with range")]
    [InlineData(
        "[parameters]\nr = { prior = \"lognormal\", median = 1, cv = -1 }",
        5,
        "cv must be a finite number above zero"
    )]
    [InlineData("[parameters]\nr = { prior = \"uniform\", lower = 2, upper = 1 }", 5, "must be below upper")]
    [InlineData("[parameters]\nr = { prior = \"life-history\" }", 5, "needs a [life_history] table")]
    [InlineData("[parameters]\nK = { prior = \"resilience\", level = \"low\" }", 5, "only for r")]
    [InlineData("[parameters]\nK = 0", 5, "parameters.K: must be above zero")]
    [InlineData("[parameters]\nK = \"big\"", 5, "expected a number")]
    [InlineData("[parameters]\nK = nan", 5, "expected a number")]
    [InlineData("[parameters]\npsi = 1\nB_first = 3", 6, "not both")]
    [InlineData("[parameters]\nm = 2\nBmsy_K = 0.4", 6, "Give only one")]
    [InlineData("[parameters]\nBmsy_K = 1.2", 5, "between 0.01 and 0.99")]
    [InlineData("[parameters]\nm = 3\n[dynamics]\ncurve = \"hilborn-walters\"", 5, "Did you mean 'z'?")]
    [InlineData("[parameters]\nz = 3\n[dynamics]\ncurve = \"pella-tomlinson\"", 5, "Did you mean 'm'?")]
    [InlineData("[parameters]\nm = 1.5\n[dynamics]\ncurve = \"schaefer\"", 5, "has its own shape")]
    [InlineData("[parameters]\nindex_variance = 0\n[observation]\nfixed_sd = 0", 7, "no observation error")]
    [InlineData("[parameters]\nprocess_variance = 0\n[dynamics]\nprocess_error_from = 2003", 7, "has no effect")]
    [InlineData("[dynamics]\ncurve = \"shaefer\"", 5, "Did you mean 'schaefer'?")]
    [InlineData("[dynamics]\nplim = 1.5", 5, "share of K")]
    [InlineData("[dynamics]\ncatch_error = \"under-reported\"", 5, "needs a catch_sdlog")]
    [InlineData(
        "[dynamics]\ndepletion = [\n{ year = 2002, median = 1, cv = 1 },\n{ year = 2030, median = 0.3, sdlog = 0.2 }]",
        7,
        "2030 is outside the years of catch"
    )]
    [InlineData("[[dynamics.depletion]]\nyear = 2002\nmedain = 1", 6, "Did you mean 'median'?")]
    [InlineData("[dynamics]\nsoft_bounds = { B_K = [1.3, 0.02] }", 5, "lower < upper")]
    [InlineData("[dynamics]\nreporting = [{ to = 2004, factor = 1.2 }, { from = 2004, factor = 1 }]", 5, "overlaps")]
    [InlineData("[dynamics]\nreporting = [{ to = 2999, factor = 1.2 }]", 5, "2999 is outside")]
    [InlineData("[observation]\ntiming = 6", 5, "from 0 to 1")]
    [InlineData("[observation]\nsame_q = [\"Survey\"]", 5, "a list of groups")]
    [InlineData("[observation]\nsame_q = [[\"Survey\", \"Survy\"]]", 5, "Did you mean 'Survey'?")]
    [InlineData("[indices.Servey]\nweight = 1", 4, "Did you mean 'Survey'?")]
    [InlineData("indices = [\"Suvrey\"]", 4, "Did you mean 'Survey'?")]
    [InlineData("se = \"cpu.csv\"", 4, "Did you mean 'cpue.csv'?")]
    [InlineData("last_year = 2030", 4, "outside the years of catch")]
    [InlineData("[auxiliary]\ntype = \"effort\"", 4, "there are no auxiliary series")]
    [InlineData("[sampler]\nchains = 0", 5, "from 1 to 64")]
    [InlineData("[sampler]\ndraws = 1.5", 5, "a whole number")]
    [InlineData("[report]\nlevel = 95", 5, "between 0 and 1")]
    [InlineData("[parameters]\nK = ", 5, "not valid TOML")]
    [InlineData("[parameters]\nK = 1\nK = 2", 6, "not valid TOML")]
    public void A_fault_exits_2_with_its_file_line_and_cause(string text, int line, string cause)
    {
        Outcome outcome = _scratch.Fit(_scratch.Model(text));
        Assert.Equal(2, outcome.Code);
        Assert.Matches($@"model\.toml, line {line}\b", outcome.Error);
        Assert.Contains(cause, outcome.Error);
        Assert.False(Path.Exists(_scratch["out"]));
    }

    [Fact]
    public void A_later_format_is_refused()
    {
        Outcome outcome = _scratch.Fit(_scratch.Write("model.toml", "format = 2\nnew_key = 1\n"));
        Assert.Equal(
            (2, true),
            (outcome.Code, outcome.Error.Contains("reads format 1, not 2", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void Each_way_to_write_a_prior_is_read()
    {
        string path = _scratch.Model();
        (string Text, Prior Expected)[] cases =
        [
            ("0.3", 0.3),
            (
                "{ prior = 'lognormal', median = 0.3, cv = 0.5, upper = 1 }",
                Prior.LogNormalFromMedianAndCv(0.3, 0.5).Truncate(upper: 1)
            ),
            ("{ prior = 'lognormal', mean = 0.3, cv = 0.5 }", Prior.LogNormalFromMeanAndCv(0.3, 0.5)),
            ("{ prior = 'lognormal', meanlog = -1, sdlog = 0.5 }", Prior.LogNormal(Math.Exp(-1), 0.5)),
            ("{ prior = 'lognormal', range = [0.1, 0.5], coverage = 0.8 }", Prior.LogNormalFromRange(0.1, 0.5, 0.8)),
            ("{ prior = 'normal', mean = 0.3, sd = 0.1, lower = 0.1 }", Prior.Normal(0.3, 0.1).Truncate(0.1)),
            ("{ prior = 'uniform', lower = 0, upper = 2 }", Prior.Uniform(0, 2)),
            ("{ prior = 'log-uniform', lower = 0.1, upper = 2 }", Prior.LogUniform(0.1, 2)),
            ("{ prior = 'gamma', shape = 2, rate = 4 }", Prior.Gamma(2, 4)),
            ("{ prior = 'gamma', shape = 2, scale = 0.25 }", Prior.Gamma(2, 4)),
            ("{ prior = 'inverse-gamma', shape = 4, scale = 1 }", Prior.InverseGamma(4, 1)),
            ("{ prior = 'beta', mean = 0.3, cv = 0.2 }", Prior.BetaFromMeanAndCv(0.3, 0.2)),
            ("{ prior = 'resilience', level = 'medium' }", Prior.LogNormal(0.4, Math.Log(4) / 4)),
        ];
        Assert.All(cases, one =>
            Assert.Equal(
                one.Expected.ToString(),
                ModelFile.ReadProduction(path, $"parameters.r={one.Text}").R!.ToString()
            )
        );
    }

    [Fact]
    public void Set_reaches_any_key()
    {
        string path = _scratch.Model(
            "[parameters]\nBmsy_K = 0.4\nK = { prior = 'lognormal', median = 900, cv = 1 }\n[dynamics]\ndepletion = [{ year = 2003, median = 0.5, sdlog = 0.2 }]"
        );
        ProductionModel model = ModelFile.ReadProduction(
            path,
            "parameters.Bmsy_K=",
            "parameters.m=.5",
            "parameters.K.median=2000",
            "dynamics.depletion.1.year=2005",
            "title=2020",
            "data.last_year=2006",
            "indices.\"Survey\".weight=0.5",
            "dynamics.curve=fletcher-schaefer",
            "dynamics.process_error_from=index",
            $"data.catch={_scratch.Write("elsewhere/c.csv", Scratch.Catch.Replace("Fleet", "Other"))}"
        );
        Assert.Equal(
            (null, 0.5, 2000, 2005, "2020", 2006, 0.5, ProductionCurve.FletcherSchaefer, 2001, "Other"),
            (
                model.BmsyOverK,
                model.M!.A,
                model.K!.A,
                model.Depletion[0].Year,
                model.Title,
                model.Data.LastYear,
                model.Indices["Survey"].Weight,
                model.Curve,
                model.ProcessErrorFrom,
                model.Data.Catches[0].Name
            )
        );
        Assert.Contains(
            "--set parameters.rr=1: parameters.rr: there is no such key. Did you mean 'r'?",
            _scratch.Fit(path, "--set", "parameters.rr=1").Error
        );
        Assert.Contains("KEY=VALUE", _scratch.Fit(path, "--set", "parameters.r").Error);
    }

    [Fact]
    public void An_index_that_is_left_out_takes_its_settings_with_it()
    {
        string path = _scratch.Model(
            "indices = ['A']\n[observation]\nsame_q = [['A', 'B']]\n[indices.B]\nweight = 2",
            index: "Year,A,B\n2001,1,2\n2002,2,3\n"
        );
        ProductionModel model = ModelFile.ReadProduction(path);
        Assert.Equal(
            ["A"],
            model.Data.Indices.Select(index => index.Name).Concat(model.Indices.Keys).Union(model.SameQ[0])
        );
    }

    [Theory, MemberData(nameof(EachDesign))]
    public void Fitting_a_results_folders_model_file_repeats_the_run(string design)
    {
        ResultsFolder.Write(
            _scratch["first"],
            (
                Designs.Simulated(design) with
                {
                    Title = "A \"quoted\"\t\\ 标题",
                    Sampler = new()
                    {
                        Chains = 2,
                        Draws = 30,
                        Seed = long.MaxValue,
                    },
                }
            ).Fit()
        );
        Assert.Equal(3, _scratch.Fit(_scratch["first/model.toml"]).Code);
        Assert.All(["summary.json", "years.csv", "draws.csv", "model.toml", "data/catch.csv"], file =>
            Assert.Equal(_scratch.Read($"first/{file}"), _scratch.Read($"out/{file}"))
        );
    }
}
