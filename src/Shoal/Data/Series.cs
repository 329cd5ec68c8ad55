namespace Shoal.Data;

/// <summary>Values for successive years: a fleet's catches, or an index. NaN marks a year with no value.</summary>
public sealed class Series
{
    private readonly double[] _values;
    private readonly double[]? _standardErrors;
    private Func<int, int, double>? _covariance;

    /// <param name="name">The name by which settings and results refer to the series.</param>
    /// <param name="firstYear">The year of the first value.</param>
    /// <param name="values">One for each year.</param>
    /// <param name="standardErrors">The standard error of the logarithm of each value, if known.</param>
    public Series(string name, int firstYear, IEnumerable<double> values, IEnumerable<double>? standardErrors = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Name = name;
        FirstYear = firstYear;
        _values = [.. values];
        _standardErrors = standardErrors?.ToArray();
        if (_standardErrors is not null && _standardErrors.Length != _values.Length)
        {
            throw new ArgumentException(
                $"{name} has {_values.Length} values but {_standardErrors.Length} standard errors.",
                nameof(standardErrors)
            );
        }
    }

    /// <summary>The name by which settings and results refer to the series.</summary>
    public string Name { get; }

    /// <summary>The year of the first value.</summary>
    public int FirstYear { get; }

    /// <summary>The year of the last value.</summary>
    public int LastYear => FirstYear + _values.Length - 1;

    /// <summary>Whether standard errors were given.</summary>
    public bool HasStandardErrors => _standardErrors is not null;

    internal bool HasCovariance => _covariance is not null;

    internal IEnumerable<int> ObservedYears =>
        Enumerable.Range(FirstYear, _values.Length).Where(year => !double.IsNaN(this[year]));

    /// <summary>The values of the <see cref="ObservedYears"/>.</summary>
    internal IEnumerable<double> ObservedValues => _values.Where(value => !double.IsNaN(value));

    /// <summary>A year's value, or NaN if it has none.</summary>
    public double this[int year] => year >= FirstYear && year <= LastYear ? _values[year - FirstYear] : double.NaN;

    /// <summary>A year's standard error: zero if none were given, and NaN if that year lacks one.</summary>
    public double StandardError(int year) =>
        _standardErrors is null ? 0
        : year >= FirstYear && year <= LastYear ? _standardErrors[year - FirstYear]
        : double.NaN;

    /// <summary>The covariance of the logarithms of two years' values: zero between years unless it was estimated, and NaN if either has no value.</summary>
    public double Covariance(int year, int otherYear) =>
        double.IsNaN(this[year] + this[otherYear]) ? double.NaN
        : _covariance is not null ? _covariance(year, otherYear)
        : year == otherYear ? Math.Pow(StandardError(year), 2)
        : 0;

    /// <summary>A series whose errors are correlated between years.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="firstYear">The year of the first value.</param>
    /// <param name="values">One for each year.</param>
    /// <param name="covariance">Of the logarithms, for any two years that have values.</param>
    internal static Series Correlated(
        string name,
        int firstYear,
        IEnumerable<double> values,
        Func<int, int, double> covariance
    )
    {
        double[] all = [.. values];
        return new(
            name,
            firstYear,
            all,
            all.Select(
                (value, i) =>
                    double.IsNaN(value) ? value : Math.Sqrt(Math.Max(0, covariance(firstYear + i, firstYear + i)))
            )
        )
        {
            _covariance = covariance,
        };
    }

    /// <summary>The series cut at a year, or carried on to it.</summary>
    /// <param name="known">The last year whose own value stays.</param>
    /// <param name="lastYear">The new last year.</param>
    /// <param name="value">Of each later year.</param>
    /// <param name="standardError">Of each later year, if the series has any. Those years' errors are independent.</param>
    internal Series Continued(int known, int lastYear, Func<int, double> value, Func<int, double>? standardError = null)
    {
        int[] years = [.. Enumerable.Range(FirstYear, Math.Max(0, lastYear - FirstYear + 1))];
        double[] errors = Array.ConvertAll(years, year =>
            year <= known ? StandardError(year) : standardError?.Invoke(year) ?? 0
        );
        return new(
            Name,
            FirstYear,
            years.Select(year => year <= known ? this[year] : value(year)),
            HasStandardErrors ? errors : null
        )
        {
            _covariance = _covariance is { } own
                ? (a, b) =>
                    Math.Max(a, b) <= known ? own(a, b)
                    : a == b ? errors[a - FirstYear] * errors[a - FirstYear]
                    : 0
                : null,
        };
    }

    /// <summary>The same series with other values in the years that have any. NaN removes one.</summary>
    internal Series With(Func<int, double> value) =>
        new(
            Name,
            FirstYear,
            _values.Select((old, i) => double.IsNaN(old) ? old : value(FirstYear + i)),
            _standardErrors
        )
        {
            _covariance = _covariance,
        };
}
