using System.Text.Json.Nodes;

namespace Shoal.Experiments;

/// <summary>Something that an experiment varies.</summary>
/// <param name="Name">A key of the model file, or the name of a list of scenarios.</param>
/// <param name="Levels">Its values in words, all different.</param>
/// <param name="Numbers">Its values, if they are all numbers.</param>
internal sealed record Factor(string Name, IReadOnlyList<string> Levels, IReadOnlyList<double>? Numbers)
{
    /// <summary>For a list of scenarios, what each one sets.</summary>
    public IReadOnlyList<string>? Changes { get; init; }

    /// <summary>The name without its section, such as "m", or as fisheries scientists write it.</summary>
    public string ShortName =>
        Name.Split('.', 2) switch
        {
            ["biology", "natural_mortality"] => "M",
            ["parameters" or "data" or "dynamics" or "observation" or "cpue" or "biology", var rest] => rest,
            ["recruitment", QuantityNames.Steepness] => QuantityNames.Steepness,
            _ => Name,
        };

    /// <summary>Some factors' levels, each as a number or a name.</summary>
    public static JsonObject Summary(IEnumerable<(Factor Factor, Cell Level)> levels) =>
        Json.Object(
            levels,
            one => one.Factor.Name,
            one => one.Level.Text is { } text ? text.English : one.Level.Number
        );

    /// <summary>Whether a name is not a key of a model file, which may end in any name of a series.</summary>
    public static bool IsPlain(string name) => !name.Contains('.', StringComparison.Ordinal);

    public Cell CellOf(int level) => Numbers is null ? Levels[level] : Numbers[level];

    public Message LabelOf(int level) =>
        Levels[level] switch
        {
            "" => Say($"default {ShortName}"),
            { Length: > 7 } when Numbers is not null => $"{ShortName} = {Wording.Number(Numbers[level])}",
            var text => Numbers is not null || text is "true" or "false" ? $"{ShortName} = {text}" : text,
        };
}

/// <summary>Runs that differ only in some factors, and the levels of the others that they share.</summary>
internal sealed record RunGroup(IReadOnlyList<(Factor Factor, int Level)> Shared, int[] Runs)
{
    public Message Label => Message.Join(", ", Shared.Select(shared => shared.Factor.LabelOf(shared.Level)));

    public JsonObject Levels =>
        Factor.Summary(Shared.Select(shared => (shared.Factor, shared.Factor.CellOf(shared.Level))));
}

/// <summary>Every combination of the factors' levels. Runs are numbered from 0, with the last factor changing fastest.</summary>
internal sealed class Design(IReadOnlyList<Factor> factors)
{
    public IReadOnlyList<Factor> Factors => factors;

    public int Count { get; } = factors.Aggregate(1, (count, factor) => checked(count * factor.Levels.Count));

    public IEnumerable<int> Runs => Enumerable.Range(0, Count);

    public int LevelOf(int run, Factor factor) =>
        factors.Reverse().TakeWhile(later => later != factor).Aggregate(run, (rest, later) => rest / later.Levels.Count)
        % factor.Levels.Count;

    /// <summary>What a run is, whatever the order of the factors and whichever other levels there are.</summary>
    public string Identity(int run) =>
        string.Join(
            '\n',
            factors
                .OrderBy(factor => factor.Name, StringComparer.Ordinal)
                .Select(factor => $"{factor.Name}={factor.Levels[LevelOf(run, factor)]}")
        );

    /// <summary>A run in a few words, by the factors that vary.</summary>
    public Message Label(int run) =>
        Label(
            run,
            factors.Any(factor => factor.Levels.Count > 1) ? factors.Where(factor => factor.Levels.Count > 1) : factors
        );

    public Message Label(int run, IEnumerable<Factor> by) =>
        Message.Join(", ", by.Select(factor => factor.LabelOf(LevelOf(run, factor))));

    /// <summary>A run's number from 1 and its levels, under <see cref="Columns"/>.</summary>
    public Cell[] Cells(int run) => [run + 1, .. factors.Select(factor => factor.CellOf(LevelOf(run, factor)))];

    public string[] Columns => ["run", .. factors.Select(factor => factor.Name)];

    /// <summary>Starts runs.csv, which has a row for each run with its number, its levels and its status.</summary>
    public TableBuilder<int> RunTable(Func<int, Message> status) =>
        Runs.AsRows().Columns(Columns, Cells).Column("status", run => status(run));

    public IEnumerable<RunGroup> GroupsOver(IReadOnlyCollection<Factor> varying)
    {
        Factor[] others = [.. factors.Except(varying)];
        return Runs.GroupBy(run => string.Join(',', others.Select(factor => LevelOf(run, factor))))
            .Select(group => new RunGroup(
                [.. others.Select(factor => (factor, LevelOf(group.First(), factor)))],
                [.. group]
            ));
    }
}
