using Shoal.Numerics;
using Shoal.Production;

namespace Shoal.Files.Results;

/// <summary>Writes years.csv and draws.csv.</summary>
internal static class ResultTables
{
    public static void WriteYears(Stream stream, ProductionFit fit)
    {
        using var csv = new CsvOutput(
            stream,
            ["stock", "series", "year", "quantity", "estimate", "se", "lower", "upper", "level"],
            fit.Years.Select(row => row.Series ?? "")
        );
        foreach (YearEstimate row in fit.Years)
        {
            csv.Text(null);
            csv.Text(row.Series);
            csv.Number(row.Year);
            csv.Text(row.Quantity);
            csv.Number(row.Estimate);
            csv.Number(row.Se);
            csv.Number(row.Lower);
            csv.Number(row.Upper);
            csv.Number(fit.Model.Level);
            csv.EndRow();
        }
    }

    public static void WriteDraws(Stream stream, ProductionFit fit)
    {
        KeyValuePair<string, PosteriorSummary>[] quantities =
        [
            .. fit.Quantities,
            .. fit.Criteria is { } criteria ? [new("deviance", criteria.Deviance)] : Array.Empty<KeyValuePair<string, PosteriorSummary>>(),
        ];
        ReadOnlyMemory<double>[] columns = [.. quantities.Select(quantity => quantity.Value.Draws)];
        using var csv = new CsvOutput(stream, [".chain", ".iteration", ".draw", .. quantities.Select(quantity => quantity.Key)]);
        for (int draw = 0, perChain = fit.Draws.Run.DrawsPerChain; draw < fit.Draws.Count; draw++)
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
