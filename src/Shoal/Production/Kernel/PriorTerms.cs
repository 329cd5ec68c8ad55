using System.Runtime.CompilerServices;
using Shoal.Numerics.Priors;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Production.Kernel;

/// <summary>From the leading coordinates of a position to the parameters and the curve, with their priors, walls and Jacobians.</summary>
internal sealed class PriorTerms
{
    private readonly KernelState _state;
    private readonly ShapeParameter _growth;
    private readonly int _rate,
        _shape;
    private readonly bool _shapeIsFree;
    private readonly Coordinate[] _free;
    private readonly double[] _exponentials;

    /// <summary>The curve at a rate of 1, which is constant when the shape is fixed.</summary>
    private SurplusCurve _unitCurve;

    public PriorTerms(ProductionProblem problem, KernelState state)
    {
        (_state, _growth, _rate, _shape, _shapeIsFree) = (state, problem.Growth, problem.Rate.Slot, problem.Shape.Slot, problem.Shape.IsFree);
        Free = [.. problem.Parameters.Where(parameter => parameter.IsFree)];
        _free = [.. Free.Select(parameter => new Coordinate(parameter))];
        _exponentials = Buffer(_free.Length);
        foreach (Parameter parameter in problem.Parameters.Where(parameter => !parameter.IsFree))
        {
            state.Logs[parameter.Slot] = parameter.LogOf(parameter.Prior.A);
            state.Values[parameter.Slot] = parameter.Unit == 1 ? parameter.Prior.A : Math.Exp(state.Logs[parameter.Slot]);
        }

        if (!_shapeIsFree)
        {
            SetShape();
        }
    }

    /// <summary>The estimated parameters, in the order of their coordinates.</summary>
    public Parameter[] Free { get; }

    /// <summary>The coordinates for the given log of each parameter, by slot. One that is out of bounds is moved just inside them.</summary>
    public void ToPosition(ReadOnlySpan<double> logs, Span<double> position)
    {
        for (int i = 0; i < _free.Length; i++)
        {
            position[i] = _free[i].Prior.Release(logs[_free[i].Slot]) - (_free[i].KPower * logs[0]);
        }
    }

    [MethodImpl(Hot)]
    public double Forward(ReadOnlySpan<double> position)
    {
        KernelState state = _state;
        double[] logs = state.Logs,
            exponentials = _exponentials;
        Span<Coordinate> free = _free;
        double sum = 0;
        for (int i = 0; i < free.Length; i++)
        {
            ref Coordinate coordinate = ref free[i];
            double unconfined = coordinate.KPower == 0 ? position[i] : position[i] + (coordinate.KPower * logs[0]);
            exponentials[i] = logs[coordinate.Slot] = coordinate.Prior.Confine(
                unconfined,
                out coordinate.Slope,
                out double logSlope,
                out coordinate.LogSlopeDerivative
            );
            sum += logSlope;
        }

        for (int i = 0; i < free.Length; i += Width)
        {
            exponentials.Put(i, VectorMath.Exp(exponentials.At(i)));
        }

        for (int i = 0; i < free.Length; i++)
        {
            ref Coordinate coordinate = ref free[i];
            double v = logs[coordinate.Slot],
                excess = coordinate.Wall.Excess(v),
                push = coordinate.Wall.Precision * excess;
            sum += coordinate.Prior.LogDensity(v, state.Values[coordinate.Slot] = exponentials[i], out double derivative) - (0.5 * push * excess);
            state.ByLog[coordinate.Slot] = derivative - push;
        }

        if (_shapeIsFree)
        {
            SetShape();
        }

        state.Curve = _unitCurve with { Fmsy = _unitCurve.Fmsy * state.Values[_rate] };
        state.ByLogFmsy = state.ByLogBmsyOverK = state.ByM = 0;
        return sum;
    }

    [MethodImpl(Hot)]
    public void Backward(Span<double> gradient)
    {
        KernelState state = _state;
        double[] byLog = state.ByLog;
        byLog[_rate] += state.ByLogFmsy;
        if (_shapeIsFree)
        {
            double m = state.Curve.M;
            double byM = state.ByM + (state.ByLogFmsy * _growth.LogFmsySlope(m)) + (state.ByLogBmsyOverK * SurplusCurve.LogBmsyOverKSlope(m));
            byLog[_shape] += byM * _growth.MSlope(state.Values[_shape], m);
        }

        // Backward, so that K has heard from everything that is sampled relative to it.
        Span<Coordinate> free = _free;
        double throughOthers = 0;
        for (int i = free.Length - 1; i >= 0; i--)
        {
            ref Coordinate coordinate = ref free[i];
            double derivative = coordinate.Slot == 0 ? byLog[0] + throughOthers : byLog[coordinate.Slot];
            throughOthers += coordinate.KPower * (gradient[i] = (derivative * coordinate.Slope) + coordinate.LogSlopeDerivative);
        }
    }

    private void SetShape()
    {
        _unitCurve = _growth.CurveAt(1, _growth.M(_state.Values[_shape]));
        _state.LogBmsyOverK = SurplusCurve.LogBmsyOverK(_unitCurve.M);
    }

    private struct Coordinate(Parameter parameter)
    {
        public readonly int Slot = parameter.Slot;
        public readonly double KPower = parameter.KPower;
        public readonly LogScalePrior Prior = new(parameter.Prior, parameter.Unit);
        public readonly Wall Wall = parameter.Wall;
        public double Slope,
            LogSlopeDerivative;
    }
}
