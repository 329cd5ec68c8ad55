using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace Shoal.Keys;

/// <summary>Where a setting was written.</summary>
/// <param name="Place">For messages, such as "model.toml, line 3".</param>
/// <param name="Folder">What a relative path in it is relative to.</param>
internal sealed record Origin(Message Place, string Folder)
{
    /// <summary>That of the settings that Shoal writes.</summary>
    public static readonly Origin Shoal = new("", "");
}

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

    /// <summary>Of a setting that is to be written: the comment that follows it.</summary>
    public Message? Remark { get; set; }

    public SettingMark Mark { get; private set; }

    public bool IsNumber => value is long or double;

    public bool IsText => value is string;

    public OrderedDictionary<string, Setting>? AsTable => value as OrderedDictionary<string, Setting>;

    public List<Setting>? AsList => value as List<Setting>;

    public OrderedDictionary<string, Setting> Entries => AsTable ?? throw Expected(Say("a table"));

    /// <summary>The items of a list. A single value counts as a list of one.</summary>
    public IReadOnlyList<Setting> Items => AsList ?? [this];

    /// <summary>An entry of this table, or null if it has none.</summary>
    public Setting? this[string name] => Entries.GetValueOrDefault(name);

    [return: NotNullIfNotNull(nameof(number))]
    public static implicit operator Setting?(double? number) => number is null ? null : new([], Origin.Shoal, number);

    public static implicit operator Setting(long whole) => new([], Origin.Shoal, whole);

    public static implicit operator Setting(bool flag) => new([], Origin.Shoal, flag);

    [return: NotNullIfNotNull(nameof(text))]
    public static implicit operator Setting?(string? text) => text is null ? null : new([], Origin.Shoal, text);

    /// <summary>A list that is to be written.</summary>
    public static Setting Of(IEnumerable<Setting> items) => new([], Origin.Shoal, items.ToList());

    /// <summary>A table that is to be written, of the entries that have a value.</summary>
    public static Setting Of(params IEnumerable<(string Name, Setting? Value)> entries)
    {
        Setting table = Table([], Origin.Shoal);
        foreach ((string name, Setting? entry) in entries.Where(entry => entry.Value is not null))
        {
            table.Entries[name] = entry!;
        }

        return table;
    }

    /// <summary>Marks a value that shoal init writes as one that the user should look over.</summary>
    public static Setting Guess(Setting guessed, Message? reason = null) => guessed.Marked(SettingMark.Guess, reason);

    /// <summary>Marks a value that shoal init writes commented out.</summary>
    public static Setting Example(Setting shown, Message? remark = null) => shown.Marked(SettingMark.Example, remark);

    public static Setting Table(IReadOnlyList<string> key, Origin origin) =>
        new(key, origin, new OrderedDictionary<string, Setting>());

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
    public Setting Required(string name) => this[name] ?? throw Fault(Say($"'{name}' is missing."), [.. key, name]);

    /// <summary>What is at the end of a path, or null if nothing is. Items of a list are numbered from 1.</summary>
    public Setting? At(params IEnumerable<string> path) =>
        path.Aggregate((Setting?)this, (outer, name) =>
            outer?.AsList is { } list && int.TryParse(name, CultureInfo.InvariantCulture, out int number)
                ? list.ElementAtOrDefault(number - 1)
                : outer?.AsTable?.GetValueOrDefault(name)
        );

    /// <summary>A table within this one, empty if it was left out.</summary>
    public Setting Section(string name) => this[name] ?? Table([.. key, name], origin);

    public double Number() =>
        value switch
        {
            long whole => whole,
            double number when !double.IsNaN(number) => number,
            _ => throw Expected(Say("a number")),
        };

    public long Long() =>
        value switch
        {
            long whole => whole,
            double number when double.IsInteger(number) && Math.Abs(number) < 1e15 => (long)number,
            _ => throw Expected(Say("a whole number")),
        };

    public int Integer() =>
        Long() is >= -int.MaxValue and <= int.MaxValue and long whole
            ? (int)whole
            : throw Fault(Say($"{Describe()} is too large."));

    public bool Flag() => value as bool? ?? throw Expected(Say("true or false"));

    public string Text() =>
        value as string ?? (AsTable is null && AsList is null ? Typed : null) ?? throw Expected(Say("text in quotes"));

    /// <summary>A name, which may be a number.</summary>
    public string Scalar() => value is long whole ? Typed ?? whole.ToString(CultureInfo.InvariantCulture) : Text();

    public (double Low, double High) Pair() =>
        AsList is [var low, var high]
            ? (low.Number(), high.Number())
            : throw Expected(Say("two numbers, as [low, high]"));

    public T Choice<T>(params (string Word, T Value)[] choices)
    {
        string text = Text();
        int index = Array.FindIndex(choices, choice => choice.Word.Equals(text, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? choices[index].Value
            : throw Fault(
                Say($"'{text}' is not known here. {Wording.Suggest(text, choices.Select(choice => choice.Word))}")
            );
    }

    /// <summary>One of some words, as it is spelt there.</summary>
    public string Word(params string[] words) => Choice(Array.ConvertAll(words, word => (word, word)));

    /// <summary>The setting with the path, in an entry that is a path or a table with a file.</summary>
    public Setting FileEntry() => AsTable is null ? this : Required("file");

    public InputException Fault(Message cause) => Fault(cause, key);

    /// <summary>Refuses this setting, if a condition holds.</summary>
    public void RefuseIf(bool condition, Message cause)
    {
        if (condition)
        {
            throw Fault(cause);
        }
    }

    /// <summary>Refuses this setting. As <c>table["key"]?.Refuse(...)</c>, it refuses a key if it is given.</summary>
    public void Refuse(Message cause) => throw Fault(cause);

    /// <summary>Refuses the entries of this table that are not among some names.</summary>
    public void RefuseOthers(IReadOnlyCollection<string> names, Message cause)
    {
        foreach ((string name, Setting entry) in Entries)
        {
            if (!names.Contains(name))
            {
                throw entry.Fault(Say($"{cause}. {Suggest(name, names)}"));
            }
        }
    }

    /// <summary>Which one of some entries this table has.</summary>
    public string OneOf(params string[] names) =>
        Array.FindAll(names, name => this[name] is not null) switch
        {
            [var only] => only,
            [] => throw Fault(Say($"needs one of {List(names, "or")}.")),
            var several => throw Fault(Say($"has {List(several)}. Give only one of them.")),
        };

    /// <summary>Makes a value of this setting, and places here any complaint about an argument.</summary>
    public T Guarded<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (ArgumentException error)
        {
            throw Fault(Say($"{FromFormat(Numerics.Complaint.WordsOf(error))}."));
        }
    }

    /// <summary>Does some work on what this table gave, and adds the file and line to any complaint about one of its keys.</summary>
    public T Located<T>(Func<T> work) => InputException.Moved(work, Locate);

    /// <summary>A complaint of the library about some key, placed at that key or as near to it as was written.</summary>
    public InputException Locate(InputException error)
    {
        Setting nearest = this;
        foreach (string part in error.Key)
        {
            Setting? next = nearest.AsTable?.GetValueOrDefault(part)
                ?? nearest.AsList?.Find(item => item.Key[^1] == part);
            if (next is null)
            {
                break;
            }

            nearest = next;
        }

        return new InputException(Say($"{nearest.Origin.Place}: {error.Words}")) { At = (error.Key, error.Cause) };
    }

    private InputException Fault(Message cause, IReadOnlyList<string> about) =>
        new(key.Count == 0 ? Say($"{origin.Place}: {cause}") : Say($"{origin.Place}: {string.Join('.', key)}: {cause}"))
        {
            At = (about, cause),
        };

    private Setting Marked(SettingMark mark, Message? remark)
    {
        Mark = mark;
        Remark = remark;
        return this;
    }

    private InputException Expected(Message what) => Fault(Say($"expected {what}, but found {Describe()}."));

    /// <summary>For a number or a flag, as TOML writes it.</summary>
    public Message Describe() =>
        value switch
        {
            string text => Say($"the text \"{Wording.Excerpt(text)}\""),
            bool flag => flag ? "true" : "false",
            IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
            _ => AsList is null ? Say("a table") : Say("a list"),
        };
}

internal enum SettingMark
{
    None,
    Guess,
    Example,
}
