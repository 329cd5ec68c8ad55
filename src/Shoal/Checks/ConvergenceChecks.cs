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

    private static readonly CheckKind Whole = CheckKind.Converged(
        Say("The chains met every limit, and missed no peak or collapse that Shoal could find.")
    );
    private static readonly CheckKind Rhat = CuredByLongerChains(
        "rhat",
        Say("Largest R-hat"),
        Limit.Below(SamplerRun.RhatLimit),
        Say("Chains from different starts agree about every quantity."),
        Say("The chains disagree about {0}.")
    );
    private static readonly CheckKind Bulk = CuredByLongerChains(
        "ess_bulk",
        Say("Least bulk ESS"),
        Limit.AtLeast(400),
        Say("There are enough independent draws for the medians."),
        Say("There are too few independent draws for the median of {0}.")
    );
    private static readonly CheckKind Tail = CuredByLongerChains(
        "ess_tail",
        Say("Least tail ESS"),
        Limit.AtLeast(400),
        Say("There are enough independent draws for the intervals."),
        Say("There are too few independent draws for the interval of {0}.")
    );
    private static readonly CheckKind Divergent = new(
        CheckGroup.Convergence,
        "divergences",
        Say("Divergent transitions"),
        Limit.AtMost(0),
        Say("The sampler could follow the posterior everywhere that it went."),
        Say(
            "Part of the posterior may be missing. Try an informative prior for process_variance, or a lower soft bound on B_K."
        )
    );
    private static readonly CheckKind Classic = CuredByLongerChains(
        "gelman_rubin",
        Say("Largest Gelman-Rubin"),
        Limit.Below(1.1),
        Say("The variance between chains is small beside that within them."),
        Say("The chains of {0} lie apart."),
        tolerated: Limit.Below(1.2)
    );
    private static readonly CheckKind Geweke = CheckKind.Test(
        CheckGroup.Convergence,
        "geweke",
        Say("Geweke"),
        Say("Each chain's first tenth agrees with its last half."),
        Say("A chain of {0} was still moving at its start. Try another seed; if it recurs, raise sampler.target_ess.")
    );
    private static readonly CheckKind Memory = CuredByLongerChains(
        "autocorrelation",
        Say($"Largest autocorrelation at lag {Lag}"),
        Limit.Below(0.1),
        Say("The chains soon forget where they were."),
        Say("The chains of {0} move slowly."),
        tolerated: Limit.Below(0.3)
    );

    /// <summary>The statistics of each quantity, with their names in the file and their headings and decimals in the report.</summary>
    private static readonly (string Name, Message Heading, int Decimals, Func<Row, double> Value)[] Reported =
    [
        ("rhat", "R-hat", 3, row => row.Summary.Rhat),
        ("ess_bulk", Say("Bulk ESS"), 0, row => row.Summary.EssBulk),
        ("ess_tail", Say("Tail ESS"), 0, row => row.Summary.EssTail),
        ("gelman_rubin", "Gelman-Rubin", 3, row => row.GelmanRubin.Point),
        ("gelman_rubin_upper", Say("Its upper limit"), 3, row => row.GelmanRubin.Upper),
        ("geweke_z", "Geweke z", 2, row => row.GewekeZ),
        ("acf_1", Say("Lag 1"), 2, row => row.Autocorrelations[0]),
        ("acf_10", Say("Lag 10"), 2, row => row.Autocorrelations[1]),
        ("acf_50", Say("Lag 50"), 2, row => row.Autocorrelations[2]),
    ];

    private readonly Row[] _rows;

    /// <param name="fit">The fit.</param>
    /// <param name="run">Its chains.</param>
    /// <param name="quantities">Those that must converge.</param>
    /// <param name="parameters">The names of those that are parameters.</param>
    public ConvergenceChecks(
        IFit fit,
        SamplerRun run,
        IEnumerable<KeyValuePair<string, PosteriorSummary>> quantities,
        IEnumerable<string> parameters
    )
    {
        _rows =
        [
            .. quantities
                .Where(entry => !entry.Value.IsFixed)
                .Select(entry => Measure(entry.Key, entry.Value, run.Chains)),
        ];
        IEnumerable<(string, double)> gewekePs = _rows
            .Where(row => parameters.Contains(row.Name))
            .Select(row => (row.Name, row.GewekeP));
        Message nothingVaries = Say("nothing is estimated");
        Check rhat = Worst(Rhat, row => row.Summary.Rhat, nothingVaries);
        Check geweke = Geweke
            .LeastP(gewekePs, Say("the chains are too short, or no parameter is estimated"), QuantityNames.Label)
            .First();
        Checks =
        [
            Whole.Judge(fit.Converged ? 1 : 0, subject: fit.Converged ? "" : fit.Warnings[0]),
            rhat,
            Worst(Bulk, row => row.Summary.EssBulk, nothingVaries),
            Worst(Tail, row => row.Summary.EssTail, nothingVaries),
            (
                Divergent with
                {
                    Tolerated = Limit.AtMost(SamplerRun.DivergenceLimit * run.Iterations * run.Chains),
                }
            ).Judge(run.Divergences),
            Worst(
                Classic,
                row => row.GelmanRubin.Point,
                run.Chains == 1 ? Say("there is only one chain") : nothingVaries
            ),
            geweke.Verdict == Verdict.Fail && rhat.Verdict == Verdict.Pass
                ? geweke.Softened(
                    Say("R-hat compares the halves of each chain and finds no drift, so this only warns.")
                )
                : geweke,
            Worst(Memory, row => row.Autocorrelations[^1], Say("the chains are too short, or nothing is estimated")),
        ];

        // Only the worst quantity is a check, since the table has them all. Against a lower limit, the worst is the least.
        Check Worst(CheckKind kind, Func<Row, double> statistic, Message otherwise)
        {
            int sign = double.IsFinite(kind.Limit.Lower) ? -1 : 1;
            return kind.Worst(
                    _rows.Select(row => (row.Name, statistic(row))),
                    value => sign * value,
                    otherwise,
                    QuantityNames.Label
                )
                .First();
        }
    }

    public IEnumerable<Check> Checks { get; }

    /// <summary>By quantity. Its Geweke z is that of the chain where it is largest, and its autocorrelations are means over chains.</summary>
    public IEnumerable<Table> Tables =>
        [
            new(
                "convergence",
                ["quantity", .. Reported.Select(one => one.Name)],
                _rows.Select(row => (Cell[])[row.Name, .. Reported.Select(one => one.Value(row))])
            ),
        ];

    public static ICheckOutcome? Run(IFit fit, RunOptions options) =>
        fit is IHasChains sampled
            ? new ConvergenceChecks(fit, fit.Chains!, sampled.Monitored, sampled.Parameters)
            : null;

    public Section Section(CheckResults all) =>
        new(
            "convergence",
            Say("Convergence"),
            new Table(
                "convergence",
                [Say("Quantity"), .. Reported.Select(one => one.Heading)],
                _rows.Select(row =>
                    (Cell[])
                        [
                            Labels.Described(row.Name),
                            .. Reported.Select(one => Cell.Decimals(one.Value(row), one.Decimals)),
                        ]
                )
            ),
            new Note(
                Say(
                    "Geweke's z is that of the chain where it is largest. The last columns are autocorrelations, averaged over the chains."
                )
            )
        );

    private static CheckKind CuredByLongerChains(
        string name,
        Message caption,
        Limit limit,
        Message good,
        Message bad,
        Limit? tolerated = null
    ) =>
        new(CheckGroup.Convergence, name, caption, limit, good, bad, tolerated)
        {
            Cure = Say(
                "Raise sampler.target_ess or remove sampler.draws; if that does not help, give it a more informative prior."
            ),
        };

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
            (double z, double size) = ClassicStatistics.Geweke(
                summary.Quantile(0) > 0 ? Array.ConvertAll(chain, Math.Log) : chain
            );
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
