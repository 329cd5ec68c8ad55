using Shoal.Cpue;
using Shoal.Cpue.Setup;
using Shoal.Files.Models;
using Shoal.Files.Settings;
using Shoal.Files.Stocks;
using Shoal.Files.Tables;

namespace Shoal.Files.Cpue;

/// <summary>A CPUE model as read from its file.</summary>
internal sealed class CpueSource : ModelSource
{
    private readonly List<LogbookReader> _readers = [];
    private bool _hasWorkbook;

    public CpueSource(Setting root, InputFiles inputs, IEnumerable<string> notes)
        : base(root, inputs)
    {
        // The runs of an experiment share their tables, on which reading leaves remarks.
        lock (inputs.Gate)
        {
            Problem = Located(() => new CpueProblem(Read(root.Section("data"), root.Section("cpue"), root.Section("index"))));
            SheetRule.CheckShared(root.Section("data"), _hasWorkbook);
            Notes =
            [
                .. notes,
                .. _readers.Select((reader, i) => reader.Describe(i == 0 ? Problem.Given.Columns.Select(column => column.Name) : null)),
                .. Problem.Notes.In(Language.English),
            ];
            Idle = [.. CpueIdleKeys.Of(root, Problem).Notes];
        }
    }

    public CpueProblem Problem { get; }

    public override IModel Bound => new Standardisation(Problem);

    public override IReadOnlyList<string> Notes { get; }

    public static LogbookReader Open(Setting entry, Setting data, InputFiles inputs, bool needsYears)
    {
        Setting file = entry.FileEntry();
        var options = new TableOptions(entry, data);
        string path = file.AsList is null ? file.FilePath() : throw file.Fault("name one file.");
        return inputs.Once($"{path}\n{options.Signature}\n{needsYears}", () =>
            new LogbookReader(RecordTable.Read(file, options, inputs), options, needsYears)
        );
    }

    private CpueModel Read(Setting data, Setting cpue, Setting index)
    {
        var model = new CpueModel { Records = Open(data.Required("records"), data, needsYears: true), Formula = cpue.Required("formula").Text() };
        return model with
        {
            Common = new() { Figures = FiguresOf(Settings) },
            Title = Settings["title"]?.Text(),
            Family = cpue["family"]?.Choice(CpueWords.Families) ?? model.Family,
            PresenceFormula = cpue["presence_formula"]?.Text(),
            DropZeros = cpue["zeros"]?.Choice(CpueWords.Zeros) ?? false,
            Reml = cpue["method"]?.Choice(CpueWords.Methods) ?? false,
            Correlation = cpue["correlation"]?.Choice(CpueWords.Correlations) ?? model.Correlation,
            Coordinates =
                cpue["coordinates"] is not { } pair ? null
                : pair.Items is [var x, var y] ? (x.Text(), y.Text())
                : throw pair.Fault("name two columns, as [\"lon\", \"lat\"]."),
            GreatCircle = cpue["distance"]?.Choice(CpueWords.Distances) ?? false,
            Range = cpue["range"]?.Number(),
            Nugget = cpue["nugget"]?.Number(),
            Likelihood = cpue["likelihood"]?.Choice(CpueWords.Likelihoods) ?? model.Likelihood,
            Neighbours = cpue["neighbours"]?.Integer() ?? model.Neighbours,
            FirstYear = data["first_year"]?.Integer(),
            LastYear = data["last_year"]?.Integer(),
            Complete = [.. data["complete"]?.Items.Select(item => item.Text()) ?? []],
            Caveats = [.. data["caveats"]?.Items.Select(item => item.Text()) ?? []],
            IndexName = index["name"] is { } name ? Folding.Name(name.Scalar()) : model.IndexName,
            At = index.Section("at").Entries.ToDictionary(entry => entry.Key, entry => Spelt(entry.Value)),
            Grid = data["grid"] is { } grid ? Open(grid, data, needsYears: false) : null,
            Area = index["area"] is { } area ? Spelt(area) : null,
            CellSize = index["cell"]?.Number(),
            Level = Settings.Section("report")["level"]?.Number() ?? model.Level,
            Seed = Settings.Section("sampler")["seed"]?.Long() ?? model.Seed,
        };

        static string Spelt(Setting value) => value.IsNumber ? value.Describe() : value.Text();
    }

    private Logbook Open(Setting entry, Setting data, bool needsYears)
    {
        foreach ((string key, Setting stray) in entry.AsTable ?? [])
        {
            if (key is "series_column" or "stock_column" || (key == "year_column" && !needsYears))
            {
                throw stray.Fault(
                    key == "year_column" ? "a grid has years only if it has a column named year." : "this is for an assessment's tables of series."
                );
            }
        }

        _readers.Add(Open(entry, data, Inputs, needsYears));
        _hasWorkbook |= SheetRule.CheckOwn(entry, Inputs);
        return _readers[^1].Logbook;
    }
}
