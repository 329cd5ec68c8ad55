namespace Shoal.Cpue;

/// <summary>A table with a row for each record of fishing, or for each cell of a grid.</summary>
public sealed class Logbook
{
    private readonly Func<string, LogbookColumn?> _find;

    /// <param name="columns">Of equal length, and with different names.</param>
    public Logbook(params IEnumerable<LogbookColumn> columns)
    {
        LogbookColumn[] all = [.. columns];
        if (
            all.Length == 0
            || all.Any(column => column.Values.Length != all[0].Values.Length)
            || all.DistinctBy(column => column.Name).Count() < all.Length
        )
        {
            throw new ArgumentException(
                "A logbook needs one or more columns, of equal length and with different names.",
                nameof(columns)
            );
        }

        Count = all[0].Values.Length;
        Names = [.. all.Select(column => column.Name)];
        _find = name => Array.Find(all, column => column.Name == name);
    }

    /// <param name="find">Reads the column that a name means, which may be spelt otherwise.</param>
    /// <param name="count">The number of rows.</param>
    /// <param name="names">Of its columns.</param>
    internal Logbook(Func<string, LogbookColumn?> find, int count, string[] names)
    {
        Count = count;
        Names = names;
        _find = find;
    }

    /// <summary>The number of rows.</summary>
    public int Count { get; }

    /// <summary>The name of the column of years. The default is "year".</summary>
    public string YearColumn { get; init; } = "year";

    internal string[] Names { get; }

    /// <summary>What a row is called in a message, and its number there.</summary>
    internal (string Word, Func<int, int> Number) Rows { get; init; } = ("record", row => row + 1);

    /// <summary>What the user should confirm about how its file was read, given the columns that a model uses.</summary>
    internal Func<IEnumerable<string>, IReadOnlyList<Message>> Doubts { get; init; } = _ => [];

    internal LogbookColumn? Find(string name) => _find(name);

    internal Message NoSuchColumn(string name) => Say($"there is no column '{Excerpt(name)}'. {Suggest(name, Names)}");

    /// <summary>"lines 4, 9 and 12", cut short if there are many.</summary>
    internal Message Places(IReadOnlyCollection<int> rows)
    {
        string plural = rows.Count == 1 ? "" : "s";
        Message numbers = Phrases.List(rows.Select(row => Wording.Plain(Rows.Number(row))), most: 5);
        return Rows.Word switch
        {
            "line" => Say($"line{plural} {numbers}"),
            "row" => Say($"row{plural} {numbers}"),
            _ => Say($"record{plural} {numbers}"),
        };
    }
}
