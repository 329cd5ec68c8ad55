using System.Globalization;
using Shoal.Data;
using Shoal.Files.Results;
using Shoal.Numerics;
using Shoal.Production;
using static Shoal.Files.Models.TomlText;

namespace Shoal.Files.Models;

/// <summary>Writes a results folder's model.toml: every setting, such that fitting the file repeats the run.</summary>
internal sealed class ProductionWriter
{
    private readonly TomlDocument _file;

    private ProductionWriter(string? title) => _file = TomlDocument.OfRun(ModelKeys.Kind, title);

    public static string Write(ProductionModel model, FigureFormats figures)
    {
        var writer = new ProductionWriter(model.Title);
        writer.Data(model.Data);
        writer.Parameters(model);
        writer.Dynamics(model);
        writer.Observations(model);
        writer.LifeHistory(model.LifeHistory);
        ConnectionWriter.Write(writer._file, model);
        ProjectionWriter.Write(writer._file, model.Projection);
        WriteSampler(writer._file, model.Sampler);
        writer._file.Section(
            "checks",
            ("peels", Of(model.Checks.Peels)),
            ("lifespan", Of(ModelWords.Lifespans.WordFor(model.Checks.ShortLived))),
            ("peel_depletion", model.Checks.PeelDepletion ? "true" : "false")
        );
        writer._file.Section(
            "simulation",
            ("replicates", Of(model.Simulation.Replicates)),
            ("process_error", Of(ModelWords.Histories.WordFor(model.Simulation.NewProcessError)))
        );
        writer._file.Report(model.Level, figures);
        return writer._file.ToString();
    }

    public static void WriteSampler(TomlDocument file, SamplerSettings sampler) =>
        file.Section(
            "sampler",
            ("chains", Of(sampler.Chains)),
            ("method", Of(ModelWords.Methods.WordFor(sampler.Method))),
            ("draws", Maybe(sampler.Draws)),
            ("target_ess", Of(sampler.TargetEss)),
            ("max_iterations", Of(sampler.MaxIterations)),
            ("seed", sampler.Seed.ToString(CultureInfo.InvariantCulture))
        );

    private static string? MaybePair((double Lower, double Upper)? pair) => pair is var (lower, upper) ? List([Of(lower), Of(upper)]) : null;

    private static string Groups(IReadOnlyList<IReadOnlyList<string>> groups) => List(groups.Select(group => List(group.Select(Of))));

    private void Data(StockData data) =>
        _file.Section(
            "data",
            ("catch", Of(DataFiles.Catch)),
            ("index", data.Indices.Count > 0 ? Of(DataFiles.Index) : null),
            ("se", data.Indices.Any(index => index.HasStandardErrors) ? Of(DataFiles.Se) : null),
            ("covariance", data.Indices.Any(index => index.HasCovariance) ? Of(DataFiles.Covariance) : null),
            ("auxiliary", data.Auxiliary.Count > 0 ? Of(DataFiles.Auxiliary) : null),
            ("auxiliary_se", data.Auxiliary.Any(series => series.HasStandardErrors) ? Of(DataFiles.AuxiliarySe) : null),
            ("layout", Of("plain")),
            ("se_scale", data.Indices.Concat(data.Auxiliary).Any(series => series.HasStandardErrors) ? Of("log") : null),
            ("unit", data.Unit is null ? null : Of(data.Unit)),
            ("caveats", data.Caveats.Count == 0 ? null : List(data.Caveats.Select(caveat => Of(caveat.English))))
        );

    private void Parameters(ProductionModel model)
    {
        string derived = Table(("prior", Of(PriorReader.LifeHistory)));
        _file.Section(
            "parameters",
            ("K", MaybePrior(model.K)),
            ("r", model.LifeHistory is { GivesR: true } ? derived : MaybePrior(model.R)),
            ("m", model.LifeHistory is { GivesM: true } ? derived : MaybePrior(model.M)),
            ("z", MaybePrior(model.Z)),
            ("Bmsy_K", MaybePrior(model.BmsyOverK)),
            ("psi", MaybePrior(model.Psi)),
            ("B_first", MaybePrior(model.FirstBiomass)),
            ("q", MaybePrior(model.Q)),
            ("process_variance", MaybePrior(model.ProcessVariance)),
            ("index_variance", MaybePrior(model.IndexVariance)),
            ("process_autocorrelation", MaybeSigned(model.ProcessAutocorrelation)),
            ("shared", model.Shared == SharedParameters.None ? null : List(model.Shared.Words().Select(Of)))
        );
    }

    private void Dynamics(ProductionModel model)
    {
        SoftBounds walls = model.SoftBounds!;
        _file.Section(
            "dynamics",
            ("curve", Of(ModelWords.Curves.WordFor(model.Curve!.Value))),
            ("plim", Of(model.Plim)),
            ("process_error_from", Maybe(model.ProcessErrorFrom)),
            ("state_dependent_noise", model.StateDependentNoise ? "true" : "false"),
            ("catch_sdlog", model.CatchSdLogByYear is null ? Of(model.CatchSdLog) : Table(("file", Of(DataFiles.CatchSd)))),
            ("catch_error", Of(model.CatchUnderReported ? "under-reported" : "lognormal")),
            (
                "reporting",
                List(model.Reporting.Select(period => Table(("from", Of(period.From)), ("to", Of(period.To)), ("factor", Of(period.Factor)))))
            ),
            (
                "depletion",
                List(
                    model.Depletion.Select(prior =>
                        Table(
                            ("year", Of(prior.Year)),
                            ("stock", prior.Stock is null ? null : Of(prior.Stock)),
                            ("of", Of(ModelWords.Ratios.WordFor(prior.Of))),
                            ("median", Of(prior.Median)),
                            ("sdlog", Of(prior.SdLog))
                        )
                    )
                )
            ),
            (
                "soft_bounds",
                Table(
                    ("B_K", MaybePair(walls.BOverK)),
                    ("sigma_proc", MaybePair(walls.ProcessSd)),
                    ("tau", MaybePair(walls.Tau)),
                    ("K", MaybePair(walls.K))
                )
            )
        );
    }

    private void Observations(ProductionModel model)
    {
        _file.Section(
            "observation",
            ("fixed_sd", Maybe(model.FixedSd)),
            ("timing", Of(model.Timing)),
            ("same_q", Groups(model.SameQ)),
            ("same_variance", Groups(model.SameVariance))
        );
        foreach (Series index in model.Data.Indices)
        {
            if (model.Indices.TryGetValue(index.Name, out IndexSettings? own))
            {
                _file.Section(
                    $"indices.{Key(index.Name)}",
                    ("q", MaybePrior(own.Q)),
                    ("index_variance", MaybePrior(own.Variance)),
                    ("fixed_sd", Maybe(own.FixedSd)),
                    ("timing", Maybe(own.Timing)),
                    ("weight", Of(own.Weight)),
                    ("q_trend", MaybeSigned(own.QTrend)),
                    ("q_walk_variance", MaybePrior(own.QWalkVariance))
                );
            }
        }

        if (model.Auxiliary is { } auxiliary)
        {
            _file.Section(
                "auxiliary",
                ("type", Of(ModelWords.AuxiliaryTypes.WordFor(auxiliary.Type))),
                ("lag", Maybe(auxiliary.Lag)),
                ("fixed_sd", Maybe(auxiliary.FixedSd)),
                ("variance", MaybePrior(auxiliary.Variance)),
                ("scale", MaybePrior(auxiliary.Scale))
            );
        }
    }

    private void LifeHistory(LifeHistory? life)
    {
        if (life is not null)
        {
            _file.Section(
                "life_history",
                ("natural_mortality", Of(life.NaturalMortality)),
                ("steepness", Of(life.Steepness)),
                ("age_at_maturity", Of(life.AgeAtMaturity)),
                ("maturity_width", Of(life.MaturityWidth)),
                ("max_age", Of(life.MaxAge)),
                ("growth_rate", Of(life.GrowthRate)),
                ("t0", Of(life.T0)),
                ("weight_exponent", Of(life.WeightExponent)),
                ("Bmsy_K_sd", Of(life.BmsyOverKSd))
            );
        }
    }
}
