using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Setup;

namespace Shoal.AgeStructured.Results;

/// <summary>A fit's results as tables.</summary>
internal static class AgeTables
{
    public static IEnumerable<Table> Of(AgeStructuredFit fit)
    {
        AgeStructuredModel model = fit.Model;
        Maximum maximum = fit.Maximum;
        History history = fit.Maximum.History;
        return
        [
            new(
                "ages",
                ["year", "age", "numbers", "f", "z"],
                from y in model.YearIndices
                from a in model.AgeIndices
                let at = history.At(y, a)
                select new Cell[]
                {
                    model.FirstYear + y,
                    model.FirstAge + a,
                    history.Numbers[at],
                    history.Fishing[at],
                    history.Total[at],
                }
            ),
            new(
                "selectivity",
                ["curve", "age", "estimate", "se"],
                from curve in model.Curves.Index()
                from a in model.AgeIndices
                let at = maximum.Outputs.SelectivityAt(curve.Index, a)
                select new Cell[] { curve.Item.Name, model.FirstAge + a, maximum.Delta.Values[at], maximum.Error(at) }
            ),
            new("parameters", ["parameter", "estimate", "se", "status"], Parameters(maximum).Select(row => row.Cells)),
            new(
                "compositions",
                ["kind", "series", "year", "age", "observed", "expected", "pearson"],
                from one in fit.Compositions
                from sample in one.Samples
                from a in Enumerable.Range(0, sample.Observed.Length)
                select one.Row(sample, sample.FirstAge + a, sample.Observed[a], sample.Expected[a], sample.Pearson(a))
            ),
            new(
                "samples",
                ["kind", "series", "year", "sample_size", "effective_size", "observed_mean_age", "expected_mean_age"],
                from one in fit.Compositions
                from sample in one.Samples
                select one.Row(sample, sample.Size, sample.EffectiveSize, sample.ObservedMean, sample.ExpectedMean)
            ),
            Equilibrium(maximum),
            .. model.Forecast.Length == 0 ? [] : new[] { Forecast.Of(history) },
        ];
    }

    /// <summary>Each estimated parameter on its natural scale.</summary>
    public static IEnumerable<(PenaltyKind Kind, Message Status, Cell[] Cells)> Parameters(Maximum maximum)
    {
        HashSet<int> bound = [.. maximum.OnBounds];
        HashSet<int> flat = [.. maximum.Uninformed];
        foreach (int i in maximum.Problem.Box.Free)
        {
            Coordinate x = maximum.Problem.Coordinates[i];
            int deviation = maximum.Outputs.YearlyAt(AgeNames.Deviation) + i - maximum.Problem.RecruitsAt;
            double value = x.Natural(maximum.Position[i]);
            double error =
                x.Kind == PenaltyKind.RecruitDevs ? maximum.Error(deviation, isSigned: true)
                : flat.Contains(i) ? double.NaN
                : maximum.ErrorOf(i) * (x.IsLog ? value : 1);
            Message status =
                bound.Contains(i) ? Say("on a bound")
                : flat.Contains(i) ? Say("not informed")
                : "";
            yield return (x.Kind, status, [x.Name, value, error, status]);
        }
    }

    /// <summary>Evenly spaced values of F, from no fishing to well past the reference points.</summary>
    public static double[] FishingGrid(Maximum maximum, Fishery fishery)
    {
        double[] beyond = [3 * fishery.AtSpr(0.3), 1.6 * fishery.Msy().F, 1.2 * maximum[AgeNames.CurrentF]];
        double end = Math.Clamp(beyond.Where(double.IsFinite).Max(), 0.1, Fishery.MostF);
        return Arrays.Tabulate(101, step => end * step / 100);
    }

    /// <summary>Per recruit and for the whole stock, at each F of the grid.</summary>
    private static Table Equilibrium(Maximum maximum)
    {
        var fishery = Fishery.Of(maximum.History);
        return new(
            "equilibrium",
            [AgeNames.Multiplier, QuantityNames.FReport, "spr_ratio", "yield_per_recruit", QuantityNames.Ssb, "yield"],
            from f in FishingGrid(maximum, fishery)
            let whole = fishery.Sustained(f)
            select new Cell[]
            {
                f,
                fishery.Reported(f),
                fishery.SprRatio(f),
                fishery.At(f).Yield,
                whole.Ssb,
                whole.Yield,
            }
        );
    }
}
