using System.Text.RegularExpressions;
using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>Recognises the series that are neither catches nor indices: by <see cref="MeasureNames"/>, or by patterns in their values under any name.</summary>
internal static partial class Measures
{
    /// <summary>The fewest values in which a pattern is taken to be more than chance.</summary>
    public const int EnoughValues = 5;

    /// <summary>Columns are compared in pairs only if a table has at most this many.</summary>
    public const int MostCompared = 50;

    public static void Recognise(List<RawSeries> all)
    {
        List<RawSeries> open = all.FindAll(series => !series.IsError && series.RoughValues.Length > 0);
        List<string> topics =
        [
            .. all.Select(series => series.Topic)
                .Distinct()
                .Select(topic => Folding.Key(Vocabulary.WithoutUnit(topic))),
        ];
        foreach (RawSeries series in all.Where(series => !series.IsError))
        {
            series.Likeness = AsTime(series)
                ?? (
                    series.RoughValues.Length == 0 ? null : new MeasureNames(series, topics).Judge() ?? ByValues(series)
                );
        }

        MarkClasses(open);
        MarkShares(
            open.FindAll(series =>
                series.Likeness is null && series.Role is Role.Unknown or Role.Catch or Role.ExtraCatch
            )
        );
        MarkDerived(
            open.FindAll(series =>
                series.Likeness is null or { IsSure: false, Measure: not Measure.Class }
                && series.RoughValues.Length >= EnoughValues
            )
        );
    }

    /// <summary>Whether a column's name allows it to be a code, if it holds only a few whole numbers.</summary>
    public static bool MayNameCode(string name) =>
        MeasureNames.Codes.HasWord(name)
        || Vocabulary.Label.Is(name)
        || (Roles.Of(name) == Role.Unknown && !MeasureNames.NamesQuantity(name) && ClassOf(name) is null);

    /// <summary>The correlation of two series' logarithms, over the periods in which both are above zero; NaN if those are too few.</summary>
    public static double Correlation(RawSeries first, RawSeries second)
    {
        (double X, double Y)[] pairs =
        [
            .. Pairs(first, second)
                .Where(pair => pair.X > 0 && pair.Y > 0)
                .Select(pair => (Math.Log(pair.X), Math.Log(pair.Y))),
        ];
        if (pairs.Length < EnoughValues)
        {
            return double.NaN;
        }

        double meanX = pairs.Average(pair => pair.X);
        double meanY = pairs.Average(pair => pair.Y);

        // r = Σ(x − x̄)(y − ȳ) / √(Σ(x − x̄)² Σ(y − ȳ)²)
        return pairs.Sum(pair => (pair.X - meanX) * (pair.Y - meanY))
            / Math.Sqrt(
                pairs.Sum(pair => Math.Pow(pair.X - meanX, 2)) * pairs.Sum(pair => Math.Pow(pair.Y - meanY, 2))
            );
    }

    /// <summary>The values of two series in the periods that both have.</summary>
    public static IEnumerable<(double X, double Y)> Pairs(RawSeries first, RawSeries second) =>
        first
            .Observed.Zip(first.RoughValues)
            .DistinctBy(one => one.First.Period)
            .Join(
                second.Observed.Zip(second.RoughValues).DistinctBy(one => one.First.Period),
                one => one.First.Period,
                other => other.First.Period,
                (one, other) => (one.Second, other.Second)
            );

    private static Likeness? AsTime(RawSeries series)
    {
        Entry[] filled = [.. series.Entries.Where(entry => !Numerals.IsBlank(series.Cell(entry))).Take(50)];
        bool areDates =
            filled.Length > 0
            && filled.All(entry =>
                !Numerals.IsValue(series.Cell(entry))
                && PeriodText.InAnyStyle(series.Cell(entry), serials: false) is { Month: > 0 }
            );
        bool followYears =
            filled.DistinctBy(entry => entry.Period.Year).Count() >= EnoughValues
            && filled.All(entry =>
                entry.Period.Year > 1700
                && Math.Abs(Numerals.RoughValue(series.Cell(entry)) - entry.Period.Year - 0.5) <= 1.5
            );
        return areDates || followYears ? new(Measure.Time, IsSure: true) : null;
    }

    private static Likeness? ByValues(RawSeries series)
    {
        double[] values = series.RoughValues;
        bool numbersRows =
            values.Length >= EnoughValues
            && series.Role is Role.Unknown or Role.Aside
            && values.Zip(values[1..]).All(pair => double.IsInteger(pair.First) && pair.Second == pair.First + 1);
        return numbersRows || series.IsCode
            ? new(Measure.Code, IsSure: numbersRows && (series.Role == Role.Aside || values[0] <= 1))
            : null;
    }

    /// <summary>Three or more columns that differ only by a number, such as 10, 15, 20 or age_1, age_2, age_3. Fleets are numbered from 1 by ones.</summary>
    private static void MarkClasses(List<RawSeries> all)
    {
        foreach (
            IGrouping<string, RawSeries> group in all.GroupBy(series => ClassOf(series.Name)?.Stem ?? "?")
                .Where(group => group.Key != "?" && group.Count() >= 3)
        )
        {
            double[] numbers = [.. group.Select(series => ClassOf(series.Name)!.Value.Number).Order()];
            double[] steps = [.. numbers.Zip(numbers[1..], (low, high) => Math.Round(high - low, 3))];
            bool isEven =
                numbers.Length >= 4 && steps.Count(step => step == steps[1]) >= steps.Length - 1 && steps[1] > 0;
            bool isBare = group.Key is "" or "x" or "l";
            bool hasRanges = group.Any(series => Range().IsMatch(series.Name));
            bool isSure =
                MeasureNames.Sizes.HasWord(group.Key)
                || (isBare && hasRanges && (numbers.Length >= EnoughValues || steps.Distinct().Count() == 1))
                || (isEven && steps[1] != 1 && (isBare || numbers.Length >= EnoughValues) && numbers[0] < 1700);
            if (isSure || (isEven && (isBare || (group.Key == "a" && numbers.Length >= EnoughValues))))
            {
                foreach (RawSeries series in group)
                {
                    series.Likeness = new(Measure.Class, isSure);
                }
            }
        }
    }

    /// <summary>The words of a name that has one number or one range, and that number or the start of that range.</summary>
    private static (string Stem, double Number)? ClassOf(string name) =>
        ClassName().Match(Folding.Narrow(name).ToString()) is { Success: true } match
        && Numerals.RoughValue(match.Groups["number"].ValueSpan) is >= 0 and double number
            ? (string.Join(' ', Folding.Words($"{match.Groups["before"]} {match.Groups["after"]}")), number)
            : null;

    /// <summary>A column that is, in every year, another's share of the total of the larger ones.</summary>
    private static void MarkShares(List<RawSeries> all)
    {
        if (
            all.Count is < 3 or > MostCompared
            || all.Exists(series => series.RoughValues.Length != all[0].RoughValues.Length)
            || all[0].RoughValues.Length < EnoughValues
        )
        {
            return;
        }

        foreach (double whole in new[] { 1.0, 100 })
        {
            List<RawSeries> parts = all.FindAll(series =>
                series.RoughValues.Max() > whole && !Vocabulary.Total.IsIn(series.Name) && series.Likeness is null
            );
            if (parts.Count < 2)
            {
                continue;
            }

            double[] totals = [.. all[0].RoughValues.Select((_, i) => parts.Sum(part => part.RoughValues[i]))];
            foreach (
                RawSeries series in all.Where(series =>
                    series.RoughValues.Max() <= whole && series.RoughValues.Min() > 0.01 * whole
                )
            )
            {
                // Shares are often rounded to whole percents.
                if (
                    parts.Exists(part =>
                        series
                            .RoughValues.Index()
                            .All(one =>
                                Math.Abs((one.Item / whole) - (part.RoughValues[one.Index] / totals[one.Index]))
                                <= 0.0051
                            )
                    )
                )
                {
                    series.Likeness = new(Measure.Share, IsSure: true);
                }
            }
        }
    }

    /// <summary>The columns that programs and spreadsheets work out from another: its logarithm, its running total, and limits on both sides of it.</summary>
    private static void MarkDerived(List<RawSeries> all)
    {
        if (all.Count > MostCompared)
        {
            return;
        }

        foreach (RawSeries source in all)
        {
            double[] values = source.RoughValues;
            List<RawSeries> others = all.FindAll(other => other != source && other.RoughValues.Length == values.Length);
            RawSeries[] below = [.. others.Where(other => Holds(other, (value, own) => own < value))];
            RawSeries[] above = [.. others.Where(other => Holds(other, (value, own) => own > value))];
            IEnumerable<RawSeries> limits =
                from lower in below
                from upper in above
                where
                    values.Distinct().Count() >= EnoughValues
                    && AreLimits(lower.RoughValues, values, upper.RoughValues)
                    && source.Role != Role.Catch
                from limit in new[] { lower, upper }
                select limit;
            foreach (
                RawSeries derived in others
                    .Where(other => IsLogarithm(other) || IsRunningTotal(other.RoughValues, values))
                    .Concat(limits)
            )
            {
                // Fleets with fixed shares can lie evenly too.
                derived.Likeness = new(
                    Measure.Derived,
                    IsSure: derived.Role == Role.Aside
                        || IsLogarithm(derived)
                        || IsRunningTotal(derived.RoughValues, values)
                );
            }

            bool Holds(RawSeries other, Func<double, double, bool> relation) =>
                values.Zip(other.RoughValues, relation).All(holds => holds);

            // Rounded to two decimals, a logarithm is off by up to 0.005, and so is that of a rounded value.
            bool IsLogarithm(RawSeries other) =>
                values.Max() > 1.1 * values.Min()
                && (
                    Holds(other, (value, own) => Math.Abs(Math.Log(value) - own) <= 0.011)
                    || Holds(other, (value, own) => Math.Abs(Math.Log10(value) - own) <= 0.006)
                );
        }
    }

    private static bool IsRunningTotal(double[] totals, double[] values) =>
        values.Count(value => value > 0) >= EnoughValues
        && Enumerable
            .Range(1, values.Length - 1)
            .All(i => Math.Abs(totals[i] - totals[i - 1] - values[i]) <= 0.01 * values[i]);

    /// <summary>An interval lies evenly about its estimate, as a difference or as a ratio.</summary>
    private static bool AreLimits(double[] lower, double[] values, double[] upper) =>
        Enumerable
            .Range(0, values.Length)
            .All(i =>
                IsEven(values[i] - lower[i], upper[i] - values[i])
                || IsEven(Math.Log(values[i] / lower[i]), Math.Log(upper[i] / values[i]))
            );

    private static bool IsEven(double below, double above) => Math.Abs(above - below) <= 0.05 * above;

    [GeneratedRegex(
        @"^(?<before>[^0-9]*)(?<number>[0-9]+(?:\.[0-9]+)?)(?:\s*[-–~_,]\s*[0-9]+(?:\.[0-9]+)?)?(?<after>[^0-9]*)$"
    )]
    private static partial Regex ClassName();

    [GeneratedRegex(@"[0-9]\s*[-–~]\s*[0-9]|[0-9]\s*\+$|^[<>≤≥]")]
    private static partial Regex Range();
}
