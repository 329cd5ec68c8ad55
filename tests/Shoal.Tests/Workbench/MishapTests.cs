namespace Shoal.Tests.Workbench;

/// <summary>What the page shows, and what it keeps, when things go wrong.</summary>
[Slow]
public sealed class MishapTests : Working
{
    private const string Prior = "[parameters]\nr = { prior = \"lognormal\", median = 0.3, cv = 0.4 }  # mine\n";

    [Fact]
    public async Task A_fault_stands_at_its_key_and_the_last_result_is_marked()
    {
        await Open(Prior);
        await Type("parameters.r.cv", "-1");
        await Shows(".field:has([name='parameters.r.cv']) > .fault", "must be");
        await Shows("#fit-status[data-mark=stale]");
        await Shows("#keep:disabled");
        await Type("parameters.r.cv", "0,4");
        await Shows("#notices", "with a point");
        await Type("parameters.r.cv", "");
        await Shows("[data-state=failed]");
        await Type("parameters.r.cv", "0.4");
        await Choose("dynamics.curve", "fox");
        Assert.DoesNotContain("Default: fox", await Text("aside"));
        await Shows("#fit-status[data-mark='']");

        Folder.Model(Prior + "[sampler]\ndraws = 10");
        await Shows("#fit-status[data-mark=failed]", "Do not use");
        await Shows("#fit-main[data-mark=failed]");
        await Shows("#keep:disabled");
        await Click("#step-advice");
        await Shows(".fault", "no projection");

        Folder.Model("[parameters");
        await Shows(".fault", "model.toml, line 4");
        Folder.Model(Prior + "typo = 1");
        await Click("#step-model");
        await Type("parameters.typo", "");
        await Shows("[data-state=done]");
    }

    [Fact]
    public async Task Slow_work_shows_its_progress_and_gives_way_to_Cancel_or_to_a_newer_change()
    {
        await Open(Prior + "[sampler]\ndraws = 1000");
        await Type("sampler.draws", "200000", waits: false);
        await Shows("#fit-status[data-mark=stale]");
        await Until(
            "document.querySelector('.state progress')?.value > 0 && getComputedStyle(document.querySelector('.slow')).visibility == 'visible'"
        );
        await Click("[data-act=cancel]");
        await Shows("[data-state=stale]", "Cancelled");
        await Click("[data-act=resume]", waits: false);
        await Shows("[data-state=running]");
        await Type("sampler.draws", "1500");
        await Shows("#fit-status[data-mark='']", "1,500 draws");
    }

    [Fact]
    public async Task Changes_on_disk_and_in_a_second_tab_are_shown_and_a_killed_server_loses_nothing()
    {
        await Open(Prior);
        string first = await Text("#fit-status");
        Folder.Write("cpue.csv", Scratch.Index.Replace("6.1", "3"));
        await Until(
            $"document.querySelector('#fit-status[data-mark=\"\"]') && document.querySelector('#fit-status').innerText != `{first}`"
        );

        // What is still being typed must not land on a file that has changed meanwhile.
        await Page.FocusAsync("[name='parameters.r.cv']");
        await All("[name='parameters.r.cv']:focus", "e.select()");
        await Page.Keyboard.PressAsync("Backspace");
        Folder.Model(Prior.Replace("0.4", "0.6"));
        await Shows("#notices", "changed on disk");
        await Page.Keyboard.PressAsync("Tab");
        await Settle();
        Assert.Contains("cv = 0.6 }  # mine", Folder.Read("model.toml"));

        PuppeteerSharp.IPage older = Page;
        await NewTab(older.Url);
        await Type("parameters.r.median", "0.45");
        await Click("#keep");
        await Until("document.querySelector('#fit-status thead').innerText.includes('Base case')");
        string kept = await Text("#fit-status");
        await Page.CloseAsync();
        Page = older;
        await Page.BringToFrontAsync();
        await Until("document.querySelector(`[name='parameters.r.median']`).value == '0.45'");
        await Page.ReloadAsync();
        await Shows("#fit-status th", "Base case");
        Assert.Equal(kept, await Text("#fit-status"));

        Server.Dispose();
        await Shows(".offline #offline");
        await Page.CloseAsync();
        await Start("&file=model.toml");
        await Shows("#fit-status th", "Base case");
        Assert.Equal(kept, await Text("#fit-status"));
    }

    [Fact]
    public async Task Users_text_stays_text_on_every_step()
    {
        const string Name = "<img src=x onload=alert(1)></textarea></metadata>'&";
        Folder.Model(
            $"unit = \"{Name}\"\n# {Name}\n[indices.\"{Name}\"]\nweight = 1",
            index: Scratch.Index.Replace("Survey", Name)
        );
        await Page.GoToAsync($"{Server.Origin}/?file=model.toml");
        await Type("title", Name + "\"");
        await Type("#scenario-name", "a&amp;'b");
        await Click("[data-key=text]");
        Assert.StartsWith(Name + "\"", await Text("h1"));
        await Shows("#fit-status th", "a&amp;'b");
        foreach (
            string link in (string[])
                ["#step-model", "#step-data", "#step-scenarios", "#step-advice", "#step-export", ".brand"]
        )
        {
            await Click(link);
            Assert.Empty(await All("#root :is(img:not(.brand *), script, [onload])", "e.outerHTML"));
            Assert.Contains("<img src=x", await Text("body"));
        }
    }

    private async Task Open(string rest)
    {
        Folder.Model(rest);
        await Page.GoToAsync($"{Server.Origin}/?file=model.toml");
        await Settle();
    }
}
