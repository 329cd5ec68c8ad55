using Shoal.Advice;
using Shoal.Numerics;
using Shoal.Numerics.Vectors;

namespace Shoal.AgeStructured.Simulation;

/// <summary>
/// How recruits vary about the curve after the data. MSY, Bmsy and SSB0 take the curve's recruits every year, so the curve must be
/// their mean: were it their median, more noise would give more fish.
/// </summary>
/// <param name="Sd">Of their log deviations.</param>
/// <param name="Rho">The autocorrelation.</param>
internal sealed record RecruitNoise(double Sd, double Rho)
{
    public Message Sentence =>
        Sd == 0
            ? Say("Recruits follow the curve exactly.")
            : Say(
                $"Recruits vary about the curve with a log-sd of {Number(Sd)}{(Rho == 0 ? "" : Say($" and an autocorrelation of {Number(Rho)}"))}. "
                    + $"The curve is their mean, as it is for MSY, Bmsy and the unfished biomass."
            );

    /// <summary>As the settings say, or else like the fitted deviations, or else with the model's own CV.</summary>
    public static RecruitNoise Of(AgeStructuredModel model, double[] fitted, ProjectionSettings settings)
    {
        FutureError kind = settings.ProcessError
            ?? (settings.Autocorrelation is null ? FutureError.Independent : FutureError.Autocorrelated);
        double squares = fitted.Length == 0 ? 0 : Columns.Dot(fitted, fitted);
        Refusals.Require(
            kind != FutureError.Autocorrelated || settings.Autocorrelation is not null || fitted.Length > 0,
            ProjectionChecks.Key("process_error"),
            $"a stated truth has no deviations from which to take an autocorrelation. Give one with the key autocorrelation."
        );
        return new(
            kind == FutureError.Off
                ? 0
                : settings.ProcessSd
                    ?? Math.Sqrt(
                        squares > 0 ? squares / (fitted.Length - 1) : Penalty.Variance(model.Recruitment.Cvs[^1])
                    ),
            kind != FutureError.Autocorrelated
                ? 0
                : settings.Autocorrelation
                    ?? (squares > 0 ? Columns.Dot(fitted.AsSpan(1), fitted.AsSpan(..^1)) / squares : 0)
        );
    }

    /// <summary>By year and draw, recruits over those of the curve, following on from each draw's last such multiple.</summary>
    public double[][] Multiples(double[] last, int years, long seed)
    {
        // A lognormal has a mean of 1 when its logarithm has a mean of -sd²/2. The deviations are taken about that.
        double meanLog = -0.5 * Sd * Sd;
        double[] deviations = Array.ConvertAll(last, multiple => Math.Log(multiple) - meanLog);
        return Arrays.Tabulate(years, year =>
        {
            var column = new double[last.Length];
            new RandomStream(RandomStream.SeedOf(seed, "future recruits"), year).FillNormal(column);

            // d[y] = ρ·d[y − 1] + sd·√(1 − ρ²)·ε, for a standard normal ε.
            Columns.Combine(Rho, deviations, Sd * Math.Sqrt(1 - (Rho * Rho)), column, 0, deviations);
            Columns.Exp(deviations, 1, meanLog, column);
            return column;
        });
    }
}
