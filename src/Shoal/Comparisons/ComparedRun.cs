namespace Shoal.Comparisons;

/// <summary>One assessment among those that are compared: a fit, a results folder, or another program's trajectories.</summary>
/// <param name="Name">What tables and figures call it.</param>
/// <param name="Years">The quantities of the stock, or of the total of connected stocks.</param>
internal sealed record ComparedRun(string Name, IReadOnlyList<YearEstimate> Years)
{
    /// <summary>The quantities that are compared besides those by year, where a run has them.</summary>
    public static readonly string[] Scalars =
    [
        QuantityNames.Msy,
        QuantityNames.Bmsy,
        QuantityNames.Fmsy,
        QuantityNames.Btarget,
        QuantityNames.Ftarget,
        QuantityNames.K,
        QuantityNames.R,
        QuantityNames.Ssb0,
        QuantityNames.Steepness,
    ];

    public IReadOnlyDictionary<string, Interval> Quantities { get; init; } = new Dictionary<string, Interval>();

    public bool Converged { get; init; } = true;

    public string? Unit { get; init; }

    /// <summary>The probability in its intervals; NaN if that is not known.</summary>
    public double Level { get; init; } = double.NaN;

    /// <summary>False if neither an index nor a depletion prior informs its status.</summary>
    public bool IsInformed { get; init; } = true;

    /// <summary>Null if its model is not known.</summary>
    public ModelRecord? Model { get; init; }

    /// <summary>
    /// The rows of years.csv that are compared: the whole stock's, or in a fit that has none, those of its one series. A deviation can be
    /// negative, so a ratio of two means nothing.
    /// </summary>
    public static YearEstimate[] Taken(IReadOnlyList<YearEstimate> rows)
    {
        // An F with its seasons averaged out takes the place of that on January 1.
        const string Averaged = QuantityNames.Deseasoned;
        HashSet<string> names = [.. rows.Select(row => row.Quantity)];
        string? series = rows.Any(row => row.Series is null) || rows.Count == 0 ? null : rows[0].Series;
        return
        [
            .. from row in rows
            where
                row.Series == series
                && row.Stock is null or YearEstimates.Total
                && !double.IsNaN(row.Estimate)
                && !names.Contains(row.Quantity + Averaged)
                && !row.Quantity.EndsWith("deviation", StringComparison.Ordinal)
            select new YearEstimate(
                row.Quantity.Replace(Averaged, "", StringComparison.Ordinal),
                null,
                row.Year,
                row.Estimate,
                row.Se,
                row.Lower,
                row.Upper
            ),
        ];
    }

    public static ComparedRun Of(string name, IFit fit) =>
        new(name, Taken(fit.Years))
        {
            Quantities = Scalars.Where(fit.Has).ToDictionary(quantity => quantity, fit.Estimate),
            Converged = fit.Converged,
            Unit = (fit.Model as IAssessment)?.Unit,
            Level = fit.Level,
            IsInformed = fit is not IHasStatus { Basis.IsInformed: false },
            Model = new(fit.Model),
        };

    /// <summary>Null if it has no such quantity in that year.</summary>
    public YearEstimate? At(string quantity, int year) =>
        Years.FirstOrDefault(row => row.Year == year && row.Quantity == quantity);

    public bool Has(string quantity) => Years.Any(row => row.Quantity == quantity);
}
