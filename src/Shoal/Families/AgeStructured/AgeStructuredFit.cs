using Shoal.Advice;
using Shoal.AgeStructured.Checks;
using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Simulation;
using Shoal.Checks;
using Shoal.Numerics;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Statistics;

namespace Shoal.AgeStructured;

/// <summary>An <see cref="AgeStructuredModel"/> at the least of its objective, with its posterior if that was sampled.</summary>
public sealed partial class AgeStructuredFit : Result
{
    private const int StatusDraws = 10_000;

    private readonly Lazy<Message[]> _warnings;
    private readonly Lazy<IReadOnlyList<YearEstimate>> _years;
    private readonly Lazy<(double[] Biomass, double[] Fishing)> _status;
    private readonly Lazy<AgeSimulator> _simulator;
    private readonly Lazy<IReadOnlyDictionary<string, PosteriorSummary>?> _posterior;

    /// <param name="maximum">The maximum.</param>
    /// <param name="draws">The posterior, if it was sampled.</param>
    /// <param name="next">For a peel, its history with one more year.</param>
    internal AgeStructuredFit(Maximum maximum, SamplerRun? draws = null, History? next = null)
    {
        Maximum = maximum;
        Draws = draws;
        Next = next;
        Failures = [.. AgeWarnings.Failures(maximum, draws)];
        _warnings = new(() =>
            [
                .. AgeScreen.Run(Model).Before(Failures),
                .. AgeWarnings.AsapErrors(maximum),
                .. Reweighting?.Warning is { } unsettled ? [unsettled] : Array.Empty<Message>(),
                .. AgeWarnings.Cautions(maximum),
                .. Model.Caveats,
            ]
        );
        _years = new(() =>
            [
                .. AgeYears.OfStock(maximum, draws),
                .. AgeYears.OfSeries(maximum),
                .. next is null ? [] : Peels.NextYear(next, maximum),
            ]
        );
        _status = new(DrawStatus);
        _simulator = new(() => new(maximum.History));
        _posterior = new(Summarise);
    }

    /// <summary>The model with its starting values filled in. Fitting it repeats this fit.</summary>
    public AgeStructuredModel Model => Maximum.Model;

    /// <summary>
    /// Whether no gradient is above 0.0001, the Hessian shows a minimum, the data set the size of the stock, and any chains have
    /// mixed. If not, do not use the estimates; <see cref="Warnings"/> says what to try.
    /// </summary>
    public bool Converged => Failures.Length == 0;

    /// <summary>What to know before trusting the fit, with any failure to converge first.</summary>
    public IReadOnlyList<string> Warnings => _warnings.Value.In(Language.English);

    /// <summary>Reference points and the last year's status at the maximum, by name: "MSY", "F40", "B_Bmsy_last", "q[Survey]" and so on.</summary>
    public IReadOnlyDictionary<string, Estimate> Quantities =>
        Maximum.Outputs.Named(i => new Estimate(Maximum.Delta.Values[i], Maximum.Error(i)));

    /// <summary>The posterior of the same quantities; null unless the model was sampled.</summary>
    public IReadOnlyDictionary<string, PosteriorSummary>? Posterior => _posterior.Value;

    /// <summary>"ssb", "f_report", "recruits" and the rest by year, for the stock, each fleet and each index.</summary>
    public IReadOnlyList<YearEstimate> Years => _years.Value;

    /// <summary>The probability of each Kobe quadrant in the last year, from the posterior or else the normal approximation. Null if there is no status.</summary>
    public KobeProbabilities? Kobe =>
        double.IsFinite(StatusOutputs.Sum(output => Maximum.Error(output)))
            ? new(Status.Biomass, Status.Fishing, Model.Common.Points)
            : null;

    /// <summary>The objective at its least.</summary>
    public double Objective => Maximum.Objective;

    /// <summary>Its terms with their weights, under ASAP's names, such as "catch_age".</summary>
    public IReadOnlyDictionary<string, double> Components =>
        new OrderedDictionary<string, double>(
            Maximum.Terms.AggregateBy(term => term.Component, 0.0, (sum, term) => sum + term.Value)
        );

    internal Maximum Maximum { get; }

    internal SamplerRun? Draws { get; }

    internal Message[] Failures { get; }

    /// <summary>Null unless its sample sizes were iterated.</summary>
    internal Reweighting? Reweighting { get; init; }

    /// <summary>If this is just the maximum of a fit that was sampled, that fit.</summary>
    internal AgeStructuredFit? Sampled { get; private init; }

    internal override IFindings Findings => new Fits.FitFindings(this);

    /// <summary>Joint draws of the last status against the targets.</summary>
    internal (double[] Biomass, double[] Fishing) Status => _status.Value;

    internal Composition[] Compositions => field ??= Composition.AllOf(Maximum.History, Maximum.Problem.Series);

    /// <summary>ASAP's count, in which the centred recruitment deviations are as many as the years.</summary>
    internal int ParameterCount => Maximum.Problem.Box.Free.Length;

    internal double Aic => 2 * (Objective + ParameterCount - (Model.Recruitment.Deviations.IsEstimated ? 1 : 0));

    private History? Next { get; }

    private TargetNames Targets => Model.Common.Points.Names;

    private int[] StatusOutputs => [Maximum.IndexOf(Targets.LastB), Maximum.IndexOf(Targets.LastF)];

    /// <summary>Runs every check, which takes about six hundred refits. A failed check is a finding, not an error.</summary>
    public CheckResults Check(RunOptions? options = null) => CheckResults.Run(this, options);

    /// <summary>New data from the maximum. The same seed and number give the same data, which the self-test uses too.</summary>
    /// <param name="replicate">The data set's number, from 1.</param>
    public SimulatedData Simulate(int replicate) => _simulator.Value.Simulate(replicate);

    /// <summary>Carries the fit forward under some policies, with its uncertainty and that of future recruits.</summary>
    /// <param name="settings">The default is the model's own.</param>
    /// <param name="options">How to run.</param>
    /// <exception cref="InputException">The settings do not suit the model, or the fit has no reference points.</exception>
    public Projection Project(ProjectionSettings? settings = null, RunOptions? options = null) =>
        new(this, settings ?? Model.Projection, options);

    internal Interval IntervalOf(string quantity)
    {
        Interval interval = Posterior is null
            ? Maximum.IntervalOf(Maximum.IndexOf(quantity), quantity == QuantityNames.Steepness)
            : Interval.Of(Posterior[quantity], Model.Level);
        return quantity == QuantityNames.Steepness
            ? new(interval.Estimate, Math.Max(0.2, interval.Lower), Math.Min(1, interval.Upper))
            : interval;
    }

    private (double[], double[]) DrawStatus()
    {
        if (Draws is not null)
        {
            return (Draws.Columns[StatusOutputs[0]], Draws.Columns[StatusOutputs[1]]);
        }

        Func<RandomStream, double[]> draw = Maximum.Drawing(StatusOutputs);
        var random = new RandomStream(Model.SeedFor("status"));
        double[][] draws = Arrays.Tabulate(StatusDraws, _ => draw(random));
        return (Array.ConvertAll(draws, pair => pair[0]), Array.ConvertAll(draws, pair => pair[1]));
    }

    private OrderedDictionary<string, PosteriorSummary>? Summarise()
    {
        Summariser? summariser = Draws is null ? null : new(Draws.Chains, Draws.DrawsPerChain);
        return summariser is null ? null : Maximum.Outputs.Named(i => summariser.Summarise(Draws!.Columns[i]));
    }
}
