using Shoal.Data;
using static Shoal.Keys.Codecs;

namespace Shoal.Advice;

/// <summary>The keys of [projection].</summary>
internal static class ProjectionKeys
{
    public const string MaxHarvestRate = "max_harvest_rate";

    private const string YearHelp = "The year in which it is judged.";

    private static readonly KeyTable<RiskLimit> Limit = new KeyTable<RiskLimit>()
        .Key("of", Choice(AdviceWords.Risks), r => r.Of, (r, v) => r with { Of = v })
        .Help("The outcome to avoid.", "`collapse`")
        .Usual(Say("Outcome to avoid"))
        .Key("limit", Real, r => r.Limit, (r, v) => r with { Limit = v })
        .Help("The most that its probability may be.", "0.05")
        .Usual(Say("Highest probability"))
        .Key("year", Integer, r => r.Year, (r, v) => r with { Year = v })
        .Help(YearHelp, "The final one");

    private static readonly KeyTable<RiskLimit> Goal = new KeyTable<RiskLimit>()
        .Key("of", Choice(AdviceWords.Goals), r => r.Of, (r, v) => r with { Of = v })
        .Help("The goal.", "`green`")
        .Usual(Say("Goal"))
        .Key("probability", Real, r => Math.Round(1 - r.Limit, 12), (r, v) => r with { Limit = Math.Round(1 - v, 12) })
        .Required("The least that its probability may be.")
        .Include(Limit.Only("year"));

    /// <summary>What the years to come are like. A closed loop has these keys too.</summary>
    public static readonly KeyTable<ProjectionSettings> Conditions = new KeyTable<ProjectionSettings>()
        .Key("interim_years", Integer, p => p.InterimYears, (p, v) => p with { InterimYears = v })
        .Help("The years between the data and the policy.", "One for each interim catch")
        .Key("interim_catches", Real.Many(), p => p.InterimCatches, (p, v) => p with { InterimCatches = v })
        .Help("Their total catches.", "The recent catch")
        .Key("implementation_sd", Real, p => p.ImplementationSd, (p, v) => p with { ImplementationSd = v })
        .Help(
            "The log-sd of the catch that is attempted, whose mean is the catch that was set. Interim years have none.",
            "0"
        )
        .Key(MaxHarvestRate, Real, p => p.MaxHarvestRate, (p, v) => p with { MaxHarvestRate = v })
        .Help(
            "The largest share of the stock that [a fleet can take](advice.md#what-a-fleet-can-take) in a year.",
            "0.9; for an age-structured model, what an F of 5 takes"
        )
        .Unread(usage => usage.Use == ModelUse.ClosedLoop ? null : WhyNotProjected(usage))
        .Key("process_error", Choice(AdviceWords.Errors), p => p.ProcessError, (p, v) => p with { ProcessError = v })
        .Help(
            "The process error of the years to come. An autocorrelated one goes on from each draw's last error.",
            "The model's own kind"
        )
        .Key("process_sd", Real, p => p.ProcessSd, (p, v) => p with { ProcessSd = v })
        .Help("Its log-sd.", "Each draw's own")
        .Key("autocorrelation", Real, p => p.Autocorrelation, (p, v) => p with { Autocorrelation = v })
        .Help(
            "Its autocorrelation.",
            "Each draw's own, or else that of the median deviations in the years with an index"
        );

    /// <summary>The further conditions of a family that has connected stocks and covariates.</summary>
    public static readonly KeyTable<ProjectionSettings> OfConnections = new KeyTable<ProjectionSettings>()
        .Key("allocation", Real.ByName(), p => p.Allocation, (p, v) => p with { Allocation = v })
        .Help("By name, each connected stock's share of a total catch.", "Its share of recent catch")
        .Whole()
        .Key("covariates", Scenario().ByName(), p => p.Covariates, (p, v) => p with { Covariates = v })
        .Help(
            "By name, a [covariate's](connected-stocks.md#covariates) values after the data, in its own unit: a number, a list, or `{ file, column }`.",
            "Its file's values as far as they go, and then its reference value"
        );

    public static readonly KeyTable<ProjectionSettings> All = new KeyTable<ProjectionSettings>()
        .Key("years", Integer, p => p.Years, (p, v) => p with { Years = v })
        .Help("The final biomass is the one after so many years of the policy.", "10")
        .Usual(Say("Years to project"))
        .Policies("harvest_rates", "Shares of each stock's biomass at the start of the year.")
        .Policies("catches", "Constant total catches.")
        .Usual(Say("Constant catches"))
        .Policies("fmsy_multiples", "Multiples of each draw's own Fmsy.")
        .Usual(Say("Multiples of Fmsy"))
        .Policies("f01_multiples", "Multiples of each draw's own F0.1.")
        .Policies(
            "recent_catch_multiples",
            "Multiples of the mean catch of the last three years, which is the median true catch where that is estimated. A warning says if a closure lowers it."
        )
        .Usual(Say("Multiples of recent catch"))
        .Policies(
            "fishing_mortalities",
            "Values of the fully selected F, for an [age-structured model](age-structured.md#projections)."
        )
        .Policies("ftarget_multiples", "Multiples of each draw's own [target F](reference-points.md).")
        .Policies("catch_multiples", "Multiples of the catch of one year.")
        .Key("catch_year", Integer, p => p.CatchYear, (p, v) => p with { CatchYear = v })
        .Help("That year.", "The last of the data")
        .Key("rules", RuleCodec.Rule.Many(), p => [.. p.PoliciesOrDefaults.Where(policy => policy.IsRule)], AddPolicies)
        .Help("Schedules and harvest control rules.")
        .Include(Conditions)
        .Key(
            "recruitment_years",
            ReferencePointKeys.Range,
            p => p.RecruitmentYears,
            (p, v) => p with { RecruitmentYears = v }
        )
        .Help(
            "In a model with ages, the first and last of the years whose recruits are drawn again, in place of the stock-recruit curve.",
            "The curve"
        )
        .Key("rho_adjust", Flag, p => p.AdjustsForRho ? true : null, (p, v) => p with { AdjustsForRho = v })
        .Help(
            "Whether to [adjust the starting stock](advice.md#adjusting-for-a-retrospective-pattern) for a strong retrospective pattern.",
            "`false`"
        )
        .Key(
            "previous_advice",
            RealIn(Allowed.Positive),
            p => p.PreviousAdvice,
            (p, v) => p with { PreviousAdvice = v }
        )
        .Help(
            "The catch that was advised for the year before the policies, with which the catch options are compared.",
            "None"
        )
        .Key("risk", Limit.AsValue(), p => p.Risk, (p, v) => p with { Risk = v })
        .Help("The limit under which the best policy is chosen.", "60% in the Kobe green zone")
        .Usual(Say("Risk limit"))
        .Key(
            "largest_catch",
            Goal.AsValue(_ => new() { Of = Risk.NotGreen }),
            p => p.LargestCatch,
            (p, v) => p with { LargestCatch = v }
        )
        .Help("Solves for the largest constant catch that meets a goal.")
        .Key("draws", Integer, p => p.Draws, (p, v) => p with { Draws = v })
        .Help("The number of futures, which take the posterior's draws in turn.", "10,000");

    public static Message? WhyNotProjected(Usage usage) =>
        usage.Use is ModelUse.Project or ModelUse.ProjectEnsemble
            ? null
            : Say("only 'shoal project' and 'shoal assess' use it");

    /// <summary>A list of plain policies, which are one number each.</summary>
    private static KeyTable<ProjectionSettings> Policies(
        this KeyTable<ProjectionSettings> keys,
        string name,
        string help
    )
    {
        (_, _, PolicyKind kind, Func<double, Policy> make) = Array.Find(AdviceWords.Lists, list => list.Key == name);
        return keys.Key(
                name,
                RuleCodec.Plain(make).Many(),
                p => [.. p.PoliciesOrDefaults.Where(policy => policy.Kind == kind)],
                AddPolicies
            )
            .Help(help);
    }

    private static ProjectionSettings AddPolicies(ProjectionSettings settings, IReadOnlyList<Policy> more) =>
        settings with
        {
            Policies = [.. settings.Policies, .. more],
        };

    private static Codec<YearlyValue> Scenario() =>
        new(
            Shape.Number.OneOrList | TableKeys.Column,
            (given, _, scope) =>
                given.AsTable is not null ? scope.Data.Stock().ReadVariable(given)
                : given.AsList is null ? given.Number()
                : new Series(
                    "scenario",
                    scope.Data.Stock().Stock.LastYear + 1,
                    given.Items.Select(item => item.Number())
                ),
            (value, scope) => value.ByYear is { } series ? scope.Write(scope.Numbered("scenario"), series) : value[0]
        );
}
