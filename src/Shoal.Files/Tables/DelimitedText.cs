using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Shoal.Files.Tables;

/// <summary>Reads CSV and its relatives into a <see cref="Grid"/>.</summary>
internal static class DelimitedText
{
    /// <summary>In order of preference. Commas come after those that may stand beside a decimal comma.</summary>
    public static readonly (string Word, char Value)[] Delimiters = [("tab", '\t'), ("semicolon", ';'), ("comma", ','), ("wide-comma", '，'), ("bar", '|'), ("space", ' ')];

    public static Grid Read(string text, string path, char? delimiter)
    {
        TextLines.CheckSize(text, path);
        char chosen = delimiter ?? Guess(text);
        Grid grid = chosen == ' ' ? AlignedText.Read(text, path) : Parse(text, path, chosen);
        grid.Remarks.AddRange(chosen == ',' ? [] : [$"{Delimiters.First(known => known.Value == chosen).Word}-separated"]);
        return grid;
    }

    /// <summary>The delimiter under which the most lines fall into clean values. Titles and notes have no say, whatever commas they hold.</summary>
    private static char Guess(string text)
    {
        string[] lines = [.. TextLines.Of(text).Select(line => line.Text[..Math.Min(line.Text.Length, 4000)]).Where(line => line.Trim().Length > 0).Take(300)];
        int[] scores = [.. Delimiters.Select(candidate => lines.Count(line =>
            (candidate.Value == ' ' || line.Contains(candidate.Value, StringComparison.Ordinal)) && TextLines.HoldsData(line, TextLines.Split(line, candidate.Value))))];

        // With nothing to go by, as when every value is spoilt, the commonest mark gives the clearest message later.
        return scores.Max() == 0
            ? Delimiters[..3].Reverse().MaxBy(candidate => lines.Count(line => line.Contains(candidate.Value, StringComparison.Ordinal))).Value
            : Delimiters[Array.FindIndex(scores, score => 2 * score > scores.Max())].Value;
    }

    private static Grid Parse(string text, string path, char delimiter)
    {
        var grid = new Grid(path) { Delimiter = delimiter };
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
        for (int line = 1; parser.Read(); line = parser.RawRow + 1, badQuotes = false)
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
                throw new InputException($"{path}, line {Wording.Plain(line)}: a quotation mark is misplaced or never closed.");
            }

            grid.EndRow(line);
        }

        return grid;
    }
}
