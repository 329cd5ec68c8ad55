using System.Text.Json.Nodes;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Comparisons;

/// <summary>Assessments side by side, in order. As a bridge, each is one step from the one before, and is compared with that.</summary>
internal sealed class Comparison : IFindings
{
    private readonly Message[] _notes;

    /// <param name="runs">Two or more.</param>
    /// <param name="notes">Warnings from reading them.</param>
    public Comparison(IReadOnlyList<ComparedRun> runs, IEnumerable<Message> notes)
    {
        Runs = runs;
        _notes = [.. notes];

        // A run that has other targets has its status against MSY's too, so that serves unless every run has others.
        ReferencePoints[] chosen =
        [
            .. runs.Select(run => run.Model?.Points).OfType<ReferencePoints>().DistinctBy(points => points.FLabel),
        ];
        Points =
            !runs.All(run => run.Has(BOverTarget)) ? ReferencePoints.Usual
            : chosen is [var only] ? only
            : new() { Basis = TargetBasis.Given };
        string[] known = [.. Points.Names.Ratios, B, Ssb, F, FReport, Recruits, BOverK];
        Shown = [.. known.Where(name => runs.Any(run => run.Has(name)))];
        Shown =
            Shown.Length > 0
                ? Shown
                : [.. runs.SelectMany(run => run.Years).Select(row => row.Quantity).Distinct().Take(2)];
        IEnumerable<int> shared = runs.Select(YearsOf).Aggregate((years, own) => years.Intersect(own));
        CommonYear = shared.Select(year => (int?)year).Max();

        // Those in which a run has every quantity of its own that is shown.
        IEnumerable<int> YearsOf(ComparedRun run) =>
            run
                .Years.Where(row => Shown.Contains(row.Quantity))
                .CountBy(row => row.Year)
                .Where(year => year.Value == Shown.Count(run.Has))
                .Select(year => year.Key);
    }

    public IReadOnlyList<ComparedRun> Runs { get; }

    /// <summary>Those against which status is shown.</summary>
    public ReferencePoints Points { get; }

    /// <summary>The yearly quantities that are drawn, with the ratios of status first.</summary>
    public string[] Shown { get; }

    /// <summary>The latest year that every run has; null if there is none.</summary>
    public int? CommonYear { get; }

    public bool IsComplete => Runs.All(run => run.Converged);

    public IEnumerable<Message> Warnings => new[]
        {
            Naming(run => !run.Converged) is { } failed
                ? Say($"The fit of {failed} did not converge. Do not use its numbers.")
                : null,
            Naming(run => !run.IsInformed) is { } uninformed
                ? Say($"Neither an index nor a depletion prior informs the status of {uninformed}.")
                : null,
            CommonYear is null ? Say("The runs have no year in common, so their status cannot be compared.") : null,
            Differ(run => run.Unit)
                ? Say(
                    $"The runs are in different units: {List(Runs.Select(run => run.Unit).OfType<string>().Distinct())}. Only their ratios can be compared."
                )
                : null,
            Differ(run => double.IsNaN(run.Level) ? null : Plain(run.Level))
                ? Say("The runs' intervals have different levels.")
                : null,
            !Differ(run => run.Model?.Points.FLabel) ? null
            : Points.IsMsy ? Say("The runs have different kinds of target, so status is shown against Bmsy and Fmsy.")
            : Say("The runs have different kinds of target, and each one's status is against its own."),
        }.OfType<Message>().Concat(_notes);

    /// <summary>Each run whose model is known, with the last such run before it.</summary>
    public IEnumerable<(ComparedRun Before, ComparedRun After)> Steps =>
        Runs.Where(run => run.Model is not null).Zip(Runs.Where(run => run.Model is not null).Skip(1));

    public IEnumerable<(string Run, string Key, string Before, string After)> SettingChanges =>
        from step in Steps
        from change in step.After.Model!.SettingsChangedFrom(step.Before.Model!)
        select (step.After.Name, change.Key, change.Before, change.After);

    public IEnumerable<(string Run, string Series, int Year, double Before, double After)> DataChanges =>
        from step in Steps
        from change in step.After.Model!.DataChangedFrom(step.Before.Model!)
        select (step.After.Name, change.Series, change.Year, change.Before, change.After);

    /// <summary>A run's estimate over that of the run before, less 1. NaN for the first run, or if either has none.</summary>
    public double Change(int run, Func<ComparedRun, double?> estimate) =>
        run == 0 ? double.NaN : (estimate(Runs[run]) / estimate(Runs[run - 1])) - 1 ?? double.NaN;

    public JsonObject Summary() =>
        Json.Heading("comparison", null, IsComplete, Warnings)
            .With("common_year", CommonYear)
            .With("runs", Json.Array(Runs, run => new JsonObject
                    {
                        ["name"] = run.Name,
                        ["converged"] = run.Converged,
                        ["last_year"] = run.Years.Max(row => row.Year),
                    }.With(
                        Json.Numbers(
                            Shown.Select(name => (name, run.At(name, CommonYear ?? 0)?.Estimate ?? double.NaN))
                        )
                    )));

    public IEnumerable<Table> Tables(bool hasReport) =>
        [
            Runs.SelectMany((run, place) => run.Years.Select(row => (Place: place, Row: row)))
                .AsRows()
                .Columns(["run", "quantity", "year"], one => [Runs[one.Place].Name, one.Row.Quantity, one.Row.Year])
                .Estimate(one => one.Row.Interval)
                .Column("change", one => Change(one.Place, run => run.At(one.Row.Quantity, one.Row.Year)?.Estimate))
                .ToTable("comparison", text: Runs.Select(run => run.Name)),
            Runs.SelectMany((run, place) => run.Quantities.Select(entry => (Place: place, entry.Key, entry.Value)))
                .AsRows()
                .Columns(["run", "quantity"], one => [Runs[one.Place].Name, one.Key])
                .Estimate(one => one.Value)
                .Column("change", one =>
                    Change(one.Place, run =>
                        run.Quantities.TryGetValue(one.Key, out Interval value) ? value.Estimate : null
                    )
                )
                .ToTable("quantities"),
            new(
                "setting_changes",
                ["run", "key", "before", "after"],
                SettingChanges.Select(change => new Cell[] { change.Run, change.Key, change.Before, change.After })
            ),
            new(
                "data_changes",
                ["run", "series", "year", "before", "after"],
                DataChanges.Select(change =>
                    new Cell[] { change.Run, change.Series, change.Year, change.Before, change.After }
                )
            ),
        ];

    public Document Report() => new ComparisonPage(this).Document();

    public IEnumerable<Block?> Printout() => new ComparisonPage(this).Printout();

    private Message? Naming(Func<ComparedRun, bool> holds) =>
        Runs.Any(holds) ? List(Runs.Where(holds).Select(run => run.Name)) : null;

    private bool Differ(Func<ComparedRun, string?> value) => Runs.Select(value).OfType<string>().Distinct().Count() > 1;
}
