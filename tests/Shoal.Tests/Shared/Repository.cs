using Shoal.Files;
using Shoal.Production;

namespace Shoal.Tests.Shared;

/// <summary>Finds the checkout, and the reference material that may sit beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string SharedFolder => Path.GetFullPath(Path.Combine(Root, "..", "shared"));

    public static bool HasShared => Directory.Exists(Path.Combine(SharedFolder, "reference"));

    public static string[] AsapCases =>
        [
            "simple",
            "snema-yellowtail",
            "bluefish",
            "summer-flounder",
            "white-hake",
            "witch-flounder",
            "tautog",
            "options-simulated",
            "albacore-simulated",
        ];

    public static string Reference(params string[] parts) => Path.Combine([SharedFolder, "reference", .. parts]);

    public static string ReferenceModelFile(string name) =>
        Path.Combine(Root, "tests", "reference-models", name + ".toml");

    /// <summary>The KEY=VALUE settings that point a reference case's model file at its data.</summary>
    public static IEnumerable<string> ReferenceData(string name) =>
        new[] { ("catch", "catch.csv"), ("index", "cpue.csv"), ("se", "se.csv") }
            .Select(file =>
                (
                    Key: file.Item1,
                    Path: name == "metapopulation"
                        ? Reference(name, file.Item2)
                        : Reference("production", name, file.Item2)
                )
            )
            .Where(file => File.Exists(file.Path))
            .Select(file => $"data.{file.Key}={file.Path}");

    public static ProductionModel ReferenceModel(string name, params string[] overrides) =>
        ModelFile.ReadProduction(ReferenceModelFile(name), [.. ReferenceData(name), .. overrides]);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Shoal.slnx")))
        {
            folder = folder.Parent
                ?? throw new InvalidOperationException("This program must be run from a build inside the checkout.");
        }

        return folder.FullName;
    }
}
