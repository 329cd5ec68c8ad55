using Shoal.Data;
using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>From raw series to catches, effort and indices that keep their quarters, months and dates.</summary>
internal sealed class TimedReader
{
    private static readonly Vocabulary Intervals = new("interval duration dt 时段长度 时长");
    private static readonly Vocabulary Factors = new("sdfactor stdevfac 标准差系数");

    private readonly DataRules _rules;
    private readonly List<RawSeries> _all;

    public TimedReader(SeriesChoice choice, DataRules rules)
    {
        _rules = rules;
        RawSeries? ratio =
            choice.Indices.FindAll(index => index.Ratio is not null) is [var only]
            && only.Ratio!.Value.Catches.Count == choice.Fleets.Count
                ? only
                : null;
        RawSeries? effort = ratio?.Ratio?.Effort;
        RawSeries[] indices = [.. choice.Indices.Where(index => index != ratio)];
        _all = [.. choice.Fleets, .. indices];
        Data = new(
            new(TimedData.CatchName, WithGaps(Total(choice.Fleets))),
            Array.ConvertAll(indices, Index),
            effort is null
                ? null
                : new(TimedData.EffortName, [.. Spans(effort, Role.Effort).Where(one => !double.IsNaN(one.Value))])
        );
        Data.Check(
            (series, cause) =>
            {
                RawSeries raw =
                    series == Data.Catch ? choice.Fleets[0]
                    : series == Data.Effort ? effort!
                    : indices[Array.IndexOf(Data.Indices, series)];
                return new(Say($"{raw.Table.Grid.Place}: {raw.Name}: {cause}"));
            }
        );
        TimedValue[] catches = Data.Catch.Values;
        Notes =
        [
            Say(
                $"Catch ({List(choice.Fleets.Select(fleet => fleet.Name))}): {Count(catches.Length, "value")} in {Plain(catches[0].Year)} to {Plain(Math.Ceiling(catches[^1].End - TimedValue.Moment) - 1)}, adding up to {Number(catches.Sum(one => one.Value))}."
            ),
            .. indices is []
                ? []
                : new[]
                {
                    Say(
                        $"Indices: {List(Data.Indices.Select(index => Say($"{index.Name} ({Count(index.Values.Length, "value")})")))}."
                    ),
                },
            .. effort is null
                ? []
                : new[] { Say($"Effort: {Count(Data.Effort!.Values.Length, "value")}, of {effort.Name}.") },
        ];
    }

    public TimedData Data { get; }

    public Message[] Notes { get; }

    public List<Message> Caveats { get; } = [];

    /// <summary>Whether a column gives the lengths of intervals or factors on errors, and so is no series.</summary>
    public static bool IsCompanion(string name) =>
        Intervals.Is(name) || Factors.Is(name) || TimingColumns.SpictWords(name) is ["dt" or "stdevfac", ..];

    /// <summary>A variable's values at their times.</summary>
    public static TimedSeries Variable(RawSeries raw)
    {
        var values = new YearlyValues(raw, new(), Role.Unknown);
        bool isLiteral = HasLiteralTimes(raw);
        return new(
            TimedData.CovariateName,
            [
                .. from entry in InOrder(raw)
                let value = ValueOf(values, entry.Period)
                where !double.IsNaN(value)
                select new TimedValue(entry.Period.Year + (entry.Period.TimeOfYear ?? (isLiteral ? 0 : 0.5)), 0, value),
            ]
        );
    }

    /// <summary>Under a header such as "time", or among times such as 1990.5, the number 1990 is January 1 and not the whole year.</summary>
    private static bool HasLiteralTimes(RawSeries raw) =>
        raw.Entries.Exists(entry => entry.Period is { Day: > 0, Fraction: not null })
        || (
            raw.Entries is [var first, ..]
            && raw.Table.TimeHeaderOf(first.Column) is { } header
            && (Folding.Key(header) == "time" || TimingColumns.SpictWords(header) is not null)
        );

    private static IEnumerable<Entry> InOrder(RawSeries raw) =>
        raw
            .Entries.DistinctBy(entry => entry.Period)
            .OrderBy(entry => (entry.Period.Year, entry.Period.Month, entry.Period.Day));

    private static double ValueOf(YearlyValues values, Period period) =>
        values[period.Year].GetValueOrDefault((period.Month, period.Day), double.NaN);

    /// <summary>A time that was typed as 2001.08 or 2001.333 is the start of a month.</summary>
    private static double Snapped(double years) =>
        Math.Abs(Math.IEEERemainder(12 * years, 1)) < 0.0401 && years > 0.01 ? Math.Round(12 * years) / 12 : years;

    private double FactorOf(RawSeries raw, Entry entry) =>
        Beside(raw, entry, Factors, "stdevfac") is not double.NaN and double factor ? factor : 1;

    /// <summary>The number beside a value in a column of intervals or factors; NaN if it has none.</summary>
    private double Beside(RawSeries raw, Entry entry, Vocabulary words, string prefix)
    {
        Table table = raw.Table;
        string[]? own = table.IsWide ? null : TimingColumns.SpictWords(table.Names[entry.Column]);
        int column =
            table.IsWide || raw.IsFitted || table.Options.IsPlain
                ? -1
                : table.OtherColumns.FirstOrDefault(
                    other =>
                        words.Is(table.Names[other])
                        || (
                            TimingColumns.SpictWords(table.Names[other]) is { } name
                            && name[0] == prefix
                            && name.AsSpan(1)
                                .SequenceEqual(
                                    own?[1..]
                                        ??
                                        [
                                            raw.Role == Role.Effort ? "e"
                                            : raw.Role is Role.Catch or Role.ExtraCatch ? "c"
                                            : "i",
                                        ]
                                )
                        ),
                    -1
                );
        if (
            column >= 0
            && words == Factors
            && Factors.Is(table.Names[column])
            && _all.Exists(other => other.Table == table && other.Role == Role.Catch)
            && _all.Exists(other => other.Table == table && other.Role != Role.Catch)
        )
        {
            throw table.HeaderFault(
                Say(
                    $"nothing says whether '{table.Names[column]}' is for the catch or the index. Put them in separate tables, or name it stdevfacC or stdevfacI."
                )
            );
        }

        return column < 0 ? double.NaN : table.Number(entry.Row, column, canBeNegative: true);
    }

    /// <summary>A catch's or an effort's intervals, with NaN where a value is missing. Days and weeks are added up by month.</summary>
    private TimedValue[] Spans(RawSeries raw, Role role)
    {
        var values = new YearlyValues(raw, _rules, role);
        bool isLiteral = HasLiteralTimes(raw);
        Caveats.AddIf(
            values.BelowLimit.Count > 0,
            Say(
                $"The catch of '{raw.Name}' in {Phrases.Spans(values.BelowLimit)} is given only as less than a limit, and is taken as half of that limit."
            )
        );
        TimedValue[] starts =
        [
            .. from entry in InOrder(raw)
            let period = entry.Period
            where _rules.Covers(period.Year)
            let isWhole = period.Month == 0 ? !isLiteral || values.IsSubannual : !isLiteral && !values.IsSubannual
            let stated = Beside(raw, entry, Intervals, "dt")
            let start = period is { Day: > 0, Fraction: double share } ? Snapped(share)
            : period.Month == 0 || (isWhole && double.IsNaN(stated)) ? 0
            : (period.Month - 1) / 12.0
            group new TimedValue(
                period.Year + start,
                !double.IsNaN(stated) ? Snapped(stated)
                    : isWhole ? 1
                    : double.NaN,
                ValueOf(values, period),
                FactorOf(raw, entry)
            ) by period.Year + start into same
            select same.First() with
            {
                Value = same.Sum(one => one.Value),
            },
        ];

        // With no length given, an interval is as long as the shortest gap between starts in and about its year.
        var lengths = Enumerable
            .Range(0, starts.Length)
            .GroupBy(i => starts[i].Year)
            .ToDictionary(
                year => year.Key,
                year =>
                    year.SelectMany(i => year.Count() > 1 ? [i] : new[] { i - 1, i })
                        .Where(i => i >= 0 && i + 1 < starts.Length)
                        .Select(i => starts[i + 1].Time - starts[i].Time)
                        .Append(1)
                        .Min()
            );

        // A quarter or a half may be named by any of its months.
        return
        [
            .. from one in starts
            let length = Snapped(lengths[one.Year])
            select !double.IsNaN(one.Length)
                ? one
                : one with
                {
                    Length = length,
                    Time =
                        !isLiteral && length is 0.25 or 0.5
                            ? Math.Floor((one.Time + 1e-9) / length) * length
                            : one.Time,
                },
        ];
    }

    /// <summary>The fleets added up. In a year that they part in different ways, that is one total.</summary>
    private IEnumerable<TimedValue> Total(List<RawSeries> fleets)
    {
        TimedValue[][] all = [.. fleets.Select(fleet => Spans(fleet, Role.Catch))];
        List<int> joined = [];

        // The most of a year that each fleet ever reports on.
        double[] whole = Array.ConvertAll(all, fleet =>
            fleet.GroupBy(one => one.Year, (_, year) => year.Sum(one => one.Length)).DefaultIfEmpty().Max()
        );
        foreach (
            IGrouping<int, TimedValue> year in all.SelectMany(fleet => fleet)
                .GroupBy(one => one.Year)
                .OrderBy(year => year.Key)
        )
        {
            bool isAlike = year.DistinctBy(one => Math.Round(one.Length, 6)).Count() == 1 || all.Length == 1;
            joined.AddRange(isAlike ? [] : [year.Key]);
            foreach (
                TimedValue span in isAlike
                    ? year.DistinctBy(one => one.Time).OrderBy(one => one.Time).ToArray()
                    : [new(year.Key, 1, 0)]
            )
            {
                double[] parts = Array.ConvertAll(all, fleet =>
                    fleet
                        .Where(one => one.Year == year.Key && (!isAlike || one.Time == span.Time))
                        .Select(one => one.Value)
                        .DefaultIfEmpty(double.NaN)
                        .Sum()
                );
                int missing = Array.FindIndex(parts, double.IsNaN);
                int partial = Enumerable
                    .Range(0, all.Length)
                    .FirstOrDefault(
                        i =>
                            !isAlike
                            && all[i].Where(one => one.Year == year.Key).Sum(one => one.Length)
                                < Math.Min(1, whole[i]) - 1e-3,
                        -1
                    );
                missing = missing < 0 ? partial : missing;
                if (missing >= 0 && parts.Any(double.IsFinite) && _rules.MissingCatch != GapRule.Zero)
                {
                    throw fleets[missing]
                        .Fault(
                            year.Key,
                            Say(
                                $"the catch of '{fleets[missing].Name}' is missing in all or part of {Plain(year.Key)}, where other fleets have one. Write 0 where there was none, or set data.missing_catch = \"zero\"."
                            )
                        )
                        .Guessing(
                            "missing_catch",
                            "\"zero\"",
                            Say($"the catch of '{fleets[missing].Name}' is missing in {year.Key}")
                        );
                }

                if (parts.Any(double.IsFinite))
                {
                    yield return span with
                    {
                        Value = parts.Where(double.IsFinite).Sum(),
                    };
                }
            }
        }

        Caveats.AddIf(
            joined.Count > 0,
            Say(
                $"The fleets report over different intervals in {Phrases.Spans(joined)}, so the catch of each such year is one total."
            )
        );
    }

    /// <summary>A time of year that never has a catch is a closed season. Any other gap is left for the model to estimate, unless the user says that it is zero.</summary>
    private TimedValue[] WithGaps(IEnumerable<TimedValue> given)
    {
        TimedValue[] catches = [.. given];
        bool[] isFished = new bool[12];
        foreach (
            (TimedValue one, int month) in catches
                .Where(one => one.Length < 0.9)
                .SelectMany(one => Enumerable.Range(0, 12).Select(month => (one, month)))
        )
        {
            isFished[month] |= one.Overlap(one.Year + (month / 12.0), one.Year + ((month + 1) / 12.0)) > 0.01;
        }

        bool hasSeason =
            isFished.Contains(true)
            && isFished.Contains(false)
            && catches.Where(one => one.Length < 0.9).DistinctBy(one => one.Year).Count() > 2;
        TimedValue[] edges = !hasSeason
            ? catches
            : [new(catches[0].Year, 0, 0), .. catches, new(Math.Ceiling(catches[^1].End - TimedValue.Moment), 0, 0)];
        TimedValue[] gaps =
        [
            .. from pair in edges.Zip(edges.Skip(1))
            where pair.Second.Time - pair.First.End > 1e-3
            from month in Enumerable.Range(
                (int)Math.Floor((12 * pair.First.End) + 1e-3),
                (int)Math.Ceiling((12 * pair.Second.Time) - 1e-3) - (int)Math.Floor((12 * pair.First.End) + 1e-3)
            )
            let start = Math.Max(pair.First.End, month / 12.0)
            let isClosed = hasSeason && !isFished[((month % 12) + 12) % 12]
            where isClosed || (pair.First.Length > 0 && pair.Second.Length > 0)
            select new TimedValue(
                start,
                Math.Min(pair.Second.Time, (month + 1) / 12.0) - start,
                isClosed ? 0 : double.NaN
            ),
        ];
        int[] unknown = [.. gaps.Where(gap => double.IsNaN(gap.Value)).Select(gap => gap.Year).Distinct()];
        Caveats.AddIf(
            hasSeason,
            Say(
                $"No year has a catch in {Noun(isFished.Count(false), "month")} {Phrases.Spans(Enumerable.Range(1, 12).Where(month => !isFished[month - 1]))}, so the fishery is taken as closed then."
            )
        );
        Caveats.AddIf(
            unknown.Length > 0,
            _rules.MissingCatch == GapRule.Zero
                ? Say($"The catch is missing in all or part of {Phrases.Spans(unknown)}, and is taken as zero.")
                : Say(
                    $"The catch is missing in all or part of {Phrases.Spans(unknown)}, so the model estimates it. If there was none, write 0 or set data.missing_catch = \"zero\"."
                )
        );
        List<TimedValue> all = [];
        foreach (
            TimedValue one in catches
                .Concat(
                    gaps.Where(gap => gap.Value == 0 || _rules.MissingCatch == GapRule.Zero)
                        .Select(gap => gap with { Value = 0 })
                )
                .OrderBy(one => one.Time)
        )
        {
            // Months of no catch are joined, so that they need no finer steps than the catches do.
            bool joins =
                all is [.., { Value: 0 } last]
                && one.Value == 0
                && last.Year == one.Year
                && Math.Abs(last.End - one.Time) < 1e-3;
            all.Add(joins ? all[^1] with { Length = one.End - all[^1].Time } : one);
            all.RemoveRange(all.Count - (joins ? 2 : 1), joins ? 1 : 0);
        }

        return [.. all];
    }

    /// <summary>Standard errors become factors whose mean is 1, on an sd that the model estimates.</summary>
    private TimedSeries Index(RawSeries raw)
    {
        int[] years = [.. raw.Entries.Select(entry => entry.Period.Year).DefaultIfEmpty()];
        var reader = new ObservationReader(raw, _rules, years.Min(), years.Max(), mayRunOn: false);
        Dictionary<Period, Entry> entries = InOrder(raw).ToDictionary(entry => entry.Period);
        (Period Period, double Value, double LogSd)[] parts = [.. reader.Parts];
        bool isLiteral = HasLiteralTimes(raw);
        double usual = parts.Select(part => part.LogSd).DefaultIfEmpty().Average();
        Caveats.AddIf(
            raw.Covariance is not null,
            Say($"This kind of model uses the standard errors of '{raw.Name}', but not their covariance.")
        );
        return new(
            raw.Name,
            [
                .. from part in parts
                let entry = raw.Ratio is null && entries.TryGetValue(part.Period, out Entry found)
                    ? found
                    : (Entry?)null
                let isDated = entry is not null
                    && (
                        isLiteral
                        || (
                            part.Period.Month > 0
                            && (reader.Timing is not null || parts.Length > years.Distinct().Count())
                        )
                    )
                let time = isDated ? entry!.Value.Period.TimeOfYear ?? 0 : raw.Observation?.Timing
                select new TimedValue(
                    part.Period.Year + (time ?? 0),
                    time is null ? 1 : 0,
                    part.Value,
                    (entry is null ? 1 : FactorOf(raw, entry.Value)) * (usual > 0 ? part.LogSd / usual : 1)
                ),
            ]
        );
    }
}
