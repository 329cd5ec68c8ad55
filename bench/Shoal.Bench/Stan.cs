using System.Text.RegularExpressions;
using Shoal.Tests.Shared;

namespace Shoal.Bench;

/// <summary>The tuned Stan model that Shoal is measured against.</summary>
internal static partial class Stan
{
    /// <summary>The first call compiles the model into a cache, and its time is not used.</summary>
    public static Rate Fit(string name, string[] tuning, int draws, int seed)
    {
        string script = Path.Combine(Repository.SharedFolder, "tools", "peers", "run_production.R"),
            cache = Path.Combine(Path.GetTempPath(), "shoal-stan-cache");
        GroupCollection line = StanResult()
            .Match(
                Measure.Run(
                    "Rscript",
                    [script, Repository.Reference("production", name), $"cache={cache}", $"draws={draws}", $"seed={seed}", .. tuning]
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
    public double PerSecond => Ess / Seconds;
}
