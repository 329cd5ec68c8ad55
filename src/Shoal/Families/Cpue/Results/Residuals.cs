using Shoal.Cpue.Setup;
using Shoal.Numerics.Spatial;

namespace Shoal.Cpue.Results;

/// <summary>How alike nearby residuals are, once some of the model is taken out of them.</summary>
/// <param name="Name">As results have it.</param>
/// <param name="Label">In words.</param>
/// <param name="Values">The residuals.</param>
/// <param name="Moran">Their Moran's I.</param>
internal sealed record ResidualStage(string Name, Message Label, double[] Values, Moran Moran);

/// <summary>A part's residuals, and their pattern in space.</summary>
internal sealed class Residuals
{
    private readonly CpueProblem _problem;
    private readonly Part _part;

    public Residuals(CpueProblem problem, Part part)
    {
        (_problem, _part, Predictors) = (problem, part, part.Predictors());
        Values = part.Residuals(Predictors);
    }

    public double[] Predictors { get; }

    /// <summary>Standard normal if the model is right, though correlated if it says so.</summary>
    public double[] Values { get; }

    /// <summary>Independent too, if the model is right.</summary>
    public double[] Decorrelated =>
        field ??= _part.Spatial is { } spatial ? Whitening.Decorrelate(spatial.Sites, spatial.Blocks, spatial.Correlogram, Values) : Values;

    /// <summary>Null if the records have no positions, or too few.</summary>
    public SpatialPattern? Pattern =>
        field ??=
            _problem.Positions is { } positions
            && new SpatialPattern(positions.Places(_part.Design.Records), _part.Design.YearOf) is { Extent: > 0 } pattern
                ? pattern
                : null;

    /// <summary>From the yearly means alone to the whole model. There are none without a <see cref="Pattern"/>.</summary>
    public ResidualStage[] Stages =>
        field ??= Pattern is not { } pattern
            ? []
            :
            [
                .. new (string Name, Message Label, double[] Values)[]
                {
                    ("year_only", Say("Year alone"), _part.Residuals(YearlyMeans())),
                    ("terms", Say("All terms"), Values),
                    ("decorrelated", Say("Terms and correlation"), Decorrelated),
                }[..(_part.Spatial is null ? 2 : 3)]
                    .Select(stage => new ResidualStage(stage.Name, stage.Label, stage.Values, pattern.MoranOf(stage.Values))),
            ];

    private double[] YearlyMeans()
    {
        PartDesign design = _part.Design;
        Dictionary<int, double> means = Enumerable
            .Range(0, design.Values.Length)
            .GroupBy(i => design.YearOf[i], i => design.Values[i] * Math.Exp(-design.Offset[i]))
            .ToDictionary(
                year => year.Key,
                year => design.Kind == PartKind.Lognormal ? year.Average(Math.Log) : Math.Log(Math.Max(year.Average(), 1e-30))
            );
        return Array.ConvertAll(design.YearOf, year => means[year]);
    }
}
