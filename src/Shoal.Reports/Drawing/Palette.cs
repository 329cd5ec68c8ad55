using OxyPlot;

namespace Shoal.Reports.Drawing;

/// <summary>Okabe and Ito's colours, which readers with any common colour blindness can tell apart.</summary>
internal static class Palette
{
    public static readonly OxyColor Blue = OxyColor.Parse("#0072B2"),
        Orange = OxyColor.Parse("#E69F00"),
        Green = OxyColor.Parse("#009E73");
    public static readonly OxyColor Red = OxyColor.Parse("#D55E00"),
        Yellow = OxyColor.Parse("#F0E442");
    public static readonly OxyColor Ink = OxyColor.Parse("#1F2933"),
        Grey = OxyColor.Parse("#7B8794"),
        Grid = OxyColor.Parse("#E9ECEF");

    private static readonly OxyColor[] Cycle = [Blue, Orange, Green, OxyColor.Parse("#CC79A7"), OxyColor.Parse("#56B4E9"), Red, Ink];
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Triangle, MarkerType.Square, MarkerType.Diamond];

    private static readonly OxyColor[] Lines = [.. Cycle[..^1], OxyColor.Parse("#6A3D9A"), OxyColor.Parse("#8C6D31")];
    private static readonly OxyColor[] Ramp =
    [
        OxyColor.Parse("#440154"),
        OxyColor.Parse("#31688E"),
        OxyColor.Parse("#35B779"),
        OxyColor.Parse("#E6B800"),
    ];

    /// <summary>How many lines can be told apart by <see cref="Line"/>.</summary>
    public static int Distinct => Lines.Length;

    /// <summary>A colour that is never the ink, which is kept for the line that others are compared with.</summary>
    public static OxyColor Line(int series) => Lines[series % Lines.Length];

    /// <summary>From dark at 0 to light at 1, for ordered values.</summary>
    public static OxyColor Graded(double share)
    {
        double place = share * (Ramp.Length - 1);
        int below = Math.Min((int)place, Ramp.Length - 2);
        return OxyColor.Interpolate(Ramp[below], Ramp[below + 1], place - below);
    }

    public static OxyColor Of(int series) => Cycle[series % Cycle.Length];

    /// <summary>Shapes cycle apart from colours, so that 28 series differ, and neighbours differ in print too.</summary>
    public static MarkerType MarkerOf(int series) => Markers[series % Markers.Length];

    public static OxyColor Faded(this OxyColor colour, double opacity) => OxyColor.FromAColor((byte)(255 * opacity), colour);
}
