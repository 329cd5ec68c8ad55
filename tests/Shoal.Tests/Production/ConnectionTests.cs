using System.Text.Json;
using Shoal.Data;
using Shoal.Files;
using Shoal.Production;

namespace Shoal.Tests.Production;

public sealed class ConnectionTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public static TheoryData<string> Each => [.. Connections.All.Keys];

    public void Dispose() => _scratch.Dispose();

    [Theory, InlineData("known_exchange"), InlineData("estimated_exchange")]
    public void A_reference_posterior_passes(string name)
    {
        JsonElement expected = Reference("expected.json").At(name);
        string[] known =
            name == "known_exchange"
                ?
                [
                    $"exchange.flows.1.rate={{ file = '{Repository.Reference("metapopulation", "exchange.csv")}', column = 'north_to_south' }}",
                ]
                : [];
        ProductionFit fit = Repository.ReferenceModel("metapopulation", [.. known, "sampler.target_ess=2000"]).Fit();
        Assert.True(fit.Converged);
        foreach (JsonProperty quantity in expected.At("quantities").EnumerateObject())
        {
            int cut = quantity.Name.LastIndexOf('_');
            double[] draws = quantity.Name switch
            {
                "MSY_joint" => fit.Draws["MSY"],
                "MSY_isolated_sum" => fit.Draws["MSY_isolated"],
                "B_Bmsy_total_last" => fit.Draws["B_Bmsy_last"],
                "B_last_north" or "B_last_south" => fit.Draws.Yearly(
                    "B",
                    fit.Draws.Problem.Stocks[quantity.Name == "B_last_north" ? 0 : 1],
                    29
                ),
                _ when quantity.Name.StartsWith("theta", StringComparison.Ordinal) => fit.Draws[
                    "exchange[north>south]"
                ],
                _ => fit.Draws[$"{quantity.Name[..cut]}[{quantity.Name[(cut + 1)..]}]"],
            };
            AssertPasses(field => quantity.Value.Number(field), draws, quantity.Name);
        }

        foreach (
            (Shoal.Production.Setup.StockProblem stock, int t) in fit.Draws.Problem.Stocks.SelectMany(stock =>
                Enumerable.Range(0, 30).Select(t => (stock, t))
            )
        )
        {
            AssertPasses(
                field => expected.Numbers($"B_{stock.Name}", field)[t],
                fit.Draws.Yearly("B", stock, t),
                $"B of {stock.Name} in year {t}"
            );
        }
    }

    [Fact]
    public void The_reference_optima_match()
    {
        JsonElement cases = Reference("msy.json");
        foreach (JsonElement one in cases.At("cases").EnumerateObject().Select(entry => entry.Value))
        {
            ProductionFit fit = (
                Connections.Two with
                {
                    Stocks =
                    [
                        .. Connections.Two.Stocks.Select(
                            (stock, i) => stock with { K = cases.Numbers("K")[i], R = cases.Numbers("r")[i] }
                        ),
                    ],
                    Flows =
                    [
                        Connections.Flow("north", "south", one.Number("north_to_south")),
                        Connections.Flow("south", "north", one.Number("south_to_north")),
                    ],
                    Sampler = new() { Chains = 1, Draws = 20 },
                }
            ).Fit();
            AssertClose(one.Number("joint_optimum", "total"), fit.Quantities["MSY"].Mean, 1e-5);
            foreach ((int i, StockSettings stock) in fit.Model.Stocks.Index())
            {
                Assert.All([("B", "Bmsy"), ("catch", "MSY"), ("F", "Fmsy")], pair =>
                    AssertClose(
                        one.Numbers("joint_optimum", pair.Item1)[i],
                        fit.Quantities[$"{pair.Item2}[{stock.Name}]"].Mean,
                        1e-5,
                        1e-9,
                        pair.Item2
                    )
                );
            }
        }
    }

    [Fact]
    public void No_harvest_rates_beat_the_joint_optimum_of_any_network()
    {
        var random = new RandomStream(4);
        for (int trial = 0; trial < 30; trial++)
        {
            int n = 2 + (trial % 4);
            (int From, int To)[] flows =
            [
                .. from i in Enumerable.Range(0, n)
                from j in Enumerable.Range(0, n)
                where i != j && random.Uniform() < 0.6
                select (i, j),
            ];
            var optimum = new JointOptimum(n, flows);
            for (int i = 0; i < n; i++)
            {
                optimum.Curves[i] = new SurplusCurve(random.Uniform(0.05, 0.3), random.Uniform(0.8, 2.5));
                optimum.Capacities[i] = random.Uniform(100, 1000);
            }

            Array.ConvertAll(flows, _ => random.Uniform(0, 0.6 / n)).CopyTo(optimum.Rates, 0);
            optimum.Solve();
            double[] best =
            [
                .. optimum.Catch.Zip(optimum.Biomass, (taken, biomass) => taken > 0 ? taken / biomass : 0),
            ];
            AssertClose(optimum.Catch.Sum(), Yield(best), 1e-4);
            Assert.All(Enumerable.Range(0, 8), _ =>
                Assert.True(
                    Yield([.. best.Select(rate => Math.Max(0, rate + (0.02 * random.Normal())))])
                        <= optimum.Catch.Sum() * (1 + 1e-6)
                )
            );

            double Yield(double[] rates)
            {
                double[] biomass = [.. optimum.Capacities];
                for (int t = 0; t < 4000; t++)
                {
                    double[] next =
                    [
                        .. biomass.Select(
                            (b, i) =>
                                b
                                + (optimum.Capacities[i] * optimum.Curves[i].Production(b / optimum.Capacities[i]))
                                - (rates[i] * b)
                        ),
                    ];
                    foreach ((int f, (int from, int to)) in flows.Index())
                    {
                        (next[from], next[to]) = (
                            next[from] - (optimum.Rates[f] * biomass[from]),
                            next[to] + (optimum.Rates[f] * biomass[from])
                        );
                    }

                    biomass = Array.ConvertAll(next, b => Math.Max(1e-12, b));
                }

                return biomass.Zip(rates, (b, rate) => b * rate).Sum();
            }
        }
    }

    [Fact]
    public void With_zero_exchange_two_stocks_give_the_two_separate_fits()
    {
        ProductionModel two = Connections.Two with
        {
            Flows = [Connections.Flow("north", "south", 0)],
            Sampler = new() { TargetEss = 2000 },
        };
        ProductionFit together = two.Fit();
        foreach ((int i, StockSettings stock) in two.Stocks.Index())
        {
            ProductionFit alone = (
                two with
                {
                    Data = new StockData([two.Data.Catches[i]], [two.Data.Indices[i]]),
                    Stocks = [],
                    Flows = [],
                    K = stock.K ?? two.K,
                    R = stock.R ?? two.R,
                }
            ).Fit();
            Assert.All(["K", "r", "sigma_proc", "MSY", "Fmsy", "F0.1", "B_Bmsy_last", "F_Fmsy_last"], name =>
            {
                PosteriorSummary expected = alone.Quantities[name];
                PosteriorSummary actual = together.Quantities[$"{name}[{stock.Name}]"];
                Assert.Equal(expected.Mean, actual.Mean, 0.13 * expected.Sd);
                AssertClose(expected.Sd, actual.Sd, 0.1);
            });
        }
    }

    [Fact]
    public void Exchange_conserves_biomass_in_the_fit_and_after_it()
    {
        ProductionModel model = Connections.All["three-summed"] with
        {
            ProcessVariance = 0,
            Sampler = new() { Chains = 1, Draws = 20 },
            K = 400,
            R = 0.5,
            Psi = 0.8,
            Q = 0.01,
        };
        ProductionFit fit = (
            model with
            {
                Flows = [.. model.Flows.Select((flow, i) => flow with { Rate = 0.05 * (i + 1) })],
            }
        ).Fit();
        YearEstimate[] rows =
        [
            .. fit.Years,
            .. fit.Project(new() { Policies = [Shoal.Advice.Policy.HarvestRate(0.1)], Draws = 100 })
                .Decisions.SelectMany(decision => decision.Years),
        ];
        foreach (int year in Enumerable.Range(Connections.First, Connections.Years + 10))
        {
            double production = model
                .Stocks.Select(stock => rows.At("B", year, stock.Name).Estimate)
                .Sum(b => 0.5 * b * (1 - (b / 400)));
            AssertClose(
                rows.At("B", year).Estimate + production - rows.At("catch", year).Estimate,
                rows.At("B", year + 1).Estimate,
                1e-8
            );
        }
    }

    [Fact]
    public void A_closed_stock_has_null_ratios_and_a_share_of_closures()
    {
        ProductionFit fit = (Connections.Two with { Flows = [Connections.Flow("north", "south", 0.4)] }).Fit();
        ResultsFolder.Write(_scratch["out"], fit.Project(new() { Draws = 500 }));
        JsonElement summary = _scratch.Json("out/summary.json");
        double closed = fit.Draws["r[north]"].Count(r => r / 2 < 0.4) / (double)fit.Draws.Count;
        Assert.InRange(closed, 0.03, 0.97);
        Assert.Equal(closed, summary.Number("stocks", "north", "p_closure"), 1e-3);
        Assert.Equal(JsonValueKind.Null, summary.At("quantities", "F_Fmsy_last[north]", "q97.5").ValueKind);
        Assert.All(_scratch.Contents("out").Values, text => Assert.DoesNotMatch("Infinity|NaN|∞", text));
        Assert.Contains(fit.Warnings, warning => warning.Contains("closing north"));
    }

    /// <summary>The total's Fmsy is then the same in every draw, apart from rounding.</summary>
    [Theory, InlineData(0.3), InlineData(0.4), InlineData(0.45)]
    public void Stocks_with_the_same_fixed_growth_rate_converge(double r)
    {
        ProductionFit fit = (
            Connections.Two with
            {
                Stocks = [.. Connections.Two.Stocks.Select(stock => stock with { R = r })],
            }
        ).Fit();
        Assert.True(fit.Converged, string.Join('\n', fit.Warnings));
    }

    [Fact]
    public void A_rate_that_the_data_do_not_inform_gets_a_warning() =>
        Assert.Contains(
            (Connections.Two with { Flows = [Connections.Flow("north", "south", Prior.Uniform(0, 0.005))] })
                .Fit()
                .Warnings,
            warning => warning.Contains("say little about the exchange from north to south")
        );

    [Theory, Slow, MemberData(nameof(Each))]
    public async Task Every_option_is_fitted_projected_drawn_and_repeated_from_its_results(string design)
    {
        ProductionFit fit = Connections.All[design].Fit();
        Assert.True(fit.Converged, string.Join('\n', fit.Warnings));
        Shoal.Advice.Projection projection = fit.Project(
            new()
            {
                Draws = 500,
                Policies =
                [
                    Shoal.Advice.Policy.FmsyMultiple(0.8),
                    Shoal.Advice.Policy.Ices(),
                    Shoal.Advice.Policy.HockeyStick(maxIncrease: 0.2),
                ],
            }
        );
        IReadOnlyList<OutputFile> report = Shoal.Reports.Report.Create(projection);
        Svg.AssertSound(report);
        ResultsFolder.Write(_scratch["out"], projection, report);
        Assert.Equal(
            0,
            Scratch.Shoal("project", _scratch["out/model.toml"], "--out", _scratch["again"], "--no-report").Code
        );
        Assert.All(["summary.json", "projection.csv", "model.toml"], file =>
            Assert.Equal(_scratch.Read($"out/{file}"), _scratch.Read($"again/{file}"))
        );
        await using Browsing page = await Browsing.Open(_scratch["out/report.html"]);
        Assert.Equal([projection.Sentence], await page.All("#advice"));
    }

    [Theory, Slow, InlineData("exchange"), InlineData("shared"), InlineData("three-summed"), InlineData("covariates")]
    public void The_checks_run_by_stock_and_in_total(string design)
    {
        ProductionModel model = Connections.All[design] with
        {
            Checks = new() { Peels = 2 },
            Simulation = new() { Replicates = 4, NewProcessError = true },
        };
        Shoal.Checks.CheckResults results = model.Fit().Check();
        Svg.AssertSound(Shoal.Reports.Report.Create(results));
        Assert.All(
            [
                "mohn_rho_B_Bmsy",
                "osa_bias",
                "prior_predictive",
                .. model.Stocks.Select(stock => $"mohn_rho_B_Bmsy_isolated[{stock.Name}]"),
            ],
            name => Assert.True(double.IsFinite(results.Checks[name].Value), name)
        );
    }

    [Theory]
    [InlineData(
        "[stocks.a]\nshare = 0.5\nindices = ['Survey']\n[stocks.b]\nshare = 0.6",
        "line 8: stocks.b.share: the shares of 'Fleet' must be zero or more and sum to 1"
    )]
    [InlineData("[stocks.a]\nshare = 0.5\n[stocks.b]\nshare = 0.5", "no stock has the index 'Survey'")]
    [InlineData("[stocks.a]\ncatch = 'Flet'", "line 5: stocks.a.catch: there is no column of catch named 'Flet'")]
    [InlineData(
        "[stocks.a]\nshare = 0.5\nindices = ['Survey']\n[stocks.b]\nshare = 0.5\n[exchange]\nflows = [{ from = 'a', to = 'b', rate = 1.2 }]",
        "the flows out of a sum to 1.20, and cannot pass 1"
    )]
    [InlineData(
        "[[covariates]]\nfile = 'cpue.csv'\non = 'r'\nlag = 1",
        "'Survey' needs a value for 2000, since it has a lag"
    )]
    [InlineData(
        "[[covariates]]\nfile = 'cpue.csv'\non = 'q'\nstock = 'a'",
        "line 7: covariates.1.stock: a covariate on q is confined with 'index'"
    )]
    public void A_mistake_is_refused_with_its_place(string text, string message)
    {
        Outcome outcome = _scratch.Fit(_scratch.Model(text));
        Assert.Equal(2, outcome.Code);
        Assert.Contains(message, outcome.Error);
    }

    private static JsonElement Reference(string file)
    {
        Needs.Shared();
        return JsonElement.Parse(File.ReadAllText(Repository.Reference("metapopulation", file)));
    }

    private static void AssertPasses(Func<string, double> expected, double[] draws, string name)
    {
        double sd = expected("sd");
        double[] quantiles = Shoal.Numerics.Statistics.Ordering.Quantiles(draws, 0.025, 0.5, 0.975);
        AssertClose(expected("mean"), draws.Average(), 0, 0.15 * sd, $"{name} mean");
        AssertClose(expected("q50"), quantiles[1], 0, 0.15 * sd, $"{name} median");
        AssertClose(sd, Math.Sqrt(Shoal.Numerics.Vectors.Columns.Variance(draws)), 0.1, 0, $"{name} sd");
        AssertClose(expected("q2.5"), quantiles[0], 0, 0.4 * sd, $"{name} q2.5");
        AssertClose(expected("q97.5"), quantiles[2], 0, 0.4 * sd, $"{name} q97.5");
    }
}
