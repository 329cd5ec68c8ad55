using Shoal.Advice;
using Shoal.Experiments;
using Shoal.Files.Loops;
using Shoal.Files.Results;
using Shoal.Loops;
using Shoal.Numerics;

namespace Shoal.Files.Experiments;

/// <summary>An experiment's results folder. Each run is kept there as it finishes, and those that are there already are used.</summary>
internal sealed class ExperimentFolder
{
    private readonly ExperimentSource _source;
    private readonly RunRecord _record;

    /// <param name="path">The folder.</param>
    /// <param name="source">The experiment.</param>
    /// <param name="command">For run.json.</param>
    /// <param name="reporter">Makes the report of a run that has its own folder.</param>
    /// <param name="isShared">Whether other processes, perhaps on other machines, may be doing its runs.</param>
    public ExperimentFolder(string path, ExperimentSource source, IReadOnlyList<string> command, Reporter reporter, bool isShared = false)
    {
        (_source, Swap) = (source, new FolderSwap(path));
        _record = new RunRecord(command, source.Seed, source.Inputs, [.. source.Notes, .. source.First.Model.Notes]);
        Swap.Claim(_record, recovers: !isShared);
        Runs = new(path, source, Swap, _record, reporter, isShared);
    }

    public FolderSwap Swap { get; }

    public RunLedger Runs { get; }

    /// <summary>Does the runs that are missing.</summary>
    public ExperimentResults Run(RunOptions options)
    {
        Runs.Finish(Shard.Whole, options);
        return new(_source.Settings, Runs.Attempts, Runs.Detail, _source.Warnings, options.Threads);
    }

    /// <summary>The same for a simulation test.</summary>
    public SimulationResults RunTest(RunOptions options)
    {
        Runs.Finish(Shard.Whole, options);
        return new(_source.Settings, Runs.Attempts, Runs.Detail, _source.Warnings, options.Threads);
    }

    /// <summary>The same for a closed loop, whose results it also writes.</summary>
    public ClosedLoopResults RunLoop(RunOptions options, Func<ClosedLoopResults, IEnumerable<OutputFile>> report)
    {
        Runs.Finish(Shard.Whole, options);
        options.Progress?.Report(new RunProgress("Writing the results", 0));
        LoopSource loop = _source.Loop!;
        var results = new ClosedLoopResults(
            loop.Plan,
            loop.Account(_source.Settings.Title, _source.First.Run),
            loop.Tuning.All,
            Runs.FailureOf,
            Runs.RecordOf,
            options.Threads
        );
        Write(stream => LoopJson.Write(stream, results), () => new LoopTables(results).Tables(_source.FullResults), () => report(results), options);
        return results;
    }

    /// <summary>Replaces the tables and the report. The checkpoints and the runs' own folders stay.</summary>
    public void Write(ExperimentResults results, Projection? projection, Func<IEnumerable<OutputFile>> report, RunOptions options) =>
        Write(
            stream => ExperimentJson.Write(stream, results, projection),
            () => ExperimentTables.Of(results).Concat(projection is null ? [] : AdviceTables.Of(projection)),
            report,
            options
        );

    public void Write(SimulationResults results, Func<IEnumerable<OutputFile>> report, RunOptions options) =>
        Write(stream => ExperimentJson.Write(stream, results), () => results.Tables(_source.FullResults), report, options);

    private void Write(Action<Stream> summary, Func<IEnumerable<ResultTable>> tables, Func<IEnumerable<OutputFile>> report, RunOptions options)
    {
        Swap.Guarded(Runs.Checkpoints.Tidy);
        Swap.Replace([report, () => [new("summary.json", summary), .. tables().Select(table => ResultTables.File(table))]], _record, options);
    }
}
