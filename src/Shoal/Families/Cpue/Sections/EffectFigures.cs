using Shoal.Cpue.Results;
using Shoal.Numerics.Statistics;

namespace Shoal.Cpue.Sections;

/// <summary>What each column does to the CPUE.</summary>
internal static class EffectFigures
{
    /// <summary>A ratio beyond this either way is that of a separated level, and is left off.</summary>
    private const double Widest = 1e4;

    public static Chart[] Of(CpueFit fit)
    {
        ILookup<bool, Effect> isAlone = fit.Effects.ToLookup(effect => effect.By is null);
        int room = isAlone[true].Count() switch
        {
            1 => 760,
            2 or 4 => 340,
            _ => 200,
        };
        return
        [
            Chart.Tiled(
                "effects",
                Say("The effect of each column"),
                Sentences(
                    Say(
                        $"CPUE when every record is given one value of the column, over its geometric mean, with the {Wording.Percent(fit.Model.Level)} interval. Ticks mark where the records lie. The levels of a random intercept are in order of size."
                    ),
                    fit.Parts.Length > 1
                        ? Say("Panels of presence show the odds of a catch, and the others the size of a catch.")
                        : null
                ),
                [.. isAlone[true].Select(effect => Alone(effect, room))]
            ),
            .. isAlone[false].Select(Interaction),
        ];
    }

    private static Panel Alone(Effect effect, int room)
    {
        Panel panel = Axes(effect, room);
        EffectPoint[] points = Shown(effect.Lines[0].Points);
        if (!IsContinuous(effect))
        {
            bool isCrowded = points.Length > 40;
            EffectPoint[] withBars = Array.FindAll(points, point =>
                IsShown(point.Ratio.Upper) && IsShown(point.Ratio.Lower)
            );
            return panel
                .ErrorBars(
                    withBars.Select(point => (point.X, point.Ratio.Lower, point.Ratio.Upper)),
                    Palette.Blue.Faded(0.5),
                    isCrowded ? 1 : 2
                )
                .Points(
                    Ordering.Thinned(points.Length, 400).Select(i => points[i].Place),
                    Palette.Blue,
                    isCrowded ? 1.6 : 3
                );
        }

        double[] values = effect.Part.Design.Records[effect.Column].Values;
        double[] rug = Ordering.Quantiles(values, Arrays.Tabulate(50, k => (k + 0.5) / 50));
        double floor = panel.Y.Minimum;
        double tick = floor * Math.Pow(panel.Y.Maximum / floor, 0.04);
        return panel
            .Band(
                points.Select(point =>
                    (point.X, Math.Max(point.Ratio.Lower, floor), Math.Min(point.Ratio.Upper, panel.Y.Maximum))
                ),
                Palette.Blue.Faded(0.2)
            )
            .Line(points.Select(point => point.Place), Palette.Blue)
            .Strokes(rug.Select(x => (new DataPoint(x, floor), new DataPoint(x, tick))), Palette.Grey);
    }

    private static Chart Interaction(Effect effect, int number)
    {
        Panel panel = Axes(effect, 760);
        foreach ((int i, (_, EffectPoint[] points)) in effect.Lines.Index())
        {
            panel.Line(
                Shown(points).Select(point => point.Place),
                Palette.Line(i),
                marker: IsContinuous(effect) ? Marker.None : Palette.MarkerOf(i)
            );
        }

        return new(
            $"interaction-{Wording.Plain(number + 1)}",
            IndexFigures.Titled(effect.Part, Say($"{effect.Column} by {effect.By}")),
            Say("The lines would be parallel if the two did not interact. Their intervals are in effects.csv."),
            [panel],
            PanelHeight: 290
        )
        {
            Legend = Legend.OfLines(effect.Lines.Select(line => (Message)$"{effect.By} {line.Level}")),
        };
    }

    private static bool IsShown(double ratio) => ratio is > 1 / Widest and < Widest;

    private static EffectPoint[] Shown(EffectPoint[] points) =>
        Array.FindAll(points, point => IsShown(point.Ratio.Estimate));

    private static bool IsContinuous(Effect effect) =>
        !effect.IsFactor && effect.Column != effect.Part.Design.Problem.Year && effect.Lines[0].Points.Length > 2;

    private static Panel Axes(Effect effect, int room)
    {
        EffectPoint[] first = effect.Lines[0].Points;
        var panel = new Panel(
            null,
            effect.Part.IsPresence ? Say("Relative odds") : Say("Relative CPUE"),
            effect.By is null ? IndexFigures.Titled(effect.Part, effect.Column) : null,
            logY: true
        );
        panel.X.Title = effect.By is null ? null : effect.Column;
        double[] places = [.. first.Select(point => point.X).DefaultIfEmpty()];
        double margin = IsContinuous(effect) ? 0 : 0.6;
        panel.XRange(places.Min() - margin, places.Max() + margin, tickSpacing: 50);
        if (effect.IsFactor)
        {
            panel.WithNames([.. first.Select(point => point.Label)], room);
        }
        else if (effect.Column == effect.Part.Design.Problem.Year)
        {
            panel.X.Scale = AxisScale.Years;
        }

        double[] ratios =
        [
            .. effect
                .Lines.SelectMany(line => Shown(line.Points))
                .SelectMany(point =>
                    effect.By is null
                        ? new[] { point.Ratio.Lower, point.Ratio.Estimate, point.Ratio.Upper }
                        : [point.Ratio.Estimate]
                )
                .Where(IsShown),
            0.85,
            1.2,
        ];
        double padding = Math.Pow(ratios.Max() / ratios.Min(), 0.07);
        return panel.YRange(ratios.Min() / padding, ratios.Max() * padding).Level(1);
    }
}
