namespace Shoal.Files.Tables;

/// <summary>
/// Reads text whose cells are separated by spaces. Where its lines have different numbers of cells, because a value is left
/// blank or a name has a space, the columns are found from how the text lines up.
/// </summary>
internal static class AlignedText
{
    public static Grid Read(string text, string path)
    {
        var grid = new Grid(path, capacity: text.Length) { Delimiter = ' ' };
        (int First, int Last, int[] Starts)? columns = FindColumns(text);
        grid.IsPositional = columns is not null;
        foreach ((int number, string line) in TextLines.Of(text))
        {
            List<Range> cells = TextLines.Split(line, ' ');
            if (columns is var (first, last, starts) && number >= first && number <= last)
            {
                int[] places = Places(line);
                ILookup<int, Range> byColumn = cells.ToLookup(cell => ColumnOf(starts, places[cell.Start.Value]));
                cells =
                [
                    .. starts.Select(
                        (_, column) =>
                            byColumn[column].Any() ? byColumn[column].First().Start..byColumn[column].Last().End : 0..0
                    ),
                ];
            }

            // A header is often commented out, and its mark is then no column.
            if (cells.Count > 2 && line[cells[0]] == "#" && Vocabulary.Year.Is(line[cells[1]]))
            {
                cells.RemoveAt(0);
            }

            cells.ForEach(cell => grid.Add(TextLines.Unquoted(line.AsSpan(cell))));
            grid.EndRow(number);
        }

        return grid;
    }

    /// <summary>The lines of the table and where its columns start, if it needs them and lines up. A column is a strip with blank either side.</summary>
    private static (int First, int Last, int[] Starts)? FindColumns(string text)
    {
        int first = 0;
        int last = 0;
        int previous = 0;
        int counted = -1;
        bool even = true;
        string header = "";
        foreach ((int number, string line) in TextLines.Of(text).Where(line => line.Text.Any(char.IsLetterOrDigit)))
        {
            List<Range> cells = TextLines.Split(line, ' ');
            if (!IsRow(line, cells))
            {
                (previous, header) = last == 0 ? (number, line) : (previous, header);
                continue;
            }

            first = last == 0 ? previous : first;
            last = number;
            even = even && (counted < 0 || counted == cells.Count);
            counted = cells.Count;
        }

        // R writes one name fewer than it has columns.
        if (first == 0 || (even && counted - TextLines.Split(header.TrimStart('#'), ' ').Count is 0 or 1))
        {
            return null;
        }

        IEnumerable<string> Lines() =>
            TextLines
                .Of(text)
                .Where(line => line.Number >= first && line.Number <= last && line.Text.Any(char.IsLetterOrDigit))
                .Select(line => line.Text);
        var occupied = new bool[Lines().Max(line => Places(line)[^1]) + 1];
        foreach (string line in Lines())
        {
            int[] places = Places(line);
            List<Range> cells = TextLines.Split(line, ' ');
            cells.ForEach(cell => occupied.AsSpan(places[cell.Start.Value]..places[cell.End.Value]).Fill(true));
        }

        // A strip with no value in it is the rest of a name, if a single space is all that parts them.
        int[] strips =
        [
            .. Enumerable.Range(0, occupied.Length).Where(i => occupied[i] && (i == 0 || !occupied[i - 1])),
        ];
        var holdsValues = new bool[strips.Length];
        foreach (string line in Lines().Skip(1))
        {
            int[] places = Places(line);
            int[] used = [.. TextLines.Split(line, ' ').Select(cell => ColumnOf(strips, places[cell.Start.Value]))];
            if (used.Distinct().Count() < used.Length && IsRow(line, TextLines.Split(line, ' ')))
            {
                return null;
            }

            Array.ForEach(used, strip => holdsValues[strip] = true);
        }

        bool Joins(int strip) => strip > 0 && strip < strips.Length && occupied[strips[strip] - 2];
        bool Leads(int strip) => !holdsValues[strip] && !Joins(strip) && Joins(strip + 1);
        return (
            first,
            last,
            [.. strips.Where((_, strip) => !Joins(strip) || (holdsValues[strip] && !Leads(strip - 1)))]
        );
    }

    /// <summary>A row of data has few words. A title such as "Catches from 1950 to 2015" has more.</summary>
    private static bool IsRow(string line, List<Range> cells)
    {
        int words = cells.Count(cell =>
            TextLines.Unquoted(line.AsSpan(cell)) is var text
            && !Numerals.IsMissing(text)
            && !Numerals.StartsLikeNumber(text)
        );
        return 2 * words <= cells.Count
            && cells.Exists(cell => Numerals.StartsLikeNumber(TextLines.Unquoted(line.AsSpan(cell))));
    }

    /// <summary>The place on screen of each character, and of the line's end.</summary>
    private static int[] Places(string line)
    {
        var places = new int[line.Length + 1];
        for (int i = 0; i < line.Length; i++)
        {
            places[i + 1] = line[i] == '\t' ? (places[i] + 8) / 8 * 8 : places[i] + (line[i] >= '\u2E80' ? 2 : 1);
        }

        return places;
    }

    private static int ColumnOf(int[] starts, int place) =>
        Array.BinarySearch(starts, place) is var found && found >= 0 ? found : Math.Max(0, ~found - 1);
}
