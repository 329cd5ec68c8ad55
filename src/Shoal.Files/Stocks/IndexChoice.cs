using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>Decides which of a table's series are indices of abundance. A false one can turn the status over, so real doubt is an error.</summary>
/// <param name="data">The [data] table.</param>
/// <param name="fleets">The series that are catches.</param>
/// <param name="named">The indices that the model file has settings for, which are indices whatever they look like.</param>
internal sealed class IndexChoice(Setting data, List<RawSeries> fleets, IReadOnlyList<string> named)
{
    /// <summary>A doubtful column that follows a known index at least this closely, on the log scale, is taken as another.</summary>
    private const double LeastCorrelation = 0.5;

    private readonly List<RawSeries> _doubtful = [];

    private bool IsListed => data["indices"] is not null;

    /// <summary>Whether a column was taken as an index only because it is not anything else.</summary>
    public bool Guessed { get; private set; }

    /// <param name="table">A table that has indices.</param>
    /// <param name="isMixed">Whether it has the catches too.</param>
    public List<RawSeries> Candidates(Source table, bool isMixed)
    {
        // Where the fleets were picked from columns with names of their own, the rest of those are fleets too.
        bool restAreFleets =
            isMixed
            && data["fleets"] is not null
            && !fleets.Exists(fleet => fleet.Role == Role.Catch && !Vocabulary.Total.IsIn(fleet.Name));

        // In a table of indices alone, a name such as "Other" or "Landings survey" is still an index.
        List<RawSeries> possible = table.Series.FindAll(series =>
            !fleets.Contains(series)
            && !IsListedAsErrors(series)
            && series.Role switch
            {
                Role.Index => true,
                Role.ExtraCatch => !isMixed,
                Role.Unknown => !isMixed
                    || (!Vocabulary.Total.IsIn(series.Name) && (!restAreFleets || series.Errors is not null)),
                _ => false,
            }
        );
        List<RawSeries> chosen = possible.FindAll(series => series.Likeness is null || IsNamed(series));
        chosen = possible.FindAll(series =>
            chosen.Contains(series) || (IsOnlyHinted(series) && chosen.Exists(index => Follows(series, index)))
        );
        if (chosen.Count == 0 && !table.Series.Exists(series => series.Role == Role.Effort))
        {
            // With nothing better in the table, a name that only hints at something else is taken as the index.
            chosen = possible.FindAll(series =>
                !isMixed && IsOnlyHinted(series) && series.Likeness?.Measure != Measure.Size
            );
            if (chosen.Count == 0 && !isMixed)
            {
                _doubtful.AddRange(table.Series.Where(series => series.Likeness is not null));
            }
        }

        if (!IsListed)
        {
            CheckUnknown(table, chosen, isMixed);
        }

        return chosen;
    }

    /// <summary>Stops if the user must say which columns are indices, and otherwise warns of those that are used and may not be.</summary>
    public void Check(List<RawSeries> indices)
    {
        if (!IsListed && _doubtful is [var first, ..])
        {
            RawSeries[] alike =
            [
                .. _doubtful.Where(series =>
                    series.Table == first.Table && Equals(series.Likeness?.Words, first.Likeness?.Words)
                ),
            ];
            Message names = RawSeries.NamesOf(alike);
            Message cause = first.Likeness is { } likeness
                ? Say(
                    $"{names} {(alike.Length == 1 ? "looks" : "look")} like {likeness.Words}, and not like an index of abundance."
                )
                : Say(
                    $"{names} may or may not be an index: it holds only whole numbers, as a count of samples does, and does not follow the other indices."
                );
            throw first
                .Table.HeaderFault(Say($"{cause} List the columns that really are indices in data.indices."))
                .Guessing(
                    "indices",
                    TomlText.Of(indices.Except(_doubtful).Select(index => index.Name)),
                    Say($"leaves out {names}; add any that is an index"),
                    TomlText.Of(indices.Union(alike).Select(index => index.Name))
                );
        }

        foreach (RawSeries index in indices)
        {
            CheckCodes(index);
            if (index.Role == Role.Effort || index.IsError)
            {
                index.Warn(
                    Say($"'{index.Name}' is named like an effort or an error, but is fitted as an index of abundance.")
                );
            }
        }

        Likeness.Warn(
            Role.Index,
            indices.Where(index => index.Likeness is { } likeness && (likeness.IsSure || !(IsListed || IsNamed(index))))
        );
    }

    private static bool IsOnlyHinted(RawSeries series) =>
        series.Likeness is { IsSure: false, Measure: not (Measure.Code or Measure.Class or Measure.Derived) };

    private static bool Follows(RawSeries series, RawSeries index) =>
        Measures.Correlation(series, index) >= LeastCorrelation;

    /// <summary>A count of samples is whole, has a value in just the years of its index, and does not follow that index.</summary>
    private static bool MayCountSamples(RawSeries series, RawSeries index) =>
        series.RoughValues.Length >= Measures.EnoughValues
        && series.RoughValues.All(double.IsInteger)
        && !index.RoughValues.All(double.IsInteger)
        && series.Observed.Select(entry => entry.Period).SequenceEqual(index.Observed.Select(entry => entry.Period))
        && !Follows(series, index);

    private bool IsListedAsErrors(RawSeries series) =>
        data["se"] is null
        && data["se_columns"]?.Entries.Values.Any(column => Folding.SameKey(column.Scalar(), series.Name)) == true;

    private bool IsNamed(RawSeries series) => named.Any(name => Folding.SameKey(name, series.Name));

    /// <summary>Beside a catch or a named index, a column with a name of its own and no errors may be anything.</summary>
    private void CheckUnknown(Source table, List<RawSeries> chosen, bool isMixed)
    {
        List<RawSeries> known = chosen.FindAll(series => series.Role == Role.Index || series.Errors is not null);
        List<RawSeries> unknown = chosen.FindAll(series =>
            series.Role == Role.Unknown && series is { Errors: null, Likeness: null } && !IsNamed(series)
        );
        _doubtful.AddRange(unknown.Where(series => known.Exists(index => MayCountSamples(series, index))));
        if (unknown.Count > 0 && (isMixed || known.Exists(series => series.Role == Role.Index)))
        {
            Guessed = true;
            table.Grid.Warn(
                unknown.Count == 1
                    ? Say(
                        $"nothing says what {RawSeries.NamesOf(unknown)} is, so it is taken as an index. To settle that, list the columns in data.indices and data.fleets."
                    )
                    : Say(
                        $"nothing says what {RawSeries.NamesOf(unknown)} are, so each is taken as an index. To settle that, list the columns in data.indices and data.fleets."
                    )
            );
        }
    }

    /// <summary>A code that changes within an index may mean that it is two, with different catchabilities.</summary>
    private void CheckCodes(RawSeries index)
    {
        Table table = index.Table;
        foreach (int column in index.Codes)
        {
            IGrouping<string, Entry>[] groups =
            [
                .. index
                    .Observed.Where(entry => !Numerals.IsMissing(table.Grid.Shown(entry.Row, column)))
                    .GroupBy(entry => Folding.LabelKey(table.Grid.Shown(entry.Row, column).ToString())),
            ];
            bool isNumber = groups.All(group => Numerals.StartsLikeNumber(group.Key));
            bool shareYears =
                groups
                    .SelectMany(group => group.Select(entry => entry.Period.Year).Distinct())
                    .CountBy(year => year)
                    .Count(year => year.Value > 1) >= 2;
            bool isSettled = IsListed || IsNamed(index) || table.Options.MergesRepeats;

            // A word beside the last value or two, such as "provisional", is a note.
            if (groups.Count(group => isNumber || group.Count() >= 3) < 2 || (isSettled && !shareYears))
            {
                continue;
            }

            string name = table.Names[column];
            if (!isSettled && (isNumber || shareYears))
            {
                throw table
                    .HeaderFault(
                        Say(
                            $"'{name}' changes between {List(groups.Select(group => Excerpt(group.Key)), most: 5)}, so '{index.Name}' may be several series. "
                                + $"If it is, set data.series_column = {TomlText.Of(name)}. If it is one, list it in data.indices."
                        )
                    )
                    .Guessing("series_column", TomlText.Of(name), Say($"'{name}' tells series apart"));
            }

            table.Grid.Warn(
                Say(
                    $"'{name}' changes within '{index.Name}', which is fitted as one index. If it tells different series apart, set data.series_column."
                )
            );
        }
    }
}
