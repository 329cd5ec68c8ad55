using System.Globalization;
using System.Text.Json;
using Shoal.Cli;

namespace Shoal.Tests.Support;

/// <summary>What a run of the command gave.</summary>
internal sealed record Outcome(int Code, string Out, string Error);

/// <summary>A temporary folder in which to write files and run the command.</summary>
internal sealed class Scratch : IDisposable
{
    public const string Catch =
        "Year,Fleet\n2001,60\n2002,80\n2003,110\n2004,130\n2005,120\n2006,100\n2007,70\n2008,50\n";
    public const string Index =
        "Year,Survey\n2001,9.1\n2002,8.8\n2003,8\n2004,6.9\n2005,6.2\n2006,5.5\n2007,5.6\n2008,6.1\n";

    public string Root { get; } = Directory.CreateTempSubdirectory("shoal-test").FullName;

    public string this[string path] => Path.Combine(Root, path);

    public static string Example(string name) => Path.Combine(Repository.Root, "examples", name, "model.toml");

    public static Outcome Shoal(params string[] args) => Interruptible(args, TestContext.Current.CancellationToken);

    /// <summary>Runs the command with this value of SHOAL_LANGUAGE.</summary>
    public static Outcome In(string language, params string[] args) =>
        Interruptible(args, TestContext.Current.CancellationToken, language);

    public static Outcome Interruptible(string[] args, CancellationToken cancellation, string? language = null)
    {
        using StringWriter output = new(CultureInfo.InvariantCulture);
        using StringWriter error = new(CultureInfo.InvariantCulture);
        return new Outcome(
            (int)ShoalCommand.Run(args, new Terminal(output, error), FamilyList.Standard, language, cancellation),
            output.ToString(),
            error.ToString()
        );
    }

    public string Write(string path, string text) => Write(path, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string path, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[path])!);
        File.WriteAllBytes(this[path], bytes);
        return this[path];
    }

    /// <summary>A model file for a small stock. The text given goes on line 4, within [data].</summary>
    public string Model(string rest = "", string catches = Catch, string index = Index)
    {
        Write("catch.csv", catches);
        Write("cpue.csv", index);
        return Write("model.toml", $"[data]\ncatch = \"catch.csv\"\nindex = \"cpue.csv\"\n{rest}\n");
    }

    /// <summary>Fits into the folder "out", with no report.</summary>
    public Outcome Fit(params string[] args) => Shoal(["fit", .. args, "--out", this["out"], "--no-report"]);

    public string Read(string path) => File.ReadAllText(this[path]);

    public JsonElement Json(string path) => JsonElement.Parse(Read(path));

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
