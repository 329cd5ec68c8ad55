using System.Diagnostics;

namespace Shoal.Tests.Files;

/// <summary>The command in a process of its own, whose writes the system refuses.</summary>
public sealed class FailedWriteTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>The limit is in blocks of 512 bytes.</summary>
    [Theory]
    [InlineData("fit model.toml --no-report", 100, "results/draws.csv")]
    [InlineData("fit model.toml --no-report --set sampler.draws=20", 1, "results/summary.json")]
    [InlineData("experiment experiment.toml --no-report", 20, "results/checkpoint/")]
    [InlineData("experiment experiment.toml --no-report --out new", 0, "new/run.json")]
    public async Task A_file_that_is_too_large_is_named_and_earlier_results_stay_whole(
        string command,
        int blocks,
        string file
    )
    {
        Needs.Unix();
        _scratch.Arguments("[vary]\n'parameters.m' = [2]");
        Scratch.Shoal(
            "fit",
            _scratch["model.toml"],
            "--no-report",
            "--set",
            "sampler.draws=30",
            "--out",
            _scratch["results"]
        );
        Dictionary<string, string> before = _scratch.Contents("");
        Outcome outcome = await Shell($"ulimit -f {blocks}; exec dotnet \"$0\" {command}");
        Assert.Equal(2, outcome.Code);
        Assert.Matches(
            $"Error: '[^']*{file}[^']*' could not be written. It would pass the limit on the size of a file",
            outcome.Error
        );
        Assert.Equal(before, _scratch.Contents(""));
    }

    [Fact]
    public void A_file_whose_place_is_taken_is_named()
    {
        const string Text = "[vary]\n'parameters.m' = [2]";
        _scratch.Experiment(Text);
        string checkpoint = Directory.GetFiles(_scratch["out/checkpoint"])[0];
        File.Delete(checkpoint);
        Directory.CreateDirectory(checkpoint);
        Dictionary<string, string> before = _scratch.Contents("out");
        Outcome outcome = _scratch.Experiment(Text);
        Assert.Equal(2, outcome.Code);
        Assert.Contains($"'{checkpoint}' could not be written.", outcome.Error);
        Assert.Equal(before, _scratch.Contents("out"));
    }

    [Fact]
    public async Task A_failure_of_standard_output_is_reported()
    {
        Needs.Unix();
        Outcome outcome = await Shell("ulimit -f 0; exec dotnet \"$0\" --help >help.txt");
        Assert.Equal(2, outcome.Code);
        Assert.Contains("Standard output could not be written.", outcome.Error);
    }

    /// <summary>The runtime's double mapping of code is itself a large file.</summary>
    private async Task<Outcome> Shell(string script)
    {
        using var running = new Running(
            new ProcessStartInfo("sh", ["-c", script, Path.Combine(AppContext.BaseDirectory, "Shoal.Cli.dll")])
            {
                WorkingDirectory = _scratch.Root,
                Environment = { ["DOTNET_EnableWriteXorExecute"] = "0" },
            }
        );
        return await running.End();
    }
}
