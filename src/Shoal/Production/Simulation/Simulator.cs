using Shoal.Data;
using Shoal.Numerics;
using Shoal.Production.Results;
using Shoal.Production.Setup;

namespace Shoal.Production.Simulation;

/// <summary>Makes new data from a posterior draw, with the same catches, years and standard errors.</summary>
internal static class Simulator
{
    private const int MostAttempts = 100_000;

    public static SimulatedData Simulate(PosteriorDraws draws, int replicate)
    {
        ProductionProblem problem = draws.Problem;
        StockData data = problem.Data;
        var random = new RandomStream(RandomStream.SeedOf(problem.Model.Sampler.Seed, "simulation"), replicate);
        (int draw, Realisation truth) = DrawTruth(draws, random);

        int last = problem.YearCount - 1;
        var quantities = new OrderedDictionary<string, double>(
            draws.Quantities.Select(entry => KeyValuePair.Create(entry.Key, entry.Value.Draws.Span[draw]))
        )
        {
            [QuantityNames.LastBOverBmsy] = truth.Status(StatusRatio.BOverBmsy, last),
            [QuantityNames.LastFOverFmsy] = truth.Status(StatusRatio.FOverFmsy, last),
            [QuantityNames.LastBOverK] = truth.Depletion[last],
        };
        return new SimulatedData(
            data.WithObservations(Observe),
            quantities,
            [
                ByYear(QuantityNames.B, truth.Biomass),
                ByYear(QuantityNames.F, truth.Harvest),
                ByYear(QuantityNames.BOverBmsy, t => truth.Status(StatusRatio.BOverBmsy, t)),
                ByYear(QuantityNames.FOverFmsy, t => truth.Status(StatusRatio.FOverFmsy, t)),
                ByYear(QuantityNames.Catch, truth.Catch),
            ]
        );

        Series ByYear(string name, Func<int, double> value) => new(name, data.FirstYear, Enumerable.Range(0, problem.YearCount).Select(value));

        // What the fit left out has no catchability or no expected value, and stays out.
        double Observe(Series series, int year) =>
            problem.Observed.FirstOrDefault(observed => observed.Series == series) is { } used && used.Years.Contains(year)
                ? truth.Expected(used, year - data.FirstYear) * Math.Exp(Math.Sqrt(truth.Variance(used, year - data.FirstYear)) * random.Normal())
                : double.NaN;
    }

    /// <summary>A new history is kept with the probability that the wall and the depletion priors give it, which applies them exactly.</summary>
    private static (int Draw, Realisation Truth) DrawTruth(PosteriorDraws draws, RandomStream random)
    {
        const int AttemptsPerDraw = 100;
        for (int attempt = 0; attempt < MostAttempts; attempt += AttemptsPerDraw)
        {
            int draw = (int)(random.Uniform() * draws.Count);
            Realisation truth = Realisation.Of(draws, column => column[draw]);
            if (
                !draws.Problem.Model.Simulation.NewProcessError
                || Enumerable.Range(0, AttemptsPerDraw).Any(_ => truth.DrawHistory(random) && Math.Log(random.Uniform()) < truth.LogWeight())
            )
            {
                return (draw, truth);
            }
        }

        throw new InputException(
            ["simulation", "process_error"],
            $"in {MostAttempts:N0} new histories the stock never both survived its catches and kept to its soft bounds and depletion priors. Use \"fitted\"."
        );
    }
}
