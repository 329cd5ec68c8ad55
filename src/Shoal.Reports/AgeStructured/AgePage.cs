using OxyPlot;
using Shoal.Advice;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Setup;
using Shoal.Numerics.Statistics;
using Shoal.Production.Results;
using Shoal.Reports.Advice;
using Shoal.Reports.Drawing;
using Shoal.Reports.Pages;
using static Shoal.Wording;

namespace Shoal.Reports.AgeStructured;

/// <summary>The report of an age-structured model: what it says, and in what order.</summary>
internal sealed class AgePage(AgeStructuredFit fit, Gallery gallery)
{
    public string Title => fit.Model.Title ?? "Stock assessment";

    public string Kind => $"an age-structured model: {AgeSummary.Size(fit.Model).TrimEnd('.')}";

    public Html ToHtml(Projection? projection) =>
        projection is null
            ? Page.Of(Title, "A" + Kind[1..], Opening(), [.. Sections()])
            : Page.Of(
                Title,
                $"Catch advice from {Kind}",
                AdvicePage.Opening(projection, fit.Warnings),
                [.. AdvicePage.Sections(projection, fit.Years, gallery), new("now", "Status", Opening()), .. Sections()]
            );

    public Html Opening()
    {
        Html warnings = Page.Warnings(fit.Warnings),
            kobe = fit.Kobe is not { } odds
                ? Html.Empty
                : gallery.Show(
                    KobeFigure.Of(
                        "kobe",
                        fit.Years,
                        [
                            .. Ordering
                                .Thinned(fit.Status.Biomass.Length, 1200)
                                .Select(i => new DataPoint(fit.Status.Biomass[i], fit.Status.Fishing[i])),
                        ],
                        odds,
                        StatusSummary.IntervalName(fit.Model.Level),
                        fit.Draws is not null
                    )
                );
        return Html.Of(
            $"""
            <p class="{(fit.Converged ? "status" : "status failed")}" id="status">{AgeSummary.Sentence(fit)}</p>
            {(fit.Converged ? Html.Empty : warnings)}
            <div class="opening"><div>{Table(AgeSummary.KeyNumbers(fit))}{Page.Note(
                $"B is spawning biomass. {AgeSummary.Fitting(fit)}"
            )}</div>{kobe}</div>
            {(fit.Converged ? warnings : Html.Empty)}
            """
        );
    }

    public IEnumerable<Section> Sections()
    {
        yield return new(
            "stock",
            "The stock through time",
            Html.Of($"{gallery.Show(StockFigures.Trajectories(fit), StockFigures.Numbers(fit))}{Years()}")
        );
        yield return new("fit", "Fit to the catches and indices", gallery.Show(SeriesFigures.Of(fit)));
        if (fit.Compositions.Length > 0)
        {
            yield return new("ages", "Fit to the ages", Html.Of($"{gallery.Show(CompositionFigures.Of(fit))}{Weights()}"));
        }

        yield return new(
            "fishing",
            "Selectivity and fishing",
            gallery.Show([.. StockFigures.Selectivity(fit.Maximum.History, fit.Maximum), StockFigures.Fishing(fit.Maximum.History)])
        );
        yield return new(
            "productivity",
            "Recruitment and reference points",
            Html.Of($"{gallery.Show(YieldFigures.Recruitment(fit), YieldFigures.Equilibrium(fit))}{Points()}")
        );
        if (fit.Model.Forecast.Length > 0)
        {
            yield return new("forecast", "Deterministic forecast", ForecastTable());
        }

        yield return new("parameters", "Objective and parameters", Html.Of($"{Objective()}{Parameters()}"));
        yield return new(
            "settings",
            "Settings",
            Html.Of(
                $"{Page.Table(["Setting", "Value"], AgeSummary.Settings(fit.Model), numeric: false)}{Page.Note($"Made by Shoal {Product.Version}. The file model.toml has every setting.")}"
            )
        );
    }

    private static Html Table(string[][] rows) => Page.Table(rows[0], rows[1..]);

    private Html Years()
    {
        string[] names = [AgeNames.Ssb, AgeNames.FReport, AgeNames.Recruits, QuantityNames.BOverBmsy, QuantityNames.FOverFmsy];
        YearEstimate[][] columns = [.. names.Select(name => fit.Years.Over(name))];
        Html table = Page.Table(
            ["Year", .. names.Select(QuantityNames.Label)],
            columns[0]
                .Select(
                    (row, y) =>
                        (string[])
                            [Plain(row.Year), .. columns.Select((column, k) => k < 2 ? column[y].Interval.ToString() : Number(column[y].Estimate))]
                )
        );
        return Html.Of($"<details><summary>The values of each year</summary>{table}</details>");
    }

    private Html Weights() =>
        Html.Of(
            $"""
            {Page.Table(
                ["Ages of", "Samples", "Mean size", "Francis", "McAllister-Ianelli"],
                fit.Compositions.Select(one => new[] { one.Series.Label, Plain(one.Samples.Length), Number(one.Samples.Average(sample => sample.Size)), Number(one.Francis), Number(one.McAllisterIanelli) })
            )}
            {Page.Note("The last columns are the multipliers of the sample sizes that the misfit suggests. To use one, give it as that series' age_weight.")}
            """
        );

    private Html Points()
    {
        var fishery = Fishery.Of(fit.Maximum.History);
        Html table = Page.Table(
            ["", "Fully selected F", "As reported F", "SPR, %", "Yield per recruit"],
            from name in Outputs.Points.Append(AgeNames.CurrentF)
            let f = fit.Maximum[name]
            select new[]
            {
                name == AgeNames.CurrentF ? $"F in {Plain(fit.Model.LastYear)}"
                : name is AgeNames.F30 or AgeNames.F40 ? name + "%"
                : name,
                fit.IntervalOf(name).ToString(),
                Number(fit.Maximum[name == AgeNames.CurrentF ? AgeNames.LastF : AgeNames.Reported(name)]),
                Decimals(100 * fishery.At(f).Spawners / fishery.Curve.UnfishedSpr, 0),
                Number(fishery.At(f).Yield),
            }
        );
        return Html.Of(
            $"""
            {table}
            {Page.Note(
                $"All use the biology and selectivity of {Plain(fit.Model.LastYear)}. SPR is spawning biomass per recruit as a share of the unfished. An Fmax of {Plain(Fishery.MostFmax)} means that there is none."
            )}
            <p id="shape">{AgeSummary.Shape(fit) ?? ""}</p>
            """
        );
    }

    private Html ForecastTable() =>
        Page.Table(
            ["Year", "Fully selected F", "Landings", "Discards", "January biomass", "SSB", "Recruits"],
            Forecast.Of(fit.Maximum.History).Rows.Select(row => Array.ConvertAll(row, cell => cell.ToString()))
        );

    private Html Objective() =>
        Page.Table(
            ["Component", "Series", "Value"],
            [
                .. fit
                    .Maximum.Terms.Where(term => term.Value != 0)
                    .Select(term => new[] { term.Component, term.Series ?? "", Decimals(term.Value, 3) }),
                ["total", "", Decimals(fit.Objective, 3)],
            ]
        );

    private Html Parameters()
    {
        ILookup<bool, string[]> rows = AgeTables
            .Parameters(fit.Maximum)
            .ToLookup(
                row => row.Status.Length == 0 && row.Kind is PenaltyKind.FDevs or PenaltyKind.RecruitDevs or PenaltyKind.QDevs or PenaltyKind.NYear1,
                row => new[] { row.Name, Number(row.Value), Number(row.Se), row.Status }
            );
        return Html.Of(
            $"<details><summary>{Count(rows[false].Count(), "main parameter")}, at the maximum</summary>{Page.Table(["Parameter", "Estimate", "SE", ""], rows[false])}</details>{Page.Note("The file parameters.csv has the yearly ones too.")}"
        );
    }
}
