using Shoal.Numerics.Optimising;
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
internal sealed class SpatialModel(NormalModel model, Sites sites, SpatialSettings settings, RunOptions options)
{
    /// <summary>The start is found from the residuals of independent errors alone, with so few neighbours that it costs little.</summary>
    private const int StartNeighbours = 24;
    private const int Remembered = 6;

    /// <summary>The upper bound of the range, as a multiple of the sites' extent.</summary>
    private const double LongestRange = 10;

    private readonly Whitening _whitening = new(sites, model.Augmented, options);
    private readonly Box _box = Bounds(model, Math.Log(sites.Extent), settings);
    private readonly RecentlyUsed<Correlogram, Whitened?> _recent = new(Remembered);
    private int _passes;

    public SiteBlock[] Blocks { get; } =
        settings.Neighbours is int neighbours
            ? SiteBlock.Nearest(sites, neighbours, options.Threads)
            : SiteBlock.Whole(sites);

    /// <param name="independent">The fit with independent errors.</param>
    public RegressionFit Fit(RegressionFit independent)
    {
        double[] ratios =
        [
            .. independent.GroupSds.Select(sd => Math.Max(0.1, sd.Value / independent.Parameters[0].Value)),
        ];
        double[] start = [.. FindStart(model.Residuals(independent)), .. ratios];

        // The linear family is not a valid correlation at every range, and a larger nugget mends that.
        while (settings.Nugget is null && start[1] < _box.Upper[1] && !double.IsFinite(Evaluate(start).Value))
        {
            start[1] += 0.5;
        }

        // The more sites, the nearer the likelihood is to a parabola in the range and nugget, and the longer a last step can be.
        start = WithBestRatios(start).Position;
        LikelihoodOptimum optimum = DerivativeFreeSearch.Maximise(
            Evaluate,
            _box,
            start,
            settings.Neighbours is null ? 1e-4 : 1e-5 * sites.Places.Length
        );
        if (settings is { Shape: CorrelationShape.Spherical or CorrelationShape.Linear, Range: null })
        {
            optimum = HighestOfPeaks(optimum);
        }

        if (settings.Shape == CorrelationShape.Linear || !optimum.Converged)
        {
            optimum = DerivativeFreeSearch.Polish(Evaluate, _box, optimum);
        }

        optimum = WithBestRatios(optimum.Position) with { Converged = optimum.Converged, Errors = optimum.Errors };
        Whitened? products = Products(optimum.Position);
        return products is null
            ? independent with
            {
                LogLikelihood = double.NegativeInfinity,
            }
            : model.FitAt(products.Gram, products.LogDeterminant, optimum.Position[2..], optimum);
    }

    private static Box Bounds(NormalModel model, double logExtent, SpatialSettings settings)
    {
        (double, double) logRange = (logExtent - 12, logExtent + Math.Log(LongestRange));
        Box box = Box.Between([logRange, (-14, 9), .. model.Design.Groupings.Select(_ => NormalModel.RatioBounds)]);
        box = settings.Range is null ? box : box.Fixing(0);
        return settings.Nugget is null ? box : box.Fixing(1);
    }

    private LikelihoodOptimum WithBestRatios(double[] position) =>
        DerivativeFreeSearch.Maximise(Evaluate, _box.Fixing(0, 1), position);

    private Correlogram CorrelogramAt(double[] position) =>
        new(
            settings.Shape,
            settings.Range ?? Math.Exp(position[0]),
            settings.Nugget ?? Bernoulli.Logistic(position[1])
        );

    private LogLikelihood Evaluate(double[] position) =>
        Products(position) is { } products
        && model.Evaluate(products.Gram, products.LogDeterminant, position[2..])
            is { Value: > double.NegativeInfinity } likelihood
            ? likelihood with
            {
                Quantities = [.. likelihood.Quantities, CorrelogramAt(position).Range, CorrelogramAt(position).Nugget],
            }
            : LogLikelihood.None;

    /// <summary>A change in the groupings' sds alone needs no new pass over the data.</summary>
    private Whitened? Products(double[] position)
    {
        Correlogram at = CorrelogramAt(position);
        return _recent.Get(at, () =>
        {
            _passes++;
            options.Progress?.Report(new RunProgress("Spatial correlation", _passes / (_passes + 15.0)));
            return _whitening.Products(Blocks, at);
        });
    }

    private double[] FindStart(double[] residuals)
    {
        var whitening = new Whitening(sites, SparseRows.Of(residuals), options);
        SiteBlock[] blocks = SiteBlock.Nearest(sites, StartNeighbours, options.Threads);
        double[] best = (
            from step in Enumerable.Range(0, settings.Range is null ? 12 : 1)
            from logit in settings.Nugget is null ? new[] { -1.0, 1.5 } : [0]
            select new[]
            {
                settings.Range is double range
                    ? Math.Log(range)
                    : _box.Upper[0] - Math.Log(LongestRange) - (0.7 * step),
                logit,
            }
        ).MaxBy(position => Of(position).Value)!;

        // From a nugget near either end, where the likelihood is flat, the search proper could not find its way back.
        var box = new Box([_box.Lower[0], -4], [_box.Upper[0], 4], [.. _box.Free.Where(i => i < 2)]);
        return DerivativeFreeSearch.Maximise(Of, box, best, tolerance: 0.05).Position;

        LogLikelihood Of(double[] position) =>
            whitening.Products(blocks, CorrelogramAt(position)) is { } products
                ? new(-0.5 * ((residuals.Length * Math.Log(products.Gram.Dense[0])) + products.LogDeterminant), [])
                : LogLikelihood.None;
    }

    /// <summary>A correlation that ends at its range has several peaks. They are looked for along the ridge on which the nugget is best.</summary>
    private LikelihoodOptimum HighestOfPeaks(LikelihoodOptimum first)
    {
        const double Stride = 0.1;
        const double Hopeless = 12;
        Box nuggetAlone = _box with { Free = [.. _box.Free.Where(i => i == 1)] };
        List<LikelihoodOptimum> ridge = [first];
        foreach (int side in new[] { -1, 1 })
        {
            LikelihoodOptimum last = first;
            while (Math.Abs(last.Position[0] - first.Position[0]) < 2)
            {
                double[] next = DerivativeFreeSearch.Moved(last.Position, 0, side * Stride);
                last = DerivativeFreeSearch.Maximise(Evaluate, nuggetAlone, next, tolerance: 1);
                ridge.Insert(side < 0 ? 0 : ridge.Count, last);
                if (
                    !(last.LogLikelihood.Value > ridge.Max(point => point.LogLikelihood.Value) - Hopeless)
                    || next[0] > _box.Upper[0]
                )
                {
                    break;
                }
            }
        }

        return ridge
            .Where(
                (point, i) =>
                    ridge
                        .Skip(i - 1)
                        .Take(i == 0 ? 2 : 3)
                        .All(other => other.LogLikelihood.Value <= point.LogLikelihood.Value)
            )
            .OrderByDescending(point => point.LogLikelihood.Value)
            .Take(3)
            .Select(point =>
                ReferenceEquals(point, first) ? first : DerivativeFreeSearch.Maximise(Evaluate, _box, point.Position)
            )
            .DefaultIfEmpty(first)
            .MaxBy(point => point.LogLikelihood.Value)!;
    }
}
