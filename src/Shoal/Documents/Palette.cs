namespace Shoal.Documents;

internal readonly record struct Colour(byte Red, byte Green, byte Blue, byte Alpha = 255)
{
    /// <summary>From text such as "#0072B2".</summary>
    public static Colour FromHex(string text)
    {
        byte[] parts = Convert.FromHexString(text[1..]);
        return new(parts[0], parts[1], parts[2]);
    }

    public Colour Faded(double opacity) => this with { Alpha = (byte)(255 * opacity) };

    /// <summary>This colour at a share of 0, and the other at 1.</summary>
    public Colour Towards(Colour other, double share)
    {
        return new(Mix(Red, other.Red), Mix(Green, other.Green), Mix(Blue, other.Blue));

        byte Mix(byte from, byte to) => (byte)((from * (1 - share)) + (to * share));
    }
}

/// <summary>Okabe and Ito's colours, which readers with any common colour blindness can tell apart.</summary>
internal static class Palette
{
    public static readonly Colour Blue = Colour.FromHex("#0072B2");
    public static readonly Colour Orange = Colour.FromHex("#E69F00");
    public static readonly Colour Green = Colour.FromHex("#009E73");
    public static readonly Colour Red = Colour.FromHex("#D55E00");
    public static readonly Colour Yellow = Colour.FromHex("#F0E442");
    public static readonly Colour Ink = Colour.FromHex("#1F2933");
    public static readonly Colour Grey = Colour.FromHex("#7B8794");
    public static readonly Colour Grid = Colour.FromHex("#E9ECEF");

    public static readonly Colour White = Colour.FromHex("#FFFFFF");
    public static readonly Colour Pink = Colour.FromHex("#CC79A7");
    public static readonly Colour Purple = Colour.FromHex("#6A3D9A");
    public static readonly Colour KobeRed = Colour.FromHex("#C8321A");

    private static readonly Colour[] Cycle = [Blue, Orange, Green, Pink, Colour.FromHex("#56B4E9"), Red, Ink];
    private static readonly Marker[] Markers = [Marker.Circle, Marker.Triangle, Marker.Square, Marker.Diamond];

    private static readonly Colour[] Lines = [.. Cycle[..^1], Purple, Colour.FromHex("#8C6D31")];
    private static readonly Colour[] Ramp =
    [
        Colour.FromHex("#440154"),
        Colour.FromHex("#31688E"),
        Colour.FromHex("#35B779"),
        Colour.FromHex("#E6B800"),
    ];

    /// <summary>How many lines can be told apart by <see cref="Line"/>.</summary>
    public static int Distinct => Lines.Length;

    /// <summary>A colour that is never the ink, which is kept for the line that others are compared with.</summary>
    public static Colour Line(int series) => Lines[series % Lines.Length];

    /// <summary>From dark at 0 to light at 1, for ordered values.</summary>
    public static Colour Graded(double share)
    {
        double place = share * (Ramp.Length - 1);
        int below = Math.Min((int)place, Ramp.Length - 2);
        return Ramp[below].Towards(Ramp[below + 1], place - below);
    }

    public static Colour Of(int series) => Cycle[series % Cycle.Length];

    /// <summary>Shapes cycle apart from colours, so that 28 series differ, and neighbours differ in print too.</summary>
    public static Marker MarkerOf(int series) => Markers[series % Markers.Length];
}
