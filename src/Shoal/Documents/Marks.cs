namespace Shoal.Documents;

/// <summary>A place in a panel, in the units of its axes.</summary>
internal readonly record struct DataPoint(double X, double Y)
{
    /// <summary>A line stops at this, and starts again after it.</summary>
    public static readonly DataPoint Gap = new(double.NaN, double.NaN);

    public bool IsDefined => !double.IsNaN(X) && !double.IsNaN(Y);
}

internal enum Marker
{
    None,
    Circle,
    Triangle,
    Square,
    Diamond,
}

/// <summary>Something drawn in a <see cref="Panel"/>, whose methods make these. One with a name is in the panel's legend.</summary>
internal abstract record Mark(Colour Colour, Message? Name)
{
    /// <summary>Whether it only guides the eye, as a level or an error bar does, and has no values of its own to show.</summary>
    public bool IsGuide { get; init; }

    /// <summary>Whether it is the fit's estimate, beside which another fit's can be drawn.</summary>
    public bool IsEstimate { get; init; }

    /// <summary>The year of each point, where no axis shows it.</summary>
    public int[]? Years { get; init; }
}

internal sealed record LineMark(
    DataPoint[] Points,
    Colour Colour,
    Message? Name,
    double Thickness,
    bool IsDashed,
    Marker Marker,
    double MarkerSize
) : Mark(Colour, Name);

internal sealed record PointMark(
    (DataPoint At, double Radius)[] Points,
    Colour Colour,
    Message? Name,
    Marker Marker,
    Colour? Outline
) : Mark(Colour, Name);

internal sealed record BandMark((double X, double Lower, double Upper)[] Points, Colour Colour) : Mark(Colour, null);

/// <summary>Rectangles, each by its lower left and upper right corners.</summary>
internal sealed record BoxMark((DataPoint From, DataPoint To)[] Boxes, Colour Colour, Message? Name)
    : Mark(Colour, Name);

/// <summary>A shaded rectangle behind the data, which does not stretch the axes. A side at NaN is at the edge of the panel.</summary>
internal sealed record RegionMark(DataPoint From, DataPoint To, Colour Colour) : Mark(Colour, null);

/// <summary>Bold text beside a point, on the side given by the signs of <paramref name="Right"/> and <paramref name="Up"/>.</summary>
internal sealed record TextMark(Message Text, DataPoint At, int Right, int Up) : Mark(Palette.Ink, null)
{
    /// <summary>Small and light, and close to its point.</summary>
    public bool IsSmall { get; init; }
}
