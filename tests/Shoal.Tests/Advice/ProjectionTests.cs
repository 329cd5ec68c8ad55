using Shoal.Advice;
using Shoal.Data;
using Shoal.Production;
using Shoal.Production.Setup;
using Shoal.Production.Simulation;

namespace Shoal.Tests.Advice;

public class ProjectionTests
{
    private const int Next = Connections.First + Connections.Years;

    private static readonly Lazy<ProductionFit> Uncertain = new(() =>
        (Connections.One with { ProcessVariance = 0.02 }).Fit()
    );

    public static TheoryData<string> EachDesign => [.. Designs.All.Keys, .. Connections.All.Keys];

    private static ProductionModel Known =>
        Connections.One with
        {
            K = 1000,
            R = 0.5,
            Psi = 0.8,
            Q = 0.01,
            ProcessVariance = 0,
        };

    [Fact]
    public void The_published_distribution_of_r_gives_the_Illex_decision_table()
    {
        double[] biomass = [350.0, 310.1, 270.2, 230.3, 190.8, 152.2, 115.3, 81.7, 52.9];
        double[] above = [.999, .999, .999, .977, .770, .257, .011, 0, 0];
        double[] collapse = [0, 0, 0, 0, 0, .002, .024, .137, .435];
        ProductionFit fit = Shoal
            .Files.ModelFile.ReadProduction(Path.Combine(Repository.Root, "studies", "illex", "published.toml"))
            .Fit();
        IReadOnlyList<Decision> rows = fit.Project().Decisions;
        Assert.Equal(9, rows.Count);
        Assert.All(rows, (row, i) =>
        {
            Assert.Equal(biomass[i], row.Biomass, 1.0);
            Assert.Equal(above[i], 1 - row.Probability(Risk.Overfished), 0.04);
            Assert.Equal(collapse[i], row.Probability(Risk.Collapse), 0.04);
            AssertClose(0.1 * i * row.Biomass, row.Catch, 1e-9);
        });
    }

    [Theory]
    [
        InlineData(ProductionCurve.Schaefer, 2.0),
        InlineData(ProductionCurve.Fox, 1.0),
        InlineData(ProductionCurve.PellaTomlinson, 0.7),
        InlineData(ProductionCurve.PellaTomlinson, 3.0)
    ]
    [InlineData(ProductionCurve.HilbornWalters, 2.5), InlineData(ProductionCurve.FletcherSchaefer, 1.5)]
    public void Without_noise_each_curve_reaches_its_equilibrium(ProductionCurve curve, double m)
    {
        ProductionFit fit = (
            Known with
            {
                Curve = curve,
                M = curve is ProductionCurve.PellaTomlinson or ProductionCurve.FletcherSchaefer ? (Prior)m : null,
                Z = curve == ProductionCurve.HilbornWalters ? (Prior)(m - 1) : null,
            }
        ).Fit();
        double fmsy = fit.Quantities["Fmsy"].Mean;
        double peak = m == 1 ? Math.Exp(-1) : Math.Pow(m, 1 / (1 - m));
        double msy = fmsy * peak * 1000;
        double[] multiples = [0, 0.5, 1, 1.3];
        IReadOnlyList<Decision> rows = fit.Project(
            new()
            {
                Years = 600,
                MaxHarvestRate = 1,
                Draws = 100,
                Policies = [.. multiples.Select(Policy.FmsyMultiple), Policy.Catch(0.8 * msy)],
            }
        ).Decisions;
        Assert.All(multiples, (x, i) => AssertClose(
                curve == ProductionCurve.FletcherSchaefer && x > 1 ? peak * (2 - x)
                    : m == 1 ? Math.Exp(-x)
                    : Math.Pow(1 - (x * (m - 1) / m), 1 / (m - 1)),
                rows[i].BOverK,
                1e-8
            ));
        AssertClose(msy, rows[2].Catch, 1e-8);
        Assert.Equal((0, 1), (rows[2].Probability(Risk.Overfishing), rows[3].Probability(Risk.Overfishing)));
        double p = rows[4].BOverK;
        AssertClose(
            0.8 * msy,
            1000 * fmsy * p * (m == 1 ? -Math.Log(p) : m / (m - 1) * (1 - Math.Pow(p, m - 1))),
            1e-8
        );
    }

    /// <summary>The plain form is given the same draw, with one more year of catch.</summary>
    [Theory, MemberData(nameof(EachDesign))]
    public void A_vector_step_is_the_plain_step(string design)
    {
        ProductionModel model = (Connections.All.GetValueOrDefault(design) ?? Designs.Simulated(design)) with
        {
            Sampler = new() { Chains = 1, Draws = 101 },
        };
        ProductionFit fit = model.Fit();
        var settings = new ProjectionSettings
        {
            ProcessError = FutureError.Off,
            Covariates = model.Covariates.Take(1).ToDictionary(_ => "SST", _ => (YearlyValue)13.5),
        };
        IPath path = ((IProjectable)fit).Future(settings, 101).Begin();
        StockProblem[] stocks = fit.Draws.Problem.Stocks;
        double[][] before = Biomasses();
        double[][] catches = [.. before.Select(column => Array.ConvertAll(column, b => 0.1 * b))];
        path.Advance([.. catches.Select(column => column.AsMemory())]);
        double[][] after = Biomasses();
        foreach (
            (int i, StockProblem stock) in Enumerable.Range(0, 101).SelectMany(i => stocks.Select(stock => (i, stock)))
        )
        {
            Realisation draw = Realisation.Of(fit.Draws, column => column[i]);
            double k = draw[stock.K];
            double moved = draw.Problem.Flows.Sum(flow =>
                (
                    flow.From == stock ? 1
                    : flow.To == stock ? -1
                    : 0
                )
                * draw[flow.Rate]
                * before[flow.From.Number][i]
            );
            AssertClose(draw.Biomass(stock, draw.Problem.YearCount), before[stock.Number][i], 1e-9);
            double remaining = draw.Curve(stock)
                .Remaining(
                    before[stock.Number][i] / k,
                    (catches[stock.Number][i] + moved) / k,
                    new Conditions(Factor(stock.OnRate), Factor(stock.OnCapacity))
                );
            AssertClose(k * Math.Max(draw.Problem.Floor, remaining), after[stock.Number][i], 1e-8);

            double Factor(Effect[] effects) =>
                Math.Exp(
                    effects.Sum(effect =>
                    {
                        (double mean, double sd) = Effect.Scaling(effect.Source!, model.Data);
                        return Math.Log(draw[effect.Factor])
                            * ((effect.Source!.Lag > 0 ? Connections.Warmth[Next - effect.Source.Lag] : 13.5) - mean)
                            / sd;
                    })
                );
        }

        double[][] Biomasses() =>
            [
                .. stocks.Select(stock =>
                {
                    var column = new double[101];
                    path.Biomass(stock.Number, column);
                    return column;
                }),
            ];
    }

    [Fact]
    public void Policies_meet_the_same_random_numbers_whatever_the_others_and_the_threads()
    {
        var settings = new ProjectionSettings
        {
            Draws = 1001,
            ImplementationSd = 0.2,
            Policies = [Policy.HarvestRate(0.2), Policy.Catch(50), Policy.RateSchedule([0.2])],
        };
        IReadOnlyList<Decision> all = Uncertain.Value.Project(settings).Decisions;
        Decision alone = Uncertain
            .Value.Project(settings with { Policies = [Policy.HarvestRate(0.2)] }, new RunOptions { Threads = 1 })
            .Decisions[0];
        Assert.All([all[0], all[2]], row =>
            Assert.Equal(
                alone.Years.Select(year => (year.Estimate, year.Upper)),
                row.Years.Select(year => (year.Estimate, year.Upper))
            )
        );
    }

    [Theory, InlineData(0.0), InlineData(0.7)]
    public void Errors_have_the_size_and_the_memory_that_were_asked_for(double rho)
    {
        const int Count = 20_000;
        IPath path = ((IProjectable)Known.Fit())
            .Future(new() { ProcessSd = 0.1, Autocorrelation = rho }, Count)
            .Begin();
        double[][] biomass = [.. Enumerable.Range(0, 4).Select(_ => new double[Count])];
        foreach (double[] column in biomass)
        {
            path.Biomass(0, column);
            path.Advance([new double[Count]]);
        }

        double[][] errors =
        [
            .. biomass.Zip(biomass.Skip(1), (now, next) =>
                now.Zip(next, (b, later) => Math.Log(later / (b + (0.5 * b * (1 - (b / 1000)))))).ToArray()
            ),
        ];
        Assert.Equal(0, errors[2].Average(), 0.003);
        Assert.Equal(0.1, MathNet.Numerics.Statistics.Statistics.StandardDeviation(errors[2]), 0.003);
        Assert.Equal(rho, MathNet.Numerics.Statistics.Correlation.Pearson(errors[1], errors[2]), 0.03);
    }

    [Fact]
    public void Implementation_error_keeps_the_mean_catch_and_spares_interim_years()
    {
        Decision row = Known
            .Fit()
            .Project(
                new()
                {
                    ImplementationSd = 0.3,
                    InterimYears = 2,
                    InterimCatches = [33],
                    Policies = [Policy.Catch(40)],
                }
            )
            .Decisions[0];
        Assert.Equal((33, 33), (row.Years.At("catch", Next).Lower, row.Years.At("catch", Next).Upper));
        AssertClose(
            Enumerable.Range(Next - 3, 3).Average(Known.Data.TotalCatch),
            row.Years.At("catch", Next + 1).Estimate,
            1e-12
        );
        AssertClose(40, row.MeanCatch, 0.005);
        AssertClose(40 * Math.Exp((1.96 * 0.3) - 0.045), row.Years.At("catch", Next + 12).Upper, 0.03);
    }

    [Fact]
    public void Catch_cannot_exceed_the_stock_and_the_shortfall_is_reported()
    {
        Projection projection = Known.Fit().Project(new() { Draws = 101, Policies = [Policy.Catch(400)] });
        Decision row = projection.Decisions[0];
        Assert.All(row.Years.Over("F"), year => Assert.InRange(year.Upper, 0, 1));
        AssertClose(400, row.MeanCatch + row.Shortfall, 1e-12);
        Assert.Equal((0, 1, 1), (row.Odds[Next].Shortfall, row.Final.Shortfall, row.Probability(Risk.Collapse)));
        Assert.Null(projection.Best);
        Assert.Contains(projection.Warnings, warning => warning.Contains("cannot give the whole catch"));
    }

    [Fact]
    public void Each_rule_sets_the_catch_that_it_states()
    {
        Policy[] rules =
        [
            Policy.HockeyStick(0.9, 1.8, 0.5, 0.1, 0.05),
            Policy.Escapement(600, 0.15),
            Policy.EscapementOfK(0.7),
            Policy.CatchSchedule([10, 20]),
            Policy.F01Multiple(1),
            Policy.RecentCatchMultiple(2),
        ];
        IReadOnlyList<Decision> rows = Known
            .Fit()
            .Project(
                new()
                {
                    Years = 30,
                    Draws = 100,
                    Policies = rules,
                }
            )
            .Decisions;
        double before = Known.Data.TotalCatch(Next - 1);
        for (int year = Next; year <= Next + 30; year++)
        {
            double[] b = [.. rows.Select(row => row.Years.At("B", year).Estimate)];
            before = Math.Clamp(
                0.9 * 0.25 * b[0] * Math.Clamp(((b[0] / 500) - 0.5) / 1.3, 0, 1),
                0.95 * before,
                1.1 * before
            );
            double[] expected =
            [
                before,
                Math.Clamp(b[1] - 600, 0, 0.15 * b[1]),
                Math.Max(0, b[2] - 700),
                year == Next ? 10 : 20,
                0.225 * b[4],
                2 * Enumerable.Range(Next - 3, 3).Average(Known.Data.TotalCatch),
            ];
            Assert.All(rows, (row, i) =>
                AssertClose(expected[i], row.Years.At("catch", year).Estimate, 1e-8, 1e-9, row.Policy.ToString())
            );
        }
    }

    [Theory, InlineData(0.2, 0.0), InlineData(0.4, 0.8), InlineData(0.9, 1.0)]
    public void The_ICES_rule_ramps_with_biomass(double status, double share)
    {
        ProductionFit fit = Known.Fit();
        double start = fit.Project(new() { Draws = 100 }).Decisions[0].Years.At("B", Next).Estimate;
        double second = start + (0.5 * start * (1 - (start / 1000))) - 600;
        var settings = new ProjectionSettings
        {
            Draws = 100,
            MaxHarvestRate = 1,
            InterimCatches = [600, second + (0.5 * second * (1 - (second / 1000))) - (500 * Math.Min(status, 0.6))],
            Policies = [Policy.Ices()],
        };
        IReadOnlyList<YearEstimate> years = fit.Project(settings).Decisions[0].Years;
        AssertClose(0.25 * share, years.At("F", Next + 2).Estimate, 1e-8);
    }

    [Fact]
    public void The_ICES_advice_is_the_35th_percentile_of_the_catch_at_Fmsy()
    {
        ProductionFit fit = (Uncertain.Value.Model with { Level = 0.3 }).Fit();
        IReadOnlyList<Decision> rows = fit.Project(
            new() { Policies = [Policy.FmsyMultiple(1), Policy.Ices()] }
        ).Decisions;
        AssertClose(rows[0].Years.At("catch", Next).Lower, rows[1].FirstCatch, 1e-9);
    }

    [Fact]
    public void The_largest_catch_meets_its_goal_and_a_little_more_does_not()
    {
        var settings = new ProjectionSettings
        {
            Draws = 2001,
            Policies = [Policy.Catch(0)],
            LargestCatch = new()
            {
                Of = Risk.NotGreen,
                Limit = 0.4,
                Year = Next + 6,
            },
        };
        double found = Uncertain.Value.Project(settings).LargestCatch!.Value;
        Projection both = Uncertain.Value.Project(
            settings with
            {
                LargestCatch = null,
                Risk = settings.LargestCatch,
                Policies = [Policy.Catch(0.5 * found), Policy.Catch(found), Policy.Catch(1.003 * found)],
            }
        );
        Assert.Equal(found, both.Best!.Policy.Value);
        Assert.InRange(both.Best.Probability(Risk.NotGreen, Next + 6), 0.39, 0.4);
    }

    [Fact]
    public void Connected_stocks_at_their_joint_Fmsy_reach_the_joint_optimum()
    {
        ProductionFit fit = (
            Connections.Two with
            {
                Stocks =
                [
                    new()
                    {
                        Name = "north",
                        K = 900,
                        R = 0.7,
                    },
                    new()
                    {
                        Name = "south",
                        K = 700,
                        R = 0.4,
                    },
                ],
                Flows = [Connections.Flow("north", "south", 0.44)],
                Sampler = new() { Chains = 1, Draws = 20 },
            }
        ).Fit();
        IReadOnlyList<Decision> rows = fit.Project(
            new()
            {
                Years = 400,
                Draws = 100,
                ProcessError = FutureError.Off,
                Policies = [Policy.FmsyMultiple(1)],
            }
        ).Decisions;
        Assert.Equal(["total", "north", "south"], rows.Select(row => row.Stock));
        Assert.All(rows, row => AssertClose(1, row.BOverBmsy, 1e-6));
        AssertClose(fit.Quantities["MSY"].Mean, rows[0].Catch, 1e-6);
        Assert.Equal(0, rows[1].Catch);
    }
}
