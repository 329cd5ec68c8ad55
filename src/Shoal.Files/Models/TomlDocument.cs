using System.Text;
using static Shoal.Files.Models.TomlText;

namespace Shoal.Files.Models;

/// <summary>A TOML file that is written table by table.</summary>
internal sealed class TomlDocument(string comment)
{
    private readonly StringBuilder _text = new($"{comment}\n");

    /// <summary>The start of a results folder's model.toml.</summary>
    public static TomlDocument OfRun(string kind, string? title)
    {
        var file = new TomlDocument("# Every setting of this run, with the defaults filled in. Fitting this file repeats the run.");
        file.Section(null, ("format", Of(ModelKeys.Format)), ("model", Of(kind)), ("title", title is null ? null : Of(title)));
        return file;
    }

    /// <summary>A table, or with no name the top level, with the entries that have a value.</summary>
    public void Section(string? name, params (string Key, string? Value)[] entries)
    {
        _text.Append(name is null ? "" : $"\n[{name}]\n");
        foreach ((string key, string? value) in entries)
        {
            _text.Append(value is null ? "" : $"{key} = {value}\n");
        }
    }

    public void Report(double level, FigureFormats figures)
    {
        string[] formats =
        [
            "svg",
            .. figures.HasFlag(FigureFormats.Png) ? ["png"] : Array.Empty<string>(),
            .. figures.HasFlag(FigureFormats.Pdf) ? ["pdf"] : Array.Empty<string>(),
        ];
        Section("report", ("level", Of(level)), ("figures", List(formats.Select(Of))));
    }

    public override string ToString() => _text.ToString();
}
