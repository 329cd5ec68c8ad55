using MathNet.Numerics.Distributions;
using Shoal.AgeStructured;
using Shoal.Cpue;
using Shoal.Data;
using Shoal.Production;

namespace Shoal.Tests.Shared;

/// <summary>Simulated data sets of each family that have nothing wrong with them, from smooth and long to noisy and short.</summary>
internal static class SoundData
{
    private static readonly Lazy<ProductionFit> TwoStocks = new(() =>
        (Connections.Two with { Simulation = new() { NewProcessError = true } }).Fit()
    );

    /// <summary>A draw from the priors of any design, some of whose stocks collapse.</summary>
    public static ProductionModel AnyDesign(RandomStream random) =>
        Noisier(
            Designs.Simulated(Designs.All.GetAt((int)random.Uniform(0, Designs.All.Count)).Value, random).Model,
            0.1,
            0,
            random
        );

    /// <summary>Forty years, with two indices whose CV is about 0.12. The catch varies about its trend with a CV of 0.1.</summary>
    public static ProductionModel Usual(RandomStream random) =>
        Noisier(Faults.All[Faults.Sound].Make(random), 0.1, 0, random);

    /// <summary>The same with up to 0.6 for the catch's log-sd, and up to 1 more for the indices'.</summary>
    public static ProductionModel Noisy(RandomStream random) =>
        Noisier(Faults.All[Faults.Sound].Make(random), random.Uniform(0.1, 0.6), random.Uniform(0.1, 1), random);

    /// <summary>The last 4 to 10 years of a usual stock.</summary>
    public static ProductionModel Short(RandomStream random)
    {
        ProductionModel model = Usual(random);
        int first = model.Data.LastYear - (int)random.Uniform(3, 10);
        int[] years = [.. model.Data.Years.Where(year => year >= first)];
        return model with { Data = new StockData(model.Data.Catches.Select(Cut), model.Data.Indices.Select(Cut)) };

        Series Cut(Series series) =>
            new(series.Name, first, years.Select(year => series[year]), years.Select(series.StandardError));
    }

    public static ProductionModel Connected(RandomStream random) =>
        Noisier(
            Connections.Two with
            {
                Data = TwoStocks.Value.Simulate((int)random.Uniform(1, 1e6)).Data,
            },
            0.1,
            0,
            random
        );

    /// <summary>One to three fleets, with discards and two indices, and each option on or off at random.</summary>
    public static AgeStructuredModel Aged(RandomStream random) =>
        AgeStocks.Simulate(AgeStocks.Random((int)random.Uniform(1, 1e6))).Aged;

    /// <summary>
    /// A logbook of 14 years and 30 vessels, with 5 to 100 records a year. Its stock, a squid, changes up to fourfold in a year. Lognormal
    /// errors have a log-sd of 0.3 to 0.8, and gamma errors a shape of 1 to 8; a Tweedie catch is a sum of 1 to 8 gamma catches on average.
    /// </summary>
    public static Haul[] Logbook(CpueFamily family, RandomStream random)
    {
        bool isLognormal = family is CpueFamily.Lognormal or CpueFamily.DeltaLognormal;
        var fishery = new Fishery
        {
            PerYear = (int)random.Uniform(5, 100),
            Sigma = isLognormal ? random.Uniform(0.3, 0.8) : 0,
            Nugget = 1,
            HasZeros = family is CpueFamily.DeltaLognormal or CpueFamily.DeltaGamma,
        };
        double size = random.Uniform(1, 8);
        return
        [
            .. fishery
                .Simulate((long)random.Uniform(1, 1e9))
                .Select(haul => haul with { Catch = haul.Catch * Error() }),
        ];

        double Error() =>
            isLognormal ? 1
            : family != CpueFamily.Tweedie ? Gamma.InvCDF(size, size, random.Uniform())
            : Enumerable.Range(0, Poisson()).Sum(_ => -Math.Log(random.Uniform() * random.Uniform()) / 2) / size;

        int Poisson()
        {
            int count = 0;
            for (double time = -Math.Log(random.Uniform()); time < size; time -= Math.Log(random.Uniform()))
            {
                count++;
            }

            return count;
        }
    }

    private static ProductionModel Noisier(
        ProductionModel model,
        double catchSd,
        double indexSd,
        RandomStream random
    ) =>
        model with
        {
            Data = new StockData(
                model.Data.Catches.Select(fleet =>
                    fleet.With(year => fleet[year] * Math.Exp(catchSd * random.Normal()))
                ),
                model.Data.Indices.Select(index =>
                    index.With(year => index[year] * Math.Exp(indexSd * random.Normal()))
                ),
                model.Data.Auxiliary
            ),
        };
}
