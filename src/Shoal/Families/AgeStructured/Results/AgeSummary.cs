using Shoal.Production.Results;
using static Shoal.Wording;

namespace Shoal.AgeStructured.Results;

/// <summary>An age-structured model and its fit in words, for the terminal and the report.</summary>
internal static class AgeSummary
{
    public static string Size(AgeStructuredModel model) =>
        Say(
            $"{Plain(model.FirstYear)} to {Plain(model.LastYear)}, ages {Plain(model.FirstAge)} to {Plain(model.FirstAge + model.AgeCount - 1)}+, "
                + $"{Count(model.Fleets.Length, "fleet")} and {Count(model.Indices.Length, "index", "indices")}."
        );

    public static string Sentence(AgeStructuredFit fit)
    {
        if (!fit.Converged)
        {
            return Say("The fit did not converge, so it gives no stock status. Do not use its numbers.");
        }

        if (fit.Kobe is not { } kobe)
        {
            return Say("The fit has no reference points that the data inform, so it gives no stock status.");
        }

        StatusBasis basis = AgeBasis.Of(fit.Maximum);
        double overF40 = Estimate(QuantityNames.LastFOverFmsy) * Estimate(QuantityNames.Fmsy) / Estimate(AgeNames.F40);
        return Sentences(
            StatusSummary.Sentence(fit.Model.LastYear, kobe, basis),
            basis is { IsInformed: true, Doubt: not null } && double.IsFinite(overF40)
                ? Say($"Against the usual proxy, F was {Number(overF40)} times F40%.")
                : null
        );

        double Estimate(string quantity) => fit.IntervalOf(quantity).Estimate;
    }

    /// <summary>The Kobe probabilities, or null if the fit has none or no index informs them.</summary>
    public static KobeProbabilities? InformedKobe(AgeStructuredFit fit) => AgeBasis.IsInformed(fit.Model) ? fit.Kobe : null;

    /// <summary>With a heading row.</summary>
    public static string[][] KeyNumbers(AgeStructuredFit fit)
    {
        (string year, string? unit) = (Plain(fit.Model.LastYear), fit.Model.Unit);
        return Numbers(
            fit,
            (InYear("SSB/SSBmsy"), QuantityNames.LastBOverBmsy),
            (InYear("F/Fmsy"), QuantityNames.LastFOverFmsy),
            (InYear("SSB/SSB0"), QuantityNames.LastBOverK),
            (WithUnit(InYear("SSB"), unit), AgeNames.LastSsb),
            (Say($"Reported F in {year}"), AgeNames.LastF),
            (WithUnit("MSY", unit), QuantityNames.Msy),
            (WithUnit("SSBmsy", unit), QuantityNames.Bmsy),
            ("Fmsy", QuantityNames.Fmsy),
            ("F40%", AgeNames.F40),
            (Say("Steepness"), AgeNames.Steepness)
        );

        string InYear(string quantity) => Say($"{quantity} in {year}");
    }

    public static string[][] Numbers(AgeStructuredFit fit, params (string Label, string Name)[] rows) =>
        [
            ["", fit.Draws is null ? Say("Estimate") : Say("Median"), StatusSummary.IntervalName(fit.Model.Level)],
            .. from row in rows
            let value = fit.IntervalOf(row.Name)
            select new[]
            {
                row.Label,
                Number(value.Estimate),
                value.Lower == value.Upper ? Say("fixed")
                : double.IsNaN(value.Lower) ? "–"
                : Say($"{Number(value.Lower)} to {Number(value.Upper)}"),
            },
        ];

    public static string Fitting(AgeStructuredFit fit) =>
        Sentences(
            Say(
                $"{(fit.Converged ? Say("Converged") : Say("Not converged"))}: objective {Decimals(fit.Objective, 3)}, {Count(fit.ParameterCount, "parameter")}, largest gradient {Number(fit.Maximum.Tops[0].Slope)}."
            ),
            fit.Draws is { } run
                ? Say(
                    $"{Count(run.Chains, "chain")} of {Count(run.DrawsPerChain, "draw")}, largest R-hat {Decimals(run.WorstRhat, 3)}, least effective sample size {Decimals(run.LeastEss, 0)}."
                )
                : null
        );

    /// <summary>The shape of production model that has its peak at the same depletion.</summary>
    public static string? Shape(AgeStructuredFit fit) =>
        double.IsNaN(fit.Maximum[QuantityNames.M])
            ? null
            : Say(
                $"SSBmsy/SSB0 is {fit.IntervalOf(QuantityNames.BmsyOverK)}, which implies a production shape m of {fit.IntervalOf(QuantityNames.M)}."
            );

    /// <summary>The settings that decide a fit, by name.</summary>
    public static string[][] Settings(AgeStructuredModel model)
    {
        (Recruitment recruitment, ReportedF reported) = (model.Recruitment, model.ReportedF);
        return
        [
            [Say("Likelihood"), model.FollowsAsap ? Say("ASAP's own") : Say("corrected")],
            [Say("Natural mortality"), Spread(model.Biology.Mortality.SelectMany(year => year))],
            [Say("Steepness"), Describe(recruitment.Steepness)],
            [recruitment.ScalerIsR0 ? AgeNames.R0 : AgeNames.Ssb0, Describe(recruitment.Scaler)],
            [
                Say("Recruitment deviations"),
                !recruitment.Deviations.IsEstimated ? Say("none")
                : recruitment.Deviations.Applies ? Say($"CV {Spread(recruitment.Cvs)}, weight {Plain(recruitment.Deviations.Weight)}")
                : Say("no penalty"),
            ],
            [Say("First year's numbers"), Describe(new(double.NaN, model.FirstNumbers.Penalty))],
            [
                Say("Reported F"),
                Say(
                    $"ages {Ages(reported.Ages)}{(reported.Weighting == FWeighting.None ? "" : Say($", weighted by {(reported.Weighting == FWeighting.Numbers ? Say("numbers") : Say("biomass"))}"))}"
                ),
            ],
            .. model.Fleets.Select(fleet =>
                new[]
                {
                    Say($"Fleet {fleet.Name}"),
                    Semicolons(
                        Data(fleet.Landings),
                        Curves(fleet.Curves),
                        fleet.Released.Any(year => year.Max() > 0) ? Say("discards") : null,
                        fleet.IsDirected ? null : Say("bycatch")
                    ),
                }
            ),
            .. model.Indices.Select(index =>
                new[]
                {
                    Say($"Index {index.Name}"),
                    Semicolons(
                        Say(
                            $"{(index.TotalInBiomass ? Say("biomass") : Say("numbers"))}, {(index.Month is double month ? Say($"month {Plain(month)}") : Say("year's mean"))}, ages {Ages(index.Ages)}"
                        ),
                        Data(index.Data),
                        index.Fleet is int f ? Say($"selects as {model.Fleets[f].Name}") : Curves([index.Curve!.Value]),
                        index.Walk.IsEstimated ? Say("q walks") : null
                    ),
                }
            ),
        ];

        string Ages(AgeRange range) => Spans(range.Ages.Select(age => model.FirstAge + age));

        string Curves(int[] curves) =>
            (curves.Distinct().Count() > 1 ? Say($"{Plain(curves.Distinct().Count())} blocks, ") : "")
            + List(curves.Select(c => Say(Production.ModelWords.WordFor(AgeNames.Forms, model.Curves[c].Form))).Distinct());

        static string Data(Observations data)
        {
            string error = $"CV {Spread(data.Years.Select(y => data.Cvs[y]))}" + (data.Weight == 1 ? "" : Say($", weight {Plain(data.Weight)}"));
            return data.Years.Where(y => data.SampleSizes[y] > 0 && data.AtAge[y].Sum() != 0).ToArray() is [_, ..] years
                ? Say($"{error}, {Count(years.Length, "sample")} of {Spread(years.Select(y => data.SampleSizes[y]))}")
                : Say($"{error}, no ages");
        }
    }

    private static string Spread(IEnumerable<double> values) =>
        values.Where(double.IsFinite).Order().Select(value => Plain(Math.Round(value, value < 10 ? 3 : 0))).Distinct().ToArray() switch
        {
            [] => Say("none"),
            [var only] => only,
            var all => Say($"{all[0]} to {all[^1]}"),
        };

    private static string Describe(Guess guess) =>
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
