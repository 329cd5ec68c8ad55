using System.Text.Json.Nodes;

namespace Shoal.Advice;

/// <summary>Advice by a family's own rules, which a projection shows beside its policies.</summary>
/// <param name="Sentence">Its finding, which follows the projection's own.</param>
/// <param name="Shown">Its table, for the report and the terminal.</param>
/// <param name="Note">How to read that.</param>
/// <param name="File">The same for the results folder.</param>
/// <param name="Summary">Makes its part of summary.json, which goes under the file's name.</param>
/// <param name="Warnings">What to know before following it.</param>
internal sealed record OwnAdvice(
    Message Sentence,
    Table Shown,
    Message Note,
    Table File,
    Func<JsonObject> Summary,
    IReadOnlyList<Message> Warnings
)
{
    public Section Section => new("scenarios", Shown.Caption!, Shown with { Caption = null }, new Note(Note));
}
