using Shoal.Checks;
using Shoal.Numerics;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;
using Shoal.Production.Results;
using Shoal.Production.Setup;

[assembly: Check<Shoal.Production.Checks.PredictiveChecks>(order: 30)]

namespace Shoal.Production.Checks;

/// <summary>Checks of each draw's own errors, of observation and of process, which are independent standard normals if the model is true.</summary>
internal sealed class PredictiveChecks(ProductionFit fit) : ICheck
{
    private const int LeastForTrend = 4;

    private static readonly CheckKind Spread = CheckKind.Test(
        CheckGroup.Fit,
        "posterior_predictive",
        Say("Posterior predictive spread"),
        Say("Data simulated from the fit stray from it as far as the real data do."),
        Say(
            "Data simulated from the fit seldom stray from it as far as {0} does. Estimate its index_variance, or raise its fixed_sd."
        ),
        column: Say("Spread")
    );
    private static readonly CheckKind Trend = CheckKind.Test(
        CheckGroup.Fit,
        "predictive_trend",
        Say("Posterior predictive trend"),
        Say("No series drifts away from the fitted stock more than simulated data would."),
        Say(
            "The residuals of {0} have a trend, as they would if catchability drifted. Standardise the index again, give it a q_trend, or leave it out."
        ),
        column: Say("Trend")
    );
    private static readonly CheckKind ProcessTrend = CheckKind.Test(
        CheckGroup.Fit,
        "process_trend",
        Say("Process deviations: trend"),
        Say("The process deviations have no trend."),
        Say(
            "The process deviations have a trend: productivity, catchability or reporting has changed, and reference points from all the years may not suit the present. Try a later first year."
        )
    );
    private static readonly CheckKind ProcessAutocorrelation = CheckKind.Test(
        CheckGroup.Fit,
        "process_autocorrelation",
        Say("Process deviations: autocorrelation"),
        Say("Good and bad years do not come in longer runs than chance gives."),
        Say(
            "Good and bad years come in runs, more than the model allows for, so its intervals and projections are too narrow. Look for a shift of regime, or estimate process_autocorrelation."
        )
    );

    public IEnumerable<Check> Checks { get; } = Of(fit);

    public static ICheckOutcome? Run(IFit fit, RunOptions options) =>
        fit is ProductionFit production ? new PredictiveChecks(production) : null;

    public static IEnumerable<Check> Of(ProductionFit fit)
    {
        PosteriorDraws draws = fit.Draws;
        (string Name, Errors Errors)[] series =
        [
            .. draws.Problem.Observed.Select(observed => (observed.Name, OfSeries(draws, observed))),
        ];
        Message few = series.Length == 0 ? Say("there is no index") : Say("there are too few observations");
        (string Name, Errors Errors)[] process =
        [
            .. draws
                .Problem.Stocks.Where(_ => draws.Problem.HasProcessError && series.Length > 0)
                .Select(stock => (stock.Name ?? "", OfProcess(draws, stock))),
        ];
        Message none =
            series.Length == 0 ? few
            : process.Length == 0 ? Say("the model has no process error")
            : Say("too few years have process error");
        int shown = draws.Problem.IsConnected ? int.MaxValue : 1;
        return
        [
            .. Spread.LeastP(series.Select(one => (one.Name, one.Errors.SpreadP)), few),
            .. Trend.LeastP(series.Select(one => (one.Name, one.Errors.TrendP)), few),
            .. OfDeviations(ProcessTrend, errors => errors.TrendP),
            .. OfDeviations(ProcessAutocorrelation, errors => errors.AutocorrelationP()),
        ];

        // A model with no process error has no deviations to test, which is no fault.
        IEnumerable<Check> OfDeviations(CheckKind kind, Func<Errors, double> p) =>
            kind.LeastP(process.Select(one => (one.Name, p(one.Errors))), none)
                .Take(shown)
                .Select(check => draws.Problem.HasProcessError ? check : check.AsInformation());
    }

    private static Errors OfSeries(PosteriorDraws draws, ObservedSeries series)
    {
        double[] variances = draws.ValuesOf(series.Variance);
        double[] work = new double[draws.Count];
        if (series.Correlated is not { } correlated)
        {
            return new(series.Years, draws.Count, (year, column) =>
                Standardise(LogRatios(year, column), series.KnownVariance(year))
            );
        }

        // The symmetric root of the covariance leaves each error as near to its own year's as it can be.
        double[][] components = correlated.Components([
            .. series.Years.Select(year => LogRatios(year, new double[draws.Count])),
        ]);
        foreach ((double[] component, double known) in components.Zip(correlated.Variances))
        {
            Standardise(component, known);
        }

        return new(series.Years, draws.Count, (year, column) =>
            correlated.OfYear(Array.IndexOf(series.Years, year), components).CopyTo(column, 0)
        );

        double[] LogRatios(int year, double[] column)
        {
            draws.Predict(series, year - draws.Problem.Data.FirstYear, column, work);
            Columns.Log(column, 1 / series.Series[year], 0, column);
            return column;
        }

        void Standardise(double[] column, double knownVariance)
        {
            Columns.Log(variances, 1, knownVariance, work);
            Columns.Exp(work, -0.5, 0, work);
            Columns.Multiply(column, work, column);
        }
    }

    /// <summary>Over the years in which observations bear on the deviations. Correlated ones are taken net of the year before.</summary>
    private static Errors OfProcess(PosteriorDraws draws, StockProblem stock)
    {
        ProductionProblem problem = draws.Problem;
        int start = problem.Data.FirstYear;
        int first = Math.Max(start + problem.Noise.FirstFull, problem.Observed.Min(series => series.Years[0]) + 1);
        int last = problem.LastObservedYear!.Value;
        return new Errors([.. Enumerable.Range(first, Math.Max(0, last - first + 1))], draws.Count, (year, column) =>
        {
            double[] now = Standardised(year - start);
            if (stock.Persistence is not null)
            {
                double[] before = Standardised(year - start - 1);
                double[] rho = draws[stock.Own(QuantityNames.Autocorrelation)];
                now = [.. now.Select((z, i) => (z - (rho[i] * before[i])) / Math.Sqrt(1 - (rho[i] * rho[i])))];
            }

            now.CopyTo(column, 0);
        });

        double[] Standardised(int t)
        {
            double[] before = draws.Depletion(stock, Math.Max(0, t - 1));
            double[] bmsyOverK = draws.BmsyOverK(stock);
            double[] sigma = draws[stock.Own(QuantityNames.ProcessSd)];
            return
            [
                .. draws
                    .Deviation(stock, t)
                    .Select((deviation, i) => deviation / problem.Noise.Sd(t, sigma[i], before[i] / bmsyOverK[i])),
            ];
        }
    }

    /// <summary>Sums over the years of standardised errors, at each draw.</summary>
    private sealed class Errors
    {
        private readonly int _count;
        private readonly double[] _squares;
        private readonly double[] _trend;
        private readonly double[] _products;

        public Errors(int[] years, int draws, Action<int, double[]> fill)
        {
            _count = years.Length;
            _squares = new double[draws];
            _trend = new double[draws];
            _products = new double[draws];
            double[] column = new double[draws];
            double[] previous = new double[draws];
            double middle = years.DefaultIfEmpty().Average();
            double length = Math.Sqrt(years.Sum(year => Math.Pow(year - middle, 2)));
            foreach (int year in years)
            {
                fill(year, column);
                Columns.Combine(1, _trend, (year - middle) / length, column, 0, _trend);
                Columns.Multiply(previous, column, previous);
                Columns.Combine(1, _products, 1, previous, 0, _products);
                Columns.Multiply(column, column, previous);
                Columns.Combine(1, _squares, 1, previous, 0, _squares);
                column.CopyTo(previous, 0);
            }
        }

        /// <summary>The probability that replicated data have the larger chi-squared. It is exact given a draw, so none need be simulated.</summary>
        public double SpreadP => _squares.Average(sum => Tails.ChiSquaredAbove(sum, _count));

        public double TrendP => _count < LeastForTrend ? double.NaN : ResidualTests.OfStandardNormal(_trend);

        /// <summary>One-sided, against positive correlation at lag 1. The statistic is scaled by its exact sd for independent normals.</summary>
        public double AutocorrelationP()
        {
            double scale = Math.Sqrt(_count * (_count + 2.0) / (_count - 1));
            double[] scores = [.. _products.Zip(_squares, (products, squares) => products / squares * scale)];
            double half = 0.5 * ResidualTests.OfStandardNormal(scores);
            return _count < ResidualTests.LeastForOthers ? double.NaN
                : Columns.Mean(scores) > 0 ? half
                : 1 - half;
        }
    }
}
