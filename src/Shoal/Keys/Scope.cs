using Shoal.Data;

namespace Shoal.Keys;

/// <summary>What lies around a key as it is read or written.</summary>
internal record Scope
{
    /// <summary>In reading: the files that the settings name.</summary>
    public IDataSource Data { get; init; } = null!;

    /// <summary>The name of the table that the key is within, such as an index's. Empty if the user did not name it.</summary>
    public string Name { get; init; } = "";

    /// <summary>That table's place among those of its kind, from 0.</summary>
    public int Place { get; init; }

    /// <summary>In writing: the tables that go beside the model file.</summary>
    public List<Table> Tables { get; } = [];

    /// <summary>The path from a model file to one of its tables.</summary>
    public static string PathOf(string table) => $"data/{table}.csv";

    /// <summary>Adds a table to those that are written, and gives its path.</summary>
    public Setting Write(Table table)
    {
        Tables.Add(table with { Name = $"data/{table.Name}" });
        return PathOf(table.Name);
    }

    /// <summary>The same for one series, as { file = ... }.</summary>
    public Setting Write(string table, Series series) =>
        Setting.Of(("file", Write(SeriesTables.Values(table, [series], series.ObservedYears))));

    /// <summary>"share_2" for the second of some tables.</summary>
    public string Numbered(string name) => $"{name}_{Plain(Place + 1)}";
}
