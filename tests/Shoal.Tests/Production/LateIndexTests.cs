using Shoal.Advice;
using Shoal.Checks;
using Shoal.Data;
using Shoal.Files;
using Shoal.Numerics.Vectors;
using Shoal.Production;
using Shoal.Production.Checks;
using Shoal.Production.Setup;
using Shoal.Production.Simulation;
using Shoal.Reports;

namespace Shoal.Tests.Production;

/// <summary>An index that runs a year past the last catch. <see cref="KernelTests"/> checks its density and gradient under every option.</summary>
public sealed class LateIndexTests : IDisposable
{
    private const int First = 2001;
    private const int Last = 2012;
    private const double K = 1000;
    private const double R = 0.3;
    private const double Q = 0.01;
    private static readonly double[] Catches = [40, 60, 80, 100, 110, 120, 120, 120, 110, 110, 100, 100];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [
        InlineData(0, SamplerMethod.Nuts),
        InlineData(0.5, SamplerMethod.Nuts),
        InlineData(1, SamplerMethod.Nuts),
        InlineData(0.5, SamplerMethod.Smc)
    ]
    public void The_late_value_alone_finds_the_stock_and_status_is_that_of_the_last_catch(
        double timing,
        SamplerMethod method
    )
    {
        List<double> biomass = [K];
        foreach (double taken in Catches)
        {
            biomass.Add(Next(biomass[^1], taken));
        }

        double harvestRate = Catches[^1] / biomass[^2];
        double yearEnd = Next(biomass[^1], harvestRate * biomass[^1]);
        double survey = Q * Math.Pow(biomass[^1], 1 - timing) * Math.Pow(yearEnd, timing);
        ProductionFit fit = new ProductionModel(
            new StockData([new Series("Fleet", First, Catches)], [new Series("Survey", Last + 1, [survey])])
        )
        {
            K = Prior.LogNormal(1.3 * K, 0.3),
            R = R,
            Psi = 1,
            Q = Q,
            ProcessVariance = 0,
            IndexVariance = 0,
            FixedSd = 0.002,
            Timing = timing,
            Sampler = new() { Method = method },
        }.Fit();

        AssertClose(K, fit.Quantities["K"].Median, 1e-3);
        AssertClose(harvestRate / (R / 2), fit.Quantities["F_Fmsy_last"].Median, 2e-3);
        AssertClose(biomass[^2] / (K / 2), fit.Quantities["B_Bmsy_last"].Median, 2e-3);
        AssertClose(survey, Assert.Single(fit.Over("fitted", "Survey")).Estimate, 1e-3);
        Assert.Equal(Last, fit.Years.Where(row => row.Series is null).Max(row => row.Year));
        Assert.Equal(
            timing > 0,
            fit.Warnings.Any(warning => warning.Contains("the harvest rate of 2012 goes on", StringComparison.Ordinal))
        );

        static double Next(double b, double taken) => b + (R * b * (1 - (b / K))) - taken;
    }

    [Fact]
    public void A_later_index_value_and_a_late_auxiliary_value_are_refused()
    {
        Series[] catches = [new("Fleet", First, Catches)];
        Assert.Contains(
            "more than a year after",
            Assert.Throws<InputException>(() => new StockData(catches, [new("I", Last + 2, [1])])).Message
        );
        Assert.Contains(
            "outside the years",
            Assert.Throws<InputException>(() => new StockData(catches, [], [new("E", Last + 1, [1])])).Message
        );
    }

    [Fact]
    public void A_covariate_on_growth_needs_the_late_year_only_if_the_stock_steps_through_it()
    {
        ProductionModel model = Connections.All["covariates-on-fletcher"];
        _ = new ProductionProblem(LateIndex.Of(model, 0) with { Covariates = model.Covariates });
        Assert.Contains(
            "needs a value for 2022",
            Assert
                .Throws<InputException>(() =>
                    new ProductionProblem(LateIndex.Of(model, 0.5) with { Covariates = model.Covariates })
                )
                .Message
        );
    }

    [Fact, Slow]
    public void The_posterior_is_calibrated()
    {
        ProductionModel design = LateIndex.Of(Designs.All["schaefer"] with { CatchSdLog = 0.1 }, 0.7);
        (RankTest[] tests, _) = Calibration.Run(
            design,
            "late-index",
            CalibrationTests.Replicates,
            new SamplerSettings { Chains = 1, Draws = 400 }
        );
        Assert.All(tests, test => Assert.True(test.PValue(bins: 5) > 1e-4, $"{test.Quantity}: p = {test.PValue(5)}"));
    }

    /// <summary>The kernel and the vector code made the draw, and the plain form must find the same in it.</summary>
    [Theory]
    [
        InlineData("covariates", 0),
        InlineData("covariates", 0.5),
        InlineData("exchange", 0.5),
        InlineData("three-summed", 0.5)
    ]
    [InlineData("exchange-without-process-error", 0.5), InlineData("shared", 0)]
    public void A_draw_in_plain_form_predicts_the_same_late_value_and_starts_the_projection(
        string design,
        double timing
    )
    {
        const int Draw = 17;
        const int Late = Connections.Years;
        const int Count = 20;
        ProductionFit fit = (
            LateIndex.Of(Connections.All[design], timing) with
            {
                Sampler = new() { Chains = 1, Draws = Count },
            }
        ).Fit();
        ProductionProblem problem = fit.Draws.Problem;
        Realisation plain = Realisation.Of(fit.Draws, draws => draws[Draw]);
        var column = new double[Count];
        foreach (ObservedSeries index in problem.Indices)
        {
            fit.Draws.Predict(index, Late, column, new double[Count]);
            AssertClose(plain.Expected(index, Late), column[Draw], 1e-7);
        }

        IPath path = ((IProjectable)fit).Future(new(), Count).Begin();
        foreach (StockProblem stock in problem.Stocks)
        {
            path.Biomass(stock.Number, column);
            AssertClose(plain.Biomass(stock, Late), column[Draw], 1e-9);
            for (int t = Late; t < problem.StateCount && !problem.HasProcessError; t++)
            {
                AssertClose(plain.Median(stock, t), plain.Depletion[stock.Number][t], 1e-6);
            }
        }
    }

    [Theory, InlineData("covariates", 0.5), InlineData("shared", 0), InlineData("covariance", 0.5)]
    public void Every_check_figure_and_file_has_the_late_value(string design, double timing)
    {
        ProductionModel model = LateIndex.Of(
            Connections.All.GetValueOrDefault(design) ?? Designs.Simulated(design),
            timing
        ) with
        {
            Checks = new() { Peels = 2 },
            Simulation = new() { Replicates = 2, NewProcessError = true },
            Sampler = new() { Chains = 2, Draws = 200 },
        };
        int last = model.Data.LastYear;
        ProductionFit fit = model.Fit();
        CheckResults results = fit.Check();
        Assert.Equal([last - 1, last - 2], results.Retrospective.Peels.Select(peel => peel.LastYear));
        Assert.All(results.Retrospective.Hindcasts.All, hindcast =>
            Assert.Equal(hindcast.Predictions.Length, hindcast.NaiveErrors.Length)
        );
        Assert.All(fit.Simulate(1).Data.Indices, index => Assert.True(index[last + 1] > 0));
        Svg.AssertSound(Report.Create(results));

        ResultsFolder.Write(_scratch["out"], results);
        string name = model.Data.Indices[0].Name;
        string late = Wording.Plain(last + 1);
        Assert.Equal(
            model.Data.Indices[0][last + 1],
            _scratch.Table("out/data/index.csv").Single(row => row["Year"] == late)[name].ToNumber()
        );
        Assert.Equal(Wording.Plain(last), _scratch.Table("out/data/catch.csv")[^1]["Year"]);
        Assert.Contains(_scratch.Table("out/years.csv"), row =>
            row["year"] == late && row["series"] == name && row["quantity"] == "residual"
        );
        Assert.InRange(
            _scratch.Table("out/checks/residuals.csv").First(row => row["year"] == late)["one_step_ahead"].ToNumber(),
            -6,
            6
        );
    }

    /// <summary>The data come from <see cref="PlainModel"/>. The bounds are four standard errors.</summary>
    [Theory, InlineData(0), InlineData(0.8)]
    public void The_late_one_step_ahead_residual_is_a_standard_normal(double timing)
    {
        const int Count = 50;
        ProductionModel design = LateIndex.Of(Designs.All["schaefer"], timing);
        double[] residuals = Workers.Map(Count, 2, seed =>
        {
            ProductionModel model = Designs.Simulated(design, new RandomStream(seed)).Model with
            {
                Sampler = new() { Chains = 1, Draws = 100 },
            };
            return OneStepAhead.Residuals(model.Fit(new() { Threads = 1 }).Draws)["Survey"][^1];
        });
        Assert.Equal(0, Columns.Mean(residuals), 4 / Math.Sqrt(Count));
        Assert.Equal(1, Columns.Variance(residuals), 4 * Math.Sqrt(2.0 / Count));
    }

    [Fact]
    public void An_age_structured_model_leaves_the_value_out_with_a_warning()
    {
        Assert.Equal(
            0,
            Scratch.Shoal("simulate", _scratch.Write("truth.toml", AgeStocks.Small), "--out", _scratch["sim"]).Code
        );
        string model = _scratch["sim/simulated/001/model.toml"];
        File.WriteAllLines(
            model,
            File.ReadAllLines(model).Where(line => !line.StartsWith("last_year", StringComparison.Ordinal))
        );
        int last = (int)_scratch.Table("sim/simulated/001/data/catch.csv")[^1].First().Value.ToNumber();
        Assert.Equal(0, _scratch.Fit(model).Code);
        string before = _scratch.Read("out/years.csv");

        File.AppendAllText(_scratch["sim/simulated/001/data/index.csv"], $"{last + 1},1.5\n");
        Assert.Equal(0, _scratch.Fit(model).Code);
        Assert.Contains($"the values of {last + 1} are not used", _scratch.Read("out/summary.json"));
        Assert.Equal(before, _scratch.Read("out/years.csv"));

        File.AppendAllText(_scratch["sim/simulated/001/data/catch.csv"], $"{last + 1},NA\n");
        Outcome refused = _scratch.Fit(model);
        Assert.Equal(2, refused.Code);
        Assert.Contains($"data.last_year = {last}", refused.Error);
        Assert.DoesNotContain("write 0", refused.Error);

        Assert.Equal(0, _scratch.Fit(model, "--set", $"data.last_year={last}").Code);
        Assert.Equal(before, _scratch.Read("out/years.csv"));
    }
}
