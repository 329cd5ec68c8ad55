using Shoal.Data;
using Shoal.Numerics;

namespace Shoal.Production.Setup;

/// <summary>A checked model with its defaults filled in and its parameters numbered: what the kernel and the results are built from.</summary>
internal sealed class ProductionProblem
{
    private readonly ParameterList _parameters = [];
    private readonly List<Message> _notes = [];
    private readonly Parameter?[] _factors;

    /// <param name="given">The model.</param>
    /// <param name="like">A problem with the same priors, whose costly derivations can be used again.</param>
    public ProductionProblem(ProductionModel given, ProductionProblem? like = null)
    {
        ModelChecks.Check(given);
        ProductionModel model = ModelDefaults.Fill(given);
        Given = given;
        Model = model;
        Unit = ModelDefaults.WorkingUnit(model);
        CatchSds = [.. Data.Years.Select(year => model.CatchSdLogByYear?[year] ?? model.CatchSdLog)];
        Noise = new ProcessNoise(
            (model.ProcessErrorFrom ?? Data.FirstYear) - Data.FirstYear,
            model.StateDependentNoise
        );
        DepletionBound = SoftBound.On(model.SoftBounds!.BOverK);

        var stocks = new List<StockProblem>();
        foreach (StockSettings? stock in model.Stocks.DefaultIfEmpty())
        {
            stocks.Add(
                AddStock(
                    stocks,
                    stock?.Name,
                    stock is null ? model : StockViews.Of(model, stock),
                    like?.Stocks[stocks.Count].Growth.Derived
                )
            );
        }

        Stocks = [.. stocks];
        Flows = [.. model.Flows.Select(AddFlow)];
        var observations = new ObservationSetup(this, _parameters, _notes);
        IndicesInFitOrder = observations.Indices();
        Indices =
        [
            .. Data.Indices.Join(
                IndicesInFitOrder,
                index => index,
                observed => observed.Series,
                (_, observed) => observed
            ),
        ];
        Auxiliary = observations.Auxiliary();
        Observed = [.. Indices, .. Auxiliary];
        Reporting = [.. model.Reporting.Select(period => (period, _parameters.Add(period.Factor, 1, (0.8, 1.25))))];
        _factors =
        [
            .. Data.Years.Select(year =>
                Reporting.FirstOrDefault(entry => entry.Period.From <= year && year <= entry.Period.To).Factor
            ),
        ];
        StateCount = CountStates();
        ObservedYearCount = YearCount + (Indices.Any(index => Data.RunsPastCatches(index.Series)) ? 1 : 0);
    }

    /// <summary>The model as the user gave it.</summary>
    public ProductionModel Given { get; }

    /// <summary>The model with its defaults filled in.</summary>
    public ProductionModel Model { get; }

    public StockData Data => Model.Data;

    /// <summary>The years of catch.</summary>
    public int YearCount => CatchSds.Length;

    /// <summary>The years of catch, and the next if an index that is used has a value in it.</summary>
    public int ObservedYearCount { get; }

    /// <summary>The biomass that is 1 in the kernel.</summary>
    public double Unit { get; }

    /// <summary>Whether its stocks have names, and its results a total.</summary>
    public bool IsConnected => Model.Stocks.Count > 0;

    /// <summary>One, unless the model is of connected stocks.</summary>
    public StockProblem[] Stocks { get; }

    public FlowProblem[] Flows { get; }

    public double[] CatchSds { get; }

    public bool HasCatchError => Array.Exists(CatchSds, sd => sd > 0);

    /// <summary>Whether true catch can differ from reported catch.</summary>
    public bool EstimatesCatch => HasCatchError || Reporting.Count > 0;

    /// <summary>All the stocks have it, or none.</summary>
    public bool HasProcessError => !Stocks[0].ProcessVariance.IsZero;

    public ProcessNoise Noise { get; }

    /// <summary>The least median B/K.</summary>
    public double Floor => HasProcessError ? SurplusCurve.Floor : 1e-9;

    public SoftBound DepletionBound { get; }

    /// <summary>All of them, by slot. The first stock's K is first.</summary>
    public IReadOnlyList<Parameter> Parameters => _parameters;

    /// <summary>Those that are estimated.</summary>
    public Parameter[] Free => [.. _parameters.Where(parameter => parameter.IsFree)];

    /// <summary>Those that set the size of errors, and not what is expected.</summary>
    public IEnumerable<Parameter> Variances =>
        Stocks
            .Select(stock => stock.ProcessVariance)
            .Concat(Observed.SelectMany(series => new[] { series.Variance, series.WalkVariance }))
            .OfType<Parameter>()
            .Distinct();

    /// <summary>Those that are used, in the user's order.</summary>
    public IReadOnlyList<ObservedSeries> Indices { get; }

    /// <inheritdoc cref="ObservationSetup.Indices"/>
    public IReadOnlyList<ObservedSeries> IndicesInFitOrder { get; }

    public IReadOnlyList<ObservedSeries> Auxiliary { get; }

    /// <summary>The indices, and then the auxiliary series.</summary>
    public IReadOnlyList<ObservedSeries> Observed { get; }

    /// <summary>The indices whose catchability follows a random walk.</summary>
    public IEnumerable<ObservedSeries> WithRandomWalk => Indices.Where(index => index.WalkVariance is not null);

    /// <summary>Each index observation, in the order of the pointwise criteria.</summary>
    public IEnumerable<(string Index, int Year)> IndexObservations =>
        Indices.SelectMany(index => index.Years.Select(year => (index.Name, year)));

    /// <summary>The last year in which any series is observed; null if there is no series.</summary>
    public int? LastObservedYear => Observed.Max(series => (int?)series.Years[^1]);

    /// <summary>Each covariate's effect and each trend, once.</summary>
    public IEnumerable<Effect> Effects =>
        Stocks
            .SelectMany(stock => stock.OnRate.Concat(stock.OnCapacity))
            .Concat(Indices.SelectMany(index => index.Effects))
            .Distinct();

    public IReadOnlyList<(ReportingPeriod Period, Parameter Factor)> Reporting { get; }

    /// <summary>
    /// The count of each stock's biomasses in the density. It is one more than the years of catch if an index is seen part-way through the
    /// last or at the start of the next, and two more if one is seen part-way through the next. It is fewer if nothing weighs on the last
    /// years: those are then simulated from each draw, which is exact even where the stock collapses.
    /// </summary>
    public int StateCount { get; }

    /// <summary>Whether the stocks step through the year after the last catch, at the last harvest rate, since an index is seen within it.</summary>
    public bool CarriesFishingOn => StateCount > YearCount + 1;

    /// <summary>Data that are left out, and why.</summary>
    public IReadOnlyList<Message> Notes => _notes;

    /// <summary>The years of catch that are in the density.</summary>
    public int FittedCatchCount => Math.Min(StateCount, YearCount);

    /// <summary>A stock's reported catch in the kernel's unit.</summary>
    public double ScaledCatch(StockProblem stock, int t) => Math.Exp(Special.Snap(Math.Log(stock.Catches[t] / Unit)));

    public StockProblem StockOf(DepletionPrior prior) => StockNamed(prior.Stock);

    /// <summary>The years, counted from 0, whose mean an auxiliary observation of year t sees.</summary>
    public (int First, int Count) AuxiliaryWindow(int t) =>
        Model.Auxiliary!.Lag!.Value is > 0 and int lag
            ? t < lag
                ? (0, 1)
                : (t - lag, lag)
            : (t, 1);

    /// <summary>The reporting factor that applies in a year counted from 0, if any.</summary>
    public Parameter? FactorIn(int t) => _factors[t];

    /// <summary>The log of a year's true catch over its reported catch, apart from any reporting factor.</summary>
    public double DrawCatchError(int t, RandomStream random)
    {
        double error = CatchSds[t] > 0 ? CatchSds[t] * random.Normal() : 0;
        return Model.CatchUnderReported ? Math.Abs(error) : error;
    }

    private StockProblem AddStock(
        List<StockProblem> earlier,
        string? name,
        ProductionModel view,
        DemographicPriors? derived
    )
    {
        derived ??= view.LifeHistory is { } life ? Demography.Derive(life) : null;
        (ShapeForm form, Prior shape) = ShapeParameter.Choose(view, derived);
        double largest = Math.Exp(
            Special.Snap(
                Math.Log(
                    Math.Max(1.0 / Math.Max(1, Model.Stocks.Count), view.Data.Years.Max(view.Data.TotalCatch) / Unit)
                )
            )
        );
        SoftBounds bounds = Model.SoftBounds!;
        Parameter k = Shared(SharedParameters.K)?.K
            ?? _parameters.Add(view.K!, Unit, (4 * largest, 20 * largest), bound: SoftBound.On(bounds.K, Unit));
        return new StockProblem(earlier.Count, name, view)
        {
            Growth = new ShapeParameter(Model.Curve!.Value, form, Model.Plim, view.R is null ? derived : null)
            {
                Derived = derived,
            },
            K = k,
            Rate = Shared(SharedParameters.R)?.Rate ?? _parameters.Add(view.R ?? derived!.Rate, 1, (0.1, 0.6)),
            Shape = Shared(SharedParameters.Shape)?.Shape
                ?? _parameters.Add(shape, 1, form == ShapeForm.BmsyOverK ? (0.38, 0.55) : (1, 2.5)),
            First = Shared(SharedParameters.First)?.First
                ?? (
                    view.FirstBiomass is { } biomass
                        ? _parameters.Add(biomass, Unit, (3 * largest, 15 * largest), per: (k, 1))
                        : _parameters.Add(view.Psi!, 1, (0.6, 1))
                ),
            ProcessVariance = Shared(SharedParameters.ProcessVariance)?.ProcessVariance
                ?? _parameters.Add(
                    view.ProcessVariance!,
                    1,
                    (0.002, 0.02),
                    bound: SoftBound.On(bounds.ProcessSd, power: 2)
                ),
            Persistence = Shared(SharedParameters.ProcessAutocorrelation)?.Persistence
                ?? (
                    view.ProcessAutocorrelation is { IsZero: false } autocorrelation
                        ? _parameters.Add(autocorrelation.PlusOne(ProcessNoise.MostCorrelation), 1, (0.9, 1.5))
                        : null
                ),
            OnRate = _parameters.EffectsOn(Model, CovariateTarget.R, name),
            OnCapacity = _parameters.EffectsOn(Model, CovariateTarget.K, name),
        };

        StockProblem? Shared(SharedParameters which) => Model.Shared.HasFlag(which) ? earlier.FirstOrDefault() : null;
    }

    /// <summary>An estimated rate cannot pass what the known ones leave. The kernel holds the sum of several to that too.</summary>
    private FlowProblem AddFlow(Flow flow)
    {
        Prior rate = flow.Rate is { IsFixed: false } prior
            ? prior.Truncate(upper: 1 - ConnectionChecks.KnownOutflow(Model, flow.From))
            : flow.Rate ?? flow.ReferenceRate!.Value;
        double[]? byYear = flow.RateByYear is { } rates ? [.. Data.Years.Select(year => rates[year])] : null;
        return new(StockNamed(flow.From), StockNamed(flow.To), _parameters.Add(rate, 1, (0.02, 0.15)), byYear);
    }

    private StockProblem StockNamed(string? name) => Array.Find(Stocks, stock => stock.Name == name)!;

    private int CountStates()
    {
        IEnumerable<int> years = Indices
            .Select(index => index.Years[^1] + (index.Timing > 0 ? 1 : 0))
            .Concat(Auxiliary.Select(series => series.Years[^1]))
            .Concat(Model.Depletion.Select(prior => prior.Year))
            .Append(DepletionBound.Exists || !HasProcessError ? Data.LastYear : Data.FirstYear);
        return years.Max() - Data.FirstYear + 1;
    }
}
