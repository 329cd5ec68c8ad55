using OxyPlot;

namespace Shoal.Reports.Svg;

/// <summary>A chart's colours as they are printed.</summary>
/// <param name="IsGreyscale">Whether each becomes the grey of its brightness.</param>
/// <param name="HasKey">Whether a legend tells lines apart by their colours. In greyscale each colour then has its own dashes too.</param>
internal readonly record struct Ink(bool IsGreyscale, bool HasKey)
{
    /// <summary>The dashes of a level, such as a limit.</summary>
    public static readonly double[] Dashed = [5, 4];

    /// <summary>For each colour of <see cref="Palette.Line"/>, in thicknesses of the line.</summary>
    private static readonly double[]?[] Patterns =
    [
        null,
        [4, 2],
        [1, 1.5],
        [6, 2, 1, 2],
        [9, 2],
        [2.5, 2.5],
        [6, 2, 1, 2, 1, 2],
        [1, 4],
    ];

    public OxyColor Of(Colour colour)
    {
        // The luma of ITU-R BT.601.
        byte grey = (byte)Math.Round((0.299 * colour.Red) + (0.587 * colour.Green) + (0.114 * colour.Blue));
        return IsGreyscale
            ? OxyColor.FromArgb(colour.Alpha, grey, grey, grey)
            : OxyColor.FromArgb(colour.Alpha, colour.Red, colour.Green, colour.Blue);
    }

    /// <summary>Null for a solid line.</summary>
    public double[]? Dashes(Colour colour) =>
        !IsGreyscale || !HasKey ? null
        : colour == Palette.KobeRed ? Dashed
        : Patterns.Where((_, line) => Palette.Line(line) == colour).FirstOrDefault();
}
