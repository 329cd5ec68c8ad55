using Shoal.Advice;
using Shoal.Checks;
using Shoal.Data;
using Shoal.Numerics;
using Shoal.Production.Results;
using Shoal.Production.Setup;

namespace Shoal.Production;

/// <summary>
/// A Bayesian state-space surplus production model of one stock, or of connected stocks. A setting left null takes its default, which
/// <see cref="ProductionFit.Model"/> shows.
/// </summary>
public sealed record ProductionModel
{
    /// <summary>A model of these data with every setting at its default.</summary>
    public ProductionModel(StockData data) => Data = data;

    /// <summary>The catches and the observations.</summary>
    public StockData Data { get; init; }

    /// <summary>The heading of the report.</summary>
    public string? Title
    {
        get => Common.Title;
        init => Common = Common with { Title = value };
    }

    /// <summary>The production curve. The default is Schaefer's, unless a shape is given.</summary>
    public ProductionCurve? Curve { get; init; }

    /// <summary>Carrying capacity, in the unit of catch. The default is lognormal with a median of 8 times the largest catch and a CV of 1.</summary>
    public Prior? K { get; init; }

    /// <summary>The curve's growth parameter. The default is lognormal with median 0.2 and log-sd 0.5.</summary>
    public Prior? R { get; init; }

    /// <summary>The shape of the Pella-Tomlinson and Fletcher-Schaefer curves.</summary>
    public Prior? M { get; init; }

    /// <summary>The shape of the Hilborn-Walters curve, m - 1.</summary>
    public Prior? Z { get; init; }

    /// <summary>The shape, given as Bmsy/K. The default for the Pella-Tomlinson and Fletcher-Schaefer curves is 0.4.</summary>
    public Prior? BmsyOverK { get; init; }

    /// <summary>The median of the first year's B/K. The default is lognormal with median 0.9 and a CV of 0.25.</summary>
    public Prior? Psi { get; init; }

    /// <summary>The median of the first year's biomass in the unit of catch, in place of <see cref="Psi"/>.</summary>
    public Prior? FirstBiomass { get; init; }

    /// <summary>Each index's catchability. The default is log-uniform over a range far wider than the data allow.</summary>
    public Prior? Q { get; init; }

    /// <summary>The variance of the log process error; zero for observation error only. The default is inverse gamma (4, 0.01).</summary>
    public Prior? ProcessVariance { get; init; }

    /// <summary>The correlation of each year's process error with the last. The default is none.</summary>
    public SignedPrior? ProcessAutocorrelation { get; init; }

    /// <summary>The estimated part of each index's log variance, tau squared. The default is inverse gamma (0.001, 0.001).</summary>
    public Prior? IndexVariance { get; init; }

    /// <summary>Life history from which to derive the prior for r, for m, or for both.</summary>
    public LifeHistory? LifeHistory { get; init; }

    /// <summary>The B/K below which production falls in proportion to biomass. The default is 0.</summary>
    public double Plim { get; init; }

    /// <summary>The first year with the full process error. Earlier years have a log-sd of 0.01. The default is the first year.</summary>
    public int? ProcessErrorFrom { get; init; }

    /// <summary>Whether the process variance grows as biomass falls, about as Bmsy/B.</summary>
    public bool StateDependentNoise { get; init; }

    /// <summary>The log-sd of true catch about reported catch. The default is 0: catch is exact.</summary>
    public double CatchSdLog { get; init; }

    /// <summary>That log-sd for each year, in place of <see cref="CatchSdLog"/>.</summary>
    public Series? CatchSdLogByYear { get; init; }

    /// <summary>Whether the catch error only ever adds to the reported catch.</summary>
    public bool CatchUnderReported { get; init; }

    /// <summary>Periods in which reported catch is a multiple of true catch.</summary>
    public IReadOnlyList<ReportingPeriod> Reporting { get; init; } = [];

    /// <summary>What is known about the stock's status in given years.</summary>
    public IReadOnlyList<DepletionPrior> Depletion { get; init; } = [];

    /// <summary>Soft bounds. The default is JABBA's; <c>new SoftBounds()</c> is none.</summary>
    public SoftBounds? SoftBounds { get; init; }

    /// <summary>A log-sd added to every index. The default is 0.1, or 0.001 for an index with standard errors.</summary>
    public double? FixedSd { get; init; }

    /// <summary>When in the year the indices are observed, from 0 to 1. An index sees B[t]^(1 - timing)·B[t+1]^timing.</summary>
    public double Timing { get; init; }

    /// <summary>Groups of indices that share a catchability.</summary>
    public IReadOnlyList<IReadOnlyList<string>> SameQ { get; init; } = [];

    /// <summary>Groups of indices that share an estimated variance.</summary>
    public IReadOnlyList<IReadOnlyList<string>> SameVariance { get; init; } = [];

    /// <summary>Settings for single indices, by name.</summary>
    public IReadOnlyDictionary<string, IndexSettings> Indices { get; init; } = new Dictionary<string, IndexSettings>();

    /// <summary>What the data's auxiliary series measure. Required if there are any.</summary>
    public AuxiliarySettings? Auxiliary { get; init; }

    /// <summary>Stocks that share out the data. With none, the model is of one stock.</summary>
    public IReadOnlyList<StockSettings> Stocks { get; init; } = [];

    /// <summary>The parameters of which those stocks have one between them.</summary>
    public SharedParameters Shared { get; init; }

    /// <summary>The exchange between them.</summary>
    public IReadOnlyList<Flow> Flows { get; init; } = [];

    /// <summary>Yearly variables that act on r, K or q.</summary>
    public IReadOnlyList<Covariate> Covariates { get; init; } = [];

    /// <summary>How long to sample, and the seed.</summary>
    public SamplerSettings Sampler
    {
        get => Common.Sampler;
        init => Common = Common with { Sampler = value };
    }

    /// <summary>How <see cref="ProductionFit.Check"/> checks the fit.</summary>
    public CheckSettings Checks
    {
        get => Common.Checks;
        init => Common = Common with { Checks = value };
    }

    /// <summary>How data are simulated from the fit.</summary>
    public SimulationSettings Simulation
    {
        get => Common.Simulation;
        init => Common = Common with { Simulation = value };
    }

    /// <summary>The probability in each reported interval. The default is 0.95.</summary>
    public double Level
    {
        get => Common.Level;
        init => Common = Common with { Level = value };
    }

    /// <summary>Samples the posterior. Look at <see cref="ProductionFit.Converged"/> before using the result.</summary>
    /// <exception cref="InputException">The settings are impossible, or contradict each other or the data.</exception>
    public ProductionFit Fit(RunOptions? options = null) =>
        ProductionFitter.Fit(new ProductionProblem(this), options ?? new RunOptions());

    /// <summary>How the fit is carried forward.</summary>
    public ProjectionSettings Projection
    {
        get => Common.Projection;
        init => Common = Common with { Projection = value };
    }

    internal CommonSettings Common { get; init; } = new();

    /// <summary>An index's own settings, which are all unset if it has none.</summary>
    internal IndexSettings SettingsOf(string index) => Indices.GetValueOrDefault(index) ?? new IndexSettings();
}
