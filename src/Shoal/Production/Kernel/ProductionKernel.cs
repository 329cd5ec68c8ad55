using System.Runtime.CompilerServices;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production.Kernel;

/// <summary>
/// The production model's log posterior and its exact gradient. A position holds the estimated parameters, and then for each
/// year its ln P, if there is process error, and its catch error, if there is any.
/// </summary>
internal sealed class ProductionKernel : ILogDensity
{
    private readonly CatchTerms _catches;
    private readonly StatusTerms _status;
    private readonly IndexTerms[] _indices;
    private readonly AuxiliaryTerms? _auxiliary;
    private readonly int _parameterCount,
        _stateCount;

    public ProductionKernel(ProductionProblem problem)
    {
        State = new KernelState(problem);
        (Priors, _catches, Process, _status) = (new(problem, State), new(problem, State), new(problem, State), new(problem, State));
        _indices = [.. problem.IndicesInFitOrder.Select(index => new IndexTerms(index, problem.Data.FirstYear, State))];
        _auxiliary = problem.Auxiliary.Count > 0 ? new AuxiliaryTerms(problem, State) : null;
        (_parameterCount, _stateCount) = (Priors.Free.Length, problem.HasProcessError ? problem.StateCount : 0);
        StateStride = _catches.CoordinateCount > 0 ? 2 : 1;

        // A year meets the next, and those in the same window of an auxiliary series. Without process error, all catch errors meet.
        int window = _auxiliary is null ? 1 : Math.Max(1, problem.Model.Auxiliary!.Lag!.Value);
        Parameter[] variances = [problem.ProcessVariance, .. problem.Observed.Select(series => series.Variance)];
        Layout =
            _stateCount == 0
                ? DensityLayout.Dense(_parameterCount + _catches.CoordinateCount)
                : new DensityLayout(
                    _parameterCount,
                    _stateCount + _catches.CoordinateCount,
                    Math.Max(StateStride, (StateStride * window) - 1),
                    [.. Enumerable.Range(0, _parameterCount).Where(i => variances.Contains(Priors.Free[i]))]
                );
    }

    public DensityLayout Layout { get; }

    /// <summary>The values of the last evaluation.</summary>
    public KernelState State { get; }

    public PriorTerms Priors { get; }

    public ProcessTerms Process { get; }

    /// <summary>The distance in a position from one year's ln P to the next.</summary>
    public int StateStride { get; }

    [MethodImpl(Lanes.Hot)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        Unpack(position[_parameterCount..]);
        double sum = Priors.Forward(position) + _catches.Forward();
        if (!Process.SetStates())
        {
            return double.NegativeInfinity;
        }

        sum += _status.Evaluate();
        foreach (IndexTerms index in _indices)
        {
            sum += index.Evaluate();
        }

        sum += _auxiliary?.Evaluate() ?? 0;
        sum += Process.Evaluate();
        _catches.Backward();
        Priors.Backward(gradient);
        Pack(gradient[_parameterCount..]);
        return double.IsFinite(sum) ? sum : double.NaN;
    }

    [MethodImpl(Lanes.Inline)]
    private void Unpack(ReadOnlySpan<double> years)
    {
        double[] states = State.LogP,
            errors = _catches.Coordinates;
        if (_stateCount == 0 || StateStride == 1)
        {
            years.CopyTo(_stateCount == 0 ? errors : states);
            return;
        }

        for (int t = 0, count = _catches.CoordinateCount; t < count; t++)
        {
            (states[t], errors[t]) = (years[2 * t], years[(2 * t) + 1]);
        }

        states[_stateCount - 1] = years[2 * (_stateCount - 1)];
    }

    [MethodImpl(Lanes.Inline)]
    private void Pack(Span<double> years)
    {
        double[] states = State.ByLogP,
            errors = _catches.Gradient;
        if (_stateCount == 0 || StateStride == 1)
        {
            (_stateCount == 0 ? errors : states).AsSpan(0, years.Length).CopyTo(years);
            return;
        }

        for (int t = 0, count = _catches.CoordinateCount; t < count; t++)
        {
            (years[2 * t], years[(2 * t) + 1]) = (states[t], errors[t]);
        }

        years[2 * (_stateCount - 1)] = states[_stateCount - 1];
    }
}
