using System.Globalization;

namespace Shoal.Files.Settings;

/// <summary>Where a setting was written.</summary>
/// <param name="Place">For messages, such as "model.toml, line 3".</param>
/// <param name="Folder">What a relative path in it is relative to.</param>
internal sealed record Origin(string Place, string Folder);

/// <summary>
/// A value of a model file or of --set that knows its key and its origin, so that any complaint about it names its place.
/// It is a whole number, a number, text, true or false, a list or a table.
/// </summary>
internal sealed class Setting(IReadOnlyList<string> key, Origin origin, object value)
{
    public IReadOnlyList<string> Key => key;

    public Origin Origin => origin;

    /// <summary>What was typed after --set. It serves as text even if it looks like a number.</summary>
    public string? Typed { get; init; }

    /// <summary>Of a root: keys that were to be removed but were not there. They are kept so that a misspelt one can be refused.</summary>
    public List<Setting> Absent
    {
        get => field ??= [];
        private init;
    }

    public bool IsNumber => value is long or double;

    public bool IsText => value is string;

    public OrderedDictionary<string, Setting>? AsTable => value as OrderedDictionary<string, Setting>;

    public List<Setting>? AsList => value as List<Setting>;

    public OrderedDictionary<string, Setting> Entries => AsTable ?? throw Expected("a table");

    /// <summary>The items of a list. A single value counts as a list of one.</summary>
    public IReadOnlyList<Setting> Items => AsList ?? [this];

    /// <summary>An entry of this table, or null if it has none.</summary>
    public Setting? this[string name] => Entries.GetValueOrDefault(name);

    public static Setting Table(IReadOnlyList<string> key, Origin origin) => new(key, origin, new OrderedDictionary<string, Setting>());

    /// <summary>The same value from the same origin under another key, sharing nothing with this one.</summary>
    public Setting CopyAs(IReadOnlyList<string> other) =>
        new(
            other,
            origin,
            AsTable is { } table
                    ? new OrderedDictionary<string, Setting>(
                        table.Select(entry => KeyValuePair.Create(entry.Key, entry.Value.CopyAs([.. other, entry.Key])))
                    )
                : AsList is { } list ? list.Select((item, i) => item.CopyAs([.. other, Wording.Plain(i + 1)])).ToList()
                : value
        )
        {
            Typed = Typed,
            Absent = other.Count == 0 ? [.. Absent] : [],
        };

    /// <summary>An entry of this table that must be there.</summary>
    public Setting Required(string name) => this[name] ?? throw Fault($"'{name}' is missing.");

    /// <summary>A table within this one, empty if it was left out.</summary>
    public Setting Section(string name) => this[name] ?? Table([.. key, name], origin);

    public double Number() =>
        value switch
        {
            long whole => whole,
            double number when !double.IsNaN(number) => number,
            _ => throw Expected("a number"),
        };

    public long Long() =>
        value switch
        {
            long whole => whole,
            double number when double.IsInteger(number) && Math.Abs(number) < 1e15 => (long)number,
            _ => throw Expected("a whole number"),
        };

    public int Integer() => Long() is >= -int.MaxValue and <= int.MaxValue and long whole ? (int)whole : throw Fault($"{Describe()} is too large.");

    public bool Flag() => value as bool? ?? throw Expected("true or false");

    public string Text() => value as string ?? (AsTable is null && AsList is null ? Typed : null) ?? throw Expected("text in quotes");

    /// <summary>A name, which may be a number.</summary>
    public string Scalar() => value is long whole ? Typed ?? whole.ToString(CultureInfo.InvariantCulture) : Text();

    public (double Low, double High) Pair() =>
        AsList is [var low, var high] ? (low.Number(), high.Number()) : throw Expected("two numbers, as [low, high]");

    public T Choice<T>(params (string Word, T Value)[] choices)
    {
        string text = Text();
        int index = Array.FindIndex(choices, choice => choice.Word.Equals(text, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? choices[index].Value
            : throw Fault($"'{text}' is not known here. {Wording.Suggest(text, choices.Select(choice => choice.Word))}");
    }

    /// <summary>The setting with the path, in an entry that is a path or a table with a file.</summary>
    public Setting FileEntry() => AsTable is null ? this : Required("file");

    /// <summary>The path that this names, as seen from the working folder. Windows' backslashes work on any system.</summary>
    public string FilePath()
    {
        string path = Text();
        if (path.Length == 0 || path.Any(char.IsControl))
        {
            throw path.Length == 0
                ? Expected("the name of a file")
                : Fault("in double quotes a backslash starts an escape, such as \\t for a tab. Write the path with / or in single quotes.");
        }

        string asWritten = Path.Combine(origin.Folder, path),
            forward = path.Replace('\\', '/');
        return OperatingSystem.IsWindows() || File.Exists(asWritten) ? asWritten
            : forward is [_, ':', '/', ..] ? forward
            : Path.Combine(origin.Folder, forward);
    }

    public InputException Fault(string cause) =>
        new(key.Count == 0 ? $"{origin.Place}: {cause}" : $"{origin.Place}: {string.Join('.', key)}: {cause}");

    /// <summary>A complaint of the library about some key, placed at that key or as near to it as was written.</summary>
    public InputException Locate(InputException error)
    {
        Setting nearest = this;
        foreach (string part in error.Key)
        {
            Setting? next = nearest.AsTable?.GetValueOrDefault(part) ?? nearest.AsList?.Find(item => item.Key[^1] == part);
            if (next is null)
            {
                break;
            }

            nearest = next;
        }

        return error.Key.Count == 0 ? error : new InputException($"{nearest.Origin.Place}: {error.Message}");
    }

    private InputException Expected(string what) => Fault($"expected {what}, but found {Describe()}.");

    /// <summary>For a number or a flag, as TOML writes it.</summary>
    public string Describe() =>
        value switch
        {
            string text => $"the text \"{Wording.Excerpt(text)}\"",
            bool flag => flag ? "true" : "false",
            IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
            _ => AsList is null ? "a table" : "a list",
        };
}
