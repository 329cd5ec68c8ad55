using Shoal.Comparisons;
using Shoal.Files.Comparisons;
using Shoal.Files.Experiments;

namespace Shoal.Cli.Workbench;

/// <summary>A model's or an experiment's file that a tab has opened, with its history and its work. Use it under <see cref="Desk.Gate"/>.</summary>
internal sealed class OpenFile(Desk desk, string path)
{
    private readonly Dictionary<string, Work<Found>> _jobs = [];
    private readonly Dictionary<string, Work<ExperimentSource>> _experiments = [];
    private readonly Work<Found> _comparison = new(desk.Notify);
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

    /// <summary>Cancels the commands whose files have changed under them.</summary>
    public void Sweep() => _jobs.Values.Where(work => work.IsRunning).ToList().ForEach(work => work.Standing());

    /// <summary>Some runs side by side, as the command would compare them.</summary>
    public Standing<Found> Compared(string[] runs) => Following(_comparison, string.Join('\n', runs), inputs =>
        {
            Array.ForEach(Array.FindAll(runs, Directory.Exists), desk.Folder.CheckResultsFolder);
            Comparison comparison = new ComparisonSource([], inputs).Read(runs);
            return new Found(comparison, comparison.Report());
        });

    /// <summary>The fault in an experiment's file, which is looked for before it is run.</summary>
    public InputException? FaultOf(SettingsFile experiment) =>
        experiment.Fault
        ?? Following(
            _experiments.GetOrMake(experiment.Path, _ => new(desk.Notify)),
            experiment.Version,
            inputs => new ExperimentSource(experiment.Path, [], inputs)
        ).Fault;

    /// <summary>Cancels the work that follows the files by itself.</summary>
    public Task Cancel() => Task.WhenAll(Live.Cancel(), _comparison.Cancel());

    public void Resume()
    {
        Live.Resume();
        _comparison.Resume();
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
