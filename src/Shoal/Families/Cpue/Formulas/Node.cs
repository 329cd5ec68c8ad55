using System.Globalization;

namespace Shoal.Cpue.Formulas;

/// <summary>A part of a formula. Its text is in one spelling, whatever the spacing that was typed.</summary>
/// <param name="At">Where a complaint about it points.</param>
internal abstract record Node(int At)
{
    public static implicit operator Message(Node node) => node.ToString();

    /// <summary>Itself, without any brackets round it.</summary>
    public Node Bare => this is Bracket bracket ? bracket.Inner.Bare : this;

    /// <summary>The columns that it reads.</summary>
    public IEnumerable<string> Columns => Names.Select(name => name.Column).OfType<string>().Distinct();

    public IEnumerable<Name> Names =>
        this switch
        {
            Name name => [name],
            Bracket bracket => bracket.Inner.Names,
            Negation negation => negation.Inner.Names,
            Operation operation => operation.Left.Names.Concat(operation.Right.Names),
            Call call => call.Arguments.SelectMany(argument => argument.Value.Names),
            _ => [],
        };

    public sealed override string ToString() =>
        this switch
        {
            Literal literal => literal.Value.ToString(CultureInfo.InvariantCulture),
            Name name => FormulaText.Quoted(name.Text),
            Bracket bracket => $"({bracket.Inner})",
            Negation negation => $"-{negation.Inner}",
            Operation { Sign: "^" or "/" or ":" } tight => $"{tight.Left}{tight.Sign}{tight.Right}",
            Operation operation => $"{operation.Left} {operation.Sign} {operation.Right}",
            Call call =>
                $"{call.Function}({string.Join(", ", call.Arguments.Select(given => given.Name is null ? $"{given.Value}" : $"{given.Name} = {given.Value}"))})",
            _ => "",
        };
}

internal sealed record Literal(int At, double Value) : Node(At);

/// <param name="At">Where it starts.</param>
/// <param name="Text">As typed.</param>
/// <param name="Column">The column that it means; null if there is none.</param>
internal sealed record Name(int At, string Text, string? Column) : Node(At);

internal sealed record Bracket(int At, Node Inner) : Node(At);

internal sealed record Negation(int At, Node Inner) : Node(At);

/// <summary>Its place is that of its sign.</summary>
internal sealed record Operation(int At, string Sign, Node Left, Node Right) : Node(At);

internal sealed record Call(int At, string Function, Argument[] Arguments) : Node(At);

internal sealed record Argument(string? Name, Node Value);
