using Shoal.Data;
using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>From the raw series of an index or an auxiliary series to its yearly values and their log standard errors.</summary>
internal sealed class ObservationReader
{
    /// <summary>A log-sd above this would make the 95% interval span five orders of magnitude, so it must be on another scale.</summary>
    public const double LargestLogSd = 3;

    private readonly RawSeries _raw;
    private readonly DataRules _rules;
    private readonly List<Message> _remarks = [];
    private readonly Dictionary<Period, double> _partErrors = [];

    /// <summary>For each year, the periods that were observed in it and their values.</summary>
    private readonly SortedDictionary<int, (Period Period, double Value)[]> _observed = [];

    /// <param name="raw">The series.</param>
    /// <param name="rules">What doubtful values mean.</param>
    /// <param name="firstYear">The first year of the catches.</param>
    /// <param name="lastYear">The last year of the catches.</param>
    /// <param name="mayRunOn">Whether it may have a value for the year after, as a survey does whose year has no catch yet.</param>
    public ObservationReader(RawSeries raw, DataRules rules, int firstYear, int lastYear, bool mayRunOn)
    {
        _raw = raw;
        _rules = rules;
        if (raw.Ratio is var (catches, effort))
        {
            ReadRatio(catches, effort);
        }
        else
        {
            ReadValues();
        }

        if (
            _observed.Keys.Where(year => year < firstYear || year > lastYear + (mayRunOn ? 1 : 0)).ToArray()
            is [int outside, ..]
        )
        {
            (string key, int edge) = outside < firstYear ? ("first_year", firstYear) : ("last_year", lastYear);
            throw raw.Fault(
                    outside,
                    Say(
                        $"{outside} has an observation but no catch. Add the catches that are lacking if they are known, or else leave such years out with data.{key} = {edge}."
                    )
                )
                .Guessing(key, Plain(edge), Say($"'{raw.Name}' has years with no catch"));
        }

        bool runsOn = _observed.ContainsKey(lastYear + 1);
        _remarks.AddIf(runsOn, Say($"to {Plain(lastYear + 1)}, a year past the catches"));
        int[] years = [.. Enumerable.Range(firstYear, lastYear - firstYear + (runsOn ? 2 : 1))];
        IEnumerable<double> values = years.Select(year =>
            _observed.TryGetValue(year, out var parts) ? parts.Average(part => part.Value) : double.NaN
        );
        Dictionary<int, double>? errors =
            raw.Covariance is not null || (raw.Errors is null && rules.MissingSe is null) ? null : ReadErrors();
        _remarks.AddIf(raw.Covariance is not null, Say("with their covariance"));
        Series = raw.Covariance is { } covariance
            ? Series.Correlated(raw.Name, firstYear, values, covariance)
            : new Series(
                raw.Name,
                firstYear,
                values,
                errors is null ? null : years.Select(year => errors.GetValueOrDefault(year, double.NaN))
            );
    }

    public Series Series { get; }

    /// <summary>Each value as it was given, with its log-sd or zero.</summary>
    public IEnumerable<(Period Period, double Value, double LogSd)> Parts =>
        from year in _observed
        from part in year.Value
        select (
            part.Period,
            part.Value,
            _partErrors.GetValueOrDefault(part.Period, double.NaN) is not double.NaN and double own
                ? own
                : Series.StandardError(year.Key)
        );

    public Message Description =>
        Say($"{_raw.Name} ({Message.Join(Say(", "), _remarks.Prepend(Count(_observed.Count, "value")))})");

    /// <summary>The mean time of year of its values, if its table gives their times.</summary>
    public double? Timing { get; private set; }

    /// <summary>Values that are not what the file says, or not whole.</summary>
    public List<Message> Caveats { get; } = [];

    private void ReadValues()
    {
        var values = new YearlyValues(_raw, _rules, Role.Index);
        HashSet<int> incomplete = [.. values.IncompleteYears];
        foreach (
            int year in values.Years.Where(year =>
                _rules.Incomplete != IncompleteRule.Missing || !incomplete.Contains(year)
            )
        )
        {
            double share =
                _rules.Incomplete == IncompleteRule.Scale && incomplete.Contains(year)
                    ? values.SeasonalShare(year, parts => parts.Average())
                    : 1;
            _observed[year] =
            [
                .. values[year].Select(part => (new Period(year, part.Key.Month, part.Key.Day), part.Value / share)),
            ];
        }

        Coverage coverage = values.Coverage;
        Timing = coverage.Timing;
        _remarks.AddIf(values.Dropped > 0, Say($"{Plain(values.Dropped)} more taken as missing"));
        _remarks.AddIf(values.Count > values.Years.Count(), Say($"means of {Count(values.Count, "row")}"));
        _remarks.AddIf(Timing is not null, Say($"at about {Plain(Math.Round(Timing ?? 0, 2))} of the year"));
        int[] outside =
        [
            .. _raw.Observed.Select(entry => entry.Period.Year).Where(year => !_rules.Covers(year)).Distinct(),
        ];
        _remarks.AddIf(outside.Length > 0, Say($"without {Spans(outside)}"));
        if (coverage.IsScattered)
        {
            Caveats.Add(
                Say(
                    $"The values of '{_raw.Name}' were taken at very different times of the year, and all are fitted at their mean time."
                )
            );
        }

        if (incomplete.Count > 0)
        {
            Caveats.Add(
                Sentences(
                    Say($"The index '{_raw.Name}' is incomplete in {coverage.DescribeIncomplete()}."),
                    _rules.Incomplete switch
                    {
                        IncompleteRule.Scale => Say("It is adjusted by the seasonal pattern of the complete years."),
                        IncompleteRule.Missing => Say("It is taken as missing."),
                        _ => Say(
                            "It is the mean of the parts that it has, which is biased if the index varies with the season. To change that, set data.incomplete_years to \"scale\" or \"missing\"."
                        ),
                    }
                )
            );
        }
    }

    /// <summary>Each year's catch over its effort. Where both are by quarter or month, only the parts that have both count.</summary>
    private void ReadRatio(IReadOnlyList<RawSeries> rawCatches, RawSeries rawEffort)
    {
        YearlyValues effort = new(rawEffort, _rules, Role.Effort);
        YearlyValues[] catches = [.. rawCatches.Select(fleet => new YearlyValues(fleet, _rules, Role.Catch))];
        bool byPart =
            effort.IsSubannual && catches.All(fleet => fleet.Coverage.Months.SequenceEqual(effort.Coverage.Months));
        HashSet<int> incomplete = byPart
            ? []
            : [.. catches.Append(effort).SelectMany(series => series.IncompleteYears)];
        foreach (
            int year in effort.Years.Where(year =>
                !incomplete.Contains(year) && catches.All(fleet => fleet[year].Count > 0)
            )
        )
        {
            (int, int)[] shared =
            [
                .. effort[year].Keys.Where(part => catches.All(fleet => fleet[year].ContainsKey(part))),
            ];
            double fished = Sum(effort);
            double caught = catches.Sum(Sum);
            if ((fished == 0) != (caught == 0) && !_rules.ZeroIndexIsMissing)
            {
                throw YearlyValues.ZeroIndex(
                    rawEffort.Fault(
                        year,
                        Say(
                            $"{year} has {(caught == 0 ? Say("effort but no catch") : Say("catch but no effort"))}, so it has no usable CPUE. To leave such years out of the index, set data.zero_index = \"missing\"."
                        )
                    )
                );
            }

            if (fished > 0 && caught > 0)
            {
                _observed[year] = [(new Period(year), caught / fished)];
            }

            double Sum(YearlyValues series) =>
                byPart ? shared.Sum(part => series[year][part]) : series[year].Values.Sum();
        }

        _remarks.Add(Say("catch over effort"));
        _remarks.AddIf(incomplete.Count > 0, Say($"without {Spans(incomplete)}, which lacks some months or quarters"));
    }

    private Dictionary<int, double> ReadErrors()
    {
        RawSeries? raw = _raw.Errors;
        ErrorScale scale = _rules.Scale
            ?? (
                raw is { IsMargin: true, Role: Role.Se } ? ErrorScale.Natural
                : raw?.Role != Role.Cv ? ErrorScale.Log
                : Numerals.IsPercent(raw.Name + raw.Unit) ? ErrorScale.Percent
                : ErrorScale.Cv
            );
        YearlyValues? given = raw is null
            ? null
            : new(
                raw,
                _rules,
                Role.Se,
                period => _observed.ContainsKey(period.Year),
                inPercent: scale == ErrorScale.Percent
            );

        // Half of a 95% interval is 1.96 standard errors.
        bool isInterval = raw is { IsMargin: true } && Folding.Words(raw.Topic).Any(word => word is "ci" or "95");
        if (
            raw is { IsMargin: true, Role: Role.Se }
            && _rules.Scale is null
            && !isInterval
            && !Vocabulary.Se.IsIn(raw.Topic)
        )
        {
            Caveats.Add(
                Say(
                    $"The second number in the cells of '{_raw.Name}' is taken as its standard error, in its own unit. If it is half of a 95% interval, write \"± 95% CI\" in the header."
                )
            );
        }

        // The mean of the parts' errors, and not the smaller error of their mean, since parts of a year are far from independent.
        Dictionary<int, double> errors = _observed.ToDictionary(
            year => year.Key,
            year =>
                year.Value.Average(part =>
                    _partErrors[part.Period] = OnLogScale(
                        ErrorOf(given, part.Period) / (isInterval ? 1.96 : 1),
                        part.Value,
                        year.Key
                    )
                )
        );
        int[] missing = [.. errors.Where(year => double.IsNaN(year.Value)).Select(year => year.Key)];
        double filling =
            missing.Length == 0
                ? 0
                : _rules.MissingSe?.Invoke(errors.Values.Where(se => !double.IsNaN(se))) ?? double.NaN;
        if (double.IsNaN(filling))
        {
            throw (raw ?? _raw)
                .Fault(
                    missing[0],
                    Say(
                        $"'{_raw.Name}' has no standard error in {Spans(missing)}. Add it, or set data.missing_se to a number{(missing.Length < errors.Count ? Say(", \"mean\" or \"max\"") : "")}."
                    )
                )
                .Guessing(
                    "missing_se",
                    missing.Length < errors.Count ? "\"mean\"" : "0.3",
                    Say(
                        $"'{_raw.Name}' has no standard error in {Spans(missing)}; the choices are a number, mean and max"
                    )
                );
        }

        Array.ForEach(missing, year => errors[year] = filling);
        Message kind = scale switch
        {
            ErrorScale.Log => Say("log SEs"),
            ErrorScale.Natural => Say("natural SEs"),
            _ => Say("CVs"),
        };
        _remarks.AddIf(
            raw is not null,
            raw?.Table == _raw.Table ? Say($"{kind} from '{raw.Name}'") : Say($"with {kind}")
        );
        _remarks.AddIf(missing.Length > 0, Say($"SE set to {Number(filling)} in {Spans(missing)}"));
        return errors;

        // The log-sd is √ln(1 + CV²), where CV = SE / value for an error in the index's own unit.
        double OnLogScale(double se, double value, int year) =>
            _rules.Scale is null && scale is ErrorScale.Log or ErrorScale.Cv && se > LargestLogSd
                ? throw raw!
                    .Fault(
                        year,
                        Say(
                            $"{Plain(se)} is too large for {(scale == ErrorScale.Cv ? Say("a CV") : Say("the standard error of a log index"))}. Set data.se_scale to \"natural\" if it is in the index's unit, or to \"percent\", \"cv\" or \"log\"."
                        )
                    )
                    .Guessing(
                        "se_scale",
                        scale == ErrorScale.Cv ? "\"percent\"" : "\"natural\"",
                        Say("the errors are too large to be on the log scale")
                    )
            : scale == ErrorScale.Log ? se
            : Numerics.Prior.SdLogOfCv(
                scale == ErrorScale.Cv ? se
                : scale == ErrorScale.Percent ? se / 100
                : se / value
            );
    }

    /// <summary>A period's own error, or else the one given for its whole year. NaN if there is neither.</summary>
    private static double ErrorOf(YearlyValues? errors, Period period) =>
        errors is null || errors[period.Year].Count == 0 ? double.NaN
        : errors.IsSubannual ? errors[period.Year].GetValueOrDefault((period.Month, period.Day), double.NaN)
        : errors[period.Year].Values.First();
}
