using Shoal.Data;
using Shoal.Files.Tables;
using Shoal.Numerics.Vectors;

namespace Shoal.Files.Stocks;

/// <summary>Reads data.covariance: a row for each index and pair of years, with the covariance of their logarithms.</summary>
internal static class CovarianceReader
{
    public static void Attach(Setting data, InputFiles inputs, IReadOnlyList<RawSeries> indices)
    {
        foreach (Setting entry in data["covariance"]?.Items ?? [])
        {
            if (TableKeys.Layout.FirstOrDefault(key => entry.AsTable?.ContainsKey(key.Name) == true) is { } given)
            {
                throw entry
                    .Required(given.Name)
                    .Fault(
                        Say(
                            $"a table of covariances has one layout, with the columns {Phrases.List(SeriesTables.CovarianceColumns)}."
                        )
                    );
            }

            SheetRule.CheckOwn(entry, inputs);
            var options = new TableOptions(entry, data);
            RecordTable table = RecordTable.Read(entry.FileEntry(), options, inputs);
            int[] columns = Array.ConvertAll(SeriesTables.CovarianceColumns, name =>
                Array.FindIndex(table.Names, own => Folding.SameKey(own, name))
            );
            if (columns.Contains(-1))
            {
                throw table.HeaderFault(
                    Say(
                        $"the columns must be {Phrases.List(SeriesTables.CovarianceColumns)}, as in a CPUE model's covariance.csv."
                    )
                );
            }

            DecimalMarks marks = table.MarksOf(table.Rows, [columns[3]], options);
            foreach (IGrouping<string, int> rows in table.Rows.GroupBy(row => Folding.Name(table[row, columns[0]])))
            {
                RawSeries index = indices.Find(series => series.Name, rows.Key)
                    ?? throw table.Fault(
                        rows.First(),
                        columns[0],
                        Say(
                            $"there is no index '{Wording.Excerpt(rows.Key)}'. {Wording.Suggest(rows.Key, indices.Select(series => series.Name))}"
                        )
                    );
                index.Covariance = Read(table, rows, row =>
                    (Year(row, columns[1]), Year(row, columns[2]), Number(row, columns[3]))
                );
            }

            int Year(int row, int column) =>
                Numerals.Parse(table[row, column], '.') is >= 0 and < 10_000 and double year && double.IsInteger(year)
                    ? (int)year
                    : throw table.Fault(row, column, Say("this must be a year."));

            double Number(int row, int column) =>
                Numerals.Parse(table[row, column], marks.Of(row, table.PlaceOf(column)))
                ?? throw table.Fault(row, column, Say("this must be a number."));
        }
    }

    private static Func<int, int, double> Read(
        RecordTable table,
        IGrouping<string, int> rows,
        Func<int, (int Year, int Other, double Value)> readRow
    )
    {
        var pairs = new Dictionary<(int, int), double>();
        foreach (int row in rows)
        {
            (int year, int other, double value) = readRow(row);
            if (
                !pairs.TryAdd(Pair(year, other), value)
                && Math.Abs(pairs[Pair(year, other)] - value) > 1e-6 * Math.Abs(value)
            )
            {
                throw table.Grid.Fault(row, Say($"an earlier row gives {year} and {other} another covariance."));
            }
        }

        int[] years =
        [
            .. pairs.Keys.SelectMany(pair => new[] { pair.Item1, pair.Item2 }).Distinct().Take(Limits.Years),
        ];

        // Variances are raised a little, so that a singular or rounded matrix still has a Cholesky factor.
        var matrix = Matrix.Tabulate(years.Length, years.Length, (j, i) =>
            i == j ? (Of(years[i], years[i]) * (1 + 1e-4)) + 1e-14 : Of(years[i], years[j])
        );

        return matrix.Cholesky() is null
            ? throw new InputException(
                Say(
                    $"{table.Grid.Place}: the covariances of '{rows.Key}' are impossible together: their matrix is not positive definite."
                )
            )
            : Of;

        double Of(int year, int other) =>
            pairs.TryGetValue(Pair(year, other), out double value)
                ? value
                : throw new InputException(
                    Say($"{table.Grid.Place}: '{rows.Key}' has no covariance for {year} and {other}.")
                );

        static (int, int) Pair(int year, int other) => (Math.Min(year, other), Math.Max(year, other));
    }
}
