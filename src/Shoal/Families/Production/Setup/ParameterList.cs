using Shoal.Numerics;

namespace Shoal.Production.Setup;

/// <summary>Numbers a model's parameters in the order in which they are added.</summary>
internal sealed class ParameterList : List<Parameter>
{
    /// <param name="prior">Its value or prior, in the user's units.</param>
    /// <param name="unit">The user's value of 1 in the kernel.</param>
    /// <param name="typical">A plausible range in the kernel's units.</param>
    /// <param name="per">A K, which is already in the list, and the power of it relative to which this is sampled.</param>
    /// <param name="wall">A soft wall.</param>
    public Parameter Add(Prior prior, double unit, (double, double) typical, (Parameter K, int Power)? per = null, Wall? wall = null)
    {
        Add(
            new Parameter(Count, prior, unit, typical)
            {
                KPower = per?.Power ?? 0,
                KSlot = per?.K.Slot ?? 0,
                Wall = prior.IsFixed ? Wall.None : wall ?? Wall.None,
            }
        );
        return this[^1];
    }

    /// <summary>e to a coefficient.</summary>
    public Parameter AddCoefficient(SignedPrior prior) => Add(prior.Exponential(), 1, (0.97, 1.03));
}
