using Shoal.Cpue.Formulas;

namespace Shoal.Cpue.Setup;

/// <summary>The left side of a formula, taken apart.</summary>
/// <param name="Value">What is modelled, less the shift.</param>
/// <param name="Shift">A constant that is added before the fit so that zeros have a logarithm, and taken off the index.</param>
/// <param name="Offsets">Their sum is the log of an effort by which the value is not yet divided.</param>
internal sealed record Response(Node Value, double Shift, Node[] Offsets)
{
    /// <summary>What the value is divided by, if it is a ratio.</summary>
    public Node? Effort => Value is Operation { Sign: "/" } ratio ? ratio.Right.Bare : null;

    public IEnumerable<string> Columns => Offsets.Prepend(Value).SelectMany(node => node.Columns);

    public static Response Of(Formula formula, FormulaText text, bool isLognormal)
    {
        text.Require(
            formula.Response is not null,
            0,
            Say("a formula starts with the CPUE and a ~, as in catch / effort ~ factor(year).")
        );
        Node node = Plain(formula.Response);
        double shift = 0;
        if (node is Call { Function: "log" or "ln" or "log10" or "log2" or "log1p" } log)
        {
            text.Require(
                isLognormal,
                log.At,
                Say("this family has a log link, and takes the CPUE itself. Remove the logarithm.")
            );
            node = Plain(log.Arguments[0].Value);
            shift = log.Function == "log1p" ? 1 : 0;
        }

        if (
            node is Operation { Sign: "+" } sum
            && (sum.Left.Columns.Any() ? (sum.Left, sum.Right) : (sum.Right, sum.Left)) is var (value, added)
            && !added.Columns.Any()
        )
        {
            node = Plain(value);
            shift = shift + Arithmetic.Evaluate(added, new Frame(1, []))[0];
        }

        bool isCpue = node is not (Call or Operation { Sign: not ("+" or "-" or "*" or "/") }) && node.Columns.Any();
        text.Require(
            isCpue,
            node.At,
            Say(
                "the response must be the CPUE itself, or its logarithm. Any other would put the index on another scale."
            )
        );
        text.Require(
            shift >= 0 && double.IsFinite(shift),
            node.At,
            Say("the constant that is added to the CPUE must be zero or more.")
        );
        return shift > 0 && formula.Offsets is [var offset, ..]
            ? throw text.Fault(
                offset.At,
                Say(
                    "a constant added to the catch cannot be taken off the index. Write catch / effort + constant, with no offset."
                )
            )
            : new(node, shift, formula.Offsets);

        static Node Plain(Node node) =>
            node.Bare is Call { Function: "I" } call ? Plain(call.Arguments[0].Value) : node.Bare;
    }

    public double[] Offset(Frame frame)
    {
        double[][] parts = [.. Offsets.Select(node => Arithmetic.Evaluate(node, frame))];
        return parts.Length == 0
            ? new double[frame.Count]
            : [.. Enumerable.Range(0, frame.Count).Select(i => parts.Sum(part => part.InRow(i)))];
    }
}
