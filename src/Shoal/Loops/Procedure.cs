namespace Shoal.Loops;

/// <summary>A management procedure: a way to advise, when it is asked, and what becomes of its advice.</summary>
public sealed record Procedure
{
    /// <param name="name">Its name in the results.</param>
    /// <param name="method">How it advises.</param>
    public Procedure(string name, IProcedure method)
    {
        Name = name;
        Method = method;
    }

    /// <summary>Its name in the results.</summary>
    public string Name { get; }

    /// <summary>How it advises.</summary>
    public IProcedure Method { get; internal init; }

    /// <summary>The years for which each catch stands. The default is 1.</summary>
    public int Interval { get; init; } = 1;

    /// <summary>The latest years whose data are not yet in. With the default of 1, the catch for 2030 is set from data to 2028.</summary>
    public int Lag { get; init; } = 1;

    /// <summary>The most by which one decision may raise the catch, as a share, except from a closure. The default is no limit.</summary>
    public double MaxIncrease { get; init; } = double.PositiveInfinity;

    /// <summary>The most by which it may lower it, except to a closure. The default is no limit.</summary>
    public double MaxDecrease { get; init; } = 1;

    /// <summary>The least catch that is set, except in a closure.</summary>
    public double MinCatch { get; init; }

    /// <summary>The largest catch that is set.</summary>
    public double MaxCatch { get; init; } = double.PositiveInfinity;

    /// <summary>After a failure, the catch is this multiple of the last, whatever the limits on change. The default is 1.</summary>
    public double Fallback { get; init; } = 1;

    /// <summary>The years in which it is asked, in place of every <see cref="Interval"/>. Until the first, the last catch stands.</summary>
    internal IReadOnlyList<int>? AssessmentYears { get; init; }

    /// <summary>Whether its advice is turned into a limit on effort, which then stands in place of a catch.</summary>
    internal bool LimitsEffort { get; init; }

    /// <summary>An effort that is stated in advance, as a multiple of that in the last year of the data.</summary>
    internal double? Effort { get; init; }

    /// <summary>The most effort that the fleet has, on the same scale, whatever is allowed.</summary>
    internal double? MaxEffort { get; init; }

    /// <summary>Whether it is asked in a year of the loop.</summary>
    internal bool DecidesIn(int year, int startYear) =>
        AssessmentYears?.Contains(year) ?? (year - startYear) % Interval == 0;

    /// <summary>The catch that follows from some advice and the last one.</summary>
    internal double Settle(Recommendation advice, double last)
    {
        double amount =
            advice.Failure is not null ? Fallback * last
            : advice.Catch > 0 && last > 0
                ? Math.Clamp(advice.Catch, last * (1 - MaxDecrease), last * (1 + MaxIncrease))
            : advice.Catch;
        return amount == 0 ? 0 : Math.Clamp(amount, MinCatch, MaxCatch);
    }

    /// <exception cref="InputException">A setting is impossible.</exception>
    internal void Check()
    {
        Require(Interval is >= 1 and <= 100, "interval", $"must be from 1 to 100 years, not {Interval}.");
        Require(Lag is >= 0 and <= 20, "lag", $"must be from 0 to 20 years, not {Lag}.");
        Require(
            MaxIncrease is (>= 0 and <= 5) or double.PositiveInfinity,
            "max_increase",
            $"is a share from 0 to 5, such as 0.2, and not a percentage."
        );
        Require(
            MaxDecrease is >= 0 and <= 1,
            "max_decrease",
            $"is a share from 0 to 1, such as 0.2, and not a percentage."
        );
        Require(MinCatch is >= 0 and <= 1e30, "min_catch", $"must be zero or more.");
        Require(MaxCatch >= MinCatch, "max_catch", $"cannot be below {Wording.Plain(MinCatch)}, the least catch.");
        Require(Fallback is >= 0 and <= 2, "fallback", $"is a multiple of the last catch from 0 to 2, such as 0.9.");

        void Require(bool holds, string key, FormattableString cause) =>
            Refusals.Require(holds, [LoopNames.Procedures, Name, key], cause);
    }
}
