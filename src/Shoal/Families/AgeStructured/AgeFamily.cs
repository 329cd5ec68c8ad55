using Shoal.AgeStructured.Results;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.AgeStructured;

/// <summary>Statistical catch-at-age models in the form of ASAP 3.</summary>
internal sealed class AgeFamily : Family
{
    public static readonly AgeFamily Instance = new();

    public override string Name => "age-structured";

    public override string[] Criteria => Experiments.Criteria.OfMaxima;

    public override string[] Tracked => [Ssb, FReport, Recruits];

    public override string[] Scales => [Ssb0, Steepness];

    public override string[] ComparedByYear => [BOverBmsy, FOverFmsy, BOverK, Recruits, Ssb, FReport];

    public override string[] RunColumns => [.. Outputs.Core, .. Outputs.Points, "objective", "parameters", "max_gradient"];

    public override bool ReadsStockData => false;

    public override bool CanStartWarm => true;
}
