using Shoal.Cpue.Setup;

namespace Shoal.Cpue.Results;

/// <summary>A CPUE model and its fit in words, for the terminal and the report.</summary>
internal static class CpueSummary
{
    public static IEnumerable<SettingLine> Settings(CpueProblem problem)
    {
        CpueModel model = problem.Model;
        string correlation = CpueWords.Correlations.WordFor(model.Correlation);
        yield return new(Say("Formula"), model.Formula);
        if (problem.IsDelta && model.PresenceFormula is not null)
        {
            yield return new(Say("Presence"), model.PresenceFormula);
        }

        yield return new(Say("Family"), Say($"{problem.Family}, by {CpueWords.Methods.WordFor(model.Reml)}"));
        yield return new(Say("Correlation"), problem.IsSpatial ? Correlation(problem.Positions!) : Say("none"));
        yield return new(
            Say("Records"),
            Say($"{Decimals(problem.Rows.Length, 0)} of {Decimals(model.Records.Count, 0)}, in {Spans(problem.Years)}")
        );
        Message domain = problem.Domain.Description;
        yield return new(
            Say("Index"),
            problem.Formula.Groupings.Length > 0 ? Say($"{domain}, with random intercepts at zero") : domain
        );

        Message Correlation(Positions positions) =>
            model.GreatCircle
                ? Say($"{correlation} within each year, by great-circle distance over {positions.X} and {positions.Y}")
                : Say($"{correlation} within each year, by Euclidean distance over {positions.X} and {positions.Y}");
    }

    /// <summary>Where the last year stands, and what standardising did to that.</summary>
    public static Message Sentence(CpueFit fit)
    {
        YearEstimate last = fit.Over(CpueFit.ScaledQuantity)[^1];
        return !fit.Converged ? Say("The fit did not converge. Do not use this index.")
            : fit.Yearly.Years.Length == 1 ? Say($"There is an index only for {Plain(last.Year)}.")
            : Say(
                $"In {Plain(last.Year)} the index was {last.Interval.InWords()} times its mean over {Plain(fit.Yearly.Years[0])} to {Plain(last.Year)}. The nominal CPUE was {Number(Nominal(fit)[^1].Scaled)} times its own."
            );
    }

    /// <summary>A sentence that says how the likelihood is approximated, or null if it is exact.</summary>
    public static Message? Approximation(CpueFit fit) => Method(fit) is { } method ? Say($"{method}.") : null;

    /// <summary>The same sentence without its full stop.</summary>
    public static Message? Method(CpueFit fit) =>
        fit.Parts[^1].Spatial is not { Neighbours: int neighbours, Sites: var sites } ? null
        : fit.Model.Likelihood == SpatialLikelihood.Auto
            ? Say(
                $"The likelihood is Vecchia's nearest-neighbour approximation, with {Plain(neighbours)} neighbours, since the exact one would be slow with up to {Count(sites.Groups.Max(year => year.Length), "position")} in a year"
            )
        : Say($"The likelihood is Vecchia's nearest-neighbour approximation, with {Plain(neighbours)} neighbours");

    /// <summary>The nominal CPUE over its mean, in the years that have an index.</summary>
    public static (int Year, double Scaled)[] Nominal(CpueFit fit)
    {
        YearEstimate[] years = [.. fit.Over(CpueFit.NominalQuantity).Where(row => fit.Yearly.Years.Contains(row.Year))];
        double mean = years.Average(row => row.Estimate);
        return Array.ConvertAll(years, row => (row.Year, row.Estimate / mean));
    }

    /// <summary>A row for each year that has records.</summary>
    public static Table Years(CpueFit fit) =>
        fit.Over(CpueYears.Records)
            .Zip(fit.Over(CpueYears.SharePositive), fit.Over(CpueFit.NominalQuantity))
            .Select(row =>
                (
                    row.First.Year,
                    Records: row.First.Estimate,
                    Positive: row.Second.Estimate,
                    Nominal: row.Third.Estimate
                )
            )
            .AsRows()
            .Column(Say("Year"), row => row.Year)
            .Column(Say("Records"), row => Cell.Decimals(row.Records, 0))
            .Column(Say("With a catch"), row => Cell.Percent(row.Positive))
            .Column(Say("Nominal"), row => row.Nominal)
            .Column(Say("Index"), row => fit.Index[row.Year])
            .Column("CV", row => Cell.Decimals(fit.Index.StandardError(row.Year), 3))
            .ToTable("yearly");

    /// <summary>A row for each parameter that is not a coefficient.</summary>
    public static Table Spreads(CpueFit fit) =>
        new(
            "spreads",
            ["", Say("Estimate"), Say("SE")],
            from entry in fit.Spreads
            let name = entry.Name == "range" ? Say($"range, in {fit.Problem.Positions!.Unit}") : entry.Name
            select new Cell[] { name, entry.Value.Value, entry.Value.Se == 0 ? Say("fixed") : entry.Value.Se }
        );

    public static Message Criterion(CpueFit fit) =>
        Say(
            $"{(fit.Model.Reml ? Say("Restricted log-likelihood") : Say("Log-likelihood"))} {Decimals(fit.LogLikelihood, 2)} and AIC {Decimals(fit.Aic, 2)}, with {Count(fit.ParameterCount, "parameter")}, on the scale of the CPUE."
        );
}
