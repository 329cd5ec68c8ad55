using Shoal.Data;
using Shoal.Files.Settings;
using Shoal.Files.Tables;

namespace Shoal.Files.Models;

/// <summary>From a model file's [data] table to a stock's data, with each fault placed in its file.</summary>
internal sealed class DataReader
{
    private readonly InputFiles _inputs;
    private readonly Setting _data;
    private readonly int[] _years;

    public DataReader(Setting data, InputFiles inputs)
    {
        (_data, _inputs) = (data, inputs);
        YearTable catches = Open(data.Required("catch"));
        int first = YearWithin(data["first_year"], catches.Years.Min(), catches.Years.Max()) ?? catches.Years.Min();
        _years = [.. Enumerable.Range(first, (YearWithin(data["last_year"], first, catches.Years.Max()) ?? catches.Years.Max()) - first + 1)];

        Series[] fleets = [.. Chosen(catches, data["fleets"]).Select(name => new Series(name, first, _years.Select(year => Catch(catches, name, year))))];
        (Series[] indices, string[] available) = ReadObservations("index", "se", data["indices"]);
        UnusedIndices = [.. available.Except(indices.Select(index => index.Name))];
        Stock = new StockData(fleets, indices, ReadObservations("auxiliary", "auxiliary_se", null).Series) { Unit = data["unit"]?.Text() };
        Notes =
        [
            $"Catch: {Wording.Count(_years.Length, "year")}, {first} to {_years[^1]}, of {Wording.List(fleets.Select(fleet => fleet.Name))}.",
            .. indices.Length == 0 ? [] : new[] { $"Indices: {Wording.List(indices.Select(index => $"{index.Name} ({Wording.Count(index.ObservedYears.Count(), "value")})"))}." },
        ];
    }

    public StockData Stock { get; }

    /// <summary>Index columns that data.indices leaves out.</summary>
    public HashSet<string> UnusedIndices { get; }

    public IReadOnlyList<string> Notes { get; }

    /// <summary>A value for every year, from { file = ..., column = ... }.</summary>
    public Series ReadColumn(Setting source)
    {
        YearTable table = Open(source.Required("file"));
        string name = Chosen(table, source["column"]) is [var only] ? only : throw source.Fault($"needs a column: one of {Wording.List(table.Names, "or")}.");
        return new Series(name, _years[0], _years.Select(year => table.Value(name, year) is >= 0 and double value ? value : throw table.Fault(name, year, $"{year} needs a value of zero or more.")));
    }

    private static int? YearWithin(Setting? year, int first, int last) =>
        year is null || (year.Integer() >= first && year.Integer() <= last) ? year?.Integer() : throw year.Fault($"{year.Integer()} is outside the years of catch, {first} to {last}.");

    private static string[] Chosen(YearTable table, Setting? names) => names is null ? [.. table.Names] :
        [.. names.Items.Select(item => table.Names.Contains(item.Text()) ? item.Text() : throw item.Fault($"{table.Path} has no column '{item.Text()}'. {Wording.Suggest(item.Text(), table.Names)}"))];

    private static double Catch(YearTable table, string name, int year) => table.Value(name, year) switch
    {
        double.NaN => throw table.Fault(name, year, $"the catch of {year} is missing. Write 0 if there was none."),
        < 0 => throw table.Fault(name, year, "a catch cannot be negative."),
        var value => value,
    };

    private YearTable Open(Setting file) => new(TextDecoder.Decode(_inputs.Read(file.FilePath(), file.Fault), file.FilePath()), file.FilePath());

    private (Series[] Series, string[] Available) ReadObservations(string key, string seKey, Setting? names)
    {
        if (_data[key] is not { } file)
        {
            return (_data[seKey] ?? names) is { } stray ? throw stray.Fault($"needs data.{key}.") : ([], []);
        }

        YearTable table = Open(file);
        YearTable? errors = _data[seKey] is { } seFile ? Open(seFile) : null;
        return ([.. Chosen(table, names).Select(Read)], [.. table.Names]);

        Series Read(string name)
        {
            foreach (int year in table.Years.Where(year => (year < _years[0] && _data["first_year"] is null) || (year > _years[^1] && _data["last_year"] is null)))
            {
                _ = double.IsNaN(table.Value(name, year)) ? 0 : throw table.Fault(name, year, $"{year} has no catch. Add it, or leave it out with data.{(year < _years[0] ? "first" : "last")}_year.");
            }

            double[] values = [.. _years.Select(year => table.Value(name, year) is not <= 0 and double value ? value : throw table.Fault(name, year, "must be above zero. Leave it blank if there was no observation."))];
            return new Series(name, _years[0], values, errors is null ? null
                : errors.Names.Contains(name) ? _years.Zip(values, (year, value) => double.IsNaN(value) ? value : StandardError(name, year))
                : throw new InputException($"{errors.Path}: there is no column '{name}'. {Wording.Suggest(name, errors.Names)}"));
        }

        double StandardError(string name, int year) =>
            errors.Value(name, year) is >= 0 and double se ? se : throw errors.Fault(name, year, $"'{name}' is observed in {year}, so it needs a standard error of zero or more.");
    }
}
