using System.Text.Json;
using System.Text.RegularExpressions;

namespace Shoal.Tests.Compatibility;

/// <summary>What users stored with the first release still opens whole. The files in Format1 are never written again.</summary>
public sealed class Format1Tests : IDisposable
{
    private readonly Scratch _scratch = new();

    public Format1Tests()
    {
        string stored = Path.Combine(Repository.Root, "tests", "Shoal.Tests", "Compatibility", "Format1");
        foreach (string file in Directory.GetFiles(stored, "*", SearchOption.AllDirectories))
        {
            _scratch.Write(Path.GetRelativePath(stored, file), File.ReadAllBytes(file));
        }
    }

    public void Dispose() => _scratch.Dispose();

    /// <summary>The results folder's own model file is fitted into that same folder.</summary>
    [Theory]
    [InlineData("project", "production")]
    [InlineData("fit", "ages")]
    [InlineData("fit", "cpue")]
    public void A_results_folder_repeats_its_run_with_every_field_that_it_had(string command, string folder)
    {
        Dictionary<string, string> before = _scratch.Contents(folder);
        Outcome outcome = Scratch.Shoal(
            command,
            _scratch[$"{folder}/model.toml"],
            "--out",
            _scratch[folder],
            "--no-report"
        );
        Assert.Equal(0, outcome.Code);
        Assert.DoesNotContain("A file of yours", outcome.Error);
        AssertHasAll(before, _scratch.Contents(folder));
        AssertSameEstimates(before["summary.json"], _scratch.Json($"{folder}/summary.json"));
    }

    [Fact]
    public void A_model_file_as_a_user_wrote_it_means_the_same()
    {
        Assert.Equal(0, _scratch.Fit(_scratch["model.toml"]).Code);
        AssertSameEstimates(_scratch.Read("production/summary.json"), _scratch.Json("out/summary.json"));
    }

    /// <summary>Its first run changes nothing, so a new experiment would give that one the base's seed.</summary>
    [Fact]
    public void An_experiment_keeps_its_seeds_when_it_is_checked()
    {
        string[] before = [.. _scratch.Table("scenarios/runs.csv").Select(run => run["seed"])];
        Outcome outcome = Scratch.Shoal(
            "check",
            _scratch["scenarios.toml"],
            "--out",
            _scratch["scenarios"],
            "--no-report",
            "--set",
            "simulation.replicates=0"
        );
        Assert.Equal(0, outcome.Code);
        Assert.Equal(before, _scratch.Table("scenarios/runs.csv").Select(run => run["seed"]));
    }

    [Theory]
    [InlineData("scenarios", 2)]
    [InlineData("simulation-test", 2)]
    [InlineData("closed-loop", 4)]
    public void An_experiment_resumes_from_its_checkpoints(string name, int runs)
    {
        Dictionary<string, string> before = _scratch.Contents(name);
        Dictionary<string, string>[] rows = _scratch.Table($"{name}/runs.csv");
        Outcome outcome = Scratch.Shoal(
            "experiment",
            _scratch[$"{name}.toml"],
            "--out",
            _scratch[name],
            "--language",
            "zh"
        );
        Assert.Equal(0, outcome.Code);
        Assert.Contains($"{runs} 次运行中有 {runs} 次此前已用相同的输入完成", outcome.Error);
        Dictionary<string, string> after = _scratch.Contents(name);
        AssertHasAll(before, after);
        Assert.All(before.Where(file => file.Key.StartsWith("checkpoint", StringComparison.Ordinal)), file =>
            Assert.Equal(file.Value, after[file.Key])
        );
        Assert.All(
            rows.Zip(_scratch.Table($"{name}/runs.csv"))
                .SelectMany(pair => pair.First.Select(cell => (Old: cell.Value, New: pair.Second[cell.Key]))),
            cell =>
            {
                if (cell.Old != cell.New)
                {
                    AssertClose(cell.Old.ToNumber(), cell.New.ToNumber(), 1e-9);
                }
            }
        );
    }

    /// <summary>Every file, column and field is still there. There may be more.</summary>
    private static void AssertHasAll(Dictionary<string, string> before, Dictionary<string, string> after)
    {
        Assert.Empty(before.Keys.Except(after.Keys));
        Assert.Empty(
            Fields(JsonElement.Parse(before["summary.json"]), "")
                .Except(Fields(JsonElement.Parse(after["summary.json"]), ""))
        );
        Assert.All(before.Where(file => file.Key.EndsWith(".csv", StringComparison.Ordinal)), file =>
            Assert.Empty(Columns(file.Value).Except(Columns(after[file.Key])))
        );

        static string[] Columns(string table) => Regex.Match(table, "^[^\r\n]*").Value.Split(',');
    }

    private static IEnumerable<string> Fields(JsonElement element, string path) =>
        element.ValueKind switch
        {
            JsonValueKind.Object => element
                .EnumerateObject()
                .SelectMany(field => Fields(field.Value, $"{path}.{field.Name}")),
            JsonValueKind.Array => element.EnumerateArray().SelectMany(item => Fields(item, path)).Append(path),
            _ => [path],
        };

    /// <summary>Draws differ between machines and versions, so a posterior's mean need only be within five of its Monte Carlo errors.</summary>
    private static void AssertSameEstimates(string stored, JsonElement summary) =>
        Assert.All(JsonElement.Parse(stored).GetProperty("quantities").EnumerateObject(), quantity =>
        {
            JsonElement old = quantity.Value;
            JsonElement now = summary.At("quantities", quantity.Name);
            if (old.TryGetProperty("estimate", out JsonElement estimate))
            {
                Assert.Equal(estimate.ValueKind, now.At("estimate").ValueKind);
                AssertClose(Value(estimate), Value(now.At("estimate")), 1e-4, 1e-8);
                return;
            }

            double error =
                old.Number("sd") == 0
                    ? 0
                    : old.Number("sd") * Math.Sqrt((1 / old.Number("ess_bulk")) + (1 / now.Number("ess_bulk")));
            AssertClose(old.Number("mean"), now.Number("mean"), 1e-9, 5 * error);

            static double Value(JsonElement number) => number.ValueKind == JsonValueKind.Null ? 0 : number.GetDouble();
        });
}
