using Shoal.Data;

namespace Shoal.Screens;

/// <summary>What a series measures, which sets how far it may jump by itself.</summary>
internal enum Measure
{
    /// <summary>It follows the stock, and changes smoothly but for its observation error.</summary>
    Abundance,

    /// <summary>Catch or effort. A fishery can open, close or lose its quota within a year.</summary>
    Fishing,
}

/// <summary>Years in which a series is far from the level of its other years.</summary>
/// <param name="Years">In order, with any gaps between two of them.</param>
/// <param name="LogFactor">The log of their level over that of the other years.</param>
/// <param name="Example">The one of them that is nearest to another year.</param>
/// <param name="Neighbour">That other year.</param>
internal sealed record Departure(int[] Years, double LogFactor, int Example, int Neighbour);

/// <summary>
/// Finds the outliers and the changes of unit in a yearly series. Both are jumps in its logarithm that are large in themselves, and
/// large beside its other changes from year to year.
/// </summary>
internal sealed class Jumps(Series series, Measure measure, double negligible)
{
    /// <summary>The least jump that counts. A slip of one decimal place usually leaves more, whatever the noise.</summary>
    public static readonly double Tenfold = Math.Log(6);

    /// <summary>The same for two decimal places. Real fisheries seldom change so much in a year.</summary>
    public static readonly double Hundredfold = Math.Log(45);

    /// <summary>The standard deviations that a jump must pass. Real catches have jumps of up to 9, and real indices of up to 5.</summary>
    private const double SdsOfFishing = 9,
        SdsOfAbundance = 5.5,
        SdsIfHundredfold = 3.5;

    /// <summary>One imagined change of this size joins the real ones, so that a short series is not taken to be smooth by chance.</summary>
    private const double PriorSd = 0.6;

    /// <summary>The sd of a normal variable over its mean absolute value.</summary>
    private const double SdPerMeanSize = 1.25;

    /// <summary>What each missing year adds to the limit, up to a factor of 10.</summary>
    private const double DriftPerYear = 0.2;

    /// <summary>A new fishery can grow very fast over this many years.</summary>
    private const int OpeningYears = 3;

    /// <summary>Changes above this are suspects themselves, and say nothing of the usual ones.</summary>
    private static readonly double LargestUsual = Math.Log(30);

    /// <summary>Levels within this of each other are in one unit.</summary>
    private static readonly double SameLevel = Math.Log(4);

    private readonly List<Point> _points = [];

    /// <param name="series">Its zeros and gaps are passed over.</param>
    /// <param name="measure">What it measures.</param>
    /// <param name="negligible">Among values below this, only a hundredfold jump counts.</param>
    public static List<Departure> Find(Series series, Measure measure, double negligible = 0) =>
        new Jumps(series, measure, negligible).Find();

    private List<Departure> Find()
    {
        int[] years = [.. series.ObservedYears.Where(year => series[year] > 0 && double.IsFinite(series[year]))];
        if (measure == Measure.Fishing)
        {
            // Stand-ins at the end are kept, since they set the last F.
            int lastReal = years.LastOrDefault(year => !StandsForZero(series[year]));
            years = Array.FindAll(years, year => year > lastReal || !StandsForZero(series[year]));
        }

        Point[] points = Array.ConvertAll(years, year => new Point(year, Math.Log(series[year])));
        _points.AddRange(points);
        List<(Point Point, Point Before, double Size)> spikes = RemoveSpikes();
        SetOffsets();
        for (int i = spikes.Count - 1; i >= 0; i--)
        {
            spikes[i].Point.Offset = spikes[i].Before.Offset + spikes[i].Size;
        }

        return Departures(points);
    }

    /// <summary>The least difference between logarithms that is a fault, given the other differences of its kind.</summary>
    public static double Limit(IEnumerable<double> others, Measure measure)
    {
        double[] usual = [.. others.Select(Math.Abs).Where(size => size < LargestUsual)];
        double observed = SdPerMeanSize * usual.DefaultIfEmpty().Average();
        double sd = Math.Sqrt(((usual.Length * observed * observed) + (PriorSd * PriorSd)) / (usual.Length + 1));
        double ifTenfold = Math.Max(Tenfold, sd * (measure == Measure.Fishing ? SdsOfFishing : SdsOfAbundance));
        return Math.Min(ifTenfold, Math.Max(Hundredfold, sd * SdsIfHundredfold));
    }

    /// <summary>Tables for programs that take logarithms have 1, 0.1 or the like in a year with no catch.</summary>
    private static bool StandsForZero(double value) =>
        value <= 1 && Math.Abs(Math.Log10(value) - Math.Round(Math.Log10(value))) < 1e-9;

    /// <summary>Sorts the points into levels by their offsets. The level with the most points is taken to be the right one.</summary>
    private static List<Departure> Departures(Point[] points)
    {
        List<List<Point>> levels = [];
        foreach (Point point in points)
        {
            if (levels.Find(level => Math.Abs(level[0].Offset - point.Offset) < SameLevel) is { } same)
            {
                same.Add(point);
            }
            else
            {
                levels.Add([point]);
            }
        }

        List<Point>? usual = levels.MaxBy(level => level.Count);
        return [.. levels.Where(level => level != usual).Select(level => Describe(level, usual!))];

        Departure Describe(List<Point> level, List<Point> right)
        {
            IEnumerable<int> gaps = points
                .Zip(points.Skip(1))
                .Where(pair => level.Contains(pair.First) && level.Contains(pair.Second))
                .SelectMany(pair => Enumerable.Range(pair.First.Year, pair.Second.Year - pair.First.Year));
            Point example = level.MinBy(point => right.Min(other => Math.Abs(other.Year - point.Year)))!;
            Point neighbour = right.MinBy(other => Math.Abs(other.Year - example.Year))!;
            return new(
                [.. level.Select(point => point.Year).Union(gaps).Order()],
                example.Offset - neighbour.Offset,
                example.Year,
                neighbour.Year
            );
        }
    }

    /// <summary>The change from a point to the next.</summary>
    private double Change(int i) => _points[i + 1].Log - _points[i].Log;

    /// <summary>The limit for a jump among the points from one place to another.</summary>
    private double LimitBetween(int first, int last)
    {
        double limit = Limit(
            Enumerable.Range(0, _points.Count - 1).Where(i => i < first || i >= last).Select(Change),
            measure
        );
        bool isNegligible = _points[first..(last + 1)].TrueForAll(point => Math.Exp(point.Log) < negligible);
        int missingYears = _points[last].Year - _points[first].Year - (last - first);
        return Math.Max(limit, isNegligible ? Hundredfold : 0) + Math.Min(Math.Log(10), DriftPerYear * missingYears);
    }

    /// <summary>Takes out each value that is far from both its neighbours, where those agree with each other.</summary>
    private List<(Point Point, Point Before, double Size)> RemoveSpikes()
    {
        // The smaller of the rise and the fall is at least this share of the larger.
        const double LeastBalance = 0.5;
        List<(Point, Point, double)> spikes = [];
        for (int i = 1; i < _points.Count - 1; i++)
        {
            double rise = Change(i - 1);
            double fall = -Change(i);
            double size = (rise + fall) / 2;
            bool isSpike = Math.Abs(size) >= Tenfold && rise / fall is > LeastBalance and < 1 / LeastBalance;
            if (isSpike && Math.Abs(size) >= LimitBetween(i - 1, i + 1))
            {
                spikes.Add((_points[i], _points[i - 1], size));
                _points.RemoveAt(i--);
            }
        }

        return spikes;
    }

    /// <summary>Gives each point the sum of the steps before it.</summary>
    private void SetOffsets()
    {
        // A change that undoes a step, to within this share of it, ends the run even if it would be no step by itself.
        const double Mismatch = 0.35;
        double offset = 0;
        double[] steps = [.. Enumerable.Range(0, Math.Max(0, _points.Count - 1)).Select(StepAfter)];
        double[] found = Array.FindAll(steps, step => step != 0);
        for (int i = 0; i < steps.Length; i++)
        {
            double change = Change(i);
            bool undoes = found.Any(step => Math.Abs(change + step) < Mismatch * Math.Abs(step));
            offset += steps[i] == 0 && undoes ? change : steps[i];
            _points[i + 1].Offset = offset;
        }
    }

    /// <summary>The lasting jump from a point to the next, or zero. A collapse or a boom that takes several years is none.</summary>
    private double StepAfter(int i)
    {
        // A step is this many times the changes beside it. A fishery that closes leaves ragged catches, so it needs more.
        double suddenness = measure == Measure.Fishing ? 2.5 : 1.8;

        // It also makes this share of the shift between the means of the two years on each side.
        const double LeastShare = 0.85;
        double change = Change(i);
        double before = i > 0 ? Change(i - 1) : 0;
        double after = i + 2 < _points.Count ? Change(i + 1) : 0;
        double shift = change + ((before + after) / 2);
        double size = Math.Min(Math.Abs(shift), Math.Abs(change) / LeastShare);
        bool isSudden = Math.Abs(change) > suddenness * Math.Max(Math.Abs(before), Math.Abs(after));
        bool mayBeOpening = measure == Measure.Fishing && i < OpeningYears && change > 0;
        return isSudden && size >= (mayBeOpening ? Hundredfold : Tenfold) && size >= LimitBetween(i, i + 1)
            ? change
            : 0;
    }

    private sealed class Point(int year, double log)
    {
        public int Year => year;

        public double Log => log;

        /// <summary>How much of its logarithm is due to jumps, counted from the first point.</summary>
        public double Offset { get; set; }
    }
}
