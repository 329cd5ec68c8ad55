namespace Shoal.Loops;

/// <summary>Changes to the truth and its data, of which no procedure is told.</summary>
internal sealed record Robustness
{
    /// <summary>Their first year. The default is the one after the data.</summary>
    public int? From { get; init; }

    /// <summary>The share by which each index's catchability grows in a year.</summary>
    public double Creep { get; init; }

    /// <summary>The power of abundance that each index follows.</summary>
    public double Hyperstability { get; init; } = 1;

    /// <summary>The share of the true catch that is taken on top of the limit, and not reported.</summary>
    public double UnderReporting { get; init; }

    /// <summary>Multiplies r, or unfished recruitment.</summary>
    public double Productivity { get; init; } = 1;

    public void Check(int firstYear, int lastYear)
    {
        Require(
            From is null || (From >= firstYear && From <= lastYear),
            "from",
            $"must be from {firstYear} to {lastYear}, the years of the loop."
        );
        Require(
            Creep is >= -0.2 and <= 0.2,
            "catchability_creep",
            $"is a yearly share from -0.2 to 0.2, such as 0.02, and not a percentage."
        );
        Require(
            Hyperstability is >= 0 and <= 3,
            "hyperstability",
            $"is a power from 0 to 3, such as 0.7. With 1, an index is in proportion to the stock."
        );
        Require(
            UnderReporting is >= 0 and <= 0.9,
            "under_reporting",
            $"is a share from 0 to 0.9, such as 0.2, and not a percentage."
        );
        Require(Productivity is >= 0.05 and <= 5, "productivity", $"is a multiple from 0.05 to 5, such as 0.7.");

        static void Require(bool holds, string key, FormattableString cause) =>
            Refusals.Require(holds, [LoopNames.Robustness, key], cause);
    }

    public Message? Describe(int firstYear) => new[]
        {
            Creep == 0 ? null
            : Creep > 0 ? Say($"catchability grows by {Plain(100 * Creep)}% a year")
            : Say($"catchability falls by {Plain(-100 * Creep)}% a year"),
            Hyperstability == 1 ? null : Say($"the indices follow abundance to the power {Plain(Hyperstability)}"),
            UnderReporting == 0
                ? null
                : Say(
                    $"{Plain(100 * UnderReporting)}% of the true catch is taken on top of the limit and goes unreported"
                ),
            Productivity == 1
                ? null
                : Say($"productivity is multiplied by {Plain(Productivity)}, and the reference points follow it"),
        }.OfType<Message>().ToArray() is [_, ..] changes ? Say($"From {Plain(From ?? firstYear)}, {Clauses(changes)}.") : null;
}

/// <summary>Applies a <see cref="Robustness"/> to what one world reports, year after year.</summary>
internal sealed class Distortion(Robustness robustness, int firstYear)
{
    /// <summary>By index, the abundance that it saw in the first year of the changes. Hyperstability turns about that, so the index has no step.</summary>
    private readonly Dictionary<string, double> _pivots = [];

    public int From { get; } = robustness.From ?? firstYear;

    /// <summary>Reported catch over true catch.</summary>
    public double Reported(int year) => year < From ? 1 : 1 - robustness.UnderReporting;

    /// <summary>The factor by which catchability has grown.</summary>
    public double Creep(int year) => year < From ? 1 : Math.Pow(1 + robustness.Creep, year - From + 1);

    /// <summary>The factor on an index: (1 + creep)^years × (abundance / its first value)^(hyperstability - 1).</summary>
    public double OnIndex(string index, int year, double abundance)
    {
        if (year < From)
        {
            return 1;
        }

        _pivots.TryAdd(index, abundance);
        return Creep(year) * Math.Pow(abundance / _pivots[index], robustness.Hyperstability - 1);
    }
}
