using Shoal.Cpue;
using Shoal.Cpue.Setup;
using Shoal.Files.Settings;

namespace Shoal.Files.Cpue;

/// <summary>Finds the keys of a CPUE model that have no effect. The model itself notes a presence_formula that it does not use.</summary>
internal static class CpueIdleKeys
{
    public static IdleKeys Of(Setting root, CpueProblem problem)
    {
        const string Independent = "the errors have no correlation";
        (var idle, Setting cpue, CpueModel model) = (new IdleKeys(), root.Section("cpue"), problem.Model);
        var usual = new CpueModel { Records = model.Records, Formula = model.Formula };
        idle.Note(!problem.IsSpatial, cpue["range"], Independent);
        idle.Note(!problem.IsSpatial, cpue["nugget"], Independent);
        idle.Note(!problem.IsSpatial && model.Likelihood != usual.Likelihood, cpue["likelihood"], Independent);
        idle.Note(
            model.Neighbours != usual.Neighbours && (!problem.IsSpatial || model.Likelihood != SpatialLikelihood.Vecchia),
            cpue["neighbours"],
            !problem.IsSpatial ? Independent
                : model.Likelihood == SpatialLikelihood.Exact ? "the likelihood is exact"
                : "the likelihood is exact, unless the results say that there were too many positions for that"
        );
        idle.Note(model.GreatCircle && problem.Positions is null, cpue["distance"], "the records have no positions");
        idle.Note(
            model.DropZeros && (problem.HasZeros || problem.Response.Shift > 0),
            cpue["zeros"],
            problem.HasZeros ? $"the {problem.Family} family fits the zeros" : "the constant that is added lets the zeros be fitted"
        );
        foreach ((string name, Setting value) in root.Section("index").Section("at").Entries)
        {
            idle.Note(!problem.Domain.Held.Any(column => column.Name == model.Records.Find(name)?.Name), value, "no term uses that column");
        }

        return idle;
    }
}
