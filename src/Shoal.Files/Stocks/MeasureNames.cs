using System.Text.RegularExpressions;
using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>
/// What one series' name and unit say that it is, if not a catch or an index. A word is evidence only if the values suit it, so "Hauls"
/// is a count only if it is whole. It is sure only if it is all that the name says, or qualifies another column as in "Trawl vessels".
/// </summary>
internal sealed partial class MeasureNames
{
    public static readonly Vocabulary Sizes = new(
        "length lengths len lmean meanlength size age ages meanage cm mm talla tallas longitud edad taille longueur comprimento idade 体长 叉长 全长 胴长 年龄 龄 体重"
    );
    public static readonly Vocabulary Codes = new(
        "id code codes codigo flag method source version 编号 代码 序号 方法 来源"
    );

    private static readonly Vocabulary Samples = new(
        "hauls tows sets trips stations records samples observations nobs nhauls ntows nsets ntrips days hours casts shots operations "
            + "lances mareas viajes estaciones muestras amostras dias horas traits jours heures sorties 站位 站数 网次 航次 记录 样本 天数 次数 船数 小时"
    );

    /// <summary>Words that name fleets as often as they count them: "Small boats", "Set net".</summary>
    private static readonly Vocabulary Craft = new(
        "vessel vessels boat boats fishers fishermen barcos buques navires pescadores pecheurs haul tow set trip station record sample 渔船 渔民"
    );
    private static readonly Vocabulary Numbers = new(
        "n nº no nr num number numbers count counts numero nombre 个数 数量 数"
    );
    private static readonly Vocabulary Modifiers = new(
        "of de total fishing fished pesca peche active licensed registered positive valid sampled 总 量 作业 有效"
    );
    private static readonly Vocabulary Shares = new(
        "proportion proportions prop percent percentage pct perc share shares fraction frac ratio occurrence prevalence presence "
            + "proporcion porcentaje pourcentage 比例 占比 百分比 比率 出现率"
    );
    private static readonly Vocabulary Averages = new("mean average avg median modal max min media medio moyenne 平均");
    private static readonly Vocabulary Weights = new("weight wt peso poids");
    private static readonly Vocabulary Conditions = new(
        "sst temp temperature temperatura salinity chl chla chlorophyll oxygen depth profundidad lat latitude lon longitude price precio prix revenue "
            + "power potencia puissance tonnage quota cuota tac ctp 水温 温度 盐度 水深 纬度 经度 价格 产值 功率 总吨 配额 面积"
    );
    private static readonly Vocabulary Places = new("sea surface bottom water engine anomaly 海表 表层 底层");
    private static readonly Vocabulary Times = new(
        "year yr time timing date fecha month quarter doy 年份 时间 日期 月份"
    );
    private static readonly Vocabulary Logarithms = new("log ln 对数");

    private readonly RawSeries _series;
    private readonly List<string> _topics;
    private readonly string _topic;
    private readonly string _name;
    private readonly string _unit;

    /// <summary>A name that says catch or index needs more than a word to be something else: "Survey hauls", but not "Age 1 survey".</summary>
    private readonly bool _isNamed;

    /// <param name="series">One that has values.</param>
    /// <param name="topics">The keys of all the names in its table.</param>
    public MeasureNames(RawSeries series, List<string> topics)
    {
        _series = series;
        _topics = topics;
        _topic = Numerals.BeforeMargin(series.Topic);
        _name = Vocabulary.WithoutUnit(_topic);
        _unit = $"{Vocabulary.UnitOf(_topic)} {series.Unit}".Trim();
        _isNamed = series.Role is Role.Catch or Role.ExtraCatch or Role.Index;
    }

    public static bool NamesQuantity(string name) =>
        new[] { Samples, Numbers, Shares, Sizes, Conditions }.Any(words => words.HasWord(name))
        || (Craft.HasWord(name) && name.EndsWith('s'));

    public Likeness? Judge() =>
        Units.IsRate(_topic) || Units.IsRate(_unit)
            ? null
            : AsShare()
                ?? AsSize()
                ?? AsCondition()
                ?? (_series.RoughValues.All(double.IsInteger) ? AsCount() ?? AsCode() : null)
                ?? AsTimeOrLogarithm();

    /// <summary>Money, area, engine power, depth and temperature.</summary>
    [GeneratedRegex(
        @"[$€£¥元°℃]|\b(?:k?usd|k?eur|euros?|dollars|rmb|cny|km ?[2²]|(?:nm|mn) ?[2²]|ha|kw|hp|grt|gt|m)\b|千瓦|马力|平方",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OtherUnit();

    private Likeness? AsShare()
    {
        bool hasPercent =
            Numerals.IsPercent(_topic + _unit)
            || _series.Observed.Any(entry => Numerals.IsPercent(Numerals.BeforeMargin(_series.Cell(entry).ToString())));
        if (
            !(hasPercent || Shares.HasWord($"{_name} {_unit}"))
            || !_series.RoughValues.All(value => value is >= 0 and <= 100)
        )
        {
            return null;
        }

        // An index may be given as a percentage of its first year.
        bool isSure = _series.Role != Role.Index || Qualifies(Shares);
        return isSure || Shares.HasWord(_name) || _topics.Count(other => other == Folding.Key(_name)) > 1
            ? new(Measure.Share, isSure)
            : null;
    }

    private Likeness? AsSize() =>
        Averages.HasWord(_name) && (Sizes.HasWord(_name) || (!_isNamed && Weights.HasWord(_name)))
            ? new(Measure.Size, IsSure: Sizes.HasWord(_name))
        : (Sizes.HasWord(_name) ? !_isNamed || Qualifies(Sizes) : !_isNamed && _unit is "cm" or "mm")
            ? new(Measure.Size, IsSure: Only(Sizes, Modifiers) || Qualifies(Sizes) || _unit is "cm" or "mm")
        : null;

    private Likeness? AsCondition() =>
        (
            OtherUnit().IsMatch(_unit)
            && Units.Parse(_unit) is null
            && !Numerals.StartsLikeNumber(_unit.TrimStart('≥', '≤'))
        )
        || (
            Conditions.HasWord(_name)
            && (Only(Conditions, Averages, Places, Modifiers) || Qualifies(Conditions, Averages))
        )
            ? new(Measure.Condition, IsSure: true)
        : (
            _isNamed
                ? Folding.Words(_name) is [_, .., var last]
                    && (last == "area" || Conditions.HasWord(last))
                    && _topics.Count > 1
                : Conditions.HasWord(_name)
        )
            ? new(Measure.Condition, IsSure: false)
        : null;

    private Likeness? AsCount()
    {
        if (Units.Parse(_unit) is { IsFish: false })
        {
            return null;
        }

        bool hasNumber = Numbers.HasWord(_name);
        bool isTwoNouns =
            !Samples.HasWord(_name)
            && Craft.OtherWords(_name) is { } others
            && Folding.Words(_name).Length - others.Length > 1;
        if (Samples.HasWord(_name) || Craft.HasWord(_name))
        {
            bool isSure =
                hasNumber || (!isTwoNouns && (Only(Samples, Craft, Modifiers) || Qualifies(Samples, Craft, Modifiers)));
            return isSure || (Samples.HasWord(_name) && (!_isNamed || Samples.HasWord(Folding.Words(_name)[^1])))
                ? new(Measure.Count, isSure)
                : null;
        }

        // Alone, "Numbers" and "Count" may be of fish, and "N" may be the north.
        bool countsSomething = !_isNamed && Folding.Words(_name) is ["nº", _, ..] or [_, "of" or "de", _, ..];
        return
            hasNumber
            && _series.Role != Role.Catch
            && (countsSomething || Only(Numbers, Modifiers) || Qualifies(Numbers, Modifiers))
            ? new(Measure.Count, IsSure: false)
            : null;
    }

    private Likeness? AsCode() =>
        Codes.HasWord(_name)
            ? new(
                Measure.Code,
                IsSure: Only(Codes, Numbers) || Qualifies(Codes) || Folding.Words(_name)[^1] is "id" or "code"
            )
            : null;

    private Likeness? AsTimeOrLogarithm() =>
        Times.HasWord(_name) && (Only(Times, Modifiers) || Qualifies(Times)) ? new(Measure.Time, IsSure: true)
        : Logarithms.HasWord(_name) && _series.RoughValues.Max() < 25
            ? new(Measure.Derived, IsSure: Qualifies(Logarithms))
        : null;

    private string Without(Vocabulary[] all) =>
        string.Concat(
            Folding.Words(
                all.Aggregate(_name, (rest, words) =>
                    words.OtherWords(rest) is { } left ? string.Join(' ', left) : rest
                )
            )
        );

    private bool Only(params Vocabulary[] all) => Without(all).Length == 0;

    private bool Qualifies(params Vocabulary[] all) =>
        Without(all) is { Length: > 0 } rest && rest != Folding.Key(_name) && _topics.Contains(rest);
}
