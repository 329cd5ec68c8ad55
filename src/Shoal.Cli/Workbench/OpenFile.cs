using Shoal.Comparisons;
using Shoal.Files.Comparisons;
using Shoal.Files.Experiments;
using Shoal.Fits;

namespace Shoal.Cli.Workbench;

/// <summary>A model's or an experiment's file that a tab has opened, with its history and its work. Use it under <see cref="Desk.Gate"/>.</summary>
internal sealed class OpenFile(Desk desk, string path)
{
    private const int MostComparisons = 8;

    private readonly Dictionary<string, Work<Found>> _jobs = [];
    private readonly Dictionary<string, Work<ExperimentSource>> _experiments = [];
    private readonly OrderedDictionary<string, Work<Found>> _comparisons = [];
    private SettingsFile? _file;

    public History History { get; } = new(desk.Folder);

    public LiveModel Live { get; } = new(desk);

    /// <summary>The file as it is now.</summary>
    public SettingsFile Read() =>
        _file = _file is { Bytes: not null } && _file.Version == desk.Folder.Stamp(path) ? _file : desk.Read(path);

    /// <summary>The work of the commands that write one results folder.</summary>
    public Work<Found> WorkOf(Job job) => _jobs.GetOrMake(job.Out, _ => new(desk.Notify));

    public void Start(Job job, Language language)
    {
        var files = new ReadFiles(desk.Folder);
        WorkOf(job).Start(job, files, options => job.Run(desk, files, language, options));
    }

    /// <summary>A kept run, to draw beside the fit. Its folder is left alone while it is written, since Windows cannot move one that is being read.</summary>
    public Overlay? Kept(Scenario scenario) =>
        WorkOf(scenario.Fit).IsRunning ? Live.JustKept(scenario) : Live.Kept(scenario).Current;

    /// <summary>Cancels the commands whose files have changed under them.</summary>
    public void Sweep() => _jobs.Values.Where(work => work.IsRunning).ToList().ForEach(work => work.Standing());

    /// <summary>Some runs side by side, as the command would compare them. Each tab may have ticked others.</summary>
    public Standing<Found> Compared(string[] runs)
    {
        string key = string.Join('\n', runs);
        if (_comparisons.TryAdd(key, new(desk.Notify)) && _comparisons.Count > MostComparisons)
        {
            _comparisons.GetAt(0).Value.Cancel();
            _comparisons.RemoveAt(0);
        }

        return Following(_comparisons[key], key, inputs =>
        {
            Array.ForEach(runs, run => desk.Folder.Resolve(run));
            Array.ForEach(Array.FindAll(runs, Directory.Exists), desk.Folder.CheckResultsFolder);
            Comparison comparison = new ComparisonSource([], inputs).Read(runs);
            return new Found(comparison, comparison.Report());
        });
    }

    /// <summary>The fault in an experiment's file, which is looked for before it is run.</summary>
    public InputException? FaultOf(SettingsFile experiment) =>
        experiment.Fault
        ?? Following(
            _experiments.GetOrMake(experiment.Path, _ => new(desk.Notify)),
            experiment.Version,
            inputs => new ExperimentSource(experiment.Path, [], inputs)
        ).Fault;

    /// <summary>Cancels the work that follows the files by itself.</summary>
    public Task Cancel() => Task.WhenAll([Live.Cancel(), .. _comparisons.Values.Select(work => work.Cancel())]);

    public void Resume()
    {
        Live.Resume();
        _comparisons.Values.ToList().ForEach(work => work.Resume());
    }

    public Task Stop() =>
        Task.WhenAll([
            Cancel(),
            .. _jobs.Values.Select(work => work.Cancel()),
            .. _experiments.Values.Select(work => work.Cancel()),
        ]);

    private Standing<T> Following<T>(Work<T> work, string key, Func<Files.InputFiles, T> make)
        where T : class
    {
        if (!work.Follows(key))
        {
            var files = new ReadFiles(desk.Folder);
            work.Start(key, files, options => make(desk.Inputs(options, files)));
        }

        return work.Standing();
    }
}
