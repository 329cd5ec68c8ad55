using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>Which parts make a whole year of a series, and which years lack some.</summary>
internal sealed class Coverage
{
    /// <summary>Among yearly values, up to this many years given by month or quarter are taken as unfinished. More are taken as dated values.</summary>
    private const int MostUnfinished = 2;

    /// <param name="listed">The periods that have a row.</param>
    /// <param name="observed">Those that have a value.</param>
    /// <param name="adds">Whether the parts are added, so that a year needs every part that any year has. A mean needs as many as most years have.</param>
    public Coverage(IReadOnlyCollection<Period> listed, IReadOnlyCollection<Period> observed, bool adds)
    {
        Dictionary<int, int> counts = observed
            .Where(period => period.Month > 0)
            .GroupBy(period => period.Year)
            .ToDictionary(year => year.Key, year => year.DistinctBy(period => period.Month).Count());
        int wholeYears = observed.Count(period => period.Month == 0);
        int usual = counts
            .Values.CountBy(count => count)
            .OrderByDescending(one => (one.Value, one.Key))
            .FirstOrDefault()
            .Key;
        int[] months = [.. listed.Select(period => period.Month).Where(month => month > 0).Distinct().Order()];
        IsSubannual = listed.DistinctBy(period => period.Year).Count() < listed.Count;
        if (counts.Count is > 0 and <= MostUnfinished && wholeYears > counts.Count)
        {
            Months = months.All(month => month % 3 == 1) ? [1, 4, 7, 10] : [.. Enumerable.Range(1, 12)];
            Parts = Months.Length;
        }
        else if (IsSubannual && (adds ? counts.Count <= MostUnfinished || counts.Values.Max() > 1 : usual > 1))
        {
            Months = months;
            Parts = adds ? months.Length : usual;
        }

        Incomplete = [.. counts.Where(year => year.Value < Parts).Select(year => (year.Key, year.Value)).Order()];
        double[] times = [.. observed.Select(period => period.TimeOfYear).OfType<double>()];

        // The first or the last day of every year only stands for that year.
        bool isLabel =
            observed.All(period => period is { Month: <= 1, Day: <= 1 })
            || observed.All(period => period is { Month: 12, Day: 31 });
        Timing =
            isLabel || times.Length <= wholeYears ? null
            : Parts is 4 or 12 && Parts == Months.Length ? 0.5
            : Math.Round(times.Average(), 3);
        IsScattered = Timing is not null && Parts == 0 && times.Max() - times.Min() > 0.5;
    }

    /// <summary>Whether some year has several rows. With one row a year, a month only says when the value was taken.</summary>
    public bool IsSubannual { get; }

    /// <summary>The months, or first months of quarters, that the years are made of. Empty if one value is a whole year's.</summary>
    public int[] Months { get; } = [];

    /// <summary>How many parts a complete year has.</summary>
    public int Parts { get; }

    /// <summary>The years that have fewer, in order.</summary>
    public (int Year, int Parts)[] Incomplete { get; }

    /// <summary>The mean time of year of the values, from 0 to 1, if the table gives it.</summary>
    public double? Timing { get; }

    /// <summary>Whether values that each stand for a year were taken more than half a year apart.</summary>
    public bool IsScattered { get; }

    /// <summary>"2019 (2 of 4 quarters)", for each incomplete year.</summary>
    public Message DescribeIncomplete() =>
        Phrases.List(
            Incomplete.Select(one =>
                Parts == 4 ? Say($"{one.Year} ({one.Parts} of 4 quarters)")
                : Parts > 4 ? Say($"{one.Year} ({one.Parts} of {Parts} months)")
                : Say($"{one.Year} ({one.Parts} of {Parts} parts)")
            ),
            most: 5
        );
}
