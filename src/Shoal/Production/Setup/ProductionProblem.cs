using Shoal.Data;
using Shoal.Numerics;

namespace Shoal.Production.Setup;

/// <summary>A checked model with its defaults filled in and its parameters numbered: what the kernel and the results are built from.</summary>
internal sealed class ProductionProblem
{
    private readonly List<Parameter> _parameters = [];
    private readonly List<string> _notes = [];
    private readonly Parameter?[] _factors;

    /// <param name="given">The model.</param>
    /// <param name="demographic">The priors from its life history, if they have been derived already.</param>
    public ProductionProblem(ProductionModel given, DemographicPriors? demographic = null)
    {
        ModelChecks.Check(given);
        ProductionModel model = Model = ModelDefaults.Fill(Given = given);
        Unit = ModelDefaults.WorkingUnit(model);
        Catches = [.. Data.Years.Select(Data.TotalCatch)];
        CatchSds = [.. Data.Years.Select(year => model.CatchSdLogByYear?[year] ?? model.CatchSdLog)];
        Noise = new ProcessNoise((model.ProcessErrorFrom ?? Data.FirstYear) - Data.FirstYear, model.StateDependentNoise);
        SoftBounds walls = model.SoftBounds!;
        DepletionWall = Wall.On(walls.BOverK);

        Demographic = model.LifeHistory is { } life ? demographic ?? Demography.Derive(life) : null;
        (ShapeForm form, Prior shape) = ShapeParameter.Choose(model, Demographic);
        Growth = new ShapeParameter(model.Curve!.Value, form, model.Plim, model.R is null ? Demographic : null);

        double largest = Math.Exp(Special.Snap(Math.Log(Math.Max(1, Catches.Max() / Unit))));
        K = Add(model.K!, Unit, (4 * largest, 20 * largest), wall: Wall.On(walls.K, Unit));
        Rate = Add(model.R ?? Demographic!.Rate, 1, (0.1, 0.6));
        Shape = Add(shape, 1, form == ShapeForm.BmsyOverK ? (0.38, 0.55) : (1, 2.5));
        First = model.FirstBiomass is { } biomass ? Add(biomass, Unit, (3 * largest, 15 * largest), kPower: 1) : Add(model.Psi!, 1, (0.6, 1));
        ProcessVariance = Add(model.ProcessVariance!, 1, (0.002, 0.02), wall: Wall.On(walls.ProcessSd, power: 2));
        IndicesInFitOrder = AddIndices(Wall.On(walls.Tau, power: 2));
        Indices = [.. Data.Indices.Join(IndicesInFitOrder, index => index, observed => observed.Series, (_, observed) => observed)];
        Auxiliary = model.Auxiliary is { } settings ? AddAuxiliary(settings) : [];
        Reporting = [.. model.Reporting.Select(period => (period, Add(period.Factor, 1, (0.8, 1.25))))];
        _factors = [.. Data.Years.Select(year => Reporting.FirstOrDefault(entry => entry.Period.From <= year && year <= entry.Period.To).Factor)];
        Observed = [.. Indices, .. Auxiliary];
        StateCount = CountStates();
    }

    /// <summary>The model as the user gave it.</summary>
    public ProductionModel Given { get; }

    /// <summary>The model with its defaults filled in.</summary>
    public ProductionModel Model { get; }

    public StockData Data => Model.Data;

    public int YearCount => Catches.Length;

    /// <summary>The biomass that is 1 in the kernel.</summary>
    public double Unit { get; }

    /// <summary>The reported total catch of each year, in the user's unit.</summary>
    public double[] Catches { get; }

    public double[] CatchSds { get; }

    public bool HasCatchError => Array.Exists(CatchSds, sd => sd > 0);

    /// <summary>Whether true catch can differ from reported catch.</summary>
    public bool EstimatesCatch => HasCatchError || Reporting.Count > 0;

    public bool HasProcessError => !ProcessVariance.IsZero;

    public ProcessNoise Noise { get; }

    public Wall DepletionWall { get; }

    public ShapeParameter Growth { get; }

    public DemographicPriors? Demographic { get; }

    /// <summary>All of them, by slot. K is first.</summary>
    public IReadOnlyList<Parameter> Parameters => _parameters;

    public Parameter K { get; }

    public Parameter Rate { get; }

    public Parameter Shape { get; }

    /// <summary>Psi, or the first biomass.</summary>
    public Parameter First { get; }

    public Parameter ProcessVariance { get; }

    /// <summary>Those that are used, in the user's order.</summary>
    public IReadOnlyList<ObservedSeries> Indices { get; }

    /// <summary>The same in an order set by their data, so that a seeded fit depends on neither their names nor the order of their columns.</summary>
    public IReadOnlyList<ObservedSeries> IndicesInFitOrder { get; }

    public IReadOnlyList<ObservedSeries> Auxiliary { get; }

    /// <summary>The indices, and then the auxiliary series.</summary>
    public IReadOnlyList<ObservedSeries> Observed { get; }

    public IReadOnlyList<(ReportingPeriod Period, Parameter Factor)> Reporting { get; }

    /// <summary>
    /// The count of biomasses in the density. It is one more than the years if an index is seen part-way through the last. It is
    /// fewer if nothing weighs on the last years: those are then simulated from each draw, which is exact even where the stock collapses.
    /// </summary>
    public int StateCount { get; }

    /// <summary>Data that are left out, and why.</summary>
    public IReadOnlyList<string> Notes => _notes;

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

    private static double GeometricMean(IEnumerable<Series> group) =>
        Math.Exp(group.SelectMany(series => series.ObservedYears.Select(year => Math.Log(series[year]))).Average());

    private static ObservedSeries RequireVariance(ObservedSeries observed, params string[] key)
    {
        foreach (int year in observed.Years.Where(year => observed.Variance.IsZero && observed.KnownVariance(year) < 1e-12))
        {
            throw new InputException(
                key,
                $"'{observed.Name}' has no observation error in {year}. Give it a fixed_sd or a standard error above zero, or estimate its variance."
            );
        }

        return observed;
    }

    private Parameter Add(Prior prior, double unit, (double, double) typical, int kPower = 0, Wall? wall = null)
    {
        _parameters.Add(
            new Parameter(_parameters.Count, prior, unit, typical) { KPower = kPower, Wall = prior.IsFixed ? Wall.None : wall ?? Wall.None }
        );
        return _parameters[^1];
    }

    private List<ObservedSeries> AddIndices(Wall tauWall)
    {
        Series[] used = [.. Data.Indices.Where(IsUsed).OrderBy(index => (index.ObservedYears.First(), index.ObservedYears.Count(), Trend(index)))];
        Dictionary<string, Parameter> catchabilities = [],
            variances = [];
        var result = new List<ObservedSeries>();
        foreach (Series index in used)
        {
            IndexSettings own = SettingsOf(index.Name);
            IReadOnlyList<string> sameQ = GroupOf(Model.SameQ),
                sameVariance = GroupOf(Model.SameVariance);
            double unit = GeometricMean(used.Where(other => sameQ.Contains(other.Name)));
            if (!catchabilities.TryGetValue(sameQ[0], out Parameter? q))
            {
                q = catchabilities[sameQ[0]] = Add(PriorOf(sameQ, settings => settings.Q) ?? Model.Q!, unit / Unit, (0.01, 1), kPower: -1);
            }

            if (!variances.TryGetValue(sameVariance[0], out Parameter? variance))
            {
                variance = variances[sameVariance[0]] = Add(
                    PriorOf(sameVariance, settings => settings.Variance) ?? Model.IndexVariance!,
                    1,
                    (0.005, 0.05),
                    wall: tauWall
                );
            }

            var observed = new ObservedSeries(index, [.. index.ObservedYears], q, variance, own.FixedSd ?? Model.FixedSd!.Value, unit);
            result.Add(
                RequireVariance(observed with { IsIndex = true, Timing = own.Timing ?? Model.Timing, Weight = own.Weight }, "observation", "fixed_sd")
            );

            IReadOnlyList<string> GroupOf(IReadOnlyList<IReadOnlyList<string>> groups) =>
                groups.FirstOrDefault(group => group.Contains(index.Name)) ?? [index.Name];
        }

        return result;

        static double Trend(Series index) =>
            Special.Snap(index.ObservedYears.Select((year, i) => i * Math.Log(index[year] / index[index.ObservedYears.First()])).Sum());

        IndexSettings SettingsOf(string name) => Model.Indices.GetValueOrDefault(name) ?? new IndexSettings();

        Prior? PriorOf(IReadOnlyList<string> group, Func<IndexSettings, Prior?> pick) =>
            group.Select(name => pick(SettingsOf(name))).FirstOrDefault(prior => prior is not null);

        bool IsUsed(Series index)
        {
            string? reason =
                !index.ObservedYears.Any() ? "it has no values in the years of catch"
                : SettingsOf(index.Name).Weight == 0 ? "its weight is zero"
                : null;

            if (reason is not null)
            {
                _notes.Add($"The index '{index.Name}' is left out: {reason}.");
            }

            return reason is null;
        }
    }

    private List<ObservedSeries> AddAuxiliary(AuxiliarySettings settings)
    {
        bool zeroWithoutCatch = settings.Type is AuxiliaryType.Effort or AuxiliaryType.FishingMortality or AuxiliaryType.FOverFmsy;
        var result = new List<ObservedSeries>();
        Parameter? variance = null;
        foreach (Series series in Data.Auxiliary)
        {
            int[] unfished = [.. series.ObservedYears.Where(year => zeroWithoutCatch && IsUnfished(year))],
                years = [.. series.ObservedYears.Except(unfished)];
            if (unfished.Length > 0)
            {
                _notes.Add(
                    $"The auxiliary series '{series.Name}' is left out in {Wording.Spans(unfished)}: "
                        + "the years that it sees there had no catch, so the model predicts zero whatever its parameters."
                );
            }

            if (years.Length == 0)
            {
                _notes.Add($"The auxiliary series '{series.Name}' is left out: it has no values to use.");
                continue;
            }

            double unit = settings.Type == AuxiliaryType.Effort ? GeometricMean([series]) : 1;
            variance ??= Add(settings.Variance!, 1, (0.005, 0.05));
            result.Add(
                RequireVariance(
                    new ObservedSeries(series, years, Add(settings.Scale!, unit, (0.5, 10)), variance, settings.FixedSd!.Value, unit),
                    "auxiliary",
                    "fixed_sd"
                )
            );
        }

        return result;

        bool IsUnfished(int year)
        {
            (int first, int count) = AuxiliaryWindow(year - Data.FirstYear);
            return !Catches.AsSpan(first, count).ContainsAnyExcept(0);
        }
    }

    private int CountStates()
    {
        IEnumerable<int> years = Indices
            .Select(index => index.Years[^1] + (index.Timing > 0 ? 1 : 0))
            .Concat(Auxiliary.Select(series => series.Years[^1]))
            .Concat(Model.Depletion.Select(prior => prior.Year))
            .Append(DepletionWall.Exists || !HasProcessError ? Data.LastYear : Data.FirstYear);
        return years.Max() - Data.FirstYear + 1;
    }
}
