namespace Shoal.Files.Stocks;

/// <summary>Gives each index its column of errors: the one that data.se_columns names, or one of its name in the table of errors, or one beside it.</summary>
internal static class ErrorChoice
{
    /// <param name="observed">The indices, or the auxiliary series.</param>
    /// <param name="isOnlyIndex">Whether there is just one, so that a column called only "SE" must be its own.</param>
    /// <param name="tables">The tables of errors.</param>
    /// <param name="key">The setting that named those.</param>
    /// <param name="data">The [data] table.</param>
    /// <param name="sources">All the open tables.</param>
    public static void Attach(
        List<RawSeries> observed,
        bool isOnlyIndex,
        List<Source> tables,
        Setting? key,
        Setting data,
        Sources sources
    )
    {
        key?.RefuseIf(
            tables.Count > 0 && observed.Count == 0,
            Say("there are no series for these to be the errors of.")
        );

        Setting? pairs = data["se_columns"];
        List<RawSeries> separate = [.. tables.SelectMany(table => table.Series).Except(observed)];
        foreach (
            Source table in tables.Where(table =>
                !table.Series.Intersect(observed).Any() && Vocabulary.Cv.IsIn(table.Grid.Name)
            )
        )
        {
            table
                .Series.FindAll(series => !series.IsError && !series.Table.Options.IsPlain)
                .ForEach(series => series.Role = Role.Cv);
        }

        foreach (
            RawSeries series in observed.Where(series =>
                series.Covariance is null && !(sources.IsTimed && series.Ratio is not null)
            )
        )
        {
            List<RawSeries> beside =
            [
                .. sources
                    .Used.Where(table => table.Grid == series.Table.Grid)
                    .SelectMany(table => table.Series)
                    .Except(observed),
            ];
            series.Errors =
                pairs?.Entries.Keys.Find(name => name, series.Name) is { } listed
                    ? SeriesNames.Pick(pairs.Required(listed), [.. separate.Union(beside)])[0]
                : separate.Count > 0 ? InTableOfErrors(series)
                : pairs is null && beside.Contains(series.Errors!) ? series.Errors
                : null;

            // An error column that found no owner is not passed over while an index beside it has none.
            if (
                series.Errors is null
                && pairs is null
                && separate.Count == 0
                && beside.Find(one => one.IsError && !beside.Concat(observed).Any(owner => owner.Errors == one))
                    is { } stray
            )
            {
                throw stray
                    .Table.HeaderFault(
                        Say(
                            $"'{stray.Name}' looks like a standard error, but not of which index. Pair them, as in data.se_columns = {{ {TomlText.Key(series.Name)} = \"{stray.Name}\" }}. If it is an index itself, list it in data.indices."
                        )
                    )
                    .Guessing(
                        "se_columns",
                        "{}",
                        Say($"no errors are used, since nothing says which index '{stray.Name}' belongs to")
                    );
            }
        }

        RawSeries? InTableOfErrors(RawSeries series) =>
            separate.Find(one => one.Name, series.Name)
            ?? separate.Find(one => Roles.IsErrorOf(one, series.Name) || one == series.Errors)
            ?? (isOnlyIndex && separate is [var only] && (only.IsError || Vocabulary.Value.Is(only.Name)) ? only : null)
            ?? (
                data["missing_se"] is { IsNumber: true }
                    ? null
                    : throw new InputException(
                        Say(
                            $"{tables[0].Grid.Place}: there is no column for '{series.Name}'. {Wording.Suggest(series.Name, separate.Select(one => one.Name))} Rename it, pair them in data.se_columns, or set data.missing_se to a number."
                        )
                    )
            );
    }
}
