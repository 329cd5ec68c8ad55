using Shoal.Advice;
using Shoal.Numerics;
using Shoal.Production;
using Shoal.Production.Results;
using Shoal.Reports.Advice;
using Shoal.Reports.Drawing;
using Shoal.Reports.Pages;
using static Shoal.Wording;

namespace Shoal.Reports.Production;

/// <summary>The report of a production model: what it says, and in what order.</summary>
internal static class ProductionPage
{
    public static Html Of(ProductionFit fit, Gallery gallery) =>
        Page.Of(Title(fit), Subtitle(fit), Opening(fit, gallery), Sections(fit, gallery, Html.Empty));

    public static Html Of(ProductionFit fit, Projection projection, Gallery gallery) =>
        Page.Of(
            Title(fit),
            $"Catch advice from a {Subtitle(fit)}",
            AdvicePage.Opening(projection, fit.Warnings),
            [
                .. AdvicePage.Sections(projection, fit.Years, gallery),
                new("now", "Status", Opening(fit, gallery)),
                .. Sections(fit, gallery, Html.Empty),
            ]
        );

    public static string Title(ProductionFit fit) => fit.Model.Title ?? "Stock assessment";

    public static string Subtitle(ProductionFit fit) =>
        $"{ModelWords.Title(fit.Model.Curve!.Value)} production model, {(fit.Draws.Problem.HasProcessError ? "state-space" : "observation error only")}, "
        + $"{Plain(fit.Model.Data.FirstYear)}–{Plain(fit.Model.Data.LastYear)}";

    /// <param name="fit">The fit.</param>
    /// <param name="gallery">The report's figures.</param>
    /// <param name="chainStatistics">More to say about the chains.</param>
    public static Section[] Sections(ProductionFit fit, Gallery gallery, Html chainStatistics) =>
        [
            new("data", "Data", gallery.Show(DataFigures.Data(fit))),
            .. fit.Draws.Problem.Observed.Count == 0
                ? []
                : new Section[] { new("fit", "Fit to the data", Html.Of($"{gallery.Show(DataFigures.Fits(fit))}{Criteria(fit.Criteria)}")) },
            new(
                "stock",
                fit.Draws.Problem.IsConnected ? "The total through time" : "The stock through time",
                Html.Of($"{gallery.Show(StockFigures.Of(fit).Concat(ConnectionFigures.Environment(fit)))}{Years(fit)}")
            ),
            .. fit.Draws.Problem.IsConnected ? new Section[] { new("stocks", "The connected stocks", Stocks(fit, gallery)) } : [],
            new("parameters", "Parameters", Html.Of($"{gallery.Show(PosteriorFigures.Priors(fit))}{Quantities(fit)}{Bounds(fit)}")),
            new(
                "chains",
                "The chains",
                Html.Of(
                    $"<p>{StatusSummary.Sampling(fit)}</p>{chainStatistics}{gallery.Show(PosteriorFigures.Chains(fit).Concat(PosteriorFigures.Joint(fit)))}"
                )
            ),
            new("settings", "Settings", Settings(fit)),
        ];

    public static Html Opening(ProductionFit fit, Gallery gallery)
    {
        Html numbers = Page.Table(
                ["", "Median", StatusSummary.IntervalName(fit)],
                StatusSummary.KeyNumbers(fit).Select(row => new[] { row.Label, row.Median, row.Interval })
            ),
            warnings = Page.Warnings(fit.Warnings);
        Figure kobe = KobeFigure.Of(
            "kobe",
            fit.Years,
            [.. Densities.Pairs(fit.Quantities[QuantityNames.LastBOverBmsy].Draws, fit.Quantities[QuantityNames.LastFOverFmsy].Draws, 1200)],
            fit.Kobe,
            fit.Interval()
        );
        return Html.Of(
            $"""
            <p class="{(fit.Converged ? "status" : "status failed")}" id="status">{StatusSummary.Sentence(fit)}</p>
            {(fit.Converged ? Html.Empty : warnings)}
            <div class="opening"><div>{numbers}<p class="note">{ConnectionSummary.Assumptions(fit.Draws.Problem) ?? ""} {StatusSummary.Sampling(
                fit
            )}</p></div>{gallery.Show(kobe)}</div>
            {(fit.Converged ? warnings : Html.Empty)}
            """
        );
    }

    private static Html Stocks(ProductionFit fit, Gallery gallery)
    {
        string[][] table = ConnectionSummary.Table(fit.Draws);
        return Html.Of(
            $"""
{Page.Table(table[0], table[1..])}
<p class="note">Medians in {Plain(
                fit.Model.Data.LastYear
            )}. The first columns are against the joint optimum, and Closed is the share of draws in which that leaves the stock unfished; a dash is then an undefined ratio.
The last columns are as if the stock were isolated, and are not advice for a stock that exchanges fish.</p>
{gallery.Show(ConnectionFigures.Stocks(fit).Concat(ConnectionFigures.Exchange(fit)))}
"""
        );
    }

    private static Html Criteria(InformationCriteria? criteria)
    {
        if (criteria is null)
        {
            return Html.Empty;
        }

        Html table = Page.Table(
            ["Criterion", "Value", "Standard error", "Effective parameters"],
            [
                ["DIC, plug-in", Decimals(criteria.DicPlugIn, 1), "", Decimals(criteria.PdPlugIn, 1)],
                ["DIC, half the variance", Decimals(criteria.DicHalfVariance, 1), "", Decimals(criteria.PdHalfVariance, 1)],
                ["WAIC", Decimals(criteria.Waic, 1), Decimals(criteria.WaicSe, 1), Decimals(criteria.PWaic, 1)],
                ["PSIS-LOO", Decimals(criteria.Looic, 1), Decimals(criteria.LooicSe, 1), Decimals(criteria.PLoo, 1)],
            ]
        );
        string pareto =
            criteria.HighParetoK == 0
                ? "No observation has a Pareto k above 0.7."
                : $"The Pareto k is above 0.7 for {Count(criteria.HighParetoK, "observation")}, so PSIS-LOO and WAIC are only approximate.";
        return Html.Of(
            $"""<h3>Information criteria</h3>{table}<p class="note">Over {Count(criteria.Pointwise.Count, "index observation")}. Lower is better, among fits to the same data. {pareto}</p>"""
        );
    }

    private static Html Years(ProductionFit fit)
    {
        YearEstimate[][] columns =
        [
            .. new[] { QuantityNames.Catch, QuantityNames.B, QuantityNames.F, QuantityNames.BOverBmsy, QuantityNames.FOverFmsy }.Select(quantity =>
                fit.Over(quantity)
            ),
        ];
        string unit = fit.Model.Data.Unit is { Length: > 0 } name ? $" ({name})" : "";
        Html table = Page.Table(
            ["Year", $"Catch{unit}", $"Biomass{unit}", "F", "B/Bmsy", "F/Fmsy"],
            columns[0]
                .Select(
                    (year, t) =>
                        (string[])
                            [
                                Plain(year.Year),
                                .. columns.Select(
                                    (column, i) =>
                                        Number(column[t].Estimate) + (i < 3 ? "" : $" ({Number(column[t].Lower)} to {Number(column[t].Upper)})")
                                ),
                            ]
                )
        );
        return Html.Of($"<details><summary>Medians by year, with {StatusSummary.IntervalName(fit)}s for status</summary>{table}</details>");
    }

    private static Html Quantities(ProductionFit fit) =>
        Html.Of(
            $"""
        <h3>Estimates</h3>
        {Page.Table(
            ["Quantity", "Median", StatusSummary.IntervalName(fit), "Mean", "SD", "R-hat", "Bulk ESS", "Tail ESS"],
            from entry in fit.Quantities
            let summary = entry.Value
            let key = StatusSummary.Describe(entry.Key, summary, fit.Model.Level)
            select summary.IsFixed
                ? new[] { key.Label, key.Median, key.Interval, "", "", "", "", "" }
                : [key.Label, key.Median, key.Interval, Number(summary.Mean), Number(summary.Sd), Decimals(summary.Rhat, 3), Decimals(summary.EssBulk, 0), Decimals(summary.EssTail, 0)])}
        """
        );

    private static Html Bounds(ProductionFit fit) =>
        fit.Bounds.Count == 0
            ? Html.Empty
            : Html.Of(
                $"""
        <h3>Floors and walls</h3>
        {(fit.Bounds.Any(bound => bound.Share > 0)
            ? Page.Table(["Draws with", "Share"], fit.Bounds.Where(bound => bound.Share > 0).Select(bound => new[] { bound.Description, Percent(bound.Share) }))
            : Html.Of($"<p>No draw is at a floor or past a soft bound.</p>"))}
        """
            );

    private static Html Settings(ProductionFit fit) =>
        Html.Of(
            $"""
            {Page.Table(
                ["Setting", "Value", ""],
                SettingsSummary.Of(fit.Draws.Problem).Select(line => new[] { line.Name, line.Value, line.IsDefault ? "default" : "" }),
                numeric: false
            )}
            <p class="note">Made by Shoal {Product.Version} with seed {fit.Model.Sampler.Seed.ToString(
                System.Globalization.CultureInfo.InvariantCulture
            )}.
            The file model.toml in the results folder holds every setting, and fitting it repeats this run.</p>
            """
        );
}
