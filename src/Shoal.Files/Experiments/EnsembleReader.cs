using Shoal.Experiments;

namespace Shoal.Files.Experiments;

/// <summary>Reads the [ensemble] table.</summary>
internal static class EnsembleReader
{
    public static EnsembleSettings Read(Setting table, Design design)
    {
        Factor[] named = [.. table["over"]?.Items.Select(item => Find(item, design)) ?? design.Factors];
        Factor[] over = [.. design.Factors.Intersect(named)];
        if (
            over.FirstOrDefault(factor => factor is { Name: "data.stock" or "data.last_year", Levels.Count: > 1 }) is
            { } apart
        )
        {
            throw (table["over"] ?? table).Fault(
                Say(
                    $"runs that differ in {apart.Name} have no one status. Name the other factors in ensemble.over, and there will be an ensemble for each of its levels."
                )
            );
        }

        if (over.Length == 0)
        {
            throw table.Required("over").Fault(Say("name at least one factor."));
        }

        Setting? weights = table["weights"];
        EnsembleSettings settings =
            weights is null || weights.IsText
                ? new(over, weights?.Choice(ExperimentKeys.Weightings) ?? Weighting.Equal, [])
                : new(over, Weighting.Given, Given(weights, over));
        return settings with { MustPass = [.. table["must_pass"]?.Items.Select(item => item.Text()) ?? []] };
    }

    private static Factor Find(Setting name, Design design) =>
        design.Factors.FirstOrDefault(factor => factor.Name == name.Text())
        ?? throw name.Fault(
            Say($"there is no such factor. {Suggest(name.Text(), design.Factors.Select(factor => factor.Name))}")
        );

    /// <summary>A list in the order of the runs; or for one factor, a table by its levels.</summary>
    private static double[] Given(Setting weights, Factor[] over)
    {
        int count = over.Aggregate(1, (product, factor) => product * factor.Levels.Count);
        IReadOnlyList<Setting> items = weights.Items;
        if (weights.AsTable is not null)
        {
            IReadOnlyList<string> levels = over is [var only]
                ? only.Levels
                : throw weights.Fault(Say("weights by name suit only one factor. Give a list, with one for each run."));
            weights.RefuseOthers(levels, Say("there is no such level"));

            items = [.. levels.Select(weights.Required)];
        }

        double[] values =
        [
            .. items.Select(item =>
                item.Number() is >= 0 and < double.PositiveInfinity and double value
                    ? value
                    : throw item.Fault(Say("a weight must be zero or more."))
            ),
        ];
        return values.Length != count
                ? throw weights.Fault(
                    Say($"an ensemble has {Count(count, "run")}, but there are {Count(values.Length, "weight")}.")
                )
            : values.Sum() == 0 ? throw weights.Fault(Say("every weight is zero."))
            : values;
    }
}
