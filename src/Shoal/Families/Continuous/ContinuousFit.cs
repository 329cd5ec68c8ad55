using System.Text.Json.Nodes;
using Shoal.Advice;
using Shoal.Checks;
using Shoal.Data;
using Shoal.Families.Latent;
using Shoal.Numerics;
using Shoal.Numerics.Laplace;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Continuous;

/// <summary>The fit of a model in continuous time, with what the shared machinery asks of it.</summary>
internal sealed partial class ContinuousFit(ContinuousProblem setup, LaplaceFit maximum, Outputs outputs)
    : TimedFit(setup.Latent, maximum, setup.Model.Common, setup.Model.Observed, setup.Stock.Observations),
        IRefittable,
        ISimulable,
        IProjectable,
        IHasOptimum,
        IHasOwnHindcasts
{
    public ContinuousProblem Setup => setup;

    public Outputs Outputs => outputs;

    public IAssessment Model => setup.Model;

    public override IReadOnlyList<YearEstimate> Years => field ??= [.. Rows(outputs.Yearly), .. SeriesRows()];

    public IEnumerable<YearEstimate> StockYears => field ??= Rows(outputs.Levels);

    /// <summary>Every point of the grid, up to the end of the management interval.</summary>
    public override YearEstimate[] States => field ??= Rows(outputs.Along(Enumerable.Range(0, setup.Grid.Steps + 1)));

    public IReadOnlyList<Message> Warnings =>
        field ??= [
            .. SearchWarnings,
            .. Converged ? ContinuousWarnings.Of(this) : [],
            .. SpictTraps.OfFit(setup),
            .. TimedScreen.Run(setup.Model.Observed, setup.Parameters).Warnings,
            .. setup.Model.Caveats,
        ];

    public Message Description =>
        Say(
            $"Surplus production in continuous time, {Plain(setup.Model.Years.First)} to {Plain(setup.Model.Years.Last)}"
        );

    public IFit Checked =>
        Chains is null
            ? this
            : new ContinuousFit(setup, Maximum, outputs) { Starts = Starts, SamplingFailure = SamplingFailure };

    public StatusBasis Basis => ContinuousWarnings.Basis(this);

    /// <summary>The start of each year, and then the last state. F has its seasons averaged out.</summary>
    public IReadOnlyList<YearEstimate> StatusPath =>
        Rows(
            outputs.WithoutSeasons(
                outputs.Along(
                    Enumerable
                        .Range(setup.Model.Years.First, setup.Model.Years.Last - setup.Model.Years.First)
                        .Select(year => setup.Grid.Nearest(year))
                        .Append(setup.Last)
                )
            )
        );

    public IReadOnlyList<YearEstimate> Course =>
        field ??= Rows(outputs.WithoutSeasons(outputs.Along(Enumerable.Range(0, setup.Last + 1))));

    public Message StatusNote =>
        Sentences(
            Say(
                $"The status is that at {Plain(Math.Round(setup.Grid[setup.Last], 2))}, the last time that the data see."
            ),
            outputs.IsStochastic
                ? Say("The reference points of MSY are the stochastic ones.")
                : Say("The reference points of MSY are the deterministic ones."),
            setup.RegimeCount > 1 ? Say("They are those of the last regime.") : null,
            outputs.Varies
                ? Say("Fmsy and MSY are those of the underlying productivity, and F/Fmsy follows that of the moment.")
                : null,
            Fitting
        );

    public (string Name, double Level)[] Trajectories =>
        [
            (B, Estimate(Common.Points.Names.B).Estimate),
            (F, outputs.Varies || setup.RegimeCount > 1 ? double.NaN : Estimate(Common.Points.Names.F).Estimate),
            .. Common.Points.Names.Ratios.Select(ratio => (ratio, 1.0)),
        ];

    public Message TrajectoryNote =>
        Sentences(
            Say("F is an instantaneous rate."),
            outputs.HasSeasons ? Say("Its seasons are averaged out.") : null,
            Say("Dashed lines are the targets.")
        );

    public IReadOnlyList<Series> Indices =>
        [.. setup.Model.Data.Indices.Where(index => index.Name != TimedData.RatioName)];

    public OptimumFacts Optimum => Facts(setup.Model.Jitters, LastBOverBmsy);

    protected override ReportedSet Scalars => outputs.Scalars;

    protected override ReportedSet Yearly => outputs.Levels;

    public static ContinuousFit Of(ContinuousProblem problem, RunOptions options)
    {
        (LaplaceFit maximum, int starts) = problem.Latent.Maximise(problem.Model.Common.Seed, options.Cancellation);
        Outputs outputs = new Outputs(problem, problem.WantsStochasticMsy).Suiting(maximum);
        (Numerics.Sampling.SamplerRun? run, Message? failure) = LatentSampling.Run(
            problem.Latent,
            maximum,
            outputs.Scalars,
            problem.Model.Common,
            options
        );
        return new(problem, maximum, outputs)
        {
            Starts = starts,
            Chains = run,
            SamplingFailure = failure,
        };
    }

    public Restart Restart(int number) => Restart(number, LastBOverBmsy);

    public (double LogQ, double Sd) Observing(string index) =>
        index == TimedData.RatioName
            ? (
                Math.Log(Estimate("q_effort").Estimate),
                double.Hypot(Estimate("sigma_effort").Estimate, Estimate("sigma_catch").Estimate)
            )
            : (Math.Log(Estimate(Q(index)).Estimate), Years.Over(Observed, index)[^1].Se);

    public IFuture Future(ProjectionSettings settings, int count) => new ContinuousFuture(this, settings, count);

    public OwnAdvice OwnAdvice(ProjectionSettings settings, RunOptions options) =>
        new Scenarios(this, settings).Advice();

    public SimulatedData Simulate(int replicate) =>
        Simulate(replicate, setup.Data, data => setup.Model with { Observed = data });

    public IEnumerable<Section?> Sections() => ContinuousSections.Of(this);

    public IEnumerable<Block?> Methods() => ContinuousSections.Methods(this);

    JsonObject IFit.Summary() =>
        Summary()
            .With("status_time", setup.Grid[setup.Last])
            .With("msy", outputs.IsStochastic ? "stochastic" : "deterministic")
            .With("follow_spict", setup.Model.FollowsSpict);
}
