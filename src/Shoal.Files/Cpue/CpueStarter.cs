using Shoal.Cpue;
using Shoal.Cpue.Formulas;
using Shoal.Cpue.Setup;
using Shoal.Files.Models;
using Shoal.Files.Settings;
using Shoal.Files.Tables;
using static Shoal.Files.Models.TomlText;

namespace Shoal.Files.Cpue;

/// <summary>A first model for a logbook, from the names of its columns.</summary>
internal static class CpueStarter
{
    private static readonly Vocabulary Vessel = new("vessel vesselid ship boat callsign mmsi barco buque navire 船名 船号 渔船"),
        Effort = new("hours hrs days duration tows sets horas dias heures jours lances duree duracion 小时 作业时间 作业天数 网次");

    /// <summary>The model, with the formula and the family guessed.</summary>
    public static CpueSource Guess(string path, IReadOnlyList<Override> overrides)
    {
        var inputs = new InputFiles();
        Setting root = Setting
            .Table([], new Origin("the command line", ""))
            .With([new($"model={Of(CpueKeys.Kind)}", path), new($"data.records={Of(path)}", path), .. overrides]);
        Logbook records = CpueSource.Open(root.Section("data").Required("records"), root.Section("data"), inputs, needsYears: true).Logbook;
        (string? caught, string? effort) = (Numbers(Vocabulary.Catch), Numbers(Vocabulary.Effort) ?? Numbers(Effort));
        string response =
            caught is not null && effort is not null
                ? $"{caught} / {effort}"
                : Numbers(Vocabulary.Index)
                    ?? Numbers(new("density"))
                    ?? caught
                    ?? throw new InputException(
                        $"{path}: no column is named like a catch or a CPUE. Rename one, or write the model file by hand: the manual has an example."
                    );
        Positions? positions = Positions.Of(new CpueModel { Records = records, Formula = "" });
        string?[] terms =
        [
            $"factor({FormulaText.Quoted(records.YearColumn)})",
            records.Find("month") is { } month && month.Values.Distinct().Skip(1).Any() ? $"factor({FormulaText.Quoted(month.Name)})" : null,
            .. new[] { positions?.X, positions?.Y }.OfType<string>().Select(name => $"spline({FormulaText.Quoted(name)}, 3)"),
            Array.Find(records.Names, Vessel.IsIn) is { } vessel ? $"(1 | {FormulaText.Quoted(vessel)})" : null,
        ];
        Override[] guesses =
        [
            new($"cpue.formula={Of($"{response} ~ {string.Join(" + ", terms.OfType<string>())}")}", "a guess"),
            new("cpue.family=delta-lognormal", "a guess"),
        ];
        return new CpueSource(root.With(guesses), inputs, []);

        string? Numbers(Vocabulary words) =>
            records
                .Names.Where(words.IsIn)
                .OrderBy(name => !words.Is(name))
                .FirstOrDefault(name => records.Find(name) is { Labels: null } or { Stray: not null })
                is { } found
                ? FormulaText.Quoted(found)
                : null;
    }

    public static string Text(CpueProblem problem, string data) =>
        $$"""
            #:schema ./{{JsonSchema.CpueFileName}}
            # A Shoal model file for a CPUE index. Look over each GUESS, and then run: shoal fit model.toml
            format = {{Of(ModelKeys.Format)}}
            model = "cpue"
            # title = "The fleet's name"

            [data]
            {{data}}

            [cpue]
            formula = {{Of(problem.Model.Formula)}}  # GUESS: add what else changes catchability{{Unused(problem)}}
            family = "{{(problem.Values.Contains(0) ? "delta-" : "")}}lognormal"  # GUESS: lognormal, gamma, delta-lognormal, delta-gamma or tweedie
            {{(problem.Positions is null ? "# " : "")}}correlation = "exponential"  # GUESS: or none, gaussian, spherical, linear
            {{(
                problem.Positions is { } at
                    ? $"coordinates = {List([Of(at.X), Of(at.Y)])}\ndistance = \"great-circle\""
                    : "# coordinates = [\"x\", \"y\"]"
            )}}

            """;

    private static string Unused(CpueProblem problem) =>
        problem.Model.Records.Names.Where(name => !problem.Model.Formula.Contains(FormulaText.Quoted(name), StringComparison.Ordinal)).ToArray()
            is [_, ..] names
            ? $". Not used: {string.Join(", ", names.Take(12).Select(Of))}"
            : "";
}
