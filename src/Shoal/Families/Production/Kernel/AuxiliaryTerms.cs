using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production.Kernel;

/// <summary>The log-likelihood of one stock's auxiliary series.</summary>
internal sealed class AuxiliaryTerms
{
    private readonly KernelState _state;
    private readonly AuxiliaryType _type;
    private readonly int _variance;
    private readonly Observation[] _observations;
    private readonly AuxiliaryValue[] _seen;
    private readonly double[] _bySeen;

    public AuxiliaryTerms(ProductionProblem problem, ObservedSeries[] all, KernelState state)
    {
        _state = state;
        _type = problem.Model.Auxiliary!.Type;
        _variance = all[0].Variance.Slot;
        _observations =
        [
            .. from series in all
            from year in series.Years
            let window = problem.AuxiliaryWindow(year - problem.Data.FirstYear)
            select new Observation(
                window.First,
                window.Count,
                series.Scale.Slot,
                series.LogValue(year),
                series.KnownVariance(year)
            ),
        ];
        int years = _observations.Max(observation => observation.First + observation.Count);
        _seen = new AuxiliaryValue[years];
        _bySeen = new double[years];
    }

    [MethodImpl(Lanes.Hot)]
    public double Evaluate()
    {
        KernelState state = _state;
        for (int t = 0; t < _seen.Length; t++)
        {
            _seen[t] = AuxiliaryValue.Of(
                _type,
                state.P[t],
                state.Catch[t] / state.P[t],
                state.Curve.Fmsy,
                state.Curve.BmsyOverK
            );
            _bySeen[t] = 0;
        }

        double sum = 0;
        double estimated = state.Values[_variance];
        foreach (Observation observation in _observations)
        {
            double total = 0;
            double variance = observation.KnownVariance + estimated;
            for (int t = observation.First; t < observation.First + observation.Count; t++)
            {
                total += _seen[t].Value;
            }

            // ln value ~ N(ln(scale·mean over the window), known variance + eta²).
            double residual =
                observation.LogValue - state.Logs[observation.Scale] - Math.Log(total / observation.Count);
            double score = residual / variance;
            sum -= 0.5 * ((residual * score) + Math.Log(variance));
            state.ByLog[observation.Scale] += score;
            state.ByLog[_variance] += 0.5 * estimated * ((score * score) - (1 / variance));
            for (int t = observation.First; t < observation.First + observation.Count; t++)
            {
                _bySeen[t] += score / total;
            }
        }

        for (int t = 0; t < _seen.Length; t++)
        {
            state.ByLogCatch[t] += _bySeen[t] * _seen[t].ByLogHarvest;
            state.ByLogP[t] += _bySeen[t] * (_seen[t].ByLogP - _seen[t].ByLogHarvest);
            state.ByLogFmsy += _bySeen[t] * _seen[t].ByLogFmsy;
            state.ByLogBmsyOverK += _bySeen[t] * _seen[t].ByLogBmsyOverK;
        }

        return sum;
    }

    private readonly record struct Observation(int First, int Count, int Scale, double LogValue, double KnownVariance);
}
