namespace Shoal.Keys;

/// <summary>What is declared of a key, apart from how it is read and written.</summary>
/// <param name="Name">Within its table.</param>
/// <param name="Shape">The values that it takes.</param>
/// <param name="Help">What it means, in Markdown, for the manual, the schemas and the comments of shoal init.</param>
/// <param name="Default">What holds if it is left out, in Markdown too.</param>
internal sealed record Key(string Name, Shape Shape, string Help = "", string Default = "")
{
    public const string NoEffect = "has no effect";

    /// <summary>What stands for the default of a key that has none.</summary>
    public const string IsRequired = "Required";

    /// <summary>
    /// Why the other settings leave it with nothing to do. That gets a warning and no refusal, since an experiment varies one key over
    /// a base that must serve every level.
    /// </summary>
    public WhyIdle? Idle { get; init; }

    /// <summary>The same for each item of its list, or each of its named tables.</summary>
    public WhyIdle? ItemIdle { get; init; }

    /// <summary>Why a command does not read it, as a clause to follow "since". The deepest key of a path that has this decides.</summary>
    public Func<Usage, string?>? Unread { get; init; }

    public static string Plain(string markdown) =>
        System.Text.RegularExpressions.Regex.Replace(markdown, @"\[([^\[\]]+)\]\([^()]+\)|`", "$1");

    /// <summary>A warning for each key within a table that has no effect in the model that was read from it.</summary>
    public static IEnumerable<string> IdleNotes(Shape shape, Setting table, IModel model)
    {
        foreach (Key key in shape.Keys ?? [])
        {
            if (table.AsTable?.GetValueOrDefault(key.Name) is not { } value)
            {
                continue;
            }

            if (key.Idle?.Invoke(model, value, table) is { } reason)
            {
                yield return Note(value, reason);
                continue;
            }

            IEnumerable<Setting> items = key.Shape.Named is null ? value.Items : value.AsTable?.Values.ToArray() ?? [];
            foreach (string note in items.SelectMany(item => NotesOfItem(key, item)))
            {
                yield return note;
            }
        }

        IEnumerable<string> NotesOfItem(Key key, Setting item) =>
            key.ItemIdle?.Invoke(model, item, table) is { } reason
                ? [Note(item, reason)]
                : IdleNotes(key.Shape.Named ?? key.Shape, item, model);

        static string Note(Setting setting, string reason) =>
            $"{setting.Origin.Place}: {string.Join('.', setting.Key)} {NoEffect}, since {reason}.";
    }
}

/// <summary>
/// A clause to follow "since", or null if the key has an effect. A results folder's model.toml spells out the defaults, so a key that
/// is at its default must not count as idle.
/// </summary>
/// <param name="model">The model that was read.</param>
/// <param name="value">The key as it was given.</param>
/// <param name="table">The table that holds it.</param>
internal delegate string? WhyIdle(IModel model, Setting value, Setting table);
