using System.Runtime.CompilerServices;
using Shoal.Numerics;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Vectors;
using Shoal.Production.Kernel;
using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>The production model as the sampler sees it. It turns each draw into a record in the user's units.</summary>
internal sealed class SampledProduction : ISampledModel
{
    private readonly ProductionProblem _problem;
    private readonly RecordLayout _layout;
    private readonly StartingPoints _starts;
    private readonly ProductionKernel _kernel;
    private readonly double[] _gradient;
    private readonly bool _estimatesCatch,
        _hasProcessError;

    private (double M, double Ratio) _f01 = (double.NaN, double.NaN);

    public SampledProduction(ProductionProblem problem, RecordLayout layout, StartingPoints starts)
    {
        (_problem, _layout, _starts, _kernel) = (problem, layout, starts, new ProductionKernel(problem));
        (_gradient, _estimatesCatch, _hasProcessError) = (new double[Layout.Dimension], problem.EstimatesCatch, problem.HasProcessError);
    }

    public DensityLayout Layout => _kernel.Layout;

    public int RecordLength => _layout.Length;

    public int Monitored => _layout.Names.Length;

    [MethodImpl(Lanes.Hot)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient) => _kernel.Evaluate(position, gradient);

    public void DrawStart(RandomStream random, Span<double> position) => _starts.Draw(_kernel, random, position);

    [MethodImpl(Lanes.Hot)]
    public void Record(ReadOnlySpan<double> position, RandomStream random, Span<double> record)
    {
        _kernel.Evaluate(position, _gradient);
        SurplusCurve curve = _kernel.State.Curve;
        double k = ValueOf(_problem.K),
            first = ValueOf(_problem.First);
        RecordYears(k, random, record);
        _f01 = _f01.M == curve.M ? _f01 : (curve.M, SurplusCurve.F01OverFmsy(curve.M));

        int i = 0,
            last = _problem.YearCount - 1;
        record[i++] = k;
        record[i++] = _problem.Growth.RateFromLifeHistory is null
            ? ValueOf(_problem.Rate)
            : curve.Fmsy / SurplusCurve.FmsyPerR(_problem.Growth.Curve, curve.M);
        record[i++] = curve.M;
        record[i++] = _problem.First.KPower == 1 ? first / k : first;
        foreach (ReportedParameter reported in _layout.Direct)
        {
            record[i++] = reported.IsVariance ? Math.Sqrt(ValueOf(reported.Parameter)) : ValueOf(reported.Parameter);
        }

        double depletion = record[_layout.Depletion + last],
            lastCatch = _estimatesCatch ? record[_layout.Catches + last] : _problem.Catches[last];
        record[i++] = curve.Fmsy * curve.BmsyOverK * k;
        record[i++] = curve.BmsyOverK * k;
        record[i++] = curve.Fmsy;
        record[i++] = curve.Fmsy * _f01.Ratio;
        record[i++] = depletion / curve.BmsyOverK;
        record[i++] = lastCatch / (depletion * k) / curve.Fmsy;
        record[i] = depletion;
        record[_layout.BmsyOverK] = curve.BmsyOverK;
    }

    [MethodImpl(Lanes.Inline)]
    private double ValueOf(Parameter parameter) => parameter.IsFree ? _kernel.State.Values[parameter.Slot] * parameter.Unit : parameter.Prior.A;

    [MethodImpl(Lanes.Hot)]
    private void RecordYears(double k, RandomStream random, Span<double> record)
    {
        KernelState state = _kernel.State;
        int years = _problem.YearCount,
            sampled = Math.Min(years, _problem.StateCount);
        state.P.AsSpan(0, _problem.StateCount).CopyTo(record[_layout.Depletion..]);
        if (_hasProcessError)
        {
            _kernel.Process.Deviations.AsSpan(0, sampled).CopyTo(record[_layout.Deviations..]);
        }

        for (int t = 0; t < years && _estimatesCatch; t++)
        {
            record[_layout.Catches + t] = t < sampled && _problem.CatchSds[t] > 0 ? state.Catch[t] * k : DrawCatch(t, random);
        }

        // Nothing weighs on the remaining years, so they are drawn straight from the dynamics.
        for (int t = sampled; t < years; t++)
        {
            double before = record[_layout.Depletion + t - 1],
                taken = _estimatesCatch ? record[_layout.Catches + t - 1] : _problem.Catches[t - 1];
            double sd = _problem.Noise.Sd(t, Math.Sqrt(ValueOf(_problem.ProcessVariance)), before / state.Curve.BmsyOverK);

            double deviation = record[_layout.Deviations + t] = ProcessNoise.Draw(sd, random);
            record[_layout.Depletion + t] = Math.Max(state.Curve.Remaining(before, taken / k), SurplusCurve.Floor) * Math.Exp(deviation);
        }
    }

    private double DrawCatch(int t, RandomStream random) =>
        _problem.Catches[t] * Math.Exp(_problem.DrawCatchError(t, random)) / (_problem.FactorIn(t) is { } factor ? ValueOf(factor) : 1);
}
