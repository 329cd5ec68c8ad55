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

    public static Interval LogNormal(Estimate estimate, double level) =>
        LogNormal(estimate.Value, estimate.Se / estimate.Value, level);

    public bool Covers(double value) => value >= Lower && value <= Upper;

    /// <summary>"1.2 (0.9 to 1.5)".</summary>
    public Message InWords() =>
        Lower == Upper ? Number(Estimate) : Say($"{Number(Estimate)} ({Number(Lower)} to {Number(Upper)})");

    /// <summary>"0.9 to 1.5".</summary>
    public Message Ends() =>
        Lower == Upper ? Say("fixed")
        : double.IsNaN(Lower) ? "–"
        : Say($"{Number(Lower)} to {Number(Upper)}");
}
