using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>Finds the columns that say which series a row belongs to.</summary>
/// <param name="table">The table.</param>
/// <param name="rows">One stock's part of it.</param>
/// <param name="mayHaveAges">Whether a column of ages is a label too.</param>
internal sealed class LabelColumns(Table table, StockRows rows, bool mayHaveAges)
{
    /// <summary>A column with more different values than this is a measurement, and no code.</summary>
    private const int MostCodes = 12;

    private static readonly Vocabulary Remarks = new("note notes comment comments remark remarks 备注 说明");

    /// <summary>Whether a cell is a word or a whole number.</summary>
    public static bool IsCode(string cell) =>
        !CellErrors.Is(cell) && (!Numerals.IsValue(cell) || double.IsInteger(Numerals.RoughValue(cell)));

    /// <summary>The labels of the rows of a table whose years run across.</summary>
    public static int[] OfRows(Table table, StockRows rows)
    {
        if (rows.Named(table.Options.SeriesColumn) is int named)
        {
            return [named];
        }

        int[] candidates =
        [
            .. rows.Columns.Where(column => !Vocabulary.Total.Is(table.Names[column]) && !IsFlag(column)),
        ];
        int[] labels =
        [
            .. candidates.Where(column =>
                !Vocabulary.Aside.Is(table.Names[column])
                && (Vocabulary.Label.Is(table.Names[column]) || HasLetters(column))
            ),
        ];
        int[] varying = [.. labels.Where(rows.Varies)];

        // Ages, lengths and fleets are often only numbered.
        return varying.Length > 0 ? varying
            : candidates.Where(column => column < table.TimeColumns[0] && rows.Varies(column)).ToArray()
                is [.., var numbered]
                ? [numbered]
            : labels[Math.Max(0, labels.Length - 1)..];

        // FAO's tables have a column of flags after each year.
        bool IsFlag(int column) =>
            column > table.TimeColumns[0] && table.Names.Count(name => name == table.Names[column]) > 1;

        bool HasLetters(int column) =>
            rows.Places.Exists(place =>
                !Numerals.IsMissing(rows.Label(place, column)) && !Numerals.StartsLikeNumber(rows.Label(place, column))
            );
    }

    /// <summary>The labels of a table whose years run down, which leave its free columns; and any other columns that may be codes of series.</summary>
    public (int[] Labels, int[] Codes) Choose()
    {
        int[] labels = rows.Named(table.Options.SeriesColumn) is int named ? [named] : ByName();
        rows.Columns.RemoveAll(labels.Contains);
        int[] codes = [.. rows.Columns.Where(MayBeCode)];
        if (rows.Columns.Except(codes).All(rows.IsText))
        {
            return (labels, []);
        }

        // A model that names its series, or says how to merge repeated years, has settled what they are.
        bool isSettled =
            table.Options.SeriesColumn is not null || table.Options.MergesRepeats || rows.Columns.Exists(IsListed);
        foreach (int code in codes.Where(code => !isSettled && Separates(code, labels)))
        {
            string name = table.Names[code];
            table.Grid.Warn(
                Say(
                    $"'{name}' is taken as a code that tells series apart, and each is read by itself. To confirm that, set data.series_column."
                )
            );
            rows.Columns.Remove(code);
            return ([.. labels, code], [.. codes.Where(other => other != code)]);
        }

        return (labels, codes);
    }

    private bool IsListed(int column) => table.Options.IsListed(table.Names[column]);

    /// <summary>Those that are named as labels, or the only column of words in a table whose periods repeat.</summary>
    private int[] ByName()
    {
        int periods = rows.Places.Select(place => table.Periods[place]).Distinct().Count();

        // Beside a column such as "obs", one called "index" holds the number of the index and not its values.
        bool hasValues = rows.Columns.Exists(column => Vocabulary.Value.Is(table.Names[column]));
        bool mayBeNumbered =
            rows.Columns.Count(column => !rows.IsText(column)) > 1 && (!mayHaveAges || periods < rows.Places.Count);
        int[] known =
        [
            .. rows.Columns.Where(column =>
                (Vocabulary.Label.Is(table.Names[column]) || (mayHaveAges && Vocabulary.Age.Is(table.Names[column])))
                && (
                    rows.IsText(column)
                    || (
                        mayBeNumbered
                        && !IsListed(column)
                        && (hasValues || Roles.Of(table.Names[column]) == Role.Unknown)
                        && IsNumbering(column)
                    )
                )
            ),
        ];
        int[] others =
        [
            .. rows.Columns.Where(column =>
                !Vocabulary.Aside.Is(table.Names[column])
                && rows.IsText(column)
                && rows.Varies(column)
                && IsFilled(column)
            ),
        ];
        if (known.Any(rows.Varies))
        {
            int[] constant = [.. known.Where(column => !rows.Varies(column))];
            table.Grid.Remarks.AddRange(
                constant.Select(column => Say($"{table.NameOrNumber(column)} the same in every row"))
            );
            rows.Columns.RemoveAll(constant.Contains);
            return [.. known.Where(rows.Varies)];
        }

        return others is [var only] && 3 * periods <= 2 * rows.Places.Count
            ? [only]
            : known[..Math.Min(1, known.Length)];
    }

    /// <summary>Fleets and areas are often numbered, or have codes such as 3a.</summary>
    private bool IsNumbering(int column) =>
        IsFilled(column)
        && rows.Levels(column, most: mayHaveAges ? rows.Places.Count : rows.Places.Count / 2)?.All(IsCode) == true;

    private bool IsFilled(int column) => rows.Places.TrueForAll(place => !rows.Label(place, column).IsEmpty);

    /// <summary>Whether a column has only a few words or whole numbers, and a name that says nothing else of them.</summary>
    private bool MayBeCode(int column)
    {
        string name = table.Names[column];
        int filled = rows.Places.Count(place => !Numerals.IsMissing(rows.Label(place, column)));
        return !IsListed(column)
            && !Remarks.Is(name)
            && (rows.IsText(column) || Measures.MayNameCode(name))
            && filled >= 4
            && rows.Levels(column, most: Math.Min(MostCodes, filled / 2)) is { } levels
            && levels.All(IsCode)
            && !(levels.Length > 2 && rows.Places.TrueForAll(RepeatsPeriod));

        bool RepeatsPeriod(int place) =>
            table.Periods[place].Month is > 0 and int month
            && (
                PeriodText.Month(rows.Label(place, column)) == month
                || PeriodText.Quarter(rows.Label(place, column)) == month - ((month - 1) % 3)
            );
    }

    /// <summary>Whether rows that would be repeats, or would be averaged within a year, are each one of a series once the code is heeded.</summary>
    private bool Separates(int code, int[] labels)
    {
        if (!IsFilled(code) || !rows.Varies(code))
        {
            return false;
        }

        if (Repeats(labels, period => period))
        {
            return !Repeats([.. labels, code], period => period);
        }

        Role[] roles =
        [
            Sources.RoleOfName(table.Grid.Name),
            .. rows.Columns.Select(column => Roles.Of(table.Names[column])),
        ];
        return roles.Contains(Role.Index)
            && !roles.Contains(Role.Catch)
            && Repeats(labels, WholeYear)
            && !Repeats([.. labels, code], WholeYear);

        static Period WholeYear(Period period) => new(period.Year);
    }

    private bool Repeats(int[] labels, Func<Period, Period> when) =>
        rows.GroupBy(labels)
            .Values.Any(places => places.DistinctBy(place => when(table.Periods[place])).Count() < places.Count);
}
