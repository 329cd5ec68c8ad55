namespace Shoal;

/// <summary>One quantity in one year: a row of years.csv.</summary>
public sealed class YearEstimate
{
    internal YearEstimate(string quantity, string? series, int year, double estimate, double se, double lower, double upper) =>
        (Quantity, Series, Year, Estimate, Se, Lower, Upper) = (quantity, series, year, estimate, se, lower, upper);

    /// <summary>What is estimated, such as "B_Bmsy".</summary>
    public string Quantity { get; }

    /// <summary>The index or fleet that it belongs to; null if it belongs to the stock.</summary>
    public string? Series { get; }

    /// <summary>The year. Biomass is that at its start.</summary>
    public int Year { get; }

    /// <summary>The posterior median.</summary>
    public double Estimate { get; }

    /// <summary>The posterior standard deviation.</summary>
    public double Se { get; }

    /// <summary>The lower end of the central interval.</summary>
    public double Lower { get; }

    /// <summary>The upper end of the central interval.</summary>
    public double Upper { get; }

    internal Interval Interval => new(Estimate, Lower, Upper);

    /// <summary>Its row, under <see cref="YearEstimates.Columns"/>.</summary>
    internal Cell[] Cells(double level) => ["", Series ?? "", Year, Quantity, Estimate, Se, Lower, Upper, level];
}

internal static class YearEstimates
{
    public static readonly string[] Columns = ["stock", "series", "year", "quantity", "estimate", "se", "lower", "upper", "level"];

    /// <summary>One quantity's years, for the stock or for the named series.</summary>
    public static YearEstimate[] Over(this IEnumerable<YearEstimate> rows, string quantity, string? series = null) =>
        [.. rows.Where(row => row.Quantity == quantity && row.Series == series)];

    public static YearEstimate At(this IEnumerable<YearEstimate> rows, string quantity, int year) =>
        rows.First(row => row.Year == year && row.Quantity == quantity && row.Series is null);
}
