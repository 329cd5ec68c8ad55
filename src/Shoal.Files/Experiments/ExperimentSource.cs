using System.Security.Cryptography;
using System.Text;
using Shoal.Experiments;
using Shoal.Files.Models;
using Shoal.Files.Settings;
using Shoal.Files.Stocks;
using Shoal.Numerics;

namespace Shoal.Files.Experiments;

/// <summary>An experiment as read from its file and the command line. It gives the settings of each run.</summary>
internal sealed class ExperimentSource
{
    private const int DefaultReplicates = 100;

    private readonly Setting _base;

    /// <summary>A simulation test's truth, with the changes that every scenario has.</summary>
    private readonly Func<Setting?, Setting>? _truth;
    private readonly List<VariedKeys> _factors;

    /// <param name="path">The experiment's file.</param>
    /// <param name="overrides">Each KEY=VALUE, for that file or else for its base model, with how the user gave it.</param>
    /// <param name="options">For any model that its runs name as their index.</param>
    public ExperimentSource(string path, IReadOnlyList<Override> overrides, RunOptions? options = null)
    {
        Inputs = new() { Options = options ?? new() };
        ILookup<bool, Override> own = overrides.ToLookup(given =>
            !IsOfTruth(given.Path) && ExperimentKeys.Root.Children.Any(key => key.Name == given.Path[0])
        );
        Setting root = ModelSettings.ReadToml(path, Inputs, Notes).With(own[true]);
        if (root["base"] is null ? root["data"] is not null : root["model"] is not null)
        {
            throw new InputException($"{path} is a model file. An experiment's file names one as its base, and has a [vary] table.");
        }

        ModelSettings.CheckFormat(root, ExperimentKeys.Format);
        ExperimentKeys.Root.Check(root, ExperimentKeys.Root);
        Change[] set = [.. Change.AllIn(root.Section("set").Entries)];
        _base = ReadModel(root.Required("base"), model =>
            Changed(model, set.Where(change => !IsOfTruth(change.Path))).With(own[false].Where(given => !IsOfTruth(given.Path)))
        );
        bool isTest = (root[SimulationTest.TruthKey] ?? root["replicates"]) is not null;
        KeySpec keys = ModelSource.KeysOf(_base);
        _factors =
            isTest && root["vary"] is null
                ? []
                : FactorReader.Read(
                    root.Required("vary"),
                    isTest ? keys with { Children = [.. keys.Children, new(SimulationTest.TruthKey, KeyKind.Anything, "")] } : keys,
                    AllStocks
                );
        var design = new Design([.. _factors.Select(varied => varied.Factor), .. isTest ? [Replicates(root)] : Array.Empty<Factor>()]);
        if (isTest)
        {
            Override[] changes =
            [
                .. own[false].Where(given => IsOfTruth(given.Path)).Select(given => given with { Assignment = given.Assignment.Split('.', 2)[1] }),
            ];
            _truth = file =>
                Changed(
                        Seeded((file ?? root[SimulationTest.TruthKey]) is { } named ? ReadModel(named, model => model) : _base.CopyAs([]), Seed),
                        OfTruth(set)
                    )
                    .With(changes);
            Test = new(
                TestSettings,
                settings => TextOf(WithoutUnused(settings, "simulation", "replicates"), isNamed: false),
                Inputs,
                root["warm_start"]?.Flag() ?? true
            );
        }

        Setting compare = root.Section("compare");
        FullResults = compare["full_results"]?.Flag() ?? false;
        ModelKind kind = ModelSource.KindOf(_base);
        string[] criteria = kind == ModelKind.Production ? Criteria.OfPosteriors : Criteria.OfMaxima;
        (Setting? Setting, string Cause)[] refusals =
        [
            (
                isTest ? root["ensemble"] ?? compare["criterion"] ?? compare["biomass_years"] : null,
                "a simulation test compares its runs with the truth, and not with each other."
            ),
            (
                isTest ? null : root["warm_start"] ?? Array.Find(set, change => IsOfTruth(change.Path))?.Value,
                "this is for a simulation test, which has a truth or replicates."
            ),
            (
                kind == ModelKind.Cpue ? root["ensemble"] ?? compare["biomass_years"] : null,
                "this is for assessments. To carry several CPUE models into one, vary data.index in an experiment on the assessment."
            ),
            (
                kind == ModelKind.AgeStructured ? compare["biomass_years"] : null,
                "this is for production models. The file years.csv has each run's spawning biomass."
            ),
        ];
        foreach ((Setting? setting, string cause) in refusals.Where(refusal => refusal.Setting is not null))
        {
            throw setting!.Fault(cause);
        }

        if (!isTest && own[false].FirstOrDefault(given => IsOfTruth(given.Path)) is { } stray)
        {
            throw new InputException($"{stray.Place}: only a simulation test has a truth.");
        }

        Settings = new ExperimentSettings(
            root["title"]?.Text() ?? _base["title"]?.Text(),
            design,
            compare["criterion"]?.Choice([.. criteria.Select(name => (name, name))]) ?? criteria[0],
            [.. compare["biomass_years"]?.Items.Select(year => year.Integer()) ?? []],
            root["ensemble"] is { } ensemble ? EnsembleReader.Read(ensemble, design) : null
        )
        {
            Kind = kind,
        };
        if (Settings is { IsSampled: false, Ensemble.Weighting: Weighting.Stacking })
        {
            throw root.Required("ensemble").Fault("stacking needs a production model. Use equal, criterion or given weights.");
        }

        CheckLevels(own[false]);
        First = FirstThatLoads();
        bool sameYears = !Varies("data");
        foreach (
            Setting year in compare["biomass_years"]
                ?.Items.Where(year => sameYears && First.Model is ProductionSource first && !first.Problem.Data.Years.Contains(year.Integer()))
                ?? []
        )
        {
            throw year.Fault($"{year.Integer()} is in no run's years of catch.");
        }
    }

    public ExperimentSettings Settings { get; }

    /// <summary>Null unless it is a simulation test, whose last factor is the replicate.</summary>
    public SimulationTest? Test { get; }

    /// <summary>Whether each run also gets a results folder of its own.</summary>
    public bool FullResults { get; }

    public InputFiles Inputs { get; }

    /// <summary>How the files were read.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>What a reader of the results should know about them.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The first run whose model can be read.</summary>
    public (int Run, ModelSource Model) First { get; }

    /// <summary>The seed from which each run's is derived.</summary>
    public long Seed => SeedIn(_base);

    /// <summary>Whether any factor changes a key in this table of the model file.</summary>
    public bool Varies(string table) =>
        _factors.SelectMany(varied => varied.Changes).SelectMany(level => level).Any(change => change.Path[0] == table);

    public static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    public ModelSource Model(int run) => Test?.Model(run / ReplicateCount) ?? ModelSource.Of(SettingsOf(run), Inputs, []);

    public FinishedRun Run(int run, Reporters? reporters, RunOptions options) =>
        Test is null
            ? Model(run).Run(Settings, reporters, options)
            : new(Test.Run(run / ReplicateCount, (run % ReplicateCount) + 1, RandomStream.SeedOf(Seed, Settings.Design.Identity(run)), options), []);

    /// <summary>A hash of all that a run's result depends on: its settings, and the names and contents of its files.</summary>
    public string Fingerprint(int run) =>
        Test?.TextOf(run / ReplicateCount)
        ?? Hash(
            $"{TextOf(WithoutUnused(SettingsOf(run), "simulation"), isNamed: false)} {string.Join(' ', Settings.BiomassYears.Select(year => Wording.Plain(year)))}"
        );

    private int ReplicateCount => Test is null ? 1 : Settings.Design.Factors[^1].Levels.Count;

    private static bool IsOfTruth(IReadOnlyList<string> path) => path is [SimulationTest.TruthKey, _, ..];

    private static IEnumerable<Change> OfTruth(IEnumerable<Change> changes) =>
        changes.Where(change => IsOfTruth(change.Path)).Select(change => change with { Path = change.Path[1..] });

    private static Setting WithoutUnused(Setting root, params string[] also)
    {
        foreach (
            string[] unused in new string[][] { ["title"], ["checks"], also, ["projection"], ["report", "figures"] }.Where(key =>
                key.Length == 1 || root[key[0]] is not null || key[0] == "report"
            )
        )
        {
            Overrides.Put(root, unused, null, root.Origin);
        }

        return root;
    }

    private Factor Replicates(Setting root)
    {
        int count = root["replicates"]?.Integer() ?? DefaultReplicates,
            most = Limits.Runs / _factors.Aggregate(1, (product, varied) => product * varied.Changes.Count);
        return count >= 1 && count <= most
            ? new(
                SimulationResults.Replicate,
                [.. Enumerable.Range(1, count).Select(number => Wording.Plain(number))],
                [.. Enumerable.Range(1, count).Select(number => (double)number)]
            )
            : throw (root["replicates"] ?? root).Fault(
                $"the replicates must be from 1 to {Wording.Decimals(most, 0)}, since the limit is {Wording.Decimals(Limits.Runs, 0)} runs."
            );
    }

    private (Setting Truth, Setting Estimator) TestSettings(int scenario) => TestSettings([.. ChangesOf(scenario * ReplicateCount)]);

    /// <summary>The truth has the experiment's seed, so that every estimator meets the same data.</summary>
    private (Setting Truth, Setting Estimator) TestSettings(Change[] changes)
    {
        lock (Inputs.Gate)
        {
            Setting truth = Changed(_truth!(Array.Find(changes, change => change.Path is [SimulationTest.TruthKey])?.Value), OfTruth(changes));
            return (truth, Changed(changes.Where(change => change.Path[0] != SimulationTest.TruthKey)));
        }
    }

    /// <summary>A model file that it names as an index counts with its own settings and files.</summary>
    private string TextOf(Setting root, bool isNamed) =>
        TomlText.Of(root, sorted: true, file: file =>
            $"{Path.GetFileName(file.FilePath())} {Inputs.Hash(file.FilePath(), file.Fault)}"
            + (
                isNamed || !ModelSettings.IsModelFile(file.FilePath())
                    ? ""
                    : TextOf(Inputs.Once(file.FilePath(), () => ModelSettings.ReadToml(file.FilePath(), Inputs, [])), isNamed: true)
            )
        );

    private static long SeedIn(Setting root) => root.Section("sampler")["seed"]?.Long() ?? new SamplerSettings().Seed;

    private static Setting Seeded(Setting root, long seed)
    {
        string[] key = ["sampler", "seed"];
        Overrides.Put(root, key, new Setting(key, root.Origin, seed), root.Origin);
        return root;
    }

    private IEnumerable<Change> ChangesOf(int run) => _factors.SelectMany(varied => varied.Changes[Settings.Design.LevelOf(run, varied.Factor)]);

    private Setting SettingsOf(int run)
    {
        Setting root = Changed(ChangesOf(run));
        return Seeded(root, RandomStream.SeedOf(SeedIn(root), Settings.Design.Identity(run)));
    }

    private Setting Changed(IEnumerable<Change> changes) => Changed(_base.CopyAs([]), changes);

    private static Setting Changed(Setting root, IEnumerable<Change> changes)
    {
        foreach (Change change in changes)
        {
            change.ApplyTo(root);
        }

        return root;
    }

    private Setting ReadModel(Setting named, Func<Setting, Setting> change)
    {
        foreach (Setting file in named.Items)
        {
            Inputs.Hash(file.FilePath(), file.Fault);
        }

        return named.Items.Count == 0
            ? throw named.Fault("name a model file.")
            : ModelSettings.Read([.. named.Items.Select(file => file.FilePath())], Inputs, _truth is null ? Notes : [], change);
    }

    /// <summary>The stocks that have catches. One that another table lacks has no series from it.</summary>
    private IReadOnlyList<string> AllStocks(Setting asked)
    {
        Setting data = _base.Section("data");
        (IReadOnlyList<string> stocks, IReadOnlyList<string> strays) = new Sources(data, Inputs).Stocks();
        Warnings.AddRange(
            strays.Count == 0
                ? []
                :
                [
                    $"{Wording.List(strays, most: 8)} {(strays.Count == 1 ? "has" : "have")} observations but no catches, and so no run. Check that the tables spell each stock alike.",
                ]
        );
        if (stocks.Count == 0)
        {
            throw asked.Fault("the table of catches has no column of stocks. If it has another name than 'stock', set data.stock_column.");
        }

        data.Entries.TryAdd("absent_stock", new Setting(["data", "absent_stock"], asked.Origin, "missing"));
        return stocks;
    }

    /// <summary>A wrong key is a fault of the whole experiment. A wrong value only fails its own runs.</summary>
    private void CheckLevels(IEnumerable<Override> overrides)
    {
        foreach (VariedKeys varied in _factors)
        {
            if (Test is null ? ExperimentTables.IsColumn(varied.Factor.Name) : SimulationResults.IsColumn(varied.Factor.Name))
            {
                throw varied.Written.Fault("the results have a column of this name. Give the factor another.");
            }

            if (
                overrides.FirstOrDefault(given =>
                    varied.Changes.All(level => level.Any(change => change.Overlaps(given.Path) && change.Path.Length <= given.Path.Count))
                ) is
                { } lost
            )
            {
                throw new InputException(
                    $"{lost.Place}: the factor '{varied.Factor.Name}' sets this key in every run. To change its levels, use --set 'vary.{TomlText.Key(varied.Factor.Name)}=[...]'."
                );
            }

            foreach (Change[] level in varied.Changes)
            {
                (Setting? truth, Setting changed) = Test is null ? (null, Changed(level)) : TestSettings(level);
                ModelSource.CheckKeys(truth ?? changed);
                if (ModelSource.KindOf(changed) != ModelSource.KindOf(_base))
                {
                    throw varied.Written.Fault("every run must be the same kind of model as the base.");
                }

                ModelSource.CheckKeys(changed);
            }
        }
    }

    private (int, ModelSource) FirstThatLoads()
    {
        InputException? first = null;
        foreach (int run in Settings.Design.Runs.Where(run => run % ReplicateCount == 0))
        {
            try
            {
                ModelSource model = Model(run);
                _ = Test is null ? (model as AgeStructured.AgeSource)?.Problem : null;
                return (run, model);
            }
            catch (InputException error)
            {
                first ??= error;
            }
        }

        throw first!;
    }
}
