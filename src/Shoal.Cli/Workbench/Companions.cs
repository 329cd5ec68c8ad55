using Shoal.Files.Models;
using Shoal.Files.Toml;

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

    /// <summary>
    /// The ensemble's file, brought up to date with the ticked scenarios. The first is its base, so that it does not change with the model.
    /// </summary>
    public string EnsembleText(View view)
    {
        Scenario[] ticked = Ticked(view);
        SettingsFile[] files = [.. ticked.Select(scenario => desk.Read(scenario.File))];
        Refusals.Require(files.Length > 1, Say("An ensemble needs two or more scenarios."));
        Array.ForEach(files, file =>
            _ = file.Family ?? throw file.Fault ?? new(Say($"{file.Path} is not a model file."))
        );
        Refusals.Require(
            files.All(file => file.Family == model.Family),
            Say("The scenarios of an ensemble must all be the same kind of model as this one.")
        );
        Setting first = files[0].SeenFrom(model.Origin);
        SettingsFile file = EnsembleFile.Bytes is null
            ? SettingsFile.Of(
                EnsembleFile.Path,
                "base = \"\"\n\n[ensemble]\nweights = \"equal\"\n"u8.ToArray(),
                desk.Families
            )
            : EnsembleFile;
        (string, Setting?)[] shared = Changes(model.SeenFrom(model.Origin), isShared: true);
        Setting wanted = (file.Root ?? throw file.Fault!).CopyAs([]);
        Overrides.Put(wanted, ["base"], ModelChoice.Relative(files[0].Path, model.Origin), model.Origin);
        Overrides.Put(wanted, ["set"], shared is [] ? null : Setting.Of(shared), model.Origin);
        Overrides.Put(
            wanted,
            ["vary", "scenario"],
            Setting.Of(
                files.Select(
                    (one, i) =>
                        Setting.Of([("name", NameOf(i)), .. Changes(one.SeenFrom(model.Origin), isShared: false)])
                )
            ),
            model.Origin
        );
        return file.With(file.Root.ChangesTo(wanted, file.Keys));

        // An experiment takes empty text to remove a key.
        (string, Setting?)[] Changes(Setting other, bool isShared) =>
            [
                .. from change in Part(first, isShared).ChangesTo(Part(other, isShared), model.Keys)
                select (TomlEditor.Dotted(change.Path), (Setting?)(change.Value ?? "")),
            ];

        Setting Part(Setting root, bool isShared) =>
            Setting.Of([
                ("model", model.Family!.Name),
                .. root
                    .Entries.Where(entry => entry.Key != "model" && Shared.Contains(entry.Key) == isShared)
                    .Select(entry => (entry.Key, (Setting?)entry.Value)),
            ]);

        string NameOf(int i) =>
            ticked.Count(other => other.Name == ticked[i].Name) == 1 ? ticked[i].Name : ticked[i].File;
    }
}
