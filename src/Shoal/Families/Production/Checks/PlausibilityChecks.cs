using Shoal.Checks;
using Shoal.Numerics;
using Shoal.Numerics.Statistics;

[assembly: Check<Shoal.Production.Checks.PlausibilityChecks>(order: 40)]

namespace Shoal.Production.Checks;

/// <summary>Whether a fit is fit to give advice from, after the SPiCT guidelines.</summary>
internal sealed class PlausibilityChecks(ProductionFit fit) : ICheck
{
    /// <summary>Contrast is judged on means of so many years, so that one good or bad year is no rise or fall.</summary>
    private const int SmoothedYears = 3;

    private static readonly CheckKind Peak = new(
        CheckGroup.Plausibility,
        "Bmsy_K",
        "Bmsy/K",
        new(0.1, 0.9),
        Say("The production curve has a realistic shape."),
        Say("The production curve is too lopsided to be realistic. Fix its shape, or give that a narrower prior.")
    );
    private static readonly CheckKind Width = new(
        CheckGroup.Plausibility,
        "interval_ratio",
        Say("Status: 95% upper over lower limit"),
        Limit.AtMost(10),
        Say("Status is known to within an order of magnitude."),
        Say(
            "The interval for {0} spans more than an order of magnitude, which is too wide for advice. Add data or well-founded priors; never fix a parameter just to narrow it."
        )
    );
    private static readonly CheckKind Contrast = new(
        CheckGroup.Plausibility,
        "contrast",
        Say("Contrast: lesser of rise and fall, %"),
        Limit.AtLeast(10),
        Say("The stock both fell and recovered while it was observed, which helps to tell r from K."),
        Say(
            "The stock hardly {0} while it was observed, as on a one-way trip, so the data cannot tell r from K. Base the prior for r on life history, and look at the sensitivity to it."
        ),
        Tolerated: Limit.Any
    );

    public IEnumerable<Check> Checks { get; } = Of(fit);

    public static ICheckOutcome? Run(IFit fit, RunOptions options) =>
        fit is ProductionFit production ? new PlausibilityChecks(production) : null;

    public static IEnumerable<Check> Of(ProductionFit fit) =>
        [
            Peak.Judge(
                fit.Draws.Problem.Stocks.Select(stock => Ordering.Median(fit.Draws.BmsyOverK(stock)))
                    .MaxBy(share => Math.Abs(share - 0.5))
            ),
            .. Width.Worst(
                QuantityNames
                    .LastStatus(fit.Model.Stocks.Select(stock => stock.Name))
                    .Select(name => (name, Ratio(fit.Quantities[name]))),
                ratio => ratio,
                Say("there was no catch in the last year"),
                QuantityNames.Label
            ),
            ContrastOf(fit),
        ];

    private static double Ratio(PosteriorSummary summary) => summary.Quantile(0.975) / summary.Quantile(0.025);

    private static Check ContrastOf(ProductionFit fit)
    {
        int[] observed = [.. fit.Draws.Problem.Observed.SelectMany(series => series.Years)];
        if (observed.Length == 0)
        {
            return Contrast.Missing(Say("there is no index"));
        }

        int first = observed.Min();
        int last = observed.Max();
        (double rise, double fall) = RiseAndFall([
            .. fit.Over(QuantityNames.B)
                .Where(row => row.Year >= first && row.Year <= last)
                .Select(row => row.Estimate),
        ]);
        return Contrast
            .Judge(100 * (Math.Min(rise, fall) - 1), subject: rise < fall ? Say("recovered") : Say("fell"))
            .AsInformation();
    }

    /// <summary>
    /// The largest rise and the largest fall of a smoothed biomass, as ratios of 1 or more. Only growth from a low stock tells r, so a
    /// rise counts only if it starts in the lower half of the range.
    /// </summary>
    internal static (double Rise, double Fall) RiseAndFall(double[] biomass)
    {
        int window = Math.Min(SmoothedYears, biomass.Length);
        double[] smooth =
        [
            .. Enumerable.Range(0, biomass.Length - window + 1).Select(t => biomass[t..(t + window)].Average()),
        ];
        double middle = 0.5 * (smooth.Min() + smooth.Max());
        double least = double.PositiveInfinity;
        double most = 0;
        double rise = 1;
        double fall = 1;
        foreach (double level in smooth)
        {
            least = level <= middle ? Math.Min(least, level) : least;
            most = Math.Max(most, level);
            rise = Math.Max(rise, level / least);
            fall = Math.Max(fall, most / level);
        }

        return (rise, fall);
    }
}
