using Shoal.Experiments;
using Shoal.Loops;
using Shoal.Numerics.Statistics;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Files.Experiments;

/// <summary>
/// Whether a stored result has the years, names and lengths that its run would give it. That is all that can be asked of a checkpoint with
/// no checksum, and it is what the tables and the report rely on. Damaged JSON can hold null in any list.
/// </summary>
internal static class RunShape
{
    public static bool Fits(RunResult result, ExperimentSource source, int run)
    {
        (RunSummary summary, RunDetail detail) = result;
        if (source.Loop is not null)
        {
            return detail.Loop is { } record && FitsLoop(record) && FitsTruth(record, source, run);
        }

        return HasNoNull(summary.Warnings)
            && HasNoNull(summary.ChineseWarnings)
            && (summary.Converged || summary.Warnings.Length > 0)
            && summary.Level is > 0 and < 1
            && (
                source.Test is null
                    ? FitsComparison(summary, detail, source.Settings.Family)
                    : detail.Recovered is { } all && FitsTest(all, summary.LastYear, source.Settings.Family)
            );
    }

    private static bool FitsTruth(LoopRecord record, ExperimentSource source, int run)
    {
        // That this version refuses the truth's files says nothing against the checkpoint.
        return InputException.Or(() => Follows(source.Model(run).Assessment), _ => true);

        bool Follows(IAssessment truth) =>
            record.FirstYear - truth.Years.Last - 1 is >= 0 and <= Advice.ProjectionChecks.MostInterimYears
            && record.Stocks.Select(stock => stock.Name).SequenceEqual(truth.Stocks);
    }

    private static bool FitsLoop(LoopRecord record)
    {
        int years = record.Catch.Length;
        return new[] { record.FOverFmsy, record.CatchSet, record.Shortfall, record.Msy }.All(column =>
                column.Length == years
            )
            && new[] { record.BOverBmsy, record.Biomass }.All(column => column.Length == years + 1)
            && HasNoNull(record.Stocks)
            && record.Stocks.All(stock => stock.BOverBmsy.Length == years && stock.Catch.Length == years)
            && HasNoNull(record.Warnings)
            && HasNoNull(record.ChineseWarnings)
            && HasNoNull(record.Decisions)
            && AreEvenlySpaced([.. record.Decisions.Select(decision => decision.Year - record.FirstYear)], years);
    }

    /// <summary>Decisions come in the first year, and then at one interval to the end.</summary>
    private static bool AreEvenlySpaced(int[] decisions, int years)
    {
        int interval = decisions.Length > 1 ? decisions[1] : years;
        return years > 0
            && interval > 0
            && decisions.SequenceEqual(Enumerable.Range(0, years).Where(t => t % interval == 0));
    }

    private static bool FitsTest(Recovered[] all, int lastYear, Family family)
    {
        string?[] names = [.. all.Select(one => one?.Quantity)];
        return names.SequenceEqual([.. family.Tracked, .. RunResult.Ratios, Msy])
            && all.All(one =>
                one.Truth.Length > 0
                && one.FirstYear + one.Truth.Length - 1 == lastYear
                && new[] { one.Estimate, one.Lower, one.Upper }.All(column => column.Length == one.Truth.Length)
            );
    }

    private static bool FitsComparison(RunSummary summary, RunDetail detail, Family family) =>
        HasNoNull(summary.Quantities.Values)
        && HasNoNull(summary.Criteria.Values)
        && (summary.Criteria.Count == 0 || AreSame(summary.Criteria.Keys, family.Criteria))
        && detail.Years.All(years => years is { Values.Length: > 0 } && years.Values.All(row => row is { Length: 4 }))
        && detail.Years.Length > 0
        && detail
            .Years.GroupBy(years => years.Stock, years => years.Quantity)
            .All(names => !family.ComparedByYear.Except(names).Any())
        && (family.OwnComparison?.Quantities.All(summary.Quantities.ContainsKey) ?? FitsAssessment(summary, detail));

    private static bool FitsAssessment(RunSummary summary, RunDetail detail) =>
        summary.Kobe.Length == 4
        && (
            summary.Criteria.ContainsKey(Criteria.Aic)
            || summary.PointwiseLoo.Length == summary.Diagnostics.GetValueOrDefault("n_obs", -1)
        )
        && AreSame(summary.Quantities.Keys, detail.Sketches.Keys)
        && AreSame(detail.StatusByYear.Keys, RunResult.Ratios)
        && detail.Years.Any(years => years.Stock is null or YearEstimates.Total)
        && detail.StatusByYear.Values.All(sketches => sketches?.Length == detail.Years[0].Values.Length)
        && detail.Years.All(years => years.FirstYear + years.Values.Length - 1 == summary.LastYear)
        && detail.StatusByYear.Values.SelectMany(sketches => sketches).Concat(detail.Sketches.Values).All(IsWhole)
        && detail.LastStatus.All(draw => draw is { Length: 2 });

    private static bool IsWhole(QuantileSketch? sketch) => sketch is { Knots.Length: QuantileSketch.KnotCount };

    private static bool AreSame(IEnumerable<string> names, IEnumerable<string> others) =>
        names.ToHashSet().SetEquals(others);

    private static bool HasNoNull(IEnumerable<object?>? items) => items is null || !items.Contains(null);
}
