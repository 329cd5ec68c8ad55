using Shoal.Numerics.Vectors;

namespace Shoal.Experiments;

/// <summary>Converged runs that share their data, best first. Runs with different data are never in the same one.</summary>
internal sealed class Ranking
{
    private readonly Dictionary<string, double> _least;
    private readonly ExperimentResults _results;
    private double[]? _bestLoo;

    private Ranking(int number, int[] runs, ExperimentResults results)
    {
        Number = number;
        _results = results;
        Runs = [.. runs.OrderBy(run => results[run]!.Criteria[results.Settings.Criterion].Value)];
        _least = results.Settings.Family.Criteria.ToDictionary(
            name => name,
            name => runs.Min(run => results[run]!.Criteria[name].Value)
        );
    }

    /// <summary>The number of its data set in runs.csv.</summary>
    public int Number { get; }

    public IReadOnlyList<int> Runs { get; }

    /// <summary>One for each data set that has two or more runs to rank.</summary>
    public static IEnumerable<Ranking> AllOf(ExperimentResults results) =>
        results
            .Usable.Where(run => results[run]!.Criteria.Count > 0)
            .GroupBy(results.DataSetOf)
            .Where(group => group.Count() > 1)
            .Select(group => new Ranking(group.Key, [.. group], results));

    /// <summary>How far a run's criterion is above the least.</summary>
    public double Excess(int run, string criterion) => _results[run]!.Criteria[criterion].Value - _least[criterion];

    /// <summary>The standard error over observations of a run's excess LOOIC.</summary>
    public double LooError(int run)
    {
        // se = 2·√(n·var(d)), where d is the difference from the best run in each of n log densities.
        _bestLoo ??= _results[Runs.MinBy(other => Excess(other, Criteria.Loo))]!.PointwiseLoo;
        double[] best = _bestLoo;
        return 2
            * Math.Sqrt(
                best.Length * Columns.Variance([.. _results[run]!.PointwiseLoo.Zip(best, (own, other) => own - other)])
            );
    }
}
