namespace Shoal.Fits;

/// <summary>The Kobe plot.</summary>
internal static class KobePlot
{
    /// <param name="name">The figure's name.</param>
    /// <param name="years">B/Bmsy and F/Fmsy by year.</param>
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
        YearEstimate[] biomass = years.Over(QuantityNames.BOverBmsy);
        YearEstimate[] fishing = years.Over(QuantityNames.FOverFmsy);
        DataPoint[] path = [.. biomass.Zip(fishing, (b, f) => new DataPoint(b.Estimate, f.Estimate))];
        Panel panel = Quadrants(
            Extent(biomass, [.. cloud.Select(point => point.X)]),
            Extent(fishing, [.. cloud.Select(point => point.Y)])
        );
        double right = panel.X.Maximum;
        double top = panel.Y.Maximum;
        double bottom = panel.Y.Minimum;
        panel
            .Points(cloud, Palette.Blue.Faded(0.22), 1.8)
            .Line(path, Palette.Ink, 1, marker: Marker.Circle, markerSize: 2)
            .Cross(biomass[^1].Interval, fishing[^1].Interval, Colour.FromHex("#003A5C"), 2.2)
            .Ends(path, biomass[0].Year, biomass[^1].Year)
            .Label(Say($"Red {Wording.Probability(kobe.Red)}"), new(0, top), 1, -1)
            .Label(Say($"Orange {Wording.Probability(kobe.Orange)}"), new(right, top), -1, -1)
            .Label(Say($"Yellow {Wording.Probability(kobe.Yellow)}"), new(0, bottom), 1, 1)
            .Label(Say($"Green {Wording.Probability(kobe.Green)}"), new(right, 1), -1, -1)
            .WithLegend();
        Message caption = Sentences(
            isSampled
                ? Say(
                    $"The line joins each year's median. Blue dots are posterior draws for {biomass[^1].Year}, the thick cross is its {IntervalName(level)}, and the percentages are its probabilities."
                )
                : Say(
                    $"The line joins each year's estimate. Blue dots are draws from the errors for {biomass[^1].Year}, the thick cross is its {IntervalName(level)}, and the percentages are its probabilities."
                ),
            Say("Left of 1 the stock is overfished; above 1 it is subject to overfishing.")
        );
        return new Chart(name, Say("Kobe plot"), caption, [panel], PanelHeight: 470, Width: 500);
    }

    /// <summary>The four coloured quadrants, out to at least 2 each way.</summary>
    public static Panel Quadrants(double right, double top)
    {
        right = Math.Max(2, right);
        top = Math.Max(2, top);
        double bottom = -0.02 * top;
        return new Panel(Labels.BOverBmsy, Labels.FOverFmsy) { HasGrid = false }
            .XRange(0, right, tickSpacing: 50)
            .YRange(bottom, top, tickSpacing: 50)
            .Region(1, right, bottom, 1, Palette.Green.Faded(0.35))
            .Region(1, right, 1, top, Palette.Orange.Faded(0.35))
            .Region(0, 1, bottom, 1, Palette.Yellow.Faded(0.4))
            .Region(0, 1, 1, top, Palette.KobeRed.Faded(0.45))
            .Strokes([(new(1, bottom), new(1, top)), (new(0, 1), new(right, 1))], Palette.White, 1.5);
    }

    private static double Extent(YearEstimate[] years, double[] cloud) =>
        1.08
        * Math.Max(
            Math.Max(years.Max(year => year.Estimate), years[^1].Upper),
            Math.Min(Numerics.Statistics.Ordering.Quantiles(cloud, 0.995)[0], 1.5 * years[^1].Upper)
        );
}
