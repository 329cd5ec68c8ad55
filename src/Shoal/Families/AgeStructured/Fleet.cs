namespace Shoal.AgeStructured;

internal enum SeriesKind
{
    Catch,
    Discard,
    Index,
}

/// <summary>A series of totals, with samples of its ages.</summary>
/// <param name="Totals">By year; NaN where there is none.</param>
/// <param name="Cvs">Of each total.</param>
/// <param name="AtAge">Amounts or shares, on any scale.</param>
/// <param name="SampleSizes">Zero where the ages are not fitted.</param>
/// <param name="BodyWeights">Of one fish, by year and age.</param>
/// <param name="Weight">Multiplies the log-likelihood of the totals.</param>
internal sealed record Observations(
    double[] Totals,
    double[] Cvs,
    double[][] AtAge,
    double[] SampleSizes,
    double[][] BodyWeights,
    double Weight
)
{
    /// <summary>Stands for a total that a simulation will supply.</summary>
    public const double ToCome = double.PositiveInfinity;

    public IEnumerable<int> Years => Enumerable.Range(0, Totals.Length).Where(year => !double.IsNaN(Totals[year]));

    /// <summary>Totals that are all the same, with no ages.</summary>
    public static Observations Blank(double total, double[][] bodyWeights, double weight)
    {
        int years = bodyWeights.Length;
        return new(
            total.Repeated(years),
            double.NaN.Repeated(years),
            new double[bodyWeights[0].Length].Repeated(years),
            new double[years],
            bodyWeights,
            weight
        );
    }

    /// <summary>Later years have the CV of the last total, and the last sample size unless the last few totals had no sample.</summary>
    public Observations Lasting(int years)
    {
        int[] last = [.. Years.Where(year => Totals[year] > 0).TakeLast(Advice.FutureStock.RecentYears)];
        return new(
            Totals.Lasting(years, ToCome),
            Cvs.Lasting(years, last.Length > 0 ? Cvs[last[^1]] : Cvs[^1]),
            AtAge.Lasting(years, new double[AtAge[0].Length]),
            SampleSizes.Lasting(years, last.Select(year => SampleSizes[year]).LastOrDefault(size => size > 0)),
            BodyWeights.Lasting(years, last.Length > 0 ? BodyWeights[last[^1]] : BodyWeights[^1]),
            Weight
        );
    }
}

/// <summary>A fishery. Its landings and its dead discards are in weight, and their ages in numbers.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Curves">Each year's selectivity, as a place among the model's curves.</param>
/// <param name="Ages">Those that its observations cover. It fishes all ages regardless.</param>
/// <param name="Landings">What it keeps.</param>
/// <param name="Discards">What dies of what it releases.</param>
/// <param name="Released">The share of its catch that it releases, by year and age.</param>
internal sealed record Fleet(
    string Name,
    int[] Curves,
    AgeRange Ages,
    Observations Landings,
    Observations Discards,
    double[][] Released
)
{
    /// <summary>The share of released fish that die.</summary>
    public double ReleaseMortality { get; init; } = 1;

    public Guess FirstF { get; init; } = Guess.Free(Phases.Scale);

    /// <summary>On each year's change in ln F.</summary>
    public Penalty Walk { get; init; } = Penalty.Free(Phases.Deviations);

    /// <summary>False for bycatch, which reference points and projections hold at its last level.</summary>
    public bool IsDirected { get; init; } = true;

    public double Landed(int year, int age) => 1 - Released[year][age];

    public double Discarded(int year, int age) => Released[year][age] * ReleaseMortality;

    public Fleet Lasting(int years) =>
        this with
        {
            Curves = Curves.Lasting(years),
            Landings = Landings.Lasting(years),
            Discards = Discards.Lasting(years),
            Released = Released.Lasting(years),
        };
}

/// <summary>An index of abundance.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Data">Its observations.</param>
/// <param name="Ages">Those that it covers.</param>
internal sealed record Survey(string Name, Observations Data, AgeRange Ages)
{
    /// <summary>Its own selectivity, as a place among the model's curves.</summary>
    public int? Curve { get; init; }

    /// <summary>The fleet whose selectivity it takes in place of its own.</summary>
    public int? Fleet { get; init; }

    /// <summary>When it is taken, with 1 the start of January. Null for the mean over the year.</summary>
    public double? Month { get; init; }

    public bool TotalInBiomass { get; init; } = true;

    public bool AgesInBiomass { get; init; }

    public Guess Q { get; init; } = Guess.Free(Phases.Scale);

    /// <summary>On the change in ln q from each observation to the next.</summary>
    public Penalty Walk { get; init; } = Penalty.Free(-1);

    public double? Timing => (Month - 1) / 12;
}
