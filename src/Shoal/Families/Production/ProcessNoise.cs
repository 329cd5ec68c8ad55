namespace Shoal.Production;

/// <summary>The size of the process error in each year, counted from 0.</summary>
/// <param name="FirstFull">The first year with the full error.</param>
/// <param name="StateDependent">Whether the variance is divided by b/(1 + b/100), with b the previous year's B/Bmsy.</param>
internal readonly record struct ProcessNoise(int FirstFull, bool StateDependent)
{
    /// <summary>The log-sd of the years before <see cref="FirstFull"/>.</summary>
    public const double EarlySd = 0.01;

    /// <summary>The B/Bmsy at which state-dependent noise stops shrinking.</summary>
    public const double Saturation = 100;

    /// <summary>The autocorrelation of the errors is held within this of zero.</summary>
    public const double MostCorrelation = 0.99;

    public const double MostDeviation = 30;

    public double Sd(int t, double sigma, double previousBOverBmsy) =>
        (t < FirstFull ? EarlySd : sigma)
        * (StateDependent && t > 0 ? Math.Sqrt((1 / previousBOverBmsy) + (1 / Saturation)) : 1);

    /// <summary>A deviation. State-dependent noise grows without limit after a collapse, and would overflow.</summary>
    public static double Bounded(double deviation) => Math.Clamp(deviation, -MostDeviation, MostDeviation);
}
