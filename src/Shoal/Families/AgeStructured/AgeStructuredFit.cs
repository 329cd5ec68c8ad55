using Shoal.Advice;
using Shoal.AgeStructured.Checks;
using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Setup;
using Shoal.AgeStructured.Simulation;
using Shoal.Checks;
using Shoal.Data;
using Shoal.Languages;
using Shoal.Numerics;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Statistics;
using Shoal.Screens;

namespace Shoal.AgeStructured;

/// <summary>An <see cref="AgeStructuredModel"/> at the least of its objective, with its posterior if that was sampled.</summary>
public sealed class AgeStructuredFit : Result, IFittedModel
{
    private const int StatusDraws = 10_000;

    private readonly Worded<string[]> _failures,
        _warnings;
    private readonly Lazy<IReadOnlyList<YearEstimate>> _years;
    private readonly Lazy<(double[] Biomass, double[] Fishing)> _status;
    private readonly Lazy<AgeSimulator> _simulator;
    private readonly Lazy<IReadOnlyDictionary<string, PosteriorSummary>?> _posterior;

    /// <param name="maximum">The maximum.</param>
    /// <param name="draws">The posterior, if it was sampled.</param>
    /// <param name="next">For a peel, its history with one more year.</param>
    internal AgeStructuredFit(Maximum maximum, SamplerRun? draws = null, History? next = null)
    {
        (Maximum, Draws, Next, _failures) = (maximum, draws, next, new(() => [.. AgeWarnings.Failures(maximum, draws)]));
        Converged = Failures.Length == 0;
        var asapErrors = new Lazy<Func<string>?>(() => AgeWarnings.AsapErrors(maximum));
        var screen = new Lazy<DataScreen>(() => AgeScreen.Run(Model));
        _warnings = new(() =>
            [
                .. screen.Value.Before(Failures),
                .. new[] { asapErrors.Value?.Invoke() }.OfType<string>(),
                .. AgeWarnings.Cautions(maximum),
                .. Model.Caveats.Select(caveat => caveat.Text),
            ]
        );
        _years = new(() =>
            [.. AgeYears.OfStock(maximum, draws), .. AgeYears.OfSeries(maximum), .. next is null ? [] : Peels.NextYear(next, maximum)]
        );
        (_status, _simulator, _posterior) = (new(DrawStatus), new(() => new(maximum.History)), new(Summarise));
    }

    /// <summary>The model with its starting values filled in. Fitting it repeats this fit.</summary>
    public AgeStructuredModel Model => Maximum.Problem.Model;

    /// <summary>
    /// Whether no gradient is above 0.0001, the Hessian shows a minimum, the data set the size of the stock, and any chains have
    /// mixed. If not, do not use the estimates; <see cref="Warnings"/> says what to try.
    /// </summary>
    public bool Converged { get; }

    /// <summary>What to know before trusting the fit, with any failure to converge first.</summary>
    public IReadOnlyList<string> Warnings => _warnings.Value;

    /// <summary>Reference points and the last year's status at the maximum, by name: "MSY", "F40", "B_Bmsy_last", "q[Survey]" and so on.</summary>
    public IReadOnlyDictionary<string, Estimate> Quantities =>
        new OrderedDictionary<string, Estimate>(
            Maximum.Outputs.Quantities.Select((name, i) => KeyValuePair.Create(name, new Estimate(Maximum.Delta.Values[i], Maximum.Error(i))))
        );

    /// <summary>The posterior of the same quantities; null unless the model was sampled.</summary>
    public IReadOnlyDictionary<string, PosteriorSummary>? Posterior => _posterior.Value;

    /// <summary>"ssb", "f_report", "recruits" and the rest by year, for the stock, each fleet and each index.</summary>
    public IReadOnlyList<YearEstimate> Years => _years.Value;

    /// <summary>The probability of each Kobe quadrant in the last year, from the posterior or else the normal approximation. Null if there is no status.</summary>
    public KobeProbabilities? Kobe => double.IsFinite(Maximum.Error(0) + Maximum.Error(1)) ? new(Status.Biomass, Status.Fishing) : null;

    /// <summary>The objective at its least.</summary>
    public double Objective => Maximum.Objective;

    /// <summary>Its terms with their weights, under ASAP's names, such as "catch_age".</summary>
    public IReadOnlyDictionary<string, double> Components =>
        new OrderedDictionary<string, double>(Maximum.Terms.AggregateBy(term => term.Component, 0.0, (sum, term) => sum + term.Value));

    internal Maximum Maximum { get; }

    internal SamplerRun? Draws { get; }

    internal string[] Failures => _failures.Value;

    /// <summary>Joint draws of the last B/Bmsy and F/Fmsy.</summary>
    internal (double[] Biomass, double[] Fishing) Status => _status.Value;

    internal Composition[] Compositions => field ??= Composition.AllOf(Maximum.History, Maximum.Problem.Series);

    /// <summary>ASAP's count, in which the centred recruitment deviations are as many as the years.</summary>
    internal int ParameterCount => Maximum.Problem.Box.Free.Length;

    internal double Aic => 2 * (Objective + ParameterCount - (Model.Recruitment.Deviations.IsEstimated ? 1 : 0));

    double IFittedModel.Level => Model.Level;

    string? IFittedModel.Unit => Model.Unit;

    IReadOnlyList<string> IFittedModel.Stocks => [];

    IReadOnlyList<Series> IFittedModel.Indices => [.. Model.Indices.Select(index => new Series(index.Name, Model.FirstYear, index.Data.Totals))];

    IReadOnlyList<Series> IFittedModel.Auxiliary => [];

    IEnumerable<int> IFittedModel.ObservedYears => Enumerable.Range(Model.FirstYear, Model.YearCount);

    IEnumerable<YearEstimate> IFittedModel.StockYears => AgeYears.OfStock(Maximum, Draws);

    string[] IFittedModel.Tracked => Outputs.CoreYearly[..3];

    string[] IFittedModel.Scales => [AgeNames.Ssb0, AgeNames.Steepness];

    private History? Next { get; }

    /// <summary>Runs every check, which takes about two hundred refits. A failed check is a finding, not an error.</summary>
    public CheckResults Check(RunOptions? options = null) => new AgeCheckResults(this, options ?? new RunOptions());

    /// <summary>New data from the maximum. The same seed and number give the same data, which the self-test uses too.</summary>
    /// <param name="replicate">The data set's number, from 1.</param>
    public SimulatedData Simulate(int replicate) => _simulator.Value.Simulate(replicate);

    /// <summary>Carries the fit forward under some policies, with its uncertainty and that of future recruits.</summary>
    /// <param name="settings">The default is the model's own.</param>
    /// <param name="options">How to run.</param>
    /// <exception cref="InputException">The settings do not suit the model, or the fit has no reference points.</exception>
    public Projection Project(ProjectionSettings? settings = null, RunOptions? options = null) =>
        new(this, settings ?? Model.Projection, Model.Sampler.Seed, options);

    IFuture IFittedModel.Future(ProjectionSettings settings, int count) => new AgeFuture(this, settings, count);

    Interval IFittedModel.Estimate(string quantity) => IntervalOf(quantity);

    double IFittedModel.Predict(string index, int year)
    {
        History history = Next ?? Maximum.History;
        return Array.Find(ObservedSeries.AllOf(history.Model), series => series.Kind == SeriesKind.Index && series.Name == index) is { } found
            ? history.Observe(found, year - Model.FirstYear).Total
            : double.NaN;
    }

    IFittedModel IFittedModel.Peeled(int lastYear, long seed, RunOptions options) => Peels.Of(Model, lastYear, options);

    IFittedModel IFittedModel.Without(string index, long seed, RunOptions options) =>
        new AgeStructuredFit(AgeFitter.Maximise(new(Model.Keeping(other => other.Name != index)), isFull: false, options.Cancellation));

    IFittedModel IFittedModel.Refit(SimulatedData simulated, long seed, RunOptions options) =>
        new AgeStructuredFit(AgeFitter.Refit(new AgeProblem(simulated.Aged!), Maximum, options.Cancellation));

    internal Interval IntervalOf(string quantity)
    {
        Interval interval = Posterior is null
            ? Maximum.IntervalOf(Maximum.IndexOf(quantity), quantity == AgeNames.Steepness)
            : Interval.Of(Posterior[quantity], Model.Level);
        return quantity == AgeNames.Steepness ? new(interval.Estimate, Math.Max(0.2, interval.Lower), Math.Min(1, interval.Upper)) : interval;
    }

    private (double[], double[]) DrawStatus()
    {
        if (Draws is not null)
        {
            return (Draws.Columns[0], Draws.Columns[1]);
        }

        (Func<RandomStream, double[]> draw, var random) = (
            Maximum.Drawing([0, 1]),
            new RandomStream(RandomStream.SeedOf(Model.Sampler.Seed, "status"))
        );
        double[][] draws = Arrays.Tabulate(StatusDraws, _ => draw(random));
        return (Array.ConvertAll(draws, pair => pair[0]), Array.ConvertAll(draws, pair => pair[1]));
    }

    private OrderedDictionary<string, PosteriorSummary>? Summarise()
    {
        Summariser? summariser = Draws is null ? null : new(Draws.Chains, Draws.DrawsPerChain);
        return summariser is null
            ? null
            : new(Maximum.Outputs.Quantities.Select((name, i) => KeyValuePair.Create(name, summariser.Summarise(Draws!.Columns[i]))));
    }
}
