namespace Shoal.AgeStructured.Dynamics;

/// <summary>ASAP's deterministic projection.</summary>
internal static class Forecast
{
    public static Table Of(History history)
    {
        AgeStructuredModel model = history.Model;
        var fishery = Fishery.Of(history);
        int last = history.Model.YearCount - 1;
        double[] numbers = history.Year(history.Numbers, last);
        double[] z = history.Year(history.Total, last);
        double spawners = history.LastSsb;
        var rows = new List<Cell[]>();
        foreach (ForecastStep step in model.Forecast)
        {
            Cohorts.Age(numbers, z);
            numbers[0] = step.Recruits ?? history.Curve.Recruits(spawners);
            double f = step.Rule switch
            {
                ForecastRule.Catch => fishery.Taking(numbers, step.Target, Fishery.MostFmsy, step.Bycatch),
                ForecastRule.Spr => fishery.AtSpr(step.Target),
                ForecastRule.Fmsy => fishery.Msy().F,
                ForecastRule.CurrentF => history.DirectedF(last),
                _ => step.Target,
            };
            fishery.Mortality(f, step.Bycatch, z);
            spawners = fishery.Spawners(numbers, z);
            rows.Add([
                model.LastYear + 1 + rows.Count,
                f,
                fishery.Landings(numbers, f, step.Bycatch).Landings,
                numbers
                    .Select(
                        (n, a) =>
                            n
                            * f
                            * fishery.Discarded[a]
                            * Cohorts.MeanAlive(z[a])
                            * model.Biology.DiscardWeights[last][a]
                    )
                    .Sum(),
                Cohorts.Biomass(numbers, model.Biology.JanuaryWeights[last]),
                spawners,
                numbers[0],
            ]);
        }

        return new(
            "forecast",
            [
                "year",
                AgeNames.Multiplier,
                "landings",
                "discards",
                QuantityNames.January,
                QuantityNames.Ssb,
                QuantityNames.Recruits,
            ],
            rows
        );
    }
}
