using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Results;

namespace Shoal.AgeStructured.Sections;

/// <summary>The stock and its fishing, by year and by age.</summary>
internal static class StockFigures
{
    public static Panel ByYear(this AgeStructuredModel model, Message? yLabel, string? title = null) =>
        Panel.ByYear(model.FirstYear, model.LastYear, yLabel, title);

    public static Panel ByAge(int first, int last, Message yLabel, Message title) =>
        new Panel(Say("Age"), yLabel, title) { X = { Scale = AxisScale.Whole } }
            .XRange(first - 0.6, last + 0.6, tickSpacing: 30)
            .FromZero();

    /// <summary>Years across and ages up, for bubbles. Also gives the radius at which neighbours touch.</summary>
    public static (Panel Panel, double Radius) Grid(int firstYear, int lastYear, int firstAge, int lastAge, Message? title, int width, int height)
    {
        Panel panel = Panel.ByYear(firstYear, lastYear, Say("Age"), title).WithLeftMargin(46).YRange(firstAge - 0.7, lastAge + 0.7, tickSpacing: 22);
        panel.Y.Scale = AxisScale.Whole;
        return (panel, Math.Min(11, 0.62 * Math.Min((width - 70.0) / (lastYear - firstYear + 1.4), (height - 75.0) / (lastAge - firstAge + 1.4))));
    }

    public static Chart Numbers(AgeStructuredFit fit)
    {
        (AgeStructuredModel model, History history, int height) = (
            fit.Model,
            fit.Maximum.History,
            Math.Clamp(90 + (20 * fit.Model.AgeCount), 220, 420)
        );
        (Panel panel, double radius) = Grid(
            model.FirstYear,
            model.LastYear,
            model.FirstAge,
            model.FirstAge + model.AgeCount - 1,
            null,
            Chart.FullWidth,
            height
        );
        double most = history.Numbers.Max();
        panel.Bubbles(
            from y in Enumerable.Range(0, model.YearCount)
            from a in Enumerable.Range(0, model.AgeCount)
            select (new DataPoint(model.FirstYear + y, model.FirstAge + a), 1.2 * radius * Math.Sqrt(history.Numbers[history.At(y, a)] / most)),
            Palette.Blue.Faded(0.55)
        );
        return new(
            "numbers-at-age",
            Say("Numbers at age"),
            Say($"Area is in proportion to numbers on January 1, and the largest is {Number(most)}. A cohort runs up a diagonal."),
            [panel],
            PanelHeight: height
        );
    }

    /// <param name="history">The stock.</param>
    /// <param name="maximum">Its fit, for the intervals; null for a truth.</param>
    public static Chart Selectivity(History history, Maximum? maximum)
    {
        AgeStructuredModel model = history.Model;
        ObservedSeries[] shown =
        [
            .. ObservedSeries
                .AllOf(model)
                .Where(series => series.Kind == SeriesKind.Catch || (series.Kind == SeriesKind.Index && model.Indices[series.Place].Fleet is null)),
        ];
        return Chart.Tiled(
            "selectivity",
            Say("Selectivity"),
            Sentences(
                Say("Of each fleet, and of each index that has its own."),
                maximum is null ? null : Say($"Bands are {IntervalName(model.Level)}s."),
                Say("A legend gives the first year of each block.")
            ),
            [.. shown.Select(Of)]
        );

        Panel Of(ObservedSeries series)
        {
            Panel panel = ByAge(model.FirstAge, model.FirstAge + model.AgeCount - 1, Say("Selectivity"), series.Name);
            int[] starts = [.. Enumerable.Range(0, model.YearCount).DistinctBy(series.CurveIn)];
            panel.Y.Maximum = 1.08 * Math.Max(1, starts.Max(y => history.Curves[series.CurveIn(y)].Max()));
            foreach ((int k, int y) in starts.Index())
            {
                int curve = series.CurveIn(y);
                IEnumerable<int> ages = series.Kind == SeriesKind.Index ? series.Ages.Ages : Enumerable.Range(0, model.AgeCount);
                Colour colour = starts.Length > Palette.Distinct ? Palette.Graded(k / (starts.Length - 1.0)) : Palette.Line(k);
                panel
                    .Band(
                        from a in ages
                        where maximum is not null
                        let interval = maximum!.IntervalOf(maximum.Outputs.CurvesAt + (curve * model.AgeCount) + a)
                        select (
                            (double)model.FirstAge + a,
                            double.MaxNumber(0, interval.Lower),
                            double.MinNumber(Math.Max(1, interval.Estimate), interval.Upper)
                        ),
                        colour.Faded(0.12)
                    )
                    .Line(
                        ages.Select(a => new DataPoint(model.FirstAge + a, history.Curves[curve][a])),
                        colour,
                        1.6,
                        starts.Length is > 1 and <= 6 ? Plain(model.FirstYear + y) : null,
                        Marker.Circle,
                        2
                    );
            }

            return starts.Length is > 1 and <= 6 ? panel.WithLegend() : panel;
        }
    }

    public static Chart Fishing(History history)
    {
        AgeStructuredModel model = history.Model;
        Panel panel = model.ByYear(Say("Fully selected F")).FromZero();
        foreach ((int f, Fleet fleet) in model.Fleets.Index())
        {
            panel.Line(
                Enumerable
                    .Range(0, model.YearCount)
                    .Select(y => new DataPoint(model.FirstYear + y, history.Multipliers[f][y] * history.Curves[fleet.Curves[y]].Max())),
                Palette.Line(f)
            );
        }

        return new("fishing-by-fleet", Say("F by fleet"), Say("At the age that each selects most, before any release."), [panel], PanelHeight: 280)
        {
            Legend = model.Fleets.Length is > 1 and <= 8 ? new(model.Fleets.Select((fleet, f) => ((Message)fleet.Name, Palette.Line(f)))) : null,
        };
    }
}
