using Shoal.Data;
using Shoal.Files.Results;

namespace Shoal.Files.Experiments;

/// <summary>Gives a model of yearly catches and indices a truth's data, held in memory, in place of any files of its own.</summary>
internal static class SuppliedData
{
    /// <summary>The keys of its [data] that still apply.</summary>
    private static readonly string[] KeptKeys = ["fleets", "indices", "unit", "first_year", "last_year"];

    /// <param name="root">The model's settings, which are changed.</param>
    /// <param name="supplied">The data.</param>
    /// <param name="hash">Tells these data from any others.</param>
    /// <param name="inputs">The command's files.</param>
    public static Setting Into(Setting root, StockData supplied, string hash, InputFiles inputs)
    {
        var origin = new Origin(Say("the simulated data"), "");
        Setting own = root.Section("data");
        Setting data = Setting.Table(["data"], own.Origin);
        root.Entries["data"] = data;
        foreach (string key in KeptKeys.Where(key => own[key] is not null))
        {
            data.Entries[key] = own.Required(key);
        }

        var scope = new Scope();
        StockKeys.All.Write(supplied, scope);
        foreach (OutputFile file in scope.Tables.Select(CsvOutput.File))
        {
            string key = Path.GetFileNameWithoutExtension(file.Path);
            string path = $"(simulated {hash[..8]})/{Path.GetFileName(file.Path)}";
            inputs.Supply(path, file);
            data.Entries[key] = new(["data", key], origin, path);
        }

        data.Entries["layout"] = new(["data", "layout"], origin, "plain");
        return root;
    }
}
