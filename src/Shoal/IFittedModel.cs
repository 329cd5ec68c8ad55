using Shoal.Advice;
using Shoal.Data;
using Shoal.Numerics;

namespace Shoal;

/// <summary>The abilities that every fitted model offers. A refit keeps this fit's priors, and depends on nothing else of it.</summary>
internal interface IFittedModel
{
    bool Converged { get; }

    /// <summary>With the reason for any failure to converge first.</summary>
    IReadOnlyList<string> Warnings { get; }

    /// <summary>The probability in each interval.</summary>
    double Level { get; }

    /// <summary>Of catch and biomass.</summary>
    string? Unit { get; }

    /// <summary>The names of connected stocks; none in a model of one stock.</summary>
    IReadOnlyList<string> Stocks { get; }

    /// <summary>The series that are in the likelihood, with the values that are used.</summary>
    IReadOnlyList<Series> Indices { get; }

    /// <inheritdoc cref="Indices"/>
    IReadOnlyList<Series> Auxiliary { get; }

    IReadOnlyList<YearEstimate> Years { get; }

    /// <summary>Those rows, or as few of them as hold the stock's own.</summary>
    IEnumerable<YearEstimate> StockYears => Years;

    /// <summary>The years from which peels are counted, in order.</summary>
    IEnumerable<int> ObservedYears => Indices.Concat(Auxiliary).SelectMany(series => series.ObservedYears).Distinct().Order();

    /// <summary>The yearly quantities, besides the two ratios of status, that peels and simulation tests follow.</summary>
    string[] Tracked { get; }

    /// <summary>The quantities that set the stock's scale and productivity, with its unfished size first.</summary>
    string[] Scales { get; }

    Interval Estimate(string quantity);

    /// <summary>The value expected of an index in any year; NaN if the fit has no catchability for it.</summary>
    double Predict(string index, int year);

    /// <summary>The fit with no observation after a year.</summary>
    IFittedModel Peeled(int lastYear, long seed, RunOptions options);

    IFittedModel Without(string index, long seed, RunOptions options);

    /// <summary>A quick fit of simulated data, which has no <see cref="Years"/>.</summary>
    IFittedModel Refit(SimulatedData simulated, long seed, RunOptions options);

    Checks.CheckResults Check(RunOptions? options);

    SimulatedData Simulate(int replicate);

    /// <summary>So many of its draws, ready to step forward under any catches.</summary>
    IFuture Future(ProjectionSettings settings, int count);
}
