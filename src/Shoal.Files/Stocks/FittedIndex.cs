using Shoal.Data;
using Shoal.Files.Models;
using Shoal.Files.Results;
using Shoal.Files.Tables;

namespace Shoal.Files.Stocks;

/// <summary>The index of a CPUE model that an assessment names among its data.</summary>
internal static class FittedIndex
{
    /// <summary>The model is fitted once, however many runs use it.</summary>
    public static Source Read(Setting file, InputFiles inputs)
    {
        string path = file.FilePath();
        file.RefuseIf(file.Key is not ["data", "index", ..], Say("only data.index can name a model file."));

        (IGivesIndex fit, IReadOnlyList<Message> notes) = inputs.Once(path, () =>
        {
            inputs.Hash(path, file.Fault);
            var notes = new List<Message>();
            Setting root = ModelSettings.ReadToml(path, inputs, notes);
            ModelSource source = inputs.Families.Of(root).HasStatus
                ? throw file.Fault(Say($"'{path}' is not a CPUE model."))
                : new ModelSource(root, inputs, notes);
            return Tuple.Create(
                source.Ability<IGivesIndex>(source.Fit(inputs.Options), Say("give an index")),
                (IReadOnlyList<Message>)[.. source.Notes, .. source.Idle]
            );
        });
        Series index = fit.Index;
        file.RefuseIf(
            fit.Refusal is not null,
            Say($"the CPUE model {fit.Refusal}. Fit it by itself with 'shoal fit {path}' to see more.")
        );

        // As a table, it meets the same rules as any other index.
        IEnumerable<int> years = Enumerable.Range(index.FirstYear, index.LastYear - index.FirstYear + 1);
        byte[] text = CsvOutput.File(SeriesTables.Values("index", [index], years)).ToBytes();
        Setting plain = Setting.Table([], file.Origin).With([new("layout=plain", path), new("delimiter=comma", path)]);
        Table table = TableReader.Read(text, path, new TableOptions(null, plain))[0];
        RawSeries series = new(
            index.Name,
            Role.Index,
            table,
            [.. table.Rows.Zip(table.Periods, (row, period) => new Entry(period, row, 1))]
        )
        {
            Covariance = index.Covariance,
            IsFitted = true,
        };
        table.Grid.Remarks.AddRange(fit.Remarks);
        return new(table.Grid, [series])
        {
            Notes = notes,
            Caveats = [.. fit.Warnings.Select(warning => Say($"The model of '{index.Name}': {warning}"))],
        };
    }
}
