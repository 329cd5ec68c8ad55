namespace Shoal.Cli;

/// <summary>Results go to <paramref name="Out"/>; progress, notes and warnings to <paramref name="Error"/>.</summary>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="IsInteractive">Whether a person is watching standard error, so that a line can be redrawn.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive = false)
{
    /// <summary>Users' text, with anything that would steer the terminal made harmless.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));

    /// <summary>Each line that is not null, made printable.</summary>
    public static void WriteLines(TextWriter writer, IEnumerable<string?> lines)
    {
        foreach (string line in lines.OfType<string>())
        {
            writer.WriteLine(Printable(line));
        }
    }

    /// <summary>Writes to standard output.</summary>
    public void Print(params IEnumerable<string?> lines) => WriteLines(Out, lines);

    /// <summary>Writes to standard error.</summary>
    public void Note(params IEnumerable<string?> lines) => WriteLines(Error, lines);

    public void Warn(IEnumerable<string> warnings) => Note(warnings.Select(warning => $"Warning: {warning}"));
}
