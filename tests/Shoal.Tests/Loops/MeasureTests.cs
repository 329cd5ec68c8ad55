using Shoal.Experiments;
using Shoal.Loops;
using static Shoal.Tests.Support.Trials;

namespace Shoal.Tests.Loops;

/// <summary>The measures of a closed loop, its weighted sets and its tuning.</summary>
public sealed class MeasureTests : IDisposable
{
    public const string Tuned = """
        replicates = 20
        loop = { years = 10, implementation_sd = 0.2 }
        vary.robustness.productivity = [1, 0.8]
        procedures.fixed = { type = 'constant-catch', catch = 60 }
        procedures.tuned = { type = 'perfect', rule.fmsy_multiple = 1, tune = { key = 'rule.fmsy_multiple', range = [0.3, 1.1], goal = 0.6 } }
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Each_measure_is_what_its_definition_gives_by_hand()
    {
        LoopRecord run = new(
            2000,
            [1.2, 1.1, 0.9, 0.3, 0.7],
            [0.5, 1.5, 1, 2],
            [],
            [10, 30, 0, 20],
            [10, 30, 0, 25],
            [0, 0, 0, 5],
            [20, 20, 20, 10],
            [],
            [new(2000, 10, 1.5, 300, null), new(2002, double.NaN, double.NaN, double.NaN, "why")]
        );
        OrderedDictionary<string, double> all = new LoopMeasures(0.4, null).Of(run);
        OrderedDictionary<string, double> middle = new LoopMeasures(0.4, (2001, 2002)).Of(run);
        Assert.Equal(LoopMeasures.All.Except([LoopMeasures.WorstBreach]), all.Keys);
        AssertAllClose(
            [0.25, 0, 0.5, 0.5, 1.0 / 3, 1, 15, 1, 70.0 / 3 / 15, 0.25, 1.25, 0.875, 0.7, 1.25, 0.5, 0.25],
            all.Values,
            1e-12
        );
        AssertAllClose([0, 0, 0.5, 0.5, 0, 0, 15, 0.75, 2, 0.5, 0, 1, 0.3, 1.25, 0.5, 0.25], middle.Values, 1e-12);
        Assert.Equal(1, new LoopMeasures(0.4, (2003, 2003)).Of(run)["failure_rate"]);
    }

    [Fact]
    public void A_weighted_set_its_errors_and_the_differences_follow_from_the_runs()
    {
        _scratch.Loop(
            """
            replicates = 30
            loop = { years = 8, implementation_sd = 0.2 }
            compare.limit = 0.9
            vary.truth.parameters.r.median = [0.2, 0.4]
            ensemble.weights = [1, 3]
            procedures = { a = { type = 'constant-catch', catch = 70 }, b = { type = 'index-ratio' } }
            """
        );
        double[][] runs = [.. _scratch.Table().Column("mean_B_Bmsy").Chunk(30)];
        double[] a = [.. runs[0].Zip(runs[2], (low, high) => (0.25 * low) + (0.75 * high))];
        double[] b = [.. runs[1].Zip(runs[3], (low, high) => (0.25 * low) + (0.75 * high))];
        AssertMean(a, Row("performance", "a", "mean_B_Bmsy"));
        AssertMean([.. b.Zip(a, (own, other) => own - other)], Row("differences", "b", "mean_B_Bmsy"));

        Dictionary<string, string>[] kobe =
        [
            .. _scratch
                .Table("out/kobe.csv")
                .Where(row => row["truth.parameters.r.median"] == "weighted" && row["procedure"] == "a"),
        ];
        Assert.All(kobe, year =>
            AssertClose(1, LoopMeasures.Quadrants.Sum(name => year[$"p_{name}"].ToNumber()), 1e-12)
        );
        AssertAllClose(
            [kobe[^1]["p_green"].ToNumber(), kobe[^1]["mcse_p_green"].ToNumber()],
            [
                Row("performance", "a", "p_green_last")["value"].ToNumber(),
                Row("performance", "a", "p_green_last")["mcse"].ToNumber(),
            ],
            1e-9
        );
        AssertClose(kobe.Column("p_green").Average(), Row("performance", "a", "p_green")["value"].ToNumber(), 1e-12);
        AssertClose(
            kobe.Skip(1).Column("p_below_limit").Max(),
            Row("performance", "a", "p_below_limit_worst_year")["value"].ToNumber(),
            1e-12
        );
        AssertClose(
            Shoal.Numerics.Statistics.Ordering.Quantiles(
                _scratch.Paths("a")[..240].Where(row => row["year"] == "2016").Column("B_Bmsy"),
                0.5
            )[0],
            _scratch
                .Table("out/years.csv")
                .First(row => row["truth.parameters.r.median"] == "0.2" && row["year"] == "2016")["median"]
                .ToNumber(),
            1e-12
        );

        Dictionary<string, string> Row(string table, string procedure, string measure) =>
            _scratch
                .Table($"out/{table}.csv")
                .Single(row =>
                    row["truth.parameters.r.median"] == "weighted"
                    && row["procedure"] == procedure
                    && row["measure"] == measure
                );

        static void AssertMean(double[] values, Dictionary<string, string> row) =>
            AssertAllClose(
                [values.Average(), Math.Sqrt(values.Sum(value => Math.Pow(value - values.Average(), 2)) / 29 / 30)],
                [row["value"].ToNumber(), row["mcse"].ToNumber()],
                1e-9
            );
    }

    [Theory, InlineData(0.13), InlineData(0.5), InlineData(0.98)]
    public void The_tuner_finds_a_root_wherever_it_lies(double root)
    {
        var tuner = new Tuner("p", "", new("k", (0, 1), "p_green", 0.5, 0.005));
        while (!tuner.IsDone)
        {
            tuner.Tell(new Measured(1 / (1 + Math.Exp(15 * (tuner.Value - root))), 0, 1));
        }

        Assert.True(tuner.IsMet);
        AssertClose(root, tuner.Value, 0, 0.002);
    }

    [Fact]
    public void A_tuned_procedure_meets_its_goal_and_is_the_same_as_one_with_that_value()
    {
        Assert.Contains("tuned is tuned on \"robustness.productivity = 1\"", _scratch.Experiment(Tuned).Out);
        System.Text.Json.JsonElement tuning = _scratch.Json("out/summary.json").At("tuning")[0];
        AssertClose(0.6, _scratch.Table()[20..40].Column("p_green").Average(), 0.01);
        _scratch.Experiment(
            Tuned,
            "--set",
            "procedures.tuned.tune=",
            "--set",
            $"procedures.tuned.rule.fmsy_multiple={tuning.At("setting")}",
            "--out",
            _scratch["plain"]
        );
        Assert.Equal(_scratch.Read("plain/runs.csv"), _scratch.Read("out/runs.csv"));
        Assert.Contains("Resuming: 80 of 80 runs", _scratch.Experiment(Tuned).Error);

        Assert.Equal(0, _scratch.Experiment(Tuned, "--set", "procedures.tuned.tune.on=each").Code);
        AssertClose(0.6, _scratch.Table()[60..].Column("p_green").Average(), 0.01);
    }

    [Fact]
    public void A_goal_out_of_reach_is_said_and_makes_the_exit_code_3()
    {
        Outcome outcome = _scratch.Experiment(Tuned, "--set", "procedures.tuned.tune.range=[0.1, 0.2]");
        Assert.Equal(3, outcome.Code);
        Assert.Contains("could not be tuned to p_green = 0.6", outcome.Error);
        Assert.False(_scratch.Json("out/summary.json").At("converged").GetBoolean());
    }
}
