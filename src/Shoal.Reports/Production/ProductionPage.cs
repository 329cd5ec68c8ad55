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
            Say($"Catch advice from a {Subtitle(fit)}"),
            AdvicePage.Opening(projection, fit.Warnings),
            [
                .. AdvicePage.Sections(projection, fit.Years, gallery),
                new("now", Say("Status"), Opening(fit, gallery)),
                .. Sections(fit, gallery, Html.Empty),
            ]
        );

    public static string Title(ProductionFit fit) => fit.Model.Title ?? Say("Stock assessment");

    public static string Subtitle(ProductionFit fit) =>
        Say(
            $"{ModelWords.Title(fit.Model.Curve!.Value)} production model, {(fit.Draws.Problem.HasProcessError ? Say("state-space") : Say("observation error only"))}, "
                + $"{Plain(fit.Model.Data.FirstYear)}–{Plain(fit.Model.Data.LastYear)}"
        );

    /// <param name="fit">The fit.</param>
    /// <param name="gallery">The report's figures.</param>
    /// <param name="chainStatistics">More to say about the chains.</param>
    public static Section[] Sections(ProductionFit fit, Gallery gallery, Html chainStatistics) =>
        [
            new("data", Say("Data"), gallery.Show(DataFigures.Data(fit))),
            .. fit.Draws.Problem.Observed.Count == 0
                ? []
                : new Section[] { new("fit", Say("Fit to the data"), Html.Of($"{gallery.Show(DataFigures.Fits(fit))}{Criteria(fit.Criteria)}")) },
            new(
                "stock",
                fit.Draws.Problem.IsConnected ? Say("The total through time") : Say("The stock through time"),
                Html.Of($"{gallery.Show(StockFigures.Of(fit).Concat(ConnectionFigures.Environment(fit)))}{Years(fit)}")
            ),
            .. fit.Draws.Problem.IsConnected ? new Section[] { new("stocks", Say("The connected stocks"), Stocks(fit, gallery)) } : [],
            new("parameters", Say("Parameters"), Html.Of($"{gallery.Show(PosteriorFigures.Priors(fit))}{Quantities(fit)}{Bounds(fit)}")),
            new(
                "chains",
                Say("The chains"),
                Html.Of(
                    $"<p>{StatusSummary.Sampling(fit)}</p>{chainStatistics}{gallery.Show(PosteriorFigures.Chains(fit).Concat(PosteriorFigures.Joint(fit)))}"
                )
            ),
            new("settings", Say("Settings"), Settings(fit)),
        ];

    public static Html Opening(ProductionFit fit, Gallery gallery)
    {
        Html numbers = Page.Table(
                ["", Say("Median"), StatusSummary.IntervalName(fit)],
                StatusSummary.KeyNumbers(fit).Select(row => new[] { row.Label, row.Median, row.Interval })
            ),
            warnings = Page.Warnings(fit.Warnings);
        StatusBasis basis = ProductionBasis.Of(fit.Draws);
        Figure kobe = KobeFigure.Of(
            "kobe",
            fit.Years,
            [.. Densities.Pairs(fit.Quantities[QuantityNames.LastBOverBmsy].Draws, fit.Quantities[QuantityNames.LastFOverFmsy].Draws, 1200)],
            fit.Kobe,
            fit.Interval()
        );
        return Html.Of(
            $"""
            <p class="{Page.StatusClass(fit.Converged, basis)}" id="status">{StatusSummary.Sentence(fit)}</p>
            {(fit.Converged ? Html.Empty : warnings)}
            <div class="opening"><div>{numbers}{Page.Note(
                Sentences(ConnectionSummary.Assumptions(fit.Draws.Problem), StatusSummary.Sampling(fit))
            )}</div>{(basis.IsInformed ? gallery.Show(kobe) : Html.Empty)}</div>
            {(fit.Converged ? warnings : Html.Empty)}
            """
        );
    }

    private static Html Stocks(ProductionFit fit, Gallery gallery)
    {
        string[][] table = ConnectionSummary.Table(fit.Draws);
        string note = Sentences(
            Say($"Medians in {Plain(fit.Model.Data.LastYear)}."),
            Say(
                "The first columns are against the joint optimum, and Closed is the share of draws in which that leaves the stock unfished; a dash is then an undefined ratio."
            ),
            Say("The last columns are as if the stock were isolated, and are not advice for a stock that exchanges fish.")
        );
        return Html.Of(
            $"""
{Page.Table(table[0], table[1..])}
{Page.Note(note)}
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
            [Say("Criterion"), Say("Value"), Say("Standard error"), Say("Effective parameters")],
            [
                [Say("DIC, plug-in"), Decimals(criteria.DicPlugIn, 1), "", Decimals(criteria.PdPlugIn, 1)],
                [Say("DIC, half the variance"), Decimals(criteria.DicHalfVariance, 1), "", Decimals(criteria.PdHalfVariance, 1)],
                ["WAIC", Decimals(criteria.Waic, 1), Decimals(criteria.WaicSe, 1), Decimals(criteria.PWaic, 1)],
                ["PSIS-LOO", Decimals(criteria.Looic, 1), Decimals(criteria.LooicSe, 1), Decimals(criteria.PLoo, 1)],
            ]
        );
        string limit = Plain(Math.Round(criteria.ParetoKLimit, 2));
        string pareto =
            criteria.UnreliableCount == 0
                ? Say($"No observation has a Pareto k above {limit}.")
                : Say(
                    $"The Pareto k is above {limit} for {Count(criteria.UnreliableCount, "observation")}, so PSIS-LOO and WAIC are only approximate."
                );
        string note = Say($"Over {Count(criteria.Pointwise.Count, "index observation")}. Lower is better, among fits to the same data. {pareto}");
        return Html.Of($"<h3>{Say("Information criteria")}</h3>{table}{Page.Note(note)}");
    }

    private static Html Years(ProductionFit fit)
    {
        YearEstimate[][] columns =
        [
            .. new[] { QuantityNames.Catch, QuantityNames.B, QuantityNames.F, QuantityNames.BOverBmsy, QuantityNames.FOverFmsy }.Select(quantity =>
                fit.Over(quantity)
            ),
        ];
        string? unit = fit.Model.Data.Unit;
        Html table = Page.Table(
            [Say("Year"), WithUnit(Say("Catch"), unit), WithUnit(Say("Biomass"), unit), "F", "B/Bmsy", "F/Fmsy"],
            columns[0]
                .Select(
                    (year, t) =>
                        (string[])
                            [
                                Plain(year.Year),
                                .. columns.Select(
                                    (column, i) =>
                                        i < 3
                                            ? Number(column[t].Estimate)
                                            : Say($"{Number(column[t].Estimate)} ({Number(column[t].Lower)} to {Number(column[t].Upper)})")
                                ),
                            ]
                )
        );
        return Html.Of($"<details><summary>{Say($"Medians by year, with {StatusSummary.IntervalName(fit)}s for status")}</summary>{table}</details>");
    }

    private static Html Quantities(ProductionFit fit) =>
        Html.Of(
            $"""
        <h3>{Say("Estimates")}</h3>
        {Page.Table(
            [Say("Quantity"), Say("Median"), StatusSummary.IntervalName(fit), Say("Mean"), Say("SD"), "R-hat", Say("Bulk ESS"), Say("Tail ESS")],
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
        <h3>{Say("Floors and walls")}</h3>
        {(fit.Bounds.Any(bound => bound.Share > 0)
            ? Page.Table([Say("Draws with"), Say("Share")], fit.Bounds.Where(bound => bound.Share > 0).Select(bound => new[] { bound.Describe(), Percent(bound.Share) }))
            : Html.Of($"<p>{Say("No draw is at a floor or past a soft bound.")}</p>"))}
        """
            );

    private static Html Settings(ProductionFit fit) =>
        Html.Of(
            $"""
            {Page.Table(
                [Say("Setting"), Say("Value"), ""],
                SettingsSummary.Of(fit.Draws.Problem).Select(line => new[] { line.Name, line.Value, line.IsDefault ? Say("default") : "" }),
                numeric: false
            )}
            {Page.Note(Say($"Made by Shoal {Product.Version} with seed {fit.Model.Sampler.Seed}. The file model.toml in the results folder holds every setting, and fitting it repeats this run."))}
            """
        );
}
