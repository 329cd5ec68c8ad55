using System.Diagnostics;
using PuppeteerSharp;
using Shoal.Files;
using Shoal.Production;
using Shoal.Tests.Shared;

namespace Shoal.Bench;

/// <summary>How soon the swordfish status follows a changed prior in Chromium, and whether the server's memory grows meanwhile.</summary>
internal static class WorkbenchBench
{
    private const int Changes = 500,
        Stretch = 100,
        Priors = 25;

    /// <summary>
    /// Moves the slider, and gives the milliseconds until the frame that has the new status has been painted. It then waits for the rest of
    /// the page, as a user who looks at it would.
    /// </summary>
    private const string Change = """
        async power => {
          const slider = document.querySelector("[type=range][name='parameters.r.median']");
          const status = document.getElementById("fit-status");
          const until = holds => new Promise(done => {
            const watcher = new MutationObserver(() => holds() && done(watcher.disconnect()));
            watcher.observe(document.body, { subtree: true, attributes: true, childList: true, characterData: true });
          });
          const painted = () => new Promise(done => requestAnimationFrame(() => setTimeout(done)));
          const [before, start] = [status.textContent, performance.now()];
          slider.value = power;
          slider.dispatchEvent(new Event("input", { bubbles: true }));
          await until(() => status.dataset.mark == "" && !document.body.matches("[data-pending]") && status.textContent != before);
          await painted();
          const time = performance.now() - start;
          while (document.querySelector("[data-mark=stale]")) await painted();
          await new Promise(done => setTimeout(done, 100));
          return time;
        }
        """;

    public static IEnumerable<Line> Lines(Tool tool)
    {
        string folder = Directory.CreateDirectory(tool["swordfish"]).FullName;
        string text = File.ReadAllText(Repository.ReferenceModelFile("swordfish"));
        foreach (string[] setting in Repository.ReferenceData("swordfish").Select(one => one.Split('=', 2)))
        {
            File.Copy(setting[1], Path.Combine(folder, Path.GetFileName(setting[1])));
            text = Files.Toml.TomlEditor.Set(text, "model.toml", setting[0].Split('.'), Path.GetFileName(setting[1]));
        }

        string model = tool.Write("swordfish/model.toml", text);
        double before = Probes.Run(false, "follow", model)[0];
        (double Seconds, double Megabytes)[] changes = Follow(tool, model).GetAwaiter().GetResult();
        double alone = 0.5 * (before + Probes.Run(false, "follow", model)[0]);
        yield return Line.Multiple(
            "From a changed prior to the redrawn swordfish status, by the clock",
            (changes.Select(change => change.Seconds).Median(), double.NaN),
            "its fit",
            alone,
            "≤ 1.5"
        );
        yield return Line.Multiple(
            $"The server's peak MB in the last {Stretch} of {Changes} changes",
            (changes[^Stretch..].Max(change => change.Megabytes), double.NaN),
            $"the first {Stretch}",
            changes[..Stretch].Max(change => change.Megabytes),
            "level"
        );
    }

    /// <summary>The median seconds of the same fits in a warm process, on all the cores, with nothing else running.</summary>
    public static double FitAlone(string file) =>
        Enumerable
            .Range(0, 4 * Priors)
            .Select(change =>
            {
                ProductionModel model = ModelFile.ReadProduction(
                    file,
                    [$"parameters.r.median={Plain(ToFigures(Math.Pow(10, Power(change)), 3))}"]
                );
                var clock = Stopwatch.StartNew();
                _ = model.Fit();
                return clock.Elapsed.TotalSeconds;
            })
            .ToArray()[(2 * Priors)..]
            .Median();

    /// <summary>The prior's median goes from 0.17 to 0.52 again and again.</summary>
    private static double Power(int change) => -0.76 + (0.02 * (change % Priors));

    private static async Task<(double Seconds, double Megabytes)[]> Follow(Tool tool, string model)
    {
        using var server = new Serving(tool["tool/shoal"], [model]);
        await using IBrowser browser = await Chromium.Launch();
        IPage page = await browser.NewPageAsync();
        await page.SetViewportAsync(new() { Width = 1280, Height = 800 });
        await page.GoToAsync(server.Address.ToString());
        await page.WaitForSelectorAsync("#fit-main figure");
        await page.FocusAsync("[type=range][name='parameters.r.median']");
        var changes = new (double, double)[Changes];
        for (int change = 0; change < Changes; change++)
        {
            double milliseconds = await page.EvaluateFunctionAsync<double>(Change, Power(change));
            server.Process.Refresh();
            changes[change] = (milliseconds / 1000, server.Process.WorkingSet64 / 1e6);
        }

        return changes;
    }
}
