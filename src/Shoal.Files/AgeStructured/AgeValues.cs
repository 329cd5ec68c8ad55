using Shoal.AgeStructured;
using Shoal.Files.Settings;
using Shoal.Files.Tables;

namespace Shoal.Files.AgeStructured;

/// <summary>Reads the values of an age-structured model's keys, for its years and ages.</summary>
internal sealed class AgeValues(YearTables tables, int firstYear, int years, int firstAge, int ages)
{
    public int FirstYear => firstYear;

    public int Years => years;

    public int FirstAge => firstAge;

    public int Ages => ages;

    public static double Number(Setting setting, Allowed allowed) =>
        allowed.Holds(setting.Number()) ? setting.Number() : throw setting.Fault($"expected {allowed.Words}, but found {setting.Describe()}.");

    public static double? Maybe(Setting? setting, Allowed allowed) => setting is null ? null : Number(setting, allowed);

    /// <summary>A number fixes a parameter. A table estimates it, and changes only what it names.</summary>
    /// <param name="setting">Null keeps the old.</param>
    /// <param name="old">The default, or the base's.</param>
    /// <param name="phase">Its phase, if it has none yet.</param>
    /// <param name="allowed">Its values.</param>
    /// <param name="shift">What is taken from a value to give the model's own.</param>
    public static Guess Parameter(Setting? setting, Guess old, int phase, Allowed allowed, int shift = 0) =>
        setting is null ? old
        : setting.AsTable is null ? old.FixedAt(Number(setting, allowed) - shift)
        : new(
            (Maybe(setting["start"], allowed) - shift) ?? old.Value,
            Penalty(setting, old.Penalty) with
            {
                Phase = old.IsEstimated ? old.Penalty.Phase : phase,
            }
        );

    /// <summary>True or false, or a table with a penalty.</summary>
    public static Penalty Walk(Setting? setting, Penalty old) =>
        setting is null ? old
        : setting.AsTable is null && !setting.Flag() ? old with { Phase = -1 }
        : (setting.AsTable is null ? old with { Weight = 0 } : Penalty(setting, old)) with
        {
            Phase = old.IsEstimated ? old.Phase : Phases.Deviations,
        };

    /// <summary>The cv and weight of a table. A CV alone brings a weight of 1.</summary>
    public static Penalty Penalty(Setting table, Penalty old) =>
        table["weight"]?.Number() > 0 && table["cv"] is null && old is { Weight: 0, Cv: 1 }
            ? throw table.Fault("a penalty needs its cv.")
            : old with
            {
                Cv = Maybe(table["cv"], Allowed.Cv) ?? old.Cv,
                Weight = Maybe(table["weight"], Allowed.NotNegative) ?? (table["cv"] is not null && old.Weight == 0 ? 1 : old.Weight),
            };

    public YearTable Table(Setting entry) => tables.Open(entry);

    public void Warn(Message doubt) => tables.Warn(doubt);

    public AgeRange? Range(Setting? setting) =>
        setting?.Pair() is not var (low, high) ? null
        : Allowed.Whole(firstAge, firstAge + ages - 1).Holds(low) && Allowed.Whole((int)low, firstAge + ages - 1).Holds(high)
            ? new((int)low - firstAge, (int)high - firstAge)
        : throw setting!.Fault($"give a first and a last age, within {Plain(firstAge)} to {Plain(firstAge + ages - 1)}.");

    /// <summary>A column's value in each of the model's years; NaN where it has none.</summary>
    public double[] Column(YearTable table, int column, Allowed allowed)
    {
        tables.Use(table, column);
        return table.IsByAge
            ? throw new InputException($"{table.Place}: this table needs a row for each year.")
            : Arrays.Tabulate(years, y => table.Value(firstYear + y, column, allowed));
    }

    /// <summary>One number, a list by year, or the column of a table that is named, or has this name, or is the only one.</summary>
    public double[]? ByYear(Setting? setting, string name, Allowed allowed, bool allowsGaps = false)
    {
        if (setting is null || setting.IsNumber || setting.AsList is not null)
        {
            return setting is null ? null : Listed(setting, years, "year", allowed);
        }

        YearTable table = Table(setting);
        int column = ColumnOf(setting, table, name);
        double[] values = Column(table, column, allowed);
        return allowsGaps || Array.FindIndex(values, double.IsNaN) is not (>= 0 and int gap)
            ? values
            : throw table.Fault(firstYear + gap, column, "every year needs a value.");
    }

    /// <summary>One number, a list by age, a column of a table by age, or a table with a column for each age.</summary>
    public double[][]? ByAge(Setting? setting, string name, Allowed allowed)
    {
        if (setting is null || setting.IsNumber || setting.AsList is not null)
        {
            return setting is null ? null : Listed(setting, ages, "age", allowed).Repeated(years);
        }

        YearTable table = Table(setting);
        if (table.IsByAge)
        {
            int column = ColumnOf(setting, table, name);
            return Arrays.Tabulate(ages, a => Needed(firstAge + a, column)).Repeated(years);
        }

        Dictionary<int, int> columns = AgeColumns(setting, table, new(0, ages - 1), []);
        return Arrays.Tabulate(years, y => Arrays.Tabulate(ages, a => Needed(firstYear + y, columns[a])));

        double Needed(int key, int column)
        {
            tables.Use(table, column);
            return table.Value(key, column, allowed) is var value && !double.IsNaN(value)
                ? value
                : throw table.Fault(key, column, "a value is needed.");
        }
    }

    /// <summary>Samples of ages, with their sizes if the table has them. Older ages join the plus group, and a year with no row has no sample.</summary>
    public (double[][] AtAge, double[]? Sizes) Samples(Setting setting, AgeRange range, Allowed allowed)
    {
        YearTable table =
            setting.IsNumber || setting.AsList is not null
                ? throw setting.Fault("name a table with a row for each year and a column for each age.")
                : Table(setting);
        int[] sizes = [.. table.Columns.Where(column => YearTables.SampleSize.Is(table.NameOf(column)))];
        (int Age, int Column, double[] Values)[] columns =
        [
            .. AgeColumns(setting, table, range, sizes).Select(entry => (entry.Key, entry.Value, Column(table, entry.Value, allowed))),
        ];
        double[][] atAge = Arrays.Tabulate(years, _ => new double[ages]);
        for (int y = 0; y < years; y++)
        {
            foreach ((int age, int column, double[] values) in columns.Any(column => !double.IsNaN(column.Values[y])) ? columns : [])
            {
                if (double.IsNaN(values[y]) && table.SaysNone(firstYear + y, column))
                {
                    continue;
                }

                if (double.IsNaN(values[y]) || (age < 0 && values[y] > 0))
                {
                    throw table.Fault(
                        firstYear + y,
                        column,
                        age < 0
                            ? "these fish are younger than the model's first age."
                            : "other ages of this year have values. Write 0 if there were no fish."
                    );
                }

                atAge[y][Math.Clamp(age, 0, ages - 1)] += values[y];
            }
        }

        return (atAge, sizes is [var size, ..] ? Column(table, size, Allowed.SampleSize) : null);
    }

    private static int ColumnOf(Setting setting, YearTable table, string name)
    {
        string wanted = setting.AsTable?.GetValueOrDefault("column")?.Scalar() ?? name;
        return table.ColumnNamed(wanted)
            ?? (
                table.Columns is [var only] && setting.AsTable?.ContainsKey("column") != true
                    ? only
                    : throw setting.Fault(
                        $"{table.Place} has no column '{wanted}'. Name one, as in {{ file = \"...\", column = \"...\" }}. {Suggest(wanted, table.Columns.Select(table.NameOf))}"
                    )
            );
    }

    private static double[] Listed(Setting setting, int count, string each, Allowed allowed) =>
        setting.AsList is not { } items ? Number(setting, allowed).Repeated(count)
        : items.Count == count ? [.. items.Select(item => Number(item, allowed))]
        : throw setting.Fault($"needs {Plain(count)} values, one for each {each}, and has {Plain(items.Count)}.");

    /// <summary>By the model's age, which may lie outside it. Every age of the range must be there.</summary>
    private Dictionary<int, int> AgeColumns(Setting setting, YearTable table, AgeRange range, int[] others)
    {
        if (setting.AsTable?.GetValueOrDefault("column") is { } stray)
        {
            throw stray.Fault("this table has a column for each age, and all of them are used.");
        }

        var columns = new Dictionary<int, int>();
        int[] named = [.. table.Columns.Except(others).Where(column => !Vocabulary.Total.IsIn(table.NameOf(column)))];
        foreach ((int column, int? found) in named.Zip(YearTable.AgesIn([.. named.Select(table.NameOf)])))
        {
            if (found is not int age || !columns.TryAdd(age - firstAge, column))
            {
                throw table.HeaderFault(
                    column,
                    "each column must be a different age, such as 3, age_3 or 15+. In samples, one may be called sample_size."
                );
            }
        }

        int[] missing = [.. range.Ages.Except(columns.Keys).Select(age => firstAge + age)];
        return missing.Length == 0
            ? columns
            : throw new InputException(
                $"{table.Place}: there is no column for age {Spans(missing)}. The model's ages are {Plain(firstAge)} to {Plain(firstAge + ages - 1)}, as data.ages says."
            );
    }
}
