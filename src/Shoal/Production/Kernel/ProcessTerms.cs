using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Production.Kernel;

/// <summary>
/// Ties each year's biomass to the last. With process error the states are coordinates, and this is their density. Without it
/// they follow from the parameters, and this carries the gradient back through the years.
/// </summary>
internal sealed class ProcessTerms
{
    private readonly KernelState _state;
    private readonly YearSteps _steps;
    private readonly int _count,
        _first,
        _variance,
        _fullCount;
    private readonly bool _stochastic,
        _firstIsBiomass,
        _stateDependent;

    /// <summary>By year: 1 where the error is the full one; and the precision where it is the early one.</summary>
    private readonly double[] _isFull,
        _earlyPrecision;

    /// <summary>By year, the derivative of the log density by the log of that year's median P.</summary>
    private readonly double[] _pull;

    public ProcessTerms(ProductionProblem problem, KernelState state)
    {
        (_state, _steps, _count) = (state, new YearSteps(problem, state), problem.StateCount);
        (_first, _variance, _firstIsBiomass) = (problem.First.Slot, problem.ProcessVariance.Slot, problem.First.KPower == 1);
        (_stochastic, _stateDependent) = (problem.HasProcessError, problem.Noise.StateDependent);
        (_isFull, _earlyPrecision, _pull, Deviations) = (Buffer(_count + 1), Buffer(_count + 1), Buffer(_count + 1), Buffer(_count + 1));
        int early = Math.Min(problem.Noise.FirstFull, _count);
        _fullCount = _count - early;
        _isFull.AsSpan(early, _fullCount).Fill(1);
        _earlyPrecision.AsSpan(0, early).Fill(1 / (ProcessNoise.EarlySd * ProcessNoise.EarlySd));
    }

    /// <summary>ln P less the log of its median, by year.</summary>
    public double[] Deviations { get; }

    /// <summary>The log of the first year's median P.</summary>
    private double LogPsi => _state.Logs[_first] - (_firstIsBiomass ? _state.LogK : 0);

    /// <summary>Completes the states. False if, without process error, the catches exhaust the stock.</summary>
    [MethodImpl(Hot)]
    public bool SetStates()
    {
        double[] depletion = _state.P,
            logDepletion = _state.LogP;
        if (_stochastic)
        {
            for (int t = 0; t < _count; t += Width)
            {
                depletion.Put(t, VectorMath.Exp(logDepletion.At(t)));
            }

            return true;
        }

        depletion[0] = Math.Exp(LogPsi);
        for (int t = 1; t < _count; t++)
        {
            if (!((depletion[t] = _state.Curve.Remaining(depletion[t - 1], _state.Catch[t - 1])) > 0))
            {
                return false;
            }
        }

        Columns.Log(depletion.AsSpan(0, _count), 1, 0, logDepletion);

        return true;
    }

    /// <summary>Comes after every other term that adds to the derivatives by the states.</summary>
    [MethodImpl(Hot)]
    public double Evaluate()
    {
        _steps.LogMedians[0] = LogPsi;
        _steps.Forward();
        double logDensity = _stochastic ? WeighDeviations() : CarryBack();
        _steps.Backward(_pull);
        _state.ByLog[_first] += _pull[0];
        _state.ByLogK -= _firstIsBiomass ? _pull[0] : 0;
        return logDensity;
    }

    [MethodImpl(Hot)]
    private double WeighDeviations()
    {
        double[] logDepletion = _state.LogP,
            logMedians = _steps.LogMedians,
            pull = _pull,
            deviations = Deviations,
            isFull = _isFull,
            earlyPrecision = _earlyPrecision;
        Doubles precision = All(1 / _state.Values[_variance]);
        for (int t = 0, count = _count; t < count; t += Width)
        {
            Doubles deviation = logDepletion.At(t) - logMedians.At(t);
            deviations.Put(t, deviation);
            pull.Put(t, deviation * MulAdd(isFull.At(t), precision, earlyPrecision.At(t)));
        }

        return (_stateDependent ? FollowStates() : 0) + SumDeviations();
    }

    [MethodImpl(Hot)]
    private double SumDeviations()
    {
        double[] byLogP = _state.ByLogP,
            slope = _steps.Slope,
            pulls = _pull,
            deviations = Deviations,
            isFull = _isFull;
        Doubles squares = Doubles.Zero,
            fullSquares = Doubles.Zero;
        for (int t = 0, count = _count; t < count; t += Width)
        {
            Doubles pull = pulls.At(t),
                square = deviations.At(t) * pull;
            squares += square;
            fullSquares += square * isFull.At(t);
            byLogP.Put(t, MulAdd(pulls.At(t + 1), slope.At(t), byLogP.At(t) - pull));
        }

        _state.ByLog[_variance] += 0.5 * (Vector.Sum(fullSquares) - _fullCount);
        return -0.5 * (Vector.Sum(squares) + (_fullCount * _state.Logs[_variance]));
    }

    /// <summary>Multiplies each precision by w = b/(1 + b/100), with b last year's B/Bmsy, and returns the sum of ln w / 2.</summary>
    [MethodImpl(Hot)]
    private double FollowStates()
    {
        Doubles logWeights = Doubles.Zero,
            byLogB = Doubles.Zero;
        double perPeak = 1 / _state.Curve.BmsyOverK;
        for (int t = 1; t < _count; t += Width)
        {
            Doubles used = Vector.GreaterThan<double>(_isFull.At(t) + _earlyPrecision.At(t), Doubles.Zero);
            Doubles b = _state.P.At(t - 1) * perPeak,
                elasticity = Doubles.One / (Doubles.One + (b / ProcessNoise.Saturation));
            Doubles pull = used & (_pull.At(t) * b * elasticity),
                derivative = used & (0.5 * elasticity * (Doubles.One - (pull * Deviations.At(t))));
            _pull.Put(t, pull);
            _state.ByLogP.Put(t - 1, _state.ByLogP.At(t - 1) + derivative);
            byLogB += derivative;
            logWeights += used & VectorMath.Log(b * elasticity);
        }

        _state.ByLogBmsyOverK -= Vector.Sum(byLogB);
        return 0.5 * Vector.Sum(logWeights);
    }

    [MethodImpl(Hot)]
    private double CarryBack()
    {
        _pull[_count - 1] = _state.ByLogP[_count - 1];
        for (int t = _count - 2; t >= 0; t--)
        {
            _pull[t] = _state.ByLogP[t] + (_pull[t + 1] * _steps.Slope[t]);
        }

        return 0;
    }
}
