using System.Text.Json.Serialization;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Quantities;

/// <summary>What the target biomass and F are. Checkpoints store these by their numbers.</summary>
internal enum TargetBasis
{
    Msy,
    Spr,
    F01,
    Depletion,
    Given,
}

/// <summary>One draw of a stock at equilibrium, which is all that a family must give for its targets to be found.</summary>
internal interface IEquilibrium
{
    double Unfished { get; }

    double F01 { get; }

    /// <summary>The biomass that an F leaves. In a model with ages, that is spawners per recruit times the mean recruits.</summary>
    double BiomassAt(double fishing);

    /// <summary>The F that holds the stock at a share of the unfished biomass.</summary>
    double FishingAt(double depletion);

    /// <summary>The F that leaves a share of the unfished spawners per recruit. Only a model with ages is asked.</summary>
    double FishingAtSpr(double share) => throw new NotSupportedException();
}

/// <summary>The targets and limits by which a stock is judged. Checkpoints store it under its property names.</summary>
internal sealed record ReferencePoints
{
    /// <summary>Bmsy and Fmsy, with no limits.</summary>
    public static readonly ReferencePoints Usual = new();

    public TargetBasis Basis { get; init; }

    /// <summary>The share of unfished spawners per recruit that the target F leaves.</summary>
    public double Spr { get; init; } = 0.4;

    /// <summary>The target B/K.</summary>
    public double? Depletion { get; init; }

    public double? GivenB { get; init; }

    public double? GivenF { get; init; }

    /// <summary>The first and last of the years whose mean recruits scale values per recruit. Null for all.</summary>
    public YearRange? RecruitmentYears { get; init; }

    /// <summary>As a share of the target biomass.</summary>
    public double? BLimit { get; init; }

    /// <summary>As a multiple of the target F.</summary>
    public double? FLimit { get; init; }

    [JsonIgnore]
    public bool IsMsy => Basis == TargetBasis.Msy;

    /// <summary>Whether its biomass is a value per recruit, in a model that has recruits.</summary>
    [JsonIgnore]
    public bool IsPerRecruit => Basis is TargetBasis.Spr or TargetBasis.F01;

    /// <summary>The names in results of the targets and of the status against them.</summary>
    [JsonIgnore]
    public TargetNames Names => IsMsy ? TargetNames.OfMsy : TargetNames.OfOthers;

    /// <summary>What a reader is shown for the target biomass, such as "Bmsy" or "SSB40%".</summary>
    [JsonIgnore]
    public string BLabel => (Basis == TargetBasis.Spr ? "SSB" : "B") + Subscript;

    [JsonIgnore]
    public string FLabel => "F" + Subscript;

    /// <summary>What the targets and any limits are, in sentences. It is empty for the usual ones.</summary>
    [JsonIgnore]
    public Message Definition =>
        Sentences(
            Basis switch
            {
                TargetBasis.Msy => null,
                TargetBasis.Spr => Say(
                    $"The target F is {FLabel}, which leaves {Plain(100 * Spr)}% of the unfished spawning biomass per recruit. The target biomass, {BLabel}, is that spawning biomass per recruit times the mean recruits of {RecruitmentYears?.InWords() ?? Say("all years")}."
                ),
                TargetBasis.F01 when RecruitmentYears is { } years => Say(
                    $"The target F is F0.1. The target biomass, B0.1, is its spawning biomass per recruit times the mean recruits of {years.InWords()}."
                ),
                TargetBasis.F01 => Say(
                    "The target F is F0.1, and the target biomass, B0.1, is what that leaves in the long run. In a model with ages, that is with the mean recruits of all years."
                ),
                TargetBasis.Depletion => Say(
                    $"The target biomass is {Plain(100 * Depletion!.Value)}% of the unfished, and the target F is the one that holds the stock there."
                ),
                _ => Say(
                    $"The targets are given, with no uncertainty: a biomass of {Number(GivenB!.Value)} and an F of {Plain(GivenF!.Value)}."
                ),
            },
            BLimit is null ? null : Say($"The limit on biomass is {BLimitLabel}."),
            FLimit is null ? null : Say($"The limit on F is {FLimitLabel}.")
        );

    /// <summary>Such as "0.4 Bmsy".</summary>
    [JsonIgnore]
    public string BLimitLabel => $"{Plain(BLimit ?? double.NaN)} {BLabel}";

    [JsonIgnore]
    public string FLimitLabel => $"{Plain(FLimit ?? double.NaN)} {FLabel}";

    [JsonIgnore]
    public bool HasLimits => (BLimit ?? FLimit) is not null;

    /// <summary>For the caption of a figure whose panels are <see cref="Marked"/>.</summary>
    [JsonIgnore]
    public Message? LimitsNote => HasLimits ? Say("Red lines are the limits.") : null;

    private string Subscript =>
        Basis switch
        {
            TargetBasis.Msy => "msy",
            TargetBasis.Spr => Plain(100 * Spr) + "%",
            TargetBasis.F01 => "0.1",
            _ => "target",
        };

    /// <summary>The targets of one draw, on any basis but MSY.</summary>
    public (double B, double F) Of(IEquilibrium stock)
    {
        double fishing = Basis switch
        {
            TargetBasis.Spr => stock.FishingAtSpr(Spr),
            TargetBasis.F01 => stock.F01,
            TargetBasis.Depletion => stock.FishingAt(Depletion!.Value),
            _ => GivenF!.Value,
        };
        return (
            IsPerRecruit ? stock.BiomassAt(fishing)
            : Basis == TargetBasis.Depletion ? Depletion!.Value * stock.Unfished
            : GivenB!.Value,
            fishing
        );
    }

    /// <summary>The name of a quantity, with any against Bmsy or Fmsy changed to the same against these targets.</summary>
    public string InPlaceOf(string quantity) =>
        Array.IndexOf(TargetNames.OfMsy.All, quantity) is >= 0 and int place ? Names.All[place] : quantity;

    /// <summary>What a target or a ratio to it is called, such as "F/F40%". Null for any other quantity.</summary>
    public string? Label(string quantity) =>
        quantity switch
        {
            Btarget => BLabel,
            Ftarget => FLabel,
            BOverTarget or LastBOverTarget => $"{BLabel[..^Subscript.Length]}/{BLabel}",
            FOverTarget or LastFOverTarget => $"F/{FLabel}",
            _ => null,
        };

    /// <summary>A yearly quantity on an axis.</summary>
    public Message Axis(string quantity, string? unit = null) =>
        Label(quantity) is { } label
            ? Symbol($"{label[..^Subscript.Length]}_{{{Subscript}}}")
            : Labels.Yearly(quantity, unit);

    /// <summary>Marks the target on a panel of a yearly ratio to it, and the limit if there is one.</summary>
    public Panel Marked(Panel panel, string ratio) =>
        (IsFishing(ratio) ? FLimit : BLimit) is double limit ? panel.Level(1).Limit(limit) : panel.Level(1);
}

/// <summary>The names in results of two targets, of the yearly ratios to them, and of those in the last year.</summary>
internal sealed record TargetNames(string B, string F, string BRatio, string FRatio, string LastB, string LastF)
{
    public static readonly TargetNames OfMsy = new(Bmsy, Fmsy, BOverBmsy, FOverFmsy, LastBOverBmsy, LastFOverFmsy);
    public static readonly TargetNames OfOthers = new(
        Btarget,
        Ftarget,
        BOverTarget,
        FOverTarget,
        LastBOverTarget,
        LastFOverTarget
    );

    public string[] Scalars => [LastB, LastF, B, F];

    public string[] Ratios => [BRatio, FRatio];

    public string[] All => [.. Scalars, .. Ratios];
}

/// <summary>A first and a last year.</summary>
internal sealed record YearRange(int First, int Last)
{
    public Message InWords() => Spans(Enumerable.Range(First, Last - First + 1));

    /// <summary>Its places among a model's years. A peel may have only some of them; with none, it takes its last year.</summary>
    public Range Within(int firstYear, int count) =>
        Math.Clamp(First - firstYear, 0, count - 1)..Math.Clamp(Last - firstYear + 1, 1, count);
}
