using Shoal.Numerics;
using Shoal.Numerics.Statistics;
using Shoal.Production.Results;
using Shoal.Production.Setup;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Production.Sections;

/// <summary>The parameters' distributions, and how the chains explored them.</summary>
internal static class PosteriorFigures
{
    public static Chart Priors(ProductionFit fit) =>
        Grid(
            "prior-posterior",
            Say("Prior and posterior"),
            Say(
                "Grey is the prior and blue the posterior, each scaled to the same area within its panel. Where they coincide, the data say nothing about that parameter."
            ),
            Estimated(fit).Select(prior => PriorAndPosterior(fit, prior))
        );

    public static Chart[] Chains(ProductionFit fit)
    {
        string[] names =
        [
            .. Estimated(fit)
                .Select(prior => prior.Name)
                .Concat([Msy, LastBOverBmsy, LastFOverFmsy])
                .Where(name => !fit.Quantities[name].IsFixed),
        ];
        return
        [
            Grid(
                "traces",
                Say("Traces"),
                Say("Each colour is a chain, thinned for drawing. The chains should overlap in one level band."),
                names.Select(name => Trace(fit.Quantity(name), fit.Draws.ByChain(name)))
            ),
            Grid(
                "chain-densities",
                Say("Densities by chain"),
                Say("Each colour is a chain. The curves should coincide."),
                names.Select(name => DensityByChain(fit, name, fit.Draws.ByChain(name)))
            ),
            Grid(
                "autocorrelation",
                Say("Autocorrelation"),
                Say(
                    "The correlation of each chain with itself some draws later. It should fall to zero within a few draws."
                ),
                names.Select(name => Autocorrelation(fit.Quantity(name), fit.Draws.ByChain(name)))
            ),
        ];
    }

    public static Chart Joint(ProductionFit fit)
    {
        string q = fit.Draws.Problem.Indices is [var index, ..] ? Q(index.Name) : "";
        string tau = "tau" + q.TrimStart('q');
        StockProblem first = fit.Draws.Problem.Stocks[0];
        (string X, string Y)[] wanted =
        [
            .. fit.Draws.Problem.Flows.Take(3).Select(flow => (flow.Name, flow.From.Own(R))),
            (first.Own(K), first.Own(R)),
            (K, q),
            (first.Own(R), first.Own(M)),
            (K, Msy),
            (ProcessSd, tau),
            (K, LastBOverBmsy),
            (Psi, LastBOverBmsy),
            (ProcessSd, Msy),
        ];
        // The last two years that were observed.
        int last = Math.Max(
            1,
            (fit.Draws.Problem.LastObservedYear ?? fit.Model.Data.LastYear) - fit.Model.Data.FirstYear
        );
        Panel[] panels =
        [
            .. wanted
                .Where(pair => Varies(pair.X) && Varies(pair.Y))
                .Take(7)
                .Select(pair =>
                    Scatter(
                        fit.Quantity(pair.X),
                        fit.Quantities[pair.X].Draws,
                        fit.Quantity(pair.Y),
                        fit.Quantities[pair.Y].Draws
                    )
                ),
            .. new[] { B, BOverK }
                .Where(_ => Varies(LastBOverK))
                .Select(name =>
                    Scatter(
                        InYear(name, last - 1),
                        fit.Draws.Yearly(name, null, last - 1),
                        InYear(name, last),
                        fit.Draws.Yearly(name, null, last)
                    )
                ),
        ];
        return new Chart(
            "joint-posteriors",
            Say("Joint posteriors"),
            Say(
                "Posterior draws. A narrow ridge means that the data fix a combination of the two, and not each alone."
            ),
            panels,
            3,
            250
        )
        {
            PanelsPerPage = 9,
        };

        Message InYear(string name, int t) => Say($"{Label(name)} in {Wording.Plain(fit.Model.Data.FirstYear + t)}");

        static Panel Scatter(Message xLabel, ReadOnlyMemory<double> x, Message yLabel, ReadOnlyMemory<double> y) =>
            new Panel(xLabel, yLabel).Points(Densities.Pairs(x, y, 800), Palette.Blue.Faded(0.28), 1.7);

        bool Varies(string name) => fit.Quantities.GetValueOrDefault(name) is { IsFixed: false };
    }

    /// <summary>A figure with a small panel for each parameter.</summary>
    private static Chart Grid(string name, Message title, Message caption, IEnumerable<Panel> panels) =>
        new(name, title, caption, [.. panels], Columns: 4, PanelHeight: 150) { PanelsPerPage = 24 };

    private static Message Quantity(this ProductionFit fit, string name) =>
        Labels.Quantity(name, fit.Model.Data.Unit, fit.Model.Data.LastYear);

    private static IEnumerable<ReportedParameter> Estimated(ProductionFit fit) =>
        fit.Draws.Layout.Quantities.Estimated.Where(prior => !fit.Quantities[prior.Name].IsFixed);

    private static Panel PriorAndPosterior(ProductionFit fit, ReportedParameter prior)
    {
        // The panel shows the whole posterior, and as much of the prior as leaves the posterior a third of the width.
        PosteriorSummary posterior = fit.Quantities[prior.Name];
        double low = posterior.Quantile(0.001);
        double high = posterior.Quantile(0.997);
        double width = high - low;
        low = Math.Clamp(
            prior.ToReported(prior.Prior.Quantile(0.005)),
            Math.Max(prior.ToReported(0), low - width),
            low
        );
        high = Math.Clamp(prior.ToReported(prior.Prior.Quantile(0.99)), high, high + width);
        double[] grid = Densities.Grid(low, high);
        double[] heights = [.. grid.Select(prior.Density)];
        double area = heights.Sum() * (grid[1] - grid[0]);
        DataPoint[] before = area > 0 ? [.. grid.Zip(heights, (x, y) => new DataPoint(x, y / area))] : [];
        DataPoint[] after = DensityOf(posterior.Draws, prior);

        Panel panel = new Panel(null, null, fit.Quantity(prior.Name)).WithoutYAxis();
        double peak = after.Select(point => point.Y).DefaultIfEmpty(1).Max();
        return panel
            .XRange(low, high)
            .FromZero(1.05 * Math.Clamp(before.Select(point => point.Y).DefaultIfEmpty().Max(), peak, 1.6 * peak))
            .Band(before.Select(point => (point.X, 0.0, point.Y)), Palette.Grey.Faded(0.3))
            .Line(before, Palette.Grey, 1)
            .Band(after.Select(point => (point.X, 0.0, point.Y)), Palette.Blue.Faded(0.35))
            .Line(after, Palette.Blue, 1.4);
    }

    private static Panel Trace(Message title, ReadOnlyMemory<double>[] chains) =>
        EachChain(new Panel(Say("Draw"), null, title), chains, 0.6, 0.7, chain =>
            Ordering
                .Thinned(chain.Length, 600 / Math.Max(4, chains.Length))
                .Select(i => new DataPoint(i + 1, chain.Span[i]))
        );

    private static Panel DensityByChain(ProductionFit fit, string name, ReadOnlyMemory<double>[] chains)
    {
        ReportedParameter? prior = Estimated(fit).FirstOrDefault(estimated => estimated.Name == name);
        return EachChain(new Panel(null, null, fit.Quantity(name)).WithoutYAxis(), chains, 1.1, 0.9, chain =>
            DensityOf(chain, prior).Where((_, i) => i % 2 == 0)
        );
    }

    private static DataPoint[] DensityOf(ReadOnlyMemory<double> draws, ReportedParameter? prior) =>
        Densities.Of(
            draws.Span,
            prior?.ToReported(prior.Prior.Lower) ?? 0,
            prior?.ToReported(prior.Prior.Upper) ?? double.PositiveInfinity
        );

    private static Panel Autocorrelation(Message title, ReadOnlyMemory<double>[] chains)
    {
        Panel panel = new Panel(Say("Lag"), null, title) { X = { Step = 10 }, Y = { Step = 0.5 } }
            .XRange(0, 30)
            .YRange(-0.5, 1);
        return EachChain(panel, chains, 1.1, 0.9, chain =>
            ChainStatistics.Autocorrelation(chain.Span, 30).Select((value, lag) => new DataPoint(lag, value))
        );
    }

    private static Panel EachChain(
        Panel panel,
        ReadOnlyMemory<double>[] chains,
        double thickness,
        double opacity,
        Func<ReadOnlyMemory<double>, IEnumerable<DataPoint>> line
    )
    {
        panel.Y.TickSpacing = 22;
        return panel.Lines(chains.Select(line), i => Palette.Of(i).Faded(opacity), thickness);
    }
}
