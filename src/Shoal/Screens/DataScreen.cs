using Shoal.Data;
using Shoal.Numerics;

namespace Shoal.Screens;

/// <summary>
/// Gathers the warnings about data that cannot be right. It needs no fit, so it costs little and works when a fit fails. Each kind of
/// model gives it its own series; docs/data-warnings.md has the rules, and how often they are wrong.
/// </summary>
internal sealed class DataScreen
{
    /// <summary>A catch below this share of the largest yearly total hardly affects a fit.</summary>
    public const double NegligibleShare = 0.05;

    /// <summary>Tonnes beside kilograms leave this gap between fleets, even if their true catches differ fivefold.</summary>
    private const double FleetGap = 200;

    private readonly List<Message> _warnings = [];

    public Message[] Warnings => [.. _warnings.Distinct()];

    /// <summary>"100 times" or "1/100 of", to two figures.</summary>
    public static Message Times(double logFactor)
    {
        string size = Decimals(ToFigures(Math.Exp(Math.Abs(logFactor)), 2), 0);
        return logFactor > 0 ? Say($"{size} times") : Say($"1/{size} of");
    }

    public static Message CatchOf(string fleet) => Say($"the catch of '{fleet}'");

    public static Message IndexNamed(string name) => Say($"the index '{name}'");

    public static Message SettingOf(string parameter) => Say($"the setting of {parameter}");

    /// <summary>These warnings, and then a fit's reasons for not converging. The first warning of such a fit always says that it did not.</summary>
    public Message[] Before(Message[] failures) =>
        Warnings is [var first, .. var others] && failures.Length > 0
            ? [Sentences(Say("Not converged, perhaps because of the data."), first), .. others, .. failures]
            : [.. Warnings, .. failures];

    public void Add(Message warning) => _warnings.Add(warning);

    /// <summary>Warns of outliers and changes of unit in a series, and returns it without the years in doubt.</summary>
    public Series CheckJumps(Message subject, Series series, Measure measure, double negligible = 0)
    {
        List<Departure> departures = Jumps.Find(series, measure, negligible);
        departures.ForEach(departure => Add(subject, series, departure, isOneValue: departure.Years.Length == 1));
        return series.With(year =>
            departures.Exists(departure => departure.Years.Contains(year)) ? double.NaN : series[year]
        );
    }

    public void Add(Message subject, Series series, Departure departure, bool isOneValue) =>
        Add(
            Sentences(
                Say(
                    $"In {Spans(departure.Years)} {subject} is about {Times(departure.LogFactor)} its level in the neighbouring years: "
                        + $"{Number(series[departure.Example])} in {Plain(departure.Example)}, "
                        + $"against {Number(series[departure.Neighbour])} in {Plain(departure.Neighbour)}."
                ),
                isOneValue
                    ? Say("Check that value for a typing error or another unit.")
                    : Say("Check that all its years are in one unit, and were recorded in one way.")
            )
        );

    /// <summary>Checks each fleet's catches, and the fleets against each other. Returns the years whose catch is in doubt.</summary>
    public HashSet<int> CheckCatches(IReadOnlyList<Series> fleets)
    {
        double largest = fleets[0].ObservedYears.Max(year => fleets.Sum(fleet => fleet[year]));
        HashSet<int> doubted = [];
        List<(string Name, double Largest)> sizes = [];
        foreach (Series fleet in fleets)
        {
            Series sound = CheckJumps(CatchOf(fleet.Name), fleet, Measure.Fishing, NegligibleShare * largest);
            doubted.UnionWith(fleet.ObservedYears.Except(sound.ObservedYears));
            sizes.Add((fleet.Name, sound.ObservedValues.Max()));
        }

        sizes = [.. sizes.Where(fleet => fleet.Largest > 0).OrderByDescending(fleet => fleet.Largest)];
        foreach (
            int gap in Enumerable
                .Range(1, Math.Max(0, sizes.Count - 1))
                .Where(i => sizes[i - 1].Largest > FleetGap * sizes[i].Largest)
                .Take(1)
        )
        {
            Add(
                Say(
                    $"The catches of {Names(sizes[..gap])} reach {Number(sizes[0].Largest)}, "
                        + $"but those of {Names(sizes[gap..])} only {Number(sizes[gap].Largest)}. Check that all the fleets are in one unit."
                )
            );
        }

        return doubted;

        static Message Names(List<(string Name, double)> some) =>
            List(some.Select(fleet => $"'{fleet.Name}'"), most: 5);
    }

    /// <summary>Warns of a prior on a biomass that cannot be in the unit of catch.</summary>
    /// <param name="subject">What the user set.</param>
    /// <param name="biomass">The biomass that this implies.</param>
    /// <param name="mustYield">A catch, not in doubt, that this biomass must have been able to give.</param>
    /// <param name="largestCatch">The largest of any year.</param>
    public void CheckScale(Message subject, Prior biomass, double mustYield, double largestCatch)
    {
        // K is usually 4 to 50 times the largest catch. A prior is too small or too large only if its far end is too, so a vague one passes.
        const double LeastMedian = 1.5;
        const double LeastUpperEnd = 3;
        const double MostMedian = 200;
        const double MostLowerEnd = 50;
        double median = biomass.Quantile(0.5);
        double lowerEnd = biomass.IsInformative ? biomass.Quantile(0.025) : biomass.Lower;
        if (median < LeastMedian * mustYield && biomass.Quantile(0.9) < LeastUpperEnd * mustYield)
        {
            Add(
                Say(
                    $"By {subject} the stock is about {Number(median)}, which is too small to give a year's catch of {Number(mustYield)}. "
                        + $"Check that the two are in the same unit."
                )
            );
        }
        else if (largestCatch > 0 && median > MostMedian * largestCatch && lowerEnd > MostLowerEnd * largestCatch)
        {
            Add(
                Say(
                    $"By {subject} the stock is about {Number(median)}, or {Times(Math.Log(median / largestCatch))} the largest catch of "
                        + $"{Number(largestCatch)}, so fishing would hardly touch it. Check that the two are in the same unit."
                )
            );
        }
    }
}
