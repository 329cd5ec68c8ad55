namespace Shoal.Keys;

/// <summary>The values that a field may take.</summary>
internal sealed record Allowed(Func<double, bool> Holds, Message Words)
{
    /// <summary>Far above real use, and small enough that products of a few stay finite.</summary>
    public const double Huge = 1e30;

    public static readonly Allowed Any = new(x => Math.Abs(x) <= Huge, Say("a number"));
    public static readonly Allowed NotNegative = new(x => x is >= 0 and <= Huge, Say("zero or more"));
    public static readonly Allowed Positive = new(x => x is >= 1 / Huge and <= Huge, Say("above zero"));
    public static readonly Allowed Share = new(x => x is >= 0 and <= 1, Say("from 0 to 1"));
    public static readonly Allowed Mortality = new(x => x is >= 1e-6 and <= 50, Say("above zero, and at most 50"));
    public static readonly Allowed Cv = new(x => x is >= 1e-8 and <= 1e8, Say("above zero"));
    public static readonly Allowed SampleSize = new(x => x is >= 0 and <= 1e6, Say("from 0 to 1,000,000"));

    public static Allowed Whole(int least, int most) =>
        new(
            x => double.IsInteger(x) && x >= least && x <= most,
            Say($"a whole number from {Plain(least)} to {Plain(most)}")
        );

    public double Read(Setting setting) =>
        Holds(setting.Number())
            ? setting.Number()
            : throw setting.Fault(Say($"expected {Words}, but found {setting.Describe()}."));

    /// <summary>Null if the key is not given.</summary>
    public double? ReadOptional(Setting? setting) => setting is null ? null : Read(setting);
}
