namespace Shoal.Files.Tables;

/// <summary>Lines with any ends, and their cells, for the readers that do not need a full CSV parser.</summary>
internal static class TextLines
{
    public static IEnumerable<(int Number, string Text)> Of(string text)
    {
        using var reader = new StringReader(text);
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            yield return (number, line);
        }
    }

    /// <summary>Refuses too many lines, or too long a one, before any is split up.</summary>
    public static void CheckSize(ReadOnlySpan<char> text, string path)
    {
        for (int line = 1; !text.IsEmpty; line++)
        {
            int end = text.IndexOfAny('\r', '\n') is >= 0 and int found ? found : text.Length;
            if (end > FileLimits.LineLength || line > FileLimits.Rows)
            {
                throw new InputException(
                    line > FileLimits.Rows
                        ? Say($"{path}: the file passes the limit of {Wording.Decimals(FileLimits.Rows, 0)} rows.")
                        : Say(
                            $"{path}, line {Wording.Plain(line)}: the line passes the limit of {Wording.Decimals(FileLimits.LineLength, 0)} characters."
                        )
                );
            }

            text = text[Math.Min(text.Length, end + (text[end..].StartsWith("\r\n") ? 2 : 1))..];
        }
    }

    /// <summary>The cells of a line, with their quotes still on. A space as the delimiter means any run of white space.</summary>
    public static List<Range> Split(string line, char delimiter)
    {
        var cells = new List<Range>();
        bool quoted = false;
        bool hasQuotes = line.AsSpan().Count('"') % 2 == 0;
        for (int i = 0, start = 0; i <= line.Length; i++)
        {
            quoted ^= hasQuotes && i < line.Length && line[i] == '"';
            if (
                i == line.Length
                || (!quoted && (delimiter == ' ' ? line[i] is ' ' or '\t' or '\u3000' : line[i] == delimiter))
            )
            {
                if (i > start || delimiter != ' ')
                {
                    cells.Add(start..i);
                }

                start = i + 1;
            }
        }

        return cells;
    }

    public static ReadOnlySpan<char> Unquoted(ReadOnlySpan<char> cell) =>
        cell.Trim() is ['"', .. var inside, '"']
            ? inside.ToString().Replace("\"\"", "\"", StringComparison.Ordinal)
            : cell.Trim();
}
