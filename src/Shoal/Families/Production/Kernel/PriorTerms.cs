using System.Runtime.CompilerServices;
using Shoal.Numerics.Priors;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Production.Kernel;

/// <summary>From the leading coordinates of a position to the parameters and the curve, with their priors, soft bounds and Jacobians.</summary>
internal sealed class PriorTerms
{
    private readonly KernelState[] _stocks;
    private readonly double[] _logs;
    private readonly double[] _values;
    private readonly double[] _byLog;
    private readonly Coordinate[] _free;
    private readonly double[] _exponentials;

    /// <summary>By slot, the derivative by each K that passes through what is sampled relative to it.</summary>
    private readonly double[] _throughOthers;

    /// <summary>Each stock's curve at a rate of 1, which is constant when the shape is fixed.</summary>
    private readonly SurplusCurve[] _unitCurves;

    public PriorTerms(ProductionProblem problem, KernelState[] stocks)
    {
        _stocks = stocks;
        _logs = stocks[0].Logs;
        _values = stocks[0].Values;
        _byLog = stocks[0].ByLog;
        Free = problem.Free;
        _free = [.. Free.Select(parameter => new Coordinate(parameter))];
        _exponentials = Buffer(_free.Length);
        _throughOthers = new double[problem.Parameters.Count];
        _unitCurves = new SurplusCurve[stocks.Length];
        foreach (Parameter parameter in problem.Parameters.Where(parameter => !parameter.IsFree))
        {
            _logs[parameter.Slot] = parameter.LogOf(parameter.Prior.A);
            _values[parameter.Slot] = parameter.Unit == 1 ? parameter.Prior.A : Math.Exp(_logs[parameter.Slot]);
        }

        foreach (KernelState stock in stocks.Where(stock => !stock.Stock.Shape.IsFree))
        {
            SetShape(stock);
        }
    }

    /// <summary>The estimated parameters, in the order of their coordinates.</summary>
    public Parameter[] Free { get; }

    /// <summary>The coordinates for the given log of each parameter, by slot. One that is out of bounds is moved just inside them.</summary>
    public void ToPosition(ReadOnlySpan<double> logs, Span<double> position)
    {
        for (int i = 0; i < _free.Length; i++)
        {
            position[i] = _free[i].Prior.Release(logs[_free[i].Slot]) - (_free[i].KPower * logs[_free[i].KSlot]);
        }
    }

    [MethodImpl(Hot)]
    public double Forward(ReadOnlySpan<double> position)
    {
        double[] logs = _logs;
        double[] exponentials = _exponentials;
        Span<Coordinate> free = _free;
        double sum = 0;
        for (int i = 0; i < free.Length; i++)
        {
            ref Coordinate coordinate = ref free[i];
            double unconfined =
                coordinate.KPower == 0 ? position[i] : position[i] + (coordinate.KPower * logs[coordinate.KSlot]);
            double v = coordinate.Prior.Confine(
                unconfined,
                out coordinate.Slope,
                out double logSlope,
                out coordinate.LogSlopeDerivative
            );
            logs[coordinate.Slot] = v;
            exponentials[i] = v;
            sum += logSlope;
        }

        for (int i = 0; i < free.Length; i += Width)
        {
            exponentials.Put(i, VectorMath.Exp(exponentials.At(i)));
        }

        for (int i = 0; i < free.Length; i++)
        {
            ref Coordinate coordinate = ref free[i];

            // ln density = ln prior(v) - precision·excess²/2, where the excess is the distance of v past its soft bound.
            double v = logs[coordinate.Slot];
            double excess = coordinate.SoftBound.Excess(v);
            double penaltySlope = coordinate.SoftBound.Precision * excess;
            _values[coordinate.Slot] = exponentials[i];
            sum +=
                coordinate.Prior.LogDensity(v, exponentials[i], out double derivative) - (0.5 * penaltySlope * excess);
            _byLog[coordinate.Slot] = derivative - penaltySlope;
        }

        foreach (KernelState state in _stocks)
        {
            StockProblem stock = state.Stock;
            if (stock.Shape.IsFree)
            {
                SetShape(state);
            }

            state.Curve = _unitCurves[stock.Number] with
            {
                Fmsy = _unitCurves[stock.Number].Fmsy * _values[stock.Rate.Slot],
            };
            state.ByLogFmsy = 0;
            state.ByLogBmsyOverK = 0;
            state.ByM = 0;
            _throughOthers[state.KSlot] = 0;
        }

        return sum;
    }

    [MethodImpl(Hot)]
    public void Backward(Span<double> gradient)
    {
        double[] byLog = _byLog;
        double[] throughOthers = _throughOthers;
        foreach (KernelState state in _stocks)
        {
            StockProblem stock = state.Stock;
            byLog[stock.Rate.Slot] += state.ByLogFmsy;
            if (stock.Shape.IsFree)
            {
                double m = state.Curve.M;
                double byM =
                    state.ByM
                    + (state.ByLogFmsy * stock.Growth.LogFmsySlope(m))
                    + (state.ByLogBmsyOverK * CurveShape.LogBmsyOverKSlope(m));
                byLog[stock.Shape.Slot] += byM * stock.Growth.MSlope(_values[stock.Shape.Slot], m);
            }
        }

        // In reverse order, so that each K's adjoint includes those of the parameters that are sampled relative to it.
        Span<Coordinate> free = _free;
        for (int i = free.Length - 1; i >= 0; i--)
        {
            ref Coordinate coordinate = ref free[i];
            gradient[i] =
                ((byLog[coordinate.Slot] + throughOthers[coordinate.Slot]) * coordinate.Slope)
                + coordinate.LogSlopeDerivative;
            if (coordinate.KPower != 0)
            {
                throughOthers[coordinate.KSlot] += coordinate.KPower * gradient[i];
            }
        }
    }

    private void SetShape(KernelState state)
    {
        StockProblem stock = state.Stock;
        _unitCurves[stock.Number] = stock.Growth.CurveAt(1, stock.Growth.M(_values[stock.Shape.Slot]));
        state.LogBmsyOverK = CurveShape.LogBmsyOverK(_unitCurves[stock.Number].M);
    }

    private struct Coordinate(Parameter parameter)
    {
        public readonly int Slot = parameter.Slot;
        public readonly int KSlot = parameter.KSlot;
        public readonly double KPower = parameter.KPower;
        public readonly LogScalePrior Prior = new(parameter.Prior, parameter.Unit);
        public readonly SoftBound SoftBound = parameter.SoftBound;
        public double Slope;
        public double LogSlopeDerivative;
    }
}
