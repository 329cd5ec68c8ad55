using Shoal.Experiments;
using Shoal.Loops;

namespace Shoal.Files.Experiments;

/// <summary>A value that an experiment gives to one key of the model file. Empty text removes the key.</summary>
internal sealed record Change(string[] Path, Setting Value)
{
    /// <summary>
    /// The changes in a table whose keys are keys of the model file. TOML makes nested tables of a dotted key that has no quotes,
    /// so a table is opened up unless it is a value in its own right, such as a prior.
    /// </summary>
    public static IEnumerable<Change> AllIn(
        IEnumerable<KeyValuePair<string, Setting>> entries,
        FamilyList families,
        string[]? prefix = null
    ) =>
        from entry in entries
        let path = (string[])[.. prefix ?? [], .. PathOf(entry.Key, prefix ?? [], families)]
        from change in entry.Value.AsTable is { Count: > 0 } table && IsBranch(path, entry.Value, families)
            ? AllIn(table, families, path)
            : [new Change(path, entry.Value)]
        select change;

    /// <summary>Only a whole key is split at its dots. Among names that the user chooses, such as those of indices, a dot is part of the name.</summary>
    public static string[] PathOf(string key, string[] prefix, FamilyList families) =>
        ShapesAt(prefix is [LoopNames.Procedures, _, "set", .. var ofModel] ? ofModel : prefix, families)
            .Any(shape => shape.Named is not null)
            ? [key]
            : [.. Overrides.PathOf(key)];

    public void ApplyTo(Setting root) =>
        Overrides.Put(root, Path, Value.IsText && Value.Text().Length == 0 ? null : Value.CopyAs(Path), Value.Origin);

    /// <summary>Whether this changes a key that is the other, or that holds it.</summary>
    public bool Replaces(IReadOnlyList<string> other) => Path.SequenceEqual(other.Take(Path.Length));

    private static bool IsBranch(string[] path, Setting table, FamilyList families) =>
        path is [_] or [ExperimentKeys.Truth, _]
        || ShapesAt(path, families).Any(shape => shape.Merges?.Invoke(table) == true);

    /// <summary>What is declared at a path, in any family or in a closed loop. A change is read before its model's family is known.</summary>
    private static IEnumerable<Shape> ShapesAt(string[] path, FamilyList families) =>
        path is []
            ? []
            : families
                .All.Select(family => family.Keys)
                .Append(LoopKeys.All.Shape)
                .Select(keys => keys.At(path.Skip(path[0] == ExperimentKeys.Truth ? 1 : 0)))
                .OfType<Shape>();
}
