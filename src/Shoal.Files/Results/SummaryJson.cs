using System.Text.Json;
using Shoal.Advice;
using Shoal.Checks;
using Shoal.Numerics;
using Shoal.Numerics.Sampling;
using Shoal.Production;
using Shoal.Production.Checks;
using Shoal.Production.Results;
using Shoal.Production.Setup;

namespace Shoal.Files.Results;

/// <summary>Writes summary.json. Nothing in it depends on the time, the paths or the threads.</summary>
internal static class SummaryJson
{
    public const int Format = 1;

    public static void Write(Stream stream, ProductionFit fit, ProductionCheckResults? checks = null, Projection? projection = null) =>
        JsonOutput.WriteObject(stream, json =>
        {
            WriteHeading(json, "production", fit.Model.Title, fit.Converged, fit.Warnings);
            json.WriteString("unit", fit.Model.Data.Unit);
            json.Numbers(("first_year", fit.Model.Data.FirstYear), ("last_year", fit.Model.Data.LastYear), ("level", fit.Model.Level));

            WritePosterior(json, fit.Quantities, fit.Model.Level);
            json.WriteString("status", StatusSummary.Sentence(fit));
            WriteKobe(json, StatusSummary.InformedKobe(fit));
            json.WriteString("reference_points", ConnectionSummary.Assumptions(fit.Draws.Problem));
            if (fit.Draws.Problem.IsConnected)
            {
                WriteStocks(json, fit.Draws);
            }

            if (fit.Criteria is { } criteria)
            {
                WriteCriteria(json, criteria);
            }

            json.ObjectOfNumbers("mass_at_bounds", [.. fit.Bounds.Select(bound => (bound.Name, bound.Share))]);
            WriteSampler(json, fit.Draws.Run);
            WriteAdditions(json, checks, projection);
        });

    /// <summary>What every summary starts with.</summary>
    public static void WriteHeading(Utf8JsonWriter json, string kind, string? title, bool converged, IEnumerable<string> warnings)
    {
        json.WriteNumber("format", Format);
        json.WriteString("model", kind);
        json.WriteString("title", title);
        json.WriteBoolean("converged", converged);
        json.Strings("warnings", warnings);
    }

    public static void WritePosterior(Utf8JsonWriter json, IEnumerable<KeyValuePair<string, PosteriorSummary>> quantities, double level)
    {
        json.WriteStartObject("quantities");
        foreach ((string name, PosteriorSummary summary) in quantities)
        {
            WriteQuantity(json, name, summary, level);
        }

        json.WriteEndObject();
    }

    public static void WriteSampler(Utf8JsonWriter json, SamplerRun run) =>
        json.ObjectOfNumbers(
            "sampler",
            ("chains", run.Chains),
            ("islands", run.Islands),
            ("draws", run.DrawsPerChain),
            ("thinning", run.Thinning),
            ("warmup", run.WarmUp),
            ("divergences", run.Divergences),
            ("leapfrog_steps", run.Leapfrogs),
            ("max_rhat", run.WorstRhat),
            ("min_ess", run.LeastEss)
        );

    public static void WriteAdditions(Utf8JsonWriter json, CheckResults? checks, Projection? projection)
    {
        if (checks is not null)
        {
            WriteChecks(json, checks);
        }

        if (projection is not null)
        {
            AdviceJson.Write(json, projection);
        }
    }

    public static void WriteEstimates(Utf8JsonWriter json, IEnumerable<KeyValuePair<string, Estimate>> quantities, string field = "quantities")
    {
        json.WriteStartObject(field);
        foreach ((string name, Estimate estimate) in quantities)
        {
            json.ObjectOfNumbers(name, ("estimate", estimate.Value), ("se", estimate.Se));
        }

        json.WriteEndObject();
    }

    public static void WriteKobe(Utf8JsonWriter json, KobeProbabilities? kobe, string name = "kobe")
    {
        if (kobe is null)
        {
            json.WriteNull(name);
            return;
        }

        json.ObjectOfNumbers(name, ("green", kobe.Green), ("orange", kobe.Orange), ("yellow", kobe.Yellow), ("red", kobe.Red));
    }

    private static void WriteStocks(Utf8JsonWriter json, PosteriorDraws draws)
    {
        json.Numbers(("p_closure", ConnectionSummary.Closure(draws)));
        json.WriteStartObject("stocks");
        foreach (StockProblem stock in draws.Problem.Stocks)
        {
            json.WriteStartObject(stock.Name!);
            json.Numbers(("p_closure", ConnectionSummary.Closure(draws, stock)));
            WriteKobe(json, ProductionBasis.IsInformed(draws.Problem) ? ConnectionSummary.Kobe(draws, stock) : null, "kobe_isolated");
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteChecks(Utf8JsonWriter json, CheckResults results)
    {
        json.WriteString("verdict", results.Verdict.Word());
        json.WriteStartObject("checks");
        foreach ((string name, Check check) in results.Checks)
        {
            double[] bounds = [.. new[] { check.Kind.Limit.Lower, check.Kind.Limit.Upper }.Where(double.IsFinite)];
            json.WriteStartObject(name);
            json.Numbers(("value", check.Value));
            if (bounds is [var only])
            {
                json.WriteNumber("limit", only);
            }
            else
            {
                json.WriteStartArray("limit");
                Array.ForEach(bounds, json.WriteNumberValue);
                json.WriteEndArray();
            }

            json.WriteString("passes", check.Limit);
            json.WriteString("verdict", check.Verdict.Word());
            json.WriteString("message", check.Message);
            json.WriteBoolean("is_part", check.Kind.IsPart);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteQuantity(Utf8JsonWriter json, string name, PosteriorSummary summary, double level)
    {
        double tail = Interval.Tail(level);
        json.WriteStartObject(name);
        json.Numbers(summary.IsFixed ? [("fixed", summary.Mean)] : []);
        json.Numbers(
            ("mean", summary.Mean),
            ("sd", summary.Sd),
            ("q2.5", summary.Quantile(0.025)),
            ("q25", summary.Quantile(0.25)),
            ("q50", summary.Median),
            ("q75", summary.Quantile(0.75)),
            ("q97.5", summary.Quantile(0.975)),
            ("lower", summary.Quantile(tail)),
            ("upper", summary.Quantile(1 - tail)),
            ("rhat", summary.Rhat),
            ("ess_bulk", summary.EssBulk),
            ("ess_tail", summary.EssTail),
            ("mcse_mean", summary.McseMean()),
            ("mcse_q2.5", summary.McseQuantile(0.025)),
            ("mcse_q50", summary.McseQuantile(0.5)),
            ("mcse_q97.5", summary.McseQuantile(0.975))
        );
        json.WriteEndObject();
    }

    private static void WriteCriteria(Utf8JsonWriter json, InformationCriteria criteria)
    {
        json.ObjectOfNumbers(
            "deviance",
            ("n_obs", criteria.Pointwise.Count),
            ("mean", criteria.Deviance.Mean),
            ("mcse_mean", criteria.Deviance.McseMean()),
            ("pD_plug_in", criteria.PdPlugIn),
            ("DIC_plug_in", criteria.DicPlugIn),
            ("mcse_DIC_plug_in", criteria.Mcse.DicPlugIn),
            ("pD_half_variance", criteria.PdHalfVariance),
            ("DIC_half_variance", criteria.DicHalfVariance),
            ("mcse_DIC_half_variance", criteria.Mcse.DicHalfVariance)
        );
        json.ObjectOfNumbers(
            "waic",
            ("waic", criteria.Waic),
            ("se", criteria.WaicSe),
            ("mcse", criteria.Mcse.Waic),
            ("elpd_waic", -0.5 * criteria.Waic),
            ("p_waic", criteria.PWaic)
        );
        json.ObjectOfNumbers(
            "loo",
            ("looic", criteria.Looic),
            ("se", criteria.LooicSe),
            ("mcse", criteria.Mcse.Looic),
            ("elpd_loo", -0.5 * criteria.Looic),
            ("p_loo", criteria.PLoo),
            ("max_pareto_k", criteria.Pointwise.Max(fit => fit.ParetoK)),
            ("n_pareto_k_above_0.7", criteria.HighParetoK),
            ("pareto_k_limit", criteria.ParetoKLimit),
            ("n_pareto_k_above_limit", criteria.UnreliableCount)
        );
    }
}
