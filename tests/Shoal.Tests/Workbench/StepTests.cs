using System.IO.Compression;
using System.Text.Json;

namespace Shoal.Tests.Workbench;

/// <summary>An assessment from data to paper, in Chromium.</summary>
[Slow]
public sealed class StepTests : Working
{
    private const string Model = "example-simulated/model.toml";

    public static TheoryData<string> Families => [.. FamilyList.Standard.All.Select(family => family.Name)];

    [Fact]
    public async Task Data_are_dropped_pasted_and_questioned_and_their_roles_can_be_changed()
    {
        await AssertSound();
        await Page.EvaluateFunctionAsync(
            """
            text => {
              const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File([text], "渔获量.csv"));
              document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
            }
            """,
            Scratch.Catch
        );
        await Shows("thead [data-role=catch]");
        await Page.FocusAsync("#cells");
        await Page.Keyboard.SendCharacterAsync(
            "Year\tCPUE A\tCPUE B\n2001\t9.1\t4\n2002\t0\t3.9\n2003\t8\t3.2\n2004\t6.9\t3.3\n2005\t6.2\t2.6\n2006\t5.5\t2.5\n"
        );
        await Click(".paste button");
        await Shows(".question", "an index of zero");
        await Click(".question .primary");
        await Shows("#figure-data", "CPUE B");
        Assert.Contains("zero_index = \"missing\"", Folder.Read("model.toml"));
        await Choose("CPUE B", "Not used");
        await Shows("thead [data-role=unused]");
        Assert.Contains("indices = [\"CPUE A\"]", Folder.Read("model.toml"));
        await Choose("CPUE B", "Index");
        await Type("data.indices", "");
        await Upload(Folder.Write("more/survey.csv", Scratch.Index));
        await Shows("#figure-data", "Survey");
        await Shows("#figure-data", "CPUE B");
        await Shows("[data-key=age-structured][data-lacking]");
        await AssertSound();
        await Click("[data-key=continuous-production]:not([data-lacking])");
        Assert.Contains("zero_index", Folder.Read("continuous-production.toml"));
    }

    [Fact]
    public async Task A_workbook_and_a_peer_s_file_each_get_a_model_that_fits()
    {
        await Upload(
            Folder.Write(
                "more/stock.xlsx",
                Xlsx.Of(("Catch", Xlsx.Rows(Scratch.Catch)), ("CPUE", Xlsx.Rows(Scratch.Index)))
            )
        );
        await Shows("#data-tables h2", "sheet 'CPUE'");
        await Click("#step-model");
        await Shows("#fit-status[data-mark='']", "In 2008");

        await Click(".brand");
        await Upload(Path.Combine(Repository.Root, "examples", "quarterly", "inp.txt"));
        await Shows(".chosen", "in continuous time");
        await Click("#step-model");
        await Shows("#fit-status[data-mark='']", "In 2024");
    }

    [Fact]
    public async Task A_second_index_joins_those_of_a_table_with_everything()
    {
        await Upload(
            Folder.Write(
                "more/带鱼.csv",
                "年份,产量（吨）,拖网CPUE\n"
                    + string.Concat(
                        Enumerable
                            .Range(2001, 8)
                            .Select(year => $"{year},{100 + (year % 7 * 13)},{9.3 - (year % 2000 * 0.4):F1}\n")
                    )
            )
        );
        await Upload(Folder.Write("more/survey.csv", Scratch.Index));
        await Shows("#figure-data", "Survey");
        Assert.Equal(["catch", "index", "index"], await All(".roles label", "e.dataset.role"));
    }

    [Fact]
    public async Task The_fit_follows_a_prior_beside_the_kept_run_and_the_command_gives_the_same()
    {
        await Click("[data-key=simulated]");
        string first = Folder.Read(Model);
        string[] before = await All("#fit-status tbody td:nth-child(2)", "e.innerText");
        string curve = (await All(".prior svg", "e.innerHTML"))[1];
        await Click("#keep");
        await Type("parameters.r.median", "0.6");
        await Shows("#fit-status th", "Base case");
        await Shows("#fit-main figcaption", "kept run 'Base case'");
        Assert.Equal(first.Replace("median = 0.25", "median = 0.6"), Folder.Read(Model));
        Assert.Equal(before, await All("#fit-status tbody td:last-child", "e.innerText"));
        Assert.NotEqual(curve, (await All(".prior svg", "e.innerHTML"))[1]);
        await Shows(".keys", "Posterior");
        await AssertSound();

        string[] after = await All("#fit-status tbody td:nth-child(2)", "e.innerText");
        Assert.True(after[^1].ToNumber() > before[^1].ToNumber());
        await RunShownCommand();
        JsonElement summary = Folder.Json("example-simulated/model-results/fit/summary.json");
        AssertClose(summary.Number("quantities", "r", "q50"), after[^1].ToNumber(), 0, 0.0005);

        // The values of a chart, by keyboard and by pointer.
        await Page.FocusAsync("#figure-kobe");
        await Page.Keyboard.PressAsync("ArrowRight");
        Assert.Matches(@"1976: B/BMSY 2\.\d+, F/FMSY 0\.\d+", await Text("#tip span"));
        decimal[] place =
        [
            .. (await All("#ring", "e.style.translate"))[0]
                .Replace("px", "")
                .Split(' ')
                .Select(text => (decimal)text.ToNumber()),
        ];
        await Page.Mouse.MoveAsync(5, 5);
        await Shows("#tip[hidden]");
        await Page.Mouse.MoveAsync(place[0], place[1]);
        await Shows("#tip:not([hidden])", "F/FMSY");

        await Page.FocusAsync("[type=range][name='parameters.r.cv']");
        await Page.Keyboard.PressAsync("ArrowRight");
        await Settle();
        Assert.Contains("median = 0.6, cv = 0.417", Folder.Read(Model));
        await Choose("parameters.r", "Gamma");
        await Shows("[name='parameters.r.shape']");
        await Click("#undo");
        await Click("#undo");
        await Click("#undo");
        Assert.Equal(first, Folder.Read(Model));
        await Click("#redo");
        Assert.Equal(after, await All("#fit-status tbody td:nth-child(2)", "e.innerText"));
    }

    [Fact]
    public async Task Checks_scenarios_and_an_ensemble_are_run_and_go_out_of_date()
    {
        await Click("[data-key=simulated]");
        await Click("#keep");
        await Type("parameters.Bmsy_K", "0.5");
        await Type("#scenario-name", "Schaefer 型");
        await Click("#step-scenarios");
        await Shows("#compared-opening", "from Base case to Schaefer 型");
        await AssertSound();

        await Click("#step-ensemble");
        await Click("[data-act=run]");
        await Shows(".results", "A mixture of 2 runs");
        await AssertSound();
        const string Summary = "example-simulated/model-results/ensemble/summary.json";
        string own = Folder.Read(Summary);
        Directory.Delete(Folder[Path.GetDirectoryName(Summary)!], recursive: true);
        await RunShownCommand();
        Assert.Equal(own, Folder.Read(Summary));

        await Click("#step-checks");
        await Type("simulation.replicates", "10");
        await Click("[data-act=run]");
        await Shows("#checks-opening[data-mark=''] .checks", "Mohn");
        await AssertSound();
        await Type("checks.peels", "3");
        await Shows("#checks-opening[data-mark=stale]");

        await Click("#step-advice");
        await Shows("#checked", "have changed since the checks were run");
        await Click("#step-scenarios");
        string compared = await Text("#compared-opening");
        File.WriteAllLines(
            Folder["example-simulated/catch.csv"],
            File.ReadAllLines(Folder["example-simulated/catch.csv"])
                .Select(line => line.StartsWith("2024", StringComparison.Ordinal) ? "2024,9000,9000" : line)
        );
        await Shows(".question", "still those of the earlier data");
        await Click("[data-act=refit]");
        await Until(
            $"!document.querySelector('.question') && document.querySelector('#compared-opening[data-mark=\"\"]')?.innerText.length > 0 && document.querySelector('#compared-opening').innerText != `{compared}`"
        );
        await Click("[data-act=restore]");
        Assert.Contains("Bmsy_K = 0.4", Folder.Read(Model));
        Assert.Contains("peels = 3", Folder.Read(Model));
    }

    [Fact]
    public async Task Advice_follows_its_settings_a_catch_is_tried_and_a_loop_is_run()
    {
        await Click("[data-key=simulated]");
        await Click("#step-advice");
        await Type("reference_points.b_limit", "0.5");
        await Type("projection.catches", "5000");
        await Shows("#advice-decisions", "Catch 5,000");
        await Shows("#advice-decisions", "0.8 × Fmsy");
        await Shows("#advice-risk .pass", "within the risk limit");
        await Type("#catch", "11000");
        await Shows("#advice-risk .fail", "11,000 t is beyond");
        double tried = (await All(".risks td:last-child", "e.innerText"))[1].TrimEnd('%').ToNumber() / 100;
        await Click("#advice-risk button");
        await Shows("#advice-decisions", "Catch 11,000");
        await Shows("#advice-decisions", "ICES rule");
        await AssertSound();
        await RunShownCommand();
        string[] lines = File.ReadAllLines(Folder["example-simulated/model-results/advice/decision.csv"]);
        string above = lines.Single(line => line.StartsWith("catch,11000,", StringComparison.Ordinal)).Split(',')[
            lines[0].Split(',').IndexOf("p_above_Bmsy")
        ];
        AssertClose(1 - above.ToNumber(), tried, 0, 0.005);

        await Click("#step-loop");
        await Click("[data-act=loop]");
        await Type("replicates", "4");
        await Click("[data-act=run]");
        await Shows("#loop-opening", "3 procedures on 1 scenario, with 4 replicates");
        await AssertSound();

        // Running it again keeps what was exported.
        await Click("#step-export");
        await Click("#export-loop [data-act=export]");
        await Click("#step-loop");
        await Click("[data-act=run]");
        await Shows(".downloads", "Word report");
    }

    [Fact]
    public async Task The_paper_and_its_figures_are_taken_away_in_Chinese()
    {
        await Click("#language");
        await Click("[data-key=illex]");
        foreach (
            string step in (string[])["data", "model", "checks", "scenarios", "ensemble", "advice", "loop", "export"]
        )
        {
            await Click($"#step-{step}");
            await AssertSound();
            Assert.All(await All(".steps a, .state > b, button, .empty h2", "e.innerText"), words =>
                Assert.Matches(@"\p{IsCJKUnifiedIdeographs}", words)
            );
        }

        await Click("#export-assessment [data-act=export]");
        await Shows("#export-assessment [data-state=done]");
        string[] links = await All("#export-assessment .downloads a", "e.href");
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        foreach (
            (string link, string entry) in new[]
            {
                (links[0], "word/document.xml"),
                (links[1], "xl/workbook.xml"),
                (links[3], "kobe.png"),
            }
        )
        {
            using var archive = new ZipArchive(
                await client.GetStreamAsync(link + Server.Address.Query, TestContext.Current.CancellationToken)
            );
            Assert.NotNull(archive.GetEntry(entry));
        }

        await Page.GoToAsync(links[2]);
        await Shows("html[lang=zh-Hans] #figure-kobe");
    }

    /// <summary>A family that is added with no example fails here.</summary>
    [Theory, MemberData(nameof(Families))]
    public async Task Every_family_is_fitted_and_has_every_key_in_its_form(string family)
    {
        (string example, string key, string value) = family switch
        {
            "production" => ("illex", "parameters.r.median", "0.6"),
            "continuous-production" => ("quarterly", "parameters.psi.median", "0.5"),
            "age-structured" => ("ages", "biology.natural_mortality", "0.3"),
            "cpue" => ("logbook", "cpue.formula", "catch / effort ~ factor(year)"),
            _ => throw new ArgumentOutOfRangeException(nameof(family)),
        };
        await Click($"[data-key={example}]");
        string before = await Text("#fit-status");
        await Type(key, value);
        await Shows("[data-state=done]");
        Assert.NotEqual(before, await Text("#fit-status"));
        await Shows(".results figure metadata");

        HashSet<string> shown = [];
        foreach (string step in (string[])["data", "model", "checks", "advice", "export"])
        {
            await Click($"#step-{step}");
            while (await All("main .fold[aria-expanded=false]", "e.id") is not [])
            {
                await Click("main .fold[aria-expanded=false]");
            }

            shown.UnionWith(await All("aside :is(label, legend) code", "e.innerText"));
            Assert.Empty(await Text(".fault"));
            await AssertSound();
        }

        Keys.Key[] tables = FamilyList.Standard.All.Single(one => one.Name == family).Keys.Keys!;
        Expect.None(
            tables
                .SelectMany(table => (table.Shape.Items is null ? table.Shape.Keys ?? [] : []).Prepend(table))
                .Select(one => one.Name)
                .Except([.. shown, "format", "model"])
        );
    }

    [Fact]
    public async Task Tables_of_ages_lead_to_an_age_structured_fit_by_the_form_s_own_prompts()
    {
        await Upload([
            .. new[] { "catch", "index", "catch_ages", "index_ages" }.Select(name =>
                Path.Combine(Repository.Root, "examples", "ages", name + ".csv")
            ),
        ]);
        await Click("#step-model");
        (string Key, string Value)[] answers =
        [
            ("biology.natural_mortality", "0.25"),
            ("biology.maturity", "0, 0.2, 0.5, 0.8, 1, 1, 1, 1, 1, 1"),
            ("biology.weight", "0.1, 0.5, 0.9, 1.5, 2, 2.4, 2.7, 3, 3.3, 3.5"),
            ("recruitment.steepness", "0.75"),
            ("recruitment.cv", "0.5"),
            ("fleets.Trawl.cv", "0.05"),
            ("indices.Survey.cv", "0.2"),
        ];
        foreach ((string key, string value) in answers)
        {
            await Type(key, value);
        }

        await Shows("#fit-status[data-mark='']", "SSB/SSBmsy in 2025");
    }
}
