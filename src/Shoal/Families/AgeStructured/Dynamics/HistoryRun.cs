namespace Shoal.AgeStructured.Dynamics;

/// <summary>Runs a stock through a model's years in plain form, from a history that has its curves, its q and its deviations.</summary>
/// <param name="history">Gains the rest. A fleet's F that is NaN becomes the one that lands its catch.</param>
/// <param name="firstNumbers">Null for the equilibrium under the first year's mortality.</param>
/// <param name="recruits">Each year's, in place of the curve and the deviations.</param>
internal sealed class HistoryRun(History history, double[]? firstNumbers, double[]? recruits = null)
{
    private readonly AgeStructuredModel _model = history.Model;

    /// <summary>Runs every year. Returns the first year and fleet whose catch the model's largest F cannot land, or null if there is none.</summary>
    public (int Year, string Fleet)? Run()
    {
        ObservedSeries[] landings = ObservedSeries.AllOf(_model)[.._model.Fleets.Length];
        (int, string)? failure = null;
        for (int y = 0; y < _model.YearCount; y++)
        {
            ObservedSeries[] driven = [.. landings.Where(series => double.IsNaN(history.Multipliers[series.Place][y]))];
            Array.ForEach(driven, series =>
                history.Multipliers[series.Place][y] = series.Data.Totals[y] > 0 ? 1e-6 : 0
            );
            ObservedSeries? worst = null;

            // Each unknown F is multiplied by the observed over the predicted catch, until the two agree.
            for (int pass = 0; pass < 2000; pass++)
            {
                SetYear(y);
                worst = null;
                foreach (ObservedSeries series in driven.Where(series => series.Data.Totals[y] > 0))
                {
                    double ratio = series.Data.Totals[y] / history.Observe(series, y).Total;
                    worst = Math.Abs(ratio - 1) < 1e-12 ? worst : series;
                    history.Multipliers[series.Place][y] = Math.Min(
                        _model.MaxF,
                        history.Multipliers[series.Place][y] * ratio
                    );
                }

                if (worst is null)
                {
                    break;
                }
            }

            failure ??= worst is null ? null : (y, worst.Name);
        }

        return failure;
    }

    private void SetYear(int y)
    {
        double[] z = new double[_model.AgeCount];
        double[] fecundity = _model.Biology.FecundityIn(y);
        for (int a = 0; a < z.Length; a++)
        {
            double fishing = _model
                .Fleets.Select((fleet, f) => history.Caught(f, y, a) * (fleet.Landed(y, a) + fleet.Discarded(y, a)))
                .Sum();
            z[a] = fishing + _model.Biology.Mortality[y][a];
            history.Fishing[history.At(y, a)] = fishing;
            history.Total[history.At(y, a)] = z[a];
        }

        double time = _model.Biology.SpawningTime;
        double[] numbers =
            y > 0 ? history.Year(history.Numbers, y - 1) : [.. firstNumbers ?? Equilibrium(z, fecundity)];
        if (y > 0)
        {
            Cohorts.Age(numbers, history.Year(history.Total, y - 1));
        }

        // Recruitment: N[y, 0] = R(SSB[y − 1])·exp(deviation[y]). The first year's recruits come from its own older spawners.
        numbers[0] = 0;
        history.Expected[y] = history.Curve.Recruits(
            y > 0 ? history.Spawners[y - 1] : Cohorts.Spawners(numbers, z, fecundity, time)
        );
        history.Deviations[y] = recruits is null ? history.Deviations[y] : Math.Log(recruits[y] / history.Expected[y]);
        numbers[0] = recruits?[y] ?? history.Expected[y] * Math.Exp(history.Deviations[y]);
        history.Spawners[y] = Cohorts.Spawners(numbers, z, fecundity, time);
        history.SetYear(history.Numbers, y, numbers);
    }

    private double[] Equilibrium(double[] z, double[] fecundity)
    {
        double[] numbers = Cohorts.PerRecruit(z);
        double spr = Cohorts.Spawners(numbers, z, fecundity, _model.Biology.SpawningTime);
        double level = recruits?[0] ?? Math.Max(0, history.Curve.Equilibrium(spr).Ssb) / spr;
        return Array.ConvertAll(numbers, n => n * level);
    }
}
