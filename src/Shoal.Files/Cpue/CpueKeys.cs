using Shoal.Cpue;
using Shoal.Files.Settings;
using static Shoal.Files.Models.ModelKeys;
using static Shoal.Files.Settings.KeyKind;

namespace Shoal.Files.Cpue;

/// <summary>Every key of a CPUE model's file.</summary>
internal static class CpueKeys
{
    public const string Kind = "cpue";

    public static readonly KeySpec Root = new(
        "",
        Table,
        "A Shoal model file for a CPUE index.",
        [
            .. Heading(Kind),
            new(
                "data",
                Table,
                "The data files. Paths are relative to this file.",
                [
                    File("records", "A table with a row for each record of fishing, and a column of years or dates."),
                    File("grid", "A table of the cells over which the index is averaged."),
                    new("complete", Names, "Further columns that a record must have, so that models with different terms use the same records."),
                    new("first_year", Integer, "Leaves out earlier records."),
                    new("last_year", Integer, "Leaves out later records."),
                    new("caveats", Names, "Sentences about the data, which every result repeats among its warnings."),
                    .. Reading().Where(key => key.Name is not ("series_column" or "stock_column")),
                ]
            ),
            new(
                "cpue",
                Table,
                "The model of the records.",
                new("formula", Text, "As in R, such as catch / effort ~ factor(year) + spline(sst, 3) + (1 | vessel)."),
                new("family", Text, "The distribution of the CPUE. The default is lognormal.") { Words = WordsOf(CpueWords.Families) },
                new("presence_formula", Text, "The terms of a delta model's presence part, if they are not those of the formula."),
                new("zeros", Text, "What a lognormal or gamma model does with records that caught nothing.") { Words = WordsOf(CpueWords.Zeros) },
                new("method", Text, "How a lognormal part is fitted. The default is ML.") { Words = WordsOf(CpueWords.Methods) },
                new("correlation", Text, "Of a lognormal part's errors within each year.") { Words = WordsOf(CpueWords.Correlations) },
                new("coordinates", Names, "The two columns of positions. The default is those named like lon and lat."),
                new("distance", Text, "Euclidean in the coordinates' unit, or great-circle in km.") { Words = WordsOf(CpueWords.Distances) },
                new("range", KeyKind.Number, "Fixes the correlation's range."),
                new("nugget", KeyKind.Number, "Fixes the share of the variance that is not spatial."),
                new("likelihood", Text, "The default, auto, is exact while that is quick.") { Words = WordsOf(CpueWords.Likelihoods) },
                new("neighbours", Integer, "The number of positions on which Vecchia's likelihood conditions.")
            ),
            new(
                "index",
                Table,
                "How the fit becomes an index.",
                new("name", Text, "The name of the index. The default is CPUE."),
                new("at", Anything, "Columns to hold at one value, such as { depth = 150 }."),
                new("area", Name, "The weight of each cell of data.grid: a column, or arithmetic on some."),
                new("cell", KeyKind.Number, "In place of a grid, the side of square cells that each count by their area.")
            ),
            new(
                "sampler",
                Table,
                "Random numbers.",
                new KeySpec("seed", Integer, "For the randomised residuals of zeros. No estimate depends on it.")
            ),
            Report(),
        ]
    );
}
