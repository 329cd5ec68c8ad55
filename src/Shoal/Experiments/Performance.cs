using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;

namespace Shoal.Experiments;

/// <summary>A figure from some replicates, with its Monte Carlo standard error.</summary>
internal readonly record struct Measured(double Value, double Mcse, int Count)
{
    public System.Text.Json.Nodes.JsonObject Summary() => Json.Numbers(("value", Value), ("mcse", Mcse));

    /// <summary>Its cells under "value", "mcse" and "replicates".</summary>
    public Cell[] Cells() => [Value, Mcse, Count];

    public static Measured Mean(double[] values) =>
        values.Length == 0
            ? new(double.NaN, double.NaN, 0)
            : new(Columns.Mean(values), Math.Sqrt(Columns.Variance(values) / values.Length), values.Length);

    /// <summary>Its error is from the order statistics that bound its 95% interval.</summary>
    public static Measured Median(double[] values)
    {
        double reach = Math.Min(0.5, 0.98 / Math.Sqrt(values.Length));
        return values.Length > 0 && Ordering.Quantiles(values, 0.5 - reach, 0.5, 0.5 + reach) is var q
            ? new(
                q[1],
                values.Length < 2 ? double.NaN : (q[2] - q[0]) / (4 * reach * Math.Sqrt(values.Length)),
                values.Length
            )
            : Mean([]);
    }
}

/// <summary>The relative errors of one year over the replicates.</summary>
/// <param name="Year">The year.</param>
/// <param name="Truth">Its mean.</param>
/// <param name="Median">The median error.</param>
/// <param name="Spread">The 5th, 25th, 75th and 95th percentiles.</param>
/// <param name="Coverage">The share of intervals that hold the truth.</param>
internal sealed record YearError(int Year, double Truth, Measured Median, double[] Spread, Measured Coverage)
{
    public static readonly string[] Columns =
    [
        "year",
        "true_value",
        "median",
        "mcse",
        "q5",
        "q25",
        "q75",
        "q95",
        "coverage",
        "mcse_coverage",
    ];

    public Cell[] Cells() => [Year, Truth, Median.Value, Median.Mcse, .. Spread, Coverage.Value, Coverage.Mcse];
}

/// <summary>How well one scenario's converged fits recover one quantity.</summary>
internal sealed class Performance
{
    public const string Rmse = "relative_rmse";
    public const string RmseOfMedian = "relative_rmse_of_median";
    public const string Mre = "mre";
    public const string LastMre = "mre_last";
    public const string LastMare = "mare_last";
    public const string RatioMre = "mre_last_over_first";
    public const string RatioMare = "mare_last_over_first";
    public const string Coverage = "coverage";
    public const string LastCoverage = "coverage_last";

    private static readonly double[] Percentiles = [0.05, 0.25, 0.75, 0.95];

    /// <param name="runs">One for each replicate. A year in which a value is undefined, or the truth is zero, has no relative error.</param>
    public Performance(Recovered[] runs)
    {
        Quantity = runs[0].Quantity;
        int count = runs[0].Truth.Length;
        int[] years = [.. Enumerable.Range(0, count)];
        Years = [.. years.Select(t => YearOf(runs, t))];
        double[] ratios = Finite(runs.Select(run => run.RatioError()));
        double[] last = Finite(runs.Select(run => run.Error(count - 1)));
        RatioSpread = SpreadOf(ratios);
        Recovered[] whole = [.. runs.Where(run => years.All(t => float.IsFinite(run.Estimate[t] - run.Truth[t])))];
        Measures = new()
        {
            [Rmse] = RmseOf(whole),
            [LastMre] = Years[^1].Median,
            [LastMare] = Measured.Median([.. last.Select(Math.Abs)]),
            [LastCoverage] = Years[^1].Coverage,
        };
        if (count > 1)
        {
            Measures[RmseOfMedian] = RmseOfMedians(whole);
            Measures[Mre] = Measured.Median(
                Finite(runs.Select(run => Measured.Median(Finite(years.Select(run.Error))).Value))
            );
            Measures[RatioMre] = Measured.Median(ratios);
            Measures[RatioMare] = Measured.Median([.. ratios.Select(Math.Abs)]);
            Measures[Coverage] = Measured.Mean([.. runs.Select(run => years.Count(run.Covers) / (double)count)]);
        }
    }

    public string Quantity { get; }

    public YearError[] Years { get; }

    /// <summary>The percentiles of the relative error of last over first, as in <see cref="YearError.Spread"/>.</summary>
    public double[] RatioSpread { get; }

    public OrderedDictionary<string, Measured> Measures { get; }

    private static double[] Finite(IEnumerable<double> values) => [.. values.Where(double.IsFinite)];

    private static double[] SpreadOf(double[] errors) =>
        errors.Length == 0 ? double.NaN.Repeated(Percentiles.Length) : Ordering.Quantiles(errors, Percentiles);

    private static YearError YearOf(Recovered[] runs, int t)
    {
        double[] errors = Finite(runs.Select(run => run.Error(t)));
        return new(
            runs[0].FirstYear + t,
            runs.Average(run => (double)run.Truth[t]),
            Measured.Median(errors),
            SpreadOf(errors),
            Measured.Mean([.. runs.Select(run => run.Covers(t) ? 1.0 : 0)])
        );
    }

    /// <summary>The root of the mean squared error over years and replicates, over the mean truth. Its error is by the delta method.</summary>
    private static Measured RmseOf(Recovered[] runs)
    {
        double[] squares =
        [
            .. runs.Select(run =>
                run.Estimate.Zip(run.Truth, (estimate, truth) => Math.Pow((double)estimate - truth, 2)).Average()
            ),
        ];
        double[] truths = [.. runs.Select(run => run.Truth.Average(truth => (double)truth))];
        double square = Measured.Mean(squares).Value;
        double level = Measured.Mean(truths).Value;
        double value = Math.Sqrt(square) / level;
        return new(
            value,
            value
                * Measured.Mean([.. squares.Zip(truths, (own, truth) => (own / (2 * square)) - (truth / level))]).Mcse,
            runs.Length
        );
    }

    /// <summary>The same for the median error of each year: the bias alone. Its error is from each replicate's influence on those medians.</summary>
    private static Measured RmseOfMedians(Recovered[] runs)
    {
        if (runs.Length == 0)
        {
            return Measured.Mean([]);
        }

        Measured[] medians =
        [
            .. runs[0]
                .Truth.Select(
                    (_, t) => Measured.Median([.. runs.Select(run => (double)run.Estimate[t] - run.Truth[t])])
                ),
        ];
        double root = Math.Sqrt(medians.Average(median => median.Value * median.Value));
        double level = runs.Average(run => run.Truth.Average(truth => (double)truth));
        double[] influences =
        [
            .. runs.Select(run =>
                medians
                    .Select(
                        (median, t) =>
                            median.Value
                            * median.Mcse
                            * ((double)run.Estimate[t] - run.Truth[t]).CompareTo(median.Value)
                    )
                    .Average()
                * Math.Sqrt(runs.Length)
                / root
            ),
        ];
        return new(root / level, Measured.Mean(influences).Mcse / level, runs.Length);
    }
}
