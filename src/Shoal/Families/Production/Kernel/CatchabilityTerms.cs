using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production.Kernel;

/// <summary>
/// How the log of one index's catchability departs from its first value, by year: covariates, a trend and a random walk. The walk is zero
/// in the index's first year, and its later values are coordinates.
/// </summary>
internal sealed class CatchabilityTerms
{
    private readonly EffectTerms _effects;
    private readonly KernelState _state;
    private readonly int _variance;

    public CatchabilityTerms(ObservedSeries index, int firstYear, KernelState state)
    {
        int end = index.Years[^1] - firstYear + 1;
        int start = index.Years[0] - firstYear + 1;
        _state = state;
        _effects = new EffectTerms(index.Effects, end, state);
        _variance = index.WalkVariance?.Slot ?? -1;
        Walk = new LatentBlock(new double[end], new double[end], start, _variance < 0 ? 0 : end - start);
    }

    public LatentBlock Walk { get; }

    /// <inheritdoc cref="EffectTerms.Sum"/>
    public double[] Shift => _effects.Sum;

    /// <inheritdoc cref="EffectTerms.Sum"/>
    public double[] ByShift => _effects.BySum;

    [MethodImpl(Lanes.Hot)]
    public void Forward()
    {
        _effects.Forward();
        Columns.Combine(1, Walk.Values, 1, Shift, 0, Shift);
    }

    /// <summary>Returns the log density of the walk.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Backward()
    {
        _effects.Backward();
        if (_variance < 0)
        {
            return 0;
        }

        double[] walk = Walk.Values;
        double[] gradient = Walk.Gradient;
        double squares = 0;
        double nextScore = 0;
        double precision = 1 / _state.Values[_variance];

        // walk[t] ~ N(walk[t - 1], variance).
        for (int t = walk.Length - 1; t >= Walk.First; t--)
        {
            double score = (walk[t] - walk[t - 1]) * precision;
            gradient[t] = ByShift[t] - score + nextScore;
            nextScore = score;
            squares += score * (walk[t] - walk[t - 1]);
        }

        _state.ByLog[_variance] += 0.5 * (squares - Walk.Count);
        return -0.5 * (squares + (Walk.Count * _state.Logs[_variance]));
    }
}
