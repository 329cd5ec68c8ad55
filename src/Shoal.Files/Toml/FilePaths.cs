namespace Shoal.Files.Toml;

internal static class FilePaths
{
    /// <summary>The path that a setting names, as seen from the working folder. Windows' backslashes work on any system.</summary>
    public static string FilePath(this Setting file)
    {
        string path = file.Text();
        if (path.Length == 0 || path.Any(char.IsControl))
        {
            throw path.Length == 0
                ? file.Fault(Say($"expected the name of a file, but found {file.Describe()}."))
                : file.Fault(
                    Say(
                        "in double quotes a backslash starts an escape, such as \\t for a tab. Write the path with / or in single quotes."
                    )
                );
        }

        string asWritten = Path.Combine(file.Origin.Folder, path);
        string forward = path.Replace('\\', '/');
        return OperatingSystem.IsWindows() || File.Exists(asWritten) ? asWritten
            : forward is [_, ':', '/', ..] ? forward
            : Path.Combine(file.Origin.Folder, forward);
    }

    /// <summary>A copy of a setting for writing, with other text for each path within it.</summary>
    /// <param name="setting">The setting.</param>
    /// <param name="shape">Its declaration; null if no paths are to be looked for.</param>
    /// <param name="replace">Gives the text for a path.</param>
    /// <param name="sorts">Whether keys are put in order, so that the copy does not depend on how they were written.</param>
    public static Setting WithPaths(
        this Setting setting,
        Shape? shape,
        Func<Setting, string> replace,
        bool sorts = false
    ) =>
        setting switch
        {
            { AsList: { } items } => Setting.Of(items.Select(item => item.WithPaths(shape?.Items, replace, sorts))),
            { AsTable: { } table } => Setting.Of(
                table
                    .OrderBy(entry => sorts ? entry.Key : "", StringComparer.Ordinal)
                    .Select(entry =>
                        (
                            entry.Key,
                            (Setting?)
                                entry.Value.WithPaths(shape?.Find(entry.Key)?.Shape ?? shape?.Named, replace, sorts)
                        )
                    )
            ),
            _ => shape is { IsPath: true } && setting.IsText ? replace(setting) : setting.CopyAs([]),
        };
}
