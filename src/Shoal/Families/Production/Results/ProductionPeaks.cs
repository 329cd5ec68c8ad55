using Shoal.Numerics;
using Shoal.Numerics.Sampling;
using Shoal.Production.Kernel;
using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>Process error smooths a posterior. With little or none there can be many narrow peaks, which chains do not find by themselves.</summary>
internal static class ProductionPeaks
{
    /// <summary>Chains take the streams from 0 up.</summary>
    private const int SearchStream = -1;

    /// <summary>A process sd that is surely below this counts as little.</summary>
    private const double SmallSd = 0.06;

    /// <summary>The peaks at which to start the chains; none if random starts will do.</summary>
    public static List<Peak> Find(ProductionProblem problem, StartingPoints starts)
    {
        if (problem.Stocks.Any(stock => stock.ProcessVariance.Prior.Quantile(0.9) > SmallSd * SmallSd))
        {
            return [];
        }

        var kernel = new ProductionKernel(problem);
        if (!problem.HasProcessError)
        {
            return PeakSearch.Find(
                kernel,
                (random, position) => starts.DrawAnywhere(kernel, random, position),
                new RandomStream(problem.Model.Sampler.Seed, SearchStream)
            );
        }

        // The peaks lie near those of the same model with no error in its dynamics, whose parameters are the same but for those of that error.
        var exact = new ProductionProblem(
            problem.Model with
            {
                ProcessVariance = 0,
                ProcessAutocorrelation = null,
                Stocks =
                [
                    .. problem.Model.Stocks.Select(stock =>
                        stock with
                        {
                            ProcessVariance = null,
                            ProcessAutocorrelation = null,
                        }
                    ),
                ],
                ProcessErrorFrom = null,
                StateDependentNoise = false,
                CatchSdLog = 0,
                CatchSdLogByYear = null,
                CatchUnderReported = false,
            }
        );
        var exactKernel = new ProductionKernel(exact);
        List<Peak> peaks = PeakSearch.From(
            kernel,
            Find(exact, new StartingPoints(exact))
                .Select(peak =>
                {
                    exactKernel.Priors.Forward(peak.Position);
                    return starts.At(kernel, InSlots(exactKernel.Parameters.Logs));
                })
        );
        return peaks.Count > 1 ? peaks : [];

        double[] InSlots(double[] logs)
        {
            int next = 0;
            return
            [
                .. problem.Parameters.Select(parameter =>
                    problem.Stocks.Any(stock => stock.Persistence == parameter) ? 0 : logs[next++]
                ),
            ];
        }
    }
}
