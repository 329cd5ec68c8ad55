namespace Shoal.Keys;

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
/// Finds the keys of a model that one command does not read. A model file serves every command, so its other tables get only a note.
/// A key that was changed for this very command gets a warning.
/// </summary>
/// <param name="Use">The command.</param>
/// <param name="HasReport">False under --no-report.</param>
internal sealed record Usage(ModelUse Use, bool HasReport)
{
    /// <summary>Whether an experiment's truth is a file of its own, which the base's [simulation] does not reach.</summary>
    public bool HasOwnTruth { get; init; }

    /// <summary>Whether each run of an experiment gets the results of a fit.</summary>
    public bool HasFullResults { get; init; }

    /// <summary>Whether the key in question is one of the truth's.</summary>
    public bool IsOfTruth { get; private init; }

    /// <summary>Whether its fits are checked too, or peeled for a rho adjustment.</summary>
    public bool IsChecked { get; init; }

    public bool IsAgainstTruth => Use is ModelUse.SimulationTest or ModelUse.ClosedLoop;

    /// <summary>Why a key that only shapes results has no effect on a truth; null for any other model.</summary>
    public Message? OfResults => IsOfTruth ? Say("the truth has no results of its own") : null;

    /// <summary>A warning if a key was changed in vain, and otherwise null.</summary>
    /// <param name="keys">Those of the model that was changed.</param>
    /// <param name="path">The key's path, which starts with "truth" if that model is an experiment's truth.</param>
    /// <param name="place">Where it was changed.</param>
    public Message? Warning(Shape keys, IReadOnlyList<string> path, Message place)
    {
        bool isOfTruth = path[0] == Experiments.ExperimentKeys.Truth;
        Message? reason = (this with { IsOfTruth = isOfTruth }).WhyUnread(keys, path.Skip(isOfTruth ? 1 : 0));
        return reason is null ? null : Key.NoEffect(place, path, reason);
    }

    /// <summary>Names the tables of a model that only other commands read; null if it has none.</summary>
    public Message? Note(Shape keys, Setting model)
    {
        string[] unread =
        [
            .. from name in CommonKeys.TablesOfCommands
            where
                model[name]?.AsTable is { Count: > 0 } table
                && table.Keys.All(key => WhyUnread(keys, [name, key]) is not null)
            select $"[{name}]",
        ];
        return unread is [] ? null : Say($"This command does not use the model's {List(unread, "or")}.");
    }

    private Message? WhyUnread(Shape? shape, IEnumerable<string> path)
    {
        Func<Usage, Message?>? deepest = null;
        foreach (string name in path)
        {
            deepest = shape?.Find(name)?.Unread ?? deepest;
            shape = shape?.Child(name);
        }

        return deepest?.Invoke(this);
    }
}
