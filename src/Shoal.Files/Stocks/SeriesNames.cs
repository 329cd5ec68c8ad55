using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>Finds series by the names in a model file, and keeps their names apart.</summary>
internal static class SeriesNames
{
    /// <summary>The series that a setting lists, in its order. Each takes the setting's spelling.</summary>
    public static List<RawSeries> Pick(Setting names, List<RawSeries> available)
    {
        List<RawSeries> chosen = [];
        foreach (Setting item in names.Items)
        {
            RawSeries series = available.Find(one => one.Name, item.Scalar())
                ?? throw item.Fault(
                    Say(
                        $"the data have no such column '{item.Scalar()}'. {Wording.Suggest(item.Scalar(), available.Where(one => !one.IsError).Select(one => one.Name))}"
                    )
                );
            chosen.Add(chosen.Contains(series) ? throw item.Fault(Say($"'{item.Scalar()}' is listed twice.")) : series);
            series.Name = item.Scalar();
        }

        return chosen;
    }

    /// <summary>Series of one name in different sheets or files take the names of those.</summary>
    public static List<RawSeries> Distinct(List<RawSeries> all)
    {
        foreach (
            RawSeries series in all.GroupBy(series => series.Name)
                .Where(group => group.Count() > 1)
                .SelectMany(group => group)
                .ToList()
        )
        {
            Grid home = series.Table.Grid;
            series.Name = all.Count(other => other.Table.Grid == home) == 1 ? home.Name : $"{home.Name} {series.Name}";
        }

        return all;
    }
}
