using System.Collections.Concurrent;
using Shoal.Files;
using Shoal.Loops;

namespace Shoal.Tests.Support;

/// <summary>A procedure that keeps every situation that it is shown.</summary>
internal sealed class Spy(Func<Situation, Recommendation> advise) : IProcedure
{
    public ConcurrentQueue<Situation> Seen { get; } = [];

    public Recommendation Recommend(Situation situation)
    {
        Seen.Enqueue(situation);
        return advise(situation);
    }
}

/// <summary>Runs closed loops on the small stock of <see cref="Scratch"/>, whose data end in 2008.</summary>
internal static class Trials
{
    /// <summary>A Schaefer stock with nothing unknown and no process error, whose index is a hundredth of it within a log-sd of 1e-5.</summary>
    public const string Known = """
        [parameters]
        K = 1000
        r = 0.4
        psi = 0.9
        q = 0.01
        process_variance = 0
        index_variance = 0
        [observation]
        fixed_sd = 1e-5
        """;

    /// <summary>Runs a loop through the library on one thread, so that a spy sees its situations in order.</summary>
    public static ClosedLoopResults Loop(this Scratch scratch, string text, params Procedure[] procedures) =>
        ClosedLoopFile.Run(
            scratch.Arguments($"compare.full_results = true\n{text}")[1],
            scratch["out"],
            procedures,
            options: new() { Threads = 1 }
        );

    public static double[] Column(this IEnumerable<Dictionary<string, string>> rows, string name) =>
        [.. rows.Select(row => row[name].ToNumber())];

    /// <summary>A procedure's rows of paths.csv.</summary>
    public static Dictionary<string, string>[] Paths(this Scratch scratch, string procedure) =>
        [.. scratch.Table("out/paths.csv").Where(row => row["procedure"] == procedure)];

    public static void AssertAllClose(IEnumerable<double> expected, IEnumerable<double> actual, double relative)
    {
        Assert.NotEmpty(expected);
        Assert.Equal(expected.Count(), actual.Count());
        Assert.All(expected.Zip(actual), pair => AssertClose(pair.First, pair.Second, relative, 1e-12));
    }
}
