using System.Text.Json.Nodes;
using Shoal.Advice;
using Shoal.Checks;
using Shoal.Data;
using Shoal.Experiments;
using Shoal.Families.Latent;
using Shoal.Fits;
using Shoal.Numerics;
using Shoal.Numerics.Laplace;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Continuous;

/// <summary>The fit of a model in continuous time, with what the shared machinery asks of it.</summary>
internal sealed partial class ContinuousFit(ContinuousProblem setup, LaplaceFit maximum, Outputs outputs)
    : LatentFit(setup.Latent, maximum, setup.Model.Common),
        IRefittable,
        ISimulable,
        IProjectable,
        IHasOptimum,
        IHasOwnHindcasts
{
    private (double[], double[])? _lastStatus;

    public ContinuousProblem Setup => setup;

    public Outputs Outputs => outputs;

    public IAssessment Model => setup.Model;

    public override IReadOnlyList<YearEstimate> Years => field ??= [.. StockYears, .. SeriesRows()];

    public IEnumerable<YearEstimate> StockYears => field ??= Rows(outputs.Yearly);

    public IEnumerable<YearEstimate> ComparedYears =>
        StockYears.Where(row => !row.Quantity.EndsWith(Outputs.Averaged, StringComparison.Ordinal));

    /// <summary>Every point of the grid, up to the end of the management interval.</summary>
    public YearEstimate[] States => field ??= Rows(outputs.Along(Enumerable.Range(0, setup.Grid.Steps + 1)));

    public IReadOnlyList<Message> Warnings =>
        field ??= [
            .. SearchWarnings,
            .. Converged ? ContinuousWarnings.Of(this) : [],
            .. SpictTraps.OfFit(setup),
            .. setup.Model.Caveats,
        ];

    public Message Description =>
        Say(
            $"Surplus production in continuous time, {Plain(setup.Model.Years.First)} to {Plain(setup.Model.Years.Last)}"
        );

    public FitStatistics Statistics =>
        StatisticsOf([
            .. setup
                .Used.SelectMany(one => new[] { one.Value.Time, one.Value.Length, one.Value.Value, one.Value.SdFactor })
                .Order(),
        ]);

    public IFit Checked =>
        Chains is null
            ? this
            : new ContinuousFit(setup, Maximum, outputs) { Starts = Starts, SamplingFailure = SamplingFailure };

    public (double[] Biomass, double[] Fishing) LastStatus =>
        _lastStatus ??= Pair(Common.Points.Names.LastB, Common.Points.Names.LastF);

    public KobeProbabilities? Kobe =>
        double.IsNaN(LastStatus.Biomass[0] + LastStatus.Fishing[0])
            ? null
            : new(LastStatus.Biomass, LastStatus.Fishing, Common.Points);

    public StatusBasis Basis => ContinuousWarnings.Basis(this);

    public YearEstimate[] ReportedCatches =>
        [
            .. setup.Model.Observed.WholeCatches.Select(one => new YearEstimate(
                Catch,
                null,
                one.Year,
                one.Total,
                0,
                one.Total,
                one.Total
            )),
        ];

    /// <summary>The start of each year, and then the last state. F has its seasons averaged out.</summary>
    public IReadOnlyList<YearEstimate> StatusPath =>
        Deseasoned(
            Rows(
                outputs.Along(
                    Enumerable
                        .Range(setup.Model.Years.First, setup.Model.Years.Last - setup.Model.Years.First)
                        .Select(year => setup.Grid.Nearest(year))
                        .Append(setup.Last)
                )
            )
        );

    public IReadOnlyList<YearEstimate> Course =>
        field ??= Deseasoned([.. States.Where(row => row.X <= setup.Grid[setup.Last])]);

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

    public IReadOnlyList<Series> Auxiliary =>
        setup.Data.Effort is not { } effort
            ? []
            :
            [
                new(
                    effort.Name,
                    setup.Model.Years.First,
                    setup.Model.Data.Years.Select(year =>
                        effort.In(year).Total is > 0 and double total ? total : double.NaN
                    )
                ),
            ];

    public IEnumerable<string> OtherSeries => [TimedData.CatchName];

    public IEnumerable<FittedSeries> FittedSeries =>
        [
            .. Indices.Select(index => Fits.FittedSeries.Of(this, index.Name, Say("Index"))),
            Fits.FittedSeries.Of(this, TimedData.EffortName, Say("Effort")) with
            {
                Name = Say("Effort"),
            },
            Fits.FittedSeries.Of(this, TimedData.CatchName, Labels.Heading(Catch, setup.Data.Unit)) with
            {
                Name = Say("Catch"),
                IsCatch = true,
            },
        ];

    public bool HasFuture => Problem.FailureOf(Maximum) is null;

    public OptimumFacts Optimum => Facts(setup.Model.Jitters, LastBOverBmsy);

    protected override ReportedSet Scalars => outputs.Scalars;

    protected override ReportedSet Yearly => outputs.Yearly;

    private CommonSettings Common => setup.Model.Common;

    public static ContinuousFit Of(ContinuousProblem problem, RunOptions options)
    {
        (LaplaceFit maximum, int starts) = problem.Latent.Maximise(problem.Model.Common.Seed, options.Cancellation);
        Outputs outputs = Suiting(new(problem, problem.WantsStochasticMsy), problem, maximum);
        (Numerics.Sampling.SamplerRun? run, Message? failure) =
            ContinuousKeys.IsSampled(problem.Model) && problem.Latent.FailureOf(maximum) is null
                ? LatentSampling.Run(maximum, outputs.Scalars, problem.Model.Common.Sampler, options)
                : default;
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

    public SimulatedData Simulate(int replicate)
    {
        (double[] position, double[] state) = Simulated(replicate);
        Dictionary<(string, double), int> places = setup
            .Stock.Observations.DistinctBy(one => (one.Series, one.Value.Time))
            .ToDictionary(one => (one.Series, one.Value.Time), one => one.Term.Place);
        TimedData data = setup.Data.Changed(series =>
            series.With(one =>
                places.TryGetValue((series.Name, one.Time), out int place)
                    ? one with
                    {
                        Value = Math.Clamp(Math.Exp(position[place]), 1e-30, 1e30),
                    }
                    : one
            )
        );
        ContinuousModel model = setup.Model with { Observed = data with { Caveats = [SimulatedData.Caveat] } };
        return new(
            model,
            model.Data,
            Scalars
                .Items.Zip(Scalars.Formulas.Values(position, state))
                .ToDictionary(one => one.First.Name, one => one.First.Natural(one.Second)),
            [
                .. Yearly
                    .Items.Zip(Yearly.Formulas.Values(position, state))
                    .GroupBy(one => one.First.Name, one => Math.Exp(one.Second))
                    .Select(same => new Series(same.Key, model.Years.First, same)),
            ]
        );
    }

    public IEnumerable<Section?> Sections() => ContinuousSections.Of(this);

    public IEnumerable<Block?> Methods() => ContinuousSections.Methods(this);

    public IEnumerable<Block?> Printout() =>
        [Chains is null ? null : new Paragraph(LatentSampling.Sentence(this, LastBOverBmsy, LastFOverFmsy, Msy))];

    public IEnumerable<Table> Tables(bool hasReport) =>
        [
            new(
                "states",
                ["time", "quantity", "estimate", "se", "lower", "upper", "is_forecast"],
                States.Select(row =>
                    new Cell[]
                    {
                        row.X,
                        row.Quantity,
                        row.Estimate,
                        row.Se,
                        row.Lower,
                        row.Upper,
                        row.X > setup.Data.End,
                    }
                )
            )
            {
                Text = [],
            },
            .. Chains is null ? [] : new[] { LatentSampling.File(this) },
        ];

    JsonObject IFit.Summary() =>
        Summary()
            .With("status_time", setup.Grid[setup.Last])
            .With("msy", outputs.IsStochastic ? "stochastic" : "deterministic")
            .With("follow_spict", setup.Model.FollowsSpict);

    /// <summary>The deterministic reference points, if the stochastic ones are not all above zero.</summary>
    private static Outputs Suiting(Outputs outputs, ContinuousProblem problem, LaplaceFit maximum) =>
        outputs.IsStochastic && outputs.AllMsy.Values(maximum.Best.Position, maximum.Errors.State).Any(double.IsNaN)
            ? new(problem, false)
            : outputs;

    private YearEstimate[] Deseasoned(YearEstimate[] rows) =>
        !outputs.HasSeasons
            ? rows
            :
            [
                .. from row in rows
                where !IsFishing(row.Quantity)
                select new YearEstimate(
                    row.Quantity.Replace(Outputs.Averaged, "", StringComparison.Ordinal),
                    null,
                    row.Year,
                    row.Estimate,
                    row.Se,
                    row.Lower,
                    row.Upper
                )
                {
                    Time = row.Time,
                },
            ];

    /// <summary>By series, the observations, the fit to them and the log residuals.</summary>
    private IEnumerable<YearEstimate> SeriesRows()
    {
        double[] sds = new Formulas(setup.Stock.Observations.Select(one => one.Term.Law.Parts[1])).Values(
            Maximum.Best.Position,
            Maximum.Errors.State
        );
        ILookup<(string?, string), YearEstimate> rows = Rows(outputs.Predictions)
            .SelectMany(
                (fitted, i) =>
                {
                    double value = setup.Stock.Observations[i].Value.Value;
                    return new[]
                    {
                        Row(Observed, sds[i], Interval.LogNormal(value, sds[i], Level)),
                        fitted,
                        Row(
                            Residual,
                            fitted.Se / fitted.Estimate,
                            new(
                                Math.Log(value / fitted.Estimate),
                                Math.Log(value / fitted.Upper),
                                Math.Log(value / fitted.Lower)
                            )
                        ),
                    };

                    YearEstimate Row(string name, double se, Interval interval) =>
                        new(name, fitted.Series, fitted.Year, interval.Estimate, se, interval.Lower, interval.Upper)
                        {
                            Time = fitted.Time,
                        };
                }
            )
            .ToLookup(row => (row.Series, row.Quantity));
        return from series in setup.Data.All
            from name in new[] { Observed, QuantityNames.Fitted, Residual }
            from row in rows[(series.Name, name)]
            select row;
    }
}
