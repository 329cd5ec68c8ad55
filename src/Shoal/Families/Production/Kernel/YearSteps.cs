using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Production.Kernel;

/// <summary>
/// <see cref="SurplusCurve.Remaining(double, double, Conditions)"/> for all years at once, with the derivatives of its log. Given the states, the years do
/// not depend on each other, which is what lets them share a vector.
/// </summary>
internal sealed class YearSteps(ProductionProblem problem, KernelState state)
{
    private readonly int _count = problem.StateCount - 1;
    private readonly bool _shapeIsFree = state.Stock.Shape.IsFree;

    /// <summary>Without process error there is no floor, and an impossible year has been refused before it gets here.</summary>
    private readonly double _floor = problem.HasProcessError ? SurplusCurve.Floor : 1e-300;

    // Growth per head G, and its derivatives by ln P and by m.
    private readonly double[] _growth = Buffer(problem.StateCount);
    private readonly double[] _growthByLogP = Buffer(problem.StateCount);
    private readonly double[] _growthByM = Buffer(problem.StateCount);

    /// <summary>1/remaining, or zero where the floor holds.</summary>
    private readonly double[] _inverse = Buffer(problem.StateCount);

    private readonly EffectTerms? _onRate =
        state.Stock.OnRate.Length == 0 ? null : new(state.Stock.OnRate, problem.StateCount - 1, state);
    private readonly EffectTerms? _onCapacity =
        state.Stock.OnCapacity.Length == 0 ? null : new(state.Stock.OnCapacity, problem.StateCount - 1, state);

    // The factors by which covariates multiply r and K; and B over that year's K, with its log.
    private readonly double[] _rates = Buffer(problem.StateCount);
    private readonly double[] _capacities = Buffer(problem.StateCount);
    private readonly double[] _depletionOfYear = Buffer(problem.StateCount);
    private readonly double[] _logDepletionOfYear = Buffer(problem.StateCount);

    /// <summary>The log of each year's median P, given the year before. The first year's is left to the caller.</summary>
    public double[] LogMedians { get; } = Buffer(problem.StateCount);

    /// <summary>The derivative of next year's log median by this year's ln P.</summary>
    public double[] Slope { get; } = Buffer(problem.StateCount);

    private double[] DepletionOfYear => _onCapacity is null ? state.P : _depletionOfYear;

    private double[] LogDepletionOfYear => _onCapacity is null ? state.LogP : _logDepletionOfYear;

    /// <summary>Works out the covariates' factors, which depend on the parameters alone.</summary>
    [MethodImpl(Inline)]
    public void SetConditions()
    {
        Exponentiate(_onRate, _rates);
        Exponentiate(_onCapacity, _capacities);
    }

    [MethodImpl(Inline)]
    public Conditions ConditionsIn(int t) =>
        new(_onRate is null ? 1 : _rates[t], _onCapacity is null ? 1 : _capacities[t]);

    [MethodImpl(Hot)]
    public void Forward()
    {
        if (_onCapacity is not null)
        {
            DivideByCapacities(_onCapacity);
        }

        PellaTomlinson();
        if (state.Curve.SchaeferBelowBmsy)
        {
            SchaeferBelowBmsy();
        }

        if (state.Curve.Plim > 0)
        {
            BelowPlim();
        }

        if (_onRate is not null)
        {
            ScaleGrowthByCovariates();
        }

        double[] depletion = state.P;
        double[] leaving = state.Leaving;
        double[] arriving = state.Arriving;
        double[] catches = state.Catch;
        double[] growth = _growth;
        double[] growthByLogP = _growthByLogP;
        double[] inverses = _inverse;
        double[] slope = Slope;
        double[] logMedians = LogMedians;
        Doubles floor = All(_floor);
        for (int t = 0; t < _count; t += Width)
        {
            // median P[t + 1] = max(floor, P[t]·(1 + G[t] - leaving[t]) - C[t]/K + arriving[t]).
            Doubles p = depletion.At(t);
            Doubles grown = MulAdd(p, growth.At(t) - leaving.At(t), p);
            Doubles remaining = Vector.MaxNative(floor, grown - catches.At(t) + arriving.At(t));
            Doubles inverse = Vector.GreaterThan<double>(remaining, floor) & (Doubles.One / remaining);
            inverses.Put(t, inverse);
            slope.Put(t, MulAdd(p, growthByLogP.At(t), grown) * inverse);
            logMedians.Put(t + 1, VectorMath.Log(remaining));
        }
    }

    /// <summary>Passes on the derivative by each of the <see cref="LogMedians"/> to the curve and the catches.</summary>
    [MethodImpl(Hot)]
    public void Backward(double[] byLogMedian)
    {
        double[] depletion = state.P;
        double[] catches = state.Catch;
        double[] byLogCatch = state.ByLogCatch;
        double[] byRemainings = state.ByRemaining;
        double[] growth = _growth;
        double[] growthByM = _growthByM;
        double[] inverses = _inverse;
        Doubles byLogFmsy = Doubles.Zero;
        Doubles byM = Doubles.Zero;
        for (int t = 0; t < _count; t += Width)
        {
            // What remains is linear in G, which is proportional to Fmsy, and falls one for one with the catch.
            Doubles byRemaining = byLogMedian.At(t + 1) * inverses.At(t);
            Doubles byGrowth = byRemaining * depletion.At(t);
            byLogFmsy += byGrowth * growth.At(t);
            byM += byGrowth * growthByM.At(t);
            byLogCatch.Put(t, byLogCatch.At(t) - (byRemaining * catches.At(t)));
            byRemainings.Put(t, byRemaining);
        }

        state.ByLogFmsy += Vector.Sum(byLogFmsy);
        state.ByM += Vector.Sum(byM);
        if (_onRate is not null || _onCapacity is not null)
        {
            BackwardToEffects();
        }
    }

    /// <summary>
    /// Passes the adjoints to the covariates. It is a method of its own so that the sums of <see cref="Backward"/> stay in registers.
    /// </summary>
    [MethodImpl(Hot)]
    private void BackwardToEffects()
    {
        for (int t = 0; t < _count; t += Width)
        {
            Doubles byGrowth = state.ByRemaining.At(t) * state.P.At(t);
            _onRate?.BySum.Put(t, byGrowth * _growth.At(t));
            _onCapacity?.BySum.Put(t, -byGrowth * _growthByLogP.At(t));
        }

        _onRate?.Backward();
        _onCapacity?.Backward();
    }

    [MethodImpl(Inline)]
    private void Exponentiate(EffectTerms? effects, double[] factors)
    {
        if (effects is null)
        {
            return;
        }

        effects.Forward();
        for (int t = 0; t < _count; t += Width)
        {
            factors.Put(t, VectorMath.Exp(effects.Sum.At(t)));
        }
    }

    /// <summary>Where covariates act on K, growth depends on B/K[t] = P/exp(Σ beta·x[t]).</summary>
    [MethodImpl(Inline)]
    private void DivideByCapacities(EffectTerms onCapacity)
    {
        for (int t = 0; t < _count; t += Width)
        {
            _depletionOfYear.Put(t, state.P.At(t) / _capacities.At(t));
            _logDepletionOfYear.Put(t, state.LogP.At(t) - onCapacity.Sum.At(t));
        }
    }

    /// <summary>Where covariates act on r, G is multiplied by exp(Σ beta·x[t]).</summary>
    [MethodImpl(Inline)]
    private void ScaleGrowthByCovariates()
    {
        for (int t = 0; t < _count; t += Width)
        {
            _growth.Put(t, _growth.At(t) * _rates.At(t));
            _growthByLogP.Put(t, _growthByLogP.At(t) * _rates.At(t));
            _growthByM.Put(t, _shapeIsFree ? _growthByM.At(t) * _rates.At(t) : Doubles.Zero);
        }
    }

    /// <summary>G = -Fmsy·m·h, with h = (P^a - 1)/a and a = m - 1.</summary>
    [MethodImpl(Hot)]
    private void PellaTomlinson()
    {
        double[] depletion = DepletionOfYear;
        double[] logDepletion = LogDepletionOfYear;
        double[] growth = _growth;
        double[] growthByLogP = _growthByLogP;
        double m = state.Curve.M;
        double a = m - 1;
        Doubles rate = All(-state.Curve.Fmsy * m);
        Doubles power = All(a);
        Doubles perPower = All(1 / a);
        for (int t = 0; t < _count; t += Width)
        {
            Doubles x = logDepletion.At(t);
            Doubles h =
                a == 1 ? depletion.At(t) - Doubles.One
                : a == 0 ? x
                : VectorMath.ExpM1(power * x) * perPower;
            Doubles raised = MulAdd(power, h, Doubles.One);
            growth.Put(t, rate * h);
            growthByLogP.Put(t, rate * raised);
            if (_shapeIsFree)
            {
                // Near Fox the exact form of dh/da cancels, and its series takes over.
                Doubles hByA =
                    Math.Abs(a) < 1e-5 ? x * x * MulAdd(x, All(a / 3), All(0.5)) : ((x * raised) - h) * perPower;
                _growthByM.Put(t, rate * MulAdd(h, All(1 / m), hByA));
            }
        }
    }

    /// <summary>G = Fmsy·(2 - B/Bmsy).</summary>
    [MethodImpl(Hot)]
    private void SchaeferBelowBmsy()
    {
        double fmsy = state.Curve.Fmsy;
        double bmsyOverK = state.Curve.BmsyOverK;
        double logBmsyOverKSlope = CurveShape.LogBmsyOverKSlope(state.Curve.M);
        for (int t = 0; t < _count; t += Width)
        {
            Doubles p = DepletionOfYear.At(t);
            Doubles loss = p * (fmsy / bmsyOverK);
            Doubles below = Vector.LessThan<double>(p, All(bmsyOverK));
            _growth.Put(t, Vector.ConditionalSelect(below, All(2 * fmsy) - loss, _growth.At(t)));
            _growthByLogP.Put(t, Vector.ConditionalSelect(below, -loss, _growthByLogP.At(t)));
            _growthByM.Put(t, Vector.ConditionalSelect(below, loss * logBmsyOverKSlope, _growthByM.At(t)));
        }
    }

    /// <summary>G is multiplied by P/Plim.</summary>
    [MethodImpl(Hot)]
    private void BelowPlim()
    {
        double perPlim = 1 / state.Curve.Plim;
        for (int t = 0; t < _count; t += Width)
        {
            Doubles factor = Vector.MinNative(Doubles.One, DepletionOfYear.At(t) * perPlim);
            Doubles growth = _growth.At(t);
            _growth.Put(t, growth * factor);
            _growthByLogP.Put(
                t,
                (_growthByLogP.At(t) + (Vector.LessThan<double>(factor, Doubles.One) & growth)) * factor
            );
            _growthByM.Put(t, _shapeIsFree ? _growthByM.At(t) * factor : Doubles.Zero);
        }
    }
}
