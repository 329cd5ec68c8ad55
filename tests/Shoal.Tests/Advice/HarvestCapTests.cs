using Shoal.Advice;
using Shoal.Files;
using static Shoal.Tests.Support.Trials;

namespace Shoal.Tests.Advice;

/// <summary>No fleet takes the whole stock, and a collapse shows in the catch.</summary>
public sealed class HarvestCapTests : IDisposable
{
    private const string Greedy =
        "replicates = 1\nloop.years = 3\nprocedures.p = { type = 'constant-catch', catch = 5000 }";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory, InlineData(null, 0.9), InlineData(0.6, 0.6)]
    public void A_catch_is_cut_to_the_cap_and_a_stated_rate_is_not(double? given, double cap)
    {
        var settings = new ProjectionSettings
        {
            Years = 4,
            Draws = 100,
            InterimCatches = [5000],
            MaxHarvestRate = given,
            Policies =
            [
                Policy.Catch(5000),
                Policy.FmsyMultiple(10),
                Policy.HarvestRate(0.97),
                Policy.RateSchedule([0.1, 0.95]),
            ],
        };
        IReadOnlyList<Decision> rows = Project(Known, settings).Decisions;
        AssertAllClose([cap, cap, cap, cap], rows.Select(row => row.Years.At("F", 2009).Estimate), 1e-12);
        AssertAllClose([cap, cap, 0.97, 0.95], rows.Select(row => row.Years.At("F", 2011).Estimate), 1e-12);

        // A Schaefer stock follows its own equation all the way down.
        double[] biomass = [.. rows[0].Years.Over("B").Select(year => year.Estimate)];
        AssertAllClose(biomass[..^1].Select(b => b * (1 - cap + (0.4 * (1 - (b / 1000))))), biomass[1..], 1e-9);
    }

    /// <summary>Left to itself, Fox's curve would give a fleet that takes 90% a year 0.9·K·exp(-0.9/0.25) for ever, which is 27% of MSY.</summary>
    [Theory, InlineData(0.6), InlineData(1.0), InlineData(1.2), InlineData(2.0)]
    public void A_collapsed_stock_yields_less_than_a_lightly_fished_one(double m)
    {
        string model = Known
            .Replace("r = 0.4", $"r = {Wording.Plain(0.25 * m)}\nm = {Wording.Plain(m)}")
            .Replace("K = 1000", "K = 1500");
        var settings = new ProjectionSettings
        {
            Years = 60,
            Draws = 100,
            Policies = [Policy.Catch(5000), Policy.FmsyMultiple(0.05)],
        };
        IReadOnlyList<Decision> rows = Project(model, settings).Decisions;
        Assert.Equal(1, rows[0].Probability(Risk.Collapse));
        Assert.InRange(rows[0].Catch, 0, 0.1 * rows[1].Catch);
    }

    [Fact]
    public void A_catch_that_only_the_cap_makes_safe_is_not_advised()
    {
        var settings = new ProjectionSettings
        {
            Draws = 100,
            MaxHarvestRate = 0.1,
            Policies = [Policy.Catch(20), Policy.Catch(5000)],
        };
        Assert.Equal(20, Project(Known, settings).Best!.CatchLimit);
        Assert.Contains(
            "cannot be taken in most futures",
            Project(Known, settings with { Policies = [Policy.Catch(5000)] }).Sentence
        );

        Projection solved = Project(Known, settings with { LargestCatch = settings.Risk });
        AssertClose(0.1 * solved.Decisions[0].Years.At("B", 2009).Estimate, solved.LargestCatch!.Value, 0.001);
    }

    [Theory]
    [InlineData("", Greedy, 0.9)]
    [InlineData("", Greedy + "\nloop.max_harvest_rate = 0.5", 0.5)]
    [InlineData("[projection]\nmax_harvest_rate = 0.6", Greedy, 0.6)]
    [InlineData("[projection]\nmax_harvest_rate = 0.6", Greedy + "\nloop.max_harvest_rate = 0.5", 0.5)]
    [InlineData("", Greedy + "\nset.projection.max_harvest_rate = 0.7", 0.7)]
    [InlineData(
        "",
        "replicates = 1\nloop.years = 3\nprocedures.p = { type = 'perfect', rule.harvest_rate = 0.95 }",
        0.95
    )]
    public void A_closed_loop_has_the_same_cap(string projection, string loop, double rate)
    {
        _scratch.Model($"{Known}\n{projection}");
        _scratch.Loop(loop);
        AssertAllClose(
            _scratch.Paths("p").Column("B").Select(biomass => rate * biomass),
            _scratch.Paths("p").Column("catch"),
            1e-9
        );
    }

    [Fact]
    public void A_loop_is_run_again_when_the_cap_that_it_inherits_changes()
    {
        _scratch.Model(Known);
        Assert.DoesNotContain("earlier Shoal", _scratch.Experiment(Greedy).Error);
        Outcome again = _scratch.Experiment(Greedy, "--set", "projection.max_harvest_rate=0.5");
        Assert.Contains("have changed", again.Error);
        Assert.DoesNotContain("has no effect", again.Error);
    }

    [Fact]
    public void A_loop_that_mixes_runs_of_an_earlier_Shoal_with_new_ones_says_so()
    {
        string stored = Path.Combine(Repository.Root, "tests", "Shoal.Tests", "Compatibility", "Format1");
        foreach (string file in Directory.GetFiles(stored, "*", SearchOption.AllDirectories))
        {
            _scratch.Write(Path.GetRelativePath(stored, file), File.ReadAllBytes(file));
        }

        Outcome outcome = Scratch.Shoal(
            "experiment",
            _scratch["closed-loop.toml"],
            "--out",
            _scratch["closed-loop"],
            "--set",
            "replicates=3"
        );
        Assert.All(
            [outcome.Error, _scratch.Read("closed-loop/summary.json"), _scratch.Read("closed-loop/report.html")],
            text => Assert.Contains("Of the 6 runs, 4 came from the checkpoints of an earlier Shoal", text)
        );
    }

    private Projection Project(string model, ProjectionSettings settings) =>
        ModelFile.ReadProduction(_scratch.Model(model)).Fit().Project(settings);
}
