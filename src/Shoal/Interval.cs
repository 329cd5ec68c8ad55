using Shoal.Numerics;

namespace Shoal;

/// <summary>An estimate within its interval.</summary>
internal readonly record struct Interval(double Estimate, double Lower, double Upper)
{
    /// <summary>The probability beyond each end of a central interval.</summary>
    public static double Tail(double level) => Math.Round(0.5 * (1 - level), 12);

    public static Interval Of(PosteriorSummary summary, double level) =>
        new(summary.Median, summary.Quantile(Tail(level)), summary.Quantile(1 - Tail(level)));

    /// <summary>About a value whose logarithm is normal with this sd.</summary>
    public static Interval LogNormal(double value, double sdLog, double level)
    {
        double spread = Math.Exp(sdLog * Special.NormalQuantile(1 - Tail(level)));
        return new(value, value / spread, value * spread);
    }

    public bool Covers(double value) => value >= Lower && value <= Upper;

    public override string ToString() =>
        Lower == Upper ? Wording.Number(Estimate) : Say($"{Wording.Number(Estimate)} ({Wording.Number(Lower)} to {Wording.Number(Upper)})");
}
