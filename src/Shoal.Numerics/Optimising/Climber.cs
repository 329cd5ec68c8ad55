using System.Runtime.CompilerServices;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Optimising;

/// <summary>
/// Finds a maximum of a log density of some hundreds of coordinates within bounds. Each round measures the Hessian, damps it by
/// the root of the slope and until it is definite, and takes limited-memory BFGS steps from it, which cost one gradient each.
/// An instance serves one thread, for climb after climb.
/// </summary>
internal sealed class Climber
{
    private const int Memory = 40;
    private const double LongestMove = 2;

    private readonly TiledCholesky _factor = new();
    private readonly List<(double[] Move, double[] Change, double Inverse)> _history = [];
    private readonly double[] _weights = new double[Memory];
    private double[]? _storage;

    /// <summary>The given Hessian that the factor is of, with what was held, so that the next climb from it need not factor it again.</summary>
    private (Hessian Hessian, bool[] Held)? _factored;
    private ILogDensity _density = null!;
    private Box _box = null!;
    private double[] _position = [],
        _gradient = [],
        _trial = [],
        _trialGradient = [],
        _slopes = [];
    private bool[] _held = [];
    private double _height,
        _damping;

    /// <param name="density">The log density.</param>
    /// <param name="box">The bounds.</param>
    /// <param name="start">It is moved within them.</param>
    /// <param name="tolerance">The slope at which to stop.</param>
    /// <param name="rounds">The most Hessians to use.</param>
    /// <param name="first">The Hessian of a similar density near its maximum, to use in place of the first.</param>
    public Top Climb(ILogDensity density, Box box, double[] start, double tolerance, int rounds, Hessian? first = null)
    {
        (_density, _box, _position, _damping) = (density, box, box.Clamped(start), 0);
        (_gradient, _trial, _trialGradient) = (new double[start.Length], [.. _position], new double[start.Length]);
        (_slopes, _held) = (new double[box.Free.Length], new bool[box.Free.Length]);
        _height = density.Evaluate(_position, _gradient);
        for (int round = 0, idle = 0; round < rounds && idle < 2 && double.IsFinite(_height) && (Slope() > tolerance || LeaveTails()); round++)
        {
            bool isGiven = round == 0 && first is not null && first.Coordinates.AsSpan().SequenceEqual(box.Free);
            Hessian hessian = isGiven ? first! : new Hessian(box.Free, _storage).Measure(density, _position);
            double before = _height;
            if (!isGiven)
            {
                _storage = hessian.Cells;
                EndTails(hessian);
            }

            Step(hessian, tolerance, isGiven);
            idle = _height - before < Noise ? idle + 1 : 0;
        }

        double slope = double.IsFinite(_height) ? Slope() : double.PositiveInfinity;
        int steepest = Array.FindIndex(_slopes, value => Math.Abs(value) == slope);
        return new(_position, double.IsFinite(_height) ? _height : double.NegativeInfinity, slope, steepest < 0 ? 0 : box.Free[steepest]);
    }

    /// <summary>Changes of height below this are rounding.</summary>
    private double Noise => 1e-13 * (1000 + Math.Abs(_height));

    /// <summary>Gathers the free coordinates' slopes, with zero where a bound is in the way, and gives the largest.</summary>
    [MethodImpl(Lanes.Hot)]
    private double Slope()
    {
        double largest = 0;
        for (int k = 0; k < _slopes.Length; k++)
        {
            _slopes[k] = IsStopped(_box.Free[k]) ? 0 : _gradient[_box.Free[k]];
            largest = Math.Max(largest, Math.Abs(_slopes[k]));
        }

        return largest;
    }

    [MethodImpl(Lanes.Inline)]
    private bool IsStopped(int i) => _gradient[i] < 0 ? _position[i] <= _box.Lower[i] : _position[i] >= _box.Upper[i];

    /// <summary>The logarithm of something whose best value is zero falls by about 1 at each step. It is tried at its bound at once.</summary>
    private void EndTails(Hessian hessian)
    {
        foreach ((int k, int i) in _box.Free.Index())
        {
            double fall = -_gradient[i];
            if (fall is > 0 and < 0.01 && hessian.Diagonal(k) / fall is > 0.8 and < 2.2 && double.IsFinite(_box.Lower[i]) && !IsStopped(i))
            {
                _position.CopyTo(_trial, 0);
                _trial[i] = _box.Lower[i];
                if (_density.Evaluate(_trial, _trialGradient) is var height && height > _height + (0.4 * fall) && _trialGradient[i] <= 0)
                {
                    Accept(height);
                }
            }
        }
    }

    /// <summary>Near such a bound the slope is tiny even if the top is far above it. A coordinate there that leans inward is tried higher up.</summary>
    private bool LeaveTails()
    {
        double before = _height;
        foreach (int i in _box.Free.Where(i => _gradient[i] > 1e-11 && _position[i] < _box.Lower[i] + 8 && _box.Upper[i] > _box.Lower[i] + 20))
        {
            _position.CopyTo(_trial, 0);
            _trial[i] = Math.Min(_box.Upper[i], _position[i] + Math.Log(1e-3 / _gradient[i]));
            if (_trial[i] > _position[i] && _density.Evaluate(_trial, _trialGradient) is var height && height > _height + 1e-4)
            {
                Accept(height);
            }
        }

        return _height > before;
    }

    [MethodImpl(Lanes.Hot)]
    private void Step(Hessian hessian, double tolerance, bool isTrusted)
    {
        var direction = new double[_slopes.Length];
        for (int step = 0, factors = 0; step < (isTrusted ? 2 : 1) * Math.Max(Memory, direction.Length / 3); step++)
        {
            double slope = Slope();
            if (slope <= tolerance)
            {
                return;
            }

            bool isChanged = step == 0;
            for (int k = 0; k < _held.Length; k++)
            {
                // A coordinate is let go only when it matters, or it might be caught and freed by turns.
                bool held = IsStopped(_box.Free[k]) || (step > 0 && _held[k] && Math.Abs(_slopes[k]) < 0.5 * slope);
                (isChanged, _held[k], _slopes[k]) = (isChanged || held != _held[k], held, held ? 0 : _slopes[k]);
            }

            if (isChanged && (++factors > 12 || !Factor(hessian, isTrusted ? 1e-4 : slope, isTrusted)))
            {
                return;
            }

            Direct(direction);
            if (!SearchLine(direction))
            {
                if (_history.Count == 0)
                {
                    return;
                }

                _history.Clear();
            }
        }
    }

    private bool Factor(Hessian hessian, double slope, bool isGiven)
    {
        _history.Clear();
        if (_factored is { } last && last.Hessian == hessian && last.Held.AsSpan().SequenceEqual(_held))
        {
            return true;
        }

        _factored = null;
        double least = 0.1 * Math.Sqrt(slope),
            ridge = Math.Max(least, _damping / 16);
        for (int failures = 0; failures < 40; failures++, ridge *= 4)
        {
            hessian.CopyTo(_factor, ridge, _held);
            if (_factor.Factor())
            {
                // A matrix that is only just definite would send the step far along one direction.
                _damping = ridge > least ? ridge : 0;
                if (failures > 0)
                {
                    hessian.CopyTo(_factor, 2 * ridge, _held);
                    _factor.Factor();
                }

                // Only a first factor owes nothing to the climb before it.
                _factored = isGiven && failures == 0 && ridge == least ? (hessian, [.. _held]) : null;
                return true;
            }
        }

        return false;
    }

    /// <summary>Nocedal's two loops, about the factored Hessian.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Direct(double[] direction)
    {
        _slopes.CopyTo(direction, 0);
        for (int h = _history.Count - 1; h >= 0; h--)
        {
            _weights[h] = _history[h].Inverse * Columns.Dot(_history[h].Move, direction);
            Columns.Combine(1, direction, -_weights[h], _history[h].Change, 0, direction);
        }

        _factor.Solve(direction);
        for (int h = 0; h < _history.Count; h++)
        {
            Columns.Combine(
                1,
                direction,
                _weights[h] - (_history[h].Inverse * Columns.Dot(_history[h].Change, direction)),
                _history[h].Move,
                0,
                direction
            );
        }
    }

    /// <summary>Backtracks along the direction as the bounds bend it, and stops exactly on the first bound if it must stop so soon.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool SearchLine(double[] direction)
    {
        int[] free = _box.Free;
        double longest = LongestMove,
            reach = double.PositiveInfinity;
        for (int k = 0; k < free.Length; k++)
        {
            double room = ((direction[k] < 0 ? _box.Lower[free[k]] : _box.Upper[free[k]]) - _position[free[k]]) / direction[k];
            (longest, reach) = room > 0 ? (Math.Max(longest, Math.Abs(direction[k])), Math.Min(reach, room * (1 + 1e-9))) : (longest, reach);
        }

        (double[] move, double[] change) = (new double[free.Length], new double[free.Length]);
        _position.CopyTo(_trial, 0);
        for (double share = LongestMove / longest, tries = 0; tries < 25; tries++)
        {
            for (int k = 0; k < free.Length; k++)
            {
                int i = free[k];
                _trial[i] = Math.Clamp(_position[i] + (share * direction[k]), _box.Lower[i], _box.Upper[i]);
                move[k] = _trial[i] - _position[i];
            }

            double height = _density.Evaluate(_trial, _trialGradient),
                promised = Columns.Dot(move, _slopes);
            for (int k = 0; k < free.Length; k++)
            {
                change[k] = _held[k] ? 0 : _gradient[free[k]] - _trialGradient[free[k]];
            }

            // Within rounding of the top, the gradient says more about the gain than the height does.
            double bend = Columns.Dot(move, change),
                gain = Math.Abs(height - _height) < Noise ? promised - (0.5 * bend) : height - _height;
            if (promised > 0 && double.IsFinite(height + bend) && gain > 1e-4 * promised)
            {
                _history.RemoveRange(0, _history.Count / Memory);
                _history.AddRange(bend > 1e-3 * promised ? [(move, change, 1 / bend)] : []);
                Accept(height);
                return true;
            }

            double shorter = share * (promised > 0 && double.IsFinite(gain) ? Math.Clamp(0.5 * promised / (promised - gain), 0.1, 0.5) : 0.2);
            share = reach < share && (reach > shorter || tries >= 3) ? reach : shorter;
        }

        return false;
    }

    private void Accept(double height) =>
        (_height, _position, _trial, _gradient, _trialGradient) = (height, _trial, _position, _trialGradient, _gradient);
}
