using MathNet.Numerics.LinearAlgebra;
using Shoal.Data;
using Shoal.Numerics.Priors;
using Shoal.Production;
using Shoal.Production.Setup;

namespace Shoal.Tests.Shared;

/// <summary>
/// The production model written straight from docs/production-model.md, one scalar formula at a time and with no code of the
/// kernel's. It gives the log posterior that the kernel is tested against, and simulates the data for calibration.
/// </summary>
/// <param name="model">A model with its defaults filled in.</param>
internal sealed class PlainModel(ProductionModel model)
{
    private readonly DemographicPriors? _derived = model.LifeHistory is { } life ? Demography.Derive(life) : null;

    private StockData Data => model.Data;

    private bool Stochastic => model.ProcessVariance!.Upper > 0;

    private Prior RatePrior => model.R ?? _derived!.Rate;

    private Prior ShapePrior =>
        model.Z
        ?? model.M
        ?? _derived?.Shape
        ?? (model.BmsyOverK is { IsFixed: false } share ? share.Truncate(0.01, 0.99) : model.BmsyOverK)
        ?? (model.Curve == ProductionCurve.Fox ? 1 : 2);

    private Prior FirstPrior => model.Psi ?? model.FirstBiomass!;

    /// <summary>An index needs the biomass of its last year, and of the year after if it is seen part-way through.</summary>
    private int StateCount =>
        Data.Indices.Select(index => index.ObservedYears.Last() + (TimingOf(index) > 0 ? 1 : 0))
            .Append(Data.LastYear)
            .Max()
        - Data.FirstYear
        + 1;

    public double M(World world) =>
        model.Z is not null ? world.Shape + 1
        : model.BmsyOverK is not null ? Special.RootOfIncreasing(m => Peak(m) - world.Shape, 1e-3, 1e3)
        : world.Shape;

    public double R(World world) =>
        model.R is not null
            ? world.Rate
            : world.Rate
                * (_derived!.Shape is { } shape ? Math.Pow(M(world) / shape.A, _derived.RateSlope) : 1)
                / 2
                / FmsyPerR(M(world));

    public double Fmsy(World world) => R(world) * FmsyPerR(M(world));

    public double Bmsy(World world) => world.K * Peak(M(world));

    public double Psi(World world) => model.Psi is null ? world.First / world.K : world.First;

    public double Catch(World world, int t)
    {
        int year = Data.FirstYear + t;
        if (year > Data.LastYear)
        {
            return Catch(world, t - 1) / world.Depletion[t - 1] * world.Depletion[t];
        }

        double factor = model
            .Reporting.Zip(world.Factors)
            .Where(pair => pair.First.From <= year && year <= pair.First.To)
            .Select(pair => pair.Second)
            .DefaultIfEmpty(1)
            .Single();
        return Data.TotalCatch(year)
            / factor
            * Math.Exp((model.CatchSdLogByYear?[year] ?? model.CatchSdLog) * world.CatchErrors.ElementAtOrDefault(t));
    }

    public double Status(World world, StatusRatio ratio, int t) =>
        ratio switch
        {
            StatusRatio.BOverK => world.Depletion[t],
            StatusRatio.BOverBmsy => world.Depletion[t] * world.K / Bmsy(world),
            _ => Catch(world, t) / (world.Depletion[t] * world.K) / Fmsy(world),
        };

    /// <summary>The median of B/K in year t, given the year before.</summary>
    public double Median(World world, int t)
    {
        if (t == 0)
        {
            return Psi(world);
        }

        double p = world.Depletion[t - 1];
        double m = M(world);
        double r = R(world);
        double peak = Peak(m);
        double production = model.Curve switch
        {
            ProductionCurve.Schaefer => r * p * (1 - p),
            ProductionCurve.Fox => -r * p * Math.Log(p),
            ProductionCurve.PellaTomlinson => r / (m - 1) * p * (1 - Math.Pow(p, m - 1)),
            ProductionCurve.HilbornWalters => r * p * (1 - Math.Pow(p, m - 1)),
            _ when p < peak => r * p * (1 - (p / (2 * peak))),

            // Fletcher's form: gamma·MSY·(P - P^m).
            _ => Math.Pow(m, m / (m - 1)) / (m - 1) * (r / 2 * peak) * (p - Math.Pow(p, m)),
        };
        double remaining = p + (production * (p <= model.Plim ? p / model.Plim : 1)) - (Catch(world, t - 1) / world.K);
        return Stochastic ? Math.Max(remaining, 0.001) : remaining;
    }

    /// <summary>The log density of the parameters, the log states and the catch errors, up to a constant.</summary>
    public double LogPosterior(World world)
    {
        double sum =
            Density(model.K!, world.K)
            + Density(RatePrior, world.Rate)
            + Density(ShapePrior, world.Shape)
            + Density(FirstPrior, world.First)
            + Density(model.ProcessVariance!, world.ProcessVariance)
            + model.Reporting.Zip(world.Factors).Sum(pair => Density(pair.First.Factor, pair.Second))
            + Leaders(ScaleOf).Sum(series => Density(ScaleOf(series).Prior, world.Scales[series.Name]))
            + Leaders(VarianceOf).Sum(series => Density(VarianceOf(series).Prior, world.Variances[series.Name]))
            - (0.5 * world.CatchErrors.Sum(error => error * error));
        for (int t = 0; t < world.Depletion.Count && Stochastic; t++)
        {
            sum += LogNormal(Math.Log(world.Depletion[t] / Median(world, t)), ProcessVariance(world, t));
        }

        return sum
            + LogPenalty(world)
            + Data.Indices.Concat(Data.Auxiliary).Sum(series => LogLikelihood(world, series, Data));

        static double Density(Prior prior, double x) => prior.IsFixed ? 0 : PriorDistribution.LogDensity(prior, x);
    }

    /// <summary>-2 times the log-likelihood of these indices, on their natural scale.</summary>
    public double Deviance(World world, StockData data) =>
        data.Indices.Sum(index =>
            (-2 * LogLikelihood(world, index, data))
            + (2 * WeightOf(index) * index.ObservedYears.Sum(year => Math.Log(index[year])))
        );

    /// <summary>A draw from the prior. The walls and depletion priors are factors of at most 1, so rejection sampling applies them exactly.</summary>
    public World DrawWorld(RandomStream random)
    {
        while (true)
        {
            World world = DrawParameters(random);
            for (int t = 0; t < StateCount && world.Depletion.LastOrDefault(1) > 0; t++)
            {
                world.Depletion.Add(
                    Median(world, t)
                        * (Stochastic ? Math.Exp(Math.Sqrt(ProcessVariance(world, t)) * random.Normal()) : 1)
                );
            }

            if (world.Depletion[^1] > 0 && Math.Log(random.Uniform()) < LogPenalty(world))
            {
                return world;
            }
        }
    }

    /// <summary>New observations in the same years, with the same standard errors.</summary>
    public StockData Observe(World world, RandomStream random)
    {
        return new StockData(Data.Catches, Data.Indices.Select(Simulate), Data.Auxiliary.Select(Simulate))
        {
            Unit = Data.Unit,
        };

        Series Jointly(Series series)
        {
            Dictionary<int, double> errors = series
                .ObservedYears.Zip(
                    Covariance(world, series).Cholesky().Factor
                        * CreateVector.Dense(series.ObservedYears.Count(), _ => random.Normal())
                )
                .ToDictionary();
            return series.With(year => Expected(world, series, year) * Math.Exp(errors[year]));
        }

        Series Simulate(Series series) =>
            series.HasCovariance
                ? Jointly(series)
                : new(
                    series.Name,
                    Data.FirstYear,
                    Data.IndexYears.Select(year =>
                        double.IsNaN(series[year])
                            ? double.NaN
                            : Expected(world, series, year)
                                * Math.Exp(Math.Sqrt(Variance(world, series, year)) * random.Normal())
                    ),
                    series.HasStandardErrors ? Data.IndexYears.Select(series.StandardError) : null
                );
    }

    private static double Peak(double m) => Math.Abs(m - 1) < 1e-9 ? 1 / Math.E : Math.Pow(m, -1 / (m - 1));

    private static double LogNormal(double residual, double variance) =>
        -0.5 * (Math.Log(2 * Math.PI * variance) + (residual * residual / variance));

    private double FmsyPerR(double m) =>
        model.Curve switch
        {
            ProductionCurve.HilbornWalters => (m - 1) / m,
            ProductionCurve.FletcherSchaefer => 0.5,
            _ => 1 / m,
        };

    private World DrawParameters(RandomStream random)
    {
        var world = new World
        {
            K = model.K!.Draw(random),
            Rate = RatePrior.Draw(random),
            Shape = ShapePrior.Draw(random),
            First = FirstPrior.Draw(random),
            ProcessVariance = model.ProcessVariance!.Draw(random),
        };
        world.Factors.AddRange(model.Reporting.Select(period => period.Factor.Draw(random)));
        world.CatchErrors.AddRange(
            Data.Years.Select(_ => model.CatchUnderReported ? Math.Abs(random.Normal()) : random.Normal())
        );
        Share(world.Scales, ScaleOf);
        Share(world.Variances, VarianceOf);
        return world;

        void Share(Dictionary<string, double> values, Func<Series, (string Group, Prior Prior)> of)
        {
            foreach (
                IGrouping<string, Series> group in Data
                    .Indices.Concat(Data.Auxiliary)
                    .GroupBy(series => of(series).Group)
            )
            {
                double value = of(group.First()).Prior.Draw(random);
                group.ToList().ForEach(series => values[series.Name] = value);
            }
        }
    }

    private IEnumerable<Series> Leaders(Func<Series, (string Group, Prior Prior)> of) =>
        Data.Indices.Concat(Data.Auxiliary).DistinctBy(series => of(series).Group);

    private (string Group, Prior Prior) ScaleOf(Series series) =>
        IsIndex(series) ? Shared(series, model.SameQ, own => own.Q, model.Q!) : (series.Name, model.Auxiliary!.Scale!);

    private (string Group, Prior Prior) VarianceOf(Series series) =>
        IsIndex(series)
            ? Shared(series, model.SameVariance, own => own.Variance, model.IndexVariance!)
            : ("", model.Auxiliary!.Variance!);

    private (string, Prior) Shared(
        Series index,
        IReadOnlyList<IReadOnlyList<string>> groups,
        Func<IndexSettings, Prior?> pick,
        Prior general
    )
    {
        IReadOnlyList<string> group = groups.SingleOrDefault(names => names.Contains(index.Name)) ?? [index.Name];
        return (
            group[0],
            group
                .Where(model.Indices.ContainsKey)
                .Select(name => pick(model.Indices[name]))
                .OfType<Prior>()
                .FirstOrDefault(general)
        );
    }

    private bool IsIndex(Series series) => Data.Indices.Any(index => index.Name == series.Name);

    private double TimingOf(Series index) => model.Indices.GetValueOrDefault(index.Name)?.Timing ?? model.Timing;

    private double WeightOf(Series series) => model.Indices.GetValueOrDefault(series.Name)?.Weight ?? 1;

    private double ProcessVariance(World world, int t)
    {
        double variance = Data.FirstYear + t < model.ProcessErrorFrom ? 0.01 * 0.01 : world.ProcessVariance;
        double b = t > 0 && model.StateDependentNoise ? Status(world, StatusRatio.BOverBmsy, t - 1) : double.NaN;
        return double.IsNaN(b) ? variance : variance / (b / (1 + (b / 100)));
    }

    private double LogPenalty(World world)
    {
        SoftBounds walls = model.SoftBounds!;
        return world.Depletion.Take(Data.YearCount).Sum(p => Wall(p, walls.BOverK))
            + (model.K!.IsFixed ? 0 : Wall(world.K, walls.K))
            + (model.ProcessVariance!.IsFixed ? 0 : Wall(Math.Sqrt(world.ProcessVariance), walls.ProcessSd))
            + Leaders(VarianceOf)
                .Where(series => IsIndex(series) && !VarianceOf(series).Prior.IsFixed)
                .Sum(index => Wall(Math.Sqrt(world.Variances[index.Name]), walls.Tau))
            + model.Depletion.Sum(prior =>
                -Math.Pow(Math.Log(Status(world, prior.Of, prior.Year - Data.FirstYear) / prior.Median), 2)
                / (2 * prior.SdLog * prior.SdLog)
            );

        static double Wall(double x, (double Lower, double Upper)? wall) =>
            wall is var (lower, upper) ? -500 * Math.Pow(Math.Log(x / Math.Clamp(x, lower, upper)), 2) : 0;
    }

    private double LogLikelihood(World world, Series series, StockData data) =>
        WeightOf(series)
        * (
            series.HasCovariance
                ? JointLogLikelihood(world, series)
                : data
                    .IndexYears.Where(year => !double.IsNaN(series[year]))
                    .Sum(year =>
                        LogNormal(Math.Log(series[year] / Expected(world, series, year)), Variance(world, series, year))
                    )
        );

    private double JointLogLikelihood(World world, Series series)
    {
        Vector<double> errors = CreateVector.DenseOfEnumerable(
            series.ObservedYears.Select(year => Math.Log(series[year] / Expected(world, series, year)))
        );
        var factor = Covariance(world, series).Cholesky();
        return -0.5 * ((errors.Count * Math.Log(2 * Math.PI)) + factor.DeterminantLn + (errors * factor.Solve(errors)));
    }

    private Matrix<double> Covariance(World world, Series series)
    {
        int[] years = [.. series.ObservedYears];
        return CreateMatrix.Dense(years.Length, years.Length, (i, j) =>
            i == j ? Variance(world, series, years[i]) : series.Covariance(years[i], years[j])
        );
    }

    private double Variance(World world, Series series, int year)
    {
        double fixedSd = (
            IsIndex(series)
                ? model.Indices.GetValueOrDefault(series.Name)?.FixedSd ?? model.FixedSd
                : model.Auxiliary!.FixedSd
        )!.Value;
        return Math.Pow(series.StandardError(year), 2) + (fixedSd * fixedSd) + world.Variances[series.Name];
    }

    private double Expected(World world, Series series, int year)
    {
        int t = year - Data.FirstYear;
        if (IsIndex(series))
        {
            double timing = TimingOf(series);
            return world.Scales[series.Name]
                * world.K
                * Math.Pow(world.Depletion[t], 1 - timing)
                * (timing > 0 ? Math.Pow(world.Depletion[t + 1], timing) : 1);
        }

        int lag = model.Auxiliary!.Lag!.Value;
        return world.Scales[series.Name]
            * (
                lag == 0 ? Seen(t)
                : t < lag ? Seen(0)
                : Enumerable.Range(t - lag, lag).Average(Seen)
            );

        double Seen(int at)
        {
            double harvest = Catch(world, at) / (world.Depletion[at] * world.K);
            return model.Auxiliary.Type switch
            {
                AuxiliaryType.Effort => harvest,
                AuxiliaryType.TotalMortality => Math.Max(1 - ((1 - Fmsy(world)) * (1 - harvest)), 0.001),
                AuxiliaryType.FishingMortality => -Math.Log(1 - Math.Min(harvest, 0.99)),
                AuxiliaryType.FOverFmsy => Status(world, StatusRatio.FOverFmsy, at),
                AuxiliaryType.BOverBmsy => Status(world, StatusRatio.BOverBmsy, at),
                _ => world.Depletion[at],
            };
        }
    }
}
