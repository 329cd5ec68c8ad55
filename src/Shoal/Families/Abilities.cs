using Shoal.Advice;
using Shoal.Data;
using Shoal.Fits;
using Shoal.Loops;
using Shoal.Numerics;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Families;

/// <summary>
/// A fit that says where a stock stands. It has the quantities MSY, Bmsy, Fmsy, B_Bmsy_last and F_Fmsy_last, and by year
/// B_Bmsy, F_Fmsy and those that its family tracks. Under other <see cref="Points"/> than MSY's, it has their names too.
/// </summary>
internal interface IHasStatus : IFit
{
    new IAssessment Model { get; }

    IModel IFit.Model => Model;

    Headline IFit.Headline => StatusSummary.Headline(this);

    ReferencePoints Points => Model.Common.Points;

    /// <summary>Joint draws of the last biomass and F over their targets.</summary>
    (double[] Biomass, double[] Fishing) LastStatus => (Draws(Points.Names.LastB), Draws(Points.Names.LastF));

    /// <summary>Null if the fit has no reference points.</summary>
    KobeProbabilities? Kobe => new(LastStatus.Biomass, LastStatus.Fishing, Points);

    StatusBasis Basis => StatusBasis.Sound;

    /// <summary>The catch of each year as a paper reports it.</summary>
    YearEstimate[] ReportedCatches => Years.Over(Catch);

    /// <summary>The ratios of status that its Kobe plot joins. The last are those of <see cref="LastStatus"/>.</summary>
    IReadOnlyList<YearEstimate> StatusPath => Years;

    /// <summary>The rows of the table that opens its report.</summary>
    IEnumerable<(Message Label, string Name)> KeyQuantities => StatusSummary.UsualQuantities(this);

    /// <summary>What stands below that table.</summary>
    Message? StatusNote => Fitting;

    /// <summary>The yearly quantities that its report draws, each with the level of its dashed line or NaN.</summary>
    (string Name, double Level)[] Trajectories =>
        [
            (B, Estimate(Points.Names.B).Estimate),
            (F, Estimate(Points.Names.F).Estimate),
            (Points.Names.BRatio, 1),
            (Points.Names.FRatio, 1),
        ];

    /// <summary>The rows from which they are drawn, which may be finer than years.</summary>
    IReadOnlyList<YearEstimate> Course => Years;

    /// <summary>What those quantities and levels are.</summary>
    Message TrajectoryNote =>
        Sentences(
            Say("Biomass is that at the start of each year, and F is catch over biomass."),
            Points.IsMsy ? Say("Dashed lines are the levels at MSY.") : Say("Dashed lines are the targets.")
        );

    /// <summary>The posterior draws of a quantity, in a year if it is a yearly one. A fit with no posterior gives values of equal probability.</summary>
    double[] Draws(string quantity, int? year = null);

    /// <summary>Joint draws of its yearly quantities: a draw is the same stock in every year and quantity.</summary>
    IEnumerable<YearDraws> DrawsByYear() =>
        from row in StockYears
        where
            row is { Series: null, Stock: null or YearEstimates.Total }
            && Model.Family.Tracked.Concat(TargetNames.OfMsy.Ratios).Concat(Points.Names.Ratios).Contains(row.Quantity)
        select new YearDraws(row.Stock, row.Year, row.Quantity, Draws(row.Quantity, row.Year));
}

/// <summary>A fit whose convergence is that of its chains.</summary>
internal interface IHasChains : IFit
{
    /// <summary>The quantities that must converge.</summary>
    IEnumerable<KeyValuePair<string, PosteriorSummary>> Monitored => Posterior!;

    /// <summary>The names of those that are parameters.</summary>
    IEnumerable<string> Parameters { get; }
}

/// <summary>A fit to indices. Its years have each one's "observed" values, with their log-sd as the standard error, "fitted" and "residual".</summary>
internal interface IHasResiduals : IFit
{
    /// <summary>The series that are in the likelihood, with the values that are used.</summary>
    IReadOnlyList<Series> Indices => ((IStockModel)Model).Data.Indices;

    /// <inheritdoc cref="Indices"/>
    IReadOnlyList<Series> Auxiliary => [];

    /// <summary>The names of further series, such as the catch, whose residuals are tested for patterns but not for their size.</summary>
    IEnumerable<string> OtherSeries => [];

    /// <summary>The series that its report draws with the fit to them.</summary>
    IEnumerable<FittedSeries> FittedSeries => Fits.FittedSeries.IndicesOf(this);

    /// <summary>The name of the figure of the fits to the indices.</summary>
    string IndexFigureName => "index-fits";

    /// <summary>The parameters that the RMSE allows for.</summary>
    int RmseParameters => Indices.Count;

    /// <summary>How an index of a closed loop follows the biomass at the start of a year: its mean ln q, and the sd of its last value.</summary>
    (double LogQ, double Sd) Observing(string index) =>
        (
            Years
                .Over(Fitted, index)
                .Where(row => row.Year <= ((IStockModel)Model).Data.LastYear)
                .Average(row => Math.Log(row.Estimate / Years.At(B, row.Year).Estimate)),
            Years.Over(Observed, index)[^1].Se
        );

    /// <summary>By series, the error of predicting each value from all earlier data. Null if they are just its residuals over their sds.</summary>
    IReadOnlyDictionary<string, double[]>? OneStepResiduals() => null;
}

/// <summary>A fit that can be made again with other observations. A refit keeps this fit's priors, and depends on nothing else of it.</summary>
internal interface IRefittable : IHasStatus, IHasResiduals
{
    /// <summary>The years from which peels are counted, in order.</summary>
    IEnumerable<int> ObservedYears =>
        Indices.Concat(Auxiliary).SelectMany(series => series.ObservedYears).Distinct().Order();

    /// <summary>The rows on which it is compared with its peels.</summary>
    IReadOnlyList<YearEstimate> PeelYears => Years;

    /// <summary>If a peel does not know the next year's catch, the error of its forecast is no fault of the model's.</summary>
    bool PeelsKeepCatches => true;

    private IStockModel Stock => (IStockModel)Model;

    /// <summary>The value expected of an index in any year; NaN if the fit has no catchability for it, or makes its own hindcasts.</summary>
    double Predict(string index, int year) => double.NaN;

    /// <summary>The fit with no observation after a year.</summary>
    IRefittable Peeled(int lastYear, long seed, RunOptions options) => Refit(Stock.Data.Until(lastYear), seed, options);

    /// <summary>Why peels that go back to a year cannot pass, if they cannot.</summary>
    Message? PeelDoubt(int lastYear) => null;

    IRefittable Without(string index, long seed, RunOptions options) => Refit(Stock.Data.Without(index), seed, options);

    /// <summary>A quick fit of simulated data, which need have no years.</summary>
    IRefittable Refit(SimulatedData simulated, long seed, RunOptions options) => Refit(simulated.Data, seed, options);

    private IRefittable Refit(StockData data, long seed, RunOptions options) =>
        (IRefittable)Stock.With(data, seed).Fit(options);
}

/// <summary>A fit that an assessment can name as its data.index.</summary>
internal interface IGivesIndex : IFit
{
    /// <summary>With the covariance of its logarithms.</summary>
    Series Index { get; }

    /// <summary>Why it cannot be used, as what follows "the model". Null if it can.</summary>
    Message? Refusal { get; }

    /// <summary>How it was made, in clauses.</summary>
    IEnumerable<Message> Remarks { get; }
}

/// <summary>A fit or a stated truth from which data can be simulated.</summary>
internal interface ISimulable
{
    /// <summary>The same seed and number give the same data.</summary>
    /// <param name="replicate">The data set's number, from 1.</param>
    SimulatedData Simulate(int replicate);
}

/// <summary>A fit that can be carried forward under any catches.</summary>
internal interface IProjectable : IHasStatus
{
    /// <summary>False if its fitting failed so badly that there is nothing to draw from.</summary>
    bool HasFuture => true;

    /// <summary>What its family advises by rules of its own, besides the policies that every family has.</summary>
    OwnAdvice? OwnAdvice(ProjectionSettings settings, RunOptions options) => null;

    /// <summary>Takes <paramref name="count"/> draws from the fit as the starting states of a projection.</summary>
    IFuture Future(ProjectionSettings settings, int count);
}

/// <summary>
/// A fit or a stated truth with its own way of being observed in a closed loop. Any other fit that can be projected and has indices
/// serves as a <see cref="ProjectedTruth"/>.
/// </summary>
internal interface IOperatingModel
{
    ITruth Truth(LoopSettings settings);
}
