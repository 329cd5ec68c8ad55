namespace Shoal.Files.Toml;

internal static class Differences
{
    /// <summary>The fewest changes that turn some settings into others, as an experiment would make them. A null value removes its key.</summary>
    /// <param name="old">The settings as they are.</param>
    /// <param name="to">As they are to be.</param>
    /// <param name="shape">Their declaration, which says which tables are changed key by key.</param>
    public static IEnumerable<(string[] Path, Setting? Value)> ChangesTo(this Setting? old, Setting? to, Shape? shape)
    {
        if (
            to?.AsTable is { Count: > 0 } table
            && (old is null ? shape?.IsTable : old.AsTable is not null) == true
            && shape?.Merges?.Invoke(to) == true
        )
        {
            return from name in table.Keys.Union(old?.Entries.Keys.ToArray() ?? [])
                from change in (old?[name]).ChangesTo(to[name], shape.Child(name))
                select ((string[])[name, .. change.Path], change.Value);
        }

        return Text(old) == Text(to) ? [] : [([], to)];

        static string? Text(Setting? value) =>
            value is null ? null : TomlText.Of(value.WithPaths(null, _ => "", sorts: true));
    }
}
