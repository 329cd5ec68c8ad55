using System.Text.RegularExpressions;

namespace Shoal.Tests.Reports;

public sealed class ChineseReportTests : IDisposable
{
    private const string Few = "--set simulation.replicates=4 --set checks.peels=2 --set sampler.draws=300";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("check", Few)]
    [InlineData("project", "--set projection.draws=500 --set projection.interim_years=1")]
    public Task A_production_model(string command, string options) =>
        Compare([
            command,
            _scratch.Model(catches: Scratch.Catch.Replace("2004,130", "2004,"), rest: "missing_catch = 'interpolate'"),
            .. options.Split(' '),
        ]);

    [Fact]
    public Task An_age_structured_model() =>
        Compare([
            "check",
            Scratch.Example("ages"),
            .. "--set data.caveats=[] --set title=拖网 --set simulation.replicates=3 --set checks.peels=2 --set checks.jitters=2".Split(
                ' '
            ),
        ]);

    [Fact]
    public Task A_CPUE_model() =>
        Compare([
            "fit",
            Path.Combine(Repository.Root, "examples", "tutorial", "index.toml"),
            .. "--set data.caveats=[] --set title=鱿鱼 --set data.last_year=2005".Split(' '),
        ]);

    [Theory]
    [InlineData("[vary]\n'parameters.m' = [1.2, 2, 3]\n[ensemble]")]
    [InlineData("truth = 'model.toml'\nreplicates = 3")]
    [InlineData(
        "replicates = 3\n[loop]\nyears = 4\n[procedures.A]\ninterval = 2\nrule = { fmsy_multiple = 0.8 }\n[procedures.B]\ntype = 'index-ratio'"
    )]
    public Task An_experiment(string text) => Compare([.. _scratch.Arguments(text, "--report").SkipLast(2)]);

    [Fact]
    public async Task Names_that_are_also_words_of_the_report_stay_as_they_are_and_PNG_has_the_characters()
    {
        Needs.ChineseFont();
        string model = _scratch.Model(
            catches: Scratch.Catch.Replace("Fleet", "Warnings"),
            index: Scratch.Index.Replace("Survey", "Median")
        );
        string[] options = ["--set", "title=Settings", "--set", "report.figures=png", "--set", "sampler.draws=50"];
        Scratch.Shoal(["fit", model, "--out", _scratch["out"], "--language", "zh", .. options]);
        await using Browsing page = await Browsing.Open(_scratch["out/report.html"]);
        Assert.Equal(["Settings"], await page.All("h1"));
        Assert.Contains("Median", await page.All("#figure-indices text"));
        Assert.Contains("中位数", await page.All("th"));
        Assert.True(new FileInfo(_scratch["out/figures/kobe.png"]).Length > 10_000);
    }

    [Fact]
    public void Runs_with_their_own_reports_are_made_again_in_another_language()
    {
        const string Text = "compare.full_results = true\n[vary]\n'parameters.m' = [2]";
        _scratch.Experiment(Text, "--report");
        Assert.DoesNotContain("继续上次的进度", _scratch.Experiment(Text, "--report", "--language", "zh").Error);
        Assert.Contains(
            "zh-Hans",
            File.ReadAllText(
                Assert.Single(Directory.GetFiles(_scratch["out/runs"], "report.html", SearchOption.AllDirectories))
            )
        );
    }

    [Theory]
    [InlineData("The choices are en", "--language", "fr")]
    public void A_language_that_cannot_be_honoured_is_refused(string reason, params string[] options)
    {
        Outcome outcome = Scratch.Shoal(["fit", _scratch.Model(), "--out", _scratch["out"], .. options]);
        Assert.Equal((2, false), (outcome.Code, Directory.Exists(_scratch["out"])));
        Assert.Contains(reason, outcome.Error);
    }

    /// <summary>The page is legible and has no English sentence, nor has the terminal, and no other file differs from a run in English.</summary>
    private async Task Compare(string[] command)
    {
        Outcome english = Scratch.Shoal([.. command, "--out", _scratch["en"]]);
        Outcome chinese = Scratch.Shoal([.. command, "--out", _scratch["zh"], "--language", "zh"]);
        Assert.True(english.Code is 0 or 3, english.Error);
        Assert.Equal(english.Code, chinese.Code);
        Cli.ChineseCommandTests.AssertChinese(chinese.Out + chinese.Error);
        Dictionary<string, string> before = _scratch.Contents("en");
        Dictionary<string, string> after = _scratch.Contents("zh");
        Assert.Equal(before.Keys.Order(), after.Keys.Order());
        Assert.All(before.Where(file => Path.GetExtension(file.Key) is not (".html" or ".svg")), file =>
            Assert.Equal(file.Value, after[file.Key])
        );

        await using Browsing page = await Browsing.Open(_scratch["zh/report.html"]);
        Assert.Equal(["zh-Hans"], await page.All("html", "e.lang"));
        Assert.All(await page.All("h2, figcaption"), text => Assert.Matches(@"\p{IsCJKUnifiedIdeographs}", text));
        Assert.Empty(
            (await page.All("p, li, th, td, h3, summary, figcaption, svg text"))
                .SelectMany(text =>
                    Regex
                        .Matches(text, @"\b[A-Za-z]+ [a-z]{2,}\b(?![_(.]| =)|^[A-Z][a-z]{4,}$")
                        .Select(words => words.Value)
                )
                .Except(["Survey", "Fleet", "Trawl", "Schaefer", "Francis", "shoal fit"])
        );
    }
}
