using System.Collections.Concurrent;
using Shoal.Experiments;
using Shoal.Files.Models;
using Shoal.Numerics;

namespace Shoal.Files.Experiments;

/// <summary>The truths and the estimators of a simulation test. A data set depends only on its truth, the seed and its replicate.</summary>
/// <param name="variants">Its files.</param>
/// <param name="changesOf">What a scenario changes in them.</param>
/// <param name="startsWarm">Whether age-structured fits start from the scenario's first.</param>
internal sealed class SimulationTest(ModelVariants variants, Func<int, Change[]> changesOf, bool startsWarm)
{
    private const int KeptEstimators = 64;

    private readonly ConcurrentDictionary<string, Lazy<FittedTruth>> _truths = [];
    private readonly RecentlyUsed<int, (ModelSource Source, Estimator Estimator, FittedTruth Truth)> _estimators = new(
        KeptEstimators
    );
    private readonly ConcurrentDictionary<int, string> _texts = [];
    private readonly ConcurrentDictionary<int, string> _values = [];

    /// <summary>A hash of a scenario's settings as they are written.</summary>
    public string TextOf(int scenario) =>
        _texts.GetOrAdd(scenario, _ =>
            Sha256.Of(
                $"{TextOfModel(TruthOf(scenario))} {TextOfModel(variants.Model(changesOf(scenario)))} {startsWarm}"
            )
        );

    /// <summary>A hash of the values that decide its results.</summary>
    public string ValuesOf(int scenario) =>
        _values.GetOrAdd(scenario, _ =>
            Sha256.Of(
                $"{ModelVariants.ValuesOf(Prepared(scenario).Truth.Source.Model, isTruth: true)} {ModelVariants.ValuesOfEstimator(Model(scenario).Model)} {startsWarm}"
            )
        );

    public ModelSource Model(int scenario) => Prepared(scenario).Source;

    public SimulatedData Data(int scenario, int replicate) => Prepared(scenario).Truth.Simulate(replicate);

    public RunResult Run(int scenario, int replicate, long seed, RunOptions options)
    {
        (ModelSource source, Estimator estimator, FittedTruth truth) = Prepared(scenario);
        SimulatedData simulated = truth.Simulate(replicate);
        return source.Located(() => estimator.Run(simulated, seed, options));
    }

    private (ModelSource Source, Estimator Estimator, FittedTruth Truth) Prepared(int scenario) =>
        _estimators.Get(scenario, () => Prepare(scenario));

    private (ModelSource, Estimator, FittedTruth) Prepare(int scenario)
    {
        Setting stated = TruthOf(scenario);
        Setting root = variants.Model(changesOf(scenario));
        string name = Sha256.Of(TextOfModel(stated));
        FittedTruth truth = _truths.GetOrAdd(name, _ => new(() => new(stated, variants.Inputs))).Value;
        SimulatedData first = truth.Simulate(1);
        Family family = variants.Inputs.Families.Of(root);
        (root["model"] ?? root).RefuseIf(
            !family.HasStatus,
            Say("only an assessment can be the estimator of a simulation test.")
        );
        // A model that takes the truth's values at their own times reads its own files only to check its keys against.
        bool keepsOwn =
            family == first.Model.Family && family.TakesTimedData && (root["base"] ?? root["data"]) is not null;
        var source = new ModelSource(
            family.ReadsStockData && !keepsOwn ? SuppliedData.Into(root, first.Data, name, variants.Inputs) : root,
            variants.Inputs,
            []
        );
        return (source, source.Located(() => source.Assessment.Estimator(first, startsWarm)), truth);
    }

    private Setting TruthOf(int scenario) => variants.Truth(changesOf(scenario));

    /// <summary>An estimator's text is made as a truth's is, and stored fingerprints depend on that.</summary>
    private string TextOfModel(Setting settings) => variants.TextOf(settings, isTruth: true);
}
