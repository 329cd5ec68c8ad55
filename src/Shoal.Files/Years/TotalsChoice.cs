using Shoal.Files.Stocks;
using Shoal.Files.Tables;

namespace Shoal.Files.Years;

/// <summary>Decides which columns of a table of totals are an age-structured model's fleets, or its indices. One that the model names always is.</summary>
internal static class TotalsChoice
{
    /// <param name="all">The series of one table.</param>
    /// <param name="wanted">Catch or index.</param>
    /// <param name="hasBoth">Whether the table is that of the catches and of the indices, so that each leaves the other's columns in silence.</param>
    public static List<RawSeries> Keep(List<RawSeries> all, Role wanted, bool hasBoth)
    {
        if (all is not [{ Table: { Options.IsPlain: false } table }, ..])
        {
            return all;
        }

        bool saysCatch = all.Exists(series => series.Role == Role.Catch);
        List<RawSeries> fleets = all.FindAll(IsFleet);
        List<RawSeries> indices = all.FindAll(IsIndex);
        List<RawSeries> kept = wanted == Role.Catch ? fleets : indices;
        List<RawSeries> unused = [.. all.Except(hasBoth ? [.. fleets, .. indices] : kept)];
        string section = wanted == Role.Catch ? "fleets" : "indices";
        if (kept.Count == 0)
        {
            throw table.HeaderFault(
                Say(
                    $"no column looks like {(wanted == Role.Catch ? Say("a catch") : Say("an index"))}; it has {RawSeries.NamesOf(all)}. If one really is, give it a table, as [{section}.NAME]."
                )
            );
        }

        if (unused.Count > 0)
        {
            table.Grid.Warn(
                Say(
                    $"some numbers are not used: {RawSeries.NamesOf(unused)}. To use a column, give it a table, as [{section}.NAME]. Standard errors go in data.se."
                )
            );
        }

        Likeness.Warn(
            wanted,
            kept.Where(series =>
                series.Likeness is { } likeness && (likeness.IsSure || !(IsNamed(series) || series.IsCode))
            )
        );
        if (wanted == Role.Catch)
        {
            FleetUnits.Check(
                kept,
                areListed: kept.TrueForAll(IsNamed) && !kept.Exists(fleet => fleet.Unit != Units.InName(fleet.Name))
            );
        }

        return kept;

        bool IsNamed(RawSeries series) => table.Options.IsListed(series.Name);

        bool IsFleet(RawSeries series) =>
            hasBoth
                ? series.Likeness is null
                    && (series.Role is Role.Catch or Role.ExtraCatch || (series.Role == Role.Unknown && !saysCatch))
                : IsNamed(series)
                    || (
                        series.Likeness is not { IsSure: true }
                        && series.Role != Role.Effort
                        && !all.Exists(owner =>
                            owner.Errors == series
                            && (Roles.IsErrorOf(series, owner.Name) || Roles.LooksLikeErrors(series))
                        )
                        && !(
                            series.Role == Role.Index
                            && (saysCatch || series.Name.Contains("cpue", StringComparison.OrdinalIgnoreCase))
                        )
                    );

        bool IsIndex(RawSeries series) =>
            !(hasBoth && IsFleet(series))
            && (
                IsNamed(series)
                || (
                    series.Role is Role.Index or Role.Unknown or Role.ExtraCatch
                    && (series.Likeness is null || (all.Count == 1 && !series.Likeness.IsSure))
                )
            );
    }
}
