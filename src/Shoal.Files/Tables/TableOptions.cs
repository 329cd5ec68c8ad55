using Shoal.Files.Settings;

namespace Shoal.Files.Tables;

/// <summary>How to read a file where it cannot be worked out. Each is taken from the file's own entry, or else from [data].</summary>
internal sealed class TableOptions(Setting? own, Setting data)
{
    public Setting? Sheet => Find("sheet");

    public int? CodePage => Find("encoding")?.Choice(TextDecoder.Encodings);

    public char? Delimiter => Find("delimiter")?.Choice(DelimitedText.Delimiters);

    public char? Decimal => Find("decimal")?.Choice((".", '.'), (",", ','));

    public bool? DayFirst => Find("dates")?.Choice(("dmy", true), ("mdy", false));

    /// <summary>Whether the table is a header and then years down its first column, with no name meaning anything.</summary>
    public bool IsPlain => Find("layout")?.Choice(("auto", false), ("plain", true)) ?? false;

    public Setting? YearColumn => Find("year_column");

    public Setting? SeriesColumn => Find("series_column");

    public Setting? StockColumn => Find("stock_column");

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
            StockColumn?.Text()
        );

    private Setting? Find(string name) => own?.AsTable?.GetValueOrDefault(name) ?? data[name];
}
