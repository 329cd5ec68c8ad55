using Shoal.AgeStructured.Dynamics;

namespace Shoal.AgeStructured.Setup;

/// <summary>Starting values from the data, for a model that gives none.</summary>
internal static class AgeDefaults
{
    /// <summary>The model with a value for every parameter. Each start has three figures, since the model's file will show it.</summary>
    public static AgeStructuredModel Filled(AgeStructuredModel model)
    {
        model = model with { Curves = [.. model.Curves.Select((curve, place) => Filled(model, curve, place))] };
        double[] natural = model.Biology.Mortality[0];
        double f = 0.5 * natural.Average();
        double total = model.Fleets.Sum(fleet => fleet.Landings.Totals.Average());
        double[] numbers = Cohorts.PerRecruit([.. natural.Select((m, a) => m + (a > 0.2 * natural.Length ? f : 0))]);
        double biomass = Cohorts.Biomass(numbers, model.Biology.CatchWeights[0]);
        double recruits = total / (0.7 * f * biomass);
        return model with
        {
            Fleets = [.. model.Fleets.Select(fleet => fleet with { FirstF = fleet.FirstF.OrStart(StartF(fleet)) })],
            Indices = [.. model.Indices.Select(index => index with { Q = index.Q.OrStart(StartQ(index)) })],
            Recruitment = model.Recruitment with
            {
                Scaler = model.Recruitment.Scaler.OrStart(
                    Rounded(recruits * (model.Recruitment.ScalerIsR0 ? 1 : Cohorts.UnfishedSpr(model.Biology)))
                ),
                Steepness = model.Recruitment.Steepness.OrStart(0.75),
            },
            FirstNumbers = model.FirstNumbers with
            {
                Values = model.FirstNumbers.Values ?? [.. numbers.Select(n => Rounded(n * recruits))],
            },
        };

        double StartF(Fleet fleet) => Rounded(f * Math.Max(0.01, fleet.Landings.Totals[0] / total));

        double StartQ(Survey index) =>
            Rounded(
                index.Data.Years.Average(y => index.Data.Totals[y])
                    / recruits
                    / (index.TotalInBiomass ? biomass : numbers.Sum())
            );
    }

    /// <summary>The commonest age in the samples of the series that use a curve, or else a third of the way through life.</summary>
    public static int CommonestAge(AgeStructuredModel model, int curve)
    {
        var sums = new double[model.AgeCount];
        foreach (ObservedSeries series in ObservedSeries.AllOf(model))
        {
            foreach (
                double[] shares in series
                    .Data.Years.Where(y => series.CurveIn(y) == curve)
                    .Select(series.Shares)
                    .OfType<double[]>()
            )
            {
                Span<double> covered = sums.AsSpan(series.Ages.First, shares.Length);
                Numerics.Vectors.Columns.Combine(1, shares, 1, covered, 0, covered);
            }
        }

        return sums.Max() > 0 ? Array.IndexOf(sums, sums.Max()) : model.AgeCount / 3;
    }

    /// <summary>A gentle curve that is nearly full at the commonest age.</summary>
    public static double StartOf(Selectivity curve, int parameter, int commonest, int ages) =>
        curve.Form == SelectivityForm.ByAge
            ? (parameter >= commonest ? 0.8 : Rounded(Math.Max(0.01, 0.8 * Math.Pow(0.4, commonest - parameter))))
        : parameter == 0 ? commonest + 0.5
        : parameter == 1 ? Rounded(0.4 + (0.06 * commonest))
        : parameter == 2 ? Rounded(commonest + 1 + (0.7 * (ages - 1 - commonest)))
        : Rounded(0.2 * ages);

    private static Selectivity Filled(AgeStructuredModel model, Selectivity curve, int place)
    {
        if (!curve.Parameters.Any(guess => double.IsNaN(guess.Value)))
        {
            return curve;
        }

        // Something must set the scale of a curve by age, or F and q could take any.
        int commonest = CommonestAge(model, place);
        bool needsAnchor =
            curve.Form == SelectivityForm.ByAge && curve.Parameters.All(guess => double.IsNaN(guess.Value));
        int anchor = needsAnchor ? Math.Min(commonest + 1, model.AgeCount - 1) : -1;
        return curve.WithParameters(
            (guess, k) => k == anchor ? guess.FixedAt(1) : guess.OrStart(StartOf(curve, k, commonest, model.AgeCount))
        );
    }

    private static double Rounded(double value) => Wording.ToFigures(value, 3);
}
