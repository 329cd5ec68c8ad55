using Shoal.Numerics;
using Shoal.Numerics.Sampling;
using Shoal.Production.Kernel;
using Shoal.Production.Setup;
using Shoal.Screens;

namespace Shoal.Production.Results;

/// <summary>Samples a checked model's posterior and summarises it.</summary>
internal static class ProductionFitter
{
    /// <summary>For the many fits to simulated data. One that needs more iterations of each chain counts as failed.</summary>
    public static readonly SamplerSettings RoughSampler = new()
    {
        Chains = 2,
        MaxIterations = 16_000,
        IsRough = true,
    };

    public static ProductionFit Fit(ProductionProblem problem, RunOptions options)
    {
        (PosteriorDraws draws, List<(double, double)> peaks) = Sample(problem, options);
        options.Progress?.Report(new RunProgress("Summarising", 0));
        SeriesFit[] series = Workers.Map(problem.Observed.Count, options.Threads, i => new SeriesFit(
            draws,
            problem.Observed[i]
        ));
        List<BoundShare> bounds = BoundShares.Of(draws);
        (string, int, double)[] misfits = Array.ConvertAll(series, fit => (fit.Name, fit.Count, fit.MeanSquare));
        Message[] failures = Failures(draws, peaks, options);
        var screen = new Lazy<DataScreen>(() => ProductionScreen.Run(problem));
        return new ProductionFit(draws)
        {
            Converged = failures.Length == 0,
            Cautions = new(() => [.. screen.Value.Before(failures), .. FitWarnings.Of(draws, bounds, misfits)]),
            Years = [.. Trajectories.Of(draws, options.Threads), .. series.SelectMany(fit => fit.Years)],
            Criteria = SeriesFit.Criteria(draws, series),
            Bounds = bounds,
        };
    }

    /// <summary>A fit with only its quantities, its reasons for not converging and, if wanted, the stock's years.</summary>
    public static ProductionFit Refit(ProductionProblem problem, RunOptions options, bool withYears)
    {
        (PosteriorDraws draws, List<(double, double)> peaks) = Sample(problem, options);
        Message[] failures = Failures(draws, peaks, options);
        return new ProductionFit(draws)
        {
            Converged = failures.Length == 0,
            Cautions = new(failures),
            Years = withYears ? Trajectories.Of(draws, options.Threads) : [],
        };
    }

    /// <summary>The draws, and the K and r of each peak that a search of the priors found.</summary>
    public static (PosteriorDraws Draws, List<(double K, double R)> Peaks) Sample(
        ProductionProblem problem,
        RunOptions options
    )
    {
        SamplerSettings settings = problem.Model.Sampler;
        var layout = new RecordLayout(problem);
        long mostDraws = settings.Draws is int draws
            ? (long)draws * settings.Chains
            : Math.Max(4000L * settings.Chains, 8L * settings.TargetEss);
        Refusals.Require(
            mostDraws * layout.Length <= Limits.StoredNumbers,
            ["sampler", settings.Draws is null ? "target_ess" : "draws"],
            $"{mostDraws:N0} draws of {layout.Length:N0} numbers each would pass the limit of {Limits.StoredNumbers:N0} numbers. Ask for fewer."
        );
        var starts = new StartingPoints(problem);
        List<Peak> peaks = ProductionPeaks.Find(problem, starts);

        Func<IStagedModel> create = () => new SampledProduction(problem, layout, starts);
        bool suits = IslandPlanner.Suits(problem);
        bool isAuto = settings.Method == SamplerMethod.Auto;
        ModelChecks.CheckMethod(problem);

        // Where the dynamics may be chaotic, chains can agree on a peak that has little of the mass, so they are not tried first.
        SamplerRun? run =
            settings.Method == SamplerMethod.Smc || (isAuto && suits && IslandPlanner.MayOscillate(problem))
                ? Islands()
                : Sampler.Run(create, peaks, settings, options);
        if (run is null)
        {
            Message hint = ProductionScreen.Run(problem).Warnings is [_, ..] faults
                ? Sentences([
                    .. faults,
                    Say("If the data are right, allow a larger K, r or first biomass, or allow process error."),
                ])
                : Say("Allow a larger K, r or first biomass, or allow process error.");
            throw new InputException(
                ["parameters", "K"],
                $"no values were found at which the stock survives its catches. {hint}"
            );
        }

        var recorder = new SampledProduction(problem, layout, starts);
        var record = new double[layout.Length];
        List<(double, double)> places = peaks.ConvertAll(peak =>
        {
            // The first stock's K and r lead the record.
            recorder.Record(peak.Position, new RandomStream(0), record);
            return (record[0], record[1]);
        });
        var result = new PosteriorDraws(problem, layout, run);
        bool retries =
            isAuto
            && suits
            && problem.Free.Length <= IslandPlanner.MostForRetry
            && run.Islands == 0
            && settings.Draws is null
            && ConvergenceMessages.Failures(result, places).Any();
        return (retries && Islands() is { } second ? new PosteriorDraws(problem, layout, second) : result, places);

        SamplerRun? Islands() =>
            new IslandSampler(create, IslandPlanner.Plan(problem, starts, peaks), settings, options).Run();
    }

    private static Message[] Failures(PosteriorDraws draws, List<(double, double)> peaks, RunOptions options) =>
        [.. ConvergenceMessages.Failures(draws, peaks), .. MissedCollapse.Failures(draws, options)];
}
