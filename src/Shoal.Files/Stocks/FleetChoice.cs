using Shoal.Files.Models;
using Shoal.Files.Settings;
using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>Decides which columns add up to the catch. One too many or too few changes every result, so doubt is an error.</summary>
internal static class FleetChoice
{
    public static List<RawSeries> Choose(Setting data, List<Source> tables, List<Source> indexTables)
    {
        if (data["fleets"] is { } listed)
        {
            List<RawSeries> picked = SeriesNames.Pick(
                listed,
                [.. tables.SelectMany(table => table.Series).OrderBy(series => series.Role != Role.Catch).DistinctBy(series => series.Name)]
            );
            WarnOfLikeness(picked.Where(fleet => fleet.Likeness is { IsSure: true }));
            FleetUnits.Check(picked, areListed: true);
            return picked;
        }

        string[] indices = [.. data["indices"]?.Items.Select(item => Folding.Key(item.Scalar())) ?? []];
        List<List<RawSeries>> byTable = tables.ConvertAll(table => InTable(table, indexTables.Contains(table) ? indices : null));
        FleetUnits.Check([.. byTable.SelectMany(fleets => fleets)], areListed: false);
        return SeriesNames.Distinct([.. byTable.SelectMany(WithoutTotal)]);
    }

    public static string NamesOf(IEnumerable<RawSeries> fleets) => TomlText.List(fleets.Select(fleet => TomlText.Of(fleet.Name)));

    /// <param name="table">A table of catches.</param>
    /// <param name="listedIndices">If it holds the indices too, the keys of any that the user has listed.</param>
    private static List<RawSeries> InTable(Source table, string[]? listedIndices)
    {
        List<RawSeries> possible = table.Series.FindAll(series => series.Likeness is not { IsSure: true }),
            named = possible.FindAll(series => series.Role is Role.Catch or Role.ExtraCatch),
            unknown = possible.FindAll(series => series.Role == Role.Unknown && listedIndices?.Contains(Folding.Key(series.Name)) != true);

        // Beside a column called catch, others are something else. Beside a total catch, two or more are its parts.
        bool saysCatch = named.Exists(series => series.Role == Role.Catch && (unknown.Count < 2 || !Vocabulary.Total.IsIn(series.Name)));
        List<RawSeries> fleets = saysCatch ? named : [.. table.Series.Intersect(named.Concat(unknown))];
        if (fleets.Count == 0)
        {
            string columns = Wording.List(
                table
                    .Series.Select(series => $"'{series.Name}'{(series.Likeness is { } likeness ? $" ({likeness.Words})" : "")}")
                    .DefaultIfEmpty("no column of numbers"),
                most: 8
            );
            throw new InputException(
                $"{table.Grid.Place}: no column looks like a catch; it has {columns}. Check the order of the files. If some do hold catches, list those in data.fleets."
            );
        }

        if (listedIndices is [] && named.Count == 0 && fleets.Count > 1 && !table.Series.Exists(series => series.Role == Role.Index))
        {
            table.Grid.Warn(() => Say($"{RawSeries.NamesOf(fleets)} are all added up as catch. If some are indices, list those in data.indices."));
        }

        // A fleet may be called "Small boats", be numbered, or take the same few tonnes each year. It is added, with a warning.
        List<RawSeries> unlikely = fleets.FindAll(fleet =>
            fleet.Likeness is { } likeness && !(fleet.IsCode || likeness.Measure == Measure.Class || Measures.MayNameFleet(fleet.Topic))
        );
        WarnOfLikeness(
            fleets.Where(fleet => fleet.Likeness is not null && !(fleet.IsCode && (fleet.Glanced.Contains(0) || fleet.Glanced.Max() > 9)))
        );

        // Among fleets with names of their own, SE may be Sweden, N the north, and Survey a research catch.
        List<RawSeries> doubtful =
        [
            .. unlikely,
            .. possible
                .Except(fleets)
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
                .Guessing(
                    "fleets",
                    NamesOf(fleets.Except(unlikely).DefaultIfEmpty(fleets[0])),
                    $"add {Wording.List(doubtful.Select(series => series.Name), "or")} if that is catch too"
                );
    }

    public static void WarnOfLikeness(IEnumerable<RawSeries> fleets)
    {
        foreach (IGrouping<(Table Table, Measure), RawSeries> group in fleets.GroupBy(fleet => (fleet.Table, fleet.Likeness!.Measure)))
        {
            group.Key.Table.Grid.Warn(() =>
                Say($"what is added to the catch looks like {group.First().Likeness!.Words}: {RawSeries.NamesOf(group)}.")
            );
        }
    }

    /// <summary>Adding a total to its parts would double the catch.</summary>
    private static List<RawSeries> WithoutTotal(List<RawSeries> fleets)
    {
        if (fleets.Count < 2 || fleets[0].Table.Options.IsPlain)
        {
            return fleets;
        }

        double[] sums =
        [
            .. fleets.Select(fleet =>
                fleet.Entries.Sum(entry =>
                    fleet.Table.Read(entry.Row, entry.Column, fleet.Table.Grid[entry.Row, entry.Column]) is > 0 and double value ? value : 0
                )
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
            total.IsTotal = true;
            total.Table.Grid.Remarks.Add($"'{total.Name}' left out as the total of the other catches");
            return fleets.FindAll(other => other != total);
        }

        if (totals.Length > 0 && totals.Length < fleets.Count && fleets.Except(totals).Any(fleet => fleet.Role != Role.ExtraCatch))
        {
            throw Fault(totals[0], $"'{totals[0].Name}' is not the sum of the other catches.")
                .Guessing("fleets", NamesOf([totals[0]]), "the total, which is not the sum of the other columns");
        }

        foreach (RawSeries fleet in halves.Where(_ => fleets.Count > 2))
        {
            fleet.Table.Grid.Warn(() =>
                Say(
                    $"'{fleet.Name}' equals the sum of the other catches, and is added to them. If it is their total, list the others in data.fleets."
                )
            );
        }

        return fleets;
    }

    private static bool CountsRows(RawSeries series) =>
        series.Entries.Select(entry => Numerals.Parse(series.Table.Grid[entry.Row, entry.Column], '.')).Order().ToArray() is var values
        && values.Distinct().Count() == values.Length
        && values[^1] - values[0] == values.Length - 1;

    private static InputException Fault(RawSeries series, string cause) =>
        series.Table.Grid.Fault(series.Table.HeaderRow, $"{cause} List the columns to add up in data.fleets.");
}
