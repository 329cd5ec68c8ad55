using Shoal.Advice;
using Shoal.Data;
using Shoal.Families.Latent;
using Shoal.Numerics;
using Shoal.Numerics.Derivatives;
using Shoal.Numerics.Vectors;
using static Shoal.Advice.ManagementAdvice;
using static Shoal.Numerics.Derivatives.Expr;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Continuous;

/// <summary>Draws of a fit, carried forward by its own equations. Within a year F keeps one level, and follows the seasons.</summary>
internal sealed class ContinuousFuture : IFuture
{
    private readonly long _seed;

    /// <summary>The inputs of a year: ln B, the drift, F, the catch that is wanted, the errors of its steps, and the draws' parameters.</summary>
    private readonly List<double[]> _columns = [];
    private readonly int _errors;
    private readonly Routine _year;

    public ContinuousFuture(ContinuousFit fit, ProjectionSettings settings, int count)
    {
        ContinuousProblem problem = fit.Setup;
        (ModelParameters given, StockEquations stock, TimeGrid grid) = (
            problem.Parameters,
            problem.Stock,
            problem.Grid
        );
        (Count, FirstYear, Basis, _seed) = (
            count,
            problem.Model.Years.Last + 1,
            fit.Basis,
            RandomStream.SeedOf(problem.Model.Common.Seed, "projection")
        );
        int start = grid.Nearest(FirstYear);
        (Targets msy, Targets chosen) = (fit.Outputs.Msy(start), fit.Outputs.Target(start));
        Expr[] seasons = Arrays.Tabulate(grid.PerYear, i =>
            problem.Open[problem.Managed(start + i)] * given.Seasons[i]
        );
        Expr total = Sum(seasons);

        // Bmsy is drawn in place of K, so that the status of the draws is the one that the fit reports.
        string[] names = [Bmsy, Fmsy, Msy, Btarget, Ftarget, F01];
        double[][] drawn = fit.Draws(
            [
                stock.LogB[start],
                stock.Drift[start],
                given.Dynamics.LogBmsy,
                given.Dynamics.LogShape,
                Log(given.Dynamics.Sd),
                stock.LogMsy(start) - stock.Drift[start],
                Log(given.DriftSd),
                Log(given.Reversion),
                msy.B,
                msy.F,
                msy.Yield,
                chosen.B,
                chosen.F,
                given.Dynamics.AtF01(stock.LogMsy(start)).F,
                .. seasons.Select(season => Log(season * grid.PerYear / total)),
            ],
            count,
            new(_seed)
        );
        (Expr logB, Expr drift, Expr fishing, Expr wanted) = (Input(drawn[0]), Input(drawn[1]), Input([]), Input([]));
        _errors = grid.PerYear * (problem.Model.Drifts ? 2 : 1);
        Expr[] errors = Arrays.Tabulate(_errors, _ => Input([]));
        (Expr logShape, Expr logMsy) = (Input(drawn[3]), Input(drawn[5]));
        Expr logK = Input(drawn[2]) + (logShape / ExpM1(logShape));
        bool isCalm = settings.ProcessError == FutureError.Off;
        var dynamics = new Dynamics(
            logK,
            logShape,
            isCalm ? 0
                : settings.ProcessSd is double sd ? sd
                : Exp(Input(drawn[4])),
            grid.Step
        );
        (Expr driftSd, Expr reversion) = (
            isCalm ? 0 : Math.Sqrt(grid.Step) * Exp(Input(drawn[6])),
            Exp(Input(drawn[7]))
        );
        Expr taken = 0;
        for (int i = 0; i < grid.PerYear; i++)
        {
            Expr rate = fishing * (fit.Outputs.HasSeasons ? Input([.. drawn[14 + i].Select(Math.Exp)]) : 1);
            taken += grid.Step * rate * Exp(logB);

            // An extreme draw can make Euler's step overshoot, so the stock is kept between a millionth of K and twenty times K.
            logB =
                dynamics.NextLogB(logB, rate, logMsy + (problem.Model.Drifts ? drift : 0))
                + (dynamics.StepSd * errors[i]);
            logB = Max(logK - 14, -Max(-logK - 3, -logB));
            drift = problem.Model.Drifts
                ? StockEquations.NextDrift(drift, reversion, grid.Step) + (driftSd * errors[grid.PerYear + i])
                : drift;
        }

        _year = RoutinePath.Year(taken, fishing, wanted, logB, drift);

        double[] recent =
        [
            .. fit
                .StockYears.Over(Catch)
                .TakeLast(FutureStock.RecentYears)
                .Select(row => (Array.Find(fit.ReportedCatches, one => one.Year == row.Year) ?? row).Estimate),
        ];
        Dictionary<string, double[]> columns = names
            .Index()
            .ToDictionary(name => name.Item, name => Array.ConvertAll(drawn[8 + name.Index], Math.Exp));
        columns[K] = new double[count];
        new Routine([Exp(logK)]).Run([.. _columns], columns[K]);
        (columns[FutureStock.RecentCatch], columns[FutureStock.LastCatch]) = (
            recent.Average().Repeated(count),
            recent[^1].Repeated(count)
        );
        if (problem.Model.Common.Points.IsMsy)
        {
            Array.ForEach([Btarget, Ftarget], name => columns.Remove(name));
        }

        Stocks = [new(null, columns)];
        Assumptions =
        [
            Say(
                $"In these projections F is an instantaneous rate of at most {Plain(MostF)}. It keeps one level through each year, with the seasons of the fit."
            ),
            isCalm ? Say("There is no process error.")
            : settings.ProcessSd is null ? Say("Each future has the process error of its own draw.")
            : Say($"The sd of the process error is {Plain(settings.ProcessSd.Value)}."),
            .. problem.Data.Catch.Values[^1].End < FirstYear - Data.TimedValue.Moment
                ? [Say($"From the end of the catches until {Plain(FirstYear)}, F carries on as it was.")]
                : Array.Empty<Message>(),
            .. fit.Outputs.Varies || problem.RegimeCount > 1
                ?
                [
                    Say(
                        $"The reference points, and any regime or covariate, stay as they are at the start of {Plain(FirstYear)}."
                    ),
                ]
                : Array.Empty<Message>(),
        ];

        Expr Input(double[] column)
        {
            _columns.Add(column);
            return Random(_columns.Count - 1);
        }
    }

    public int Count { get; }

    public int FirstYear { get; }

    public IReadOnlyList<FutureStock> Stocks { get; }

    public IReadOnlyList<Message> Assumptions { get; }

    public StatusBasis Basis { get; }

    public void ScaleStart(double factor) => Columns.Affine(_columns[0], 1, Math.Log(factor), _columns[0]);

    public IPath Begin() => new RoutinePath(_year, _columns, _errors, _seed);
}
