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
    public string Title => fit.Model.Title ?? Say("Stock assessment");

    public string Size => AgeSummary.Size(fit.Model).TrimEnd('.', '。');

    /// <summary>A component of the objective, as a report names it.</summary>
    public static string Component(string name) =>
        name switch
        {
            "catch" => Say("catch"),
            "discard" => Say("discard"),
            "index" => Say("index"),
            "catch_age" => Say("catch_age"),
            "discard_age" => Say("discard_age"),
            "index_age" => Say("index_age"),
            "fleet_selectivity" => Say("fleet_selectivity"),
            "index_selectivity" => Say("index_selectivity"),
            "q_year1" => Say("q_year1"),
            "q_devs" => Say("q_devs"),
            "f_year1" => Say("f_year1"),
            "f_devs" => Say("f_devs"),
            "n_year1" => Say("n_year1"),
            "recruit_devs" => Say("recruit_devs"),
            "steepness" => Say("steepness"),
            "sr_scaler" => Say("sr_scaler"),
            "f_max" => Say("f_max"),
            _ => name,
        };

    public Html ToHtml(Projection? projection) =>
        projection is null
            ? Page.Of(Title, Say($"An age-structured model: {Size}"), Opening(), [.. Sections()])
            : Page.Of(
                Title,
                Say($"Catch advice from an age-structured model: {Size}"),
                AdvicePage.Opening(projection, fit.Warnings),
                [.. AdvicePage.Sections(projection, fit.Years, gallery), new("now", Say("Status"), Opening()), .. Sections()]
            );

    public Html Opening()
    {
        Html warnings = Page.Warnings(fit.Warnings),
            kobe = AgeSummary.InformedKobe(fit) is not { } odds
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
            <p class="{Page.StatusClass(fit.Converged, AgeBasis.Of(fit.Maximum))}" id="status">{AgeSummary.Sentence(fit)}</p>
            {(fit.Converged ? Html.Empty : warnings)}
            <div class="opening"><div>{Table(AgeSummary.KeyNumbers(fit))}{Page.Note(
                Say($"B is spawning biomass. {AgeSummary.Fitting(fit)}")
            )}</div>{kobe}</div>
            {(fit.Converged ? warnings : Html.Empty)}
            """
        );
    }

    public IEnumerable<Section> Sections()
    {
        yield return new(
            "stock",
            Say("The stock through time"),
            Html.Of($"{gallery.Show(StockFigures.Trajectories(fit), StockFigures.Numbers(fit))}{Years()}")
        );
        yield return new("fit", Say("Fit to the catches and indices"), gallery.Show(SeriesFigures.Of(fit)));
        if (fit.Compositions.Length > 0)
        {
            yield return new("ages", Say("Fit to the ages"), Html.Of($"{gallery.Show(CompositionFigures.Of(fit))}{Weights()}"));
        }

        yield return new(
            "fishing",
            Say("Selectivity and fishing"),
            gallery.Show([.. StockFigures.Selectivity(fit.Maximum.History, fit.Maximum), StockFigures.Fishing(fit.Maximum.History)])
        );
        yield return new(
            "productivity",
            Say("Recruitment and reference points"),
            Html.Of($"{gallery.Show(YieldFigures.Recruitment(fit), YieldFigures.Equilibrium(fit))}{Points()}")
        );
        if (fit.Model.Forecast.Length > 0)
        {
            yield return new("forecast", Say("Deterministic forecast"), ForecastTable());
        }

        yield return new("parameters", Say("Objective and parameters"), Html.Of($"{Objective()}{Parameters()}"));
        yield return new(
            "settings",
            Say("Settings"),
            Html.Of(
                $"{Page.Table([Say("Setting"), Say("Value")], AgeSummary.Settings(fit.Model), numeric: false)}{Page.Note(Say($"Made by Shoal {Product.Version}. The file model.toml has every setting."))}"
            )
        );
    }

    private static Html Table(string[][] rows) => Page.Table(rows[0], rows[1..]);

    private Html Years()
    {
        string[] names = [AgeNames.Ssb, AgeNames.FReport, AgeNames.Recruits, QuantityNames.BOverBmsy, QuantityNames.FOverFmsy];
        YearEstimate[][] columns = [.. names.Select(name => fit.Years.Over(name))];
        Html table = Page.Table(
            [Say("Year"), .. names.Select(QuantityNames.Label)],
            columns[0]
                .Select(
                    (row, y) =>
                        (string[])
                            [Plain(row.Year), .. columns.Select((column, k) => k < 2 ? column[y].Interval.ToString() : Number(column[y].Estimate))]
                )
        );
        return Html.Of($"<details><summary>{Say("The values of each year")}</summary>{table}</details>");
    }

    private Html Weights() =>
        Html.Of(
            $"""
            {Page.Table(
                [Say("Ages of"), Say("Samples"), Say("Mean size"), "Francis", "McAllister-Ianelli"],
                fit.Compositions.Select(one => new[] { one.Series.Label, Plain(one.Samples.Length), Number(one.Samples.Average(sample => sample.Size)), Number(one.Francis), Number(one.McAllisterIanelli) })
            )}
            {Page.Note(Say("The last columns are the multipliers of the sample sizes that the misfit suggests. To use one, give it as that series' age_weight."))}
            """
        );

    private Html Points()
    {
        var fishery = Fishery.Of(fit.Maximum.History);
        Html table = Page.Table(
            ["", Say("Fully selected F"), Say("As reported F"), Say("SPR, %"), Say("Yield per recruit")],
            from name in Outputs.Points.Append(AgeNames.CurrentF)
            let f = fit.Maximum[name]
            select new[]
            {
                name == AgeNames.CurrentF ? Say($"F in {Plain(fit.Model.LastYear)}")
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
                Say($"All use the biology and selectivity of {Plain(fit.Model.LastYear)}. SPR is spawning biomass per recruit as a share of the unfished. An Fmax of {Plain(Fishery.MostFmax)} means that there is none.")
            )}
            <p id="shape">{AgeSummary.Shape(fit) ?? ""}</p>
            """
        );
    }

    private Html ForecastTable() =>
        Page.Table(
            [Say("Year"), Say("Fully selected F"), Say("Landings"), Say("Discards"), Say("January biomass"), "SSB", Say("Recruits")],
            Forecast.Of(fit.Maximum.History).Rows.Select(row => Array.ConvertAll(row, cell => cell.ToString()))
        );

    private Html Objective() =>
        Page.Table(
            [Say("Component"), Say("Series"), Say("Value")],
            [
                .. fit
                    .Maximum.Terms.Where(term => term.Value != 0)
                    .Select(term => new[] { Component(term.Component), term.Series ?? "", Decimals(term.Value, 3) }),
                [Say("total"), "", Decimals(fit.Objective, 3)],
            ]
        );

    private Html Parameters()
    {
        ILookup<bool, string[]> rows = AgeTables
            .Parameters(fit.Maximum)
            .ToLookup(
                row => row.Status.Length == 0 && row.Kind is PenaltyKind.FDevs or PenaltyKind.RecruitDevs or PenaltyKind.QDevs or PenaltyKind.NYear1,
                row => new[] { row.Name, Number(row.Value), Number(row.Se), Say(row.Status) }
            );
        return Html.Of(
            $"<details><summary>{Say($"{Count(rows[false].Count(), "main parameter")}, at the maximum")}</summary>{Page.Table([Say("Parameter"), Say("Estimate"), Say("SE"), ""], rows[false])}</details>{Page.Note(Say("The file parameters.csv has the yearly ones too."))}"
        );
    }
}
