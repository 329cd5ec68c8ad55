using System.Text.RegularExpressions;
using Shoal.Files;
using Shoal.Files.Models;
using Shoal.Files.Toml;

namespace Shoal.Cli.Workbench;

/// <summary>Writes some scenarios as an experiment. The first is its base, so that it does not change with the model.</summary>
internal sealed partial class ScenarioEnsemble(Desk desk, SettingsFile model, Scenario[] scenarios)
{
    private static readonly string[][] OwnKeys =
    [
        ["base"],
        ["set"],
        ["vary", "scenario"],
    ];

    /// <summary>
    /// The ensemble's file, brought up to date with the scenarios. A comment has a checksum of the keys that are written here, so that a
    /// file in which a user has written them is left alone.
    /// </summary>
    public string Text(SettingsFile file)
    {
        SettingsFile[] runs = [.. scenarios.Select(scenario => desk.Read(scenario.File))];
        Refusals.Require(runs.Length > 1, Say("An ensemble needs two or more scenarios."));
        Array.ForEach(runs, run => _ = run.Family ?? throw run.Fault ?? new(Say($"{run.Path} is not a model file.")));
        Refusals.Require(
            runs.All(run => run.Family == model.Family),
            Say("The scenarios of an ensemble must all be the same kind of model as this one.")
        );
        Refusals.Require(
            file.Bytes is null
                || file.Text.Contains(Checksum(file.Root ?? throw file.Fault!), StringComparison.Ordinal),
            Say(
                $"{file.Path} has scenarios or settings that were written by hand, so it is left as it is. Run it from the first page, or rename it."
            )
        );
        file = file.Bytes is not null
            ? file
            : SettingsFile.Of(
                file.Path,
                "# workbench:0\nbase = \"\"\n\n[ensemble]\nweights = \"equal\"\n"u8.ToArray(),
                desk.Families
            );
        (string, Setting?)[] shared = Changes(runs[0], model, isShared: true);
        Setting?[] values =
        [
            ModelChoice.Relative(runs[0].Path, model.Origin),
            shared is [] ? null : Setting.Of(shared),
            Setting.Of(
                runs.Select(
                    (run, i) => Setting.Of([("name", NameOf(scenarios[i])), .. Changes(runs[0], run, isShared: false)])
                )
            ),
        ];
        Setting wanted = file.Root!.CopyAs([]);
        foreach ((string[] key, Setting? value) in OwnKeys.Zip(values))
        {
            Overrides.Put(wanted, key, value, model.Origin);
        }

        return AnyChecksum().Replace(file.With(file.Root.ChangesTo(wanted, file.Keys)), Checksum(wanted), count: 1);
    }

    private static string Checksum(Setting root)
    {
        IEnumerable<string> values = OwnKeys.Select(key =>
            root.At(key) is { } value ? TomlText.Of(value.WithPaths(null, _ => "", sorts: true)) : ""
        );
        return "# workbench:" + Sha256.Of(string.Join('\n', values))[..12];
    }

    [GeneratedRegex(@"# workbench:\w+")]
    private static partial Regex AnyChecksum();

    /// <summary>An experiment takes empty text to remove a key.</summary>
    private (string, Setting?)[] Changes(SettingsFile first, SettingsFile other, bool isShared) =>
        [
            .. from change in Part(first, isShared).ChangesTo(Part(other, isShared), model.Keys)
            select (TomlEditor.Dotted(change.Path), (Setting?)(change.Value ?? "")),
        ];

    private Setting Part(SettingsFile file, bool isShared) =>
        Setting.Of([
            ("model", model.Family!.Name),
            .. from entry in file.SeenFrom(model.Origin).Entries
            where entry.Key != "model" && Companions.Shared.Contains(entry.Key) == isShared
            select (entry.Key, (Setting?)entry.Value),
        ]);

    private string NameOf(Scenario scenario) =>
        scenarios.Count(other => other.Name == scenario.Name) == 1 ? scenario.Name : scenario.File;
}
