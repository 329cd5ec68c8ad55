using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Setup;
using Shoal.Checks;
using Shoal.Experiments;
using Shoal.Numerics;
using Shoal.Numerics.Statistics;
using Shoal.Production.Results;

namespace Shoal.AgeStructured.Checks;

/// <summary>The fit with every sample size multiplied as one method suggests.</summary>
internal sealed record Reweighted(string Method, AgeStructuredFit Fit);

/// <summary>The residuals of the samples of ages, the weights that they suggest, and what using those would change.</summary>
internal sealed class CompositionChecks
{
    private static readonly string NoAges = Later("no ages are fitted");

    private static readonly (string Word, string Name, Func<Composition, double> Multiplier)[] Methods =
    [
        ("francis", "Francis", composition => composition.Francis),
        ("mcallister_ianelli", "McAllister-Ianelli", composition => composition.McAllisterIanelli),
    ];

    private static readonly CheckKind Runs = CheckKind.Test(
        CheckGroup.Fit,
        "mean_age_runs",
        Later("Runs test of mean ages"),
        Later("The residuals of mean age change sign as often as chance would have them."),
        Later("The mean age of {0} stays on one side of the fit for too long. Try a new block of selectivity.")
    );
    private static readonly CheckKind Spread = new(
        CheckGroup.Fit,
        "age_sdnr",
        Later("SDNR of the ages"),
        Limit.AtMost(1.25),
        Limit.AtMost(1.5),
        Later("The one-step-ahead residuals of the ages are no larger than their sample sizes allow."),
        Later("The ages of {0} fit worse than their sample sizes allow. Look at the bubbles for a pattern, and then lower the sizes.")
    );
    private static readonly CheckKind Weight = new(
        CheckGroup.Fit,
        "",
        Later("{0} multiplier"),
        new(0.5, 2),
        new(0.2, double.PositiveInfinity),
        Later("The sample sizes are about those that the misfit suggests."),
        Later("The sample sizes of {0} are far from those that the misfit suggests. Set its age_weight to the multiplier, and fit again.")
    );
    private static readonly CheckKind Effect = new(
        CheckGroup.Consistency,
        "reweighting",
        Later("Change in B/Bmsy on reweighting"),
        new(-0.1, 0.1),
        new(-0.25, 0.25),
        Later("The status hardly depends on how the ages are weighted."),
        Later("The status changes under the weights of {0}, so the ages and the indices disagree. Give advice under both weightings.")
    );

    public CompositionChecks(AgeStructuredFit fit, RunOptions options)
    {
        Composition[] all = fit.Compositions;
        var random = new RandomStream(RandomStream.SeedOf(fit.Model.Sampler.Seed, "ages"));
        Residuals = [.. all.Select(composition => (composition, Array.ConvertAll(composition.Samples, sample => OneStepAhead(sample, random))))];
        Refits =
        [
            .. Runner
                .Run("Reweighting", all.Length == 0 ? 0 : Methods.Length, options, (i, inner) =>
                    new Reweighted(
                        Methods[i].Name,
                        new(AgeFitter.Maximise(new AgeProblem(Scaled(fit.Model, all, Methods[i].Multiplier)), isFull: false, inner.Cancellation))
                    )
                )
                .Select(attempt => attempt.Result)
                .OfType<Reweighted>(),
        ];
        ILookup<string, Composition> byLabel = all.Where(one => one.Series.Kind != SeriesKind.Index).ToLookup(one => one.Series.Label);
        Checks =
        [
            .. Runs.LeastP(
                all.Select(one =>
                    (one.Series.Label, ResidualTests.Runs([.. one.Samples.Select(sample => sample.ObservedMean - sample.ExpectedMean)]))
                ),
                all.Length == 0 ? NoAges : Later("there are too few samples"),
                Named
            ),
            .. Spread.Worst(
                Residuals.Select(one =>
                    (
                        one.Composition.Series.Label,
                        Math.Sqrt(one.ByYear.SelectMany(year => year).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average(z => z * z))
                    )
                ),
                sd => sd,
                NoAges,
                Named
            ),
            .. Methods.SelectMany(method =>
                (Weight with { Name = method.Word, Topic = () => method.Name }).Worst(
                    all.Select(one => (one.Series.Label, method.Multiplier(one))),
                    multiplier => multiplier < 0.5 ? 100 - Math.Log(multiplier) : Math.Abs(Math.Log(multiplier)),
                    NoAges,
                    Named
                )
            ),
        ];
        Sensitivity =
        [
            .. Effect.Worst(
                Refits.Select(refit =>
                    (
                        refit.Method,
                        refit.Fit.Converged
                            ? (refit.Fit.Maximum[QuantityNames.LastBOverBmsy] / fit.Maximum[QuantityNames.LastBOverBmsy]) - 1
                            : double.NaN
                    )
                ),
                Math.Abs,
                all.Length == 0 ? NoAges : Later("the reweighted fits did not converge")
            ),
        ];

        string? Named(string label) => byLabel[label].FirstOrDefault()?.Series.Label;
    }

    /// <summary>For each sample, a residual for each age; NaN where nothing was left to predict.</summary>
    public (Composition Composition, double[][] ByYear)[] Residuals { get; }

    public Reweighted[] Refits { get; }

    public IReadOnlyList<Check> Checks { get; }

    public IReadOnlyList<Check> Sensitivity { get; }

    public IEnumerable<ResultTable> Tables =>
        [
            new(
                "age_residuals",
                ["kind", "series", "year", "age", "one_step_ahead"],
                from one in Residuals
                from year in one.Composition.Samples.Zip(one.ByYear)
                from age in year.Second.Index()
                select new Cell[]
                {
                    one.Composition.Series.Kind.Word(),
                    one.Composition.Series.Name,
                    year.First.Year,
                    year.First.FirstAge + age.Index,
                    age.Item,
                }
            ),
            new(
                "reweighted",
                ["method", "converged", .. YearEstimates.Columns],
                from refit in Refits
                from row in refit.Fit.Years.Where(row => row.Series is null)
                select (Cell[])[refit.Method, refit.Fit.Converged, .. row.Cells(refit.Fit.Model.Level)]
            ),
        ];

    /// <summary>
    /// Randomised quantile residuals of each age's count given the younger ones, which is binomial. Unlike Pearson's, they are
    /// independent and normal if the model is right. Counts are rounded on their running sum, so that they add up.
    /// </summary>
    public static double[] OneStepAhead(AgeSample sample, RandomStream random)
    {
        (int size, int taken, double seen, double rest) = ((int)Math.Max(1, Math.Round(sample.Size)), 0, 0, sample.Expected.Sum());
        return Arrays.Tabulate(sample.Observed.Length, a =>
        {
            (int left, double p) = (size - taken, Math.Clamp(sample.Expected[a] / rest, 0, 1));
            int count = Math.Clamp((int)Math.Round(size * (seen += sample.Observed[a])) - taken, 0, left);
            (taken, rest) = (taken + count, rest - sample.Expected[a]);
            if (left == 0 || a == sample.Observed.Length - 1 || !(p is > 1e-12 and < 1 - 1e-12))
            {
                return double.NaN;
            }

            double quantile = random.Uniform(count == 0 ? 0 : Tails.BinomialAtMost(count - 1, left, p), Tails.BinomialAtMost(count, left, p));
            return Special.NormalQuantile(Math.Clamp(quantile, 1e-9, 1 - 1e-9));
        });
    }

    private static AgeStructuredModel Scaled(AgeStructuredModel model, Composition[] all, Func<Composition, double> multiplier) =>
        model.WithData(
            (kind, name, data) =>
                Array.Find(all, one => one.Series.Kind == kind && one.Series.Name == name) is { } found && multiplier(found) is var by
                    ? data with
                    {
                        SampleSizes = Array.ConvertAll(data.SampleSizes, size => size * by),
                    }
                    : data
        );
}
