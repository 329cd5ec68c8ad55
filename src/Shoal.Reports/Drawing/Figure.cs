using OxyPlot;

namespace Shoal.Reports.Drawing;

/// <summary>Panels in a grid, with the words that go with them. Sizes are in CSS pixels.</summary>
/// <param name="Name">The file's name without its ending.</param>
/// <param name="Title">What it shows, in a few words.</param>
/// <param name="Caption">How to read it.</param>
/// <param name="Panels">Row by row.</param>
/// <param name="Columns">Panels in each row.</param>
/// <param name="PanelHeight">The height of each row.</param>
/// <param name="Width">The width of the whole.</param>
internal sealed record Figure(
    string Name,
    string Title,
    string Caption,
    IReadOnlyList<Panel> Panels,
    int Columns = 1,
    int PanelHeight = 340,
    int Width = Figure.FullWidth
)
{
    public const int FullWidth = 860;

    /// <summary>A legend below all the panels.</summary>
    public Key? Key { get; init; }

    public int Height => PanelsHeight + (Key?.Height(Width) ?? 0);

    private int PanelsHeight => PanelHeight * ((Panels.Count + Columns - 1) / Columns);

    /// <summary>Like panels, such as one for each index, in a grid that suits their number.</summary>
    public static IEnumerable<Figure> Tiled(string name, string title, string caption, IReadOnlyList<Panel> panels)
    {
        (int columns, int height) = panels.Count switch
        {
            1 => (1, 290),
            2 or 4 => (2, 250),
            _ => (3, 205),
        };
        return new Figure(name, title, caption, panels, columns, height).InPages(12);
    }

    /// <summary>Many panels as one or more figures of at most <paramref name="most"/>, so that each fits on a page.</summary>
    public IEnumerable<Figure> InPages(int most) =>
        Panels
            .Chunk(most)
            .Select(
                (page, i) =>
                    i == 0
                        ? this with
                        {
                            Panels = page,
                        }
                        : this with
                        {
                            Panels = page,
                            Name = $"{Name}-{Wording.Plain(i + 1)}",
                            Title = Say($"{Title}, continued"),
                            Caption = "",
                        }
            );

    public void Draw(IRenderContext context, string font)
    {
        double width = (double)Width / Columns;
        for (int i = 0; i < Panels.Count; i++)
        {
            Panels[i].Draw(context, font, new OxyRect(i % Columns * width, i / Columns * PanelHeight, width, PanelHeight));
        }

        Key?.Draw(context, font, PanelsHeight, Width);
    }
}
