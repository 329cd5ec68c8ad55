namespace Shoal.Numerics.Sampling;

/// <summary>A log density that can also say where to start, and what to keep from each draw.</summary>
internal interface ISampledModel : ILogDensity
{
    /// <summary>The count of numbers kept from each draw.</summary>
    int RecordLength { get; }

    /// <summary>The count of leading numbers in a record on which convergence is judged.</summary>
    int Monitored { get; }

    /// <summary>A random, plausible position. It may be impossible, and is then drawn again.</summary>
    void DrawStart(RandomStream random, Span<double> position);

    void Record(ReadOnlySpan<double> position, RandomStream random, Span<double> record);
}
