using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Kernel;
using Shoal.AgeStructured.Setup;
using Shoal.Numerics;
using Shoal.Numerics.Optimising;

namespace Shoal.AgeStructured.Results;

/// <summary>Looks for the least of a model's objective. It sets its own stages, so no phase matters. An instance serves one thread.</summary>
internal sealed class Search(AgeProblem problem, QuasiNewtonSearch? reused = null)
{
    /// <summary>A fit has converged if no gradient is larger.</summary>
    public const double GradientLimit = 1e-4;

    /// <summary>Two optima are the same if their objectives are so near.</summary>
    public const double Same = 0.01;

    /// <summary>The gradient that a fit aims for, and the one at which rival climbs are compared.</summary>
    private const double Tolerance = 1e-5,
        Rough = 0.02;

    private const int MostRounds = 60,
        MoreStarts = 3;

    private readonly QuasiNewtonSearch _optimiser = reused ?? new();
    private readonly AgeStructuredModel _model = problem.Model;

    public AgeKernel Kernel { get; } = new(problem);

    /// <summary>
    /// The ends of climbs from the data and from the model's own values, with the best first. More starts follow if those differ,
    /// or if a bound holds anything but a selectivity or steepness, since both are signs of several optima. Only the best is exact.
    /// </summary>
    public Optimum[] FromScratch(CancellationToken cancellation)
    {
        List<Optimum> tops = [Staged(Sized(Neutral(problem.Start), 1), Rough)];
        cancellation.ThrowIfCancellationRequested();
        tops.Add(Staged(problem.Start, Rough));
        bool isPlain =
            Math.Abs(tops[0].LogDensity - tops[1].LogDensity) < Same
            && problem.Box.Free.Except(problem.Box.Inside(tops[0].Position)).All(i => IsLate(i) || IsVanished(tops[0], i));
        for (int i = 0; !isPlain && i < MoreStarts; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            tops.Add(Jittered(new RandomStream(0, i), Rough));
        }

        // The first year's older cohorts soon merge in the plus group, so optima tend to differ in which of them is the large one.
        foreach (int by in isPlain || !_model.FirstNumbers.Penalty.IsEstimated ? [] : new[] { 1, -1 })
        {
            double best = double.NegativeInfinity;
            while (tops.MaxBy(top => top.LogDensity) is { } top && top.LogDensity > best + 1)
            {
                cancellation.ThrowIfCancellationRequested();
                tops.Add(From(Shifted(top.Position, by), tolerance: Rough));
                best = top.LogDensity;
            }
        }

        Optimum[] ranked = [.. tops.OrderByDescending(top => top.LogDensity)];
        return [new Neighbours(problem, this).Best(From(ranked[0].Position)), .. ranked.Skip(1).Where(top => top.Slope <= Rough)];

        bool IsVanished(Optimum top, int i) => problem.Coordinates[i].Kind == PenaltyKind.NYear1 && top.Position[i] < 0;
    }

    /// <summary>A climb from near the top.</summary>
    public Optimum From(double[] start, Hessian? near = null, Box? box = null, double tolerance = Tolerance) =>
        _optimiser.Maximise(Kernel, box ?? problem.Box, start, tolerance, MostRounds, near);

    /// <summary>A climb from a random selectivity, steepness, history of recruits and size of stock.</summary>
    public Optimum Jittered(RandomStream random, double tolerance = Tolerance)
    {
        double[] start = random.Uniform() < 0.5 ? Neutral(problem.Start) : problem.Start;
        foreach (int i in problem.Box.Free)
        {
            start[i] += problem.Coordinates[i].Kind switch
            {
                PenaltyKind.FleetSelectivity or PenaltyKind.IndexSelectivity or PenaltyKind.RecruitDevs => 0.4 * random.Normal(),
                PenaltyKind.Steepness => random.Uniform(0.4, 1) - start[i],
                _ => 0,
            };
        }

        start = Sized(start, Math.Exp(0.7 * random.Normal()));
        foreach (int i in problem.Box.Free.Where(i => problem.Coordinates[i].Kind == PenaltyKind.NYear1))
        {
            start[i] += random.Normal();
        }

        return Staged(start, tolerance);
    }

    /// <summary>The stock's size and history settle first, under fixed selectivity, steepness and q walks.</summary>
    private Optimum Staged(double[] start, double tolerance)
    {
        double[] position = problem.Box.Clamped(start);
        foreach (int i in problem.Box.Free.Where(i => IsLate(i) && problem.Coordinates[i] is { IsLog: true, Kind: not PenaltyKind.QDevs }))
        {
            // A selectivity or a spread that starts at zero has no gradient there.
            position[i] = Math.Max(position[i], problem.Box.Upper[i] == 0 ? Math.Log(0.005) : Math.Log(0.2));
        }

        Box early = problem.Box with { Free = [.. problem.Box.Free.Where(i => !IsLate(i))] };
        return From(_optimiser.Maximise(Kernel, early, position, tolerance: 10, rounds: 1).Position, tolerance: tolerance);
    }

    /// <summary>The position with the first year's numbers in the older half of the ages each moved on by some ages, in a ring.</summary>
    private double[] Shifted(double[] position, int by)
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

    private bool IsLate(int i) =>
        problem.Coordinates[i].Kind is PenaltyKind.FleetSelectivity or PenaltyKind.IndexSelectivity or PenaltyKind.Steepness or PenaltyKind.QDevs;

    /// <summary>The position with each free selectivity where the samples of ages suggest.</summary>
    private double[] Neutral(double[] position)
    {
        foreach ((int c, Selectivity curve) in _model.Curves.Index())
        {
            int commonest = AgeDefaults.CommonestAge(_model, c);
            foreach (int k in Enumerable.Range(0, curve.Parameters.Length).Where(k => problem.Coordinates[problem.CurveAt[c] + k].IsFree))
            {
                position[problem.CurveAt[c] + k] = curve.Coordinate(k, AgeDefaults.StartOf(curve, k, commonest, _model.AgeCount));
            }
        }

        return position;
    }

    /// <summary>The position with F in proportion to catch, at a mean of some multiple of M, and with the stock and each q scaled to suit.</summary>
    private double[] Sized(double[] position, double multiple)
    {
        (History history, ObservedSeries[] landings) = (Kernel.History, problem.Series[.._model.Fleets.Length]);
        double rate = multiple * _model.Biology.Mortality.Average(year => year.Average()) / landings.Sum(series => series.Data.Totals.Average());
        Array.ForEach(landings, series =>
            problem.SetFishing(position, series.Place, y => Math.Log(Math.Clamp(rate * series.Data.Totals[y], 1e-12, 1.5)))
        );
        Evaluate();
        double[] perRecruit = Cohorts.PerRecruit(history.Year(history.Total, 0));
        for (int a = 1; a < _model.AgeCount; a++)
        {
            Shift(problem.NumbersAt + a - 1, Math.Log(0.8 * history.Curve.R0 * perRecruit[a] / history.Numbers[history.At(0, a)]));
        }

        Evaluate();
        double growth = Gap(landings);
        foreach (int i in Enumerable.Range(problem.NumbersAt, _model.AgeCount - 1).Append(problem.ScalerAt))
        {
            Shift(i, growth);
        }

        Evaluate();
        Array.ForEach(problem.Series[(2 * landings.Length)..], index => Shift(problem.CatchabilityAt[index.Place], Gap([index])));
        return position;

        void Evaluate() => Kernel.Gradient(position = problem.Box.Clamped(position), new double[position.Length]);

        void Shift(int i, double by) => position[i] += problem.Coordinates[i].IsFree && double.IsFinite(by) ? by : 0;

        double Gap(ObservedSeries[] all) =>
            Math.Log(
                all.Sum(series => series.Data.Years.Sum(y => series.Data.Totals[y]))
                    / all.Sum(series => series.Data.Years.Sum(y => history.Observe(series, y).Total))
            );
    }
}
