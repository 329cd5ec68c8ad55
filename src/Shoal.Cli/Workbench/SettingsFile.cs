using System.Text;
using Shoal.Experiments;
using Shoal.Files;
using Shoal.Files.Models;
using Shoal.Files.Tables;
using Shoal.Files.Toml;

namespace Shoal.Cli.Workbench;

/// <summary>A model's or an experiment's file as it was at one moment, which may be missing or broken.</summary>
/// <param name="Path">Within the folder.</param>
/// <param name="Bytes">Null if it is not there, or cannot be read.</param>
internal sealed record SettingsFile(string Path, byte[]? Bytes)
{
    /// <summary>Its <see cref="WorkFolder.Stamp"/>.</summary>
    public string Version { get; } = Bytes is null ? WorkFolder.Absent : Sha256.Of(Bytes);

    public string Text { get; private init; } = "";

    /// <summary>Null if it is not TOML.</summary>
    public Setting? Root { get; private init; }

    /// <summary>Null for an experiment, and for a file with a <see cref="Fault"/>.</summary>
    public Family? Family { get; private init; }

    /// <summary>Why no form can be made of it.</summary>
    public InputException? Fault { get; private init; }

    public bool IsExperiment => Fault is null && Family is null;

    public Shape Keys => Family?.Keys ?? ExperimentKeys.All.Shape;

    /// <summary>False for another program's TOML.</summary>
    public bool IsShoals => Root is null || (Root["data"] ?? Root["base"] ?? Root["model"]) is not null;

    /// <summary>Its path without the ending, from which the names of its scenarios and results are made.</summary>
    public string Stem => Path[..Path.LastIndexOf(".toml", StringComparison.OrdinalIgnoreCase)];

    public Origin Origin => new(Path, System.IO.Path.GetDirectoryName(Path) ?? "");

    public string? Title => Root?["title"] is { IsText: true } title ? title.Text() : null;

    public static SettingsFile Read(WorkFolder folder, FamilyList families, string path) =>
        InputException.Or(
            () =>
                Of(
                    path,
                    folder.Read(path) ?? throw new InputException(Say($"there is no file '{path}'.{""}").Capitalised()),
                    families
                ),
            fault => new SettingsFile(path, null) { Fault = fault }
        );

    public static SettingsFile Of(string path, byte[] bytes, FamilyList families)
    {
        var file = new SettingsFile(path, bytes);
        try
        {
            file = file with { Text = TextDecoder.Decode(bytes, path).Text };
            file = file with { Root = TomlReader.ReadFile(file.Text, path) };
            return ModelSettings.IsExperiment(file.Root) ? file : file with { Family = families.Of(file.Root) };
        }
        catch (InputException fault)
        {
            return file with { Fault = fault };
        }
    }

    /// <summary>Its text after some changes, in order. A null value removes its key.</summary>
    public string With(IEnumerable<(string[] Path, Setting? Value)> changes) =>
        changes.Aggregate(Text, (text, change) => TomlEditor.Set(text, Path, change.Path, change.Value));

    /// <summary>Some text as its bytes. A file that was not plain UTF-8 gets the mark by which Notepad knows that it now is.</summary>
    public byte[] Encoded(string text) =>
        Bytes is not null && text == Text ? Bytes
        : Bytes is null || Bytes.AsSpan().SequenceEqual(Encoding.UTF8.GetBytes(Text)) ? Encoding.UTF8.GetBytes(text)
        : [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text)];

    /// <summary>Its settings, with their paths as a file in another place would name them.</summary>
    public Setting SeenFrom(Origin origin) =>
        Root!.WithPaths(Keys, file => ModelChoice.Relative(file.FilePath(), origin));

    /// <summary>The paths of the files that one of its settings names.</summary>
    public string[] FilesIn(params string[] key)
    {
        List<string> paths = [];
        Root?.At(key)
            ?.WithPaths(Keys.At(key), file =>
            {
                paths.AddRange(InputException.Or<string[]>(() => [file.FilePath()], _ => []));
                return "";
            });
        return [.. paths.Distinct()];
    }
}
