using Shoal.Numerics.Statistics;
using Shoal.Production.Results;

namespace Shoal.Checks;

/// <summary>The residuals of one series, in order of time.</summary>
/// <param name="Name">The series.</param>
/// <param name="Years">The years that were observed.</param>
/// <param name="Logs">ln(observed/fitted).</param>
/// <param name="Sds">The whole observation error of each.</param>
/// <param name="OneStep">The standardised errors of predicting each from all earlier data; NaN where nothing earlier bears on it.</param>
internal sealed record SeriesResiduals(string Name, int[] Years, double[] Logs, double[] Sds, double[] OneStep)
{
    public double RunsP { get; } = ResidualTests.Runs(Logs);

    public double ThreeSigma { get; } = ResidualTests.ThreeSigma(Logs);

    public double[] Predicted { get; } = [.. OneStep.Where(double.IsFinite)];

    public bool IsOutlier(int i) => Math.Abs(Logs[i]) > ThreeSigma;
}

/// <summary>The runs test, RMSE and SDNR, and the tests of the one-step-ahead residuals.</summary>
internal sealed class ResidualChecks
{
    /// <summary>
    /// JABBA's RMSE divides by the observations less the parameters. With fewer observations than this for each parameter, that
    /// allowance would swamp the residuals, so it is left out.
    /// </summary>
    private const int LeastPerParameter = 3;

    private static readonly string NoIndex = Later("there is no index");

    private static readonly CheckKind Runs = CheckKind.Test(
        CheckGroup.Fit,
        "runs_test",
        Later("Runs test"),
        Later("The residuals change sign as often as chance would have them.{0}"),
        Later(
            "The residuals stay on one side for too long, so the model misses a trend in this series.{0} Look for a change in catchability, and try splitting it into periods."
        )
    ) with
    {
        Tolerated = Limit.AtLeast(0.05),
    };
    private static readonly CheckKind Rmse = new(
        CheckGroup.Fit,
        "rmse",
        Later("Joint RMSE, %"),
        Limit.Below(30),
        Limit.Below(30),
        Later("The model follows the indices closely enough."),
        Later("The indices are noisy, or conflict; {0} fits worst. Try them in separate scenarios.")
    );
    private static readonly CheckKind RmseOfOne = Rmse with
    {
        Good = Later("The model follows {0} closely enough."),
        Bad = Later("The model does not follow {0} closely. Look for outlying years or a change in catchability; otherwise the index is just noisy."),
    };
    private static readonly CheckKind Sdnr = new(
        CheckGroup.Fit,
        "sdnr",
        "SDNR",
        Limit.AtMost(1),
        Limit.AtMost(1),
        Later("The residuals are no larger than the observation error allows."),
        Later("The residuals are larger than the observation error allows, so the intervals are too narrow. Allow the indices more error.")
    );
    private static readonly CheckKind Bias = CheckKind.Test(
        CheckGroup.Fit,
        "osa_bias",
        Later("One-step-ahead bias"),
        Later("Predictions from earlier years are not too high or too low on average."),
        Later(
            "Predictions of {0} from earlier years keep erring one way. Look for drifting catchability, or a prior or fixed value that the data contradict."
        )
    );
    private static readonly CheckKind Correlation = CheckKind.Test(
        CheckGroup.Fit,
        "osa_autocorrelation",
        Later("One-step-ahead autocorrelation"),
        Later("One year's error of prediction says nothing about the next."),
        Later(
            "The errors in predicting {0} are correlated in time, so the data hold less information than the model assumes. Look for conflicting indices, or a change that the model does not allow."
        )
    );
    private static readonly CheckKind Normality = CheckKind.Test(
        CheckGroup.Fit,
        "osa_normality",
        Later("One-step-ahead normality"),
        Later("The errors of prediction look normal."),
        Later("The errors in predicting {0} are not normal. Check its outlying years, and give them larger standard errors if they deserve it.")
    );

    /// <param name="fit">The fit.</param>
    /// <param name="oneStep">By series, a residual for each of its years.</param>
    /// <param name="parameterCount">The parameters that the RMSE allows for.</param>
    public ResidualChecks(IFittedModel fit, IReadOnlyDictionary<string, double[]> oneStep, int parameterCount)
    {
        ILookup<(string?, string), YearEstimate> rows = fit.Years.ToLookup(row => (row.Series, row.Quantity));
        Series =
        [
            .. fit
                .Indices.Concat(fit.Auxiliary)
                .Select(series => new SeriesResiduals(
                    series.Name,
                    [.. series.ObservedYears],
                    [.. rows[(series.Name, QuantityNames.Residual)].Select(row => row.Estimate)],
                    [.. rows[(series.Name, QuantityNames.Observed)].Select(row => row.Se)],
                    oneStep[series.Name]
                )),
        ];
        int n = Series.Sum(series => series.Logs.Length);
        string few = n == 0 ? NoIndex : Later("there are too few observations");
        int divisor = n >= LeastPerParameter * parameterCount ? n - parameterCount : n;
        Checks =
        [
            .. n == 0 ? [Runs.Missing(NoIndex)] : Series.Select(RunsOf),
            (Series.Count == 1 ? RmseOfOne : Rmse).Judge(
                n > Series.Count ? 100 * Math.Sqrt(Series.Sum(series => series.Logs.Sum(e => e * e)) / divisor) : double.NaN,
                few,
                () => Series.MaxBy(RmseOf)?.Name ?? ""
            ),
            n < 2
                ? Sdnr.Missing(few)
                : (Sdnr with { Limit = SdnrLimit(0.95), Tolerated = SdnrLimit(0.99) }).Judge(
                    Math.Sqrt(Series.Sum(series => series.Logs.Zip(series.Sds, (e, sd) => e * e / (sd * sd)).Sum()) / (n - 1))
                ),
            .. Bias.LeastP(Series.Select(series => (series.Name, ResidualTests.Bias(series.Predicted))), few),
            .. Correlation.LeastP(Series.Select(series => (series.Name, ResidualTests.LjungBox(series.Predicted))), few),
            .. Normality.LeastP(Series.Select(series => (series.Name, ResidualTests.ShapiroWilk(series.Predicted))), few),
        ];

        Limit SdnrLimit(double probability) => Limit.AtMost(Math.Sqrt(Tails.ChiSquaredQuantile(probability, n - 1) / (n - 1)));
    }

    public IReadOnlyList<SeriesResiduals> Series { get; }

    public IReadOnlyList<Check> Checks { get; }

    public ResultTable Table =>
        new(
            "residuals",
            ["series", "year", "residual", "sd", "three_sigma", "one_step_ahead"],
            Series.SelectMany(series =>
                series.Years.Select(
                    (year, i) => new Cell[] { series.Name, year, series.Logs[i], series.Sds[i], series.ThreeSigma, series.OneStep[i] }
                )
            )
        );

    /// <summary>In percent, with no allowance for parameters.</summary>
    public static double RmseOf(SeriesResiduals series) => 100 * Math.Sqrt(series.Logs.Average(e => e * e));

    private static Check RunsOf(SeriesResiduals series)
    {
        int[] outliers = [.. series.Years.Where((_, i) => series.IsOutlier(i))];
        return Runs.For(series.Name)
            .Judge(series.RunsP, new(() => Say($"it needs {Wording.Plain(ResidualTests.LeastForRuns)} observations")), () =>
                outliers.Length == 0 ? "" : Say($" Past 3 sigma: {Wording.Spans(outliers)}.")
            );
    }
}
