using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Results;
using Shoal.Numerics;

namespace Shoal.AgeStructured.Checks;

/// <summary>ASAP's retrospective fit, which drops the last years of every input, with a forecast of the first year that it drops.</summary>
internal static class Peels
{
    public static AgeStructuredFit Of(AgeStructuredModel whole, int lastYear, RunOptions options)
    {
        Maximum peel = AgeFitter.Maximise(new(whole.Until(lastYear)), isFull: false, options.Cancellation);
        History past = peel.History;
        AgeStructuredModel longer = whole.Until(lastYear + 1);
        int last = lastYear - whole.FirstYear;

        // The forecast knows that year's biology and catches. It keeps the last selectivity and q, and has the curve's recruits.
        Fleet[] fleets =
        [
            .. longer.Fleets.Select(fleet => fleet with { Curves = [.. fleet.Curves[..^1], fleet.Curves[last]] }),
        ];
        Survey[] indices = [.. longer.Indices.Where(index => past.Model.Indices.Any(kept => kept.Name == index.Name))];
        var next = new History(longer with { Fleets = fleets, Indices = indices }) { Curve = past.Curve };
        Array.Copy(past.Curves, next.Curves, past.Curves.Length);
        Array.Copy(past.Deviations, next.Deviations, last + 1);
        foreach (
            (double[] from, double[] to) in past
                .Multipliers.Concat(past.Catchabilities)
                .Zip(next.Multipliers.Concat(next.Catchabilities))
        )
        {
            Array.Copy(from, to, last + 1);
            to[last + 1] = next.Multipliers.Contains(to) ? double.NaN : from[last];
        }

        new HistoryRun(next, past.Year(past.Numbers, 0)).Run();
        return new(peel, next: next);
    }

    /// <summary>The forecast year's rows, against the peel's own reference points.</summary>
    public static IEnumerable<YearEstimate> NextYear(History next, Maximum peel)
    {
        int y = next.Model.YearCount - 1;
        double[] values =
        [
            next.Spawners[y],
            next.ReportedF(y),
            next.Recruits(y),
            next.Spawners[y] / peel[QuantityNames.Bmsy],
            next.DirectedF(y) / peel[QuantityNames.Fmsy],
        ];
        return Outputs.CoreYearly.Zip(values, (name, value) =>
            new YearEstimate(name, null, next.Model.LastYear, value, double.NaN, double.NaN, double.NaN)
        );
    }
}
