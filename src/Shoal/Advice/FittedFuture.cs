using Shoal.Numerics;

namespace Shoal.Advice;

/// <summary>A family's future of a fit, with what is the same for all: any rho adjustment, one year's catch, and the worth of its draws.</summary>
internal sealed class FittedFuture : IFuture
{
    private readonly IFuture _own;
    private readonly RhoAdjustment? _adjustment;

    public FittedFuture(IProjectable fit, ProjectionSettings settings, int count, RunOptions options)
    {
        _own = fit.Future(settings, count);
        _adjustment = settings.AdjustsForRho ? new(fit, options) : null;
        if (_adjustment is { IsApplied: true })
        {
            _own.ScaleStart(1 / (1 + _adjustment.BiomassRho));
        }

        Stocks = settings.Policies.Any(policy => policy.Kind == PolicyKind.CatchMultiple)
            ? [.. _own.Stocks.Select(WithStatedCatch)]
            : _own.Stocks;

        // A probability's variance is at most that from the futures' own noise, plus that from the posterior sample behind them.
        double sampled = fit.Posterior is { } posterior
            ? double.MinNumber(posterior[fit.Points.Names.LastB].EssBulk, posterior[fit.Points.Names.LastF].EssBulk)
            : double.NaN;
        EffectiveCount = sampled > 0 ? 1 / ((1.0 / count) + (1 / sampled)) : count;

        FutureStock WithStatedCatch(FutureStock stock)
        {
            double amount = fit
                .Years.At(QuantityNames.Catch, settings.CatchYear ?? fit.Model.Years.Last, stock.Name)
                .Estimate;
            return stock with
            {
                Columns = new Dictionary<string, double[]>(stock.Columns)
                {
                    [FutureStock.StatedCatch] = amount.Repeated(count),
                },
            };
        }
    }

    public int Count => _own.Count;

    public double EffectiveCount { get; }

    public int FirstYear => _own.FirstYear;

    public IReadOnlyList<FutureStock> Stocks { get; }

    public IReadOnlyList<Message> Assumptions =>
        _adjustment is null ? _own.Assumptions : [_adjustment.Sentence, .. _own.Assumptions];

    public IReadOnlyList<Message> Warnings => [.. _own.Warnings, .. _adjustment?.Warnings ?? []];

    public StatusBasis Basis => _own.Basis;

    public RhoAdjustment? Adjustment => _adjustment;

    public IPath Begin() => _own.Begin();
}
