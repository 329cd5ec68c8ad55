using System.Text.Json;

namespace Shoal.Bench;

/// <summary>The installed command, in a scratch folder.</summary>
internal sealed class Tool(string scratch)
{
    /// <summary>Of the last run.</summary>
    public string Results => this["results"];

    public JsonElement Summary => JsonElement.Parse(File.ReadAllText(Path.Combine(Results, "summary.json")));

    public string this[string name] => Path.Combine(scratch, name);

    /// <summary>Runs it into an empty folder, so that nothing is resumed.</summary>
    public Usage Run(IEnumerable<string> arguments, bool narrow = false, string folder = "results")
    {
        if (Directory.Exists(this[folder]))
        {
            Directory.Delete(this[folder], recursive: true);
        }

        return Measure.Timed(this["tool/shoal"], [.. arguments, "--quiet", "--out", this[folder]], narrow);
    }

    /// <summary>The run with the middle CPU time.</summary>
    public Usage Typical(int repeats, string[] arguments, bool narrow = false) =>
        Enumerable
            .Range(0, repeats)
            .Select(_ => Run(arguments, narrow))
            .OrderBy(usage => usage.Cpu)
            .ElementAt(repeats / 2);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }
}
