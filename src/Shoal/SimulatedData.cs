using Shoal.Data;

namespace Shoal;

/// <summary>One simulated data set, and the truth behind it.</summary>
public sealed class SimulatedData
{
    internal static readonly Message Caveat = Say("The observations were simulated by Shoal.");

    internal SimulatedData(
        IAssessment model,
        StockData data,
        IReadOnlyDictionary<string, double> truth,
        IReadOnlyList<Series> years
    )
    {
        Model = model;
        Data = data;
        Truth = truth;
        TruthByYear = years;
    }

    /// <summary>The reported catches, with new observations in the years that had any.</summary>
    public StockData Data { get; }

    /// <summary>The true value of each of a fit's quantities, by name.</summary>
    public IReadOnlyDictionary<string, double> Truth { get; }

    /// <summary>The true "B", "F", "B_Bmsy", "F_Fmsy" and "catch" of each year; for connected stocks their total, and then "B[north]" and so on. An age-structured truth adds "ssb", "f_report" and "recruits".</summary>
    public IReadOnlyList<Series> TruthByYear { get; }

    /// <summary>The truth's model, with the new observations.</summary>
    internal IAssessment Model { get; }

    /// <summary>Figures of whatever else its family knows of the truth.</summary>
    internal Func<IEnumerable<Chart>> Charts { get; init; } = () => [];

    internal Table Table =>
        new(
            "truth",
            ["quantity", "year", "value"],
            [
                .. Truth.Select(entry => new Cell[] { entry.Key, "", entry.Value }),
                .. TruthByYear.SelectMany(series =>
                    series.ObservedYears.Select(year => new Cell[] { series.Name, year, series[year] })
                ),
            ]
        );
}
