using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;

namespace Shoal;

/// <summary>One quantity in one year: a row of years.csv.</summary>
public sealed class YearEstimate
{
    internal YearEstimate(
        string quantity,
        string? series,
        int year,
        double estimate,
        double se,
        double lower,
        double upper
    )
    {
        Quantity = quantity;
        Series = series;
        Year = year;
        Estimate = Defined(estimate);
        Se = Defined(se);
        Lower = Defined(lower);
        Upper = Defined(upper);
    }

    /// <summary>What is estimated, such as "B_Bmsy".</summary>
    public string Quantity { get; }

    /// <summary>The index or fleet that it belongs to; null if it belongs to the stock.</summary>
    public string? Series { get; }

    /// <summary>The one of several connected stocks that it belongs to, or "total"; null in a model of one stock, and for an index.</summary>
    public string? Stock { get; internal init; }

    /// <summary>The year. Biomass is that at its start.</summary>
    public int Year { get; }

    /// <summary>The posterior median, or the estimate of greatest likelihood. Like the rest, it is NaN where a ratio is undefined, as F/Fmsy is for a stock that the optimum closes.</summary>
    public double Estimate { get; }

    /// <summary>The posterior standard deviation, or the standard error.</summary>
    public double Se { get; }

    /// <summary>The lower end of the central interval.</summary>
    public double Lower { get; }

    /// <summary>The upper end of the central interval.</summary>
    public double Upper { get; }

    /// <summary>In a model with times within the year, when it is, such as 2001.25.</summary>
    internal double? Time { get; init; }

    /// <summary>Where it is drawn.</summary>
    internal double X => Time ?? Year;

    internal Interval Interval => new(Estimate, Lower, Upper);

    /// <summary>The median, sd and central interval of some draws.</summary>
    internal static YearEstimate Of(
        string quantity,
        string? series,
        string? stock,
        int year,
        ReadOnlySpan<double> draws,
        double level
    )
    {
        bool constant = !draws.ContainsAnyExcept(draws[0]);
        double[] quantiles = constant
            ? [draws[0], draws[0], draws[0]]
            : Ordering.Quantiles(draws, Interval.Tail(level), 0.5, 1 - Interval.Tail(level));
        return new(
            quantity,
            series,
            year,
            quantiles[1],
            constant ? draws[0] - draws[0] : Math.Sqrt(Columns.Variance(draws)),
            quantiles[0],
            quantiles[2]
        )
        {
            Stock = stock,
        };
    }

    /// <summary>Its row, under <see cref="YearEstimates.Columns"/>.</summary>
    internal Cell[] Cells(double level) =>
        [Stock ?? "", Series ?? "", Year, Quantity, Estimate, Se, Lower, Upper, level];

    private static double Defined(double value) => double.IsFinite(value) ? value : double.NaN;
}

internal static class YearEstimates
{
    /// <summary>What stands for a stock's name in the sum of connected stocks.</summary>
    public const string Total = "total";

    public static readonly string[] Columns =
    [
        "stock",
        "series",
        "year",
        "quantity",
        "estimate",
        "se",
        "lower",
        "upper",
        "level",
    ];

    /// <summary>One quantity's years: for the whole, or for the named series or stock.</summary>
    public static YearEstimate[] Over(
        this IEnumerable<YearEstimate> rows,
        string quantity,
        string? series = null,
        string? stock = null
    ) => [.. rows.Where(row => row.Quantity == quantity && row.Series == series && row.IsOf(stock))];

    public static YearEstimate At(
        this IEnumerable<YearEstimate> rows,
        string quantity,
        int year,
        string? stock = null
    ) => rows.First(row => row.Year == year && row.Quantity == quantity && row.Series is null && row.IsOf(stock));

    private static bool IsOf(this YearEstimate row, string? stock) => (row.Stock ?? Total) == (stock ?? Total);

    /// <summary>The estimates, for drawing.</summary>
    public static IEnumerable<DataPoint> Points(this IEnumerable<YearEstimate> rows) =>
        rows.Select(row => new DataPoint(row.X, row.Estimate));

    /// <summary>Their intervals, for drawing. A year that has none is left out.</summary>
    public static IEnumerable<(double X, double Lower, double Upper)> Intervals(this IEnumerable<YearEstimate> rows) =>
        rows.Where(row => !double.IsNaN(row.Lower + row.Upper)).Select(row => (row.X, row.Lower, row.Upper));
}
