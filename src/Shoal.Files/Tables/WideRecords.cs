namespace Shoal.Files.Tables;

/// <summary>Makes records of a table whose years run across its columns, such as one with a row of catch and a row of effort for each vessel.</summary>
internal static class WideRecords
{
    private const string Value = "value";

    /// <summary>
    /// A grid with a row for each label and period, or null if the years do not run across. Its columns are the labels, the year, and
    /// each quantity that the header or a column of labels names; with none, that column is called "value".
    /// </summary>
    public static Grid? Unfold(Grid grid, TableOptions options)
    {
        if (options.IsPlain || options.YearColumn is not null || TableHeader.FindAcross(grid) is not { } header)
        {
            return null;
        }

        Table table = Table.Below(grid, header, options);
        int[] labels = [.. table.OtherColumns.Where(column => column < table.TimeColumns[0])];
        int quantity = labels.FirstOrDefault(
            column => table.Rows.Take(20).All(row => NamesQuantity(grid.Shown(row, column).ToString())),
            -1
        );
        labels = [.. labels.Where(column => column != quantity)];
        OrderedDictionary<
            (string Labels, Period Period, int Repeat),
            Dictionary<string, (int Row, int Column)>
        > records = [];
        Dictionary<(string, Period, string), int> repeats = [];
        foreach (int row in table.Rows)
        {
            string key = string.Join('\n', labels.Select(column => grid.Shown(row, column).ToString()));
            foreach (
                (int i, int column) in table.TimeColumns.Index().Where(one => !Numerals.IsMissing(grid[row, one.Item]))
            )
            {
                string name =
                    quantity >= 0 ? Folding.Name(grid.Shown(row, quantity))
                    : table.Quantities[i] is { Length: > 0 } given ? given
                    : Value;
                int repeat = repeats.GetValueOrDefault((key, table.Periods[i], name)) + 1;
                repeats[(key, table.Periods[i], name)] = repeat;
                records.GetOrMake((key, table.Periods[i], repeat), _ => [])[name] = (row, column);
            }
        }

        string[] names = [.. records.Values.SelectMany(cells => cells.Keys).Distinct()];
        var result = new Grid(grid.Path, grid.Sheet)
        {
            Delimiter = grid.Delimiter,
            IsPositional = true,
            Sheets = grid.Sheets,
        };
        string[] headers =
        [
            .. labels.Select(column => table.Names[column]),
            table.Periods.Any(period => period.Month > 0) ? "date" : "year",
            .. names,
        ];
        Array.ForEach(headers, name => result.Add(name));
        result.EndRow(grid.LineNumber(header.Row));
        foreach (((_, Period period, _), Dictionary<string, (int Row, int Column)> cells) in records)
        {
            int row = cells.Values.First().Row;
            Array.ForEach(labels, column => Copy(grid.ShownRow(row, column), column));
            result.Add(period.ToString());
            Array.ForEach(names, name =>
                Copy(cells.GetValueOrDefault(name).Row, cells.GetValueOrDefault(name, (0, -1)).Item2)
            );
            result.EndRow(grid.LineNumber(row));
        }

        result.Remarks.AddRange([.. grid.Remarks, Say($"years across the columns, read as {Listing.Quoted(headers)}")]);
        result.Doubts.AddRange(grid.Doubts);
        return result;

        void Copy(int row, int column) => result.Add(grid[row, column], grid.IsStoredNumber(row, column));
    }

    private static bool NamesQuantity(string label) =>
        Vocabulary.Catch.IsIn(label) || Vocabulary.Effort.IsIn(label) || Vocabulary.Index.Is(label);
}
