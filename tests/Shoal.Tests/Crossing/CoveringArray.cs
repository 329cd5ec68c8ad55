using System.Globalization;

namespace Shoal.Tests.Crossing;

/// <summary>A few rows that between them have every pair of levels that can go together, and no pair that cannot.</summary>
internal static class CoveringArray
{
    /// <summary>The best of so many rows is kept each time.</summary>
    private const int Tries = 10;

    /// <summary>Another seed meets each pair in other company.</summary>
    public static long Seed { get; } =
        long.Parse(Environment.GetEnvironmentVariable("SHOAL_CROSSING_SEED") ?? "1", CultureInfo.InvariantCulture);

    public static List<Level[]> Of(OptionSpace space)
    {
        var random = new RandomStream(Seed);
        Level[] levels = space.Levels;
        int[][] factors =
        [
            .. space.Factors.Select(factor => Array.ConvertAll(factor, level => Array.IndexOf(levels, level))),
        ];
        bool[][] agree = Array.ConvertAll(levels, first =>
            Array.ConvertAll(levels, second => space.Agree(first, second))
        );
        bool[][] open = Array.ConvertAll(levels, _ => new bool[levels.Length]);
        List<(int First, int Second)> left =
        [
            .. space.Pairs.Select(pair => (Array.IndexOf(levels, pair.First), Array.IndexOf(levels, pair.Second))),
        ];
        left.ForEach(pair => open[pair.First][pair.Second] = open[pair.Second][pair.First] = true);
        List<Level[]> rows = [];
        while (left.Count > 0)
        {
            List<int> row = Enumerable
                .Range(0, Tries)
                .Select(_ => Around(random.Pick([.. left])))
                .MaxBy(row => row.Sum(level => Gain(row, level)))!;
            row.ForEach(first => row.ForEach(second => open[first][second] = false));
            left.RemoveAll(pair => !open[pair.First][pair.Second]);
            rows.Add([.. row.Order().Select(level => levels[level])]);
        }

        return rows;

        int Gain(List<int> row, int level) => row.Count(other => open[level][other]);

        List<int> Around((int First, int Second) pair)
        {
            List<int> row = [pair.First, pair.Second];
            return Fill(row, [.. factors.Where(factor => !factor.Any(row.Contains)).OrderBy(_ => random.Uniform())])
                ? row
                : throw new InvalidOperationException(
                    $"No row can have {levels[pair.First].Name} and {levels[pair.Second].Name}. List them as a clash."
                );
        }

        bool Fill(List<int> row, int[][] rest)
        {
            int[][] choices = Array.ConvertAll(rest, factor =>
                Array.FindAll(factor, level => row.TrueForAll(other => agree[level][other]))
            );
            if (
                Array.Exists(choices, factor => factor.Length == 0)
                || !space.IsWithinLimits(row.ConvertAll(level => levels[level]))
            )
            {
                return false;
            }

            // Where levels gain alike, the plainest is likeliest, since it costs least to run.
            foreach (
                int level in choices
                    .FirstOrDefault()
                    ?.OrderByDescending(level => Gain(row, level) + Tie(level))
                    .ToArray()
                    ?? []
            )
            {
                row.Add(level);
                if (Fill(row, choices[1..]))
                {
                    return true;
                }

                row.RemoveAt(row.Count - 1);
            }

            return rest.Length == 0;

            double Tie(int level) => random.Uniform() * (level == rest[0][0] ? 1 : 0.4);
        }
    }
}
