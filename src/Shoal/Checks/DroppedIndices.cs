using Shoal.Experiments;
using Shoal.Numerics;
using Shoal.Production.Results;

namespace Shoal.Checks;

/// <summary>What is kept of the fit without one index.</summary>
internal sealed record Dropped(string Index, bool Converged, YearEstimate[] Years, IReadOnlyDictionary<string, Interval> Estimates);

/// <summary>Leaves out each index in turn, to find one that pulls the status away from where the rest put it. A lone series has no such check.</summary>
internal sealed class DroppedIndices
{
    private static readonly CheckKind Agreement = CheckKind.Test(
        CheckGroup.Consistency,
        "drop_index",
        Later("Dropping each index"),
        Later("No index moves the status further than the loss of its information would explain."),
        Later(
            "Without {0} the status moves further than the loss of its information would explain, so the indices conflict. Fit them in separate scenarios, and combine those in an ensemble."
        )
    );

    public DroppedIndices(IFittedModel fit, long seed, RunOptions options)
    {
        Shown = [QuantityNames.LastBOverBmsy, QuantityNames.LastFOverFmsy, QuantityNames.Msy, fit.Scales[0]];
        string[] names = fit.Indices.Count + fit.Auxiliary.Count < 2 ? [] : [.. fit.Indices.Select(index => index.Name)];
        Attempt<Dropped>[] attempts = Runner.Run("Dropping indices", names.Length, options, (i, inner) =>
        {
            IFittedModel refit = fit.Without(names[i], RandomStream.SeedOf(seed, $"without {names[i]}"), inner);
            return new Dropped(
                names[i],
                refit.Converged,
                [.. refit.Years.Where(row => row.Series is null)],
                Shown.Union(QuantityNames.LastStatus(fit.Stocks)).ToDictionary(name => name, refit.Estimate)
            );
        });
        Fits = [.. attempts.Select(attempt => attempt.Result).OfType<Dropped>()];
        string[] doubtful = [.. names.Where((_, i) => attempts[i].Result is not { Converged: true })];
        string[] biomasses =
        [
            .. QuantityNames.LastStatus(fit.Stocks).Where(name => name.StartsWith(QuantityNames.BOverBmsy, StringComparison.Ordinal)),
        ];
        Checks =
            names.Length == 0
                ? []
                :
                [
                    .. Agreement
                        .LeastP(
                            Fits.Select(dropped =>
                                (
                                    dropped.Index,
                                    Numerics.Statistics.Tails.LeastOf(biomasses.Min(status => PValue(fit, dropped, status)), biomasses.Length)
                                )
                            ),
                            Later("the refits failed, or status is not estimated")
                        )
                        .Select(check =>
                            check.Doubted(
                                doubtful.Length == 0
                                    ? null
                                    : new Reason(() => Say($"The fit without {Wording.List(doubtful, "or", most: 5)} did not converge."))
                            )
                        ),
                ];
    }

    public string[] Shown { get; }

    public IReadOnlyList<Dropped> Fits { get; }

    public IReadOnlyList<Check> Checks { get; }

    public ResultTable Table =>
        new(
            "dropped",
            ["without", "converged", "stock", "year", "quantity", "estimate", "lower", "upper"],
            Fits.SelectMany(dropped =>
                dropped.Years.Select(row =>
                    new Cell[] { dropped.Index, dropped.Converged, row.Stock ?? "", row.Year, row.Quantity, row.Estimate, row.Lower, row.Upper }
                )
            )
        );

    /// <summary>
    /// Hausman's test on the log of the last B/Bmsy. If the index is sound, the two estimates differ with the variance that it
    /// removes. That is given a floor, so that a shift too small to matter is no finding.
    /// </summary>
    private static double PValue(IFittedModel fit, Dropped dropped, string status)
    {
        (Interval full, Interval reduced) = (fit.Estimate(status), dropped.Estimates[status]);
        double width = 2 * Special.NormalQuantile(0.5 + (fit.Level / 2)),
            before = Math.Pow(Math.Log(reduced.Upper / reduced.Lower) / width, 2),
            after = Math.Pow(Math.Log(full.Upper / full.Lower) / width, 2);
        return Numerics.Statistics.Tails.NormalTwoSided(
            Math.Log(reduced.Estimate / full.Estimate) / Math.Sqrt(Math.Max(before - after, 0.25 * before))
        );
    }
}
