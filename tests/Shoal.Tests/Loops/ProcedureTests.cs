using Shoal.Data;
using Shoal.Files;
using Shoal.Files.Experiments;
using Shoal.Loops;
using Shoal.Loops.Procedures;
using Shoal.Production;
using static Shoal.Tests.Support.Trials;

namespace Shoal.Tests.Loops;

/// <summary>What procedures see, and what becomes of their advice.</summary>
public sealed class ProcedureTests : IDisposable
{
    private const string Stick = "rule = { type = 'hockey-stick', target = 0.8 }";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_procedure_listed_twice_gives_identical_results_on_any_number_of_threads()
    {
        const string Text = $$"""
            replicates = 3
            loop = { years = 6, interval = 3, implementation_sd = 0.1 }
            [procedures]
            a = { {{Stick}} }
            c = { type = 'index-slope' }
            b = { {{Stick}} }
            d = { type = 'index-slope' }
            """;
        Assert.Equal(0, _scratch.Experiment(Text, "--threads", "1").Code);
        _scratch.Experiment(Text, "--threads", "2", "--out", _scratch["two"]);
        Assert.Equal(_scratch.Contents("out"), _scratch.Contents("two"));
        string[] runs = [.. _scratch.Table().Select(run => string.Join(',', run.Values.Skip(2)))];
        Assert.Equal(runs[..6], runs[6..]);
        Assert.Distinct(runs[..6]);
        Assert.All(_scratch.Table()[..3].Column("least_ess"), ess => Assert.InRange(ess, 200, 2000));
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Changing_later_observations_changes_no_earlier_decision(bool isAged)
    {
        int first = isAged ? 2021 : 2009;
        _ = isAged ? _scratch.Write("model.toml", AgeStocks.Small) : "";
        _scratch.Write("simple.toml", "title = 'Defaults'");
        _scratch.Loop(
            $$"""
            replicates = 1
            loop = { years = 8, interval = 2, lag = 1 }
            robustness.from = {{first + 3}}
            vary.robustness.catchability_creep = [0, 0.2]
            procedures.fit = { {{Stick}} }
            procedures.production = { {{Stick}}, model = 'simple.toml' }
            procedures.index = { type = 'index-ratio' }
            """
        );

        // The decision of the fifth year has data to the third, and that of the seventh has the changed fourth and fifth.
        Assert.All(["fit", "production", "index"], name =>
        {
            double[][] set = [.. _scratch.Paths(name).Column("catch_set").Chunk(8)];
            Assert.Equal(set[0][..6], set[1][..6]);
            Assert.True(set[1][6] > set[0][6], name);
        });
    }

    [Fact]
    public void A_procedure_is_asked_at_its_interval_and_sees_only_the_data_of_its_day()
    {
        var spy = new Spy(situation => situation.LastCatch + 1);
        _scratch.Loop(
            "replicates = 1\nloop = { years = 7, interim_catches = [44] }",
            new Procedure("spy", spy) { Interval = 3, Lag = 2 }
        );
        Assert.Equal(
            [(2010, 44.0), (2013, 45), (2016, 46)],
            spy.Seen.Select(situation => (situation.Year, situation.LastCatch))
        );

        // These are read after the loop has ended.
        Assert.All(spy.Seen, situation =>
            Assert.All(situation.Data.Indices.Concat(situation.Data.Catches), series =>
                Assert.Equal(situation.Year - 3, series.LastYear)
            )
        );
        Assert.Equal(9.1, spy.Seen.Last().Data.Indices[0][2001]);
        Assert.Equal([45, 45, 45, 46, 46, 46, 47], _scratch.Paths("spy").Column("catch"));
    }

    [Fact]
    public void Limits_bind_except_about_a_closure_and_a_failure_follows_the_fallback_and_is_counted()
    {
        _scratch.Model(Known);
        Recommendation[] advice = [500, 1, Recommendation.Failed("No survey."), double.NaN, 0, 500, 0, 2];
        ClosedLoopResults results = _scratch.Loop(
            "replicates = 2\nloop.years = 8",
            new Procedure("spy", new Spy(situation => advice[situation.Year - 2009]))
            {
                MaxIncrease = 0.2,
                MaxDecrease = 0.1,
                Fallback = 0.5,
                MinCatch = 5,
                MaxCatch = 80,
            }
        );
        AssertAllClose([60, 54, 27, 13.5, 0, 80, 0, 5], _scratch.Paths("spy")[..8].Column("catch_set"), 1e-12);
        Assert.Equal([2, 2], _scratch.Table().Column("failures"));
        Assert.Equal(
            (0.25, 0.25),
            (results.Outcomes[0].Measures["failure_rate"].Value, results.Outcomes[0].Measures["p_closed"].Value)
        );
        Assert.Contains(
            "spy failed in 4 of its 16 decisions, and its fallback set the catch. The first reason: No survey.",
            results.Warnings
        );
        Assert.True(results.IsComplete);
    }

    [Theory, InlineData(0.1, 20), InlineData(2, 80), InlineData(0, 0)]
    public void A_fallback_keeps_within_the_bounds_on_catch_unless_it_closes_the_fishery(
        double fallback,
        double expected
    )
    {
        var procedure = new Procedure("p", new Spy(_ => 0))
        {
            Fallback = fallback,
            MinCatch = 20,
            MaxCatch = 80,
        };
        Assert.Equal(expected, procedure.Settle(Recommendation.Failed("No survey."), last: 50));
    }

    [Fact]
    public void A_fit_that_does_not_converge_follows_the_fallback()
    {
        Outcome outcome = _scratch.Experiment(
            $"replicates = 1\nloop.years = 2\ncompare.full_results = true\nprocedures.p = {{ {Stick}, fallback = 0.9, set.sampler.max_iterations = 10 }}"
        );
        Assert.Equal(0, outcome.Code);
        Assert.Contains(
            "p failed in 2 of its 2 decisions, and its fallback set the catch. The first reason: Not converged",
            outcome.Error
        );
        AssertAllClose([45, 40.5], _scratch.Paths("p").Column("catch_set"), 1e-12);
    }

    [Fact]
    public void A_library_users_fault_fails_only_its_own_runs_and_their_code_is_never_resumed()
    {
        const string Text = "replicates = 2\nloop.years = 2\nprocedures.file = { type = 'constant-catch', catch = 7 }";
        ClosedLoopResults results = _scratch.Loop(
            Text,
            new Procedure("mine", new Spy(_ => throw new FormatException("oops")))
        );
        Assert.False(results.IsComplete);
        Assert.Equal(
            ["ok", "Failed: In 2009 the procedure threw FormatException: oops"],
            _scratch.Table().Select(run => run["status"]).Distinct()
        );
        Assert.All([3.0, 4.0], amount =>
            Assert.Equal(
                [7, amount],
                _scratch
                    .Loop(Text, new Procedure("mine", new Spy(_ => amount)))
                    .Outcomes.Select(one => one.Measures["mean_catch"].Value)
            )
        );
        Assert.Contains(
            "name of its own",
            Assert.Throws<InputException>(() => _scratch.Loop(Text, new Procedure("file", new Spy(_ => 1)))).Message
        );
    }

    /// <summary>The index is 9.1, 8.8, 8, 6.9, 6.2, 5.5, 5.6 and 6.1, and the last catches are 130, 120, 100, 70 and 50.</summary>
    [Theory]
    [InlineData("type = 'index-ratio', lag = 0", 50 * ((5.6 + 6.1) / 2) / ((6.9 + 6.2 + 5.5) / 3))]
    [InlineData("type = 'index-ratio', years = 1, years_before = 1, multiplier = 0.9", 0.9 * 50 * 5.6 / 5.5)]
    [InlineData("type = 'index-slope', lag = 0, years = 3, gain = 2", 50 * 6.1 / 5.5)]
    [InlineData(
        "type = 'index-target', years = 2, target = 0.8, reference_years = [2001, 2002]",
        50 * (5.5 + 5.6) / (0.8 * (9.1 + 8.8))
    )]
    [InlineData(
        "type = 'index-rate', lag = 0, years = 1",
        (130 + 120 + 100 + 70 + 50) * 6.1 / (6.9 + 6.2 + 5.5 + 5.6 + 6.1)
    )]
    [InlineData("type = 'index-rate', years = 1, reference_years = [2006, 2008]", (100 + 70) * 5.6 / (5.5 + 5.6))]
    public void An_index_rule_gives_the_catch_of_its_formula(string procedure, double expected)
    {
        _scratch.Model(Known);
        _scratch.Loop($"replicates = 1\nloop.years = 1\nprocedures.p = {{ {procedure} }}");
        AssertClose(expected, _scratch.Paths("p").Column("catch_set")[0], 1e-12);
    }

    [Fact]
    public void After_a_moratorium_an_index_rule_starts_from_its_least_catch_or_fails()
    {
        _scratch.Model(Known);
        ClosedLoopResults results = _scratch.Loop(
            "replicates = 1\nloop = { years = 1, interim_catches = [0] }\nprocedures = { a = { type = 'index-slope', years = 2, min_catch = 10 }, b.type = 'index-slope' }"
        );
        AssertClose(10 * 6.1 / 5.6, results.Outcomes[0].Measures["mean_catch"].Value, 1e-12);
        Assert.Contains(results.Warnings, warning =>
            warning.EndsWith("Give it a min_catch to start from.", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void After_a_closure_an_ASAP_model_is_fitted_with_the_corrected_likelihood()
    {
        Needs.Shared();
        string file = _scratch.Write(
            "asap.toml",
            $$"""
            base = '{{Repository.Reference("asap", "simple", "input.dat")}}'
            replicates = 1
            loop = { years = 1, lag = 0, rule.fmsy_multiple = 0.5 }
            vary.loop.interim_catches = [0, 300]
            procedures = { asap = {}, corrected.set.likelihood = 'corrected' }
            """
        );
        double[] catches =
        [
            .. ClosedLoopFile
                .Run(file, _scratch["out"], [])
                .Outcomes.Select(outcome => outcome.Measures["mean_catch"].Value),
        ];
        AssertClose(catches[1], catches[0], 1e-6);
        Assert.NotEqual(catches[3], catches[2], tolerance: 1);
    }

    [Fact]
    public void A_lagged_covariate_whose_file_ends_early_does_not_stop_later_assessments()
    {
        _scratch.Write(
            "sst.csv",
            "Year,SST\n" + string.Concat(Enumerable.Range(2000, 8).Select(year => $"{year},{year % 3}\n"))
        );
        _scratch.Model(
            $"{Known}\n[[covariates]]\nfile = 'sst.csv'\non = 'r'\nlag = 1\neffect = 0.2\nstandardise = false"
        );
        _scratch.Loop(
            "replicates = 1\nloop = { years = 4, lag = 0, covariates.SST = 2 }\nprocedures = { fit.rule.harvest_rate = 0.1, true = { type = 'perfect', rule.harvest_rate = 0.1 } }"
        );
        Assert.Equal([0, 0], _scratch.Table().Column("failures"));
        AssertAllClose(_scratch.Paths("true").Column("catch"), _scratch.Paths("fit").Column("catch"), 1e-9);
    }

    [Fact]
    public void Several_indices_are_averaged_on_the_log_scale_and_one_with_a_gap_is_left_out()
    {
        var data = new StockData(
            [new("c", 2001, [1, 1])],
            [new Series("a", 2001, [1, 4]), new("b", 2001, [1, 9]), new("c", 2001, [1, double.NaN])]
        );
        var situation = new Situation(() => new(data))
        {
            Year = 2003,
            StartYear = 2003,
            LastDataYear = 2002,
            CatchesSet = new("set", 2001, [1, 10]),
        };
        AssertClose(60, new IndexRule(IndexRuleKind.Ratio, ["a", "b", "c"], 1).Recommend(situation).Catch, 1e-12);
        Assert.NotNull(new IndexRule(IndexRuleKind.Ratio, ["c"], 1).Recommend(situation).Failure);
    }

    /// <summary>The long fit is the ordinary one, which agrees with Stan. The tolerances are four errors of the mean of the short ones.</summary>
    [Fact]
    public void The_short_fits_of_a_loop_advise_as_a_long_fit_and_its_projection_do()
    {
        string file = _scratch.Arguments(
            "replicates = 24\nloop = { years = 1, lag = 0 }\nprocedures.p = { rule.fmsy_multiple = 1, percentile = 25 }"
        )[1];
        var source = new ExperimentSource(file, []);
        DecisionRecord[] decisions =
        [
            .. Enumerable
                .Range(0, 24)
                .Select(run => source.Run(run, null, new() { Threads = 1 }).Result.Detail.Loop!.Decisions[0]),
        ];
        ProductionFit fit = ModelFile
            .ReadProduction(_scratch["model.toml"], "sampler.draws=3000", "report.level=0.5")
            .Fit();
        IReadOnlyList<YearEstimate> years = fit.Project(
                new() { Years = 1, Policies = [Shoal.Advice.Policy.FmsyMultiple(1)] }
            )
            .Decisions[0]
            .Years;
        AssertClose(
            years.First(row => row.Quantity == "catch").Lower,
            decisions.Average(decision => decision.Advised),
            0.02
        );
        AssertClose(
            years.First(row => row.Quantity == "B_Bmsy").Estimate,
            decisions.Average(decision => decision.Status),
            0.015
        );
    }

    [Fact]
    public void Connected_stocks_are_assessed_and_each_gets_its_own_catch()
    {
        _scratch.Model(
            """
            [parameters]
            K = { prior = "lognormal", median = 1000, cv = 0.02 }
            process_variance = 0.005
            psi = 0.9
            [stocks]
            north = { indices = ["Survey"], parameters.r = 0.2 }
            south = { indices = ["Survey"], parameters.r = 0.6 }
            [exchange]
            flows = [{ from = "north", to = "south", rate = 0.001 }]
            """,
            "Year,north,south\n" + string.Concat(Enumerable.Range(2001, 8).Select(year => $"{year},30,30\n"))
        );
        ClosedLoopResults results = _scratch.Loop(
            "replicates = 4\nloop.years = 1\nprocedures = { fit.rule.fmsy_multiple = 1, all = { type = 'constant-catch', catch = 100 } }"
        );
        double[] ratios =
        [
            .. results.Outcomes.Select(one =>
                one.Measures["mean_catch[south]"].Value / one.Measures["mean_catch[north]"].Value
            ),
        ];
        Assert.InRange(ratios[0], 2.5, 5);
        Assert.Equal(1, ratios[1]);
    }
}
