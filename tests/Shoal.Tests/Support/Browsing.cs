using PuppeteerSharp;

namespace Shoal.Tests.Support;

/// <summary>A report open in Chromium.</summary>
internal sealed class Browsing(IBrowser browser, IPage page) : IAsyncDisposable
{
    /// <summary>Opens a page, and asserts what holds of every report: it is offline and has no script, and its figures are legible.</summary>
    public static async Task<Browsing> Open(string path)
    {
        Needs.Browser();
        IBrowser browser = await Chromium.Launch();
        var report = new Browsing(browser, await browser.NewPageAsync());
        try
        {
            await report.Load(new Uri(path).AbsoluteUri);
            return report;
        }
        catch
        {
            await report.DisposeAsync();
            throw;
        }
    }

    /// <summary>An expression of e, for each element that a selector finds.</summary>
    public Task<string[]> All(string selector, string body = "e.textContent") =>
        page.EvaluateExpressionAsync<string[]>($"[...document.querySelectorAll(`{selector}`)].map(e => {body})");

    public ValueTask DisposeAsync() => browser.DisposeAsync();

    private async Task Load(string address)
    {
        List<string> events = [];
        page.Request += (_, request) => events.Add(request.Request.Url);
        page.Console += (_, message) => events.Add(message.Message.Text);
        await page.SetViewportAsync(new ViewPortOptions { Width = 380, Height = 800 });
        await page.GoToAsync(address);
        Assert.Equal([address], events);
        Assert.Equal(["true"], await All("html", "String(e.scrollWidth <= e.clientWidth)"));
        await page.SetViewportAsync(new ViewPortOptions { Width = 1000, Height = 800 });
        Assert.Empty(await All("script"));
        Assert.Distinct(await All("[id]", "e.id"));

        // No text is cut off by its figure's edge, and no two labels overlap.
        const string Name = "e.closest('figure').id + ': ' + e.textContent";
        Assert.Empty(
            (
                await All(
                    "svg text",
                    $$"""
                    { const t = e.getBoundingClientRect(), s = e.ownerSVGElement.getBoundingClientRect();
                      return t.left < s.left - 1 || t.right > s.right + 1 || t.top < s.top - 1 || t.bottom > s.bottom + 1 ? {{Name}} : ''; }
                    """
                )
            ).Except([""])
        );
        Assert.Empty(
            (
                await All(
                    "svg text",
                    $$"""
                    { const t = e.getBoundingClientRect();
                      return [...e.ownerSVGElement.querySelectorAll('text')].some(o => { const u = o.getBoundingClientRect();
                        return o !== e && Math.min(t.right, u.right) - Math.max(t.left, u.left) > 3 && Math.min(t.bottom, u.bottom) - Math.max(t.top, u.top) > 4; }) ? {{Name}} : ''; }
                    """
                )
            ).Except([""])
        );
    }
}
