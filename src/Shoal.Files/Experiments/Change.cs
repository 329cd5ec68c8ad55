using Shoal.Files.Models;
using Shoal.Files.Settings;

namespace Shoal.Files.Experiments;

/// <summary>A value that an experiment gives to one key of the model file. Empty text removes the key.</summary>
internal sealed record Change(string[] Path, Setting Value)
{
    /// <summary>
    /// The changes in a table whose keys are keys of the model file. TOML makes nested tables of a dotted key that has no quotes,
    /// so a table is opened up unless it is a value in its own right, such as a prior.
    /// </summary>
    public static IEnumerable<Change> AllIn(IEnumerable<KeyValuePair<string, Setting>> entries, string[]? prefix = null) =>
        from entry in entries
        let path = (string[])[.. prefix ?? [], .. PathOf(entry.Key, prefix)]
        from change in entry.Value.AsTable is { Count: > 0 } table && IsBranch(path, entry.Value)
            ? AllIn(table, path)
            : [new Change(path, entry.Value)]
        select change;

    /// <summary>Only a whole key is split at its dots. Further in, a dot is part of a name, such as an index's.</summary>
    public static string[] PathOf(string key, string[]? prefix) =>
        prefix is [.., "procedures" or "indices" or "fleets" or "selectivity" or "se_columns" or "stocks" or "covariates" or "allocation" or "at"]
            ? [key]
            : [.. Overrides.PathOf(key)];

    public void ApplyTo(Setting root) =>
        Overrides.Put(root, Path, Value.IsText && Value.Text().Length == 0 ? null : Value.CopyAs(Path), Value.Origin);

    /// <summary>Whether this changes a key that is, holds or lies within the other.</summary>
    public bool Overlaps(IReadOnlyList<string> other) => Path.Zip(other).All(pair => pair.First == pair.Second);

    private static bool IsBranch(string[] path, Setting table) =>
        path is [ModelVariants.TruthKey, _, ..]
            ? IsBranch(path[1..], table)
            : path.Length == 1
                || path is ["procedures", _] or ["loop", "covariates"]
                || (
                    path is ["loop", "rule"] or ["procedures", _, "rule"]
                    && table["type"] is null
                    && !Loops.LoopKeys.PlainRules.Any(table.Entries.ContainsKey)
                )
                || path is ["fleets" or "selectivity", _] or ["fleets", _, "discards"] or ["biology", "growth" or "length_weight", ..]
                || path is ["indices" or "stocks", _] or ["stocks", _, "parameters"] or ["projection", "risk" or "largest_catch" or "covariates"]
                || (path.Aggregate((KeySpec?)ModelKeys.Root, Child)?.Kind is KeyKind.Prior or KeyKind.SignedPrior && table["prior"] is null);

    private static KeySpec? Child(KeySpec? parent, string name) =>
        parent?.Kind == KeyKind.NamedTables ? parent with { Kind = KeyKind.Table } : parent?.Children.FirstOrDefault(child => child.Name == name);
}
