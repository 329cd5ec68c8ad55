using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Shoal.Cpue.Setup;
using Shoal.Experiments;

namespace Shoal.Cpue.Results;

/// <summary>Reduces a fit to what an experiment keeps of it.</summary>
internal static class CpueRuns
{
    public const string Records = "n_obs",
        Parameters = "parameters",
        Moran = "moran_i",
        MeanCv = "mean_cv",
        LastIndex = "index_scaled_last";

    public static RunResult Of(CpueFit fit)
    {
        YearEstimate last = fit.Over(CpueFit.ScaledQuantity)[^1];
        var summary = new RunSummary(
            fit.Model.Seed,
            fit.Converged,
            Warnings: [],
            HashOf(fit.Problem),
            last.Year,
            fit.Model.Level,
            Unit: null,
            new(
                fit.Parts.Reverse()
                    .SelectMany(part => part.Spreads)
                    .Select(entry => KeyValuePair.Create(entry.Name, RunQuantity.OfEstimate(entry.Value.Value, entry.Value.Se, fit.Model.Level)))
                    .Prepend(new(LastIndex, new(last.Estimate, last.Se, last.Lower, last.Estimate, last.Upper)))
            ),
            new() { [Criteria.Aic] = new(fit.Aic, 0), [Criteria.Bic] = new(fit.Bic, 0) },
            PointwiseLoo: [],
            Kobe: [],
            new()
            {
                [Records] = fit.Problem.Rows.Length,
                [Parameters] = fit.ParameterCount,
                ["log_likelihood"] = fit.LogLikelihood,
                [MeanCv] = fit.Yearly.Years.Select((_, t) => fit.Yearly.Cv(t)).Average(),
                [Moran] = fit.Residuals.Pattern?.MoranOf(fit.Residuals.Decorrelated).I ?? double.NaN,
            }
        );
        return new(
            summary.WithWarnings(() => [.. fit.Warnings]),
            new(
                [.. new[] { CpueFit.IndexQuantity, CpueFit.ScaledQuantity, CpueFit.NominalQuantity }.Select(name => Trajectory.Of(fit.Over(name)))],
                [],
                [],
                []
            )
        );
    }

    /// <summary>
    /// Equal where likelihoods can be compared: the same CPUEs, with zeros as a mass in both or as a density in both, and under REML
    /// the same fixed effects.
    /// </summary>
    private static string HashOf(CpueProblem problem)
    {
        // Single precision makes catch over effort equal catch with an offset.
        float[] values = [.. problem.Values.Select((_, i) => (float)problem.Cpue(i)).Order()];
        string kind =
            $"{problem.Response.Shift > 0 && values[0] == 0} {(problem.Model.Reml ? string.Join('+', problem.Formula.Terms.Select(term => term.Label).Order(StringComparer.Ordinal)) : "")}";
        return Convert.ToHexStringLower(SHA256.HashData([.. MemoryMarshal.AsBytes(values.AsSpan()), .. Encoding.UTF8.GetBytes(kind)]), 0, 12);
    }
}
