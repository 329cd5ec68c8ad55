using Shoal.Checks;
using Shoal.Numerics;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Statistics;

[assembly: Check<Shoal.Checks.ConvergenceChecks>(order: 10)]

namespace Shoal.Checks;

/// <summary>The modern and the classic statistics of a sampler's chains.</summary>
internal sealed class ConvergenceChecks : ICheck
{
    private const int Lag = 50;
    private static readonly Message Longer = Say(
        "Raise sampler.target_ess or remove sampler.draws; if that does not help, give it a more informative prior."
    );

    private static readonly CheckKind Whole = new(
        CheckGroup.Convergence,
        "converged",
        Say("The fit converged"),
        Limit.AtLeast(1),
        Limit.AtLeast(1),
        Say("The chains met every limit, and missed no peak or collapse that Shoal could find."),
        Symbol("{0}")
    );
    private static readonly CheckKind Rhat = new(
        CheckGroup.Convergence,
        "rhat",
        Say("Largest R-hat"),
        Limit.Below(SamplerRun.RhatLimit),
        Limit.Below(SamplerRun.RhatLimit),
        Say("Chains from different starts agree about every quantity."),
        Say("The chains disagree about {0}.")
    )
    {
        Cure = Longer,
    };
    private static readonly CheckKind Bulk = new(
        CheckGroup.Convergence,
        "ess_bulk",
        Say("Least bulk ESS"),
        Limit.AtLeast(400),
        Limit.AtLeast(400),
        Say("There are enough independent draws for the medians."),
        Say("There are too few independent draws for the median of {0}.")
    )
    {
        Cure = Longer,
    };
    private static readonly CheckKind Tail = new(
        CheckGroup.Convergence,
        "ess_tail",
        Say("Least tail ESS"),
        Limit.AtLeast(400),
        Limit.AtLeast(400),
        Say("There are enough independent draws for the intervals."),
        Say("There are too few independent draws for the interval of {0}.")
    )
    {
        Cure = Longer,
    };
    private static readonly CheckKind Divergent = new(
        CheckGroup.Convergence,
        "divergences",
        Say("Divergent transitions"),
        Limit.AtMost(0),
        Limit.Any,
        Say("The sampler could follow the posterior everywhere that it went."),
        Say("Part of the posterior may be missing. Try an informative prior for process_variance, or a lower soft bound on B_K.")
    );
    private static readonly CheckKind Classic = new(
        CheckGroup.Convergence,
        "gelman_rubin",
        Say("Largest Gelman-Rubin"),
        Limit.Below(1.1),
        Limit.Below(1.2),
        Say("The variance between chains is small beside that within them."),
        Say("The chains of {0} lie apart.")
    )
    {
        Cure = Longer,
    };
    private static readonly CheckKind Geweke = CheckKind.Test(
        CheckGroup.Convergence,
        "geweke",
        Say("Geweke"),
        Say("Each chain's first tenth agrees with its last half."),
        Say("A chain of {0} was still moving at its start. Try another seed; if it recurs, raise sampler.target_ess.")
    );
    private static readonly CheckKind Memory = new(
        CheckGroup.Convergence,
        "autocorrelation",
        Say($"Largest autocorrelation at lag {Lag}"),
        Limit.Below(0.1),
        Limit.Below(0.3),
        Say("The chains soon forget where they were."),
        Say("The chains of {0} move slowly.")
    )
    {
        Cure = Longer,
    };

    /// <param name="fit">The fit.</param>
    /// <param name="run">Its chains.</param>
    /// <param name="quantities">Those that must converge.</param>
    /// <param name="parameters">The names of those that are parameters.</param>
    public ConvergenceChecks(IFit fit, SamplerRun run, IEnumerable<KeyValuePair<string, PosteriorSummary>> quantities, IEnumerable<string> parameters)
    {
        Row[] rows = [.. quantities.Where(entry => !entry.Value.IsFixed).Select(entry => Measure(entry.Key, entry.Value, run.Chains))];
        Message nothingVaries = Say("nothing is estimated");
        Checks =
        [
            Whole.Judge(fit.Converged ? 1 : 0, subject: fit.Converged ? "" : fit.Warnings[0]),
            .. Only(Rhat.Worst(rows.Select(row => (row.Name, row.Summary.Rhat)), value => value, nothingVaries, QuantityNames.Label)),
            .. Only(Bulk.Worst(rows.Select(row => (row.Name, row.Summary.EssBulk)), value => -value, nothingVaries, QuantityNames.Label)),
            .. Only(Tail.Worst(rows.Select(row => (row.Name, row.Summary.EssTail)), value => -value, nothingVaries, QuantityNames.Label)),
            (Divergent with { Tolerated = Limit.AtMost(SamplerRun.DivergenceLimit * run.Iterations * run.Chains) }).Judge(run.Divergences),
            .. Only(
                Classic.Worst(
                    rows.Select(row => (row.Name, row.GelmanRubin.Point)),
                    value => value,
                    run.Chains == 1 ? Say("there is only one chain") : nothingVaries,
                    QuantityNames.Label
                )
            ),
            .. Only(
                Geweke.LeastP(
                    rows.Where(row => parameters.Contains(row.Name)).Select(row => (row.Name, row.GewekeP)),
                    Say("the chains are too short, or no parameter is estimated"),
                    QuantityNames.Label
                )
            ),
            .. Only(
                Memory.Worst(
                    rows.Select(row => (row.Name, row.Autocorrelations[^1])),
                    value => value,
                    Say("the chains are too short, or nothing is estimated"),
                    QuantityNames.Label
                )
            ),
        ];
        Table = new Table(
            "convergence",
            ["quantity", "rhat", "ess_bulk", "ess_tail", "gelman_rubin", "gelman_rubin_upper", "geweke_z", "acf_1", "acf_10", "acf_50"],
            rows.Select(row =>
                (Cell[])
                    [
                        row.Name,
                        row.Summary.Rhat,
                        row.Summary.EssBulk,
                        row.Summary.EssTail,
                        row.GelmanRubin.Point,
                        row.GelmanRubin.Upper,
                        row.GewekeZ,
                        .. row.Autocorrelations.Select(value => (Cell)value),
                    ]
            )
        );

        // The parts are in the table.
        static IEnumerable<Check> Only(IEnumerable<Check> checks) => checks.Take(1);
    }

    public IEnumerable<Check> Checks { get; }

    /// <summary>By quantity. Its Geweke z is that of the chain where it is largest, and its autocorrelations are means over chains.</summary>
    public Table Table { get; }

    public IEnumerable<Table> Tables => [Table];

    public static ICheckOutcome? Run(IFit fit, RunOptions options) =>
        fit is IHasChains sampled ? new ConvergenceChecks(fit, fit.Chains!, sampled.Monitored, sampled.Parameters) : null;

    public Section Section(CheckResults all) =>
        new(
            "convergence",
            Say("Convergence"),
            new Table(
                "convergence",
                [
                    Say("Quantity"),
                    "R-hat",
                    Say("Bulk ESS"),
                    Say("Tail ESS"),
                    "Gelman-Rubin",
                    Say("Its upper limit"),
                    "Geweke z",
                    Say("Lag 1"),
                    Say("Lag 10"),
                    Say("Lag 50"),
                ],
                Table.Rows.Select(row =>
                    (Cell[])[row[0], .. row[1..].Zip([3, 0, 0, 3, 3, 2, 2, 2, 2], (cell, decimals) => Cell.Decimals(cell.Number, decimals))]
                )
            ),
            new Note(Say("Geweke's z is that of the chain where it is largest. The last columns are autocorrelations, averaged over the chains."))
        );

    private static Row Measure(string name, PosteriorSummary summary, int chains)
    {
        double[][] each = [.. summary.Draws.ToArray().Chunk(summary.Draws.Length / chains)];
        (double, double) gelmanRubin = ClassicStatistics.GelmanRubin(summary.Draws.Span, chains);
        if (each[0].Length < 2 * Lag)
        {
            return new Row(name, summary, gelmanRubin, double.NaN, double.NaN, [double.NaN, double.NaN, double.NaN]);
        }

        double[][] correlations = [.. each.Select(chain => ChainStatistics.Autocorrelation(chain, Lag))];

        // The test is made on the log scale, where a short stretch of a skewed, positive quantity has a mean that is nearer to normal. Its
        // standard error is itself estimated from that stretch, which Student's distribution allows for.
        double p = each.Min(chain =>
        {
            (double z, double size) = ClassicStatistics.Geweke(summary.Quantile(0) > 0 ? Array.ConvertAll(chain, Math.Log) : chain);
            return Tails.StudentTwoSided(z, Math.Max(2, size / 3));
        });
        return new Row(
            name,
            summary,
            gelmanRubin,
            each.Select(chain => ClassicStatistics.Geweke(chain).Z).MaxBy(Math.Abs),
            Tails.LeastOf(p, chains),
            [.. new[] { 1, 10, Lag }.Select(lag => correlations.Average(chain => chain[lag]))]
        );
    }

    private sealed record Row(
        string Name,
        PosteriorSummary Summary,
        (double Point, double Upper) GelmanRubin,
        double GewekeZ,
        double GewekeP,
        double[] Autocorrelations
    );
}
