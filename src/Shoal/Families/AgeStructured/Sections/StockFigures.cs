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
    public static (Panel Panel, double Radius) Grid(
        (int First, int Last) years,
        (int First, int Last) ages,
        Message? title,
        int width,
        int height
    )
    {
        Panel panel = Panel.ByYear(years.First, years.Last, Say("Age"), title).WithLeftMargin(46);
        panel.YRange(ages.First - 0.7, ages.Last + 0.7, tickSpacing: 22);
        panel.Y.Scale = AxisScale.Whole;
        double cell = Math.Min(
            (width - 70.0) / (years.Last - years.First + 1.4),
            (height - 75.0) / (ages.Last - ages.First + 1.4)
        );
        return (panel, Math.Min(11, 0.62 * cell));
    }

    public static Chart Numbers(History history)
    {
        AgeStructuredModel model = history.Model;
        int height = Math.Clamp(90 + (20 * model.AgeCount), 220, 420);
        (Panel panel, double radius) = Grid(
            (model.FirstYear, model.LastYear),
            (model.FirstAge, model.LastAge),
            null,
            Chart.FullWidth,
            height
        );
        double most = history.Numbers.Max();
        panel.Bubbles(
            from y in model.YearIndices
            from a in model.AgeIndices
            select (
                new DataPoint(model.FirstYear + y, model.FirstAge + a),
                1.2 * radius * Math.Sqrt(history.Numbers[history.At(y, a)] / most)
            ),
            Palette.Blue.Faded(0.55)
        );
        return new(
            "numbers-at-age",
            Say("Numbers at age"),
            Say(
                $"Area is in proportion to numbers on January 1, and the largest is {Number(most)}. A cohort runs up a diagonal."
            ),
            [panel],
            PanelHeight: height
        );
    }

    /// <param name="history">The stock.</param>
    /// <param name="maximum">Its fit, for the intervals; null for a truth.</param>
    public static Chart Selectivity(History history, Maximum? maximum)
    {
        AgeStructuredModel model = history.Model;

        return Chart.Tiled(
            "selectivity",
            Say("Selectivity"),
            Sentences(
                Say("Of each fleet, and of each index that has its own."),
                maximum is null ? null : Say($"Bands are {IntervalName(model.Level)}s."),
                Say("A legend gives the first year of each block.")
            ),
            ObservedSeries.AllOf(model).Where(HasOwnCurve).Select(Of)
        );

        bool HasOwnCurve(ObservedSeries series) =>
            series.Kind == SeriesKind.Catch
            || (series.Kind == SeriesKind.Index && model.Indices[series.Place].Fleet is null);

        Panel Of(ObservedSeries series)
        {
            Panel panel = ByAge(model.FirstAge, model.LastAge, Say("Selectivity"), series.Name);
            int[] starts = [.. model.YearIndices.DistinctBy(series.CurveIn)];
            bool hasLegend = starts.Length is > 1 and <= 6;
            panel.Y.Maximum = 1.08 * Math.Max(1, starts.Max(y => history.Curves[series.CurveIn(y)].Max()));
            foreach ((int k, int y) in starts.Index())
            {
                int curve = series.CurveIn(y);
                IEnumerable<int> ages = series.Kind == SeriesKind.Index ? series.Ages.Ages : model.AgeIndices;
                Colour colour =
                    starts.Length > Palette.Distinct ? Palette.Graded(k / (starts.Length - 1.0)) : Palette.Line(k);
                Message? name = hasLegend ? Plain(model.FirstYear + y) : null;
                panel.Band(maximum is null ? [] : ages.Select(a => Band(maximum, curve, a)), colour.Faded(0.12));
                panel.Line(
                    ages.Select(a => new DataPoint(model.FirstAge + a, history.Curves[curve][a])),
                    colour,
                    1.6,
                    name,
                    Marker.Circle,
                    2
                );
            }

            return hasLegend ? panel.WithLegend() : panel;
        }
    }

    public static Chart Fishing(History history)
    {
        AgeStructuredModel model = history.Model;
        Panel panel = model.ByYear(Say("Fully selected F")).FromZero().Lines(model.Fleets.Select(Apical), Palette.Line);

        return new(
            "fishing-by-fleet",
            Say("F by fleet"),
            Say("At the age that each selects most, before any release."),
            [panel],
            PanelHeight: 280
        )
        {
            Legend = model.Fleets.Length is > 1 and <= 8
                ? Legend.OfLines(model.Fleets.Select(fleet => (Message)fleet.Name))
                : null,
        };

        IEnumerable<DataPoint> Apical(Fleet fleet, int f) =>
            model.YearIndices.Select(y => new DataPoint(
                model.FirstYear + y,
                history.Multipliers[f][y] * history.Curves[fleet.Curves[y]].Max()
            ));
    }

    /// <summary>The interval of one age's selectivity, cut to the values that it can take.</summary>
    private static (double Age, double Lower, double Upper) Band(Maximum maximum, int curve, int age)
    {
        (double estimate, double lower, double upper) = maximum.IntervalOf(maximum.Outputs.SelectivityAt(curve, age));
        return (
            maximum.Model.FirstAge + age,
            double.MaxNumber(0, lower),
            double.MinNumber(Math.Max(1, estimate), upper)
        );
    }
}
