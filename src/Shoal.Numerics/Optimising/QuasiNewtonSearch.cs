using System.Runtime.CompilerServices;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Optimising;

/// <summary>Where a <see cref="QuasiNewtonSearch"/> ended.</summary>
/// <param name="Position">The whole position.</param>
/// <param name="LogDensity">The log density there.</param>
/// <param name="Slope">The largest size of the gradient along a coordinate that no bound stops.</param>
/// <param name="Steepest">That coordinate.</param>
internal sealed record Optimum(double[] Position, double LogDensity, double Slope, int Steepest);

/// <summary>
/// Gives the <see cref="NewtonOptimiser"/> its steps on a log density of some hundreds of coordinates within bounds. A Hessian costs a
/// gradient for each coordinate, so each round measures one and takes many steps from it, with limited-memory BFGS updates between them.
/// An instance serves one thread, for search after search.
/// </summary>
internal sealed class QuasiNewtonSearch
{
    /// <summary>The count of BFGS updates that are kept.</summary>
    private const int Memory = 40;

    /// <summary>No coordinate moves further in one step. On a log scale, this is a factor of 7.</summary>
    private const double LongestMove = 2;

    /// <summary>Each change in the set of active bounds costs a factoring. After so many, a new Hessian is the better use of the time.</summary>
    private const int MostFactorings = 12;

    /// <summary>A given Hessian comes from a maximum, so it is damped only as much as at a slope this small.</summary>
    private const double SlopeAtMaximum = 1e-4;

    private readonly TiledCholesky _factor = new();
    private readonly List<(double[] Move, double[] Change, double InverseCurvature)> _updates = [];
    private readonly double[] _weights = new double[Memory];
    private double[]? _hessianStorage;

    /// <summary>The given Hessian that the factor is of, with what was held, so that the next search from it need not factor it again.</summary>
    private (Hessian Hessian, bool[] Held)? _factored;
    private ILogDensity _density = null!;
    private Box _box = null!;
    private double[] _position = [];
    private double[] _gradient = [];
    private double[] _trial = [];
    private double[] _trialGradient = [];

    /// <summary>For each free coordinate: the gradient with zero where a bound holds it, and the step.</summary>
    private double[] _slopes = [],
        _direction = [];
    private bool[] _held = [];
    private double _logDensity;
    private double _damping;

    /// <summary>Changes of the log density below this are rounding.</summary>
    private double Noise => 1e-13 * (1000 + Math.Abs(_logDensity));

    /// <param name="density">The log density.</param>
    /// <param name="box">The bounds.</param>
    /// <param name="start">The starting position, which is moved within the bounds.</param>
    /// <param name="tolerance">The search stops once no element of the projected gradient is larger than this.</param>
    /// <param name="rounds">The most Hessians to use.</param>
    /// <param name="first">The Hessian of a similar density near its maximum, to use in place of the first.</param>
    public Optimum Maximise(
        ILogDensity density,
        Box box,
        double[] start,
        double tolerance,
        int rounds,
        Hessian? first = null
    )
    {
        Begin(density, box, start);
        if (!double.IsFinite(_logDensity))
        {
            return new(_position, double.NegativeInfinity, double.PositiveInfinity, 0);
        }

        int idleRounds = 0;
        for (int round = 0; round < rounds; round++)
        {
            bool canImprove = idleRounds < 2 && (LargestSlope() > tolerance || TryLeavingLowerBounds());
            if (!canImprove)
            {
                break;
            }

            double before = _logDensity;
            Hessian? given =
                round == 0 && first is not null && first.Coordinates.SequenceEqual(box.Free) ? first : null;
            TakeSteps(given ?? MeasureHessian(), tolerance, isGiven: given is not null);
            idleRounds = _logDensity - before < Noise ? idleRounds + 1 : 0;
        }

        double slope = LargestSlope();
        int steepest = Array.FindIndex(_slopes, value => Math.Abs(value) == slope);
        return new(_position, _logDensity, slope, steepest < 0 ? 0 : box.Free[steepest]);
    }

    private void Begin(ILogDensity density, Box box, double[] start)
    {
        _density = density;
        _box = box;
        _position = box.Clamped(start);
        _gradient = new double[start.Length];
        _trial = [.. _position];
        _trialGradient = new double[start.Length];
        _slopes = new double[box.Free.Length];
        _direction = new double[box.Free.Length];
        _held = new bool[box.Free.Length];
        _damping = 0;
        _logDensity = density.Evaluate(_position, _gradient);
    }

    private Hessian MeasureHessian()
    {
        Hessian hessian = new Hessian(_box.Free, _hessianStorage).Measure(_density, _position);
        _hessianStorage = hessian.Cells;
        TryLowerBounds(hessian);
        return hessian;
    }

    private void TakeSteps(Hessian hessian, double tolerance, bool isGiven)
    {
        int mostSteps = (isGiven ? 2 : 1) * Math.Max(Memory, _slopes.Length / 3);
        int steps = 0;
        int factorings = 0;

        // A line search that fails may have been misled by the updates, so the steps go on without them.
        while (!NewtonOptimiser.Maximise(NextStep, mostSteps - steps) && _updates.Count > 0)
        {
            _updates.Clear();
        }

        NewtonStep? NextStep()
        {
            bool isFirst = steps == 0;
            steps++;
            double slope = LargestSlope();
            if (slope <= tolerance)
            {
                return null;
            }

            if (HoldAtBounds(releaseSlope: isFirst ? 0 : 0.5 * slope) || isFirst)
            {
                factorings++;
                if (factorings > MostFactorings || !Factor(hessian, isGiven ? SlopeAtMaximum : slope, isGiven))
                {
                    return null;
                }
            }

            SolveForDirection();
            return BoundedStep();
        }
    }

    /// <summary>Fills in the projected gradient, which is zero where a bound is in the way, and gives its largest size.</summary>
    [MethodImpl(Lanes.Hot)]
    private double LargestSlope()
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
    private bool IsStopped(int i) => _box.Stops(i, _position[i], _gradient[i]);

    /// <summary>Updates the active bounds, and says whether they changed. Only a steep slope releases one, so that the set cannot cycle.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool HoldAtBounds(double releaseSlope)
    {
        bool isChanged = false;
        for (int k = 0; k < _held.Length; k++)
        {
            bool held = IsStopped(_box.Free[k]) || (_held[k] && Math.Abs(_slopes[k]) < releaseSlope);
            isChanged |= held != _held[k];
            _held[k] = held;
            _slopes[k] = held ? 0 : _slopes[k];
        }

        return isChanged;
    }

    /// <summary>Factors H + λ·I. The damping λ is at least 0.1·√slope, which vanishes at the maximum, and grows until the sum is definite.</summary>
    private bool Factor(Hessian hessian, double slope, bool isGiven)
    {
        const int MostFailures = 40;
        _updates.Clear();
        if (_factored is { } last && last.Hessian == hessian && last.Held.AsSpan().SequenceEqual(_held))
        {
            return true;
        }

        _factored = null;
        double least = 0.1 * Math.Sqrt(slope);
        double ridge = Math.Max(least, _damping / 16);
        for (int failures = 0; failures < MostFailures; failures++)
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

                // Only a factor with the least damping is independent of this search, so no other may be reused.
                _factored = isGiven && ridge == least ? (hessian, [.. _held]) : null;
                return true;
            }

            ridge *= 4;
        }

        return false;
    }

    /// <summary>
    /// Nocedal's two loops. For each update's move s, fall in the gradient y and ρ = 1/(s·y), they apply
    /// H⁻¹ ← (I - ρ·s·yᵀ)·H⁻¹·(I - ρ·y·sᵀ) + ρ·s·sᵀ to the slopes, starting from the factored Hessian.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void SolveForDirection()
    {
        _slopes.CopyTo(_direction, 0);
        for (int u = _updates.Count - 1; u >= 0; u--)
        {
            _weights[u] = _updates[u].InverseCurvature * Columns.Dot(_updates[u].Move, _direction);
            Columns.Combine(1, _direction, -_weights[u], _updates[u].Change, 0, _direction);
        }

        _factor.Solve(_direction);
        for (int u = 0; u < _updates.Count; u++)
        {
            double weight = _weights[u] - (_updates[u].InverseCurvature * Columns.Dot(_updates[u].Change, _direction));
            Columns.Combine(1, _direction, weight, _updates[u].Move, 0, _direction);
        }
    }

    /// <summary>Makes a step that is projected onto the box. When its line search backs off past the first bound, it tries that bound exactly.</summary>
    [MethodImpl(Lanes.Hot)]
    private NewtonStep BoundedStep()
    {
        const double JustPast = 1 + 1e-9;
        double longest = LongestMove;
        double firstBound = double.PositiveInfinity;
        for (int k = 0; k < _direction.Length; k++)
        {
            int i = _box.Free[k];
            double room = ((_direction[k] < 0 ? _box.Lower[i] : _box.Upper[i]) - _position[i]) / _direction[k];
            if (room > 0)
            {
                longest = Math.Max(longest, Math.Abs(_direction[k]));
                firstBound = Math.Min(firstBound, room * JustPast);
            }
        }

        // Almost any gain will do, since a step also improves the Hessian.
        return new(Try)
        {
            FirstShare = LongestMove / longest,
            MostTries = 25,
            SufficientGain = 1e-4,
            Shorten = Shorten,
        };

        // The parabola through a trial peaks at promised / (2·(promised - gain)) of the way to it.
        double Shorten(double share, Trial trial, int tries)
        {
            bool hasParabola = trial.Promised > 0 && double.IsFinite(trial.Gain);
            double shorter =
                share
                * (hasParabola ? Math.Clamp(0.5 * trial.Promised / (trial.Promised - trial.Gain), 0.1, 0.5) : 0.2);
            return firstBound < share && (firstBound > shorter || tries > 3) ? firstBound : shorter;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private Trial Try(double share)
    {
        int[] free = _box.Free;
        double[] move = new double[free.Length];
        double[] change = new double[free.Length];
        _position.CopyTo(_trial, 0);
        for (int k = 0; k < free.Length; k++)
        {
            int i = free[k];
            _trial[i] = Math.Clamp(_position[i] + (share * _direction[k]), _box.Lower[i], _box.Upper[i]);
            move[k] = _trial[i] - _position[i];
        }

        double logDensity = _density.Evaluate(_trial, _trialGradient);
        for (int k = 0; k < free.Length; k++)
        {
            change[k] = _held[k] ? 0 : _gradient[free[k]] - _trialGradient[free[k]];
        }

        // Within rounding of the maximum, the gradients say more than the values do: gain = g·s - ½·s·y.
        double promised = Columns.Dot(move, _slopes);
        double curvature = Columns.Dot(move, change);
        double gain =
            Math.Abs(logDensity - _logDensity) < Noise ? promised - (0.5 * curvature) : logDensity - _logDensity;
        return new(double.IsFinite(curvature) ? gain : double.NaN, promised, Accept);

        void Accept()
        {
            MoveToTrial(logDensity);
            if (_updates.Count == Memory)
            {
                _updates.RemoveAt(0);
            }

            // An update keeps the Hessian definite only if the density curved downward along the move.
            if (curvature > 1e-3 * promised)
            {
                _updates.Add((move, change, 1 / curvature));
            }
        }
    }

    /// <summary>
    /// The logarithm x of something whose best value is zero lies on a tail, -c·e^(p·x), where Newton's steps are only 1/p long.
    /// A slight slope with p = curvature / slope near 1 or 2 marks such a tail, and x is then tried at its bound at once.
    /// </summary>
    private void TryLowerBounds(Hessian hessian)
    {
        const double SlightSlope = 0.01;
        const double LeastPower = 0.8;
        const double MostPower = 2.2;

        // The whole tail gains slope / p.
        const double LeastGainPerSlope = 0.4;
        foreach ((int k, int i) in _box.Free.Index())
        {
            double descent = -_gradient[i];
            bool isTail =
                descent is > 0 and < SlightSlope && hessian.Diagonal(k) / descent is > LeastPower and < MostPower;
            if (isTail && double.IsFinite(_box.Lower[i]) && !IsStopped(i))
            {
                double logDensity = EvaluateWith(i, _box.Lower[i]);
                if (logDensity > _logDensity + (LeastGainPerSlope * descent) && _trialGradient[i] <= 0)
                {
                    MoveToTrial(logDensity);
                }
            }
        }
    }

    /// <summary>
    /// Near the lower bound of a logarithm, the slope c·e^x is tiny even if the maximum is far above it. A coordinate there whose gradient is
    /// positive is tried where that slope would be clear. A coordinate whose bounds are far apart is taken to be a logarithm.
    /// </summary>
    private bool TryLeavingLowerBounds()
    {
        const double LeastSlope = 1e-11;
        const double ClearSlope = 1e-3;
        const double NearBound = 8;
        const double FarApart = 20;
        double before = _logDensity;
        foreach (int i in _box.Free)
        {
            if (
                _gradient[i] > LeastSlope
                && _position[i] < _box.Lower[i] + NearBound
                && _box.Upper[i] > _box.Lower[i] + FarApart
            )
            {
                double higher = Math.Min(_box.Upper[i], _position[i] + Math.Log(ClearSlope / _gradient[i]));
                double logDensity = higher > _position[i] ? EvaluateWith(i, higher) : _logDensity;
                if (logDensity > _logDensity + (0.1 * ClearSlope))
                {
                    MoveToTrial(logDensity);
                }
            }
        }

        return _logDensity > before;
    }

    /// <summary>The log density at a trial that differs from the position in one coordinate.</summary>
    private double EvaluateWith(int i, double value)
    {
        _position.CopyTo(_trial, 0);
        _trial[i] = value;
        return _density.Evaluate(_trial, _trialGradient);
    }

    private void MoveToTrial(double logDensity)
    {
        _logDensity = logDensity;
        (_position, _trial) = (_trial, _position);
        (_gradient, _trialGradient) = (_trialGradient, _gradient);
    }
}
