namespace Shoal.Files.Tables;

/// <summary>A year, or a part of one.</summary>
/// <param name="Year">The year. A season that spans two has the first.</param>
/// <param name="Month">From 1, or 0 for the whole year. A quarter has its first month.</param>
/// <param name="Day">From 1, or 0 for the whole month.</param>
internal readonly record struct Period(int Year, int Month = 0, int Day = 0)
{
    public override string ToString() => FormattableString.Invariant($"{Year}{(Month > 0 ? $"-{Month:00}" : "")}{(Day > 0 ? $"-{Day:00}" : "")}");
}
