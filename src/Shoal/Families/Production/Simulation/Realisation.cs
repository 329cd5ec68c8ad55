using Shoal.Numerics;
using Shoal.Production.Results;
using Shoal.Production.Setup;

namespace Shoal.Production.Simulation;

/// <summary>
/// One draw of a production model's parameters and states, with the scalar equations that follow from them. Years are counted from 0.
/// </summary>
internal sealed class Realisation(ProductionProblem problem)
{
    private readonly double[] _values = new double[problem.Parameters.Count];
    private readonly SurplusCurve?[] _curves = new SurplusCurve?[problem.Stocks.Length];
    private readonly JointOptimum _optimum = new(
        problem.Stocks.Length,
        [.. problem.Flows.Select(flow => (flow.From.Number, flow.To.Number))]
    );
    private bool _isSolved;

    public ProductionProblem Problem => problem;

    /// <summary>By stock, B/K at the start of each year of catch and of the next, and of one more where fishing is carried on.</summary>
    public double[][] Depletion { get; } =
    [.. problem.Stocks.Select(_ => new double[Math.Max(problem.YearCount + 1, problem.StateCount)])];

    /// <summary>By stock, the log of each year's true catch over its reported catch, apart from any reporting factor.</summary>
    public double[][] CatchErrors { get; } = [.. problem.Stocks.Select(_ => new double[problem.YearCount])];

    /// <summary>By index that has one, the random walk of its log catchability. It is level outside the index's years.</summary>
    public Dictionary<string, double[]> Walks { get; } =
        problem.WithRandomWalk.ToDictionary(index => index.Name, _ => new double[problem.ObservedYearCount]);

    /// <summary>The reference points, which for a single stock are simply its own.</summary>
    public JointOptimum Optimum
    {
        get
        {
            if (!_isSolved)
            {
                foreach (StockProblem stock in problem.Stocks)
                {
                    (_optimum.Curves[stock.Number], _optimum.Capacities[stock.Number]) = (Curve(stock), this[stock.K]);
                }

                for (int f = 0; f < problem.Flows.Length; f++)
                {
                    _optimum.Rates[f] = this[problem.Flows[f].Rate];
                }

                _optimum.Solve();
                _isSolved = true;
            }

            return _optimum;
        }
    }

    /// <summary>A parameter's value, in the user's units.</summary>
    public double this[Parameter parameter]
    {
        get => _values[parameter.Slot];
        set
        {
            _values[parameter.Slot] = value;
            _isSolved = false;
            Array.Clear(_curves);
        }
    }

    /// <summary>Takes each value from its column of the posterior by <paramref name="pick"/>, which may choose one draw or the median.</summary>
    public static Realisation Of(PosteriorDraws draws, Func<double[], double> pick) =>
        new Realisation(draws.Problem).Load(draws, pick, from: 0);

    /// <summary>Does the same in place, for the years from <paramref name="from"/> on.</summary>
    public Realisation Load(PosteriorDraws draws, Func<double[], double> pick, int from)
    {
        foreach (Parameter parameter in problem.Parameters)
        {
            this[parameter] = pick(draws.ValuesOf(parameter));
        }

        for (int t = from; t < Depletion[0].Length; t++)
        {
            foreach (StockProblem stock in problem.Stocks)
            {
                Depletion[stock.Number][t] =
                    t < draws.Layout.RecordedStates ? pick(draws.Depletion(stock, t)) : Median(stock, t);
                if (t < problem.YearCount && problem.CatchSds[t] > 0 && stock.Catches[t] > 0)
                {
                    CatchErrors[stock.Number][t] += Math.Log(pick(draws.EstimatedCatch(stock, t)) / Catch(stock, t));
                }
            }

            if (t < problem.ObservedYearCount)
            {
                foreach ((string index, double[] walk) in Walks)
                {
                    walk[t] = pick(draws.Walk(index, t));
                }
            }
        }

        return this;
    }

    public SurplusCurve Curve(StockProblem stock) =>
        _curves[stock.Number] ??= stock.Growth.CurveAt(this[stock.Rate], stock.Growth.M(this[stock.Shape]));

    /// <summary>The true catch. In the year after the last it is unknown, and the last harvest rate goes on.</summary>
    public double Catch(StockProblem stock, int t) =>
        t == problem.YearCount
            ? Harvest(stock, t - 1) * Biomass(stock, t)
            : stock.Catches[t]
                * (CatchErrors[stock.Number][t] == 0 ? 1 : Math.Exp(CatchErrors[stock.Number][t]))
                / (problem.FactorIn(t) is { } factor ? this[factor] : 1);

    public double Biomass(StockProblem stock, int t) => Depletion[stock.Number][t] * this[stock.K];

    public double Harvest(StockProblem stock, int t) => Catch(stock, t) / Biomass(stock, t);

    /// <summary>Against the stock's isolated reference points.</summary>
    public double Status(StockProblem stock, StatusRatio ratio, int t) =>
        ratio switch
        {
            StatusRatio.BOverK => Depletion[stock.Number][t],
            StatusRatio.BOverBmsy => Depletion[stock.Number][t] / Curve(stock).BmsyOverK,
            _ => Harvest(stock, t) / Curve(stock).Fmsy,
        };

    /// <summary>A year's median B/K, given the biomasses of the year before.</summary>
    public double Median(StockProblem stock, int t)
    {
        if (t == 0)
        {
            return this[stock.First] / (stock.StartsFromBiomass ? this[stock.K] : 1);
        }

        // median P[t] = max(floor, P[t - 1] + production(P[t - 1]) - (catch + outflow - inflow)/K).
        double removed = Catch(stock, t - 1);
        foreach (FlowProblem flow in problem.Flows)
        {
            removed +=
                (
                    flow.From == stock ? 1
                    : flow.To == stock ? -1
                    : 0
                )
                * (flow.KnownRate(t - 1) ?? this[flow.Rate])
                * Biomass(flow.From, t - 1);
        }

        double remaining = Curve(stock)
            .Remaining(
                Depletion[stock.Number][t - 1],
                removed / this[stock.K],
                new Conditions(Factor(stock.OnRate, t - 1), Factor(stock.OnCapacity, t - 1))
            );
        return Math.Max(remaining, problem.Floor);
    }

    /// <summary>The sd of a year's deviation from its median.</summary>
    public double ProcessSd(StockProblem stock, int t) =>
        problem.HasProcessError
            ? problem.Noise.Sd(
                t,
                Math.Sqrt(this[stock.ProcessVariance]),
                t == 0 ? 1 : Status(stock, StatusRatio.BOverBmsy, t - 1)
            )
            : 0;

    /// <summary>A year's deviation in its own sds.</summary>
    public double Standardised(StockProblem stock, int t) =>
        Math.Log(Depletion[stock.Number][t] / Median(stock, t)) / ProcessSd(stock, t);

    /// <summary>The mean and sd of a year's deviation, given that of the year before.</summary>
    public (double Mean, double Sd) NextDeviation(StockProblem stock, int t)
    {
        double sd = ProcessSd(stock, t);
        double rho = t > 0 && stock.Persistence is { } persistence ? this[persistence] - 1 : 0;

        // In standardised deviations, z[t] ~ N(rho·z[t - 1], 1 - rho²).
        return rho == 0 ? (0, sd) : (rho * sd * Standardised(stock, t - 1), sd * Math.Sqrt(1 - (rho * rho)));
    }

    /// <summary>The median of an observation.</summary>
    public double Expected(ObservedSeries series, int t)
    {
        if (series.IsIndex)
        {
            return this[series.Scale]
                * Factor(series.Effects, t)
                * Math.Exp(Walks.GetValueOrDefault(series.Name)?[t] ?? 0)
                * Observation.OfIndex(series, t, Biomass);
        }

        StockProblem own = series.Stocks[0];
        return this[series.Scale]
            * Observation.OfAuxiliary(problem, t, Curve(own), seen =>
                (Depletion[own.Number][seen], Harvest(own, seen))
            );
    }

    /// <summary>The variance of an observation's logarithm.</summary>
    public double Variance(ObservedSeries series, int t) =>
        series.KnownVariance(problem.Data.FirstYear + t) + this[series.Variance];

    /// <summary>Draws a year's deviation, sets the biomass that follows, and returns the deviation.</summary>
    public double DrawYear(StockProblem stock, int t, RandomStream random)
    {
        (double mean, double sd) = NextDeviation(stock, t);
        double deviation = ProcessNoise.Bounded(mean + (sd * random.Normal()));
        Depletion[stock.Number][t] = Median(stock, t) * Math.Exp(deviation);
        return deviation;
    }

    /// <summary>Draws new errors of every kind but observation, and the biomasses that follow. False if the catches exhaust a stock.</summary>
    public bool DrawHistory(RandomStream random)
    {
        bool survives = true;
        for (int t = 0; t < Depletion[0].Length; t++)
        {
            foreach (StockProblem stock in problem.Stocks)
            {
                survives &= t >= problem.YearCount || Median(stock, t) > SurplusCurve.Floor;
                DrawYear(stock, t, random);
                if (t < problem.YearCount)
                {
                    CatchErrors[stock.Number][t] = problem.DrawCatchError(t, random);
                }
            }
        }

        foreach (ObservedSeries index in problem.WithRandomWalk)
        {
            double[] walk = Walks[index.Name];
            for (int t = 1, year = problem.Data.FirstYear + 1; t < walk.Length; t++, year++)
            {
                walk[t] =
                    walk[t - 1]
                    + (
                        year > index.Years[0] && year <= index.Years[^1]
                            ? Math.Sqrt(this[index.WalkVariance!]) * random.Normal()
                            : 0
                    );
            }
        }

        return survives;
    }

    /// <summary>The log of the factor, at most 1, by which the soft bound on B/K and the depletion priors weigh this history.</summary>
    public double LogWeight() =>
        -0.5
        * (
            (
                problem.DepletionBound.Precision
                * Depletion
                    .SelectMany(path => path.Take(problem.YearCount))
                    .Sum(p => Math.Pow(problem.DepletionBound.Excess(Math.Log(p)), 2))
            )
            + problem.Model.Depletion.Sum(prior =>
                Math.Pow(
                    Math.Log(
                        Status(problem.StockOf(prior), prior.Of, prior.Year - problem.Data.FirstYear) / prior.Median
                    ) / prior.SdLog,
                    2
                )
            )
        );

    private double Factor(Effect[] effects, int t)
    {
        double product = 1;
        foreach (Effect effect in effects)
        {
            product *= Math.Pow(this[effect.Factor], effect.Values[t]);
        }

        return product;
    }
}
