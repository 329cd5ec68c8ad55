using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Sections;
using Shoal.Checks;
using Shoal.Experiments;
using Shoal.Fits;
using Shoal.Numerics;
using Shoal.Numerics.Statistics;

[assembly: Check<Shoal.AgeStructured.Checks.CompositionChecks>(order: 70)]

namespace Shoal.AgeStructured.Checks;

/// <summary>The fit with every sample size multiplied as one method suggests.</summary>
internal sealed record Reweighted(string Method, AgeStructuredFit Fit);

/// <summary>The residuals of the samples of ages, the weights that they suggest, and what using those would change.</summary>
internal sealed class CompositionChecks : ICheck
{
    private static readonly Message NoAges = Say("no ages are fitted");

    private static readonly (string Word, string Name, Func<Composition, double> Multiplier)[] Methods =
    [
        ("francis", "Francis", composition => composition.Francis),
        ("mcallister_ianelli", "McAllister-Ianelli", composition => composition.McAllisterIanelli),
    ];

    private static readonly CheckKind Runs = CheckKind.Test(
        CheckGroup.Fit,
        "mean_age_runs",
        Say("Runs test of mean ages"),
        Say("The residuals of mean age change sign as often as chance would have them."),
        Say("The mean age of {0} stays on one side of the fit for too long. Try a new block of selectivity.")
    );
    private static readonly CheckKind Spread = new(
        CheckGroup.Fit,
        "age_sdnr",
        Say("SDNR of the ages"),
        Limit.AtMost(1.25),
        Say("The one-step-ahead residuals of the ages are no larger than their sample sizes allow."),
        Say(
            "The ages of {0} fit worse than their sample sizes allow. Look at the bubbles for a pattern, and then lower the sizes."
        ),
        Tolerated: Limit.AtMost(1.5)
    );
    private static readonly CheckKind Weight = new(
        CheckGroup.Fit,
        "",
        Say("{0} multiplier"),
        new(0.5, 2),
        Say("The sample sizes are about those that the misfit suggests."),
        Say(
            "The sample sizes of {0} are far from those that the misfit suggests. Set compositions.francis = true, which iterates the Francis weights, and fit again."
        ),
        Tolerated: new(0.2, double.PositiveInfinity)
    );
    private static readonly CheckKind Effect = new(
        CheckGroup.Consistency,
        "reweighting",
        Say("Change in B/Bmsy on reweighting"),
        new(-0.1, 0.1),
        Say("The status hardly depends on how the ages are weighted."),
        Say(
            "The status changes under the weights of {0}, so the ages and the indices disagree. Give advice under both weightings."
        ),
        Tolerated: new(-0.25, 0.25)
    );

    private readonly AgeStructuredFit _fit;

    public CompositionChecks(AgeStructuredFit fit, RunOptions options)
    {
        _fit = fit;
        Composition[] all = fit.Compositions;
        var random = new RandomStream(fit.Model.SeedFor("ages"));
        Residuals =
        [
            .. all.Select(composition =>
                (composition, Array.ConvertAll(composition.Samples, sample => OneStepAhead(sample, random)))
            ),
        ];
        Attempt<Reweighted>[] attempts = Runner.Run(
            Say("Reweighting"),
            all.Length == 0 ? 0 : Methods.Length,
            options,
            (i, inner) =>
                new Reweighted(
                    Methods[i].Name,
                    AgeFitter.QuickFit(Scaled(fit.Model, all, Methods[i].Multiplier), inner)
                )
        );
        Refits = [.. attempts.Results()];

        Checks =
        [
            .. Runs.LeastP(
                all.Select(one =>
                    (one.Series.Label, ResidualTests.Runs([.. one.Samples.Select(sample => sample.MeanResidual)]))
                ),
                all.Length == 0 ? NoAges : Say("there are too few samples")
            ),
            .. Spread.Worst(
                Residuals.Select(one => (one.Composition.Series.Label, Sdnr(one.ByYear))),
                sd => sd,
                NoAges
            ),
            .. Methods.SelectMany(method =>
                (Weight with { Name = method.Word, Caption = Weight.Caption.With(method.Name) }).Worst(
                    all.Select(one => (one.Series.Label, method.Multiplier(one))),
                    multiplier => multiplier < 0.5 ? 100 - Math.Log(multiplier) : Math.Abs(Math.Log(multiplier)),
                    NoAges
                )
            ),
            .. Effect.Worst(
                Refits.Select(refit => (refit.Method, Change(refit.Fit))),
                Math.Abs,
                all.Length == 0 ? NoAges : Say("the reweighted fits did not converge")
            ),
        ];

        double Change(AgeStructuredFit refit) =>
            refit.Converged
                ? (refit.Maximum[QuantityNames.LastBOverBmsy] / fit.Maximum[QuantityNames.LastBOverBmsy]) - 1
                : double.NaN;

        static double Sdnr(double[][] residuals) =>
            Math.Sqrt(
                residuals.SelectMany(year => year).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average(z => z * z)
            );
    }

    /// <summary>For each sample, a residual for each age; NaN where nothing was left to predict.</summary>
    public (Composition Composition, double[][] ByYear)[] Residuals { get; }

    public Reweighted[] Refits { get; }

    public IEnumerable<Check> Checks { get; }

    public IEnumerable<Table> Tables =>
        [
            new(
                "age_residuals",
                ["kind", "series", "year", "age", "one_step_ahead"],
                from one in Residuals
                from year in one.Composition.Samples.Zip(one.ByYear)
                from age in year.Second.Index()
                select one.Composition.Row(year.First, year.First.FirstAge + age.Index, age.Item)
            ),
            new(
                "reweighted",
                ["method", "converged", .. YearEstimates.Columns],
                from refit in Refits
                from row in refit.Fit.Years.Where(row => row.Series is null)
                select (Cell[])[refit.Method, refit.Fit.Converged, .. row.Cells(refit.Fit.Model.Level)]
            ),
        ];

    public static ICheckOutcome? Run(IFit fit, RunOptions options) =>
        fit is AgeStructuredFit aged ? new CompositionChecks(aged, options) : null;

    public Section? Section(CheckResults all)
    {
        Dictionary<Composition, double[][]> residuals = Residuals.ToDictionary();
        Message title = Say("One-step-ahead residuals of the ages");
        return residuals.Count == 0
            ? null
            : new(
                "age-checks",
                Say("Ages and their weights"),
                CompositionFigures.Residuals("ages-one-step-ahead", title, [.. residuals.Keys], (one, y, a) =>
                    residuals[one][y][a]
                ),
                OtherWeights()
            );
    }

    /// <summary>
    /// Randomised quantile residuals of each age's count given the younger ones, which is binomial. Unlike Pearson's, they are
    /// independent and normal if the model is right. Counts are rounded on their running sum, so that they add up.
    /// </summary>
    public static double[] OneStepAhead(AgeSample sample, RandomStream random)
    {
        int size = (int)Math.Max(1, Math.Round(sample.Size));
        int taken = 0;
        double seen = 0;
        double rest = sample.Expected.Sum();
        return Arrays.Tabulate(sample.Observed.Length, a =>
        {
            int left = size - taken;
            double p = Math.Clamp(sample.Expected[a] / rest, 0, 1);
            seen += sample.Observed[a];
            int count = Math.Clamp((int)Math.Round(size * seen) - taken, 0, left);
            taken = taken + count;
            rest = rest - sample.Expected[a];
            if (left == 0 || a == sample.Observed.Length - 1 || !(p is > 1e-12 and < 1 - 1e-12))
            {
                return double.NaN;
            }

            double quantile = random.Uniform(
                count == 0 ? 0 : Tails.BinomialAtMost(count - 1, left, p),
                Tails.BinomialAtMost(count, left, p)
            );
            return Special.NormalQuantile(Math.Clamp(quantile, 1e-9, 1 - 1e-9));
        });
    }

    private static AgeStructuredModel Scaled(
        AgeStructuredModel model,
        Composition[] all,
        Func<Composition, double> multiplier
    ) =>
        model.WithData(
            (kind, name, data) =>
            {
                double by = Array.Find(all, one => one.Series.Is(kind, name)) is { } found ? multiplier(found) : 1;
                return data with { SampleSizes = Array.ConvertAll(data.SampleSizes, size => size * by) };
            }
        );

    private Chart OtherWeights()
    {
        Reweighted[] refits = [.. Refits.Where(refit => refit.Fit.Converged)];
        return new(
            "reweighting",
            Say("The fit under other weights"),
            Say(
                "Black is the fit as given. Each other line has every sample size multiplied once as that method suggests."
            ),
            [.. new[] { QuantityNames.Ssb, QuantityNames.FReport }.Select(Of)],
            Columns: 2,
            PanelHeight: 270
        )
        {
            Legend = Legend.OfLines(refits.Select(refit => (Message)refit.Method)),
        };

        Panel Of(string name) =>
            _fit.ByYear(Labels.Yearly(name, _fit.Model.Unit))
                .FromZero()
                .Estimates(_fit.Years.Over(name), Palette.Ink, opacity: 0.1)
                .Lines(refits.Select(refit => refit.Fit.Years.Over(name).Points()), Palette.Line, 1.4);
    }
}
