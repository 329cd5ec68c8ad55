using System.Collections.Concurrent;
using Shoal.Advice;
using Shoal.Experiments;
using Shoal.Files.Experiments;
using Shoal.Files.Models;
using Shoal.Loops;
using Shoal.Loops.Procedures;
using Shoal.Numerics;

namespace Shoal.Files.Loops;

/// <summary>The truths and the procedures of a closed loop, made as its runs need them.</summary>
internal sealed class LoopSource
{
    /// <summary>All that a run has is in its record, so every one shares this.</summary>
    public static readonly RunSummary Summary = new(0, true, [], "", 0, 0, null, [], [], [], [], []);

    private const int KeptTruths = 8;
    private const int KeptProcedures = 64;

    private readonly ModelVariants _variants;
    private readonly Func<int, Change[]> _changesOf;
    private readonly IReadOnlyList<Procedure> _added;

    /// <summary>Shoal cannot tell whether a library user's code has changed, so its runs are never resumed.</summary>
    private readonly string _occasion = Guid.NewGuid().ToString();
    private readonly RecentlyUsed<string, FittedTruth> _fits = new(KeptTruths);
    private readonly RecentlyUsed<int, Scene> _scenes = new(KeptTruths);
    private readonly RecentlyUsed<(int, int, double?), Built> _procedures = new(KeptProcedures);
    private readonly ConcurrentDictionary<(int Scenario, int Procedure, double? Tuned), string> _texts = [];

    /// <param name="plan">Its runs.</param>
    /// <param name="variants">Its files.</param>
    /// <param name="changesOf">What a scenario changes in them.</param>
    /// <param name="added">A library user's procedures, which follow the file's.</param>
    public LoopSource(
        LoopPlan plan,
        ModelVariants variants,
        Func<int, Change[]> changesOf,
        IReadOnlyList<Procedure> added
    )
    {
        Plan = plan;
        _variants = variants;
        _changesOf = changesOf;
        _added = added;
        Tuning = new(
            plan,
            plan.Procedures.Select(name =>
                variants.Root.Section(LoopNames.Procedures)[name] is { } own ? ProcedureTable.Tuning(own) : null
            )
        );
        foreach (Procedure procedure in added)
        {
            procedure.Check();
        }
    }

    public LoopPlan Plan { get; }

    public LoopTuning Tuning { get; }

    /// <summary>Whether any procedure of a scenario fits the base model.</summary>
    public bool FitsBase(int scenario) =>
        Enumerable
            .Range(0, Plan.Procedures.Count)
            .Any(p => TableOf(scenario, p, Tuning.ValueOf(scenario, p))?.FitsBase == true);

    /// <summary>The file's procedures, and then a library user's.</summary>
    public static Factor Procedures(Setting root, IReadOnlyList<Procedure> added)
    {
        string[] names =
        [
            .. root.Section(LoopNames.Procedures).Entries.Keys,
            .. added.Select(procedure => procedure.Name),
        ];
        return names.Length == 0
                ? throw root.Fault(Say("a closed loop needs a procedure, as a table such as [procedures.NAME]."))
            : names.Any(string.IsNullOrWhiteSpace) || names.Distinct().Count() < names.Length
                ? throw root.Section(LoopNames.Procedures).Fault(Say("each procedure needs a name of its own."))
            : new(LoopNames.Procedure, names, null);
    }

    /// <summary>A scenario's truth, once it and every procedure have been read and checked.</summary>
    public ModelSource Load(int scenario)
    {
        foreach (int p in Enumerable.Range(0, Plan.Procedures.Count))
        {
            double?[] ends = Tuning.All.FirstOrDefault(tuner => tuner.Procedure == Plan.Procedures[p])?.Goal.Range
                is var (low, high)
                ? [low, high]
                : [null];
            Array.ForEach(ends, tuned => ProcedureOf(scenario, p, tuned));
        }

        return SceneOf(scenario).Model.Source;
    }

    /// <summary>Refuses a weighted set whose truths do not cover the same years.</summary>
    public void CheckSets(Setting ensemble)
    {
        foreach (LoopCase set in Plan.Sets)
        {
            int spans = set.Members.Select(member => YearsOf(member.Scenario)).OfType<(int, int)>().Distinct().Count();
            ensemble.RefuseIf(
                spans > 1,
                Say(
                    "the truths of a weighted set must be managed over the same years. Name the other factors in ensemble.over."
                )
            );
        }

        // A truth that cannot be read fails its own runs.
        (int, int)? YearsOf(int scenario) => InputException.Or(() => ReadYears(_changesOf(scenario)), _ => null);

        (int, int)? ReadYears(Change[] changes)
        {
            Setting loop = _variants.Own(changes).Section(LoopNames.Loop);
            int last = new ModelSource(_variants.Truth(changes), _variants.Inputs, []).Assessment.Years.Last;
            return (
                last + (loop["interim_years"]?.Integer() ?? loop["interim_catches"]?.Items.Count ?? 0),
                loop["years"]?.Integer() ?? LoopKeys.Usual.Conditions.Years
            );
        }
    }

    /// <summary>What tells a run from the same one with another tuned value.</summary>
    public string TrialOf(int run) =>
        Plan.PlaceOf(run) is var (scenario, p, _) && Tuning.ValueOf(scenario, p) is double value
            ? $"\ntuned={TomlText.Of(value)}"
            : "";

    /// <summary>A hash of a run's settings as they are written.</summary>
    public string Fingerprint(int run)
    {
        (int scenario, int p, _) = Plan.PlaceOf(run);
        return _texts.GetOrAdd((scenario, p, Tuning.ValueOf(scenario, p)), key =>
        {
            Setting root = RootOf(scenario);
            ProcedureTable? table = TableOf(scenario, p, key.Tuned);
            Setting loop = root.Section(LoopNames.Loop);
            Array.ForEach(ProcedureKeys.Shared, shared => loop.Entries.Remove(shared));
            string model = table?.Type == ProcedureKeys.Assessment ? _variants.TextOf(ModelOf(scenario, table)) : "";
            Array.ForEach(["model", "set"], named => table?.Table.Entries.Remove(named));
            return Sha256.Of(
                $"{TruthText(scenario)} {_variants.WithFiles(loop, LoopKeys.All.Shape.Child(LoopNames.Loop))} {ModelVariants.Sorted(root.Section(LoopNames.Robustness))} {(table is null ? _occasion : ModelVariants.Sorted(table.Table))} {model}"
            );
        });
    }

    /// <summary>A hash of the values that decide a run, besides its replicate.</summary>
    public string Values(int run) =>
        Plan.PlaceOf(run) is var (scenario, p, _) ? Build(scenario, p, Tuning.ValueOf(scenario, p)).Values.Value : "";

    public RunResult Run(int run, RunOptions options)
    {
        (int scenario, int p, int replicate) = Plan.PlaceOf(run);
        Scene scene = SceneOf(scenario);
        Procedure procedure = ProcedureOf(scenario, p, Tuning.ValueOf(scenario, p));
        Message[] warnings = [.. scene.Truth.Warnings, .. scene.Model.Warnings];
        LoopRecord record = scene.Model.Located(scene.Root, () =>
            Loop.Run(scene.Truth, procedure, replicate, options)
        ) with
        {
            Warnings = replicate == 1 ? warnings.In(Language.English) : null,
            ChineseWarnings = replicate == 1 ? warnings.In(Language.Chinese) : null,
        };
        return new(Summary, new([], [], [], [], Loop: record));
    }

    /// <summary>The settings of the scenario that a run belongs to, in words.</summary>
    public LoopAccount Account(string? title, int run)
    {
        int scenario = Plan.PlaceOf(run).Scenario;
        Scene scene = SceneOf(scenario);
        IEnumerable<string> procedures =
            from p in Enumerable.Range(0, Plan.Procedures.Count)
            let tuned = Tuning.ValueOf(scenario, p)
            select LoopWords.Settings(ProcedureOf(scenario, p, tuned), TableOf(scenario, p, tuned));
        return new(
            title,
            scene.Past.Data.Unit,
            scenario,
            LoopWords.Assumptions(scene.Truth, scene.Model.Years.Last),
            [.. procedures]
        );
    }

    /// <summary>A scenario's own tables. The cap on the harvest rate is a fact about the fishery, so [loop] inherits the truth's.</summary>
    private Setting RootOf(int scenario)
    {
        Setting root = _variants.Own(_changesOf(scenario));
        string[] key = [LoopNames.Loop, ProjectionKeys.MaxHarvestRate];
        if (
            root.Section(key[0])[key[1]] is null
            && _variants.Truth(_changesOf(scenario)).Section("projection")[key[1]] is { } cap
        )
        {
            Overrides.Put(root, key, cap.CopyAs(key), cap.Origin);
        }

        return root;
    }

    private string TruthText(int scenario) => _variants.TextOf(_variants.Truth(_changesOf(scenario)), isTruth: true);

    private ProcedureTable? TableOf(int scenario, int p, double? tuned) =>
        p < Plan.Procedures.Count - _added.Count
            ? new(_variants.Own(_changesOf(scenario)), Plan.Procedures[p], tuned)
            : null;

    private Setting ModelOf(int scenario, ProcedureTable table)
    {
        Setting model = ModelVariants.Changed(
            table.Table["model"] is { } file ? _variants.Read(file) : _variants.Model(_changesOf(scenario)),
            Change.AllIn(table.Table.Section("set").Entries, _variants.Inputs.Families)
        );
        _variants.CheckKeys(model);
        return model;
    }

    private Scene SceneOf(int scenario) => _scenes.Get(scenario, () =>
        {
            Setting root = RootOf(scenario);
            string hash = Sha256.Of(TruthText(scenario));
            FittedTruth model = _fits.Get(hash, () => new(_variants.Truth(_changesOf(scenario)), _variants.Inputs));
            ITruth truth = model.Under(root, _variants.Seed);
            int start = model.Years.Last + 1 + truth.Settings.Conditions.Interim;
            int end = start + truth.Settings.Conditions.Years - 1;
            return Plan.Measures.Years is var (from, to) && (from < start || to > end)
                ? throw root.Required("compare")
                    .Required("years")
                    .Fault(Say($"must be within {Plain(start)} to {Plain(end)}, the years that the procedures manage."))
                : new(
                    root,
                    model,
                    hash,
                    truth,
                    model.Located(root, () => truth.Begin(1, Loop.SeedOf(_variants.Seed, 1)).Until(model.Years.Last))
                );
        });

    private Procedure ProcedureOf(int scenario, int p, double? tuned) => Build(scenario, p, tuned).Procedure;

    private Built Build(int scenario, int p, double? tuned) => _procedures.Get((scenario, p, tuned), () =>
        {
            Scene scene = SceneOf(scenario);
            if (TableOf(scenario, p, tuned) is not { } table)
            {
                return new(_added[p - Plan.Procedures.Count + _added.Count], new(_occasion));
            }

            ModelSource? fitted =
                table.Type == ProcedureKeys.Assessment ? Fitted(scene, ModelOf(scenario, table)) : null;
            ProcedureSettings own = table.Read(scene.Truth, scene.Model.Source.Assessment, (rule, ess) =>
                Assessment(scene, table, fitted!, rule, ess)
            );
            return new(own.Handling, new(() => ValuesOf(scene, own, fitted)));
        });

    private string ValuesOf(Scene scene, ProcedureSettings procedure, ModelSource? fitted)
    {
        var scope = new Scope();
        Setting all = Setting.Of(
            ("seed", _variants.Seed),
            ("truth", ModelVariants.ValuesOf(scene.Model.Source.Model, isTruth: true)),
            ("loop", LoopKeys.All.Write(scene.Truth.Settings, scope)),
            ("procedure", ProcedureKeys.All.Write(procedure, scope)),
            ("model", fitted is null ? null : ModelVariants.ValuesOfEstimator(fitted.Model))
        );
        return ModelVariants.ValuesOf(all, scope);
    }

    /// <summary>The model that a procedure fits, with the truth's data in place of any others.</summary>
    private ModelSource Fitted(Scene scene, Setting model)
    {
        Family family = _variants.Inputs.Families.Of(model);
        ModelSource truth = scene.Model.Source;
        bool hasTheData = DataOf(model, family) == DataOf(truth.Settings, truth.Model.Family);
        var source = new ModelSource(
            family.ReadsStockData && !hasTheData
                ? SuppliedData.Into(model, scene.Past.Data, scene.Hash, _variants.Inputs)
                : model,
            _variants.Inputs,
            []
        );
        (model.Section("data")["last_year"] ?? model).RefuseIf(
            source.As<IAssessment>(Say("a closed loop needs an assessment here.")).Years.Last != scene.Model.Years.Last,
            Say(
                $"a procedure's model must end with the truth's data, in {Plain(scene.Model.Years.Last)}. Its lag says which years it sees."
            )
        );
        return source;

        string DataOf(Setting root, Family own) => _variants.WithFiles(root.Section("data"), own.Keys.Child("data"));
    }

    private static IProcedure Assessment(Scene scene, ProcedureTable table, ModelSource source, Rule rule, int? ess)
    {
        IProcedure procedure = InputException.Moved(
            () => source.Assessment.Procedure(rule with { Points = source.Model.Common.Points }, ess, scene.Past),
            error =>
                error.Key is ["ess"] ? table.Table.Required("ess").Fault(error.Cause) : source.Settings.Locate(error)
        );

        source.Located(() => table.Suited(rule, source.Assessment, scene.Truth));
        return procedure;
    }

    /// <summary>A procedure in one scenario, with a hash of the values that decide its runs there.</summary>
    private sealed record Built(Procedure Procedure, Lazy<string> Values);

    /// <summary>A scenario's file, its truth, and the past data of that truth's first replicate.</summary>
    private sealed record Scene(Setting Root, FittedTruth Model, string Hash, ITruth Truth, Evidence Past);
}
