using Shoal.Data;
using Shoal.Numerics.Vectors;
using Shoal.Production;
using Shoal.Production.Checks;
using Shoal.Production.Simulation;

namespace Shoal.Tests.Production;

/// <summary>What follows the fit of an index that has a covariance. Its likelihood is tested with the other designs.</summary>
public sealed class CovarianceTests
{
    [Fact]
    public void A_diagonal_covariance_gives_the_criteria_and_residuals_of_standard_errors()
    {
        ProductionModel model = Designs.Simulated("schaefer") with { Sampler = new() { Draws = 2000 } };
        Series index = model.Data.Indices[0];
        Series diagonal = Series.Correlated(
            index.Name,
            model.Data.FirstYear,
            model.Data.Years.Select(year => index[year]),
            index.Covariance
        );
        ProductionFit plain = model.Fit();
        ProductionFit joint = (model with { Data = new StockData(model.Data.Catches, [diagonal]) }).Fit();
        Extensions.AssertClose(plain.Criteria!.DicPlugIn, joint.Criteria!.DicPlugIn, 0, 0.5);
        Assert.All(plain.Criteria.Pointwise.Zip(joint.Criteria.Pointwise), pair =>
            Extensions.AssertClose(pair.First.ElpdLoo, pair.Second.ElpdLoo, 0, 0.1)
        );
        Assert.All(
            OneStepAhead.Residuals(plain.Draws)[index.Name].Zip(OneStepAhead.Residuals(joint.Draws)[index.Name]),
            pair => Extensions.AssertClose(pair.First, pair.Second, 0, 0.05)
        );
    }

    [Fact]
    public void Simulated_errors_have_the_covariance()
    {
        ProductionFit fit = (
            Designs.Simulated("covariance-no-process-error") with
            {
                Q = 0.01,
                Sampler = new() { Chains = 1, Draws = 50 },
            }
        ).Fit();
        Series index = fit.Model.Data.Indices[0];
        (double First, double Second)[] errors =
        [
            .. Enumerable
                .Range(1, 2000)
                .Select(replicate => Simulator.Simulate(fit.Draws, replicate))
                .Select(set => (Error(set, 2010), Error(set, 2012))),
        ];
        Extensions.AssertClose(
            index.Covariance(2010, 2012),
            Columns.Mean([.. errors.Select(pair => pair.First * pair.Second)]),
            0.15
        );

        static double Error(SimulatedData set, int year) =>
            Math.Log(set.Data.Indices[0][year] / (0.01 * set.TruthByYear.First(series => series.Name == "B")[year]));
    }
}
