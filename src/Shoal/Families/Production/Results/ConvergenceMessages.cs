using Shoal.Fits;
using Shoal.Numerics;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>Says in plain words why a fit has not converged, which quantity is at fault, and what to try.</summary>
internal static class ConvergenceMessages
{
    private static Message AddProcessError =>
        Say(
            "With little or no process error the fit can hang on exact values of r and K. Allow more process error, or narrow the prior for r"
        );

    /// <summary>One message for each reason; none if the fit has converged.</summary>
    public static IEnumerable<Message> Failures(PosteriorDraws draws, IReadOnlyList<(double K, double R)> peaks)
    {
        SamplerRun run = draws.Run;
        string k = draws.Problem.Stocks[0].Own(QuantityNames.K);
        string r = draws.Problem.Stocks[0].Own(QuantityNames.R);
        if (
            run.Islands == 0
            && peaks.Count > 1
            && !peaks.All(peak => EveryChainSpans(draws, k, peak.K) && EveryChainSpans(draws, r, peak.R))
        )
        {
            Message places = Semicolons(
                peaks.Take(4).Select(peak => Say($"r = {Number(peak.R)}, K = {Number(peak.K)}"))
            );
            yield return Say(
                $"Not converged: the posterior of r and K has separate peaks ({places}), and the chains do not move between them. {AddProcessError}."
            );
        }

        KeyValuePair<string, PosteriorSummary>[] failed =
        [
            .. draws
                .Monitored.Where(entry => !run.HasConverged(entry.Value))
                .OrderByDescending(entry => Badness(entry.Value)),
        ];
        if (failed.Length > 0)
        {
            // A derived quantity fails because a parameter does, so a parameter is named if one has failed.
            (string name, PosteriorSummary worst) = failed.FirstOrDefault(entry => !IsDerived(entry.Key), failed[0]);
            Message symptom =
                worst.Rhat < run.TargetRhat
                    ? Say(
                        $"there are too few independent draws of {name} (effective sample size {Decimals(worst.LeastEss, 0)}, and {run.TargetEss} are needed)"
                    )
                    : Say(
                        $"the chains disagree about {name} (R-hat {Decimals(worst.Rhat, 3)}, and it must be below {Plain(run.TargetRhat)}; effective sample size {Decimals(worst.LeastEss, 0)})"
                    );
            Message others =
                failed.Length > 1
                    ? Say(
                        $" Also affected: {List(failed.Select(entry => entry.Key).Where(other => other != name), most: 6)}."
                    )
                    : "";
            yield return Say(
                $"Not converged after {(run.Islands > 0 ? Say($"{Count(run.Islands, "island")} of sequential Monte Carlo") : Say($"{Count(run.Iterations, "iteration")} of each chain"))}: {symptom}.{others} {Advice(draws, name, worst)}"
            );
        }

        if (run.DivergentShare > SamplerRun.DivergenceLimit)
        {
            yield return Say(
                $"Not converged: {ChainWords.Divergences(run)}, and the limit is {Percent(SamplerRun.DivergenceLimit)}, so part of the posterior may be missing. "
            )
                + (
                    draws.Problem.HasProcessError
                        ? Say(
                            "The usual causes are a sigma_proc near zero, or a K so small that the catches nearly exhaust the stock. Try an informative prior for process_variance, or a lower soft bound on B_K."
                        )
                        : Say($"{AddProcessError}.")
                );
        }
    }

    private static Message Advice(PosteriorDraws draws, string name, PosteriorSummary worst)
    {
        ProductionProblem problem = draws.Problem;
        Message longer = problem.Model.Sampler.Draws is null
            ? Say("Raise sampler.max_iterations")
            : Say("Remove sampler.draws, so that Shoal runs as long as it needs, or raise it");
        if (draws.Run.Iterations < 1000 || (problem.Model.Sampler.Draws is not null && worst.Rhat < 1.05))
        {
            return Say($"{longer}.");
        }

        Message cure = QuantityNames.Kind(name) switch
        {
            _ when !problem.HasProcessError => AddProcessError,
            QuantityNames.ProcessSd => Say(
                "The data do not separate process error from observation error. Give process_variance an informative prior, or fix it"
            ),
            QuantityNames.M or QuantityNames.Z or QuantityNames.BmsyOverK => Say(
                "The data say little about the shape. Fix it, or give it a narrower prior"
            ),
            QuantityNames.Psi or QuantityNames.FirstBiomass => Say(
                $"The data say little about the first biomass. Fix {name}, or give it a narrower prior"
            ),
            "exchange" => Say("The data say little about that exchange rate. Fix it, or give it a narrower prior"),
            QuantityNames.Eta or "tau" or "sigma_q" => Say(
                "The data say little about that variance. Fix it, share it between indices, or give it an informative prior"
            ),
            "reporting" => Say("The data say little about that reporting factor. Give it a narrower prior"),
            _ => Say(
                "The data say little about the size and productivity of the stock. Give K and r informative priors, or add a depletion prior"
            ),
        };
        return worst.Rhat < 1.05 ? Say($"{longer}, or change the model. {cure}.") : Say($"{cure}.");
    }

    private static bool IsDerived(string name) =>
        name.Contains("_isolated", StringComparison.Ordinal)
        || QuantityNames.Kind(name)
            is QuantityNames.Msy
                or QuantityNames.Bmsy
                or QuantityNames.Fmsy
                or QuantityNames.F01
                or QuantityNames.LastBOverBmsy
                or QuantityNames.LastFOverFmsy
                or QuantityNames.LastBOverK;

    private static double Badness(PosteriorSummary summary) =>
        double.IsNaN(summary.Rhat + summary.LeastEss)
            ? double.MaxValue
            : (100 * summary.Rhat) + (400 / summary.LeastEss);

    private static bool EveryChainSpans(PosteriorDraws draws, string quantity, double value) =>
        draws
            .ByChain(quantity)
            .Select(chain => Columns.Range(chain.Span))
            .All(range => range.Min <= value && value <= range.Max);

    /// <summary>How the sampling went, in a sentence.</summary>
    public static Message Sampling(ProductionFit fit)
    {
        SamplerRun run = fit.Draws.Run;
        Message thinned = run.Thinning > 1 ? Say($" (every {Plain(run.Thinning)} iterations)") : "";
        Message source =
            run.Islands > 0
                ? Say(
                    $"{Count(run.Islands, "island")} of sequential Monte Carlo, in {Count(run.Chains, "group")} of {Count(run.DrawsPerChain, "draw")}"
                )
                : Say($"{Count(run.Chains, "chain")} of {Count(run.DrawsPerChain, "draw")}{thinned}");
        return Say(
            $"{(fit.Converged ? Say("Converged") : Say("Not converged"))}: {source}, "
                + $"largest R-hat {Decimals(run.WorstRhat, 3)}, least effective sample size {Decimals(run.LeastEss, 0)}{(run.Islands > 0 ? "" : Say($", {Count(run.Divergences, "divergence")}"))}."
        );
    }
}
