using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Advice;

/// <summary>Cuts the catch that is attempted to what the fleets can take, in projections and closed loops. It serves one thread.</summary>
/// <param name="path">The stocks.</param>
/// <param name="maxRate">The user's max_harvest_rate; null for the model's own.</param>
/// <param name="count">The number of draws.</param>
internal sealed class HarvestCap(IPath path, double? maxRate, int count)
{
    /// <summary>
    /// No fleet finds the last fish. But a cap also shields a stock from a catch that is too large, and so hides risk. This one is above
    /// Fmsy for all but the fastest-growing stocks, so it leaves survivors without saving the stock.
    /// </summary>
    public const double UsualRate = 0.9;

    private readonly double _rate = maxRate ?? path.UsualMaxHarvestRate;
    private readonly double[] _most = new double[count];

    /// <param name="stock">Its number.</param>
    /// <param name="policy">The one that set the catches, if any did. A rate or an F that it states can always be taken.</param>
    /// <param name="step">The year of that policy, from 0.</param>
    /// <param name="catches">Each draw's, which are cut in place.</param>
    [MethodImpl(Lanes.Hot)]
    public void Apply(int stock, Policy? policy, int step, Span<double> catches)
    {
        if (double.IsInfinity(_rate))
        {
            return;
        }

        path.Exploitable(stock, _most);
        Columns.Affine(_most, Math.Max(_rate, policy?.StatedRate(step) ?? 0), 0, _most);
        if (policy?.StatesF == true)
        {
            RaiseToYield(stock, policy.ValueIn(step));
        }

        for (int i = 0; i < catches.Length; i++)
        {
            catches[i] = Math.Min(catches[i], _most[i]);
        }
    }

    private void RaiseToYield(int stock, double f)
    {
        var yields = new double[count];
        path.Yield(stock, f.Repeated(count), yields);
        for (int i = 0; i < count; i++)
        {
            _most[i] = Math.Max(_most[i], yields[i]);
        }
    }
}
