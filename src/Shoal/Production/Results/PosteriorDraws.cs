using Shoal.Numerics;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>A sampler's columns by name and by year. Years are counted from 0.</summary>
internal sealed class PosteriorDraws(ProductionProblem problem, RecordLayout layout, SamplerRun run)
{
    private readonly double[]?[] _values = new double[]?[problem.Parameters.Count];

    public ProductionProblem Problem => problem;

    public RecordLayout Layout => layout;

    public SamplerRun Run => run;

    public int Count => run.Chains * run.DrawsPerChain;

    /// <summary>The years that have a B/K: those of catch, and the next if an index saw it.</summary>
    public int DepletionCount => layout.Deviations - layout.Depletion;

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

    /// <summary>Fills a column with one of the stock's quantities in a year.</summary>
    public void Stock(string quantity, int t, Span<double> column)
    {
        switch (quantity)
        {
            case QuantityNames.B:
                Columns.Multiply(Depletion(t), this[QuantityNames.K], column);
                break;
            case QuantityNames.BOverBmsy:
                Columns.Divide(Depletion(t), BmsyOverK, column);
                break;
            case QuantityNames.BOverK:
                Depletion(t).CopyTo(column);
                break;
            case QuantityNames.Deviation:
                Deviation(t).CopyTo(column);
                break;
            case QuantityNames.Catch:
                Catch(t, column);
                break;
            case QuantityNames.CatchOverMsy:
                Catch(t, column);
                Columns.Divide(column, this[QuantityNames.Msy], column);
                break;
            case QuantityNames.F:
                Catch(t, column);
                Columns.Divide(column, Depletion(t), column);
                Columns.Divide(column, this[QuantityNames.K], column);
                break;
            case QuantityNames.FOverFmsy:
                Stock(QuantityNames.F, t, column);
                Columns.Divide(column, this[QuantityNames.Fmsy], column);
                break;
            default:
                throw new ArgumentException($"There is no yearly quantity {quantity}.", nameof(quantity));
        }
    }

    public double[] Stock(string quantity, int t)
    {
        var column = new double[Count];
        Stock(quantity, t, column);
        return column;
    }

    /// <summary>At each draw, how many of its sds a depletion prior's ratio lies from its median.</summary>
    public double[] Scores(DepletionPrior prior)
    {
        double[] scores = Stock(ModelWords.Ratios.WordFor(prior.Of), prior.Year - problem.Data.FirstYear);
        Columns.Log(scores, 1 / prior.Median, 0, scores);
        Columns.Affine(scores, 1 / prior.SdLog, 0, scores);
        return scores;
    }

    /// <summary>A parameter's draws, in the user's units.</summary>
    public double[] ValuesOf(Parameter parameter) => _values[parameter.Slot] ??= Recover(parameter);

    /// <summary>Fills a column with the value that a series is expected to have in a year.</summary>
    public void Predict(ObservedSeries series, int t, Span<double> column, Span<double> work)
    {
        if (series.IsIndex)
        {
            PredictIndex(series, t, column, work);
            return;
        }

        (int first, int count) = problem.AuxiliaryWindow(t);
        ReadOnlySpan<double> fmsy = this[QuantityNames.Fmsy],
            scale = this[QuantityNames.Scale(series.Name)];
        AuxiliaryType type = problem.Model.Auxiliary!.Type;
        column.Clear();
        for (int seen = first; seen < first + count; seen++)
        {
            double[] depletion = Depletion(seen),
                bmsyOverK = BmsyOverK;
            Stock(QuantityNames.F, seen, work);
            for (int i = 0; i < column.Length; i++)
            {
                column[i] += scale[i] * AuxiliaryValue.Of(type, depletion[i], work[i], fmsy[i], bmsyOverK[i]).Value / count;
            }
        }
    }

    /// <summary>The median, sd and interval of a column.</summary>
    public YearEstimate Estimate(string quantity, string? series, int t, ReadOnlySpan<double> column)
    {
        double tail = Interval.Tail(problem.Model.Level);
        bool constant = !column.ContainsAnyExcept(column[0]);
        double[] quantiles = constant ? [column[0], column[0], column[0]] : Ordering.Quantiles(column, tail, 0.5, 1 - tail);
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

    private double[] Recover(Parameter parameter)
    {
        if (!parameter.IsFree)
        {
            return [.. Enumerable.Repeat(parameter.Prior.A, Count)];
        }

        if (parameter == problem.Rate)
        {
            return [.. Enumerable.Range(0, Count).Select(Curve).Select(curve => curve.Fmsy / problem.Growth.CurveAt(1, curve.M).Fmsy)];
        }

        ReportedParameter reported = layout.Reported(parameter);
        return [.. Quantities[reported.Name].Draws.ToArray().Select(value => reported.IsVariance ? value * value : value)];
    }

    private void PredictIndex(ObservedSeries index, int t, Span<double> column, Span<double> work)
    {
        Stock(QuantityNames.B, t, column);
        Columns.Multiply(column, this[QuantityNames.Q(index.Name)], column);
        if (index.Timing > 0)
        {
            Columns.Divide(t + 1 < DepletionCount ? Depletion(t + 1) : MedianAfterLastYear(), Depletion(t), work);
            Columns.Log(work, 1, 0, work);
            Columns.Exp(work, index.Timing, 0, work);
            Columns.Multiply(column, work, column);
        }
    }

    /// <summary>A fit has no B/K for the year after its last unless an index saw it, but a hindcast can need one.</summary>
    private double[] MedianAfterLastYear()
    {
        double[] depletion = Depletion(problem.YearCount - 1),
            harvest = Stock(QuantityNames.F, problem.YearCount - 1);
        return [.. depletion.Select((p, i) => Math.Max(SurplusCurve.Floor, Curve(i).Remaining(p, harvest[i] * p)))];
    }
}
