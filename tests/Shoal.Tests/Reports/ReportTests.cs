using System.Xml.Linq;
using PuppeteerSharp;
using Shoal.Production;
using Shoal.Reports;

namespace Shoal.Tests.Reports;

public sealed class ReportTests : IDisposable
{
    private const string Hostile = "<script>alert(1)</script>&\"x_{y}",
        Chinese = "东海带鱼延绳钓标准化指数";

    private static readonly string[] Figures =
    [
        "kobe",
        "catch",
        "indices",
        "index-fits",
        "residuals",
        "trajectories",
        "production-curve",
        "process-deviations",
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
    public void Every_option_has_a_report_whose_figures_are_sound_SVG(string design) => AssertSound(Designs.Simulated(design));

    [Fact]
    public void So_has_a_model_with_nothing_to_estimate_or_with_single_observations()
    {
        AssertSound(Designs.Simulated("observation-error") with { K = 1200, R = 0.3, M = 1.4, Psi = 0.9, Q = 0.01, IndexVariance = 0.01 });
        AssertSound(
            new ProductionModel(new([new("Fleet", 2000, [5, 0])], Enumerable.Range(0, 30).Select(i => new Data.Series($"I{i}", 2001, [1.5]))))
        );
    }

    [Fact]
    public async Task The_page_works_offline_in_a_browser_and_shows_names_as_text()
    {
        string[] flags = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
        var options = new LaunchOptions
        {
            ExecutablePath = Needs.Browser(),
            Args = [.. flags, .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>()],
        };
        Assert.Equal(0, Fit("--set", "report.level=0.8").Code);

        await using IBrowser browser = await Puppeteer.LaunchAsync(options);
        await using IPage page = await browser.NewPageAsync();
        List<string> events = [];
        page.Request += (_, request) => events.Add(request.Request.Url);
        page.Console += (_, message) => events.Add(message.Message.Text);
        await page.SetViewportAsync(new ViewPortOptions { Width = 1000, Height = 800 });
        string address = new Uri(_scratch["out/report.html"]).AbsoluteUri;
        await page.GoToAsync(address);

        Assert.Equal([address], events);
        Assert.Equal([Hostile], await All("h1", "e.textContent"));
        Assert.Empty(await All("script", "e.tagName"));
        Assert.Equal(Figures.Select(name => $"figure-{name}"), await All("figure", "e.id"));
        Assert.Matches("^In 2008 the stock was", (await All("#status", "e.textContent"))[0]);
        Assert.Contains("80% interval", await All("th", "e.textContent"));
        Assert.Contains(Chinese, await All("#figure-indices text", "e.textContent"));
        Assert.Contains("Catch (万吨)", await All("#figure-catch text", "e.textContent"));
        Assert.Distinct(await All("[id]", "e.id"));
        Assert.Equal(
            ["true", "true", "true"],
            await All("#status, .opening table, #figure-kobe svg", "String(e.getBoundingClientRect().bottom < 800)")
        );

        // No text is cut off by its figure's edge, and no two labels overlap.
        Assert.Empty(
            (
                await All(
                    "svg text",
                    "{ const t = e.getBoundingClientRect(), s = e.ownerSVGElement.getBoundingClientRect(); return t.left < s.left - 1 || t.right > s.right + 1 || t.top < s.top - 1 || t.bottom > s.bottom + 1 ? e.textContent : ''; }"
                )
            ).Except([""])
        );
        Assert.Empty(
            (
                await All(
                    "svg text",
                    "{ const t = e.getBoundingClientRect(); return [...e.ownerSVGElement.querySelectorAll('text')].some(o => { const u = o.getBoundingClientRect(); return o !== e && Math.min(t.right, u.right) - Math.max(t.left, u.left) > 3 && Math.min(t.bottom, u.bottom) - Math.max(t.top, u.top) > 4; }) ? e.closest('figure').id + ': ' + e.textContent : ''; }"
                )
            ).Except([""])
        );

        await page.SetViewportAsync(new ViewPortOptions { Width = 380, Height = 800 });
        Assert.Equal(["true"], await All("html", "String(e.scrollWidth <= e.clientWidth)"));

        Task<string[]> All(string selector, string body) =>
            page.EvaluateExpressionAsync<string[]>($"[...document.querySelectorAll(`{selector}`)].map(e => {body})");
    }

    [Fact]
    public void Figures_come_as_PNG_and_PDF_on_request()
    {
        Needs.ChineseFont();
        Assert.Equal(0, Fit("--set", "report.figures=['png', 'pdf']").Code);
        Assert.All(
            Figures,
            name =>
            {
                using var picture = SkiaSharp.SKBitmap.Decode(_scratch[$"out/figures/{name}.png"]);
                Assert.InRange(picture.Width, 1500, 3000);
                byte[] pdf = File.ReadAllBytes(_scratch[$"out/figures/{name}.pdf"]);
                Assert.Equal("%PDF"u8, pdf.AsSpan(0, 4));
                Assert.InRange(pdf.Length, 1000, 3_000_000);
            }
        );
    }

    [Fact]
    public void A_report_of_a_fit_that_failed_says_so_before_any_number()
    {
        Assert.Equal(3, Fit("--set", "sampler.draws=20").Code);
        Assert.Matches(
            @"(?s)<main>\s*<p class=""status failed"".*?did not converge.*?Not converged after 20 iterations.*?<table",
            _scratch.Read("out/report.html")
        );
    }

    private static void AssertSound(ProductionModel model)
    {
        IReadOnlyList<OutputFile> files = Report.Create(
            (
                model with
                {
                    Sampler = new() { Chains = 2, Draws = 60 },
                }
            ).Fit()
        );
        Assert.Superset(
            new HashSet<string> { "report.html", "figures/kobe.svg", "figures/trajectories.svg" },
            files.Select(file => file.Path).ToHashSet()
        );
        Assert.Distinct(files.Select(file => file.Path));
        foreach (OutputFile file in files)
        {
            using var stream = new MemoryStream();
            file.WriteTo(stream);
            string text = System.Text.Encoding.UTF8.GetString(stream.ToArray());
            Assert.DoesNotMatch("NaN|Infinity|∞", text);
            Assert.True(file.Path == "report.html" || XElement.Parse(text).Descendants().Count() > 10, file.Path);
        }
    }

    private Outcome Fit(params string[] options)
    {
        string index = string.Join(
            '\n',
            Scratch
                .Index.TrimEnd()
                .Split('\n')
                .Select((line, i) => i == 0 ? $"Year,{Chinese},\"{Hostile.Replace("\"", "\"\"")}\"" : $"{line},{20 - i}")
        );
        return Scratch.Shoal(
            ["fit", _scratch.Model("unit = '万吨'", index: index), "--out", _scratch["out"], "--set", $"title='{Hostile}'", .. options]
        );
    }
}
