namespace Shoal.Experiments;

/// <param name="Heading">Its heading.</param>
/// <param name="Cell">Gives the cell of a run that converged.</param>
internal sealed record OverviewColumn(Message Heading, Func<int, RunSummary, Cell> Cell);

/// <summary>How the runs of a family that has no stock status are compared.</summary>
internal interface IRunComparison
{
    /// <summary>How to read its columns.</summary>
    Message Note { get; }

    /// <summary>The quantities that its columns need of every run.</summary>
    IEnumerable<string> Quantities { get; }

    IEnumerable<OverviewColumn> Columns(ExperimentOverview overview);

    /// <summary>The runs that converged, side by side. There is at least one.</summary>
    Section Section(ExperimentResults results);
}

/// <summary>Each run's main results, for the terminal and the report. Numbers share a column only if they can be compared.</summary>
internal sealed class ExperimentOverview(ExperimentResults results, bool withIntervals)
{
    public ExperimentResults Results => results;

    public Table Table
    {
        get
        {
            OverviewColumn[] columns = [.. results.Settings.Family.OwnComparison?.Columns(this) ?? StatusColumns()];
            return new(
                "overview",
                [Say("Run"), .. columns.Select(column => column.Heading)],
                results.Design.Runs.Select(Row)
            );

            Cell[] Row(int run) =>
                results[run] is { Converged: true } fit
                    ? [results.Design.Label(run), .. columns.Select(column => column.Cell(run, fit))]
                    :
                    [
                        results.Design.Label(run),
                        results[run] is null ? Say("failed") : Say("not converged"),
                        .. columns.Skip(1).Select(_ => ""),
                    ];
        }
    }

    /// <summary>A criterion means nothing across data sets, so with several there is only each run's excess within its own.</summary>
    public OverviewColumn[] CriterionColumns()
    {
        string criterion = results.Settings.Criterion;
        if (results.DataSets < 2)
        {
            return [new(Criteria.Label(criterion), (_, fit) => Cell.Decimals(fit.ScoreOf(criterion).Value, 1))];
        }

        return results.Rankings.Count == 0
            ? []
            : [new(Say("Data set"), (run, _) => results.DataSetOf(run)), Excess("Δ " + Criteria.Label(criterion))];
    }

    public OverviewColumn Excess(Message heading) =>
        new(heading, (run, _) =>
            Cell.Decimals(results.RankingOf(run)?.Excess(run, results.Settings.Criterion) ?? double.NaN, 1)
        );

    /// <summary>A number of a run's last year, which names that year unless all the runs share it.</summary>
    public Cell Dated(RunSummary fit, Cell cell) =>
        results.LastYearsDiffer ? Cell.ShownAs(cell.Number, Say($"{cell.Shown} in {fit.LastYear}")) : cell;

    public Cell Shown(Interval value) => withIntervals ? value : (Cell)value.Estimate;

    private OverviewColumn[] StatusColumns()
    {
        string biomass = results.Points.IsMsy ? "B/Bmsy" : results.Points.Label(QuantityNames.BOverTarget)!;
        var own = new OverviewColumn(Say($"Last {biomass}"), (_, fit) =>
            Dated(fit, fit.Quantities[fit.Targets.Names.LastB].Estimate)
        );
        return
        [
            Status(biomass, run => results.ComparedStatus(run).Biomass),
            Status($"F/{results.Points.FLabel}", run => results.ComparedStatus(run).Fishing),
            .. results.Settings.Family.Scales.Prepend(QuantityNames.Msy).Select(Estimate),
            .. results.LastYearsDiffer && results.CommonYear is not null ? [own] : Array.Empty<OverviewColumn>(),
            new(Say("Green"), (_, fit) =>
                fit.Basis?.IsInformed == false
                    ? double.NaN
                    : Dated(fit, Cell.ShownAs(fit.Kobe[0], Probability(fit.Kobe[0])))
            ),
            .. CriterionColumns(),
        ];

        OverviewColumn Status(string name, Func<int, Interval> ratioOf) =>
            results.CommonYear is int year
                ? new(Say($"{name} in {year}"), (run, _) => Shown(ratioOf(run)))
                : new(name, (run, fit) => Dated(fit, Shown(ratioOf(run))));

        static OverviewColumn Estimate(string name) =>
            new(QuantityNames.Label(name), (_, fit) => Cell.Estimated(fit.EstimateOf(name)));
    }
}
