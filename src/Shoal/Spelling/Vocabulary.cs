using System.Text.RegularExpressions;

namespace Shoal.Spelling;

/// <summary>A set of words by which a header is recognised, in English, Chinese, Spanish, French and Portuguese.</summary>
internal sealed partial class Vocabulary(string words)
{
    public static readonly Vocabulary Year = new(
        "year years yr yrs yy yyyy ano anos anio annee an jahr timec timei timee 年 年份 年度 年代"
    );
    public static readonly Vocabulary Date = new(
        "date time period datetime yearmonth yearquarter yrqtr fecha data periodo 日期 时间 年月"
    );
    public static readonly Vocabulary Month = new("month mon mm mes mois 月 月份");
    public static readonly Vocabulary Quarter = new("quarter qtr qt q season seas semester trimestre 季度 季");
    public static readonly Vocabulary Day = new("day dd dia jour 日");
    public static readonly Vocabulary Total = new(
        "total totals totales sum subtotal all suma somme 合计 总计 小计 总和 全年 全国 总"
    );
    public static readonly Vocabulary Stock = new(
        "stock stocks stockid stockname stockcode species speciesname speciescode scientificname taxon especie espece 品种 种名 种群 鱼种 种类 物种"
    );

    public static readonly Vocabulary SampleSize = new(
        "n samplesize size neff ess samples nsamples nsamp muestras nºmuestras amostras effectif 样本量 样本数"
    );

    /// <summary>A column that says which series a row of a long table belongs to.</summary>
    public static readonly Vocabulary Label = new(
        "series serie name variable var key index indice survey fleet fleetid fleetname flota fishery gear arte region area zone type country flag season "
            + "名称 变量 序列 指标 船队 渔具 作业方式 海域 区域 海区 地区 类型 国家"
    );

    /// <summary>A column of values that says nothing of what they are.</summary>
    public static readonly Vocabulary Value = new("value values val obs observation estimate est mean valor 值 数值");

    /// <summary>Columns that often stand beside catches and indices, and are neither.</summary>
    public static readonly Vocabulary Aside = new(
        "note notes comment comments remark remarks source unit units id row x n no lower upper lcl ucl lci uci lwr upr ci sst temp temperature chl chla salinity depth "
            + "lat latitude lon long longitude price vessels boats trips sets days samples nobs 样本数 样本量 站位数 备注 说明 来源 单位 序号 编号 水温 海表温度 纬度 经度 船数"
    );

    /// <summary>Words that make a column something else than the catch or index that it is named after, as in "catch limit".</summary>
    public static readonly Vocabulary Qualifier = new(
        "lower upper lcl ucl lci uci ci var variance limit tac quota price revenue usd eur dollars 产值 配额 限额 方差 上限 下限"
    );

    public static readonly Vocabulary Catch = new(
        "catch catches landing landings yield removals captura capturas desembarque desembarques captures 渔获量 渔获 产量 捕捞量 上岸量"
    );

    /// <summary>Kinds of catch that come beside fleets with names of their own.</summary>
    public static readonly Vocabulary ExtraCatch = new(
        "discard discards bycatch other others descarte otros 丢弃 兼捕 其他"
    );
    public static readonly Vocabulary Index = new(
        "cpue lpue pue index indices indice idx survey surveys biomass biomasa abundance abundancia catchrate catchperuniteffort 指数 单位捕捞努力量渔获量 单位努力量渔获量 单位网次 网次产量 网次渔获 资源密度 单位产量 单产 资源量 丰度 调查"
    );
    public static readonly Vocabulary Effort = new(
        "effort esfuerzo esforco hooks fishingdays daysfished fishinghours hoursfished diasdepesca horasdepesca joursdepeche 作业天数 努力量 钓钩数"
    );
    public static readonly Vocabulary Se = new(
        "se stderr stderror standarderror logse selog sdlog logsd sd stdev stddev desv desvest desvio desviacion error err erro erreur ecarttype erropadrao errorestandar 误差 标准误差 标准误 标准差"
    );
    public static readonly Vocabulary Cv = new("cv 变异系数");

    /// <summary>The labels of rows and columns that sum up the others in some other way than a total.</summary>
    public static readonly Vocabulary Statistic = new(
        "mean average avg median min minimum max maximum sd std stdev cv count percent share change media promedio moyenne 平均 均值 最大 最小 标准差 占比"
    );

    public static readonly Vocabulary Age = new("age ages edad idade 年龄 龄 龄组");

    private readonly string[] _words = [.. words.Split(' ').OrderByDescending(word => word.Length)];

    /// <summary>Whether a header is one of the words, apart from a part in brackets such as a unit.</summary>
    public bool Is(string header) => _words.Contains(Folding.Key(WithoutUnit(header)));

    /// <summary>Whether a header has one of the words among its own.</summary>
    public bool IsIn(string header) => Remainder(header) is not null;

    /// <summary>Like <see cref="IsIn"/>, but an English word must be whole: "Country" does not have "count".</summary>
    public bool HasWord(string header) => OtherWords(header) is not null;

    /// <summary>A header's words without any of these; null if it has none of them. Chinese has no spaces, so its words may be parts.</summary>
    public string[]? OtherWords(string header)
    {
        string[] own = Folding.Words(header);
        string[] rest =
        [
            .. own.Where(word => !_words.Contains(word)).Select(WithoutWideWords).Where(word => word.Length > 0),
        ];
        return rest.SequenceEqual(own) ? null : rest;

        string WithoutWideWords(string word) =>
            Folding.IsWide(word[0])
                ? _words.Aggregate(word, (text, known) => text.Replace(known, "", StringComparison.Ordinal))
                : word;
    }

    /// <summary>A header's key without the word; null if it has none. A long word, or a Chinese one, may also be part of a longer one.</summary>
    public string? Remainder(string header)
    {
        string[] own = Folding.Words(
            header.Contains('.', StringComparison.Ordinal) ? Initials().Replace(header, "$1$2") : header
        );
        string key = string.Concat(own);
        foreach (string word in _words)
        {
            if (Array.IndexOf(own, word) is >= 0 and int place)
            {
                return string.Concat(own.Where((_, i) => i != place));
            }

            if (
                (word.Length >= 5 || word == "cpue" || (word.Length > 1 && Folding.IsWide(word[0])))
                && key.IndexOf(word, StringComparison.Ordinal) is >= 0 and int at
            )
            {
                return key.Remove(at, word.Length);
            }
        }

        return null;
    }

    /// <summary>The part of a header in brackets, in lower case; empty if there is none.</summary>
    public static string UnitOf(string header) =>
        string.Concat(header[WithoutUnit(header).Length..].Select(Folding.Narrow))
            .Trim('(', ')', '[', ']', ' ')
            .ToLowerInvariant();

    public static string WithoutUnit(string header) =>
        header.AsSpan().IndexOfAny("(（[") is > 0 and int bracket ? header[..bracket] : header;

    /// <summary>Such as C.V. or s.e.</summary>
    [GeneratedRegex(@"\b([A-Za-z])\.([A-Za-z])\b")]
    private static partial Regex Initials();
}
