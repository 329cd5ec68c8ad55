using System.Collections.Concurrent;
using Shoal.Checks;
using Shoal.Documents;
using Shoal.Experiments;
using Shoal.Files.Loops;
using Shoal.Files.Models;
using Shoal.Files.Results;
using Shoal.Files.Stocks;
using Shoal.Loops;
using Shoal.Numerics;
using static Shoal.Files.Experiments.ModelVariants;

namespace Shoal.Files.Experiments;

/// <summary>What an experiment keeps of a run, and the files of the run's own results folder, if it has one.</summary>
internal sealed record FinishedRun(RunResult Result, List<OutputFile> Files);

/// <summary>An experiment as read from its file and the command line. It gives the settings of each run.</summary>
internal sealed class ExperimentSource
{
    private readonly ModelVariants _variants;
    private readonly ModelUse _kind;
    private readonly List<VariedKeys> _factors;
    private readonly Override[] _modelOverrides;
    private readonly ConcurrentDictionary<int, string> _values = [];

    /// <summary>The stocks that have observations but no catches, for each factor that asked for all stocks.</summary>
    private readonly List<IReadOnlyList<string>> _strays = [];

    /// <summary>A hash of the base's values but for its seed; null if it cannot be fitted as it stands.</summary>
    private readonly Lazy<string?> _baseValues;

    /// <summary>The replicates, times any procedures.</summary>
    private readonly int _runsInScenario;

    /// <param name="path">The experiment's file.</param>
    /// <param name="overrides">Each KEY=VALUE, for that file or else for its base model, with how the user gave it.</param>
    /// <param name="inputs">The command's files, with the options for fitting its truths.</param>
    /// <param name="added">A library user's procedures, which make it a closed loop.</param>
    /// <param name="job">What else the command asks.</param>
    public ExperimentSource(
        string path,
        IReadOnlyList<Override> overrides,
        InputFiles? inputs = null,
        IReadOnlyList<Procedure>? added = null,
        ExperimentJob? job = null
    )
    {
        Job = job ?? new();
        Inputs = inputs ?? new();
        ILookup<bool, Override> own = overrides.ToLookup(given =>
            !IsOfTruth(given.Path) && ExperimentKeys.All.Shape.Find(given.Path[0]) is not null
        );
        Setting root = ModelSettings.ReadToml(path, Inputs, Notes).With(own[true]);
        bool isModel = root["base"] is null ? root["data"] is not null : root["model"] is not null;
        Refusals.Require(
            !isModel,
            Say($"{path} is a model file. An experiment's file names one as its base, and has a [vary] table.")
        );

        ModelSettings.CheckFormat(root);
        ExperimentKeys.All.Shape.Check(root);
        _modelOverrides = [.. own[false]];
        _variants = new(root, own[false], Inputs, Notes);
        _kind =
            added is not null || LoopNames.Tables.Any(table => root[table] is not null) ? ModelUse.ClosedLoop
            : (root[ExperimentKeys.Truth] ?? root["replicates"]) is not null ? ModelUse.SimulationTest
            : ModelUse.Compare;
        ExperimentRules.Check(_variants, _kind, own[false]);
        ExperimentChoices choices = ExperimentKeys.All.Read(
            root,
            new() { Title = _variants.Base["title"]?.Text() },
            new()
        );
        Family family = _variants.Family;
        string[] more =
            _kind == ModelUse.Compare
                ? []
                : [ExperimentKeys.Truth, .. _kind == ModelUse.ClosedLoop ? LoopNames.Tables : []];
        Shape keys = Shape.TableOf([.. family.Keys.Keys!, .. ExperimentKeys.All.Only(more).Shape.Keys!]);
        _factors =
            _kind != ModelUse.Compare && root["vary"] is null
                ? []
                : FactorReader.Read(root.Required("vary"), keys, Inputs.Families, AllStocks, (key, asked) =>
                    ProfileRange.Levels(_variants, key, asked)
                );
        var scenarios = new Design([.. _factors.Select(varied => varied.Factor)]);
        Factor[] factors =
        [
            .. scenarios.Factors,
            .. _kind == ModelUse.ClosedLoop ? [LoopSource.Procedures(root, added ?? [])] : Array.Empty<Factor>(),
        ];
        var design = new Design(
            _kind == ModelUse.Compare ? factors : [.. factors, Replicates(root, choices.Replicates, factors)]
        );
        Setting compare = root.Section("compare");
        _runsInScenario = design.Count / scenarios.Count;
        FullResults = choices.HasFullResults;
        Report = ReportKeys.All.Include(ReportKeys.OfAssessments).Read(_variants.Base.Section("report"), new(), new());
        Settings = new ExperimentSettings(
            family,
            choices.Title,
            design,
            compare["criterion"]?.Word(family.Criteria) ?? family.Criteria[0],
            choices.BiomassYears,
            root["ensemble"] is { } ensemble ? EnsembleReader.Read(ensemble, scenarios) : null
        );
        Settings = Settings with
        {
            IsChecked = _kind == ModelUse.Compare && (Job.Checks || Settings.Ensemble?.NeedsChecks == true),
        };
        _baseValues = new(() =>
            family.HasStatus ? InputException.Or<string?>(() => ValuesOf(BaseModel().Model, seed: 0), _ => null) : null
        );
        ExperimentRules.CheckWeights(root.Section("ensemble"), _kind, Settings);
        ExperimentRules.CheckLevels(_variants, _kind, _factors, overrides);
        if (_kind == ModelUse.SimulationTest)
        {
            Test = new(_variants, ChangesOf, choices.StartsWarm);
        }
        else if (_kind == ModelUse.ClosedLoop)
        {
            _variants.SharesReferencePoints = true;
            ReferencePoints points = ReferencePointKeys.All.Read(
                _variants.Truth(ChangesOf(0)).Section(ReferencePointKeys.Table),
                new(),
                new()
            );
            LoopMeasures measures = choices.Measures with
            {
                Points = points with { BLimit = compare["limit"]?.Number() ?? points.BLimit },
            };
            Loop = new(
                new(design, Settings.Ensemble, measures with { Limit = measures.Points.BLimit ?? measures.Limit }),
                _variants,
                ChangesOf,
                added ?? []
            );
            LoopRules.Check(_variants, Loop, _factors, own[false]);
        }

        First = FirstThatLoads(scenarios);
        if (compare["biomass_years"] is { } years && !Varies("data"))
        {
            foreach (Setting year in years.Items)
            {
                (int first, int last) = First.Model.Assessment.Years;
                year.RefuseIf(
                    year.Integer() < first || year.Integer() > last,
                    Say($"{year.Integer()} is in no run's years of catch.")
                );
            }
        }
    }

    public ExperimentSettings Settings { get; }

    /// <summary>Null unless it is a simulation test, whose last factor is the replicate.</summary>
    public SimulationTest? Test { get; }

    /// <summary>Null unless it is a closed loop, whose last factors are the procedure and the replicate.</summary>
    public LoopSource? Loop { get; }

    /// <summary>Whether it is a closed loop that tunes a procedure, so that its runs come in several rounds.</summary>
    public bool IsTuned => Loop?.Tuning.All.Count > 0;

    /// <summary>Whether each run also gets a results folder of its own, or its years in a table.</summary>
    public bool FullResults { get; }

    public ReportSettings Report { get; }

    public ExperimentJob Job { get; }

    public bool HasOneEnsemble =>
        Settings.Ensemble is { } ensemble && Settings.Design.GroupsOver(ensemble.Over).Count() == 1;

    public InputFiles Inputs { get; }

    /// <summary>How the files were read.</summary>
    public List<Message> Notes { get; } = [];

    /// <summary>What a reader of the results should know about them.</summary>
    public IEnumerable<Message> Warnings =>
        _kind == ModelUse.Compare && Report.HasYearlyDraws && !HasOneEnsemble && !FullResults && !Job.HasBaseCase
            ? OfStrays.Append(
                Say(
                    "There are no draws by year, since there is no one ensemble. To have each run's, set compare.full_results = true."
                )
            )
            : OfStrays;

    private IEnumerable<Message> OfStrays =>
        from strays in _strays
        where strays.Count > 0
        select Say(
            $"{Phrases.List(strays, most: 8)} {(strays.Count == 1 ? "has" : "have")} observations but no catches, and so no run. Check that the tables spell each stock alike."
        );

    /// <summary>The first run whose model can be read. In a closed loop that model is the truth.</summary>
    public (int Run, ModelSource Model) First { get; }

    /// <summary>The seed from which each run's is derived.</summary>
    public long Seed => _variants.Seed;

    /// <summary>Whether any factor changes a key in this table of the model file.</summary>
    public bool Varies(string table) =>
        _factors.SelectMany(varied => varied.AllChanges).Any(change => change.Path[0] == table);

    /// <summary>Warnings of the keys that were changed in vain, and a note of any tables of the base that no run reads.</summary>
    /// <param name="hasReport">False under --no-report.</param>
    public (Message[] Warnings, Message? Note) UnreadKeys(bool hasReport)
    {
        ModelUse use = Job.Projects && _kind == ModelUse.Compare ? ModelUse.ProjectEnsemble : _kind;
        var keys = new Usage(use, hasReport)
        {
            HasOwnTruth = _variants.Root[ExperimentKeys.Truth] is not null,
            HasFullResults = FullResults,
            IsChecked = Settings.IsChecked || (Job.Projects && First.Model.Model.Common.Projection.AdjustsForRho),
        };
        IEnumerable<(IReadOnlyList<string> Path, Message Place)> written = _variants
            .Set.Concat(_factors.SelectMany(varied => varied.AllChanges))
            .Select(change => ((IReadOnlyList<string>)change.Path, change.Value.Origin.Place));
        IEnumerable<Message?> warnings =
            from change in written.Concat(_modelOverrides.Select(given => (given.Path, given.Place)))
            let family = IsOfTruth(change.Path)
                ? Inputs.Families.Of(_variants.Truth(ChangesOf(First.Run / _runsInScenario)))
                : Settings.Family
            select keys.Warning(family.Keys, change.Path, change.Place);
        return ([.. warnings.OfType<Message>().Distinct()], keys.Note(Settings.Family.Keys, _variants.Base));
    }

    /// <summary>Does some work, and places any complaint about a key in the experiment's file.</summary>
    public T Located<T>(Func<T> work) => _variants.Root.Located(work);

    public ModelSource Model(int run) =>
        Loop?.Load(run / _runsInScenario) ?? Test?.Model(run / _runsInScenario) ?? Compared(run);

    /// <summary>The model of a run of a comparison, with the seed that its stored result has.</summary>
    public ModelSource Model(int run, long seed) => new(Seeded(_variants.Model(ChangesOf(run)), seed), Inputs, []);

    /// <summary>The base as shoal fit would read it, with the changes that every run has.</summary>
    public ModelSource BaseModel() => new(_variants.Base.CopyAs([]), Inputs, []);

    /// <summary>The text of the settings that decide a run's checks and not its fit.</summary>
    public string CheckSettings(int run) =>
        SettingsOf(run) is var root ? $"{Sorted(root.Section("checks"))} {Sorted(root.Section("simulation"))}" : "";

    public FinishedRun Run(int run, Reporter? reporter, RunOptions options, long? storedSeed = null) =>
        Loop is not null ? new(Loop.Run(run, options), [])
        : Test is not null
            ? new(
                Test.Run(
                    run / _runsInScenario,
                    (run % _runsInScenario) + 1,
                    RandomStream.SeedOf(Seed, Identity(run)),
                    options
                ),
                []
            )
        : Compare(run, storedSeed is long seed ? Model(run, seed) : Model(run), reporter, options);

    /// <summary>The name under which a run is kept.</summary>
    public string Identity(int run) => Settings.Design.Identity(run) + Loop?.TrialOf(run);

    /// <summary>A hash of a run's settings as they are written, and of the names and contents of its files. It needs no model to be read.</summary>
    public string Fingerprint(int run) =>
        Loop?.Fingerprint(run)
        ?? Test?.TextOf(run / _runsInScenario)
        ?? Sha256.Of(
            $"{_variants.TextOf(SettingsOf(run))} {string.Join(' ', Settings.BiomassYears.Select(year => Wording.Plain(year)))}"
        );

    /// <summary>A hash of the values that decide a run's result. Settings that say the same in other words give the same.</summary>
    public string Values(int run) =>
        Loop?.Values(run)
        ?? Test?.ValuesOf(run / _runsInScenario)
        ?? _values.GetOrAdd(run, _ => ValuesOfRun(Model(run)));

    private static Factor Replicates(Setting root, int count, IEnumerable<Factor> others)
    {
        int most = Limits.Runs / others.Aggregate(1, (product, factor) => product * factor.Levels.Count);
        return count >= 1 && count <= most
            ? new(
                SimulationResults.Replicate,
                [.. Enumerable.Range(1, count).Select(number => Wording.Plain(number))],
                [.. Enumerable.Range(1, count).Select(number => (double)number)]
            )
            : throw (root["replicates"] ?? root).Fault(
                Say(
                    $"the replicates must be from 1 to {Wording.Decimals(most, 0)}, since the limit is {Wording.Decimals(Limits.Runs, 0)} runs."
                )
            );
    }

    /// <summary>Fits one run of a comparison. There is no reporter if the run has no results folder of its own.</summary>
    private FinishedRun Compare(int run, ModelSource source, Reporter? reporter, RunOptions options)
    {
        _values[run] = ValuesOfRun(source);
        IFit fit = source.Fit(options);
        var result = RunResult.Of(fit, Settings.BiomassYears, source.Model.Doubts.Select(doubt => (Message)doubt));
        CheckResults? checks = Settings.IsChecked ? source.Located(() => CheckResults.Run(fit, options)) : null;
        result = checks is null
            ? result
            : result with
            {
                Summary = result.Summary with { Checks = RunChecks.Of(checks, CheckSettings(run)) },
            };
        return new(result, reporter is null ? [] : source.Files(new(fit, checks), reporter));
    }

    /// <summary>
    /// A run has a seed of its own, unless it changes nothing: it then has the base's, and so the numbers of shoal fit. Its
    /// fingerprint has its own seed either way, so a checkpoint that was made with that seed is still used.
    /// </summary>
    private ModelSource Compared(int run)
    {
        var own = new ModelSource(SettingsOf(run), Inputs, []);
        return _baseValues.Value is { } values && own.Located(() => ValuesOf(own.Model, seed: 0)) == values
            ? new(_variants.Model(ChangesOf(run)), Inputs, [])
            : own;
    }

    private string ValuesOfRun(ModelSource source) =>
        Sha256.Of($"{ValuesOf(source.Model)} {string.Join(' ', Settings.BiomassYears)}");

    private Change[] ChangesOf(int scenario) =>
        [
            .. _factors.SelectMany(varied =>
                varied.Changes[Settings.Design.LevelOf(scenario * _runsInScenario, varied.Factor)]
            ),
        ];

    private Setting SettingsOf(int run)
    {
        Setting root = _variants.Model(ChangesOf(run));
        return Seeded(root, RandomStream.SeedOf(SeedIn(root), Identity(run)));
    }

    /// <summary>The stocks that have catches. One that another table lacks has no series from it.</summary>
    private IReadOnlyList<string> AllStocks(Setting asked)
    {
        Setting data = _variants.Base.Section("data");
        (IReadOnlyList<string> stocks, IReadOnlyList<string> strays) = new Sources(data, Inputs).Stocks();
        _strays.Add(strays);
        asked.RefuseIf(
            stocks.Count == 0,
            Say(
                "the table of catches has no column of stocks. If it has another name than 'stock', set data.stock_column."
            )
        );
        data.Entries.TryAdd("absent_stock", new Setting(["data", "absent_stock"], asked.Origin, "missing"));
        return stocks;
    }

    private (int, ModelSource) FirstThatLoads(Design scenarios)
    {
        InputException? first = null;
        foreach (int run in scenarios.Runs.Select(scenario => scenario * _runsInScenario))
        {
            try
            {
                ModelSource model = Model(run);
                _ = Test is null && Loop is null ? model.Located(() => model.Model.Settings) : null;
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
