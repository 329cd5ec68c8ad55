namespace Shoal.Files.Settings;

/// <summary>What a command does with a model.</summary>
internal enum ModelUse
{
    Fit,
    Check,
    Project,
    Simulate,

    /// <summary>shoal simulate with a stated truth, which fits nothing.</summary>
    SimulateStated,

    /// <summary>An experiment that compares fits.</summary>
    Compare,

    /// <summary>shoal project on an experiment.</summary>
    ProjectEnsemble,
    SimulationTest,
    ClosedLoop,
}

/// <summary>
/// Finds the keys of a model that one command does not read. A model file serves every command, so its other tables get only a note. A key
/// that was changed for this very command gets a warning.
/// </summary>
/// <param name="Use">The command.</param>
/// <param name="HasReport">False under --no-report.</param>
internal sealed record CommandKeys(ModelUse Use, bool HasReport)
{
    private const string Truth = Experiments.ModelVariants.TruthKey;

    private static readonly string[] TablesOfCommands = ["checks", "simulation", "projection"];

    /// <summary>Whether an experiment's truth is a file of its own, which the base's [simulation] does not reach.</summary>
    public bool HasOwnTruth { get; init; }

    /// <summary>Whether each run of an experiment gets the results of a fit.</summary>
    public bool HasFullResults { get; init; }

    /// <summary>A warning for each key that was changed in vain.</summary>
    /// <param name="changes">Each key's path, and where it was changed.</param>
    public IEnumerable<string> Warnings(IEnumerable<(IReadOnlyList<string> Path, string Place)> changes) =>
        (
            from change in changes
            let reason = WhyIdle([.. change.Path])
            where reason is not null
            select $"{change.Place}: {string.Join('.', change.Path)} {IdleKeys.Phrase}, since {reason}."
        ).Distinct();

    /// <summary>Names the tables of a model that only other commands read; null if it has none.</summary>
    public string? Note(Setting model)
    {
        string[] unread =
        [
            .. from name in TablesOfCommands
            where model[name]?.AsTable is { Count: > 0 } table && table.Keys.All(key => WhyIdle([name, key]) is not null)
            select $"[{name}]",
        ];
        return unread.Length == 0 ? null : $"This command does not use the model's {Phrases.List(unread, "or")}.";
    }

    /// <summary>A clause, to follow "since"; null if the command reads the key.</summary>
    private string? WhyIdle(string[] path) =>
        path switch
        {
            ["checks", ..] or [Truth, "checks", ..] when Use != ModelUse.Check => "only 'shoal check' uses it",
            ["projection", Loops.LoopKeys.MaxHarvestRate] or [Truth, "projection", Loops.LoopKeys.MaxHarvestRate] when Use == ModelUse.ClosedLoop =>
                null,
            ["projection", ..] or [Truth, "projection", ..] when Use is not (ModelUse.Project or ModelUse.ProjectEnsemble) =>
                "only 'shoal project' uses it",
            ["simulation", ..] => WhySimulationIsIdle(path.ElementAtOrDefault(1)),
            [Truth, "simulation", "replicates"] => WhySimulationIsIdle("replicates"),
            [Truth, "title" or "report" or "forecast", ..] => "the truth has no results of its own",
            ["forecast", ..] when Use is ModelUse.SimulationTest or ModelUse.ClosedLoop => "the fits of this experiment make no forecast",
            ["forecast", ..] when Use is ModelUse.Compare or ModelUse.ProjectEnsemble && !HasFullResults =>
                "a run makes its forecast only with compare.full_results = true",
            ["report", "figures", ..] when Use == ModelUse.SimulateStated => "a stated truth has no report",
            ["report", "figures", ..] when !HasReport => "--no-report leaves no figures",
            ["sampler", not "seed", ..] when Use == ModelUse.SimulateStated => "a stated truth is not fitted",
            _ => null,
        };

    /// <param name="key">Of [simulation].</param>
    private string? WhySimulationIsIdle(string? key) =>
        (Use, key) switch
        {
            (ModelUse.Simulate or ModelUse.SimulateStated, _) => null,
            (ModelUse.Check, "truth" or "f" or "curve" or "shape" or "recruits" or "deviations") => "the self-test takes the fit as its truth",
            (ModelUse.Check, _) => null,
            (ModelUse.SimulationTest or ModelUse.ClosedLoop, "replicates") => "an experiment has its own key, replicates",
            (ModelUse.SimulationTest or ModelUse.ClosedLoop, not "truth") when HasOwnTruth => "only the truth simulates. Start the key with 'truth.'",
            (ModelUse.SimulationTest or ModelUse.ClosedLoop, _) => null,
            _ => "this command simulates no data",
        };
}
