namespace Shoal;

/// <summary>A number or some text in a <see cref="ResultTable"/>.</summary>
internal readonly record struct Cell(double Number, string? Text)
{
    /// <summary>Whether it is a count or a year, which is shown in full.</summary>
    public bool IsWhole { get; private init; }

    public static implicit operator Cell(double number) => new(number, null);

    public static implicit operator Cell(int whole) => new(whole, null) { IsWhole = true };

    public static implicit operator Cell(bool flag) => flag ? "true" : "false";

    public static implicit operator Cell(string text) => new(double.NaN, text);

    public override string ToString() => Text ?? (IsWhole ? Wording.Plain(Number) : Wording.Number(Number));
}

/// <summary>Rows for a CSV file, which a report can show too.</summary>
/// <param name="Name">The file's name without its ending.</param>
/// <param name="Columns">Users' scripts rely on these names.</param>
/// <param name="Rows">They may be made as they are read, and may be read more than once.</param>
internal sealed record ResultTable(string Name, string[] Columns, IEnumerable<Cell[]> Rows)
{
    /// <summary>All the users' text in its cells. Give it where the rows are too costly to read twice.</summary>
    public IEnumerable<string> Text { get; init; } = Rows.SelectMany(row => row).Select(cell => cell.Text ?? "");
}
