using Shoal.Experiments;
using Shoal.Loops;

namespace Shoal.Files.Experiments;

/// <summary>Refuses the settings of an experiment that are wrong in every run, or that would have no effect.</summary>
internal static class ExperimentRules
{
    public static void Check(ModelVariants variants, ModelUse kind, IEnumerable<Override> overrides)
    {
        Setting root = variants.Root;
        Setting compare = variants.Root.Section("compare");
        Family model = variants.Family;
        Setting? warmStart = root["warm_start"];
        Setting? biomassYears = compare["biomass_years"];
        Setting? ofFits = compare["criterion"] ?? biomassYears;
        (root["ensemble"] ?? ofFits)?.RefuseIf(
            kind == ModelUse.SimulationTest,
            Say("a simulation test compares its runs with the truth, and not with each other.")
        );
        ofFits?.RefuseIf(kind == ModelUse.ClosedLoop, Say("a closed loop compares procedures, and not fits."));
        warmStart?.RefuseIf(
            kind == ModelUse.ClosedLoop,
            Say("this is for a simulation test. Every fit of a closed loop starts from scratch.")
        );
        (compare["limit"] ?? compare["years"])?.RefuseIf(
            kind != ModelUse.ClosedLoop,
            Say("this is for a closed loop, which has [procedures].")
        );
        (warmStart ?? variants.TruthChange)?.RefuseIf(
            kind == ModelUse.Compare,
            Say("this is for a simulation test, which has a truth or replicates.")
        );
        (root["ensemble"] ?? biomassYears)?.RefuseIf(
            !model.HasStatus,
            Say(
                "this is for assessments. To carry several CPUE models into one, vary data.index in an experiment on the assessment."
            )
        );
        warmStart?.RefuseIf(
            !model.CanStartWarm,
            Say($"this is for an age-structured estimator. Every fit of a {model.Name} model starts from scratch.")
        );
        biomassYears?.RefuseIf(
            !model.Tracked.Contains(QuantityNames.B),
            Say("this is for production models. The file years.csv has each run's spawning biomass.")
        );
        if (
            kind == ModelUse.Compare
            && overrides.FirstOrDefault(given => ModelVariants.IsOfTruth(given.Path)) is { } stray
        )
        {
            throw new InputException(Say($"{stray.Place}: only a simulation test or a closed loop has a truth."));
        }
    }

    public static void CheckWeights(Setting ensemble, ModelUse kind, ExperimentSettings settings)
    {
        ensemble.RefuseIf(
            kind == ModelUse.ClosedLoop
                && settings.Ensemble
                    is { Weighting: Weighting.Stacking or Weighting.Criterion }
                        or { NeedsChecks: true },
            Say(
                "the truths of a closed loop take equal or given weights. An experiment on the truth's model writes others to ensemble_weights.csv."
            )
        );
        ensemble.RefuseIf(
            settings is { IsSampled: false, Ensemble.Weighting: Weighting.Stacking },
            Say("stacking needs a production model. Use equal, criterion or given weights.")
        );
    }

    /// <summary>A wrong key is a fault of the whole experiment. A wrong value only fails its own runs.</summary>
    public static void CheckLevels(
        ModelVariants variants,
        ModelUse kind,
        IEnumerable<VariedKeys> factors,
        IEnumerable<Override> overrides
    )
    {
        foreach (VariedKeys varied in factors)
        {
            bool isColumn = kind switch
            {
                ModelUse.SimulationTest => SimulationResults.IsColumn(varied.Factor.Name),
                ModelUse.ClosedLoop => LoopTables.IsColumn(varied.Factor.Name),
                _ => ExperimentTables.IsColumn(varied.Factor.Name, variants.Family),
            };
            varied.Written.RefuseIf(isColumn, Say("the results have a column of this name. Give the factor another."));
            if (
                overrides.FirstOrDefault(given =>
                    varied.Changes.All(level => level.Any(change => Replaces(change, given.Path)))
                ) is
                { } lost
            )
            {
                throw new InputException(
                    Say(
                        $"{lost.Place}: the factor '{varied.Factor.Name}' sets this key in every run. To change its levels, use --set 'vary.{TomlText.Key(varied.Factor.Name)}=[...]'."
                    )
                );
            }

            // Each run has its own seed, so such levels would differ, and by chance alone.
            Message[] unused =
            [
                .. varied.AllChanges.Select(change => UnusedTable(change.Path, kind)).OfType<Message>(),
            ];
            varied.Written.RefuseIf(
                unused.Length > 0 && unused.Length == varied.AllChanges.Count(),
                Say(
                    $"[vary] cannot change {unused.FirstOrDefault()}, which no run's fit uses.{(kind == ModelUse.SimulationTest && varied.AllChanges.FirstOrDefault()?.Path is ["simulation", ..] ? Say(" The truth's is truth.simulation.") : "")}"
                )
            );
            foreach (Change[] level in varied.Changes)
            {
                foreach (Change change in level.Where(change => !ModelVariants.IsOfBase(change)))
                {
                    bool isOfTruth = change.Path[0] == ExperimentKeys.Truth;
                    change.Value.RefuseIf(
                        isOfTruth && kind == ModelUse.Compare,
                        Say("only a simulation test or a closed loop has a truth.")
                    );
                    change.Value.RefuseIf(
                        !isOfTruth && kind != ModelUse.ClosedLoop,
                        Say("this is for a closed loop, which has [procedures].")
                    );
                }

                Setting changed = variants.Model(level);
                varied.Written.RefuseIf(
                    variants.Inputs.Families.Of(changed) != variants.Family,
                    Say("every run must be the same kind of model as the base.")
                );
                variants.CheckKeys(kind == ModelUse.Compare ? changed : variants.Truth(level));
                variants.CheckKeys(changed);
                ExperimentKeys.All.Shape.Check(variants.Own(level));
            }
        }

        // A factor of truths replaces the file, and the changes to it stay.
        static bool Replaces(Change change, IReadOnlyList<string> path) =>
            change.Replaces(path) && !(change.Path is [ExperimentKeys.Truth] && path.Count > 1);
    }

    /// <summary>The table of a key, if the runs do not read it. A closed loop has rules of its own.</summary>
    private static Message? UnusedTable(string[] path, ModelUse kind) =>
        (kind, path) switch
        {
            (ModelUse.ClosedLoop, _) => null,
            (_, ["checks" or "projection" or "simulation", ..]) => $"[{path[0]}]",
            (_, [ExperimentKeys.Truth, "checks" or "projection", ..]) => Say($"the truth's [{path[1]}]"),
            _ => null,
        };
}
