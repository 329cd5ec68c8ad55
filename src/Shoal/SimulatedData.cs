using Shoal.Data;

namespace Shoal;

/// <summary>One simulated data set, and the truth behind it.</summary>
public sealed class SimulatedData
{
    internal SimulatedData(StockData data, IReadOnlyDictionary<string, double> truth, IReadOnlyList<Series> years) =>
        (Data, Truth, TruthByYear) = (data, truth, years);

    /// <summary>The reported catches, with new observations in the years that had any.</summary>
    public StockData Data { get; }

    /// <summary>The true value of each of a fit's quantities, by name.</summary>
    public IReadOnlyDictionary<string, double> Truth { get; }

    /// <summary>The true "B", "F", "B_Bmsy", "F_Fmsy" and "catch" of each year; for connected stocks their total, and then "B[north]" and so on. An age-structured truth adds "ssb", "f_report" and "recruits".</summary>
    public IReadOnlyList<Series> TruthByYear { get; }

    /// <summary>From an age-structured truth, its model with the new observations and their ages.</summary>
    internal AgeStructured.AgeStructuredModel? Aged { get; init; }

    internal AgeStructured.Dynamics.History? History { get; init; }
}
