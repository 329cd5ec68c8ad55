using OxyPlot.Axes;

namespace Shoal.Reports.Svg;

/// <summary>The axis of <see cref="AxisScale.Status"/> when it is compressed: even up to 2, and logarithmic in its last third.</summary>
internal sealed class StatusAxis(Documents.Axis axis) : LinearAxis
{
    public override double Transform(double x) =>
        base.Transform(double.Lerp(ActualMinimum, ActualMaximum, axis.ShareAt(x)));

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        const double LeastGap = 26;
        List<double> ticks = [0, 0.5, 1, 1.5, 2];
        foreach (double tick in (double[])[3, 4, 5, 6, 8, 10, 15, 20, 30, 50, 100, 1000])
        {
            ticks.AddIf(tick <= ActualMaximum && Math.Abs(Transform(tick) - Transform(ticks[^1])) >= LeastGap, tick);
        }

        majorTickValues = ticks;
        majorLabelValues = ticks;
        minorTickValues = [];
    }
}
