using System.Diagnostics;
using System.IO.Compression;
using System.Text.RegularExpressions;

namespace Shoal.Tests.Cli;

/// <summary>The packages, used outside the checkout as the README says.</summary>
public sealed class InstalledToolTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_packed_tool_and_the_packed_library_give_the_same_results()
    {
        Needs.Unix();
        string packages = Path.Combine(Repository.Root, "artifacts", "package", "release"),
            readme = File.ReadAllText(Path.Combine(Repository.Root, "README.md"));
        Run(Path.Combine(Repository.Root, "install"), _scratch["tools"]);
        foreach (string file in Directory.GetFiles(Path.GetDirectoryName(Scratch.Example("illex"))!))
        {
            _scratch.Write($"examples/illex/{Path.GetFileName(file)}", File.ReadAllBytes(file));
        }

        Assert.Contains(
            "In 2014 the stock was",
            Run(_scratch["tools/shoal"], "fit", "examples/illex/model.toml", "--out", "by-tool", "--set", "report.figures=png")
        );
        Assert.True(File.Exists(_scratch["by-tool/figures/kobe.png"]));

        // Precompiled code carries the signature "RTR" in its header.
        using (ZipArchive tool = ZipFile.OpenRead(Directory.GetFiles(packages, "Shoal.Cli.*-*.nupkg").MaxBy(File.GetLastWriteTimeUtc)!))
        using (var assembly = new MemoryStream())
        {
            tool.Entries.Single(entry => entry.Name == "Shoal.Numerics.dll").Open().CopyTo(assembly);
            Assert.True(assembly.ToArray().AsSpan().IndexOf("RTR\0"u8) > 0);
        }

        // The packages are unpacked into a folder of their own, so that no cached build of the same version is used.
        _scratch.Write("Program.cs", Regex.Match(readme, "```csharp\n(.*?)```", RegexOptions.Singleline).Groups[1].Value);
        _scratch.Write(
            "app.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings><UseCurrentRuntimeIdentifier>true</UseCurrentRuntimeIdentifier>
                <RestoreAdditionalProjectSources>{packages}</RestoreAdditionalProjectSources><RestorePackagesPath>{_scratch[
                "unpacked"
            ]}</RestorePackagesPath>
                <RestoreAdditionalProjectFallbackFolders>{Run("dotnet", "nuget", "locals", "global-packages", "--list").Split(": ")[
                1
            ].Trim()}</RestoreAdditionalProjectFallbackFolders>
                <DefaultItemExcludes>tools/**;unpacked/**</DefaultItemExcludes>
              </PropertyGroup>
              <ItemGroup><PackageReference Include="Shoal.Files" Version="{Product.Version}" /><PackageReference Include="Shoal.Reports" Version="{Product.Version}" /></ItemGroup>
            </Project>
            """
        );
        Assert.Contains("MSY", Run("dotnet", "run", "--disable-build-servers"));
        Assert.Equal(_scratch.Read("by-tool/summary.json"), _scratch.Read("results/summary.json"));
        Assert.Equal(_scratch.Read("by-tool/report.html"), _scratch.Read("results/report.html"));
    }

    private string Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = _scratch.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A build server that outlived the command would hold its output open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        start.Environment["UseSharedCompilation"] = "false";
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program} failed:\n{output}\n{errors.Result}");
        return output;
    }
}
