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

    public static OxyColor Of(int series) => Cycle[series % Cycle.Length];

    /// <summary>Shapes cycle apart from colours, so that 28 series differ, and neighbours differ in print too.</summary>
    public static MarkerType MarkerOf(int series) => Markers[series % Markers.Length];

    public static OxyColor Faded(this OxyColor colour, double opacity) => OxyColor.FromAColor((byte)(255 * opacity), colour);
}
