using Shoal.Files;
using Shoal.Files.Toml;

namespace Shoal.Cli.Workbench.Forms;

/// <summary>One key of a file, as a form shows it.</summary>
/// <param name="Path">From the top of the file.</param>
/// <param name="Key">Its declaration.</param>
/// <param name="Given">Its value in the file.</param>
/// <param name="Default">The value that holds without that, if it is known.</param>
internal sealed record Field(string[] Path, Key Key, Setting? Given, Setting? Default)
{
    /// <inheritdoc cref="UserAction.Seed"/>
    public string? Seed { get; init; }

    public Shape Shape => Key.Shape;

    public Setting? Value => Given ?? Default;

    public string Name => TomlEditor.Dotted(Path);

    /// <summary>It is safe as the id of an element or a figure, whatever names the user chose.</summary>
    public string Id => "key-" + Sha256.Of(Name)[..12];

    /// <summary>The key of its actions.</summary>
    public string Target => TomlText.Of(Path);

    /// <summary>Whether it is a [table] of the file, or a named part of one, whose keys each have a default of their own.</summary>
    public bool IsSection => Shape is { IsTable: true, Items: null } && (Path.Length <= 1 || IsNamed);

    /// <summary>Whether the user chose its name.</summary>
    public bool IsNamed { get; init; }

    /// <summary>The keys of [projection] that are lists of policies.</summary>
    public static IEnumerable<string> Policies => Advice.AdviceWords.Lists.Select(list => list.Key).Append("rules");

    public Field Child(Key key, bool isNamed = false) =>
        new(
            [.. Path, key.Name],
            key,
            Given?.At(key.Name),
            Given is null || IsSection || Given.AsTable is not null ? Default?.At(key.Name) : null
        )
        {
            IsNamed = isNamed,
            Seed = Seed
                ?? (
                    IsSection ? Fellows(key.Name)
                    : Given is null && Default is not null ? SeedOf((Path, Default))
                    : null
                ),
        };

    private static string SeedOf(params IEnumerable<(string[] Path, Setting Value)> seeds) =>
        TomlText.Of(
            Setting.Of(
                seeds.Select(seed => Setting.Of([Setting.Of(seed.Path.Select(name => (Setting)name)), seed.Value]))
            )
        );

    /// <summary>One policy in a file takes the place of all the default ones, which the form shows as if they would stay.</summary>
    private string? Fellows(string name) =>
        Path is ["projection"] && Policies.Contains(name) && Policies.All(key => Given?.At(key) is null)
            ? SeedOf(
                Policies
                    .Where(key => Default?.At(key) is not null)
                    .Select(key => ((string[])[.. Path, key], Default![key]!))
            )
            : null;
}
