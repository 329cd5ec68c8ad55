namespace Shoal.Keys;

/// <summary>What is declared of a key, apart from how it is read and written.</summary>
/// <param name="Name">Within its table.</param>
/// <param name="Shape">The values that it takes.</param>
/// <param name="Help">What it means, in Markdown, for the manual, the schemas and the comments of shoal init.</param>
/// <param name="Default">What holds if it is left out, in Markdown too.</param>
internal sealed record Key(string Name, Shape Shape, string Help = "", string Default = "")
{
    /// <summary>What stands for the default of a key that has none.</summary>
    public const string IsRequired = "Required";

    /// <summary>What a form calls it, if it is one of the few that most users set. A form shows the others on request.</summary>
    public Message? Label { get; init; }

    /// <summary>
    /// Why the other settings leave it with nothing to do. That gets a warning and no refusal, since an experiment varies one key over
    /// a base that must serve every level.
    /// </summary>
    public WhyIdle? Idle { get; init; }

    /// <summary>The same for each item of its list, or each of its named tables.</summary>
    public WhyIdle? ItemIdle { get; init; }

    /// <summary>Why a command does not read it, as a clause to follow "since". The deepest key of a path that has this decides.</summary>
    public Func<Usage, Message?>? Unread { get; init; }

    /// <summary>The warning of a key that does nothing.</summary>
    public static Message NoEffect(Message place, IEnumerable<string> path, Message reason) =>
        Say($"{place}: {string.Join('.', path)} has no effect, since {reason}.");

    /// <summary>Help is an entry of the catalogue as it stands, marks and all.</summary>
    public static string Plain(string help, Language language) => Plain(Say(help).In(language));

    public static string Plain(string markdown) =>
        System.Text.RegularExpressions.Regex.Replace(markdown, @"\[([^\[\]]+)\]\([^()]+\)|`", "$1");

    /// <summary>A warning for each key within a table that has no effect in the model that was read from it.</summary>
    public static IEnumerable<Message> IdleNotes(Shape shape, Setting table, IModel model)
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
            foreach (Message note in items.SelectMany(item => NotesOfItem(key, item)))
            {
                yield return note;
            }
        }

        IEnumerable<Message> NotesOfItem(Key key, Setting item) =>
            key.ItemIdle?.Invoke(model, item, table) is { } reason
                ? [Note(item, reason)]
                : IdleNotes(key.Shape.Named ?? key.Shape, item, model);

        static Message Note(Setting setting, Message reason) => NoEffect(setting.Origin.Place, setting.Key, reason);
    }
}

/// <summary>
/// A clause to follow "since", or null if the key has an effect. A results folder's model.toml spells out the defaults, so a key that
/// is at its default must not count as idle.
/// </summary>
/// <param name="model">The model that was read.</param>
/// <param name="value">The key as it was given.</param>
/// <param name="table">The table that holds it.</param>
internal delegate Message? WhyIdle(IModel model, Setting value, Setting table);
