using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production.Kernel;

/// <summary>
/// The values that the terms of the density share during one evaluation, each beside the derivative of the log density by it.
/// Arrays by year are padded buffers. Fields, since the terms update them in place.
/// </summary>
internal sealed class KernelState(ProductionProblem problem)
{
    /// <summary>Each parameter's value in the kernel's units, by slot; its log; and the derivative by that log.</summary>
    public readonly double[] Values = Lanes.Buffer(problem.Parameters.Count),
        Logs = Lanes.Buffer(problem.Parameters.Count),
        ByLog = Lanes.Buffer(problem.Parameters.Count);

    /// <summary>P = B/K by year; its log; and the derivative by that log.</summary>
    public readonly double[] P = Lanes.Buffer(problem.StateCount + 1),
        LogP = Lanes.Buffer(problem.StateCount + 1),
        ByLogP = Lanes.Buffer(problem.StateCount + 1);

    /// <summary>True catch over K by year, and the derivative by its log.</summary>
    public readonly double[] Catch = Lanes.Buffer(problem.StateCount + 1),
        ByLogCatch = Lanes.Buffer(problem.StateCount + 1);

    public SurplusCurve Curve;
    public double LogBmsyOverK;
    public double ByLogFmsy,
        ByLogBmsyOverK,
        ByM;

    public double LogK => Logs[0];

    public ref double ByLogK => ref ByLog[0];
}
