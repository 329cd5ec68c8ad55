using System.Diagnostics;
using System.Text.RegularExpressions;
using Shoal.Cli.Cluster;
using Shoal.Files.Experiments;

namespace Shoal.Tests.Cli;

/// <summary>A throwaway Slurm cluster on loopback, started by the first test that needs it. Its arrays hold at most 3 tasks.</summary>
public sealed class TestCluster : IAsyncDisposable
{
    private readonly Scratch _scratch = new();
    private Running? _daemons;

    private string Configuration => _scratch.Read("conf").Trim();

    public async ValueTask DisposeAsync()
    {
        using (_daemons)
        {
            if (_daemons is not null)
            {
                await Run("scancel", "--user=root");
                await _daemons.End();
            }
        }

        _scratch.Dispose();
    }

    internal async Task Start()
    {
        string script = Needs.Slurm();
        if (_daemons is null)
        {
            // Tasks then start within a second, and not three.
            const string Setup = """
                printf 'MaxArraySize=3\nSchedulerParameters=batch_sched_delay=0,sched_interval=1\n' >>"$SLURM_CONF"
                scontrol reconfigure && echo "$SLURM_CONF" >"$1.tmp" && mv "$1.tmp" "$1" && cat
                """;
            _daemons = new(new("bash", [script, "sh", "-c", Setup, "sh", _scratch["conf"]]));
        }

        await _daemons.Until(() => File.Exists(_scratch["conf"]));
    }

    internal Running Begin(string folder, params string[] command) =>
        new(
            new ProcessStartInfo(command[0], command[1..])
            {
                WorkingDirectory = folder,
                Environment = { ["SLURM_CONF"] = Configuration },
            }
        );

    internal async Task<string> Run(params string[] command)
    {
        using Running running = Begin(_scratch.Root, command);
        return (await running.End()).Out;
    }
}

public sealed class SlurmTests(TestCluster cluster) : IClassFixture<TestCluster>, IDisposable
{
    /// <summary>What a shell, or Slurm's patterns for file names, would give a meaning.</summary>
    private const string Folder = "it's \"my\" $HOME `id` 100%a; 渔业",
        Results = "the \\ 'results' %j";

    private const string Loop =
        "replicates = 12\nloop = { years = 12, interval = 2, implementation_sd = 0.1 }\nprocedures.fit.rule.fmsy_multiple = 0.8";
    private const string Quick = "replicates = 3\nprocedures.p = { type = 'constant-catch', catch = 50 }";

    private readonly Scratch _scratch = new();

    private string Out => _scratch[$"{Folder}/{Results}"];

    private int Finished =>
        Directory.Exists($"{Out}/checkpoint") ? Directory.GetFiles($"{Out}/checkpoint", "*.json").Length : 0;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_results_are_those_of_a_local_run_though_a_task_is_killed_and_the_user_leaves()
    {
        await Prepare(Loop);
        string[] options = ["--slurm", "--parts", "50", "--sbatch", "--time=5 --comment=\"two words\""];
        using (Running first = Command(options))
        {
            await first.Until(() => File.Exists($"{Out}/slurm/jobs.json"));
            Assert.Equal(
                ["5:00 two words"],
                (await cluster.Run("squeue", "-h", "-r", "-o", "%l %k")).Trim().Split('\n').Distinct()
            );
            await cluster.Run("sh", "-c", $"kill -TERM {first.Id}");
            Outcome left = await first.End();
            Assert.Equal(130, left.Code);
            Assert.Matches("(?s)allows 3 tasks in an array.*for 3 parts.*The Slurm jobs go on", left.Error);
        }

        // The last task starts once another has ended, and is killed after its first run.
        using Running second = Command(options);
        string firstRun = $"{Out}/checkpoint/{Checkpoints.NameOf("procedure=fit\nreplicate=3")}.json";
        await cluster.Run(
            "sh",
            "-c",
            """job=$(squeue -h -o %F | head -n 1); until [ -e "$1" ]; do sleep 0.01; done; scancel --batch --signal=KILL "${job}_2" """,
            "sh",
            firstRun
        );
        Outcome back = await second.End();
        Assert.Equal(0, back.Code);
        Assert.Equal(
            ["part 3 of 3 again"],
            Regex.Matches(back.Error, @"Submitted Slurm job \d+ for (.*?)[,.]").Select(match => match.Groups[1].Value)
        );

        foreach (string threads in new[] { "1", "2" })
        {
            Scratch.Shoal(
                "experiment",
                _scratch[$"{Folder}/my 'loop'.toml"],
                "--no-report",
                "--set",
                "title=it's \"$x\"",
                "--threads",
                threads,
                "--out",
                _scratch[threads]
            );
            Assert.Equal(
                _scratch.Contents(threads),
                _scratch
                    .Contents(Out)
                    .Where(file => !file.Key.StartsWith("slurm", StringComparison.Ordinal))
                    .ToDictionary()
            );
        }

        Assert.Matches("(?s)^Job .*Job .*Shard 3/3 did [1-3] run", File.ReadAllText($"{Out}/slurm/part-3.log"));
        Assert.Equal(
            ["part-1.log", "part-2.log", "part-3.log"],
            Directory.GetFiles($"{Out}/slurm").Select(Path.GetFileName).Order()
        );
    }

    [Fact]
    public async Task Jobs_can_be_left_looked_in_on_and_cancelled_and_are_never_submitted_twice()
    {
        await Prepare(Quick);
        string[] held = ["--slurm", "--sbatch=--hold"];
        Assert.Equal(4, (await Once([.. held, "--no-wait"])).Code);
        Assert.Contains(
            "Runs: 0 of 3; tasks: 0 running, 2 waiting (JobHeldUser)",
            (await Once([.. held, "--no-wait"])).Error
        );
        Assert.Contains("is still doing runs", (await Once([.. held, "--seed", "2"])).Error);
        Assert.Contains("is still doing runs", (await Once()).Error);

        using Running waiting = Command(held);
        await waiting.Until(() => File.Exists($"{Out}/slurm/lock"));
        Assert.Contains("Another shoal is waiting", (await Once(held)).Error);
        Assert.Contains("Cancelled 2 tasks", (await Once("--cancel")).Out);
        Assert.Contains("The jobs were cancelled", (await waiting.End()).Error);
        Assert.Equal("", await cluster.Run("squeue", "-h"));
        Assert.Equal(0, Finished);
    }

    [Fact]
    public async Task A_refused_job_leaves_nothing_and_a_part_that_keeps_failing_is_given_up()
    {
        await Prepare(Quick);
        Outcome refused = await Once("--slurm", "--sbatch=--partition=none");
        Assert.Equal(2, refused.Code);
        Assert.Contains("invalid partition", refused.Error);
        Assert.False(Directory.Exists(Out));

        // The runtime cannot start in so small a heap.
        Outcome failed = await Once("--slurm", "--parts=1", "--sbatch=--export=ALL,DOTNET_GCHeapHardLimit=1000");
        Assert.Equal(4, failed.Code);
        Assert.Matches("Part 1 finished no run in 3 tries, and ended as FAILED. .*part-1.log ends: ", failed.Error);
    }

    [Fact]
    public async Task A_job_with_no_number_is_found_and_is_not_submitted_again_after_scancel()
    {
        await Prepare(Quick);
        using Running waiting = Command(["--slurm", "--sbatch=--quiet --hold"]);
        await waiting.Until(() => File.Exists($"{Out}/slurm/jobs.json"));
        await cluster.Run("scancel", "--user=root");
        Outcome outcome = await waiting.End();
        Assert.Equal(4, outcome.Code);
        Assert.Single(Regex.Matches(outcome.Error, @"Submitted Slurm job \d+ for 2 parts"));
        Assert.Contains("Parts 1 to 2 were cancelled in Slurm", outcome.Error);
    }

    [Fact]
    public async Task Tuning_takes_an_array_for_each_round_and_failed_runs_are_recorded()
    {
        await Prepare(
            "replicates = 2\nloop.years = 3\nvary.robustness.productivity = [1, 9]\nprocedures.p = { type = 'constant-catch', tune = { key = 'catch', range = [10, 30], measure = 'mean_catch', goal = 10 } }"
        );
        Assert.Equal(3, (await Once("--slurm", "--sbatch=--export=NONE")).Code);
        string through = File.ReadAllText($"{Out}/runs.csv");
        Directory.Delete(Out, recursive: true);
        await Once();
        Assert.Equal(File.ReadAllText($"{Out}/runs.csv"), through);
        Assert.Equal(["10", "10", "", ""], _scratch.Table($"{Out}/runs.csv").Select(run => run["mean_catch"]));
    }

    [Fact]
    public async Task The_manual_s_command_works()
    {
        await cluster.Start();
        Docs.Manual.CopyCutShort(_scratch);
        string line = Assert.Single(Docs.Manual.Pages.SelectMany(Docs.Manual.Commands), line =>
            line.Contains("--slurm", StringComparison.Ordinal)
        );
        using Running running = cluster.Begin(
            _scratch.Root,
            "sh",
            "-c",
            $"dotnet \"$0\" {line["shoal ".Length..]} --parts 1",
            Path.Combine(AppContext.BaseDirectory, "Shoal.Cli.dll")
        );
        Assert.Equal(0, (await running.End()).Code);
        Assert.Equal(6, _scratch.Table("results/runs.csv").Length);
    }

    [Theory]
    [InlineData("MaxArraySize            = 4001\nSchedulerParameters = (null)", 4001)]
    [InlineData("MaxArraySize            = 4001\nSchedulerParameters = bf_continue,max_array_tasks=250", 250)]
    [InlineData("", 1001)]
    public void The_array_limit_is_the_least_that_the_configuration_gives(string configuration, int limit) =>
        Assert.Equal(limit, Slurm.ArrayLimit(configuration));

    private async Task Prepare(string text)
    {
        await cluster.Start();
        _scratch.Arguments("");
        _scratch.Write($"{Folder}/my 'loop'.toml", $"base = '../model.toml'\n{text}");
    }

    private Running Command(string[] options) =>
        cluster.Begin(
            _scratch[Folder],
            [
                "dotnet",
                Path.Combine(AppContext.BaseDirectory, "Shoal.Cli.dll"),
                "experiment",
                "my 'loop'.toml",
                "--out",
                Results,
                "--no-report",
                "--set",
                "title=it's \"$x\"",
                .. options,
            ]
        );

    private async Task<Outcome> Once(params string[] options)
    {
        using Running running = Command(options);
        return await running.End();
    }
}
