using Shoal.Production;
using Shoal.Reports.Drawing;

namespace Shoal.Reports.Production;

/// <summary>A figure with its number in the report and its SVG.</summary>
internal sealed record DrawnFigure(int Number, Figure Figure, string Svg);

/// <summary>All the figures of a production model's report, by section, numbered in the page's order.</summary>
internal sealed class ProductionFigures
{
    private readonly List<DrawnFigure> _all = [];

    public ProductionFigures(ProductionFit fit)
    {
        Status = Draw([KobeFigure.Of(fit)]);
        Data = Draw(DataFigures.Data(fit));
        Fits = Draw(DataFigures.Fits(fit));
        Stock = Draw(StockFigures.Of(fit));
        Priors = Draw(PosteriorFigures.Priors(fit));
        Chains = Draw(PosteriorFigures.Chains(fit).Concat(PosteriorFigures.Joint(fit)));
    }

    public IReadOnlyList<DrawnFigure> All => _all;

    public IReadOnlyList<DrawnFigure> Status { get; }

    public IReadOnlyList<DrawnFigure> Data { get; }

    public IReadOnlyList<DrawnFigure> Fits { get; }

    public IReadOnlyList<DrawnFigure> Stock { get; }

    public IReadOnlyList<DrawnFigure> Priors { get; }

    public IReadOnlyList<DrawnFigure> Chains { get; }

    private List<DrawnFigure> Draw(IEnumerable<Figure> figures)
    {
        int first = _all.Count;
        foreach (Figure figure in figures)
        {
            _all.Add(new DrawnFigure(_all.Count + 1, figure, SvgCanvas.Draw(figure)));
        }

        return _all[first..];
    }
}
