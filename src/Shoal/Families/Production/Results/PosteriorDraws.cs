using Shoal.Numerics;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;
using Shoal.Production.Simulation;

namespace Shoal.Production.Results;

/// <summary>A sampler's columns by name and by year. Years are counted from 0. A stock of null is the whole: the only stock, or the sum of all.</summary>
internal sealed class PosteriorDraws
{
    private readonly double[]?[] _values;

    /// <summary>The columns that follow from the sampler's, if the targets are not those of MSY.</summary>
    private readonly OrderedDictionary<string, double[]>? _targets;

    public PosteriorDraws(ProductionProblem problem, RecordLayout layout, SamplerRun run)
    {
        Problem = problem;
        Layout = layout;
        Run = run;
        _values = new double[]?[problem.Parameters.Count];
        var summariser = new Lazy<Summariser>(() => new Summariser(run.Chains, run.DrawsPerChain));
        Quantities = new(
            layout.Quantities.All.Select(
                (quantity, j) =>
                    KeyValuePair.Create(
                        quantity.Name,
                        j < run.Summaries.Length ? run.Summaries[j] : summariser.Value.Summarise(run.Columns[j])
                    )
            )
        );
        if (problem.Model.Common.Points is { IsMsy: false } points)
        {
            _targets = ProductionTargets.Of(this, points);
            _targets.ToList().ForEach(target => Quantities[target.Key] = summariser.Value.Summarise(target.Value));
        }
    }

    public ProductionProblem Problem { get; }

    public RecordLayout Layout { get; }

    public SamplerRun Run { get; }

    public int Count => Run.Chains * Run.DrawsPerChain;

    public OrderedDictionary<string, PosteriorSummary> Quantities { get; }

    /// <summary>Those on which convergence is judged.</summary>
    public IEnumerable<KeyValuePair<string, PosteriorSummary>> Monitored =>
        Quantities.Take(Layout.Quantities.Monitored);

    /// <summary>An undefined ratio is infinite here.</summary>
    public double[] this[string quantity] =>
        _targets?.GetValueOrDefault(quantity) ?? Run.Columns[Quantities.IndexOf(quantity)];

    /// <summary>The stock's isolated Bmsy over its K.</summary>
    public double[] BmsyOverK(StockProblem stock) => Run.Columns[Layout.BmsyOverK(stock)];

    public double[] Depletion(StockProblem stock, int t) => Run.Columns[Layout.Depletion(stock) + t];

    public double[] Deviation(StockProblem stock, int t) => Run.Columns[Layout.Deviations(stock) + t];

    /// <summary>True catch, if the model estimates it.</summary>
    public double[] EstimatedCatch(StockProblem stock, int t) => Run.Columns[Layout.Catches(stock) + t];

    public double[] Walk(string index, int t) => Run.Columns[Layout.Walk(index) + t];

    public ReadOnlyMemory<double>[] ByChain(string quantity) =>
        Arrays.Tabulate(Run.Chains, chain =>
            Quantities[quantity].Draws.Slice(chain * Run.DrawsPerChain, Run.DrawsPerChain)
        );

    public SurplusCurve Curve(StockProblem stock, int draw) =>
        new(
            this[stock.Isolated(QuantityNames.Fmsy)][draw],
            this[stock.Own(QuantityNames.M)][draw],
            stock.Growth.Curve == ProductionCurve.FletcherSchaefer,
            stock.Growth.Plim
        );

    /// <summary>Fills a column with a quantity in a year.</summary>
    public void Yearly(string quantity, StockProblem? stock, int t, Span<double> column)
    {
        stock ??= Problem.IsConnected ? null : Problem.Stocks[0];
        (string Of, string Per)? ratio = QuantityNames.RatioOf(quantity);
        if (quantity == QuantityNames.BOverK && stock is not null)
        {
            Depletion(stock, t).CopyTo(column);
        }
        else if (ratio is var (of, per))
        {
            Yearly(of, stock, t, column);
            StatusRatios.Ratios(column, this[stock?.Own(per) ?? per], mayBeZero: Problem.IsConnected, column);
        }
        else if (quantity == QuantityNames.F)
        {
            Yearly(QuantityNames.Catch, stock, t, column);
            Columns.Divide(column, stock is null ? Yearly(QuantityNames.B, null, t) : Depletion(stock, t), column);
            if (stock is not null)
            {
                Columns.Divide(column, this[stock.Own(QuantityNames.K)], column);
            }
        }
        else if (stock is null)
        {
            Sum(quantity, Problem.Stocks, t, column);
        }
        else if (quantity == QuantityNames.B)
        {
            Columns.Multiply(Depletion(stock, t), this[stock.Own(QuantityNames.K)], column);
        }
        else if (quantity == QuantityNames.Catch && !Problem.EstimatesCatch)
        {
            column.Fill(stock.Catches[t]);
        }
        else
        {
            (quantity == QuantityNames.Catch ? EstimatedCatch(stock, t) : Deviation(stock, t)).CopyTo(column);
        }
    }

    public double[] Yearly(string quantity, StockProblem? stock, int t)
    {
        var column = new double[Count];
        Yearly(quantity, stock, t, column);
        return column;
    }

    /// <summary>At each draw, how many of its sds a depletion prior's ratio lies from its median.</summary>
    public double[] Scores(DepletionPrior prior)
    {
        string ratio = ModelWords.Ratios.WordFor(prior.Of);
        double[] scores = Yearly(
            Problem.IsConnected && prior.Of != StatusRatio.BOverK ? QuantityNames.Isolated(ratio) : ratio,
            Problem.StockOf(prior),
            prior.Year - Problem.Data.FirstYear
        );
        Columns.Log(scores, 1 / prior.Median, 0, scores);
        Columns.Affine(scores, 1 / prior.SdLog, 0, scores);
        return scores;
    }

    /// <summary>A parameter's draws, in the user's units.</summary>
    public double[] ValuesOf(Parameter parameter) => _values[parameter.Slot] ??= Recover(parameter);

    /// <summary>The quantity that stands for a parameter. For a rate from life history that is r, which is not the rate itself.</summary>
    public ReportedParameter Reported(Parameter parameter) =>
        Layout.Quantities.Parameters.First(reported => reported.Parameter.Slot == parameter.Slot);

    /// <summary>Fills a column with an index's catchability in a year.</summary>
    public void Catchability(ObservedSeries index, int t, Span<double> column)
    {
        this[QuantityNames.Q(index.Name)].CopyTo(column);
        if (index.Drifts)
        {
            double[] shift = index.WalkVariance is null ? new double[Count] : [.. Walk(index.Name, t)];
            Array.ForEach(index.Effects, effect =>
                Columns.Combine(1, shift, effect.Values[t], this[effect.Name], 0, shift)
            );
            Columns.Exp(shift, 1, 0, shift);
            Columns.Multiply(column, shift, column);
        }
    }

    /// <summary>Fills a column with the value that a series is expected to have in a year.</summary>
    public void Predict(ObservedSeries series, int t, Span<double> column, Span<double> work)
    {
        if (series.IsIndex)
        {
            PredictIndex(series, t, column, work);
            return;
        }

        StockProblem stock = series.Stocks[0];
        (int first, int count) = Problem.AuxiliaryWindow(t);
        double[] fmsy = this[stock.Isolated(QuantityNames.Fmsy)];
        double[] scale = this[QuantityNames.Scale(series.Name)];
        double[] bmsyOverK = BmsyOverK(stock);
        AuxiliaryType type = Problem.Model.Auxiliary!.Type;
        column.Clear();
        for (int seen = first; seen < first + count; seen++)
        {
            double[] depletion = Depletion(stock, seen);
            Yearly(QuantityNames.F, stock, seen, work);
            for (int i = 0; i < column.Length; i++)
            {
                column[i] +=
                    scale[i] * AuxiliaryValue.Of(type, depletion[i], work[i], fmsy[i], bmsyOverK[i]).Value / count;
            }
        }
    }

    /// <summary>The median, sd and interval of a column.</summary>
    public YearEstimate Estimate(
        string quantity,
        string? series,
        int t,
        ReadOnlySpan<double> column,
        string? stock = null
    ) => YearEstimate.Of(quantity, series, stock, Problem.Data.FirstYear + t, column, Problem.Model.Level);

    private void Sum(string quantity, StockProblem[] stocks, int t, Span<double> column)
    {
        Yearly(quantity, stocks[0], t, column);
        foreach (StockProblem stock in stocks.AsSpan(1))
        {
            Columns.Combine(1, column, 1, Yearly(quantity, stock, t), 0, column);
        }
    }

    private double[] Recover(Parameter parameter)
    {
        if (!parameter.IsFree)
        {
            return parameter.Prior.A.Repeated(Count);
        }

        return
            Array.Find(Problem.Stocks, stock => stock.Rate == parameter && stock.Growth.RateFromLifeHistory is not null)
                is { } derived
            ?
            [
                .. Enumerable
                    .Range(0, Count)
                    .Select(i => Curve(derived, i))
                    .Select(curve => curve.Fmsy / derived.Growth.CurveAt(1, curve.M).Fmsy),
            ]
            : Array.ConvertAll(this[Reported(parameter).Name], Reported(parameter).Reading.FromReported.Invoke);
    }

    private void PredictIndex(ObservedSeries index, int t, Span<double> column, Span<double> work)
    {
        Sum(QuantityNames.B, index.Stocks, t, column);
        if (index.Timing > 0)
        {
            if (t + 1 < Layout.RecordedStates)
            {
                Sum(QuantityNames.B, index.Stocks, t + 1, work);
            }
            else
            {
                // A fit has no biomass for the year after its last unless an index saw it, but a hindcast can need its median.
                var draw = new Realisation(Problem);
                for (int i = 0; i < Count; i++)
                {
                    draw.Load(this, values => values[i], t);
                    work[i] = index.Stocks.Sum(stock => draw.Biomass(stock, t + 1));
                }
            }

            Columns.Divide(work, column, work);
            Columns.Log(work, 1, 0, work);
            Columns.Exp(work, index.Timing, 0, work);
            Columns.Multiply(column, work, column);
        }

        Catchability(index, t, work);
        Columns.Multiply(column, work, column);
    }
}
