using Shoal.AgeStructured.Setup;
using Shoal.Numerics.Optimising;

namespace Shoal.AgeStructured.Results;

/// <summary>
/// Tries the optima that lie next to one. A model that lacks mortality may find it by fitting a far larger catch than was observed
/// in some year. The objective is not convex there, and the same excess a year earlier or later is another optimum.
/// </summary>
/// <param name="problem">The model.</param>
/// <param name="search">Optimises it.</param>
/// <param name="near">A Hessian from nearby, if there is one.</param>
internal sealed class Neighbours(AgeProblem problem, Search search, Hessian? near = null)
{
    /// <summary>A spike is a year whose ln(fitted/observed catch) is above this. The objective stops being convex in ln F at about 1.</summary>
    private const double Spike = 0.9;

    private const int MostMoves = 16;

    private Hessian? _near = near;

    /// <summary>
    /// Makes a start from the fit to similar data. It leaves out that fit's spikes in catch, and the parameters that it drove
    /// to zero or to infinity.
    /// </summary>
    public double[] StartFrom(Maximum other)
    {
        double[] position = problem.Start;
        foreach (int i in problem.Box.Free)
        {
            int place = Array.BinarySearch(other.Inside, i);
            bool isLost =
                place < 0 ? other.Position[i] <= problem.Box.Lower[i] : other.Delta.Hessian.Diagonal(place) < 0.01;
            position[i] = isLost
                ? position[i]
                : other.Position[i] + other.Problem.Coordinates[i].Offset - problem.Coordinates[i].Offset;
        }

        (double[][] logF, double[][] excess) = Measure(position);
        foreach (int f in Enumerable.Range(0, logF.Length).Where(f => !problem.IsOpen[f].Contains(false)))
        {
            problem.SetFishing(position, f, y =>
                logF[f][y] - Math.Clamp(excess[f][y] - Math.Min(other.CatchResiduals[f][y], 0.5 * Spike), -3, 3)
            );
        }

        return position;
    }

    /// <summary>Moves to a better neighbouring optimum for as long as there is one.</summary>
    public Optimum Best(Optimum optimum)
    {
        var tried = new HashSet<(int, int, int)>();
        bool moved = true;
        while (moved && tried.Count < MostMoves && double.IsFinite(optimum.LogDensity))
        {
            (double[][] logF, double[][] excess) = Measure(optimum.Position);
            moved = false;
            foreach ((int f, int from, int to) in Moves(excess).Where(tried.Add))
            {
                double[] start = [.. optimum.Position];
                double[] own = excess[f];
                int at = problem.FishingAt[f] + from;
                problem.SetFishing(start, f, y => logF[f][y] - own[y] + (from == to ? Gathered(y) : Swapped(y)));
                _near ??= new Hessian(problem.Box.Free).Measure(search.Kernel, optimum.Position);
                Optimum rough = search.From(start, _near, tolerance: 1);
                if (
                    rough.LogDensity > optimum.LogDensity - 0.2
                    && Math.Abs(rough.Position[at] - optimum.Position[at]) > 0.2
                    && search.From(rough.Position, _near) is var other
                    && other.LogDensity > optimum.LogDensity + 1e-4
                )
                {
                    optimum = other;
                    moved = true;
                    tried.Add((f, to, from));
                    break;
                }

                double Swapped(int y) =>
                    y == to ? own[from]
                    : y == from ? own[to]
                    : own[y];

                double Gathered(int y) =>
                    y == to ? 2 * Spike
                    : Math.Abs(y - to) <= 2 ? Math.Min(own[y], 0.5 * Spike)
                    : own[y];
            }
        }

        return optimum;
    }

    private (double[][] LogF, double[][] Excess) Measure(double[] position)
    {
        search.Kernel.Gradient(position, new double[position.Length]);
        return (
            [.. search.Kernel.History.Multipliers.Select(fleet => Array.ConvertAll(fleet, Math.Log))],
            [.. search.Kernel.CatchResiduals.Select(fleet => fleet.ToArray())]
        );
    }

    /// <summary>A spike can change places with the year before or after it. A small one can also gather in those around it.</summary>
    private IEnumerable<(int Fleet, int From, int To)> Moves(double[][] excess) =>
        from f in Enumerable.Range(0, excess.Length)
        from y in problem.Model.YearIndices
        where excess[f][y] > Spike && IsLevel(f, y)
        from to in (int[])[y - 1, y + 1, y]
        where
            to == y
                ? excess[f][y] < 1.4 * Spike
                : to >= 0 && to < problem.Model.YearCount && excess[f][to] < excess[f][y] && IsLevel(f, to)
        select (f, y, to);

    private bool IsLevel(int fleet, int year) => !problem.IsStep[fleet][year] && problem.IsOpen[fleet][year];
}
