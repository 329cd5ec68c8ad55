using Shoal.Numerics;
using Shoal.Production.Setup;
using static Shoal.Wording;

namespace Shoal.Production.Results;

/// <summary>One setting in words.</summary>
internal sealed record SettingLine(string Name, string Value, bool IsDefault = false);

/// <summary>Every setting that has an effect on a fit, in words, for the terminal and the report.</summary>
internal static class SettingsSummary
{
    public static IEnumerable<SettingLine> Of(ProductionProblem problem) =>
        Parameters(problem).Concat(Dynamics(problem)).Concat(Observations(problem));

    private static IEnumerable<SettingLine> Parameters(ProductionProblem problem)
    {
        (ProductionModel given, ProductionModel model) = (problem.Given, problem.Model);
        yield return new("curve", ModelWords.Title(model.Curve!.Value), given.Curve is null && model.Curve == ProductionCurve.Schaefer);
        yield return Line("K", model.K!, given.K);
        yield return model.R is null ? new("r", $"{ReportedPrior.OfR(problem)}, from life history") : Line("r", model.R, given.R);
        if (model.BmsyOverK is { } share)
        {
            yield return new(
                "Bmsy_K",
                share.IsFixed ? $"{share}, which is m = {Decimals(problem.Growth.M(share.A), 3)}" : share.ToString(),
                given.BmsyOverK is null
            );
        }
        else if (model.Curve is not (ProductionCurve.Schaefer or ProductionCurve.Fox))
        {
            yield return new(model.Z is null ? "m" : "z", problem.Shape.Prior + (model.LifeHistory is { GivesM: true } ? ", from life history" : ""));
        }

        yield return model.FirstBiomass is { } biomass ? new("B_first", biomass.ToString()) : Line("psi", model.Psi!, given.Psi);
        yield return problem.HasProcessError
            ? Line("process_variance", model.ProcessVariance!, given.ProcessVariance)
            : new("process_variance", "0: observation error only");
    }

    private static IEnumerable<SettingLine> Dynamics(ProductionProblem problem)
    {
        ProductionModel model = problem.Model;
        if (model.Plim > 0)
        {
            yield return new("plim", Plain(model.Plim));
        }

        if (problem.Noise.FirstFull > 0)
        {
            yield return new(
                "process_error_from",
                $"{Plain(model.ProcessErrorFrom!.Value)}; earlier years have a log-sd of {Plain(ProcessNoise.EarlySd)}"
            );
        }

        if (model.StateDependentNoise)
        {
            yield return new("state_dependent_noise", "on");
        }

        string catchSd = model.CatchSdLogByYear is null
            ? Plain(model.CatchSdLog)
            : $"by year, {Plain(problem.CatchSds.Min())} to {Plain(problem.CatchSds.Max())}";
        yield return problem.HasCatchError
            ? new("catch_sdlog", catchSd + (model.CatchUnderReported ? ", under-reported" : ""))
            : new("catch_sdlog", "0: no catch error", true);
        foreach (ReportingPeriod period in model.Reporting)
        {
            yield return new(QuantityNames.Reporting(period), period.Factor.ToString());
        }

        foreach (DepletionPrior prior in model.Depletion)
        {
            yield return new(
                "depletion",
                $"{ModelWords.Ratios.WordFor(prior.Of).Replace('_', '/')} in {Plain(prior.Year)}: {Prior.LogNormal(prior.Median, prior.SdLog)}"
            );
        }

        SoftBounds walls = model.SoftBounds!;
        string[] bounds =
        [
            .. new[] { ("B/K", walls.BOverK), ("sigma_proc", walls.ProcessSd), ("tau", walls.Tau), ("K", walls.K) }.SelectMany(wall =>
                wall.Item2 is var (lower, upper) ? [$"{wall.Item1} {Short(lower)} to {Short(upper)}"] : Array.Empty<string>()
            ),
        ];
        yield return new("soft_bounds", bounds.Length == 0 ? "none" : string.Join("; ", bounds), problem.Given.SoftBounds is null);

        static string Short(double bound) =>
            bound < 10 && bound == Math.Round(bound, 3) ? Plain(bound)
            : double.IsFinite(bound) ? Number(bound)
            : "infinity";
    }

    private static IEnumerable<SettingLine> Observations(ProductionProblem problem)
    {
        (ProductionModel given, ProductionModel model) = (problem.Given, problem.Model);
        IEnumerable<SettingLine> lines =
        [
            .. ByIndex("q", index => index.Scale.Prior.ToString(), given.Q is null ? model.Q?.ToString() : null),
            .. ByIndex(
                "index_variance",
                index => index.Variance.Prior.ToString(),
                given.IndexVariance is null ? model.IndexVariance!.ToString() : null
            ),
            .. ByIndex("fixed_sd", index => Plain(index.FixedSd), given.FixedSd is null ? Plain(model.FixedSd!.Value) : null),
            .. ByIndex("timing", index => index.Timing == 0 ? "0: the start of the year" : Plain(index.Timing), "0: the start of the year"),
            .. ByIndex("weight", index => Plain(index.Weight), "1").Where(line => !line.IsDefault),
            .. model.SameQ.Select(group => new SettingLine("same_q", List(group))),
            .. model.SameVariance.Select(group => new SettingLine("same_variance", List(group))),
        ];
        return model.Auxiliary is not { } auxiliary || problem.Auxiliary.Count == 0
            ? lines
            : lines.Concat(
                [
                    new("auxiliary.type", ModelWords.AuxiliaryTypes.WordFor(auxiliary.Type)),
                    new("auxiliary.lag", Plain(auxiliary.Lag!.Value), given.Auxiliary!.Lag is null),
                    new("auxiliary.fixed_sd", Plain(auxiliary.FixedSd!.Value), given.Auxiliary.FixedSd is null),
                    Line("auxiliary.variance", auxiliary.Variance!, given.Auxiliary.Variance),
                    Line("auxiliary.scale", auxiliary.Scale!, given.Auxiliary.Scale),
                ]
            );

        IEnumerable<SettingLine> ByIndex(string name, Func<ObservedSeries, string> value, string? defaultValue) =>
            problem
                .Indices.GroupBy(value)
                .Select(group => new SettingLine(
                    name,
                    group.Count() == problem.Indices.Count ? group.Key : $"{group.Key}, for {List(group.Select(index => index.Name))}",
                    group.Key == defaultValue
                ));
    }

    private static SettingLine Line(string name, Prior prior, Prior? given) => new(name, prior.ToString(), given is null);
}
