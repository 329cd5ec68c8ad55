namespace Shoal.AgeStructured;

/// <summary>The stock's biology, by year and age.</summary>
/// <param name="Mortality">Natural mortality.</param>
/// <param name="Maturity">The share that spawns, times any share of females.</param>
/// <param name="SpawningWeights">Null if <paramref name="Maturity"/> is fecundity itself.</param>
/// <param name="JanuaryWeights">At the start of the year.</param>
/// <param name="CatchWeights">Of all landings, for reference points and projections.</param>
/// <param name="DiscardWeights">Of all discards, for projections.</param>
/// <param name="SpawningTime">The share of the year that passes before spawning.</param>
internal sealed record Biology(
    double[][] Mortality,
    double[][] Maturity,
    double[][]? SpawningWeights,
    double[][] JanuaryWeights,
    double[][] CatchWeights,
    double[][] DiscardWeights,
    double SpawningTime
)
{
    public double Fecundity(int year, int age) => Maturity[year][age] * (SpawningWeights?[year][age] ?? 1);

    public double[] FecundityIn(int year) => Arrays.Tabulate(Mortality[0].Length, age => Fecundity(year, age));

    public Biology WithMortalityTimes(double multiple) =>
        this with
        {
            Mortality = Array.ConvertAll(Mortality, year => Array.ConvertAll(year, m => m * multiple)),
        };

    public Biology Lasting(int years) =>
        new(
            Mortality.Lasting(years),
            Maturity.Lasting(years),
            SpawningWeights?.Lasting(years),
            JanuaryWeights.Lasting(years),
            CatchWeights.Lasting(years),
            DiscardWeights.Lasting(years),
            SpawningTime
        );
}

/// <summary>Von Bertalanffy growth, with weight a power of length.</summary>
internal sealed record Growth(double Linf, double K, double T0, double A, double B)
{
    public double Length(double age) => Linf * Math.Max(0, 1 - Math.Exp(-K * (age - T0)));

    public double Weight(double age) => A * Math.Pow(Length(age), B);
}

/// <summary>Ages of the model, both ends included.</summary>
internal readonly record struct AgeRange(int First, int Last)
{
    public int Count => Last - First + 1;

    public IEnumerable<int> Ages => Enumerable.Range(First, Count);
}

internal enum FWeighting
{
    None,
    Numbers,
    Biomass,
}

/// <summary>How total F at age is averaged into the one that is reported.</summary>
internal sealed record ReportedF(AgeRange Ages, FWeighting Weighting)
{
    public double WeightOf(double numbers, double bodyWeight) =>
        Weighting switch
        {
            FWeighting.None => 1,
            FWeighting.Numbers => numbers,
            _ => numbers * bodyWeight,
        };
}
