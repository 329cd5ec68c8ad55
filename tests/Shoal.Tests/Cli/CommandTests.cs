using System.Globalization;
using Shoal.Cli;

namespace Shoal.Tests.Cli;

public sealed class CommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Two_tables_fit_with_printed_defaults()
    {
        _scratch.Model();
        Outcome outcome = _scratch.Fit(_scratch["catch.csv"], _scratch["cpue.csv"]);
        Assert.Equal(0, outcome.Code);
        Assert.Matches(
            @"In 2008 the stock was .*\s+the probability[\s\S]*B/Bmsy in 2008 +\d[\s\S]*Converged: 4 chains",
            outcome.Out
        );
        Assert.Matches(@"\* K +lognormal, median 1040, sdlog 0.8326", outcome.Error);
    }

    [Fact]
    public void Quiet_prints_only_warnings_and_a_short_run_exits_3_with_advice()
    {
        Outcome outcome = _scratch.Fit(_scratch.Model("[sampler]\ndraws = 30"), "--quiet");
        Assert.Equal((3, ""), (outcome.Code, outcome.Out));
        Assert.Matches(
            @"^Warning: Not converged after 30 iterations of each chain: .* (K|r|psi|sigma_proc|q\[Survey\]|tau\[Survey\]) \(.*Remove sampler.draws",
            outcome.Error
        );
        Assert.False(_scratch.Json("out/summary.json").At("converged").GetBoolean());
    }

    [Fact]
    public void The_same_seed_gives_the_same_bytes_on_any_threads_and_in_any_locale()
    {
        string[][] runs =
        [
            .. new[] { ("1", "5", "en-US"), ("3", "5", "de-DE"), ("8", "5", "ar-SA"), ("1", "6", "en-US") }.Select(
                run =>
                {
                    CultureInfo.CurrentCulture = new CultureInfo(run.Item3);
                    string folder = _scratch[$"run{run.Item1}{run.Item2}"];
                    Outcome outcome = Scratch.Shoal(
                        "fit",
                        Scratch.Example("simulated"),
                        "--threads",
                        run.Item1,
                        "--seed",
                        run.Item2,
                        "--out",
                        folder,
                        "--set",
                        "sampler.draws=200"
                    );
                    CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
                    return Directory
                        .GetFiles(folder, "*", SearchOption.AllDirectories)
                        .Where(file => !file.EndsWith("run.json", StringComparison.Ordinal))
                        .Order()
                        .Select(File.ReadAllText)
                        .Append(outcome.Error)
                        .ToArray();
                }
            ),
        ];
        Assert.Equal(runs[0], runs[1]);
        Assert.Equal(runs[0], runs[2]);
        Assert.NotEqual(runs[0], runs[3]);
    }

    [Fact]
    public void A_key_with_no_effect_is_warned_of_even_when_quiet() =>
        Assert.Matches(
            "Warning: .*data.se_scale has no effect",
            _scratch.Fit(_scratch.Model("se_scale = 'log'"), "--quiet").Error
        );

    [Theory]
    [InlineData("fitt model.toml", "Did you mean 'fit'?")]
    [InlineData("fit model.toml --sed 3", "Did you mean '--seed'?")]
    [InlineData("fit model.toml --seed x", "'x'")]
    [InlineData("fit model.toml --threads 0", "1 or more")]
    [InlineData("fit", "shoal fit --help")]
    [InlineData("fit no-such-file.toml", "no file 'no-such-file.toml'")]
    [InlineData("fit model.toml catch.csv", "not both")]
    public void A_mistaken_command_exits_2(string command, string cause)
    {
        Outcome outcome = Scratch.Shoal(command.Split(' '));
        Assert.Equal(2, outcome.Code);
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public void Help_and_version_work()
    {
        Assert.Matches(@"shoal \[command\][\s\S]*fit[\s\S]*init", Scratch.Shoal().Out);
        Assert.Contains("--no-report", Scratch.Shoal("fit", "--help").Out);
        Assert.Equal(Product.Version, Scratch.Shoal("--version").Out.Trim());
    }

    [Fact]
    public void Init_writes_a_file_that_runs_and_never_replaces_one()
    {
        string[] init =
        [
            "init",
            _scratch.Write("my data/catch.csv", Scratch.Catch),
            _scratch.Write("my data/指数.csv", Scratch.Index),
            "--out",
            _scratch["work"],
        ];
        Assert.Equal(0, Scratch.Shoal(init).Code);
        Assert.Contains("\"../my data/指数.csv\"", _scratch.Read("work/model.toml"));
        Assert.Equal(0, _scratch.Fit(_scratch["work/model.toml"]).Code);

        _scratch.Write("work/model.toml", "edited");
        Assert.Equal((2, "edited"), (Scratch.Shoal(init).Code, _scratch.Read("work/model.toml")));
    }

    [Fact]
    public void The_simulated_example_recovers_its_truth()
    {
        Assert.Equal(0, _scratch.Fit(Scratch.Example("simulated")).Code);
        string[][] truth = CsvRows(Path.Combine(Repository.Root, "examples", "simulated", "truth.csv"));
        string[][] fitted = [.. CsvRows(_scratch["out/years.csv"]).Where(row => row[3] == "B_Bmsy")];
        int covered = truth
            .Zip(fitted)
            .Count(year =>
                year.Second[6].ToNumber() <= year.First[2].ToNumber()
                && year.First[2].ToNumber() <= year.Second[7].ToNumber()
            );
        Assert.InRange(covered, 0.85 * truth.Length, truth.Length);
    }

    [Fact]
    public async Task Progress_is_shown_only_once_work_proves_long_and_is_then_wiped()
    {
        using var error = new StringWriter();
        using (
            var progress = new ProgressLine(
                new Terminal(TextWriter.Null, error, IsInteractive: true),
                TimeSpan.FromHours(1)
            )
        )
        {
            progress.Report(new RunProgress("Sampling", 0.25));
        }

        Assert.Equal("", error.ToString());
        using (
            var progress = new ProgressLine(new Terminal(TextWriter.Null, error, IsInteractive: true), TimeSpan.Zero)
        )
        {
            await Task.Run(
                () => Designs.Simulated("schaefer").Fit(new RunOptions { Progress = progress }),
                TestContext.Current.CancellationToken
            );
        }

        Assert.Matches(@"^\r\[[# ]{24}\] +\d+% Warming up[\s\S]*\r +\r$", error.ToString());
    }
}
