using Shoal.Cpue.Formulas;
using Shoal.Cpue.Setup;
using Shoal.Data;
using Shoal.Spelling;

namespace Shoal.Cpue.Keys;

/// <summary>A first model for a logbook, from the names of its columns.</summary>
internal sealed class CpueStarter : IStarter
{
    /// <summary>A table with no more rows in a year than this is a yearly or a quarterly series, and no logbook.</summary>
    private const int MostPerYearOfSeries = 4;

    private static readonly Vocabulary Vessel = new(
        "vessel vesselid ship boat callsign mmsi barco buque navire 船名 船号 渔船"
    );
    private static readonly Vocabulary Effort = new(
        "hours hrs days duration tows sets horas dias heures jours lances duree duracion 小时 作业时间 作业天数 网次"
    );

    public string FileKey => "records";

    public Setting Needed(Setting root, IDataSource data)
    {
        Setting file = root.Required("data").Required(FileKey);
        Logbook records = data.Records(file, needsYears: true);
        string? caught = Numbers(Vocabulary.Catch);
        string? effort = Numbers(Vocabulary.Effort) ?? Numbers(Effort);
        string response = (caught is null || effort is null ? null : $"{caught} / {effort}")
            ?? Numbers(Vocabulary.Index)
            ?? Numbers(new("density"))
            ?? caught
            ?? throw new InputException(
                Say(
                    $"{file.Text()}: no column is named like a catch or a CPUE. Rename one, or write the model file by hand: the manual has an example."
                )
            );
        Positions? positions = Positions.Of(new CpueModel { Records = records, Formula = "" });
        string?[] terms =
        [
            $"factor({FormulaText.Quoted(records.YearColumn)})",
            records.Find("month") is { } month && month.Values.Distinct().Skip(1).Any()
                ? $"factor({FormulaText.Quoted(month.Name)})"
                : null,
            .. new[] { positions?.X, positions?.Y }
                .OfType<string>()
                .Select(name => $"spline({FormulaText.Quoted(name)}, 3)"),
            Array.Find(records.Names, Vessel.IsIn) is { } vessel ? $"(1 | {FormulaText.Quoted(vessel)})" : null,
        ];
        return Setting.Of(
            (
                "cpue",
                Setting.Of(
                    ("formula", $"{response} ~ {string.Join(" + ", terms.OfType<string>())}"),
                    ("family", "delta-lognormal")
                )
            )
        );

        string? Numbers(Vocabulary words) =>
            records
                .Names.Where(words.IsIn)
                .OrderBy(name => !words.Is(name))
                .FirstOrDefault(name => records.Find(name) is { Labels: null } or { Stray: not null })
                is { } found
                ? FormulaText.Quoted(found)
                : null;
    }

    public bool Suits(IModel model)
    {
        Logbook records = ((Standardisation)model).Problem.Model.Records;
        return records.Count > MostPerYearOfSeries * records.Find(records.YearColumn)!.Values.Distinct().Count();
    }

    public Setting Guesses(IModel model)
    {
        CpueProblem problem = ((Standardisation)model).Problem;
        string formula = problem.Model.Formula;
        string[] unused =
        [
            .. problem
                .Model.Records.Names.Where(name =>
                    !formula.Contains(FormulaText.Quoted(name), StringComparison.Ordinal)
                )
                .Take(12),
        ];
        Positions? at = problem.Positions;
        Setting cpue = Setting.Of(
            (
                "formula",
                Setting.Guess(
                    formula,
                    Say("add what else changes catchability")
                        + (
                            unused is []
                                ? ""
                                : Say($". Not used: {string.Join(", ", unused.Select(name => TomlText.Of(name)))}")
                        )
                )
            ),
            ("family", Setting.Guess(problem.Values.Contains(0) ? "delta-lognormal" : "lognormal")),
            ("correlation", at is null ? Setting.Example("exponential") : Setting.Guess("exponential")),
            ("coordinates", at is null ? Setting.Example(Setting.Of(["x", "y"])) : Setting.Of([at.X, at.Y])),
            ("distance", at is null ? null : "great-circle")
        );
        return Setting.Of(("cpue", cpue));
    }
}
