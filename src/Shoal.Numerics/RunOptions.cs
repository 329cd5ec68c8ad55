namespace Shoal.Numerics;

/// <summary>How to carry out a computation. Nothing here changes its result.</summary>
public sealed record RunOptions
{
    /// <summary>The most threads to use. The default is one for each processor.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told of the progress of long work, from any thread.</summary>
    public IProgress<RunProgress>? Progress { get; init; }

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }
}

/// <summary>How far a computation has come.</summary>
public sealed class RunProgress
{
    internal RunProgress(object words, double fraction)
    {
        Words = words;
        Fraction = fraction;
    }

    /// <summary>What is being done, in a few words.</summary>
    public string Stage => Convert.ToString(Words, System.Globalization.CultureInfo.InvariantCulture)!;

    /// <summary>The share of that stage that is done, from 0 to 1.</summary>
    public double Fraction { get; }

    /// <summary>The stage, such that it can be translated: Shoal's own words as a string or a <see cref="FormattableString"/>, or a message.</summary>
    internal object Words { get; }
}
