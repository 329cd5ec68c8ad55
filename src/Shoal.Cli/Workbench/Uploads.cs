using Shoal.Files;
using Shoal.Files.Models;
using Shoal.Files.Results;

namespace Shoal.Cli.Workbench;

/// <summary>Saves the files that are dropped or pasted in. None ever replaces another.</summary>
internal static class Uploads
{
    /// <summary>A program or a page is not taken, so that nothing that comes in can be run by a slip of the mouse.</summary>
    public static readonly string[] Endings =
    [
        ".csv",
        ".tsv",
        ".txt",
        ".prn",
        ".xlsx",
        ".xlsm",
        ".xls",
        ".dat",
        ".inp",
        ".a7inp",
        ".rds",
        ".rdata",
        ".rda",
        ".dput",
        ".toml",
    ];

    public static bool IsData(string path) =>
        Endings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>Refuses a file by its name and its length, before any of it is sent.</summary>
    public static void Check(string name, long length)
    {
        WorkFolder.CheckName(name);
        Refusals.Require(
            IsData(name),
            Say($"'{name}' is not a kind of file that Shoal reads. It takes {List(Endings, "or")}.")
        );
        int limit = ModelSettings.IsModelFile(name) ? FileLimits.ModelBytes : FileLimits.TableBytes;
        Refusals.Require(length <= limit, Say($"'{name}' passes the limit of {FileLimits.InMegabytes(limit)}."));
        Refusals.Require(length > 0, Say($"{name}: there is nothing in it."));
    }

    /// <summary>Gives the name that the file has in the folder. One that is there already with the same contents is not saved again.</summary>
    public static async Task<string> Save(
        Desk desk,
        string name,
        long length,
        Stream body,
        CancellationToken cancellation
    )
    {
        Check(name, length);
        var bytes = new byte[length];
        await body.ReadExactlyAsync(bytes, cancellation);
        string hash = Sha256.Of(bytes);
        lock (desk.Gate)
        {
            string free = desk.Folder.FreeName(Path.GetFileNameWithoutExtension(name), Path.GetExtension(name), taken =>
                desk.Folder.Stamp(taken) == hash
            );
            if (desk.Folder.Stamp(free) != hash)
            {
                WholeFile.Write(desk.Folder.Resolve(free), stream => stream.Write(bytes), overwrite: false);
            }

            return free;
        }
    }
}
