using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Results;

namespace Shoal.AgeStructured.Sections;

/// <summary>What the stock produces: recruits, and yield at equilibrium.</summary>
internal static class YieldFigures
{
    public static Chart Recruitment(AgeStructuredFit fit)
    {
        (AgeStructuredModel model, History history) = (fit.Model, fit.Maximum.History);
        DataPoint[] pairs =
        [
            .. Enumerable.Range(1, model.YearCount - 1).Select(y => new DataPoint(history.Spawners[y - 1], history.Numbers[history.At(y, 0)])),
        ];
        double end = 1.08 * Math.Clamp(history.Curve.Ssb0, pairs.Max(pair => pair.X), 2 * pairs.Max(pair => pair.X));
        Panel curve = new Panel(Labels.Yearly(QuantityNames.Ssb, model.Unit), Say("Recruits a year later")).FromZero().XRange(0, end);
        curve
            .Line(
                [
                    new(0, 0),
                    new(
                        Math.Min(end, 1.1 * history.Curve.UnfishedSpr * pairs.Max(pair => pair.Y)),
                        Math.Min(end / history.Curve.UnfishedSpr, 1.1 * pairs.Max(pair => pair.Y))
                    ),
                ],
                Palette.Grey,
                1,
                dashed: true
            )
            .Line(
                Enumerable
                    .Range(0, 121)
                    .Select(i => end * Math.Pow(i / 120.0, 2))
                    .Select(ssb => new DataPoint(ssb, ssb > 0 ? history.Curve.Recruits(ssb) : 0)),
                Palette.Ink
            );
        foreach ((int y, DataPoint pair) in pairs.Index())
        {
            curve.Points([pair], Shade(y));
        }

        YearEstimate[] deviations = fit.Years.Over(AgeNames.Deviation);
        Panel byYear = model
            .ByYear(Say("Log deviation"))
            .AboutZero(1.3 * Math.Max(0.1, deviations.Max(year => Math.Abs(year.Estimate))))
            .Level(0)
            .Estimates(deviations, Palette.Green);
        return new(
            "stock-recruit",
            Say("Stock and recruitment"),
            Say(
                $"The fitted Beverton-Holt curve, and each year's deviation from it within its {IntervalName(model.Level)}. The dashed slope is the replacement line without fishing."
            ),
            [curve, byYear],
            Columns: 2,
            PanelHeight: 310
        )
        {
            Legend = new(
                new[] { 0, pairs.Length / 2, pairs.Length - 1 }
                    .Distinct()
                    .Select(y => (Say($"Recruits of {Plain(model.FirstYear + 1 + y)}"), Shade(y)))
            ),
        };

        Colour Shade(int y) => Palette.Graded(y / Math.Max(1, pairs.Length - 1.0));
    }

    public static Chart Equilibrium(AgeStructuredFit fit)
    {
        (Table table, var fishery, string? unit) = (AgeTables.Equilibrium(fit.Maximum), Fishery.Of(fit.Maximum.History), fit.Model.Unit);
        Cell[][] rows = [.. table.Rows];
        (Message Label, double F, Colour Colour)[] marks =
        [
            .. new[] { QuantityNames.F01, AgeNames.F40, AgeNames.F30, QuantityNames.Fmsy, AgeNames.Fmax, AgeNames.CurrentF }
                .Select(
                    (name, k) =>
                        (
                            Label: AgeSections.Point(name, fit.Model.LastYear),
                            F: fit.Maximum[name],
                            name == AgeNames.CurrentF ? Palette.Ink : Palette.Line(k + 1)
                        )
                )
                .Where(mark => mark.F <= rows[^1][0].Number),
        ];
        Message fishing = Say("Fully selected F");
        return new(
            "yield",
            Say("Per recruit and at equilibrium"),
            Say("With the last year's biology and selectivity. The lower panels allow for the stock-recruit curve."),
            [
                Of(fishing, Say("Yield per recruit"), f => new(f, fishery.At(f).Yield)),
                Of(fishing, Say("SPR, % of unfished"), f => new(f, 100 * fishery.At(f).Spawners / fishery.Curve.UnfishedSpr)),
                Of(fishing, WithUnit(Say("Yield"), unit), f => new(f, Math.Max(0, fishery.Equilibrium(f).Yield))),
                Of(Labels.Yearly(QuantityNames.Ssb, unit), WithUnit(Say("Yield"), unit), f =>
                    new(Math.Max(0, fishery.Equilibrium(f).Ssb), Math.Max(0, fishery.Equilibrium(f).Yield))
                ),
            ],
            Columns: 2,
            PanelHeight: 240
        )
        {
            Legend = new(marks.Select(mark => (mark.Label, mark.Colour))),
        };

        Panel Of(Message x, Message y, Func<double, DataPoint> point)
        {
            Panel panel = new Panel(x, y).FromZero().WithLeftMargin(76).Line(rows.Select(row => point(row[0].Number)), Palette.Blue);
            panel.X.Minimum = 0;
            return marks.Aggregate(panel, (marked, mark) => marked.Points([point(mark.F)], mark.Colour, 4));
        }
    }
}
