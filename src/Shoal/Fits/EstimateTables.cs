using System.Text.Json.Nodes;
using Shoal.Numerics;
using Shoal.Numerics.Sampling;

namespace Shoal.Fits;

/// <summary>A fit's estimates, as its results folder and its report give them.</summary>
internal static class EstimateTables
{
    public static IEnumerable<Table> Files(IEstimates fit) =>
        [
            fit.Years.Any(row => row.Time is not null)
                ? new(
                    "years",
                    [.. YearEstimates.Columns, "time"],
                    fit.Years.Select(row => (Cell[])[.. row.Cells(fit.Level), row.X])
                )
                : new("years", [.. YearEstimates.Columns], fit.Years.Select(row => row.Cells(fit.Level))),
            .. fit.Posterior is null ? [] : new[] { Draws(fit) },
        ];

    /// <summary>With both a posterior and a maximum, "quantities" has the posterior.</summary>
    public static JsonObject Summary(IEstimates fit)
    {
        JsonObject json = [];
        if (fit.Posterior is { } posterior)
        {
            json["quantities"] = Json.Object(posterior, entry => entry.Key, entry => Summary(entry.Value, fit.Level));
        }

        if (fit.AtMaximum is { } maximum)
        {
            json[fit.Posterior is null ? "quantities" : "maximum"] = Json.Object(
                maximum,
                entry => entry.Key,
                entry => Json.Numbers(("estimate", entry.Value.Value), ("se", entry.Value.Se))
            );
        }

        foreach (JsonObject quantities in json.Select(entry => entry.Value).OfType<JsonObject>())
        {
            WithTargets(quantities);
        }

        return fit.Chains is { } run ? json.With("sampler", Summary(run)) : json;
    }

    /// <summary>Where the targets are those of MSY, repeats them under the names that hold on any basis.</summary>
    public static JsonObject WithTargets(JsonObject quantities)
    {
        foreach ((string target, string msy) in TargetNames.OfOthers.Scalars.Zip(TargetNames.OfMsy.Scalars))
        {
            if (quantities[msy] is { } same)
            {
                quantities.TryAdd(target, same.DeepClone());
            }
        }

        return quantities;
    }

    /// <summary>The Monte Carlo error of a quantity's median; zero for an estimate at a maximum.</summary>
    public static double ErrorOf(IEstimates fit, string quantity) =>
        fit.Posterior?.GetValueOrDefault(quantity) is { IsFixed: false } summary
            ? 1.2533 * summary.Sd / Math.Sqrt(summary.EssBulk)
            : 0;

    public static Table Shown(IEstimates fit) =>
        fit.Posterior is null
            ? Intervals(
                "estimates",
                fit.Level,
                isSampled: false,
                fit.AtMaximum!.Keys.Select(name => (Labels.Described(name), fit.Estimate(name), 0.0))
            )
            : new(
                "estimates",
                [
                    Say("Quantity"),
                    Say("Median"),
                    IntervalName(fit.Level),
                    Say("Mean"),
                    Say("SD"),
                    "R-hat",
                    Say("Bulk ESS"),
                    Say("Tail ESS"),
                ],
                fit.Posterior.Select(entry => Row(fit, entry.Key, entry.Value))
            )
            {
                Caption = Say("Estimates"),
            };

    /// <summary>Estimates, each beside its interval, and rounded for its Monte Carlo error.</summary>
    public static Table Intervals(
        string name,
        double level,
        bool isSampled,
        IEnumerable<(Message Label, Interval Value, double Error)> rows
    ) =>
        new(
            name,
            ["", isSampled ? Say("Median") : Say("Estimate"), IntervalName(level)],
            rows.Select(row =>
                new Cell[] { row.Label, Cell.Estimated(row.Value.Estimate, row.Error), Cell.EndsOf(row.Value) }
            )
        );

    private static Cell[] Row(IEstimates fit, string name, PosteriorSummary summary) =>
        [
            Labels.Described(name),
            summary.IsFixed ? summary.Median : Cell.Estimated(summary.Median, ErrorOf(fit, name)),
            Cell.EndsOf(fit.Estimate(name)),
            .. summary.IsFixed
                ? (Cell[])["", "", "", "", ""]
                :
                [
                    Cell.Estimated(summary.Mean, ErrorOf(fit, name)),
                    Cell.Estimated(summary.Sd),
                    Cell.Decimals(summary.Rhat, 3),
                    Cell.Decimals(summary.EssBulk, 0),
                    Cell.Decimals(summary.EssTail, 0),
                ],
        ];

    private static Table Draws(IEstimates fit)
    {
        ReadOnlyMemory<double>[] columns = [.. fit.DrawColumns.Select(column => column.Value.Draws)];
        int perChain = fit.Chains?.DrawsPerChain ?? columns[0].Length;
        return new(
            "draws",
            [".chain", ".iteration", ".draw", .. fit.DrawColumns.Select(column => column.Key)],
            Enumerable.Range(0, columns[0].Length).Select(Row)
        )
        {
            Text = [],
        };

        Cell[] Row(int draw) =>
            [
                (draw / perChain) + 1,
                (draw % perChain) + 1,
                draw + 1,
                .. Array.ConvertAll(columns, column => (Cell)column.Span[draw]),
            ];
    }

    private static JsonObject Summary(SamplerRun run) =>
        Json.Numbers(
            ("chains", run.Chains),
            ("islands", run.Islands),
            ("draws", run.DrawsPerChain),
            ("thinning", run.Thinning),
            ("warmup", run.WarmUp),
            ("divergences", run.Divergences),
            ("leapfrog_steps", run.Leapfrogs),
            ("max_rhat", run.WorstRhat),
            ("min_ess", run.LeastEss)
        );

    private static JsonObject Summary(PosteriorSummary summary, double level) =>
        Json.Numbers(summary.IsFixed ? [("fixed", summary.Mean)] : [])
            .With(
                Json.Numbers(
                    ("mean", summary.Mean),
                    ("sd", summary.Sd),
                    ("q2.5", summary.Quantile(0.025)),
                    ("q25", summary.Quantile(0.25)),
                    ("q50", summary.Median),
                    ("q75", summary.Quantile(0.75)),
                    ("q97.5", summary.Quantile(0.975)),
                    ("lower", summary.Quantile(Interval.Tail(level))),
                    ("upper", summary.Quantile(1 - Interval.Tail(level))),
                    ("rhat", summary.Rhat),
                    ("ess_bulk", summary.EssBulk),
                    ("ess_tail", summary.EssTail),
                    ("mcse_mean", summary.McseMean()),
                    ("mcse_q2.5", summary.McseQuantile(0.025)),
                    ("mcse_q50", summary.McseQuantile(0.5)),
                    ("mcse_q97.5", summary.McseQuantile(0.975))
                )
            );
}
