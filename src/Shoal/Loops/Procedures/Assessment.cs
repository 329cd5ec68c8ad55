namespace Shoal.Loops.Procedures;

/// <summary>Fits a model of any family to the data of the day, and applies a rule to draws from the fit.</summary>
/// <param name="rule">The rule.</param>
/// <param name="fitTo">Gives a fit that can be projected.</param>
/// <param name="draws">How many to take. The default is all.</param>
internal sealed class Assessment(Rule rule, Func<Situation, IFit> fitTo, int? draws = null) : IProcedure
{
    public static InputException NoEss() =>
        new(["ess"], $"this is for a production model. Any other follows its own [sampler].");

    public Recommendation Recommend(Situation situation) =>
        InputException.Or(() => FitAndApply(situation), error => Recommendation.Failed(error.Words));

    private Recommendation FitAndApply(Situation situation)
    {
        var fit = (IProjectable)fitTo(situation);

        // A model of yearly totals advises on discards and bycatch too, which no limit binds.
        double boundShare = fit.Model is IStockModel ? situation.Evidence.BoundShare : 1;
        Recommendation advice = fit.Converged
            ? rule.Apply(
                situation,
                settings => fit.Future(settings, draws ?? fit.LastStatus.Biomass.Length),
                situation.CatchesSinceData,
                boundShare
            )
            : Recommendation.Failed(fit.Failure);
        return advice with { Ess = fit.Chains?.LeastEss ?? double.NaN };
    }
}
