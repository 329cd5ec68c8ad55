namespace Shoal.Files.Tables;

/// <summary>A year, or a part of one.</summary>
/// <param name="Year">The year. A season that spans two has the first.</param>
/// <param name="Month">From 1, or 0 for the whole year. A quarter has its first month.</param>
/// <param name="Day">From 1, or 0 for the whole month.</param>
internal readonly record struct Period(int Year, int Month = 0, int Day = 0)
{
    private const double Million = 1e6;

    /// <summary>A table has a period for each of its rows, and a nullable double would make that half as large again.</summary>
    private readonly int? _millionths;

    /// <summary>The share of the year that had passed, to six decimals, where the table gives that and no date. It has no part in equality.</summary>
    public double? Fraction
    {
        get => _millionths / Million;
        private init => _millionths = value is double share ? (int)Math.Round(share * Million) : null;
    }

    /// <summary>When in the year it is, from 0 to 1: a month or a quarter at its middle. Null for a whole year.</summary>
    public double? TimeOfYear => Month == 0 ? null : Fraction ?? (Month - 1 + (Day == 0 ? 0.5 : (Day - 0.5) / 31)) / 12;

    public static Period Quarter(int year, int firstMonth) =>
        new(year, firstMonth) { Fraction = (firstMonth + 0.5) / 12 };

    /// <summary>A time such as 2001.25, whose day is made up so that different times stay apart.</summary>
    public static Period At(int year, double fraction)
    {
        // A year typed to two decimals, such as 2001.08 for February, falls a little short of its month.
        double months = Math.Min(11.999, (12 * fraction) + 0.05);
        return new(year, (int)months + 1, (int)(19 * (months % 1)) + 1) { Fraction = fraction };
    }

    public bool Equals(Period other) => Year == other.Year && Month == other.Month && Day == other.Day;

    public override int GetHashCode() => HashCode.Combine(Year, Month, Day);

    public override string ToString() =>
        FormattableString.Invariant($"{Year}{(Month > 0 ? $"-{Month:00}" : "")}{(Day > 0 ? $"-{Day:00}" : "")}");
}
