using Shoal.Data;
using Shoal.Numerics;
using Shoal.Production.Results;
using static Shoal.Production.Setup.SettingChecks;
using static Shoal.Refusals;

namespace Shoal.Production.Setup;

/// <summary>Refuses settings that are impossible, contradict each other, or would have no effect. Each names its model-file key.</summary>
internal static class ModelChecks
{
    public static void Check(ProductionModel model)
    {
        ConnectionChecks.Check(model);
        Require(
            model.LifeHistory is not { GivesR: false, GivesM: false },
            ["life_history"],
            $"nothing uses this table. Set r or m to {{ prior = \"life-history\" }}."
        );
        CheckStocks(model);
        EnvironmentChecks.Check(model);
        CheckCatches(model);
        CheckDepletion(model);
        CheckIndices(model);
        CheckAuxiliary(model);
        CheckSampler(model.Sampler);
        model.Common.Check();
    }

    /// <summary>This needs the count of parameters, and so comes after the other checks.</summary>
    public static void CheckMethod(ProductionProblem problem) =>
        Require(
            problem.Model.Sampler.Method != SamplerMethod.Smc || IslandPlanner.Suits(problem),
            ["sampler", "method"],
            $"smc is for models with no process error, catch error or random walk, and from 1 to {IslandPlanner.MostParameters} estimated parameters."
        );

    private static void CheckStocks(ProductionModel model)
    {
        if (model.Stocks.Count == 0)
        {
            CheckParameters(model);
            CheckShape(model);
            CheckProcess(model);
            EnvironmentChecks.CheckAutocorrelation(model);
        }

        foreach (StockSettings stock in model.Stocks)
        {
            InputException.Moved(
                () => CheckStocks(StockViews.Of(model, stock)),
                error =>
                    error.Key is ["parameters", var name]
                    && (name == "K" || StockViews.OwnKeys(stock).Any(own => own.Key == name))
                        ? new(["stocks", stock.Name, .. error.Key], $"{error.Cause}")
                        : null
            );
        }

        Require(
            model.Stocks.DistinctBy(stock => (stock.ProcessVariance ?? model.ProcessVariance) is { Upper: 0 }).Count()
                < 2,
            ["stocks"],
            $"process_variance must be 0 for all the stocks or for none."
        );
    }

    private static void CheckParameters(ProductionModel model)
    {
        RequirePositive(model.K, "parameters", "K");
        RequirePositive(model.R, "parameters", "r");
        RequirePositive(model.M, "parameters", "m");
        RequirePositive(model.Z, "parameters", "z");
        RequirePositive(model.BmsyOverK, "parameters", "Bmsy_K");
        RequirePositive(model.Psi, "parameters", "psi");
        RequirePositive(model.FirstBiomass, "parameters", "B_first");
        RequirePositive(model.Q, "parameters", "q");

        Require(
            model.Psi is null || model.FirstBiomass is null,
            ["parameters", "B_first"],
            $"give psi or B_first, not both."
        );
        Require(
            model.K is not null || model.Data.Years.Any(year => model.Data.TotalCatch(year) > 0),
            ["parameters", "K"],
            $"every catch is zero, so the data say nothing about the size of the stock. Give K a value or a prior."
        );
        RequireOnePrior("r", model.R, model.LifeHistory is { GivesR: true });
    }

    private static void CheckShape(ProductionModel model)
    {
        ProductionCurve curve = ModelDefaults.CurveOf(model);
        bool hasM = model.M is not null || model.LifeHistory is { GivesM: true };
        (string Key, bool IsGiven)[] shapes =
        [
            ("m", hasM),
            ("z", model.Z is not null),
            ("Bmsy_K", model.BmsyOverK is not null),
        ];
        string[] given = [.. shapes.Where(shape => shape.IsGiven).Select(shape => shape.Key)];
        RequireOnePrior("m", model.M, model.LifeHistory is { GivesM: true });
        Require(
            given.Length < 2,
            ["parameters", .. given.Skip(1).Take(1)],
            $"{Phrases.List(given)} each set the shape. Give only one."
        );

        switch (curve)
        {
            case ProductionCurve.Schaefer or ProductionCurve.Fox when given.Length > 0:
                double own = curve == ProductionCurve.Fox ? 1 : 2;
                Require(
                    model.M == Prior.Fixed(own),
                    ["parameters", given[0]],
                    $"the {curve} curve has its own shape, m = {own}. For another shape, set dynamics.curve = \"{(model.Z is null ? "pella-tomlinson" : "hilborn-walters")}\"."
                );
                break;
            case ProductionCurve.HilbornWalters:
                Require(
                    !hasM,
                    ["parameters", "m"],
                    $"the hilborn-walters curve takes z = m - 1, not m, and its r is JABBA's r/z. Did you mean 'z'?"
                );
                Require(
                    given.Length > 0,
                    ["dynamics", "curve"],
                    $"the hilborn-walters curve needs a value or a prior for parameters.z."
                );
                Require(
                    model.BmsyOverK is not { Lower: <= 1 / Math.E },
                    ["parameters", "Bmsy_K"],
                    $"the hilborn-walters curve needs z > 0, which is Bmsy/K above 0.368. Raise it, or give its prior a lower bound."
                );
                break;
            default:
                Require(
                    model.Z is null,
                    ["parameters", "z"],
                    $"only the hilborn-walters curve takes z; this one takes m = z + 1. Did you mean 'm'?"
                );
                break;
        }

        Require(
            model.BmsyOverK is null
                || model.BmsyOverK.Quantile(0.5) is > ShapeParameter.LeastShare and < ShapeParameter.MostShare,
            ["parameters", "Bmsy_K"],
            $"must lie between {ShapeParameter.LeastShare} and {ShapeParameter.MostShare}."
        );
    }

    private static void CheckProcess(ProductionModel model)
    {
        Require(
            model.Plim is >= 0 and < 1,
            ["dynamics", "plim"],
            $"is a share of K, from 0 to below 1, not {model.Plim}."
        );
        Require(
            model.Common.Points is not { Basis: TargetBasis.Depletion, Depletion: double target }
                || target > model.Plim,
            ["reference_points", "B_K"],
            $"must be above dynamics.plim, since no F holds a stock steady below that."
        );
        RequireProcessError(model, model.StateDependentNoise, "dynamics", "state_dependent_noise");
        RequireProcessError(model, model.ProcessErrorFrom is not null, "dynamics", "process_error_from");
        RequireYear(model.Data, model.ProcessErrorFrom, "dynamics", "process_error_from");

        foreach ((string key, double lower, double upper) in model.SoftBounds?.Given() ?? [])
        {
            Require(
                lower >= 0 && lower < upper,
                ["dynamics", "soft_bounds", key],
                $"needs [lower, upper] with 0 <= lower < upper."
            );
        }
    }

    private static void CheckCatches(ProductionModel model)
    {
        string[] sdKey = ["dynamics", "catch_sdlog"];
        Require(
            model.CatchSdLogByYear is null || model.CatchSdLog == 0,
            sdKey,
            $"give one value or a series, not both."
        );
        foreach (int year in model.Data.Years)
        {
            double sd = model.CatchSdLogByYear?[year] ?? model.CatchSdLog;
            Require(
                sd is >= 0 and <= 2,
                sdKey,
                $"is a log-sd from 0 to 2, such as 0.1, and for {year} it is {PlainOrMissing(sd)}."
            );
        }

        Require(
            !model.CatchUnderReported || model.CatchSdLog > 0 || model.CatchSdLogByYear is not null,
            ["dynamics", "catch_error"],
            $"under-reporting needs a catch_sdlog above zero."
        );
        foreach ((int i, ReportingPeriod period) in model.Reporting.Index())
        {
            string[] key = ["dynamics", "reporting", Item(i)];
            RequireYear(model.Data, period.From, [.. key, "from"]);
            RequireYear(model.Data, period.To, [.. key, "to"]);
            Require(period.To >= period.From, [.. key, "to"], $"{period.To} is before {period.From}.");
            RequirePositive(period.Factor, [.. key, "factor"]);
            Require(
                model.Reporting.Take(i).All(other => other.To < period.From || other.From > period.To),
                key,
                $"overlaps an earlier period."
            );
        }
    }

    private static void CheckDepletion(ProductionModel model)
    {
        foreach ((int i, DepletionPrior prior) in model.Depletion.Index())
        {
            string[] key = ["dynamics", "depletion", Item(i)];
            RequireYear(model.Data, prior.Year, [.. key, "year"]);
            Require(
                prior.Median > 0 && prior.SdLog > 0 && double.IsFinite(prior.Median + prior.SdLog),
                key,
                $"needs a median and an sdlog above zero."
            );
            ProductionModel view = prior.Stock is null
                ? model
                : StockViews.Of(model, model.Stocks.First(stock => stock.Name == prior.Stock));
            Require(
                prior.Of != StatusRatio.FOverFmsy || view.Data.TotalCatch(prior.Year) > 0,
                key,
                $"the catch in {prior.Year} is zero, so F/Fmsy is zero whatever its prior says."
            );
        }
    }

    private static void CheckIndices(ProductionModel model)
    {
        CheckObservation(model.FixedSd, model.Timing, "observation");
        foreach ((string name, IndexSettings settings) in model.Indices)
        {
            RequireIndex(model, name, ["indices", name]);
            RequirePositive(settings.Q, "indices", name, "q");
            CheckObservation(settings.FixedSd, settings.Timing, "indices", name);
            Require(
                settings.Weight >= 0 && double.IsFinite(settings.Weight),
                ["indices", name, "weight"],
                $"must be zero or more, not {settings.Weight}."
            );
        }

        CheckGroups("same_q", model.SameQ, "q", settings => settings.Q, stock => stock.Q);
        CheckGroups(
            "same_variance",
            model.SameVariance,
            "index_variance",
            settings => settings.Variance,
            stock => stock.IndexVariance
        );

        void CheckGroups(
            string groupKey,
            IReadOnlyList<IReadOnlyList<string>> groups,
            string priorKey,
            Func<IndexSettings, Prior?> priorOf,
            Func<StockSettings, Prior?> priorOfStock
        )
        {
            var seen = new HashSet<string>();
            foreach (IReadOnlyList<string> group in groups)
            {
                Prior? shared = null;
                foreach (string name in group)
                {
                    RequireIndex(model, name, ["observation", groupKey]);
                    Require(seen.Add(name), ["observation", groupKey], $"'{name}' is listed twice.");
                    Prior? own = priorOf(model.SettingsOf(name));
                    StockSettings? giver = own is null
                        ? StockViews.SeenBy(name, model).FirstOrDefault(stock => priorOfStock(stock) is not null)
                        : null;
                    own = giver is null ? own : priorOfStock(giver);
                    shared ??= own;
                    Require(
                        own is null || shared == own,
                        giver is null ? ["indices", name, priorKey] : ["stocks", giver.Name, "parameters", priorKey],
                        $"differs from that of another index in its {groupKey} group."
                    );
                }
            }
        }
    }

    private static void CheckObservation(double? fixedSd, double? timing, params string[] table)
    {
        Require(
            fixedSd is null or (>= 0 and <= 100),
            [.. table, "fixed_sd"],
            $"is a log-sd of zero or more, such as 0.2, not {fixedSd}."
        );
        Require(
            timing is null or (>= 0 and <= 1),
            [.. table, "timing"],
            $"is a share of the year from 0 to 1, not {timing}."
        );
    }

    private static void CheckAuxiliary(ProductionModel model)
    {
        if (model.Auxiliary is not { } settings)
        {
            Require(
                model.Data.Auxiliary.Count == 0,
                ["data", "auxiliary"],
                $"say what these series measure, with auxiliary.type."
            );
            return;
        }

        Require(
            model.Data.Auxiliary.Count > 0,
            ["auxiliary"],
            $"there are no auxiliary series. Name their file in data.auxiliary."
        );
        RequireLag(settings.Lag, model.Data.YearCount - 1, ["auxiliary", "lag"]);
        RequirePositive(settings.Scale, "auxiliary", "scale");
        CheckObservation(settings.FixedSd, null, "auxiliary");
    }

    private static void RequireYear(StockData data, int? year, params string[] key) =>
        Require(
            !(year < data.FirstYear || year > data.LastYear),
            key,
            $"{year} is outside the years of catch, {data.FirstYear} to {data.LastYear}."
        );

    private static void RequireOnePrior(string key, Prior? own, bool isFromLifeHistory) =>
        Require(
            own is null || !isFromLifeHistory,
            ["parameters", key],
            $"{key} has both a prior of its own and one from life history."
        );
}
