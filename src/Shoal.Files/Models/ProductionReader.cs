using Shoal.Data;
using Shoal.Files.Settings;
using Shoal.Files.Stocks;
using Shoal.Files.Tables;
using Shoal.Numerics;
using Shoal.Production;
using static Shoal.Files.Models.PriorReader;

namespace Shoal.Files.Models;

/// <summary>From settings whose keys have been checked to a <see cref="ProductionModel"/>, which checks the values itself.</summary>
internal static class ProductionReader
{
    public static ProductionModel Read(Setting root, DataReader data)
    {
        Setting parameters = root.Section("parameters"),
            dynamics = root.Section("dynamics"),
            observation = root.Section("observation");
        bool derivesR = IsLifeHistory(parameters["r"]),
            derivesM = IsLifeHistory(parameters["m"]);
        Setting? catchSd = dynamics["catch_sdlog"];
        return new ProductionModel(data.Stock)
        {
            Title = root["title"]?.Text() ?? data.Title,
            K = ReadOptional(parameters["K"]),
            R = derivesR ? null : ReadOptional(parameters["r"]),
            M = derivesM ? null : ReadOptional(parameters["m"]),
            Z = ReadOptional(parameters["z"]),
            BmsyOverK = ReadOptional(parameters["Bmsy_K"]),
            Psi = ReadOptional(parameters["psi"]),
            FirstBiomass = ReadOptional(parameters["B_first"]),
            Q = ReadOptional(parameters["q"]),
            ProcessVariance = ReadOptional(parameters["process_variance"]),
            IndexVariance = ReadOptional(parameters["index_variance"]),
            ProcessAutocorrelation = ReadSigned(parameters["process_autocorrelation"]),
            Shared = (parameters["shared"]?.Items ?? []).Aggregate(SharedParameters.None, (all, item) => all | item.Choice(ModelWords.Shareable)),
            Stocks = [.. root.Section("stocks").Entries.Select(entry => ConnectionReader.Stock(entry.Key, entry.Value, data))],
            Flows = [.. root.Section("exchange")["flows"]?.Items.Select(flow => ConnectionReader.Flow(flow, data)) ?? []],
            Covariates = [.. root["covariates"]?.Items.Select(table => ConnectionReader.Covariate(table, data)).OfType<Covariate>() ?? []],
            Projection = ProjectionReader.Read(root.Section("projection"), data),
            LifeHistory =
                root["life_history"] is { } life ? ReadLifeHistory(life, derivesR, derivesM)
                : derivesR || derivesM ? throw parameters.Required(derivesR ? "r" : "m").Fault("a life-history prior needs a [life_history] table.")
                : null,
            Curve = dynamics["curve"]?.Choice(ModelWords.Curves),
            Plim = dynamics["plim"]?.Number() ?? 0,
            ProcessErrorFrom = dynamics["process_error_from"] is { } from ? ReadFirstYearOfError(from, data.Stock) : null,
            StateDependentNoise = dynamics["state_dependent_noise"]?.Flag() ?? false,
            CatchSdLog = catchSd?.AsTable is null ? catchSd?.Number() ?? 0 : 0,
            CatchSdLogByYear = catchSd?.AsTable is null ? null : data.ReadColumn(catchSd),
            CatchUnderReported = dynamics["catch_error"]?.Choice(("lognormal", false), ("under-reported", true)) ?? false,
            Reporting = [.. dynamics["reporting"]?.Items.Select(period => ReadReporting(period, data.Stock)) ?? []],
            Depletion = [.. dynamics["depletion"]?.Items.Select(ReadDepletion) ?? []],
            SoftBounds = dynamics["soft_bounds"] is { } walls
                ? new SoftBounds
                {
                    BOverK = walls["B_K"]?.Pair(),
                    ProcessSd = walls["sigma_proc"]?.Pair(),
                    Tau = walls["tau"]?.Pair(),
                    K = walls["K"]?.Pair(),
                }
                : null,
            FixedSd = observation["fixed_sd"]?.Number(),
            Timing = observation["timing"]?.Number() ?? 0,
            SameQ = ReadGroups(observation["same_q"], data),
            SameVariance = ReadGroups(observation["same_variance"], data),
            Indices = ReadIndices(root, data),
            Auxiliary = root["auxiliary"] is { } auxiliary ? ReadAuxiliary(auxiliary) : null,
            Sampler = ReadSampler(root.Section("sampler")),
            Checks = ReadChecks(root.Section("checks")),
            Simulation = ReadSimulation(root.Section("simulation"), isNew: false),
            Level = root.Section("report")["level"]?.Number() ?? 0.95,
        };
    }

    /// <summary>The names of indices that the settings outside [data] use.</summary>
    public static string[] IndexNames(Setting root) =>
        [
            .. root.Section("indices").Entries.Keys,
            .. new[] { root.Section("observation")["same_q"], root.Section("observation")["same_variance"] }
                .SelectMany(groups => groups?.Items ?? [])
                .SelectMany(group => group.Items)
                .Select(name => name.Scalar()),
        ];

    /// <summary>The index's own name; null if data.indices leaves it out. An unknown name stays, for the model to refuse.</summary>
    public static string? IndexName(string name, DataReader data) =>
        data.Choice.Indices.Find(index => index.Name, name)?.Name
        ?? (data.Choice.UnusedIndices.Find(index => index.Name, name) is null ? name : null);

    /// <summary>What a file says of an index, such as its dates or ASPIC's series type, holds unless the model file says otherwise.</summary>
    private static Dictionary<string, IndexSettings> ReadIndices(Setting root, DataReader data)
    {
        Dictionary<string, IndexSettings> result = [];
        foreach ((string written, Setting table) in root.Section("indices").Entries)
        {
            if (IndexName(written, data) is { } name && !result.TryAdd(name, ReadIndex(table)))
            {
                throw table.Fault($"is a second table for the index '{name}'.");
            }
        }

        double? shared = root.Section("observation")["timing"]?.Number();
        foreach ((RawSeries index, ObservationReader read) in data.Choice.Indices.Zip(data.Indices))
        {
            if ((index.Observation?.Timing ?? read.Timing) is not double timing)
            {
                continue;
            }

            IndexSettings own = result.GetValueOrDefault(index.Name) ?? new IndexSettings();
            result[index.Name] = own with
            {
                Timing = own.Timing ?? (shared is null ? timing : null),
                Q = own.Q ?? (index.Observation is { IsAbsolute: true } ? Prior.Fixed(1) : null),
            };
            if (own.Timing is null && Math.Abs(shared - timing ?? 0) > 1.0 / 12)
            {
                data.Warn(
                    Say(
                        $"Its file puts '{index.Name}' at {Wording.Plain(timing)} of the year, but observation.timing fits it at {Wording.Plain(shared!.Value)}."
                    )
                );
            }
        }

        return result;
    }

    private static int ReadFirstYearOfError(Setting from, StockData stock) =>
        !from.IsText
            ? from.Integer()
            : from.Choice(("index", stock.Indices.SelectMany(index => index.ObservedYears).Min(year => (int?)year)))
                ?? throw from.Fault("there is no index.");

    private static ReportingPeriod ReadReporting(Setting period, StockData stock) =>
        new()
        {
            From = period["from"]?.Integer() ?? stock.FirstYear,
            To = period["to"]?.Integer() ?? stock.LastYear,
            Factor = PriorReader.Read(period.Required("factor")),
        };

    private static DepletionPrior ReadDepletion(Setting table)
    {
        Prior prior = ReadLogNormal(table);
        return new()
        {
            Year = table.Required("year").Integer(),
            Stock = table["stock"]?.Scalar(),
            Of = table["of"]?.Choice(ModelWords.Ratios) ?? StatusRatio.BOverK,
            Median = prior.A,
            SdLog = prior.B,
        };
    }

    /// <summary>An index that data.indices leaves out drops out of its group, so that one key is enough to leave it out.</summary>
    private static List<IReadOnlyList<string>> ReadGroups(Setting? groups, DataReader data) =>
        [
            .. (groups?.Items ?? [])
                .Select(group => group.AsList ?? throw groups!.Fault("expected a list of groups, such as [[\"Early\", \"Late\"]]."))
                .Select(group => group.Select(name => IndexName(name.Scalar(), data)).OfType<string>().ToArray())
                .Where(group => group.Length > 0),
        ];

    private static IndexSettings ReadIndex(Setting table) =>
        new()
        {
            Q = ReadOptional(table["q"]),
            Variance = ReadOptional(table["index_variance"]),
            FixedSd = table["fixed_sd"]?.Number(),
            Timing = table["timing"]?.Number(),
            Weight = table["weight"]?.Number() ?? 1,
            QTrend = ReadSigned(table["q_trend"]),
            QWalkVariance = ReadOptional(table["q_walk_variance"]),
        };

    private static AuxiliarySettings ReadAuxiliary(Setting table) =>
        new()
        {
            Type = table.Required("type").Choice(ModelWords.AuxiliaryTypes),
            Lag = table["lag"]?.Integer(),
            FixedSd = table["fixed_sd"]?.Number(),
            Variance = ReadOptional(table["variance"]),
            Scale = ReadOptional(table["scale"]),
        };

    private static LifeHistory ReadLifeHistory(Setting table, bool givesR, bool givesM)
    {
        var life = new LifeHistory
        {
            GivesR = givesR,
            GivesM = givesM,
            NaturalMortality = PriorReader.Read(table.Required("natural_mortality")),
            Steepness = PriorReader.Read(table.Required("steepness")),
            AgeAtMaturity = PriorReader.Read(table.Required("age_at_maturity")),
            MaxAge = table.Required("max_age").Integer(),
            GrowthRate = PriorReader.Read(table.Required("growth_rate")),
        };
        return life with
        {
            MaturityWidth = table["maturity_width"]?.Number() ?? life.MaturityWidth,
            T0 = table["t0"]?.Number() ?? life.T0,
            WeightExponent = table["weight_exponent"]?.Number() ?? life.WeightExponent,
            BmsyOverKSd = table["Bmsy_K_sd"]?.Number() ?? life.BmsyOverKSd,
        };
    }

    public static SamplerSettings ReadSampler(Setting table)
    {
        var defaults = new SamplerSettings();
        return new SamplerSettings
        {
            Chains = table["chains"]?.Integer() ?? defaults.Chains,
            Method = table["method"]?.Choice(ModelWords.Methods) ?? defaults.Method,
            Draws = table["draws"]?.Integer(),
            TargetEss = table["target_ess"]?.Integer() ?? defaults.TargetEss,
            MaxIterations = table["max_iterations"]?.Integer() ?? defaults.MaxIterations,
            Seed = table["seed"]?.Long() ?? defaults.Seed,
        };
    }

    public static Checks.CheckSettings ReadChecks(Setting table) =>
        new()
        {
            Peels = table["peels"]?.Integer() ?? new Checks.CheckSettings().Peels,
            ShortLived = table["lifespan"]?.Choice(ModelWords.Lifespans) ?? false,
            PeelDepletion = table["peel_depletion"]?.Flag() ?? false,
        };

    public static SimulationSettings ReadSimulation(Setting table, bool isNew) =>
        new()
        {
            Replicates = table["replicates"]?.Integer() ?? new SimulationSettings().Replicates,
            NewProcessError = table["process_error"]?.Choice(ModelWords.Histories) ?? isNew,
        };
}
