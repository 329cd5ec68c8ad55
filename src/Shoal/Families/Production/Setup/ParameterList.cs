using Shoal.Numerics;

namespace Shoal.Production.Setup;

/// <summary>Numbers a model's parameters in the order in which they are added.</summary>
internal sealed class ParameterList : List<Parameter>
{
    private readonly Dictionary<Covariate, Effect> _effects = [];

    /// <param name="prior">Its value or prior, in the user's units.</param>
    /// <param name="unit">The user's value of 1 in the kernel.</param>
    /// <param name="typical">A plausible range in the kernel's units.</param>
    /// <param name="per">A K, which is already in the list, and the power of it relative to which this is sampled.</param>
    /// <param name="bound">A soft bound.</param>
    public Parameter Add(
        Prior prior,
        double unit,
        (double, double) typical,
        (Parameter K, int Power)? per = null,
        SoftBound? bound = null
    )
    {
        Add(
            new Parameter(Count, prior, unit, typical)
            {
                KPower = per?.Power ?? 0,
                KSlot = per?.K.Slot ?? 0,
                SoftBound = prior.IsFixed ? SoftBound.None : bound ?? SoftBound.None,
            }
        );
        return this[^1];
    }

    /// <summary>Adds a coefficient as its exponential, since parameters are positive.</summary>
    public Parameter AddCoefficient(SignedPrior prior) => Add(prior.Exponential(), 1, (0.97, 1.03));

    /// <summary>The effects of the covariates on one stock or index. A covariate's coefficient is added when it is first used.</summary>
    public Effect[] EffectsOn(ProductionModel model, CovariateTarget target, string? name)
    {
        Covariate[] acting =
        [
            .. model.Covariates.Where(covariate => covariate.On == target && (covariate.Only ?? name) == name),
        ];
        foreach (Covariate covariate in acting.Where(covariate => !_effects.ContainsKey(covariate)))
        {
            double[] x = Effect.Standardised(
                covariate,
                model.Data,
                model.Data.IndexYears.Select(year => covariate.Values[year - covariate.Lag])
            );
            _effects[covariate] = new(Effect.NameOf(covariate), AddCoefficient(covariate.Effect!), x, covariate);
        }

        return Array.ConvertAll(acting, covariate => _effects[covariate]);
    }
}
