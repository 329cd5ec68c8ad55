using Shoal.Numerics;
using Shoal.Numerics.Statistics;

namespace Shoal.Fits;

/// <summary>The prior of one key, with what a fit of any family has made of it.</summary>
internal static class PriorPlot
{
    /// <summary>A vague prior is cut off where it would leave the posterior less than a ninth of the width.</summary>
    private const double MostWidths = 4;

    private const int MostCurves = 8;

    /// <summary>Null if there is nothing that can be drawn.</summary>
    /// <param name="name">The figure's name.</param>
    /// <param name="prior">The prior.</param>
    /// <param name="posteriors">Draws of what it is the prior of.</param>
    public static Chart? Of(string name, PriorCurve prior, (string Name, double[] Draws)[] posteriors)
    {
        double low = prior.Quantile(0.002);
        double high = Math.Min(prior.Quantile(0.99), low + (8 * (prior.Quantile(0.5) - low)));
        if (posteriors is not [])
        {
            double[] ends = Ordering.Quantiles([.. posteriors.SelectMany(one => one.Draws)], 0.002, 0.99);
            bool isVague = !(
                prior.Quantile(0.75) - prior.Quantile(0.25) is > 0 and var spread && spread < 10 * (ends[1] - ends[0])
            );
            double reach = isVague ? MostWidths * (ends[1] - ends[0]) : double.PositiveInfinity;
            low = double.ClampNative(low, ends[0] - reach, ends[0]);
            high = double.ClampNative(high, ends[1], ends[1] + reach);
        }

        if (!(high > low && high - low < Allowed.Huge))
        {
            return null;
        }

        double[] grid = Densities.Grid(low, high);
        double peak = grid.Max(prior.LogDensity);
        Panel panel = new Panel(null, null).WithoutYAxis().XRange(low, high, tickSpacing: 60).FromZero(1.04);
        Fill(
            double.IsFinite(peak) ? [.. grid.Select(x => new DataPoint(x, Math.Exp(prior.LogDensity(x) - peak)))] : [],
            Palette.Grey,
            0.3,
            Say("Prior")
        );
        foreach ((string quantity, double[] draws) in posteriors)
        {
            DataPoint[] density = Densities.Of(draws, prior.Quantile(0), prior.Quantile(1));
            double top = density.Select(point => point.Y).DefaultIfEmpty(1).Max();
            density = Array.ConvertAll(density, point => point with { Y = point.Y / top });
            Fill(density, Palette.Blue, 0.35 / posteriors.Length, Say($"Posterior of {quantity}"));
        }

        return new(name, Say("Prior and posterior"), "", [panel], PanelHeight: 92, Width: 340);

        void Fill(DataPoint[] curve, Colour colour, double opacity, Message label) =>
            panel
                .Band(curve.Select(point => (point.X, 0.0, point.Y)), colour.Faded(opacity))
                .Line(curve, colour, 1.3, label);
    }

    /// <summary>
    /// Draws of each quantity that has the prior at a key, on that prior's scale. At a maximum they are evenly spaced quantiles of the
    /// estimate's lognormal error.
    /// </summary>
    /// <param name="fit">The fit.</param>
    /// <param name="key">The key's path.</param>
    /// <param name="hasOwn">Whether an index or a stock of some name has a prior of its own, in place of one for all.</param>
    public static (string Name, double[] Draws)[] Posteriors(IFit fit, string[] key, Func<string, bool> hasOwn)
    {
        ProfiledKey profiled = fit.Model.Family.Profiled(key);
        string kind = QuantityNames.Kind(profiled.Quantities[0]);
        string[] each =
        [
            .. fit.Compared.Where(name => key.Length == 2 && name.StartsWith(kind + "[", StringComparison.Ordinal)),
        ];
        IEnumerable<string> names = each is []
            ? profiled.Quantities.Take(key.Length == 2 ? 2 : 1)
            : each.Where(name => !hasOwn(name[(kind.Length + 1)..^1]));
        return
        [
            .. names
                .Where(fit.Has)
                .Select(name =>
                    (Name: name, Draws: Array.ConvertAll(Draws(fit, name), draw => Math.Pow(draw, profiled.Power)))
                )
                .Where(one => one.Draws.All(double.IsFinite) && one.Draws.AsSpan().ContainsAnyExcept(one.Draws[0]))
                .Take(MostCurves),
        ];
    }

    private static double[] Draws(IFit fit, string name)
    {
        const int Count = 1000;
        if (fit.Posterior is { } posterior)
        {
            return posterior[name].Draws.ToArray();
        }

        Estimate found = fit.AtMaximum![name];
        return Arrays.Tabulate(Count, i =>
            found.Value * Math.Exp(found.Se / found.Value * Special.NormalQuantile((i + 0.5) / Count))
        );
    }
}
