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
    private readonly Setting _base;
    private readonly List<VariedKeys> _factors;

    /// <param name="path">The experiment's file.</param>
    /// <param name="overrides">Each KEY=VALUE, for that file or else for its base model, with how the user gave it.</param>
    /// <param name="options">For any model that its runs name as their index.</param>
    public ExperimentSource(string path, IReadOnlyList<Override> overrides, RunOptions? options = null)
    {
        Inputs = new() { Options = options ?? new() };
        ILookup<bool, Override> own = overrides.ToLookup(given => ExperimentKeys.Root.Children.Any(key => key.Name == given.Path[0]));
        Setting root = ModelSettings.ReadToml(path, Inputs, Notes).With(own[true]);
        if (root["base"] is null && root["data"] is not null)
        {
            throw new InputException($"{path} is a model file. An experiment's file names one as its base, and has a [vary] table.");
        }

        ModelSettings.CheckFormat(root, ExperimentKeys.Format);
        ExperimentKeys.Root.Check(root, ExperimentKeys.Root);
        _base = ReadBase(root, own[false]);
        _factors = FactorReader.Read(root.Required("vary"), ModelSource.KeysOf(_base), AllStocks);
        var design = new Design([.. _factors.Select(varied => varied.Factor)]);
        Setting compare = root.Section("compare");
        FullResults = compare["full_results"]?.Flag() ?? false;
        bool isCpue = ModelSource.IsCpue(_base);
        string[] criteria = isCpue ? Criteria.OfMaxima : Criteria.OfPosteriors;
        if (isCpue && (root["ensemble"] ?? compare["biomass_years"]) is { } unsuited)
        {
            throw unsuited.Fault(
                "this is for assessments. To carry several CPUE models into one, vary data.index in an experiment on the assessment."
            );
        }

        Settings = new ExperimentSettings(
            root["title"]?.Text() ?? _base["title"]?.Text(),
            design,
            compare["criterion"]?.Choice([.. criteria.Select(name => (name, name))]) ?? criteria[0],
            [.. compare["biomass_years"]?.Items.Select(year => year.Integer()) ?? []],
            root["ensemble"] is { } ensemble ? EnsembleReader.Read(ensemble, design) : null
        );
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

    public ModelSource Model(int run) => ModelSource.Of(SettingsOf(run), Inputs, []);

    /// <summary>A hash of all that a run's result depends on: its settings, and the names and contents of its files.</summary>
    public string Fingerprint(int run)
    {
        Setting root = SettingsOf(run);
        foreach (string[] unused in new string[][] { ["title"], ["checks"], ["simulation"], ["projection"], ["report", "figures"] })
        {
            Overrides.Put(root, unused, null, root.Origin);
        }

        string text = TextOf(root, isNamed: false);
        return Convert.ToHexStringLower(
            SHA256.HashData(Encoding.UTF8.GetBytes($"{text} {string.Join(' ', Settings.BiomassYears.Select(year => Wording.Plain(year)))}"))
        );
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

    private Setting SettingsOf(int run)
    {
        Setting root = Changed(_factors.SelectMany(varied => varied.Changes[Settings.Design.LevelOf(run, varied.Factor)]));
        string[] key = ["sampler", "seed"];
        Overrides.Put(root, key, new Setting(key, root.Origin, RandomStream.SeedOf(SeedIn(root), Settings.Design.Identity(run))), root.Origin);
        return root;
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

    private Setting ReadBase(Setting root, IEnumerable<Override> overrides)
    {
        IReadOnlyList<Setting> files = root.Required("base").Items;
        foreach (Setting file in files)
        {
            Inputs.Hash(file.FilePath(), file.Fault);
        }

        return files.Count == 0
            ? throw root.Required("base").Fault("name a model file.")
            : ModelSettings.Read([.. files.Select(file => file.FilePath())], Inputs, Notes, model =>
                Changed(model, Change.AllIn(root.Section("set").Entries)).With(overrides)
            );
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
            if (ExperimentTables.IsColumn(varied.Factor.Name))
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
                Setting changed = Changed(level);
                if (ModelSource.IsCpue(changed) != ModelSource.IsCpue(_base))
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
        foreach (int run in Settings.Design.Runs)
        {
            try
            {
                return (run, Model(run));
            }
            catch (InputException error)
            {
                first ??= error;
            }
        }

        throw first!;
    }
}
