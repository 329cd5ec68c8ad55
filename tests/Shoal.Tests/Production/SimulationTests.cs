using Shoal.Numerics.Vectors;
using Shoal.Production;
using Shoal.Production.Setup;
using Shoal.Production.Simulation;

namespace Shoal.Tests.Production;

public class SimulationTests
{
    public static TheoryData<string> EachDesign => [.. Designs.All.Keys, .. Connections.All.Keys];

    /// <summary>A draw's own deviations and fitted values were made by the kernel and the vector code, not by the plain form.</summary>
    [Theory, MemberData(nameof(EachDesign))]
    public void A_posterior_draw_in_plain_form_is_the_same_draw(string design)
    {
        const int Draw = 17;
        ProductionFit fit = (
            (Connections.All.GetValueOrDefault(design) ?? Designs.Simulated(design)) with
            {
                Sampler = new() { Chains = 1, Draws = 20 },
            }
        ).Fit();
        ProductionProblem problem = fit.Draws.Problem;
        Realisation plain = Realisation.Of(fit.Draws, column => column[Draw]);
        AssertClose(fit.Draws["MSY"][Draw], plain.Optimum.Catch.Sum(), 1e-9);
        double[] column = new double[fit.Draws.Count];
        double[] work = new double[fit.Draws.Count];
        for (int t = 0; t < problem.YearCount; t++)
        {
            foreach (StockProblem stock in problem.Stocks)
            {
                AssertClose(
                    problem.HasProcessError ? fit.Draws.Deviation(stock, t)[Draw] : 0,
                    Math.Log(plain.Depletion[stock.Number][t] / plain.Median(stock, t)),
                    0,
                    1e-6
                );
                AssertClose(
                    fit.Draws.Yearly(problem.IsConnected ? "F_Fmsy_isolated" : "F_Fmsy", stock, t)[Draw],
                    plain.Status(stock, StatusRatio.FOverFmsy, t),
                    1e-7
                );
            }

            foreach (ObservedSeries series in problem.Observed)
            {
                fit.Draws.Predict(series, t, column, work);
                AssertClose(column[Draw], plain.Expected(series, t), 1e-7);
            }
        }
    }

    /// <summary>With every parameter fixed, a new history is a draw from the prior, which <see cref="PlainModel"/> makes independently.</summary>
    [
        Theory,
        InlineData("fletcher-schaefer"),
        InlineData("catch-error"),
        InlineData("under-reporting"),
        InlineData("total-mortality")
    ]
    public void New_histories_and_their_observations_have_the_distribution_of_the_model(string design)
    {
        const int Count = 1500;
        ProductionModel given = Designs.All[design];
        ProductionModel model = ModelDefaults.Fill(
            given with
            {
                K = 1100,
                R = 0.35,
                Psi = 0.9,
                Q = 0.01,
                ProcessVariance = 0.006,
                IndexVariance = 0.02,
                BmsyOverK = given.BmsyOverK is null ? null : (Prior)0.42,
                Reporting = [.. given.Reporting.Select(period => period with { Factor = 1.2 })],
                Auxiliary = given.Auxiliary is { } auxiliary ? auxiliary with { Scale = 1.1, Variance = 0.01 } : null,
                Depletion =
                [
                    new()
                    {
                        Year = 2015,
                        Median = 0.5,
                        SdLog = 0.3,
                    },
                ],
                Sampler = new() { Chains = 1, Draws = 20 },
                Simulation = new() { NewProcessError = true },
            }
        );
        ProductionFit fit = (model with { Data = Designs.Simulated(model, new RandomStream(1)).Model.Data }).Fit();
        Data.StockData[] ours = [.. Enumerable.Range(1, Count).Select(replicate => fit.Simulate(replicate).Data)];
        Data.StockData[] theirs =
        [
            .. Enumerable
                .Range(1, Count)
                .Select(replicate => Designs.Simulated(model, new RandomStream(2, replicate)).Model.Data),
        ];
        Assert.All([2016, 2021], year =>
        {
            double[] own = Logs(ours, year);
            double[] other = Logs(theirs, year);
            Assert.Equal(Columns.Mean(other), Columns.Mean(own), 4 * Math.Sqrt(2 * Columns.Variance(other) / Count));
            AssertClose(Columns.Variance(other), Columns.Variance(own), 0.3);
        });

        static double[] Logs(Data.StockData[] sets, int year) =>
            [.. sets.Select(data => Math.Log(data.Indices.Concat(data.Auxiliary).Last()[year]))];
    }
}
