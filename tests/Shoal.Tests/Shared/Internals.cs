using Shoal.AgeStructured;
using Shoal.AgeStructured.Dynamics;
using Shoal.Checks;
using Shoal.Cpue;
using Shoal.Cpue.Setup;
using Shoal.Files.Models;
using Shoal.Production;
using Shoal.Production.Setup;

namespace Shoal.Tests.Shared;

/// <summary>Short ways to the parts of a result that only one family or one check has.</summary>
internal static class Internals
{
    extension(SimulatedData simulated)
    {
        public AgeStructuredModel Aged => ((AgeAssessment)simulated.Model).Model;

        public History History => ((AgeAssessment)simulated.Model).Origin!.Value.History;
    }

    extension(ModelSource source)
    {
        public ProductionProblem Problem => ((ProductionAssessment)source.Model).Problem;

        public AgeAssessment Ages => (AgeAssessment)source.Model;

        public CpueProblem Logbooks => ((Standardisation)source.Model).Problem;
    }

    extension(CheckResults results)
    {
        public Retrospective Retrospective => results.Outcome<Retrospective>();

        public T Outcome<T>() => results.Outcomes.OfType<T>().Single();
    }
}
