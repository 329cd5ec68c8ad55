using System.Text.Json.Serialization;
using Shoal.Checks;

namespace Shoal.Experiments;

// Checkpoints store these records under their property names, so a change to them is a change of format.

/// <summary>What is kept of the checks of one run.</summary>
/// <param name="Settings">The text of the settings that decide the checks and no fit. Under others, the run is checked again.</param>
/// <param name="All">With their parts.</param>
internal sealed record RunChecks(string Settings, RunCheck[] All)
{
    [JsonIgnore]
    public IEnumerable<RunCheck> Rows => All.Where(check => !check.IsPart);

    [JsonIgnore]
    public IEnumerable<RunCheck> Failed => Rows.Where(check => check.Verdict == Verdict.Fail);

    /// <summary>The names of the checks of each index's hindcasts.</summary>
    [JsonIgnore]
    public IEnumerable<string> Hindcast =>
        All.Select(check => check.Name)
            .Where(name => name.StartsWith(Diagnostics.Mase + "[", StringComparison.Ordinal))
            .Order();

    public static RunChecks Of(CheckResults results, string settings) =>
        new(
            settings,
            [
                .. results.Checks.Values.Select(check => new RunCheck(
                    check.Name,
                    check.Value,
                    check.Verdict,
                    check.Conventional,
                    check.Kind.IsPart,
                    check.Kind.IsPValue,
                    check.Kind.Title.English,
                    check.Kind.Title.In(Language.Chinese)
                )),
            ]
        );

    /// <summary>Null if the run has no such check.</summary>
    public RunCheck? Find(string name) => Array.Find(All, check => check.Name == name);
}

internal sealed record RunCheck(
    string Name,
    double Value,
    Verdict Verdict,
    Verdict Conventional,
    bool IsPart,
    bool IsPValue,
    string Title,
    string ChineseTitle
)
{
    [JsonIgnore]
    public Message Label => Message.FromRendered(Title, ChineseTitle);

    /// <summary>Whether a user's word names it: "runs_test" names that of every index, and "mohn_rho" that of every quantity.</summary>
    public bool IsNamedBy(string word) =>
        Name == word || (!IsPart && Name.StartsWith(word, StringComparison.Ordinal) && Name[word.Length] is '[' or '_');
}
