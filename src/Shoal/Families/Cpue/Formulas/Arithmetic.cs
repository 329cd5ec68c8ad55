using Shoal.Numerics;

namespace Shoal.Cpue.Formulas;

/// <summary>Expressions whose signs have their ordinary meaning, as within I() or left of the ~.</summary>
internal static class Arithmetic
{
    private static readonly Dictionary<string, Func<double, double>> Functions = new()
    {
        ["I"] = x => x,
        ["as.numeric"] = x => x,
        ["log"] = Math.Log,
        ["ln"] = Math.Log,
        ["log10"] = Math.Log10,
        ["log2"] = Math.Log2,
        ["log1p"] = Special.LogP1,
        ["exp"] = Math.Exp,
        ["sqrt"] = Math.Sqrt,
        ["abs"] = Math.Abs,
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["floor"] = Math.Floor,
        ["round"] = Math.Round,
    };
    private static readonly Dictionary<string, double> Constants = new()
    {
        ["pi"] = Math.PI,
        ["Inf"] = double.PositiveInfinity,
        ["TRUE"] = 1,
        ["FALSE"] = 0,
        ["T"] = 1,
        ["F"] = 0,
    };

    /// <summary>Refuses anything that <see cref="Evaluate"/> cannot work out from a table's numbers.</summary>
    public static Node Checked(Node node, FormulaText text, Logbook table)
    {
        Node[] parts = node switch
        {
            Bracket bracket => [bracket.Inner],
            Negation negation => [negation.Inner],
            Operation { Sign: ":" or "|" or "||" } => throw text.Fault(
                node.At,
                Say("this sign joins terms, and has no meaning in arithmetic.")
            ),
            Operation operation => [operation.Left, operation.Right],
            Call call when !Functions.ContainsKey(call.Function) => throw text.Fault(node.At, Unknown(call, table)),
            Call { Arguments: [{ Name: null } only] } => [only.Value],
            Call call => throw text.Fault(node.At, Say($"{call.Function}() takes one value.")),
            Name { Column: null, Text: not ("pi" or "Inf") } name => throw text.Fault(
                name.At,
                table.NoSuchColumn(name.Text)
            ),
            Name { Column: { } column } when table.Find(column) is { Labels: not null } words =>
                throw words.Stray?.Invoke()
                    ?? text.Fault(node.At, Say($"'{column}' holds text, and a number is needed here.")),
            _ => [],
        };
        Array.ForEach(parts, part => Checked(part, text, table));
        return node;
    }

    /// <summary>The value of an expression that has no column in it; NaN for any other.</summary>
    public static double Constant(Node node) =>
        node.Bare switch
        {
            Literal literal => literal.Value,
            Name name => Constants.GetValueOrDefault(name.Text, double.NaN),
            Negation negation => -Constant(negation.Inner),
            Operation operation => Apply(operation.Sign)(Constant(operation.Left), Constant(operation.Right)),
            _ => double.NaN,
        };

    /// <summary>One value for each row, or a single one that holds for all. Callers must not change them.</summary>
    public static double[] Evaluate(Node node, Frame frame)
    {
        switch (node.Bare)
        {
            case Name { Column: { } column }:
                return frame[column].Values;
            case Negation negation:
                return Array.ConvertAll(Evaluate(negation.Inner, frame), x => -x);
            case Call call:
                return [.. Evaluate(call.Arguments[0].Value, frame).Select(Functions[call.Function])];
            case Operation operation:
                double[] left = Evaluate(operation.Left, frame);
                double[] right = Evaluate(operation.Right, frame);
                Func<double, double, double> apply = Apply(operation.Sign);
                return
                [
                    .. Enumerable
                        .Range(0, left.Length == 1 ? right.Length : left.Length)
                        .Select(i => apply(left.InRow(i), right.InRow(i))),
                ];
            default:
                return [Constant(node)];
        }
    }

    public static T InRow<T>(this T[] values, int row) => values[values.Length == 1 ? 0 : row];

    private static Func<double, double, double> Apply(string sign) =>
        sign switch
        {
            "+" => (x, y) => x + y,
            "-" => (x, y) => x - y,
            "*" => (x, y) => x * y,
            "/" => (x, y) => x / y,
            "^" => Math.Pow,
            "<" => Test((x, y) => x < y),
            ">" => Test((x, y) => x > y),
            "<=" => Test((x, y) => x <= y),
            ">=" => Test((x, y) => x >= y),
            "==" => Test((x, y) => x == y),
            "!=" => Test((x, y) => x != y),
            _ => (_, _) => double.NaN,
        };

    private static Func<double, double, double> Test(Func<double, double, bool> holds) =>
        (x, y) => double.IsNaN(x) || double.IsNaN(y) ? double.NaN : Convert.ToDouble(holds(x, y));

    private static Message Unknown(Call call, Logbook table) =>
        call.Function is "s" or "te" or "ti" or "bs" or "lo"
            ? Say("the smooth term here is a natural spline of a given size, such as spline(sst, 4).")
        : Variable.Makers.Contains(call.Function) || call.Function == "offset"
            ? Say(
                $"{call.Function}() makes a term of its own, so it cannot stand within arithmetic or another function."
            )
        : table.Find(call.Function) is { } column
            ? Say($"this is a column, not a function. If the brackets are part of its name, write `{column.Name}`.")
        : Say(
            $"there is no function '{Wording.Excerpt(call.Function)}'. {Wording.Suggest(call.Function, [.. Variable.Makers, "offset", .. Functions.Keys])}"
        );
}
