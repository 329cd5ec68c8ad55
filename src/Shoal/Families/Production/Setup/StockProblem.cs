namespace Shoal.Production.Setup;

/// <summary>One stock's catches and parameters.</summary>
/// <param name="number">Its place among the stocks.</param>
/// <param name="name">Null in a model of one stock.</param>
/// <param name="view">Its own catch and priors, with the defaults filled in.</param>
internal sealed class StockProblem(int number, string? name, ProductionModel view)
{
    public int Number => number;

    public string? Name => name;

    public ProductionModel View => view;

    /// <summary>The reported catch of each year, in the user's unit.</summary>
    public double[] Catches { get; } = [.. view.Data.Years.Select(view.Data.TotalCatch)];

    public required ShapeParameter Growth { get; init; }

    public required Parameter K { get; init; }

    public required Parameter Rate { get; init; }

    public required Parameter Shape { get; init; }

    /// <summary>Psi, or the first biomass.</summary>
    public required Parameter First { get; init; }

    public required Parameter ProcessVariance { get; init; }

    /// <summary>1 plus the autocorrelation of its process errors; null if they have none.</summary>
    public required Parameter? Persistence { get; init; }

    public required Effect[] OnRate { get; init; }

    public required Effect[] OnCapacity { get; init; }

    public bool StartsFromBiomass => view.FirstBiomass is not null;

    /// <summary>The name of one of its quantities, such as "K" or "K[north]".</summary>
    public string Own(string quantity) => name is null ? quantity : $"{quantity}[{name}]";

    /// <summary>The name of a reference point or a status as it would be without exchange.</summary>
    public string Isolated(string quantity) => name is null ? quantity : Own(QuantityNames.Isolated(quantity));
}

/// <summary>A flow between stocks.</summary>
/// <param name="From">The stock that it leaves.</param>
/// <param name="To">The stock that it joins.</param>
/// <param name="Rate">Its one rate, or the reference rate of those by year.</param>
/// <param name="ByYear">Its known rates, by year counted from 0; null if it has just one.</param>
internal sealed record FlowProblem(StockProblem From, StockProblem To, Parameter Rate, double[]? ByYear)
{
    public string Name => $"exchange[{From.Name}>{To.Name}]";

    /// <summary>The known rate of a year counted from 0, or after the years of catch the reference rate. Null if it has just one rate.</summary>
    public double? KnownRate(int t) => ByYear is not null && t >= ByYear.Length ? Rate.Prior.A : ByYear?[t];
}
