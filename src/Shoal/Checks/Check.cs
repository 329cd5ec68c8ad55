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
    internal Check(CheckKind kind, double value, Verdict verdict, Message meaning)
    {
        Kind = kind;
        Value = value;
        Verdict = verdict;
        Meaning = meaning;
    }

    /// <summary>Its name in summary.json, such as "mohn_rho_B_Bmsy" or "runs_test[Survey]".</summary>
    public string Name => Kind.Name;

    /// <summary>Its statistic; NaN if that could not be computed.</summary>
    public double Value { get; }

    /// <summary>The values that pass, in words, such as "below 1.01".</summary>
    public string Limit => Kind.Limit.InWords().English;

    /// <summary>Pass, warn or fail. A check that could not be computed is a warning.</summary>
    public Verdict Verdict { get; }

    /// <summary>What it means and, unless it passed, what to try.</summary>
    public string Message => Meaning.English;

    internal CheckKind Kind { get; }

    internal Message Meaning { get; }

    internal bool IsComputed => !double.IsNaN(Value);

    /// <summary>The value as a table shows it.</summary>
    internal Cell Cell =>
        Kind.IsPValue ? Cell.PValue(Value)
        : double.IsInteger(Value) || Math.Abs(Value) >= 100 ? Cell.Decimals(Value, 0)
        : Cell.Decimals(Value, Math.Abs(Value) < 10 ? 3 : 1);

    /// <summary>With a reason to distrust it, a check cannot pass.</summary>
    internal Check Doubted(Message? reason) =>
        reason is null || !IsComputed
            ? this
            : new(Kind, Value, Verdict == Verdict.Pass ? Verdict.Warn : Verdict, Sentences(reason, Meaning));
}

internal static class Verdicts
{
    public static Message Word(this Verdict verdict) => verdict.Appearance().Word;

    /// <summary>How a verdict is shown in words, in a headline and in a table.</summary>
    public static (Message Word, Tone Tone, CellStyle Style) Appearance(this Verdict verdict) =>
        verdict switch
        {
            Verdict.Pass => (Say("pass"), Tone.Pass, CellStyle.Pass),
            Verdict.Warn => (Say("warn"), Tone.Warn, CellStyle.Warn),
            _ => (Say("fail"), Tone.Fail, CellStyle.Fail),
        };
}
