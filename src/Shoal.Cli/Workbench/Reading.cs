using Shoal.Files;
using Shoal.Files.Models;
using Shoal.Files.Tables;
using Shoal.Files.Toml;

namespace Shoal.Cli.Workbench;

/// <summary>A model as far as it could be read. Where its data raise a question, the rest is read with the likeliest answer.</summary>
internal sealed class Reading
{
    private readonly List<Remedy> _questions = [];

    public Reading(SettingsFile file, InputFiles inputs)
    {
        File = file;
        Inputs = inputs;
        try
        {
            Source = StarterModel.LoadGuessing(
                guesses => new((file.Root ?? throw file.Fault!).CopyAs([]).With(guesses), inputs, []),
                [],
                _questions
            );
            var scope = new Scope();
            Written = Source.Located(() => Source.Model.Write(Source.Model.Common, scope));
            Tables = scope.Tables;
            Confirmations = [.. Source.Data.StockReader?.Confirmations() ?? []];
        }
        catch (InputException fault)
        {
            Fault = fault;
        }
    }

    public SettingsFile File { get; }

    public InputFiles Inputs { get; }

    /// <summary>Null if there is a <see cref="Fault"/>. It must not be fitted while there are questions.</summary>
    public ModelSource? Source { get; }

    /// <summary>What no answer would mend.</summary>
    public InputException? Fault { get; }

    /// <summary>Those that must be answered before a fit.</summary>
    public IReadOnlyList<Remedy> Questions => _questions;

    /// <summary>Those that a fit goes ahead without.</summary>
    public IReadOnlyList<Remedy> Confirmations { get; } = [];

    /// <summary>Its settings with every default filled in.</summary>
    public Setting? Written { get; }

    /// <summary>Its data as the model takes them.</summary>
    public IReadOnlyList<Documents.Table> Tables { get; } = [];

    /// <summary>Why it cannot be fitted as it stands; null if it can.</summary>
    public InputException? Obstacle => _questions is [var first, ..] ? new(first.Fault!) : Fault;

    /// <summary>The model as its file states it.</summary>
    public ModelSource Model => Obstacle is { } obstacle ? throw obstacle : Source!;

    /// <summary>Each of its tables, with what the model makes of the cells. Of a model that cannot be read, they are only cells.</summary>
    public (Grid Grid, CellUse[] Uses)[] Grids()
    {
        lock (Inputs.Gate)
        {
            return Source is not null
                ? [.. Source.Data.Uses().GroupBy(use => use.Grid, (grid, uses) => (grid, uses.ToArray()))]
                :
                [
                    .. File.FilesIn("data")
                        .Where(path => !ModelSettings.IsModelFile(path))
                        .SelectMany(Cells)
                        .Select(grid => (grid, Array.Empty<CellUse>())),
                ];
        }

        List<Grid> Cells(string path) =>
            InputException.Or(
                () =>
                    TableReader.Grids(
                        new Setting([], Origin.Shoal, path),
                        new TableOptions(null, File.Root!.Section("data")),
                        Inputs
                    ),
                _ => []
            );
    }
}
