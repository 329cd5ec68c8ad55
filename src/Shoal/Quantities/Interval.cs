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

    /// <summary>
    /// An estimate to the digits that can be trusted: three significant figures, or two if its Monte Carlo error is half a unit of the second.
    /// </summary>
    public static string Rounded(double estimate, double error = 0)
    {
        double second = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(estimate))) - 1);
        bool isRough = error > 0.5 * second && Math.Abs(estimate) is >= 1e-3 and < 1e12;
        return !double.IsFinite(estimate) ? Number(estimate)
            : isRough ? Decimals(ToFigures(estimate, 2), (int)Math.Max(0, -Math.Round(Math.Log10(second))))
            : Number(ToFigures(estimate, 3));
    }

    public bool Covers(double value) => value >= Lower && value <= Upper;

    /// <summary>"1.2 (0.9 to 1.5)".</summary>
    public Message InWords() =>
        Lower == Upper ? Number(Estimate) : Say($"{Rounded(Estimate)} ({Rounded(Lower)} to {Rounded(Upper)})");

    /// <summary>"0.9 to 1.5".</summary>
    public Message Ends() =>
        Lower == Upper ? Say("fixed")
        : double.IsNaN(Lower) ? "–"
        : Say($"{Rounded(Lower)} to {Rounded(Upper)}");
}
