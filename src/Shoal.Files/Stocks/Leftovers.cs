using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>Names the series and the sheets that are not used, and warns of those that could be data.</summary>
internal static class Leftovers
{
    /// <summary>How a table was read, as a sentence; null for a plain text file of which everything is used.</summary>
    public static Message? Describe(Grid grid, IEnumerable<RawSeries> unused)
    {
        IEnumerable<Message> phrases = unused
            .Where(series => !series.IsTotal)
            .GroupBy(series => series.Likeness?.Words, series => series.Name)
            .Select(names =>
                names.Key is null ? Listing.NotUsed(names)! : Say($"{Listing.NotUsed(names)} ({names.Key})")
            );
        return grid.Describe(phrases) ?? (grid.Sheet is null ? null : Say($"{grid.Place}: a plain table."));
    }

    /// <summary>The sheets of each workbook that none of the used tables is on.</summary>
    public static IEnumerable<Message> DescribeSheets(IEnumerable<Grid> used) =>
        from book in used.GroupBy(grid => grid.Path)
        let names = OtherSheets(book).Select(sheet => sheet.Name).ToArray()
        where names.Length > 0
        select Say($"{book.Key}: {Noun(names.Length, "sheet")} {Listing.NotUsed(names)}.");

    public static IEnumerable<Message> DoubtSheets(IEnumerable<Grid> used) =>
        from book in used.GroupBy(grid => grid.Path)
        let file = Path.GetFileName(book.Key)
        let names = OtherSheets(book).Where(sheet => sheet.MayBeData).Select(sheet => sheet.Name).ToArray()
        where names.Length > 0
        select (
            Say(
                $"In {file}, the numbers on sheet {Listing.Quoted(names, most: 8)} are not used. If they are data, name the sheet in the model file."
            )
        );

    /// <summary>A warning of the unused series that could be catches, indices or errors, unless the model file has said which to use.</summary>
    public static IEnumerable<Message> Doubt(
        Source table,
        IReadOnlyCollection<RawSeries> used,
        Setting data,
        bool hasIndex
    )
    {
        RawSeries[] counts =
        [
            .. table.Series.Except(used).Where(series => series.Likeness?.Measure == Measure.Count && !hasIndex),
        ];
        if (counts.Length > 0 && data["indices"] is null)
        {
            yield return table.Grid.Doubt(
                Say(
                    $"there is no index, and some counts are not used: {RawSeries.NamesOf(counts)}. If they are effort, name this file in data.effort too."
                )
            );
        }

        RawSeries[] doubtful = [.. table.Series.Except(used).Except(counts).Where(MayBeData)];
        foreach (IGrouping<Measure?, RawSeries> group in doubtful.GroupBy(series => series.Likeness?.Measure))
        {
            yield return table.Grid.Doubt(
                group.First().Likeness is { } likeness
                    ? Say(
                        $"what looks like {likeness.Words} is not used: {RawSeries.NamesOf(group)}. If any of it is a catch or an index, list it in data.fleets or data.indices."
                    )
                    : Say(
                        $"some numbers that could be data are not used: {RawSeries.NamesOf(group)}. To confirm that, list the columns to use in data.fleets and data.indices."
                    )
            );
        }

        bool MayBeData(RawSeries series)
        {
            bool isChosen = series.Role switch
            {
                Role.Catch or Role.ExtraCatch => data["fleets"] is not null,
                Role.Index => data["indices"] is not null,
                _ => (data["indices"] ?? data["fleets"]) is not null,
            };
            return !isChosen
                && !series.IsTotal
                && series.RoughValues.Length > 0
                && !used.Any(other => other.RoughValues.SequenceEqual(series.RoughValues))
                && (series.Likeness, series.Role) switch
                {
                    ({ } likeness, _) => !likeness.IsSure || likeness.Measure >= Measure.Size,
                    (_, Role.Aside) => TimingColumns.SpictWords(series.Name) is not null
                        && series.RoughValues.Distinct().Count() > 1,
                    (_, Role.Effort) => !table.Series.Exists(other => other.Role == Role.Index && used.Contains(other)),
                    (_, Role.Se or Role.Cv) => !table.Series.Exists(owner =>
                        owner.Errors == series || Roles.IsErrorOf(series, owner.Name)
                    ),
                    _ => true,
                };
        }
    }

    private static IEnumerable<(string Name, bool MayBeData)> OtherSheets(IEnumerable<Grid> book) =>
        book.First().Sheets.Where(sheet => !book.Any(grid => grid.Sheet == sheet.Name));
}
