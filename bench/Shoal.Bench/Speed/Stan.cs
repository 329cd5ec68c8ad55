using System.Text.RegularExpressions;
using Shoal.Tests.Shared;

namespace Shoal.Bench;

/// <summary>The tuned Stan model that Shoal is measured against.</summary>
internal static partial class Stan
{
    public static readonly int[] Seeds = [1, 2, 3];

    private static readonly Dictionary<(string, int, int), Rate> Done = [];

    /// <summary>The CPU seconds of a fit of swordfish with 4 × 2,000 iterations, which is the yardstick for repeated work.</summary>
    public static double Swordfish => Seeds.Select(seed => Fit("swordfish", 1000, seed).Seconds).Median();

    /// <summary>Each fit is made once in a run. Its time leaves out compiling the model, starting R and summarising.</summary>
    public static Rate Fit(string name, int draws, int seed) =>
        Done.TryGetValue((name, draws, seed), out Rate rate)
            ? rate
            : Done[(name, draws, seed)] = Run(name, draws, seed);

    private static Rate Run(string name, int draws, int seed)
    {
        string[] tuning = name == "bigeye" ? ["centre=0.7"] : [];
        string script = Path.Combine(Repository.SharedFolder, "tools", "peers", "run_production.R");
        string cache = Path.Combine(Path.GetTempPath(), "shoal-stan-cache");
        GroupCollection line = StanResult()
            .Match(
                Measure.Run(
                    "Rscript",
                    [
                        script,
                        Repository.Reference("production", name),
                        $"cache={cache}",
                        $"draws={draws}",
                        $"seed={seed}",
                        .. tuning,
                    ]
                )
            )
            .Groups;
        return new Rate(Measure.Parse(line[1].Value), Measure.Parse(line[2].Value));
    }

    [GeneratedRegex(@"([\d.]+) CPU s, min bulk ESS (\d+)")]
    private static partial Regex StanResult();
}

/// <summary>CPU seconds, and the effective draws that they bought.</summary>
internal readonly record struct Rate(double Seconds, double Ess)
{
    /// <summary>CPU seconds for 1,000 effective draws.</summary>
    public double Cost => 1000 * Seconds / Ess;
}
