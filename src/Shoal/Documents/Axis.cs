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

    /// <summary>For a density, whose height means nothing by itself.</summary>
    Hidden,
}
