using Shoal.Files.Models;
using Shoal.Files.Toml;

namespace Shoal.Tests.Crossing;

/// <summary>A folder with one kind of model's data, in which to write its model files and run them.</summary>
internal sealed class Bench : IDisposable
{
    private int _runs;

    public Bench(string kind)
    {
        Kind = Subject.Of(kind);
        foreach ((string path, string text) in Kind.Files)
        {
            Scratch.Write(path, text);
        }
    }

    public Subject Kind { get; }

    public Scratch Scratch { get; } = new();

    /// <summary>The results folder of the latest run, within the scratch folder.</summary>
    public string Out => $"out{_runs}";

    /// <summary>
    /// Settings are dotted keys parted by semicolons. A later one replaces an earlier, and an empty one removes it. A key such as $stock
    /// is text for the others to use, so that two options can each give part of one value.
    /// </summary>
    public static string Toml(IEnumerable<string> settings)
    {
        var keys = new OrderedDictionary<string, string>();
        foreach (
            string line in settings.SelectMany(text =>
                text.Split([';', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            )
        )
        {
            string[] parts = line.Split('=', 2, StringSplitOptions.TrimEntries);
            keys[parts[0]] = parts[1];
        }

        return keys.Where(key => key.Key[0] == '$')
            .Aggregate(
                string.Concat(
                    keys.Where(key => key.Key[0] != '$' && key.Value != "").Select(key => $"{key.Key} = {key.Value}\n")
                ),
                (text, key) => text.Replace(key.Key, key.Value, StringComparison.Ordinal)
            );
    }

    /// <summary>Writes the plain model with these settings, any of which may be the name of a level.</summary>
    public string Model(params IEnumerable<string> settings) =>
        Scratch.Write(
            "model.toml",
            Toml(
                settings
                    .SelectMany(text => text.Split(';', StringSplitOptions.TrimEntries))
                    .Select(text => Array.Find(Kind.Space.Levels, level => level.Name == text)?.Lines ?? text)
                    .Prepend(Kind.Plain)
            )
        );

    /// <summary>In a change, @ is the scratch folder.</summary>
    public ModelSource Load(string path, params string[] changes) =>
        ModelSource.Load(
            [path],
            [.. changes.Select(change => Override.OfSet(Rooted(change)))],
            new() { Options = new() { Threads = 1 } }
        );

    public Outcome Run(string command, string path, params string[] options)
    {
        _runs++;
        return Scratch.Shoal([
            command,
            path,
            "--out",
            Scratch[Out],
            "--threads",
            "1",
            "--no-report",
            .. options.Select(Rooted),
        ]);
    }

    /// <summary>Runs a row under its level of the factor "command".</summary>
    public Outcome Run(Level[] row)
    {
        string model = Model(row.Select(level => level.Lines));
        string command = row.Single(level => level.Factor == "command").Name["command=".Length..];
        const string Pair = "vary.case = [{ name = 'a' }, { name = 'b', 'data.caveats' = ['Other.'] }]";
        const string Full = "compare.full_results = true\n";
        return command switch
        {
            "experiment" => Run(
                "experiment",
                Experiment(Full + Pair + (Kind.Name == Subject.Cpue ? "" : "\nensemble.weights = 'criterion'"))
            ),
            "test" => Run(
                "experiment",
                Experiment($"{Full}truth = '{Scratch.Write("truth.toml", Kind.Truth(row))}'\nreplicates = 1")
            ),
            _ => Run(command, model),
        };
    }

    public string Experiment(string text) => Scratch.Write("experiment.toml", $"base = 'model.toml'\n{text}\n");

    /// <summary>Exit 2, with only the cause printed: so nothing was fitted, since the settings are printed first.</summary>
    public void AssertRefused(Outcome outcome, string words)
    {
        Assert.True(
            outcome.Code == 2 && outcome.Error.Contains(words, StringComparison.Ordinal),
            $"Not refused with '{words}': {outcome.Error}"
        );
        Assert.Single(outcome.Error.Trim().Split('\n'));
        Assert.False(Directory.Exists(Scratch[Out]));
    }

    public void Dispose() => Scratch.Dispose();

    private string Rooted(string text) => text.Replace("@", Scratch.Root, StringComparison.Ordinal);
}
