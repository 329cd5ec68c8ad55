using Shoal.Advice;
using Shoal.Numerics;
using Shoal.Numerics.Derivatives;
using Shoal.Numerics.Vectors;
using static Shoal.Numerics.Derivatives.Expr;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Continuous;

/// <summary>Draws of a fit, carried forward by its own equations. Within a year F keeps one level, and follows the seasons.</summary>
internal sealed class ContinuousFuture : IFuture
{
    /// <summary>The highest F that a fleet can reach.</summary>
    public const double MostF = 5;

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
            problem.Open[
                Math.Min(
                    grid.Steps,
                    problem.ManagedFrom
                        + ((((start + i - problem.ManagedFrom) % grid.PerYear) + grid.PerYear) % grid.PerYear)
                )
            ] * given.Seasons[i]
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

        // The catch is close to a line in 1 - e^-F, so Newton's step is taken in that.
        Expr left = Exp(-fishing) * (1 - ((wanted - taken) / Max(new Graph().Gradient(taken, [fishing])[0], 1e-100)));
        _year = new([taken, Max(0.1 * fishing, -Log(Max(left, Math.Exp(-MostF)))), logB, drift]);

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

    public IPath Begin() => new Path(this);

    private sealed class Path : IPath
    {
        private readonly ContinuousFuture _future;
        private readonly double[][] _inputs;

        /// <summary>The catch, a better F, and next year's ln B and drift.</summary>
        private readonly double[][] _results;
        private int _year;

        public Path(ContinuousFuture future)
        {
            _future = future;
            _inputs =
            [
                .. future._columns.Select(
                    (column, i) =>
                        i < 2 ? [.. column]
                        : column is [] ? new double[future.Count]
                        : column
                ),
            ];
            _results = Arrays.Tabulate(4, _ => new double[future.Count]);
            DrawErrors();
        }

        public double UsualMaxHarvestRate => double.PositiveInfinity;

        private double[] Fishing => _inputs[2];

        private double[] Taken => _results[0];

        public void Biomass(int stock, Span<double> column) => Columns.Exp(_inputs[0], 1, 0, column);

        public void Yield(int stock, ReadOnlySpan<double> fishing, Span<double> catches)
        {
            Columns.AtMost(fishing, MostF, Fishing);
            _future._year.Run(_inputs, _results);
            Taken.CopyTo(catches);
        }

        public void Revise(Span<double> biomass, Span<double> fishing) => Fishing.CopyTo(fishing);

        public void Advance(IReadOnlyList<Memory<double>> catches)
        {
            Span<double> wanted = catches[0].Span;
            wanted.CopyTo(_inputs[3]);
            for (int i = 0; i < wanted.Length; i++)
            {
                // A catch that has just come from an F keeps that F.
                Fishing[i] =
                    wanted[i] == 0 ? 0
                    : wanted[i] == Taken[i] ? Fishing[i]
                    : Math.Min(MostF, wanted[i] * Math.Exp(-_inputs[0][i]));
            }

            bool isSettled = false;
            for (int tries = 0; tries < 12 && !isSettled; tries++)
            {
                _future._year.Run(_inputs, _results);
                isSettled = true;
                for (int i = 0; i < wanted.Length; i++)
                {
                    bool isOff =
                        Math.Abs(Taken[i] - wanted[i]) > 1e-7 * wanted[i]
                        && Math.Abs(_results[1][i] - Fishing[i]) > 1e-7 * Fishing[i];
                    (Fishing[i], isSettled) = isOff ? (_results[1][i], false) : (Fishing[i], isSettled);
                }
            }

            for (int i = 0; i < wanted.Length; i++)
            {
                wanted[i] = Taken[i] < (1 - 1e-4) * wanted[i] ? Taken[i] : wanted[i];
            }

            (_inputs[0], _inputs[1], _results[2], _results[3]) = (_results[2], _results[3], _inputs[0], _inputs[1]);
            Array.Fill(Taken, double.NaN);
            DrawErrors();
        }

        private void DrawErrors()
        {
            var random = new RandomStream(_future._seed, ++_year);
            Array.ForEach(_inputs[4..(4 + _future._errors)], column => random.FillNormal(column));
        }
    }
}
