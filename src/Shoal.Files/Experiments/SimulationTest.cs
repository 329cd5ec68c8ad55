using System.Collections.Concurrent;
using Shoal.Experiments;
using Shoal.Files.AgeStructured;
using Shoal.Files.Models;
using Shoal.Files.Results;
using Shoal.Files.Settings;
using Shoal.Numerics;
using Shoal.Production;

namespace Shoal.Files.Experiments;

/// <summary>The truths and the estimators of a simulation test. A data set depends only on its truth, the seed and its replicate.</summary>
/// <param name="settingsOf">The settings of a scenario's truth and of its estimator.</param>
/// <param name="textOf">The text on which some settings depend.</param>
/// <param name="inputs">The command's files.</param>
/// <param name="startsWarm">Whether age-structured fits start from the scenario's first.</param>
internal sealed class SimulationTest(
    Func<int, (Setting Truth, Setting Estimator)> settingsOf,
    Func<Setting, string> textOf,
    InputFiles inputs,
    bool startsWarm
)
{
    /// <summary>The key of an experiment that names the truth, and the start of any key that changes it.</summary>
    public const string TruthKey = "truth";

    /// <summary>Runs come scenario by scenario, so only the last few estimators need stay.</summary>
    private const int KeptEstimators = 64;

    /// <summary>The keys of a production model's [data] that still apply to simulated data.</summary>
    private static readonly string[] KeptKeys = ["fleets", "indices", "unit", "first_year", "last_year"];

    private readonly ConcurrentDictionary<string, Lazy<Func<int, SimulatedData>>> _truths = [];
    private readonly ConcurrentDictionary<int, Lazy<(ModelSource Source, Estimator Estimator, Func<int, SimulatedData> Truth)>> _estimators = [];
    private readonly ConcurrentDictionary<int, string> _texts = [];

    /// <summary>All that a scenario's results depend on.</summary>
    public string TextOf(int scenario) =>
        _texts.GetOrAdd(scenario, _ =>
            settingsOf(scenario) is var (truth, estimator) ? ExperimentSource.Hash($"{textOf(truth)} {textOf(estimator)} {startsWarm}") : ""
        );

    public ModelSource Model(int scenario) => Prepared(scenario).Source;

    public SimulatedData Data(int scenario, int replicate) => Prepared(scenario).Truth(replicate);

    public RunResult Run(int scenario, int replicate, long seed, RunOptions options)
    {
        (ModelSource source, Estimator estimator, Func<int, SimulatedData> truth) = Prepared(scenario);
        SimulatedData simulated = truth(replicate);
        return source.Located(() => estimator.Run(simulated, seed, options));
    }

    private (ModelSource Source, Estimator Estimator, Func<int, SimulatedData> Truth) Prepared(int scenario)
    {
        _estimators.TryRemove(scenario - KeptEstimators, out _);
        return _estimators.GetOrAdd(scenario, _ => new(() => Prepare(scenario))).Value;
    }

    private (ModelSource, Estimator, Func<int, SimulatedData>) Prepare(int scenario)
    {
        (Setting stated, Setting root) = settingsOf(scenario);
        string name = ExperimentSource.Hash(textOf(stated.CopyAs([])));
        Func<int, SimulatedData> truth = _truths.GetOrAdd(name, _ => new(() => ModelSource.Of(stated, inputs, []).Truth(inputs.Options))).Value;
        SimulatedData first = truth(1);
        if (ModelSource.KindOf(root) == ModelKind.Production)
        {
            ProductionSource production = new(WithData(root, first, $"simulated {name[..8]}"), inputs, []);
            return (production, Estimator.Of(production.Problem.Given), truth);
        }

        AgeSource source = ModelSource.Of(root, inputs, []).As<AgeSource>("only an assessment can be the estimator of a simulation test.");
        return (source, source.Located(() => Estimator.Of(source.Model, first, startsWarm)), truth);
    }

    /// <summary>A production model's settings with a simulated data set, held in memory, in place of any files of its own.</summary>
    private Setting WithData(Setting root, SimulatedData simulated, string folder)
    {
        (var origin, Setting own) = (new Origin("the simulated data", ""), root.Section("data"));
        Setting data = root.Entries["data"] = Setting.Table(["data"], own.Origin);
        foreach (string key in KeptKeys.Where(key => own[key] is not null))
        {
            data.Entries[key] = own.Required(key);
        }

        foreach (OutputFile file in DataFiles.Of(new ProductionModel(simulated.Data)))
        {
            (string key, string path) = (Path.GetFileNameWithoutExtension(file.Path), $"({folder})/{Path.GetFileName(file.Path)}");
            inputs.Supply(path, file);
            data.Entries[key] = new(["data", key], origin, path);
        }

        data.Entries["layout"] = new(["data", "layout"], origin, "plain");
        return root;
    }
}
