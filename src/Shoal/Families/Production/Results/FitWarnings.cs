using Shoal.Fits;
using Shoal.Numerics;
using Shoal.Numerics.Priors;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>What a reader should know before trusting a fit, even one that has converged.</summary>
internal static class FitWarnings
{
    /// <summary>A last catch that is so many times any earlier one may be a slip. A smaller one is not in doubt.</summary>
    private const double SuspectRise = 2;

    public static IEnumerable<Message> Of(
        PosteriorDraws draws,
        IReadOnlyList<BoundShare> bounds,
        (string, int, double)[] series
    ) =>
        [
            .. Divergences(draws.Run),
            .. draws.Problem.Data.Caveats,
            .. Uninformed(draws.Problem),
            .. bounds.Where(bound => bound.Share >= (bound.BoundKey is null ? 0.001 : 0.05)).Select(AtBound),
            .. draws.Problem.Stocks.SelectMany(stock => Unphysical(draws, stock)),
            .. ConnectionSummary.Warnings(draws),
            .. PressedAgainstPriorBounds(draws),
            .. AtOddsWithPriors(draws),
            .. Misfits(series),
            .. draws.Problem.Notes,
        ];

    private static Message[] Divergences(SamplerRun run) =>
        run is { Divergences: > 0, DivergentShare: <= SamplerRun.DivergenceLimit }
            ? [Say($"{ChainWords.Divergences(run)}. That is within the limit, but the far tails may be slightly off.")]
            : [];

    private static Message AtBound(BoundShare bound) =>
        Sentences(
            Say($"{Percent(bound.Share)} of draws have {bound.Description}."),
            bound.BoundKey is null
                ? Say("In those draws the reported catch could not have been taken.")
                : Say(
                    $"That bound is shaping the result; if it does not suit this stock, change dynamics.soft_bounds.{bound.BoundKey}."
                )
        );

    private static Message[] Uninformed(ProductionProblem problem) =>
        ProductionBasis.HasInformativeSeries(problem) ? []
        : problem.Observed.Count > 0
            ?
            [
                Say(
                    "No index has values in two years. A single value only sets its catchability, and says nothing about the stock."
                ),
            ]
        : problem.Model.Depletion.Count > 0
            ? [Say("There is no index, so the stock's status rests on the depletion prior.")]
        : ProductionBasis.IsInformed(problem)
            ? [Say("There is no index, so the stock's status rests on the K and the first biomass that are stated.")]
        :
        [
            Say(
                "There is no index and no depletion prior, so the stock's status reflects only the priors and the catches. Add a depletion prior."
            ),
        ];

    private static IEnumerable<Message> Unphysical(PosteriorDraws draws, StockProblem stock)
    {
        Message of = stock.Name is null ? "" : Say($" of {stock.Name}");
        if (ProductionBasis.OscillatingShare(draws, stock) is >= ProductionBasis.OscillatingLimit and double cycling)
        {
            yield return Say(
                $"In {Percent(cycling)} of draws the growth{of} is so fast that the dynamics oscillate or are chaotic by themselves, so the fit can follow noise in the index, and no equilibrium or projection can be trusted. "
                    + $"Allow process error, or give r an upper bound."
            );
        }

        if (
            ProductionBasis.ImpossibleFmsyShare(draws, stock)
            is >= ProductionBasis.ImpossibleFmsyLimit
                and double impossible
        )
        {
            yield return Say(
                $"Fmsy{of} exceeds 1 in {Percent(impossible)} of draws. F is the share of the stock that is caught, so F/Fmsy and MSY are doubtful there. Check the prior for r against the shape."
            );
        }

        // The floor cannot show this for the last year, whose catch leads to no later biomass.
        int last = draws.Problem.YearCount - 1;
        if (1 - Columns.ShareAtMost(draws.Yearly(QuantityNames.F, stock, last), 1) is >= 0.05 and double excessive)
        {
            bool isCatchSuspect = stock.Catches[last] > SuspectRise * stock.Catches.Take(last).DefaultIfEmpty().Max();
            yield return Sentences(
                Say(
                    $"In {Percent(excessive)} of draws the catch of {Plain(draws.Problem.Data.LastYear)} "
                        + $"exceeds the whole stock{of} at the start of that year."
                ),
                isCatchSuspect
                    ? Say("That catch is more than twice any earlier one, so check it.")
                    : Say(
                        "The model's biomass is too low in those draws, and their projections start from a collapse. Look at the fit to the last years of the indices, and at the priors for K and r."
                    )
            );
        }
    }

    /// <summary>A bound that the data push against sets the answer. Bounds on q in the wrong units do that silently.</summary>
    private static IEnumerable<Message> PressedAgainstPriorBounds(PosteriorDraws draws)
    {
        foreach (
            ReportedParameter reported in draws.Layout.Quantities.Estimated.Where(reported => reported.Prior.IsBounded)
        )
        {
            Prior prior = reported.Prior;
            PosteriorSummary posterior = draws.Quantities[reported.Name];
            ReadOnlyMemory<double> values = posterior.Draws;
            foreach (bool upper in new[] { false, true })
            {
                // Next to a bound is in the prior's outer 2%, and within a tenth of the bound.
                double bound = upper ? prior.Upper : prior.Lower;
                double edge = reported.ToReported(
                    upper ? Math.Max(prior.Quantile(0.98), bound / 1.1) : Math.Min(prior.Quantile(0.02), bound * 1.1)
                );
                double below = Columns.ShareAtMost(values.Span, edge);
                double share = upper ? 1 - below : below;

                // The size of the stock is often poorly known, and a bound can then cut it off with no pile-up to show for it.
                bool setsSize = QuantityNames.Kind(reported.Name) is QuantityNames.K or QuantityNames.Catchability;
                double reach = Math.Pow(posterior.Quantile(0.75) / posterior.Quantile(0.25), 0.2);
                double near = upper
                    ? 1 - Columns.ShareAtMost(values.Span, bound / reach)
                    : Columns.ShareAtMost(values.Span, bound * reach);
                (bool pressed, share) = share <= 0.25 && setsSize ? (near > 0.05, near) : (share > 0.25, share);
                if (
                    pressed
                    && bound > 0
                    && double.IsFinite(bound)
                    && !(upper && prior.Family == PriorFamily.Beta && bound == 1)
                )
                {
                    yield return Say(
                        $"{Percent(share)} of the draws of {reported.Name} lie next to the {(upper ? Say("upper") : Say("lower"))} bound of its prior, {Number(reported.ToReported(bound))}. "
                            + $"That bound is shaping the result; check it, and its units."
                    );
                }
            }
        }
    }

    private static IEnumerable<Message> AtOddsWithPriors(PosteriorDraws draws) =>
        from reported in draws.Layout.Quantities.Estimated
        let median = draws.Quantities[reported.Name].Median
        where
            reported.Prior.IsInformative
            && (
                median < reported.ToReported(reported.Prior.Quantile(0.0005))
                || median > reported.ToReported(reported.Prior.Quantile(0.9995))
            )
        select Say(
            $"The estimate of {reported.Name}, {Number(median)}, lies outside the central 99.9% of its prior. The data or another prior contradict that prior; check them, and their units."
        );

    private static IEnumerable<Message> Misfits(IReadOnlyList<(string Name, int Count, double MeanSquare)> series)
    {
        foreach ((string name, int count, double meanSquare) in series)
        {
            // The 99.9% point of a chi-squared over its degrees of freedom, by Wilson and Hilferty's cube.
            double spread = 2.0 / (9 * count);
            double limit = Math.Pow(1 - spread + (3.09 * Math.Sqrt(spread)), 3);
            if (meanSquare > limit)
            {
                yield return Say(
                    $"The model does not fit '{name}': its residuals are {Decimals(Math.Sqrt(meanSquare), 1)} times as large as its observation error allows, "
                        + $"so the intervals are too narrow. Estimate its variance, or allow more process error."
                );
            }
        }
    }
}
