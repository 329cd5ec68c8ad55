using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Production.Kernel;

/// <summary>
/// One stock's catch in the year after its last known catch, for an index that is observed part-way through that year. The last harvest
/// rate goes on: C[t] = C[t - 1]·P[t]/P[t - 1]. The last catch itself would not do, since a falling stock may be unable to give it again.
/// </summary>
/// <param name="state">The stock.</param>
/// <param name="t">That year, counted from 0.</param>
internal sealed class CarriedFishing(KernelState state, int t)
{
    /// <summary>Sets the catch, once that year's state is set.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Forward() => state.Catch[t] = state.Catch[t - 1] * state.P[t] / state.P[t - 1];

    /// <summary>Passes on the derivative by the catch to the two states, once the derivative by what remains of that year is known.</summary>
    [MethodImpl(Lanes.Hot)]
    public void BackwardToStates()
    {
        double byLogCatch = -state.ByRemaining[t] * state.Catch[t];
        state.ByLogP[t] += byLogCatch;
        state.ByLogP[t - 1] -= byLogCatch;
    }

    /// <summary>Moves the derivative by the catch to the last known catch, of which it is a multiple.</summary>
    [MethodImpl(Lanes.Hot)]
    public void BackwardToLastCatch()
    {
        state.ByLogCatch[t - 1] += state.ByLogCatch[t];
        state.ByLogCatch[t] = 0;
    }
}
