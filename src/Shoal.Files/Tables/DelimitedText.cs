using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Shoal.Data;

namespace Shoal.Files.Tables;

/// <summary>Reads CSV and its relatives into a <see cref="Grid"/>.</summary>
internal static class DelimitedText
{
    public static Grid Read(string text, string path, char? delimiter)
    {
        TextLines.CheckSize(text, path);
        char chosen = delimiter ?? Guess(text);
        Grid grid = chosen == ' ' ? AlignedText.Read(text, path) : Parse(text, path, chosen);

        if (chosen != ',')
        {
            grid.Remarks.Add(
                chosen switch
                {
                    '\t' => Say("tab-separated"),
                    ';' => Say("semicolon-separated"),
                    '|' => Say("bar-separated"),
                    '，' => Say("wide-comma-separated"),
                    _ => Say("space-separated"),
                }
            );
        }

        return grid;
    }

    /// <summary>The delimiter under which the most lines fall into clean values. Titles and notes have no say, whatever commas they hold.</summary>
    private static char Guess(string text)
    {
        string[] lines =
        [
            .. TextLines
                .Of(text)
                .Select(line => line.Text[..Math.Min(line.Text.Length, 4000)])
                .Where(line => line.Trim().Length > 0)
                .Take(300),
        ];
        int[] scores = [.. TableKeys.Delimiters.Select(candidate => lines.Sum(line => Score(line, candidate.Value)))];

        // With nothing to go by, as when every value is spoilt, the commonest mark gives the clearest message later.
        return scores.Max() == 0
            ? TableKeys
                .Delimiters[..4]
                .Reverse()
                .MaxBy(candidate => lines.Count(line => line.Contains(candidate.Value, StringComparison.Ordinal)))
                .Value
            : TableKeys.Delimiters[Array.FindIndex(scores, score => 2 * score > scores.Max())].Value;
    }

    /// <summary>Nothing unless a line has two cells of data, one of them a number or a date; and little if another is a mangled number.</summary>
    private static int Score(string line, char delimiter)
    {
        int values = 0;
        int gaps = 0;
        int mangled = 0;
        foreach (Range range in TextLines.Split(line, delimiter).Take(50))
        {
            ReadOnlySpan<char> cell = TextLines.Unquoted(line.AsSpan(range));
            bool isValue = Numerals.IsValue(cell) || PeriodText.IsPeriod(cell);
            bool isGap = Numerals.IsMissing(cell);
            values = values + (isValue ? 1 : 0);
            gaps = gaps + (isGap ? 1 : 0);
            mangled = mangled + (!isValue && Numerals.StartsLikeNumber(cell) ? 1 : 0);
        }

        return values == 0 || values + gaps < 2 ? 0
            : mangled > 0 ? 1
            : 4;
    }

    private static Grid Parse(string text, string path, char delimiter)
    {
        var grid = new Grid(path, capacity: text.Length) { Delimiter = delimiter };
        bool badQuotes = false;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = [' '],
            IgnoreBlankLines = false,
            BadDataFound = _ => badQuotes = true,
        };
        using var parser = new CsvParser(new StringReader(text), configuration);
        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            bool spansLines = false;
            for (int i = 0; i < Math.Min(parser.Count, FileLimits.Columns + 1); i++)
            {
                string cell = parser[i];
                spansLines |= cell.AsSpan().ContainsAny('\r', '\n');
                grid.Add(cell);
            }

            // A stray quote within one line is only text, as in a mesh of 4". One that runs on has swallowed rows.
            if (badQuotes && spansLines)
            {
                throw new InputException(
                    Say($"{path}, line {Wording.Plain(line)}: a quotation mark is misplaced or never closed.")
                );
            }

            grid.EndRow(line);
            badQuotes = false;
        }

        return grid;
    }
}
