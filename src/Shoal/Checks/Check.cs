namespace Shoal.Checks;

/// <summary>The outcome of a check.</summary>
public enum Verdict
{
    /// <summary>
    /// Past its conventional limit for a reason that is no fault, such as data that say little. It is the least of the verdicts, so
    /// the greatest of several is still their worst.
    /// </summary>
    Info = -1,

    /// <summary>Within its limit.</summary>
    Pass = 0,

    /// <summary>Past its limit slightly or perhaps by chance, in doubt, or not computed.</summary>
    Warn = 1,

    /// <summary>Well past its limit.</summary>
    Fail = 2,
}

/// <summary>One row of the table of checks.</summary>
public sealed class Check
{
    /// <summary>A p-value below this is a sign of a fault.</summary>
    internal const double Significance = 0.05;

    private Message _finding;
    private Message? _doubt;

    internal Check(CheckKind kind, double value, Verdict verdict, Message meaning)
    {
        Kind = kind;
        Value = value;
        Verdict = verdict;
        Conventional = verdict;
        PValue = kind.IsTest ? value : double.NaN;
        _finding = meaning;
    }

    /// <summary>Its name in summary.json, such as "mohn_rho_B_Bmsy" or "runs_test[Survey]".</summary>
    public string Name => Kind.Name;

    /// <summary>Its statistic; NaN if that could not be computed.</summary>
    public double Value { get; }

    /// <summary>The values that pass, in words, such as "below 1.01".</summary>
    public string Limit => Kind.Limit.InWords().English;

    /// <summary>Pass, info, warn or fail. A check that applies but could not be computed is a warning.</summary>
    public Verdict Verdict { get; private set; }

    /// <summary>What it means and, unless it passed, what to try.</summary>
    public string Message => Meaning.English;

    internal CheckKind Kind { get; }

    /// <summary>The verdict of its value against its conventional limits, and of nothing else.</summary>
    internal Verdict Conventional { get; }

    /// <summary>The probability of so strong a sign of a fault if the model is sound; NaN if it has no such test.</summary>
    internal double PValue { get; private set; }

    /// <summary>The values that 95% of sound data sets would give, if those were simulated.</summary>
    internal Limit? Simulated { get; private set; }

    internal Message Meaning =>
        Sentences(
            _doubt,
            _finding,
            Simulated is { } limit ? Say($"The limit by simulation from this fit is {limit.InWords()}.") : null
        );

    internal bool IsComputed => !double.IsNaN(Value);

    /// <summary>The value as a table shows it.</summary>
    internal Cell Cell => CellOf(Value, Kind.IsPValue);

    internal static Cell CellOf(double value, bool isPValue) =>
        isPValue ? Cell.PValue(value)
        : double.IsInteger(value) || Math.Abs(value) >= 100 ? Cell.Decimals(value, 0)
        : Cell.Decimals(value, Math.Abs(value) < 10 ? 3 : 1);

    /// <summary>With a reason to distrust it, a check is at least a warning.</summary>
    internal Check Doubted(Message? reason) =>
        reason is null || !IsComputed
            ? this
            : Changed(copy =>
            {
                copy._doubt = Sentences(reason, _doubt);
                copy.Verdict = Verdict == Verdict.Fail ? Verdict.Fail : Verdict.Warn;
            });

    /// <summary>Whatever is past its limit is no fault. A finding that is given replaces the usual one.</summary>
    internal Check AsInformation(Message? finding = null) =>
        Conventional == Verdict.Pass
            ? this
            : Changed(copy =>
            {
                copy._finding = finding ?? _finding;
                copy.Verdict = _doubt is null ? Verdict.Info : Verdict.Warn;
            });

    /// <summary>A value past its limit is only information, unless a test shows a fault behind it.</summary>
    /// <param name="p">That test's p-value. NaN leaves the check as it is.</param>
    /// <param name="harmless">What the value means if the test shows none.</param>
    /// <param name="simulated">The limit that goes with the test, if it was made by simulation.</param>
    internal Check Tested(double p, Message? harmless = null, Limit? simulated = null) =>
        !IsComputed || double.IsNaN(p)
            ? this
            : (p < Significance ? this : AsInformation(harmless)).Changed(copy =>
            {
                copy.PValue = p;
                copy.Simulated = simulated;
            });

    /// <summary>The check becomes a warning, for this reason.</summary>
    internal Check Softened(Message reason) =>
        Changed(copy =>
        {
            copy._finding = Sentences(_finding, reason);
            copy.Verdict = Verdict.Warn;
        });

    private Check Changed(Action<Check> change)
    {
        var copy = (Check)MemberwiseClone();
        change(copy);
        return copy;
    }
}

internal static class Verdicts
{
    public static Message Word(this Verdict verdict) => verdict.Appearance().Word;

    /// <summary>How a verdict is shown in words, in a headline and in a table.</summary>
    public static (Message Word, Tone Tone, CellStyle Style) Appearance(this Verdict verdict) =>
        verdict switch
        {
            Verdict.Info => (Say("info"), Tone.Pass, CellStyle.Plain),
            Verdict.Pass => (Say("pass"), Tone.Pass, CellStyle.Pass),
            Verdict.Warn => (Say("warn"), Tone.Warn, CellStyle.Warn),
            _ => (Say("fail"), Tone.Fail, CellStyle.Fail),
        };
}
