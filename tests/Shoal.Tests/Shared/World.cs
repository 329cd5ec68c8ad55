namespace Shoal.Tests.Shared;

/// <summary>One value of everything unknown in a production model, in the user's units.</summary>
internal sealed class World
{
    public double K { get; set; }

    /// <summary>The curve's own r, or the intrinsic rate where that comes from life history.</summary>
    public double Rate { get; set; }

    /// <summary>m, z or Bmsy/K, whichever the model gives.</summary>
    public double Shape { get; set; }

    /// <summary>Psi, or the first biomass.</summary>
    public double First { get; set; }

    public double ProcessVariance { get; set; }

    /// <summary>Catchabilities and auxiliary scales, by series.</summary>
    public Dictionary<string, double> Scales { get; } = [];

    /// <summary>Estimated variances, by series.</summary>
    public Dictionary<string, double> Variances { get; } = [];

    /// <summary>Reporting factors, by period.</summary>
    public List<double> Factors { get; } = [];

    /// <summary>Standardised catch errors by year: normal, or half-normal for under-reporting.</summary>
    public List<double> CatchErrors { get; } = [];

    /// <summary>B/K by year.</summary>
    public List<double> Depletion { get; } = [];
}
