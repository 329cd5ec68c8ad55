using static Shoal.Tests.Support.Trials;

namespace Shoal.Tests.Cli;

/// <summary>What a user is told of a name that is wrong, and of a key that the command does not read.</summary>
public sealed class HintTests : IDisposable
{
    private const string Varied = "[vary]\n'parameters.r' = [0.3, 0.4]";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("lognorml", "lognormal gamma tweedie", "lognormal")]
    [InlineData("GAMMA", "lognormal gamma delta-gamma", "gamma")]
    [InlineData("max_rate", "covariates max_harvest_rate years", "max_harvest_rate")]
    [InlineData("max_rate", "covariates years draws", null)]
    [InlineData("negative-binomial", "lognormal gamma tweedie", null)]
    [InlineData("normal", "lognormal gamma tweedie", null)]
    [InlineData("zero-inflated-gamma", "lognormal gamma", null)]
    [InlineData("x", "K r m", null)]
    [InlineData("北部", "南部 东海", null)]
    [InlineData("Survey3", "Survey1 Survey2", null)]
    [InlineData("Trawl", "Survey", null)]
    public void A_name_is_offered_only_if_it_alone_is_close(string wrong, string valid, string? meant)
    {
        string hint = Wording.Suggest(wrong, valid.Split(' ')).English;
        Assert.Equal(meant is not null, hint.Contains("Did you mean"));
        Assert.Contains(meant is null ? valid.Split(' ')[0] : $"Did you mean '{meant}'?", hint);
    }

    [Theory]
    [
        InlineData("fit", "checks.peels=2", true),
        InlineData("fit", "projection.years=2", true),
        InlineData("fit", "simulation.replicates=2", true)
    ]
    [InlineData("fit", "report.figures=['png']", true), InlineData("fit", "report.level=0.9", false)]
    [InlineData("check", "projection.years=2", true), InlineData("check", "checks.peels=2", false)]
    [InlineData("check", "simulation.replicates=2", false)]
    [InlineData("project", "checks.lifespan=short", true), InlineData("project", "simulation.replicates=2", true)]
    [InlineData("project", "projection.years=2", false)]
    [InlineData("simulate", "projection.years=2", true), InlineData("simulate", "simulation.replicates=2", false)]
    public void A_key_that_is_set_for_a_command_that_does_not_read_it_gets_a_warning(
        string command,
        string change,
        bool isIdle
    )
    {
        string model = _scratch.Model($"{Known}\n[simulation]\nreplicates = 1\n[projection]\ndraws = 100");
        Outcome outcome = Scratch.Shoal(
            command,
            model,
            "--set",
            change,
            "--out",
            _scratch["out"],
            "--no-report",
            "--quiet"
        );
        Assert.Equal(0, outcome.Code);
        Assert.Equal(isIdle, outcome.Error.Contains($"Warning: --set {change}: {change.Split('=')[0]} has no effect"));
    }

    [Theory]
    [InlineData(Varied, "checks.peels=5", "checks.peels")]
    [InlineData("set.projection.years = 3\n" + Varied, "title=A", "projection.years")]
    [InlineData(
        "[vary]\ncase = [{ name = 'a' }, { name = 'b', 'parameters.r' = 0.3, 'checks.peels' = 3 }]",
        "title=A",
        "checks.peels"
    )]
    [InlineData("replicates = 1", "simulation.replicates=5", "simulation.replicates")]
    [InlineData("replicates = 1", "truth.checks.peels=5", "truth.checks.peels")]
    [InlineData("replicates = 1\ntruth = 'model.toml'", "simulation.process_error=fitted", "simulation.process_error")]
    public void So_does_one_that_an_experiment_changes(string text, string change, string key)
    {
        _scratch.Model(Known);
        Outcome outcome = _scratch.Experiment(text, "--set", change, "--quiet");
        Assert.Equal(0, outcome.Code);
        Assert.Contains($"{key} has no effect", outcome.Error);
        Assert.Contains($"{key} has no effect", _scratch.Read("out/run.json"));
    }

    [Fact]
    public void A_model_files_tables_for_other_commands_get_a_note_and_no_warning()
    {
        string model = _scratch.Model($"{Known}\n[checks]\npeels = 2\n[projection]\nyears = 3");
        Assert.Contains("This command does not use the model's [checks] or [projection].", _scratch.Fit(model).Error);
        Assert.DoesNotContain("[checks]", _scratch.Fit(model, "--quiet").Error);
    }
}
