using static Shoal.Quantities.QuantityNames;

namespace Shoal.Comparisons;

/// <summary>The report of a comparison: status in the common year, the trajectories, and what changed at each step.</summary>
internal sealed class ComparisonPage(Comparison comparison)
{
    /// <summary>Any more changes are left to the CSV files.</summary>
    private const int MostRows = 300;

    private IReadOnlyList<ComparedRun> Runs => comparison.Runs;

    private ReferencePoints Points => comparison.Points;

    private string? Unit =>
        Runs.Select(run => run.Unit).OfType<string>().Distinct().ToArray() is [var only] ? only : null;

    private Headline Headline => new(Sentence(), comparison.IsComplete ? Tone.Neutral : Tone.Warn) { Id = "status" };

    public Document Document() =>
        new(
            Say("Comparison of assessments"),
            List(Runs.Select(run => run.Name), most: 8),
            [Headline, new WarningList(comparison.Warnings) { Id = "warnings" }],
            [
                comparison.CommonYear is not int year
                    ? null
                    : new(
                        "bridge",
                        Say($"Status in {year}"),
                        Bridge(year, withIntervals: true),
                        new Note(
                            Say(
                                "Every run is shown in the same year, the last that they all have. Each change is from the run above."
                            )
                        ),
                        Estimates()
                    ),
                new("trajectories", Say("Trajectories"), Trajectories()),
                comparison.Steps.Any() ? new("settings", Say("Settings that differ"), Settings()) : null,
                comparison.Steps.Any() ? new("data", Say("Data that changed"), Data()) : null,
            ]
        );

    public Block?[] Printout() =>
        [
            Headline,
            comparison.CommonYear is int year ? Bridge(year, withIntervals: false) : null,
            new Bullets(
                comparison.Steps.Select(step =>
                    Say(
                        $"From {step.Before.Name} to {step.After.Name}, {Count(step.After.Model!.SettingsChangedFrom(step.Before.Model!).Count(), "setting")} and {Count(step.After.Model.DataChangedFrom(step.Before.Model!).Count(), "data value")} changed."
                    )
                )
            ),
        ];

    private Message Named(string quantity) => Points.Label(quantity) ?? Labels.Heading(quantity, Unit);

    private Message Sentence()
    {
        IEnumerable<Message> moves =
            from quantity in comparison.Shown.Take(2)
            let first = Runs[0].At(quantity, comparison.CommonYear ?? 0)
            let last = Runs[^1].At(quantity, comparison.CommonYear ?? 0)
            where first is not null && last is not null
            select Say(
                $"{Named(quantity)} goes from {Interval.Rounded(first.Estimate)} to {Interval.Rounded(last.Estimate)} ({SignedPercent((last.Estimate / first.Estimate) - 1)})"
            );
        return moves.ToArray() is [_, ..] all
            ? Say($"For {comparison.CommonYear!.Value}, from {Runs[0].Name} to {Runs[^1].Name}, {Clauses(all)}.")
            : Say($"There are {Count(Runs.Count, "run")} to compare.");
    }

    private Table Bridge(int year, bool withIntervals)
    {
        TableBuilder<int> table = ByRun().Column(Say("Last year"), run => Runs[run].Years.Max(row => row.Year));
        foreach (string quantity in comparison.Shown.Take(3))
        {
            WithChange(
                table,
                Say($"{Named(quantity)} in {year}"),
                run => run.At(quantity, year)?.Interval,
                withIntervals && Points.Names.Ratios.Contains(quantity)
            );
        }

        return table.ToTable("bridge", layout: TableLayout.Measures) with
        {
            Id = "bridge-table",
        };
    }

    private Table? Estimates()
    {
        TableBuilder<int> table = ByRun();
        string[] names =
        [
            .. new[] { Msy, Points.Names.B, Points.Names.F }.Where(name =>
                Runs.Any(run => run.Quantities.ContainsKey(name))
            ),
        ];
        Array.ForEach(names, name =>
            WithChange(
                table,
                Labels.Quantity(name, Unit, points: Points),
                run => run.Quantities.TryGetValue(name, out Interval value) ? value : null,
                withInterval: false
            )
        );
        return names is [] ? null : table.ToTable("reference_points", Say("Reference points"), TableLayout.Measures);
    }

    private TableBuilder<int> ByRun() =>
        Enumerable
            .Range(0, Runs.Count)
            .AsRows()
            .Column(Say("Run"), run =>
                Runs[run].Converged ? Runs[run].Name : Say($"{Runs[run].Name} ({Say("not converged")})")
            );

    private void WithChange(
        TableBuilder<int> table,
        Message heading,
        Func<ComparedRun, Interval?> estimate,
        bool withInterval
    ) =>
        table
            .Column(heading, run => estimate(Runs[run]) is not { } value ? double.NaN
                : withInterval && value.Lower < value.Upper ? value
                : Cell.Estimated(value.Estimate))
            .Column(Say("Change"), run => Cell.Change(comparison.Change(run, one => estimate(one)?.Estimate)));

    private Chart Trajectories()
    {
        bool hasBands = Runs.Count <= 3;
        int first = Runs.Min(run => run.Years.Min(row => row.Year));
        int last = Runs.Max(run => run.Years.Max(row => row.Year));
        return new(
            "trajectories",
            Say("The runs together"),
            hasBands ? Say("Each run's estimates, within any intervals that it has.") : Say("Each run's estimates."),
            [.. comparison.Shown.Select(Of)],
            Columns: Math.Min(2, comparison.Shown.Length),
            PanelHeight: 260
        )
        {
            Legend = new(Runs.Select((run, i) => ((Message)run.Name, ColourOf(i)))),
        };

        Colour ColourOf(int run) =>
            Runs.Count <= Palette.Distinct ? Palette.Line(run) : Palette.Graded(run / (Runs.Count - 1.0));

        Panel Of(string quantity)
        {
            YearEstimate[][] lines = [.. Runs.Select(run => run.Years.Over(quantity))];

            // One run's wide interval must not flatten the lines.
            double top =
                1.05
                * Math.Min(
                    2 * lines.SelectMany(rows => rows).Max(row => row.Estimate),
                    lines
                        .SelectMany(rows => rows)
                        .Max(row => hasBands ? double.MaxNumber(row.Estimate, row.Upper) : row.Estimate)
                );
            bool isStatus = Points.Names.Ratios.Contains(quantity);
            Panel panel = Panel
                .ByYear(first, last, Points.Axis(quantity, Unit))
                .FromZero(
                    isStatus ? Math.Max(1.1, top)
                    : top > 0 ? top
                    : 1
                )
                .WithLeftMargin(84);
            foreach ((int run, YearEstimate[] rows) in lines.Index())
            {
                panel
                    .Band(hasBands ? rows.Intervals() : [], ColourOf(run).Faded(0.1))
                    .Line(rows.Points(), ColourOf(run), marker: rows.Length == 1 ? Marker.Circle : Marker.None);
            }

            return isStatus ? panel.Level(1) : panel;
        }
    }

    private Block?[] Settings() =>
        Listed(
            new(
                "setting_changes",
                [Say("Run"), Say("Setting"), Say("Before"), Say("After")],
                comparison.SettingChanges.Select(change =>
                    new Cell[] { change.Run, change.Key, change.Before, change.After }
                )
            )
            {
                Layout = TableLayout.Words,
            },
            Say("No setting differs."),
            Say(
                "Defaults count too, and some follow the data, such as the prior for K. An empty cell is a key that the model does not have."
            )
        );

    /// <summary>A row for each series at each step, and then every value.</summary>
    private Block?[] Data()
    {
        Table series = comparison
            .DataChanges.GroupBy(change => (change.Run, change.Series))
            .AsRows()
            .Column(Say("Run"), changes => changes.Key.Run)
            .Column(Say("Series"), changes => changes.Key.Series)
            .Column(Say("Added"), changes =>
                Spans(changes.Where(change => double.IsNaN(change.Before)).Select(change => change.Year))
            )
            .Column(Say("Removed"), changes =>
                Spans(changes.Where(change => double.IsNaN(change.After)).Select(change => change.Year))
            )
            .Column(Say("Revised"), changes =>
                Spans(
                    changes.Where(change => !double.IsNaN(change.Before + change.After)).Select(change => change.Year)
                )
            )
            .Column(Say("Largest revision"), changes =>
                Cell.Change(
                    changes
                        .Select(change => (change.After / change.Before) - 1)
                        .Where(double.IsFinite)
                        .DefaultIfEmpty(double.NaN)
                        .MaxBy(Math.Abs)
                )
            )
            .ToTable("data_changes", layout: TableLayout.Words);
        Table values = comparison
            .DataChanges.Take(MostRows)
            .AsRows()
            .Column(Say("Run"), change => change.Run)
            .Column(Say("Series"), change => change.Series)
            .Column(Say("Year"), change => change.Year)
            .Column(Say("Before"), change => Exact(change.Before))
            .Column(Say("After"), change => Exact(change.After))
            .ToTable("data_values", layout: TableLayout.Wide);
        return
        [
            .. Listed(series, Say("The data are the same."), Say("The file data_changes.csv has every value.")),
            comparison.DataChanges.Any() ? new Folded(Say("The values that changed"), values) : null,
        ];

        static Cell Exact(double value) => Math.Abs(value) >= 1e-3 ? Cell.ShownAs(value, Plain(value)) : value;
    }

    private static Block?[] Listed(Table table, Message none, Message note) =>
        table.Rows.Any()
            ?
            [
                table with
                {
                    Rows = table.Rows.Take(MostRows),
                },
                new Note(
                    Sentences(
                        note,
                        table.Rows.Skip(MostRows).Any() ? Say($"The rest are in {table.Name + ".csv"}.") : null
                    )
                ),
            ]
            : [new Paragraph(none)];
}
