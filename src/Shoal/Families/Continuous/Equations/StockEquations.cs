using Shoal.Data;
using Shoal.Families.Latent;
using Shoal.Numerics.Derivatives;
using Shoal.Numerics.Laplace;
using static Shoal.Numerics.Derivatives.Expr;

namespace Shoal.Continuous;

/// <summary>The states of the stock at each point of the grid, and how they are observed.</summary>
internal sealed class StockEquations
{
    /// <summary>SPiCT multiplies F by 1 plus this at each step. It moves no estimate, but it is in the sixth digit of the objective.</summary>
    private const double Creep = 1e-8;

    private readonly ContinuousProblem _problem;
    private readonly ModelParameters _parameters;
    private readonly Expr[] _logF;

    public StockEquations(ContinuousProblem problem, ModelParameters parameters, LatentModel model)
    {
        (_problem, _parameters) = (problem, parameters);
        (TimeGrid grid, Dynamics dynamics) = (problem.Grid, parameters.Dynamics);
        (LogB, _logF, Drift) = (new Expr[grid.Steps + 1], new Expr[grid.Steps + 1], new Expr[grid.Steps + 1]);
        (Expr startB, Expr startF) = (
            dynamics.LogK + Math.Log(0.5),
            dynamics.LogR(parameters.LogMsy[0]) + Math.Log(0.2)
        );
        (Expr fishingSd, Expr driftSd) = (
            Math.Sqrt(grid.Step) * parameters.FishingSd,
            Math.Sqrt(grid.Step) * parameters.DriftSd
        );
        ILookup<int, (string Series, TimedValue Value)> complete = problem.Used.ToLookup(one =>
            problem.LastPointOf(one.Value)
        );
        for (int i = 0; i <= grid.Steps; i++)
        {
            // ln F is a random walk, which management may shift once. Productivity may drift about its mean.
            LogB[i] =
                i > 0
                    ? model.Effect(
                        new Normal(dynamics.NextLogB(LogB[i - 1], Fishing(i - 1), LogMsy(i - 1)), dynamics.StepSd),
                        startB
                    )
                : parameters.FixedPsi is { } logPsi ? dynamics.LogK + logPsi
                : model.Effect(startB);
            _logF[i] =
                i == 0
                    ? model.Effect(startF)
                    : model.Effect(
                        new Normal(
                            _logF[i - 1] + (Creep + (i == problem.ManagedFrom ? parameters.LogMultiplier : 0)),
                            fishingSd
                        ),
                        startF
                    );
            Drift[i] = !problem.Model.Drifts
                ? 0
                : model.Effect(
                    i == 0
                        ? new Normal(0, parameters.DriftSd / Sqrt(2 * parameters.Reversion))
                        : new Normal(NextDrift(Drift[i - 1], parameters.Reversion, grid.Step), driftSd),
                    0
                );
            foreach ((string series, TimedValue value) in complete[i])
            {
                Expr mean = series switch
                {
                    TimedData.CatchName => Log(model.Sum(CatchesOver(value.Time, value.End))),
                    TimedData.EffortName => Log(model.Sum(Over(value.Time, value.End, withBiomass: false)))
                        - parameters.LogQ[series],
                    _ => LogB[i] + parameters.LogQ[series],
                };
                Expr sd = value.SdFactor * parameters.Sd[series];
                Law law = problem.IsRobust(series)
                    ? new NormalWithOutliers(mean, sd, 1 / parameters.OutlierOdds, 1 + parameters.OutlierExcess)
                    : new Normal(mean, sd);
                Observations.Add(new(series, value, model.Observe(law, Math.Log(value.Value))));
            }
        }
    }

    public Expr[] LogB { get; }

    /// <summary>How far the log of productivity has drifted.</summary>
    public Expr[] Drift { get; }

    public List<Fitted> Observations { get; } = [];

    public static Expr NextDrift(Expr drift, Expr reversion, double step) => (1 - (step * reversion)) * drift;

    /// <summary>The random walk alone, before the season and any closure.</summary>
    public Expr LogWalk(int i) => _logF[i];

    public Expr Fishing(int i) => Exp(_logF[i]) * Seasonal(i);

    /// <summary>The season's multiple of F, which is zero in a closure.</summary>
    public Expr Seasonal(int i) => _problem.Open[i] * _parameters.Seasons[_problem.Grid.InYear(i)];

    /// <summary>The log of F with the seasons of the year about a point averaged out, closed ones too.</summary>
    public Expr LogLevel(int i) =>
        _logF[i]
        + (
            _problem.YearAbout(i) is var year && year.Any(point => _problem.Open[point] < 1)
                ? Log(Sum([.. year.Select(Seasonal)]) / year.Length)
                : _parameters.LogMeanSeason
        );

    /// <summary>The log of the deterministic MSY.</summary>
    public Expr LogMsy(int i) =>
        _parameters.LogMsy[_problem.RegimeAt(i)] + (_problem.Covariate[i] * _parameters.CovariateEffect) + Drift[i];

    /// <summary>Fmsy and MSY follow the productivity of the moment, and Bmsy that of its regime.</summary>
    public Targets Msy(int i, bool isStochastic) =>
        _parameters.Dynamics.Msy(LogMsy(i), isStochastic) with
        {
            B = _parameters.Dynamics.Msy(_parameters.LogMsy[_problem.RegimeAt(i)], isStochastic).B,
        };

    /// <summary>The catch of each step of an interval.</summary>
    public Expr[] CatchesOver(double start, double end) => Over(start, end, withBiomass: true);

    private Expr[] Over(double start, double end, bool withBiomass) =>
        [
            .. from step in _problem.StepsOver(start, end)
            select step.Weight
                * _parameters.Seasons[_problem.Grid.InYear(step.Point)]
                * Exp(_logF[step.Point] + (withBiomass ? LogB[step.Point] : 0)),
        ];
}
