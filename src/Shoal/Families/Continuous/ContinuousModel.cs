using Shoal.Advice;
using Shoal.Data;
using Shoal.Experiments;
using Shoal.Families.Latent;
using Shoal.Numerics;

namespace Shoal.Continuous;

/// <summary>A prior on B, F, B_Bmsy or F_Fmsy at a time.</summary>
internal sealed record StatePrior(string Of, double Time, Belief Prior);

/// <summary>A production model in continuous time, with its data. A setting that is null takes its default from the data.</summary>
internal sealed record ContinuousModel(TimedData Observed) : IStockModel
{
    public CommonSettings Common { get; init; } = new() { Projection = new() { HasOwnIcesRule = true } };

    /// <summary>Whether it gives SPiCT's numbers even where SPiCT errs.</summary>
    public bool FollowsSpict { get; init; }

    public int? StepsPerYear { get; init; }

    public int SpinUpSteps { get; init; }

    public int? Seasons { get; init; }

    public int? SplineOrder { get; init; }

    /// <summary>The times at which productivity changes, in order.</summary>
    public IReadOnlyList<double> Regimes { get; init; } = [];

    /// <summary>The number from 1 of each period's regime, where periods share one.</summary>
    public IReadOnlyList<int> RegimeNumbers { get; init; } = [];

    public double CovariateSmoothing { get; init; } = 0.5;

    public bool Drifts { get; init; }

    public bool HasStochasticMsy { get; init; } = true;

    /// <summary>The series whose errors may be outliers.</summary>
    public IReadOnlyList<string> Robust { get; init; } = [];

    public IReadOnlyList<IReadOnlyList<string>> SameQ { get; init; } = [];

    public IReadOnlyList<IReadOnlyList<string>> SameVariance { get; init; } = [];

    public ParameterSettings Parameters { get; init; } = new();

    public IReadOnlyList<StatePrior> StatePriors { get; init; } = [];

    public Management Management { get; init; } = new();

    public int Jitters { get; init; } = 30;

    /// <summary>The indices whose files gave only years.</summary>
    public string[] Undated { get; init; } = [];

    public Family Family => ContinuousFamily.Instance;

    public StockData Data => Made.Yearly ??= Observed.ByYear();

    public (int First, int Last) Years => Observed.Years;

    public string? Unit => Observed.Unit;

    public IEnumerable<Message> Caveats => Observed.Caveats;

    public IEnumerable<SettingLine> Settings => ContinuousSections.Settings(Problem);

    public ContinuousProblem Problem => Made.Problem ??= new(this);

    /// <summary>What has been worked out from it. A changed copy starts afresh.</summary>
    private Cache Made =>
        field?.Owner is { } owner && ReferenceEquals(owner, this) ? field : field = new() { Owner = this };

    public ContinuousModel With(string parameter, Func<ParameterSetting, ParameterSetting> change) =>
        this with
        {
            Parameters = Parameters.With(parameter, change),
        };

    public IStockModel With(StockData data, long seed) =>
        this with
        {
            Observed = Observed.Following(data),
            Common = Common.WithSeed(seed),
            Management = new(),
        };

    /// <summary>A truth of this family gives its data at their own times.</summary>
    public Estimator Estimator(SimulatedData first, bool startsWarm) =>
        new(
            (simulated, seed, options) =>
                (
                    simulated.Model is ContinuousModel { Observed: var truth }
                        ? this with
                        {
                            Observed = Chosen(truth),
                            Common = Common.WithSeed(seed),
                        }
                        : With(Data.WithValuesOf(simulated.Data), seed)
                ).Fit(options)
        );

    public void Check() => _ = Problem;

    public void CheckProjection(ProjectionSettings settings)
    {
        ProjectionChecks.Check(settings, Years, [], hasRates: true);
        Refusals.Require(
            settings.ProcessError != FutureError.Autocorrelated && settings.Autocorrelation is null,
            ["projection"],
            $"this kind of model has no autocorrelated process error."
        );
        _ = Managed(settings).Problem;
    }

    /// <summary>The model on which the scenarios are run: with its interval settled, and with the catches that come before that.</summary>
    public ContinuousModel Managed(ProjectionSettings settings)
    {
        (Management settled, TimedData data) = Management.Applied(Observed, Problem.Grid.Step, settings);
        return Problem.Model with { Observed = data, Management = settled };
    }

    public Setting Write(CommonSettings common, Scope scope) =>
        ContinuousKeys.All.Write(Problem.Model with { Common = common }, scope);

    public IFit Fit(RunOptions options) => ContinuousFit.Of(Problem, options);

    private TimedData Chosen(TimedData truth)
    {
        TimedData kept = truth.Changed(series =>
            series.Where(one => one.Year >= Years.First && one.Time < Years.Last + 1 + TimedValue.Moment)
        );
        return kept with
        {
            Indices = Array.FindAll(kept.Indices, index => Has(index.Name)),
            Effort = Has(TimedData.RatioName) ? kept.Effort : null,
            Covariate = Observed.Covariate,
        };

        bool Has(string name) => Data.Indices.Any(index => index.Name == name);
    }

    private sealed class Cache
    {
        public ContinuousModel? Owner { get; init; }

        public StockData? Yearly { get; set; }

        public ContinuousProblem? Problem { get; set; }
    }
}
