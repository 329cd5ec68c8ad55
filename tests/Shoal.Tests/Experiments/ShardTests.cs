using Shoal.Tests.Loops;

namespace Shoal.Tests.Experiments;

public sealed class ShardTests : IDisposable
{
    /// <summary>One of its runs fails.</summary>
    private const string Comparison = "compare.full_results = true\n[vary]\n'parameters.m' = [1, 2, -1, 3]";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(Comparison, false)]
    [InlineData(Comparison, true)]
    [InlineData("replicates = 4", true)]
    [InlineData("replicates = 4\nloop.years = 2\nprocedures.p.rule.fmsy_multiple = 1", false)]
    public void Shards_and_gathering_give_the_results_of_one_run(string text, bool isApart)
    {
        int code = _scratch.Experiment(text, "--out", _scratch["whole"]).Code;
        string[] arguments = _scratch.Arguments(text, "--out", "")[..2];
        string[] folders = [.. Enumerable.Range(1, 3).Select(i => _scratch[isApart ? $"part {i}" : "out"])];

        // All at once, on a folder that none has made yet.
        Assert.All(Workers.Map(2, 2, i => Shard(i + 1)), outcome => Assert.Equal(0, outcome.Code));
        Outcome early = Gather(folders[..2]);
        Assert.Equal(4, early.Code);
        Assert.Contains("1 run with these files and settings is missing: 3.", early.Error);
        Assert.False(File.Exists(_scratch["out/runs.csv"]));

        Assert.Contains("Shard 3/3 did 1 run", Shard(3).Out);
        Assert.Contains("Shard 3/3 did 0 runs", Shard(3).Out);
        Assert.Equal(code, Gather(folders).Code);
        Assert.Equal(Results("whole"), Results("out"));

        Outcome Shard(int i) =>
            Scratch.Shoal([.. arguments, "--no-report", "--shard", $"{i}/3", "--out", folders[i - 1]]);

        Outcome Gather(string[] from) =>
            Scratch.Shoal([
                .. arguments,
                "--no-report",
                "--out",
                _scratch["out"],
                "--gather",
                .. isApart ? ["--from", .. from] : Array.Empty<string>(),
            ]);

        Dictionary<string, string> Results(string folder) =>
            _scratch
                .Contents(folder)
                .Where(file => !file.Key.EndsWith(".failed", StringComparison.Ordinal))
                .ToDictionary();
    }

    [Fact]
    public void Tuning_goes_on_through_rounds_of_shards()
    {
        _scratch.Model(Trials.Known);
        _scratch.Experiment(MeasureTests.Tuned, "--out", _scratch["whole"]);
        Outcome gathered;
        int rounds = 0;
        do
        {
            Assert.InRange(++rounds, 1, 13);
            Assert.All(["1/2", "2/2"], shard =>
                Assert.Equal(0, _scratch.Experiment(MeasureTests.Tuned, "--shard", shard).Code)
            );
            gathered = _scratch.Experiment(MeasureTests.Tuned, "--gather");
        } while (gathered.Error.Contains("Tuning takes several rounds", StringComparison.Ordinal));
        Assert.Equal(0, gathered.Code);
        Assert.Equal(_scratch.Contents("whole"), _scratch.Contents("out"));
    }

    [Fact]
    public void Runs_made_from_other_settings_are_not_gathered()
    {
        const string Text = "[vary]\n'parameters.m' = [1]";
        _scratch.Experiment(Text, "--shard", "1/1", "--seed", "2");
        Assert.Equal(4, _scratch.Experiment(Text, "--gather").Code);
    }

    [Theory]
    [InlineData("--shard 0/3", "I from 1 to N")]
    [InlineData("--shard 4/3", "I from 1 to N")]
    [InlineData("--shard 3", "I from 1 to N")]
    [InlineData("--shard 1/2 --slurm", "cannot be used together")]
    [InlineData("--parts 4", "--parts needs --slurm")]
    [InlineData("--from here", "--from needs --gather")]
    [InlineData("--gather", "has no runs to gather")]
    [InlineData("--slurm --parts 0", "1 or more")]
    [InlineData("--slurm --sbatch=--array=1-5", "'--array=1-5' cannot be given")]
    [InlineData("--slurm --sbatch long", "takes options of sbatch")]
    public void Options_that_make_no_sense_are_refused(string options, string message)
    {
        Outcome outcome = _scratch.Experiment("[vary]\n'parameters.m' = [1]", options.Split(' '));
        Assert.Contains(message, outcome.Error);
        Assert.Equal(2, outcome.Code);
        Assert.False(Directory.Exists(_scratch["out"]));
    }
}
