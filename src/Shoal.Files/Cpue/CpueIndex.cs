using Shoal.Cpue;
using Shoal.Cpue.Results;
using Shoal.Data;
using Shoal.Files.Models;
using Shoal.Files.Results;
using Shoal.Files.Settings;
using Shoal.Files.Stocks;
using Shoal.Files.Tables;

namespace Shoal.Files.Cpue;

/// <summary>The index of a CPUE model that an assessment names among its data.</summary>
internal static class CpueIndex
{
    /// <summary>The model is fitted once, however many runs use it.</summary>
    public static Source Read(Setting file, InputFiles inputs)
    {
        string path = file.FilePath();
        if (file.Key is not ["data", "index", ..])
        {
            throw file.Fault("only data.index can name a model file.");
        }

        (CpueFit fit, IReadOnlyList<string> notes) = inputs.Once(path, () =>
        {
            inputs.Hash(path, file.Fault);
            var notes = new List<string>();
            Setting root = ModelSettings.ReadToml(path, inputs, notes);
            CpueSource source =
                ModelSource.KindOf(root) == Shoal.Experiments.ModelKind.Cpue
                    ? new(root, inputs, notes)
                    : throw file.Fault($"'{path}' is not a CPUE model.");
            return Tuple.Create(source.Fit(inputs.Options), source.Notes);
        });
        Series index = fit.Index;
        string? refusal =
            !fit.Converged ? "did not converge"
            : !fit.Problem.Terms.Any(term => term.Columns.Contains(fit.Problem.Year))
                ? "has no term for the year, so its index says nothing of the stock"
            : null;
        if (refusal is not null)
        {
            throw file.Fault($"the CPUE model {refusal}. Fit it by itself with 'shoal fit {path}' to see more.");
        }

        // As a table, it meets the same rules as any other index.
        using var text = new MemoryStream();
        ResultTables.File(CpueTables.Index(index)).WriteTo(text);
        Setting plain = Setting.Table([], file.Origin).With([new("layout=plain", path), new("delimiter=comma", path)]);
        Table table = TableReader.Read(text.ToArray(), path, new TableOptions(null, plain))[0];
        RawSeries series = new(index.Name, Role.Index, table, [.. table.Rows.Zip(table.Periods, (row, period) => new Entry(period, row, 1))])
        {
            Covariance = index.Covariance,
            IsFitted = true,
        };
        table.Grid.Remarks.AddRange([
            $"a {fit.Problem.Family} model of {Wording.Count(fit.Problem.Rows.Length, "record")}",
            .. new[] { CpueSummary.Approximation(fit)?.TrimEnd('.') }.OfType<string>(),
        ]);
        return new(table.Grid, [series])
        {
            Notes = notes,
            Caveats = [.. fit.Warnings.Select((_, i) => new Caveat(() => Say($"The model of '{index.Name}': {fit.Warnings[i]}")))],
        };
    }
}
