using MathNet.Numerics.Distributions;
using Shoal.Checks;
using Shoal.Data;
using Shoal.Production;
using Shoal.Production.Checks;
using Dense = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix;

namespace Shoal.Tests.Checks;

public class LeaveOneOutTests
{
    public static TheoryData<string> EachDesign =>
        [.. Designs.All.Where(design => design.Value.Data.Indices.Count > 0).Select(design => design.Key)];

    /// <summary>
    /// With no catch the stock stays at K. Only q is estimated, so the log values are jointly normal and each has a known distribution
    /// given the rest. The last is so precise that importance sampling fails for it.
    /// </summary>
    [Theory, InlineData(0), InlineData(0.4)]
    public void A_refit_gives_the_analytic_density_where_importance_sampling_fails(double correlation)
    {
        double[] logs = [0.1, -0.2, 0.25, -0.05, 0.3];
        double[] sds = [0.2, 0.2, 0.2, 0.2, 0.03];
        IEnumerable<double> values = logs.Select(log => 10 * Math.Exp(log));
        Series index =
            correlation == 0
                ? new("Survey", 2001, values, sds)
                : Series.Correlated("Survey", 2001, values, (a, b) => Covariance(a - 2001, b - 2001));
        ProductionFit fit = new ProductionModel(
            new StockData([new Series("Fleet", 2001, [0, 0, 0, 0, 0.001])], [index])
        )
        {
            K = 1000,
            R = 0.3,
            Psi = 1,
            Q = Prior.LogNormal(0.01, 0.5),
            ProcessVariance = 0,
            IndexVariance = 0,
            FixedSd = 0,
            Sampler = new() { Draws = 20_000 },
        }.Fit();
        var loo = new LeaveOneOut(fit, new());

        var precision = Dense.Create(5, 5, (a, b) => Covariance(a, b) + 0.25).Inverse();
        double sd = 1 / Math.Sqrt(precision[4, 4]);
        double residual = logs.Select((log, t) => precision[4, t] * log).Sum() * sd;
        double elpd = Normal.PDFLn(0, sd, residual * sd);
        LeaveOneOut.Point last = Assert.Single(loo.Points, point => point.Exact is not null);
        Assert.Equal(2005, last.Year);
        Assert.InRange(last.Elpd - elpd, -0.1, 0.1);
        Assert.InRange(last.Exact!.Residual - residual, -0.05, 0.05);
        Assert.True(Math.Abs(last.Sampled.ElpdLoo - elpd) > 0.5);
        AssertClose(fit.Criteria!.Looic + (2 * (last.Sampled.ElpdLoo - last.Elpd)), loo.Looic, 1e-12);

        double Covariance(int a, int b) => sds[a] * sds[b] * Math.Pow(correlation, Math.Abs(a - b));
    }

    [Theory, MemberData(nameof(EachDesign))]
    public void A_refit_agrees_with_importance_sampling_where_that_is_reliable(string design) =>
        AssertAgrees(Designs.Simulated(design));

    [Fact]
    public void So_it_does_for_connected_stocks() => AssertAgrees(Connections.Two);

    [Fact]
    public void Influential_values_are_information_and_the_same_on_any_threads()
    {
        ProductionFit fit = Precise(years: 12).Fit();
        var one = new LeaveOneOut(fit, new() { Threads = 1 });
        Check check = one.Checks.Single();
        Assert.Equal((Verdict.Info, fit.Criteria!.Pointwise.Max(point => point.ParetoK)), (check.Verdict, check.Value));
        Assert.Equal(fit.Criteria.UnreliableCount, one.Points.Count(point => point.Exact is not null));
        Assert.Equal(one.Points, new LeaveOneOut(fit, new() { Threads = 3 }).Points);
    }

    [Fact]
    public void Values_past_the_cap_on_refits_leave_a_warning()
    {
        var loo = new LeaveOneOut(Precise(years: 45).Fit(), new());
        Assert.Equal(LeaveOneOut.MostRefits, loo.Points.Count(point => point.Exact is not null));
        Assert.Equal(Verdict.Warn, loo.Checks.Single().Verdict);
        Assert.StartsWith("LOO stays approximate", loo.Checks.Single().Message);
    }

    /// <summary>An index that is far more precise than the stock is steady.</summary>
    private static ProductionModel Precise(int years) =>
        Designs
            .Simulated(
                new ProductionModel(
                    new StockData(
                        [new Series("Fleet", 1981, Enumerable.Repeat(40.0, years))],
                        [Designs.Observed("Survey", 1981, 1980 + years, se: 0.03)]
                    )
                )
                {
                    K = 1000,
                    R = 0.4,
                    Psi = 0.9,
                    Q = Prior.LogNormal(0.01, 0.3),
                    ProcessVariance = 0.01,
                    IndexVariance = 0,
                    FixedSd = 0,
                },
                new RandomStream(3)
            )
            .Model;

    private static void AssertAgrees(ProductionModel model)
    {
        ProductionFit fit = model.Fit();
        ((string index, int year), var sampled) = fit
            .Draws.Problem.IndexObservations.Zip(fit.Criteria!.Pointwise)
            .Last(point => point.Second.ParetoK < 0.5);
        Assert.InRange(LeaveOneOut.Refit(fit, index, year, new()).Elpd - sampled.ElpdLoo, -0.15, 0.15);
    }
}
