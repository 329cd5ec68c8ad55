using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Kernel;
using Shoal.Numerics.Vectors;

namespace Shoal.AgeStructured.Results;

/// <summary>One year's sample of ages, beside what the fit expects.</summary>
/// <param name="Year">The real year.</param>
/// <param name="Size">Its sample size.</param>
/// <param name="FirstAge">The real age of the first share.</param>
/// <param name="Observed">Shares.</param>
/// <param name="Expected">Shares.</param>
internal sealed record AgeSample(int Year, double Size, int FirstAge, double[] Observed, double[] Expected)
{
    public double ObservedMean => MeanOf(Observed);

    public double ExpectedMean => MeanOf(Expected);

    public double MeanResidual => ObservedMean - ExpectedMean;

    /// <summary>Of the observed mean age, at this sample size.</summary>
    public double MeanError =>
        Math.Sqrt(
            Math.Max(0, Expected.Select((p, a) => p * Math.Pow(FirstAge + a, 2)).Sum() - Math.Pow(ExpectedMean, 2))
                / Size
        );

    /// <summary>McAllister and Ianelli's (1997).</summary>
    public double EffectiveSize =>
        Expected.Sum(p => p * (1 - p)) / Observed.Zip(Expected, (o, p) => (o - p) * (o - p)).Sum();

    public double Pearson(int age) =>
        (Observed[age] - Expected[age]) / Math.Sqrt(Expected[age] * (1 - Expected[age]) / Size);

    private double MeanOf(double[] shares) => shares.Select((share, a) => share * (FirstAge + a)).Sum();
}

/// <summary>The fit to one series' ages, and the multipliers of its sample sizes that the misfit suggests.</summary>
internal sealed record Composition(ObservedSeries Series, AgeSample[] Samples)
{
    public (int First, int Last) Years => (Samples[0].Year, Samples[^1].Year);

    /// <summary>The real ages that it covers.</summary>
    public (int First, int Last) Ages => (Samples[0].FirstAge, Samples[0].FirstAge + Series.Ages.Count - 1);

    public double MeanSize => Samples.Average(sample => sample.Size);

    /// <summary>Francis's (2011) method TA1.8; 1 if it is undefined.</summary>
    public double Francis =>
        Samples.Length > 1
            ? InverseOrOne(Columns.Variance([.. Samples.Select(sample => sample.MeanResidual / sample.MeanError)]))
            : 1;

    /// <summary>The harmonic mean of the effective sizes over the sizes given.</summary>
    public double McAllisterIanelli => InverseOrOne(Samples.Average(sample => sample.Size / sample.EffectiveSize));

    /// <summary>A row of a results file: the kind and name of the series, the sample's year, and then these cells.</summary>
    public Cell[] Row(AgeSample sample, params Cell[] cells) =>
        [Series.Kind.Word(), Series.Name, sample.Year, .. cells];

    /// <summary>Those of the series that have any ages in the likelihood.</summary>
    public static Composition[] AllOf(History history, IEnumerable<ObservedSeries> all) =>
        [
            .. from series in all
            where series.IsReal && series.Ages.Count > 1
            let samples = series.FittedYears.Select(year => Sample(history, series, year)).OfType<AgeSample>().ToArray()
            where samples.Length > 0
            select new Composition(series, samples),
        ];

    private static double InverseOrOne(double value) => 1 / value is > 0 and < 1e12 ? 1 / value : 1;

    private static AgeSample? Sample(History history, ObservedSeries series, int year)
    {
        double[] amounts = history.Observe(series, year).AtAge;
        double sum = amounts.Sum();
        return series.Shares(year) is { } shares && sum > 0
            ? new(
                history.Model.FirstYear + year,
                series.Data.SampleSizes[year],
                history.Model.FirstAge + series.Ages.First,
                shares,
                Array.ConvertAll(amounts, amount => Math.Max(SeriesTerm.LeastShare, amount / sum))
            )
            : null;
    }
}
