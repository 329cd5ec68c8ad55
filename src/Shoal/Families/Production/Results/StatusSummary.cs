using Shoal.Experiments;
using Shoal.Numerics;
using Shoal.Numerics.Sampling;
using static Shoal.Wording;

namespace Shoal.Production.Results;

/// <summary>A quantity's median and interval in words.</summary>
internal sealed record KeyNumber(string Label, string Median, string Interval);

/// <summary>The stock's status in words, for the terminal and the report.</summary>
internal static class StatusSummary
{
    public static string Sentence(ProductionFit fit) =>
        fit.Converged
            ? Sentence(fit.Model.Data.LastYear, fit.Kobe, ProductionBasis.Of(fit.Draws), fit.Draws.Problem.IsConnected)
            : Say("The fit did not converge, so it gives no stock status. Do not use its numbers.");

    public static string Sentence(Ensemble ensemble) =>
        ensemble.Basis.IsInformed
            ? Sentence(ensemble.LastYear, ensemble.Kobe, ensemble.Basis)
            : Say("There is no stock status, since in one or more of the ensemble's runs neither an index nor a depletion prior informs it.");

    /// <summary>The Kobe probabilities, or null if nothing informs them.</summary>
    public static KobeProbabilities? InformedKobe(ProductionFit fit) => ProductionBasis.IsInformed(fit.Draws.Problem) ? fit.Kobe : null;

    public static string Sentence(int year, KobeProbabilities kobe, StatusBasis basis, bool isTotal = false)
    {
        if (!basis.IsInformed)
        {
            return Say("There is no stock status, since neither an index nor a depletion prior informs it. Do not use these numbers for advice.");
        }

        string stock = isTotal ? Say("the total stock") : Say("the stock"),
            biomass = Verdict(kobe.Overfished, Say("overfished")),
            fishing = Verdict(kobe.Overfishing, Say("subject to overfishing")),
            caution = basis.Doubt is null ? "" : Say(", but only by unreliable reference points");
        return Sentences(
            Say(
                $"In {Plain(year)} {stock} was {biomass} and {fishing}{caution}: "
                    + $"the probability that biomass was below Bmsy is {Probability(kobe.Overfished)}, "
                    + $"and that fishing was above Fmsy, {Probability(kobe.Overfishing)}."
            ),
            basis.SayDoubt()
        );

        static string Verdict(double probability, string state) =>
            probability switch
            {
                >= 0.9 => Say($"very likely {state}"),
                > 0.6 => Say($"probably {state}"),
                >= 0.4 => Say($"possibly {state}"),
                > 0.1 => Say($"probably not {state}"),
                _ => Say($"very likely not {state}"),
            };
    }

    public static string IntervalName(ProductionFit fit) => IntervalName(fit.Model.Level);

    public static string IntervalName(double level) => Say($"{Plain(100 * level)}% interval");

    public static IEnumerable<KeyNumber> KeyNumbers(ProductionFit fit)
    {
        string? unit = fit.Model.Data.Unit;
        (string Label, string Name)[] rows =
        [
            (InYear("B/Bmsy"), QuantityNames.LastBOverBmsy),
            (InYear("F/Fmsy"), QuantityNames.LastFOverFmsy),
            (InYear("B/K"), QuantityNames.LastBOverK),
            (WithUnit("MSY", unit), QuantityNames.Msy),
            (WithUnit("Bmsy", unit), QuantityNames.Bmsy),
            ("Fmsy", QuantityNames.Fmsy),
            ("F0.1", QuantityNames.F01),
            (WithUnit("K", unit), QuantityNames.K),
            ("r", QuantityNames.R),
        ];
        return rows.Where(row => fit.Quantities.ContainsKey(row.Name)).Select(row => Describe(row.Label, fit.Quantities[row.Name], fit.Model.Level));

        string InYear(string quantity) => Say($"{quantity} in {fit.Model.Data.LastYear}");
    }

    public static KeyNumber Describe(string label, PosteriorSummary summary, double level) =>
        new(
            label,
            Number(summary.Median),
            summary.IsFixed ? Say("fixed") : Say($"{Number(summary.Quantile(0.5 - (level / 2)))} to {Number(summary.Quantile(0.5 + (level / 2)))}")
        );

    public static string Kobe(KobeProbabilities kobe) =>
        Say($"green {Probability(kobe.Green)}, yellow {Probability(kobe.Yellow)}, orange {Probability(kobe.Orange)}, red {Probability(kobe.Red)}");

    public static string Sampling(ProductionFit fit)
    {
        SamplerRun run = fit.Draws.Run;
        string thinned = run.Thinning > 1 ? Say($" (every {Plain(run.Thinning)} iterations)") : "";
        string source =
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
