using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Results;

namespace Shoal.AgeStructured.Sections;

/// <summary>What the stock produces: recruits, and yield at equilibrium.</summary>
internal static class YieldFigures
{
    public static Chart Recruitment(AgeStructuredFit fit)
    {
        AgeStructuredModel model = fit.Model;
        History history = fit.Maximum.History;
        DataPoint[] pairs = Arrays.Tabulate(model.YearCount - 1, y => new DataPoint(
            history.Spawners[y],
            history.Recruits(y + 1)
        ));
        double mostSsb = pairs.Max(pair => pair.X);
        double mostRecruits = pairs.Max(pair => pair.Y);
        double spr = history.Curve.UnfishedSpr;
        double end = 1.08 * Math.Clamp(history.Curve.Ssb0, mostSsb, 2 * mostSsb);
        double[] grid = Arrays.Tabulate(121, i => end * Math.Pow(i / 120.0, 2));
        DataPoint[] replacement =
        [
            new(0, 0),
            new(Math.Min(end, 1.1 * spr * mostRecruits), Math.Min(end / spr, 1.1 * mostRecruits)),
        ];
        Panel curve = new Panel(Labels.Yearly(QuantityNames.Ssb, model.Unit), Say("Recruits a year later"))
            .FromZero()
            .XRange(0, end);
        curve.Line(replacement, Palette.Grey, 1, dashed: true);
        curve.Line(grid.Select(ssb => new DataPoint(ssb, ssb > 0 ? history.Curve.Recruits(ssb) : 0)), Palette.Ink);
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
        var fishery = Fishery.Of(fit.Maximum.History);
        string? unit = fit.Model.Unit;
        double[] grid = AgeTables.FishingGrid(fit.Maximum, fishery);
        string[] points =
        [
            QuantityNames.F01,
            AgeNames.F40,
            AgeNames.F30,
            QuantityNames.Fmsy,
            AgeNames.Fmax,
            AgeNames.CurrentF,
        ];
        string[] marked = Array.FindAll(points, name => fit.Maximum[name] <= grid[^1]);
        Message fishing = Say("Fully selected F");
        return new(
            "yield",
            Say("Per recruit and at equilibrium"),
            Say("With the last year's biology and selectivity. The lower panels allow for the stock-recruit curve."),
            [
                Of(fishing, Say("Yield per recruit"), f => new(f, fishery.At(f).Yield)),
                Of(fishing, Say("SPR, % of unfished"), f =>
                    new(f, 100 * fishery.At(f).Spawners / fishery.Curve.UnfishedSpr)
                ),
                Of(fishing, WithUnit(Say("Yield"), unit), f => new(f, fishery.Sustained(f).Yield)),
                Of(Labels.Yearly(QuantityNames.Ssb, unit), WithUnit(Say("Yield"), unit), f =>
                    new(fishery.Sustained(f).Ssb, fishery.Sustained(f).Yield)
                ),
            ],
            Columns: 2,
            PanelHeight: 240
        )
        {
            Legend = new(marked.Select(name => (AgeSections.Point(name, fit.Model.LastYear), ColourOf(name)))),
        };

        Panel Of(Message x, Message y, Func<double, DataPoint> point)
        {
            Panel panel = new Panel(x, y).FromZero().WithLeftMargin(76).Line(grid.Select(point), Palette.Blue);
            panel.X.Minimum = 0;
            return marked.Aggregate(panel, (drawn, name) =>
                drawn.Points([point(fit.Maximum[name])], ColourOf(name), 4)
            );
        }

        Colour ColourOf(string name) =>
            name == AgeNames.CurrentF ? Palette.Ink : Palette.Line(Array.IndexOf(points, name) + 1);
    }
}
