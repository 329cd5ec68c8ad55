namespace Shoal.AgeStructured.Results;

/// <summary>An age-structured model and its fit in words, for the terminal and the report.</summary>
internal static class AgeSummary
{
    public static Message Size(AgeStructuredModel model) =>
        Say(
            $"{Plain(model.FirstYear)} to {Plain(model.LastYear)}, ages {Plain(model.FirstAge)} to {Plain(model.LastAge)}+, "
                + $"{Count(model.Fleets.Length, "fleet")} and {Count(model.Indices.Length, "index", "indices")}"
        );

    /// <summary>F against F40%, if the reference points are in doubt.</summary>
    public static Message? AgainstProxy(AgeStructuredFit fit)
    {
        double overF40 = Estimate(QuantityNames.LastFOverFmsy) * Estimate(QuantityNames.Fmsy) / Estimate(AgeNames.F40);
        return
            fit.Model.Common.Points.IsMsy
            && AgeBasis.Of(fit.Maximum) is { IsInformed: true, Doubt: not null }
            && double.IsFinite(overF40)
            ? Say($"Against the usual proxy, F was {Number(overF40)} times F40%.")
            : null;

        double Estimate(string quantity) => fit.IntervalOf(quantity).Estimate;
    }

    public static (Message Label, string Name)[] KeyQuantities(AgeStructuredModel model)
    {
        return
        [
            (InYear("SSB/SSBmsy"), QuantityNames.LastBOverBmsy),
            (InYear("F/Fmsy"), QuantityNames.LastFOverFmsy),
            (InYear("SSB/SSB0"), QuantityNames.LastBOverK),
            (WithUnit(InYear("SSB"), model.Unit), AgeNames.LastSsb),
            (Say($"Reported F in {model.LastYear}"), AgeNames.LastF),
            (WithUnit("MSY", model.Unit), QuantityNames.Msy),
            (WithUnit("SSBmsy", model.Unit), QuantityNames.Bmsy),
            ("Fmsy", QuantityNames.Fmsy),
            ("F40%", AgeNames.F40),
            (Say("Steepness"), QuantityNames.Steepness),
        ];

        Message InYear(string quantity) => Say($"{quantity} in {model.LastYear}");
    }

    public static Message Fitting(AgeStructuredFit fit) =>
        Sentences(
            Say(
                $"{(fit.Converged ? Say("Converged") : Say("Not converged"))}: objective {Decimals(fit.Objective, 3)}, {Count(fit.ParameterCount, "parameter")}, largest gradient {Number(fit.Maximum.Best.Slope)}."
            ),
            fit.Draws is { } run
                ? Say(
                    $"{Count(run.Chains, "chain")} of {Count(run.DrawsPerChain, "draw")}, largest R-hat {Decimals(run.WorstRhat, 3)}, least effective sample size {Decimals(run.LeastEss, 0)}."
                )
                : null
        );

    /// <summary>The shape of production model that has its peak at the same depletion.</summary>
    public static Message? Shape(AgeStructuredFit fit) =>
        double.IsNaN(fit.Maximum[QuantityNames.M])
            ? null
            : Say(
                $"SSBmsy/SSB0 is {fit.IntervalOf(QuantityNames.BmsyOverK).InWords()}, which implies a production shape m of {fit.IntervalOf(QuantityNames.M).InWords()}."
            );

    /// <summary>The settings that decide a fit, by name.</summary>
    public static SettingLine[] Settings(AgeStructuredModel model)
    {
        Recruitment recruitment = model.Recruitment;
        ReportedF reported = model.ReportedF;
        Message weighting =
            reported.Weighting == FWeighting.None
                ? ""
                : Say($", weighted by {(reported.Weighting == FWeighting.Numbers ? Say("numbers") : Say("biomass"))}");
        Message deviations =
            !recruitment.Deviations.IsEstimated ? Say("none")
            : recruitment.Deviations.Applies
                ? Say($"CV {Spread(recruitment.Cvs)}, weight {Plain(recruitment.Deviations.Weight)}")
            : Say("no penalty");
        return
        [
            new(Say("Likelihood"), model.FollowsAsap ? Say("ASAP's own") : Say("corrected")),
            new(Say("Natural mortality"), Spread(model.Biology.Mortality.SelectMany(year => year))),
            new(Say("Steepness"), Describe(recruitment.Steepness)),
            new(recruitment.ScalerName, Describe(recruitment.Scaler)),
            new(Say("Recruitment deviations"), deviations),
            new(Say("First year's numbers"), Describe(new(double.NaN, model.FirstNumbers.Penalty))),
            .. model.IteratesFrancis
                ? [new(Say("Sample sizes"), Say("reweighted by Francis's method"))]
                : Array.Empty<SettingLine>(),
            new(Say("Reported F"), Say($"ages {Ages(reported.Ages)}{weighting}")),
            .. model.Fleets.Select(fleet => new SettingLine(Say($"Fleet {fleet.Name}"), OfFleet(fleet))),
            .. model.Indices.Select(index => new SettingLine(Say($"Index {index.Name}"), OfIndex(index))),
        ];

        Message OfFleet(Fleet fleet) =>
            Semicolons(
                Data(fleet.Landings),
                Curves(fleet.Curves),
                fleet.Released.Any(year => year.Max() > 0) ? Say("discards") : null,
                fleet.IsDirected ? null : Say("bycatch")
            );

        Message OfIndex(Survey index) =>
            Semicolons(
                Say(
                    $"{(index.TotalInBiomass ? Say("biomass") : Say("numbers"))}, {(index.Month is double month ? Say($"month {Plain(month)}") : Say("year's mean"))}, ages {Ages(index.Ages)}"
                ),
                Data(index.Data),
                index.Fleet is int f ? Say($"selects as {model.Fleets[f].Name}") : Curves([index.Curve!.Value]),
                index.Walk.IsEstimated ? Say("q walks") : null
            );

        Message Ages(AgeRange range) => Spans(range.Ages.Select(age => model.FirstAge + age));

        Message Curves(int[] curves) =>
            (curves.Distinct().Count() > 1 ? Say($"{Plain(curves.Distinct().Count())} blocks, ") : "")
            + List(curves.Select(c => model.Curves[c].Form.InWords()).Distinct());

        static Message Data(Observations data)
        {
            Message error =
                "CV "
                + Spread(data.Years.Select(y => data.Cvs[y]))
                + (data.Weight == 1 ? "" : Say($", weight {Plain(data.Weight)}"));
            return data.Years.Where(y => data.SampleSizes[y] > 0 && data.AtAge[y].Sum() != 0).ToArray() is [_, ..] years
                ? Say($"{error}, {Count(years.Length, "sample")} of {Spread(years.Select(y => data.SampleSizes[y]))}")
                : Say($"{error}, no ages");
        }
    }

    private static Message Spread(IEnumerable<double> values) =>
        values
            .Where(double.IsFinite)
            .Order()
            .Select(value => Plain(Math.Round(value, value < 10 ? 3 : 0)))
            .Distinct()
            .ToArray() switch
        {
            [] => Say("none"),
            [var only] => only,
            var all => Say($"{all[0]} to {all[^1]}"),
        };

    private static Message Describe(Guess guess) =>
        !guess.IsEstimated
            ? double.IsNaN(guess.Value)
                ? Say("fixed")
                : Say($"fixed at {Plain(guess.Value)}")
            : !guess.Penalty.Applies
                ? Say("estimated")
                : Say(
                    $"estimated, with a penalty of CV {Plain(guess.Penalty.Cv)}{(double.IsNaN(guess.Value) ? "" : Say($" about {Plain(guess.Value)}"))}, weight {Plain(guess.Penalty.Weight)}"
                );
}
