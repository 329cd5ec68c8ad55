using Shoal.Data;

namespace Shoal.Experiments;

/// <summary>A simulation test's truth, and the errors of its estimators. The levels of its first factor stand side by side.</summary>
internal sealed class SimulationFigures(SimulationResults results)
{
    private const int MostGroups = 12;
    private const int MostLevels = 12;

    private readonly RunGroup[] _groups =
    [
        .. results
            .Design.GroupsOver([.. results.Design.Factors.Take(1)])
            .Where(group => group.Runs.Any(place => results.Scenarios[place].Count > 0))
            .Take(MostGroups),
    ];

    private Message Drawn =>
        results.Design.GroupsOver([.. results.Design.Factors.Take(1)]).Count() > MostGroups
        || _groups[0].Runs.Length > MostLevels
            ? Say("Only the first scenarios are drawn.")
            : "";

    public static Chart[] Truth(SimulatedData first, string[] quantities)
    {
        StockData data = first.Data;
        return
        [
            new(
                "truth",
                Say("The truth"),
                Say("Of the first replicate of the first scenario, like the figures that follow."),
                [
                    .. first
                        .TruthByYear.Where(series => quantities.Take(2).Contains(series.Name))
                        .Select(series => Of(series, Labels.Yearly(series.Name, data.Unit), null)),
                ],
                Columns: 2,
                PanelHeight: 240
            ),
            .. first.Charts(),
            Chart.Tiled(
                "simulated-indices",
                Say("Simulated indices"),
                Say("One replicate's."),
                [.. data.Indices.Select(index => Of(index, Say("Index"), index.Name))]
            ),
        ];

        Panel Of(Series series, Message label, string? title) =>
            Panel
                .ByYear(data.FirstYear, data.IndexYears.Last(), label, title)
                .FromZero()
                .Line(
                    series.Observations(),
                    Palette.Blue,
                    title is null ? 1.8 : 1,
                    marker: title is null ? Marker.None : Marker.Circle,
                    markerSize: 2
                );
    }

    /// <summary>For each combination of the other factors, F beside biomass, with a row for each level of the first.</summary>
    public IEnumerable<Chart> ByYear() =>
        _groups.Select(
            (group, g) =>
            {
                Scenario[] scenarios = ScenariosOf(group);
                return new Chart(
                    g == 0 ? "errors" : $"errors-{Plain(g + 1)}",
                    group.Label.IsEmpty ? Say("Relative errors") : Say($"Relative errors with {group.Label}"),
                    g == 0
                        ? Sentences(
                            Say("Lines are medians over the replicates, and the bands hold the middle 50% and 90%."),
                            Drawn
                        )
                        : "",
                    [
                        .. from scenario in scenarios
                        from name in results.Quantities[..2].Reverse()
                        select ErrorsOf(scenario, name, scenarios),
                    ],
                    Columns: 2,
                    PanelHeight: scenarios.Length > 2 ? 135 : 230
                );
            }
        );

    public IEnumerable<Chart> Ratios() =>
        results
            .Quantities[..2]
            .Reverse()
            .Select(name =>
            {
                IEnumerable<double> ends = _groups
                    .SelectMany(ScenariosOf)
                    .SelectMany(scenario => scenario[name]!.RatioSpread);
                int columns = _groups.Length is 2 or 4 ? 2 : Math.Min(3, _groups.Length);
                return new Chart(
                    $"last-over-first-{name}",
                    Say($"Relative error of the last {QuantityNames.Label(name)} over the first"),
                    Sentences(
                        Say(
                            "Boxes hold the middle 50% of replicates, and whiskers 90%. The bar is the median, which is the MRE."
                        ),
                        Drawn
                    ),
                    [.. _groups.Select(group => Boxes(group, name, ends, Chart.FullWidth / columns))],
                    columns,
                    PanelHeight: 220
                );
            });

    private static Panel Spanning(Panel panel, IEnumerable<double> percentiles)
    {
        double[] errors = [.. percentiles.Where(double.IsFinite), 0];
        double pad = Math.Max(0.002, 0.05 * (errors.Max() - errors.Min()));
        return panel.YRange(100 * (errors.Min() - pad), 100 * (errors.Max() + pad), tickSpacing: 24).WithLeftMargin(58);
    }

    private Scenario[] ScenariosOf(RunGroup group) =>
        [
            .. group
                .Runs.Take(MostLevels)
                .Select(place => results.Scenarios[place])
                .Where(scenario => scenario.Count > 0),
        ];

    private Message LevelOf(Scenario scenario) =>
        results.Design.Factors is [var first, ..] ? first.LabelOf(results.Design.LevelOf(scenario.Place, first)) : "";

    private Panel ErrorsOf(Scenario scenario, string name, Scenario[] alike)
    {
        YearError[] years = scenario[name]!.Years;
        Colour colour = name == results.Quantities[0] ? Palette.Blue : Palette.Red;
        Panel panel = Panel.ByYear(
            years[0].Year,
            years[^1].Year,
            Say("Error, %"),
            LevelOf(scenario) is { IsEmpty: false } level
                ? Say($"{level}: {QuantityNames.Label(name)}")
                : QuantityNames.Label(name)
        );
        if (alike.Length > 2)
        {
            panel.X.Title = null;
        }

        return Spanning(panel, alike.SelectMany(one => one[name]!.Years).SelectMany(year => year.Spread))
            .Band(
                years.Select(year => ((double)year.Year, 100 * year.Spread[0], 100 * year.Spread[3])),
                colour.Faded(0.14)
            )
            .Band(
                years.Select(year => ((double)year.Year, 100 * year.Spread[1], 100 * year.Spread[2])),
                colour.Faded(0.22)
            )
            .Level(0)
            .Line(years.Select(year => new DataPoint(year.Year, 100 * year.Median.Value)), colour, 1.5);
    }

    private Panel Boxes(RunGroup group, string name, IEnumerable<double> ends, int width)
    {
        Scenario[] scenarios = ScenariosOf(group);
        (double X, double[] Spread, double Median)[] boxes =
        [
            .. from one in scenarios.Select(scenario => scenario[name]!).Index()
            let median = 100 * one.Item.Measures[Performance.RatioMre].Value
            where double.IsFinite(median)
            select (one.Index, Array.ConvertAll(one.Item.RatioSpread, error => 100 * error), median),
        ];
        Factor? first = results.Design.Factors.Count > 0 ? results.Design.Factors[0] : null;
        var panel = new Panel(
            first?.Numbers is null ? null : first.ShortName,
            Say("Error, %"),
            group.Label.IsEmpty ? null : group.Label
        );
        panel.XRange(-0.5, Math.Max(1, scenarios.Length) - 0.5);
        return Spanning(panel, ends)
            .WithNames(
                [
                    .. scenarios
                        .Select(scenario => first?.Levels[results.Design.LevelOf(scenario.Place, first)] ?? "")
                        .DefaultIfEmpty(""),
                ],
                width - 80
            )
            .Level(0)
            .ErrorBars(boxes.Select(box => (box.X, box.Spread[0], box.Spread[3])), Palette.Grey, 1.2)
            .Bars(boxes.Select(box => (box.X, box.Spread[1], box.Spread[2])), Colour.FromHex("#A6CEE3"))
            .Strokes(
                boxes.Select(box => (new DataPoint(box.X - 0.4, box.Median), new DataPoint(box.X + 0.4, box.Median))),
                Palette.Blue,
                2.2
            );
    }
}
