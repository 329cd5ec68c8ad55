using Shoal.Checks;
using Shoal.Numerics;
using Shoal.Production;

namespace Shoal.Files.Results;

/// <summary>Writes the CSV files of results.</summary>
internal static class ResultTables
{
    /// <param name="table">The table.</param>
    /// <param name="folder">Where it goes within the results, ending in a slash.</param>
    public static OutputFile File(ResultTable table, string folder = "") => new($"{folder}{table.Name}.csv", stream =>
        {
            using var csv = new CsvOutput(stream, table.Columns, table.Text);
            foreach (Cell[] row in table.Rows)
            {
                foreach (Cell cell in row)
                {
                    if (cell.Text is { } text)
                    {
                        csv.Text(text);
                    }
                    else
                    {
                        csv.Number(cell.Number);
                    }
                }

                csv.EndRow();
            }
        });

    public static ResultTable Years(ProductionFit fit) => new("years", YearEstimates.Columns, fit.Years.Select(row => row.Cells(fit.Model.Level)));

    public static ResultTable Verdicts(CheckResults results) =>
        new(
            "checks",
            ["check", "value", "limit", "verdict", "message"],
            results.Checks.Values.Select(check =>
                new Cell[] { check.Name, check.Value, check.Kind.Limit.ToString("from "), check.Verdict.Word(), check.Message }
            )
        );

    public static ResultTable Truth(SimulatedData simulated) =>
        new(
            "truth",
            ["quantity", "year", "value"],
            [
                .. simulated.Truth.Select(entry => new Cell[] { entry.Key, "", entry.Value }),
                .. simulated.TruthByYear.SelectMany(series => series.ObservedYears.Select(year => new Cell[] { series.Name, year, series[year] })),
            ]
        );

    public static void WriteDraws(Stream stream, ProductionFit fit) =>
        WriteDraws(
            stream,
            [
                .. fit.Quantities,
                .. fit.Criteria is { } criteria ? [new("deviance", criteria.Deviance)] : Array.Empty<KeyValuePair<string, PosteriorSummary>>(),
            ],
            fit.Draws.Run
        );

    public static void WriteDraws(Stream stream, KeyValuePair<string, PosteriorSummary>[] quantities, Numerics.Sampling.SamplerRun run)
    {
        ReadOnlyMemory<double>[] columns = [.. quantities.Select(quantity => quantity.Value.Draws)];
        using var csv = new CsvOutput(stream, [".chain", ".iteration", ".draw", .. quantities.Select(quantity => quantity.Key)]);
        for (int draw = 0, perChain = run.DrawsPerChain; draw < run.Chains * perChain; draw++)
        {
            csv.Number((draw / perChain) + 1);
            csv.Number((draw % perChain) + 1);
            csv.Number(draw + 1);
            foreach (ReadOnlyMemory<double> column in columns)
            {
                csv.Number(column.Span[draw]);
            }

            csv.EndRow();
        }
    }
}
