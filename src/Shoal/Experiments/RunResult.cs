using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json.Serialization;
using Shoal.Numerics.Statistics;

namespace Shoal.Experiments;

// Checkpoints store these records under their property names, so a change to them is a change of format.

/// <summary>What is kept of one run of an experiment. It has no draws.</summary>
internal sealed record RunResult(RunSummary Summary, RunDetail Detail)
{
    /// <summary>The ratios of status, which every assessment keeps by year.</summary>
    public static readonly string[] Ratios = [QuantityNames.BOverBmsy, QuantityNames.FOverFmsy];

    private const int JointDraws = 500;

    /// <param name="fit">The run's fit.</param>
    /// <param name="biomassYears">Years whose biomass is kept as a quantity.</param>
    /// <param name="doubts">Warnings from the reading of its data.</param>
    public static RunResult Of(IFit fit, IEnumerable<int> biomassYears, IEnumerable<Message> doubts)
    {
        var stock = fit as IHasStatus;
        Trajectory[] years =
        [
            .. fit.ComparedYears.GroupBy(row => (row.Quantity, row.Stock)).Select(rows => Trajectory.Of([.. rows])),
        ];
        (int first, int last) = stock?.Model.Years ?? (years[0].FirstYear, years[0].LastYear);
        OrderedDictionary<string, double[]> draws = new(
            fit.Compared.Select(name => KeyValuePair.Create(name, stock?.Draws(name) ?? []))
        );
        foreach (int year in biomassYears.Where(year => year >= first && year <= last))
        {
            draws[QuantityNames.BiomassIn(year)] = stock!.Draws(QuantityNames.B, year);
        }

        // A fit with no status cannot be compared with the others, even if it converged.
        bool lacksStatus = stock is { Converged: true, Kobe: null };
        FitStatistics statistics = fit.Statistics;
        var summary = new RunSummary(
            fit.Model.Common.Seed,
            fit.Converged && !lacksStatus,
            Warnings: [],
            statistics.Data,
            last,
            fit.Level,
            stock?.Model.Unit,
            new(draws.Select(entry => KeyValuePair.Create(entry.Key, QuantityOf(entry.Key, entry.Value)))),
            statistics.Criteria,
            statistics.PointwiseLoo,
            stock is null ? [] : stock.Kobe?.Shares ?? [double.NaN, double.NaN, double.NaN, double.NaN],
            statistics.Diagnostics
        )
        {
            Basis = stock?.Basis,
            Points = stock?.Points == ReferencePoints.Usual ? null : stock?.Points,
        };
        Message[] warnings =
        [
            .. lacksStatus ? [fit.Headline.Text] : Array.Empty<Message>(),
            .. fit.Warnings,
            .. doubts,
        ];
        return new(
            summary.WithWarnings(warnings),
            stock is null ? new(years, [], [], []) : DetailOf(stock, years, draws)
        );

        RunQuantity QuantityOf(string name, double[] values) =>
            fit.Posterior is null
                ? RunQuantity.Of(fit.Estimate(name), fit.StandardError(name))
                : RunQuantity.Of(values, fit.Level);
    }

    private static RunDetail DetailOf(IHasStatus stock, Trajectory[] years, OrderedDictionary<string, double[]> draws)
    {
        (int first, int last) = stock.Model.Years;
        IEnumerable<DataPoint> joint = stock.Kobe is null
            ? []
            : Densities.Pairs(stock.LastStatus.Biomass, stock.LastStatus.Fishing, JointDraws);
        return new(
            years,
            draws.ToDictionary(entry => entry.Key, entry => QuantileSketch.Of(entry.Value)),
            Ratios
                .Union(stock.Points.Names.Ratios)
                .ToDictionary(
                    name => name,
                    name => Arrays.Tabulate(last - first + 1, t => QuantileSketch.Of(stock.Draws(name, first + t)))
                ),
            [.. joint.Select(draw => new[] { (float)draw.X, (float)draw.Y })]
        );
    }
}

/// <summary>How well a fit does, for ranking it among others.</summary>
/// <param name="Data">A hash of its data. Only fits with the same one can be ranked.</param>
/// <param name="Criteria">Those of its family, by name; none if it has no index.</param>
internal sealed record FitStatistics(string Data, Dictionary<string, Score> Criteria)
{
    /// <summary>Each observation's leave-one-out log density, in an order that depends only on the data.</summary>
    public double[] PointwiseLoo { get; init; } = [];

    /// <summary>Statistics of the fitting, by their column in runs.csv.</summary>
    public OrderedDictionary<string, double> Diagnostics { get; init; } = [];

    public static string HashOf(ReadOnlySpan<byte> data) => Convert.ToHexStringLower(SHA256.HashData(data), 0, 12);

    public static string HashOf(double[] data) => HashOf(MemoryMarshal.AsBytes(data.AsSpan()));
}

/// <summary>The small part of a run's result that stays in memory.</summary>
/// <param name="Seed">The run's own seed.</param>
/// <param name="Converged">Whether it converged.</param>
/// <param name="Warnings">With the reason for any failure to converge first.</param>
/// <param name="Data">A hash of its data. Only runs with the same one can be ranked.</param>
/// <param name="LastYear">The year of its status.</param>
/// <param name="Level">The probability in each interval.</param>
/// <param name="Unit">Of catch and biomass.</param>
/// <param name="Quantities">By name.</param>
/// <param name="Criteria">By name; none if it has no index.</param>
/// <param name="PointwiseLoo">Each observation's leave-one-out log density, in an order that depends only on the data.</param>
/// <param name="Kobe">The probabilities of green, orange, yellow and red; none for a model with no status.</param>
/// <param name="Diagnostics">Statistics of the fitting, by their column in runs.csv.</param>
internal sealed record RunSummary(
    long Seed,
    bool Converged,
    string[] Warnings,
    string Data,
    int LastYear,
    double Level,
    string? Unit,
    OrderedDictionary<string, RunQuantity> Quantities,
    Dictionary<string, Score> Criteria,
    double[] PointwiseLoo,
    double[] Kobe,
    OrderedDictionary<string, double> Diagnostics
)
{
    public const string HighParetoK = "n_pareto_k_above_0.7";
    public const string UnreliableLoo = "n_pareto_k_above_limit";

    /// <summary>The same as <see cref="Warnings"/>. A report can be asked for in either language after the fit has gone.</summary>
    public string[]? ChineseWarnings { get; init; }

    /// <summary>Null for a model with no status, and in the checkpoints of a Shoal that did not judge it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StatusBasis? Basis { get; init; }

    /// <summary>Null for the usual ones.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ReferencePoints? Points { get; init; }

    /// <summary>Null unless it was checked.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RunChecks? Checks { get; init; }

    [JsonIgnore]
    public ReferencePoints Targets => Points ?? ReferencePoints.Usual;

    /// <summary>The warnings in both languages.</summary>
    [JsonIgnore]
    public Message[] Messages => Message.FromRendered(Warnings, ChineseWarnings);

    /// <summary>NaN if the run has no such quantity.</summary>
    public double EstimateOf(string quantity) => Quantities.GetValueOrDefault(quantity)?.Estimate ?? double.NaN;

    /// <summary>NaN if the run has no such criterion.</summary>
    public Score ScoreOf(string criterion) => Criteria.GetValueOrDefault(criterion) ?? new(double.NaN, double.NaN);

    public RunSummary WithWarnings(params Message[] warnings) =>
        warnings.Length == 0
            ? this
            : this with
            {
                Warnings = warnings.In(Language.English),
                ChineseWarnings = warnings.In(Language.Chinese),
            };
}

/// <summary>A quantity's posterior, whose estimate is the median; or its estimate and standard error.</summary>
internal sealed record RunQuantity(double Mean, double Sd, double Lower, double Estimate, double Upper)
{
    public static RunQuantity Of(ReadOnlySpan<double> draws, double level)
    {
        YearEstimate summary = YearEstimate.Of("", null, null, 0, draws, level);
        return new(
            summary.Se > 0 ? Numerics.Vectors.Columns.Mean(draws) : summary.Se + summary.Estimate,
            summary.Se,
            summary.Lower,
            summary.Estimate,
            summary.Upper
        );
    }

    /// <summary>At the maximum of a likelihood.</summary>
    public static RunQuantity Of(Interval value, double se) =>
        new(value.Estimate, se, value.Lower, value.Estimate, value.Upper);

    public Interval ToInterval() => new(Estimate, Lower, Upper);
}

/// <summary>An information criterion, with its Monte Carlo standard error.</summary>
internal sealed record Score(double Value, double Mcse);

/// <summary>The large part of a run's result, which is read back one run at a time.</summary>
/// <param name="Years">The stock's quantities.</param>
/// <param name="Sketches">The distribution of each quantity.</param>
/// <param name="StatusByYear">The distributions of B/Bmsy and of F/Fmsy, from the first year.</param>
/// <param name="LastStatus">A few joint draws of the last status against the targets.</param>
/// <param name="Recovered">In a simulation test, which keeps nothing else, the estimates beside the truth.</param>
/// <param name="Loop">In a closed loop, which keeps nothing else, the true stock and each decision.</param>
internal sealed record RunDetail(
    Trajectory[] Years,
    Dictionary<string, QuantileSketch> Sketches,
    Dictionary<string, QuantileSketch[]> StatusByYear,
    float[][] LastStatus,
    Recovered[]? Recovered = null,
    Loops.LoopRecord? Loop = null
);

/// <summary>One quantity's years, each as its estimate, sd, lower and upper limit.</summary>
internal sealed record Trajectory(string Quantity, int FirstYear, double[][] Values, string? Stock = null)
{
    [JsonIgnore]
    public int LastYear => FirstYear + Values.Length - 1;

    /// <summary>A year that is missing between others is all NaN.</summary>
    public static Trajectory Of(YearEstimate[] years)
    {
        double[][] values = double.NaN.Repeated(4).Repeated(years[^1].Year - years[0].Year + 1);
        Array.ForEach(years, year =>
            values[year.Year - years[0].Year] = [year.Estimate, year.Se, year.Lower, year.Upper]
        );
        return new(years[0].Quantity, years[0].Year, values, years[0].Stock);
    }

    public YearEstimate[] Rows() =>
        [
            .. Values.Select(
                (row, t) =>
                    new YearEstimate(Quantity, null, FirstYear + t, row[0], row[1], row[2], row[3]) { Stock = Stock }
            ),
        ];
}
