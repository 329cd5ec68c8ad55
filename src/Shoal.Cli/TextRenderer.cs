namespace Shoal.Cli;

/// <summary>Renders a document's blocks as text, for the terminal.</summary>
internal static class TextRenderer
{
    /// <summary>A blank line parts a table from what stands before and after it.</summary>
    public static void Write(this Terminal terminal, TextWriter writer, IEnumerable<Block?> blocks)
    {
        Block? last = null;
        foreach (Block block in blocks.OfType<Block>().Where(block => !block.IsEmpty))
        {
            terminal.WriteLines(
                writer,
                [
                    block is Table && last is not (null or Table) ? "" : null,
                    .. Lines(block, terminal.Language),
                    block is Table ? "" : null,
                ]
            );
            last = block;
        }
    }

    private static IEnumerable<Message?> Lines(Block block, Language language) =>
        block switch
        {
            Headline headline => Parted(headline.Text.In(language), language == Language.Chinese ? "：" : ": "),
            Prose prose => [prose.Text!],
            Bullets bullets => bullets.Items,
            Table table => Aligned(table, language).Select(line => (Message?)line).Prepend(table.Caption),
            _ => throw new NotSupportedException($"A {block.GetType().Name} cannot be shown in the terminal."),
        };

    /// <summary>The verdict has a line of its own, above its probabilities.</summary>
    private static Message[] Parted(string headline, string colon) =>
        headline.Split(colon, 2) is [var verdict, var rest] ? [verdict + colon.TrimEnd(), rest] : [headline];

    /// <summary>Labels are set to the left, and numbers to the right.</summary>
    private static IEnumerable<string> Aligned(Table table, Language language)
    {
        string[][] rows =
        [
            .. table
                .Rows.Select(row => Array.ConvertAll(row, TextOf))
                .Prepend(table.Columns.In(language))
                .Where(row => row.Length > 0),
        ];
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => Terminal.Width(row[column])))];
        int labels = table.Layout is TableLayout.Words or TableLayout.Verdicts ? 2 : 1;
        return rows.Select(row => string.Concat(row.Select(Padded)).TrimEnd());

        string Padded(string cell, int column)
        {
            string padding = new(' ', widths[column] - Terminal.Width(cell));
            return "  " + (column < labels ? cell + padding : padding + cell);
        }

        string TextOf(Cell cell) => cell.WithAside.In(language);
    }
}
