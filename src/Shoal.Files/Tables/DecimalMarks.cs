namespace Shoal.Files.Tables;

/// <summary>
/// Works out whether "1,234" is a thousand or about one. A column's other numbers decide, or else the table's. If none does, a
/// guess could be wrong a thousandfold, so the user is asked.
/// </summary>
internal sealed class DecimalMarks(
    Grid grid,
    IReadOnlyList<int> rows,
    IReadOnlyList<int> columns,
    bool isWide,
    char? given
)
{
    private static readonly Message Footnotes = Say("footnote marks after numbers passed over");

    private readonly Dictionary<int, Evidence> _evidence = [];
    private readonly Dictionary<int, char> _marks = [];
    private Evidence? _tableEvidence;

    /// <summary>The number in a cell, or in a part of it, with a percentage as a fraction; null if there is none.</summary>
    public double? Read(int row, int column, ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> bare = Numerals.Bare(text);
        bool hasMark = !grid.IsStoredNumber(row, column) && bare.ContainsAny('.', ',') && Numerals.IsNumber(bare);
        char mark = hasMark ? Of(row, column) : '.';
        double? value = Numerals.Parse(bare, mark);
        if (value is null || bare.Length == text.Length)
        {
            return value;
        }

        if (
            Superscripts.Marks.Contains(Folding.Narrow(text[^1]), StringComparison.Ordinal)
            && !grid.Remarks.Contains(Footnotes)
        )
        {
            grid.Remarks.Add(Footnotes);
        }

        // Moving the point gives the very number that 0.07 would, which 7 / 100 may not.
        return Numerals.IsPercent(text[..^Numerals.Margin(text).Length])
            ? Numerals.Parse($"{bare}e-2", mark) ?? value / 100
            : value;
    }

    /// <summary>The mark for a column that has a number with a comma or a point in it.</summary>
    public char Of(int row, int column)
    {
        if (given is char mark || _marks.TryGetValue(column, out mark))
        {
            return mark;
        }

        Evidence own = isWide ? OfTable() : OfColumn(column);
        Evidence deciding = own.Point is null && own.Comma is null ? OfTable() : own;
        if (deciding is { Point: var (pointRow, pointColumn), Comma: var (commaRow, commaColumn) })
        {
            throw grid.Fault(
                Math.Max(pointRow, commaRow),
                Say(
                    $"'{grid[pointRow, pointColumn]}' on {grid.LineOf(pointRow)} has a decimal point, but '{grid[commaRow, commaColumn]}' on {grid.LineOf(commaRow)} has a decimal comma. Make them agree."
                )
            );
        }

        // Where commas part the cells the decimal mark is a point, and a point is one unless semicolons hint otherwise.
        bool usual =
            grid.Delimiter == ','
            || (
                own.UnsureComma is null
                && grid.Delimiter != ';'
                && (deciding.Point is not null || !PointsMayPartThousands(column))
            );
        (int unsureRow, int unsureColumn) = own.UnsureComma ?? (row, column);
        mark =
            deciding.Comma is not null ? ','
            : deciding.Point is not null || usual ? '.'
            : throw grid.Fault(
                    unsureRow,
                    Say(
                        $"'{grid[unsureRow, unsureColumn]}' may have decimals or thousands. Set data.decimal = \".\" or \",\"."
                    )
                )
                .Guessing(
                    "decimal",
                    (own.UnsureComma is not null && grid.Delimiter == ';') || PointsMayPartThousands(column)
                        ? "\",\""
                        : "\".\"",
                    Say("the decimal mark")
                );
        _marks[column] = mark;
        grid.Remarks.AddIf(mark == ',', Say("decimal commas"));
        grid.Remarks.AddIf(mark != ',' && own.UnsureComma is not null, Say("commas between thousands"));

        return mark;
    }

    /// <summary>Whether numbers such as 1.032 stand among whole ones in the hundreds, and so would be far too small as decimals.</summary>
    private bool PointsMayPartThousands(int column)
    {
        string[] cells =
        [
            .. rows.SelectMany(row =>
                    (isWide ? columns : [column]).Select(one => Numerals.Bare(grid[row, one]).ToString())
                )
                .Where(cell => Numerals.IsNumber(cell)),
        ];
        ILookup<bool, double> byPoint = cells.ToLookup(
            cell => cell.Contains('.', StringComparison.Ordinal),
            cell => Numerals.RoughValue(cell)
        );
        return byPoint[true].Any() && byPoint[false].DefaultIfEmpty().Max() > 10 * byPoint[true].Max();
    }

    private Evidence OfTable() =>
        _tableEvidence ??= columns
            .Select(OfColumn)
            .Aggregate(default(Evidence), (all, one) =>
                new(all.Point ?? one.Point, all.Comma ?? one.Comma, all.UnsureComma ?? one.UnsureComma)
            );

    private Evidence OfColumn(int column) => _evidence.GetOrMake(column, Examine);

    private Evidence Examine(int column)
    {
        Evidence found = default;

        foreach (int row in rows)
        {
            ReadOnlySpan<char> cell = Numerals.Bare(grid[row, column]);
            if (cell.ContainsAny('.', ',') && !grid.IsStoredNumber(row, column))
            {
                bool point = Numerals.Parse(cell, '.') is not null;
                bool comma = Numerals.Parse(cell, ',') is not null;
                found = new(
                    found.Point ?? (point && !comma ? (row, column) : null),
                    found.Comma ?? (comma && !point ? (row, column) : null),
                    found.UnsureComma ?? (point && comma && cell.Contains(',') ? (row, column) : null)
                );
            }
        }

        return found;
    }

    /// <summary>The first cell that can only have a decimal point, the first that can only have a comma, and the first whose comma could be either.</summary>
    private readonly record struct Evidence(
        (int Row, int Column)? Point,
        (int Row, int Column)? Comma,
        (int Row, int Column)? UnsureComma
    );
}
