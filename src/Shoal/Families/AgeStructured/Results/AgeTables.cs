using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Setup;

namespace Shoal.AgeStructured.Results;

/// <summary>A fit's results as tables.</summary>
internal static class AgeTables
{
    public static IEnumerable<Table> Of(AgeStructuredFit fit)
    {
        (AgeStructuredModel model, Maximum maximum, History history) = (fit.Model, fit.Maximum, fit.Maximum.History);
        return
        [
            new(
                "ages",
                ["year", "age", "numbers", "f", "z"],
                from y in Enumerable.Range(0, model.YearCount)
                from a in Enumerable.Range(0, model.AgeCount)
                let at = history.At(y, a)
                select new Cell[] { model.FirstYear + y, model.FirstAge + a, history.Numbers[at], history.Fishing[at], history.Total[at] }
            ),
            new(
                "selectivity",
                ["curve", "age", "estimate", "se"],
                from curve in model.Curves.Index()
                from a in Enumerable.Range(0, model.AgeCount)
                let at = maximum.Outputs.CurvesAt + (curve.Index * model.AgeCount) + a
                select new Cell[] { curve.Item.Name, model.FirstAge + a, maximum.Delta.Values[at], maximum.Error(at) }
            ),
            new(
                "parameters",
                ["parameter", "estimate", "se", "status"],
                Parameters(maximum).Select(row => new Cell[] { row.Name, row.Value, row.Se, row.Status })
            ),
            new(
                "compositions",
                ["kind", "series", "year", "age", "observed", "expected", "pearson"],
                from one in fit.Compositions
                from sample in one.Samples
                from a in Enumerable.Range(0, sample.Observed.Length)
                select new Cell[]
                {
                    one.Series.Kind.Word(),
                    one.Series.Name,
                    sample.Year,
                    sample.FirstAge + a,
                    sample.Observed[a],
                    sample.Expected[a],
                    sample.Pearson(a),
                }
            ),
            new(
                "samples",
                ["kind", "series", "year", "sample_size", "effective_size", "observed_mean_age", "expected_mean_age"],
                from one in fit.Compositions
                from sample in one.Samples
                select new Cell[]
                {
                    one.Series.Kind.Word(),
                    one.Series.Name,
                    sample.Year,
                    sample.Size,
                    sample.EffectiveSize,
                    sample.ObservedMean,
                    sample.ExpectedMean,
                }
            ),
            Equilibrium(maximum),
            .. model.Forecast.Length == 0 ? [] : new[] { Forecast.Of(history) },
        ];
    }

    /// <summary>Each estimated parameter on its natural scale.</summary>
    public static IEnumerable<(string Name, PenaltyKind Kind, double Value, double Se, Message Status)> Parameters(Maximum maximum)
    {
        (HashSet<int> bound, HashSet<int> flat) = ([.. maximum.OnBounds], [.. maximum.Uninformed]);
        foreach (int i in maximum.Problem.Box.Free)
        {
            Coordinate x = maximum.Problem.Coordinates[i];
            int deviation =
                maximum.Outputs.YearlyAt(Array.IndexOf(maximum.Outputs.Yearly, (AgeNames.Deviation, null))) + i - maximum.Problem.RecruitsAt;
            double value = x.Natural(maximum.Position[i]),
                error = x.Kind == PenaltyKind.RecruitDevs ? maximum.Error(deviation, isSigned: true)
                : flat.Contains(i) ? double.NaN
                : maximum.ErrorOf(i) * (x.IsLog ? value : 1);
            yield return (
                x.Name,
                x.Kind,
                value,
                error,
                bound.Contains(i) ? Say("on a bound")
                : flat.Contains(i) ? Say("not informed")
                : ""
            );
        }
    }

    /// <summary>Per recruit and for the whole stock, from no fishing to well past the reference points.</summary>
    public static Table Equilibrium(Maximum maximum)
    {
        var fishery = Fishery.Of(maximum.History);
        double end = Math.Min(
            Fishery.MostF,
            Math.Max(0.1, new[] { 3 * fishery.AtSpr(0.3), 1.6 * fishery.Msy().F, 1.2 * maximum[AgeNames.CurrentF] }.Where(double.IsFinite).Max())
        );
        return new(
            "equilibrium",
            [AgeNames.Multiplier, QuantityNames.FReport, "spr_ratio", "yield_per_recruit", QuantityNames.Ssb, "yield"],
            from step in Enumerable.Range(0, 101)
            let f = end * step / 100
            let whole = fishery.Equilibrium(f)
            select new Cell[]
            {
                f,
                fishery.Reported(f),
                fishery.At(f).Spawners / fishery.Curve.UnfishedSpr,
                fishery.At(f).Yield,
                Math.Max(0, whole.Ssb),
                Math.Max(0, whole.Yield),
            }
        );
    }
}
