namespace Shoal.Tests.Crossing;

/// <summary>One level of a factor, such as "curve=fox", and its lines of a model file.</summary>
internal sealed record Level(string Name, string Lines)
{
    public string Factor { get; } = Name.Split('=')[0];
}

/// <summary>Two levels that cannot go together, and words of the refusal, which begin with its key.</summary>
internal sealed record Clash(Level First, Level Second, string Words);

/// <summary>The options of one kind of model.</summary>
internal sealed class OptionSpace
{
    private readonly HashSet<(string, string)> _clashing;

    /// <param name="levels">A line for each: its name, a bar, and its settings. The first level of a factor is the plainest.</param>
    /// <param name="clashes">A line for each set: some levels, those that each clashes with, and the words, parted by bars.</param>
    public OptionSpace(string levels, string clashes)
    {
        Levels = [.. Rows(levels).Select(cells => new Level(cells[0], cells[1]))];
        Factors = [.. Levels.GroupBy(level => level.Factor).Select(group => group.ToArray())];
        Clashes =
        [
            .. from cells in Rows(clashes)
            from first in Named(cells[0])
            from second in Named(cells[1])
            select new Clash(first, second, cells[2]),
        ];
        _clashing =
        [
            .. Clashes.SelectMany(clash =>
                new[] { (clash.First.Name, clash.Second.Name), (clash.Second.Name, clash.First.Name) }
            ),
        ];

        // As in "curve=fox,schaefer".
        IEnumerable<Level> Named(string text) =>
            text.Split('=')[1]
                .Split(',')
                .Select(name => Levels.Single(level => level.Name == $"{text.Split('=')[0]}={name}"));
    }

    public Level[] Levels { get; }

    public Level[][] Factors { get; }

    public Clash[] Clashes { get; }

    public List<Level[]> Covering => field ??= CoveringArray.Of(this);

    /// <summary>For a limit that no pair passes alone. It is asked of rows that are still being filled, too.</summary>
    public Func<IReadOnlyList<Level>, bool> IsWithinLimits { get; init; } = _ => true;

    /// <summary>Every pair of levels that must work.</summary>
    public IEnumerable<(Level First, Level Second)> Pairs =>
        from i in Enumerable.Range(0, Levels.Length)
        from second in Levels.Skip(i + 1)
        where Levels[i].Factor != second.Factor && Agree(Levels[i], second)
        select (Levels[i], second);

    public static string[][] Rows(string text) =>
        [
            .. text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(line => line.Split(" |", StringSplitOptions.TrimEntries)),
        ];

    public bool Agree(Level first, Level second) => !_clashing.Contains((first.Name, second.Name));

    /// <summary>A row with the two levels of a clash, and otherwise as plain as can be.</summary>
    public Level[] RowOf(Clash clash)
    {
        List<Level> row = [clash.First, clash.Second];
        foreach (Level[] factor in Factors.Where(factor => row.TrueForAll(level => level.Factor != factor[0].Factor)))
        {
            row.Add(factor.MinBy(level => row.Count(other => !Agree(level, other)))!);
        }

        return [.. Levels.Where(row.Contains)];
    }
}
