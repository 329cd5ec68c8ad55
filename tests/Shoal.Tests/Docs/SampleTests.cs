using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Shoal.Tests.Docs;

/// <summary>The manual's commands and code, run outside the checkout with the packed tool and the packed libraries.</summary>
[Slow]
public sealed class SampleTests : IClassFixture<Installation>, IDisposable
{
    /// <summary>Lines that the tests below run in their own way, or that run the tests. <see cref="Cli.SlurmTests"/> runs the one for Slurm.</summary>
    private const string Apart = @"^(\./install|\./package|dotnet (test$|run|new|add|nuget))|--slurm|^shoal open";

    /// <summary>The posteriors of these take a minute to sample, so the commands get a few draws, which do not converge.</summary>
    private const string Slow = "studies/illex/(experiment|single-stock|two-stocks).toml";

    private readonly Scratch _scratch = new();
    private readonly Installation _tool;

    public SampleTests(Installation tool)
    {
        _tool = tool;
        Manual.CopyCutShort(_scratch);
    }

    /// <summary>The Chinese README has the same commands as the English one.</summary>
    public static TheoryData<string> PagesWithCommands =>
        [
            .. Manual.Pages.Where(page =>
                page != "README.zh.md" && Manual.Commands(page).Any(line => !Regex.IsMatch(line, Apart))
            ),
        ];

    private static string Packages => Path.Combine(Repository.Root, "artifacts", "package", "release");

    public void Dispose() => _scratch.Dispose();

    [Theory, MemberData(nameof(PagesWithCommands))]
    public void The_commands_of_a_page_work_in_order(string page)
    {
        foreach (string line in Manual.Commands(page).Where(line => !Regex.IsMatch(line, Apart)))
        {
            bool isSlow = Regex.IsMatch(line, Slow);
            Outcome outcome = _tool.Shell(
                _scratch.Root,
                isSlow ? line + " --set sampler.method=nuts --set sampler.draws=20" : line
            );
            Assert.True(outcome.Code == 0 || (isSlow && outcome.Code == 3), $"{line}\n{outcome.Out}");
            Assert.All(Regex.Matches(outcome.Out, @"(?m)^Report: (.*\.html)"), report =>
                Assert.Contains("</html>", _scratch.Read(report.Groups[1].Value))
            );
        }
    }

    [Fact]
    public void The_first_command_works_from_the_checkout()
    {
        string line = Manual.Commands("README.md")[0];
        Assert.StartsWith("dotnet run", line);

        // Packing has built the same configuration.
        Assert.Contains(
            "In 2014 the stock was",
            Succeed($"{line.Replace(" -- ", " --no-build -- ")} --out '{_scratch["out"]}'", Repository.Root)
        );
    }

    [Fact]
    public void The_tool_is_precompiled_and_draws_PNG()
    {
        Succeed("shoal fit examples/illex/model.toml --set report.figures=png");
        Assert.True(File.Exists(_scratch["results/figures/kobe.png"]));

        // Precompiled code carries the signature "RTR" in its header.
        using ZipArchive tool = ZipFile.OpenRead(
            Directory.GetFiles(Packages, "Shoal.Cli.*-*.nupkg").MaxBy(File.GetLastWriteTimeUtc)!
        );
        using var assembly = new MemoryStream();
        tool.Entries.Single(entry => entry.Name == "Shoal.Numerics.dll").Open().CopyTo(assembly);
        Assert.True(assembly.ToArray().AsSpan().IndexOf("RTR\0"u8) > 0);
    }

    /// <summary>It is not precompiled here, which would take minutes.</summary>
    [Fact]
    public void An_archive_runs_with_no_dotnet()
    {
        string platform = RuntimeInformation.RuntimeIdentifier;
        string name = $"shoal-{Product.Version}-{platform}";
        Succeed($"PRECOMPILE=false ARCHIVES='{_scratch.Root}' ./package {platform}", Repository.Root);
        Succeed(
            $"tar -xzf {name}.tar.gz && cd {name} && env -i DOTNET_ROOT=/none ./shoal fit examples/illex/model.toml --set report.figures=png"
        );
        Assert.True(File.Exists(_scratch[$"{name}/results/figures/kobe.png"]));
        Assert.All(["netcore", "aspnetcore"], runtime =>
            Assert.NotEmpty(
                Directory.GetFiles(_scratch[$"{name}/licences/microsoft.{runtime}.app.runtime.{platform}"], "LICENSE*")
            )
        );

        // The launcher, as a double click starts it. It has no browser to open here.
        Succeed(
            $"env -i HOME=\"$PWD\" PATH=/none {name}/open-shoal.sh >address & until [ -s address ]; do kill -0 $! || exit 1; sleep 0.1; done; kill $!; wait $!"
        );
        Assert.StartsWith("http://127.0.0.1:", _scratch.Read("address"));
        Assert.True(Directory.Exists(_scratch["Shoal"]));
    }

    [Fact]
    public void R_runs_the_command_and_the_posterior_package_agrees_with_its_summary()
    {
        Needs.R();
        const string Check =
            "cat('\\n', posterior::ess_bulk(posterior::extract_variable_matrix(draws, 'MSY')), median(draws$MSY))";
        _scratch.Write("sample.R", Assert.Single(Manual.Pages.SelectMany(page => Manual.Blocks(page, "r"))) + Check);
        double[] theirs =
        [
            .. Succeed("Rscript sample.R").Split('\n')[^1].Trim().Split(' ').Select(text => text.ToNumber()),
        ];
        System.Text.Json.JsonElement ours = _scratch.Json("results/summary.json").At("quantities", "MSY");
        Trials.AssertAllClose(theirs, [ours.Number("ess_bulk"), ours.Number("q50")], 1e-3);
    }

    /// <summary>Each sample becomes a method of one program, which is made as docs/library.md says.</summary>
    [Fact]
    public void The_CSharp_samples_work_in_a_new_project_and_give_the_command_s_results()
    {
        string[] samples = [.. Manual.Pages.SelectMany(page => Manual.Blocks(page, "csharp")).Distinct()];
        string cache = Succeed("dotnet nuget locals global-packages --list").Split(": ")[1].Trim();

        // Shoal's packages are unpacked into a folder of their own, so that no cached build of the same version is used.
        _scratch.Write(
            "Directory.Build.props",
            $"""
            <Project><PropertyGroup>
              <RestorePackagesPath>{_scratch[
                "unpacked"
            ]}</RestorePackagesPath><RestoreAdditionalProjectFallbackFolders>{cache}</RestoreAdditionalProjectFallbackFolders>
              <UseCurrentRuntimeIdentifier>true</UseCurrentRuntimeIdentifier><TreatWarningsAsErrors>true</TreatWarningsAsErrors><TieredPGO>false</TieredPGO>
            </PropertyGroup></Project>
            """
        );
        string[] steps =
        [
            .. Manual.Commands("docs/library.md").Select(line => line.Replace("artifacts/package/release", Packages)),
        ];
        Array.ForEach(steps[..^1], line => Succeed(line));
        foreach ((int i, string sample) in samples.Index())
        {
            _scratch.Write($"my-app/Sample{i}.cs", AsMethod(sample, $"Sample{i}"));
        }

        // The README's comes first, and its results are set aside.
        _scratch.Write(
            "my-app/Program.cs",
            string.Concat(
                samples.Select(
                    (_, i) =>
                        $"Sample{i}.Sample.Run();\n{(i == 0 ? "Directory.Move(\"results\", \"by-library\");\n" : "")}"
                )
            )
        );
        Assert.Matches("(?s)^MSY.*Green", Succeed(steps[^1]));
        Succeed("shoal fit examples/illex/model.toml --out by-tool");
        Assert.Equal(_scratch.Contents("by-tool"), _scratch.Contents("by-library"));
    }

    private static string AsMethod(string sample, string name)
    {
        var root = (CompilationUnitSyntax)CSharpSyntaxTree.ParseText(sample).GetRoot();
        ILookup<bool, string> parts = root.Members.ToLookup(
            member => member is GlobalStatementSyntax,
            member => member.ToFullString()
        );
        return $"{root.Usings.ToFullString()}namespace {name};\nstatic class Sample {{ public static void Run() {{\n{string.Concat(parts[true])}}} }}\n{string.Concat(parts[false])}";
    }

    private string Succeed(string line, string? folder = null)
    {
        Outcome outcome = _tool.Shell(folder ?? _scratch.Root, line);
        Assert.True(outcome.Code == 0, $"{line}\n{outcome.Out}");
        return outcome.Out;
    }
}
