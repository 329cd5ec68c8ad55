namespace Shoal.Tests.Support;

/// <summary>Runs experiments on the small stock of <see cref="Scratch"/>, and reads their tables.</summary>
internal static class Lab
{
    /// <summary>Writes an experiment whose first line names its base, and runs it into the folder "out".</summary>
    public static Outcome Experiment(this Scratch scratch, string text, params string[] options) =>
        Scratch.Shoal(scratch.Arguments(text, options));

    public static string[] Arguments(this Scratch scratch, string text, params string[] options)
    {
        if (!File.Exists(scratch["model.toml"]))
        {
            scratch.Model(
                "[parameters]\nK = { prior = \"lognormal\", median = 1000, cv = 0.3 }\nr = { prior = \"lognormal\", median = 0.3, cv = 0.3 }"
            );
        }

        return
        [
            "experiment",
            scratch.Write("experiment.toml", $"base = \"model.toml\"\n{text}\n"),
            .. options.Contains("--out") ? [] : new[] { "--out", scratch["out"] },
            .. options.Contains("--report") ? [] : new[] { "--no-report" },
            .. options.Where(option => option != "--report"),
        ];
    }

    /// <summary>The rows of a CSV file, by column name.</summary>
    public static Dictionary<string, string>[] Table(this Scratch scratch, string path = "out/runs.csv")
    {
        using var parser = new CsvHelper.CsvParser(
            new StreamReader(scratch[path]),
            System.Globalization.CultureInfo.InvariantCulture
        );
        var rows = new List<string[]>();
        while (parser.Read())
        {
            rows.Add(parser.Record!);
        }

        Assert.All(rows, row => Assert.Equal(rows[0].Length, row.Length));
        return [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())];
    }

    /// <summary>Every file of a results folder but run.json.</summary>
    public static Dictionary<string, string> Contents(this Scratch scratch, string folder) =>
        Directory
            .GetFiles(scratch[folder], "*", SearchOption.AllDirectories)
            .Where(file => Path.GetFileName(file) != "run.json")
            .ToDictionary(file => Path.GetRelativePath(scratch[folder], file), File.ReadAllText);
}
