using Shoal.Production.Results;
using static Shoal.Wording;

namespace Shoal.AgeStructured.Results;

/// <summary>An age-structured model and its fit in words, for the terminal and the report.</summary>
internal static class AgeSummary
{
    public static string Size(AgeStructuredModel model) =>
        $"{Plain(model.FirstYear)} to {Plain(model.LastYear)}, ages {Plain(model.FirstAge)} to {Plain(model.FirstAge + model.AgeCount - 1)}+, "
        + $"{Count(model.Fleets.Length, "fleet")} and {Count(model.Indices.Length, "index", "indices")}.";

    public static string Sentence(AgeStructuredFit fit) =>
        !fit.Converged ? "The fit did not converge, so it gives no stock status. Do not use its numbers."
        : fit.Kobe is { } kobe ? StatusSummary.Sentence(fit.Model.LastYear, kobe)
        : "The fit has no reference points that the data inform, so it gives no stock status.";

    /// <summary>With a heading row.</summary>
    public static string[][] KeyNumbers(AgeStructuredFit fit)
    {
        (string year, string unit) = (Plain(fit.Model.LastYear), fit.Model.Unit is { Length: > 0 } name ? $" ({name})" : "");
        return Numbers(
            fit,
            ($"SSB/SSBmsy in {year}", QuantityNames.LastBOverBmsy),
            ($"F/Fmsy in {year}", QuantityNames.LastFOverFmsy),
            ($"SSB/SSB0 in {year}", QuantityNames.LastBOverK),
            ($"SSB in {year}{unit}", AgeNames.LastSsb),
            ($"Reported F in {year}", AgeNames.LastF),
            ($"MSY{unit}", QuantityNames.Msy),
            ($"SSBmsy{unit}", QuantityNames.Bmsy),
            ("Fmsy", QuantityNames.Fmsy),
            ("F40%", AgeNames.F40),
            ("Steepness", AgeNames.Steepness)
        );
    }

    public static string[][] Numbers(AgeStructuredFit fit, params (string Label, string Name)[] rows) =>
        [
            ["", fit.Draws is null ? "Estimate" : "Median", StatusSummary.IntervalName(fit.Model.Level)],
            .. from row in rows
            let value = fit.IntervalOf(row.Name)
            select new[]
            {
                row.Label,
                Number(value.Estimate),
                value.Lower == value.Upper ? "fixed"
                : double.IsNaN(value.Lower) ? "–"
                : $"{Number(value.Lower)} to {Number(value.Upper)}",
            },
        ];

    public static string Fitting(AgeStructuredFit fit) =>
        $"{(fit.Converged ? "Converged" : "Not converged")}: objective {Decimals(fit.Objective, 3)}, {Count(fit.ParameterCount, "parameter")}, largest gradient {Number(fit.Maximum.Tops[0].Slope)}."
        + (
            fit.Draws is { } run
                ? $" {Count(run.Chains, "chain")} of {Count(run.DrawsPerChain, "draw")}, largest R-hat {Decimals(run.WorstRhat, 3)}, least effective sample size {Decimals(run.LeastEss, 0)}."
                : ""
        );

    /// <summary>The shape of production model that has its peak at the same depletion.</summary>
    public static string? Shape(AgeStructuredFit fit) =>
        double.IsNaN(fit.Maximum[QuantityNames.M])
            ? null
            : $"SSBmsy/SSB0 is {fit.IntervalOf(QuantityNames.BmsyOverK)}, which implies a production shape m of {fit.IntervalOf(QuantityNames.M)}.";

    /// <summary>The settings that decide a fit, by name.</summary>
    public static string[][] Settings(AgeStructuredModel model)
    {
        (Recruitment recruitment, ReportedF reported) = (model.Recruitment, model.ReportedF);
        return
        [
            ["Likelihood", model.FollowsAsap ? "ASAP's own" : "corrected"],
            ["Natural mortality", Spread(model.Biology.Mortality.SelectMany(year => year))],
            ["Steepness", Describe(recruitment.Steepness)],
            [recruitment.ScalerIsR0 ? AgeNames.R0 : AgeNames.Ssb0, Describe(recruitment.Scaler)],
            [
                "Recruitment deviations",
                !recruitment.Deviations.IsEstimated ? "none"
                : recruitment.Deviations.Applies ? $"CV {Spread(recruitment.Cvs)}, weight {Plain(recruitment.Deviations.Weight)}"
                : "no penalty",
            ],
            ["First year's numbers", Describe(new(double.NaN, model.FirstNumbers.Penalty))],
            [
                "Reported F",
                $"ages {Ages(reported.Ages)}{(reported.Weighting == FWeighting.None ? "" : $", weighted by {reported.Weighting.ToString().ToLowerInvariant()}")}",
            ],
            .. model.Fleets.Select(fleet =>
                new[]
                {
                    $"Fleet {fleet.Name}",
                    $"{Data(fleet.Landings)}; {Curves(fleet.Curves)}{(fleet.Released.Any(year => year.Max() > 0) ? "; discards" : "")}{(fleet.IsDirected ? "" : "; bycatch")}",
                }
            ),
            .. model.Indices.Select(index =>
                new[]
                {
                    $"Index {index.Name}",
                    $"{(index.TotalInBiomass ? "biomass" : "numbers")}, {(index.Month is double month ? $"month {Plain(month)}" : "year's mean")}, ages {Ages(index.Ages)}; {Data(index.Data)}; {(index.Fleet is int f ? $"selects as {model.Fleets[f].Name}" : Curves([index.Curve!.Value]))}{(index.Walk.IsEstimated ? "; q walks" : "")}",
                }
            ),
        ];

        string Ages(AgeRange range) => Spans(range.Ages.Select(age => model.FirstAge + age));

        string Curves(int[] curves) =>
            (curves.Distinct().Count() > 1 ? $"{Plain(curves.Distinct().Count())} blocks, " : "")
            + List(curves.Select(c => Production.ModelWords.WordFor(AgeNames.Forms, model.Curves[c].Form)).Distinct());

        static string Data(Observations data) =>
            $"CV {Spread(data.Years.Select(y => data.Cvs[y]))}{(data.Weight == 1 ? "" : $", weight {Plain(data.Weight)}")}, "
            + (
                data.Years.Where(y => data.SampleSizes[y] > 0 && data.AtAge[y].Sum() != 0).ToArray() is [_, ..] years
                    ? $"{Count(years.Length, "sample")} of {Spread(years.Select(y => data.SampleSizes[y]))}"
                    : "no ages"
            );
    }

    private static string Spread(IEnumerable<double> values) =>
        values.Where(double.IsFinite).Order().Select(value => Plain(Math.Round(value, value < 10 ? 3 : 0))).Distinct().ToArray() switch
        {
            [] => "none",
            [var only] => only,
            var all => $"{all[0]} to {all[^1]}",
        };

    private static string Describe(Guess guess) =>
        !guess.IsEstimated ? $"fixed{(double.IsNaN(guess.Value) ? "" : $" at {Plain(guess.Value)}")}"
        : !guess.Penalty.Applies ? "estimated"
        : $"estimated, with a penalty of CV {Plain(guess.Penalty.Cv)}{(double.IsNaN(guess.Value) ? "" : $" about {Plain(guess.Value)}")}, weight {Plain(guess.Penalty.Weight)}";
}
