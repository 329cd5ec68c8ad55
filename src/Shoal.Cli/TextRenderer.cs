namespace Shoal.Cli;

/// <summary>Renders a document's blocks as English text, for the terminal.</summary>
internal static class TextRenderer
{
    /// <summary>A blank line parts a table from what stands before and after it.</summary>
    public static void Write(TextWriter writer, IEnumerable<Block?> blocks)
    {
        Block? last = null;
        foreach (Block block in blocks.OfType<Block>().Where(block => !block.IsEmpty))
        {
            Terminal.WriteLines(
                writer,
                [block is Table && last is not (null or Table) ? "" : null, .. Lines(block), block is Table ? "" : null]
            );
            last = block;
        }
    }

    private static IEnumerable<string> Lines(Block block) =>
        block switch
        {
            // The verdict has a line of its own, above its probabilities.
            Headline headline => headline.Text.English.Split(": ", 2) is [var verdict, var rest]
                ? [verdict + ":", rest]
                : [headline.Text.English],
            Prose prose => [prose.Text!.English],
            Bullets bullets => bullets.Items.In(Language.English),
            Table table => table.Caption is null ? Aligned(table) : Aligned(table).Prepend(table.Caption.English),
            _ => throw new NotSupportedException($"A {block.GetType().Name} cannot be shown in the terminal."),
        };

    /// <summary>Labels are set to the left, and numbers to the right.</summary>
    private static IEnumerable<string> Aligned(Table table)
    {
        string[][] rows =
        [
            .. table
                .Rows.Select(row => Array.ConvertAll(row, TextOf))
                .Prepend(table.Columns.In(Language.English))
                .Where(row => row.Length > 0),
        ];
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => Width(row[column])))];
        int labels = table.Layout is TableLayout.Words or TableLayout.Verdicts ? 2 : 1;
        return rows.Select(row => string.Concat(row.Select(Padded)).TrimEnd());

        string Padded(string cell, int column)
        {
            string padding = new(' ', widths[column] - Width(cell));
            return "  " + (column < labels ? cell + padding : padding + cell);
        }

        static string TextOf(Cell cell) =>
            string.IsNullOrEmpty(cell.Aside) ? cell.Shown.English : $"{cell.Shown.English} {cell.Aside}";
    }

    /// <summary>Chinese, Japanese and Korean characters take two columns.</summary>
    private static int Width(string text) =>
        text.Sum(character => character is (>= '\u2E80' and < '\uD800') or (>= '\uF900' and <= '\uFF60') ? 2 : 1);
}
