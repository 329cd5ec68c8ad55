using System.Text;
using Shoal.Files.Models;
using Shoal.Files.Results;
using Shoal.Files.Toml;

namespace Shoal.Cli.Workbench;

/// <summary>The examples that are built into the program. Each is copied to a folder of its own, where it can be changed freely.</summary>
internal static class Examples
{
    public static readonly (string Name, Message Title, Message About)[] All =
    [
        (
            "simulated",
            Say("A stock with three indices"),
            Say("Simulated catches and indices, in a surplus production model. Start here.")
        ),
        (
            "illex",
            Say("Argentine shortfin squid"),
            Say("Real catches and CPUE of a short-lived stock, from a published table.")
        ),
        (
            "quarterly",
            Say("Catches by quarter"),
            Say("Simulated seasonal catches and two surveys, in continuous time.")
        ),
        (
            "ages",
            Say("A stock with ages"),
            Say("A simulated trawl fishery and its survey, in an age-structured model.")
        ),
        ("logbook", Say("A logbook"), Say("Simulated records of fishing, made into an index of abundance.")),
    ];

    /// <summary>Gives its model file. Any of its files that are there already stay as they are.</summary>
    public static string Open(Desk desk, string name)
    {
        string[] files =
        [
            .. typeof(Examples)
                .Assembly.GetManifestResourceNames()
                .Where(file => file.StartsWith($"example-{name}/", StringComparison.Ordinal)),
        ];
        foreach (
            string file in files
                .Where(file => !File.Exists(desk.Folder.Resolve(file)))
                .OrderBy(ModelSettings.IsModelFile)
        )
        {
            byte[] bytes = Server.Resource(file);
            if (
                ModelSettings.IsModelFile(file)
                && SettingsFile.Of(file, bytes, desk.Families) is { Root: { } root } model
            )
            {
                bytes = Encoding.UTF8.GetBytes(
                    model.With(
                        root.ChangesTo(root.WithPaths(model.Keys, path => Path.GetFileName(path.Text())), model.Keys)
                    )
                );
            }

            WholeFile.Write(desk.Folder.Resolve(file), stream => stream.Write(bytes), overwrite: false);
        }

        desk.Relist();
        return files.Single(ModelSettings.IsModelFile);
    }
}
