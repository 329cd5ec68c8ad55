using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.Advice;
using Shoal.Numerics;
using Shoal.Numerics.Vectors;
using Shoal.Production.Results;
using Shoal.Production.Setup;
using static Shoal.Numerics.Vectors.Lanes;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Production.Simulation;

/// <summary>A production model's draws after its data. A step is that of <see cref="Realisation"/> in vector form, across the draws.</summary>
internal sealed class ProductionFuture : IFuture
{
    private readonly Dynamics[] _stocks;
    private readonly (int From, int To, double[] Rate)[] _flows;
    private readonly double _floor;
    private readonly bool _stateDependent;
    private readonly IEnumerable<Message> _assumptions;

    public ProductionFuture(PosteriorDraws draws, ProjectionSettings settings, int count, long seed)
        : this(draws, settings, Arrays.Tabulate(count, i => (int)((long)i * draws.Count / count)), null, seed)
    {
        Basis = ProductionBasis.Of(draws);
        Warnings =
            draws.Problem.Reporting.Count > 0 || (draws.Problem.HasCatchError && draws.Problem.Model.CatchUnderReported)
                ?
                [
                    Say(
                        "The model takes the reported catches to be biased. Every catch in the advice is a true catch, and so are recent catch and the catch of any stated year."
                    ),
                ]
                : [];
    }

    /// <summary>The chosen draws, after a history that need not be their own. If it is null, each follows its own.</summary>
    public ProductionFuture(
        PosteriorDraws draws,
        ProjectionSettings settings,
        int[] chosen,
        Realisation? history,
        long seed
    )
    {
        ProductionProblem problem = draws.Problem;
        var conditions = new FutureConditions(problem, settings);
        int count = chosen.Length;
        Count = count;
        FirstYear = problem.Data.LastYear + 1;
        _assumptions = conditions.Describe(draws);
        _floor = problem.Floor;
        _stateDependent = problem.Noise.StateDependent;
        _flows =
        [
            .. problem.Flows.Select(flow => (flow.From.Number, flow.To.Number, Padded(draws.ValuesOf(flow.Rate)))),
        ];
        _stocks = [.. problem.Stocks.Select(DynamicsOf)];
        Stocks = [.. problem.Stocks.Select(ColumnsOf)];
        double[][] lastErrors = Start(draws, chosen, history, conditions.Error == FutureError.Off);
        Array.ForEach(_stocks, LimitGrowth);
        if (conditions.Error == FutureError.Off)
        {
            return;
        }

        foreach (StockProblem stock in problem.Stocks)
        {
            double[] rho = conditions.Autocorrelation(draws, stock) is double common
                ? Filled(common)
                : Padded(draws[stock.Own(Autocorrelation)]);
            DrawErrors(
                stock.Number,
                lastErrors[stock.Number],
                rho,
                draws.Layout.States > problem.YearCount,
                RandomStream.SeedOf(seed, "future")
            );
        }

        double[] Picked(double[] column) => Array.ConvertAll(chosen, i => column[i]);

        // The lanes past the last draw repeat it, so that they stay ordinary numbers.
        double[] Padded(double[] column) => Picked(column).Lasting(count + Width);

        double[] Filled(double value) => value.Repeated(count + Width);

        Dynamics DynamicsOf(StockProblem stock) =>
            new(
                new SurplusColumns(
                    Padded(draws[stock.Isolated(Fmsy)]),
                    Padded(draws[stock.Own(M)]),
                    Padded(draws.BmsyOverK(stock)),
                    stock.Growth.Curve == ProductionCurve.FletcherSchaefer,
                    stock.Growth.Plim
                ),
                Padded(draws[stock.Own(K)]),
                settings.ProcessSd is double sd ? Filled(sd) : Padded(draws[stock.Own(ProcessSd)]),
                [.. stock.OnRate.Select(effect => (Padded(draws[effect.Name]), conditions.Values(effect)))],
                [.. stock.OnCapacity.Select(effect => (Padded(draws[effect.Name]), conditions.Values(effect)))],
                First: Filled(1),
                LastStatus: Filled(1),
                MostPerHead: Filled(1),
                Errors: new double[]?[settings.Length]
            );

        FutureStock ColumnsOf(StockProblem stock)
        {
            string[] names = problem.IsConnected
                ? [K, Msy, Bmsy, Fmsy, F01, Isolated(Bmsy), Isolated(Fmsy)]
                : [K, Msy, Bmsy, Fmsy, F01];
            Dictionary<string, double[]> columns = names
                .Concat(problem.Model.Common.Points.IsMsy ? [] : [Btarget, Ftarget])
                .ToDictionary(name => name, name => Picked(draws[stock.Own(name)]));
            double[][] recent =
            [
                .. Enumerable
                    .Range(0, problem.YearCount)
                    .TakeLast(FutureStock.RecentYears)
                    .Select(t => Picked(draws.Yearly(Catch, stock, t))),
            ];
            columns[FutureStock.LastCatch] = recent[^1];
            columns[FutureStock.RecentCatch] = Array.ConvertAll(Trial.Sum(recent), sum => sum / recent.Length);
            return new FutureStock(stock.Name, columns);
        }
    }

    public int Count { get; }

    public int FirstYear { get; }

    public IReadOnlyList<FutureStock> Stocks { get; }

    public IReadOnlyList<Message> Assumptions => [.. _assumptions];

    public IReadOnlyList<Message> Warnings { get; } = [];

    public StatusBasis Basis { get; } = StatusBasis.Sound;

    public IPath Begin() => new Path(this);

    public void ScaleStart(double factor) =>
        Array.ForEach(_stocks, stock => Numerics.Vectors.Columns.Affine(stock.First, factor, 0, stock.First));

    [MethodImpl(Inline)]
    private static Doubles Factor((double[] Beta, double[] X)[] effects, int t, int i)
    {
        Doubles sum = Doubles.Zero;
        foreach ((double[] beta, double[] x) in effects)
        {
            sum += x[t] * beta.At(i);
        }

        return effects.Length == 0 ? Doubles.One : VectorMath.Exp(sum);
    }

    /// <summary>Sets each draw's first biomass before any new error, and gives its last error in sds.</summary>
    private double[][] Start(PosteriorDraws draws, int[] chosen, Realisation? history, bool isErrorOff)
    {
        ProductionProblem problem = draws.Problem;
        Realisation draw = history ?? new(problem);
        int years = problem.YearCount;
        int last = draws.Layout.States - 1;
        double[][] errors = [.. problem.Stocks.Select(_ => Buffer(Count))];
        for (int i = 0; i < Count; i++)
        {
            int place = chosen[i];
            if (history is null && (i == 0 || place != chosen[i - 1]))
            {
                draw.Load(draws, column => column[place], Math.Max(0, years - 2));
            }

            foreach (StockProblem stock in problem.Stocks)
            {
                _stocks[stock.Number].First[i] =
                    last == years ? draw.Biomass(stock, years) : draw.Median(stock, years) * draw[stock.K];
                _stocks[stock.Number].LastStatus[i] = draw.Status(stock, StatusRatio.BOverBmsy, years - 1);
                errors[stock.Number][i] =
                    problem.HasProcessError && !isErrorOff ? draw.Standardised(stock, last) : double.NaN;
            }
        }

        return errors;
    }

    /// <summary>
    /// Under Fox's curve and those near it, growth per head rises without bound as biomass falls, so a collapsed stock would replace
    /// any share that is caught, year after year. Growth per head therefore stops rising at collapse, or at the last fitted biomass if
    /// that is lower. The ceiling is never below Schaefer's 2·Fmsy, so curves with an m of 2 or more never reach it.
    /// </summary>
    private void LimitGrowth(Dynamics stock)
    {
        for (int i = 0; i < Count; i += Width)
        {
            Doubles lowest =
                Vector.MinNative(stock.LastStatus.At(i), All(Odds.CollapseShare)) * stock.Curve.BmsyOverK.At(i);
            stock.MostPerHead.Put(i, Vector.MaxNative(stock.Curve.PerHead(lowest, i), 2 * stock.Curve.Fmsy.At(i)));
        }
    }

    /// <param name="s">The stock, which gains its errors, and the first of them in its first biomass.</param>
    /// <param name="last">The error of the last fitted biomass; NaN if the model has none.</param>
    /// <param name="rho">The autocorrelation.</param>
    /// <param name="firstIsFitted">Whether an index saw the first biomass, which then has its error already.</param>
    /// <param name="seed">Each stock and year has its own stream from it.</param>
    private void DrawErrors(int s, double[] last, double[] rho, bool firstIsFitted, long seed)
    {
        Dynamics stock = _stocks[s];
        for (int t = 0; t < stock.Errors.Length; t++)
        {
            double[] errors = Buffer(Count);
            new RandomStream(seed, s, t).FillNormal(errors.AsSpan(0, Count));
            bool isKnown = t == 0 && firstIsFitted && !double.IsNaN(last[0]);
            if (isKnown)
            {
                last.CopyTo(errors, 0);
            }
            else if (!double.IsNaN(last[0]))
            {
                // z[t] = rho·z[t - 1] + sqrt(1 - rho²)·e[t].
                for (int i = 0; i < Count; i += Width)
                {
                    errors.Put(
                        i,
                        (rho.At(i) * last.At(i))
                            + (Vector.SquareRoot(Doubles.One - (rho.At(i) * rho.At(i))) * errors.At(i))
                    );
                }
            }

            if (t == 0 && !isKnown)
            {
                for (int i = 0; i < Count; i += Width)
                {
                    stock.First.Put(i, stock.First.At(i) * Noise(stock, errors, stock.LastStatus.At(i), i));
                }
            }

            stock.Errors[t] = errors;
            last = errors;
        }
    }

    [MethodImpl(Inline)]
    private Doubles Noise(Dynamics stock, double[] errors, Doubles status, int i)
    {
        Doubles deviation =
            stock.Sd.At(i)
            * errors.At(i)
            * (
                _stateDependent
                    ? Vector.SquareRoot((Doubles.One / status) + All(1 / ProcessNoise.Saturation))
                    : Doubles.One
            );
        return VectorMath.Exp(
            Vector.ClampNative(deviation, All(-ProcessNoise.MostDeviation), All(ProcessNoise.MostDeviation))
        );
    }

    /// <summary>A stock's columns. Its errors are in sds, by the year whose biomass they change; null if there are none.</summary>
    private sealed record Dynamics(
        SurplusColumns Curve,
        double[] K,
        double[] Sd,
        (double[] Beta, double[] X)[] OnRate,
        (double[] Beta, double[] X)[] OnCapacity,
        double[] First,
        double[] LastStatus,
        double[] MostPerHead,
        double[]?[] Errors
    );

    internal sealed class Path(ProductionFuture future) : IPath
    {
        private readonly double[] _catches = Buffer(future.Count);
        private double[][] _now = [.. future._stocks.Select(stock => stock.First.ToArray())];
        private double[][] _next = [.. future._stocks.Select(stock => stock.First.ToArray())];
        private int _t;

        /// <summary>Multiplies every stock's r.</summary>
        public double Productivity { get; set; } = 1;

        public void Biomass(int stock, Span<double> column) => _now[stock].AsSpan(0, future.Count).CopyTo(column);

        public void Advance(IReadOnlyList<Memory<double>> catches)
        {
            for (int s = 0; s < _now.Length; s++)
            {
                catches[s].CopyTo(_catches);
                Step(s, [.. future._flows.Where(flow => flow.From == s || flow.To == s)]);
                _catches.AsMemory(0, future.Count).CopyTo(catches[s]);
            }

            (_now, _next) = (_next, _now);
            _t++;
        }

        [MethodImpl(Hot)]
        private void Step(int s, (int From, int To, double[] Rate)[] flows)
        {
            Dynamics stock = future._stocks[s];
            double[]? errors = stock.Errors.ElementAtOrDefault(_t + 1);
            for (int i = 0; i < future.Count; i += Width)
            {
                Doubles biomass = _now[s].At(i);
                Doubles capacity = stock.K.At(i) * Factor(stock.OnCapacity, _t, i);
                Doubles floor = future._floor * stock.K.At(i);

                // B[t + 1] = max(floor, B[t] + surplus production + inflow - outflow - catch)·exp(deviation).
                Doubles surplus = capacity * stock.Curve.Production(biomass / capacity, stock.MostPerHead.At(i), i);
                Doubles unfished = biomass + (Productivity * Factor(stock.OnRate, _t, i) * surplus);
                foreach ((int from, _, double[] rate) in flows)
                {
                    unfished += (from == s ? -1 : 1) * rate.At(i) * _now[from].At(i);
                }

                // No catch exceeds the year's first biomass, or takes fish that the floor would then make up.
                Doubles taken = Vector.MinNative(
                    _catches.At(i),
                    Vector.ClampNative(unfished - floor, Doubles.Zero, biomass)
                );
                Doubles next = Vector.MaxNative(unfished - taken, floor);
                _catches.Put(i, taken);
                _next[s]
                    .Put(
                        i,
                        errors is null
                            ? next
                            : next
                                * future.Noise(
                                    stock,
                                    errors,
                                    biomass / (stock.K.At(i) * stock.Curve.BmsyOverK.At(i)),
                                    i
                                )
                    );
            }
        }
    }
}
