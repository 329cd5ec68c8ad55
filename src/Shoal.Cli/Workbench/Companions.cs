namespace Shoal.Cli.Workbench;

/// <summary>The files and the commands that go with a model. Those of model.toml are all named model-something.</summary>
internal sealed class Companions(Desk desk, SettingsFile model)
{
    public const string Fit = "fit",
        Checks = "checks",
        Advice = "advice",
        Assessment = "assessment",
        Comparison = "comparison",
        Ensemble = "ensemble",
        EnsembleAdvice = "ensemble-advice",
        Loop = "loop",
        Experiment = "experiment";

    /// <summary>The tables that are taken from the model as it is now, and not from a scenario.</summary>
    public static readonly string[] Shared =
    [
        ReferencePointKeys.Table,
        "title",
        "report",
        .. CommonKeys.TablesOfCommands,
    ];

    public Scenario[] Scenarios => field ??= Scenario.Of(model, desk.Folder);

    public SettingsFile LoopFile => field ??= desk.Read($"{model.Stem}-loop.toml");

    public SettingsFile EnsembleFile => field ??= desk.Read($"{model.Stem}-ensemble.toml");

    /// <summary>A small closed loop, whose truth is the model's fit.</summary>
    public string FirstLoop(Language language) =>
        $$"""
            base = {{TomlText.Of(Path.GetFileName(model.Path))}}
            replicates = 20

            [loop]
            years = 15
            interval = 3
            implementation_sd = 0.1

            [procedures.{{TomlText.Key(Say("Model-based rule").In(language))}}]
            type = "assessment"
            rule = { type = "hockey-stick", target = 0.8 }

            [procedures.{{TomlText.Key(Say("Index-based rule").In(language))}}]
            type = "index-ratio"
            max_increase = 0.2
            max_decrease = 0.3

            [procedures.{{TomlText.Key(Say("Unchanged catch").In(language))}}]
            type = "constant-catch"
            recent_catch_multiple = 1

            """;

    /// <summary>The scenarios that a tab has ticked: the model's own but for any that it has left out, and any others that it has added.</summary>
    public Scenario[] Ticked(View view) =>
        [
            .. Scenarios.Where(own => !view.Toggled.Contains(own.File)),
            .. desk.Listing.Scenarios.Where(view.Toggled.Contains).Select(file => new Scenario(file)).Except(Scenarios),
        ];

    /// <summary>The command of a name, which is also that of its results folder.</summary>
    public Job Command(string name, View view)
    {
        (string verb, string[] files) = name switch
        {
            Fit => ("fit", [model.Path]),
            Checks => ("check", [model.Path]),
            Advice => ("project", [model.Path]),
            Assessment => ("assess", [model.Path]),
            Experiment => ("experiment", [model.Path]),
            Comparison => ("compare", [.. Ticked(view).Select(scenario => scenario.Run(desk.Folder))]),
            Ensemble => ("experiment", [EnsembleFile.Path]),
            EnsembleAdvice => ("project", [EnsembleFile.Path]),
            Loop => ("experiment", new[] { LoopFile.Path }),
            _ => throw new ArgumentOutOfRangeException(nameof(name)),
        };
        var job = new Job(verb, files, $"{model.Stem}-results/{name}");

        // A command replaces its whole folder, so one that has been exported is exported again.
        return desk.Folder.Refusal($"{job.Out}/report.docx") is null && File.Exists($"{job.Out}/report.docx")
            ? job.Exported
            : job;
    }

    /// <inheritdoc cref="ScenarioEnsemble.Text"/>
    public string EnsembleText(View view) => new ScenarioEnsemble(desk, model, Ticked(view)).Text(EnsembleFile);
}
