namespace Shoal.Fits;

/// <summary>The Kobe plot.</summary>
internal static class KobePlot
{
    /// <param name="name">The figure's name.</param>
    /// <param name="years">Biomass and F over their targets, by year.</param>
    /// <param name="cloud">Joint draws of the last year.</param>
    /// <param name="kobe">The last year's probabilities.</param>
    /// <param name="level">The probability in each interval.</param>
    /// <param name="isSampled">False if the draws are from the normal approximation at a maximum.</param>
    public static Chart Of(
        string name,
        IReadOnlyList<YearEstimate> years,
        DataPoint[] cloud,
        KobeProbabilities kobe,
        double level,
        bool isSampled = true
    )
    {
        YearEstimate[] biomass = years.Over(kobe.Points.Names.BRatio);
        YearEstimate[] fishing = years.Over(kobe.Points.Names.FRatio);
        DataPoint[] path = [.. biomass.Zip(fishing, (b, f) => new DataPoint(b.Estimate, f.Estimate))];
        Panel panel = Quadrants(
            Extent(biomass, [.. cloud.Select(point => point.X)]),
            Extent(fishing, [.. cloud.Select(point => point.Y)]),
            kobe.Points
        );
        double right = panel.X.Maximum;
        double top = panel.Y.Maximum;
        double bottom = panel.Y.Minimum;
        panel
            .Points(cloud, Palette.Blue.Faded(0.22), 1.8)
            .AsGuide()
            .Line(path, Palette.Ink, 1, marker: Marker.Circle, markerSize: 2)
            .AsEstimate([.. biomass.Select(year => year.Year)])
            .Cross(biomass[^1].Interval, fishing[^1].Interval, Colour.FromHex("#003A5C"), 2.2)
            .Ends(path, biomass[0].Year, biomass[^1].Year)
            .Label(Say($"Red {Wording.Probability(kobe.Red)}"), new(0, top), 1, -1)
            .Label(Say($"Orange {Wording.Probability(kobe.Orange)}"), new(right, top), -1, -1)
            .Label(Say($"Yellow {Wording.Probability(kobe.Yellow)}"), new(0, bottom), 1, 1)
            .Label(Say($"Green {Wording.Probability(kobe.Green)}"), new(right, 1), -1, -1)
            .WithLegend();
        LabelYears(panel, path, biomass[0].Year);
        Message caption = Sentences(
            isSampled
                ? Say(
                    $"The line joins each year's median. Small dots are posterior draws for {biomass[^1].Year}, the thick cross is its {IntervalName(level)}, and the percentages are its probabilities."
                )
                : Say(
                    $"The line joins each year's estimate. Small dots are draws from the errors for {biomass[^1].Year}, the thick cross is its {IntervalName(level)}, and the percentages are its probabilities."
                ),
            Say("Left of 1 the stock is overfished; above 1 it is subject to overfishing."),
            Guide(panel, kobe.Points)
        );
        return new Chart(name, Say("Kobe plot"), caption, [panel], PanelHeight: 470, Width: 500);
    }

    /// <summary>What a caption says of the limits and of a compressed axis, if there are any.</summary>
    public static Message Guide(Panel panel, ReferencePoints points) =>
        Sentences(
            !points.HasLimits ? null : Say("Dashed lines are the limits."),
            panel.X.IsCompressed || panel.Y.IsCompressed ? Say("Past 2, the scale is compressed.") : null
        );

    /// <summary>The four coloured quadrants, out to at least 2 each way, with any limits.</summary>
    public static Panel Quadrants(double right, double top, ReferencePoints points)
    {
        right = Math.Max(2, right);
        top = Math.Max(Math.Max(2, top), 1.1 * points.FLimit ?? 0);
        double bottom = -0.02 * Math.Min(3, top);
        DataPoint[] limits =
        [
            .. points.BLimit is double least
                ? [new(least, bottom), new(least, top), DataPoint.Gap]
                : Array.Empty<DataPoint>(),
            .. points.FLimit is double most ? [new(0, most), new(right, most)] : Array.Empty<DataPoint>(),
        ];
        return new Panel(points.Axis(points.Names.BRatio), points.Axis(points.Names.FRatio))
        {
            HasGrid = false,
            X = { Scale = AxisScale.Status },
            Y = { Scale = AxisScale.Status },
        }
            .XRange(0, right, tickSpacing: 50)
            .YRange(bottom, top, tickSpacing: 50)
            .Region(1, right, bottom, 1, Palette.Green.Faded(0.35))
            .Region(1, right, 1, top, Palette.Orange.Faded(0.35))
            .Region(0, 1, bottom, 1, Palette.Yellow.Faded(0.4))
            .Region(0, 1, 1, top, Palette.KobeRed.Faded(0.45))
            .Strokes([(new(1, bottom), new(1, top)), (new(0, 1), new(right, 1))], Palette.White, 1.5)
            .Line(limits, Palette.Ink, 1.1, dashed: true)
            .AsGuide();
    }

    /// <summary>Names the round years along the path, except where a name would crowd another or an end.</summary>
    private static void LabelYears(Panel panel, DataPoint[] path, int firstYear)
    {
        int step = path.Length > 60 ? 10 : 5;
        List<DataPoint> taken = [path[0], path[^1]];
        foreach ((int t, DataPoint point) in path.Index().Reverse())
        {
            if (
                (firstYear + t) % step == 0
                && point.IsDefined
                && taken.TrueForAll(other =>
                    Gap(point.X, other.X, panel.X) > 0.1 || Gap(point.Y, other.Y, panel.Y) > 0.05
                )
            )
            {
                panel
                    .Points([point], Palette.Ink, 3)
                    .AsGuide()
                    .Label(
                        Plain(firstYear + t),
                        point,
                        Gap(point.X, panel.X.Maximum, panel.X) < 0.1 ? -1 : 1,
                        1,
                        isSmall: true
                    );
                taken.Add(point);
            }
        }

        static double Gap(double one, double other, Axis axis) => Math.Abs(axis.ShareAt(one) - axis.ShareAt(other));
    }

    private static double Extent(YearEstimate[] years, double[] cloud) =>
        1.08
        * Math.Max(
            Math.Max(years.Max(year => year.Estimate), years[^1].Upper),
            Math.Min(Numerics.Statistics.Ordering.Quantiles(cloud, 0.995)[0], 1.5 * years[^1].Upper)
        );
}
