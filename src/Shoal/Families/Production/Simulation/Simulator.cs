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
        (_, Realisation truth, StockData data) = Draw(draws, replicate);
        var quantities = new OrderedDictionary<string, double>(
            draws.Layout.Quantities.All.Select(quantity =>
                KeyValuePair.Create(
                    quantity.Name,
                    quantity.Of(truth) is double value && double.IsFinite(value) ? value : double.NaN
                )
            )
        );
        var observed = new StockData(data.Catches, data.Indices, data.Auxiliary)
        {
            Unit = data.Unit,
            Caveats = [SimulatedData.Caveat],
        };
        StockProblem[] named = problem.IsConnected ? problem.Stocks : [];
        Series[] years =
        [
            .. ByYear(problem.Stocks, name => name),
            .. named.SelectMany(stock => ByYear([stock], stock.Own)),
        ];
        return new SimulatedData(
            new ProductionAssessment(problem.Model with { Data = observed }),
            data,
            quantities,
            years
        );

        Series[] ByYear(StockProblem[] stocks, Func<string, string> name)
        {
            double[] biomass = Summed(truth.Biomass);
            double[] taken = Summed(truth.Catch);
            double[] harvest = [.. taken.Zip(biomass, (c, b) => c / b)];
            return
            [
                Of(QuantityNames.B, biomass),
                Of(QuantityNames.F, harvest),
                Of(QuantityNames.BOverBmsy, Over(biomass, quantities[name(QuantityNames.Bmsy)])),
                Of(QuantityNames.FOverFmsy, Over(harvest, quantities[name(QuantityNames.Fmsy)])),
                Of(QuantityNames.Catch, taken),
            ];

            double[] Summed(Func<StockProblem, int, double> value) =>
                Arrays.Tabulate(problem.YearCount, t => stocks.Sum(stock => value(stock, t)));

            Series Of(string quantity, IEnumerable<double> values) => new(name(quantity), data.FirstYear, values);

            static IEnumerable<double> Over(double[] values, double reference) =>
                values.Select(value => reference > 0 ? value / reference : double.NaN);
        }
    }

    /// <summary>A replicate's place in the posterior, its history, and its observations.</summary>
    public static (int Draw, Realisation Truth, StockData Data) Draw(PosteriorDraws draws, int replicate)
    {
        ProductionProblem problem = draws.Problem;
        StockData data = draws.Problem.Data;
        var random = new RandomStream(RandomStream.SeedOf(problem.Model.Sampler.Seed, "simulation"), replicate);
        (int draw, Realisation truth) = DrawTruth(draws, random);
        Dictionary<Series, double[]> joint = problem
            .Indices.Where(index => index.Correlated is not null)
            .ToDictionary(index => index.Series, JointErrors);
        return (draw, truth, data.WithObservations(Observe));

        // What the fit left out has no catchability or no expected value, and stays out.
        double Observe(Series series, int year) =>
            problem.Observed.FirstOrDefault(observed => observed.Series == series) is { } used
            && used.Years.Contains(year)
                ? truth.Expected(used, year - data.FirstYear) * Math.Exp(Error(used, year))
                : double.NaN;

        double Error(ObservedSeries used, int year) =>
            joint.TryGetValue(used.Series, out double[]? errors)
                ? errors[Array.IndexOf(used.Years, year)]
                : Math.Sqrt(truth.Variance(used, year - data.FirstYear)) * random.Normal();

        double[] JointErrors(ObservedSeries index)
        {
            double[][] components = Array.ConvertAll(index.Correlated!.Variances, known =>
                new[] { Math.Sqrt(known + truth[index.Variance]) * random.Normal() }
            );
            return [.. index.Years.Select((_, i) => index.Correlated.OfYear(i, components)[0])];
        }
    }

    /// <summary>
    /// A new history is kept with the probability that the soft bound and the depletion priors give it, which applies them exactly.
    /// </summary>
    private static (int, Realisation) DrawTruth(PosteriorDraws draws, RandomStream random)
    {
        const int AttemptsPerDraw = 100;
        for (int attempt = 0; attempt < MostAttempts; attempt += AttemptsPerDraw)
        {
            int draw = (int)(random.Uniform() * draws.Count);
            Realisation truth = Realisation.Of(draws, column => column[draw]);
            if (
                !draws.Problem.Model.Simulation.NewProcessError
                || Enumerable
                    .Range(0, AttemptsPerDraw)
                    .Any(_ => truth.DrawHistory(random) && Math.Log(random.Uniform()) < truth.LogWeight())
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
