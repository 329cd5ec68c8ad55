using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>Decides which columns add up to the catch. One too many or too few changes every result, so doubt is an error.</summary>
internal static class FleetChoice
{
    /// <summary>In a table of catches, a column that is called only this is the catch, and no fleet.</summary>
    private static readonly Vocabulary Amounts = new(
        "t mt kg tons tonnes toneladas weight quantity quantite cantidad quantidade peso poids 重量 吨"
    );

    public static List<RawSeries> Choose(Setting data, List<Source> tables, List<Source> indexTables)
    {
        if (data["fleets"] is { } listed)
        {
            List<RawSeries> picked = SeriesNames.Pick(
                listed,
                [
                    .. tables
                        .SelectMany(table => table.Series)
                        .OrderBy(series => series.Role != Role.Catch)
                        .DistinctBy(series => series.Name),
                ]
            );
            Likeness.Warn(Role.Catch, picked.Where(fleet => fleet.Likeness is { IsSure: true }));
            FleetUnits.Check(picked, areListed: true);
            return picked;
        }

        string[] indices = [.. data["indices"]?.Items.Select(item => Folding.Key(item.Scalar())) ?? []];
        try
        {
            List<List<RawSeries>> byTable = tables.ConvertAll(In);
            FleetUnits.Check([.. byTable.SelectMany(fleets => fleets)], areListed: false);
            return SeriesNames.Distinct([.. byTable.SelectMany(CatchTotals.Without)]);
        }
        catch (InputException error) when (tables.Count > 1 && error.Remedy() is { Key: "fleets" } remedy)
        {
            // The key lists the fleets of every table, so an answer about one table must keep those of the rest.
            string[] asked = Listed(remedy);
            string[] others =
            [
                .. tables
                    .Where(table => !table.Series.Exists(series => asked.Contains(series.Name)))
                    .SelectMany(table =>
                        InputException.Or<string[]>(
                            () => [.. CatchTotals.Without(In(table)).Select(fleet => fleet.Name)],
                            fault => Listed(fault.Remedy())
                        )
                    ),
            ];
            string[] answers =
            [
                .. remedy
                    .Others.Prepend(remedy.Value)
                    .Select(value => TomlText.Of(others.Union(Listed(remedy with { Value = value })))),
            ];
            throw error.Guessing(remedy.Key, answers[0], remedy.Reason, answers[1..]);
        }

        List<RawSeries> In(Source table) => InTable(table, indexTables.Contains(table) ? indices : null);

        static string[] Listed(Remedy? remedy) =>
            remedy is { Key: "fleets" }
                ? [.. Toml.TomlReader.ReadValue(remedy.Value, [], Origin.Shoal)!.Items.Select(name => name.Text())]
                : [];
    }

    public static string NamesOf(IEnumerable<RawSeries> fleets) => TomlText.Of(fleets.Select(fleet => fleet.Name));

    /// <param name="table">A table of catches.</param>
    /// <param name="listedIndices">If it holds the indices too, the keys of any that the user has listed.</param>
    private static List<RawSeries> InTable(Source table, string[]? listedIndices)
    {
        List<RawSeries> possible = table.Series.FindAll(series => series.Likeness is not { IsSure: true });
        List<RawSeries> unknown = possible.FindAll(series =>
            series.Role == Role.Unknown && listedIndices?.Contains(Folding.Key(series.Name)) != true
        );
        List<RawSeries> named = [.. possible.Where(series => series.Role is Role.Catch or Role.ExtraCatch)];
        if (named.Count == 0 && unknown.FindAll(series => Amounts.Is(series.Name)) is [var amount])
        {
            amount.Role = Role.Catch;
            named.Add(amount);
            unknown.Remove(amount);
        }

        // Beside a column called catch, others are something else. Beside a total catch, two or more are its parts.
        bool saysCatch = named.Exists(series =>
            series.Role == Role.Catch && (unknown.Count < 2 || !Vocabulary.Total.IsIn(series.Name))
        );
        List<RawSeries> fleets = saysCatch ? named : [.. table.Series.Intersect(named.Concat(unknown))];
        if (saysCatch && unknown.Exists(CatchTotals.IsNamedTotal))
        {
            // Such a total is not among the fleets, and needs no warning if it is only their sum.
            List<RawSeries> withTotals =
            [
                .. table.Series.Intersect(named.Concat(unknown.Where(CatchTotals.IsNamedTotal))),
            ];
            fleets = [.. CatchTotals.DropSums(withTotals).Intersect(named)];
        }

        if (fleets.Count == 0)
        {
            Message columns = Phrases.List(
                table
                    .Series.Select(series =>
                        series.Likeness is { } likeness
                            ? Say($"'{series.Name}' ({likeness.Words})")
                            : $"'{series.Name}'"
                    )
                    .DefaultIfEmpty(Say("no column of numbers")),
                most: 8
            );
            throw new InputException(
                Say(
                    $"{table.Grid.Place}: no column looks like a catch; it has {columns}. Check the order of the files. If some do hold catches, list those in data.fleets."
                )
            );
        }

        if (listedIndices is [] && named.Count == 0 && fleets.Count > 1 && table.Role is Role.Unknown or Role.Effort)
        {
            table.Grid.Warn(
                Say(
                    $"{RawSeries.NamesOf(fleets)} are all added up as catch. If some are indices, list those in data.indices."
                )
            );
        }

        // A fleet may be called "FAD sets" or "Deep trawl", be numbered, or take the same few tonnes each year. It is added, with a warning.
        List<RawSeries> unlikely = fleets.FindAll(fleet =>
            fleet is { IsCode: false, Likeness.Measure: Measure.Code or Measure.Share or Measure.Size }
        );
        Likeness.Warn(
            Role.Catch,
            fleets.Where(fleet =>
                fleet.Likeness is not null
                && !(fleet.IsCode && (fleet.RoughValues.Contains(0) || fleet.RoughValues.Max() > 9))
            )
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
                                other != series
                                && (
                                    Roles.IsErrorOf(series, other.Name)
                                    || (other.Errors == series && !fleets.Contains(other))
                                )
                            ),
                        Role.Aside => !saysCatch && !CountsRows(series),
                        Role.Index => !saysCatch
                            && listedIndices is null
                            && !series.Name.Contains("cpue", StringComparison.OrdinalIgnoreCase),
                        _ => false,
                    }
                ),
        ];
        return doubtful.Count == 0
            ? fleets
            : throw Fault(doubtful[0], Say($"'{doubtful[0].Name}' may or may not be a catch."))
                .Guessing(
                    "fleets",
                    NamesOf(fleets.Except(unlikely).DefaultIfEmpty(fleets[0])),
                    Say($"add {Phrases.List(doubtful.Select(series => series.Name), "or")} if that is catch too"),
                    NamesOf(fleets.Union(doubtful))
                );
    }

    private static bool CountsRows(RawSeries series) =>
        series.Entries.Select(entry => Numerals.Parse(series.Cell(entry), '.')).Order().ToArray() is var values
        && values.Distinct().Count() == values.Length
        && values[^1] - values[0] == values.Length - 1;

    public static InputException Fault(RawSeries series, Message cause) =>
        series.Table.HeaderFault(Say($"{cause} List the columns to add up in data.fleets."));
}
