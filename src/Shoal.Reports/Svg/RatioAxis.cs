using OxyPlot.Axes;

namespace Shoal.Reports.Svg;

/// <summary>A logarithmic axis, marked at 1, 2 and 5 times the powers of ten while those are few, and more finely within a short range.</summary>
internal sealed class RatioAxis : LogarithmicAxis
{
    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        int low = (int)Math.Floor(Math.Log10(ActualMinimum));
        int decades = (int)Math.Ceiling(Math.Log10(ActualMaximum)) - low;
        majorTickValues =
        [
            .. from power in Enumerable.Range(low, decades + 1)
            from digit in (double[])(
                decades > 4 ? [1]
                : ActualMaximum > 10 * ActualMinimum ? [1, 2, 5]
                : ActualMaximum > 3 * ActualMinimum ? [1, 1.5, 2, 3, 5, 7]
                : [1, 1.2, 1.5, 2, 3, 4, 5, 6, 7, 8, 9]
            )
            let tick = digit * Math.Pow(10, power)
            where tick >= ActualMinimum && tick <= ActualMaximum
            select tick,
        ];
        majorLabelValues = majorTickValues;
        minorTickValues = [];
    }
}
