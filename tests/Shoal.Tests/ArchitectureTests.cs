using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Shoal.Tests;

/// <summary>The rules of docs/architecture.md, judged from what each compiled project refers to.</summary>
public sealed class ArchitectureTests
{
    private static readonly string[] Disk =
    [
        "System.IO.File",
        "System.IO.FileInfo",
        "System.IO.FileStream",
        "System.IO.Directory",
        "System.IO.DirectoryInfo",
    ];

    [Theory]
    [InlineData("Shoal.Numerics", "MathNet.Numerics")]
    [InlineData("Shoal", "Shoal.Numerics")]
    [InlineData("Shoal.Files", "CsvHelper ExcelDataReader Shoal Shoal.Numerics Tomlyn")]
    [InlineData("Shoal.Reports", "OxyPlot OxyPlot.SkiaSharp Shoal Shoal.Numerics SkiaSharp")]
    [InlineData("Shoal.Cli", "Shoal Shoal.Files Shoal.Numerics Shoal.Reports System.CommandLine")]
    public void A_project_uses_only_those_below_it_and_its_own_packages(string project, string allowed) =>
        Assert.Equal(
            allowed.Split(' '),
            Assembly
                .Load(project)
                .GetReferencedAssemblies()
                .Select(used => used.Name!)
                .Where(name => !File.Exists(Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location)!, name + ".dll")))
                .Order(StringComparer.Ordinal)
        );

    [Theory]
    [InlineData("Shoal.Numerics", false, false)]
    [InlineData("Shoal", false, false)]
    [InlineData("Shoal.Reports", false, false)]
    [InlineData("Shoal.Files", true, false)]
    [InlineData("Shoal.Cli", true, true)]
    public void Only_the_outer_projects_touch_the_disk_or_the_console(string project, bool disk, bool console)
    {
        HashSet<string> types = TypesUsedBy(project);
        Assert.Equal((disk, console), (types.Overlaps(Disk), types.Contains("System.Console")));
        Assert.DoesNotContain(types, type => type.StartsWith("System.Net.Http", StringComparison.Ordinal) || type == "System.Random");
    }

    /// <summary>Checks, advice and experiments are written once for every kind of model. They may share the names of its quantities.</summary>
    [Theory]
    [InlineData("Checks")]
    [InlineData("Advice")]
    [InlineData("Experiments")]
    public void Shared_work_knows_no_one_model(string folder) =>
        Assert.All(Directory.GetFiles(Path.Combine(Repository.Root, "src", "Shoal", folder), "*.cs"), file =>
            Assert.DoesNotMatch(@"\b(ProductionFit|ProductionProblem|AgeStructuredFit|AgeProblem|CpueFit)\b", File.ReadAllText(file))
        );

    private static HashSet<string> TypesUsedBy(string project)
    {
        using var image = new PEReader(File.OpenRead(Assembly.Load(project).Location));
        MetadataReader metadata = image.GetMetadataReader();
        return
        [
            .. metadata
                .TypeReferences.Select(metadata.GetTypeReference)
                .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}"),
        ];
    }
}
