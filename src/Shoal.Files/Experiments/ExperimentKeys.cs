using Shoal.Experiments;
using Shoal.Files.Settings;
using static Shoal.Files.Settings.KeyKind;

namespace Shoal.Files.Experiments;

/// <summary>Every key of an experiment's file.</summary>
internal static class ExperimentKeys
{
    public const int Format = 1;

    public static readonly KeySpec Root = new(
        "",
        Table,
        "A Shoal experiment.",
        [
            new("format", Integer, "The version of the file format. The default is 1."),
            new("title", Text, "The heading of the report."),
            new("base", Names, "The model file that every run starts from, or data files to fit with every setting at its default."),
            new("set", Anything, "Keys of the model file to change in every run."),
            new("vary", Anything, "The factors. Every combination of their levels is run."),
            new(ModelVariants.TruthKey, Text, "For a simulation test or a closed loop, the model file of the truth. The default is the base."),
            new("replicates", Integer, "For either, the number of replicates. The default is 100."),
            new("warm_start", Flag, "Whether a simulation test's age-structured fits start from the first. The default is true."),
            new(
                "compare",
                Table,
                "How the runs are compared.",
                new("criterion", Text, "The criterion that ranks runs and is profiled.") { Words = Criteria.All },
                new("biomass_years", Anything, "Years whose biomass is reported as a quantity."),
                new("limit", KeyKind.Number, "In a closed loop, the B/Bmsy below which the stock has breached its limit. The default is 0.4."),
                new("years", Pair, "In a closed loop, the first and last years that the measures cover. The default is all."),
                new("full_results", Flag, "Whether each run also gets a results folder of its own.")
            ),
            new(
                "ensemble",
                Table,
                "A weighted mixture of the runs.",
                new("weights", Anything, "equal, stacking or criterion; or a weight for each run."),
                new("over", Names, "The factors to average over. The default is all.")
            ),
            .. Loops.LoopKeys.Tables,
        ]
    );
}
