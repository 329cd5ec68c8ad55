using System.Diagnostics;

namespace Shoal.Tests.Experiments;

public sealed class ResumeTests : IDisposable
{
    private const string Design =
        "[vary]\n'parameters.m' = { from = 1, to = 3, count = 8 }\n[ensemble]\nweights = 'stacking'\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task After_kills_at_any_moment_the_same_command_gives_the_same_results()
    {
        _scratch.Experiment(Design, "--report", "--out", _scratch["whole"]);
        string[] arguments = _scratch.Arguments(Design, "--report");

        // As soon as the folder is claimed, part-way through the runs, and while the tables are being written.
        Func<bool>[] moments =
        [
            () => Directory.Exists(_scratch["out"]),
            () => Finished() >= 3,
            () => Finished() == 8 && Directory.GetDirectories(_scratch.Root, ".out.shoal-new*").Length > 0,
        ];
        foreach (Func<bool> moment in moments)
        {
            using Process process = Process.Start(
                new ProcessStartInfo(
                    "dotnet",
                    [Path.Combine(AppContext.BaseDirectory, "Shoal.Cli.dll"), .. arguments, "--quiet"]
                )
                {
                    RedirectStandardError = true,
                }
            )!;
            while (!process.HasExited && !moment())
            {
                await Task.Delay(1, TestContext.Current.CancellationToken);
            }

            process.Kill();
            await process.WaitForExitAsync(TestContext.Current.CancellationToken);
        }

        Assert.Contains("Resuming: 8 of 8 runs", Scratch.Shoal(arguments).Error);
        Assert.Equal(_scratch.Contents("whole"), _scratch.Contents("out"));
        Assert.Empty(Directory.GetDirectories(_scratch.Root, ".*"));
    }

    [Fact]
    public void A_damaged_or_missing_checkpoint_is_run_again()
    {
        _scratch.Experiment(Design);
        Dictionary<string, string> before = _scratch.Contents("out");
        string[] files = Directory.GetFiles(_scratch["out/checkpoint"]);
        File.Delete(files[0]);
        File.WriteAllText(files[1], File.ReadAllText(files[1])[..500]);
        File.WriteAllText(files[2], "{}");
        File.WriteAllBytes(files[3], []);
        Assert.Contains("Resuming: 4 of 8 runs", _scratch.Experiment(Design).Error);
        Assert.Equal(before, _scratch.Contents("out"));
    }

    [Theory, InlineData("data"), InlineData("model"), InlineData("seed"), InlineData("set")]
    public void A_changed_input_is_noticed(string what)
    {
        const string Two = "[vary]\n'parameters.m' = [1, 2]";
        _scratch.Experiment(Two);
        string before = _scratch.Table()[0]["K"];
        string[] options = what switch
        {
            "seed" => ["--seed", "2"],
            "set" => ["--set", "parameters.r.cv=0.31"],
            _ => [],
        };
        _scratch.Write(
            "cpue.csv",
            Scratch.Index.Replace("9.1", what == "data" ? "9.2" : "9.1", StringComparison.Ordinal)
        );
        File.AppendAllText(_scratch["model.toml"], what == "model" ? "psi = 0.9" : "");
        Assert.Contains("The inputs of 2 earlier runs have changed", _scratch.Experiment(Two, options).Error);
        _scratch.Experiment(Two, [.. options, "--out", _scratch["fresh"]]);
        Assert.NotEqual(before, _scratch.Table()[0]["K"]);
        Assert.Equal(_scratch.Contents("fresh"), _scratch.Contents("out"));
    }

    [Fact]
    public void New_levels_a_comment_or_a_title_cost_only_the_new_runs()
    {
        _scratch.Experiment("[vary]\n'parameters.m' = [1, 2]");
        _scratch.Write("model.toml", "title = 'New'  # and a comment\n" + _scratch.Read("model.toml"));
        Assert.Contains(
            "Resuming: 2 of 3 runs",
            _scratch.Experiment("[vary]\n'parameters.m' = [3, 2, 1]\n[ensemble]").Error
        );
    }

    [Theory]
    [InlineData("[vary]\n'parameters.m' = [1, 2]")]
    [InlineData("replicates = 2")]
    [InlineData("replicates = 2\nloop.years = 2\nprocedures.p.rule.fmsy_multiple = 0.8")]
    public void A_default_that_is_spelt_out_or_a_file_that_is_renamed_costs_no_run(string text)
    {
        _scratch.Experiment(text);
        File.Move(_scratch["cpue.csv"], _scratch["survey.csv"]);
        string[] same = ["--set", $"data.index={_scratch["survey.csv"]}", "--set", "dynamics.plim=0"];
        Assert.Contains("Resuming: 2 of 2 runs", _scratch.Experiment(text, same).Error);
        Assert.Contains(
            "2 earlier runs have changed",
            _scratch.Experiment(text, [.. same, "--set", "dynamics.plim=0.1"]).Error
        );
    }

    [Theory]
    [InlineData(
        "type = 'index-ratio'",
        "procedures.p.years=2 loop.interval=1 robustness.productivity=1",
        "procedures.p.years=3 loop.lag=0 robustness.hyperstability=0.8 loop.implementation_sd=0.1"
    )]
    [InlineData(
        "type = 'constant-catch', catches = [50, 60]",
        "procedures.p.max_decrease=1",
        "procedures.p.catches=[50,61] procedures.p.max_increase=0.1"
    )]
    [InlineData(
        "rule.fmsy_multiple = 0.8",
        "procedures.p.percentile=50",
        "procedures.p.ess=150 procedures.p.set.parameters.process_variance={prior='inverse-gamma',shape=4,scale=0.01}"
    )]
    [InlineData(
        "type = 'perfect', rule.type = 'hockey-stick'",
        "procedures.p.rule.limit=0.4",
        "procedures.p.rule.limit=0.3 procedures.p.max_catch=40"
    )]
    public void A_closed_loop_is_resumed_by_its_values(string procedure, string same, string different)
    {
        string text = $"replicates = 2\nloop.years = 2\nprocedures.p = {{ {procedure} }}";
        _scratch.Experiment(text);
        Assert.Contains(
            "Resuming: 2 of 2 runs",
            _scratch.Experiment(text, [.. same.Split(' ').SelectMany(change => new[] { "--set", change })]).Error
        );
        Assert.All(different.Split(' '), change =>
        {
            Assert.Contains("2 earlier runs have changed", _scratch.Experiment(text, "--set", change).Error);
            _scratch.Experiment(text);
        });
    }

    [Fact]
    public void An_interruption_says_that_runs_are_kept_and_a_foreign_folder_is_left_alone()
    {
        using var stopped = new CancellationTokenSource();
        stopped.Cancel();
        Outcome outcome = Scratch.Interruptible(_scratch.Arguments(Design), stopped.Token);
        Assert.Equal(130, outcome.Code);
        Assert.Contains("the same command goes on", outcome.Error);

        _scratch.Write("mine/notes.txt", "mine");
        Assert.Equal(2, _scratch.Experiment(Design, "--out", _scratch["mine"]).Code);
        Assert.Single(_scratch.Contents("mine"));
    }

    private int Finished() =>
        Directory.Exists(_scratch["out/checkpoint"])
            ? Directory.GetFiles(_scratch["out/checkpoint"], "*.json").Length
            : 0;
}
