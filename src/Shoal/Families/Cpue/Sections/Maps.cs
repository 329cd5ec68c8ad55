using Shoal.Cpue.Formulas;
using Shoal.Cpue.Setup;
using Shoal.Numerics.Statistics;

namespace Shoal.Cpue.Sections;

/// <summary>Square cells over the fishing ground, in a few periods and to one scale.</summary>
internal sealed class Maps
{
    private const int MostPeriods = 6;
    private const int Height = 280;
    private static readonly Colour[] Diverging =
    [
        Palette.Blue,
        Colour.FromHex("#8FC4E3"),
        Colour.FromHex("#DDE1E5"),
        Colour.FromHex("#F2B380"),
        Palette.Red,
    ];

    private readonly CpueFit _fit;
    private readonly Positions _positions;
    private readonly DataPoint[] _places;
    private readonly int[][] _periods;
    private readonly DataPoint _low;
    private readonly DataPoint _high;
    private readonly double _side;

    private Maps(CpueFit fit, Positions positions, DataPoint[] places, DataPoint[] known)
    {
        _fit = fit;
        _positions = positions;
        _places = places;

        // A few mistyped positions must not shrink the rest to a dot.
        double[] x = Ordering.Quantiles([.. known.Select(place => place.X)], 0.001, 0.999);
        double[] y = Ordering.Quantiles([.. known.Select(place => place.Y)], 0.001, 0.999);
        _low = new(x[0], y[0]);
        _high = new(x[1], y[1]);
        int[] years = fit.Problem.Years;
        int count = years.Length >= 2 * MostPeriods ? MostPeriods : Math.Min(3, years.Length);
        _periods =
        [
            .. years
                .Index()
                .GroupBy(year => year.Index * count / years.Length, year => year.Item)
                .Select(period => period.ToArray()),
        ];
        double wanted =
            Math.Max(1e-6, Math.Max(x[1] - x[0], y[1] - y[0]))
            / Math.Clamp(1.5 * Math.Sqrt(known.Length / (double)count), 12, 36);
        double power = Math.Pow(10, Math.Floor(Math.Log10(wanted)));
        _side = power * new[] { 1, 2, 2.5, 5, 10 }.First(step => step * power >= wanted);
    }

    /// <summary>There are none if no record has a usable position.</summary>
    public static Chart[] Of(CpueFit fit, Positions positions)
    {
        DataPoint[] places =
        [
            .. (positions with { GreatCircle = false })
                .Places(fit.Problem.Records)
                .Select(place => new DataPoint(place.X, place.Y)),
        ];
        DataPoint[] known = Array.FindAll(places, place => place.IsDefined);
        return known.Length > 0 && new Maps(fit, positions, places, known) is var maps
            ? [maps.Effort(), maps.Residuals()]
            : [];
    }

    private Chart Effort()
    {
        CpueProblem problem = _fit.Problem;
        double[] efforts = problem.Response.Effort is { } effort
            ? Arithmetic.Evaluate(effort, problem.Records)
            : Array.ConvertAll(problem.Offset, Math.Exp);
        double[] limits = [0.001, 0.003, 0.01, 0.03];
        bool countsRecords = problem.Response.Effort is null && problem.Response.Offsets.Length == 0;
        Colour[] colours =
        [
            .. Enumerable.Range(0, limits.Length + 1).Select(k => Palette.Graded(1 - ((double)k / limits.Length))),
        ];
        return Draw(
            "effort-map",
            Say("Where the fleet fished"),
            Sentences(
                countsRecords
                    ? Say($"Each cell's share of the period's records, in cells of side {Plain(_side)}.")
                    : Say($"Each cell's share of the period's effort, in cells of side {Plain(_side)}."),
                Say("A fleet that moves between periods is what standardising allows for.")
            ),
            Enumerable.Range(0, _places.Length).Select(record => (record, efforts.InRow(record))),
            (values, total) => colours[limits.Count(limit => values.Sum() / total >= limit)],
            colours.Select(
                (colour, k) =>
                    (
                        k == 0 ? Say($"under {Plain(100 * limits[0])}%") : Say($"from {Plain(100 * limits[k - 1])}%"),
                        colour
                    )
            )
        );
    }

    private Chart Residuals()
    {
        double[] limits = [-1, -0.35, 0.35, 1];
        return Draw(
            "residual-map",
            Say("Where the model misses"),
            Say(
                "The mean residual in each cell, in standard deviations, before any correlation is taken out. Warm cells caught more than the terms predict. A patch that stays put from period to period calls for a term."
            ),
            _fit.Parts[^1].Design.Members.Zip(_fit.Residuals.Values),
            (values, _) => Diverging[limits.Count(limit => values.Average() >= limit)],
            ((Message[])[Say("under −1"), Say("−1 to −0.35"), Say("near 0"), Say("0.35 to 1"), Say("over 1")]).Zip(
                Diverging
            )
        );
    }

    private Chart Draw(
        string name,
        Message title,
        Message caption,
        IEnumerable<(int Record, double Value)> values,
        Func<IEnumerable<double>, double, Colour> colourOf,
        IEnumerable<(Message, Colour)> key
    )
    {
        int columns = Math.Min(3, _periods.Length);
        ILookup<int, (int Record, double Value)> byYear = values
            .Where(entry => _places[entry.Record].IsDefined)
            .ToLookup(entry => _fit.Problem.YearOf[entry.Record]);
        return new(name, title, caption, Array.ConvertAll(_periods, OfPeriod), columns, Height)
        {
            Legend = new(key, Thickness: 10),
        };

        Panel OfPeriod(int[] years)
        {
            (int Record, double Value)[] own = [.. years.SelectMany(year => byYear[year])];
            double total = own.Sum(entry => entry.Value);
            Panel panel = Axes(
                years.Length == 1 ? Plain(years[0]) : Say($"{years[0]} to {years[^1]}"),
                Chart.FullWidth / columns
            );
            return own.GroupBy(
                    entry =>
                        (X: Levels.Bin(_places[entry.Record].X, _side), Y: Levels.Bin(_places[entry.Record].Y, _side)),
                    entry => entry.Value
                )
                .OrderBy(cell => cell.Key)
                .GroupBy(cell => colourOf(cell, total), cell => new DataPoint(cell.Key.X * _side, cell.Key.Y * _side))
                .Aggregate(panel, (tiled, alike) => tiled.Tiles(alike, _side, alike.Key));
        }
    }

    /// <summary>Makes a panel in which a km is about as long on either axis.</summary>
    private Panel Axes(Message title, int width)
    {
        DataPoint middle = new(0.5 * (_low.X + _high.X), 0.5 * (_low.Y + _high.Y));
        double squeeze = _positions.AreDegrees ? Math.Max(0.2, double.CosPi(middle.Y / 180)) : 1;
        double across = width - 80;
        double up = Height - 80;
        double perPixel = Math.Max(
            (_high.X - _low.X + (2 * _side)) * squeeze / across,
            (_high.Y - _low.Y + (2 * _side)) / up
        );
        return new Panel(_positions.X, _positions.Y, title) { HasGrid = false }
            .XRange(
                middle.X - (0.5 * perPixel * across / squeeze),
                middle.X + (0.5 * perPixel * across / squeeze),
                tickSpacing: 50
            )
            .YRange(middle.Y - (0.5 * perPixel * up), middle.Y + (0.5 * perPixel * up));
    }
}
