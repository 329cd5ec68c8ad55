using System.Globalization;
using System.Text.Json;
using Shoal.Cpue;
using Shoal.Cpue.Formulas;
using Shoal.Cpue.Results;
using Shoal.Cpue.Setup;
using Shoal.Files.Models;
using Shoal.Files.Results;
using Shoal.Production;
using static Shoal.Files.Models.TomlText;

namespace Shoal.Files.Cpue;

/// <summary>The files of a CPUE model's results folder.</summary>
internal static class CpueFiles
{
    private const string Records = "data/records.csv",
        Grid = "data/grid.csv";

    /// <summary>The steps of the index take a refit each, so their table comes only with a report, which has made them.</summary>
    public static List<OutputFile> Of(CpueFit fit, FigureFormats figures, bool withSteps)
    {
        return
        [
            new("summary.json", stream => JsonOutput.WriteObject(stream, json => WriteSummary(json, fit))),
            .. CpueTables.Of(fit, withSteps).Select(table => ResultTables.File(table)),
            new("model.toml", Settings(fit.Problem, figures)),
            Data(Records, fit.Problem.Given),
            .. fit.Problem.Domain.Given is { } cells ? [Data(Grid, cells)] : Array.Empty<OutputFile>(),
        ];
    }

    private static void WriteSummary(Utf8JsonWriter json, CpueFit fit)
    {
        (CpueProblem problem, CpueModel model) = (fit.Problem, fit.Model);
        SummaryJson.WriteHeading(json, CpueKeys.Kind, model.Title, fit.Converged, fit.Warnings);
        json.Strings("notes", [.. problem.Notes, .. new[] { CpueSummary.Approximation(fit) }.OfType<string>()]);
        json.Numbers(("first_year", problem.Years[0]), ("last_year", problem.Years[^1]), ("level", model.Level));
        json.WriteString("family", problem.Family);
        json.WriteString("method", CpueWords.Methods.WordFor(model.Reml));
        json.WriteString(
            "likelihood",
            CpueWords.Likelihoods.WordFor(fit.Parts[^1].Spatial?.Neighbours is null ? SpatialLikelihood.Exact : SpatialLikelihood.Vecchia)
        );
        json.ObjectOfNumbers("records", ("read", model.Records.Count), ("used", problem.Rows.Length));
        json.ObjectOfNumbers("excluded", [.. fit.Excluded.Select(cause => (cause.Key, (double)cause.Value))]);
        SummaryJson.WriteEstimates(json, fit.Quantities);
        json.Numbers(("log_likelihood", fit.LogLikelihood), ("parameters", fit.ParameterCount), ("aic", fit.Aic), ("bic", fit.Bic));
        json.WriteStartObject("objective");
        json.Numbers(("total", -fit.LogLikelihood));
        json.ObjectOfNumbers(
            "components",
            [.. fit.Parts.Select(part => (part.Design.Name, -part.Fit.LogLikelihood)), ("jacobian", 0 - fit.Parts.Sum(part => part.Jacobian))]
        );
        json.WriteEndObject();
        json.ObjectOfNumbers("influence", [.. fit.Diagnostics.Influences.Select(term => (term.Part.Prefix + term.Term, term.Overall))]);
        json.WriteStartObject("moran");
        foreach (ResidualStage stage in fit.Residuals.Stages)
        {
            json.ObjectOfNumbers(stage.Name, ("i", stage.Moran.I), ("expected", stage.Moran.Expected), ("sd", stage.Moran.Sd), ("p", stage.Moran.P));
        }

        json.WriteEndObject();
    }

    private static string Settings(CpueProblem problem, FigureFormats figures)
    {
        CpueModel model = problem.Model;
        TomlDocument file = TomlDocument.OfRun(CpueKeys.Kind, model.Title);
        file.Section(
            "data",
            ("records", TomlText.Of(Records)),
            ("grid", model.Grid is null ? null : TomlText.Of(Grid)),
            ("layout", TomlText.Of("plain")),
            ("delimiter", TomlText.Of("comma")),
            ("year_column", TomlText.Of(problem.Year)),
            ("first_year", Maybe(model.FirstYear)),
            ("last_year", Maybe(model.LastYear)),
            ("complete", Texts(model.Complete)),
            ("caveats", Texts(problem.Caveats))
        );
        file.Section(
            "cpue",
            ("formula", Text(model.Formula)),
            ("family", Text(problem.Family)),
            ("presence_formula", Text(problem.IsDelta ? model.PresenceFormula : null)),
            ("zeros", Text(CpueWords.Zeros.WordFor(model.DropZeros))),
            ("method", Text(CpueWords.Methods.WordFor(model.Reml))),
            ("correlation", Text(CpueWords.Correlations.WordFor(model.Correlation))),
            ("coordinates", Texts(problem.Positions is { } positions ? [positions.X, positions.Y] : [])),
            ("distance", Text(CpueWords.Distances.WordFor(model.GreatCircle))),
            ("range", Maybe(model.Range)),
            ("nugget", Maybe(model.Nugget)),
            ("likelihood", Text(CpueWords.Likelihoods.WordFor(model.Likelihood))),
            ("neighbours", Maybe(model.Neighbours))
        );
        file.Section(
            "index",
            ("name", Text(model.IndexName)),
            (
                "at",
                problem.Domain.Held.Count == 0
                    ? null
                    : Table([
                        .. problem.Domain.Held.Select(column =>
                            (Key(column.Name), column.Labels is null ? Maybe(column.Values[0]) : Text(column.LabelOf(column.Values[0])))
                        ),
                    ])
            ),
            ("area", Text(model.Grid is null ? null : model.Area ?? "area")),
            ("cell", Maybe(model.CellSize))
        );
        file.Section("sampler", ("seed", model.Seed.ToString(CultureInfo.InvariantCulture)));
        file.Report(model.Level, figures);
        return file.ToString();

        static string? Text(string? text) => text is null ? null : TomlText.Of(text);

        static string? Texts(IReadOnlyList<string> texts) => texts.Count == 0 ? null : List(texts.Select(TomlText.Of));
    }

    /// <summary>The columns that the model read, with every row, so that those left out are counted again.</summary>
    private static OutputFile Data(string path, Frame frame) => new(path, stream =>
        {
            LogbookColumn[] columns = [.. frame.Columns.DefaultIfEmpty(new("cell", Enumerable.Range(1, frame.Count).Select(cell => (double)cell)))];
            using var csv = new CsvOutput(stream, [.. columns.Select(column => column.Name)], columns.SelectMany(column => column.Labels ?? []));
            for (int row = 0; row < frame.Count; row++)
            {
                foreach (LogbookColumn column in columns)
                {
                    double value = column.Values[row];
                    if (column.Labels is null && double.IsFinite(value))
                    {
                        csv.Number(value);
                    }
                    else
                    {
                        csv.Text(double.IsFinite(value) ? column.LabelOf(value) : "NA");
                    }
                }

                csv.EndRow();
            }
        });
}
