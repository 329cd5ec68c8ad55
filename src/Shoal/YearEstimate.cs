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
}
