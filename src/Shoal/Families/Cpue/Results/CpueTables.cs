using Shoal.Cpue.Setup;
using Shoal.Data;

namespace Shoal.Cpue.Results;

/// <summary>A CPUE model's results as tables.</summary>
internal static class CpueTables
{
    /// <param name="fit">The fit.</param>
    /// <param name="withSteps">Whether to refit the model term by term, as the report does.</param>
    public static IEnumerable<Table> Of(CpueFit fit, bool withSteps)
    {
        Series index = fit.Index;
        Logbook records = fit.Model.Records;
        IEnumerable<int> years = Enumerable.Range(index.FirstYear, index.LastYear - index.FirstYear + 1);
        return
        [
            SeriesTables.Values("index", [index], years),
            SeriesTables.Of("se", [index], years, (series, year) => series.StandardError(year)),
            SeriesTables.Covariance("covariance", [index]),
            new(
                "coefficients",
                ["part", "term", "estimate", "se"],
                [
                    .. from part in fit.Parts
                    from entry in part.Reported()
                    select new Cell[] { part.Design.Name, entry.Name, entry.Value.Value, entry.Value.Se },
                ]
            ),
            Effects(fit.Effects),
            new(
                "influence",
                ["part", "term", "year", "influence"],
                fit.Influences.SelectMany(term =>
                    term.Years.Select(
                        (year, t) => new Cell[] { term.Part.Design.Name, term.Term, year, term.Ratios[t] }
                    )
                )
            ),
            new(
                "residuals",
                [records.Rows.Word, "year", "part", "cpue", "fitted", "residual", "decorrelated"],
                fit.Parts.SelectMany(Residuals)
            )
            {
                Text = [],
            },
            new(
                "excluded",
                [records.Rows.Word, "cause"],
                fit.Problem.Excluded.SelectMany(cause =>
                    cause.Rows.Select(row => new Cell[] { records.Rows.Number(row), cause.Cause })
                )
            ),
            .. withSteps ? [Steps(fit.Steps)] : Array.Empty<Table>(),
        ];
    }

    private static Table Effects(Effect[] effects) =>
        (
            from effect in effects
            from line in effect.Lines
            from point in line.Points
            select (Effect: effect, line.Level, Point: point)
        )
            .AsRows()
            .Columns(["part", "column"], row => [row.Effect.Part.Design.Name, row.Effect.Column])
            .Column("value", row => row.Effect.IsFactor ? row.Point.Label : row.Point.X)
            .Columns(["by", "by_value"], row => [row.Effect.By ?? "", row.Level])
            .Columns(["ratio", "lower", "upper"], row =>
                [row.Point.Ratio.Estimate, row.Point.Ratio.Lower, row.Point.Ratio.Upper]
            )
            .ToTable("effects");

    private static Table Steps(Step[] steps) =>
        new(
            "steps",
            ["step", "added", "AIC", "year", "index_scaled"],
            steps.SelectMany(
                (step, i) =>
                    step.Index.Years.Zip(step.Index.Scaled, (year, scaled) =>
                        new Cell[] { i + 1, step.Name, step.Aic, year, scaled }
                    )
            )
        );

    private static IEnumerable<Cell[]> Residuals(Part part)
    {
        CpueProblem problem = part.Design.Problem;
        string name = part.Design.Name;
        return part.Design.Members.Select(
            (record, i) =>
                new Cell[]
                {
                    problem.Model.Records.Rows.Number(problem.Rows[record]),
                    problem.YearOf[record],
                    name,
                    problem.Cpue(record),
                    Short(part.MeanOf(part.Residuals.Predictors[i]) - problem.Response.Shift),
                    Short(part.Residuals.Values[i]),
                    Short(part.Residuals.Decorrelated[i]),
                }
        );

        // Seven digits keep a file of a million rows small.
        static double Short(double value) =>
            Math.Abs(value) is > 1e-20 and < 1e20 ? (double)(decimal)(float)value : value;
    }
}
