namespace Shoal.Quantities;

/// <summary>The draws of one quantity in one year.</summary>
/// <param name="Stock">As in years.csv.</param>
/// <param name="Year">The year.</param>
/// <param name="Quantity">As in years.csv.</param>
/// <param name="Values">They may be overwritten once the next are asked for.</param>
internal sealed record YearDraws(string? Stock, int Year, string Quantity, double[] Values)
{
    /// <summary>The policy of a projection; null for the years of the data.</summary>
    public Advice.Policy? Policy { get; init; }

    /// <summary>year_draws.csv. Its rows are made as they are written, so it takes little memory however long it is.</summary>
    /// <param name="all">In order.</param>
    /// <param name="text">The names of any stocks and policies.</param>
    public static Table TableOf(IEnumerable<YearDraws> all, IEnumerable<string> text) =>
        new(
            "year_draws",
            [".draw", "policy", "value", "stock", "year", "quantity", "estimate"],
            all.SelectMany(draws => draws.Rows())
        )
        {
            Text = text,
        };

    private IEnumerable<Cell[]> Rows()
    {
        Cell[] labels = [Policy?.Name ?? "", Policy?.Value ?? double.NaN, Stock ?? "", Year, Quantity];
        return Values.Select((value, draw) => (Cell[])[draw + 1, .. labels, value]);
    }
}
