namespace Shoal.Files.Results;

/// <summary>Writes every file that Shoal makes. One that cannot be written whole is removed, and the error names it.</summary>
internal static class WholeFile
{
    /// <summary>The ending of what a killed process may leave behind.</summary>
    public const string Temporary = ".tmp";

    public static void Write(string path, byte[] bytes) => Write(path, stream => stream.Write(bytes));

    /// <summary>Writes under a temporary name and then renames, so that the file appears whole or not at all, even after a kill.</summary>
    /// <param name="path">The file.</param>
    /// <param name="content">Writes its bytes.</param>
    /// <param name="overwrite">Whether it may replace a file.</param>
    /// <param name="stem">What the temporary name starts with, if not the file's own.</param>
    public static void Write(string path, Action<Stream> content, bool overwrite = true, string? stem = null)
    {
        // The name is random, since processes on other machines can have this one's number.
        string temporary = $"{stem ?? path}.{Guid.NewGuid():N}{Temporary}";
        Create(temporary, path, content);
        Guarded(temporary, path, () =>
        {
            CreateFolderOf(path);
            File.Move(temporary, path, overwrite);
        });
    }

    /// <summary>Writes a file in place, where nothing looks for it yet.</summary>
    /// <param name="path">The file.</param>
    /// <param name="shown">The name by which the user will know it.</param>
    /// <param name="content">Writes its bytes.</param>
    public static void Create(string path, string shown, Action<Stream> content) => Guarded(path, shown, () =>
        {
            CreateFolderOf(path);
            using var file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0);
            using var watched = new WatchedStream(file);
            using (var buffered = new BufferedStream(watched))
            {
                content(buffered);
            }

            if (watched.Failure is { } cause)
            {
                // Windows cannot delete a file that is open.
                file.Dispose();
                Discard(path);
                throw NotWritten(shown, cause);
            }
        });

    private static void CreateFolderOf(string path) =>
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);

    private static void Guarded(string written, string shown, Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Discard(written);
            throw NotWritten(shown, WatchedStream.CauseOf(error));
        }
    }

    private static InputException NotWritten(string shown, Message cause) =>
        new(Say($"'{shown}' could not be written. {cause} Any earlier results are as they were."));

    private static void Discard(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The failure to write it is the one that the user needs to hear of.
        }
    }
}
