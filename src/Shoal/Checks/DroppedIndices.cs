using Shoal.Checks;
using Shoal.Experiments;
using Shoal.Numerics;
using Shoal.Numerics.Statistics;

[assembly: Check<Shoal.Checks.DroppedIndices>(order: 60)]

namespace Shoal.Checks;

/// <summary>What is kept of the fit without one index.</summary>
internal sealed record Dropped(
    string Index,
    bool Converged,
    YearEstimate[] Years,
    IReadOnlyDictionary<string, Interval> Estimates
);

/// <summary>Leaves out each index in turn, to find one that conflicts with the rest about the status. A lone series has no such check.</summary>
internal sealed class DroppedIndices : ICheck
{
    private static readonly CheckKind Agreement = CheckKind.Test(
        CheckGroup.Consistency,
        "drop_index",
        Say("Dropping each index"),
        Say("No index moves the status further than the loss of its information would explain."),
        Say(
            "Without {0} the status moves further than the loss of its information would explain, so the indices conflict. Fit them in separate scenarios, and combine those in an ensemble."
        )
    );

    private readonly IRefittable _fit;

    public DroppedIndices(IRefittable fit, RunOptions options)
    {
        _fit = fit;
        Shown =
        [
            QuantityNames.LastBOverBmsy,
            QuantityNames.LastFOverFmsy,
            QuantityNames.Msy,
            fit.Model.Family.Scales[0],
        ];
        string[] names =
            fit.Indices.Count + fit.Auxiliary.Count < 2 ? [] : [.. fit.Indices.Select(index => index.Name)];
        string[] statuses = QuantityNames.LastStatus(fit.Model.Stocks);
        Attempt<Dropped>[] attempts = Runner.Run(Say("Dropping indices"), names.Length, options, (i, inner) =>
        {
            IRefittable refit = fit.Without(
                names[i],
                RandomStream.SeedOf(fit.Model.Common.Seed, $"without {names[i]}"),
                inner
            );
            return new Dropped(
                names[i],
                refit.Converged,
                [.. refit.StockYears.Where(row => row.Series is null)],
                Shown.Union(statuses).ToDictionary(name => name, refit.Estimate)
            );
        });
        Fits = [.. attempts.Results()];
        string[] doubtful = [.. names.Where((_, i) => attempts[i].Result is not { Converged: true })];
        string[] biomasses = Array.FindAll(statuses, name =>
            name.StartsWith(QuantityNames.BOverBmsy, StringComparison.Ordinal)
        );
        Message? doubt =
            doubtful.Length == 0 ? null : Say($"The fit without {List(doubtful, "or", most: 5)} did not converge.");
        IEnumerable<Check> tests = Agreement.LeastP(
            Fits.Select(dropped => (dropped.Index, LeastP(dropped))),
            Say("the refits failed, or status is not estimated")
        );
        Checks = names.Length == 0 ? [] : [.. tests.Select(check => check.Doubted(doubt))];

        double LeastP(Dropped dropped) =>
            Tails.LeastOf(biomasses.Min(status => PValue(fit, dropped, status)), biomasses.Length);
    }

    public string[] Shown { get; }

    public IReadOnlyList<Dropped> Fits { get; }

    public IEnumerable<Check> Checks { get; }

    public IEnumerable<Table> Tables =>
        [
            new(
                "dropped",
                ["without", "converged", "stock", "year", "quantity", "estimate", "lower", "upper"],
                Fits.SelectMany(dropped =>
                    dropped.Years.Select(row =>
                        new Cell[]
                        {
                            dropped.Index,
                            dropped.Converged,
                            row.Stock ?? "",
                            row.Year,
                            row.Quantity,
                            row.Estimate,
                            row.Lower,
                            row.Upper,
                        }
                    )
                )
            ),
        ];

    public static ICheckOutcome? Run(IFit fit, RunOptions options) =>
        fit is IRefittable refittable ? new DroppedIndices(refittable, options) : null;

    public Section? Section(CheckResults all) =>
        Fits.Count == 0 ? null : new("dropped", Say("Without each index"), Trajectories(), Estimates(all));

    private Table Estimates(CheckResults all)
    {
        return new(
            "dropped_estimates",
            [Say("Without"), .. Shown.Select(QuantityNames.Label), "p"],
            Fits.Select(one =>
                    Row(
                        one.Index,
                        name => one.Estimates[name],
                        one.Converged ? all.Checks[$"drop_index[{one.Index}]"].Cell : Say("not converged")
                    )
                )
                .Prepend(Row(Say("nothing"), _fit.Estimate, ""))
        );

        Cell[] Row(Message without, Func<string, Interval> estimate, Cell p) =>
            [
                without,
                .. Shown.Select((name, i) => i < 2 ? estimate(name) : Cell.Estimated(estimate(name).Estimate)),
                p,
            ];
    }

    private Chart Trajectories()
    {
        bool named = Fits.Count <= Palette.Distinct;
        return new Chart(
            "dropped-indices",
            Say("Status without each index"),
            Say(
                $"Black is the fit to all the data, within its {IntervalName(_fit.Level)}. Each other line leaves out one index."
            ),
            [.. new[] { QuantityNames.BOverBmsy, QuantityNames.FOverFmsy }.Select(Of)],
            Columns: 2,
            PanelHeight: 290
        )
        {
            Legend = named ? Legend.OfLines(Fits.Select(dropped => Say($"Without {dropped.Index}"))) : null,
        };

        Panel Of(string quantity)
        {
            YearEstimate[] full = _fit.StockYears.Over(quantity);
            Panel panel = Panel.ByYear(_fit.Years[0].Year, full[^1].Year, Labels.Yearly(quantity, null)).FromZero();
            return (_fit.Model.Common.Points.IsMsy ? panel.Level(1) : panel)
                .Estimates(full, Palette.Ink, opacity: 0.1)
                .Lines(
                    Fits.Select(dropped => dropped.Years.Over(quantity).Points()),
                    i => named ? Palette.Line(i) : Palette.Blue.Faded(0.4),
                    1.3
                );
        }
    }

    /// <summary>
    /// Hausman's test on the log of the last B/Bmsy. If the index is sound, the two estimates differ with the variance that it
    /// removes. That is given a floor, so that a shift too small to matter is no finding.
    /// </summary>
    private static double PValue(IRefittable fit, Dropped dropped, string status)
    {
        // z = ln(reduced / full) / √max(v_reduced - v_full, v_reduced / 4), where each v is the variance of the log estimate.
        Interval full = fit.Estimate(status);
        Interval reduced = dropped.Estimates[status];
        double width = 2 * Special.NormalQuantile(0.5 + (fit.Level / 2));
        double reducedVariance = Math.Pow(Math.Log(reduced.Upper / reduced.Lower) / width, 2);
        double fullVariance = Math.Pow(Math.Log(full.Upper / full.Lower) / width, 2);
        return Tails.NormalTwoSided(
            Math.Log(reduced.Estimate / full.Estimate)
                / Math.Sqrt(Math.Max(reducedVariance - fullVariance, 0.25 * reducedVariance))
        );
    }
}
