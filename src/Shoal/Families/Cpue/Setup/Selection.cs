using Shoal.Cpue.Formulas;

namespace Shoal.Cpue.Setup;

/// <summary>Records that are left out for one cause. Each counts under the first cause that it meets.</summary>
/// <param name="Cause">Such as "sst is missing".</param>
/// <param name="Rows">Their places in the logbook.</param>
/// <param name="IsChosen">Whether the user asked for it.</param>
internal sealed record Exclusion(Message Cause, int[] Rows, bool IsChosen);

/// <summary>Sorts a logbook's records into those that can be used and those that cannot.</summary>
internal sealed class Selection(Frame all)
{
    public int[] Kept { get; private set; } = [.. Enumerable.Range(0, all.Count)];

    public List<Exclusion> Excluded { get; } = [];

    public void Drop(Message cause, double[] values, Func<double, bool> fails, bool isChosen = false)
    {
        if (Array.FindAll(Kept, row => fails(values.InRow(row))) is { Length: > 0 } rows)
        {
            Excluded.Add(new(cause, rows, isChosen));
            Kept = Array.FindAll(Kept, row => !fails(values.InRow(row)));
        }
    }

    public void DropMissing(IEnumerable<string> columns)
    {
        foreach (string column in columns)
        {
            Drop(Say($"{column} is missing"), all[column].Values, value => !double.IsFinite(value));
        }
    }

    public void DropUnusable(Response response, IEnumerable<Variable> variables)
    {
        if (response.Effort is { } effort)
        {
            Drop(Say($"{effort} is zero or negative"), Arithmetic.Evaluate(effort, all), value => !(value > 0));
        }

        double[] values = Arithmetic.Evaluate(response.Value, all);
        Drop(Say($"{response.Value} is negative"), values, value => value < 0);
        Drop(Say($"{response.Value} has no finite value"), values, value => !double.IsFinite(value));
        foreach (Node offset in response.Offsets)
        {
            Drop(Say($"the offset {offset} has no finite value"), Arithmetic.Evaluate(offset, all), value =>
                !double.IsFinite(value)
            );
        }

        foreach (Variable variable in variables.DistinctBy(variable => variable.Label))
        {
            values = Arithmetic.Evaluate(variable.Source, all);
            Drop(Say($"{variable.Source} has no finite value"), values, value => !double.IsFinite(value));
            Drop(Say($"{variable.Source} is outside the breaks of {variable.Label}"), values, value =>
                !variable.Takes(value)
            );
        }
    }
}
