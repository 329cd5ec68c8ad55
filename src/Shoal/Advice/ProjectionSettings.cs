using Shoal.Data;

namespace Shoal.Advice;

/// <summary>The process error of the years to come.</summary>
public enum FutureError
{
    /// <summary>None.</summary>
    Off,

    /// <summary>Each year's is new.</summary>
    Independent,

    /// <summary>Each year's follows on from the last, starting from each draw's own.</summary>
    Autocorrelated,
}

/// <summary>An outcome to avoid. If the model chose other targets, they take the place of Bmsy and Fmsy.</summary>
public enum Risk
{
    /// <summary>B below a quarter of Bmsy.</summary>
    Collapse,

    /// <summary>B below Bmsy.</summary>
    Overfished,

    /// <summary>F above Fmsy.</summary>
    Overfishing,

    /// <summary>Overfished, or overfishing, or both.</summary>
    NotGreen,

    /// <summary>B at or below what it was when the policy began.</summary>
    Decline,

    /// <summary>B below the model's limit.</summary>
    BelowBLimit,

    /// <summary>F above the model's limit.</summary>
    AboveFLimit,
}

/// <summary>The most that the probability of an outcome may be.</summary>
public sealed record RiskLimit
{
    /// <summary>The outcome. The default is collapse.</summary>
    public Risk Of { get; init; }

    /// <summary>The probability. The default is 0.05.</summary>
    public double Limit { get; init; } = 0.05;

    /// <summary>The year in which it is judged. The default is the final one.</summary>
    public int? Year { get; init; }
}

/// <summary>How to carry a fit forward.</summary>
public sealed record ProjectionSettings
{
    /// <summary>The final biomass is the one after so many years of the policy. The default is 10.</summary>
    public int Years { get; init; } = 10;

    /// <summary>The default is a range of multiples of Fmsy and of recent catch, and the ICES rule.</summary>
    public IReadOnlyList<Policy> Policies { get; init; } = [];

    /// <summary>The years between the data and the policy. The default is one for each interim catch.</summary>
    public int? InterimYears { get; init; }

    /// <summary>Their total catches. Years past the end of the list take the recent catch.</summary>
    public IReadOnlyList<double> InterimCatches { get; init; } = [];

    /// <summary>The log-sd of the catch that is taken about the one that is set, which is its mean.</summary>
    public double ImplementationSd { get; init; }

    /// <summary>
    /// The largest share of the stock that the fleets can take in a year. A policy that states a higher rate still takes that. The default
    /// is 0.9 in a production model. In an age-structured one it is a share of the selected biomass, and by default only F is limited, to 5.
    /// </summary>
    public double? MaxHarvestRate { get; init; }

    /// <summary>The default is the kind that the model has.</summary>
    public FutureError? ProcessError { get; init; }

    /// <summary>Its log-sd, in place of each draw's own.</summary>
    public double? ProcessSd { get; init; }

    /// <summary>Its autocorrelation, in place of each draw's own or, in a model without one, that of the fitted deviations.</summary>
    public double? Autocorrelation { get; init; }

    /// <summary>Each connected stock's share of a total catch, by name. The default is its share of recent catch.</summary>
    public IReadOnlyDictionary<string, double> Allocation { get; init; } = new Dictionary<string, double>();

    /// <summary>Covariates' values after the data, by name and in their own units. One left out stays at its reference value.</summary>
    public IReadOnlyDictionary<string, YearlyValue> Covariates { get; init; } = new Dictionary<string, YearlyValue>();

    /// <summary>The limit under which the policy with the largest mean catch is named the best. The default asks for 60% in the Kobe green zone.</summary>
    public RiskLimit Risk { get; init; } = new() { Of = Advice.Risk.NotGreen, Limit = 0.4 };

    /// <summary>If given, the largest constant catch within this limit is found and joins the policies.</summary>
    public RiskLimit? LargestCatch { get; init; }

    /// <summary>The number of futures, which take the posterior's draws in turn. The default is 10,000.</summary>
    public int Draws { get; init; } = 10_000;

    /// <summary>Those of the model that is projected.</summary>
    internal ReferencePoints Points { get; init; } = ReferencePoints.Usual;

    /// <summary>The years whose recruits are drawn again, in place of the stock-recruit curve.</summary>
    internal YearRange? RecruitmentYears { get; init; }

    /// <summary>Whether a strong retrospective pattern is taken out of the starting stock.</summary>
    internal bool AdjustsForRho { get; init; }

    /// <summary>The year whose catch some policies multiply. Null for the last.</summary>
    internal int? CatchYear { get; init; }

    /// <summary>The catch that was advised for the year before the policies.</summary>
    internal double? PreviousAdvice { get; init; }

    /// <summary>Whether the family gives the ICES advice itself, so that a second figure for it is not among the defaults.</summary>
    internal bool HasOwnIcesRule { get; init; }

    internal int Interim => InterimYears ?? InterimCatches.Count;

    /// <summary>The years after the data that have a catch, the final one included.</summary>
    internal int Length => Interim + Years + 1;

    internal IReadOnlyList<Policy> PoliciesOrDefaults =>
        Policies.Count > 0
            ? Policies
            :
            [
                .. new[] { 0, 0.4, 0.6, 0.8, 1, 1.2 }.Select<double, Policy>(
                    Points.IsMsy ? Policy.FmsyMultiple : Policy.FtargetMultiple
                ),
                .. new[] { 0.6, 0.8, 1, 1.2, 1.4 }.Select(Policy.RecentCatchMultiple),
                .. HasOwnIcesRule ? [] : new[] { Policy.Ices() },
            ];
}
