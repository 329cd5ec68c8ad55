namespace Shoal.Documents;

/// <summary>An axis of a <see cref="Panel"/>. An end or a step that is NaN is chosen to suit the data.</summary>
/// <param name="title">Its label.</param>
/// <param name="tickSpacing">About how many pixels lie between its labels.</param>
internal sealed class Axis(Message? title, double tickSpacing)
{
    public Message? Title { get; set; } = title;

    public double Minimum { get; set; } = double.NaN;

    public double Maximum { get; set; } = double.NaN;

    /// <summary>The least that it spans, however close together the data are.</summary>
    public double LeastRange { get; set; }

    public double Step { get; set; } = double.NaN;

    public double TickSpacing { get; set; } = tickSpacing;

    public AxisScale Scale { get; set; }

    /// <summary>Whether part of it is compressed.</summary>
    public bool IsCompressed => Scale == AxisScale.Status && Maximum > 3;

    /// <summary>How far along an axis with set ends a value lies, from 0 to 1. A compressed part is logarithmic.</summary>
    public double ShareAt(double value) =>
        !IsCompressed ? (value - Minimum) / (Maximum - Minimum)
        : value <= 2 ? 2 * (value - Minimum) / (2 - Minimum) / 3
        : (2 + (Math.Log(value / 2) / Math.Log(Maximum / 2))) / 3;

    /// <summary>The labels at 0, 1, 2 and so on, in place of numbers.</summary>
    public Message[]? Names { get; set; }

    /// <summary>The pixels that those names must fit in, by being shortened or left out. Null if all are shown in full.</summary>
    public int? RoomForNames { get; set; }
}

internal enum AxisScale
{
    Linear,

    /// <summary>Linear, with labels only at whole numbers.</summary>
    Whole,

    /// <summary>The same, with no separator of thousands.</summary>
    Years,
    Logarithmic,

    /// <summary>For a ratio to a target. Past 2 it is compressed, if need be, so that the part below 2 has two thirds of the axis.</summary>
    Status,

    /// <summary>For a density, whose height means nothing by itself.</summary>
    Hidden,
}
