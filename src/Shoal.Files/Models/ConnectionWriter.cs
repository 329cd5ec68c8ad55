using Shoal.Files.Results;
using Shoal.Production;
using static Shoal.Files.Models.TomlText;

namespace Shoal.Files.Models;

/// <summary>Writes [stocks], [exchange] and [[covariates]].</summary>
internal static class ConnectionWriter
{
    public static void Write(TomlDocument file, ProductionModel model)
    {
        foreach ((int i, StockSettings stock) in model.Stocks.Index())
        {
            file.Section(
                $"stocks.{Key(stock.Name)}",
                ("catch", List(stock.Fleets!.Select(Of))),
                ("share", stock.Share is null ? null : Of(stock.Share, DataFiles.Share(i))),
                ("indices", List(stock.Indices!.Select(Of))),
                ("auxiliary", stock.Auxiliary.Count == 0 ? null : List(stock.Auxiliary.Select(Of)))
            );
            file.Section(
                $"stocks.{Key(stock.Name)}.parameters",
                ("K", MaybePrior(stock.K)),
                ("r", MaybePrior(stock.R)),
                ("m", MaybePrior(stock.M)),
                ("z", MaybePrior(stock.Z)),
                ("Bmsy_K", MaybePrior(stock.BmsyOverK)),
                ("psi", MaybePrior(stock.Psi)),
                ("B_first", MaybePrior(stock.FirstBiomass)),
                ("process_variance", MaybePrior(stock.ProcessVariance)),
                ("process_autocorrelation", MaybeSigned(stock.ProcessAutocorrelation))
            );
        }

        foreach ((int i, Flow flow) in model.Flows.Index())
        {
            file.Section(
                "[exchange.flows]",
                ("from", Of(flow.From)),
                ("to", Of(flow.To)),
                ("rate", MaybePrior(flow.Rate) ?? Of(flow.RateByYear!, DataFiles.Exchange(i))),
                ("reference_rate", Maybe(flow.ReferenceRate))
            );
        }

        foreach ((int i, Covariate covariate) in model.Covariates.Index())
        {
            file.Section(
                "[covariates]",
                ("file", Of(DataFiles.Covariate(i))),
                ("on", Of(ModelWords.Targets.WordFor(covariate.On))),
                ("lag", Of(covariate.Lag)),
                (covariate.On == CovariateTarget.Q ? "index" : "stock", covariate.Only is null ? null : Of(covariate.Only)),
                ("effect", MaybeSigned(covariate.Effect)),
                ("standardise", covariate.Standardise ? "true" : "false")
            );
        }
    }
}
