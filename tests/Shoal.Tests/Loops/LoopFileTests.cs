using System.Text.RegularExpressions;
using Shoal.Loops;
using Shoal.Loops.Procedures;
using static Shoal.Tests.Support.Trials;

namespace Shoal.Tests.Loops;

/// <summary>A closed loop's file, its resumption and its report.</summary>
public sealed class LoopFileTests : IDisposable
{
    private const string Constant = "procedures.p = { type = 'constant-catch', catch = 50 }\n";
    private const string Rule = "rule.fmsy_multiple = 1";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("loop.years = 5", "needs a procedure")]
    [InlineData("procedures.p = {}", "line 2: procedures.p: give it a rule")]
    [InlineData("procedures.p = { type = 'perfekt' }", "Did you mean 'perfect'?")]
    [InlineData(
        "procedures.p = { type = 'perfect', lag = 2, " + Rule + " }",
        "procedures.p.lag: a procedure of type perfect has no such key"
    )]
    [InlineData("procedures.p = { rule = { harvest_rate = 0.1, catch = 3 } }", "a rule has a type, or else just one")]
    [InlineData(
        "procedures.p = { rule.harvest_rate = 10 }",
        "procedures.p.rule.harvest_rate: a harvest rate must be from 0 to 1"
    )]
    [InlineData(
        "procedures.p = { rule.fishing_mortality = 0.2 }",
        "procedures.p.rule: a production model's F is a harvest rate"
    )]
    [InlineData("procedures.p = { max_increase = 20, " + Rule + " }", "procedures.p.max_increase: is a share")]
    [InlineData("procedures.p = { " + Rule + " }\nloop.interval = 0", "line 3: loop.interval: must be from 1")]
    [InlineData("procedures.p = { lag = 7, " + Rule + " }", "fewer than two years of data")]
    [InlineData("procedures.p = { ess = 5, " + Rule + " }", "procedures.p.ess: must be from 100")]
    [InlineData("procedures.p = { set.parameters.x = 1, " + Rule + " }", "parameters.x: there is no such key")]
    [InlineData(
        "procedures.p = { set.data.last_year = 2006, " + Rule + " }",
        "must end with the truth's data, in 2008"
    )]
    [InlineData("procedures.p = { model = 'aged.toml', " + Rule + " }", "a production model has no ages")]
    [InlineData("procedures.p = { percentile = 30, rule.type = 'ices' }", "has a percentile of its own")]
    [InlineData(
        "procedures.p = { max_increase = 0.1, rule = { type = 'hockey-stick', max_increase = 0.2 } }",
        "has this limit too"
    )]
    [InlineData("procedures.p = { type = 'constant-catch' }", "just one of catch")]
    [InlineData("procedures.p = { type = 'index-ratio', indices = ['Survy'] }", "Did you mean 'Survey'?")]
    [InlineData(
        "procedures.p = { type = 'index-rate', reference_years = [2005, 2020] }",
        "within the data, 2001 to 2008"
    )]
    [InlineData(
        "procedures.p = { type = 'index-rate', tune = { key = 'multiplyer', range = [1, 2], goal = 0.6 } }",
        "Did you mean 'multiplier'?"
    )]
    [InlineData(
        "procedures.p = { type = 'index-rate', tune = { key = 'multiplier', range = [1, 2], goal = 60 } }",
        "not a percentage"
    )]
    [InlineData(
        "procedures.p = { type = 'index-rate', tune = { key = 'multiplier', range = [0, 2], goal = 0.6 } }",
        "multiplier: expected above 0"
    )]
    [InlineData(
        "procedures.p = { type = 'index-rate', tune = { key = 'gain', range = [1, 2], goal = 0.6 } }\nvary.procedures.p.gain = [1, 2]",
        "this key is tuned"
    )]
    [InlineData(Constant + "loop.lag = 2", "loop.lag: no procedure of the file takes this")]
    [InlineData(Constant + "loop.years = 0", "line 3: loop.years: must be from 1")]
    [InlineData(
        Constant + "loop.process_error = 'independent'",
        "loop.process_error: the model has no process error. Give the years to come one with the key process_sd"
    )]
    [InlineData(Constant + "loop.indices = ['Trawl']", "loop.indices: the truth has no index named 'Trawl'")]
    [InlineData(
        Constant + "robustness.catchability_creep = 2",
        "line 3: robustness.catchability_creep: is a yearly share"
    )]
    [InlineData(Constant + "robustness.from = 2005", "must be from 2009 to 2038")]
    [InlineData(Constant + "compare.years = [2000, 2020]", "must be within 2009 to 2038")]
    [InlineData(Constant + "compare.criterion = 'WAIC'", "compares procedures, and not fits")]
    [InlineData(Constant + "vary.parameters.r = [0.2, 0.3]", "none fits the base. To change the truth")]
    [InlineData(Constant + "vary.truth.projection.implementation_sd = [0, 0.3]", "does not use [projection]")]
    [InlineData(Constant + "truth = 'model.toml'\nset.parameters.r = 0.3", "none fits the base")]
    [InlineData(
        "procedures.p = { " + Rule + " }\nvary.simulation.process_error = ['new', 'fitted']",
        "has no use for this key. To change the truth"
    )]
    [InlineData("procedures.p = { " + Rule + " }\nvary.sampler.seed = [1, 2]", "every scenario shares")]
    [InlineData("procedures.p = { " + Rule + " }\nvary.sampler.chains = [1, 2]", "ess sets the length")]
    [InlineData(Constant + "vary.loop.yaers = [3, 4]", "Did you mean 'years'?")]
    [InlineData(Constant + "vary.procedures.q.catch = [3, 4]", "not which procedures there are")]
    [InlineData(
        Constant + "vary.truth.parameters.r = [0.2, 0.3]\nensemble.weights = 'stacking'",
        "equal or given weights"
    )]
    [InlineData(Constant + "vary.truth.data.last_year = [2007, 2008]\nensemble = {}", "managed over the same years")]
    [InlineData("vary.parameters.r = [0.2, 0.3]\ncompare.limit = 0.3", "this is for a closed loop")]
    [InlineData("vary.case = [{ name = 'a', 'loop.years' = 3 }]", "this is for a closed loop")]
    public void A_fault_is_refused_with_its_place_before_anything_is_written(string text, string message)
    {
        _scratch.Model(Known);
        _scratch.Write("aged.toml", AgeStocks.Small.Replace("2020", "2008").Split("[simulation]")[0]);
        Outcome outcome = _scratch.Experiment(text);
        Assert.Contains(message, outcome.Error);
        Assert.Matches(@"Error: \S+\.toml", outcome.Error);
        Assert.Equal(2, outcome.Code);
        Assert.False(Directory.Exists(_scratch["out"]));
    }

    [Theory]
    [InlineData("compare.limit=0.9", 4)]
    [InlineData("replicates=3", 4)]
    [InlineData("procedures.p.catch=51", 2)]
    [InlineData("loop.max_decrease=0.05", 2)]
    [InlineData("procedures.q.set.parameters.r=0.3", 2)]
    [InlineData("loop.implementation_sd=0.1", 0)]
    [InlineData("robustness.under_reporting=0.1", 0)]
    [InlineData("truth.parameters.r=0.3", 0)]
    [InlineData("sampler.seed=2", 0)]
    public void A_change_costs_only_the_runs_that_depend_on_it(string change, int kept)
    {
        const string Text = $"replicates = 2\nloop.years = 2\n{Constant}procedures.q = {{ {Rule} }}";
        _scratch.Model(Known);
        _scratch.Experiment(Text);
        Assert.Equal(
            kept == 0 ? "" : $"{kept}",
            Regex.Match(_scratch.Experiment(Text, "--set", change).Error, @"Resuming: (\d+)").Groups[1].Value
        );
        _scratch.Experiment(Text, "--set", change, "--out", _scratch["fresh"]);
        Assert.Equal(_scratch.Read("fresh/performance.csv"), _scratch.Read("out/performance.csv"));
    }

    [Fact]
    public void A_scenario_that_cannot_run_fails_alone_and_takes_its_set_with_it()
    {
        _scratch.Model(Known);
        Outcome outcome = _scratch.Experiment(
            $"replicates = 2\n{Constant}vary.truth.parameters.K = [-1, 1000]\nensemble = {{}}",
            "--report"
        );
        Assert.Equal(3, outcome.Code);
        Assert.Equal([false, false, true, true], _scratch.Table().Select(run => run["status"] == "ok"));
        Assert.Equal(
            ["1000"],
            _scratch.Table("out/performance.csv").Select(row => row["truth.parameters.K"]).Distinct()
        );
        Assert.Contains(
            "this is a closed loop",
            Scratch.Shoal("project", _scratch["experiment.toml"], "--out", _scratch["out"]).Error
        );
    }

    [Fact]
    public async Task The_report_of_the_example_is_legible_and_keeps_a_users_text_as_text()
    {
        const string Name = "=<b>恒定渔获量</b> & 'x'";
        Needs.Browser();
        Outcome outcome = Scratch.Shoal(
            "experiment",
            Path.Combine(Repository.Root, "examples", "simulated", "closed-loop.toml"),
            "--out",
            _scratch["out"],
            "--set",
            "replicates=6",
            "--set",
            "procedures.Assessment.interval=20",
            "--set",
            "procedures.\"Index rate, tuned\".tune.tolerance=0.05",
            "--set",
            $"procedures.\"{Name}\"={{ type = 'constant-catch', catch = 0 }}"
        );
        Assert.Equal(0, outcome.Code);
        Assert.DoesNotContain(",=", _scratch.Read("out/performance.csv"));
        await using Browsing report = await Browsing.Open(_scratch["out/report.html"]);
        Assert.Equal(
            ["trade-offs", "worms-1", "worms-2", "worms-3", "kobe-by-year-1", "kobe-by-year-2", "kobe-by-year-3"],
            await report.All("figure", "e.id.slice(7)")
        );
        Assert.Contains(Name, await report.All("tbody th"));
        Assert.Contains(Name, await report.All("#figure-trade-offs text"));
    }

    [Fact]
    public void The_manual_has_every_plain_rule_and_measure_and_its_file_runs()
    {
        string manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "closed-loop.md"));
        Assert.All([.. ProcedureKeys.PlainRules.Select(rule => rule.Word), .. LoopMeasures.All], name =>
            Assert.Contains($"`{name}`", manual)
        );
        string text = Regex.Match(manual, "```toml\nbase = [^\n]*\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;
        Assert.Equal(0, _scratch.Experiment(text, "--set", "replicates=2", "--set", "loop.years=3").Code);
    }
}
