using Shoal.Files.Settings;

namespace Shoal.Files.Stocks;

internal enum RepeatRule
{
    Sum,
    Mean,
    First,
    Last,
}

internal enum GapRule
{
    Zero,
    Interpolate,
}

internal enum IncompleteRule
{
    Keep,
    Scale,
    Missing,
}

internal enum ErrorScale
{
    Log,
    Cv,
    Percent,
    Natural,
}

/// <summary>The settings that say what doubtful data mean. Null is no answer, and makes such data an error.</summary>
internal sealed class DataRules(Setting data)
{
    public static readonly (string Word, RepeatRule Value)[] Repeats =
    [
        ("sum", RepeatRule.Sum),
        ("mean", RepeatRule.Mean),
        ("first", RepeatRule.First),
        ("last", RepeatRule.Last),
    ];
    public static readonly (string Word, GapRule Value)[] Gaps = [("zero", GapRule.Zero), ("interpolate", GapRule.Interpolate)];
    public static readonly (string Word, IncompleteRule Value)[] Incompletes =
    [
        ("keep", IncompleteRule.Keep),
        ("scale", IncompleteRule.Scale),
        ("missing", IncompleteRule.Missing),
    ];
    public static readonly (string Word, ErrorScale Value)[] Scales =
    [
        ("log", ErrorScale.Log),
        ("cv", ErrorScale.Cv),
        ("percent", ErrorScale.Percent),
        ("natural", ErrorScale.Natural),
    ];

    public bool ZeroIndexIsMissing { get; } = data["zero_index"]?.Choice(("missing", true)) ?? false;

    public bool NegativeIsMissing { get; } = data["negative_values"]?.Choice(("missing", true)) ?? false;

    public RepeatRule? Repeated { get; } = data["repeated_years"]?.Choice(Repeats);

    public GapRule? MissingCatch { get; } = data["missing_catch"]?.Choice(Gaps);

    public IncompleteRule? Incomplete { get; } = data["incomplete_years"]?.Choice(Incompletes);

    public ErrorScale? Scale { get; } = data["se_scale"]?.Choice(Scales);

    /// <summary>From an index's known log-sds to the one for a year that has none.</summary>
    public Func<IEnumerable<double>, double>? MissingSe { get; } =
        data["missing_se"] switch
        {
            null => null,
            { IsNumber: true } given => given.Number() is >= 0 and <= 10 and double se
                ? _ => se
                : throw given.Fault("is a log-sd of zero or more, such as 0.3."),
            var word => word.Choice<Func<IEnumerable<double>, double>>(
                ("mean", known => known.DefaultIfEmpty(double.NaN).Average()),
                ("max", known => known.DefaultIfEmpty(double.NaN).Max())
            ),
        };

    public int? FirstYear { get; } = data["first_year"]?.Integer();

    public int? LastYear { get; } = data["last_year"]?.Integer();

    public bool Covers(int year) => !(year < FirstYear || year > LastYear);
}
