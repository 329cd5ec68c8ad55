using Shoal.Advice;
using Shoal.Checks;
using Shoal.Numerics;
using Shoal.Production.Results;
using Shoal.Production.Simulation;

namespace Shoal.Production;

/// <summary>The posterior of a <see cref="ProductionModel"/>.</summary>
public sealed partial class ProductionFit : Result
{
    internal ProductionFit(PosteriorDraws draws)
    {
        Draws = draws;
        ReferencePoints points = draws.Problem.Model.Common.Points;
        Kobe = new KobeProbabilities(draws[points.Names.LastB], draws[points.Names.LastF], points);
    }

    /// <summary>The model with its defaults filled in. Fitting it repeats this fit.</summary>
    public ProductionModel Model => Draws.Problem.Model;

    /// <summary>
    /// Whether every quantity has an R-hat below 1.01 and enough effective draws, at most 0.5% of transitions diverged, and no
    /// peak was left unvisited. If not, do not use the estimates; <see cref="Warnings"/> says what to try.
    /// </summary>
    public bool Converged { get; internal init; }

    /// <summary>What to know before trusting the fit, with any failure to converge first.</summary>
    public IReadOnlyList<string> Warnings => Cautions.Value.In(Language.English);

    /// <summary>Parameters, reference points and the last year's status, by name: "K", "MSY", "B_Bmsy_last", "q[Survey]" and so on.</summary>
    public IReadOnlyDictionary<string, PosteriorSummary> Quantities => Draws.Quantities;

    /// <summary>The quantities by year, for the stock and for each index.</summary>
    public IReadOnlyList<YearEstimate> Years { get; internal init; } = [];

    /// <summary>The probability of each Kobe quadrant in the last year.</summary>
    public KobeProbabilities Kobe { get; }

    /// <summary>DIC, WAIC and LOO over the index observations; null if there are none.</summary>
    public InformationCriteria? Criteria { get; internal init; }

    internal PosteriorDraws Draws { get; }

    internal Lazy<Message[]> Cautions { get; init; } = new(() => []);

    internal override IFindings Findings => new Fits.FitFindings(this);

    internal IReadOnlyList<BoundShare> Bounds { get; init; } = [];

    /// <summary>Runs every check, which takes some tens of refits. A failed check is a finding, not an error.</summary>
    public CheckResults Check(RunOptions? options = null) => CheckResults.Run(this, options);

    /// <summary>New data from one posterior draw. The same seed and number give the same data, which the self-test uses too.</summary>
    /// <param name="replicate">The data set's number, from 1.</param>
    /// <exception cref="InputException">No new history of the stock could be drawn.</exception>
    public SimulatedData Simulate(int replicate) => Simulator.Simulate(Draws, replicate);

    /// <summary>Carries the posterior forward under some policies.</summary>
    /// <param name="settings">The default is the model's own.</param>
    /// <param name="options">How to run.</param>
    /// <exception cref="InputException">The settings do not suit the model.</exception>
    public Projection Project(ProjectionSettings? settings = null, RunOptions? options = null) =>
        new(this, settings ?? Model.Projection, options);

    /// <inheritdoc cref="YearEstimates.Over"/>
    internal YearEstimate[] Over(string quantity, string? series = null) => Years.Over(quantity, series);
}
