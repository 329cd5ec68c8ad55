using Shoal.Checks;
using Shoal.Production.Checks;
using Shoal.Production.Results;
using Shoal.Reports.Pages;
using static Shoal.Wording;

namespace Shoal.Reports.Checks;

/// <summary>The report of a checked fit: the table of verdicts, what lies behind them, and then the fit's own report.</summary>
internal static class CheckPage
{
    /// <param name="results">The checks.</param>
    /// <param name="gallery">The report's figures.</param>
    /// <param name="title">The heading.</param>
    /// <param name="subtitle">What is checked.</param>
    /// <param name="status">The opening of the fit's own report.</param>
    /// <param name="own">The checks that only this kind of model has.</param>
    /// <param name="fit">The rest of the fit's own report.</param>
    public static Html Of(
        CheckResults results,
        Gallery gallery,
        string title,
        string subtitle,
        Html status,
        Func<IEnumerable<Section>> own,
        Func<IEnumerable<Section>> fit
    )
    {
        string note = Sentences(
            Say("Each test gives a false alarm about one time in twenty, so among this many a sound model will often have one or two."),
            Say("A check of several series or parameters shows the worst, and a test's p-value allows for their number.")
        );
        Html opening = Html.Of(
            $"""
            <p class="status {results.Verdict.Word()}" id="verdict">{results.Sentence}</p>
            {Page.Warnings(results.Model.Warnings, "fit-warnings")}
            {Verdicts(results)}
            {Page.Note(note)}
            """
        );
        IEnumerable<Section> sections =
        [
            new("stock-status", Say("Stock status"), status),
            .. results.Residuals.Series.Count == 0
                ? []
                : new Section[]
                {
                    new("residual-checks", Say("Residuals"), Html.Of($"{gallery.Show(ResidualFigures.Of(results))}{Series(results)}")),
                },
            .. results.Retrospective.Peels.Count == 0
                ? []
                : new Section[]
                {
                    new(
                        "retrospective",
                        Say("Peels and hindcasts"),
                        Html.Of(
                            $"{gallery.Show(RefitFigures.Peels(results))}{Peels(results.Retrospective)}{gallery.Show(RefitFigures.Hindcasts(results))}"
                        )
                    ),
                },
            .. results.Dropped.Fits.Count == 0
                ? []
                : new Section[]
                {
                    new("dropped", Say("Without each index"), Html.Of($"{gallery.Show(RefitFigures.Dropped(results))}{Dropped(results)}")),
                },
            .. own(),
            .. results.SelfTest.Recoveries.Count == 0
                ? []
                : new Section[]
                {
                    new("self-test", Say("Self-test"), Html.Of($"{gallery.Show(RefitFigures.SelfTest(results.SelfTest))}{SelfTest(results)}")),
                },
            .. fit(),
        ];
        return Page.Of(title, subtitle, opening, [.. sections]);
    }

    private static Html Verdicts(CheckResults results) =>
        Html.Of(
            $"""
            <div class="table"><table class="checks" id="checks">
            <thead><tr>{Header(Say("Check"))}{Header(Say("Value"))}{Header(Say("Limit"))}{Header(Say("Verdict"))}{Header(Say("What it means, and what to try"))}</tr></thead>
            {results.Rows.GroupBy(check => check.Kind.Group).Select(group => Html.Of(
                $"""<tbody><tr class="group"><th scope="rowgroup" colspan="5">{Heading(group.Key)}</th></tr>{group.Select(Row)}</tbody>"""))}
            </table></div>
            """
        );

    private static Html Header(string text) => Html.Of($"""<th scope="col">{text}</th>""");

    private static string Heading(CheckGroup group) =>
        group switch
        {
            CheckGroup.Convergence => Say("Convergence"),
            CheckGroup.Fit => Say("Fit"),
            CheckGroup.Plausibility => Say("Plausibility"),
            CheckGroup.Consistency => Say("Consistency"),
            CheckGroup.Priors => Say("Priors"),
            _ => Say("Self-test"),
        };

    private static Html Row(Check check) =>
        Html.Of(
            $"""<tr class="{check.Verdict.Word()}"><th scope="row">{check.Kind.Title}</th><td>{check.Shown}</td><td>{check.Limit}</td><td><b>{Say(check.Verdict.Word())}</b></td><td>{check.Message}</td></tr>"""
        );

    private static Html Series(CheckResults results)
    {
        bool isSampled = results is ProductionCheckResults;
        string[] names =
        [
            "runs_test",
            "osa_bias",
            "osa_autocorrelation",
            "osa_normality",
            .. isSampled ? ["posterior_predictive", "predictive_trend"] : Array.Empty<string>(),
        ];
        Html table = Page.Table(
            [
                Say("Series"),
                Say("Values"),
                Say("RMSE, %"),
                Sense("Runs", Later("Runs test")),
                Say("Bias"),
                "Ljung-Box",
                Say("Normality"),
                .. isSampled ? [Say("Spread"), Say("Trend")] : Array.Empty<string>(),
            ],
            results.Residuals.Series.Select(series =>
                (string[])
                    [
                        series.Name,
                        Plain(series.Years.Length),
                        Decimals(ResidualChecks.RmseOf(series), 1),
                        .. names.Select(name => results.Checks[$"{name}[{series.Name}]"].Shown),
                    ]
            )
        );
        string note = isSampled
            ? Say(
                "Each series' own p-values. Bias, Ljung-Box and normality test its one-step-ahead residuals; spread and trend are the posterior predictive checks."
            )
            : Say(
                "Each series' own p-values. Bias, Ljung-Box and normality test its one-step-ahead residuals, which here are its residuals over their sds."
            );
        return Html.Of($"{table}{Page.Note(note)}");
    }

    private static Html Peels(Retrospective retrospective)
    {
        string[] quantities = [.. retrospective.Compared, QuantityNames.Msy];
        Html table = Page.Table(
            [Say("Data to"), .. quantities.Select(QuantityNames.Label), ""],
            retrospective.Peels.Select(peel =>
                (string[])
                    [
                        Plain(peel.LastYear),
                        .. quantities.Select(quantity => Decimals(retrospective.RelativeError(peel, quantity, 0), 3)),
                        peel.Converged ? "" : Say("not converged"),
                    ]
            )
        );
        return Html.Of(
            $"{table}{Page.Note(Say("Each peel's estimate for its last year over the full fit's, less 1. Mohn's rho is the mean of a column."))}"
        );
    }

    private static Html Dropped(CheckResults results) =>
        Page.Table(
            [Say("Without"), .. results.Dropped.Shown.Select(QuantityNames.Label), "p"],
            [
                [Say("nothing"), .. Cells(results, results.Model.Estimate), ""],
                .. results.Dropped.Fits.Select(dropped =>
                    (string[])
                        [
                            dropped.Index,
                            .. Cells(results, name => dropped.Estimates[name]),
                            dropped.Converged ? results.Checks[$"drop_index[{dropped.Index}]"].Shown : Say("not converged"),
                        ]
                ),
            ]
        );

    private static IEnumerable<string> Cells(CheckResults results, Func<string, Interval> estimate) =>
        results.Dropped.Shown.Select((name, i) => i < 2 ? estimate(name).ToString() : Number(estimate(name).Estimate));

    private static Html SelfTest(CheckResults results)
    {
        SelfTest test = results.SelfTest;
        Html table = Page.Table(
            [
                Say("Quantity"),
                Say("Median relative error"),
                Say("Its Monte Carlo error"),
                Say($"Coverage of the {StatusSummary.IntervalName(results.Model.Level)}"),
            ],
            test.Recoveries.Select(recovery =>
                new[]
                {
                    QuantityNames.Label(recovery.Quantity),
                    Change(recovery.Bias),
                    Decimals(100 * recovery.BiasError, 1) + "%",
                    Percent(recovery.Coverage),
                }
            )
        );
        return Html.Of($"{table}{Page.Note(Say($"Over the {Plain(test.Converged)} of {Count(test.Replicates, "refit")} that converged."))}");
    }

    public static string Change(double share) =>
        double.IsFinite(share) ? (100 * share).ToString("+0.0;−0.0;0.0", System.Globalization.CultureInfo.InvariantCulture) + "%" : "–";
}
