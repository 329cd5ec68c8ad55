using Shoal.Numerics;
using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>Every setting that has an effect on a fit, in words, for the terminal and the report.</summary>
internal static class SettingsSummary
{
    public static IEnumerable<SettingLine> Of(ProductionProblem problem) =>
        [
            new(
                "curve",
                ModelWords.Title(problem.Model.Curve!.Value),
                problem.Given.Curve is null && problem.Model.Curve == ProductionCurve.Schaefer
            ),
            .. problem.Stocks.SelectMany(stock =>
                Parameters(problem, stock).Select(line => line with { Name = stock.Own(line.Name.English) })
            ),
            .. Connections(problem),
            .. Dynamics(problem).OfType<SettingLine>(),
            .. Observations(problem),
        ];

    private static IEnumerable<SettingLine> Connections(ProductionProblem problem) =>
        [
            .. problem.Model.Stocks.Select(stock => new SettingLine(
                $"data[{stock.Name}]",
                Semicolons(
                    Catch(problem.Model, stock),
                    Say($"indices: {(stock.Indices!.Count == 0 ? Say("none") : List(stock.Indices))}")
                )
            )),
            .. problem.Model.Shared == SharedParameters.None
                ? []
                : new SettingLine[] { new("shared", List(problem.Model.Shared.Words())) },
            .. problem.Flows.Select(flow => new SettingLine(
                flow.Name,
                flow.ByYear is { } rates
                    ? Say(
                        $"by year, {Plain(rates.Min())} to {Plain(rates.Max())}; {Number(flow.Rate.Prior.A)} for reference points"
                    )
                    : flow.Rate.Prior.InWords()
            )),
            .. problem.Model.Covariates.Zip(problem.Given.Covariates, (covariate, given) =>
                new SettingLine(
                    Effect.NameOf(covariate),
                    covariate.Standardise
                        ? Say(
                            $"{covariate.Effect!.InWords()}, per sd of {Number(Effect.Scaling(covariate, problem.Data).Sd)}"
                        )
                        : Say($"{covariate.Effect!.InWords()}, per unit"),
                    given.Effect is null
                )
            ),
            .. problem
                .Indices.Where(index => index.Effects.Any(effect => effect.Source is null))
                .Select(index => new SettingLine(
                    $"q_trend[{index.Name}]",
                    problem.Model.Indices[index.Name].QTrend!.InWords()
                )),
            .. problem.WithRandomWalk.Select(index => new SettingLine(
                $"q_walk_variance[{index.Name}]",
                index.WalkVariance!.Prior.InWords()
            )),
        ];

    private static Message Catch(ProductionModel model, StockSettings stock) =>
        stock.Share switch
        {
            { ByYear: null } share => Say($"{Plain(share[0])} of the catch of {List(stock.Fleets!)}"),
            not null => Say($"a yearly share of the catch of {List(stock.Fleets!)}"),
            _ when model.Stocks.Any(other => other != stock && other.Fleets!.Intersect(stock.Fleets!).Any()) => Say(
                $"the catch of {List(stock.Fleets!)} that other shares leave"
            ),
            _ => Say($"the catch of {List(stock.Fleets!)}"),
        };

    private static IEnumerable<SettingLine> Parameters(ProductionProblem problem, StockProblem stock)
    {
        ProductionModel given = problem.IsConnected
            ? StockViews.Of(problem.Given, problem.Given.Stocks[stock.Number])
            : problem.Given;
        ProductionModel model = stock.View;
        yield return Line("K", model.K!, given.K);
        yield return model.R is null
            ? new("r", Say($"{ReportedParameter.PriorOfR(stock).InWords()}, from life history"))
            : Line("r", model.R, given.R);
        if (model.BmsyOverK is { } share)
        {
            yield return new(
                "Bmsy_K",
                share.IsFixed
                    ? Say($"{share.InWords()}, which is m = {Decimals(stock.Growth.M(share.A), 3)}")
                    : share.InWords(),
                given.BmsyOverK is null
            );
        }
        else if (model.Curve is not (ProductionCurve.Schaefer or ProductionCurve.Fox))
        {
            Message shape = stock.Shape.Prior.InWords();
            yield return new(
                model.Z is null ? "m" : "z",
                model.LifeHistory is { GivesM: true } ? Say($"{shape}, from life history") : shape
            );
        }

        yield return model.FirstBiomass is { } biomass
            ? new("B_first", biomass.InWords())
            : Line("psi", model.Psi!, given.Psi);
        yield return problem.HasProcessError
            ? Line("process_variance", model.ProcessVariance!, given.ProcessVariance)
            : new("process_variance", Say("0: observation error only"));
        if (stock.Persistence is not null)
        {
            yield return new("process_autocorrelation", model.ProcessAutocorrelation!.InWords());
        }
    }

    /// <summary>A setting that has no effect is null.</summary>
    private static SettingLine?[] Dynamics(ProductionProblem problem)
    {
        ProductionModel model = problem.Model;
        Message catchSd = model.CatchSdLogByYear is null
            ? Plain(model.CatchSdLog)
            : Say($"by year, {Plain(problem.CatchSds.Min())} to {Plain(problem.CatchSds.Max())}");
        Message[] bounds =
        [
            .. model
                .SoftBounds!.Given()
                .Select(bound => Say($"{QuantityNames.Label(bound.Key)} {Short(bound.Lower)} to {Short(bound.Upper)}")),
        ];
        return
        [
            model.Plim > 0 ? new("plim", Plain(model.Plim)) : null,
            problem.Noise.FirstFull > 0
                ? new(
                    "process_error_from",
                    Say(
                        $"{Plain(model.ProcessErrorFrom!.Value)}; earlier years have a log-sd of {Plain(ProcessNoise.EarlySd)}"
                    )
                )
                : null,
            model.StateDependentNoise ? new("state_dependent_noise", Say("on")) : null,
            problem.HasCatchError
                ? new("catch_sdlog", catchSd + (model.CatchUnderReported ? Say(", under-reported") : ""))
                : new("catch_sdlog", Say("0: no catch error"), true),
            .. model.Reporting.Select(period => new SettingLine(period.QuantityName, period.Factor.InWords())),
            .. model.Depletion.Select(prior => new SettingLine("depletion", InWords(prior))),
            new("soft_bounds", bounds.Length == 0 ? Say("none") : Semicolons(bounds), problem.Given.SoftBounds is null),
        ];

        static Message Short(double bound) =>
            bound < 10 && bound == Math.Round(bound, 3) ? Plain(bound)
            : double.IsFinite(bound) ? Number(bound)
            : Say("infinity");
    }

    private static Message InWords(DepletionPrior prior) =>
        Say(
            $"{ModelWords.Ratios.WordFor(prior.Of).Replace('_', '/')} {(prior.Stock is null ? "" : Say($"of {prior.Stock} "))}in {Plain(prior.Year)}: {Prior.LogNormal(prior.Median, prior.SdLog).InWords()}"
        );

    private static IEnumerable<SettingLine> Observations(ProductionProblem problem)
    {
        ProductionModel given = problem.Given;
        ProductionModel model = problem.Model;
        IEnumerable<SettingLine> lines =
        [
            .. ByIndex("q", index => index.Scale.Prior.InWords(), given.Q is null ? model.Q?.InWords() : null),
            .. ByIndex(
                "index_variance",
                index => index.Variance.Prior.InWords(),
                given.IndexVariance is null ? model.IndexVariance!.InWords() : null
            ),
            .. ByIndex(
                "fixed_sd",
                index => Plain(index.FixedSd),
                given.FixedSd is null ? Plain(model.FixedSd!.Value) : null
            ),
            .. ByIndex(
                "timing",
                index => index.Timing == 0 ? Say("0: the start of the year") : Plain(index.Timing),
                Say("0: the start of the year")
            ),
            .. ByIndex("weight", index => Plain(index.Weight), "1").Where(line => !line.IsDefault),
            .. model.SameQ.Select(group => new SettingLine("same_q", List(group))),
            .. model.SameVariance.Select(group => new SettingLine("same_variance", List(group))),
        ];
        return model.Auxiliary is not { } auxiliary || problem.Auxiliary.Count == 0
            ? lines
            : lines.Concat([
                new("auxiliary.type", ModelWords.AuxiliaryTypes.WordFor(auxiliary.Type)),
                new("auxiliary.lag", Plain(auxiliary.Lag!.Value), given.Auxiliary!.Lag is null),
                new("auxiliary.fixed_sd", Plain(auxiliary.FixedSd!.Value), given.Auxiliary.FixedSd is null),
                Line("auxiliary.variance", auxiliary.Variance!, given.Auxiliary.Variance),
                Line("auxiliary.scale", auxiliary.Scale!, given.Auxiliary.Scale),
            ]);

        IEnumerable<SettingLine> ByIndex(string name, Func<ObservedSeries, Message> value, Message? defaultValue) =>
            problem
                .Indices.GroupBy(value)
                .Select(group => new SettingLine(
                    name,
                    group.Count() == problem.Indices.Count
                        ? group.Key
                        : Say($"{group.Key}, for {List(group.Select(index => index.Name))}"),
                    group.Key.Equals(defaultValue)
                ));
    }

    private static SettingLine Line(string name, Prior prior, Prior? given) =>
        new(name, prior.InWords(), given is null);
}
