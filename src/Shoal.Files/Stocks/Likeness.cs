using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>The things that stand beside catches and indices in a table, and are neither.</summary>
internal enum Measure
{
    Time,
    Code,
    Count,
    Share,

    /// <summary>Such as a temperature, an engine power, a quota or a price.</summary>
    Condition,

    /// <summary>Another column's logarithm, running total or confidence limit.</summary>
    Derived,

    /// <summary>A length, an age or a mean weight.</summary>
    Size,

    /// <summary>One of several columns for classes of length or age.</summary>
    Class,
}

/// <summary>What a series looks like, if not a catch or an index.</summary>
/// <param name="Measure">The kind of quantity that it seems to hold.</param>
/// <param name="IsSure">Whether its name and its values leave no other reading.</param>
internal sealed record Likeness(Measure Measure, bool IsSure)
{
    /// <summary>What follows "looks like".</summary>
    public Message Words =>
        Measure switch
        {
            Measure.Time => Say("times or dates"),
            Measure.Code => Say("codes or serial numbers"),
            Measure.Count => Say("counts of hauls, vessels or samples"),
            Measure.Share => Say("shares or percentages"),
            Measure.Condition => Say("conditions of the sea or the fishery"),
            Measure.Derived => Say("another column's logarithms, running totals or limits"),
            _ => Say("lengths or ages"),
        };

    /// <summary>Warns of series that are used as catches, or as indices, though each looks like something else.</summary>
    public static void Warn(Role usedAs, IEnumerable<RawSeries> unlikely)
    {
        foreach (
            IGrouping<(Table Table, Measure), RawSeries> group in unlikely.GroupBy(series =>
                (series.Table, series.Likeness!.Measure)
            )
        )
        {
            Likeness likeness = group.First().Likeness!;
            group.Key.Table.Grid.Warn(
                usedAs == Role.Catch
                    ? Say($"what is added to the catch looks like {likeness.Words}: {RawSeries.NamesOf(group)}.")
                    : Say(
                        $"what is fitted as an index of abundance looks like {likeness.Words}: {RawSeries.NamesOf(group)}."
                    )
            );
        }
    }
}
