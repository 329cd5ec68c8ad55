using Shoal.Advice;
using Shoal.Data;

namespace Shoal.Loops;

/// <summary>An operating model, with the conditions of the years to come.</summary>
internal interface ITruth
{
    LoopSettings Settings { get; }

    /// <summary>The indices that go on after the data.</summary>
    IReadOnlyList<string> Indices { get; }

    /// <summary>What it assumes, in sentences.</summary>
    IReadOnlyList<Message> Assumptions { get; }

    /// <summary>Those of its assumptions that the past calls into question, in sentences.</summary>
    IReadOnlyList<Message> Warnings => [];

    /// <summary>One draw of its parameters, history and errors. None of them depends on what is done to the stock.</summary>
    /// <param name="replicate">From 1.</param>
    /// <param name="seed">The replicate's own.</param>
    IWorld Begin(int replicate, long seed);
}

/// <summary>One true stock, or set of connected stocks, going forward and being observed. It serves one thread.</summary>
internal interface IWorld
{
    /// <summary>The catch of each year of the data, by the fleets that a limit binds. It stands for the limits of those years.</summary>
    Series PastCatches { get; }

    /// <summary>The reference points that hold now. Each column has one value.</summary>
    IReadOnlyList<FutureStock> Stocks { get; }

    /// <summary>The stocks' present state, for reading. Only <see cref="Advance"/> steps it forward.</summary>
    IPath Path { get; }

    /// <summary>Each stock's F in the last year of the data, which is that of an effort of 1.</summary>
    double[] LastFishing { get; }

    /// <summary>Multiplies its productivity from this year on.</summary>
    void Shift(double factor);

    /// <summary>Takes each stock's catch, which is cut in place to what it can give, and observes the year.</summary>
    void Advance(int year, double[][] catches);

    Evidence Until(int lastYear);
}
