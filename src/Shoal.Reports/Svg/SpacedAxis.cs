using OxyPlot.Axes;

namespace Shoal.Reports.Svg;

/// <summary>An even axis that labels only every second or third tick where long numbers would run together.</summary>
internal sealed class SpacedAxis : LinearAxis
{
    /// <summary>The width of a digit, as a share of the font's size.</summary>
    private const double DigitWidth = 0.56;

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        base.GetTickValues(out majorLabelValues, out majorTickValues, out minorTickValues);
        if (majorLabelValues is [var first, var second, ..])
        {
            double widest = DigitWidth * FontSize * (0.5 + majorLabelValues.Max(tick => FormatValue(tick).Length));
            int every = (int)Math.Clamp(Math.Ceiling(widest / Math.Abs(Transform(second) - Transform(first))), 1, 10);
            majorLabelValues = [.. majorLabelValues.Where((_, i) => i % every == 0)];
        }
    }
}
