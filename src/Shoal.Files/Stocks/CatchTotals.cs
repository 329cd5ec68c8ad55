namespace Shoal.Files.Stocks;

/// <summary>Keeps a catch from being counted twice: as a total beside its parts, or as two versions of one series.</summary>
internal static class CatchTotals
{
    /// <summary>A total may differ from the sum of its rounded parts by this share.</summary>
    private const double Rounding = 1e-3;

    /// <summary>Two columns that stay within this share of each other, and move together, may be one catch.</summary>
    private const double Closeness = 0.15;

    /// <summary>The columns of one table, without its totals and subtotals. One that is named as a total and is none is an error.</summary>
    public static List<RawSeries> Without(List<RawSeries> fleets)
    {
        if (fleets.Count < 2 || fleets[0].Table.Options.IsPlain)
        {
            return fleets;
        }

        List<RawSeries> parts = DropSums(fleets);
        RawSeries[] totals = [.. parts.Where(IsNamedTotal).OrderByDescending(fleet => fleet.Sum())];
        if (totals.Length > 0 && parts.Except(totals).Any(fleet => fleet.Role != Role.ExtraCatch))
        {
            throw FleetChoice
                .Fault(totals[0], Say($"'{totals[0].Name}' is not the sum of the other catches."))
                .Guessing(
                    "fleets",
                    FleetChoice.NamesOf([totals[0]]),
                    Say("the total, which is not the sum of the other columns"),
                    FleetChoice.NamesOf(parts.Except(totals))
                );
        }

        if (parts.Count <= Measures.MostCompared)
        {
            CheckCopies(parts);
        }

        return parts;
    }

    /// <summary>Marks the columns that are sums of others, and gives the rest.</summary>
    public static List<RawSeries> DropSums(List<RawSeries> fleets)
    {
        List<RawSeries> parts = [.. fleets];
        while (parts.OrderBy(fleet => fleet.Sum()).FirstOrDefault(fleet => IsSum(fleet, parts)) is { } total)
        {
            total.IsTotal = true;
            total.Table.Grid.Remarks.Add(Say($"'{total.Name}' left out as the total of other catches"));
            parts.Remove(total);
        }

        return parts;
    }

    public static bool IsNamedTotal(RawSeries fleet) => Vocabulary.Total.IsIn(fleet.Name);

    /// <summary>Whether a column is the sum of all the others; or, if it is named as a total, of a run of them just before or after it.</summary>
    private static bool IsSum(RawSeries total, List<RawSeries> all)
    {
        int place = all.IndexOf(total);
        double others = all.Sum(fleet => fleet.Sum()) - total.Sum();
        if (IsNamedTotal(total))
        {
            return IsEqual(others) || RunsUpTo(all.Take(place).Reverse()) || RunsUpTo(all.Skip(place + 1));
        }

        // Under any other name, chance or fixed shares could do the same in a short table or in round numbers.
        return all.Count > 2
            && IsEqual(others)
            && (
                Vocabulary.Catch.Is(total.Name)
                || (total.RoughValues.Length >= Measures.EnoughValues && !HasFixedShare(total, all))
            );

        bool IsEqual(double sum) =>
            total.Sum() > 0
            && Math.Abs(sum - total.Sum())
                <= Rounding * total.Sum() * (IsNamedTotal(total) || Vocabulary.Catch.Is(total.Name) ? 1 : 0.1);

        bool RunsUpTo(IEnumerable<RawSeries> run)
        {
            double sum = 0;
            foreach ((int count, RawSeries fleet) in run.Index())
            {
                sum += fleet.Sum();
                if (count > 0 && IsEqual(sum))
                {
                    return true;
                }
            }

            return false;
        }
    }

    private static bool HasFixedShare(RawSeries fleet, List<RawSeries> all) =>
        all.TrueForAll(other => FleetUnits.KeepOneRatio(fleet, other));

    private static void CheckCopies(List<RawSeries> fleets)
    {
        double all = fleets.Sum(fleet => fleet.Sum());
        foreach (
            RawSeries fleet in fleets.Where(fleet =>
                fleets.Count > 2 && Math.Abs((2 * fleet.Sum()) - all) < 1e-6 * fleet.Sum()
            )
        )
        {
            fleet.Warn(
                Say(
                    $"'{fleet.Name}' equals the sum of the other catches, and is added to them. If it is their total, list the others in data.fleets."
                )
            );
        }

        foreach (
            (RawSeries first, RawSeries second) in fleets.SelectMany(
                (fleet, i) => fleets.Skip(i + 1).Select(other => (fleet, other))
            )
        )
        {
            (double X, double Y)[] pairs = [.. Measures.Pairs(first, second)];
            if (
                pairs.Any(pair => Math.Abs(pair.X - pair.Y) > Closeness * Math.Max(pair.X, pair.Y))
                || !(Measures.Correlation(first, second) > 0.95)
            )
            {
                continue;
            }

            // A catch that was split by fixed shares keeps one ratio, as two estimates of it do not.
            if (first.Role == Role.Catch && second.Role == Role.Catch && !FleetUnits.KeepOneRatio(first, second))
            {
                throw FleetChoice
                    .Fault(
                        second,
                        Say(
                            $"'{first.Name}' and '{second.Name}' are nearly equal in every year, and may be two versions of one catch."
                        )
                    )
                    .Guessing(
                        "fleets",
                        FleetChoice.NamesOf(fleets.Where(fleet => fleet != first)),
                        Say($"leaves out '{first.Name}' as another version of '{second.Name}'"),
                        FleetChoice.NamesOf(fleets.Where(fleet => fleet != second)),
                        FleetChoice.NamesOf(fleets)
                    );
            }

            first.Warn(
                Say(
                    $"'{first.Name}' and '{second.Name}' are nearly equal in every year, and are added. If they are one catch, list only one in data.fleets."
                )
            );
        }
    }
}
