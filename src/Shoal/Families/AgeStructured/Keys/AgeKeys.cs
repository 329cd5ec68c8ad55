using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Setup;
using Shoal.Data;
using Shoal.Numerics;
using static Shoal.AgeStructured.Keys.AgeCodecs;
using static Shoal.Keys.Allowed;
using static Shoal.Keys.Codecs;

namespace Shoal.AgeStructured.Keys;

/// <summary>Every key of an age-structured model's file. Each replaces a default, or the base's value.</summary>
internal static class AgeKeys
{
    private static readonly Message NotSampled = Say(
        "only the maximum is found. To sample the posterior, set sampler.method = \"nuts\""
    );
    private static readonly Message NotEstimated = Say("the numbers are not estimated");

    private static readonly SamplerSettings UsualSampler = new();
    private static readonly Shape Totals = TableKeys.FilesRead(TableKeys.Form);

    private static readonly KeyTable<Recruitment> OfRecruitment = new KeyTable<Recruitment>()
        .Key(
            QuantityNames.Steepness,
            Parameter(Phases.Steepness, new(h => h is > 0.2 and <= 10, Say("above 0.2"))),
            r => r.Steepness,
            (r, v) => r with { Steepness = v }
        )
        .Help("A parameter: the share of R0 that a fifth of SSB0 gives.", "Required")
        .Usual(Say("Steepness"))
        .Scaler(AgeNames.R0, isR0: true)
        .Help("A parameter: unfished recruits.", "Estimated")
        .Scaler(QuantityNames.Ssb0, isR0: false)
        .Help("A parameter: unfished spawning biomass, in place of `R0`.")
        .Key("cv", ByYear("recruitment", "cv", Cv), r => r.Cvs, (r, v) => r with { Cvs = v })
        .Help("The CV of the deviations, by year.", "0.5")
        .Usual(Say("CV of recruitment"))
        .Key(
            "weight",
            RealIn(NotNegative),
            r => r.Deviations.Weight,
            (r, v) => r with { Deviations = r.Deviations with { Weight = v } }
        )
        .Help("Multiplies their penalty.", "1")
        .IdleIf(
            m => m.Recruitment.Deviations is { IsEstimated: false, Weight: not (0 or 1) },
            Say("there are no deviations")
        )
        .Key(
            "estimate",
            Flag,
            r => r.Deviations.IsEstimated,
            (r, v) => r with { Deviations = Switched(r.Deviations, v) }
        )
        .Help("Whether there are any deviations.", "`true`");

    private static readonly KeyTable<FirstNumbers> OfFirstYear = new KeyTable<FirstNumbers>()
        .Key(
            "numbers",
            Values,
            (table, n, scope) =>
                n with
                {
                    Values = scope.Frame.ByAge(table["numbers"], "numbers", NotNegative)?[0] ?? n.Values,
                },
            (n, scope) => Real.Many().Write(n.Values ?? [], scope)
        )
        .Help("The numbers at age, or the start for estimating them.")
        .Key("estimate", Flag, n => n.Penalty.IsEstimated, (n, v) => n with { Penalty = Switched(n.Penalty, v) })
        .Help("Whether they are estimated.", "`true`")
        .Key(
            "cv",
            Shape.Number,
            (table, n, _) => n with { Penalty = ReadPenalty(table, n.Penalty) },
            (n, _) => n.Penalty.Applies ? n.Penalty.Cv : null
        )
        .Help("The CV of a penalty on them.", "No penalty")
        .IdleIf(m => !m.FirstNumbers.Penalty.IsEstimated, NotEstimated)
        .Declare("weight", Shape.Number, (n, _) => n.Penalty.Applies ? n.Penalty.Weight : null)
        .Help("Multiplies that penalty.", "1")
        .IdleIf(m => !m.FirstNumbers.Penalty.IsEstimated, NotEstimated)
        .Key(
            "about",
            Choice(AgeNames.Centres),
            n => n.Penalty.Applies ? n.AboutEquilibrium : null,
            (n, v) => n with { AboutEquilibrium = v }
        )
        .Help(
            "Its centre: the `equilibrium` under that year's mortality, or the `numbers` that are given.",
            "`equilibrium`"
        )
        .IdleIf(m => !m.FirstNumbers.Penalty.Applies, Say("the numbers have no penalty"));

    private static readonly KeyTable<ForecastStep> OfStep = new KeyTable<ForecastStep>()
        .Key("rule", Choice(AgeNames.Rules), s => s.Rule, (s, v) => s with { Rule = v })
        .Required("How the year's F is set.")
        .Key("target", Shape.Number, ReadTarget, (s, _) => HasTarget(s) ? s.Target : null)
        .Help("The catch, the share of unfished spawning per recruit, or the F.", "Required for `catch`, `spr` and `f`")
        .Key("recruits", RealIn(NotNegative), s => s.Recruits, (s, v) => s with { Recruits = v })
        .Help("The year's recruits.", "From the curve")
        .Key("bycatch", RealIn(NotNegative), s => s.Bycatch, (s, v) => s with { Bycatch = v })
        .Help("Multiplies the F of bycatch fleets.", "1")
        .Idle(
            (model, value, _) =>
                value.Number() != 1 && model.Aged.Fleets.All(fleet => fleet.IsDirected)
                    ? Say("every fleet is directed")
                    : null
        );

    /// <summary>The keys of [data] and [biology] give the frame within which the rest are read, so <see cref="Read"/> takes them first.</summary>
    private static readonly KeyTable<AgeStructuredModel> Own = new KeyTable<AgeStructuredModel>()
        .Declare("base", Shape.Path)
        .Help("An [ASAP file](from-asap.md) that gives every setting that this file leaves out.")
        .Declare("likelihood", Shape.OneOf(AgeNames.Likelihoods), (m, _) => AgeNames.Likelihoods.WordFor(m.FollowsAsap))
        .Help(
            "Whether to correct [ASAP's errors](from-asap.md#asaps-errors), or to keep them.",
            "`corrected`; with a base, `asap`"
        )
        .Key("constants", Flag, m => m.HasConstants, (m, v) => m with { HasConstants = v })
        .Help("Whether the objective has the likelihoods' constants.", "`false`")
        .Key("max_f", RealIn(Positive), m => m.MaxF, (m, v) => m with { MaxF = v })
        .Help("A fleet's F above this is penalised.", "5")
        .Section("data", "The totals by year. Paths are relative to this file.")
        .Declare("data.ages", Shape.Pair, (m, scope) => AgeCodecs.Range.Write(new(0, m.AgeCount - 1), scope))
        .Help("The age of recruits and that of the plus group, as `[0, 15]`.", "Required")
        .Usual(Say("Ages"))
        .Declare("data.catch", Totals, WriteTotals("catch", SeriesKind.Catch))
        .Help("The landed weight of each fleet.", "Required")
        .Usual(Say("File of catches"))
        .Declare("data.discards", Totals, WriteTotals("discards", SeriesKind.Discard))
        .Help("The weight of each fleet's dead discards.")
        .Declare("data.index", Totals, WriteTotals("index", SeriesKind.Index))
        .Help("The indices of abundance. Values outside the years of catch are left out, with a warning.")
        .Usual(Say("File of indices"))
        .Declare("data.se", Totals)
        .Help("The standard errors of the log indices, as a [CPUE model](cpue.md) writes them, in place of their CVs.")
        .Declare("data.indices", Shape.Name.OneOrList)
        .Help("The indices to use.", "All")
        .Declare("data.first_year", Shape.Integer)
        .Help("The model's first year.", "That of the catches")
        .Declare("data.last_year", Shape.Integer)
        .Help("Its last year.", "That of the catches")
        .Key("data.unit", Text, m => m.Unit, (m, v) => m with { Unit = v })
        .Help(StockKeys.Unit.Help)
        .Key(
            "data.caveats",
            Text.Many(),
            m => m.Caveats.In(Language.English),
            (m, v) => m with { Caveats = [.. m.Caveats, .. v] }
        )
        .Help(StockKeys.Caveats.Help)
        .Declare("data", [StockKeys.Stock, .. TableKeys.Reading])
        .Written("data.delimiter", (_, _) => "comma")
        .Section(
            "biology",
            "Values by age are one number, a list with one for each age, or a table by age or by year and age."
        )
        .Include("biology", BiologyKeys.All, m => m.Biology, (m, _) => m)
        .Section("recruitment", "The Beverton-Holt curve, and the deviations from it.")
        .Include("recruitment", OfRecruitment, m => m.Recruitment, (m, v) => m with { Recruitment = v })
        .Section("first_year", "The numbers at age in the first year.")
        .Include("first_year", OfFirstYear, m => m.FirstNumbers, (m, v) => m with { FirstNumbers = v })
        .Section("compositions", "How the samples of ages are weighted.")
        .Key(
            "compositions.francis",
            Flag,
            m => m.IteratesFrancis ? true : null,
            (m, v) => m with { IteratesFrancis = v }
        )
        .Help(
            "Whether to [reweight every series' sample sizes](age-structured.md#weighting-the-ages) by Francis's method until they settle.",
            "`false`"
        )
        .Section("reported_f", "How F at age is averaged into `f_report`.")
        .Key(
            "reported_f.ages",
            AgeCodecs.Range,
            m => m.ReportedF.Ages,
            (m, v) => m with { ReportedF = m.ReportedF with { Ages = v } }
        )
        .Help("The ages whose mean F is `f_report`.", "The older half")
        .Key(
            "reported_f.weighting",
            Choice(AgeNames.Weightings),
            m => m.ReportedF.Weighting,
            (m, v) => m with { ReportedF = m.ReportedF with { Weighting = v } }
        )
        .Help("What weights that mean.", "`none`")
        .Named("selectivity", SelectivityKeys.All, m => m.Curves.Select(curve => (curve.Name, curve)))
        .Help(
            "Curves of selectivity, by name. A fleet or an index takes the one of its own name, unless it names another."
        )
        .Named("fleets", SeriesKeys.OfFleet, m => m.Fleets.Select(fleet => (fleet.Name, fleet)))
        .Help("Settings for each fleet, by name.")
        .Named("indices", SeriesKeys.OfIndex, m => m.Indices.Select(index => (index.Name, index)))
        .Help("Settings for each index, by name.")
        .ItemIdle(
            (model, table, _) =>
                model.Aged.Indices.Any(index => index.Name == table.Key[^1]) ? null : Say("that index is left out")
        )
        .Key(
            "forecast",
            OfStep.AsValue(_ => new(default, 0, null, 1)).Many(),
            m => m.Forecast,
            (m, v) => m with { Forecast = [.. v] }
        )
        .Help("ASAP's deterministic projection, as a list with one step for each year after the data.")
        .Unread(WhyNoForecast);

    public static readonly KeyTable<AgeStructuredModel> All = CommonKeys
        .Around(AgeFamily.Instance.Name, Own, m => m.Common, (m, v) => m with { Common = v })
        .Key(
            "sampler.method",
            Choice(CommonKeys.Methods[..2]),
            m => m.Sampler.Method,
            (m, v) => m with { Sampler = m.Sampler with { Method = v } }
        )
        .Help("`auto` finds only the maximum, and `nuts` samples the posterior too.", "`auto`")
        .At("sampler.chains")
        .IdleIf(m => !IsSampled(m) && m.Sampler.Chains != UsualSampler.Chains, NotSampled)
        .At("sampler.draws")
        .IdleIf(m => !IsSampled(m), NotSampled)
        .At("sampler.target_ess")
        .IdleIf(m => !IsSampled(m) && m.Sampler.TargetEss != UsualSampler.TargetEss, NotSampled)
        .At("sampler.max_iterations")
        .Idle((model, _, _) => WhyNoIterations(model.Aged))
        .Key("checks.jitters", IntegerIn(0, 10_000), m => m.Jitters, (m, v) => m with { Jitters = v })
        .Help("The number of random restarts.", "50")
        .At("simulation.process_error")
        .Help(
            "Whether every data set has the same recruits, or new ones under the same F or catch.",
            "`fitted`; for a stated truth, `new`"
        )
        .Include("simulation", TruthKeys.All, m => m.Truth, (m, v) => m with { Truth = v });

    public static AgeStructuredModel Read(Setting root, IDataSource data)
    {
        AgeStructuredModel? old = root["base"] is { } file ? ReadBase(file, root.Section("data"), data) : null;
        AgeValues frame = ReadFrame(root.Section("data"), data, old);
        Biology biology = BiologyKeys.Read(root.Section("biology"), frame, old?.Biology);
        AgeStructuredModel model = old
            ?? new(frame.FirstYear, frame.FirstAge, biology)
            {
                Recruitment = new() { Cvs = 0.5.Repeated(frame.Years) },
                ReportedF = new(new(frame.Ages / 2, frame.Ages - 1), FWeighting.None),
            };
        bool isStated = root.Section("simulation")["truth"]?.Choice(AgeNames.Truths) ?? false;
        model = model with
        {
            Common = new() { Simulation = new() { NewProcessError = isStated } },
            Truth = new() { IsStated = isStated },
            Biology = biology,
            FirstAge = frame.FirstAge,
            FollowsAsap = root["likelihood"]?.Choice(AgeNames.Likelihoods) ?? model.FollowsAsap,
        };
        model = new SeriesReader(
            root,
            frame with
            {
                FollowsAsap = model.FollowsAsap,
                Curves = [.. model.Curves],
            },
            model,
            old?.Biology
        ).Read();
        model = All.Read(root, model, frame with { Fleets = [.. model.Fleets.Select(fleet => fleet.Name)] });
        foreach (Setting index in root.Section("simulation")["shared_noise"]?.Items ?? [])
        {
            TruthKeys.Known(index, index.Scalar(), [.. model.Indices.Select(known => known.Name)]);
        }

        return model with
        {
            Caveats =
            [
                .. model.Caveats,
                .. frame.Doubts.Concat(data.Years.Finish(model.FirstYear, model.LastYear)).Distinct(),
            ],
        };
    }

    public static Setting Write(AgeStructuredModel model, Scope scope)
    {
        var frame = new AgeValues(model.FirstYear, model.YearCount, model.FirstAge, model.AgeCount)
        {
            Biology = model.Biology,
            Curves = [.. model.Curves],
            Fleets = [.. model.Fleets.Select(fleet => fleet.Name)],
        };
        Setting settings = All.Write(model, frame);
        foreach ((string name, List<Series> columns) in frame.Columns)
        {
            scope.Write(SeriesTables.Values(name, columns, Enumerable.Range(model.FirstYear, model.YearCount)));
        }

        scope.Tables.AddRange(frame.Tables);
        return settings;
    }

    private static AgeStructuredModel ReadBase(Setting file, Setting table, IDataSource data)
    {
        AgeStructuredModel model = data.Foreign<AgeStructuredModel>(file);
        table["first_year"]
            ?.RefuseIf(
                table.Required("first_year").Integer() != model.FirstYear,
                Say("an ASAP file's first year cannot be changed. Convert it with 'shoal init'.")
            );
        return
            Whole(model.FirstYear + 1, model.LastYear).ReadOptional(table["last_year"]) is double last
            && last < model.LastYear
            ? model.Until((int)last)
            : model;
    }

    private static AgeValues ReadFrame(Setting table, IDataSource data, AgeStructuredModel? old)
    {
        (double low, double high) = table["ages"]?.Pair()
            ?? (
                1,
                old?.AgeCount
                    ?? throw table.Fault(
                        Say("'ages' is missing. Give the age of recruits and of the plus group, as [0, 15].")
                    )
            );
        table["ages"]
            ?.RefuseIf(
                !Whole(0, 100).Holds(low)
                    || !Whole((int)low + 1, (int)low + AgeLimits.Ages - 1).Holds(high)
                    || (old is not null && high - low + 1 != old.AgeCount),
                Say(
                    $"give two whole numbers that span {(old is null ? Say($"from 2 to {Plain(AgeLimits.Ages)}") : Say($"the base's {Plain(old.AgeCount)}"))} ages."
                )
            );
        int[] years =
            old is not null ? [old.FirstYear, old.LastYear]
            : table["catch"] is { } catches ? data.Years.Open(catches).Rows
            : [];
        int first = (int?)Whole(0, 9000).ReadOptional(table["first_year"])
            ?? (
                years is []
                    ? throw table.Fault(Say("name a table of catches, or give first_year and last_year."))
                    : years.Min()
            );
        int last = (int?)Whole(0, 9999).ReadOptional(table["last_year"])
            ?? (years is [] ? throw table.Fault(Say("'last_year' is missing.")) : years.Max());
        table.RefuseIf(
            last - first is < 1 or >= AgeLimits.Years,
            Say($"a model needs from 2 to {Plain(AgeLimits.Years)} years, and has {Plain(first)} to {Plain(last)}.")
        );
        return new(first, last - first + 1, (int)low, (int)(high - low) + 1) { Data = data };
    }

    /// <summary>Tables by name, which <see cref="SeriesReader"/> reads.</summary>
    private static KeyTable<AgeStructuredModel> Named<T>(
        this KeyTable<AgeStructuredModel> keys,
        string name,
        KeyTable<T> each,
        Func<AgeStructuredModel, IEnumerable<(string, T)>> get
    ) => keys.Declare(name, Shape.ByName(each.Shape), (model, scope) => each.AsChange().WriteNamed(get(model), scope));

    /// <summary>R0 or SSB0. A base's value of the other one is of no use.</summary>
    private static KeyTable<Recruitment> Scaler(this KeyTable<Recruitment> keys, string name, bool isR0)
    {
        Codec<Guess> codec = Parameter(Phases.Scale, Positive);
        return keys.Key(
            name,
            codec.Shape,
            (table, r, scope) =>
                table[name] is null
                    ? r
                    : r with
                    {
                        Scaler = codec.Read(
                            table.Required(table.OneOf(AgeNames.R0, QuantityNames.Ssb0)),
                            isR0 == r.ScalerIsR0 ? r.Scaler : Guess.Free(Phases.Scale),
                            scope
                        ),
                        ScalerIsR0 = isR0,
                    },
            (r, scope) => isR0 == r.ScalerIsR0 ? codec.Write(r.Scaler, scope) : null
        );
    }

    private static Func<AgeStructuredModel, Scope, Setting?> WriteTotals(string table, SeriesKind kind) =>
        (model, scope) =>
            ObservedSeries
                .AllOf(model)
                .Where(series =>
                    series.Kind == kind && (kind != SeriesKind.Discard || series.Data.Totals.Any(total => total > 0))
                )
                .Aggregate((Setting?)null, (_, series) =>
                    WriteColumn(scope.Frame, table, series.Name, series.Data.Totals)
                );

    private static bool HasTarget(ForecastStep step) => step.Rule is not (ForecastRule.Fmsy or ForecastRule.CurrentF);

    private static ForecastStep ReadTarget(Setting table, ForecastStep step, Scope scope)
    {
        table["target"]?.RefuseIf(!HasTarget(step), Say("this rule has no target."));
        return HasTarget(step) ? step with { Target = NotNegative.Read(table.Required("target")) } : step;
    }

    private static bool IsSampled(AgeStructuredModel model) => model.Sampler.Method == SamplerMethod.Nuts;

    private static Message? WhyNoIterations(AgeStructuredModel model) =>
        model.Sampler.MaxIterations == UsualSampler.MaxIterations ? null
        : !IsSampled(model) ? NotSampled
        : model.Sampler.Draws is null ? null
        : Say("sampler.draws sets the length of the chains");

    private static Message? WhyNoForecast(Usage usage) =>
        usage switch
        {
            { IsAgainstTruth: true } => usage.OfResults ?? Say("the fits of this experiment make no forecast"),
            { Use: ModelUse.Compare or ModelUse.ProjectEnsemble, HasFullResults: false } => Say(
                "a run makes its forecast only with compare.full_results = true"
            ),
            _ => null,
        };
}
