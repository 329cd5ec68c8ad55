using Shoal.Numerics.Regression;

namespace Shoal.Numerics.Spatial;

/// <summary>What is asked of a <see cref="SpatialModel"/>.</summary>
/// <param name="Shape">Of the correlation.</param>
/// <param name="Range">Null to estimate it.</param>
/// <param name="Nugget">Null to estimate it.</param>
/// <param name="Neighbours">For Vecchia's likelihood; null for the exact one.</param>
internal sealed record SpatialSettings(CorrelationShape Shape, double? Range, double? Nugget, int? Neighbours);

/// <summary>
/// A <see cref="NormalModel"/> whose errors are correlated in space. A position holds ln range, the logit of the nugget, and each
/// grouping's sd over σ. The fit's parameters are σ, the range and the nugget.
/// </summary>
internal sealed class SpatialModel
{
    /// <summary>The start is found from the residuals of independent errors alone, with so few neighbours that it costs little.</summary>
    private const int ScoutNeighbours = 24;
    private const int Remembered = 6;

    /// <summary>In extents of the sites.</summary>
    private const double LongestRange = 10;

    private readonly NormalModel _model;
    private readonly Sites _sites;
    private readonly SpatialSettings _settings;
    private readonly RunOptions _options;
    private readonly Whitening _whitening;
    private readonly (double Low, double High)[] _bounds;
    private readonly List<(Correlogram At, Whitened? Products)> _recent = [];
    private int _passes;

    public SpatialModel(NormalModel model, Sites sites, SpatialSettings settings, RunOptions options)
    {
        (_model, _sites, _settings, _options) = (model, sites, settings, options);
        _whitening = new Whitening(sites, model.Augmented, options);
        Blocks = settings.Neighbours is int neighbours ? SiteBlock.Nearest(sites, neighbours, options.Threads) : SiteBlock.Whole(sites);
        double extent = Math.Log(sites.Extent);
        _bounds =
        [
            settings.Range is double range ? (Math.Log(range), Math.Log(range)) : (extent - 12, extent + Math.Log(LongestRange)),
            settings.Nugget is null ? (-14, 9) : (0, 0),
            .. model.Design.Groupings.Select(_ => NormalModel.RatioBounds),
        ];
    }

    public SiteBlock[] Blocks { get; }

    /// <param name="independent">The fit with independent errors.</param>
    public RegressionFit Fit(RegressionFit independent)
    {
        double[] ratios = [.. independent.GroupSds.Select(sd => Math.Max(0.1, sd.Value / independent.Parameters[0].Value))],
            start = [.. Scout(_model.Residuals(independent)), .. ratios];

        // The linear family is not a valid correlation at every range, and a larger nugget mends that.
        while (_settings.Nugget is null && start[1] < _bounds[1].High && !double.IsFinite(Evaluate(start).Value))
        {
            start[1] += 0.5;
        }

        // The more sites, the nearer the likelihood is to a parabola in the range and nugget, and the longer a last step can be.
        start = WithBestRatios(start).Position;
        Summit top = Summit.Climb(Evaluate, start, _bounds, _settings.Neighbours is null ? 1e-4 : 1e-5 * _sites.Places.Length);
        top = _settings is { Shape: CorrelationShape.Spherical or CorrelationShape.Linear, Range: null } ? HighestOfPeaks(top) : top;
        top = _settings.Shape == CorrelationShape.Linear || !top.Converged ? top.Polished(Evaluate, _bounds) : top;
        top = WithBestRatios(top.Position) with { Converged = top.Converged, Errors = top.Errors };
        Whitened? products = Products(top.Position);
        return products is null
            ? independent with
            {
                LogLikelihood = double.NegativeInfinity,
            }
            : _model.FitAt(products.Gram, products.LogDeterminant, top.Position[2..], top);
    }

    private Summit WithBestRatios(double[] position) =>
        Summit.Climb(Evaluate, position, [.. _bounds.Select((bound, i) => i < 2 ? (position[i], position[i]) : bound)]);

    private Correlogram CorrelogramAt(double[] position) =>
        new(_settings.Shape, _settings.Range ?? Math.Exp(position[0]), _settings.Nugget ?? Bernoulli.Logistic(position[1]));

    private Height Evaluate(double[] position) =>
        Products(position) is { } products
        && _model.Evaluate(products.Gram, products.LogDeterminant, position[2..]) is { Value: > double.NegativeInfinity } height
            ? height with
            {
                Quantities = [.. height.Quantities, CorrelogramAt(position).Range, CorrelogramAt(position).Nugget],
            }
            : Height.None;

    /// <summary>A change in the groupings' sds alone needs no new pass over the data.</summary>
    private Whitened? Products(double[] position)
    {
        Correlogram at = CorrelogramAt(position);
        if (_recent.FindIndex(entry => entry.At == at) is >= 0 and int known)
        {
            return _recent[known].Products;
        }

        _options.Progress?.Report(new RunProgress("Spatial correlation", ++_passes / (_passes + 15.0)));
        _recent.RemoveRange(0, _recent.Count < Remembered ? 0 : 1);
        _recent.Add((at, _whitening.Products(Blocks, at)));
        return _recent[^1].Products;
    }

    private double[] Scout(double[] residuals)
    {
        var whitening = new Whitening(_sites, SparseRows.Of(residuals), _options);
        SiteBlock[] blocks = SiteBlock.Nearest(_sites, ScoutNeighbours, _options.Threads);
        (double Low, double High)[] bounds = _bounds[..2];
        double[] best = (
            from step in Enumerable.Range(0, _settings.Range is null ? 12 : 1)
            from logit in _settings.Nugget is null ? new[] { -1.0, 1.5 } : [0]
            select new[] { Math.Max(bounds[0].Low, bounds[0].High - Math.Log(LongestRange) - (0.7 * step)), logit }
        ).MaxBy(position => Of(position).Value)!;

        // From a nugget near either end, where the likelihood is flat, the search proper could not find its way back.
        bounds[1] = _settings.Nugget is null ? (-4, 4) : bounds[1];
        return Summit.Climb(Of, best, bounds, tolerance: 0.05).Position;

        Height Of(double[] position) =>
            whitening.Products(blocks, CorrelogramAt(position)) is { } products
                ? new(-0.5 * ((residuals.Length * Math.Log(products.Gram.Dense[0])) + products.LogDeterminant), [])
                : Height.None;
    }

    /// <summary>A correlation that ends at its range has several peaks. They are looked for along the ridge on which the nugget is best.</summary>
    private Summit HighestOfPeaks(Summit first)
    {
        const double Stride = 0.1,
            Hopeless = 12;
        List<Summit> ridge = [first];
        foreach (int side in new[] { -1, 1 })
        {
            for (Summit last = first; Math.Abs(last.Position[0] - first.Position[0]) < 2; )
            {
                double[] next = Summit.Moved(last.Position, 0, side * Stride);
                last = Summit.Climb(Evaluate, next, [.. _bounds.Select((bound, i) => i == 1 ? bound : (next[i], next[i]))], tolerance: 1);
                ridge.Insert(side < 0 ? 0 : ridge.Count, last);
                if (!(last.Height.Value > ridge.Max(point => point.Height.Value) - Hopeless) || next[0] > _bounds[0].High)
                {
                    break;
                }
            }
        }

        return ridge
            .Where((point, i) => ridge.Skip(i - 1).Take(i == 0 ? 2 : 3).All(other => other.Height.Value <= point.Height.Value))
            .OrderByDescending(point => point.Height.Value)
            .Take(3)
            .Select(point => ReferenceEquals(point, first) ? first : Summit.Climb(Evaluate, point.Position, _bounds))
            .DefaultIfEmpty(first)
            .MaxBy(point => point.Height.Value)!;
    }
}
