using Shoal.Cpue;
using Shoal.Cpue.Results;

namespace Shoal.Tests.Shared;

/// <summary>How well a CPUE model finds the true index of simulated logbooks, each over its mean.</summary>
/// <param name="Coverage">The share of years whose interval holds the truth.</param>
/// <param name="Error">The root mean square of the log errors.</param>
/// <param name="NominalError">The same for the nominal CPUE.</param>
/// <param name="Drift">The mean log error of the last year less that of the first.</param>
internal sealed record Recovery(double Coverage, double Error, double NominalError, double Drift)
{
    public static CpueModel Model(Haul[] hauls) =>
        new()
        {
            Records = Fishery.Logbook(hauls),
            Formula = $"catch / effort ~ {Fishery.Terms} + (1 | vessel)",
            Correlation = SpatialCorrelation.Exponential,
        };

    public static Recovery Of(Fishery fishery, Func<CpueModel, CpueModel> change, int replicates)
    {
        double[] truth = fishery.Scaled();
        CpueFit[] fits = Workers.Map(replicates, Environment.ProcessorCount, seed =>
            change(Model(fishery.Simulate(seed))).Fit(new() { Threads = 1 })
        );
        YearEstimate[][] indices = Array.ConvertAll(fits, fit => fit.Over(CpueFit.ScaledQuantity));
        return new(
            indices
                .SelectMany(index => index.Zip(truth))
                .Average(year => year.First.Interval.Covers(year.Second) ? 1 : 0),
            Rms(indices.Select(index => index.Select(year => year.Estimate))),
            Rms(fits.Select(fit => CpueSummary.Nominal(fit).Select(year => year.Scaled))),
            indices.Average(index => Math.Log(index[^1].Estimate / truth[^1] / (index[0].Estimate / truth[0])))
        );

        double Rms(IEnumerable<IEnumerable<double>> all) =>
            Math.Sqrt(
                all.SelectMany(index => index.Zip(truth))
                    .Average(year => Math.Pow(Math.Log(year.First / year.Second), 2))
            );
    }

    /// <summary>The largest relative differences, over the years, of Vecchia's index and CV from the exact ones.</summary>
    public static (double Index, double Cv) VecchiaErrors(CpueModel model)
    {
        CpueFit exact = (model with { Likelihood = SpatialLikelihood.Exact }).Fit();
        CpueFit near = (model with { Likelihood = SpatialLikelihood.Vecchia }).Fit();
        return (
            Largest(fit => fit.Index.ObservedYears.Select(year => fit.Index[year])),
            Largest(fit => fit.Index.ObservedYears.Select(fit.Index.StandardError))
        );

        double Largest(Func<CpueFit, IEnumerable<double>> of) =>
            of(near).Zip(of(exact)).Max(pair => Math.Abs((pair.First / pair.Second) - 1));
    }
}
