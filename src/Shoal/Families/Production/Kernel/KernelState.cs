using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production.Kernel;

/// <summary>Each parameter's value in the kernel's units, by slot; its log; and the derivative of the log density by that log.</summary>
internal sealed class ParameterState(int count)
{
    public readonly double[] Values = Lanes.Buffer(count);
    public readonly double[] Logs = Lanes.Buffer(count);
    public readonly double[] ByLog = Lanes.Buffer(count);
}

/// <summary>
/// The values of one stock that the terms of the density share during one evaluation. Throughout the kernel, ByX is the adjoint of X:
/// the derivative of the log density by it. Arrays by year are padded buffers. They are fields, since the terms update them in place.
/// </summary>
internal sealed class KernelState(ProductionProblem problem, StockProblem stock, ParameterState parameters)
{
    public readonly StockProblem Stock = stock;

    public readonly int KSlot = stock.K.Slot;

    /// <summary>Those of <see cref="ParameterState"/>, which all the stocks share.</summary>
    public readonly double[] Values = parameters.Values,
        Logs = parameters.Logs,
        ByLog = parameters.ByLog;

    /// <summary>P = B/K by year; its log; and the derivative by that log.</summary>
    public readonly double[] P = Lanes.Buffer(problem.StateCount + 1),
        LogP = Lanes.Buffer(problem.StateCount + 1),
        ByLogP = Lanes.Buffer(problem.StateCount + 1);

    /// <summary>True catch over K by year, and the derivative by its log.</summary>
    public readonly double[] Catch = Lanes.Buffer(problem.StateCount + 1),
        ByLogCatch = Lanes.Buffer(problem.StateCount + 1);

    /// <summary>By year: the share that leaves for other stocks; what arrives from them, over K; and the derivative by what then remains.</summary>
    public readonly double[] Leaving = Lanes.Buffer(problem.StateCount + 1),
        Arriving = Lanes.Buffer(problem.StateCount + 1),
        ByRemaining = Lanes.Buffer(problem.StateCount + 1);

    public SurplusCurve Curve;

    public double LogBmsyOverK;

    public double ByLogFmsy;
    public double ByLogBmsyOverK;
    public double ByM;

    public double K => Values[KSlot];

    public double LogK => Logs[KSlot];

    public ref double ByLogK => ref ByLog[KSlot];
}
