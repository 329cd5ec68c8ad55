using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>What a series' name says that it holds.</summary>
internal enum Role
{
    Unknown,
    Catch,

    /// <summary>A catch such as discards, beside which unnamed columns may still be fleets.</summary>
    ExtraCatch,
    Index,
    Effort,
    Se,
    Cv,

    /// <summary>Such as a temperature or a confidence limit.</summary>
    Aside,
}

/// <summary>One value of a series, still as a place in its table.</summary>
internal readonly record struct Entry(Period Period, int Row, int Column);

/// <summary>A series of one stock as its file has it, whatever the layout: any number of entries a year, and none yet read as a number.</summary>
internal sealed class RawSeries(string name, Role role, Table table, List<Entry> entries)
{
    private double? _sum;

    public string Name { get; set; } = name;

    public Role Role { get; set; } = role;

    public Table Table => table;

    public List<Entry> Entries => entries;

    /// <summary>The entries that hold a number.</summary>
    public Entry[] Observed =>
        field ??= [.. entries.Where(entry => Numerals.IsValue(Cell(entry)) && !Numerals.IsBlank(Cell(entry)))];

    /// <summary>Their numbers, read under whichever decimal mark fits. They serve only to judge what the series holds.</summary>
    public double[] RoughValues => field ??= Array.ConvertAll(Observed, entry => Numerals.RoughValue(Cell(entry)));

    /// <summary>The header or the label that says what it holds.</summary>
    public string Topic { get; init; } = "";

    /// <summary>As its table states it; empty if it does not.</summary>
    public string Unit { get; init; } = "";

    /// <summary>What it looks like, if not a catch or an index.</summary>
    public Likeness? Likeness { get; set; }

    /// <summary>Whether it has only a few whole numbers, under a name that says nothing else of them.</summary>
    public bool IsCode { get; init; }

    /// <summary>The other columns of its rows that may be codes of different series.</summary>
    public int[] Codes { get; init; } = [];

    /// <summary>Whether it is left out as the sum of others.</summary>
    public bool IsTotal { get; set; }

    /// <summary>Whether its values are what follows the ± in its cells.</summary>
    public bool IsMargin { get; init; }

    public bool HasMargins => entries.Exists(entry => !Numerals.Margin(Cell(entry)).IsEmpty);

    /// <summary>Its standard errors or CVs, where they stand beside it.</summary>
    public RawSeries? Errors { get; set; }

    /// <summary>The covariance of its logarithms in any two years. It takes the place of <see cref="Errors"/>.</summary>
    public Func<int, int, double>? Covariance { get; set; }

    /// <summary>Whether a CPUE model made it, so that it has no lines to name.</summary>
    public bool IsFitted { get; init; }

    /// <summary>For an index that is catch over effort, the effort. The entries are then those of the catches.</summary>
    public (IReadOnlyList<RawSeries> Catches, RawSeries Effort)? Ratio { get; init; }

    /// <summary>What its file's format says about how it is observed.</summary>
    public (double Timing, bool IsAbsolute)? Observation { get; init; }

    /// <summary>Whether its file's format takes any negative number as missing.</summary>
    public bool NegativeIsMissing { get; init; }

    public bool IsError => Role is Role.Se or Role.Cv;

    /// <summary>The sum of its values that are above zero, over all periods.</summary>
    public double Sum() =>
        _sum ??= entries.Sum(entry =>
            table.Read(entry.Row, entry.Column, Cell(entry)) is > 0 and double value ? value : 0
        );

    public ReadOnlySpan<char> Cell(Entry entry) => table.Grid[entry.Row, entry.Column];

    public void Warn(Message doubt) => table.Grid.Warn(doubt);

    public static Message NamesOf(IEnumerable<RawSeries> all) =>
        Listing.Quoted(all.Select(series => series.Name), most: 8);

    public InputException Fault(Entry entry, Message cause) => table.Fault(entry.Row, entry.Column, cause);

    /// <summary>A fault in a year, placed at its row if it has one.</summary>
    public InputException Fault(int year, Message cause) =>
        !IsFitted && entries.FindIndex(entry => entry.Period.Year == year) is >= 0 and int found
            ? Fault(entries[found], cause)
            : new InputException(Say($"{table.Grid.Place}: {cause}"));
}
