using Shoal.Loops;
using static Shoal.Keys.Codecs;

namespace Shoal.Experiments;

/// <summary>What an experiment's file says, apart from its models, its factors and a closed loop's own tables.</summary>
internal sealed record ExperimentChoices
{
    public string? Title { get; init; }

    public int Replicates { get; init; } = 100;

    public bool StartsWarm { get; init; } = true;

    /// <summary>Null for the family's first.</summary>
    public string? Criterion { get; init; }

    public IReadOnlyList<int> BiomassYears { get; init; } = [];

    public bool HasFullResults { get; init; }

    public LoopMeasures Measures { get; init; } = new(0.4, null);
}

/// <summary>Every key of an experiment's file.</summary>
internal static class ExperimentKeys
{
    /// <summary>The key that names the truth, and the start of any key that changes it.</summary>
    public const string Truth = "truth";

    public static readonly (string Word, Weighting Value)[] Weightings =
    [
        ("equal", Weighting.Equal),
        ("stacking", Weighting.Stacking),
        ("criterion", Weighting.Criterion),
        ("hindcast", Weighting.Hindcast),
    ];

    public static readonly KeyTable<ExperimentChoices> All = new KeyTable<ExperimentChoices>()
        .Declare("", [CommonKeys.FormatKey])
        .Key("title", Text, e => e.Title, (e, v) => e with { Title = v })
        .Help("The heading of the report.", "The base's")
        .Declare("base", Shape.Path.OneOrList)
        .Help(
            "The model file that every run starts from, or data files to fit with every setting at its default.",
            "Required"
        )
        .Declare("set", Shape.ByName(Shape.Anything))
        .Help("Keys of the model file to change in every run.")
        .Declare("vary", Shape.ByName(Shape.Anything))
        .Help(
            "The factors. Every combination of their levels is run. The word `profile` lets Shoal choose a parameter's levels."
        )
        .Declare(Truth, Shape.Path)
        .Help(
            "For a [simulation test](simulation-tests.md) or a [closed loop](closed-loop.md), the model file of the truth.",
            "The base"
        )
        .Key("replicates", Integer, e => e.Replicates, (e, v) => e with { Replicates = v })
        .Help("The number of replicates of a simulation test or a closed loop.", "100")
        .Usual(Say("Replicates"))
        .Key("warm_start", Flag, e => e.StartsWarm, (e, v) => e with { StartsWarm = v })
        .Help("Whether a simulation test's age-structured fits start from the first.", "`true`")
        .Section("compare", "How the runs are compared.")
        .Key("compare.criterion", Word(Criteria.All), e => e.Criterion, (e, v) => e with { Criterion = v })
        .Help(
            "The criterion that ranks runs and is profiled. CPUE and age-structured models have `AIC` and `BIC`, and production models the others.",
            "`DIC_plug_in`, or `AIC`"
        )
        .Key("compare.biomass_years", Integer.Many(), e => e.BiomassYears, (e, v) => e with { BiomassYears = v })
        .Help("The years whose biomass in a production model becomes a quantity, such as `B[1990]`.", "None")
        .Key(
            "compare.limit",
            RealIn(new(x => x is > 0 and <= 2, Say("a B/Bmsy above 0 and at most 2"))),
            e => e.Measures.Limit,
            (e, v) => e with { Measures = e.Measures with { Limit = v } }
        )
        .Help(
            "For a closed loop's [measures](closed-loop.md#measures), the share of the target biomass below which the stock has breached its limit.",
            "`reference_points.b_limit`, or else 0.4"
        )
        .Key(
            "compare.years",
            Years,
            e => e.Measures.Years,
            (e, v) => e with { Measures = e.Measures with { Years = v } }
        )
        .Help("The first and last years that those measures cover.", "All")
        .Key("compare.full_results", Flag, e => e.HasFullResults, (e, v) => e with { HasFullResults = v })
        .Help("Whether each run also gets its own results folder and report, under `runs/`.", "`false`")
        .Section("ensemble", "A weighted mixture of the runs.")
        .Declare("ensemble.weights", Shape.OneOf(Weightings) | Shape.Number.OneOrList | Shape.ByName(Shape.Number))
        .Help(
            "`stacking` is of the leave-one-out predictions, `criterion` is in proportion to exp(−criterion/2), and `hindcast` to 1/MASE. A list has a weight for each run, with the last factor changing fastest. For one factor, a table may give them by level.",
            "`equal`"
        )
        .Usual(Say("Weights"))
        .Declare("ensemble.must_pass", Shape.Text.OneOrList)
        .Help(
            "The [checks](checks.md) that a run must not fail, or it is left out. `mohn_rho` stands for every check whose name starts so.",
            "None"
        )
        .Usual(Say("Checks to pass"))
        .Declare("ensemble.over", Shape.Text.OneOrList)
        .Help("The factors to average over. There is an ensemble for each combination of the others.", "All")
        .Declare("", LoopKeys.All.Shape.Keys!);
}
