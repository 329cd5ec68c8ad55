using Shoal.Cpue.Results;
using Shoal.Production.Results;
using static Shoal.Wording;

namespace Shoal.Experiments;

/// <summary>Each run's main results in words, for the terminal and the report. Numbers share a column only if they can be compared.</summary>
internal static class ExperimentOverview
{
    public static ResultTable Of(ExperimentResults results, bool withIntervals)
    {
        Column[] columns = results.Settings.Kind == ModelKind.Cpue ? OfIndices(results, withIntervals) : OfAssessments(results, withIntervals);
        return new("overview", [Say("Run"), .. columns.Select(column => column.Heading)], results.Design.Runs.Select(Row));

        Cell[] Row(int run)
        {
            if (results[run] is { Converged: true } fit)
            {
                return [results.Design.Label(run), .. columns.Select(column => (Cell)column.Text(run, fit))];
            }

            return [results.Design.Label(run), results[run] is null ? Say("failed") : Say("not converged"), .. columns.Skip(1).Select(_ => (Cell)"")];
        }
    }

    private static Column[] OfIndices(ExperimentResults results, bool withIntervals) =>
        [
            new(Say("Records"), (_, fit) => Decimals(fit.Diagnostics[CpueRuns.Records], 0)),
            new(Say("Parameters"), (_, fit) => Decimals(fit.Diagnostics[CpueRuns.Parameters], 0)),
            .. CriterionColumns(results),
            .. results.DataSets < 2 ? [Excess(results, "Δ")] : Array.Empty<Column>(),
            new("Moran's I", (_, fit) => Decimals(fit.Diagnostics[CpueRuns.Moran], 2)),
            new(Say("Mean CV"), (_, fit) => Decimals(fit.Diagnostics[CpueRuns.MeanCv], 3)),
            new(Say("Last year over mean"), (_, fit) => Dated(results, fit, Shown(fit.Quantities[CpueRuns.LastIndex].ToInterval(), withIntervals))),
        ];

    private static Column[] OfAssessments(ExperimentResults results, bool withIntervals)
    {
        var own = new Column(Say("Last B/Bmsy"), (_, fit) => Dated(results, fit, Number(fit.Quantities[QuantityNames.LastBOverBmsy].Estimate)));
        return
        [
            Status("B/Bmsy", run => results.ComparedStatus(run).Biomass),
            Status("F/Fmsy", run => results.ComparedStatus(run).Fishing),
            .. results.Settings.Scales.Prepend(QuantityNames.Msy).Select(Estimate),
            .. results.LastYearsDiffer && results.CommonYear is not null ? [own] : Array.Empty<Column>(),
            new(Say("Green"), (_, fit) => fit.Basis?.IsInformed == false ? "–" : Dated(results, fit, Probability(fit.Kobe[0]))),
            .. CriterionColumns(results),
        ];

        Column Status(string name, Func<int, Interval> ratioOf) =>
            results.CommonYear is int year
                ? new(Say($"{name} in {Plain(year)}"), (run, _) => Shown(ratioOf(run), withIntervals))
                : new(name, (run, fit) => Dated(results, fit, Shown(ratioOf(run), withIntervals)));

        static Column Estimate(string name) => new(name, (_, fit) => Number(fit.Quantities.GetValueOrDefault(name)?.Estimate ?? double.NaN));
    }

    /// <summary>A criterion means nothing across data sets, so with several there is only each run's excess within its own.</summary>
    private static Column[] CriterionColumns(ExperimentResults results)
    {
        string criterion = results.Settings.Criterion;
        if (results.DataSets < 2)
        {
            return [new(Criteria.Label(criterion), (_, fit) => Decimals(fit.Criteria.GetValueOrDefault(criterion)?.Value ?? double.NaN, 1))];
        }

        var dataSet = new Column(Say("Data set"), (run, _) => Plain(results.DataSetOf(run)));
        return results.Rankings.Count == 0 ? [] : [dataSet, Excess(results, $"Δ {Criteria.Label(criterion)}")];
    }

    private static Column Excess(ExperimentResults results, string heading) =>
        new(heading, (run, _) => Decimals(results.RankingOf(run)?.Excess(run, results.Settings.Criterion) ?? double.NaN, 1));

    /// <summary>A number of a run's last year, which names that year unless all the runs share it.</summary>
    private static string Dated(ExperimentResults results, RunSummary fit, string text) =>
        results.LastYearsDiffer ? Say($"{text} in {Plain(fit.LastYear)}") : text;

    private static string Shown(Interval value, bool withIntervals) => withIntervals ? value.ToString() : Number(value.Estimate);

    /// <param name="Heading">In the current language.</param>
    /// <param name="Text">Gives the cell of a run that converged.</param>
    private sealed record Column(string Heading, Func<int, RunSummary, string> Text);
}
