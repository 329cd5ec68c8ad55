using Shoal.Numerics.Statistics;

namespace Shoal.Checks;

/// <summary>The values that a check accepts: from <paramref name="Lower"/> to below <paramref name="Upper"/>, or to it if closed.</summary>
internal readonly record struct Limit(double Lower, double Upper, bool IsClosed = true)
{
    public static Limit Any => new(double.NegativeInfinity, double.PositiveInfinity);

    public static Limit Below(double upper) => new(double.NegativeInfinity, upper, IsClosed: false);

    public static Limit AtMost(double upper) => new(double.NegativeInfinity, upper);

    public static Limit AtLeast(double lower) => new(lower, double.PositiveInfinity);

    public bool Holds(double value) => value >= Lower && (IsClosed ? value <= Upper : value < Upper);

    /// <param name="beforeRange">A word that keeps a spreadsheet from taking a negative bound for a formula.</param>
    public Message InWords(string beforeRange = "") =>
        double.IsInfinity(Upper) ? Say($"at least {Short(Lower)}")
        : double.IsInfinity(Lower)
            ? IsClosed ? Say($"at most {Short(Upper)}")
                : Say($"below {Short(Upper)}")
        : beforeRange + Say($"{Short(Lower)} to {Short(Upper)}");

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

/// <summary>What a check looks for, and how it is judged. </summary>
/// <param name="Group">Its section.</param>
/// <param name="Name">Its name in summary.json. Users' scripts rely on it.</param>
/// <param name="Caption">Its name in a report.</param>
/// <param name="Limit">The values that pass.</param>
/// <param name="Good">What a pass means.</param>
/// <param name="Bad">What anything else means, and what to try.</param>
/// <param name="Tolerated">Other values that give only a warning, or null if all others fail.</param>
internal sealed record CheckKind(
    CheckGroup Group,
    string Name,
    Message Caption,
    Limit Limit,
    Message Good,
    Message Bad,
    Limit? Tolerated = null
)
{
    /// <summary>Whether it is one part of another check. It is then in summary.json, but neither in the table nor in its counts.</summary>
    public bool IsPart { get; init; }

    public bool IsPValue { get; init; }

    /// <summary>Whether its value is a p-value that is small if there is a fault.</summary>
    public bool IsTest { get; private init; }

    /// <summary>The heading of its column in the table of each series' p-values, if it has one there.</summary>
    public Message? Column { get; private init; }

    /// <summary>A sentence that follows <see cref="Bad"/>, and that several checks share.</summary>
    public Message? Cure { get; init; }

    public Message Label => Subject is null ? Caption : Say($"{Caption}: {Subject}");

    public Message Title => IsPValue ? Say($"{Label} (p)") : Label;

    /// <summary>The one series or parameter that it checks, if it is for one.</summary>
    public Message? Subject { get; private init; }

    /// <summary>A test at 5%. A p-value down to 0.01 is a slight failure, and gives a warning.</summary>
    public static CheckKind Test(
        CheckGroup group,
        string name,
        Message label,
        Message good,
        Message bad,
        Message? column = null
    ) =>
        new(group, name, label, Limit.AtLeast(Check.Significance), good, bad, Tolerated: Limit.AtLeast(0.01))
        {
            IsPValue = true,
            IsTest = true,
            Column = column,
        };

    /// <summary>Whether a fit met its own test of convergence. A failure's message is the reason that the fit gives.</summary>
    public static CheckKind Converged(Message good) =>
        new(CheckGroup.Convergence, "converged", Say("The fit converged"), Limit.AtLeast(1), good, Symbol("{0}"));

    /// <summary>The same check of one series or parameter.</summary>
    public CheckKind For(Message subject) => this with { Name = $"{Name}[{subject.English}]", Subject = subject };

    /// <param name="value">The statistic, or NaN.</param>
    /// <param name="otherwise">Why it is NaN, if it is.</param>
    /// <param name="subject">What stands for {0} in the sentences.</param>
    public Check Judge(double value, Message? otherwise = null, Message? subject = null) =>
        double.IsNaN(value) ? Missing(otherwise ?? Say("there are too few values"))
        : Limit.Holds(value) ? new(this, value, Verdict.Pass, Good.With(subject ?? ""))
        : new(
            this,
            value,
            Tolerated?.Holds(value) == true ? Verdict.Warn : Verdict.Fail,
            Sentences(Bad.With(subject ?? ""), Cure)
        );

    public Check Missing(Message reason) => new(this, double.NaN, Verdict.Warn, Say($"Not computed: {reason}."));

    /// <summary>The check of the worst of several series or parameters, and then each one's own as a part.</summary>
    /// <param name="parts">Each one's name and value.</param>
    /// <param name="badness">Greater for a worse value.</param>
    /// <param name="otherwise">Why a value is NaN.</param>
    /// <param name="label">What a name is called in a sentence, if not itself.</param>
    /// <param name="adjust">Allows for the count of parts from which the worst was picked.</param>
    public IEnumerable<Check> Worst(
        IEnumerable<(Message Subject, double Value)> parts,
        Func<double, double> badness,
        Message otherwise,
        Func<string, Message>? label = null,
        Func<double, int, double>? adjust = null
    )
    {
        (Message Subject, double Value)[] all = [.. parts];
        (Message Subject, double Value)[] known =
        [
            .. all.Where(part => !double.IsNaN(part.Value)).OrderByDescending(part => badness(part.Value)),
        ];
        IEnumerable<Message> culprits = known
            .Where((part, rank) => rank == 0 || !Limit.Holds(Adjusted(part.Value)))
            .Select(part => label?.Invoke(part.Subject.English) ?? part.Subject);
        return
        [
            known.Length == 0 ? Missing(otherwise) : Judge(Adjusted(known[0].Value), subject: List(culprits, most: 5)),
            .. all.Select(part =>
                (For(part.Subject) with { IsPart = true }).Judge(part.Value, otherwise, part.Subject)
            ),
        ];

        double Adjusted(double value) => adjust?.Invoke(value, known.Length) ?? value;
    }

    public IEnumerable<Check> Worst(
        IEnumerable<(string Subject, double Value)> parts,
        Func<double, double> badness,
        Message otherwise,
        Func<string, Message>? label = null
    ) => Worst(parts.Select(part => ((Message)part.Subject, part.Value)), badness, otherwise, label);

    /// <summary>One test from several: the least p-value, raised for their number so that the whole has a size of 5%.</summary>
    public IEnumerable<Check> LeastP(
        IEnumerable<(Message Subject, double P)> parts,
        Message otherwise,
        Func<string, Message>? label = null
    ) => Worst(parts, p => -p, otherwise, label, Tails.LeastOf);

    public IEnumerable<Check> LeastP(
        IEnumerable<(string Subject, double P)> parts,
        Message otherwise,
        Func<string, Message>? label = null
    ) => LeastP(parts.Select(part => ((Message)part.Subject, part.P)), otherwise, label);
}
