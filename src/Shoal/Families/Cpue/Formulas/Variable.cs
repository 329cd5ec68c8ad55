namespace Shoal.Cpue.Formulas;

internal enum VariableKind
{
    Number,
    Factor,

    /// <summary>Classes of one width, closed on the left.</summary>
    Bins,

    /// <summary>Classes between given breaks, or so many of equal width; closed on the right.</summary>
    Cuts,
    Spline,
    Polynomial,
    Powers,
}

/// <summary>One of the things that a term multiplies together.</summary>
/// <param name="Label">As the formula has it.</param>
/// <param name="Kind">How its values become columns.</param>
/// <param name="Source">Its values.</param>
/// <param name="Size">A width, a number of classes, a spline's degrees of freedom or a degree.</param>
/// <param name="Breaks">Breaks or inner knots, in place of a size.</param>
internal sealed record Variable(string Label, VariableKind Kind, Node Source, double Size = 0, double[]? Breaks = null)
{
    public static readonly string[] Makers = ["factor", "spline", "bin", "cut", "poly", "ns", "as.factor"];
    private const int MostParts = 100;

    public bool IsFactor => Kind is VariableKind.Factor or VariableKind.Bins or VariableKind.Cuts;

    /// <summary>The column whose values are this factor's levels. It is null for any other variable, and for a factor of an expression.</summary>
    public string? FactorColumn => Kind == VariableKind.Factor && Source is Name name ? name.Column : null;

    /// <param name="node">A column, an expression or a call of one of the <see cref="Makers"/>.</param>
    /// <param name="text">The formula.</param>
    /// <param name="table">The records.</param>
    /// <param name="asFactor">Whether numbers are labels too.</param>
    public static Variable Of(Node node, FormulaText text, Logbook table, bool asFactor = false)
    {
        string label = node.ToString();
        Variable variable = node switch
        {
            Call { Function: "factor" or "as.factor" } call => new(
                label,
                VariableKind.Factor,
                Arguments(call, text, "factor(month)")[0]!.Bare
            ),
            Call { Function: "spline" or "ns" } call => Sized(
                call,
                VariableKind.Spline,
                "spline(sst, 4)",
                "df",
                "knots"
            ),
            Call { Function: "cut" } call => Sized(
                call,
                VariableKind.Cuts,
                "cut(depth, c(0, 100, 200, 500))",
                "breaks"
            ),
            Call { Function: "bin" } call => Sized(call, VariableKind.Bins, "bin(sst, 0.5)", "width"),
            Call { Function: "poly" } call => Sized(call, VariableKind.Polynomial, "poly(sst, 2)", "degree", "raw"),
            Name { Column: { } column } when table.Find(column) is { Labels: not null, Stray: null } => new(
                label,
                VariableKind.Factor,
                node
            ),
            _ => new(label, asFactor ? VariableKind.Factor : VariableKind.Number, node),
        };
        if (variable.FactorColumn is null)
        {
            Arithmetic.Checked(variable.Source, text, table);
        }

        text.Require(
            variable.Source.Columns.Any(),
            node.At,
            Say("a term needs a column. For arithmetic on one, use I(), as in I(sst / 10).")
        );
        return variable;

        Variable Sized(Call call, VariableKind kind, string example, params string[] names)
        {
            Node?[] given = Arguments(call, text, example, names);
            Node? knots = kind == VariableKind.Spline ? given[2] : null;
            Node? size = knots ?? given[1];
            if (size is null || (knots is not null && given[1] is not null))
            {
                throw text.Fault(
                    call.At,
                    Say(
                        $"{call.Function}() takes a column and its {Phrases.List(names.Except(["raw"]), "or")}, as in {example}."
                    )
                );
            }

            if (knots is not null || (kind == VariableKind.Cuts && size is Call))
            {
                double[] breaks = size is Call { Function: "c" } list
                    ? [.. list.Arguments.Select(item => Arithmetic.Constant(item.Value))]
                    : [Arithmetic.Constant(size)];
                bool isRising =
                    !breaks.Any(double.IsNaN) && breaks.Zip(breaks.Skip(1)).All(pair => pair.First < pair.Second);
                text.Require(
                    isRising && breaks.Length > (knots is null ? 1 : 0),
                    size.At,
                    Say("this must be a list of rising numbers, such as c(0, 100, 200).")
                );
                return new(label, kind, given[0]!, Breaks: breaks);
            }

            double value = Arithmetic.Constant(size);
            double least = kind == VariableKind.Cuts ? 2 : 1;
            double raw = kind == VariableKind.Polynomial && given[2] is { } flag ? Arithmetic.Constant(flag) : 0;
            return raw is not (0 or 1) ? throw text.Fault(given[2]!.At, Say("raw is TRUE or FALSE."))
                : kind == VariableKind.Bins && !(value > 0 && double.IsFinite(value))
                    ? throw text.Fault(size.At, Say("the width must be a number above zero."))
                : kind != VariableKind.Bins && !(double.IsInteger(value) && value >= least && value <= MostParts)
                    ? throw text.Fault(
                        size.At,
                        Say($"this must be a whole number from {Wording.Plain(least)} to {Wording.Plain(MostParts)}.")
                    )
                : new(label, raw == 1 ? VariableKind.Powers : kind, given[0]!, value);
        }
    }

    /// <summary>Whether a value of its source can be used.</summary>
    public bool Takes(double value) =>
        double.IsFinite(value)
        && (Kind != VariableKind.Cuts || Breaks is null || (value > Breaks[0] && value <= Breaks[^1]));

    /// <summary>The first argument and then those named, each by name or by place. Any but the first may be null.</summary>
    private static Node?[] Arguments(Call call, FormulaText text, string example, params string[] names)
    {
        var found = new Node?[1 + names.Length];
        foreach ((int i, Argument argument) in call.Arguments.Index())
        {
            int place = argument.Name is null ? i : 1 + Array.IndexOf(names, argument.Name);
            bool isKnown =
                place < found.Length && (place == 0) == (i == 0 && argument.Name is null) && (place == 0 || i > 0);
            text.Require(
                isKnown && found[place] is null,
                argument.Value.At,
                Say($"{call.Function}() takes no such argument. It is written as in {example}.")
            );

            found[place] = argument.Value;
        }

        return found[0] is null
            ? throw text.Fault(call.At, Say($"{call.Function}() starts with a column, as in {example}."))
            : found;
    }
}
