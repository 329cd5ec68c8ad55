using System.Security.Cryptography;
using System.Text;
using Shoal.Files.Models;
using Shoal.Files.Settings;
using Shoal.Loops;
using Shoal.Numerics;

namespace Shoal.Files.Experiments;

/// <summary>The files of an experiment, and what each becomes under the changes of a run: the base model, the truth, and its own tables.</summary>
internal sealed class ModelVariants
{
    /// <summary>The key of an experiment that names the truth, and the start of any key that changes it.</summary>
    public const string TruthKey = "truth";

    private readonly Change[] _set;
    private readonly Override[] _overrides;

    /// <param name="root">The experiment's file.</param>
    /// <param name="overrides">Those that are for its models.</param>
    /// <param name="inputs">The command's files.</param>
    /// <param name="notes">Gains how the base was read.</param>
    public ModelVariants(Setting root, IEnumerable<Override> overrides, InputFiles inputs, List<string> notes)
    {
        (Root, Inputs, _set, _overrides) = (root, inputs, [.. Change.AllIn(root.Section("set").Entries)], [.. overrides]);
        Base = Read(root.Required("base"), notes, model =>
            Changed(model, _set.Where(change => !IsOfTruth(change.Path))).With(_overrides.Where(given => !IsOfTruth(given.Path)))
        );
    }

    public Setting Root { get; }

    /// <summary>With the changes that every run has.</summary>
    public Setting Base { get; }

    public InputFiles Inputs { get; }

    public long Seed => SeedIn(Base);

    /// <summary>A key of [set] that changes the truth, if there is one.</summary>
    public Setting? TruthChange => Array.Find(_set, change => IsOfTruth(change.Path))?.Value;

    public static bool IsOfTruth(IReadOnlyList<string> path) => path is [TruthKey, _, ..];

    /// <summary>Whether a run's change is to the base, and not to the truth or a closed loop's own tables.</summary>
    public static bool IsOfBase(Change change) => change.Path[0] != TruthKey && !LoopNames.Tables.Contains(change.Path[0]);

    public static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    public static long SeedIn(Setting root) => root.Section("sampler")["seed"]?.Long() ?? new SamplerSettings().Seed;

    public static Setting Seeded(Setting root, long seed)
    {
        string[] key = ["sampler", "seed"];
        Overrides.Put(root, key, new Setting(key, root.Origin, seed), root.Origin);
        return root;
    }

    public static Setting Changed(Setting root, IEnumerable<Change> changes)
    {
        foreach (Change change in changes)
        {
            change.ApplyTo(root);
        }

        return root;
    }

    public Setting Model(IEnumerable<Change> changes) => Changed(Base.CopyAs([]), changes.Where(IsOfBase));

    /// <summary>The experiment's file, with a run's changes to the tables of a closed loop.</summary>
    public Setting Own(IEnumerable<Change> changes) => Changed(Root.CopyAs([]), changes.Where(change => LoopNames.Tables.Contains(change.Path[0])));

    /// <summary>The truth has the experiment's seed, so that every estimator and procedure meets the same one.</summary>
    public Setting Truth(IReadOnlyList<Change> changes)
    {
        Setting? file = changes.FirstOrDefault(change => change.Path is [TruthKey])?.Value ?? Root[TruthKey];
        Setting truth = Changed(Seeded(file is null ? Base.CopyAs([]) : Read(file), Seed), OfTruth(_set))
            .With(_overrides.Where(given => IsOfTruth(given.Path)).Select(given => given with { Assignment = given.Assignment.Split('.', 2)[1] }));
        return Changed(truth, OfTruth(changes));

        static IEnumerable<Change> OfTruth(IEnumerable<Change> all) =>
            all.Where(change => IsOfTruth(change.Path)).Select(change => change with { Path = change.Path[1..] });
    }

    /// <summary>The model that a setting names.</summary>
    public Setting Read(Setting named) => Read(named, [], model => model);

    /// <summary>All that a model's results depend on: its settings, and the names and contents of its files.</summary>
    /// <param name="root">The model.</param>
    /// <param name="unused">A key that does not matter here, besides those that never do.</param>
    public string TextOf(Setting root, params string[] unused)
    {
        root = root.CopyAs([]);

        // So that a [report] with only figures is the same as none.
        root.Entries["report"] = root.Section("report");
        foreach (string[] key in new string[][] { ["title"], ["checks"], unused, ["projection"], ["report", "figures"] })
        {
            Overrides.Put(root, key, null, root.Origin);
        }

        return WithFiles(root, isNamed: false);
    }

    /// <summary>A model file that it names as an index counts with its own settings and files.</summary>
    public string WithFiles(Setting setting, bool isNamed = false) =>
        TomlText.Of(setting, sorted: true, file: file =>
            $"{Path.GetFileName(file.FilePath())} {Inputs.Hash(file.FilePath(), file.Fault)}"
            + (
                isNamed || !ModelSettings.IsModelFile(file.FilePath())
                    ? ""
                    : WithFiles(Inputs.Once(file.FilePath(), () => ModelSettings.ReadToml(file.FilePath(), Inputs, [])), isNamed: true)
            )
        );

    private Setting Read(Setting named, List<string> notes, Func<Setting, Setting> change)
    {
        lock (Inputs.Gate)
        {
            foreach (Setting file in named.Items)
            {
                Inputs.Hash(file.FilePath(), file.Fault);
            }

            return named.Items.Count == 0
                ? throw named.Fault("name a model file.")
                : ModelSettings.Read([.. named.Items.Select(file => file.FilePath())], Inputs, notes, change);
        }
    }
}
