using Shoal.Advice;
using Shoal.Data;
using Shoal.Families.Latent;
using static Shoal.Keys.Codecs;
using static Shoal.Numerics.Priors.PriorFamily;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Continuous;

/// <summary>The keys of a model in continuous time.</summary>
internal static class ContinuousKeys
{
    public static readonly ParameterKind[] Kinds =
    [
        new(K, "The carrying capacity.") { Label = Say("Carrying capacity") },
        new(R, "The growth parameter, m times the deterministic Fmsy.") { Label = Say("Growth parameter") },
        new(Msy, "The deterministic MSY, which SPiCT calls m."),
        new(M, "The shape of the curve, which SPiCT calls n. 2 is Schaefer's, and 1 is Fox's.", Median: 2, Usual: 2)
        {
            Label = Say("Shape of the production curve"),
        },
        new("ln_m", "A gamma prior on ln m, which keeps m above 1.") { Families = [Gamma], FixedBy = M },
        new(BmsyOverK, "The deterministic Bmsy/K.") { Families = [LogNormal, Normal], FixedBy = M },
        new(Psi, "B/K at the first observation.", Usual: Math.Exp(-0.2234)) { Label = Say("First year's B/K") },
        new(ProcessSd, "The sd of the process error in ln B over a year."),
        new("sigma_F", "The sd of a year's change in ln F."),
        new("sigma_catch", "The log-sd of the catches."),
        new(Catchability, "The catchability of every index."),
        new(ModelParameters.Sigma, "The log-sd of every index."),
        new("alpha", "An index's `sigma_index` over `sigma_proc`.", Median: 1, Usual: 1),
        new("beta", "`sigma_catch` over `sigma_F`.", Median: 1, Usual: 1),
        new("q_effort", "F over effort."),
        new("sigma_effort", "The log-sd of effort.", Usual: 0.4),
        new("season", "Each coefficient of the seasons' spline, as a multiple of the first."),
        new("covariate_effect", "The change in ln MSY for each unit of the covariate.") { Families = [Normal] },
        new("sigma_drift", "The sd of a year's drift in ln MSY.", Median: 0.2),
        new("drift_reversion", "The yearly rate at which that drift goes back to zero.", 0.01) { MayVanish = true },
        new("outlier_odds", "The odds that a value of a robust series is an outlier.") { MayVanish = true },
        new("outlier_excess", "The sd of an outlier is 1 plus this times the usual sd.") { MayVanish = true },
    ];

    private static readonly ParameterKeys ForParameters = new(Kinds, model =>
        ((ContinuousModel)model).Problem.Parameters
    );
    private static readonly Codec<double> Time = RealIn(
        new(x => Math.Abs(x) <= 1e4, Say("a time in years, such as 2001.25"))
    );

    private static readonly Codec<IReadOnlyList<IReadOnlyList<string>>> Groups = Name.Many().Many() with
    {
        Shape = Shape.ListOf(Shape.ListOf(Shape.Name)),
    };
    private static readonly string[] OfEach = [Catchability, ModelParameters.Sigma];

    private static readonly Shape OfIndex = Shape.TableOf(
        new(Catchability, ParameterKeys.Positive, "Its catchability.", "The model's"),
        new(ModelParameters.Sigma, ParameterKeys.Positive, "Its log-sd.", "The model's"),
        new Key(
            "timing",
            Shape.Number,
            "When in the year it is observed, from 0 to 1, if its file gives only years.",
            "The model's"
        )
        {
            Idle = (model, _, table) => WhyNoTiming(model, table.Key[^1]),
        }
    );

    private static readonly Codec<StatePrior> OfState = new(
        Shape.TableOf(
            new("of", Shape.OneOf(B, F, BOverBmsy, FOverFmsy), "The quantity.", Key.IsRequired),
            new("time", Shape.Number, "The time, such as 1990.5.", Key.IsRequired),
            new("median", Shape.Number, "The median of its lognormal prior.", Key.IsRequired),
            new("sdlog", Shape.Number, "The log-sd.", Key.IsRequired)
        ),
        table =>
            new(
                table.Required("of").Word(B, F, BOverBmsy, FOverFmsy),
                Time.Read(table.Required("time"), 0, new()),
                Belief.LogNormal(
                    Allowed.Positive.Read(table.Required("median")),
                    Allowed.Cv.Read(table.Required("sdlog"))
                )
            ),
        prior => Setting.Of(("of", prior.Of), ("time", prior.Time), ("median", prior.Prior.A), ("sdlog", prior.Prior.B))
    );

    private static readonly KeyTable<ContinuousModel> Own = new KeyTable<ContinuousModel>()
        .Declare("base", Shape.Path)
        .Help("[SPiCT's input list](from-spict.md), which gives every setting that this file leaves out.")
        .Key("follow_spict", Flag, m => m.FollowsSpict, (m, v) => m with { FollowsSpict = v })
        .Help(
            "Whether to give SPiCT's numbers even [where it errs](from-spict.md#where-spict-errs).",
            "`true` with a `base`, and otherwise `false`"
        )
        .Include("", TimedKeys.All, m => m.Observed, (m, _) => m)
        .Include("", ForParameters.Priors, m => m.Parameters, (m, v) => m with { Parameters = v })
        .Section("dynamics", "How the stock and the fishery change.")
        .Key("dynamics.steps_per_year", IntegerIn(1, 512), m => m.StepsPerYear, (m, v) => m with { StepsPerYear = v })
        .Help("The steps in which a year is worked out.", "16, or 24 for monthly catches")
        .Key("dynamics.spin_up_steps", IntegerIn(0, 10_000), m => m.SpinUpSteps, (m, v) => m with { SpinUpSteps = v })
        .Help("The steps before the first observation.", "0")
        .Key(
            "dynamics.seasons",
            new Codec<int>(
                Shape.Integer,
                given => (int)new Allowed(x => x is 1 or 2 or 4, Say("1, 2 or 4")).Read(given),
                count => count
            ),
            m => m.Seasons,
            (m, v) => m with { Seasons = v }
        )
        .Help(
            "The coefficients of the spline that gives F its seasons: 1, 2 or 4.",
            "4 for catches by quarter or month, 2 by half, and otherwise 1"
        )
        .Key(
            "dynamics.spline_order",
            IntegerIn(1, 3),
            m => m.Seasons == 1 ? null : m.SplineOrder,
            (m, v) => m with { SplineOrder = v }
        )
        .Help("1 for steps, 2 for lines, and with 4 seasons, 3 for a smooth curve.", "The highest")
        .Idle(Unless(m => m.Seasons > 1, Say("the model has no seasons")))
        .Key("dynamics.regimes", Time.Many(), m => m.Regimes, (m, v) => m with { Regimes = v, RegimeNumbers = [] })
        .Help("The times at which a new period starts, with an MSY of its own.")
        .Key(
            "dynamics.regime_numbers",
            IntegerIn(1, 100).Many(),
            m => m.RegimeNumbers,
            (m, v) => m with { RegimeNumbers = v }
        )
        .Help("Each period's regime, where some share one, as in `[1, 2, 1]`.", "Each has its own")
        .Key("dynamics.covariate", TableKeys.Column, (table, m, scope) =>
            table["covariate"] is { } file
                ? m with
                {
                    Observed = m.Observed with { Covariate = scope.Data.TimedVariable(file) },
                }
                : m
        )
        .Help("A variable that ln MSY follows, as `{ file, column }`. It is smoothed, and is not centred.")
        .Key(
            "dynamics.covariate_smoothing",
            RealIn(new(x => x is >= -0.5 and <= 1.5, Say("from -0.5 to 1.5"))),
            m => m.Observed.Covariate is null ? null : m.CovariateSmoothing,
            (m, v) => m with { CovariateSmoothing = v }
        )
        .Help("How smooth it is made, as `spar` in R's `smooth.spline`.", "0.5")
        .Idle(Unless(m => m.Observed.Covariate is not null, Say("there is no covariate")))
        .Key("dynamics.drift", Flag, m => m.Drifts, (m, v) => m with { Drifts = v })
        .Help("Whether ln MSY drifts at random.", "`false`")
        .Key(
            "dynamics.msy",
            Choice(("stochastic", true), ("deterministic", false)),
            m => m.HasStochasticMsy,
            (m, v) => m with { HasStochasticMsy = v }
        )
        .Help("The kind of reference point. The stochastic ones allow for the process error.", "`stochastic`")
        .Usual(Say("Kind of MSY"))
        .Key("dynamics.state_priors", OfState.Many(), m => m.StatePriors, (m, v) => m with { StatePriors = v })
        .Help("Priors on the stock at stated times.")
        .Section("observation", "How the series see the stock.")
        .Declare("observation.timing", Shape.Number)
        .Help("When in the year an index is observed, from 0 to 1, if its file gives only years.", "0.5")
        .Usual(Say("Timing of the index"))
        .Idle((model, _, _) => WhyNoTiming(model, null))
        .Key("observation.robust", Name.Many(), m => m.Robust, (m, v) => m with { Robust = v })
        .Help("The series that may have outliers: `catch`, `effort` or the names of indices.")
        .Key("observation.same_q", Groups, m => m.SameQ, (m, v) => m with { SameQ = v })
        .Help("Groups of indices that share a catchability, such as `[[\"Early\", \"Late\"]]`.")
        .Key("observation.same_variance", Groups, m => m.SameVariance, (m, v) => m with { SameVariance = v })
        .Help("Groups of indices that share an estimated variance.")
        .Key(
            "indices",
            Shape.ByName(OfIndex),
            (root, m, _) =>
                m with
                {
                    Parameters = ForParameters.ReadByIndex(root, m.Parameters, m.Observed.IndexNames, OfEach),
                },
            (m, _) => ParameterKeys.WrittenByIndex(m.Parameters, m.Observed.IndexNames, OfEach)
        )
        .Help("Settings for single indices, by name.")
        .Include("", ForParameters.Estimation, m => m.Parameters, (m, v) => m with { Parameters = v })
        .Section("management", "The scenarios of `shoal project`.")
        .Unread(ProjectionKeys.WhyNotProjected)
        .Include("management", Management.Keys, m => m.Management, (m, v) => m with { Management = v });

    public static readonly KeyTable<ContinuousModel> All = LatentKeys
        .Around(ContinuousFamily.Instance.Name, Own, m => m.Common, (m, v) => m with { Common = v })
        .Key("checks.jitters", IntegerIn(0, 10_000), m => m.Jitters, (m, v) => m with { Jitters = v })
        .Help("The number of random restarts.", "30");

    public static ContinuousModel Read(Setting root, IDataSource source)
    {
        ContinuousModel? known = root["base"] is { } file ? source.Foreign<ContinuousModel>(file) : null;
        Setting own = root.Section("indices");
        TimedData data = TimedKeys.Read(root.Section("data"), source, known?.Observed, [.. own.Entries.Keys]);
        string[] undated =
        [
            .. data.Indices.Where(index => index.Values.Any(one => one.Length > 0)).Select(index => index.Name),
        ];
        string[] assumed = Array.FindAll(undated, name => TimingOf(name) is null);
        source.Notes.AddIf(
            assumed.Length > 0,
            Say(
                $"The values of {List(assumed)} have only years, and are fitted at mid-year. To change that, set observation.timing."
            )
        );
        data = data with
        {
            Indices = Array.ConvertAll(data.Indices, index =>
                index.With(one =>
                    one with
                    {
                        Time = one.Time + (one.Length * (TimingOf(index.Name) ?? 0.5)),
                        Length = 0,
                    }
                )
            ),
        };
        ContinuousModel model = All.Read(
            root,
            (known ?? new(data)) with
            {
                Observed = data,
                Undated = undated,
            },
            new() { Data = source }
        );

        // An index that data.indices leaves out drops out of the other keys too.
        return root.Section("data")["indices"] is null
            ? model
            : model with
            {
                Robust = Used(model.Robust),
                SameQ = [.. model.SameQ.Select(Used)],
                SameVariance = [.. model.SameVariance.Select(Used)],
            };

        double? TimingOf(string index) =>
            Allowed.Share.ReadOptional(own.Section(index)["timing"] ?? root.Section("observation")["timing"]);

        string[] Used(IEnumerable<string> names) => [.. names.Intersect(data.All.Select(series => series.Name))];
    }

    private static WhyIdle Unless(Func<ContinuousModel, bool> holds, Message reason) =>
        (model, _, _) => holds(((ContinuousModel)model).Problem.Model) ? null : reason;

    private static Message? WhyNoTiming(IModel model, string? index) =>
        ((ContinuousModel)model).Undated.Any(name => name == (index ?? name))
            ? null
            : Say("the values have times of their own");
}
