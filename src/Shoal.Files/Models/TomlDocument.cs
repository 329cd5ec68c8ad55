using System.Text;

namespace Shoal.Files.Models;

/// <summary>A TOML file that is written table by table.</summary>
internal sealed class TomlDocument(string comment)
{
    private readonly StringBuilder _text = new($"# {comment}\n");

    /// <summary>A table, or with no name the top level, with the entries that have a value.</summary>
    public void Section(string? name, params (string Key, string? Value)[] entries)
    {
        _text.Append(name is null ? "" : $"\n[{name}]\n");
        foreach ((string key, string? value) in entries)
        {
            _text.Append(value is null ? "" : $"{key} = {value}\n");
        }
    }

    public override string ToString() => _text.ToString();
}
