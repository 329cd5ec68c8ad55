using System.Text.Json;
using System.Text.Json.Nodes;
using Shoal.Comparisons;
using Shoal.Documents;
using Shoal.Files.Foreign;
using Shoal.Files.Models;
using Shoal.Files.Results;

namespace Shoal.Files.Comparisons;

/// <summary>Reads what shoal compare is given: results folders, model files, and tables of other programs' trajectories.</summary>
/// <param name="overrides">Changes to every model file.</param>
/// <param name="inputs">The command's files, with the options for its fits.</param>
internal sealed class ComparisonSource(IReadOnlyList<Override> overrides, InputFiles inputs)
{
    private const int MostRuns = 100;

    private readonly List<Message> _warnings = [];

    /// <summary>How the files were read.</summary>
    public List<Message> Notes { get; } = [];

    /// <summary>How the comparison is written. Only the command line can say, since no one model speaks for the rest.</summary>
    public ReportSettings Report { get; } = ReadReport(overrides.Where(IsOfReport));

    public Comparison Read(IReadOnlyList<string> paths)
    {
        string[] names = NamesOf(paths);

        // Every file is read before the first fit, so that a fault in the last is found at once.
        Func<ComparedRun>[] runs = [.. paths.Zip(names).SelectMany(one => Open(one.First, one.Second))];
        Refusals.Require(
            runs.Length >= 2,
            Say("Give two or more results folders, model files or tables of trajectories to compare.")
        );
        Refusals.Require(
            runs.Length <= MostRuns,
            Say($"There are {runs.Length} runs to compare, and the limit is {MostRuns}.")
        );
        if (overrides.FirstOrDefault(given => !IsOfReport(given)) is { } first && !paths.Any(IsModel))
        {
            throw new InputException(
                Say($"{first.Place}: this changes a model file, and none is among those that are compared.")
            );
        }

        return new([.. runs.Select(run => run())], _warnings);
    }

    private static Message OnJanuaryFirst(string name) =>
        Say(
            $"{name} is compared as it was on each January 1, so its last year differs from its own status, which is that at the end of its data."
        );

    private static bool IsOfReport(Override given) => given.Path is ["report", not "level"];

    private static ReportSettings ReadReport(IEnumerable<Override> changes)
    {
        Setting root = Setting.Table([], Origin.Shoal).With(changes);
        CommonKeys.Report.Shape.Check(root);
        return ReportKeys.All.Read(root.Section("report"), new(), new());
    }

    /// <summary>Each one's own name; for a file named model.toml, its folder's. Any that would be alike keep their paths, or their places.</summary>
    private static string[] NamesOf(IReadOnlyList<string> paths)
    {
        string[] names =
        [
            .. paths
                .Select(path => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)))
                .Select(path =>
                    Directory.Exists(path) ? Path.GetFileName(path)
                    : Path.GetFileName(path) is ResultFiles.ModelName or "input.dat" or "years.csv"
                        ? Path.GetFileName(Path.GetDirectoryName(path))!
                    : Path.GetFileNameWithoutExtension(path)
                ),
        ];
        return
        [
            .. names.Select(
                (name, i) =>
                    names.Count(name) == 1 ? name
                    : paths.Count(path => path == paths[i]) == 1 ? paths[i]
                    : $"{name} ({Plain(i + 1)})"
            ),
        ];
    }

    private static Interval IntervalOf(JsonNode quantity, double level) =>
        quantity["estimate"] is null
            ? new(NumberOf(quantity["q50"]), NumberOf(quantity["lower"]), NumberOf(quantity["upper"]))
            : Interval.LogNormal(new Estimate(NumberOf(quantity["estimate"]), NumberOf(quantity["se"])), level);

    private static double NumberOf(JsonNode? node) => node?.GetValue<double>() ?? double.NaN;

    private bool IsModel(string path) =>
        !Directory.Exists(path)
        && (ModelSettings.IsModelFile(path) || ForeignFiles.AsSettings([path], inputs) is not null);

    private IEnumerable<Func<ComparedRun>> Open(string path, string name)
    {
        if (IsModel(path))
        {
            Refusals.Require(
                !ModelSettings.IsExperiment([path], inputs),
                Say($"{path} is an experiment's file. Run it first, and compare its results folder.")
            );
            ModelSource source = ModelSource.Load([path], [.. overrides.Where(given => !IsOfReport(given))], inputs);
            Notes.AddIf(source.Model.Family.TakesTimedData, OnJanuaryFirst(name));
            return [() => ComparedRun.Of(name, source.Fit(inputs.Options))];
        }

        return (Directory.Exists(path) ? OfFolder(path, name) : OfTable(path, name)).Select(run =>
            (Func<ComparedRun>)(() => run)
        );
    }

    private ComparedRun[] OfTable(string path, string name)
    {
        TrajectoryTable[] tables = TrajectoryTable.Read(path, inputs);
        ComparedRun[] runs =
        [
            .. tables.SelectMany(table =>
                table.Runs(tables.Length == 1 ? name : $"{name}: {table.Sheet}", "run", "scenario", "model")
            ),
        ];
        string[] unused = [.. tables.SelectMany(table => table.Unused).Distinct()];
        Notes.Add(
            Say(
                $"{path}: trajectories of {List(runs.SelectMany(run => run.Years).Select(row => row.Quantity).Distinct())}."
            )
        );
        Notes.AddIf(unused.Length > 0, Say($"{path}: the columns {List(unused)} are not used."));
        return runs;
    }

    /// <summary>An experiment stands for its ensembles, or if it has none, for its runs.</summary>
    private ComparedRun[] OfFolder(string path, string name)
    {
        string file = Path.Combine(path, "summary.json");
        Refusals.Require(File.Exists(file), Say($"'{path}' is not a results folder, since it has no summary.json."));
        try
        {
            JsonNode summary = JsonNode.Parse(inputs.Read(file, FileLimits.TableBytes, cause => new(cause)))
                ?? throw new JsonException();
            Refusals.Require(
                NumberOf(summary["format"]) == Json.Format,
                Say($"{file}: this version of Shoal reads only results of format {Json.Format}.")
            );
            string kind = summary["model"]?.GetValue<string>() ?? "";
            bool isEnsemble = summary["ensembles"] is JsonArray { Count: > 0 };
            Refusals.Require(
                kind == "experiment" || inputs.Families.All.Any(family => family.Name == kind),
                Say($"'{path}' holds a {kind}, which has no one trajectory to compare.")
            );
            Notes.AddIf(summary["status_time"] is not null, OnJanuaryFirst(name));
            ComparedRun[] runs = TrajectoryTable
                .Read(Path.Combine(path, isEnsemble ? "ensemble_years.csv" : "years.csv"), inputs)[0]
                .Runs(name, isEnsemble ? "ensemble" : "run");
            return runs is not [var only]
                ? runs
                :
                [
                    only with
                    {
                        Quantities = ComparedRun
                            .Scalars.Where(quantity =>
                                summary["quantities"]?[quantity] is not null
                                && (
                                    only.Has(QuantityNames.BOverTarget)
                                    || !TargetNames.OfOthers.Scalars.Contains(quantity)
                                )
                            )
                            .ToDictionary(
                                quantity => quantity,
                                quantity => IntervalOf(summary["quantities"]![quantity]!, only.Level)
                            ),
                        Converged = isEnsemble || summary["converged"]?.GetValue<bool>() == true,
                        Unit = (summary["base_case"] ?? summary)["unit"]?.GetValue<string>(),
                        IsInformed = !summary.AsObject().ContainsKey("kobe") || summary["kobe"] is not null,
                        Model = ModelIn(
                            summary["base_case"] is null ? path : Path.Combine(path, ResultFiles.BaseFolder),
                            isExpected: kind != "experiment"
                        ),
                    },
                ];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            throw new InputException(Say($"{file} is damaged. Run the command that made the folder again."));
        }
    }

    /// <summary>Null if the folder has no model that can be read. Its trajectories are compared all the same.</summary>
    private ModelRecord? ModelIn(string folder, bool isExpected)
    {
        string path = Path.Combine(folder, ResultFiles.ModelName);
        if (!isExpected && !File.Exists(path))
        {
            return null;
        }

        // A model that was edited after its fit is no account of these results.
        bool isAsWritten =
            File.Exists(path)
            && RunRecord
                .FilesOf(folder)
                ?.Where(file =>
                    file.Key == ResultFiles.ModelName || file.Key.StartsWith("data/", StringComparison.Ordinal)
                )
                .All(file => RunRecord.IsAsWritten(folder, file.Key, file.Value)) != false;
        ModelRecord? model = isAsWritten
            ? InputException.Or<ModelRecord?>(() => new(ModelSource.Load([path], [], inputs).Model), _ => null)
            : null;
        _warnings.AddIf(
            model is null,
            Say(
                $"The model or the data in '{folder}' are missing, or were changed after the fit, so its settings and data are not compared."
            )
        );
        return model;
    }
}
