using System.Text.RegularExpressions;
using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>The things that stand beside catches and indices in a table, and are neither.</summary>
internal enum Measure
{
    Time,
    Code,
    Count,
    Share,

    /// <summary>Such as a temperature, a depth or a price.</summary>
    Condition,

    /// <summary>A length, an age or a mean weight.</summary>
    Size,

    /// <summary>One of several columns for classes of length or age.</summary>
    Class,
}

/// <summary>What a series looks like, if not a catch or an index.</summary>
/// <param name="Measure">That.</param>
/// <param name="IsSure">Whether its name and its values leave no other reading.</param>
internal sealed record Likeness(Measure Measure, bool IsSure)
{
    /// <summary>In the current language, to follow "looks like".</summary>
    public string Words =>
        Measure switch
        {
            Measure.Time => Say("times or dates"),
            Measure.Code => Say("codes or serial numbers"),
            Measure.Count => Say("counts of hauls, vessels or samples"),
            Measure.Share => Say("shares or percentages"),
            Measure.Condition => Say("conditions of the sea or the fishery"),
            _ => Say("lengths or ages"),
        };
}

/// <summary>
/// Recognises the series that are neither catches nor indices. A word in a name is evidence only if the values suit it, so "Hauls"
/// is a count only if it is whole; and some values are evidence by themselves, whatever their name.
/// </summary>
internal static partial class Measures
{
    /// <summary>So many values can show a pattern that is not chance.</summary>
    private const int Convincing = 5;

    private static readonly Vocabulary Samples =
            new(
                "haul hauls tow tows set sets trip trips station stations record records sample samples observations nobs nhauls ntows nsets ntrips days hours "
                    + "casts shots operations lances mareas viajes estaciones muestras dias traits 站位 站数 网次 航次 记录 样本 天数 次数 船数"
            ),
        Vessels = new("vessel vessels boat boats fishers barcos buques navires 渔船"),
        Numbers = new("n no nr num number numbers count counts numero nombre 个数 数量 数"),
        Links = new("of de total 总 量"),
        Shares =
            new(
                "proportion proportions prop percent percentage pct perc share shares fraction frac ratio occurrence prevalence presence proporcion porcentaje pourcentage 比例 占比 百分比 比率 出现率"
            ),
        Sizes =
            new(
                "length lengths len lmean meanlength size age ages meanage cm mm talla tallas longitud edad taille longueur comprimento idade 体长 叉长 全长 胴长 年龄 龄 体重"
            ),
        Averages = new("mean average avg median modal max min media medio moyenne 平均"),
        Weights = new("weight wt peso poids"),
        Conditions =
            new(
                "sst temp temperature temperatura salinity chl chla chlorophyll oxygen depth profundidad lat latitude lon longitude price 水温 温度 盐度 水深 纬度 经度 价格"
            ),
        Codes = new("id code codes codigo flag method source version 编号 代码 序号 方法 来源"),
        Times = new("year yr time timing date fecha month quarter doy 年份 时间 日期 月份");

    public static void Recognise(List<RawSeries> all)
    {
        List<RawSeries> open = all.FindAll(series => !series.IsError && series.Glanced.Length > 0);
        List<string> topics = [.. all.Select(series => series.Topic).Distinct().Select(topic => Folding.Key(Vocabulary.WithoutUnit(topic)))];
        foreach (RawSeries series in all.Where(series => !series.IsError))
        {
            series.Likeness = AsTime(series) ?? (series.Glanced.Length == 0 ? null : ByName(series, topics) ?? ByValues(series));
        }

        MarkClasses(open);
        MarkShares(open.FindAll(series => series.Likeness is null && series.Role is Role.Unknown or Role.Catch or Role.ExtraCatch));
    }

    /// <summary>Whether a column of a few whole numbers could be a code, for all that its name says.</summary>
    public static bool MayNameCode(string name) =>
        Codes.HasWord(name)
        || Vocabulary.Label.Is(name)
        || (
            Roles.Of(name) == Role.Unknown
            && !new[] { Samples, Vessels, Numbers, Shares, Sizes, Conditions }.Any(words => words.HasWord(name))
            && ClassOf(name) is null
        );

    /// <summary>Whether a count is named as a fleet may be, such as "Small boats".</summary>
    public static bool MayNameFleet(string name) => Vessels.HasWord(name);

    private static Likeness? AsTime(RawSeries series)
    {
        Grid grid = series.Table.Grid;
        Entry[] filled = [.. series.Entries.Where(entry => !Numerals.IsBlank(grid[entry.Row, entry.Column])).Take(50)];
        bool areDates =
            filled.Length > 0
            && filled.All(entry =>
                !Numerals.IsValue(grid[entry.Row, entry.Column])
                && PeriodText.InAnyStyle(grid[entry.Row, entry.Column], serials: false) is { Month: > 0 }
            );
        bool followYears =
            filled.DistinctBy(entry => entry.Period.Year).Count() >= Convincing
            && filled.All(entry =>
                entry.Period.Year > 1700 && Math.Abs(Numerals.Glance(grid[entry.Row, entry.Column]) - entry.Period.Year - 0.5) <= 1.5
            );
        return areDates || followYears ? new(Measure.Time, IsSure: true) : null;
    }

    private static Likeness? ByName(RawSeries series, List<string> topics)
    {
        string topic = Numerals.BeforeMargin(series.Topic),
            name = Vocabulary.WithoutUnit(topic),
            unit = $"{Vocabulary.UnitOf(topic)} {series.Unit}".Trim();
        if (Units.IsRate(topic) || Units.IsRate(unit))
        {
            return null;
        }

        // A name that says catch or index needs more than a word to be something else: "Survey hauls", but not "Age 1 survey".
        bool isNamed = series.Role is Role.Catch or Role.ExtraCatch or Role.Index,
            isWhole = series.Glanced.All(double.IsInteger),
            hasPercent =
                Numerals.IsPercent(topic + unit)
                || series.Entries.Exists(entry => Numerals.IsPercent(Numerals.BeforeMargin(series.Table.Grid[entry.Row, entry.Column].ToString())));
        if (series.Glanced.All(value => value is >= 0 and <= 100) && (hasPercent || Shares.HasWord($"{name} {unit}")))
        {
            // An index may be given as a percentage of its first year.
            bool isSure = series.Role != Role.Index || Qualifies(Shares);
            return isSure || Shares.HasWord(name) || topics.Count(other => other == Folding.Key(name)) > 1 ? new(Measure.Share, isSure) : null;
        }

        if (Averages.HasWord(name) && (Sizes.HasWord(name) || (!isNamed && Weights.HasWord(name))))
        {
            return new(Measure.Size, IsSure: Sizes.HasWord(name));
        }

        if (Sizes.HasWord(name) ? !isNamed || Qualifies(Sizes) : !isNamed && unit is "cm" or "mm")
        {
            return new(Measure.Size, IsSure: !name.Any(char.IsDigit));
        }

        if (isWhole && (Samples.HasWord(name) || Vessels.HasWord(name)) && Units.Parse(unit) is not { IsFish: false })
        {
            bool isSure = Only(Samples, Vessels, Numbers, Links) || Qualifies(Samples, Vessels, Numbers, Links) || Numbers.HasWord(name);
            return isSure || !isNamed || (Samples.OtherWords(name) is { } rest && Folding.Words(name)[^1] != rest.LastOrDefault())
                ? new(Measure.Count, isSure)
                : null;
        }

        // Alone, "Numbers" and "Count" may be of fish, and "N" may be the north.
        return isWhole && Numbers.HasWord(name) && series.Role != Role.Catch && (Only(Numbers, Links) || Qualifies(Numbers, Links))
                ? new(Measure.Count, IsSure: false)
            : isWhole && Codes.HasWord(name)
                ? new(Measure.Code, IsSure: Only(Codes, Numbers) || Qualifies(Codes) || Folding.Words(name)[^1] is "id" or "code")
            : Conditions.HasWord(name) && (!isNamed || Qualifies(Conditions, Averages))
                ? new(Measure.Condition, IsSure: Only(Conditions, Averages) || Qualifies(Conditions, Averages))
            : Times.HasWord(name) && (!isNamed || Qualifies(Times)) ? new(Measure.Time, IsSure: Only(Times) || Qualifies(Times))
            : null;

        string Without(Vocabulary[] all) =>
            string.Concat(Folding.Words(all.Aggregate(name, (rest, words) => words.OtherWords(rest) is { } left ? string.Join(' ', left) : rest)));

        bool Only(params Vocabulary[] all) => Without(all).Length == 0;

        // As "Trawl vessels" does beside "Trawl".
        bool Qualifies(params Vocabulary[] all) => Without(all) is { Length: > 0 } rest && rest != Folding.Key(name) && topics.Contains(rest);
    }

    private static Likeness? ByValues(RawSeries series)
    {
        double[] values = series.Glanced;
        bool numbersRows =
            values.Length >= Convincing
            && series.Role is Role.Unknown or Role.Aside
            && values.Zip(values[1..]).All(pair => double.IsInteger(pair.First) && pair.Second == pair.First + 1);
        return numbersRows || series.IsCode ? new(Measure.Code, IsSure: numbersRows && (series.Role == Role.Aside || values[0] <= 1)) : null;
    }

    /// <summary>Three or more columns that differ only by a number, such as 10, 15, 20 or age_1, age_2, age_3. Fleets are numbered from 1 by ones.</summary>
    private static void MarkClasses(List<RawSeries> all)
    {
        foreach (
            IGrouping<string, RawSeries> group in all.GroupBy(series => ClassOf(series.Name)?.Stem ?? "?")
                .Where(group => group.Key != "?" && group.Count() >= 3)
        )
        {
            double[] numbers = [.. group.Select(series => ClassOf(series.Name)!.Value.Number).Order()],
                steps = [.. numbers.Zip(numbers[1..], (low, high) => Math.Round(high - low, 3))];
            bool isEven = numbers.Length >= 4 && steps.Count(step => step == steps[1]) >= steps.Length - 1 && steps[1] > 0,
                isBare = group.Key is "" or "x" or "l",
                hasRanges = group.Any(series => Range().IsMatch(series.Name));
            bool isSure =
                Sizes.HasWord(group.Key)
                || (isBare && hasRanges)
                || (isEven && steps[1] != 1 && (isBare || numbers.Length >= Convincing) && numbers[0] < 1700);
            if (isSure || (isEven && (isBare || (group.Key == "a" && numbers.Length >= Convincing))))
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
        && Numerals.Glance(match.Groups["number"].ValueSpan) is >= 0 and double number
            ? (string.Join(' ', Folding.Words($"{match.Groups["before"]} {match.Groups["after"]}")), number)
            : null;

    /// <summary>A column that is, in every year, another's share of the total of the larger ones.</summary>
    private static void MarkShares(List<RawSeries> all)
    {
        if (all.Count is < 3 or > 50 || all.Exists(series => series.Glanced.Length != all[0].Glanced.Length) || all[0].Glanced.Length < Convincing)
        {
            return;
        }

        foreach (double whole in new[] { 1.0, 100 })
        {
            List<RawSeries> parts = all.FindAll(series =>
                series.Glanced.Max() > whole && !Vocabulary.Total.IsIn(series.Name) && series.Likeness is null
            );
            double[] totals = [.. all[0].Glanced.Select((_, i) => parts.Sum(part => part.Glanced[i]))];
            foreach (
                RawSeries series in all.Where(series => parts.Count >= 2 && series.Glanced.Max() <= whole && series.Glanced.Min() > 0.01 * whole)
            )
            {
                // Shares are often rounded to whole percents.
                if (
                    parts.Exists(part =>
                        series.Glanced.Index().All(one => Math.Abs((one.Item / whole) - (part.Glanced[one.Index] / totals[one.Index])) <= 0.0051)
                    )
                )
                {
                    series.Likeness = new(Measure.Share, IsSure: true);
                }
            }
        }
    }

    [GeneratedRegex(@"^(?<before>[^0-9]*)(?<number>[0-9]+(?:\.[0-9]+)?)(?:\s*[-–~_,]\s*[0-9]+(?:\.[0-9]+)?)?(?<after>[^0-9]*)$")]
    private static partial Regex ClassName();

    [GeneratedRegex(@"[0-9]\s*[-–~]\s*[0-9]|[0-9]\s*\+$|^[<>≤≥]")]
    private static partial Regex Range();
}
