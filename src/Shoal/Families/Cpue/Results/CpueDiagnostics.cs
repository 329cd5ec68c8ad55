using Shoal.Numerics.Spatial;

namespace Shoal.Cpue.Results;

/// <summary>What the tables and the report say of a fit beyond its index. Each is worked out once, when it is first wanted.</summary>
internal sealed class CpueDiagnostics(CpueFit fit)
{
    public Effect[] Effects => field ??= [.. fit.Parts.Reverse().SelectMany(part => new Effects(part).All())];

    public TermInfluence[] Influences => field ??= [.. fit.Parts.Reverse().SelectMany(TermInfluence.AllOf)];

    public Step[] Steps => field ??= Step.AllOf(fit);

    /// <summary>For each part.</summary>
    public Residuals[] Residuals => field ??= [.. fit.Parts[..^1].Select(part => new Residuals(fit.Problem, part)), fit.Residuals];

    /// <summary>For each stage of the last part's residuals.</summary>
    public Lag[][] Variograms => field ??= Array.ConvertAll(fit.Residuals.Stages, stage => fit.Residuals.Pattern!.Variogram(stage.Values, Reach));

    /// <summary>The longest distance in a variogram: enough to see a fitted correlation die away, within a third of the ground.</summary>
    public double Reach =>
        Math.Clamp(
            5 * fit.Parts[^1].Spatial?.Correlogram.Range ?? double.MaxValue,
            fit.Residuals.Pattern!.Extent / 50,
            fit.Residuals.Pattern.Extent / 3
        );
}
