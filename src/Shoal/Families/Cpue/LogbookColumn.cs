using System.Globalization;

namespace Shoal.Cpue;

/// <summary>One thing that a <see cref="Logbook"/> says of every record.</summary>
public sealed class LogbookColumn
{
    /// <summary>A column of numbers, in which NaN is a missing value.</summary>
    public LogbookColumn(string name, IEnumerable<double> numbers)
        : this(name, [.. numbers], null) { }

    /// <summary>A column of labels, in which null or empty text is a missing value.</summary>
    public LogbookColumn(string name, IEnumerable<string?> labels)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        var codes = new Dictionary<string, int>();
        Values =
        [
            .. labels.Select(label =>
                string.IsNullOrEmpty(label) ? double.NaN
                : codes.TryAdd(label, codes.Count) ? codes.Count - 1
                : codes[label]
            ),
        ];
        Name = name;
        Labels = [.. codes.Keys];
    }

    internal LogbookColumn(string name, double[] values, string[]? labels)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Name = name;
        Values = values;
        Labels = labels;
    }

    /// <summary>The name by which a formula refers to it.</summary>
    public string Name { get; }

    /// <summary>The numbers, or each record's place in <see cref="Labels"/>.</summary>
    internal double[] Values { get; }

    /// <summary>Null for numbers.</summary>
    internal string[]? Labels { get; }

    /// <summary>For labels that are mostly numbers, and so most likely a slip: the complaint about the first that is not one.</summary>
    internal Func<InputException>? Stray { get; init; }

    /// <summary>What the user should confirm about how it was read, if a model uses it.</summary>
    internal Message? Doubt { get; init; }

    internal static string Spell(double number) => (number + 0.0).ToString("G15", CultureInfo.InvariantCulture);

    internal string LabelOf(double value) => Labels?[(int)value] ?? Spell(value);

    internal LogbookColumn With(double[] values) => new(Name, values, Labels);

    /// <summary>The distinct values of some, in the order of the numbers or of the alphabet.</summary>
    internal double[] Sorted(IEnumerable<double> values) =>
        Labels is null
            ? [.. values.Distinct().Order()]
            :
            [
                .. values
                    .Distinct()
                    .OrderBy(LabelOf, StringComparer.OrdinalIgnoreCase)
                    .ThenBy(LabelOf, StringComparer.Ordinal),
            ];
}
