using Shoal.Advice;
using Shoal.Data;
using Shoal.Numerics;
using Shoal.Production.Results;
using Shoal.Production.Setup;
using static Shoal.Keys.Codecs;
using static Shoal.Keys.PriorCodecs;

namespace Shoal.Production.Keys;

/// <summary>Every key of a production model's file. Those of its indices and of connected stocks have files of their own.</summary>
internal static class ProductionKeys
{
    private const string VagueVariance = "Inverse gamma: shape 0.001, scale 0.001";

    /// <summary>The model gives these for all its stocks, and a connected stock may have its own.</summary>
    public static readonly KeyTable<StockSettings> Parameters = new KeyTable<StockSettings>()
        .Key("K", Positive, s => s.K, (s, v) => s with { K = v })
        .Help("Carrying capacity, in the unit of catch.", "Lognormal: median 8 × the largest catch, CV 1")
        .Usual(Say("Carrying capacity"))
        .Key("r", Positive, s => s.R, (s, v) => s with { R = v })
        .Help("The curve's growth parameter.", "Lognormal: median 0.2, sdlog 0.5")
        .Usual(Say("Growth parameter"))
        .Key("m", Positive, s => s.M, (s, v) => s with { M = v })
        .Help("The shape of the curves `pella-tomlinson` and `fletcher-schaefer`.", "From `Bmsy_K`")
        .Key("z", Positive, s => s.Z, (s, v) => s with { Z = v })
        .Help("The shape of the curve `hilborn-walters`, which is m − 1.", "Required for that curve")
        .Key("Bmsy_K", Positive, s => s.BmsyOverK, (s, v) => s with { BmsyOverK = v })
        .Help("The shape as Bmsy/K, between 0.01 and 0.99.", "0.4")
        .Key("psi", Positive, s => s.Psi, (s, v) => s with { Psi = v })
        .Help("The first year's median B/K.", "Lognormal: median 0.9, CV 0.25")
        .Usual(Say("First year's B/K"))
        .Key("B_first", Positive, s => s.FirstBiomass, (s, v) => s with { FirstBiomass = v })
        .Help("The first year's median biomass, in the unit of catch, in place of `psi`.")
        .Key("q", Positive, s => s.Q, (s, v) => s with { Q = v })
        .Help("Each index's catchability.", "Log-uniform, from below 1e-9 to above 1e4 times index/mean catch")
        .Key("process_variance", Positive, s => s.ProcessVariance, (s, v) => s with { ProcessVariance = v })
        .Help(
            "σ², the variance of the log process error. 0 is observation error only.",
            "Inverse gamma: shape 4, scale 0.01"
        )
        .Usual(Say("Process variance"))
        .Key("index_variance", Positive, s => s.IndexVariance, (s, v) => s with { IndexVariance = v })
        .Help("τ², the estimated part of each index's log variance. 0 is none.", VagueVariance)
        .Key(
            "process_autocorrelation",
            Signed,
            s => s.ProcessAutocorrelation,
            (s, v) => s with { ProcessAutocorrelation = v }
        )
        .Help("The correlation of each year's process error with the last, within ±0.99.", "0");

    private static readonly KeyTable<ReportingPeriod> Reporting = new KeyTable<ReportingPeriod>()
        .Key("from", Integer, p => p.From, (p, v) => p with { From = v })
        .Help("The first year.", "That of the data")
        .Key("to", Integer, p => p.To, (p, v) => p with { To = v })
        .Help("The last year.", "That of the data")
        .Key("factor", Positive, p => p.Factor, (p, v) => p with { Factor = v })
        .Required("Reported catch over true catch, as a number or a prior. Above 1 is over-reporting.");

    private static readonly KeyTable<DepletionPrior> Depletion = new KeyTable<DepletionPrior>()
        .Key("year", Integer, d => d.Year, (d, v) => d with { Year = v })
        .Required("The year.")
        .Usual(Say("Year"))
        .Key("stock", Name, d => d.Stock, (d, v) => d with { Stock = v })
        .Help("The one of several connected stocks that it is for.")
        .Key("of", Choice(ModelWords.Ratios), d => d.Of, (d, v) => d with { Of = v })
        .Help("The ratio.", "`B_K`")
        .Key(
            "median",
            Shape.Number,
            (table, d, _) => d with { Median = ReadLogNormal(table).A, SdLog = ReadLogNormal(table).B },
            (d, _) => d.Median
        )
        .Help("Its median.")
        .Usual(Say("Median"))
        .Declare("sdlog", Shape.Number, (d, _) => d.SdLog)
        .Help("The sd of its logarithm.")
        .Usual(Say("Log-sd"))
        .Declare("mean", Shape.Number)
        .Help("Its mean, in place of the median.")
        .Declare("cv", Shape.Number)
        .Help("Its coefficient of variation, in place of `sdlog`.")
        .Declare("range", Shape.Pair)
        .Help("A range, in place of a centre and a spread.")
        .Declare("coverage", Shape.Number)
        .Help("The probability within that range.", "0.95");

    private static readonly KeyTable<SoftBounds> OfSoftBounds = new KeyTable<SoftBounds>()
        .Key("B_K", Pair, b => b.BOverK, (b, v) => b with { BOverK = v })
        .Help("On B/K in every year.", "0.02 to 1.3")
        .Key("sigma_proc", Pair, b => b.ProcessSd, (b, v) => b with { ProcessSd = v })
        .Help("On σ, the process error's sd.", "Up to 0.2")
        .IdleIf(
            p => p.Changes(m => m.SoftBounds!.ProcessSd) && !p.Stocks.Any(stock => stock.ProcessVariance.IsFree),
            Say("the process variance is not estimated")
        )
        .Key("tau", Pair, b => b.Tau, (b, v) => b with { Tau = v })
        .Help("On τ, each index's estimated sd.", "Up to 1")
        .IdleIf(
            p => p.Changes(m => m.SoftBounds!.Tau) && !p.Indices.Any(index => index.Variance.IsFree),
            Say("no index's variance is estimated")
        )
        .Key("K", Pair, b => b.K, (b, v) => b with { K = v })
        .Help("On K, in the unit of catch.", "0.01 to 1e10 × the mean catch")
        .IdleIf(
            p => p.Changes(m => m.SoftBounds!.K) && !p.Stocks.Any(stock => stock.K.IsFree),
            Say("K is not estimated")
        );

    private static readonly KeyTable<ProductionModel> Dynamics = new KeyTable<ProductionModel>()
        .Section("dynamics", "How the stock changes from year to year.")
        .Key("dynamics.curve", Choice(ModelWords.Curves), m => m.Curve, (m, v) => m with { Curve = v })
        .Help(
            "The production curve.",
            "Schaefer; Pella-Tomlinson if `m` or `Bmsy_K` is given; Hilborn-Walters if `z` is"
        )
        .Usual(Say("Production curve"))
        .Key("dynamics.plim", Real, m => m.Plim, (m, v) => m with { Plim = v })
        .Help("The B/K below which production falls in proportion to biomass.", "0")
        .Key(
            "dynamics.process_error_from",
            FirstYearOfError(),
            m => m.ProcessErrorFrom,
            (m, v) => m with { ProcessErrorFrom = v }
        )
        .Help("The first year with the full process error. `index` is the first year with an index.", "The first year")
        .Key(
            "dynamics.state_dependent_noise",
            Flag,
            m => m.StateDependentNoise,
            (m, v) => m with { StateDependentNoise = v }
        )
        .Help("Whether the process variance grows as biomass falls.", "`false`")
        .Key(
            "dynamics.catch_sdlog",
            NumberOrColumn(_ => "catch_sdlog"),
            m => m.CatchSdLogByYear is { } byYear ? byYear : (YearlyValue)m.CatchSdLog,
            (m, v) => v.ByYear is null ? m with { CatchSdLog = v[0] } : m with { CatchSdLogByYear = v.ByYear }
        )
        .Help("The log-sd of true catch about reported catch: one number, or by year as `{ file, column }`.", "0")
        .Key(
            "dynamics.catch_error",
            Choice(("lognormal", false), ("under-reported", true)),
            m => m.CatchUnderReported,
            (m, v) => m with { CatchUnderReported = v }
        )
        .Help("Whether that error goes both ways, or only adds.", "`lognormal`")
        .Key(
            "dynamics.reporting",
            Reporting.AsValue(WholePeriod).Many(),
            m => m.Reporting,
            (m, v) => m with { Reporting = v }
        )
        .Help("A list of periods in which reported catch is a multiple of true catch.")
        .Key("dynamics.depletion", Depletion.AsValue().Many(), m => m.Depletion, (m, v) => m with { Depletion = v })
        .Help("A list of lognormal priors on the stock's status in given years.")
        .Key("dynamics.soft_bounds", OfSoftBounds.AsValue(), m => m.SoftBounds, (m, v) => m with { SoftBounds = v })
        .Help("Soft bounds, each as `[lower, upper]`. The table replaces all the defaults, so `{}` is none.")
        .Whole();

    private static readonly KeyTable<AuxiliarySettings> Auxiliary = new KeyTable<AuxiliarySettings>()
        .Key("type", Choice(ModelWords.AuxiliaryTypes), a => a.Type, (a, v) => a with { Type = v })
        .Required("What all the series measure.")
        .Key("lag", Integer, a => a.Lag, (a, v) => a with { Lag = v })
        .Help(
            "They see the mean of this many previous years, or their own year if it is 0.",
            "0 for `B_Bmsy` and `B_K`, and otherwise 1"
        )
        .Key("fixed_sd", Real, a => a.FixedSd, (a, v) => a with { FixedSd = v })
        .Help("A log-sd that is added to their standard errors.", "0.1, or 0.001 with standard errors")
        .Key("variance", Positive, a => a.Variance, (a, v) => a with { Variance = v })
        .Help("η², an estimated log variance that they share.", VagueVariance)
        .Key("scale", Positive, a => a.Scale, (a, v) => a with { Scale = v })
        .Help(
            "Each one's constant of proportion.",
            "Log-uniform for effort, and otherwise lognormal: median 1, sdlog 0.1"
        );

    private static readonly KeyTable<LifeHistory> Life = new KeyTable<LifeHistory>()
        .Key("natural_mortality", Positive, l => l.NaturalMortality, (l, v) => l with { NaturalMortality = v })
        .Required("Natural mortality per year, from age 1.")
        .Key("steepness", Positive, l => l.Steepness, (l, v) => l with { Steepness = v })
        .Required("Beverton-Holt steepness. A prior must be bounded within 0.2 to 1.")
        .Key("age_at_maturity", Positive, l => l.AgeAtMaturity, (l, v) => l with { AgeAtMaturity = v })
        .Required("The age at which half are mature.")
        .Key("growth_rate", Positive, l => l.GrowthRate, (l, v) => l with { GrowthRate = v })
        .Required("Von Bertalanffy's k.")
        .Key("max_age", Integer, l => l.MaxAge, (l, v) => l with { MaxAge = v })
        .Required("The oldest age.")
        .Key("maturity_width", Real, l => l.MaturityWidth, (l, v) => l with { MaturityWidth = v })
        .Help("The years from half mature to 95% mature.", "1")
        .Key("t0", Real, l => l.T0, (l, v) => l with { T0 = v })
        .Help("Von Bertalanffy's age at length zero.", "0")
        .Key("weight_exponent", Real, l => l.WeightExponent, (l, v) => l with { WeightExponent = v })
        .Help("The power of length to which weight and fecundity are proportional.", "3")
        .Key("Bmsy_K_sd", Real, l => l.BmsyOverKSd, (l, v) => l with { BmsyOverKSd = v })
        .Help("The scatter of Bmsy/K about Fowler's relation.", "0.1, which is Shoal's own choice")
        .IdleIf(
            p =>
                p.Given.LifeHistory!.BmsyOverKSd != Production.LifeHistory.UsualBmsyOverKSd
                && p.Stocks.All(stock => stock.Growth.Derived?.Shape is null),
            Say("m is not from life history")
        );

    private static readonly KeyTable<ProductionModel> Own = new KeyTable<ProductionModel>()
        .Include("", StockKeys.All, m => m.Data, (m, _) => m)
        .Section("parameters", "A number fixes a parameter, and a table gives it a prior.")
        .Include("parameters", Parameters, StockViews.PriorsOf, StockViews.WithPriors)
        .OrLifeHistory("r", life => life.GivesR, m => m.R, (m, v) => m with { R = v })
        .OrLifeHistory("m", life => life.GivesM, m => m.M, (m, v) => m with { M = v })
        .Include(Dynamics)
        .WithObservations()
        .Key("auxiliary", Auxiliary.AsValue(), m => m.Auxiliary, (m, v) => m with { Auxiliary = v })
        .Help("How the auxiliary series see the stock.")
        .Key("life_history", Life.AsValue(), m => m.LifeHistory, (m, v) => m with { LifeHistory = v })
        .Help("The biology for `r = { prior = \"life-history\" }`, and for the same of `m`.")
        .IdleIf(p => p.Stocks.All(stock => stock.Growth.Derived is null), Say("every stock has priors of its own"))
        .WithConnections();

    public static readonly KeyTable<ProductionModel> All = CommonKeys
        .Around(ProductionFamily.Instance.Name, Own, m => m.Common, (m, v) => m with { Common = v })
        .At("sampler.max_iterations")
        .IdleIf(HasFixedChains, Say("sampler.draws sets the length of the chains"))
        .Key(
            "checks.peel_depletion",
            Flag,
            m => m.Checks.PeelDepletion,
            (m, v) => m with { Checks = m.Checks with { PeelDepletion = v } }
        )
        .Help("Whether a peel also loses the depletion priors of its removed years.", "`false`")
        .IdleIf(p => p.Given is { Checks.PeelDepletion: true, Depletion: [] }, Say("there is no depletion prior"))
        .At("simulation.process_error")
        .IdleIf(
            p =>
                p is { Given.Simulation.NewProcessError: true, HasProcessError: false, HasCatchError: false }
                && p.Indices.All(index => index.WalkVariance is null),
            Say("nothing in the stock's history is random")
        )
        .Include("projection", ProjectionKeys.OfConnections, m => m.Projection, (m, v) => m with { Projection = v })
        .At("projection.allocation")
        .IdleIf(
            p => !SetsTotalCatch(p.Given.Projection),
            Say("no policy sets a total catch. Only a closed loop would use it")
        );

    public static ProductionModel Read(Setting root, IDataSource data)
    {
        IStockTables tables = data.Stock(ObservationKeys.IndexNames(root));
        ProductionModel model = All.Read(root, new(tables.Stock) { Title = tables.Title }, new() { Data = data });
        Setting parameters = root.Section("parameters");
        bool givesR = IsLifeHistory(parameters["r"]);
        bool givesM = IsLifeHistory(parameters["m"]);
        parameters[givesR ? "r" : "m"]
            ?.RefuseIf(
                (givesR || givesM) && model.LifeHistory is null,
                Say("a life-history prior needs a [life_history] table.")
            );
        return model.LifeHistory is { } life
            ? model with
            {
                LifeHistory = life with { GivesR = givesR, GivesM = givesM },
            }
            : model;
    }

    /// <summary>Says when the key that was last declared has no effect.</summary>
    public static KeyTable<T> IdleIf<T>(this KeyTable<T> keys, Func<ProductionProblem, bool> isIdle, Message reason) =>
        keys.Idle((model, _, _) => isIdle(model.Problem) ? reason : null);

    /// <summary>Whether a setting differs from the one that Shoal would fill in.</summary>
    public static bool Changes(this ProductionProblem problem, Func<ProductionModel, object?> setting) =>
        !Equals(setting(problem.Model), setting(problem.Usual));

    /// <summary>One number, or a column of a file with a value for each year.</summary>
    public static Codec<YearlyValue> NumberOrColumn(Func<Scope, string> table) =>
        new(
            Shape.Number | TableKeys.Column,
            (given, _, scope) => given.AsTable is null ? given.Number() : scope.Data.Stock().ReadColumn(given),
            (value, scope) => value.ByYear is { } series ? scope.Write(table(scope), series) : value[0]
        );

    private static Codec<int> FirstYearOfError() =>
        new(
            Shape.Integer | Shape.OneOf("index"),
            (from, _, scope) =>
                from.IsText
                    ? from.Choice(
                        (
                            "index",
                            scope
                                .Data.Stock()
                                .Stock.Indices.SelectMany(index => index.ObservedYears)
                                .Min(year => (int?)year)
                        )
                    ) ?? throw from.Fault(Say("there is no index."))
                    : from.Integer(),
            Integer.Write
        );

    private static ReportingPeriod WholePeriod(Scope scope) =>
        new()
        {
            From = scope.Data.Stock().Stock.FirstYear,
            To = scope.Data.Stock().Stock.LastYear,
            Factor = 1,
        };

    /// <summary>Lets a parameter be { prior = "life-history" } too.</summary>
    private static KeyTable<ProductionModel> OrLifeHistory(
        this KeyTable<ProductionModel> keys,
        string name,
        Func<LifeHistory, bool> gives,
        Func<ProductionModel, Prior?> get,
        Func<ProductionModel, Prior, ProductionModel> set
    ) =>
        keys.Key(
            $"parameters.{name}",
            Positive.Shape,
            (table, m, _) => table[name] is { } prior && !IsLifeHistory(prior) ? set(m, PriorCodecs.Read(prior)) : m,
            (m, scope) =>
                m.LifeHistory is { } life && gives(life) ? Setting.Of(("prior", PriorCodecs.LifeHistory))
                : get(m) is { } prior ? Positive.Write(prior, scope)
                : null
        );

    private static bool HasFixedChains(ProductionProblem problem)
    {
        SamplerSettings sampler = problem.Given.Sampler;
        return sampler.Draws is not null
            && sampler.MaxIterations != new SamplerSettings().MaxIterations
            && (
                sampler.Method == SamplerMethod.Nuts
                || (
                    sampler.Method == SamplerMethod.Auto
                    && !(IslandPlanner.Suits(problem) && IslandPlanner.MayOscillate(problem))
                )
            );
    }

    private static bool SetsTotalCatch(ProjectionSettings projection) =>
        projection is not { Interim: 0, LargestCatch: null }
        || projection.PoliciesOrDefaults.Any(policy =>
            policy.Kind is PolicyKind.Catch or PolicyKind.CatchSchedule or PolicyKind.RecentCatchMultiple
        );

    extension(IModel model)
    {
        public ProductionProblem Problem => ((ProductionAssessment)model).Problem;

        /// <inheritdoc cref="IStockTables.IndexName"/>
        public string? IndexName(string written) => ((ProductionAssessment)model).Tables!.IndexName(written);
    }

    extension(ProductionProblem problem)
    {
        /// <summary>The model with Shoal's defaults for what all its indices share, and for its soft bounds.</summary>
        public ProductionModel Usual =>
            ModelDefaults.Fill(
                problem.Given with
                {
                    Q = null,
                    IndexVariance = null,
                    FixedSd = null,
                    SoftBounds = null,
                }
            );

        /// <summary>The names of the indices that are in the likelihood.</summary>
        public string[] Used => [.. problem.Indices.Select(index => index.Name)];
    }
}
