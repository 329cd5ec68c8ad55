namespace Shoal.Data;

/// <summary>A setting that is one number, or a number for each year. Either converts to it.</summary>
public sealed class YearlyValue
{
    private readonly double _constant;

    private YearlyValue(double constant, Series? byYear)
    {
        _constant = constant;
        ByYear = byYear;
    }

    internal Series? ByYear { get; }

    /// <summary>A year's value, or NaN if it has none.</summary>
    public double this[int year] => ByYear?[year] ?? _constant;

    /// <summary>The same in every year.</summary>
    public static implicit operator YearlyValue(double constant) => new(constant, null);

    /// <summary>Its own in each year.</summary>
    public static implicit operator YearlyValue(Series byYear) => new(double.NaN, byYear);
}
