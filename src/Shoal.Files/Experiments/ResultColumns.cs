using Shoal.Experiments;

namespace Shoal.Files.Experiments;

/// <summary>The names that a factor cannot take. Some columns come from the runs, and so depend on the family.</summary>
internal static class ResultColumns
{
    private static readonly string[] OfAll = ["profile_of", "mcse", "smooth", "within_4"],
        OfStatus = ["p_green", "p_orange", "p_yellow", "p_red"];

    /// <summary>Each quantity that is measured has several columns for its last year.</summary>
    public static bool OfTest(string name) =>
        SimulationResults.IsColumn(name)
        || name is "q5" or "q25" or "q75" or "q95" or "mcse_coverage"
        || (IsPlain(name) && (name.EndsWith("_last", StringComparison.Ordinal) || name.EndsWith("_last_over_first", StringComparison.Ordinal)));

    /// <summary>Any name that ends in a subject, such as q[Survey], may be a quantity's.</summary>
    public static bool OfComparison(string name, Family family) =>
        ExperimentTables.IsColumn(name)
        || OfAll.Concat(family.RunColumns).Concat(family.HasStatus ? OfStatus : []).Contains(name)
        || (name.EndsWith(']') && IsPlain(name))
        || Criteria.All.Any(criterion => name == $"delta_{criterion}" || name == $"mcse_{criterion}");

    /// <summary>Not a key of a model file, which may end in any name of a series.</summary>
    private static bool IsPlain(string name) => !name.Contains('.', StringComparison.Ordinal);
}
