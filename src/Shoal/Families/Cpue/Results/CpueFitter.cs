using Shoal.Cpue.Formulas;
using Shoal.Cpue.Setup;
using Shoal.Numerics;

namespace Shoal.Cpue.Results;

/// <summary>Fits a model that has been checked.</summary>
internal static class CpueFitter
{
    public static CpueFit Fit(CpueProblem problem, RunOptions options)
    {
        options.Progress?.Report(new RunProgress("Fitting the terms", 0));
        Part[] parts = Parts(problem, formula => formula, problem.IsSpatial, options);
        var index = new YearlyIndex(problem, parts, options);
        return index.Years.Length > 0
            ? new CpueFit(problem, parts, index, options)
            : throw new InputException(
                CpueProblem.FormulaKey,
                $"the model predicts no finite CPUE above zero in any year."
            );
    }

    /// <summary>Fits the parts, with the presence part first. That part is left out if no record is zero.</summary>
    /// <param name="problem">The model.</param>
    /// <param name="reduce">Takes terms out of each part's formula.</param>
    /// <param name="isSpatial">Whether a lognormal part has the model's correlation.</param>
    /// <param name="options">The threads, progress and cancellation.</param>
    public static Part[] Parts(CpueProblem problem, Func<Formula, Formula> reduce, bool isSpatial, RunOptions options)
    {
        PartKind kind =
            problem.IsLognormal ? PartKind.Lognormal
            : problem.Model.Family == CpueFamily.Tweedie ? PartKind.Tweedie
            : PartKind.Gamma;
        Part main = PartFitter.Fit(new PartDesign(problem, kind, reduce(problem.Formula)), isSpatial, options);
        return problem.Presence is { } presence && problem.Values.Contains(0)
            ?
            [
                PartFitter.Fit(new PartDesign(problem, PartKind.Presence, reduce(presence)), isSpatial: false, options),
                main,
            ]
            : [main];
    }
}
