using Shoal.Data;
using Shoal.Numerics;

namespace Shoal.Production.Setup;

/// <summary>Fills in what a model leaves out. No default depends on the units of the data, except to follow them.</summary>
internal static class ModelDefaults
{
    private const double SdWithoutErrors = 0.1;
    private const double SdWithErrors = 0.001;
    private static readonly Prior VagueVariance = Prior.InverseGamma(0.001, 0.001);

    public static ProductionCurve CurveOf(ProductionModel model) =>
        model.Curve
        ?? (
            model.Z is not null || model.Stocks.Any(stock => stock.Z is not null) ? ProductionCurve.HilbornWalters
            : model.M is not null
            || model.BmsyOverK is not null
            || model.LifeHistory is { GivesM: true }
            || model.Stocks.Any(stock => (stock.M ?? stock.BmsyOverK) is not null)
                ? ProductionCurve.PellaTomlinson
            : ProductionCurve.Schaefer
        );

    /// <summary>The biomass in which the fit is done: the mean catch, or the median K of a stock that was never fished.</summary>
    public static double WorkingUnit(ProductionModel model) =>
        model.Data.Years.Average(model.Data.TotalCatch) is > 0 and double mean
            ? mean
            : (model.K ?? model.Stocks[0].K!).Quantile(0.5);

    /// <summary>The same model with no setting left null that applies to it. The model must have passed <see cref="ModelChecks"/>.</summary>
    public static ProductionModel Fill(ProductionModel model)
    {
        model = model.Stocks.Count == 0 ? FillParameters(model) : StockViews.Fill(model);
        StockData data = model.Data;
        double unit = WorkingUnit(model);
        return model with
        {
            Flows =
            [
                .. model.Flows.Select(flow =>
                    flow.RateByYear is null ? flow : flow with { ReferenceRate = flow.ReferenceRateOver(data) }
                ),
            ],
            Covariates =
            [
                .. model.Covariates.Select(covariate =>
                    covariate with
                    {
                        Effect = covariate.Effect ?? SignedPrior.Normal(0, 0.5),
                    }
                ),
            ],
            Q = model.Q ?? Wide(data.Indices, 1e-9 / unit, 1e4 / unit),

            IndexVariance = model.IndexVariance ?? VagueVariance,
            SoftBounds = model.SoftBounds
                ?? new SoftBounds
                {
                    BOverK = (0.02, 1.3),
                    ProcessSd = (0, 0.2),
                    Tau = (0, 1),
                    K = (0.01 * unit, 1e10 * unit),
                },
            FixedSd = model.FixedSd
                ?? (data.Indices.Any(index => index.HasStandardErrors) ? SdWithErrors : SdWithoutErrors),
            Indices = WithSdForIndicesWithoutErrors(model),
            Auxiliary = model.Auxiliary is { } auxiliary ? Fill(auxiliary, data.Auxiliary) : null,
        };
    }

    /// <summary>The curve and the priors of one stock.</summary>
    public static ProductionModel FillParameters(ProductionModel model)
    {
        ProductionCurve curve = CurveOf(model);
        bool needsShape =
            curve is ProductionCurve.PellaTomlinson or ProductionCurve.FletcherSchaefer
            && model.M is null
            && model.LifeHistory is not { GivesM: true };
        return model with
        {
            Curve = curve,
            K = model.K ?? Prior.LogNormalFromMedianAndCv(8 * model.Data.Years.Max(model.Data.TotalCatch), 1),
            R = model.LifeHistory is { GivesR: true } ? null : model.R ?? Prior.LogNormal(0.2, 0.5),
            BmsyOverK = model.BmsyOverK ?? (needsShape ? Prior.Fixed(0.4) : null),
            Psi = model.FirstBiomass is null ? model.Psi ?? Prior.LogNormalFromMedianAndCv(0.9, 0.25) : null,
            ProcessVariance = model.ProcessVariance ?? Prior.InverseGamma(4, 0.01),
        };
    }

    private static AuxiliarySettings Fill(AuxiliarySettings settings, IReadOnlyList<Series> series) =>
        settings with
        {
            Lag = settings.Lag ?? (settings.Type is AuxiliaryType.BOverK or AuxiliaryType.BOverBmsy ? 0 : 1),
            FixedSd = settings.FixedSd ?? (series.All(one => one.HasStandardErrors) ? SdWithErrors : SdWithoutErrors),
            Variance = settings.Variance ?? VagueVariance,
            Scale = settings.Scale
                ?? (settings.Type == AuxiliaryType.Effort ? Wide(series, 1e-4, 1e10) : Prior.LogNormal(1, 0.1)),
        };

    /// <summary>Where only some indices have standard errors, the others keep the larger default.</summary>
    private static IReadOnlyDictionary<string, IndexSettings> WithSdForIndicesWithoutErrors(ProductionModel model)
    {
        if (model.FixedSd is not null || !model.Data.Indices.Any(index => index.HasStandardErrors))
        {
            return model.Indices;
        }

        var result = new Dictionary<string, IndexSettings>(model.Indices);
        foreach (Series index in model.Data.Indices.Where(index => !index.HasStandardErrors))
        {
            IndexSettings own = model.SettingsOf(index.Name);
            result[index.Name] = own with { FixedSd = own.FixedSd ?? SdWithoutErrors };
        }

        return result;
    }

    /// <summary>Log-uniform between powers of ten that cover these multiples of every value. Null if there are no values.</summary>
    private static Prior? Wide(IReadOnlyList<Series> series, double least, double most)
    {
        double[] values = [.. series.SelectMany(one => one.ObservedValues)];
        return values.Length == 0
            ? null
            : Prior.LogUniform(
                double.Exp10(Math.Floor(Math.Log10(least * values.Min()))),
                double.Exp10(Math.Ceiling(Math.Log10(most * values.Max())))
            );
    }
}
