using Shoal.Numerics;
using Shoal.Numerics.Vectors;
using static Shoal.Refusals;

namespace Shoal.Production.Setup;

/// <summary>Lognormal priors fitted to draws of a <see cref="LifeHistory"/>.</summary>
/// <param name="Rate">The intrinsic rate of increase, 2·Fmsy, when m is at the median of <paramref name="Shape"/>.</param>
/// <param name="Shape">The prior for m, if it was asked for.</param>
/// <param name="RateSlope">How the log of the rate's median moves with ln m.</param>
internal sealed record DemographicPriors(Prior Rate, Prior? Shape, double RateSlope);

/// <summary>The demographic method: r from the Euler-Lotka equation, and Bmsy/K from r and the generation time.</summary>
internal static class Demography
{
    private const int Draws = 4000;

    /// <summary>The draws have a stream of their own, so the priors do not depend on the fit's seed.</summary>
    public static DemographicPriors Derive(LifeHistory life)
    {
        Check(life);
        var random = new RandomStream(0);
        List<double> logRates = [];
        List<double> logShapes = [];
        for (int i = 0; i < Draws; i++)
        {
            (double rate, double generation) = Solve(
                life,
                life.NaturalMortality.Draw(random),
                life.Steepness.Draw(random),
                life.AgeAtMaturity.Draw(random),
                life.GrowthRate.Draw(random)
            );

            // Fowler 1988: Bmsy/K = 0.633 - 0.187·ln(r·generation time).
            double share = 0.633 - (0.187 * Math.Log(rate * generation)) + (life.BmsyOverKSd * random.Normal());
            if (rate > 0 && (!life.GivesM || share is > 0.1 and < 0.9))
            {
                logRates.Add(Math.Log(rate));
                logShapes.Add(life.GivesM ? Math.Log(CurveShape.ShapeOf(Math.Log(share))) : 0);
            }
        }

        Require(
            logRates.Count > Draws / 2,
            ["life_history"],
            $"most draws of this life history give no usable r, or a Bmsy/K outside 0.1 to 0.9. Check its values."
        );
        double[] rates = [.. logRates];
        double[] shapes = [.. logShapes];
        double meanRate = Columns.Mean(rates);
        double meanShape = Columns.Mean(shapes);
        double shapeVariance = Columns.Variance(shapes);
        double covariance = rates.Zip(shapes, (r, m) => (r - meanRate) * (m - meanShape)).Sum() / (rates.Length - 1);
        double slope = shapeVariance > 1e-12 ? covariance / shapeVariance : 0;
        return new DemographicPriors(
            LogNormalOrFixed(meanRate, Columns.Variance(rates) - (slope * covariance)),
            life.GivesM ? LogNormalOrFixed(meanShape, shapeVariance) : null,
            slope
        );
    }

    /// <summary>
    /// The r for which Σ e^(-r·a)·l[a]·f[a] = 1 over ages from 1, and the mean age of parents. Fecundity f is in recruits at low
    /// density, so Σ l·f = 4h/(1 - h).
    /// </summary>
    public static (double Rate, double GenerationTime) Solve(
        LifeHistory life,
        double mortality,
        double steepness,
        double ageAtMaturity,
        double growthRate
    )
    {
        double[] output = new double[life.MaxAge];
        double[] ages = new double[life.MaxAge];
        double[] discounted = new double[life.MaxAge];
        for (int age = 1; age <= life.MaxAge; age++)
        {
            double weight = Math.Pow(1 - Math.Exp(-growthRate * (age - life.T0)), life.WeightExponent);
            double mature = 1 / (1 + Math.Pow(19, (ageAtMaturity - age) / life.MaturityWidth));
            ages[age - 1] = age;
            output[age - 1] = Math.Exp(-mortality * (age - 1)) * weight * mature;
        }

        double total = Columns.Sum(output);
        double logLifetime = Math.Log(4 * steepness / (1 - steepness));
        double rate = 0;
        double step = 1;

        // The log of the sum is convex and falling in r, so Newton's method rises steadily from zero.
        for (int i = 0; i < 100 && Math.Abs(step) > 1e-12; i++)
        {
            Columns.Exp(ages, -rate, 0, discounted);
            Columns.Multiply(discounted, output, discounted);
            double sum = Columns.Sum(discounted);
            step = (logLifetime + Math.Log(sum / total)) * sum / Columns.Dot(discounted, ages);
            rate += step;
        }

        return (rate, Columns.Dot(output, ages) / total);
    }

    private static Prior LogNormalOrFixed(double mean, double variance) =>
        variance > 1e-12 ? Prior.LogNormal(Math.Exp(mean), Math.Sqrt(variance)) : Math.Exp(mean);

    private static void Check(LifeHistory life)
    {
        RequirePositive(life.NaturalMortality, "life_history", "natural_mortality");
        RequirePositive(life.GrowthRate, "life_history", "growth_rate");
        Require(
            life.Steepness.Lower >= 0.2 && life.Steepness.Upper <= 1 && life.Steepness.Quantile(0.5) is > 0.2 and < 1,
            ["life_history", "steepness"],
            $"must lie between 0.2 and 1. Give a prior lower = 0.2 and upper = 1, or narrower bounds."
        );
        RequireWithin(life.MaxAge, 1, 300, "life_history", "max_age");
        Require(
            life.AgeAtMaturity.Quantile(0.5) <= life.MaxAge,
            ["life_history", "age_at_maturity"],
            $"is past max_age, {life.MaxAge}."
        );
        Require(
            life.MaturityWidth > 0,
            ["life_history", "maturity_width"],
            $"must be above zero, not {life.MaturityWidth}."
        );
        Require(life.T0 < 1, ["life_history", "t0"], $"must be below 1, the age of recruits, not {life.T0}.");
        Require(
            life.WeightExponent is > 0 and < 10,
            ["life_history", "weight_exponent"],
            $"must be above zero, and is usually near 3, not {life.WeightExponent}."
        );
        Require(
            life.BmsyOverKSd is >= 0 and < 1,
            ["life_history", "Bmsy_K_sd"],
            $"must be from 0 to below 1, not {life.BmsyOverKSd}."
        );
    }
}
