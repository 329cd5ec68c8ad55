using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Kernel;
using Shoal.AgeStructured.Setup;
using Shoal.Numerics;
using Shoal.Numerics.Optimising;

namespace Shoal.AgeStructured.Results;

/// <summary>Minimises a model's objective. It chooses its own stages, so ASAP's phases have no effect. An instance serves one thread.</summary>
internal sealed class Search(AgeProblem problem, QuasiNewtonSearch? reused = null)
{
    /// <summary>A fit has converged if no gradient is larger.</summary>
    public const double GradientLimit = 1e-4;

    /// <summary>Two optima count as the same if their objectives differ by less than this.</summary>
    public const double Same = 0.01;

    /// <summary>The gradient that a fit aims for, and the looser one at which the optima from different starts are compared.</summary>
    private const double Tolerance = 1e-5,
        RoughTolerance = 0.02;

    private const int MostRounds = 60;
    private const int MoreStarts = 3;

    private readonly QuasiNewtonSearch _optimiser = reused ?? new();
    private readonly AgeStructuredModel _model = problem.Model;

    public AgeKernel Kernel { get; } = new(problem);

    /// <summary>
    /// Optimises from a start made from the data and from the model's own values, and returns the optima with the best first.
    /// More starts follow if those two differ, or if an unexpected parameter is on a bound, since both are signs of several optima.
    /// Only the best is refined to the full tolerance.
    /// </summary>
    public Optimum[] FromScratch(CancellationToken cancellation)
    {
        List<Optimum> optima = [InTwoStages(ScaledToData(WithSelectivityFromAges(problem.Start), 1), RoughTolerance)];
        cancellation.ThrowIfCancellationRequested();
        optima.Add(InTwoStages(problem.Start, RoughTolerance));
        bool looksUnimodal =
            Math.Abs(optima[0].LogDensity - optima[1].LogDensity) < Same
            && problem
                .Box.Free.Except(problem.Box.Inside(optima[0].Position))
                .All(i => IsSecondStage(i) || IsEmptyCohort(optima[0], i));
        if (!looksUnimodal)
        {
            for (int i = 0; i < MoreStarts; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                optima.Add(Jittered(new RandomStream(0, i), RoughTolerance));
            }

            // The first year's older cohorts soon merge in the plus group, so optima tend to differ in which of them is the large one.
            if (_model.FirstNumbers.Penalty.IsEstimated)
            {
                ShiftCohortsWhileBetter(1);
                ShiftCohortsWhileBetter(-1);
            }
        }

        Optimum[] ranked = [.. optima.OrderByDescending(optimum => optimum.LogDensity)];
        return
        [
            new Neighbours(problem, this).Best(From(ranked[0].Position)),
            .. ranked.Skip(1).Where(optimum => optimum.Slope <= RoughTolerance),
        ];

        void ShiftCohortsWhileBetter(int by)
        {
            double best = double.NegativeInfinity;
            while (optima.MaxBy(optimum => optimum.LogDensity) is { } optimum && optimum.LogDensity > best + 1)
            {
                cancellation.ThrowIfCancellationRequested();
                optima.Add(From(WithCohortsShifted(optimum.Position, by), tolerance: RoughTolerance));
                best = optimum.LogDensity;
            }
        }

        bool IsEmptyCohort(Optimum optimum, int i) =>
            problem.Coordinates[i].Kind == PenaltyKind.NYear1 && optimum.Position[i] < 0;
    }

    /// <summary>Optimises from a start that is near an optimum.</summary>
    public Optimum From(double[] start, Hessian? near = null, Box? box = null, double tolerance = Tolerance) =>
        _optimiser.Maximise(Kernel, box ?? problem.Box, start, tolerance, MostRounds, near);

    /// <summary>Optimises from a random selectivity, steepness, history of recruits and size of stock.</summary>
    public Optimum Jittered(RandomStream random, double tolerance = Tolerance)
    {
        double[] start = random.Uniform() < 0.5 ? WithSelectivityFromAges(problem.Start) : problem.Start;
        foreach (int i in problem.Box.Free)
        {
            start[i] += problem.Coordinates[i].Kind switch
            {
                PenaltyKind.FleetSelectivity or PenaltyKind.IndexSelectivity or PenaltyKind.RecruitDevs => 0.4
                    * random.Normal(),
                PenaltyKind.Steepness => random.Uniform(0.4, 1) - start[i],
                _ => 0,
            };
        }

        start = ScaledToData(start, Math.Exp(0.7 * random.Normal()));
        foreach (int i in problem.Box.Free.Where(i => problem.Coordinates[i].Kind == PenaltyKind.NYear1))
        {
            start[i] += random.Normal();
        }

        return InTwoStages(start, tolerance);
    }

    /// <summary>First fits the stock's size and history with selectivity, steepness and q walks held fixed, and then fits everything.</summary>
    private Optimum InTwoStages(double[] start, double tolerance)
    {
        double[] position = problem.Box.Clamped(start);
        foreach (
            int i in problem.Box.Free.Where(i =>
                IsSecondStage(i) && problem.Coordinates[i] is { IsLog: true, Kind: not PenaltyKind.QDevs }
            )
        )
        {
            // A selectivity or a spread that starts at zero has no gradient there.
            position[i] = Math.Max(position[i], problem.Box.Upper[i] == 0 ? Math.Log(0.005) : Math.Log(0.2));
        }

        Box firstStage = problem.Box with { Free = [.. problem.Box.Free.Where(i => !IsSecondStage(i))] };
        return From(
            _optimiser.Maximise(Kernel, firstStage, position, tolerance: 10, rounds: 1).Position,
            tolerance: tolerance
        );
    }

    /// <summary>Rotates the first year's numbers among the older half of the ages, by a given number of ages.</summary>
    private double[] WithCohortsShifted(double[] position, int by)
    {
        int[] ring = [.. Enumerable.Range(problem.NumbersAt, _model.AgeCount - 1).Skip((_model.AgeCount - 1) / 2)];
        double[] moved = [.. position];
        foreach ((int k, int from) in ring.Index())
        {
            int to = ring[(k + by + ring.Length) % ring.Length];
            moved[to] = position[from] + problem.Coordinates[from].Offset - problem.Coordinates[to].Offset;
        }

        return moved;
    }

    private bool IsSecondStage(int i) =>
        problem.Coordinates[i].Kind
            is PenaltyKind.FleetSelectivity
                or PenaltyKind.IndexSelectivity
                or PenaltyKind.Steepness
                or PenaltyKind.QDevs;

    /// <summary>Sets each free selectivity parameter to the start that the samples of ages suggest.</summary>
    private double[] WithSelectivityFromAges(double[] position)
    {
        foreach ((int c, Selectivity curve) in _model.Curves.Index())
        {
            int commonest = AgeDefaults.CommonestAge(_model, c);
            foreach (
                int k in Enumerable
                    .Range(0, curve.Parameters.Length)
                    .Where(k => problem.Coordinates[problem.CurveAt[c] + k].IsFree)
            )
            {
                position[problem.CurveAt[c] + k] = curve.Coordinate(
                    k,
                    AgeDefaults.StartOf(curve, k, commonest, _model.AgeCount)
                );
            }
        }

        return position;
    }

    /// <summary>
    /// Sets F in proportion to catch, with a mean of some multiple of M. Then scales the stock to give the observed landings,
    /// and each q to give its observed index.
    /// </summary>
    private double[] ScaledToData(double[] position, double multiple)
    {
        History history = Kernel.History;
        ObservedSeries[] landings = problem.Series[.._model.Fleets.Length];
        double rate =
            multiple
            * _model.Biology.Mortality.Average(year => year.Average())
            / landings.Sum(series => series.Data.Totals.Average());
        Array.ForEach(landings, series =>
            problem.SetFishing(position, series.Place, y =>
                Math.Log(Math.Clamp(rate * series.Data.Totals[y], 1e-12, 1.5))
            )
        );
        Evaluate();
        double[] perRecruit = Cohorts.PerRecruit(history.Year(history.Total, 0));
        for (int a = 1; a < _model.AgeCount; a++)
        {
            Shift(
                problem.NumbersAt + a - 1,
                Math.Log(0.8 * history.Curve.R0 * perRecruit[a] / history.Numbers[history.At(0, a)])
            );
        }

        Evaluate();
        double logScale = LogObservedOverFitted(landings);
        foreach (int i in Enumerable.Range(problem.NumbersAt, _model.AgeCount - 1).Append(problem.ScalerAt))
        {
            Shift(i, logScale);
        }

        Evaluate();
        Array.ForEach(problem.Series[(2 * landings.Length)..], index =>
            Shift(problem.CatchabilityAt[index.Place], LogObservedOverFitted([index]))
        );
        return position;

        void Evaluate()
        {
            position = problem.Box.Clamped(position);
            Kernel.Gradient(position, new double[position.Length]);
        }

        void Shift(int i, double by) => position[i] += problem.Coordinates[i].IsFree && double.IsFinite(by) ? by : 0;

        double LogObservedOverFitted(ObservedSeries[] all) =>
            Math.Log(
                all.Sum(series => series.Data.Years.Sum(y => series.Data.Totals[y]))
                    / all.Sum(series => series.Data.Years.Sum(y => history.Observe(series, y).Total))
            );
    }
}
