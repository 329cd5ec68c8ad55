using Shoal.AgeStructured.Dynamics;
using Shoal.Data;
using Shoal.Numerics;
using Shoal.Screens;

namespace Shoal.AgeStructured.Results;

/// <summary>Screens an age-structured model's data and penalties for what cannot be right.</summary>
internal static class AgeScreen
{
    /// <summary>A CV of 0.001 is the usual way to say that a catch is exact.</summary>
    private const double LeastCatchError = 0.00099;

    /// <summary>The CV that ASAP gives to a penalty that is switched off.</summary>
    private const double IdleCv = 100;

    public static DataScreen Run(AgeStructuredModel model)
    {
        var screen = new DataScreen();
        Series[] landings = [.. model.Fleets.Select(fleet => SeriesOf(model, fleet.Name, fleet.Landings))];
        HashSet<int> doubted = screen.CheckCatches(landings);
        double[] totals = Arrays.Tabulate(model.YearCount, y => model.Fleets.Sum(fleet => fleet.Landings.Totals[y]));
        CheckScales(
            screen,
            model,
            [.. totals.Select((total, y) => doubted.Contains(model.FirstYear + y) ? 0 : total)],
            totals.Max()
        );

        ObservedSeries[] all = ObservedSeries.AllOf(model);
        foreach (
            ObservedSeries fished in all.Where(one =>
                one is { Kind: not SeriesKind.Index, IsReal: true, Data.Weight: > 0 }
            )
        )
        {
            bool isDiscard = fished.Kind == SeriesKind.Discard;
            Series series = SeriesOf(model, fished.Name, fished.Data);
            Message subject = isDiscard
                ? Say($"the discarded catch of '{fished.Name}'")
                : DataScreen.CatchOf(fished.Name);
            if (isDiscard)
            {
                screen.CheckJumps(subject, series, Measure.Fishing, DataScreen.NegligibleShare * totals.Max());
            }

            IEnumerable<int> years = series.ObservedYears.Where(year => series[year] > 0);
            double widest = isDiscard ? ErrorScreen.Widest : ErrorScreen.LimitOf(years, series.StandardError);
            screen.CheckErrors(subject, years, series.StandardError, LeastCatchError, widest);
        }

        Survey[] indices = Array.FindAll(model.Indices, index => index.Data.Weight > 0);
        screen.CheckIndices([.. indices.Select(Screened)], (i, j) =>
            SeeSameAges(indices[i].Ages, indices[j].Ages)
            && !indices[i].Walk.IsEstimated
            && !indices[j].Walk.IsEstimated
        );
        CheckBodyWeights(screen, model);
        CheckPenalties(screen, model.Recruitment);
        return screen;

        ScreenedIndex Screened(Survey index) =>
            new(SeriesOf(model, index.Name, index.Data)) { HasKnownScale = PriorOf(index.Q, 1) is not null };
    }

    private static Series SeriesOf(AgeStructuredModel model, string name, Observations data) =>
        new(name, model.FirstYear, data.Totals, data.Cvs.Select(Prior.SdLogOfCv));

    /// <summary>Whether two indices share at least half of all the ages that they cover. Recruits and adults may well move apart.</summary>
    private static bool SeeSameAges(AgeRange one, AgeRange other) =>
        2 * one.Ages.Intersect(other.Ages).Count() >= one.Ages.Union(other.Ages).Count();

    /// <summary>What is known beforehand of a multiple of a parameter; null if it is free, since a start alone binds nothing.</summary>
    private static Prior? PriorOf(Guess guess, double multiple) =>
        !(guess.Value * multiple is > 0 and < double.PositiveInfinity) ? null
        : !guess.IsEstimated ? Prior.Fixed(guess.Value * multiple)
        : guess.Penalty.Applies ? Prior.LogNormal(guess.Value * multiple, 1 / Math.Sqrt(guess.Penalty.Precision))
        : null;

    /// <summary>The unfished biomass of all ages plays the part of K.</summary>
    private static void CheckScales(
        DataScreen screen,
        AgeStructuredModel model,
        double[] soundCatches,
        double largestCatch
    )
    {
        Biology biology = model.Biology;
        Recruitment recruitment = model.Recruitment;
        double perRecruit = Cohorts.Biomass(Cohorts.PerRecruit(biology.Mortality[^1]), biology.CatchWeights[^1]);
        if (
            PriorOf(
                recruitment.Scaler,
                recruitment.ScalerIsR0 ? perRecruit : perRecruit / Cohorts.UnfishedSpr(biology)
            ) is
            { } unfished
        )
        {
            screen.CheckScale(DataScreen.SettingOf(recruitment.ScalerName), unfished, soundCatches.Max(), largestCatch);
        }

        if (
            model.FirstNumbers is { Values: { } numbers, Penalty: var penalty } first
            && !(penalty.IsEstimated && first.AboutEquilibrium)
            && PriorOf(new(Cohorts.Biomass(numbers, biology.CatchWeights[0]), penalty), 1) is { } atFirst
        )
        {
            screen.CheckScale(Say("the first year's numbers at age"), atFirst, soundCatches[0], largestCatch);
        }
    }

    /// <summary>A year in grams among years in kilograms shows in the mean over the ages. Tables that are the same give one warning.</summary>
    private static void CheckBodyWeights(DataScreen screen, AgeStructuredModel model)
    {
        (Message Subject, double[][]? Table)[] tables =
        [
            (Say("the mean weight at age of the catch"), model.Biology.CatchWeights),
            (Say("the mean weight at age of the spawners"), model.Biology.SpawningWeights),
            (Say("the mean weight at age in January"), model.Biology.JanuaryWeights),
            .. model.Fleets.Select(fleet => Own(fleet.Name, fleet.Landings)),
            .. model.Indices.Where(index => index.TotalInBiomass).Select(index => Own(index.Name, index.Data)),
        ];
        List<double[][]> seen = [];
        foreach ((Message subject, double[][]? table) in tables)
        {
            if (table is not null && !seen.Exists(other => other.SameAs(table)))
            {
                seen.Add(table);
                screen.CheckJumps(
                    subject,
                    new("weight", model.FirstYear, table.Select(year => year.Average())),
                    Measure.Abundance
                );
            }
        }

        static (Message, double[][]?) Own(string name, Observations data) =>
            (Say($"the mean weight at age of '{name}'"), data.BodyWeights);
    }

    private static void CheckPenalties(DataScreen screen, Recruitment recruitment)
    {
        Check(
            Say("the recruitment deviations"),
            recruitment.Deviations with
            {
                Cv = recruitment.Cvs.DefaultIfEmpty().Min(),
            }
        );
        Check(DataScreen.SettingOf(QuantityNames.Steepness), recruitment.Steepness.Penalty);
        Check(DataScreen.SettingOf(recruitment.ScalerName), recruitment.Scaler.Penalty);

        void Check(Message subject, Penalty penalty)
        {
            if (penalty is { Applies: true, Cv: < IdleCv })
            {
                screen.CheckWidth(subject, Prior.SdLogOfCv(penalty.Cv));
            }
        }
    }
}
