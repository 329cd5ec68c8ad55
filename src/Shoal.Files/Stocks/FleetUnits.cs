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
        RawSeries? other = fleets.Find(fleet => fleet.Unit.Length > 0 && !Numerals.IsMissing(fleet.Unit) && Units.Parse(fleet.Unit) != unit);
        if (other is null)
        {
            // Tonnes go without saying, so another unit is often stated only where it differs.
            if (unit != CatchUnit.Tonne && fleets.Find(fleet => fleet.Unit.Length == 0) is { } silent)
            {
                first.Table.Grid.Warn(() =>
                    Say($"'{first.Name}' is in {first.Unit}, and is added to '{silent.Name}', which states no unit. Check that they agree.")
                );
            }
        }
        else if (areListed)
        {
            other.Table.Grid.Warn(() =>
                Say($"'{first.Name}' is in {first.Unit} and '{other.Name}' in {other.Unit}, but they are added as they are. Put them in one unit.")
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
        List<RawSeries> kept = fleets.FindAll(fleet => fleet.Unit.Length == 0 || Units.Parse(fleet.Unit) == Units.Parse(first.Unit));
        string cause =
            $"'{first.Name}' and '{other.Name}' are in different units ({Wording.Excerpt(first.Unit)} and {Wording.Excerpt(other.Unit)}), and Shoal converts none.";
        return fleets.Except(kept).All(copy => kept.Exists(fleet => IsSameCatch(fleet, copy)))
            ? other
                .Table.Grid.Fault(other.Table.HeaderRow, $"{cause} They seem to be one catch twice. If so, list the one to use in data.fleets.")
                .Guessing("fleets", FleetChoice.NamesOf(kept), "the other columns are the same catches in another unit")
            : other.Table.Grid.Fault(other.Table.HeaderRow, $"{cause} Put all the catches in one unit.");
    }

    /// <summary>Whether two columns have one name but for the unit, or keep one ratio.</summary>
    private static bool IsSameCatch(RawSeries fleet, RawSeries copy)
    {
        double[] ratios = [.. fleet.Glanced.Zip(copy.Glanced, (a, b) => a / b).Where(double.IsNormal)];
        return Folding.Key(Vocabulary.WithoutUnit(fleet.Name)) == Folding.Key(Vocabulary.WithoutUnit(copy.Name))
            || (ratios.Length >= 2 && ratios.Max() < 1.01 * ratios.Min());
    }
}
