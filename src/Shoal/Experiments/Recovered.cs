namespace Shoal.Experiments;

/// <summary>One quantity's estimates beside its truth, by year. MSY has one value, at the last year. Checkpoints store it.</summary>
internal sealed record Recovered(
    string Quantity,
    int FirstYear,
    float[] Truth,
    float[] Estimate,
    float[] Lower,
    float[] Upper
)
{
    public double Error(int year) => ((double)Estimate[year] / Truth[year]) - 1;

    /// <summary>The relative error of the last year over the first.</summary>
    public double RatioError() => ((1 + Error(Truth.Length - 1)) / (1 + Error(0))) - 1;

    /// <summary>An estimate with no interval does not cover.</summary>
    public bool Covers(int year) => Lower[year] <= Truth[year] && Truth[year] <= Upper[year];
}
