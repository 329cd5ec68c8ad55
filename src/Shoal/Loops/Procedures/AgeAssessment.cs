using Shoal.AgeStructured;
using Shoal.AgeStructured.Simulation;

namespace Shoal.Loops.Procedures;

/// <summary>Fits an age-structured model from scratch to the data of the day, and applies a rule to draws from its errors.</summary>
/// <param name="model">The model. It keeps its own CVs, sample sizes and weights, and its last year's biology and selectivity go on.</param>
/// <param name="rule">The rule.</param>
internal sealed class AgeAssessment(AgeStructuredModel model, Rule rule) : IProcedure
{
    private const int Draws = 500;

    public Recommendation Recommend(Situation situation)
    {
        try
        {
            AgeStructuredFit fit = (ModelOn(situation.Evidence) with { Sampler = model.Sampler with { Seed = situation.Seed } }).Fit(
                situation.Options
            );
            return (
                fit.Converged
                    ? rule.Apply(situation, settings => new AgeFuture(fit, settings, Draws), situation.CatchesSinceData)
                    : Recommendation.Failed(() => fit.Failures[0])
            ) with
            {
                Ess = fit.Draws?.LeastEss ?? double.NaN,
            };
        }
        catch (InputException error)
        {
            return Recommendation.Failed(error.Message);
        }
    }

    /// <summary>
    /// An index with no value yet is left out. ASAP's likelihood has no closures: it bends the whole stock to fit a catch of zero. So
    /// once the loop has made one, the fit uses the corrected likelihood.
    /// </summary>
    public AgeStructuredModel ModelOn(Evidence evidence)
    {
        AgeStructuredModel seen = evidence.Aged
            ?? throw new InputException(["model"], $"a production model has no ages to sample, so it cannot be the truth for an age-structured one.");
        AgeStructuredModel adopted = AgeSimulator.Adopt(model.Lasting(seen.LastYear), seen).Keeping(index => index.Data.Years.Any());
        return adopted.Fleets.Any(fleet => fleet.Landings.Totals.Skip(model.YearCount).Contains(0)) ? adopted with { FollowsAsap = false } : adopted;
    }
}
