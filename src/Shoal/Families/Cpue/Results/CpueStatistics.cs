using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using Shoal.Cpue.Setup;
using Shoal.Experiments;

namespace Shoal.Cpue.Results;

/// <summary>What a CPUE model's fit adds to an experiment's runs and to summary.json.</summary>
internal static class CpueStatistics
{
    public const string Records = "n_obs";
    public const string Parameters = "parameters";
    public const string Moran = "moran_i";
    public const string MeanCv = "mean_cv";

    public static FitStatistics Of(CpueFit fit) =>
        new(HashOf(fit.Problem), new() { [Criteria.Aic] = new(fit.Aic, 0), [Criteria.Bic] = new(fit.Bic, 0) })
        {
            Diagnostics = new()
            {
                [Records] = fit.Problem.Rows.Length,
                [Parameters] = fit.ParameterCount,
                ["log_likelihood"] = fit.LogLikelihood,
                [MeanCv] = fit.Yearly.Years.Select((_, t) => fit.Yearly.Cv(t)).Average(),
                [Moran] = fit.Residuals.Pattern?.MoranOf(fit.Residuals.Decorrelated).I ?? double.NaN,
            },
        };

    public static JsonObject Summary(CpueFit fit) =>
        new()
        {
            ["notes"] = Json.Strings(fit.Problem.Notes.Append(CpueSummary.Approximation(fit)).OfType<Message>()),
            ["first_year"] = fit.Problem.Years[0],
            ["last_year"] = fit.Problem.Years[^1],
            ["family"] = fit.Problem.Family,
            ["method"] = CpueWords.Methods.WordFor(fit.Model.Reml),
            ["likelihood"] = CpueWords.Likelihoods.WordFor(
                fit.Parts[^1].Spatial?.Neighbours is null ? SpatialLikelihood.Exact : SpatialLikelihood.Vecchia
            ),
            ["records"] = Json.Numbers(("read", fit.Model.Records.Count), ("used", fit.Problem.Rows.Length)),
            ["excluded"] = Json.Object(fit.Excluded, cause => cause.Key, cause => cause.Value),
            ["log_likelihood"] = fit.LogLikelihood,
            ["parameters"] = fit.ParameterCount,
            ["aic"] = fit.Aic,
            ["bic"] = fit.Bic,
            ["objective"] = new JsonObject
            {
                ["total"] = -fit.LogLikelihood,
                ["components"] = Json.Object(fit.Parts, part => part.Design.Name, part => -part.Fit.LogLikelihood)
                    .With("jacobian", 0 - fit.Parts.Sum(part => part.Jacobian)),
            },
            ["influence"] = Json.Object(fit.Influences, term => term.Part.Prefix + term.Term, term => term.Overall),
            ["moran"] = Json.Object(
                fit.Residuals.Stages,
                stage => stage.Name,
                stage =>
                    Json.Numbers(
                        ("i", stage.Moran.I),
                        ("expected", stage.Moran.Expected),
                        ("sd", stage.Moran.Sd),
                        ("p", stage.Moran.P)
                    )
            ),
        };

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
        return FitStatistics.HashOf([.. MemoryMarshal.AsBytes(values.AsSpan()), .. Encoding.UTF8.GetBytes(kind)]);
    }
}
