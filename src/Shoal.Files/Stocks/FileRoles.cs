namespace Shoal.Files.Stocks;

/// <summary>Works out what each data file on a command line is for.</summary>
internal static class FileRoles
{
    private static readonly Role[] Order = [Role.Catch, Role.Index, Role.Se];

    /// <summary>
    /// The key of [data] for each file. One file holds everything. Several go by their names and headers, and those that say
    /// nothing take what is left of catch, index and se, in that order.
    /// </summary>
    public static string[] Keys(IReadOnlyList<string> paths, Func<string, Role> roleOfContents)
    {
        if (paths.Count == 1)
        {
            return ["file"];
        }

        Role[] named = [.. paths.Select(path => Sources.RoleOfName(Path.GetFileNameWithoutExtension(path)))];
        Role[] roles = [.. paths.Zip(named, (path, role) => role == Role.Unknown ? roleOfContents(path) : role)];

        // A table of standard errors has the same headers as its indices.
        if (roles is [_, Role.Index, Role.Index] && named[2] == Role.Unknown)
        {
            roles[2] = Role.Unknown;
        }

        Queue<Role> free = new(Order.Except(roles));
        roles =
        [
            .. roles.Select(role =>
                role != Role.Unknown ? role
                : free.TryDequeue(out Role next) ? next
                : Role.Unknown
            ),
        ];
        if (
            roles.Contains(Role.Unknown)
            || !roles.Contains(Role.Catch)
            || (
                !roles.Contains(Role.Index)
                && !roles.Contains(Role.Effort)
                && paths.Count <= Order.Length
                && named.Contains(Role.Unknown)
            )
            || (roles.Contains(Role.Se) && !roles.Contains(Role.Index))
        )
        {
            roles =
                paths.Count <= Order.Length
                    ? Order[..paths.Count]
                    : throw new InputException(
                        Say(
                            $"Shoal cannot tell what each of these {paths.Count} files holds. Give catch, index and se in that order, or name them in a model file."
                        )
                    );
        }

        return [.. roles.Select(role => role.ToString().ToLowerInvariant())];
    }

    /// <summary>What a file's headers say that it holds. A fault in it is left to be found when it is read in earnest.</summary>
    public static Role OfContents(Setting file, Setting data, InputFiles inputs) =>
        InputException.Or(
            () => new Sources(data, inputs).All(file) is [var only] ? only.Role : Role.Unknown,
            _ => Role.Unknown
        );
}
