using System.Globalization;

namespace Shoal.Cpue.Formulas;

/// <summary>Turns a formula's text into a tree, with R's order of operations.</summary>
internal sealed class Parser(FormulaText text, Logbook table)
{
    private const int Deepest = 40;

    /// <summary>From the loosest to the tightest. A sign before a value, and then ^, are tighter still.</summary>
    public static readonly string[][] Ranks =
    [
        ["|", "||"],
        ["<", ">", "<=", ">=", "==", "!="],
        ["+", "-"],
        ["*", "/"],
        [":"],
    ];

    private readonly Queue<Token> _tokens = new(text.Tokens());
    private int _depth;

    private Token Next => _tokens.Peek();

    /// <summary>The two sides of the ~. The left is null if it is empty, or if there is no ~.</summary>
    public static (Node? Left, Node Right) Parse(FormulaText text, Logbook table)
    {
        var parser = new Parser(text, table);
        Node? left = parser.Next is { Kind: TokenKind.Symbol, Text: "~" } ? null : parser.Ranked(0);
        (Node?, Node) sides = parser.Take("~") ? (left, parser.Ranked(0)) : (null, left!);
        return parser.Next.Kind == TokenKind.End ? sides : throw parser.Unexpected();
    }

    private Node Ranked(int rank)
    {
        if (rank == Ranks.Length)
        {
            return Signed();
        }

        Node node = Ranked(rank + 1);
        while (Next is { Kind: TokenKind.Symbol } sign && Ranks[rank].Contains(sign.Text) && Take(sign.Text))
        {
            node = new Operation(sign.At, sign.Text, node, Ranked(rank + 1));
        }

        return node;
    }

    private Node Signed()
    {
        int at = Next.At;
        _depth++;
        text.Require(_depth <= Deepest, at, Say($"the formula is nested more than {Wording.Plain(Deepest)} deep."));

        Node node =
            Take("-") ? new Negation(at, Signed())
            : Take("+") ? Signed()
            : Value();
        at = Next.At;
        node = Take("^") ? new Operation(at, "^", node, Signed()) : node;
        _depth--;
        return node;
    }

    private Node Value()
    {
        Token token = Next;
        if (Take("("))
        {
            return Closed(token, new Bracket(token.At, Ranked(0)));
        }

        text.Require(
            token.Kind is TokenKind.Number or TokenKind.Name,
            token.At,
            Say("a column, a number or a function is missing here.")
        );

        _tokens.Dequeue();
        Token opening = Next;
        return token.Kind == TokenKind.Number
                ? new Literal(token.At, double.Parse(token.Text, CultureInfo.InvariantCulture))
            : Take("(") ? Closed(opening, new Call(token.At, token.Text, Arguments()))
            : new Name(token.At, token.Text, table.Find(token.Text)?.Name);
    }

    private Argument[] Arguments()
    {
        var arguments = new List<Argument>();
        do
        {
            Node value = Ranked(0);
            arguments.Add(value is Name name && Take("=") ? new(name.Text, Ranked(0)) : new(null, value));
        } while (Take(","));

        return [.. arguments];
    }

    private Node Closed(Token opening, Node node) =>
        Take(")") ? node
        : Next.Kind == TokenKind.End ? throw text.Fault(opening.At, Say("this bracket is never closed."))
        : throw Unexpected();

    private bool Take(string symbol) =>
        Next.Kind == TokenKind.Symbol && Next.Text == symbol && _tokens.TryDequeue(out _);

    private InputException Unexpected() =>
        text.Fault(
            Next.At,
            Next switch
            {
                { Kind: TokenKind.Symbol, Text: ")" } => Say("this closes no bracket."),
                { Kind: TokenKind.Symbol, Text: "~" } => Say("a formula has one ~, outside any brackets."),
                { Kind: TokenKind.Symbol, Text: "=" or "," } => Say(
                    "this belongs only among a function's arguments. A formula is 'response ~ term + term'."
                ),
                _ => Say(
                    "a sign such as + is missing before this. A column whose name has spaces goes in `backticks`."
                ),
            }
        );
}
