using System.Text.Json.Nodes;

namespace Shoal.Experiments;

/// <summary>The finished fits of an experiment, whatever is then made of them.</summary>
/// <param name="settings">The experiment.</param>
/// <param name="runs">Each run of its design.</param>
/// <param name="detail">Reads back the rest of a run that has a result.</param>
/// <param name="notes">Warnings from reading the experiment.</param>
internal abstract class RunResults(
    ExperimentSettings settings,
    IReadOnlyList<Attempt<RunSummary>> runs,
    Func<int, RunDetail> detail,
    IEnumerable<Message> notes
)
{
    public ExperimentSettings Settings => settings;

    /// <summary>The runs that have a result, converged or not.</summary>
    public IEnumerable<int> Finished => settings.Design.Runs.Where(run => this[run] is not null);

    public IEnumerable<int> Usable => settings.Design.Runs.Where(IsUsable);

    /// <summary>The runs that failed or did not converge.</summary>
    public IEnumerable<int> Unusable => settings.Design.Runs.Where(run => !IsUsable(run));

    public (int Ok, int NotConverged, int Failed) Counts { get; } =
        (
            runs.Count(run => run.Result?.Converged == true),
            runs.Count(run => run.Result?.Converged == false),
            runs.Count(run => run.Result is null)
        );

    public bool IsComplete => Counts.Ok == runs.Count;

    public Tone Tone =>
        IsComplete ? Tone.Neutral
        : Counts.Ok == 0 ? Tone.Unusable
        : Tone.Warn;

    protected IEnumerable<Message> Notes => notes;

    /// <summary>Null for a run that failed.</summary>
    public RunSummary? this[int run] => runs[run].Result;

    public RunDetail Detail(int run) => detail(run);

    /// <summary>The names of the quantities that any of some finished runs has, in order of first use.</summary>
    public string[] QuantitiesOf(IEnumerable<int> finished) =>
        [.. finished.SelectMany(run => this[run]!.Quantities.Keys).Distinct()];

    public bool IsUsable(int run) => this[run] is { Converged: true };

    /// <summary>"ok", or why not.</summary>
    public Message Status(int run) =>
        this[run] is not { } summary ? Say($"Failed: {runs[run].Failure}")
        : summary.Converged ? "ok"
        : summary.Messages[0];

    /// <summary>What its summary.json starts with.</summary>
    public JsonObject Heading(string kind, IEnumerable<Message> warnings, Design varied) =>
        Json.Heading(kind, settings.Title, IsComplete, warnings)
            .With("factors", Json.Strings(varied.Factors.Select(factor => factor.Name)))
            .With(
                "runs",
                Json.Numbers(
                    ("total", runs.Count),
                    ("ok", Counts.Ok),
                    ("not_converged", Counts.NotConverged),
                    ("failed", Counts.Failed)
                )
            );
}
