namespace Shoal.Files.Settings;

/// <summary>What a key holds.</summary>
internal enum KeyKind
{
    Table,

    /// <summary>A list of tables.</summary>
    TableList,

    /// <summary>Tables under names that the user chooses.</summary>
    NamedTables,

    /// <summary>Text under names that the user chooses.</summary>
    NamedText,

    /// <summary>A path, or a table with the keys given; or a list of those.</summary>
    Files,
    Text,

    /// <summary>Text, or a whole number that serves as a name.</summary>
    Name,
    Integer,
    Number,
    Flag,

    /// <summary>[low, high].</summary>
    Pair,

    /// <summary>A list of text.</summary>
    Names,

    /// <summary>A list of lists of text.</summary>
    Groups,

    /// <summary>A number, or a table that describes a distribution.</summary>
    Prior,

    /// <summary>A number, or a table with the keys given.</summary>
    NumberOrTable,

    /// <summary>A number, or one of the words given.</summary>
    NumberOrWord,

    /// <summary>A list of numbers.</summary>
    Numbers,

    /// <summary>Numbers under names that the user chooses.</summary>
    NamedNumbers,

    /// <summary>Under names that the user chooses: a number, a list of numbers, or a table with the keys given.</summary>
    NamedYearly,

    /// <summary>A number of either sign, or a table that describes its distribution.</summary>
    SignedPrior,

    /// <summary>A prior, or a table with a file and the keys given.</summary>
    PriorOrTable,

    /// <summary>A number, a path, or a table with the keys given; or a list of numbers or such tables.</summary>
    Varying,

    /// <summary>True or false, or a table with the keys given.</summary>
    FlagOrTable,
    Anything,
}

/// <summary>A key that a model file may have.</summary>
internal sealed record KeySpec(string Name, KeyKind Kind, string Description, params KeySpec[] Children)
{
    /// <summary>The words that it takes, if it is limited to some.</summary>
    public string[] Words { get; init; } = [];

    /// <summary>Refuses any key within a setting that is not one of this key's children, or a word that it does not take, offering the nearest.</summary>
    public void Check(Setting setting, KeySpec root)
    {
        IEnumerable<Setting> tables = Kind switch
        {
            KeyKind.Table => [setting],
            KeyKind.TableList => setting.Items,
            KeyKind.NamedTables => setting.Entries.Values,
            KeyKind.NamedYearly => setting.Entries.Values.Where(item => item.AsTable is not null),
            KeyKind.PriorOrTable => setting.AsTable?.ContainsKey("prior") == false ? [setting] : [],
            KeyKind.NumberOrTable or KeyKind.Files or KeyKind.Varying or KeyKind.FlagOrTable => setting.Items.Where(item => item.AsTable is not null),
            _ => [],
        };
        foreach (Setting item in Words.Length > 0 && Kind != KeyKind.NumberOrWord ? setting.Items : [])
        {
            item.Choice([.. Words.Select(word => (word, word))]);
        }

        foreach ((string name, Setting entry) in tables.SelectMany(table => table.Entries))
        {
            (Array.Find(Children, child => child.Name == name) ?? throw entry.Fault($"there is no such key. {Hint(name, root)}")).Check(entry, root);
        }

        foreach (Setting removed in setting.Key.Count == 0 ? setting.Absent : [])
        {
            CheckRemoved(removed, 0, root);
        }
    }

    /// <summary>A sentence on where an unknown name belongs, or what it may be a slip for.</summary>
    public string Hint(string name, KeySpec root)
    {
        string[] homes =
        [
            .. root
                .Children.Where(table => table.Kind == KeyKind.Table && table.Children.Any(child => child.Name == name))
                .Select(table => $"[{table.Name}]"),
        ];
        bool isSlip = Children.Any(child => Wording.Distance(name, child.Name) < 1);
        return !isSlip && homes.Length > 0 ? $"It belongs under {Phrases.List(homes, "or")}."
            : !isSlip && root.Children.Any(child => child.Name == name) ? "It belongs at the top level of the file, before any [table]."
            : Wording.Suggest(name, Children.Select(child => child.Name));
    }

    private void CheckRemoved(Setting removed, int depth, KeySpec root)
    {
        // These have a name or a number before their keys.
        depth += Kind is KeyKind.NamedTables or KeyKind.TableList ? 1 : 0;
        if (Kind is KeyKind.Table or KeyKind.NamedTables or KeyKind.TableList && removed.Key.ElementAtOrDefault(depth) is { } name)
        {
            KeySpec child = Array.Find(Children, child => child.Name == name) ?? throw removed.Fault($"there is no such key. {Hint(name, root)}");
            child.CheckRemoved(removed, depth + 1, root);
        }
    }
}
