using Shoal.Cpue.Setup;
using Shoal.Numerics.Spatial;

namespace Shoal.Cpue.Results;

/// <summary>How alike nearby residuals are, once some of the model is taken out of them.</summary>
/// <param name="Name">Its name in summary.json.</param>
/// <param name="Label">Its name in the report.</param>
/// <param name="Values">The residuals.</param>
/// <param name="Moran">Their Moran's I.</param>
internal sealed record ResidualStage(string Name, Message Label, double[] Values, Moran Moran);

/// <summary>A part's residuals, and their pattern in space.</summary>
internal sealed class Residuals(Part part)
{
    /// <summary>Each record's linear predictor, with its random intercepts and without its offset.</summary>
    public double[] Predictors { get; } = part.Design.Mixed.Rows.Times(part.Fit.Coefficients);

    /// <summary>The residuals are standard normal if the model is right. They keep any spatial correlation that it has.</summary>
    public double[] Values => field ??= part.ResidualsFrom(Predictors);

    /// <summary>The residuals with the fitted correlation taken out, which are independent if the model is right.</summary>
    public double[] Decorrelated =>
        field ??= part.Spatial is { } spatial
            ? Whitening.Decorrelate(spatial.Sites, spatial.Blocks, spatial.Correlogram, Values)
            : Values;

    /// <summary>The neighbours of each record. It is null if the records have no positions, or too few.</summary>
    public SpatialPattern? Pattern =>
        field ??=
            part.Design.Problem.Positions is { } positions
            && new SpatialPattern(positions.Places(part.Design.Records), part.Design.YearOf) is { Extent: > 0 } pattern
                ? pattern
                : null;

    /// <summary>From the yearly means alone to the whole model. There are none without a <see cref="Pattern"/>.</summary>
    public ResidualStage[] Stages => field ??= Pattern is null ? [] : [.. StagesOver(Pattern)];

    /// <summary>The variogram of each of the <see cref="Stages"/>.</summary>
    public Lag[][] Variograms => field ??= Array.ConvertAll(Stages, stage => Pattern!.Variogram(stage.Values, Reach));

    /// <summary>The longest distance in a variogram: enough to see a fitted correlation die away, within a third of the ground.</summary>
    public double Reach =>
        Math.Clamp(5 * part.Spatial?.Correlogram.Range ?? double.MaxValue, Pattern!.Extent / 50, Pattern.Extent / 3);

    private IEnumerable<ResidualStage> StagesOver(SpatialPattern pattern)
    {
        yield return Stage("year_only", Say("Year alone"), part.ResidualsFrom(YearlyMeans()));
        yield return Stage("terms", Say("All terms"), Values);
        if (part.Spatial is not null)
        {
            yield return Stage("decorrelated", Say("Terms and correlation"), Decorrelated);
        }

        ResidualStage Stage(string name, Message label, double[] values) =>
            new(name, label, values, pattern.MoranOf(values));
    }

    private double[] YearlyMeans()
    {
        PartDesign design = part.Design;
        Dictionary<int, double> means = Enumerable
            .Range(0, design.Values.Length)
            .GroupBy(i => design.YearOf[i], i => design.Values[i] * Math.Exp(-design.Offset[i]))
            .ToDictionary(
                year => year.Key,
                year =>
                    design.Kind == PartKind.Lognormal
                        ? year.Average(Math.Log)
                        : Math.Log(Math.Max(year.Average(), 1e-30))
            );
        return Array.ConvertAll(design.YearOf, year => means[year]);
    }
}
