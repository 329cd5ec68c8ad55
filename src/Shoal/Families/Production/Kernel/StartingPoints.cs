using Shoal.Numerics;
using Shoal.Numerics.Priors;
using Shoal.Production.Setup;

namespace Shoal.Production.Kernel;

/// <summary>Scattered, plausible positions: parameters from their priors, the states that follow, and catchabilities that fit those.</summary>
internal sealed class StartingPoints(ProductionProblem problem)
{
    private const double LeastDepletion = 0.15;

    /// <summary>By slot, the range of each parameter's log for starting a chain, and for searching the whole prior.</summary>
    private readonly (double Low, double High)[] _central = Ranges(problem, wide: false),
        _wide = Ranges(problem, wide: !problem.HasProcessError);

    /// <summary>By stock and year.</summary>
    private readonly double[][] _catches =
    [
        .. problem.Stocks.Select(stock => Arrays.Tabulate(problem.YearCount, t => problem.ScaledCatch(stock, t))),
    ];

    /// <summary>A start at which the stocks survive their catches, if a larger K or r can bring that about.</summary>
    public void Draw(ProductionKernel kernel, RandomStream random, Span<double> position)
    {
        double[] logs = [.. _central.Select(range => random.Uniform(range.Low, range.High))];
        double[][] paths = NewPaths();
        StockProblem? failing = Project(logs, paths);
        for (int attempt = 0; attempt < 25 * paths.Length; attempt++)
        {
            if (failing is null)
            {
                break;
            }

            Raise(failing.K, 0.2);
            Raise(failing.Rate, attempt < 10 ? 0 : 0.1);
            Raise(failing.First, failing.First.KPower * 0.2);
            failing = Project(logs, paths);
        }

        Complete(kernel, logs, paths, position);

        void Raise(Parameter parameter, double step) =>
            logs[parameter.Slot] = Math.Max(
                logs[parameter.Slot],
                Math.Min(logs[parameter.Slot] + step, parameter.LogOf(parameter.Prior.Upper) - 0.02)
            );
    }

    /// <summary>A point from nearly anywhere in the priors. Half are uniform on the natural scale, to reach the upper tails too.</summary>
    public void DrawAnywhere(ProductionKernel kernel, RandomStream random, Span<double> position)
    {
        bool natural = random.Uniform() < 0.5;
        double[] logs =
        [
            .. _wide.Select(range =>
                natural
                    ? Math.Log(random.Uniform(Math.Exp(range.Low), Math.Exp(range.High)))
                    : random.Uniform(range.Low, range.High)
            ),
        ];
        double[][] paths = NewPaths();
        for (int attempt = 0; attempt < paths.Length; attempt++)
        {
            if (Project(logs, paths) is not { K.IsFree: true } failing)
            {
                break;
            }

            // Narrow peaks lie where a stock only just survives, so a collapse is moved to a little past that edge.
            int slot = failing.K.Slot;
            double edge = Special.RootOfIncreasing(Survival, logs[slot], _wide[slot].High, tolerance: 1e-4);
            Survival(edge + Math.Pow(10, random.Uniform(-4, -1)));

            double Survival(double logK)
            {
                logs[slot] = logK;
                return Project(logs, paths) == failing ? -1 : 1;
            }
        }

        Complete(kernel, logs, paths, position);
    }

    /// <summary>The position with these logs of the parameters, by slot, except that the variances take the middle of their ranges.</summary>
    public double[] At(ProductionKernel kernel, ReadOnlySpan<double> given)
    {
        double[] logs = given[.._central.Length].ToArray();
        double[] position = new double[kernel.Layout.Dimension];
        double[][] paths = NewPaths();
        foreach (int slot in kernel.Layout.Scales.Select(scale => kernel.Priors.Free[scale].Slot))
        {
            logs[slot] = 0.5 * (_central[slot].Low + _central[slot].High);
        }

        Project(logs, paths);
        Complete(kernel, logs, paths, position);
        return position;
    }

    /// <summary>The middle of an informative prior; for a flat or vague one, the parameter's typical range as far as the prior allows it.</summary>
    private static (double Low, double High) Range(Parameter parameter, double tail, double widening)
    {
        Prior prior = parameter.Prior;
        if (prior.IsFixed)
        {
            return parameter.IsZero ? (0, 0) : (parameter.LogOf(prior.A), parameter.LogOf(prior.A));
        }

        bool flat = prior.Family is PriorFamily.Uniform or PriorFamily.LogUniform;
        if (prior.IsInformative)
        {
            return (parameter.LogOf(prior.Quantile(tail)), parameter.LogOf(prior.Quantile(1 - tail)));
        }

        double lower = parameter.LogOf(flat ? prior.Lower : prior.Quantile(1e-4));
        double upper = parameter.LogOf(flat ? prior.Upper : prior.Quantile(1 - 1e-4));
        double margin = Math.Min(0.5, (upper - lower) / 4);
        return (
            Math.Clamp(Math.Log(parameter.Typical.Low) - widening, lower + (margin / 10), upper - margin),
            Math.Clamp(Math.Log(parameter.Typical.High) + widening, lower + margin, upper - (margin / 10))
        );
    }

    private static (double Low, double High)[] Ranges(ProductionProblem problem, bool wide) =>
        [
            .. problem.Parameters.Select(parameter =>
                wide ? Range(parameter, tail: 0.0005, widening: 2) : Range(parameter, tail: 0.1, widening: 0)
            ),
        ];

    private double[][] NewPaths() => [.. problem.Stocks.Select(_ => new double[problem.StateCount])];

    /// <summary>Fills in ln P without process error or covariates, held above a floor. Returns the first stock to need the floor, if any does.</summary>
    private StockProblem? Project(double[] logs, double[][] paths)
    {
        StockProblem[] stocks = problem.Stocks;
        SurplusCurve[] curves = Array.ConvertAll(stocks, stock =>
            stock.Growth.CurveAt(Math.Exp(logs[stock.Rate.Slot]), stock.Growth.M(Math.Exp(logs[stock.Shape.Slot])))
        );
        foreach (StockProblem stock in stocks)
        {
            paths[stock.Number][0] = logs[stock.First.Slot] - (stock.StartsFromBiomass ? logs[stock.K.Slot] : 0);
        }

        double[] depletion = Array.ConvertAll(paths, path => Math.Exp(path[0]));
        double[] perK = Array.ConvertAll(stocks, stock => Math.Exp(-logs[stock.K.Slot]));
        double[] floors = Array.ConvertAll(depletion, first =>
            problem.HasProcessError ? Math.Min(LeastDepletion, 0.5 * first) : 0.01 * first
        );
        double[] removed = new double[stocks.Length];
        StockProblem? failing = null;
        for (int t = 1; t < problem.StateCount; t++)
        {
            for (int s = 0; s < stocks.Length; s++)
            {
                // After the last catch, its harvest rate goes on.
                removed[s] =
                    t <= problem.YearCount
                        ? _catches[s][t - 1]
                        : _catches[s][^1] * Math.Exp(paths[s][t - 1] - paths[s][t - 2]);
            }

            foreach (FlowProblem flow in problem.Flows)
            {
                double moved =
                    (flow.KnownRate(t - 1) ?? (flow.Rate.IsZero ? 0 : Math.Exp(logs[flow.Rate.Slot])))
                    * depletion[flow.From.Number]
                    / perK[flow.From.Number];
                removed[flow.From.Number] += moved;
                removed[flow.To.Number] -= moved;
            }

            for (int s = 0; s < stocks.Length; s++)
            {
                depletion[s] = curves[s].Remaining(depletion[s], removed[s] * perK[s]);
                if (!(depletion[s] > floors[s]))
                {
                    failing ??= stocks[s];
                    depletion[s] = floors[s];
                }

                paths[s][t] = Math.Log(depletion[s]);
            }
        }

        return failing;
    }

    private void Complete(ProductionKernel kernel, double[] logs, double[][] paths, Span<double> position)
    {
        int start = problem.Data.FirstYear;
        foreach (ObservedSeries index in problem.IndicesInFitOrder)
        {
            Match(
                index,
                index.Years.Average(year => index.LogValue(year) - Seen(index, year)) - logs[index.Stocks[0].K.Slot]
            );
        }

        foreach (
            ObservedSeries series in problem.Auxiliary.Where(_ => problem.Model.Auxiliary!.Type == AuxiliaryType.Effort)
        )
        {
            Match(
                series,
                Math.Log(
                    series.Years.Average(year =>
                        Math.Exp(series.LogValue(year) + logs[series.Stocks[0].K.Slot] + Seen(series, year))
                    )
                )
            );
        }

        position.Clear();
        kernel.Priors.ToPosition(logs, position);
        if (problem.HasProcessError)
        {
            for (int s = 0; s < paths.Length; s++)
            {
                for (int t = 0; t < problem.StateCount; t++)
                {
                    position[kernel.PlaceOfState(s, t)] = paths[s][t];
                }
            }
        }

        // The log of the biomass that a series sees, over its first stock's K.
        double Seen(ObservedSeries series, int year) =>
            series.Stocks is [var only]
                ? paths[only.Number][year - start]
                : Math.Log(
                    series.Stocks.Sum(stock =>
                        Math.Exp(paths[stock.Number][year - start] + logs[stock.K.Slot] - logs[series.Stocks[0].K.Slot])
                    )
                );

        void Match(ObservedSeries series, double best)
        {
            Parameter scale = series.Scale;
            double lower = scale.LogOf(scale.Prior.Lower);
            double upper = scale.LogOf(scale.Prior.Upper);
            double margin = Math.Min(0.05, (upper - lower) / 4);
            logs[scale.Slot] = Math.Clamp(best, lower + margin, upper - margin);
        }
    }
}
