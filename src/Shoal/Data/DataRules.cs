using static Shoal.Keys.Codecs;

namespace Shoal.Data;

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
internal sealed record DataRules
{
    public static readonly KeyTable<DataRules> Keys = new KeyTable<DataRules>()
        .Key("first_year", Integer, r => r.FirstYear, (r, v) => r with { FirstYear = v })
        .Help("Leaves out earlier years.")
        .Usual(Say("First year"))
        .Key("last_year", Integer, r => r.LastYear, (r, v) => r with { LastYear = v })
        .Help("Leaves out later years.")
        .Usual(Say("Last year"))
        .Key("se_scale", Choice(Lowercase<ErrorScale>()), r => r.Scale, (r, v) => r with { Scale = v })
        .Help("What the errors are.", "`log`, or `cv` for a column or file so named")
        .Key(
            "zero_index",
            Choice(("missing", true)),
            r => r.ZeroIndexIsMissing,
            (r, v) => r with { ZeroIndexIsMissing = v }
        )
        .Help("What an index of zero means.", "It is refused")
        .Key(
            "negative_values",
            Choice(("missing", true)),
            r => r.NegativeIsMissing,
            (r, v) => r with { NegativeIsMissing = v }
        )
        .Help("What a negative value means.", "It is refused")
        .Key("missing_catch", Choice(Lowercase<GapRule>()), r => r.MissingCatch, (r, v) => r with { MissingCatch = v })
        .Help("What to put for a missing catch.", "It is refused")
        .Key("missing_se", Shape.Number | Shape.OneOf("mean", "max"), (data, r, _) =>
            r with
            {
                MissingSe = Filling(data["missing_se"]),
            }
        )
        .Help("What to put for a missing standard error.", "It is refused")
        .Key("repeated_years", Choice(Lowercase<RepeatRule>()), r => r.Repeated, (r, v) => r with { Repeated = v })
        .Help("What to do with a year that is given twice.", "It is refused")
        .Key(
            "incomplete_years",
            Choice(Lowercase<IncompleteRule>()),
            r => r.Incomplete,
            (r, v) => r with { Incomplete = v }
        )
        .Help("What to do with a year that lacks some months or quarters.", "`keep`, with a warning");

    public bool ZeroIndexIsMissing { get; init; }

    public bool NegativeIsMissing { get; init; }

    public RepeatRule? Repeated { get; init; }

    public GapRule? MissingCatch { get; init; }

    public IncompleteRule? Incomplete { get; init; }

    public ErrorScale? Scale { get; init; }

    /// <summary>From an index's known log-sds to the one for a year that has none.</summary>
    public Func<IEnumerable<double>, double>? MissingSe { get; init; }

    public int? FirstYear { get; init; }

    public int? LastYear { get; init; }

    public bool Covers(int year) => !(year < FirstYear || year > LastYear);

    private static Func<IEnumerable<double>, double>? Filling(Setting? given)
    {
        if (given is { IsNumber: true })
        {
            given.RefuseIf(given.Number() is not (>= 0 and <= 10), Say("is a log-sd of zero or more, such as 0.3."));
            return _ => given.Number();
        }

        return given?.Choice<Func<IEnumerable<double>, double>>(
            ("mean", known => known.DefaultIfEmpty(double.NaN).Average()),
            ("max", known => known.DefaultIfEmpty(double.NaN).Max())
        );
    }
}
