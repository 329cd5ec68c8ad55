using System.Collections.Concurrent;
using Shoal.Experiments;
using Shoal.Files.Models;
using Shoal.Numerics;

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
    private const int KeptEstimators = 64;

    private readonly ConcurrentDictionary<string, Lazy<KnownTruth>> _truths = [];
    private readonly RecentlyUsed<int, (ModelSource Source, Estimator Estimator, KnownTruth Truth)> _estimators = new(KeptEstimators);
    private readonly ConcurrentDictionary<int, string> _texts = [];
    private readonly ConcurrentDictionary<int, string> _values = [];

    /// <summary>A hash of a scenario's settings as they are written.</summary>
    public string TextOf(int scenario) =>
        _texts.GetOrAdd(scenario, _ =>
            settingsOf(scenario) is var (truth, estimator) ? ModelVariants.Hash($"{textOf(truth)} {textOf(estimator)} {startsWarm}") : ""
        );

    /// <summary>A hash of the values that decide its results.</summary>
    public string ValuesOf(int scenario) =>
        _values.GetOrAdd(scenario, _ =>
            ModelVariants.Hash(
                $"{ModelVariants.ValuesOf(Prepared(scenario).Truth.Source.Model, isTruth: true)} {ModelVariants.ValuesOf(Model(scenario).Model)} {startsWarm}"
            )
        );

    public ModelSource Model(int scenario) => Prepared(scenario).Source;

    public SimulatedData Data(int scenario, int replicate) => Prepared(scenario).Truth.Simulate(replicate);

    public RunResult Run(int scenario, int replicate, long seed, RunOptions options)
    {
        (ModelSource source, Estimator estimator, KnownTruth truth) = Prepared(scenario);
        SimulatedData simulated = truth.Simulate(replicate);
        return source.Located(() => estimator.Run(simulated, seed, options));
    }

    private (ModelSource Source, Estimator Estimator, KnownTruth Truth) Prepared(int scenario) => _estimators.Get(scenario, () => Prepare(scenario));

    private (ModelSource, Estimator, KnownTruth) Prepare(int scenario)
    {
        (Setting stated, Setting root) = settingsOf(scenario);
        string name = ModelVariants.Hash(textOf(stated));
        KnownTruth truth = _truths.GetOrAdd(name, _ => new(() => TruthOf(stated))).Value;
        SimulatedData first = truth.Simulate(1);
        Family family = inputs.Families.Of(root);
        if (!family.HasStatus)
        {
            throw (root["model"] ?? root).Fault("only an assessment can be the estimator of a simulation test.");
        }

        ModelSource source = new ModelSource(family.ReadsStockData ? SuppliedData.Into(root, first.Data, name, inputs) : root, inputs, []);
        return (source, source.Located(() => source.Assessment.Estimator(first, startsWarm)), truth);
    }

    private KnownTruth TruthOf(Setting settings)
    {
        ModelSource source = new ModelSource(settings, inputs, []);
        ISimulable truth = source.Truth(inputs.Options);
        return new(source, truth);
    }

    private sealed record KnownTruth(ModelSource Source, ISimulable Truth)
    {
        public SimulatedData Simulate(int replicate) => Source.Located(() => Truth.Simulate(replicate));
    }
}
