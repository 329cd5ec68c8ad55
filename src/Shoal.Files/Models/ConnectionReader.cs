using Shoal.Data;
using Shoal.Files.Settings;
using Shoal.Files.Stocks;
using Shoal.Files.Tables;
using Shoal.Production;
using static Shoal.Files.Models.PriorReader;

namespace Shoal.Files.Models;

/// <summary>Reads [stocks], [exchange] and [[covariates]].</summary>
internal static class ConnectionReader
{
    public static StockSettings Stock(string name, Setting table, DataReader data)
    {
        Setting parameters = table.Section("parameters");
        return new()
        {
            Name = name,
            Fleets = Names(table["catch"], data.Stock.Catches),
            Share =
                table["share"] is not { } share ? null
                : share.AsTable is null ? share.Number()
                : data.ReadColumn(share),
            Indices = table["indices"]?.Items.Select(item => ProductionReader.IndexName(item.Scalar(), data)).OfType<string>().ToArray(),
            Auxiliary = Names(table["auxiliary"], data.Stock.Auxiliary) ?? [],
            K = ReadOptional(parameters["K"]),
            R = ReadOptional(parameters["r"]),
            M = ReadOptional(parameters["m"]),
            Z = ReadOptional(parameters["z"]),
            BmsyOverK = ReadOptional(parameters["Bmsy_K"]),
            Psi = ReadOptional(parameters["psi"]),
            FirstBiomass = ReadOptional(parameters["B_first"]),
            Q = ReadOptional(parameters["q"]),
            ProcessVariance = ReadOptional(parameters["process_variance"]),
            ProcessAutocorrelation = ReadSigned(parameters["process_autocorrelation"]),
            IndexVariance = ReadOptional(parameters["index_variance"]),
        };
    }

    public static Flow Flow(Setting table, DataReader data)
    {
        Setting rate = table.Required("rate");
        bool byYear = rate.AsTable?.ContainsKey("file") == true;
        if (byYear && rate["prior"] is not null)
        {
            throw rate.Fault("give a prior or a file, not both.");
        }

        return new()
        {
            From = table.Required("from").Scalar(),
            To = table.Required("to").Scalar(),
            Rate = byYear ? null : Read(rate),
            RateByYear = byYear ? data.ReadColumn(rate) : null,
            ReferenceRate = table["reference_rate"]?.Number(),
        };
    }

    /// <summary>Null for one on an index that data.indices leaves out.</summary>
    public static Covariate? Covariate(Setting table, DataReader data)
    {
        CovariateTarget target = table.Required("on").Choice(ModelWords.Targets);
        (string right, string wrong) = target == CovariateTarget.Q ? ("index", "stock") : ("stock", "index");
        string? only = table[wrong] is { } stray
            ? throw stray.Fault($"a covariate on {ModelWords.Targets.WordFor(target)} is confined with '{right}'.")
            : table[right]?.Scalar();
        if (target == CovariateTarget.Q && only is { } index && (only = ProductionReader.IndexName(index, data)) is null)
        {
            return null;
        }

        return new()
        {
            Values = data.ReadVariable(table),
            On = target,
            Lag = table["lag"]?.Integer() ?? 0,
            Only = only,
            Effect = ReadSigned(table["effect"]),
            Standardise = table["standardise"]?.Flag() ?? true,
        };
    }

    /// <summary>An unknown name stays, for the model to refuse.</summary>
    private static string[]? Names(Setting? names, IReadOnlyList<Series> known) =>
        names?.Items.Select(item => known.Find(series => series.Name, item.Scalar())?.Name ?? item.Scalar()).ToArray();
}
