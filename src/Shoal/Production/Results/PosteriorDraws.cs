using Shoal.Numerics;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>A sampler's columns by name and by year. Years are counted from 0.</summary>
internal sealed class PosteriorDraws(ProductionProblem problem, RecordLayout layout, SamplerRun run)
{
    public ProductionProblem Problem => problem;

    public RecordLayout Layout => layout;

    public SamplerRun Run => run;

    public int Count => run.Chains * run.DrawsPerChain;

    public OrderedDictionary<string, PosteriorSummary> Quantities { get; } = new(layout.Names.Zip(run.Summaries, KeyValuePair.Create));

    public double[] BmsyOverK => run.Columns[layout.BmsyOverK];

    public ReadOnlySpan<double> this[string quantity] => Quantities[quantity].Draws.Span;

    public double[] Depletion(int t) => run.Columns[layout.Depletion + t];

    public double[] Deviation(int t) => run.Columns[layout.Deviations + t];

    /// <summary>Fills a column with a year's true catch.</summary>
    public void Catch(int t, Span<double> column)
    {
        if (problem.EstimatesCatch)
        {
            run.Columns[layout.Catches + t].CopyTo(column);
        }
        else
        {
            column.Fill(problem.Catches[t]);
        }
    }

    public SurplusCurve Curve(int draw) =>
        new(
            this[QuantityNames.Fmsy][draw],
            this[QuantityNames.M][draw],
            problem.Growth.Curve == ProductionCurve.FletcherSchaefer,
            problem.Growth.Plim
        );

    /// <summary>The median, sd and interval of a column.</summary>
    public YearEstimate Estimate(string quantity, string? series, int t, ReadOnlySpan<double> column)
    {
        double tail = Math.Round(0.5 * (1 - problem.Model.Level), 12);
        double[] quantiles = Ordering.Quantiles(column, tail, 0.5, 1 - tail);
        bool constant = quantiles[0] == quantiles[2] && !column.ContainsAnyExcept(column[0]);
        return new YearEstimate(
            quantity,
            series,
            problem.Data.FirstYear + t,
            quantiles[1],
            constant ? 0 : Math.Sqrt(Columns.Variance(column)),
            quantiles[0],
            quantiles[2]
        );
    }
}
