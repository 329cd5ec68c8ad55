using Shoal.Checks;
using Shoal.Fits;
using Shoal.Numerics;
using Shoal.Numerics.Priors;
using Shoal.Numerics.Statistics;
using Shoal.Production.Results;
using Shoal.Production.Setup;
using Shoal.Production.Simulation;

[assembly: Check<Shoal.Production.Checks.PriorPredictive>(order: 90)]

namespace Shoal.Production.Checks;

/// <summary>
/// The histories that the parameters' priors and the catches give, before any index, depletion prior or soft bound on B/K is applied.
/// </summary>
internal sealed class PriorPredictive : ICheck
{
    private const int Count = 1000;
    private const int Strata = 200;

    private static readonly CheckKind Survival = new(
        CheckGroup.Priors,
        "prior_predictive",
        Say("Prior draws that survive the catches"),
        Limit.AtLeast(0.1),
        Say("The priors allow a stock that could have yielded these catches."),
        Say(
            "The catches exhaust almost every stock that the priors allow, so the fit rests on their far tails. Check the priors for K and r, and their units."
        ),
        Tolerated: Limit.AtLeast(0.01)
    );

    private readonly ProductionFit _fit;

    public PriorPredictive(ProductionFit fit)
    {
        _fit = fit;
        PosteriorDraws draws = fit.Draws;
        ProductionProblem problem = draws.Problem;
        var random = new RandomStream(RandomStream.SeedOf(problem.Model.Sampler.Seed, "prior predictive"));
        IEnumerable<Parameter?> ofObservations = problem.Observed.SelectMany(series =>
            new[] { series.Scale, series.Variance, series.WalkVariance }
        );
        (Parameter Parameter, double[] Values)[] priors =
        [
            .. problem
                .Parameters.Except(ofObservations.OfType<Parameter>())
                .Select(parameter => (parameter, Quantiles(parameter, draws))),
        ];
        var history = new Realisation(problem);
        var histories = new List<(bool Survives, double[] Path)>();
        for (int i = 0; i < Count; i++)
        {
            Array.ForEach(priors, prior => history[prior.Parameter] = prior.Values[(int)(Strata * random.Uniform())]);
            bool survives = history.DrawHistory(random);
            double capacity = problem.Stocks.Sum(stock => history[stock.K]);
            histories.Add(
                (
                    survives,
                    Arrays.Tabulate(problem.YearCount, t =>
                        problem.Stocks.Sum(stock => history.Biomass(stock, t)) / capacity
                    )
                )
            );
        }

        List<double[]> survivors = [.. histories.Where(one => one.Survives).Select(one => one.Path)];
        Examples = [.. histories.Take(40).Select(one => one.Path)];
        Check = Survival.Judge((double)survivors.Count / Count);
        Survivors =
            survivors.Count < 10
                ? []
                : Arrays.Tabulate(problem.YearCount, t =>
                    draws.Estimate(QuantityNames.BOverK, null, t, [.. survivors.Select(path => path[t])])
                );
    }

    public Check Check { get; }

    public IEnumerable<Check> Checks => [Check];

    /// <summary>B/K by year over the histories in which the stock survives; none if hardly any does.</summary>
    public IReadOnlyList<YearEstimate> Survivors { get; }

    /// <summary>A few histories of B/K, surviving or not.</summary>
    public IReadOnlyList<double[]> Examples { get; }

    public IEnumerable<Table> Tables =>
        [
            new(
                "prior_predictive",
                ["year", "quantity", "estimate", "lower", "upper"],
                Survivors.Select(row => new Cell[] { row.Year, row.Quantity, row.Estimate, row.Lower, row.Upper })
            ),
        ];

    public static ICheckOutcome? Run(IFit fit, RunOptions options) =>
        fit is ProductionFit production ? new PriorPredictive(production) : null;

    public Section Section(CheckResults all) => new("prior-checks", Say("Priors"), Histories());

    private Chart Histories()
    {
        Panel panel = _fit.ByYear("B/K").FromZero().WithLegend();
        panel.Y.Maximum = Math.Min(
            3,
            1.1 * Math.Max(1, Survivors.Concat(_fit.Over(QuantityNames.BOverK)).Max(row => row.Upper))
        );
        panel.Lines(Examples.Select(PointsOf), _ => Palette.Grey.Faded(0.45), 0.6);

        (
            Survivors.Count > 0
                ? panel.Estimates(Survivors, Palette.Orange, Say("Prior, where the stock survives"))
                : panel
        ).Estimates(_fit.Over(QuantityNames.BOverK), Palette.Blue, Say("Posterior"));
        return new Chart(
            "prior-predictive",
            Say("Prior predictive trajectories"),
            Say(
                $"Grey lines are histories drawn from the parameters' priors and the catches alone. The stock survives in {Percent(Check.Value)} of such histories. Bands are {IntervalName(_fit.Model.Level)}s."
            ),
            [panel],
            PanelHeight: 360
        );

        IEnumerable<DataPoint> PointsOf(double[] path) =>
            path.Select((depletion, t) => new DataPoint(_fit.Model.Data.FirstYear + t, Math.Min(depletion, 100)));
    }

    /// <summary>
    /// Values of equal prior probability, within the parameter's soft bound. A vague process variance with no soft bound would be infinite in
    /// nearly every draw, so it stops at the larger of 0.2² and the top of its posterior.
    /// </summary>
    private static double[] Quantiles(Parameter parameter, PosteriorDraws draws)
    {
        Prior prior = parameter.Prior;
        if (prior.IsFixed)
        {
            return prior.A.Repeated(Strata);
        }

        double upper =
            draws.Problem.Stocks.Any(stock => stock.ProcessVariance == parameter)
            && !prior.IsInformative
            && !double.IsFinite(parameter.SoftBound.Upper)
                ? Math.Max(0.04, Ordering.Quantiles(draws.ValuesOf(parameter), 0.99)[0])
                : parameter.Unit * Math.Exp(parameter.SoftBound.Upper);
        Func<double, double> cdf = PriorDistribution.CdfOf(prior);
        double low = cdf(parameter.Unit * Math.Exp(parameter.SoftBound.Lower));
        double high = cdf(upper);
        return Arrays.Tabulate(Strata, i => prior.Quantile(double.Lerp(low, high, (i + 0.5) / Strata)));
    }
}
