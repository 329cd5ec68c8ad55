using System.Globalization;
using Shoal.Cpue;
using Shoal.Cpue.Formulas;
using Shoal.Cpue.Setup;
using Shoal.Files.Models;
using Shoal.Files.Results;
using static Shoal.Files.Models.TomlText;

namespace Shoal.Files.Cpue;

/// <summary>The files of a CPUE model's results folder.</summary>
internal static class CpueFiles
{
    private const string Records = "data/records.csv",
        Grid = "data/grid.csv";

    public static List<OutputFile> Of(CpueProblem problem, FigureFormats figures) =>
        [
            new("model.toml", Settings(problem, figures)),
            Data(Records, problem.Given),
            .. problem.Domain.Given is { } cells ? [Data(Grid, cells)] : Array.Empty<OutputFile>(),
        ];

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
            ("caveats", Texts(problem.Caveats.In(Language.English)))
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
