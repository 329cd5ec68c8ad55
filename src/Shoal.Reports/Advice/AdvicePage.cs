using Shoal.Advice;
using Shoal.Numerics.Statistics;
using Shoal.Reports.Pages;
using static Shoal.Wording;

namespace Shoal.Reports.Advice;

/// <summary>The parts of a report that give catch advice. They come before those of the fit or the ensemble.</summary>
internal static class AdvicePage
{
    private const int MostYears = 16;

    public static Html Opening(Projection projection, IEnumerable<string> fitWarnings) =>
        Html.Of(
            $"""
            <p class="{Page.StatusClass(projection.Converged, projection.Basis)}" id="advice">{projection.Sentence}</p>
            {Page.Warnings([.. fitWarnings, .. projection.Warnings], "advice-warnings")}
            """
        );

    /// <param name="projection">The projection.</param>
    /// <param name="history">The years before it.</param>
    /// <param name="gallery">The report's figures.</param>
    public static Section[] Sections(Projection projection, IReadOnlyList<YearEstimate> history, Gallery gallery)
    {
        string[] stocks = [.. projection.Decisions.Except(projection.Wholes).Select(decision => decision.Stock!).Distinct()];
        string measures = Sentences(
                stocks.Length > 0 ? Say("For the total.") : null,
                Say(
                    $"The first seven measures are means and probabilities in {Plain(projection.FinalYear)}, after {Count(projection.Settings.Years, "year")} of the policy."
                ),
                Say($"The start is {Plain(projection.StartYear)}, and collapse is biomass below a quarter of Bmsy."),
                Say(
                    "Mean catch is over the years of the policy, and the shortfall is the share of the attempted catch that the stock could not give."
                )
            ),
            shading = Sentences(
                Say("Probabilities in percent, shaded from 50, 60 and 80."),
                stocks.Length > 0 ? Say("They are for the total; strategy_matrix.csv has each stock.") : null
            );
        return
        [
            new(
                "decisions",
                Say("Decision table"),
                Html.Of(
                    $"""
                    {Decisions(projection, null)}
                    {Page.Note(measures)}
                    {stocks.Select(stock => Html.Of($"<h3>{Say($"{stock}, against its isolated Bmsy")}</h3>{Decisions(projection, stock)}"))}
                    {gallery.Show(AdviceFigures.YieldAndRisk(projection))}
                    """
                )
            ),
            new(
                "strategy",
                Say("Kobe II strategy matrix"),
                Html.Of(
                    $"""
                    {Matrix(projection, Say("Both: the green zone"), odds => odds.Green)}
                    {Matrix(projection, Say("No overfishing: F at or below Fmsy"), odds => odds.NoOverfishing)}
                    {Matrix(projection, Say("Not overfished: B at or above Bmsy"), odds => odds.AboveBmsy)}
                    {Page.Note(shading)}
                    """
                )
            ),
            new(
                "futures",
                Say("The years to come"),
                Html.Of(
                    $"{gallery.Show(AdviceFigures.Fans(projection, history, stocks))}<h3>{Say("Assumptions")}</h3><ul>{projection.Assumptions.Select(sentence => Html.Of($"<li>{sentence}</li>"))}</ul>"
                )
            ),
        ];
    }

    private static Html Decisions(Projection projection, string? stock)
    {
        string[][] rows = AdviceTables.Shown(projection, stock);
        return Html.Of(
            $"""
            <div class="table"><table class="numbers tight"><thead><tr>{rows[0].Select(cell =>
                Html.Of($"""<th scope="col">{cell}</th>""")
            )}</tr></thead>
            <tbody>{rows.Skip(1).Zip(
                projection.Wholes,
                (row, whole) => Row(projection, whole, row.Skip(1).Select(cell => Html.Of($"<td>{cell}</td>")))
            )}</tbody></table></div>
            """
        );
    }

    private static Html Matrix(Projection projection, string title, Func<Odds, double> probability)
    {
        int[] years =
        [
            .. Ordering.Thinned(projection.Settings.Years, MostYears - 1).Select(step => projection.StartYear + step),
            projection.FinalYear,
        ];
        return Html.Of(
            $"""
            <h3>{title}</h3>
            <div class="table"><table class="numbers tight matrix"><thead><tr><th scope="col">{Say("Policy")}</th>{years.Select(year =>
                Html.Of($"""<th scope="col">{Plain(year)}</th>""")
            )}</tr></thead>
            <tbody>{projection.Wholes.Select(whole =>
                Row(projection, whole, years.Select(year => Shaded(probability(whole.Odds[year]))))
            )}</tbody></table></div>
            """
        );

        // Rounded down, so that no cell claims a threshold that it misses.
        static Html Shaded(double p) =>
            Html.Of($"""<td class="{(p >= 0.8 ? "p80" : p >= 0.6 ? "p60" : p >= 0.5 ? "p50" : "p0")}">{Plain(Math.Floor((100 * p) + 1e-9))}</td>""");
    }

    private static Html Row(Projection projection, Decision whole, IEnumerable<Html> cells) =>
        Html.Of($"""<tr class="{(whole == projection.Best ? "best" : "other")}"><th scope="row">{whole.Policy.ToString()}</th>{cells}</tr>""");
}
