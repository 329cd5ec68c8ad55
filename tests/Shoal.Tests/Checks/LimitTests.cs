using Shoal.Checks;
using Shoal.Files;
using Shoal.Production;
using Shoal.Production.Checks;

namespace Shoal.Tests.Checks;

/// <summary>Checks whose statistic or limit depends on the case.</summary>
public sealed class LimitTests : IDisposable
{
    private const string Quick =
        "[parameters]\nK = { prior = 'lognormal', median = 1500, cv = 0.2 }\n[simulation]\nreplicates = 0\n[checks]\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(new[] { 80, 80, 80, 100, 100, 100, 70, 50, 30, 20, 10.0 }, 1)]
    [InlineData(new[] { 100, 80, 60, 40, 30, 20, 28, 18, 15, 12, 10.0 }, 1)]
    [InlineData(new[] { 100, 100, 100, 60, 20, 20, 20, 40, 50, 50, 50.0 }, 2.5)]
    [InlineData(new[] { 100, 100, 100, 30, 30, 30, 60, 60, 60, 10, 10.0 }, 2)]
    public void Only_a_lasting_rise_from_a_low_stock_is_contrast(double[] biomass, double rise) =>
        AssertClose(rise, PlausibilityChecks.RiseAndFall(biomass).Rise, 1e-12);

    [Fact]
    public void The_RMSE_of_one_short_index_is_its_own()
    {
        const string Noisy = "Year,Survey\n2001,14\n2002,5\n2003,13\n2004,4\n2005,10\n2006,3\n2007,9\n2008,4\n";
        CheckResults results = Fit(Quick + "peels = 0", Noisy).Check();
        Check rmse = results.Checks["rmse"];
        AssertClose(
            100 * Math.Sqrt(results.Outcome<ResidualChecks>().Series[0].Logs.Average(e => e * e)),
            rmse.Value,
            1e-12
        );
        Assert.StartsWith("The model does not follow", rmse.Kind.Bad.English);
        Assert.Equal((Verdict.Fail, Verdict.Info), (rmse.Conventional, rmse.Verdict));
    }

    /// <summary>At a given catch, a biomass that is too high by the factor 1 + rho gives an F that is too low by the same factor.</summary>
    [Theory, InlineData("long"), InlineData("short")]
    public void The_limits_of_rho_for_F_are_those_that_the_limits_for_biomass_imply(string lifespan)
    {
        IReadOnlyDictionary<string, Check> checks = Fit($"{Quick}peels = 0\nlifespan = '{lifespan}'").Check().Checks;
        Limit biomass = checks["mohn_rho_B"].Kind.Limit;
        Assert.All(["mohn_rho_F", "mohn_rho_F_Fmsy", "forecast_rho_F"], name =>
        {
            Limit fishing = checks[name].Kind.Limit;
            AssertClose(1, (1 + biomass.Upper) * (1 + fishing.Lower), 1e-12);
            AssertClose(1, (1 + biomass.Lower) * (1 + fishing.Upper), 1e-12);
        });
    }

    [Theory, InlineData(100, 0.5), InlineData(1000, 2.0 / 3), InlineData(4000, 0.7)]
    public void The_limit_of_Pareto_k_is_lower_with_few_draws(int draws, double limit)
    {
        ProductionFit fit = Fit($"{Quick}peels = 0\n[sampler]\nchains = 2\ndraws = {draws / 2}");
        AssertClose(limit, fit.Criteria!.ParetoKLimit, 1e-12);
        Assert.Equal(fit.Criteria.Pointwise.Count(point => point.ParetoK > limit), fit.Criteria.UnreliableCount);
    }

    private ProductionFit Fit(string model, string index = Scratch.Index) =>
        ModelFile.ReadProduction(_scratch.Model(model, index: index)).Fit();
}
