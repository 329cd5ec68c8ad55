using Shoal.Documents;
using Shoal.Experiments;
using Shoal.Files.Loops;
using Shoal.Files.Models;
using Shoal.Files.Results;
using Shoal.Fits;
using Shoal.Loops;
using Shoal.Numerics;

namespace Shoal.Files.Experiments;

/// <summary>An experiment's results folder. Each run is kept there as it finishes, and those that are there already are used.</summary>
internal sealed class ExperimentFolder
{
    private readonly ExperimentSource _source;
    private readonly RunRecord _record;
    private readonly Reporter _reporter;

    /// <param name="path">The folder.</param>
    /// <param name="source">The experiment.</param>
    /// <param name="command">For run.json.</param>
    /// <param name="reporter">Makes the report of a run that has its own folder.</param>
    /// <param name="isShared">Whether other processes, perhaps on other machines, may be doing its runs.</param>
    public ExperimentFolder(
        string path,
        ExperimentSource source,
        IReadOnlyList<string> command,
        Reporter reporter,
        bool isShared = false
    )
    {
        _source = source;
        _reporter = reporter;
        Swap = new(path);
        _record = new RunRecord(
            command,
            source.Seed,
            source.Inputs,
            source.Notes.Concat(source.First.Model.Notes).Concat(source.First.Model.Idle).In(Language.English)
        );
        Swap.Claim(_record, recovers: !isShared);
        Runs = new(path, source, Swap, _record, reporter, isShared);
    }

    public FolderSwap Swap { get; }

    public RunLedger Runs { get; }

    /// <summary>Does the runs that are missing, and writes the results.</summary>
    public IFindings Run(RunOptions options)
    {
        if (_source.Loop is not null)
        {
            return RunLoop(options, results => _reporter.Files(results.Findings, _source.Report)).Findings;
        }

        Runs.Finish(Shard.Whole, options);
        IFindings findings = _source.Test is { } test ? Tested(test, options) : Compared(options);
        OutputFile[] ofBase = findings is ExperimentFindings { Base: { } own }
            ?
            [
                .. ResultFiles
                    .Of(own with { Projection = null }, [])
                    .Select(file => new OutputFile($"{ResultFiles.BaseFolder}/{file.Path}", file.WriteTo)),
            ]
            : [];
        Write(findings, () => [.. _reporter.Files(findings, _source.Report), .. ofBase], options);
        return findings;
    }

    /// <summary>The same for a closed loop, with a report of the caller's.</summary>
    public ClosedLoopResults RunLoop(RunOptions options, Func<ClosedLoopResults, IEnumerable<OutputFile>> report)
    {
        Runs.Finish(Shard.Whole, options);
        LoopSource loop = _source.Loop!;
        var results = new ClosedLoopResults(
            loop.Plan,
            loop.Account(_source.Settings.Title, _source.First.Run) with
            {
                HasPaths = _source.FullResults,
            },
            loop.Tuning.All,
            Runs.FailureOf,
            Runs.RecordOf,
            options.Threads
        );
        Write(results.Findings, () => report(results), options);
        return results;
    }

    private SimulationFindings Tested(SimulationTest test, RunOptions options)
    {
        var results = new SimulationResults(
            _source.Settings,
            Runs.Attempts,
            Runs.Detail,
            _source.Warnings,
            options.Threads
        );
        return new(results, () => test.Data(_source.First.Run / results.Replicates, 1), _source.FullResults);
    }

    private ExperimentFindings Compared(RunOptions options)
    {
        ExperimentResults results = _source.Located(() =>
            new ExperimentResults(_source.Settings, Runs.Attempts, Runs.Detail, _source.Warnings, options.Threads)
        );
        ExperimentJob job = _source.Job;
        bool projectsBase = job.HasBaseCase && !_source.HasOneEnsemble;
        ModelSource? model = job.HasBaseCase ? _source.BaseModel() : null;
        FitFindings? own = model?.Located(() =>
            FitFindings.Assessed(model.Fit(options), projectsBase ? model.CheckProjection() : null, options)
        );
        return new(
            results,
            _source.FullResults ? Runs.FolderOf : null,
            job.Projects,
            projectsBase ? own!.Projection
                : job.Projects ? EnsembleProjection.Of(_source, results, options)
                : null
        )
        {
            Base = own,
            FitBase = () =>
                InputException.Or<IFit?>(() => _source.BaseModel().Fit(options with { Progress = null }), _ => null),
            EnsembleDraws =
                !_source.Report.HasYearlyDraws ? null
                : _source.HasOneEnsemble && results.Ensembles is [var ensemble]
                    ? EnsembleProjection.DrawsByYear(_source, ensemble, options)
                : (own?.Fit as IHasStatus)?.DrawsByYear(),
        };
    }

    /// <summary>Replaces the tables and the report. The checkpoints and the runs' own folders stay.</summary>
    private void Write(IFindings findings, Func<IEnumerable<OutputFile>> report, RunOptions options)
    {
        options.Progress?.Report(new RunProgress("Writing the results", 0));
        Swap.Guarded(Runs.Checkpoints.Tidy);
        Swap.Replace(
            [report, () => ResultFiles.Of(findings, hasReport: _reporter.Language is not null)],
            _record,
            options
        );
    }
}
