using Shoal.Advice;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Simulation;
using Shoal.Data;
using Shoal.Files;
using Shoal.Loops;
using Shoal.Loops.Procedures;
using Shoal.Production;
using Shoal.Production.Setup;
using Shoal.Production.Simulation;
using static Shoal.Tests.Support.Trials;

namespace Shoal.Tests.Loops;

/// <summary>How the truth of a closed loop steps forward, and how it is observed.</summary>
public sealed class TruthTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public static TheoryData<string> ProductionDesigns => [.. Designs.All.Keys.Union(Connections.All.Keys)];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_known_stock_follows_the_Schaefer_equation_and_reports_what_the_robustness_cases_say()
    {
        _scratch.Model(Known);
        var spy = new Spy(_ => 60);
        _scratch.Loop(
            "replicates = 1\nloop.years = 9\nrobustness = { from = 2012, catchability_creep = 0.05, hyperstability = 0.6, under_reporting = 0.2, productivity = 0.5 }",
            new Procedure("spy", spy) { Lag = 0 }
        );

        double biomass = new double[] { 60, 80, 110, 130, 120, 100, 70, 50 }.Aggregate(900.0, (b, taken) =>
            b + (0.4 * b * (1 - (b / 1000))) - taken
        );
        double pivot = double.NaN;
        StockData seen = spy.Seen.Last().Data;
        foreach (Dictionary<string, string> row in _scratch.Paths("spy"))
        {
            int year = (int)row["year"].ToNumber();
            (double r, double taken) = year < 2012 ? (0.4, 60) : (0.2, 60 / 0.8);
            pivot = year == 2012 ? biomass : pivot;
            AssertAllClose(
                [biomass, biomass / 500, taken / biomass / (r / 2), taken],
                new[] { "B", "B_Bmsy", "F_Fmsy", "catch" }.Select(name => row[name].ToNumber()),
                1e-9
            );
            if (year <= seen.LastYear)
            {
                AssertClose(60, seen.TotalCatch(year), 1e-12);
                AssertClose(
                    0.01
                        * (
                            year < 2012 ? biomass : pivot * Math.Pow(biomass / pivot, 0.6) * Math.Pow(1.05, year - 2011)
                        ),
                    seen.Indices[0][year],
                    1e-4
                );
            }

            biomass += (r * biomass * (1 - (biomass / 1000))) - taken;
        }

        Assert.Equal(2016, seen.LastYear);
    }

    [Fact]
    public void Observation_and_implementation_errors_have_their_stated_size_and_are_the_same_for_every_procedure()
    {
        _scratch.Model(Known.Replace("1e-5", "0.3").Replace("index_variance = 0", "index_variance = 0.16"));
        Spy[] spies = [new(_ => 10), new(_ => 30)];
        _scratch.Loop(
            "replicates = 1\nloop = { years = 900, implementation_sd = 0.2 }",
            [.. spies.Select((spy, i) => new Procedure($"spy {i}", spy) { Interval = 29, Lag = 0 })]
        );
        (double[] Observation, double[] Implementation)[] errors =
        [
            .. spies.Select(
                (spy, i) =>
                {
                    Series index = spy.Seen.Last().Data.Indices[0];
                    Dictionary<string, string>[] rows = _scratch.Paths($"spy {i}");
                    return (
                        rows.Take(890)
                            .Select(row => Math.Log(index[(int)row["year"].ToNumber()] / (0.01 * row["B"].ToNumber())))
                            .ToArray(),
                        rows.Column("catch").Zip(rows.Column("catch_set"), (taken, set) => taken / set).ToArray()
                    );
                }
            ),
        ];
        AssertAllClose(errors[0].Observation, errors[1].Observation, 1e-9);
        AssertAllClose(errors[0].Implementation, errors[1].Implementation, 1e-9);

        // Each tolerance is four standard errors.
        AssertClose(0, errors[0].Observation.Average(), 0, 0.067);
        AssertClose(0.5, Math.Sqrt(errors[0].Observation.Average(error => error * error)), 0.095);
        AssertClose(1, errors[0].Implementation.Average(), 0.027);
        AssertClose(
            0.2,
            Math.Sqrt(
                Shoal.Numerics.Vectors.Columns.Variance([.. errors[0].Implementation.Select(ratio => Math.Log(ratio))])
            ),
            0.095
        );
    }

    [Theory, InlineData("one stock", 75), InlineData("connected", 140), InlineData("ages", 12_500)]
    public void Constant_catch_agrees_with_a_projection_within_Monte_Carlo_error(string kind, double amount)
    {
        var conditions = new ProjectionSettings
        {
            Years = 8,
            InterimCatches = [0.8 * amount],
            ImplementationSd = 0.2,
            Autocorrelation = 0.5,
            Draws = 4000,
            Policies = [Policy.Catch(amount)],
        };
        LoopSettings settings = Settings(conditions);
        ITruth truth;
        Decision projected;
        if (kind == "ages")
        {
            AgeStructuredFit fit = ModelFile.ReadAgeStructured(Scratch.Example("ages")).Fit();
            truth = new AgeTruth(fit, settings);
            projected = fit.Project(conditions).Decisions[0];
        }
        else
        {
            ProductionFit fit = (kind == "connected" ? Connections.Two : Connections.One).Fit();
            truth = new ProductionTruth(fit.Draws, settings);
            projected = fit.Project(conditions).Decisions[0];
        }

        var procedure = new Procedure("constant", new ConstantCatch(new(conditions.Policies[0])));
        LoopRecord[] runs =
        [
            .. Enumerable.Range(1, 1000).Select(replicate => Shoal.Loops.Loop.Run(truth, procedure, replicate, new())),
        ];
        var outcome = new ProcedureOutcome("", "", [new(1, r => runs[r])], runs.Length, new(0.25, null));
        int last = runs[0].FirstYear + 7;
        Assert.All(
            [
                ("final_B_Bmsy", projected.BOverBmsy),
                ("mean_catch", projected.MeanCatch),
                ("p_green_last", 1 - projected.Probability(Risk.NotGreen, last)),
            ],
            pair =>
                AssertClose(
                    pair.Item2,
                    outcome[pair.Item1].Value,
                    0,
                    4 * Math.Sqrt(1.25) * outcome[pair.Item1].Mcse,
                    pair.Item1
                )
        );
        YearEstimate spread = projected.Years.Single(row => row.Quantity == "B_Bmsy" && row.Year == last);
        AssertClose(
            spread.Se,
            Math.Sqrt(Shoal.Numerics.Vectors.Columns.Variance([.. runs.Select(run => run.BOverBmsy[^1])])),
            0.15
        );
    }

    [Theory]
    [InlineData("catches = [90]", "type = 'constant-catch', catch = 90")]
    [InlineData("catches = [400]", "type = 'constant-catch', catch = 400")]
    [InlineData("recent_catch_multiples = [1.2]", "type = 'constant-catch', recent_catch_multiple = 1.2")]
    [InlineData(
        "rules = [{ type = 'schedule', catches = [10, 150, 30] }]",
        "type = 'constant-catch', catches = [10, 150, 30]"
    )]
    [InlineData("harvest_rates = [0.3]", "type = 'perfect', rule.harvest_rate = 0.3")]
    [InlineData("f01_multiples = [1]", "type = 'perfect', rule.f01_multiple = 1")]
    [InlineData(
        "rules = [RULE]",
        "type = 'perfect', rule = { type = 'hockey-stick', target = 2, trigger = 1.3, max_increase = 0.4, max_decrease = 0.1 }"
    )]
    [InlineData("rules = [RULE]", "type = 'perfect', rule = { type = 'escapement', B_K = 0.6, max_rate = 0.15 }")]
    [InlineData("rules = [RULE]", "type = 'perfect', rule = { type = 'schedule', harvest_rates = [0.4, 0.1] }")]
    [InlineData("rules = [RULE]", "rule = { type = 'ices' }")]
    public void With_nothing_unknown_every_rule_gives_exactly_its_projection(string policy, string procedure)
    {
        string model = _scratch.Model(
            $"{Known}\n[projection]\nyears = 6\ndraws = 100\ninterim_catches = [70]\n{policy.Replace("RULE", procedure.Split("rule = ")[^1])}"
        );
        Decision projected = ModelFile.ReadProduction(model).Fit().Project().Decisions[0];
        _scratch.Loop(
            $"replicates = 1\nloop = {{ years = 6, interim_catches = [70] }}\nprocedures.p = {{ {procedure} }}"
        );
        Assert.All(["B", "F_Fmsy", "catch"], name =>
            AssertAllClose(
                projected.Years.Where(row => row.Quantity == name).Skip(1).Take(6).Select(row => row.Estimate),
                _scratch.Paths("p").Column(name),
                1e-9
            )
        );
    }

    [Fact]
    public void Recent_catch_is_the_true_one_where_the_model_has_misreporting()
    {
        _scratch.Model($"{Known}\n[dynamics]\nreporting = [{{ from = 2006, factor = 0.8 }}]");
        _scratch.Loop(
            "replicates = 1\nloop.years = 1\nprocedures.p = { type = 'constant-catch', recent_catch_multiple = 1 }"
        );
        AssertClose((100 + 70 + 50) / 0.8 / 3, _scratch.Paths("p").Column("catch")[0], 1e-12);
    }

    [Theory, MemberData(nameof(ProductionDesigns))]
    public void Every_production_model_can_be_the_truth_and_be_refitted_to_its_data(string name)
    {
        ProductionModel model = Connections.All.GetValueOrDefault(name) ?? Designs.Simulated(name);
        ProductionFit fit = (
            model with
            {
                Sampler = new()
                {
                    Chains = 1,
                    Draws = 10,
                    Method = SamplerMethod.Nuts,
                },
            }
        ).Fit();
        var truth = new ProductionTruth(
            fit.Draws,
            Settings(new() { Years = 5 }) with
            {
                Indices = [.. fit.Draws.Problem.Indices.Select(index => index.Name)],
            }
        );
        var assessment = new LoopModel(fit.Draws.Problem, 200);
        var perfect = new PerfectKnowledge(new(Policy.FmsyMultiple(0.5)));
        var spy = new Spy(perfect.Recommend);
        LoopRecord run = Shoal.Loops.Loop.Run(truth, new("spy", spy), 1, new());
        ProductionProblem[] problems =
        [
            .. spy.Seen.Select(situation => new ProductionProblem(assessment.On(situation), fit.Draws.Problem)),
        ];
        Assert.Equal(Enumerable.Range(model.Data.LastYear - 1, 5), problems.Select(problem => problem.Data.LastYear));
        Assert.All(problems[^1].Indices, index => Assert.Equal(model.Data.LastYear + 3, index.Years[^1]));
        Assert.All(run.BOverBmsy, status => Assert.InRange(status, 1e-9, 100));
        if (!fit.Draws.Problem.HasCatchError)
        {
            double[][] taken = run.Stocks is [] ? [run.Catch] : [.. run.Stocks.Select(stock => stock.Catch)];
            Assert.All(problems[^1].Stocks, stock =>
                AssertAllClose(taken[stock.Number][..3], stock.Catches[^3..], 1e-9)
            );
        }
    }

    [Fact]
    public void After_a_shift_connected_stocks_have_the_joint_optimum_of_the_slower_model()
    {
        ProductionModel model = Connections.Two with
        {
            Stocks = [new() { Name = "north", K = 600 }, new() { Name = "south", K = 1400 }],
            Flows = [Connections.Flow("north", "south", 0.15)],
            Sampler = new() { Chains = 1, Draws = 10 },
        };
        var truth = new ProductionTruth(
            (model with { R = 0.5 }).Fit().Draws,
            Settings(new() { Years = 2 }) with
            {
                Robustness = new() { Productivity = 0.6 },
            }
        );
        LoopRecord run = Shoal.Loops.Loop.Run(truth, new("none", new Spy(_ => 0)), 1, new());
        ProductionFit slower = (model with { R = 0.3 }).Fit();
        AssertAllClose(
            [slower.Quantities["MSY"].Median, slower.Quantities["Bmsy"].Median],
            [run.Msy[0], run.Biomass[0] / run.BOverBmsy[0]],
            1e-8
        );
    }

    /// <summary>The fit knows nothing of the loop, so it returns the true past only if every series saw the stock that the loop stepped.</summary>
    [Theory, InlineData(1), InlineData(2), InlineData(3), InlineData(4), InlineData(5), InlineData(6)]
    public void An_age_structured_fit_of_a_loop_without_noise_returns_its_true_stock(int seed)
    {
        AgeStructuredModel stated = AgeStocks.Read(
            AgeStocks.Random(seed, hasPenalties: false),
            "simulation.noise=false"
        );
        var truth = new AgeTruth(
            stated,
            Settings(new() { Years = 7, ProcessError = FutureError.Off }) with
            {
                Indices = [.. stated.Indices.Select(index => index.Name)],
            }
        );
        var spy = new Spy(situation => (situation.Year % 3 == 0 ? 1.3 : 0.8) * situation.LastCatch);
        LoopRecord run = Shoal.Loops.Loop.Run(truth, new("spy", spy) { Lag = 0 }, 1, new());
        AgeStructuredFit fit = new AgeAssessment(stated).On(spy.Seen.Last().Evidence).Fit();
        Assert.True(fit.Converged);
        AssertAllClose(run.Biomass[..6], fit.Years.Over("ssb").TakeLast(6).Select(row => row.Estimate), 0.002);
        AssertAllClose(run.FOverFmsy[..6], fit.Years.Over("F_Fmsy").TakeLast(6).Select(row => row.Estimate), 0.002);
    }

    [Fact]
    public void An_age_structured_truth_follows_the_robustness_cases()
    {
        AgeStructuredModel stated = AgeStocks.Read(AgeStocks.Small, "simulation.noise=false");
        (LoopRecord plain, StockData honest) = Run(new());
        (_, StockData bent) = Run(
            new()
            {
                From = 2022,
                Creep = 0.1,
                Hyperstability = 0.5,
            }
        );
        (LoopRecord hidden, StockData reported) = Run(new() { UnderReporting = 0.2, Productivity = 0.7 });
        Series index = honest.Indices[0];
        AssertAllClose(
            [index[2021], 1.1 * index[2022], 1.21 * Math.Sqrt(index[2022] * index[2023])],
            [bent.Indices[0][2021], bent.Indices[0][2022], bent.Indices[0][2023]],
            1e-9
        );
        AssertAllClose(
            [1000, 1000, 1250, 0.7 * plain.Msy[0]],
            [honest.TotalCatch(2022), reported.TotalCatch(2022), hidden.Catch[1], hidden.Msy[0]],
            1e-6
        );

        (LoopRecord, StockData) Run(Robustness changes)
        {
            var spy = new Spy(_ => 1000);
            LoopRecord run = Shoal.Loops.Loop.Run(
                new AgeTruth(stated, Settings(new() { Years = 4 }) with { Robustness = changes }),
                new("spy", spy) { Lag = 0 },
                1,
                new()
            );
            return (run, spy.Seen.Last().Data);
        }
    }

    [Fact]
    public void A_truth_with_new_histories_simulates_the_past_data_as_simulate_does()
    {
        string model = _scratch.Model(
            $"{Known.Replace("process_variance = 0", "process_variance = 0.01").Replace("1e-5", "0.2")}\n[simulation]\nprocess_error = 'new'"
        );
        var spy = new Spy(_ => 0);
        _scratch.Loop("replicates = 2\nloop.years = 1", new Procedure("spy", spy) { Lag = 0 });
        ProductionFit fit = ModelFile.ReadProduction(model).Fit();
        Assert.Equal(
            [fit.Simulate(1).Data.Indices[0][2005], fit.Simulate(2).Data.Indices[0][2005]],
            spy.Seen.Select(situation => situation.Data.Indices[0][2005])
        );
    }

    private static LoopSettings Settings(ProjectionSettings conditions) => new(conditions, null, new(), 1);
}
