namespace Shoal.Keys;

/// <summary>
/// The forms that a key's value may take. <c>Shape.Number | Shape.Path</c> is a number or a file's path.
/// The check for unknown keys, the JSON schemas and the reference tables all follow from it.
/// </summary>
internal sealed record Shape
{
    public static readonly Shape Number = new() { Types = ["number"] };
    public static readonly Shape Integer = new() { Types = ["integer"] };
    public static readonly Shape Flag = new() { Types = ["boolean"] };
    public static readonly Shape Text = new() { Types = ["string"] };
    public static readonly Shape Path = Text with { IsPath = true };
    public static readonly Shape Pair = new() { Items = Number, Length = 2 };

    /// <summary>Text, or a whole number that serves as a name.</summary>
    public static readonly Shape Name = Text | Integer;

    /// <summary>Any value at all.</summary>
    public static readonly Shape Anything = new();

    /// <summary>The JSON types of the plain values that it takes.</summary>
    public string[] Types { get; private init; } = [];

    /// <summary>The words that it takes.</summary>
    public string[] Words { get; private init; } = [];

    /// <summary>Whether its text is the path of a file.</summary>
    public bool IsPath { get; private init; }

    /// <summary>It may be a list of these.</summary>
    public Shape? Items { get; private init; }

    /// <summary>The length that such a list must have.</summary>
    public int? Length { get; private init; }

    /// <summary>It may be a table with these keys.</summary>
    public Key[]? Keys { get; private init; }

    /// <summary>It may be a table of these, under names that the user chooses.</summary>
    public Shape? Named { get; private init; }

    /// <summary>It may be one of these distributions, each a table whose key "prior" names it. The name is for schemas.</summary>
    public (string Name, Shape[] Forms)? Priors { get; init; }

    /// <summary>Gives the distribution that a value stands for, to be drawn. It gives null for a value that stands for none.</summary>
    public Func<Setting, PriorCurve?>? Curve { get; init; }

    /// <summary>Whether a table that an experiment gives changes only the keys that it has. Otherwise it replaces the whole value.</summary>
    public Func<Setting, bool>? Merges { get; init; }

    /// <summary>The keys of its table, or of the tables that it holds.</summary>
    public Key[] Children => Keys ?? (Named ?? Items)?.Children ?? [];

    /// <summary>Whether it takes nothing but tables.</summary>
    public bool IsTable => (Keys is not null || Named is not null) && Types is [] && Priors is null;

    /// <summary>The same, where an experiment's table replaces the whole value.</summary>
    public Shape Whole => this with { Merges = null };

    /// <summary>One of these, or a list of them.</summary>
    public Shape OneOrList => this | ListOf(this);

    public static Shape operator |(Shape first, Shape second) =>
        new()
        {
            Types = [.. first.Types, .. second.Types],
            Words = [.. first.Words, .. second.Words],
            IsPath = first.IsPath || second.IsPath,
            Items = first.Items ?? second.Items,
            Keys = first.Keys ?? second.Keys,
            Named = first.Named ?? second.Named,
            Priors = first.Priors ?? second.Priors,
            Curve = first.Curve ?? second.Curve,
        };

    public static Shape OneOf(params string[] words) => new() { Words = words };

    public static Shape OneOf<T>((string Word, T Value)[] choices) => OneOf([.. choices.Select(choice => choice.Word)]);

    public static Shape ListOf(Shape items) => new() { Items = items.Whole };

    public static Shape TableOf(params Key[] keys) => new() { Keys = keys, Merges = _ => true };

    public static Shape ByName(Shape values) => new() { Named = values, Merges = _ => true };

    public Key? Find(string name) => Array.Find(Keys ?? [], key => key.Name == name);

    /// <summary>The shape of one of its entries, or of one of its items by number. Null if it has none such.</summary>
    public Shape? Child(string name) => Find(name)?.Shape ?? (name.All(char.IsAsciiDigit) ? Items : null) ?? Named;

    public Shape? At(params IEnumerable<string> path) =>
        path.Aggregate((Shape?)this, (shape, name) => shape?.Child(name));

    /// <summary>Refuses any key of a file that is not declared, and any word that a key does not take, offering the nearest.</summary>
    public void Check(Setting root)
    {
        Check(root, this);
        foreach (Setting removed in root.Absent)
        {
            CheckRemoved(removed, 0, this);
        }
    }

    /// <summary>A sentence on where an unknown name belongs in a file of the shape <paramref name="root"/>, or what it may be a slip for.</summary>
    public Message Hint(string name, Shape root)
    {
        string[] homes =
        [
            .. from table in root.Keys!
            where table.Shape.Merges is not null && table.Shape.Find(name) is not null
            select $"[{table.Name}]",
        ];
        if (Keys!.Any(key => Distance(name, key.Name) < 1) || (homes is [] && root.Find(name) is null))
        {
            return Suggest(name, Keys!.Select(key => key.Name));
        }

        return homes is []
            ? Say("It belongs at the top level of the file, before any [table].")
            : Say(
                $"It belongs under {List(homes, "or")}. The keys here are {List(Keys!.Select(key => key.Name), most: 30)}."
            );
    }

    private void Check(Setting setting, Shape root)
    {
        if (setting.AsList is { } items && Items is not null)
        {
            items.ForEach(item => Items.Check(item, root));
        }
        else if (Words is not [] && Types is [])
        {
            setting.Word(Words);
        }
        else if (
            IsTable || (Keys is not null && setting.AsTable is not null && (Priors is null || setting["prior"] is null))
        )
        {
            foreach ((string name, Setting entry) in setting.Entries)
            {
                (
                    Find(name)?.Shape ?? Named ?? throw entry.Fault(Say($"there is no such key. {Hint(name, root)}"))
                ).Check(entry, root);
            }
        }
    }

    private void CheckRemoved(Setting removed, int depth, Shape root)
    {
        if (IsTable && removed.Key.ElementAtOrDefault(depth) is { } name)
        {
            (Child(name) ?? throw removed.Fault(Say($"there is no such key. {Hint(name, root)}"))).CheckRemoved(
                removed,
                depth + 1,
                root
            );
        }
    }
}
