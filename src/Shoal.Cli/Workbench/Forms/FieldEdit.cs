namespace Shoal.Cli.Workbench.Forms;

/// <summary>
/// What an action in a form makes of a file's text. "set" gives a key what was typed, "put" gives it some TOML, "merge" changes some keys
/// of a table, and "add" gives a table an entry of a new name.
/// </summary>
internal sealed class FieldEdit
{
    public FieldEdit(SettingsFile file, UserAction action)
    {
        Setting root = file.Root!;
        Path = [.. Read(action.Key).Items.Select(name => name.Text())];
        Shape shape = file.Keys.At(Path) ?? Shape.Anything;
        Hint =
            action.Act is "set"
            && FieldText.Parse(action.Value, shape) is { IsText: true }
            && FieldText.IsAmbiguous(action.Value, shape)
                ? Say(
                    "Write a number with a point and no commas, such as 1500.5. In a list, put a space after each comma."
                )
                : null;
        (string[] Path, Setting? Value)[] changes = action.Act switch
        {
            "merge" =>
            [
                .. Read(action.Value).Entries.Select(entry => ((string[])[.. Path, entry.Key], (Setting?)entry.Value)),
            ],
            "add" =>
            [
                (
                    [.. Path, action.Value.Trim()],
                    root.At([.. Path, action.Value.Trim()]) ?? (shape.Named?.IsTable == true ? Setting.Of() : "")
                ),
            ],
            "put" => [(Path, action.Value is "" ? null : Read(action.Value))],

            // To clear one of a pair of numbers must not move the other into its place.
            _ => [(Path, FieldText.Parse(action.Value, shape) ?? (root.At(Path[..^1])?.AsList is null ? null : ""))],
        };

        (string[] Path, Setting? Value)[] seeds =
        [
            .. from seed in action.Seed is "" ? [] : Read(action.Seed).Items
            let path = seed.Items[0].Items.Select(name => name.Text()).ToArray()
            where root.At(path) is null
            select (path, (Setting?)seed.Items[1]),
        ];
        if (seeds is not [])
        {
            // A box that only showed a default has nothing to clear.
            changes = changes is [(_, null)] && action.Act is "set" ? [] : [.. seeds, .. changes];
        }
        else if (changes is [(_, null)] && Path.Length > 1 && IsEmptied(root.At(Path[..^1]), file.Keys.At(Path[..^2])))
        {
            changes = [(Path[..^1], null)];
        }

        Text = file.With(changes);
    }

    public string[] Path { get; }

    public string Text { get; }

    /// <summary>How to write what seems to have been meant.</summary>
    public Message? Hint { get; }

    private static Setting Read(string toml) =>
        FieldText.Toml(toml)
        ?? throw new InputException(Say($"'{Excerpt(toml)}' is not a value that a model file can hold."));

    /// <summary>An empty list or table is not the same as none, which the last removal is meant to leave. One that the user named stays.</summary>
    private bool IsEmptied(Setting? holder, Shape? outer) =>
        holder?.At(Path[^1]) is not null
        && (holder.AsList?.Count ?? holder.Entries.Count) == 1
        && Path.Length > (holder.AsList is null ? 2 : 1)
        && outer?.Find(Path[^2]) is not null;
}
