namespace Shoal.Checks;

/// <summary>The outcome of a check.</summary>
public enum Verdict
{
    /// <summary>Within its limit.</summary>
    Pass,

    /// <summary>Slightly past its limit, in doubt, or not computed.</summary>
    Warn,

    /// <summary>Well past its limit.</summary>
    Fail,
}

/// <summary>One row of the table of checks.</summary>
public sealed class Check
{
    private readonly Func<string> _message;

    internal Check(CheckKind kind, double value, Verdict verdict, Func<string> message) =>
        (Kind, Value, Verdict, _message) = (kind, value, verdict, message);

    /// <summary>Its name in summary.json, such as "mohn_rho_B_Bmsy" or "runs_test[Survey]".</summary>
    public string Name => Kind.Name;

    /// <summary>Its statistic; NaN if that could not be computed.</summary>
    public double Value { get; }

    /// <summary>The values that pass, in words, such as "below 1.01".</summary>
    public string Limit => Kind.Limit.ToString();

    /// <summary>Pass, warn or fail. A check that could not be computed is a warning.</summary>
    public Verdict Verdict { get; }

    /// <summary>What it means and, unless it passed, what to try.</summary>
    public string Message => _message();

    internal CheckKind Kind { get; }

    internal bool IsComputed => !double.IsNaN(Value);

    /// <summary>The value as a table shows it.</summary>
    internal string Shown =>
        Kind.IsPValue ? Wording.PValue(Value)
        : double.IsInteger(Value) ? Wording.Decimals(Value, 0)
        : Wording.Decimals(
            Value,
            Math.Abs(Value) switch
            {
                < 10 => 3,
                < 100 => 1,
                _ => 0,
            }
        );

    /// <summary>With a reason to distrust it, a check cannot pass.</summary>
    internal Check Doubted(Reason? reason) =>
        reason is null || !IsComputed
            ? this
            : new(Kind, Value, Verdict == Verdict.Pass ? Verdict.Warn : Verdict, () => Sentences(reason.ToString(), Message));
}

internal static class Verdicts
{
    public static string Word(this Verdict verdict) =>
        verdict switch
        {
            Verdict.Pass => Later("pass"),
            Verdict.Warn => Later("warn"),
            _ => Later("fail"),
        };
}
