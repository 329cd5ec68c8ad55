namespace Shoal.Loops;

/// <summary>A way to advise a catch from the data of the day. One instance serves every replicate and thread, so it must keep no state.</summary>
public interface IProcedure
{
    /// <summary>The catch for <see cref="Situation.Year"/>, before any limits on change. A number converts to a recommendation.</summary>
    Recommendation Recommend(Situation situation);
}

/// <summary>A total catch, or the reason why there is none.</summary>
public sealed record Recommendation
{
    private Recommendation(double amount, Message? reason)
    {
        Catch = amount;
        Reason = reason;
    }

    /// <summary>Zero closes the fishery.</summary>
    public double Catch { get; }

    /// <summary>Null unless the procedure failed. A failure is counted, and the fallback sets the catch.</summary>
    public string? Failure => Reason?.English;

    /// <inheritdoc cref="Failure"/>
    internal Message? Reason { get; }

    /// <summary>Each connected stock's share of the catch, by name. Null leaves that to the loop's allocation.</summary>
    internal IReadOnlyDictionary<string, double>? Shares { get; init; }

    /// <summary>The policy of the year, if one gave the catch. Any rate that it states is exempt from the cap on the harvest rate.</summary>
    internal Advice.Policy? Policy { get; init; }

    /// <summary>The year's B/Bmsy, as an assessment sees it.</summary>
    internal double Status { get; init; } = double.NaN;

    /// <summary>The least effective sample size of a sampled assessment.</summary>
    internal double Ess { get; init; } = double.NaN;

    /// <summary>A catch. One that is negative or not finite is a failure.</summary>
    public static implicit operator Recommendation(double amount) =>
        amount is >= 0 and <= 1e30
            ? new(amount, null)
            : Failed(Say($"The procedure gave {Wording.Plain(amount)}, which is no catch."));

    /// <summary>No catch could be advised.</summary>
    public static Recommendation Failed(string reason) => new(double.NaN, reason);

    internal static Recommendation Failed(Message reason) => new(double.NaN, reason);
}
