using Shoal.Cpue.Results;

namespace Shoal.Cpue.Sections;

/// <summary>The index, and what each term does to it.</summary>
internal static class IndexFigures
{
    public static Chart Index(CpueFit fit)
    {
        Panel panel = ByYear(fit, Say("Index over its mean")).FromZero().WithLegend();
        YearEstimate[] years = fit.Over(CpueFit.ScaledQuantity);
        foreach (YearEstimate[] run in years.Stretches(row => row.Year))
        {
            panel.Estimates(run, Palette.Blue);
        }

        panel
            .Line(
                Broken(CpueSummary.Nominal(fit)),
                Palette.Orange,
                1.4,
                Say("Nominal"),
                Marker.Triangle,
                3.5,
                dashed: true
            )
            .Line(
                Broken(years.Select(row => (row.Year, row.Estimate))),
                Palette.Blue,
                name: Say("Standardised"),
                marker: Marker.Circle
            );
        return new(
            "index",
            Say("Nominal and standardised CPUE"),
            Say(
                $"Each is divided by its mean over the years. The band is the {Percent(fit.Model.Level)} interval of that ratio, which lacks the error that all years share. Where the lines part, the fleet changed where, when or how it fished."
            ),
            [panel]
        );
    }

    public static Chart Steps(CpueFit fit)
    {
        Step[] steps = fit.Steps;
        (int Year, double Scaled)[][] lines =
        [
            CpueSummary.Nominal(fit),
            .. steps.Select(step => step.Index.Years.Zip(step.Index.Scaled).ToArray()),
        ];
        double top = 1.05 * lines.Max(line => line.Select(point => point.Scaled).DefaultIfEmpty(1).Max());
        return Chart.Tiled(
            "steps",
            Say("The index as each term is added"),
            Say(
                "Each panel refits the model with one more term. Its index is blue, and that of the panel before is grey and dashed. Before the first stands the nominal CPUE."
            ),
            steps.Select(PanelOf)
        );

        Panel PanelOf(Step step, int i) =>
            ByYear(fit, Say("Index over its mean"), step.Added)
                .FromZero(top)
                .Line(Broken(lines[i]), Palette.Grey, 1.4, dashed: true)
                .Line(Broken(lines[i + 1]), Palette.Blue, marker: Marker.Circle, markerSize: 2);
    }

    public static Chart Influence(CpueFit fit)
    {
        TermInfluence[] all = fit.Influences;
        double reach =
            1.15
            * all.SelectMany(term => term.Ratios)
                .Where(double.IsFinite)
                .Select(ratio => Math.Abs(100 * (ratio - 1)))
                .Append(5)
                .Max();
        return Chart.Tiled(
            "influence",
            Say("Each term's influence on the nominal CPUE"),
            Say(
                "How far a year's records, by where they fall on the term, raise or lower its nominal CPUE, or for presence its odds of a catch. Standardising takes that out. A term can have a strong effect and no influence, if every year is alike in it."
            ),
            all.Select(PanelOf)
        );

        Panel PanelOf(TermInfluence term) =>
            ByYear(fit, Say("Influence (%)"), Titled(term.Part, term.Term))
                .AboutZero(reach)
                .YRange(Math.Max(-reach, -100), reach)
                .Stems(Percentages(term), Palette.Blue);

        static DataPoint[] Percentages(TermInfluence term) =>
            [.. term.Years.Zip(term.Ratios, (year, ratio) => new DataPoint(year, 100 * (ratio - 1)))];
    }

    public static Panel ByYear(CpueFit fit, Message label, Message? title = null) =>
        Panel.ByYear(fit.Problem.Years[0], fit.Problem.Years[^1], label, title);

    public static Message Titled(Part part, Message title) => part.IsPresence ? Say($"Presence: {title}") : title;

    /// <summary>A line that stops at each missing year.</summary>
    public static IEnumerable<DataPoint> Broken(IEnumerable<(int Year, double Value)> years)
    {
        Dictionary<int, double> values = years.ToDictionary();
        return values.Count == 0
            ? []
            : Enumerable
                .Range(values.Keys.Min(), values.Keys.Max() - values.Keys.Min() + 1)
                .Select(year => new DataPoint(year, values.GetValueOrDefault(year, double.NaN)));
    }
}
