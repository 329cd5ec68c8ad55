using System.Collections.Concurrent;
using System.Diagnostics;
using PuppeteerSharp;

namespace Shoal.Tests.Workbench;

/// <summary>A user at a workbench in Chromium, with a folder of their own.</summary>
public abstract class Working : IAsyncLifetime
{
    private readonly ConcurrentQueue<string> _complaints = [];
    private IBrowser? _browser;

    internal Scratch Folder { get; } = new();

    internal Serving Server { get; private set; } = null!;

    protected IPage Page { get; set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Needs.Browser();
        _browser = await Chromium.Launch();
        await Start();
    }

    /// <summary>No test may leave an error in the console, or ask anything of another address.</summary>
    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await (_browser?.DisposeAsync() ?? default);
        Server?.Dispose();
        Folder.Dispose();
        Expect.None(_complaints);
    }

    /// <summary>Starts a server on the folder, and opens it in a new tab.</summary>
    protected async Task Start(string query = "")
    {
        Server = new(null, [Folder.Root]);
        await NewTab(Server.Address + query);
    }

    protected async Task NewTab(string address)
    {
        Page = await _browser!.NewPageAsync();
        Page.DefaultTimeout = 120_000;
        Page.Console += (_, said) => _complaints.Enqueue(said.Message.Text);
        Page.PageError += (_, error) => _complaints.Enqueue(error.Message);
        Page.Request += (_, asked) =>
            new[] { asked.Request.Url }
                .Where(url => !url.StartsWith(Server.Origin, StringComparison.Ordinal))
                .ToList()
                .ForEach(_complaints.Enqueue);
        await Page.SetViewportAsync(new() { Width = 1280, Height = 800 });
        await Page.GoToAsync(address);
        await Settle();
    }

    /// <summary>Waits until all that was asked for has been worked out and drawn.</summary>
    protected Task Settle() =>
        Until(
            """
            document.querySelector("main *") && document.body.ariaBusy != "true" && !document.querySelector("[data-state=running], [data-region]:not([data-mark])")
            && (!document.querySelector("[data-region][data-mark=stale]") || document.querySelector("[data-state=stale], [data-state=failed]"))
            """
        );

    protected async Task Until(string condition)
    {
        for (
            var clock = Stopwatch.StartNew();
            !await Page.EvaluateExpressionAsync<bool>($"Boolean({condition})");
            await Task.Delay(30)
        )
        {
            Assert.True(
                clock.Elapsed.TotalSeconds < 60,
                $"{condition} never held:\n{(clock.Elapsed.TotalSeconds < 60 ? "" : await Text("body"))}"
            );
        }
    }

    protected Task Shows(string selector, string words = "") =>
        Until($"[...document.querySelectorAll(`{selector}`)].some(e => e.textContent.includes(`{words}`))");

    protected async Task<string> Text(string selector) => string.Join('\n', await All(selector, "e.innerText"));

    protected Task<string[]> All(string selector, string body) =>
        Page.EvaluateExpressionAsync<string[]>(
            $"[...document.querySelectorAll(`{selector}`)].map(e => String({body}))"
        );

    protected async Task Click(string selector, bool waits = true)
    {
        await Shows(selector);
        await All(selector, $"e == document.querySelector(`{selector}`) && e.scrollIntoView({{ block: 'center' }})");
        await Page.ClickAsync(selector);
        await (waits ? Settle() : Task.CompletedTask);
    }

    /// <summary>Types over a box, which is named by its key or its id.</summary>
    protected async Task Type(string box, string text, bool waits = true)
    {
        box = box[0] == '#' ? box : $":is(input:not([type=range]), textarea)[name='{box}']";
        await Shows(box);
        await Page.FocusAsync(box);
        await All(box, "e.select()");
        await Page.Keyboard.PressAsync("Backspace");
        await Page.Keyboard.TypeAsync(text);
        await Page.Keyboard.PressAsync("Enter");
        await (waits ? Settle() : Task.CompletedTask);
    }

    protected async Task Choose(string name, string label)
    {
        await Page.SelectAsync(
            $"select[name='{name}']",
            (await All($"select[name='{name}'] option", $"e.text == `{label}` ? e.value : ''")).Single(value =>
                value != ""
            )
        );
        await Settle();
    }

    protected async Task Upload(params string[] paths)
    {
        await (await Page.QuerySelectorAsync("[type=file]")).UploadFileAsync(paths);
        await Shows("#step-data[aria-current]");
        await Settle();
    }

    /// <summary>Runs the command that the page shows, in the folder.</summary>
    protected async Task RunShownCommand()
    {
        Needs.Unix();
        string line = (await All(".command code", "e.textContent"))[0];
        using var running = new Running(
            new("sh", ["-c", $"shoal() {{ \"$0\" \"$@\"; }}; {line}", Serving.Built]) { WorkingDirectory = Folder.Root }
        );
        Outcome outcome = await running.End();
        Assert.True(outcome.Code == 0, outcome.Error);
    }

    /// <summary>What holds of every screen: it fits the window, its controls have labels, and no id stands twice.</summary>
    protected async Task AssertSound()
    {
        Assert.Equal(["true"], await All("html", "e.scrollWidth <= e.clientWidth"));
        Assert.Distinct(await All("[id]", "e.id"));
        Expect.None(
            (
                await All(
                    "input, select, textarea, button",
                    "e.labels.length || e.ariaLabel || e.matches('button') && e.innerText ? '' : e.outerHTML"
                )
            ).Except([""])
        );
        Assert.DoesNotContain("Shoal failed", await Text("body"));
    }
}
