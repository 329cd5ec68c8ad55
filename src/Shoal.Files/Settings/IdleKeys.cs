namespace Shoal.Files.Settings;

/// <summary>
/// Notes on keys that the other settings leave with nothing to do. They are not refused, since an experiment varies one key over a base
/// that must serve every level.
/// </summary>
internal sealed class IdleKeys
{
    public const string Phrase = "has no effect";

    private readonly List<string> _notes = [];

    public IEnumerable<string> Notes => _notes.Distinct();

    /// <param name="isIdle">Whether the key would have no effect. A results folder's model.toml spells out the defaults, so those do not count.</param>
    /// <param name="setting">Null if it was not given.</param>
    /// <param name="reason">A clause, to follow "since".</param>
    public void Note(bool isIdle, Setting? setting, string reason)
    {
        if (isIdle && setting is not null)
        {
            _notes.Add($"{setting.Origin.Place}: {string.Join('.', setting.Key)} {Phrase}, since {reason}.");
        }
    }

    /// <summary>A model can be fitted whatever its [projection] says, but should not seem to have accepted that table.</summary>
    public void NoteProjection(Setting root, Action check)
    {
        try
        {
            if (root["projection"] is not null)
            {
                check();
            }
        }
        catch (InputException error)
        {
            _notes.Add($"[projection] {Phrase} here, and 'shoal project' would refuse it. {error.Message}");
        }
    }
}
