namespace Shoal.Documents;

/// <summary>A figure: panels in a grid, with the words that go with them. Sizes are in CSS pixels.</summary>
/// <param name="Name">Its file's name without the ending.</param>
/// <param name="Title">What it shows, in a few words.</param>
/// <param name="Caption">How to read it.</param>
/// <param name="Panels">Row by row.</param>
/// <param name="Columns">Panels in each row.</param>
/// <param name="PanelHeight">The height of each row.</param>
/// <param name="Width">The width of the whole.</param>
internal sealed record Chart(
    string Name,
    Message Title,
    Message Caption,
    IReadOnlyList<Panel> Panels,
    int Columns = 1,
    int PanelHeight = 340,
    int Width = Chart.FullWidth
) : Block
{
    public const int FullWidth = 860;

    /// <summary>One that serves all the panels.</summary>
    public Legend? Legend { get; init; }

    /// <summary>A chart with more panels than this is continued in further figures, so that each fits on a page.</summary>
    public int PanelsPerPage { get; init; } = int.MaxValue;

    /// <summary>Like panels, such as one for each index, in a grid that suits their number.</summary>
    public static Chart Tiled(string name, Message title, Message caption, IEnumerable<Panel> panels)
    {
        Panel[] all = [.. panels];
        (int columns, int height) = all.Length switch
        {
            1 => (1, 290),
            2 or 4 => (2, 250),
            _ => (3, 205),
        };
        return new(name, title, caption, all, columns, height) { PanelsPerPage = 12 };
    }

    /// <summary>The same panels laid out for another width, in fewer columns if need be, and in pages no higher than a limit.</summary>
    public Chart Resized(int width, int mostHeight)
    {
        const int LeastPanelWidth = 240;
        int columns = Math.Clamp(width / LeastPanelWidth, 1, Columns);

        // The labels keep their size, so a panel's height shrinks less than its width.
        int height = (int)(PanelHeight * Math.Min(1, Math.Sqrt((double)width / columns / ((double)Width / Columns))));
        return this with
        {
            Width = width,
            Columns = columns,
            PanelHeight = height,
            PanelsPerPage = Math.Min(PanelsPerPage, columns * Math.Max(1, mostHeight / height)),
        };
    }

    /// <summary>The figures in which it is drawn. There are none if it has no panels.</summary>
    public IEnumerable<Chart> Pages() =>
        Panels
            .Chunk(PanelsPerPage)
            .Select(
                (page, i) =>
                    i == 0
                        ? this with
                        {
                            Panels = page,
                        }
                        : new Chart(
                            $"{Name}-{Plain(i + 1)}",
                            Say($"{Title}, continued"),
                            "",
                            page,
                            Columns,
                            PanelHeight,
                            Width
                        )
                        {
                            Legend = Legend,
                        }
            );
}

/// <summary>Strokes of colour and their labels, in even columns below a chart.</summary>
internal sealed record Legend(IEnumerable<(Message Label, Colour Colour)> Entries, int Thickness = 3)
{
    public const double MarkerSize = 4.5;

    /// <summary>Whether each entry is a point with the marker of its place, and not a stroke.</summary>
    public bool HasMarkers { get; init; }

    /// <summary>For lines that are coloured in order by <see cref="Palette.Line"/>.</summary>
    public static Legend OfLines(IEnumerable<Message> labels) =>
        new(labels.Select((label, i) => (label, Palette.Line(i))));

    /// <summary>The shapes move on by one when the colours of lines begin again.</summary>
    public static Marker MarkerOf(int place) => Palette.MarkerOf(place + (place / Palette.Distinct));
}
