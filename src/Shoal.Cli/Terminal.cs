using System.Text;

namespace Shoal.Cli;

/// <summary>Results go to <paramref name="Out"/>; progress, notes and warnings to <paramref name="Error"/>.</summary>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="IsInteractive">Whether a person is watching standard error, so that a line can be redrawn.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive = false)
{
    /// <summary>Users' text, with anything that would steer the terminal made harmless.</summary>
    public static string Printable(string text) => string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));

    /// <summary>Each line that is not null, made printable.</summary>
    public static void WriteLines(TextWriter writer, IEnumerable<string?> lines)
    {
        foreach (string line in lines.OfType<string>())
        {
            writer.WriteLine(Printable(line));
        }
    }

    /// <summary>Aligned columns. The first <paramref name="leftAligned"/> are set to the left, and the rest to the right.</summary>
    public static void WriteTable(TextWriter writer, IReadOnlyList<string[]> rows, int leftAligned = 1)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => Width(row[column])))];
        foreach (string[] row in rows)
        {
            var line = new StringBuilder();
            foreach ((int column, string cell) in row.Index())
            {
                string padding = new(' ', widths[column] - Width(cell));
                line.Append("  ").Append(column < leftAligned ? cell + padding : padding + cell);
            }

            writer.WriteLine(Printable(line.ToString()).TrimEnd());
        }
    }

    /// <summary>Chinese, Japanese and Korean characters take two columns.</summary>
    private static int Width(string text) =>
        text.Sum(character => character is (>= '\u2E80' and < '\uD800') or (>= '\uF900' and <= '\uFF60') ? 2 : 1);
}
