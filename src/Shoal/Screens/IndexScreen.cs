using Shoal.Data;
using Shoal.Numerics.Statistics;

namespace Shoal.Screens;

/// <summary>An index as the screens see it.</summary>
/// <param name="Series">Its values, and the errors that were given with them.</param>
internal sealed record ScreenedIndex(Series Series)
{
    /// <summary>A known log-sd that is added to every year's.</summary>
    public double AddedSd { get; init; }

    /// <summary>Whether the fit can widen its errors.</summary>
    public bool EstimatesVariance { get; init; }

    /// <summary>Whether its catchability is known, roughly or from another index, so that even one value measures the stock.</summary>
    public bool HasKnownScale { get; init; }

    public string Name => Series.Name;
}

/// <summary>Finds indices that have a fault, say nothing, or contradict each other.</summary>
internal static class IndexScreen
{
    /// <summary>Standardisations of very many records give errors as low as 0.004. No index has a whole error below 0.01.</summary>
    private const double LeastGivenError = 0.0035,
        LeastWholeError = 0.0099;

    /// <summary>Indices with fewer years in common are not compared.</summary>
    private const int LeastOverlap = 5;

    /// <summary>The chance that the noise of sound indices passes for a contradiction.</summary>
    private const double Significance = 0.005;

    /// <param name="screen">Takes the warnings.</param>
    /// <param name="indices">Those that are fitted.</param>
    /// <param name="shouldAgree">Whether the indices at two places follow the same fish.</param>
    public static void CheckIndices(
        this DataScreen screen,
        IReadOnlyList<ScreenedIndex> indices,
        Func<int, int, bool> shouldAgree
    )
    {
        Series[] sound =
        [
            .. indices.Select(index =>
                screen.CheckJumps(DataScreen.IndexNamed(index.Name), index.Series, Measure.Abundance)
            ),
        ];
        foreach (ScreenedIndex index in indices)
        {
            CheckErrors(screen, index);
            CheckContrast(screen, index);
        }

        Series[][] pairs =
        [
            .. from first in Enumerable.Range(0, sound.Length)
            from second in Enumerable.Range(0, first)
            where shouldAgree(first, second) && SharedYears(sound[first], sound[second]).Length >= LeastOverlap
            select new[] { sound[first], sound[second] },
        ];
        List<Series[]> conflicts = [.. pairs.Where(pair => Contradict(pair[0], pair[1], pairs.Length))];

        // One index that is at odds with several others gets one warning.
        while (conflicts.Count > 0)
        {
            Series odd = conflicts.SelectMany(pair => pair).CountBy(index => index).MaxBy(entry => entry.Value).Key;
            Series[] others =
            [
                .. conflicts.Where(pair => pair.Contains(odd)).Select(pair => pair[0] == odd ? pair[1] : pair[0]),
            ];
            int[] years = [.. others.SelectMany(other => SharedYears(odd, other))];
            conflicts.RemoveAll(pair => pair.Contains(odd));
            screen.Add(
                Say(
                    $"The index '{odd.Name}' contradicts {List(others.Select(other => $"'{other.Name}'"), most: 5)} from {Plain(years.Min())} to "
                        + $"{Plain(years.Max())}: they do not rise and fall together, so they cannot all follow the stock. "
                        + $"A fit to all of them is a compromise that none supports. Check what each measures, and fit them separately."
                )
            );
        }
    }

    private static void CheckErrors(DataScreen screen, ScreenedIndex index)
    {
        Series series = index.Series;
        int[] years = [.. series.ObservedYears];
        double most = ErrorScreen.LimitOf(years, Whole);
        screen.CheckErrors(
            DataScreen.IndexNamed(index.Name),
            years,
            Whole,
            index.EstimatesVariance ? 0 : LeastWholeError,
            most
        );

        // An index with a covariance was fitted by Shoal, so its errors were not typed.
        screen.CheckErrors(
            DataScreen.IndexNamed(index.Name),
            years.Where(year => !series.HasCovariance && (index.EstimatesVariance || Whole(year) >= LeastWholeError)),
            series.StandardError,
            LeastGivenError,
            double.PositiveInfinity
        );

        double Whole(int year) => double.Hypot(series.StandardError(year), index.AddedSd);
    }

    private static void CheckContrast(DataScreen screen, ScreenedIndex index)
    {
        // Three or more measurements never agree to within this ratio.
        const double Constant = 1.005;
        int[] years = [.. index.Series.ObservedYears];
        double[] values = [.. index.Series.ObservedValues];
        if (years.Length == 1 && !index.HasKnownScale)
        {
            screen.Add(
                Say(
                    $"The index '{index.Name}' has only one value, in {Plain(years[0])}, and its catchability is estimated, "
                        + $"so it says nothing about the stock's size or trend. Check that all its years were read."
                )
            );
        }
        else if (years.Length > 1 && values.Max() <= values.Min() * (years.Length > 2 ? Constant : 1))
        {
            screen.Add(
                Say(
                    $"The index '{index.Name}' is {Number(values[0])} in every year from {Plain(years[0])} to {Plain(years[^1])}. "
                        + $"No measurement is so steady, and the fit takes it to mean that fishing has no effect. "
                        + $"Check that the right column was read."
                )
            );
        }
    }

    private static int[] SharedYears(Series one, Series other) => [.. one.ObservedYears.Intersect(other.ObservedYears)];

    /// <summary>Whether two indices mirror each other, have opposite trends, or part tenfold while one of them stays level.</summary>
    private static bool Contradict(Series one, Series other, int comparisons)
    {
        // The least correlation that is a mirror, the chance that a trend is noise, and how far opposite and unlike trends must part.
        const double Mirror = -0.4;
        const double TrendSignificance = 0.05;
        const double OppositeRatio = 2.5;
        const double UnlikeRatio = 10;
        int[] shared = SharedYears(one, other);
        double[] years = Array.ConvertAll(shared, year => (double)year);
        double[] first = Array.ConvertAll(shared, year => Math.Log(one[year]));
        double[] second = Array.ConvertAll(shared, year => Math.Log(other[year]));
        double significance = Significance / comparisons;
        Line together = Line.Through(first, second);
        if (together.Correlation < Mirror && together.P < significance)
        {
            return true;
        }

        Line apart = Line.Through(years, [.. first.Zip(second, (a, b) => a - b)]);
        double ratio = Math.Exp(Math.Abs(apart.Slope) * (years[^1] - years[0]));
        int sameDirection = Direction(first) * Direction(second);
        return apart.P < significance
            && sameDirection <= 0
            && ratio > (sameDirection < 0 ? OppositeRatio : UnlikeRatio);

        int Direction(double[] logs) =>
            Line.Through(years, logs) is { P: < TrendSignificance } trend ? Math.Sign(trend.Slope) : 0;
    }

    /// <summary>A least-squares line, and the two-sided p-value of its slope.</summary>
    private readonly record struct Line(double Slope, double Correlation, double P)
    {
        public static Line Through(double[] x, double[] y)
        {
            double xx = Product(x, x);
            double xy = Product(x, y);
            double yy = Product(y, y);
            if (!(Math.Min(xx, yy) > 1e-12))
            {
                return new(0, 0, 1);
            }

            double correlation = xy / Math.Sqrt(xx * yy);
            double t = correlation * Math.Sqrt((x.Length - 2) / Math.Max(1e-12, 1 - (correlation * correlation)));
            return new(xy / xx, correlation, Tails.StudentTwoSided(t, x.Length - 2));
        }

        private static double Product(double[] x, double[] y)
        {
            double meanX = x.Average();
            double meanY = y.Average();
            return x.Zip(y, (a, b) => (a - meanX) * (b - meanY)).Sum();
        }
    }
}
