namespace Shoal.Data;

/// <summary>Series as the plain tables that Shoal reads back.</summary>
internal static class SeriesTables
{
    public static readonly string[] CovarianceColumns = ["index", "year", "other_year", "covariance"];

    public static Table Values(string name, IReadOnlyList<Series> all, IEnumerable<int> years) =>
        Of(name, all, years, (series, year) => series[year]);

    /// <summary>A row for each year, and a column for each series.</summary>
    public static Table Of(
        string name,
        IReadOnlyList<Series> all,
        IEnumerable<int> years,
        Func<Series, int, double> value
    ) =>
        new(
            name,
            ["Year", .. all.Select(series => series.Name)],
            years.Select(year => (Cell[])[year, .. all.Select(series => value(series, year))])
        );

    /// <summary>Every pair of years, for the series that have a covariance.</summary>
    public static Table Covariance(string name, IEnumerable<Series> indices) =>
        new(
            name,
            [.. CovarianceColumns],
            from index in indices
            where index.HasCovariance
            from year in index.ObservedYears
            from other in index.ObservedYears
            select new Cell[] { index.Name, year, other, index.Covariance(year, other) }
        );
}
