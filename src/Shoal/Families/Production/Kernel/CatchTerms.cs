using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Production.Kernel;

/// <summary>
/// True catch over K: reported·exp(sd·e)/(factor·K). The error e is a standard normal coordinate u. Under-reporting needs it
/// half-normal, and takes e = ln(1 + exp u).
/// </summary>
internal sealed class CatchTerms(ProductionProblem problem, KernelState state)
{
    private readonly KernelState _state = state;
    private readonly int _count = problem.FittedCatchCount;
    private readonly bool _varies = problem.EstimatesCatch;
    private readonly bool _underReported = problem.Model.CatchUnderReported;
    private readonly double[] _reported = YearBuffers.Of(problem.FittedCatchCount, t =>
        problem.ScaledCatch(state.Stock, t)
    );
    private readonly double[] _sds = YearBuffers.Of(problem.FittedCatchCount, t => problem.CatchSds[t]);
    private readonly double[] _mask = YearBuffers.Of(problem.FittedCatchCount, _ => problem.HasCatchError ? 1 : 0);
    private readonly double[] _exponents = Buffer(problem.FittedCatchCount);
    private readonly double[] _errorSlopes = Buffer(problem.FittedCatchCount);
    private readonly (int First, int End, int Slot)[] _periods =
    [
        .. from entry in problem.Reporting
        let end = Math.Min(entry.Period.To + 1 - problem.Data.FirstYear, problem.FittedCatchCount)
        select (entry.Period.From - problem.Data.FirstYear, end, entry.Factor.Slot),
    ];

    /// <summary>Each year's u, which the caller sets before <see cref="Forward"/>.</summary>
    public LatentBlock Errors { get; } =
        new(
            Buffer(problem.FittedCatchCount),
            Buffer(problem.FittedCatchCount),
            0,
            problem.HasCatchError ? problem.FittedCatchCount : 0
        );

    /// <summary>The log of a year's true catch over its reported catch, apart from any reporting factor.</summary>
    public double Error(int t) =>
        _sds[t] * (_underReported ? Math.Log(1 + Math.Exp(Errors.Values[t])) : Errors.Values[t]);

    [MethodImpl(Hot)]
    public double Forward()
    {
        double[] catches = _state.Catch;
        double[] reported = _reported;
        double[] exponents = _exponents;
        Doubles perK = All(1 / _state.K);
        if (!_varies)
        {
            for (int t = 0; t < _count; t += Width)
            {
                catches.Put(t, reported.At(t) * perK);
            }

            return 0;
        }

        double sum = _underReported ? HalfNormalErrors() : NormalErrors();
        foreach ((int first, int end, int slot) in _periods)
        {
            for (int t = first; t < end; t++)
            {
                exponents[t] -= _state.Logs[slot];
            }
        }

        for (int t = 0; t < _count; t += Width)
        {
            catches.Put(t, reported.At(t) * perK * VectorMath.Exp(exponents.At(t)));
        }

        return sum;
    }

    [MethodImpl(Hot)]
    public void Backward()
    {
        double[] byLogCatch = _state.ByLogCatch;
        double[] gradient = Errors.Gradient;
        double[] slopes = _underReported ? _errorSlopes : _sds;
        Doubles sum = Doubles.Zero;
        for (int t = 0; t < _count; t += Width)
        {
            sum += byLogCatch.At(t);
        }

        for (int t = 0; t < Errors.Count; t += Width)
        {
            gradient.Put(t, MulAdd(byLogCatch.At(t), slopes.At(t), gradient.At(t)));
        }

        _state.ByLogK -= Vector.Sum(sum);
        foreach ((int first, int end, int slot) in _periods)
        {
            for (int t = first; t < end; t++)
            {
                _state.ByLog[slot] -= byLogCatch[t];
            }
        }
    }

    [MethodImpl(Hot)]
    private double NormalErrors()
    {
        double[] coordinates = Errors.Values;
        double[] gradient = Errors.Gradient;
        double[] exponents = _exponents;
        double[] sds = _sds;
        Doubles squares = Doubles.Zero;
        for (int t = 0; t < _count; t += Width)
        {
            Doubles u = coordinates.At(t);
            squares += u * u;
            exponents.Put(t, u * sds.At(t));
            gradient.Put(t, -u);
        }

        return -0.5 * Vector.Sum(squares);
    }

    [MethodImpl(Hot)]
    private double HalfNormalErrors()
    {
        Doubles sum = Doubles.Zero;
        for (int t = 0; t < _count; t += Width)
        {
            Doubles u = Errors.Values.At(t);
            Doubles growth = VectorMath.Exp(u);
            Doubles error = VectorMath.Log(Doubles.One + growth);
            Doubles slope = growth / (Doubles.One + growth);

            // The log of the slope de/du is u - e.
            sum += _mask.At(t) * (u - error - (0.5 * error * error));
            _exponents.Put(t, error * _sds.At(t));
            _errorSlopes.Put(t, slope * _sds.At(t));
            Errors.Gradient.Put(t, Doubles.One - slope - (error * slope));
        }

        return Vector.Sum(sum);
    }
}
