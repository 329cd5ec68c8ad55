using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production.Kernel;

/// <summary>The sum of some effects beta·x[t] over the first years.</summary>
internal sealed class EffectTerms(Effect[] effects, int years, KernelState state)
{
    /// <summary>By year, the sum, and the derivative by it, which the caller sets before <see cref="Backward"/>.</summary>
    public double[] Sum { get; } = Lanes.Buffer(years + 1);

    /// <inheritdoc cref="Sum"/>
    public double[] BySum { get; } = Lanes.Buffer(years + 1);

    [MethodImpl(Lanes.Hot)]
    public void Forward()
    {
        Span<double> sum = Sum.AsSpan(0, years);
        sum.Clear();
        foreach (Effect effect in effects)
        {
            Columns.Combine(1, sum, state.Logs[effect.Factor.Slot], effect.Values, 0, sum);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void Backward()
    {
        foreach (Effect effect in effects)
        {
            state.ByLog[effect.Factor.Slot] += Columns.Dot(BySum.AsSpan(0, years), effect.Values);
        }
    }
}
