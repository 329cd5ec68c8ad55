using Shoal.AgeStructured;
using Shoal.Cpue;
using Shoal.Files.AgeStructured;
using Shoal.Files.Cpue;
using Shoal.Files.Models;
using Shoal.Production;

namespace Shoal.Files.Results;

/// <summary>A model as its file and its data.</summary>
internal static class ModelFiles
{
    public static IEnumerable<OutputFile> Of(IModel model, CommonSettings common) =>
        model switch
        {
            ProductionAssessment production =>
            [
                new("model.toml", ProductionWriter.Write(production.Problem.Model with { Common = common }, common.Figures)),
                .. DataFiles.Of(production.Problem.Model with { Common = common }),
            ],
            AgeAssessment aged => AgeFiles.Model(aged.Model with { Common = common }, common.Figures),
            _ => CpueFiles.Of(((Standardisation)model).Problem, common.Figures),
        };
}
