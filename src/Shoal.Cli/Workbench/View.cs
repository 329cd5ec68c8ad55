using System.Collections.Immutable;
using Microsoft.AspNetCore.WebUtilities;
using Shoal.Files.Models;

namespace Shoal.Cli.Workbench;

internal enum Step
{
    Data,
    Model,
    Checks,
    Scenarios,
    Ensemble,
    Advice,
    Loop,
    Export,
}

/// <summary>What one tab is looking at. Its address holds the file, the step and the language, so that a reload comes back to them.</summary>
/// <param name="File">Null on the first page.</param>
/// <param name="Step">Of a model.</param>
/// <param name="Language">That of the page.</param>
internal sealed record View(string? File, Step Step, Language Language)
{
    /// <summary>The folds that the user has opened or closed, and the scenarios that they have ticked or unticked.</summary>
    public ImmutableHashSet<string> Toggled { get; init; } = [];

    /// <summary>The catch whose risk is being tried.</summary>
    public double? Catch { get; init; }

    /// <summary>What the last action came to, if that needs saying.</summary>
    public (Message Text, bool IsFault)? Notice { get; init; }

    public string Address =>
        (File is null ? "/?" : $"/?file={Uri.EscapeDataString(File)}&step={Step.ToString().ToLowerInvariant()}&")
        + $"lang={(Language == Language.Chinese ? "zh" : "en")}";

    /// <summary>The view at the query of an address.</summary>
    public View At(string query)
    {
        var fields = QueryHelpers.ParseQuery(query);
        string? file =
            fields.GetValueOrDefault("file") is [{ } path]
            && ModelSettings.IsModelFile(path)
            && !path.Any(char.IsControl)
                ? path
                : null;
        Step step =
            Enum.TryParse(fields.GetValueOrDefault("step"), ignoreCase: true, out Step named) && Enum.IsDefined(named)
                ? named
                : Step.Model;
        Language language = (string?)fields.GetValueOrDefault("lang") switch
        {
            "zh" => Language.Chinese,
            "en" => Language.English,
            _ => Language,
        };
        return file == File ? this with { Step = step, Language = language, Notice = null } : new(file, step, language);
    }
}
