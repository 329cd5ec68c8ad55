using Shoal.Data;

namespace Shoal.Files.Tables;

/// <summary>How to read a file where it cannot be worked out. Each is taken from the file's own entry, or else from [data].</summary>
internal sealed class TableOptions(Setting? own, Setting data)
{
    /// <summary>Whether a record may be named "total", as that of connected stocks is.</summary>
    public bool KeepsTotals { get; init; }

    public Setting? Sheet => Find("sheet");

    public int? CodePage => Find("encoding")?.Choice(TableKeys.Encodings);

    public char? Delimiter => Find("delimiter")?.Choice(TableKeys.Delimiters);

    public char? Decimal => Find("decimal")?.Choice((".", '.'), (",", ','));

    public bool? DayFirst => Find("dates")?.Choice(("dmy", true), ("mdy", false));

    /// <summary>Whether the table is a header and then years down its first column, with no name meaning anything.</summary>
    public bool IsPlain => Find("layout")?.Choice(("auto", false), ("plain", true)) ?? false;

    public Setting? YearColumn => Find("year_column");

    public Setting? SeriesColumn => Find("series_column");

    public Setting? StockColumn => Find("stock_column");

    /// <summary>The fleets or indices that have settings of their own outside [data].</summary>
    public string[] Named { get; init; } = [];

    /// <summary>The keys of the columns that the model names as data. They are taken as such, whatever they look like.</summary>
    public string[] Listed =>
        field ??= [
            .. new[] { data["indices"], data["fleets"], own?.AsTable?.GetValueOrDefault("column") }
                .SelectMany(names => names?.Items ?? [])
                .Select(name => name.Scalar())
                .Concat(Named)
                .Select(Folding.Key),
        ];

    /// <summary>Whether the user has said how rows of one year are to be made one.</summary>
    public bool MergesRepeats => data["repeated_years"] is not null;

    /// <summary>The same for any options that read a file alike.</summary>
    public string Signature =>
        string.Join(
            '\n',
            Sheet?.Text(),
            CodePage,
            Delimiter,
            Decimal,
            DayFirst,
            IsPlain,
            YearColumn?.Text(),
            SeriesColumn?.Text(),
            StockColumn?.Text(),
            string.Join(' ', Listed),
            MergesRepeats
        );

    public bool IsListed(string column) => Listed.Contains(Folding.Key(column));

    private Setting? Find(string name) => own?.AsTable?.GetValueOrDefault(name) ?? data[name];
}
