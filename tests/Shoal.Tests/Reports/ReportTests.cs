using Shoal.Production;
using Shoal.Reports;

namespace Shoal.Tests.Reports;

public sealed class ReportTests : IDisposable
{
    private const string Hostile = "<script>alert(1)</script>&\"x_{y}";
    private const string Chinese = "东海带鱼延绳钓标准化指数";

    private static readonly string[] Figures =
    [
        "kobe",
        "catch",
        "indices",
        "trajectories",
        "production-curve",
        "process-deviations",
        "target-and-limit",
        "index-fits",
        "residuals",
        "prior-posterior",
        "traces",
        "chain-densities",
        "autocorrelation",
        "joint-posteriors",
    ];

    private readonly Scratch _scratch = new();

    public static TheoryData<string> EachDesign => [.. Designs.All.Keys];

    public void Dispose() => _scratch.Dispose();

    [Theory, MemberData(nameof(EachDesign))]
    public void Every_option_has_a_report_whose_figures_are_sound_SVG(string design) =>
        AssertSound(Designs.Simulated(design));

    [Fact]
    public void So_has_a_model_with_nothing_to_estimate_or_with_single_observations()
    {
        AssertSound(
            Designs.Simulated("observation-error") with
            {
                K = 1200,
                R = 0.3,
                M = 1.4,
                Psi = 0.9,
                Q = 0.01,
                IndexVariance = 0.01,
            }
        );
        AssertSound(
            new ProductionModel(
                new(
                    [new("Fleet", 2000, [5, 0])],
                    Enumerable.Range(0, 30).Select(i => new Data.Series($"I{i}", 2001, [1.5]))
                )
            ),
            hasStatus: false
        );
    }

    [Fact]
    public async Task The_page_works_offline_in_a_browser_and_shows_names_as_text()
    {
        Assert.Equal(0, Run("fit", "--set", "report.level=0.8").Code);
        await using Browsing page = await Browsing.Open(_scratch["out/report.html"]);
        Assert.Equal([Hostile], await page.All("h1"));
        Assert.Equal(Figures.Select(name => $"figure-{name}"), await page.All("figure", "e.id"));
        Assert.Matches("^In 2008 the stock was", (await page.All("#status"))[0]);
        Assert.Contains("80% interval", await page.All("th"));
        Assert.Contains(Chinese, await page.All("#figure-indices text"));
        Assert.Contains("Catch (万吨)", await page.All("#figure-catch text"));
        Assert.Equal(
            ["true", "true", "true"],
            await page.All(
                "#status, .opening table, #figure-kobe svg",
                "String(e.getBoundingClientRect().bottom < 800)"
            )
        );
    }

    [Fact]
    public async Task The_report_of_checks_opens_with_their_table()
    {
        Assert.Equal(0, Run("check", "--set", "simulation.replicates=6", "--set", "checks.peels=3").Code);
        await using Browsing page = await Browsing.Open(_scratch["out/report.html"]);
        Assert.Equal("checks", (await page.All("table", "e.id"))[0]);
        Assert.Contains($"Runs test: {Hostile} (p)", await page.All("#checks th"));
        Assert.Equal(
            _scratch
                .Json("out/summary.json")
                .At("checks")
                .EnumerateObject()
                .Count(check => !check.Value.At("is_part").GetBoolean()),
            (await page.All("#checks tbody tr:not(.heading)")).Length
        );
        Assert.Superset(
            new HashSet<string>(
                Figures
                    .Concat([
                        "runs-tests",
                        "one-step-ahead",
                        "retrospective",
                        "hindcasts",
                        "dropped-indices",
                        "prior-predictive",
                        "self-test",
                    ])
                    .Select(name => $"figure-{name}")
            ),
            (await page.All("figure", "e.id")).ToHashSet()
        );
    }

    [Theory]
    [InlineData($"case = [{{ name = '{Hostile}' }}, {{ name = '{Chinese}', 'parameters.m' = 1 }}]")]
    [InlineData(
        "'parameters.r.median' = { from = 0.01, to = 0.6, count = 7, scale = 'log' }\n'dynamics.curve' = ['fox', 'schaefer']"
    )]
    public async Task The_report_of_an_experiment_compares_its_runs(string factors)
    {
        _scratch.Experiment($"[vary]\n{factors}\n[ensemble]", "--report");
        await using Browsing page = await Browsing.Open(_scratch["out/report.html"]);
        Assert.Superset(
            new HashSet<string> { "figure-kobe", "figure-status-by-run", "figure-trajectories", "figure-densities" },
            (await page.All("figure", "e.id")).ToHashSet()
        );
        Assert.Contains(await page.All("#criteria td"), cell => cell.Contains('±', StringComparison.Ordinal));
    }

    [Fact]
    public void Figures_come_as_PNG_and_PDF_on_request()
    {
        Needs.ChineseFont();
        Assert.Equal(0, Run("fit", "--set", "report.figures=['png', 'pdf']").Code);
        Assert.All(Figures, name =>
        {
            using var picture = SkiaSharp.SKBitmap.Decode(_scratch[$"out/figures/{name}.png"]);
            Assert.InRange(picture.Width, 1500, 3000);
            byte[] pdf = File.ReadAllBytes(_scratch[$"out/figures/{name}.pdf"]);
            Assert.Equal("%PDF"u8, pdf.AsSpan(0, 4));
            Assert.InRange(pdf.Length, 1000, 3_000_000);
        });
    }

    [Fact]
    public void A_report_of_a_fit_that_failed_says_so_before_any_number()
    {
        Assert.Equal(3, Run("fit", "--set", "sampler.draws=20").Code);
        Assert.Matches(
            @"(?s)<main>\s*<p class=""status failed"".*?did not converge.*?Not converged after 20 iterations.*?<table",
            _scratch.Read("out/report.html")
        );
    }

    private static void AssertSound(ProductionModel model, bool hasStatus = true)
    {
        IReadOnlyList<OutputFile> files = Report.Create(
            (
                model with
                {
                    Sampler = new() { Chains = 2, Draws = 60 },
                }
            ).Fit()
        );
        HashSet<string> paths = [.. files.Select(file => file.Path)];
        Assert.Superset(new HashSet<string> { "report.html", "figures/trajectories.svg" }, paths);
        Assert.Equal(hasStatus, paths.Contains("figures/kobe.svg"));
        Svg.AssertSound(files);
    }

    private Outcome Run(string command, params string[] options)
    {
        string index = string.Join(
            '\n',
            Scratch
                .Index.TrimEnd()
                .Split('\n')
                .Select(
                    (line, i) => i == 0 ? $"Year,{Chinese},\"{Hostile.Replace("\"", "\"\"")}\"" : $"{line},{20 - i}"
                )
        );
        return Scratch.Shoal([
            command,
            _scratch.Model("unit = '万吨'", index: index),
            "--out",
            _scratch["out"],
            "--set",
            $"title='{Hostile}'",
            .. options,
        ]);
    }
}
