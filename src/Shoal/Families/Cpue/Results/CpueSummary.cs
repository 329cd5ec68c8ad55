using Shoal.Cpue.Setup;
using Shoal.Production;
using static Shoal.Wording;

namespace Shoal.Cpue.Results;

/// <summary>A CPUE model and its fit in words, for the terminal and the report.</summary>
internal static class CpueSummary
{
    public static string[][] Settings(CpueProblem problem)
    {
        CpueModel model = problem.Model;
        string correlation = CpueWords.Correlations.WordFor(model.Correlation);
        string?[][] lines =
        [
            [Say("Formula"), model.Formula],
            [Say("Presence"), problem.IsDelta ? model.PresenceFormula : null],
            [Say("Family"), Say($"{problem.Family}, by {CpueWords.Methods.WordFor(model.Reml)}")],
            [
                Say("Correlation"),
                !problem.IsSpatial ? Say("none")
                : model.GreatCircle
                    ? Say($"{correlation} within each year, by great-circle distance over {problem.Positions!.X} and {problem.Positions.Y}")
                : Say($"{correlation} within each year, by Euclidean distance over {problem.Positions!.X} and {problem.Positions.Y}"),
            ],
            [Say("Records"), Say($"{Decimals(problem.Rows.Length, 0)} of {Decimals(model.Records.Count, 0)}, in {Spans(problem.Years)}")],
            [
                Say("Index"),
                problem.Formula.Groupings.Length > 0
                    ? Say($"{problem.Domain.Description}, with random intercepts at zero")
                    : problem.Domain.Description,
            ],
        ];
        return [.. lines.Where(line => line[1] is not null).Select(line => new[] { line[0]!, line[1]! })];
    }

    /// <summary>Where the last year stands, and what standardising did to that.</summary>
    public static string Sentence(CpueFit fit)
    {
        YearEstimate last = fit.Over(CpueFit.ScaledQuantity)[^1];
        return !fit.Converged ? Say("The fit did not converge. Do not use this index.")
            : fit.Yearly.Years.Length == 1 ? Say($"There is an index only for {Plain(last.Year)}.")
            : Say(
                $"In {Plain(last.Year)} the index was {last.Interval} times its mean over {Plain(fit.Yearly.Years[0])} to {Plain(last.Year)}. The nominal CPUE was {Number(Nominal(fit)[^1].Scaled)} times its own."
            );
    }

    /// <summary>Null unless the likelihood is approximate.</summary>
    public static string? Approximation(CpueFit fit) =>
        fit.Parts[^1].Spatial is not { Neighbours: int neighbours, Sites: var sites } ? null
        : fit.Model.Likelihood == SpatialLikelihood.Auto
            ? Say(
                $"The likelihood is Vecchia's nearest-neighbour approximation, with {Plain(neighbours)} neighbours, since the exact one would be slow with up to {Count(sites.Groups.Max(year => year.Length), "position")} in a year."
            )
        : Say($"The likelihood is Vecchia's nearest-neighbour approximation, with {Plain(neighbours)} neighbours.");

    /// <summary>The nominal CPUE over its mean, in the years that have an index.</summary>
    public static (int Year, double Scaled)[] Nominal(CpueFit fit)
    {
        YearEstimate[] years = [.. fit.Over(CpueFit.NominalQuantity).Where(row => fit.Yearly.Years.Contains(row.Year))];
        double mean = years.Average(row => row.Estimate);
        return Array.ConvertAll(years, row => (row.Year, row.Estimate / mean));
    }

    /// <summary>A header, and a row for each year that has records.</summary>
    public static string[][] Years(CpueFit fit) =>
        [
            [Say("Year"), Say("Records"), Say("With a catch"), Say("Nominal"), Say("Index"), "CV"],
            .. fit.Over(CpueYears.Records)
                .Zip(fit.Over(CpueYears.SharePositive), fit.Over(CpueFit.NominalQuantity))
                .Select(row =>
                    new[]
                    {
                        Plain(row.First.Year),
                        Decimals(row.First.Estimate, 0),
                        Percent(row.Second.Estimate),
                        Number(row.Third.Estimate),
                        Number(fit.Index[row.First.Year]),
                        Decimals(fit.Index.StandardError(row.First.Year), 3),
                    }
                ),
        ];

    /// <summary>A header, and a row for each parameter that is not a coefficient.</summary>
    public static string[][] Spreads(CpueFit fit) =>
        [
            ["", Say("Estimate"), Say("SE")],
            .. fit
                .Parts.Reverse()
                .SelectMany(part => part.Spreads)
                .Select(entry =>
                    new[]
                    {
                        entry.Name == "range" ? Say($"range, in {fit.Problem.Positions!.Unit}") : entry.Name,
                        Number(entry.Value.Value),
                        entry.Value.Se == 0 ? Say("fixed") : Number(entry.Value.Se),
                    }
                ),
        ];

    public static string Criterion(CpueFit fit) =>
        Say(
            $"{(fit.Model.Reml ? Say("Restricted log-likelihood") : Say("Log-likelihood"))} {Decimals(fit.LogLikelihood, 2)} and AIC {Decimals(fit.Aic, 2)}, with {Count(fit.ParameterCount, "parameter")}, on the scale of the CPUE."
        );
}
