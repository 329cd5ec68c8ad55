using System.Text.RegularExpressions;

namespace Shoal.Tests.Crossing;

/// <summary>
/// Every pair of options works under every command and finds the truth behind its data, or is refused up front.
/// SHOAL_CROSSING_SEED gives other rows.
/// </summary>
public partial class PairwiseTests
{
    /// <summary>
    /// A wide interval must not excuse a wrong number. The vaguest priors here have log-sds of 0.53 for m from life history, 0.19 for r
    /// and about 0.2 for the last biomass. They give F/Fmsy a relative standard error of 0.6, and this leaves room for Monte Carlo error.
    /// </summary>
    private const double WidestError = 0.7;

    public static TheoryData<string> Kinds => [Subject.Production, Subject.Ages, Subject.Cpue, Subject.Continuous];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EveryPairThatIsNotAClashWorks(string kind)
    {
        OptionSpace space = Subject.Of(kind).Space;
        List<Level[]> rows = space.Covering;
        HashSet<(string, string)> met =
        [
            .. from row in rows from first in row from second in row select (first.Name, second.Name),
        ];
        Assert.DoesNotContain(space.Pairs, pair => !met.Contains((pair.First.Name, pair.Second.Name)));
        Assert.DoesNotContain(space.Clashes, clash => met.Contains((clash.First.Name, clash.Second.Name)));
        AssertAllWork(kind, [.. rows.Where(row => !IsSmc(row))]);
    }

    /// <summary>These are the rows that the test above leaves out, since each takes seconds.</summary>
    [Fact, Slow]
    public void EveryPairWithSequentialMonteCarloWorks() =>
        AssertAllWork(Subject.Production, [.. Subject.Of(Subject.Production).Space.Covering.Where(IsSmc)]);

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
                Level[] row = space.RowOf(clash);
                Level[] commands =
                [
                    .. space.Factors[0].Where(command => row.Skip(1).All(level => space.Agree(command, level))),
                ];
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

    private static bool Has(Level[] row, string name) => Array.Exists(row, level => level.Name == name);

    private static bool IsSmc(Level[] row) => Has(row, "sampler=smc");

    private static void AssertAllWork(string kind, Level[][] rows)
    {
        Assert.NotEmpty(rows);
        Failures.Gather(rows, Describe, row => AssertWorks(kind, row));
    }

    private static void AssertWorks(string kind, Level[] row)
    {
        using var bench = new Bench(kind);
        Dictionary<string, double> truth = bench.Kind.Simulate(row, bench.Scratch);

        // The subjects' twenty draws are too few to judge an estimate by, so sampling goes on until it converges or reaches its limit.
        bool isSampled = kind == Subject.Production || Has(row, "sampler=nuts");
        Level draws = new("draws=enough", isSampled ? "sampler.chains = 2; sampler.draws =" : "");
        Outcome outcome = bench.Run([.. row, draws]);
        Scratch scratch = bench.Scratch;
        string folder = bench.Out;

        // Every fit must converge, except by sequential Monte Carlo, which these rows hold to its fewest islands.
        Assert.True(
            outcome.Code == 0 || (outcome.Code == 3 && IsSmc(row)),
            $"Exit {outcome.Code}: {string.Join('\n', outcome.Error.Trim().Split('\n').TakeLast(outcome.Code == 2 ? 1 : 12))}"
        );
        Assert.DoesNotMatch(NotFinite(), outcome.Out + outcome.Error);
        foreach (string file in Directory.GetFiles(scratch[folder], "*.csv", SearchOption.AllDirectories))
        {
            Assert.False(NotFinite().IsMatch(File.ReadAllText(file)), $"{file} has a number that is not finite.");
        }

        if (File.Exists(scratch[$"{folder}/runs.csv"]))
        {
            Assert.All(scratch.Table($"{folder}/runs.csv"), run =>
                Assert.Matches(IsSmc(row) ? "^(ok|[Nn]ot converged)" : "^ok", run["status"])
            );
        }

        int errors = ErrorsAllowed(kind, row);
        if (Has(row, "command=test"))
        {
            // A simulation test does not report Bmsy.
            Assert.All(truth.Keys.Except(["Bmsy"]), name =>
                AssertNear(truth[name], Estimate.OfSimulationTest(scratch, folder, name), errors)
            );
        }
        else
        {
            string[] fits = Has(row, "command=experiment")
                ? Directory.GetDirectories(scratch[$"{folder}/runs"])
                : [folder];
            Assert.NotEmpty(fits);
            foreach (string fit in fits)
            {
                Assert.All(truth.Keys, name => AssertNear(truth[name], Estimate.OfFit(scratch, fit, name), errors));
                Assert.True(
                    !IsSmc(row) || scratch.Json($"{fit}/summary.json").Number("sampler", "islands") > 0,
                    "It was fitted by chains."
                );
            }
        }

        if (Has(row, "command=project"))
        {
            AssertDecisionsFit(scratch, folder, truth["Bmsy"], errors);
        }

        // What Shoal writes it must read, and the defaults that it spells out must not be called idle.
        bool wasIdle =
            outcome.Error.Contains("has no effect", StringComparison.Ordinal)
            || outcome.Error.Contains("is left out", StringComparison.Ordinal);
        foreach (string file in Directory.GetFiles(scratch[folder], "model.toml", SearchOption.AllDirectories))
        {
            Assert.DoesNotContain(bench.Load(file).Notes, note =>
                !wasIdle && note.English.Contains("has no effect", StringComparison.Ordinal)
            );
        }
    }

    /// <summary>How many of its own standard errors an estimate may be from the truth.</summary>
    private static int ErrorsAllowed(string kind, Level[] row)
    {
        // These data have noise, and a normal error is beyond four standard errors once in 16,000 times.
        if (kind is Subject.Cpue or Subject.Continuous || (kind == Subject.Production && Has(row, "command=test")))
        {
            return 4;
        }

        // Two of ASAP's errors (docs/from-asap.md) pull the stock down here, those of the constants and of the first numbers.
        // So the truth need only be in the 95% interval.
        if (Has(row, "likelihood=asap") && Has(row, "first=penalty"))
        {
            return 2;
        }

        // The other data have no noise. Only Monte Carlo error, skew, penalties and depletion priors move the estimates.
        return 1;
    }

    private static void AssertNear(double truth, Estimate estimate, int errors)
    {
        Assert.True(estimate.RelativeError is > 0 and < WidestError, $"{estimate} has no usable standard error.");
        double allowed = errors * estimate.RelativeError;
        Assert.True(
            Math.Abs(Math.Log(estimate.Value / truth)) <= allowed,
            $"{estimate} is far from the truth, {truth}."
        );
    }

    /// <summary>Each policy ends with a biomass that is on the scale of the true Bmsy, and a constant catch is the one that is taken.</summary>
    private static void AssertDecisionsFit(Scratch scratch, string folder, double trueBmsy, int errors)
    {
        Dictionary<string, string>[] policies =
        [
            .. scratch.Table($"{folder}/decision.csv").Where(policy => policy["stock"] is "" or "total"),
        ];
        Assert.NotEmpty(policies);
        Estimate bmsy = Estimate.OfFit(scratch, folder, "Bmsy");
        foreach (Dictionary<string, string> policy in policies)
        {
            AssertNear(trueBmsy, bmsy with { Value = policy["B"].ToNumber() / policy["B_Bmsy"].ToNumber() }, errors);
            if (policy["policy"] == "catch")
            {
                // An implementation error of 0.1 gives the mean of 100 draws a standard error of 1% at most, and four are allowed.
                AssertClose(policy["value"].ToNumber(), policy["mean_catch"].ToNumber(), 0.04, what: "mean_catch");
            }
        }

        Assert.All(scratch.Table($"{folder}/decision.csv"), policy =>
            Assert.True(policy["B"].ToNumber() > 0 && policy["mean_catch"].ToNumber() >= 0, policy["policy"])
        );
    }

    [GeneratedRegex("NaN|Infinity|∞")]
    private static partial Regex NotFinite();
}
