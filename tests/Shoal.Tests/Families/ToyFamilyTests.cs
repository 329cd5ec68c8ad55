using System.Globalization;
using System.Text.Json;
using Shoal.Cli;
using Shoal.Files.Toml;

namespace Shoal.Tests.Families;

/// <summary>A family that the source has never heard of gets every command from one registration.</summary>
public sealed class ToyFamilyTests : IDisposable
{
    private const double TrueK = 1000;

    private static readonly FamilyList Families = new([.. FamilyList.Standard.All, ToyFamily.Instance]);

    private readonly Scratch _scratch = new();

    /// <summary>The index is exactly in proportion to a stock with K = 1,000 and r = 0.4.</summary>
    public ToyFamilyTests()
    {
        double[] catches = [60, 80, 110, 130, 150, 150, 140, 120, 90, 70, 60, 60];
        string table = "Year,Catch,CPUE\n";
        double biomass = TrueK;
        foreach ((int t, double taken) in catches.Index())
        {
            table += string.Create(CultureInfo.InvariantCulture, $"{2001 + t},{taken},{biomass / 100}\n");
            biomass += (0.4 * biomass * (1 - (biomass / TrueK))) - taken;
        }

        _scratch.Write("stock.csv", table);
        _scratch.Write(
            "toy.toml",
            "model = 'toy'\n[data]\nfile = 'stock.csv'\n[simulation]\nreplicates = 6\n[projection]\ndraws = 200\ncatches = [0, 80]"
        );
    }

    [Fact]
    public void It_is_fitted_and_reported_and_its_results_repeat_the_run()
    {
        Assert.Contains("In 2012 the stock was", Run("fit", "toy.toml"));
        Assert.Equal(1, _scratch.Json("out/summary.json").At("quantities", "K", "q50").GetDouble() / TrueK, 0.1);
        Assert.All(["kobe", "trajectories", "index-fits", "residuals"], figure =>
            Assert.Contains($"figure-{figure}", _scratch.Read("out/report.html"))
        );
        string years = _scratch.Read("out/years.csv");
        Directory.Move(_scratch["out"], _scratch["first"]);
        Run("fit", "first/model.toml", "--language", "zh");
        Assert.Equal(years, _scratch.Read("out/years.csv"));
    }

    [Fact]
    public void Its_keys_are_checked_and_have_a_schema()
    {
        Assert.Contains("growth: expected from 0 to 1", Run(2, "fit", "toy.toml", "--set", "growth=3"));
        Assert.Contains("there is no such key", Run(2, "fit", "toy.toml", "--set", "dynamics.plim=0.2"));
        Assert.StartsWith(
            "The growth rate.",
            JsonElement
                .Parse(JsonSchema.Of(ToyFamily.Instance.Keys))
                .At("properties", "growth", "description")
                .GetString()
        );
    }

    [Fact]
    public void It_is_checked()
    {
        Run("check", "toy.toml");
        JsonElement checks = _scratch.Json("out/summary.json").At("checks");
        Assert.InRange(checks.At("mohn_rho_B_Bmsy", "value").GetDouble(), -0.1, 0.1);
        Assert.Equal(1, checks.At("self_test_converged", "value").GetDouble());
    }

    [Fact]
    public void It_is_projected_and_simulated()
    {
        Run("project", "toy.toml");
        Assert.Equal(80, _scratch.Json("out/summary.json").At("projection", "catch_limit").GetDouble());
        Run("simulate", "toy.toml");
        Directory.Move(_scratch["out"], _scratch["sets"]);
        Assert.Contains("simulated data set 6", Run("fit", "sets/simulated/006/model.toml"));
    }

    [Theory]
    [InlineData("[vary]\ngrowth = [0.3, 0.4, 0.5]\n[ensemble]", 3)]
    [InlineData("replicates = 4\n[vary]\ngrowth = [0.3, 0.4]", 8)]
    [InlineData(
        "replicates = 2\n[loop]\nyears = 3\n[procedures.fit]\nrule = { fmsy_multiple = 0.8 }\n[procedures.index]\ntype = 'index-slope'",
        4
    )]
    public void It_runs_in_experiments_simulation_tests_and_closed_loops(string text, int runs)
    {
        _scratch.Write("experiment.toml", $"base = 'toy.toml'\n{text}");
        Run("experiment", "experiment.toml");
        Assert.Equal(
            runs,
            _scratch.Read("out/runs.csv").Split('\n').Count(row => row.Contains(",ok,", StringComparison.Ordinal))
        );
        Assert.Contains("<svg", _scratch.Read("out/report.html"));
    }

    public void Dispose() => _scratch.Dispose();

    private string Run(string command, string file, params string[] more) => Run(0, command, file, more);

    private string Run(int code, string command, string file, params string[] more)
    {
        using var printed = new StringWriter(CultureInfo.InvariantCulture);
        ExitCode exit = ShoalCommand.Run(
            [command, _scratch[file], "--out", _scratch["out"], .. more],
            new(printed, printed),
            Families,
            cancellation: TestContext.Current.CancellationToken
        );
        Assert.True((int)exit == code, printed.ToString());
        return printed.ToString();
    }
}
