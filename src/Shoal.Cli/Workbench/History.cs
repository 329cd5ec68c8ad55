using Shoal.Files;
using Shoal.Files.Results;

namespace Shoal.Cli.Workbench;

/// <summary>
/// Writes the changes to a model's files, and takes them back. A file is replaced only if it is still as this expects, so that nothing
/// that was done to it elsewhere is lost.
/// </summary>
internal sealed class History(WorkFolder folder)
{
    private const int MostSteps = 200;

    private readonly List<Step> _done = [];
    private readonly List<Step> _undone = [];

    /// <summary>What would be undone; null if nothing would.</summary>
    public Message? Last => _done.LastOrDefault()?.What;

    public Message? Next => _undone.LastOrDefault()?.What;

    public static InputException Conflict(string path) =>
        new(
            Say(
                $"{path} was changed on disk or in another tab, so your change was not made. The page now shows the file as it is."
            )
        );

    /// <param name="file">The file as it was read.</param>
    /// <param name="text">Its new text; null to delete it.</param>
    /// <param name="what">The change, in a word or two.</param>
    /// <param name="gesture">The changes of one drag or one spell of typing share this, and are undone together.</param>
    public void Write(SettingsFile file, string? text, Message what, string? gesture = null)
    {
        var step = new Step(file.Path, file.Bytes, text is null ? null : file.Encoded(text), what, gesture);
        if (text == file.Text && file.Bytes is not null)
        {
            return;
        }

        Replace(step.Path, step.Before, step.After);
        if (
            gesture is not null
            && _done is [.., var last]
            && last.Gesture == gesture
            && AreSame(last.After, step.Before)
        )
        {
            step = step with { Before = last.Before };
            _done.Remove(last);
        }

        _done.Add(step);
        _done.RemoveRange(0, Math.Max(0, _done.Count - MostSteps));
        _undone.Clear();
    }

    /// <summary>Gives what was undone, if anything was.</summary>
    public Message? Undo() => Reverse(_done, _undone);

    public Message? Redo() => Reverse(_undone, _done);

    private static bool AreSame(byte[]? one, byte[]? other) =>
        one is null || other is null ? one == other : one.SequenceEqual(other);

    private Message? Reverse(List<Step> from, List<Step> to)
    {
        if (from is not [.., var step])
        {
            return null;
        }

        if (!AreSame(folder.Read(step.Path), step.After))
        {
            from.RemoveAll(other => other.Path == step.Path);
            throw new InputException(
                Say($"{step.Path} has been changed on disk since then, so that step is left as it is.")
            );
        }

        Replace(step.Path, step.After, step.Before);
        from.RemoveAt(from.Count - 1);
        to.Add(step with { Before = step.After, After = step.Before, Gesture = null });
        return step.What;
    }

    private void Replace(string path, byte[]? expected, byte[]? bytes)
    {
        var file = new FileInfo(folder.Resolve(path));
        Refusals.Require(!(file.Exists && file.IsReadOnly), Say($"{path} is read-only, so it was not changed."));
        Refusals.Require(
            !(bytes?.Length > FileLimits.ModelBytes),
            Say($"'{path}' passes the limit of {FileLimits.InMegabytes(FileLimits.ModelBytes)}.")
        );
        if (!AreSame(folder.Read(path), expected))
        {
            throw Conflict(path);
        }

        if (bytes is null)
        {
            file.Delete();
            return;
        }

        WholeFile.Write(file.FullName, stream => stream.Write(bytes), overwrite: expected is not null);
    }

    /// <summary>A file's bytes before and after a change. Null stands for no file.</summary>
    private sealed record Step(string Path, byte[]? Before, byte[]? After, Message What, string? Gesture);
}
