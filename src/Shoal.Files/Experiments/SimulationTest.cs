using System.Collections.Concurrent;
using Shoal.Experiments;
using Shoal.Files.Models;
using Shoal.Files.Settings;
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

    private readonly ConcurrentDictionary<string, Lazy<Func<int, SimulatedData>>> _truths = [];
    private readonly RecentlyUsed<int, (ModelSource Source, Estimator Estimator, Func<int, SimulatedData> Truth)> _estimators = new(KeptEstimators);
    private readonly ConcurrentDictionary<int, string> _texts = [];

    /// <summary>All that a scenario's results depend on.</summary>
    public string TextOf(int scenario) =>
        _texts.GetOrAdd(scenario, _ =>
            settingsOf(scenario) is var (truth, estimator) ? ModelVariants.Hash($"{textOf(truth)} {textOf(estimator)} {startsWarm}") : ""
        );

    public ModelSource Model(int scenario) => Prepared(scenario).Source;

    public SimulatedData Data(int scenario, int replicate) => Prepared(scenario).Truth(replicate);

    public RunResult Run(int scenario, int replicate, long seed, RunOptions options)
    {
        (ModelSource source, Estimator estimator, Func<int, SimulatedData> truth) = Prepared(scenario);
        SimulatedData simulated = truth(replicate);
        return source.Located(() => estimator.Run(simulated, seed, options));
    }

    private (ModelSource Source, Estimator Estimator, Func<int, SimulatedData> Truth) Prepared(int scenario) =>
        _estimators.Get(scenario, () => Prepare(scenario));

    private (ModelSource, Estimator, Func<int, SimulatedData>) Prepare(int scenario)
    {
        (Setting stated, Setting root) = settingsOf(scenario);
        string name = ModelVariants.Hash(textOf(stated));
        Func<int, SimulatedData> truth = _truths.GetOrAdd(name, _ => new(() => TruthOf(stated))).Value;
        SimulatedData first = truth(1);
        Family family = ModelSource.KindOf(root);
        if (!family.HasStatus)
        {
            throw (root["model"] ?? root).Fault("only an assessment can be the estimator of a simulation test.");
        }

        ModelSource source = ModelSource.Of(family.ReadsStockData ? SuppliedData.Into(root, first.Data, name, inputs) : root, inputs, []);
        return (source, source.Located(() => source.Assessment.Estimator(first, startsWarm)), truth);
    }

    private Func<int, SimulatedData> TruthOf(Setting settings)
    {
        ModelSource source = ModelSource.Of(settings, inputs, []);
        ISimulable truth = source.Truth(inputs.Options);
        return replicate => source.Located(() => truth.Simulate(replicate));
    }
}
