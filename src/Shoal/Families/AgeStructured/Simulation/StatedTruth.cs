using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Setup;
using static Shoal.Refusals;

namespace Shoal.AgeStructured.Simulation;

/// <summary>The history that a model's own values give, with nothing fitted.</summary>
internal static class StatedTruth
{
    public static void Check(AgeStructuredModel model)
    {
        AgeModelChecks.Check(model);
        Recruitment recruitment = model.Recruitment;
        AgeSimulation truth = model.Truth;
        RequireValue(recruitment.Scaler, "recruitment", AgeNames.R0);
        RequireValue(recruitment.Steepness, "recruitment", QuantityNames.Steepness);
        Require(
            truth.Curve != RecruitmentCurve.Shepherd || recruitment.Steepness.Value < Math.Pow(0.2, 1 - truth.Shape),
            ["recruitment", QuantityNames.Steepness],
            $"Shepherd's curve of this shape cannot be steeper than {Math.Pow(0.2, 1 - truth.Shape):0.###}."
        );
        Array.ForEach(model.Curves, curve =>
            Array.ForEach(curve.Parameters, guess => RequireValue(guess, "selectivity", curve.Name))
        );
        foreach (
            ObservedSeries series in ObservedSeries.AllOf(model).Where(series => series.Kind != SeriesKind.Discard)
        )
        {
            Require(
                series.Kind == SeriesKind.Index
                    || truth.Fishing.ContainsKey(series.Name)
                    || series.Data.Totals.All(double.IsFinite),
                series.Key,
                $"a stated truth needs this fleet's F in simulation.f, or its catch of every year in data.catch."
            );
            Require(
                series.Data.Years.All(y => series.Data.Cvs[y] > 0),
                [.. series.Key, "cv"],
                $"a stated truth needs it, for the errors of the simulated values."
            );
        }
    }

    /// <param name="model">The model.</param>
    /// <param name="deviations">Null to take the model's own recruits or deviations.</param>
    public static History Run(AgeStructuredModel model, double[]? deviations)
    {
        Recruitment recruitment = model.Recruitment;
        AgeSimulation truth = model.Truth;
        var bevertonHolt = StockRecruit.Of(
            model,
            recruitment.Scaler.Value,
            recruitment.Steepness.Value,
            Cohorts.UnfishedSpr(model.Biology)
        );
        var history = new History(model) { Curve = bevertonHolt with { Form = truth.Curve, Shape = truth.Shape } };
        (deviations ?? truth.Deviations)?.CopyTo(history.Deviations, 0);
        foreach ((Selectivity curve, double[] values) in model.Curves.Zip(history.Curves))
        {
            curve.Evaluate(
                [.. curve.Parameters.Select((guess, k) => curve.Coordinate(k, guess.Value))],
                values,
                new double[Selectivity.Limbs.Length * values.Length]
            );
        }

        foreach ((Fleet fleet, double[] multipliers) in model.Fleets.Zip(history.Multipliers))
        {
            (truth.Fishing.GetValueOrDefault(fleet.Name) ?? double.NaN.Repeated(model.YearCount)).CopyTo(
                multipliers,
                0
            );
        }

        // The scale of an index matters to nothing, so it need not be stated.
        Array.ForEach([.. model.Indices.Zip(history.Catchabilities)], pair =>
            Array.Fill(pair.Second, pair.First.Q.OrStart(1).Value)
        );
        if (new HistoryRun(history, model.FirstNumbers.Values, truth.Recruits).Run() is var (year, name))
        {
            throw new InputException(
                ["data", "catch"],
                $"the stated stock cannot give the catch of '{name}' in {model.FirstYear + year}. Raise R0, or state F."
            );
        }

        Require(
            history.Spawners[0] > 0,
            ["first_year"],
            $"the stock dies out at the first year's F, so it has no equilibrium to start from. Give its numbers."
        );
        return history;
    }

    /// <summary>
    /// The model that estimates the scale, q and selectivity that this one states. A curve by age keeps its zeros and its first
    /// largest value.
    /// </summary>
    public static AgeStructuredModel Estimating(AgeStructuredModel model)
    {
        return model with
        {
            Recruitment = model.Recruitment with { Scaler = Freed(model.Recruitment.Scaler, Phases.Scale) },
            Fleets = [.. model.Fleets.Select(fleet => fleet with { FirstF = Freed(fleet.FirstF, Phases.Scale) })],
            Indices = [.. model.Indices.Select(index => index with { Q = Freed(index.Q, Phases.Scale) })],
            Curves = [.. model.Curves.Select((curve, c) => IsSampled(c) ? FreedCurve(curve) : curve)],
        };

        static Guess Freed(Guess guess, int phase) => guess.IsEstimated ? guess : Guess.Free(phase, guess.Value);

        static Selectivity FreedCurve(Selectivity curve) =>
            curve.WithParameters((guess, k) => IsAnchor(curve, k) ? guess : Freed(guess, Phases.Selectivity));

        static bool IsAnchor(Selectivity curve, int k) =>
            curve.Form == SelectivityForm.ByAge
            && (
                curve.Parameters[k].Value == 0
                || k == Array.IndexOf(curve.Parameters, curve.Parameters.MaxBy(guess => guess.Value))
            );

        bool IsSampled(int curve) =>
            ObservedSeries
                .AllOf(model)
                .Any(series =>
                    series.Data.Years.Any(y => series.Data.SampleSizes[y] > 0 && series.CurveIn(y) == curve)
                );
    }

    private static void RequireValue(Guess guess, params string[] key) =>
        Require(!double.IsNaN(guess.Value), key, $"a stated truth needs a value for it.");
}
