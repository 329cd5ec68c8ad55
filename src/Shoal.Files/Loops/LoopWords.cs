using Shoal.Loops;
using Shoal.Loops.Procedures;

namespace Shoal.Files.Loops;

/// <summary>A closed loop's settings in words, for its report and its summary.</summary>
internal static class LoopWords
{
    /// <param name="truth">A scenario's truth.</param>
    /// <param name="lastYear">Of its data.</param>
    public static Message[] Assumptions(ITruth truth, int lastYear)
    {
        LoopSettings settings = truth.Settings;
        int first = lastYear + 1;
        Message?[] sentences =
        [
            .. truth.Assumptions,
            truth.Indices.Count == 0
                ? Say("No index goes on after the data.")
                : Say(
                    $"After {Plain(lastYear)}, {List(truth.Indices)} {(truth.Indices.Count == 1 ? "is" : "are")} observed every year, with errors like the last ones."
                ),
            settings.Conditions.Interim == 0
                ? null
                : Say($"The catch of {Spans(Enumerable.Range(first, settings.Conditions.Interim))} is set in advance."),
            settings.Conditions.ImplementationSd == 0
                ? Say("The fishery takes the catch that is set, if the stock can give it.")
                : Say(
                    $"The catch that is attempted varies about the one that is set, with a log-sd of {Plain(settings.Conditions.ImplementationSd)}."
                ),
            settings.Robustness.Describe(first),
        ];
        return [.. sentences.OfType<Message>()];
    }

    /// <param name="procedure">The procedure.</param>
    /// <param name="table">Null for a library user's.</param>
    public static string Settings(Procedure procedure, ProcedureTable? table)
    {
        IEnumerable<string> own = table
            ?.Table.Entries.Where(entry => entry.Key is not ("type" or "interval" or "lag"))
            .Select(entry => $"{entry.Key} = {TomlText.Of(entry.Value)}")
            ?? [];
        string[] timing =
            table?.Type is ProcedureKeys.Constant or ProcedureKeys.ConstantEffort ? []
            : procedure.AssessmentYears is not null ? [$"lag = {Plain(procedure.Lag)}"]
            : [$"interval = {Plain(procedure.Interval)}", $"lag = {Plain(procedure.Lag)}"];
        return $"{table?.Type ?? procedure.Method.GetType().Name}: {string.Join(", ", timing.Concat(own))}";
    }
}
