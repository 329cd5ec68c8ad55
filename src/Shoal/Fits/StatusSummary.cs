using System.Text.Json.Nodes;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Fits;

/// <summary>A stock's status, for the report, the terminal and summary.json.</summary>
internal static class StatusSummary
{
    private const int KobeDraws = 1200;

    /// <param name="fit">The fit.</param>
    /// <param name="remark">A sentence to follow any status.</param>
    public static Headline Headline(IHasStatus fit, Message? remark = null)
    {
        Message text =
            !fit.Converged ? Say("The fit did not converge, so it gives no stock status. Do not use its numbers.")
            : fit.Kobe is { } kobe
                ? Sentences(
                    Sentence(fit.Model.Years.Last, kobe, fit.Basis, isTotal: fit.Model.Stocks.Count > 0),
                    remark
                )
            : Say("The fit has no reference points that the data inform, so it gives no stock status.");
        return new(text, fit.Converged ? fit.Basis.Tone : Tone.Unusable) { Id = "status" };
    }

    /// <summary>What opens a report. The warnings of a fit that did not converge come before its numbers.</summary>
    public static Block?[] Blocks(IHasStatus fit)
    {
        var warnings = new WarningList(fit.Warnings) { Id = "warnings" };
        var numbers = new SideBySide(
            [KeyNumbers(fit), new Note(Sentences(fit.Points.Definition, fit.StatusNote))],
            Plot(fit)
        );
        return fit.Converged ? [fit.Headline, numbers, warnings] : [fit.Headline, warnings, numbers];
    }

    /// <summary>The Kobe plot; null if there is no status.</summary>
    public static Chart? Plot(IHasStatus fit) =>
        InformedKobe(fit) is { } kobe
            ? KobePlot.Of(
                "kobe",
                fit.StatusPath,
                [.. Densities.Pairs(fit.LastStatus.Biomass, fit.LastStatus.Fishing, KobeDraws)],
                kobe,
                fit.Level,
                isSampled: fit.Posterior is not null
            )
            : null;

    public static Table KeyNumbers(IHasStatus fit) =>
        EstimateTables.Intervals(
            "status",
            fit.Level,
            isSampled: fit.Posterior is not null,
            (fit.Points.IsMsy ? [] : fit.Points.Names.Scalars)
                .Select(name =>
                    (Label: Labels.Quantity(name, fit.Model.Unit, fit.Model.Years.Last, fit.Points), Name: name)
                )
                .Concat(fit.KeyQuantities)
                .DistinctBy(row => row.Label)
                .Select(row => (row.Label, fit.Estimate(row.Name), EstimateTables.ErrorOf(fit, row.Name)))
        ) with
        {
            Title = Say("Status and reference points"),
        };

    /// <summary>The last status, the reference points and the scales, as far as the fit has them.</summary>
    public static IEnumerable<(Message Label, string Name)> UsualQuantities(IHasStatus fit) =>
        from name in (string[])
            [LastBOverBmsy, LastFOverFmsy, LastBOverK, Msy, Bmsy, Fmsy, F01, .. fit.Model.Family.Scales]
        where fit.Has(name)
        select (Labels.Quantity(name, fit.Model.Unit, fit.Model.Years.Last), name);

    public static Message? KobeLine(IHasStatus fit) =>
        InformedKobe(fit) is { } kobe
            ? Say(
                $"Kobe: green {Probability(kobe.Green)}, yellow {Probability(kobe.Yellow)}, orange {Probability(kobe.Orange)}, red {Probability(kobe.Red)}."
            )
            : null;

    public static JsonObject Summary(IHasStatus fit) =>
        new()
        {
            ["status"] = fit.Headline.Text.English,
            ["kobe"] = Summary(InformedKobe(fit)),
            ["targets"] = Summary(fit.Points, InformedKobe(fit)),
            ["unit"] = fit.Model.Unit,
            ["first_year"] = fit.Model.Years.First,
            ["last_year"] = fit.Model.Years.Last,
        };

    public static JsonObject Summary(ReferencePoints points, KobeProbabilities? kobe) =>
        new()
        {
            ["basis"] = ReferencePointKeys.Bases.WordFor(points.Basis),
            ["b_limit"] = points.BLimit,
            ["f_limit"] = points.FLimit,
            ["p_below_b_limit"] = kobe?.BelowLimit,
            ["p_above_f_limit"] = kobe?.AboveLimit,
        };

    public static JsonObject? Summary(KobeProbabilities? kobe) =>
        kobe is null
            ? null
            : Json.Numbers(("green", kobe.Green), ("orange", kobe.Orange), ("yellow", kobe.Yellow), ("red", kobe.Red));

    public static Message Sentence(int year, KobeProbabilities kobe, StatusBasis basis, bool isTotal = false)
    {
        if (!basis.IsInformed)
        {
            return Say(
                "There is no stock status, since neither an index nor a depletion prior informs it. Do not use these numbers for advice."
            );
        }

        Message stock = isTotal ? Say("the total stock") : Say("the stock");
        Message biomass = Verdict(kobe.Overfished, Say("overfished"));
        Message fishing = Verdict(kobe.Overfishing, Say("subject to overfishing"));
        Message caution = basis.Doubt is null ? "" : Say(", but only by unreliable reference points");
        ReferencePoints points = kobe.Points;
        Message english = Say(
            $"In {Plain(year)} {stock} was {biomass} and {fishing}{caution}: "
                + $"the probability that biomass was below {points.BLabel} is {Probability(kobe.Overfished)}, "
                + $"and that fishing was above {points.FLabel}, {Probability(kobe.Overfishing)}."
        );

        // Chinese words for "probably" and "possibly" are too alike to carry a verdict, so there each verdict has its own probability.
        Message chinese = Say(
            $"In {Plain(year)}, against {points.BLabel} and {points.FLabel}, {stock} {Judged(kobe.Overfished, Say("in an overfished state"))}, and {Judged(kobe.Overfishing, Say("undergoing overfishing"))}{caution}."
        );
        return Sentences(
            Message.ByLanguage(english, chinese),
            points.BLimit is null
                ? null
                : Say(
                    $"The probability that biomass was below its limit of {points.BLimitLabel} is {Probability(kobe.BelowLimit)}."
                ),
            points.FLimit is null
                ? null
                : Say(
                    $"The probability that F was above its limit of {points.FLimitLabel} is {Probability(kobe.AboveLimit)}."
                ),
            basis.DoubtSentence(points)
        );

        static Message Judged(double probability, Message state)
        {
            double greater = Math.Max(probability, 1 - probability);
            Message sure =
                greater >= 0.99 ? Say("almost certainly")
                : greater >= 0.9 ? Say("very likely")
                : Say("more likely");
            return probability is >= 0.4 and <= 0.6
                    ? Say($"may or may not be {state} (probability {Probability(probability)})")
                : probability > 0.5 ? Say($"is {sure} {state} (probability {Probability(greater)})")
                : Say($"is {sure} not {state} (probability {Probability(greater)})");
        }

        static Message Verdict(double probability, Message state) =>
            probability switch
            {
                >= 0.9 => Say($"very likely {state}"),
                > 0.6 => Say($"probably {state}"),
                >= 0.4 => Say($"possibly {state}"),
                > 0.1 => Say($"probably not {state}"),
                _ => Say($"very likely not {state}"),
            };
    }

    public static KobeProbabilities? InformedKobe(IHasStatus fit) => fit.Basis.IsInformed ? fit.Kobe : null;
}
