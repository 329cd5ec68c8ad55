namespace Shoal.Files.Stocks;

/// <summary>Decides which of the series in a model's files are its fleets, its indices and their errors.</summary>
internal sealed class SeriesChoice
{
    /// <param name="data">The [data] table.</param>
    /// <param name="sources">Its files.</param>
    /// <param name="named">The indices that the rest of the model file has settings for.</param>
    public SeriesChoice(Setting data, Sources sources, IReadOnlyList<string> named)
    {
        Setting? whole = data["file"];
        data["catch"]?.RefuseIf(whole is not null, Say("data.file already has the catches. Give one or the other."));

        List<Source> catchTables = whole is null
            ? sources.For(
                data["catch"]
                    ?? throw data.Fault(
                        Say("name the table of catches in data.catch, or one file with everything in data.file.")
                    ),
                Role.Catch
            )
            : Within(Role.Catch);
        data["stock"]
            ?.RefuseIf(catchTables.Count == 0, Say($"there are no catches of '{data.Required("stock").Scalar()}'."));

        List<Source> indexTables =
            data["index"] is not null || whole is null
                ? sources.For(data["index"], Role.Index)
                : [.. catchTables.Union(Within(Role.Index))];
        List<Source> effortTables =
        [
            .. sources
                .For(data["effort"], Role.Effort)
                .Union(data["effort"] is null && whole is not null ? Within(Role.Effort) : []),
        ];
        List<Source> errorTables =
            data["se"] is not null || whole is null
                ? sources.For(data["se"], Role.Se)
                : [.. Within(Role.Se).Except(catchTables)];

        CatchTables = catchTables;
        IndexTables = indexTables;
        Fleets = FleetChoice.Choose(data, catchTables, indexTables);
        var choice = new IndexChoice(data, Fleets, named);
        List<RawSeries> candidates = SeriesNames.Distinct([
            .. indexTables.SelectMany(table => choice.Candidates(table, catchTables.Contains(table))),
        ]);

        // In a table of effort alone, the columns are named after the fleets.
        List<Source> onlyEffort = [.. effortTables.Except(catchTables).Except(indexTables)];
        RawSeries[] efforts =
        [
            .. effortTables
                .Union(indexTables)
                .SelectMany(table =>
                    table.Series.Where(series =>
                        series.Role == Role.Effort
                        || (series.Role == Role.Unknown && onlyEffort.Contains(table))
                        || CountsEffort(series, table)
                    )
                )
                .Where(series => series.Likeness is not { IsSure: true, Measure: Measure.Share or Measure.Code }),
        ];
        if (candidates.Count == 0 || data["effort"] is not null)
        {
            candidates.AddRange(efforts.Select(effort => Ratio(effort, efforts.Length)));
        }

        Indices = data["indices"] is { } listed
            ? SeriesNames.Pick(
                listed,
                [.. candidates, .. indexTables.SelectMany(table => table.Series).Except(candidates).Except(Fleets)]
            )
            : candidates;
        UnusedIndices = [.. candidates.Except(Indices)];
        choice.Check(Indices);
        GuessedIndices = choice.Guessed;
        if (data["index"] is { } given && data["indices"] is null && indexTables.Count > 0 && Indices.Count == 0)
        {
            throw given.Fault(
                Say(
                    $"{indexTables[0].Grid.Place} has no column that looks like an index. If some are indices, list those in data.indices."
                )
            );
        }

        CovarianceReader.Attach(data, sources.Inputs, [.. Indices, .. UnusedIndices]);
        ErrorChoice.Attach(
            Indices,
            isOnlyIndex: Indices.Count + UnusedIndices.Count == 1,
            errorTables,
            data["se"],
            data,
            sources
        );
        Auxiliary =
        [
            .. sources
                .For(data["auxiliary"], Role.Unknown)
                .SelectMany(table => table.Series.Where(series => !series.IsError && series.Role != Role.Aside)),
        ];
        ErrorChoice.Attach(
            Auxiliary,
            Auxiliary.Count == 1,
            sources.For(data["auxiliary_se"], Role.Se),
            data["auxiliary_se"],
            data,
            sources
        );

        // Days, hours or trips are effort where the user says that a table has effort, and nothing else in it is named so.
        bool CountsEffort(RawSeries series, Source table) =>
            series.Likeness?.Measure == Measure.Count
            && data["effort"] is not null
            && effortTables.Contains(table)
            && !table.Series.Exists(other => other.Role == Role.Effort);

        // In a workbook with several tables, each role has its sheets. Otherwise the one table has them all.
        List<Source> Within(Role role) =>
            sources.Use(
                sources.All(whole!) is [var only]
                    ? role == Role.Catch
                        ? [only]
                        : []
                    : sources.Sheets(whole!, role, required: role == Role.Catch)
            );
    }

    public List<Source> CatchTables { get; }

    public List<Source> IndexTables { get; }

    public List<RawSeries> Fleets { get; }

    public List<RawSeries> Indices { get; }

    /// <summary>Indices that data.indices leaves out.</summary>
    public List<RawSeries> UnusedIndices { get; }

    public List<RawSeries> Auxiliary { get; }

    /// <summary>Whether a column was taken as an index only because it is not anything else.</summary>
    public bool GuessedIndices { get; }

    /// <summary>Catch over effort, for the fleet that the effort is named after, or for all fleets if it is the only one and names none.</summary>
    private RawSeries Ratio(RawSeries effort, int count)
    {
        string key = Vocabulary.Effort.Remainder(Vocabulary.WithoutUnit(effort.Name)) ?? Folding.Key(effort.Name);
        RawSeries? fleet = Fleets.Find(one =>
            (Vocabulary.Catch.Remainder(Vocabulary.WithoutUnit(one.Name)) ?? Folding.Key(one.Name)) == key
        );
        List<RawSeries> catches =
            fleet is not null ? [fleet]
            : count == 1 && (Fleets.Count == 1 || key.Length == 0) ? Fleets
            : throw effort.Table.HeaderFault(
                Say(
                    $"no catch is named after the effort '{effort.Name}'. Name them alike, such as catch_A and effort_A."
                )
            );
        return new RawSeries(count == 1 ? "CPUE" : $"{fleet!.Name} CPUE", Role.Index, effort.Table, effort.Entries)
        {
            Ratio = (catches, effort),
        };
    }
}
