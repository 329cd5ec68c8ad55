using System.Text.RegularExpressions;
using Shoal.Tests.Shared;

namespace Shoal.Bench;

/// <summary>One line of the table. A cost with 128-bit vectors is NaN where it was not measured.</summary>
internal sealed record Line(
    string What,
    string Shoal,
    string Against = "",
    string Ratio = "",
    string Narrow = "",
    string Target = ""
)
{
    /// <summary>How many times as fast as a peer.</summary>
    public static Line Faster(string what, (double Own, double Narrow) cost, string peer, double theirs, int? least) =>
        new(
            what,
            Number(cost.Own),
            $"{peer} {Number(theirs)}",
            $"**{Times(theirs / cost.Own)}**",
            Times(theirs / cost.Narrow),
            least is null ? "" : $"≥ {least}×"
        );

    /// <summary>A cost as a multiple of another.</summary>
    public static Line Multiple(
        string what,
        (double Own, double Narrow) cost,
        string yardstick,
        double theirs,
        string target
    ) =>
        new(
            what,
            Number(cost.Own),
            $"{yardstick} {Number(theirs)}".Trim(),
            $"**{Decimals(cost.Own / theirs, 2)}**",
            double.IsNaN(cost.Narrow) ? "" : Decimals(cost.Narrow / theirs, 2),
            target
        );

    public static Line Memory(string what, Usage usage, int? most = null) =>
        new(
            $"{what}, peak MB",
            Decimals(usage.Megabytes, 0),
            Target: most is null ? "" : $"≤ {Decimals(most.Value, 0)}"
        );

    /// <summary>The same measurement with the machine's own vectors, and with 128-bit ones.</summary>
    public static (double Own, double Narrow) Both(Func<bool, double> measure) => (measure(false), measure(true));

    public override string ToString() => $"| {What} | {Shoal} | {Against} | {Ratio} | {Narrow} | {Target} |";

    private static string Times(double ratio) => Decimals(ratio, ratio < 10 ? 1 : 0) + "×";
}

/// <summary>The table of docs/performance.md.</summary>
internal static partial class Table
{
    public static readonly OrderedDictionary<string, (string Heading, Func<Tool, IEnumerable<Line>> Lines)> Groups =
        new()
        {
            ["production"] = ("Production models", ProductionBench.Lines),
            ["repeats"] = ("Checks and experiments", RepeatBench.Lines),
            ["projection"] = ("Projections", ProjectionBench.Lines),
            ["loop"] = ("Closed loops", LoopBench.Lines),
            ["cpue"] = ("CPUE models", CpueBench.Lines),
            ["ages"] = ("Age-structured models", AgeBench.Lines),
            ["continuous"] = ("Production in continuous time", ContinuousBench.Lines),
            ["workbench"] = ("The workbench", WorkbenchBench.Lines),
            ["sizes"] = ("Growth with size", SizeBench.Lines),
        };

    /// <summary>Prints each line as it is measured. The whole table also replaces the one in the docs.</summary>
    public static void Make(Tool tool, string[] groups)
    {
        List<string> table = [];
        Add(
            "| Work, in CPU s unless stated | Shoal | Against | Ratio | At 128 bits | Target |\n|---|--:|--:|--:|--:|--:|"
        );
        foreach ((string heading, var lines) in (groups is [] ? [.. Groups.Keys] : groups).Select(name => Groups[name]))
        {
            foreach (Line line in lines(tool).Prepend(new($"**{heading}**", "")))
            {
                Add(line.ToString());
            }
        }

        if (groups is [])
        {
            string page = Path.Combine(Repository.Root, "docs", "performance.md");
            File.WriteAllText(
                page,
                FirstTable().Replace(File.ReadAllText(page), _ => string.Join('\n', table) + "\n", count: 1)
            );
        }

        void Add(string line)
        {
            Console.WriteLine(line);
            table.Add(line);
        }
    }

    [GeneratedRegex(@"(^\|.*\n)+", RegexOptions.Multiline)]
    private static partial Regex FirstTable();
}
