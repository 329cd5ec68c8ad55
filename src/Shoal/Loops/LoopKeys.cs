using Shoal.Advice;
using Shoal.Loops.Procedures;
using static Shoal.Keys.Codecs;

namespace Shoal.Loops;

/// <summary>The keys of a closed loop's own tables.</summary>
internal static class LoopKeys
{
    /// <summary>What holds where the file says nothing.</summary>
    public static readonly LoopSettings Usual = new(new() { Years = 30, Draws = 100 }, null, new(), 0);

    private static readonly KeyTable<Robustness> OfRobustness = new KeyTable<Robustness>()
        .Key("from", Integer, r => r.From, (r, v) => r with { From = v })
        .Help("The first year of these changes.", "The year after the data")
        .Key("catchability_creep", Real, r => r.Creep, (r, v) => r with { Creep = v })
        .Help("The share by which each index's catchability grows in a year.", "0")
        .Key("hyperstability", Real, r => r.Hyperstability, (r, v) => r with { Hyperstability = v })
        .Help("The power of abundance that each index follows, about its level in that first year.", "1")
        .Key("under_reporting", Real, r => r.UnderReporting, (r, v) => r with { UnderReporting = v })
        .Help("The share of the true catch that is taken on top of the limit, and not reported.", "0")
        .Key("productivity", Real, r => r.Productivity, (r, v) => r with { Productivity = v })
        .Help("Multiplies r, or R0 at the same steepness. Status is then against the new reference points.", "1");

    public static readonly KeyTable<LoopSettings> All = new KeyTable<LoopSettings>()
        .Section(LoopNames.Loop, "The years of a closed loop, and what its procedures share.")
        .Key(
            "loop.years",
            Integer,
            l => l.Conditions.Years,
            (l, v) => l with { Conditions = l.Conditions with { Years = v } }
        )
        .Help("The years that a procedure manages.", "30")
        .Usual(Say("Years to manage"))
        .Key("loop.indices", Name.Many(writesEmpty: true), l => l.Indices, (l, v) => l with { Indices = v })
        .Help("The indices that go on, with a value in every year.", "Those with a value in the last three years")
        .Include(
            LoopNames.Loop,
            ProjectionKeys.Conditions.Include(ProjectionKeys.OfConnections),
            l => l.Conditions,
            (l, v) => l with { Conditions = v }
        )
        .At($"loop.{ProjectionKeys.MaxHarvestRate}")
        .Help(
            "[What a fleet can take](advice.md#what-a-fleet-can-take) of the true stock. A rate or an F that a procedure's rule states can still be taken.",
            "The truth's `projection.max_harvest_rate`"
        )
        .Declare(LoopNames.Loop, ProcedureKeys.All.Only(ProcedureKeys.Shared).Shape.Keys!)
        .Section(LoopNames.Robustness, "Changes to the truth of which no procedure is told.")
        .Include(LoopNames.Robustness, OfRobustness, l => l.Robustness, (l, v) => l with { Robustness = v })
        .Declare(LoopNames.Procedures, Shape.ByName(ProcedureKeys.All.Shape))
        .Help("The management procedures, by name.")
        .Usual(Say("Procedures"));
}
