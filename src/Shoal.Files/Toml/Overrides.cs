using System.Globalization;

namespace Shoal.Files.Toml;

/// <summary>Applies KEY=VALUE from the command line to a model's settings.</summary>
internal static class Overrides
{
    public static Setting With(this Setting root, IEnumerable<Override> overrides)
    {
        foreach ((string assignment, Message place) in overrides)
        {
            var origin = new Origin(place, "");
            (List<string> path, string? text) = Split(assignment);
            if (text is null || path.Contains("") || path.Count > FileLimits.Nesting)
            {
                throw new InputException(Say($"{place}: write it as KEY=VALUE, such as parameters.m=1.5."));
            }

            Put(root, path, text.Length == 0 ? null : Value(text, [.. path], origin), origin);
        }

        return root;
    }

    /// <summary>The parts of a dotted key, which may be followed by a value.</summary>
    public static List<string> PathOf(string key) => Split(key + "=").Path is { Count: > 0 } path ? path : [key];

    /// <summary>Gives a key a value, or removes it if that is null. Tables on the way to a value are made as needed.</summary>
    public static void Put(Setting root, IReadOnlyList<string> path, Setting? value, Origin origin)
    {
        Setting parent = root;
        for (int depth = 0; depth < path.Count; depth++)
        {
            string[] key = [.. path.Take(depth + 1)];
            int item = parent.AsList is { } list ? ItemNumber(list, key, origin) : -1;
            Setting? child = item >= 0 ? parent.AsList![item] : parent[path[depth]];
            if (
                value is null
                && (child is null || (depth < path.Count - 1 && child.AsTable is null && child.AsList is null))
            )
            {
                // An empty table is not the same as none: soft_bounds = {} has no bounds, and risk = {} is another limit.
                root.Absent.Add(Setting.Table([.. root.Key, .. path], origin));
                return;
            }

            if (depth == path.Count - 1)
            {
                child = value;
            }
            else if (child?.AsTable is null && child?.AsList is null)
            {
                child = Setting.Table(key, origin);
            }

            Replace(parent, item, path[depth], child);
            parent = child ?? parent;
        }
    }

    private static Setting Value(string text, string[] key, Origin origin) =>
        TomlReader.ReadValue(text, key, origin)
        ?? (
            text[0] is '[' or '{'
                ? throw Setting
                    .Table(key, origin)
                    .Fault(
                        Say(
                            "this is not a TOML list or table. Text inside one needs quotes, which the shell must pass on: --set 'data.indices=[\"A\", \"B\"]'."
                        )
                    )
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? new Setting(key, origin, number) { Typed = text }
            : new Setting(key, origin, text)
        );

    private static void Replace(Setting parent, int item, string name, Setting? child)
    {
        if (item >= 0)
        {
            parent.AsList!.RemoveAt(item);
            parent.AsList.InsertRange(item, child is null ? [] : [child]);
        }
        else if (child is null)
        {
            parent.Entries.Remove(name);
        }
        else
        {
            parent.Entries[name] = child;
        }
    }

    private static int ItemNumber(List<Setting> list, string[] key, Origin origin) =>
        int.TryParse(key[^1], CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= list.Count
            ? number - 1
            : throw Setting
                .Table(key[..^1], origin)
                .Fault(Say($"is a list of {Phrases.Count(list.Count, "item")}. Choose one by its number, from 1."));

    /// <summary>Splits at the dots and at the first equals sign, outside double quotes.</summary>
    private static (List<string> Path, string? Value) Split(string assignment)
    {
        var path = new List<string>();
        bool quoted = false;
        for (int i = 0, start = 0; i < assignment.Length; i++)
        {
            quoted ^= assignment[i] == '"';
            if (!quoted && assignment[i] is '.' or '=')
            {
                path.Add(assignment[start..i].Trim().Trim('"'));
                start = i + 1;
                if (assignment[i] == '=')
                {
                    return (path, assignment[start..].Trim());
                }
            }
        }

        return (path, null);
    }
}
