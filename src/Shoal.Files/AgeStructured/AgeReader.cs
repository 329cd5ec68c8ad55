using Shoal.AgeStructured;
using Shoal.AgeStructured.Setup;
using Shoal.Files.Models;
using Shoal.Files.Settings;
using Shoal.Files.Tables;
using static Shoal.Files.AgeStructured.AgeValues;
using static Shoal.Files.AgeStructured.Allowed;

namespace Shoal.Files.AgeStructured;

/// <summary>From settings whose keys have been checked to an <see cref="AgeStructuredModel"/>. Each key replaces a default, or the base's value.</summary>
internal static class AgeReader
{
    private const double DefaultRecruitmentCv = 0.5;

    public static AgeStructuredModel Read(Setting root, InputFiles inputs, List<string> notes)
    {
        Setting data = root.Section("data"),
            checks = root.Section("checks"),
            reported = root.Section("reported_f");
        AgeStructuredModel? old = root["base"] is { } file ? ReadBase(file, data, inputs, notes) : null;
        var tables = new YearTables(root, inputs);
        AgeValues values = ReadFrame(data, tables, old);
        Biology biology = BiologyReader.Read(root.Section("biology"), values, old?.Biology);
        AgeStructuredModel model = old
            ?? new(values.FirstYear, values.FirstAge, biology)
            {
                Recruitment = new() { Cvs = DefaultRecruitmentCv.Repeated(values.Years), Steepness = Guess.Free(-1) },
                ReportedF = new(new(values.Ages / 2, values.Ages - 1), FWeighting.None),
            };
        var series = new SeriesReader(
            root,
            values,
            model with
            {
                Biology = biology,
                FirstAge = values.FirstAge,
                FollowsAsap = root["likelihood"]?.Choice(AgeNames.Likelihoods) ?? model.FollowsAsap,
            },
            old?.Biology
        );
        model = series.Read();
        notes.AddRange(series.Notes);
        AgeSimulation truth = ReadTruth(root.Section("simulation"), values, model);
        model = model with
        {
            Title = root["title"]?.Text(),
            Unit = data["unit"]?.Text(),
            Caveats = [.. model.Caveats, .. data["caveats"]?.Items.Select(item => (Message)item.Text()) ?? []],
            HasConstants = root["constants"]?.Flag() ?? model.HasConstants,
            MaxF = Maybe(root["max_f"], Positive) ?? model.MaxF,
            Recruitment = ReadRecruitment(root.Section("recruitment"), values, model.Recruitment),
            FirstNumbers = ReadFirstYear(root.Section("first_year"), values, model.FirstNumbers),
            ReportedF = new(
                values.Range(reported["ages"]) ?? model.ReportedF.Ages,
                reported["weighting"]?.Choice(AgeNames.Weightings) ?? model.ReportedF.Weighting
            ),
            Forecast = root["forecast"] is { } steps ? [.. steps.Items.Select(ReadStep)] : model.Forecast,
            Sampler = ProductionReader.ReadSampler(root.Section("sampler")),
            Checks = ProductionReader.ReadChecks(checks),
            Jitters = (int?)Maybe(checks["jitters"], Whole(0, 10_000)) ?? model.Jitters,
            Simulation = ProductionReader.ReadSimulation(root.Section("simulation"), isNew: truth.IsStated),
            Truth = truth,
            Level = root.Section("report")["level"]?.Number() ?? model.Level,
            Projection = ProjectionReader.Read(root.Section("projection"), data: null),
        };
        (List<string> read, List<Message> doubts) = tables.Finish(model.FirstYear, model.LastYear);
        notes.AddRange(read);
        return model with { Caveats = [.. model.Caveats, .. doubts] };
    }

    private static AgeStructuredModel ReadBase(Setting file, Setting data, InputFiles inputs, List<string> notes)
    {
        string path =
            file.AsList is null && !ModelSettings.IsModelFile(file.FilePath())
                ? file.FilePath()
                : throw file.Fault("a model's base must be one ASAP file. An experiment's file has no 'model' key.");
        AgeStructuredModel model = inputs.Once(path, () =>
            AsapReader.Read(
                TextDecoder.Decode(inputs.Read(path, FileLimits.AsapBytes, file.Fault), path, new TableOptions(null, data).CodePage).Text,
                path
            )
        );
        notes.Add($"{path}: an ASAP 3 file.");
        return data["first_year"] is { } first && first.Integer() != model.FirstYear
                ? throw first.Fault("an ASAP file's first year cannot be changed. Convert it with 'shoal init'.")
            : Maybe(data["last_year"], Whole(model.FirstYear + 1, model.LastYear)) is double last && last < model.LastYear ? model.Until((int)last)
            : model;
    }

    private static AgeValues ReadFrame(Setting data, YearTables tables, AgeStructuredModel? old)
    {
        (double low, double high) = data["ages"]?.Pair()
            ?? (old is null ? throw data.Fault("'ages' is missing. Give the age of recruits and of the plus group, as [0, 15].") : (1, old.AgeCount));
        if (
            !Whole(0, 100).Holds(low)
            || !Whole((int)low + 1, (int)low + AgeLimits.Ages - 1).Holds(high)
            || (old is not null && high - low + 1 != old.AgeCount)
        )
        {
            throw data.Required("ages")
                .Fault(
                    $"give two whole numbers that span {(old is null ? $"from 2 to {Plain(AgeLimits.Ages)}" : $"the base's {Plain(old.AgeCount)}")} ages."
                );
        }

        int[] years =
            old is not null ? [old.FirstYear, old.LastYear]
            : data["catch"] is { } catches ? tables.Open(catches).Keys
            : [];
        int first =
                (int?)Maybe(data["first_year"], Whole(0, 9000))
                ?? (years.Length > 0 ? years.Min() : throw data.Fault("name a table of catches, or give first_year and last_year.")),
            last = (int?)Maybe(data["last_year"], Whole(0, 9999)) ?? (years.Length > 0 ? years.Max() : throw data.Fault("'last_year' is missing."));
        return last - first is >= 1 and < AgeLimits.Years
            ? new(tables, first, last - first + 1, (int)low, (int)(high - low) + 1)
            : throw data.Fault($"a model needs from 2 to {Plain(AgeLimits.Years)} years, and has {Plain(first)} to {Plain(last)}.");
    }

    private static Recruitment ReadRecruitment(Setting table, AgeValues values, Recruitment old)
    {
        bool isR0 = (table[AgeNames.R0] ?? table[QuantityNames.Ssb0]) is null
            ? old.ScalerIsR0
            : PriorReader.OneOf(table, AgeNames.R0, QuantityNames.Ssb0) == AgeNames.R0;
        return new()
        {
            Scaler = Parameter(
                table[isR0 ? AgeNames.R0 : QuantityNames.Ssb0],
                isR0 == old.ScalerIsR0 ? old.Scaler : Guess.Free(Phases.Scale),
                Phases.Scale,
                Positive
            ),
            ScalerIsR0 = isR0,
            Steepness = Parameter(table[QuantityNames.Steepness], old.Steepness, Phases.Steepness, new(h => h is > 0.2 and <= 10, "above 0.2")),
            Deviations = Switched(old.Deviations with { Weight = Maybe(table["weight"], NotNegative) ?? old.Deviations.Weight }, table),
            Cvs = values.ByYear(table["cv"], "cv", Cv) ?? old.Cvs,
        };
    }

    private static FirstNumbers ReadFirstYear(Setting table, AgeValues values, FirstNumbers old) =>
        new()
        {
            Values = values.ByAge(table["numbers"], "numbers", NotNegative)?[0] ?? old.Values,
            Penalty = Switched(Penalty(table, old.Penalty), table),
            AboutEquilibrium = table["about"]?.Choice(AgeNames.Centres) ?? old.AboutEquilibrium,
        };

    private static Penalty Switched(Penalty penalty, Setting table) =>
        table["estimate"]?.Flag() is bool wanted && wanted != penalty.IsEstimated
            ? penalty with
            {
                Phase = wanted ? Phases.Deviations : -1,
            }
            : penalty;

    private static ForecastStep ReadStep(Setting step)
    {
        ForecastRule rule = step.Required("rule").Choice(AgeNames.Rules);
        bool hasTarget = rule is not (ForecastRule.Fmsy or ForecastRule.CurrentF);
        return !hasTarget && step["target"] is { } stray
            ? throw stray.Fault("this rule has no target.")
            : new(
                rule,
                hasTarget ? Number(step.Required("target"), NotNegative) : 0,
                Maybe(step["recruits"], NotNegative),
                Maybe(step["bycatch"], NotNegative) ?? 1
            );
    }

    private static AgeSimulation ReadTruth(Setting table, AgeValues values, AgeStructuredModel model)
    {
        (bool isStated, RecruitmentCurve curve) = (
            table["truth"]?.Choice(AgeNames.Truths) ?? false,
            table["curve"]?.Choice(AgeNames.Curves) ?? default
        );
        (Setting? Setting, string Cause)[] refusals =
        [
            (isStated ? null : table["f"] ?? table["recruits"] ?? table["deviations"] ?? table["curve"], "this is for truth = \"stated\"."),
            (curve == RecruitmentCurve.Shepherd ? null : table["shape"], "this is for curve = \"shepherd\"."),
            (table["recruits"] is null ? null : table["deviations"], "give recruits or deviations, not both."),
            (
                (table["recruits"] ?? table["deviations"]) is null ? null : table["process_error"],
                "the recruits are given, so they are the same in every data set."
            ),
        ];
        foreach ((Setting? setting, string cause) in refusals.Where(refusal => refusal.Setting is not null))
        {
            throw setting!.Fault(cause);
        }

        string[] fleets = [.. model.Fleets.Select(fleet => fleet.Name)];
        IEnumerable<(string Name, Setting Setting)> fishing =
            table["f"] is not { } f ? []
            : f.IsNumber ? fleets.Select(name => (name, f))
            : f.AsTable is not null && f["file"] is null ? f.Entries.Select(entry => (entry.Key, entry.Value))
            : values.Table(f) is var columns ? columns.Columns.Select(column => (columns.NameOf(column), f))
            : [];
        return new()
        {
            IsStated = isStated,
            Fishing = fishing.ToDictionary(
                entry => Known(entry.Setting, entry.Name, fleets),
                entry => values.ByYear(entry.Setting, entry.Name, new(x => x is >= 0 and <= 20, "from 0 to 20"))!
            ),
            Recruits = values.ByYear(table["recruits"], "recruits", Positive),
            Deviations = values.ByYear(table["deviations"], "deviations", new(x => Math.Abs(x) <= 15, "a logarithm, from -15 to 15")),
            Curve = curve,
            Shape = curve == RecruitmentCurve.Shepherd ? Number(table.Required("shape"), new(x => x is >= 0.1 and <= 10, "from 0.1 to 10")) : 1,
            HasNoise = table["noise"]?.Flag() ?? true,
            SharedNoise =
            [
                .. table["shared_noise"]?.Items.Select(item => Known(item, item.Scalar(), [.. model.Indices.Select(index => index.Name)])) ?? [],
            ],
        };

        static string Known(Setting setting, string name, string[] names) =>
            names.Contains(name) ? name : throw setting.Fault($"the model has no '{name}'. {Suggest(name, names)}");
    }
}
