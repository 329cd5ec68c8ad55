using System.Text.Json.Nodes;
using OxyPlot;
using DataPoint = Shoal.Documents.DataPoint;

namespace Shoal.Reports.Svg;

/// <summary>The values of a panel in words, each with its place in the figure, for a page to show under the pointer.</summary>
/// <param name="panel">The panel.</param>
/// <param name="language">That of the words.</param>
/// <param name="place">Gives the place of a point, or null if it is out of sight.</param>
internal sealed class PanelValues(Panel panel, Language language, Func<DataPoint, ScreenPoint?> place)
{
    /// <summary>A mark with more points than this is a cloud, in which no one point matters.</summary>
    private const int MostPoints = 700;

    /// <summary>For each mark, [heading, [[x, y, words], ...]].</summary>
    public IEnumerable<JsonArray> All()
    {
        foreach ((int i, Mark mark) in panel.Marks.Index().Where(one => !one.Item.IsGuide))
        {
            (DataPoint At, double Value)[] points = mark switch
            {
                LineMark line => [.. line.Points.Select(point => (point, point.Y))],
                PointMark dots => [.. dots.Points.Select(dot => (dot.At, dot.At.Y))],
                BoxMark bars =>
                [
                    .. bars.Boxes.Select(bar =>
                        (bar.To with { X = 0.5 * (bar.From.X + bar.To.X) }, bar.To.Y - bar.From.Y)
                    ),
                ],
                _ => [],
            };
            if (points.Length is 0 or > MostPoints)
            {
                continue;
            }

            var band = mark.IsEstimate ? panel.Marks.ElementAtOrDefault(i - 1) as BandMark : null;
            var intervals = band?.Points.DistinctBy(one => one.X).ToDictionary(one => one.X);
            Message?[] heading = [panel.Title, HasKeys ? panel.Y.Title : null, mark.Name];
            yield return
            [
                (JsonNode)string.Join(" · ", heading.OfType<Message>().Select(Words)),
                new JsonArray([
                    .. from point in points.Index()
                    let at = point.Item.At.IsDefined ? place(point.Item.At) : null
                    where at is not null
                    let interval = intervals?.TryGetValue(point.Item.At.X, out var ends) == true
                        ? $" ({Wording.Number(ends.Lower)}–{Wording.Number(ends.Upper)})"
                        : ""
                    select new JsonArray(
                        (int)at.Value.X,
                        (int)at.Value.Y,
                        Reading(point.Item.At.X, point.Item.Value, mark.Years?[point.Index]) + interval
                    ),
                ]),
            ];
        }
    }

    /// <summary>Whether the x axis says which value each is, as years do, and is no value itself.</summary>
    private bool HasKeys => panel.X.Scale is AxisScale.Years or AxisScale.Whole || panel.X.Names is not null;

    private string Reading(double x, double y, int? year) =>
        HasKeys
            ? $"{(panel.X.Names?.ElementAtOrDefault((int)Math.Round(x)) is { } name ? Words(name) : Wording.Plain(Math.Round(x, 2)))}: {Wording.Number(y)}"
        : panel.Y.Scale == AxisScale.Hidden ? Wording.Number(x)
        : $"{(year is int known ? Wording.Plain(known) + ": " : "")}{Words(panel.X.Title)} {Wording.Number(x)}, {Words(panel.Y.Title)} {Wording.Number(y)}";

    /// <summary>A subscript is set on the line.</summary>
    private string Words(Message? label) =>
        label?.ToLabel(language).Split("_{") is [var first, .. var rest]
            ? first + string.Concat(rest.Select(part => string.Concat(part.Split('}', 2))))
            : "";
}
