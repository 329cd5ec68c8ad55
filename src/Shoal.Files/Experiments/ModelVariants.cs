using System.Security.Cryptography;
using System.Text;
using Shoal.Experiments;
using Shoal.Files.Models;
using Shoal.Loops;
using Shoal.Numerics;

namespace Shoal.Files.Experiments;

/// <summary>The files of an experiment, and what each becomes under the changes of a run: the base model, the truth, and its own tables.</summary>
internal sealed class ModelVariants
{
    private readonly Override[] _overrides;

    /// <param name="root">The experiment's file.</param>
    /// <param name="overrides">Those that are for its models.</param>
    /// <param name="inputs">The command's files.</param>
    /// <param name="notes">Gains how the base was read.</param>
    public ModelVariants(Setting root, IEnumerable<Override> overrides, InputFiles inputs, List<Message> notes)
    {
        Root = root;
        Inputs = inputs;
        Set = [.. Change.AllIn(root.Section("set").Entries, inputs.Families)];
        _overrides = [.. overrides];
        Base = Read(root.Required("base"), notes, model =>
            Changed(model, Set.Where(change => !IsOfTruth(change.Path)))
                .With(_overrides.Where(given => !IsOfTruth(given.Path)))
        );
    }

    public Setting Root { get; }

    /// <summary>With the changes that every run has.</summary>
    public Setting Base { get; }

    public InputFiles Inputs { get; }

    /// <summary>The changes of [set].</summary>
    public Change[] Set { get; }

    /// <summary>Whether a truth with no [reference_points] takes those of the base, as in a closed loop.</summary>
    public bool SharesReferencePoints { get; set; }

    public Family Family => Inputs.Families.Of(Base);

    public long Seed => SeedIn(Base);

    /// <summary>A key of [set] that changes the truth, if there is one.</summary>
    public Setting? TruthChange => Array.Find(Set, change => IsOfTruth(change.Path))?.Value;

    public static bool IsOfTruth(IReadOnlyList<string> path) => path is [ExperimentKeys.Truth, _, ..];

    /// <summary>Whether a run's change is to the base, and not to the truth or a closed loop's own tables.</summary>
    public static bool IsOfBase(Change change) =>
        change.Path[0] != ExperimentKeys.Truth && !LoopNames.Tables.Contains(change.Path[0]);

    /// <summary>A hash of the values that decide a model's fit and any data that it simulates, however they were written.</summary>
    public static string ValuesOf(IModel model, bool isTruth = false, long? seed = null)
    {
        CommonSettings common = model.Common.WithSeed(seed ?? model.Common.Seed);
        var scope = new Scope();
        var deciding = new CommonSettings
        {
            Level = common.Level,
            Sampler = common.Sampler,
            Points = common.Points,
            Simulation = isTruth ? common.Simulation with { Replicates = 1 } : new(),
        };
        return ValuesOf(model.Write(deciding, scope), scope);
    }

    /// <summary>
    /// The same for a model that is fitted to other data than its own. A default prior follows those data, and one that is spelt out does not.
    /// </summary>
    public static string ValuesOfEstimator(IModel model)
    {
        IEnumerable<SettingLine> defaults = model is IStockModel ? model.Settings.Where(line => line.IsDefault) : [];
        return Sha256.Of($"{ValuesOf(model)} {string.Join(' ', defaults.Select(line => line.Name.English))}");
    }

    /// <summary>The same for any settings that have been written, with their tables.</summary>
    public static string ValuesOf(Setting written, Scope scope)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(Sorted(written)));
        foreach (Documents.Table table in scope.Tables)
        {
            // The CSV leaves every number blank that is not finite, and a value that a simulation will supply is not a missing one.
            IEnumerable<Documents.Cell[]> rows = table.Rows.Select(row =>
                Array.ConvertAll(row, cell => double.IsInfinity(cell.Number) ? "inf" : cell)
            );
            hash.AppendData(Results.CsvOutput.File(table with { Rows = rows }).ToBytes());
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    /// <summary>Some settings as text that does not depend on the order of their keys.</summary>
    public static string Sorted(Setting settings) => TomlText.Of(settings.WithPaths(null, _ => "", sorts: true));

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
    public Setting Own(IEnumerable<Change> changes) =>
        Changed(Root.CopyAs([]), changes.Where(change => LoopNames.Tables.Contains(change.Path[0])));

    /// <summary>The truth has the experiment's seed, so that every estimator and procedure meets the same one.</summary>
    public Setting Truth(IReadOnlyList<Change> changes)
    {
        Setting? file = changes.FirstOrDefault(change => change.Path is [ExperimentKeys.Truth])?.Value
            ?? Root[ExperimentKeys.Truth];
        Setting own = file is null ? Base.CopyAs([]) : Read(file);
        if (SharesReferencePoints && Base[ReferencePointKeys.Table] is { } points)
        {
            own.Entries.TryAdd(ReferencePointKeys.Table, points.CopyAs(points.Key));
        }

        Setting truth = Changed(Seeded(own, Seed), OfTruth(Set))
            .With(
                _overrides
                    .Where(given => IsOfTruth(given.Path))
                    .Select(given => given with { Assignment = given.Assignment.Split('.', 2)[1] })
            );
        return Changed(truth, OfTruth(changes));

        static IEnumerable<Change> OfTruth(IEnumerable<Change> all) =>
            all.Where(change => IsOfTruth(change.Path)).Select(change => change with { Path = change.Path[1..] });
    }

    /// <summary>The model that a setting names.</summary>
    public Setting Read(Setting named) => Read(named, [], model => model);

    /// <summary>A model's settings as they are written, with the names and contents of its files. Checkpoints of format 1 have only this.</summary>
    /// <param name="root">The model.</param>
    /// <param name="isTruth">Whether its [simulation] matters, apart from the number of replicates.</param>
    public string TextOf(Setting root, bool isTruth = false)
    {
        string[] unused = isTruth ? ["simulation", "replicates"] : ["simulation"];
        root = root.CopyAs([]);

        // So that a [report] that changes no number is the same as none.
        root.Entries["report"] = root.Section("report");
        foreach (
            string[] key in ReportKeys
                .Names.Select(name => new[] { "report", name })
                .Concat([
                    ["title"],
                    ["checks"],
                    unused,
                    ["projection"],
                ])
        )
        {
            Overrides.Put(root, key, null, root.Origin);
        }

        return WithFiles(root, Inputs.Families.Of(root).Keys);
    }

    /// <summary>A model file that it names as an index counts with its own settings and files.</summary>
    public string WithFiles(Setting setting, Shape? keys, bool isNamed = false)
    {
        return TomlText.Of(setting.WithPaths(keys, Contents, sorts: true));

        string Contents(Setting file)
        {
            string path = file.FilePath();
            string contents = $"{Path.GetFileName(path)} {Inputs.Hash(path, file.Fault)}";
            Setting? named =
                isNamed || !ModelSettings.IsModelFile(path)
                    ? null
                    : Inputs.Once(path, () => ModelSettings.ReadToml(path, Inputs, []));
            return named is null
                ? contents
                : contents + WithFiles(named, Inputs.Families.Of(named).Keys, isNamed: true);
        }
    }

    public void CheckKeys(Setting model) => Inputs.Families.Of(model).Keys.Check(model);

    private Setting Read(Setting named, List<Message> notes, Func<Setting, Setting> change)
    {
        lock (Inputs.Gate)
        {
            foreach (Setting file in named.Items)
            {
                Inputs.Hash(file.FilePath(), file.Fault);
            }

            return named.Items.Count == 0
                ? throw named.Fault(Say("name a model file."))
                : ModelSettings.Read([.. named.Items.Select(file => file.FilePath())], Inputs, notes, change);
        }
    }
}
