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
    [InlineData("Shoal.Files", "CsvHelper ExcelDataReader SharpCompress Shoal Shoal.Numerics Tomlyn")]
    [InlineData(
        "Shoal.Reports",
        "DocumentFormat.OpenXml DocumentFormat.OpenXml.Framework HarfBuzzSharp OxyPlot OxyPlot.SkiaSharp Shoal SkiaSharp SkiaSharp.HarfBuzz"
    )]
    [InlineData("Shoal.Cli", "ASP.NET Shoal Shoal.Files Shoal.Numerics Shoal.Reports System.CommandLine")]
    public void A_project_uses_only_those_below_it_and_its_own_packages(string project, string allowed) =>
        Assert.Equal(
            allowed.Split(' '),
            Assembly
                .Load(project)
                .GetReferencedAssemblies()
                .Select(used => used.Name!)
                .Where(name =>
                    !File.Exists(Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location)!, name + ".dll"))
                )
                .Select(name => name.StartsWith("Microsoft.", StringComparison.Ordinal) ? "ASP.NET" : name)
                .Distinct()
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
        Assert.DoesNotContain(types, type =>
            type.StartsWith("System.Net.Http", StringComparison.Ordinal) || type == "System.Random"
        );
    }

    /// <summary>Outside its own folder, a family is named only where it is listed, by the released wrappers and by other programs' formats.</summary>
    [Theory]
    [InlineData("Shoal", "Shoal.Families.FamilyList")]
    [InlineData("Shoal.Files", "Shoal.Files.ModelFile Shoal.Files.Foreign")]
    [InlineData("Shoal.Reports", "")]
    [InlineData("Shoal.Cli", "")]
    public void No_type_names_a_family_but_its_own(string project, string allowed)
    {
        string[] exceptions = allowed.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string[] breaches =
        [
            .. from type in Assembly.Load(project).GetTypes()
            where !exceptions.Any(type.FullName!.StartsWith)
            from used in CompiledTypes.UsedBy(type)
            where FamilyOf(used) is { } family && family != FamilyOf(type)
            select $"{type.FullName} uses {used.FullName}",
        ];
        Assert.True(breaches is [], string.Join('\n', breaches.Distinct()));
    }

    [Fact]
    public void That_search_finds_a_family_in_a_signature_and_in_a_body()
    {
        Assert.Contains(typeof(Shoal.Production.ProductionModel), CompiledTypes.UsedBy(typeof(Shoal.Files.ModelFile)));
        Assert.Contains(typeof(Shoal.Production.ProductionFamily), CompiledTypes.UsedBy(typeof(FamilyList)));
    }

    /// <summary>The namespace of the family that a type belongs to. A logbook is data, which any family may read.</summary>
    private static string? FamilyOf(Type type) =>
        type.FullName?.Split('+')[0] is "Shoal.Cpue.Logbook" or "Shoal.Cpue.LogbookColumn"
            ? null
            : FamilyList
                .Standard.All.Select(family => family.GetType().Namespace!)
                .FirstOrDefault(home => $"{type.Namespace}.".StartsWith($"{home}.", StringComparison.Ordinal));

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
