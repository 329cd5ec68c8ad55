using System.Text.Json;
using System.Text.RegularExpressions;
using Shoal.Keys;

namespace Shoal.Tests.Crossing;

/// <summary>Every pair of options works under every command, or is refused up front. SHOAL_CROSSING_SEED gives other rows.</summary>
public partial class PairwiseTests
{
    /// <summary>Sequential Monte Carlo takes seconds even for a tiny fit. Unless this is set, its rows are only checked, and then run by chains.</summary>
    private static readonly bool RunsSmc = Environment.GetEnvironmentVariable("SHOAL_CROSSING_SMC") is not null;

    public static TheoryData<string> Kinds => [Subject.Production, Subject.Ages, Subject.Cpue];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EveryPairThatIsNotAClashWorks(string kind)
    {
        using var bench = new Bench(kind);
        List<Level[]> rows = bench.Kind.Space.Covering;
        HashSet<(string, string)> met = [.. from row in rows from first in row from second in row select (first.Name, second.Name)];
        Assert.DoesNotContain(bench.Kind.Space.Pairs, pair => !met.Contains((pair.First.Name, pair.Second.Name)));
        Assert.DoesNotContain(bench.Kind.Space.Clashes, clash => met.Contains((clash.First.Name, clash.Second.Name)));
        Failures.Gather(rows, Describe, row => AssertWorks(bench, row));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EveryClashIsRefusedUpFront(string kind)
    {
        using var bench = new Bench(kind);
        OptionSpace space = bench.Kind.Space;
        var random = new RandomStream(CoveringArray.Seed);
        Failures.Gather(
            space.Clashes,
            clash => Describe([clash.First, clash.Second]),
            clash =>
            {
                // A clash of two options is refused by whichever command meets it.
                Level[] row = space.RowOf(clash),
                    commands = [.. space.Factors[0].Where(command => row.Skip(1).All(level => space.Agree(command, level)))];
                row[0] = clash.First.Factor == "command" ? clash.First : random.Pick(commands);
                bench.AssertRefused(bench.Run(row), clash.Words);
            }
        );
    }

    [Theory]
    [InlineData("check")]
    [InlineData("project")]
    [InlineData("simulate")]
    public void ACpueModelIsRefusedByTheCommandsForAssessments(string command)
    {
        using var bench = new Bench(Subject.Cpue);
        bench.AssertRefused(bench.Run(command, bench.Model()), "model: this command is for an assessment");
    }

    private static string Describe(Level[] row) => string.Join(' ', row.Select(level => level.Name));

    private static void AssertWorks(Bench bench, Level[] row)
    {
        if (!RunsSmc && Array.FindIndex(row, level => level.Name == "sampler=smc") is >= 0 and int smc)
        {
            bench.Load(bench.Model(row.Select(level => level.Lines)));
            row = [.. row[..smc], row[smc] with { Lines = $"{row[smc].Lines}; sampler.method =; sampler.max_iterations =" }, .. row[(smc + 1)..]];
        }

        (Outcome outcome, Scratch scratch, string folder) = (bench.Run(row), bench.Scratch, bench.Out);
        Assert.True(
            outcome.Code is 0 or 3,
            $"Exit {outcome.Code}: {string.Join('\n', outcome.Error.Trim().Split('\n').TakeLast(outcome.Code == 2 ? 1 : 12))}"
        );
        Assert.DoesNotMatch(NotFinite(), outcome.Out + outcome.Error);
        foreach (string file in Directory.GetFiles(scratch[folder], "*.csv", SearchOption.AllDirectories))
        {
            Assert.False(NotFinite().IsMatch(File.ReadAllText(file)), $"{file} has a number that is not finite.");
        }

        if (File.Exists(scratch[$"{folder}/runs.csv"]))
        {
            Assert.All(scratch.Table($"{folder}/runs.csv"), run => Assert.Matches("^(ok|[Nn]ot converged)", run["status"]));
            return;
        }

        JsonElement quantities = scratch.Json($"{folder}/summary.json").At("quantities");
        double[] numbers =
            bench.Kind.Name == Subject.Cpue
                ? [.. Extensions.CsvRows(scratch[$"{folder}/index.csv"]).Select(cells => cells[1].ToNumber())]
                :
                [
                    .. new[] { "MSY", "Bmsy", "B_Bmsy_last" }.Select(name =>
                        quantities.Number(name, quantities.At(name).TryGetProperty("q50", out _) ? "q50" : "estimate")
                    ),
                ];
        Assert.All(numbers, number => Assert.InRange(number, 1e-12, 1e12));
        if (row[0].Name == "command=project" && (outcome.Code == 0 || bench.Kind.Name == Subject.Production))
        {
            Assert.All(scratch.Table($"{folder}/decision.csv"), policy =>
                Assert.InRange(policy["B"].ToNumber() + policy["mean_catch"].ToNumber(), 0, 1e12)
            );
        }

        // What Shoal writes it must read, and the defaults that it spells out must not be called idle.
        bool wasIdle =
            outcome.Error.Contains(Key.NoEffect, StringComparison.Ordinal) || outcome.Error.Contains("is left out", StringComparison.Ordinal);
        foreach (string file in Directory.GetFiles(scratch[folder], "model.toml", SearchOption.AllDirectories))
        {
            Assert.DoesNotContain(bench.Load(file).Notes, note => !wasIdle && note.Contains(Key.NoEffect, StringComparison.Ordinal));
        }
    }

    [GeneratedRegex("NaN|Infinity|∞")]
    private static partial Regex NotFinite();
}
