using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Production.Kernel;

/// <summary>
/// The process equation of one stock. With process error the states are coordinates, and this is their density.
/// Without it they follow from the parameters, and this carries the adjoints back through the years.
/// </summary>
internal sealed class ProcessTerms(ProductionProblem problem, KernelState state)
{
    private readonly KernelState _state = state;
    private readonly YearSteps _steps = new(problem, state);
    private readonly int _count = problem.StateCount;
    private readonly int _first = state.Stock.First.Slot;
    private readonly int _variance = state.Stock.ProcessVariance.Slot;
    private readonly int _persistence = state.Stock.Persistence?.Slot ?? -1;
    private readonly int _fullCount = Math.Max(0, problem.StateCount - problem.Noise.FirstFull);
    private readonly bool _stochastic = problem.HasProcessError;
    private readonly bool _firstIsBiomass = state.Stock.StartsFromBiomass;
    private readonly bool _stateDependent = problem.Noise.StateDependent;

    /// <summary>By year: 1 where the error is the full one; the precision where it is the early one; and the precision in all.</summary>
    private readonly double[] _isFull = ByPeriod(problem, early: 0, full: 1),
        _earlyPrecision = ByPeriod(problem, early: 1 / (ProcessNoise.EarlySd * ProcessNoise.EarlySd), full: 0),
        _precision = Buffer(problem.StateCount + 1);

    /// <summary>By year, the derivative of the log density by the log of that year's median P.</summary>
    private readonly double[] _byLogMedian = Buffer(problem.StateCount + 1);

    /// <summary>ln P less the log of its median, by year.</summary>
    public double[] Deviations { get; } = Buffer(problem.StateCount + 1);

    /// <summary>The log of the first year's median P.</summary>
    private double LogPsi => _state.Logs[_first] - (_firstIsBiomass ? _state.LogK : 0);

    /// <summary>Sets all the states from their logs; or without process error, the first.</summary>
    [MethodImpl(Hot)]
    public void Begin()
    {
        double[] depletion = _state.P;
        double[] logDepletion = _state.LogP;
        _steps.SetConditions();
        if (!_stochastic)
        {
            depletion[0] = Math.Exp(LogPsi);
            return;
        }

        for (int t = 0; t < _count; t += Width)
        {
            depletion.Put(t, VectorMath.Exp(logDepletion.At(t)));
        }
    }

    /// <summary>Without process error: sets and returns the state that follows year t.</summary>
    [MethodImpl(Inline)]
    public double Step(int t, double arriving)
    {
        double removed = _state.Catch[t] + (_state.Leaving[t] * _state.P[t]) - arriving;
        double next = _state.Curve.Remaining(_state.P[t], removed, _steps.ConditionsIn(t));
        _state.P[t + 1] = next;
        return next;
    }

    /// <summary>Returns the log density of the states. Call it after every other term that adds to their adjoints.</summary>
    [MethodImpl(Hot)]
    public double Evaluate()
    {
        _steps.LogMedians[0] = LogPsi;
        _steps.Forward();
        return _stochastic ? LogDensityOfDeviations() : 0;
    }

    /// <summary>Without process error: the whole derivative by a year's ln P, once that of the next year is known.</summary>
    [MethodImpl(Inline)]
    public void CarryBack(int t, double throughOthers)
    {
        // adjoint[t] = ∂/∂ln P[t] + adjoint[t + 1]·d ln P[t + 1]/d ln P[t] + what passes through other stocks.
        _byLogMedian[t] =
            _state.ByLogP[t] + (t < _count - 1 ? _byLogMedian[t + 1] * _steps.Slope[t] : 0) + throughOthers;
        if (t > 0)
        {
            _state.ByRemaining[t - 1] = _byLogMedian[t] / _state.P[t];
        }
    }

    [MethodImpl(Hot)]
    public void Backward()
    {
        _steps.Backward(_byLogMedian);
        _state.ByLog[_first] += _byLogMedian[0];
        _state.ByLogK -= _firstIsBiomass ? _byLogMedian[0] : 0;
    }

    /// <summary>One value in the years of early error, another in those of full error, and zero after the last state.</summary>
    private static double[] ByPeriod(ProductionProblem problem, double early, double full) =>
        YearBuffers.Of(problem.StateCount + 1, t => t == problem.StateCount ? 0
            : t < problem.Noise.FirstFull ? early
            : full);

    [MethodImpl(Hot)]
    private double LogDensityOfDeviations()
    {
        double[] logDepletion = _state.LogP;
        double[] logMedians = _steps.LogMedians;
        double[] adjoints = _byLogMedian;
        double[] deviations = Deviations;
        double[] isFull = _isFull;
        double[] earlyPrecision = _earlyPrecision;
        double[] precisions = _precision;
        Doubles full = All(1 / _state.Values[_variance]);
        for (int t = 0, count = _count; t < count; t += Width)
        {
            // ln P[t] ~ N(ln median[t], 1/precision[t]), so the adjoint of the log median is deviation·precision.
            Doubles deviation = logDepletion.At(t) - logMedians.At(t);
            Doubles precision = MulAdd(isFull.At(t), full, earlyPrecision.At(t));
            deviations.Put(t, deviation);
            precisions.Put(t, precision);
            adjoints.Put(t, deviation * precision);
        }

        double sum = (_stateDependent ? ScalePrecisionByState() : 0) + (_persistence >= 0 ? Correlate() : 0);
        if (_stateDependent)
        {
            DifferentiateByStates();
        }

        return sum + SumDeviations();
    }

    [MethodImpl(Hot)]
    private double SumDeviations()
    {
        double[] byLogP = _state.ByLogP;
        double[] slope = _steps.Slope;
        double[] adjoints = _byLogMedian;
        double[] deviations = Deviations;
        double[] isFull = _isFull;
        Doubles squares = Doubles.Zero;
        Doubles fullSquares = Doubles.Zero;
        for (int t = 0, count = _count; t < count; t += Width)
        {
            Doubles adjoint = adjoints.At(t);
            Doubles square = deviations.At(t) * adjoint;
            squares += square;
            fullSquares += square * isFull.At(t);
            byLogP.Put(t, MulAdd(adjoints.At(t + 1), slope.At(t), byLogP.At(t) - adjoint));
        }

        // ln density = -(Σ precision·deviation² + n·ln sigma²)/2, where n counts the years of full error.
        _state.ByLog[_variance] += 0.5 * (Vector.Sum(fullSquares) - _fullCount);
        return -0.5 * (Vector.Sum(squares) + (_fullCount * _state.Logs[_variance]));
    }

    /// <summary>Multiplies each precision by w = b/(1 + b/100), with b last year's B/Bmsy, and returns the sum of ln w / 2.</summary>
    [MethodImpl(Hot)]
    private double ScalePrecisionByState()
    {
        Doubles logWeights = Doubles.Zero;
        for (int t = 1; t < _count; t += Width)
        {
            Doubles weight = _state.P.At(t - 1) / _state.Curve.BmsyOverK * Elasticity(t);
            _precision.Put(t, Used(t) & (_precision.At(t) * weight));
            _byLogMedian.Put(t, Used(t) & (_byLogMedian.At(t) * weight));
            logWeights += Used(t) & VectorMath.Log(weight);
        }

        return 0.5 * Vector.Sum(logWeights);
    }

    /// <summary>The derivative by the log of a precision is (1 - adjoint·deviation)/2, whether or not the errors are correlated.</summary>
    [MethodImpl(Hot)]
    private void DifferentiateByStates()
    {
        Doubles byLogB = Doubles.Zero;
        for (int t = 1; t < _count; t += Width)
        {
            Doubles derivative =
                Used(t) & (0.5 * Elasticity(t) * (Doubles.One - (_byLogMedian.At(t) * Deviations.At(t))));
            _state.ByLogP.Put(t - 1, _state.ByLogP.At(t - 1) + derivative);
            byLogB += derivative;
        }

        _state.ByLogBmsyOverK -= Vector.Sum(byLogB);
    }

    [MethodImpl(Inline)]
    private Doubles Used(int t) => Vector.GreaterThan<double>(_isFull.At(t) + _earlyPrecision.At(t), Doubles.Zero);

    /// <summary>The derivative of ln w by ln b.</summary>
    [MethodImpl(Inline)]
    private Doubles Elasticity(int t) =>
        Doubles.One / (Doubles.One + (_state.P.At(t - 1) / (_state.Curve.BmsyOverK * ProcessNoise.Saturation)));

    /// <summary>
    /// Makes the standardised deviations z a stationary autoregression, z[t] ~ N(rho·z[t - 1], 1 - rho²). The adjoints of the medians become
    /// the deviations times its precision matrix. Returns the log of its normalising factor.
    /// </summary>
    [MethodImpl(Hot)]
    private double Correlate()
    {
        double rho = _state.Values[_persistence] - 1;
        double perVariance = 1 / (1 - (rho * rho));
        double byRho = 0;
        double previousRoot = Math.Sqrt(_precision[0]);
        double previous = Deviations[0] * previousRoot;
        for (int t = 1; t < _count; t++)
        {
            double root = Math.Sqrt(_precision[t]);
            double z = Deviations[t] * root;
            double innovation = z - (rho * previous);
            double score = innovation * perVariance;
            _byLogMedian[t] = root * score;
            _byLogMedian[t - 1] -= previousRoot * rho * score;
            byRho += (score * previous) + (rho * (perVariance - (score * score)));
            previous = z;
            previousRoot = root;
        }

        _state.ByLog[_persistence] += (1 + rho) * byRho;
        return 0.5 * (_count - 1) * Math.Log(perVariance);
    }
}
