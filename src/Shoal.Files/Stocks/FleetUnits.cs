using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>Keeps catches in different units from being added.</summary>
internal static class FleetUnits
{
    /// <param name="fleets">The catches that are to be added up.</param>
    /// <param name="areListed">Whether the model file names them, which turns an error into a warning.</param>
    public static void Check(List<RawSeries> fleets, bool areListed)
    {
        if (fleets.Find(fleet => Units.Parse(fleet.Unit) is not null) is not { } first)
        {
            return;
        }

        CatchUnit unit = Units.Parse(first.Unit)!.Value;
        RawSeries? other = fleets.Find(fleet =>
            !Numerals.IsMissing(fleet.Unit) && (fleet.Unit == "weight" ? unit.IsFish : Units.Parse(fleet.Unit) != unit)
        );
        if (other is null)
        {
            // Tonnes go without saying, so another unit is often stated only where it differs.
            if (unit != CatchUnit.Tonne && fleets.Find(fleet => fleet.Unit.Length == 0) is { } silent)
            {
                first.Warn(
                    Say(
                        $"'{first.Name}' is in {first.Unit}, and is added to '{silent.Name}', which states no unit. Check that they agree."
                    )
                );
            }
        }
        else if (areListed)
        {
            other.Warn(
                Say(
                    $"'{first.Name}' is in {first.Unit} and '{other.Name}' in {other.Unit}, but they are added as they are. Put them in one unit."
                )
            );
        }
        else
        {
            throw Refusal(fleets, first, other);
        }
    }

    /// <summary>Leaving a column out is safe only if it is the same catch over again.</summary>
    private static InputException Refusal(List<RawSeries> fleets, RawSeries first, RawSeries other)
    {
        // A production model needs weights, and not numbers of fish.
        CatchUnit? unit = Units.Parse(Units.Parse(first.Unit) is { IsFish: true } ? other.Unit : first.Unit);
        List<RawSeries> kept = fleets.FindAll(fleet => fleet.Unit.Length == 0 || Units.Parse(fleet.Unit) == unit);
        Message cause = Say(
            $"'{first.Name}' and '{other.Name}' are in different units ({Wording.Excerpt(first.Unit)} and {Wording.Excerpt(other.Unit)}), and Shoal converts none."
        );
        return fleets.Except(kept).All(copy => kept.Exists(fleet => IsSameCatch(fleet, copy)))
            ? other
                .Table.HeaderFault(
                    Say($"{cause} They seem to be one catch twice. If so, list the one to use in data.fleets.")
                )
                .Guessing(
                    "fleets",
                    FleetChoice.NamesOf(kept),
                    Say("the other columns are the same catches in another unit")
                )
            : other.Table.HeaderFault(Say($"{cause} Put all the catches in one unit."));
    }

    /// <summary>Whether one column is a fixed multiple of another, but for rounding.</summary>
    public static bool KeepOneRatio(RawSeries first, RawSeries second) =>
        Measures.Pairs(first, second).Select(pair => pair.X / pair.Y).Where(double.IsNormal).ToArray()
            is [_, _, ..] ratios
        && ratios.Max() < 1.01 * ratios.Min();

    /// <summary>Whether two columns have one name but for the unit, or keep one ratio.</summary>
    private static bool IsSameCatch(RawSeries fleet, RawSeries copy) =>
        Stem(fleet) == Stem(copy) || KeepOneRatio(fleet, copy);

    private static string Stem(RawSeries fleet) =>
        Folding.Key(Vocabulary.WithoutUnit(fleet.Name)) is var key
        && key.EndsWith(Folding.Key(fleet.Unit), StringComparison.Ordinal)
            ? key[..^Folding.Key(fleet.Unit).Length]
            : key;
}
