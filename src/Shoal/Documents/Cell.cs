namespace Shoal.Documents;

/// <summary>A number or some text in a <see cref="Table"/>. A number stays one, whatever the form in which a reader is shown it.</summary>
internal readonly record struct Cell
{
    private readonly Func<double, Message>? _format;

    private Cell(double number, Message? text, Func<double, Message>? format)
    {
        Number = number;
        Text = text;
        _format = format;
    }

    /// <summary>NaN in a cell of text.</summary>
    public double Number { get; }

    /// <summary>Null in a cell of a number.</summary>
    public Message? Text { get; }

    /// <summary>What follows the value in smaller type, such as its standard error.</summary>
    public string? Aside { get; init; }

    /// <summary>What is shown where an aside cannot be set in smaller type.</summary>
    public Message WithAside => string.IsNullOrEmpty(Aside) ? Shown : Shown + " " + Aside;

    /// <summary>The ends of the interval that it shows, which a spreadsheet gives columns of their own.</summary>
    public double[]? Ends { get; private init; }

    /// <summary>That of a row's first cell is the style of the row.</summary>
    public CellStyle Style { get; init; }

    /// <summary>What a reader sees. The default for a number is three significant figures.</summary>
    public Message Shown => Text ?? _format?.Invoke(Number) ?? Wording.Number(Number);

    public static implicit operator Cell(double number) => new(number, null, null);

    /// <summary>A count or a year, which is shown in full.</summary>
    public static implicit operator Cell(int whole) => new(whole, null, static number => Plain(number));

    public static implicit operator Cell(bool flag) => flag ? "true" : "false";

    public static implicit operator Cell(string text) => new(double.NaN, text, null);

    public static implicit operator Cell(Message text) => new(double.NaN, text, null);

    public static implicit operator Cell(Interval interval) =>
        ShownAs(interval.Estimate, interval.InWords()) with
        {
            Ends = [interval.Lower, interval.Upper],
        };

    /// <summary>An interval without its estimate.</summary>
    public static Cell EndsOf(Interval interval) =>
        (Cell)interval.Ends() with
        {
            Ends = [interval.Lower, interval.Upper],
        };

    /// <summary>An estimate without its interval.</summary>
    public static Cell Estimated(double estimate, double error = 0) =>
        ShownAs(estimate, Interval.Rounded(estimate, error));

    public static Cell ShownAs(double number, Message shown) => new(number, null, _ => shown);

    public static Cell Decimals(double number, int decimals) => ShownAs(number, Wording.Decimals(number, decimals));

    public static Cell Percent(double share) => ShownAs(share, Wording.Percent(share));

    public static Cell PValue(double p) => ShownAs(p, Wording.PValue(p));

    /// <summary>A relative change, such as "+2.5%".</summary>
    public static Cell Change(double share) => ShownAs(share, Wording.SignedPercent(share));
}

internal enum CellStyle
{
    Plain,

    /// <summary>A further row of column headings, or a row of one cell that heads a group of rows.</summary>
    Heading,

    /// <summary>The row that is advised.</summary>
    Best,
    Pass,
    Warn,
    Fail,
    LightShade,
    MediumShade,
    DarkShade,
}
