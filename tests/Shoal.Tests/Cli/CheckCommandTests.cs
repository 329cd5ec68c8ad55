using System.Text.Json;
using System.Text.RegularExpressions;

namespace Shoal.Tests.Cli;

public sealed class CheckCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_verdicts_follow_from_the_tables_beside_them()
    {
        Outcome outcome = Run("check", "out", "--set", "checks.lifespan=short");
        Assert.Equal(0, outcome.Code);
        Assert.Matches(@"pass +Largest R-hat[\s\S]*Of \d+ checks, \d+ passed", outcome.Out);
        JsonElement checks = _scratch.Json("out/summary.json").At("checks");
        Assert.Equal([-0.22, 0.3], checks.Numbers("mohn_rho_B_Bmsy", "limit"));
        Assert.All(checks.EnumerateObject(), check =>
            Assert.Matches("^(pass|info|warn|fail)$", check.Value.At("verdict").GetString())
        );

        string[][] years = Rows("years");
        string[][] peels = Rows("checks/peels");
        string[][] residuals = Rows("checks/residuals");
        string[][] hindcasts = [.. Rows("checks/hindcasts").Where(row => row[0] == "Longline_late")];
        Assert.All([("mohn", 0), ("forecast", 1)], kind =>
            AssertClose(
                peels
                    .Where(row => row[4] == "F_Fmsy" && row[3].ToNumber() == row[1].ToNumber() + kind.Item2)
                    .Average(row =>
                        (
                            row[5].ToNumber()
                            / years.Single(full => full[3] == "F_Fmsy" && full[2] == row[3])[4].ToNumber()
                        ) - 1
                    ),
                checks.Number($"{kind.Item1}_rho_F_Fmsy", "value"),
                1e-9
            )
        );

        // Two catchabilities and two variances, beside JABBA's five other parameters.
        AssertClose(
            100 * Math.Sqrt(residuals.Sum(row => Math.Pow(row[2].ToNumber(), 2)) / (residuals.Length - 9)),
            checks.Number("rmse", "value"),
            1e-9
        );
        AssertClose(
            Math.Sqrt(
                residuals.Sum(row => Math.Pow(row[2].ToNumber() / row[3].ToNumber(), 2)) / (residuals.Length - 1)
            ),
            checks.Number("sdnr", "value"),
            1e-9
        );

        // The index has no value in 2020, so there are four predictions and four changes from 2019 on.
        double[] logs =
        [
            .. years
                .Where(row => row[1] == "Longline_late" && row[3] == "observed" && row[2].ToNumber() >= 2019)
                .Select(row => Math.Log(row[4].ToNumber())),
        ];
        Assert.Equal((4, 5), (hindcasts.Length, logs.Length));
        AssertClose(
            hindcasts.Average(row => Math.Abs(Math.Log(row[2].ToNumber() / row[3].ToNumber())))
                / logs.Zip(logs[1..]).Average(pair => Math.Abs(pair.First - pair.Second)),
            checks.Number("mase[Longline_late]", "value"),
            1e-9
        );

        string[][] Rows(string name) => CsvRows(_scratch[$"out/{name}.csv"]);
    }

    [Fact]
    public void Failures_come_first_and_conventional_verdicts_stay_in_the_results()
    {
        Outcome outcome = Scratch.Shoal(
            "check",
            Scratch.Example("tutorial").Replace("model.toml", "stock.toml"),
            "--out",
            _scratch["out"],
            "--set",
            "simulation.replicates=0"
        );
        Assert.Matches("^(FAIL)+(warn)+(info)+(pass)+$", Words(outcome.Out, @"(?m)^  (FAIL|warn|info|pass)  "));
        string table = Regex.Match(_scratch.Read("out/report.html"), "(?s)<table class=\"checks\".*?</table>").Value;
        Assert.Matches("^(fail)+(warn)+(info)+(pass)+$", Words(table, ">(fail|warn|info|pass)<"));

        JsonElement pareto = _scratch.Json("out/summary.json").At("checks", "pareto_k");
        Assert.Equal(
            ("info", "fail"),
            (pareto.At("verdict").GetString(), pareto.At("conventional_verdict").GetString())
        );
        Assert.Equal(0.7, pareto.Number("limit"));
        Assert.Equal(pareto.Number("value"), CsvRows(_scratch["out/checks/loo.csv"]).Max(row => row[2].ToNumber()));
        Assert.StartsWith(
            "check,value,limit,verdict,message,conventional_verdict,p_value,simulated_limit",
            _scratch.Read("out/checks.csv")
        );

        static string Words(string text, string pattern) =>
            string.Concat(Regex.Matches(text, pattern).Select(match => match.Groups[1].Value));
    }

    [Fact]
    public void The_checks_are_the_same_on_any_threads_and_from_the_written_model()
    {
        Run("check", "one", "--threads", "1", "--set", "checks.peels=2");
        Scratch.Shoal("check", _scratch["one/model.toml"], "--threads", "3", "--out", _scratch["three"], "--no-report");
        Assert.All(["summary.json", "checks.csv", "checks/self_test.csv", "checks/loo.csv"], file =>
            Assert.Equal(_scratch.Read($"one/{file}"), _scratch.Read($"three/{file}"))
        );
    }

    [Fact]
    public void Simulated_sets_are_those_of_the_self_test_and_can_be_fitted()
    {
        Assert.Equal(0, Run("simulate", "sets").Code);
        Run("check", "checked", "--set", "checks.peels=0");
        Assert.Equal(6, Directory.GetDirectories(_scratch["sets/simulated"]).Length);
        Assert.Equal(
            CsvRows(_scratch["checked/checks/self_test.csv"]).Single(row => row[0] == "4" && row[2] == "MSY")[3],
            CsvRows(_scratch["sets/simulated/004/truth.csv"]).Single(row => row[0] == "MSY")[2]
        );

        string[][] real = CsvRows(_scratch["sets/data/index.csv"]);
        string[][] simulated = CsvRows(_scratch["sets/simulated/004/data/index.csv"]);
        Assert.All(real.SelectMany(row => row[1..]).Zip(simulated.SelectMany(row => row[1..])), pair =>
            Assert.Equal(pair.First == "", pair.First == pair.Second)
        );
        Outcome refit = _scratch.Fit(_scratch["sets/simulated/004/model.toml"]);
        Assert.Equal(0, refit.Code);
        Assert.Contains("simulated by Shoal", refit.Error);
    }

    [Theory]
    [InlineData("check", "checks.peels=-1", "checks.peels: must be from 0")]
    [InlineData("check", "checks.lifespan=brief", "The choices are long and short")]
    [InlineData(
        "simulate",
        "simulation.replicates=0",
        "--set simulation.replicates=0: simulation.replicates: there is nothing to simulate"
    )]
    public void Bad_settings_write_nothing(string command, string setting, string message)
    {
        Outcome outcome = Run(command, "out", "--set", setting);
        Assert.Equal((2, false), (outcome.Code, Directory.Exists(_scratch["out"])));
        Assert.Contains(message, outcome.Error);
    }

    private Outcome Run(string command, string folder, params string[] options) =>
        Scratch.Shoal([
            command,
            Scratch.Example("simulated"),
            "--out",
            _scratch[folder],
            "--no-report",
            "--set",
            "simulation.replicates=6",
            .. options,
        ]);
}
