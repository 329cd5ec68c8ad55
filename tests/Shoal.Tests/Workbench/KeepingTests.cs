namespace Shoal.Tests.Workbench;

/// <summary>Nothing of a user's is written over, and nothing old passes for new.</summary>
public sealed class KeepingTests : IDisposable
{
    private readonly Scratch _folder = new();
    private readonly Serving _server;

    public KeepingTests()
    {
        _folder.Model();
        _server = new(null, [_folder.Root]);
    }

    public void Dispose()
    {
        _server.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task An_edit_of_a_version_that_has_since_changed_is_refused()
    {
        using Talking one = await Talking.Open(_server, "model.toml");
        using Talking other = await Talking.Open(_server, "model.toml");
        string seen = other.Version;
        await one.Do("set", "[\"title\"]", "First", "model.toml");
        await one.Until("<h1>First");
        await other.Do("set", "[\"title\"]", "Second", "model.toml", seen);
        await other.Until("your change was not made");
        Assert.StartsWith("title = \"First\"\n[data]", _folder.Read("model.toml"));
    }

    [Theory, InlineData("model.toml"), InlineData("model-2.toml")]
    public async Task A_new_version_of_a_table_takes_the_place_of_the_old_in_the_open_model_or_the_one_that_came_with_it(
        string model
    )
    {
        _folder.Write("cpue-2.csv", Scratch.Index.Replace("6.1", "6.3"));
        _folder.Write("model-2.toml", _folder.Read("model.toml"));
        using Talking tab = await Talking.Open(_server, "model.toml");
        await tab.Do(
            "bring",
            "",
            ["cpue-2.csv", "cpue.csv", .. model is "model.toml" ? [] : new[] { model, "model.toml" }]
        );
        await tab.Until("now uses cpue-2.csv in place of cpue.csv");
        Assert.Contains("index = \"cpue-2.csv\"\n", _folder.Read(model));
    }

    [
        Theory,
        InlineData("", "Up to date"),
        InlineData("--seed 7", "Out of date"),
        InlineData("--set parameters.psi=0.5", "Out of date")
    ]
    public async Task Results_from_a_terminal_are_current_only_if_their_command_changed_nothing(
        string options,
        string state
    )
    {
        string[] line = $"check model.toml --out model-results/checks {options}".Trim().Split(' ');
        _folder.Model("[simulation]\nreplicates = 2\n[checks]\npeels = 1");
        using var running = new Running(new(Serving.Built, line) { WorkingDirectory = _folder.Root });
        Assert.Equal(0, (await running.End()).Code);
        using Talking tab = await Talking.Open(_server, "model.toml", "checks");
        Assert.Contains($"<b role=\"status\">{state}</b>", tab.Html);
    }

    [Fact]
    public async Task A_removed_scenario_keeps_its_results_and_an_ensemble_that_was_edited_by_hand_stays()
    {
        using Talking tab = await Talking.Open(_server, "model.toml");
        await tab.Until("Up to date");
        foreach (string name in (string[])["a", "b", "c"])
        {
            await tab.Do("keep", value: name, file: "model.toml");
        }

        await tab.Do("view", value: "?file=model.toml&step=scenarios");
        await tab.Until("from a to c");

        // Another tab compares other scenarios, and neither holds up the other.
        using Talking other = await Talking.Open(_server, "model.toml", "scenarios");
        await other.Do("toggle", "model-scenarios/c.toml");
        await other.Until("from a to b");
        await tab.Do("toggle", "model-scenarios/a.toml");
        await tab.Until("from b to c");
        await tab.Do("toggle", "model-scenarios/a.toml");
        await tab.Do("forget", "model-scenarios/c.toml", file: "model.toml");
        await tab.Do("keep", value: "c", file: "model.toml");
        await tab.Until("is named 'c' already");

        await tab.Do("view", value: "?file=model.toml&step=ensemble");
        await tab.Do("run", "ensemble");
        await tab.Until("A mixture of 2 runs");
        string own = _folder.Read("model-ensemble.toml") + "\n[set]\n\"parameters.psi\" = 0.5\n";
        _folder.Write("model-ensemble.toml", own);
        await tab.Do("run", "ensemble");
        await tab.Until("written by hand");
        Assert.Equal(own, _folder.Read("model-ensemble.toml"));
    }
}
