using Shoal.AgeStructured.Results;
using Shoal.Cpue.Results;
using Shoal.Experiments;
using static Shoal.Production.Results.QuantityNames;

namespace Shoal.Files.Experiments;

/// <summary>The names that a factor cannot take. Some columns come from the runs, and so depend on the kind of model.</summary>
internal static class ResultColumns
{
    private static readonly string[] OfAll = ["profile_of", "mcse", "smooth", "within_4"],
        OfAssessments = ["p_green", "p_orange", "p_yellow", "p_red", LastBOverBmsy, LastFOverFmsy, LastBOverK, Msy, Bmsy, Fmsy, F01],
        OfProduction =

        [
            K,
            M,
            BmsyOverK,
            FirstBiomass,
            ProcessSd,
            Autocorrelation,
            Eta,
            "n_obs",
            RunSummary.HighParetoK,
            RunSummary.UnreliableLoo,
            "max_rhat",
            "min_ess",
            "divergences",
            "se_delta_LOOIC",
        ],
        OfAges = [.. Outputs.Core, .. Outputs.Points, AgeRuns.Objective, "parameters", "max_gradient"],
        OfCpue =

        [
            CpueRuns.Records,
            CpueRuns.Parameters,
            CpueRuns.Moran,
            CpueRuns.MeanCv,
            CpueRuns.LastIndex,
            "log_likelihood",
            "sigma",
            "range",
            "nugget",
            "shape",
            "dispersion",
            "power",
        ];

    /// <summary>Each quantity that is measured has several columns for its last year.</summary>
    public static bool OfTest(string name) =>
        SimulationResults.IsColumn(name)
        || name is "q5" or "q25" or "q75" or "q95" or "mcse_coverage"
        || (IsPlain(name) && (name.EndsWith("_last", StringComparison.Ordinal) || name.EndsWith("_last_over_first", StringComparison.Ordinal)));

    /// <summary>Any name that ends in a subject, such as q[Survey], may be a quantity's.</summary>
    public static bool OfComparison(string name, ModelKind kind) =>
        ExperimentTables.IsColumn(name)
        || OfAll.Contains(name)
        || (name.EndsWith(']') && IsPlain(name))
        || Criteria.All.Any(criterion => name == $"delta_{criterion}" || name == $"mcse_{criterion}")
        || (kind == ModelKind.Cpue ? OfCpue : OfAssessments.Concat(kind == ModelKind.Production ? OfProduction : OfAges)).Contains(name);

    /// <summary>Not a key of a model file, which may end in any name of a series.</summary>
    private static bool IsPlain(string name) => !name.Contains('.', StringComparison.Ordinal);
}
