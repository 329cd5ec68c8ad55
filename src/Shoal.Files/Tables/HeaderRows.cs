namespace Shoal.Files.Tables;

/// <summary>Makes one name for each column from a header of one row or several.</summary>
internal static class HeaderRows
{
    /// <param name="grid">The cells.</param>
    /// <param name="row">The row that names the key column.</param>
    /// <param name="firstRow">The first row that has a key.</param>
    /// <param name="key">The column of years, or whatever else every row of data has.</param>
    /// <param name="shift">1 if the rows of data start with a label that has no header.</param>
    public static TableHeader Read(Grid grid, int row, int firstRow, int key, int shift)
    {
        string[] names = [.. Enumerable.Repeat("", shift), .. grid.NamesIn(row)];
        int width = Math.Max(key + 1, grid.IsPositional || firstRow > row + 1 ? grid.UsedWidth(firstRow - 1) : 0);
        names = [.. names, .. Enumerable.Repeat("", Math.Max(0, width - names.Length))];
        bool repeats = names
            .Where(name => name.Length > 0 && name != names[key])
            .CountBy(name => name)
            .Any(name => name.Value > 1);
        bool hasLower =
            shift == 0
            && firstRow > row + 1
            && (repeats || HasGaps(grid, row, key, names))
            && IsHeaderRow(grid, row + 1, key);
        int last = hasLower ? row + 1 : row;

        // Other rows before the first key are units, unless they hold numbers: then they are spoilt data.
        while (firstRow - 1 > last && grid.CountValues(firstRow - 1) > 0)
        {
            firstRow--;
        }

        bool hasUpper = !hasLower && shift == 0 && row > 0 && grid.UsedWidth(row - 1) > 1;
        string[] groups =
            hasUpper && (repeats || grid[row - 1, key].IsEmpty) ? Spread(grid, row - 1, key, names.Length) : [];
        if (hasLower || (hasUpper && repeats))
        {
            names = Join(grid, hasLower ? row : row - 1, key, names);
            groups = [];
        }

        string[] units = firstRow - 1 > last && grid[last + 1, 0] is not ['#', ..] ? grid.Cells(last + 1) : [];
        return new TableHeader(row, firstRow, names, key)
        {
            Units = [.. Enumerable.Repeat("", shift), .. units],
            Groups = groups,
        };
    }

    /// <summary>The names of a table whose years each span several columns: the labels' from either row, and then each column's year.</summary>
    public static string[] OverParts(Grid grid, int row, int firstYear)
    {
        string[] years = Spread(grid, row, -1, Math.Max(grid.Width(row), grid.Width(row + 1)));
        return
        [
            .. years.Select(
                (year, column) =>
                    column < firstYear ? Folding.Name(grid[grid[row, column].IsEmpty ? row + 1 : row, column])
                    : grid[row, column].IsEmpty && grid[row + 1, column].IsEmpty ? ""
                    : year
            ),
        ];
    }

    private static bool HasGaps(Grid grid, int row, int key, string[] names) =>
        Enumerable
            .Range(0, names.Length)
            .Any(column => column != key && names[column].Length == 0 && !grid[row + 1, column].IsEmpty);

    /// <summary>Words, or whole numbers that rise as ages do.</summary>
    private static bool IsHeaderRow(Grid grid, int row, int key)
    {
        double[] numbers =
        [
            .. grid.Cells(row).Where(cell => Numerals.IsNumber(cell)).Select(cell => Numerals.RoughValue(cell)),
        ];
        return numbers.Length == 0
            || (
                grid[row, key].IsEmpty
                && numbers.Length > 1
                && numbers.All(double.IsInteger)
                && numbers.Zip(numbers[1..]).All(pair => pair.First < pair.Second)
            );
    }

    private static string[] Join(Grid grid, int upper, int key, string[] names)
    {
        string[] groups = Spread(grid, upper, key, names.Length);
        return
        [
            .. names.Select(
                (name, column) =>
                    column == key ? name
                    : grid[upper + 1, column].IsEmpty ? Folding.Name(grid[upper, column])
                    : $"{groups[column]} {Folding.Name(grid[upper + 1, column])}".Trim()
            ),
        ];
    }

    /// <summary>The heading over each column. A merged one has its text in its first column; in a text file it is taken to reach the next.</summary>
    private static string[] Spread(Grid grid, int row, int key, int width)
    {
        var headings = new string[width];
        string heading = "";
        for (int column = 0, reach = -1; column < width; column++)
        {
            if (!grid[row, column].IsEmpty || column == key)
            {
                heading = column == key ? "" : Folding.Name(grid[row, column]);
                reach = grid.Merges.LastColumn(grid.LineNumber(row), column) ?? width;
            }

            headings[column] = column <= reach ? heading : "";
        }

        return headings;
    }
}
