using static Shoal.Keys.Codecs;

namespace Shoal.Keys;

/// <summary>The keys of [reference_points].</summary>
internal static class ReferencePointKeys
{
    public const string Table = "reference_points";

    public static readonly (string Word, TargetBasis Value)[] Bases =
    [
        ("msy", TargetBasis.Msy),
        ("spr", TargetBasis.Spr),
        ("f0.1", TargetBasis.F01),
        ("depletion", TargetBasis.Depletion),
        ("given", TargetBasis.Given),
    ];

    public static readonly Codec<YearRange> Range = new(
        Shape.Pair,
        setting => Years.Read(setting, default, new()) is var (first, last) ? new(first, last) : null!,
        years => Setting.Of([years.First, years.Last])
    );

    private static readonly Codec<double> Fraction = RealIn(
        new(x => x is >= 0.01 and <= 0.99, Say("a share from 0.01 to 0.99, such as 0.4"))
    );

    public static readonly KeyTable<ReferencePoints> All = new KeyTable<ReferencePoints>()
        .Key("basis", Choice(Bases), p => p.IsMsy ? null : p.Basis, (p, v) => p with { Basis = v })
        .Help(
            "What the [targets](reference-points.md) are. Status, the Kobe plot, risks and rules all follow them.",
            "`msy`"
        )
        .Usual(Say("Kind of target"))
        .Key("spr", Fraction, p => p.Basis == TargetBasis.Spr ? p.Spr : null, (p, v) => p with { Spr = v })
        .Help("For `spr`, the share of unfished spawning biomass per recruit that the target F leaves.", "0.4")
        .Key("recruitment_years", Range, p => p.RecruitmentYears, (p, v) => p with { RecruitmentYears = v })
        .Help(
            "For `spr` and `f0.1` in a model with ages, the first and last of the years whose mean recruits give the target biomass.",
            "All"
        )
        .Key("B_K", Fraction, p => p.Depletion, (p, v) => p with { Depletion = v })
        .Help("For `depletion`, the target biomass as a share of the unfished.")
        .Key("B", RealIn(Allowed.Positive), p => p.GivenB, (p, v) => p with { GivenB = v })
        .Help("For `given`, the target biomass, which in a model with ages is spawning biomass.")
        .Key(
            "F",
            RealIn(new(x => x is >= 1e-6 and <= 5, Say("an F above 0 and at most 5"))),
            p => p.GivenF,
            (p, v) => p with { GivenF = v }
        )
        .Help(
            "For `given`, the target F on the scale of Fmsy: catch over biomass, or in a model with ages the fully selected F."
        )
        .Key(
            "b_limit",
            RealIn(new(x => x is > 0 and <= 1, Say("a share of the target above 0 and at most 1, such as 0.4"))),
            p => p.BLimit,
            (p, v) => p with { BLimit = v }
        )
        .Help("The limit on biomass, as a share of its target.", "None")
        .Usual(Say("Limit on biomass"))
        .Key(
            "f_limit",
            RealIn(new(x => x is >= 1 and <= 20, Say("a multiple of the target from 1 to 20, such as 1.4"))),
            p => p.FLimit,
            (p, v) => p with { FLimit = v }
        )
        .Help("The limit on F, as a multiple of its target.", "None")
        .Usual(Say("Limit on F"));

    /// <summary>The keys that only one basis takes, and whether it needs each.</summary>
    private static readonly (string Key, TargetBasis Basis, bool IsNeeded)[] OfOneBasis =
    [
        ("spr", TargetBasis.Spr, false),
        ("B_K", TargetBasis.Depletion, true),
        ("B", TargetBasis.Given, true),
        ("F", TargetBasis.Given, true),
    ];

    /// <summary>
    /// Refuses a table that does not suit its model. A key of another basis is refused too: with only a warning, advice that was meant
    /// to be on F40% would be on MSY.
    /// </summary>
    public static void Check(Setting table, IAssessment model)
    {
        ReferencePoints points = model.Common.Points;
        string basis = Bases.WordFor(points.Basis);
        table["basis"]
            ?.RefuseIf(
                !model.Family.Bases.Contains(points.Basis),
                Say(
                    $"a model of kind '{model.Family.Name}' has no such reference points. It takes {List(model.Family.Bases.Select(Bases.WordFor), "or")}."
                )
            );
        foreach ((string key, TargetBasis owner, bool isNeeded) in OfOneBasis)
        {
            table[key]
                ?.RefuseIf(
                    owner != points.Basis,
                    Say($"this is for basis = \"{Bases.WordFor(owner)}\", and the basis is \"{basis}\".")
                );
            table.RefuseIf(
                isNeeded && owner == points.Basis && table[key] is null,
                Say($"basis = \"{basis}\" needs the key {key}.")
            );
        }

        if (table["recruitment_years"] is { } years)
        {
            years.RefuseIf(
                !points.IsPerRecruit || !model.Family.HasAges,
                Say("this is for the bases \"spr\" and \"f0.1\", in a model with ages.")
            );
            RequireWithin(points.RecruitmentYears, model.Years, Table, "recruitment_years");
        }
    }

    public static void RequireWithin(YearRange? years, (int First, int Last) data, params string[] key) =>
        Refusals.Require(
            years is null || (years.First >= data.First && years.Last <= data.Last),
            key,
            $"must be within the years of the data, {data.First} to {data.Last}."
        );
}
