namespace Shoal.Cli;

/// <summary>Results go to <paramref name="Out"/>; progress, notes and warnings to <paramref name="Error"/>.</summary>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="IsInteractive">Whether a person is watching standard error, so that a line can be redrawn.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive = false)
{
    public Language Language { get; init; }

    /// <summary>Users' text, with anything that would steer the terminal made harmless.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));

    /// <summary>Chinese, Japanese and Korean characters take two columns.</summary>
    public static int Width(string text) =>
        text.Sum(character => character is (>= '\u2E80' and < '\uD800') or (>= '\uF900' and <= '\uFF60') ? 2 : 1);

    /// <summary>Each line that is not null, made printable.</summary>
    public void WriteLines(TextWriter writer, IEnumerable<Message?> lines)
    {
        foreach (Message line in lines.OfType<Message>())
        {
            writer.WriteLine(Printable(line.In(Language)));
        }
    }

    /// <summary>Writes to standard output.</summary>
    public void Print(params IEnumerable<Message?> lines) => WriteLines(Out, lines);

    /// <summary>Writes to standard error.</summary>
    public void Note(params IEnumerable<Message?> lines) => WriteLines(Error, lines);

    public void Warn(IEnumerable<Message> warnings) => Note(warnings.Select(warning => Say($"Warning: {warning}")));
}
