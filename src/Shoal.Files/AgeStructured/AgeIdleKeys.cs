using Shoal.AgeStructured;
using Shoal.AgeStructured.Dynamics;
using Shoal.Files.Settings;
using Shoal.Numerics;

namespace Shoal.Files.AgeStructured;

/// <summary>Finds the keys of an age-structured model that have no effect.</summary>
internal static class AgeIdleKeys
{
    private const string NoDiscards = "no fish that is released dies. See released and release_mortality";

    public static IdleKeys Of(Setting root, AgeStructuredModel model)
    {
        var idle = new IdleKeys();
        ObservedSeries[] all = ObservedSeries.AllOf(model);
        Array.ForEach(all, series => Samples(idle, series.Key.Aggregate(root, (table, name) => table.Section(name)), series, model));
        Indices(idle, root.Section("indices"), model);
        Population(idle, root, model);
        Sampler(idle, root.Section("sampler"), model.Sampler);
        foreach (Fleet fleet in model.Fleets)
        {
            idle.Note(
                fleet.Released.All(year => year.Max() == 0),
                root.Section("fleets").Section(fleet.Name)["release_mortality"],
                "the fleet releases nothing"
            );
        }

        idle.Note(!all.Any(series => series is { Kind: SeriesKind.Discard, IsReal: true }), root.Section("biology")["discard_weight"], NoDiscards);
        foreach ((Setting table, ForecastStep step) in (root["forecast"]?.Items ?? []).Zip(model.Forecast))
        {
            idle.Note(step.Bycatch != 1 && model.Fleets.All(fleet => fleet.IsDirected), table["bycatch"], "every fleet is directed");
        }

        idle.Note(!model.Truth.HasNoise, root.Section("simulation")["shared_noise"], "there is no noise");
        return idle;
    }

    /// <summary>Fish that were seen to die are then missing from the model, which is worse than an idle key.</summary>
    public static IEnumerable<string> LostDiscards(AgeStructuredModel model) =>
        from series in ObservedSeries.AllOf(model)
        where !series.IsReal && series.Data.Totals.Any(total => total > 0)
        select $"The discards of '{series.Name}' are not used, since {NoDiscards} under [fleets.{Models.TomlText.Key(series.Name)}].";

    private static void Samples(IdleKeys idle, Setting table, ObservedSeries series, AgeStructuredModel model)
    {
        if (!series.IsReal)
        {
            idle.Note(table.Entries.Count > 0, table, NoDiscards);
            return;
        }

        // A truth or an estimator has sample sizes, and its ages are still to come.
        bool awaitsData = model.Truth.IsStated || model.Fleets.Any(fleet => fleet.Landings.Totals.Contains(Observations.ToCome)),
            hasSizes = series.Data.SampleSizes.Max() > 0,
            hasAges = series.Data.AtAge.Any(year => year.Sum() != 0);
        idle.Note(
            series is { Kind: SeriesKind.Discard, Data.Weight: > 0 }
                && !model.FollowsAsap
                && !awaitsData
                && !series.Data.Totals.Any(total => total > 0),
            table,
            "data.discards has none for this fleet. Only simulated data would use it"
        );
        string reason = hasSizes ? "the series has no ages. Only simulated data would use it" : "the series has no ages";
        foreach (string key in new[] { "sample_size", "age_weight", "age_units" })
        {
            idle.Note(!hasAges && !(awaitsData && hasSizes), table[key], reason);
        }
    }

    private static void Indices(IdleKeys idle, Setting tables, AgeStructuredModel model)
    {
        foreach ((string name, Setting table) in tables.Entries)
        {
            Survey? index = Array.Find(model.Indices, index => index.Name == name);
            idle.Note(index is null, table, "that index is left out");
            idle.Note(index?.Fleet is not null, table["selectivity"], "the index has its fleet's");
            idle.Note(
                index is { TotalInBiomass: false } && !(index.AgesInBiomass && index.Data.SampleSizes.Max() > 0),
                table["body_weight"],
                "the index is in numbers"
            );
        }
    }

    private static void Population(IdleKeys idle, Setting root, AgeStructuredModel model)
    {
        (Setting first, Setting biology, Penalty numbers) = (root.Section("first_year"), root.Section("biology"), model.FirstNumbers.Penalty);
        idle.Note(!numbers.IsEstimated, first["cv"], "the numbers are not estimated");
        idle.Note(!numbers.IsEstimated, first["weight"], "the numbers are not estimated");
        idle.Note(!numbers.Applies, first["about"], "the numbers have no penalty");
        idle.Note(
            model.Recruitment.Deviations is { IsEstimated: false, Weight: not (0 or 1) },
            root.Section("recruitment")["weight"],
            "there are no deviations"
        );
        idle.Note(
            biology["catch_weight"] is not null
                && biology["january_weight"] is not null
                && (biology["spawning_weight"] ?? biology["fecundity"]) is not null,
            biology["weight"] ?? biology["length_weight"],
            "every use has weights of its own"
        );
    }

    private static void Sampler(IdleKeys idle, Setting table, SamplerSettings sampler)
    {
        const string NotSampled = "only the maximum is found. To sample the posterior, set sampler.method = \"nuts\"";
        (bool isSampled, var usual) = (sampler.Method == SamplerMethod.Nuts, new SamplerSettings());
        idle.Note(!isSampled && sampler.Chains != usual.Chains, table["chains"], NotSampled);
        idle.Note(!isSampled, table["draws"], NotSampled);
        idle.Note(!isSampled && sampler.TargetEss != usual.TargetEss, table["target_ess"], NotSampled);
        idle.Note(
            (!isSampled || sampler.Draws is not null) && sampler.MaxIterations != usual.MaxIterations,
            table["max_iterations"],
            isSampled ? "sampler.draws sets the length of the chains" : NotSampled
        );
    }
}
