using Shoal.Files.Models;
using Shoal.Files.Settings;
using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>Decides which columns add up to the catch. One too many or too few changes every result, so doubt is an error.</summary>
internal static class FleetChoice
{
    public static List<RawSeries> Choose(Setting data, List<Source> tables, List<Source> indexTables, List<string> doubts)
    {
        if (data["fleets"] is { } listed)
        {
            return SeriesNames.Pick(
                listed,
                [.. tables.SelectMany(table => table.Series).OrderBy(series => series.Role != Role.Catch).DistinctBy(series => series.Name)]
            );
        }

        string[] indices = [.. data["indices"]?.Items.Select(item => Folding.Key(item.Scalar())) ?? []];
        return SeriesNames.Distinct(
            [.. tables.SelectMany(table => WithoutTotal(InOneUnit(InTable(table, indexTables.Contains(table) ? indices : null, doubts)), doubts))]
        );
    }

    /// <param name="table">A table of catches.</param>
    /// <param name="listedIndices">If it holds the indices too, the keys of any that the user has listed.</param>
    /// <param name="doubts">Where to note a choice that the user should confirm.</param>
    private static List<RawSeries> InTable(Source table, string[]? listedIndices, List<string> doubts)
    {
        List<RawSeries> named = table.Series.FindAll(series => series.Role is Role.Catch or Role.ExtraCatch);
        List<RawSeries> unknown = table.Series.FindAll(series =>
            series.Role == Role.Unknown && listedIndices?.Contains(Folding.Key(series.Name)) != true
        );

        // Beside a column called catch, others are something else. Beside a total catch, two or more are its parts.
        bool saysCatch = named.Exists(series => series.Role == Role.Catch && (unknown.Count < 2 || !Vocabulary.Total.IsIn(series.Name)));
        List<RawSeries> fleets = saysCatch ? named : [.. table.Series.Intersect(named.Concat(unknown))];
        if (fleets.Count == 0)
        {
            string columns = Wording.List(table.Series.Select(series => $"'{series.Name}'").DefaultIfEmpty("no column of numbers"), most: 8);
            throw new InputException(
                $"{table.Grid.Place}: no column looks like a catch; it has {columns}. Check the order of the files, or name the columns in data.fleets."
            );
        }

        if (listedIndices is [] && named.Count == 0 && fleets.Count > 1 && !table.Series.Exists(series => series.Role == Role.Index))
        {
            doubts.Add(
                $"{table.Grid.Place}: {Wording.List(fleets.Select(fleet => $"'{fleet.Name}'"), most: 8)} are all added up as catch. If some are indices, list those in data.indices."
            );
        }

        // Among fleets with names of their own, SE may be Sweden, N the north, and Survey a research catch.
        List<RawSeries> doubtful =
        [
            .. table
                .Series.Except(fleets)
                .Where(series =>
                    series.Role switch
                    {
                        Role.Unknown => listedIndices is null && !Vocabulary.Total.IsIn(series.Name),
                        Role.Se or Role.Cv => !Roles.LooksLikeErrors(series)
                            && !table.Series.Exists(other =>
                                other != series && (Roles.IsErrorOf(series, other.Name) || (other.Errors == series && !fleets.Contains(other)))
                            ),
                        Role.Aside => !saysCatch && !CountsRows(series),
                        Role.Index => !saysCatch && listedIndices is null && !series.Name.Contains("cpue", StringComparison.OrdinalIgnoreCase),
                        _ => false,
                    }
                ),
        ];
        return doubtful.Count == 0
            ? fleets
            : throw Fault(doubtful[0], $"'{doubtful[0].Name}' may or may not be a catch.")
                .Guessing("fleets", NamesOf(fleets), $"add {Wording.List(doubtful.Select(series => series.Name), "or")} if that is catch too");
    }

    private static List<RawSeries> InOneUnit(List<RawSeries> fleets)
    {
        RawSeries[] units = [.. fleets.Where(fleet => !fleet.Table.Options.IsPlain && UnitOf(fleet) is not null).DistinctBy(UnitOf)];
        return units.Length < 2
            ? fleets
            : throw Fault(units[1], $"'{units[0].Name}' and '{units[1].Name}' are in different units, and Shoal converts none.")
                .Guessing(
                    "fleets",
                    NamesOf(fleets.Where(fleet => UnitOf(fleet) == UnitOf(units[0]))),
                    "the columns in one unit; convert and add any others that are further catch"
                );

        static string? UnitOf(RawSeries fleet) =>
            Folding.Key(Vocabulary.UnitOf(fleet.Name)) switch
            {
                "t" or "mt" or "ton" or "tons" or "tonnes" or "toneladas" or "吨" => "t",
                "kg" or "公斤" or "千克" => "kg",
                "lb" or "lbs" or "pounds" => "lb",
                "kt" or "1000t" or "000t" or "千吨" => "kt",
                "万吨" or "10000t" => "10 kt",
                "n" or "no" or "number" or "numbers" or "尾" => "number",
                _ => null,
            };
    }

    /// <summary>Adding a total to its parts would double the catch.</summary>
    private static List<RawSeries> WithoutTotal(List<RawSeries> fleets, List<string> doubts)
    {
        if (fleets.Count < 2 || fleets[0].Table.Options.IsPlain)
        {
            return fleets;
        }

        double[] sums =
        [
            .. fleets.Select(fleet =>
                fleet.Entries.Sum(entry => fleet.Table.Number(entry.Row, entry.Column, canBeNegative: false) is > 0 and double value ? value : 0)
            ),
        ];
        double all = sums.Sum();
        RawSeries[] totals = [.. fleets.Where(fleet => Vocabulary.Total.IsIn(fleet.Name))];
        RawSeries[] halves =
        [
            .. fleets.Where((fleet, i) => all > 0 && Math.Abs((2 * sums[i]) - all) <= (totals.Contains(fleet) ? 1e-3 : 1e-6) * sums[i]),
        ];
        if (halves.FirstOrDefault(fleet => totals.Contains(fleet) || (fleets.Count > 2 && Vocabulary.Catch.Is(fleet.Name))) is { } total)
        {
            total.Table.Grid.Remarks.Add($"'{total.Name}' left out as the total of the other catches");
            return fleets.FindAll(other => other != total);
        }

        if (totals.Length > 0 && totals.Length < fleets.Count && fleets.Except(totals).Any(fleet => fleet.Role != Role.ExtraCatch))
        {
            throw Fault(totals[0], $"'{totals[0].Name}' is not the sum of the other catches.")
                .Guessing("fleets", NamesOf([totals[0]]), "the total, which is not the sum of the other columns");
        }

        doubts.AddRange(
            halves
                .Where(_ => fleets.Count > 2)
                .Select(fleet =>
                    $"{fleet.Table.Grid.Place}: '{fleet.Name}' equals the sum of the other catches, and is added to them. If it is their total, list the others in data.fleets."
                )
        );
        return fleets;
    }

    private static bool CountsRows(RawSeries series) =>
        series.Entries.Select(entry => Numerals.Parse(series.Table.Grid[entry.Row, entry.Column], '.')).Order().ToArray() is var values
        && values.Distinct().Count() == values.Length
        && values[^1] - values[0] == values.Length - 1;

    private static InputException Fault(RawSeries series, string cause) =>
        series.Table.Grid.Fault(series.Table.HeaderRow, $"{cause} List the columns to add up in data.fleets.");

    private static string NamesOf(IEnumerable<RawSeries> fleets) => TomlText.List(fleets.Select(fleet => TomlText.Of(fleet.Name)));
}
