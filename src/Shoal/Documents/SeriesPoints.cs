using Shoal.Data;

namespace Shoal.Documents;

internal static class SeriesPoints
{
    /// <summary>A series' observations, for drawing.</summary>
    public static IEnumerable<DataPoint> Observations(this Series series) =>
        series.ObservedYears.Select(year => new DataPoint(year, series[year]));
}
