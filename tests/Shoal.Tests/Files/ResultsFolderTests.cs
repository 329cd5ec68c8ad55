using System.Security.Cryptography;
using System.Text.Json;
using Shoal.Files;
using Shoal.Files.Results;
using Shoal.Production;

namespace Shoal.Tests.Files;

public sealed class ResultsFolderTests : IDisposable
{
    /// <summary>Above any process id that a system hands out.</summary>
    private const int DeadProcess = int.MaxValue;
    private static readonly ProductionFit Fit = (
        Designs.Simulated("schaefer") with
        {
            Sampler = new() { Draws = 20 },
        }
    ).Fit();
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_folder_has_the_documented_files_and_fields()
    {
        string model = _scratch.Model();
        Assert.Equal(0, _scratch.Fit(model, "--seed", "7").Code);
        Assert.Equal(
            ["data/catch.csv", "data/index.csv", "draws.csv", "model.toml", "run.json", "summary.json", "years.csv"],
            Snapshot("out").Keys
        );

        JsonElement summary = _scratch.Json("out/summary.json");
        JsonElement run = _scratch.Json("out/run.json");
        Assert.Equal((1, true), (summary.Number("format"), summary.At("converged").GetBoolean()));
        Assert.All(
            [
                "K",
                "r",
                "m",
                "psi",
                "sigma_proc",
                "MSY",
                "Bmsy",
                "Fmsy",
                "F0.1",
                "B_Bmsy_last",
                "F_Fmsy_last",
                "B_K_last",
                "q[Survey]",
                "tau[Survey]",
            ],
            name =>
                Assert.Superset(
                    new HashSet<string>
                    {
                        "mean",
                        "sd",
                        "q2.5",
                        "q25",
                        "q50",
                        "q75",
                        "q97.5",
                        "rhat",
                        "ess_bulk",
                        "ess_tail",
                    },
                    summary.At("quantities", name).EnumerateObject().Select(field => field.Name).ToHashSet()
                )
        );
        Assert.StartsWith("stock,series,year,quantity,estimate,se,lower,upper,level\n", _scratch.Read("out/years.csv"));
        Assert.StartsWith(".chain,.iteration,.draw,K,r,m,psi,", _scratch.Read("out/draws.csv"));

        string[][] draws = CsvRows(_scratch["out/draws.csv"]);
        int perChain = (int)summary.Number("sampler", "draws");
        Assert.Equal(["2", "1", $"{perChain + 1}"], draws[perChain][..3]);
        AssertClose(summary.Number("quantities", "K", "mean"), draws.Average(row => row[3].ToNumber()), 1e-12);

        Assert.Equal(7, run.Number("seed"));
        Assert.Equal(
            Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(model))),
            run.At("inputs")[0].At("sha256").GetString()
        );
        Assert.Equal(3, run.At("inputs").GetArrayLength());
    }

    [Fact]
    public void A_folder_that_Shoal_did_not_write_is_never_replaced()
    {
        _scratch.Write("out/summary.json", "mine");
        _scratch.Write("out/run.json", "{\"program\": \"other\", \"files\": [\"summary.json\"]}");
        SortedDictionary<string, string> before = Snapshot("out");
        Outcome outcome = _scratch.Fit(_scratch.Model());
        Assert.Equal(
            (2, true),
            (outcome.Code, outcome.Error.Contains("Shoal did not write", StringComparison.Ordinal))
        );
        Assert.Equal(before, Snapshot("out"));
        Assert.Throws<InputException>(() => ResultsFolder.Write(_scratch["catch.csv"], Fit));
    }

    [Fact]
    public void A_new_run_drops_the_old_files_and_keeps_the_users()
    {
        Directory.CreateDirectory(_scratch["out"]);
        ResultsFolder.Write(_scratch["out"], Fit, [new("report.html", "old"), new("figures/a.svg", "old")]);
        string[] mine =
        [
            "notes.txt",
            "figures/edited.svg",
            "data/raw.csv",
            "extra/deep/file",
            "figures/b.svg",
            "model.toml",
        ];
        Array.ForEach(mine, file => _scratch.Write($"out/{file}", "mine"));

        ResultsFolder.Write(_scratch["out"], Fit, [new("figures/b.svg", "new")]);
        SortedDictionary<string, string> after = Snapshot("out");
        Assert.DoesNotContain("old", after.Values);
        Assert.Equal(mine.Length, after.Values.Count(text => text == "mine"));
        Assert.Equal(("new", "mine"), (after["figures/b.svg"], after["figures/b.svg.kept"]));
        Assert.Equal("mine", after["model.toml.kept"]);
        Assert.Equal([_scratch["out"]], Directory.GetFileSystemEntries(_scratch.Root));
    }

    [Fact]
    public void Earlier_results_survive_a_failed_or_interrupted_run()
    {
        string model = _scratch.Model();
        ResultsFolder.Write(_scratch["out"], Fit);
        SortedDictionary<string, string> before = Snapshot("");

        Assert.Equal(2, _scratch.Fit(model, "--set", "parameters.K=-1").Code);
        Assert.Equal(
            130,
            Scratch.Interruptible(["fit", model, "--out", _scratch["out"]], new CancellationToken(canceled: true)).Code
        );
        Assert.Throws<InputException>(() =>
            ResultsFolder.Write(
                _scratch["out"],
                Fit,
                [new("report.html", _ => throw new IOException("The disk is full."))]
            )
        );
        Assert.Equal(before, Snapshot(""));
    }

    [Fact]
    public void A_run_killed_between_its_renames_is_undone_by_the_next()
    {
        ResultsFolder.Write(_scratch["out"], Fit);
        _scratch.Write("out/notes.txt", "mine");
        SortedDictionary<string, string> before = Snapshot("");
        Directory.Move(_scratch["out"], _scratch[$".out.shoal-old-{DeadProcess}"]);
        _scratch.Write($".out.shoal-new-{DeadProcess}/summary.json", "half");

        Assert.Throws<OperationCanceledException>(() =>
            new FolderSwap(_scratch["out"]).Replace(
                [],
                new RunRecord([], 1, null, []),
                new CancellationToken(canceled: true)
            )
        );
        Assert.Equal(before, Snapshot(""));
    }

    [Fact]
    public void Names_stay_text_in_CSV_and_read_back()
    {
        string model = _scratch.Model(
            index: "Year,=SUM(A1),\"a,\"\"b\"\"\",延绳钓\n2001,9,5,3\n2004,7,4,2\n2008,6,3,2\n"
        );
        _scratch.Fit(model, "--set", "sampler.draws=20");
        Assert.StartsWith("Year,'=SUM(A1),\"a,\"\"b\"\"\",延绳钓\n", _scratch.Read("out/data/index.csv"));
        Assert.DoesNotContain(",=SUM", _scratch.Read("out/years.csv"));
        Assert.All(["years.csv", "draws.csv", "data/index.csv"], file =>
            Assert.Equal([0xEF, 0xBB, 0xBF], File.ReadAllBytes(_scratch[$"out/{file}"])[..3])
        );
        Assert.Equal(
            ["=SUM(A1)", "a,\"b\"", "延绳钓"],
            ModelFile.ReadProduction(_scratch["out/model.toml"]).Data.Indices.Select(index => index.Name)
        );
    }

    private SortedDictionary<string, string> Snapshot(string folder) =>
        new(
            Directory
                .GetFiles(_scratch[folder], "*", SearchOption.AllDirectories)
                .ToDictionary(
                    file => Path.GetRelativePath(_scratch[folder], file).Replace('\\', '/'),
                    File.ReadAllText
                ),
            StringComparer.Ordinal
        );
}
