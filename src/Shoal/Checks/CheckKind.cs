using Shoal.Numerics.Statistics;
using static Shoal.Wording;

namespace Shoal.Checks;

/// <summary>The values that a check accepts: from <paramref name="Lower"/> to below <paramref name="Upper"/>, or to it if closed.</summary>
internal readonly record struct Limit(double Lower, double Upper, bool IsClosed = true)
{
    public static Limit Any => new(double.NegativeInfinity, double.PositiveInfinity);

    public static Limit Below(double upper) => new(double.NegativeInfinity, upper, IsClosed: false);

    public static Limit AtMost(double upper) => new(double.NegativeInfinity, upper);

    public static Limit AtLeast(double lower) => new(lower, double.PositiveInfinity);

    public bool Holds(double value) => value >= Lower && (IsClosed ? value <= Upper : value < Upper);

    public override string ToString() => ToString("");

    /// <param name="beforeRange">A word that keeps a spreadsheet from taking a negative bound for a formula.</param>
    public string ToString(string beforeRange) =>
        double.IsInfinity(Upper) ? $"at least {Short(Lower)}"
        : double.IsInfinity(Lower) ? $"{(IsClosed ? "at most" : "below")} {Short(Upper)}"
        : $"{beforeRange}{Short(Lower)} to {Short(Upper)}";

    private static string Short(double bound) => Plain(Math.Round(bound, 3));
}

/// <summary>The sections of the table of checks, in order.</summary>
internal enum CheckGroup
{
    Convergence,
    Fit,
    Plausibility,
    Consistency,
    Priors,
    SelfTest,
}

/// <summary>What a check looks for, and how it is judged.</summary>
/// <param name="Group">Its section.</param>
/// <param name="Name">Its name in summary.json. Users' scripts rely on it.</param>
/// <param name="Label">Its name in a report.</param>
/// <param name="Limit">The values that pass.</param>
/// <param name="Tolerated">Other values that give only a warning.</param>
/// <param name="Good">What a pass means.</param>
/// <param name="Bad">What anything else means, and what to try.</param>
internal sealed record CheckKind(CheckGroup Group, string Name, string Label, Limit Limit, Limit Tolerated, string Good, string Bad)
{
    /// <summary>Whether it is one part of another check. It is then in summary.json, but neither in the table nor in its counts.</summary>
    public bool IsPart { get; init; }

    public bool IsPValue { get; init; }

    public string Title => IsPValue ? $"{Label} (p)" : Label;

    /// <summary>A test at 5%. A p-value down to 0.01 is a slight failure, and gives a warning.</summary>
    public static CheckKind Test(CheckGroup group, string name, string label, string good, string bad) =>
        new(group, name, label, Limit.AtLeast(0.05), Limit.AtLeast(0.01), good, bad) { IsPValue = true };

    /// <summary>The same check of one series or parameter.</summary>
    public CheckKind For(string subject) => this with { Name = $"{Name}[{subject}]", Label = $"{Label}: {subject}" };

    /// <param name="value">The statistic, or NaN.</param>
    /// <param name="otherwise">Why it is NaN, if it is.</param>
    /// <param name="subject">What stands for {0} in the sentences.</param>
    public Check Judge(double value, string otherwise = "there are too few values", string subject = "") =>
        double.IsNaN(value) ? Missing(otherwise)
        : Limit.Holds(value) ? new(this, value, Verdict.Pass, Good.Replace("{0}", subject, StringComparison.Ordinal))
        : new(this, value, Tolerated.Holds(value) ? Verdict.Warn : Verdict.Fail, Bad.Replace("{0}", subject, StringComparison.Ordinal));

    public Check Missing(string reason) => new(this, double.NaN, Verdict.Warn, $"Not computed: {reason}.");

    /// <summary>The check of the worst of several series or parameters, and then each one's own as a part.</summary>
    /// <param name="parts">Each one's name and value.</param>
    /// <param name="badness">Greater for a worse value.</param>
    /// <param name="otherwise">Why a value is NaN.</param>
    /// <param name="adjust">Allows for the count of parts from which the worst was picked.</param>
    public IEnumerable<Check> Worst(
        IEnumerable<(string Subject, double Value)> parts,
        Func<double, double> badness,
        string otherwise,
        Func<double, int, double>? adjust = null
    )
    {
        (string Subject, double Value)[] all = [.. parts],
            known = [.. all.Where(part => !double.IsNaN(part.Value)).OrderByDescending(part => badness(part.Value))];
        IEnumerable<string> culprits = known
            .Where((part, rank) => rank == 0 || !Limit.Holds(Adjusted(part.Value)))
            .Select(part => Production.Results.QuantityNames.Label(part.Subject));
        return
        [
            known.Length == 0 ? Missing(otherwise) : Judge(Adjusted(known[0].Value), subject: List(culprits, most: 5)),
            .. all.Select(part => (For(part.Subject) with { IsPart = true }).Judge(part.Value, otherwise, part.Subject)),
        ];

        double Adjusted(double value) => adjust?.Invoke(value, known.Length) ?? value;
    }

    /// <summary>One test from several: the least p-value, raised for their number so that the whole has a size of 5%.</summary>
    public IEnumerable<Check> LeastP(IEnumerable<(string Subject, double P)> parts, string otherwise) =>
        Worst(parts, p => -p, otherwise, Tails.LeastOf);
}
