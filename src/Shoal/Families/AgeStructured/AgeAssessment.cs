using Shoal.Advice;
using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Keys;
using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Setup;
using Shoal.AgeStructured.Simulation;
using Shoal.Experiments;
using Shoal.Loops;
using Shoal.Loops.Procedures;
using Shoal.Numerics;

namespace Shoal.AgeStructured;

/// <summary>An age-structured model, as the shared machinery sees it.</summary>
/// <param name="model">As it was given.</param>
/// <param name="problem">The same once checked, if it has been.</param>
internal sealed class AgeAssessment(AgeStructuredModel model, AgeProblem? problem = null) : IAssessment
{
    /// <summary>The number of draws from a fit's errors to which a closed loop applies its rule.</summary>
    private const int LoopDraws = 500;

    public AgeStructuredModel Model => model;

    /// <summary>Refuses a model that has nothing to fit, as a stated truth or an estimator with no data of its own.</summary>
    public AgeProblem Problem => field ??= problem ?? new(model);

    /// <summary>If its data were simulated, the history behind them, and whether that was stated.</summary>
    public (History History, bool IsStated)? Origin { get; init; }

    public Family Family => AgeFamily.Instance;

    public CommonSettings Common => model.Common;

    public (int First, int Last) Years => (model.FirstYear, model.LastYear);

    public string? Unit => model.Unit;

    public IEnumerable<SettingLine> Settings => AgeSummary.Settings(Problem.Model);

    public IEnumerable<Message> Caveats => model.Caveats;

    /// <summary>Fish that were seen to die are missing from the model, which is worse than a key with no effect.</summary>
    public IEnumerable<Message> Doubts =>
        from series in ObservedSeries.AllOf(model)
        where !series.IsReal && series.Data.Totals.Any(total => total > 0)
        select Say(
            $"The discards of '{series.Name}' are not used, since {SeriesKeys.NoDiscards} under [fleets.{TomlText.Key(series.Name)}]."
        );

    public ISimulable? StatedTruth => model.Truth.IsStated ? AgeSimulator.OfStated(model) : null;

    public IAssessment ForRefitting =>
        new AgeAssessment(
            (Origin?.IsStated == true ? Simulation.StatedTruth.Estimating(model) : model) with
            {
                Simulation = new(),
            }
        );

    /// <summary>The samples of ages that a truth has given.</summary>
    public static AgeStructuredModel Observed(IAssessment? truth) =>
        (truth as AgeAssessment)?.Model
        ?? throw new InputException(
            ["model"],
            $"a production model has no ages to sample, so it cannot be the truth for an age-structured one."
        );

    public Setting Write(CommonSettings common, Scope scope) => AgeKeys.Write(model with { Common = common }, scope);

    public IFit Fit(RunOptions options) => AgeFitter.Fit(Problem, options);

    public void CheckProjection(ProjectionSettings settings) => AgeFuture.Check(model, settings);

    /// <summary>
    /// The model's own observations are not used. Every warm fit starts from the same one, so none depends on the order of the runs.
    /// </summary>
    public Estimator Estimator(SimulatedData first, bool startsWarm)
    {
        AgeProblem firstProblem = ProblemOf(first);
        var anchor = new Lazy<Maximum>(() => AgeFitter.Maximise(firstProblem, isFull: false));
        return new(
            (simulated, seed, options) =>
                model.Sampler.Method == SamplerMethod.Nuts || model.IteratesFrancis
                    ? (ProblemOf(simulated).Model with { Common = Common.WithSeed(seed) }).Fit(options)
                : startsWarm
                    ? new AgeStructuredFit(AgeFitter.Refit(ProblemOf(simulated), anchor.Value, options.Cancellation))
                : new AgeStructuredFit(AgeFitter.Maximise(ProblemOf(simulated), isFull: false, options.Cancellation))
        );

        AgeProblem ProblemOf(SimulatedData simulated) => new(AgeSimulator.Adopt(model, Observed(simulated.Model)));
    }

    /// <summary>
    /// Each fit is from scratch. The model keeps its own CVs, sample sizes and weights, and its last year's biology and selectivity
    /// go on.
    /// </summary>
    public IProcedure Procedure(Rule rule, int? ess, Evidence past)
    {
        _ = new AgeProblem(On(past));
        return ess is null
            ? new Assessment(
                rule,
                day => (On(day.Evidence) with { Common = Common.WithSeed(day.Seed) }).Fit(day.Options),
                LoopDraws
            )
            : throw Assessment.NoEss();
    }

    /// <summary>
    /// The model with the data of a day. An index with no value yet is left out. ASAP's likelihood has no closures: it bends the whole
    /// stock to fit a catch of zero. So once the loop has made one, the fit uses the corrected likelihood.
    /// </summary>
    public AgeStructuredModel On(Evidence evidence)
    {
        AgeStructuredModel seen = Observed(evidence.Model);
        AgeStructuredModel own = model.Truth.IsStated ? Simulation.StatedTruth.Estimating(model) : model;
        AgeStructuredModel adopted = AgeSimulator
            .Adopt(own.Lasting(seen.LastYear), seen)
            .Keeping(index => index.Data.Years.Any());
        return adopted.Fleets.Any(fleet => fleet.Landings.Totals.Skip(model.YearCount).Contains(0))
            ? adopted with
            {
                FollowsAsap = false,
            }
            : adopted;
    }
}
