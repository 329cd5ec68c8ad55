using Shoal.Data;
using Shoal.Spelling;

namespace Shoal.AgeStructured.Keys;

/// <summary>The scope of an age-structured model's keys. It reads their values for the model's years and ages.</summary>
internal sealed record AgeValues(int FirstYear, int Years, int FirstAge, int Ages) : Scope
{
    /// <summary>Whether values are taken as ASAP takes them, which allows some that make no sense.</summary>
    public bool FollowsAsap { get; init; }

    public Biology Biology { get; init; } = null!;

    /// <summary>The model's curves of selectivity. Reading adds to them.</summary>
    public List<Selectivity> Curves { get; init; } = [];

    public string[] Fleets { get; init; } = [];

    /// <summary>In reading: the warnings about how the model treats its data.</summary>
    public List<Message> Doubts { get; } = [];

    /// <summary>In writing: the columns of each table that has one for each series.</summary>
    public OrderedDictionary<string, List<Series>> Columns { get; } = [];

    public IYearTable Table(Setting entry) => Data.Years.Open(entry);

    public static int? Named(IYearTable table, string name) =>
        table.Names.Find(header => header, name) is { } found ? Array.IndexOf(table.Names, found) : null;

    public AgeRange Range(Setting setting)
    {
        (double low, double high) = setting.Pair();
        int oldest = FirstAge + Ages - 1;
        return Allowed.Whole(FirstAge, oldest).Holds(low) && Allowed.Whole((int)low, oldest).Holds(high)
            ? new((int)low - FirstAge, (int)high - FirstAge)
            : throw setting.Fault(Say($"give a first and a last age, within {Plain(FirstAge)} to {Plain(oldest)}."));
    }

    /// <summary>A column's value in each of the model's Years; NaN where it has none.</summary>
    public double[] Column(IYearTable table, int column, Allowed allowed)
    {
        Data.Years.Use(table, column);
        return table.IsByAge
            ? throw new InputException(Say($"{table.Place}: this table needs a row for each year."))
            : Arrays.Tabulate(Years, y => table.Value(FirstYear + y, column, allowed));
    }

    /// <summary>One number, a list by year, or the column of a table that is named, or has this name, or is the only one.</summary>
    public double[]? ByYear(Setting? setting, string name, Allowed allowed, bool allowsGaps = false)
    {
        if (setting is null || setting.IsNumber || setting.AsList is not null)
        {
            return setting is null ? null : Listed(setting, Years, Say("year"), allowed);
        }

        IYearTable table = Table(setting);
        int column = ColumnOf(setting, table, name);
        double[] values = Column(table, column, allowed);
        return allowsGaps || Array.FindIndex(values, double.IsNaN) is not (>= 0 and int gap)
            ? values
            : throw table.Fault(FirstYear + gap, column, Say("every year needs a value."));
    }

    /// <summary>One number, a list by age, a column of a table by age, or a table with a column for each age.</summary>
    public double[][]? ByAge(Setting? setting, string name, Allowed allowed)
    {
        if (setting is null || setting.IsNumber || setting.AsList is not null)
        {
            return setting is null ? null : Listed(setting, Ages, Say("age"), allowed).Repeated(Years);
        }

        IYearTable table = Table(setting);
        if (table.IsByAge)
        {
            int column = ColumnOf(setting, table, name);
            return Arrays.Tabulate(Ages, a => Needed(FirstAge + a, column)).Repeated(Years);
        }

        Dictionary<int, int> columns = AgeColumns(setting, table, new(0, Ages - 1), []);
        return Arrays.Tabulate(Years, y => Arrays.Tabulate(Ages, a => Needed(FirstYear + y, columns[a])));

        double Needed(int key, int column)
        {
            Data.Years.Use(table, column);
            return table.Value(key, column, allowed) is var value && !double.IsNaN(value)
                ? value
                : throw table.Fault(key, column, Say("a value is needed."));
        }
    }

    /// <summary>Samples of ages, with their sizes if the table has them. Older ages join the plus group, and a year with no row has no sample.</summary>
    public (double[][] AtAge, double[]? Sizes) Samples(Setting setting, AgeRange range, Allowed allowed)
    {
        IYearTable table =
            setting.IsNumber || setting.AsList is not null
                ? throw setting.Fault(Say("name a table with a row for each year and a column for each age."))
                : Table(setting);
        int[] sizes =
        [
            .. Enumerable.Range(0, table.Names.Length).Where(column => Vocabulary.SampleSize.Is(table.Names[column])),
        ];
        (int Age, int Column, double[] Values)[] columns =
        [
            .. AgeColumns(setting, table, range, sizes)
                .Select(entry => (entry.Key, entry.Value, Column(table, entry.Value, allowed))),
        ];
        double[][] atAge = Arrays.Tabulate(Years, _ => new double[Ages]);
        for (int y = 0; y < Years; y++)
        {
            if (columns.All(column => double.IsNaN(column.Values[y])))
            {
                continue;
            }

            foreach ((int age, int column, double[] values) in columns)
            {
                if (double.IsNaN(values[y]) && table.SaysNone(FirstYear + y, column))
                {
                    continue;
                }

                if (double.IsNaN(values[y]) || (age < 0 && values[y] > 0))
                {
                    throw table.Fault(
                        FirstYear + y,
                        column,
                        age < 0
                            ? Say("these fish are younger than the model's first age.")
                            : Say("other ages of this year have values. Write 0 if there were no fish.")
                    );
                }

                atAge[y][Math.Clamp(age, 0, Ages - 1)] += values[y];
            }
        }

        return (atAge, sizes is [var size, ..] ? Column(table, size, Allowed.SampleSize) : null);
    }

    private static int ColumnOf(Setting setting, IYearTable table, string name)
    {
        string wanted = setting.AsTable?.GetValueOrDefault("column")?.Scalar() ?? name;
        return Named(table, wanted)
            ?? (
                table.Names.Length == 1 && setting.AsTable?.ContainsKey("column") != true
                    ? 0
                    : throw setting.Fault(
                        Say(
                            $"{table.Place} has no column '{wanted}'. Name one, as in {{ file = \"...\", column = \"...\" }}. {Suggest(wanted, table.Names)}"
                        )
                    )
            );
    }

    private static double[] Listed(Setting setting, int count, Message each, Allowed allowed) =>
        setting.AsList is not { } items ? allowed.Read(setting).Repeated(count)
        : items.Count == count ? [.. items.Select(item => allowed.Read(item))]
        : throw setting.Fault(Say($"needs {Plain(count)} values, one for each {each}, and has {Plain(items.Count)}."));

    /// <summary>By the model's age, which may lie outside it. Every age of the range must be there.</summary>
    private Dictionary<int, int> AgeColumns(Setting setting, IYearTable table, AgeRange range, int[] others)
    {
        setting
            .AsTable?.GetValueOrDefault("column")
            ?.Refuse(Say("this table has a column for each age, and all of them are used."));

        var columns = new Dictionary<int, int>();
        int[] named =
        [
            .. Enumerable
                .Range(0, table.Names.Length)
                .Except(others)
                .Where(column => !Vocabulary.Total.IsIn(table.Names[column])),
        ];
        foreach ((int column, int? found) in named.Zip(AgeLabels.In([.. named.Select(column => table.Names[column])])))
        {
            if (found is not int age || !columns.TryAdd(age - FirstAge, column))
            {
                throw table.HeaderFault(
                    column,
                    Say(
                        "each column must be a different age, such as 3, age_3 or 15+. In samples, one may be called sample_size."
                    )
                );
            }
        }

        int[] missing = [.. range.Ages.Except(columns.Keys).Select(age => FirstAge + age)];
        return missing.Length == 0
            ? columns
            : throw new InputException(
                Say(
                    $"{table.Place}: there is no column for age {Spans(missing)}. The model's ages are {Plain(FirstAge)} to {Plain(FirstAge + Ages - 1)}, as data.ages says."
                )
            );
    }
}
