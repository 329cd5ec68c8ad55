using Shoal.Checks;
using Shoal.Numerics;
using Shoal.Numerics.Statistics;

[assembly: Check<Shoal.Checks.ResidualChecks>(order: 20)]

namespace Shoal.Checks;

/// <summary>The residuals of one series, in order of time.</summary>
/// <param name="Name">The series.</param>
/// <param name="Years">The years that were observed.</param>
/// <param name="Logs">ln(observed/fitted).</param>
/// <param name="Sds">The whole observation error of each.</param>
/// <param name="OneStep">The standardised errors of predicting each from all earlier data; NaN where nothing earlier bears on it.</param>
internal sealed record SeriesResiduals(string Name, int[] Years, double[] Logs, double[] Sds, double[] OneStep)
{
    /// <summary>Where they are drawn.</summary>
    public double[] Times { get; init; } = [];

    public double RunsP { get; } = ResidualTests.Runs(Logs);

    public double ThreeSigma { get; } = ResidualTests.ThreeSigma(Logs);

    public double[] Predicted { get; } = [.. OneStep.Where(double.IsFinite)];

    public bool IsOutlier(int i) => Math.Abs(Logs[i]) > ThreeSigma;
}

/// <summary>The runs test, RMSE and SDNR, and the tests of the one-step-ahead residuals.</summary>
internal sealed class ResidualChecks : ICheck
{
    /// <summary>
    /// JABBA's RMSE divides by the observations less the parameters. With fewer observations than this for each parameter, that
    /// allowance would swamp the residuals, so it is left out.
    /// </summary>
    private const int LeastPerParameter = 3;

    private static readonly Message NoIndex = Say("there is no index");

    private static readonly CheckKind Runs = CheckKind.Test(
        CheckGroup.Fit,
        "runs_test",
        Say("Runs test"),
        Say("The residuals change sign as often as chance would have them.{0}"),
        Say(
            "The residuals stay on one side for too long, so the model misses a trend in this series.{0} Look for a change in catchability, and try splitting it into periods."
        ),
        column: Sense("Runs", "Runs test")
    ) with
    {
        Tolerated = null,
    };
    private static readonly CheckKind Rmse = new(
        CheckGroup.Fit,
        "rmse",
        Say("Joint RMSE, %"),
        Limit.Below(30),
        Say("The model follows the indices closely enough."),
        Say("The indices are noisy, or conflict; {0} fits worst. Try them in separate scenarios.")
    );
    private static readonly CheckKind RmseOfOne = Rmse with
    {
        Good = Say("The model follows {0} closely enough."),
        Bad = Say(
            "The model does not follow {0} closely. Look for outlying years or a change in catchability; otherwise the index is just noisy."
        ),
    };
    private static readonly CheckKind Sdnr = new(
        CheckGroup.Fit,
        "sdnr",
        "SDNR",
        Limit.AtMost(1),
        Say("The residuals are no larger than the observation error allows."),
        Say(
            "The residuals are larger than the observation error allows, so the intervals are too narrow. Allow the indices more error."
        )
    );
    private static readonly CheckKind Bias = CheckKind.Test(
        CheckGroup.Fit,
        "osa_bias",
        Say("One-step-ahead bias"),
        Say("Predictions from earlier years are not too high or too low on average."),
        Say(
            "Predictions of {0} from earlier years keep erring one way. Look for drifting catchability, or a prior or fixed value that the data contradict."
        ),
        column: Say("Bias")
    );
    private static readonly CheckKind Correlation = CheckKind.Test(
        CheckGroup.Fit,
        "osa_autocorrelation",
        Say("One-step-ahead autocorrelation"),
        Say("One year's error of prediction says nothing about the next."),
        Say(
            "The errors in predicting {0} are correlated in time, so the data hold less information than the model assumes. Look for conflicting indices, or a change that the model does not allow."
        ),
        column: "Ljung-Box"
    );
    private static readonly CheckKind Normality = CheckKind.Test(
        CheckGroup.Fit,
        "osa_normality",
        Say("One-step-ahead normality"),
        Say("The errors of prediction look normal."),
        Say(
            "The errors in predicting {0} are not normal. Check its outlying years, and give them larger standard errors if they deserve it."
        ),
        column: Say("Normality")
    );

    public ResidualChecks(IHasResiduals fit)
    {
        IReadOnlyDictionary<string, double[]>? oneStep = fit.OneStepResiduals();
        HasPredictions = oneStep is not null;
        Series =
        [
            .. from name in fit.Indices.Concat(fit.Auxiliary).Select(series => series.Name).Concat(fit.OtherSeries)
            let logs = fit.Years.Over(QuantityNames.Residual, name).Select(row => row.Estimate).ToArray()
            let observed = fit.Years.Over(QuantityNames.Observed, name)
            let sds = Array.ConvertAll(observed, row => row.Se)
            select new SeriesResiduals(
                name,
                Array.ConvertAll(observed, row => row.Year),
                logs,
                sds,
                oneStep?[name] ?? [.. logs.Zip(sds, (log, sd) => log / sd)]
            )
            {
                Times = Array.ConvertAll(observed, row => row.X),
            },
        ];
        SeriesResiduals[] sized = [.. Series.ExceptBy(fit.OtherSeries, series => series.Name)];
        int n = sized.Sum(series => series.Logs.Length);
        Message few = n == 0 ? NoIndex : Say("there are too few observations");
        int divisor = n >= LeastPerParameter * fit.RmseParameters ? n - fit.RmseParameters : n;

        // For log residuals e, RMSE = 100·√(Σe² / divisor) and SDNR = √(Σ(e/sd)² / (n - 1)).
        double squares = sized.Sum(series => series.Logs.Zip(series.Sds, (e, sd) => e * e / (sd * sd)).Sum());
        Check sdnr =
            n < 2
                ? Sdnr.Missing(few)
                : (Sdnr with { Limit = SdnrLimit(0.95), Tolerated = SdnrLimit(0.99) })
                    .Judge(Math.Sqrt(squares / (n - 1)))
                    .Tested(Tails.ChiSquaredAbove(squares, n - 1));
        Check[] runs = n == 0 ? [Runs.Missing(NoIndex)] : [.. Series.Select(RunsOf)];

        // Large residuals are just noise if they have no pattern and the model allows for their size.
        double[] misfits = [.. runs.Append(sdnr).Select(check => check.PValue).Where(double.IsFinite)];
        Checks =
        [
            .. runs,
            (sized.Length == 1 ? RmseOfOne : Rmse)
                .Judge(
                    n > sized.Length
                        ? 100 * Math.Sqrt(sized.Sum(series => series.Logs.Sum(e => e * e)) / divisor)
                        : double.NaN,
                    few,
                    sized.MaxBy(RmseOf)?.Name ?? ""
                )
                .Tested(
                    runs.All(check => check.IsComputed) ? Tails.LeastOf(misfits.Min(), misfits.Length) : double.NaN,
                    Say(
                        "The residuals are large, but the model allows for their size and they show no runs. The data are noisy."
                    )
                ),
            sdnr,
            .. Bias.LeastP(Series.Select(series => (series.Name, ResidualTests.Bias(series.Predicted))), few),
            .. Correlation.LeastP(
                Series.Select(series => (series.Name, ResidualTests.LjungBox(series.Predicted))),
                few
            ),
            .. Normality.LeastP(
                Series.Select(series => (series.Name, ResidualTests.ShapiroWilk(series.Predicted))),
                few
            ),
        ];

        Limit SdnrLimit(double probability) =>
            Limit.AtMost(Math.Sqrt(Tails.ChiSquaredQuantile(probability, n - 1) / (n - 1)));
    }

    public IReadOnlyList<SeriesResiduals> Series { get; }

    public IEnumerable<Check> Checks { get; }

    public IEnumerable<Table> Tables =>
        [
            new(
                "residuals",
                ["series", "year", "residual", "sd", "three_sigma", "one_step_ahead", "time"],
                Series.SelectMany(series =>
                    series.Years.Select(
                        (year, i) =>
                            new Cell[]
                            {
                                series.Name,
                                year,
                                series.Logs[i],
                                series.Sds[i],
                                series.ThreeSigma,
                                series.OneStep[i],
                                series.Times[i],
                            }
                    )
                )
            ),
        ];

    /// <summary>False if the one-step-ahead residuals are just the residuals over their sds.</summary>
    public bool HasPredictions { get; }

    public static ICheckOutcome? Run(IFit fit, RunOptions options) =>
        fit is IHasResiduals fitted ? new ResidualChecks(fitted) : null;

    public Section? Section(CheckResults all) => Series.Count == 0 ? null : ResidualSection.Of(this, all);

    /// <summary>In percent, with no allowance for parameters.</summary>
    public static double RmseOf(SeriesResiduals series) => 100 * Math.Sqrt(series.Logs.Average(e => e * e));

    private static Check RunsOf(SeriesResiduals series)
    {
        int[] outliers = [.. series.Years.Where((_, i) => series.IsOutlier(i)).Distinct()];
        return Runs.For(series.Name)
            .Judge(
                series.RunsP,
                Say($"it needs {ResidualTests.LeastForRuns} observations"),
                outliers.Length == 0 ? "" : Say($" Past 3 sigma: {Phrases.Spans(outliers)}.")
            );
    }
}
