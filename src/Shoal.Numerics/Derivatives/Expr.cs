namespace Shoal.Numerics.Derivatives;

/// <summary>
/// A number in a model's equations. Arithmetic on it computes nothing, but records a formula that can be evaluated and differentiated
/// later. A plain number converts to one.
/// </summary>
internal sealed class Expr
{
    private static readonly Expr Zero = new(Operation.Constant, 0);

    private Expr(Operation operation, double number)
    {
        Operation = operation;
        Number = number;
        IsRandom = operation == Operation.Random;
        Left = this;
        Right = this;
    }

    private Expr(Operation operation, Expr left, Expr right)
    {
        Operation = operation;
        Left = left;
        Right = right;
        IsRandom = left.IsRandom || right.IsRandom;
    }

    public Operation Operation { get; }

    public Expr Left { get; }

    /// <summary>The same as <see cref="Left"/> if there is only one operand.</summary>
    public Expr Right { get; }

    /// <summary>The value of a constant, or the place of an input among those of its kind.</summary>
    public double Number { get; }

    /// <summary>The place of an input.</summary>
    public int Place => (int)Number;

    /// <summary>Whether it depends on any random input.</summary>
    public bool IsRandom { get; }

    public bool IsConstant => Operation == Operation.Constant;

    public bool IsZero => IsConstant && Number == 0;

    /// <summary>The last graph that it was added to, and its node there. This only spares that graph a search.</summary>
    internal long Stamp { get; set; }

    public static implicit operator Expr(double constant) => constant == 0 ? Zero : new(Operation.Constant, constant);

    public static Expr operator +(Expr a, Expr b) =>
        a.IsZero ? b
        : b.IsZero ? a
        : b.Operation == Operation.Negate ? a - b.Left
        : a.Operation == Operation.Negate ? b - a.Left
        : Of(Operation.Add, a, b);

    public static Expr operator -(Expr a, Expr b) =>
        b.IsZero ? a
        : a.IsZero ? -b
        : b.Operation == Operation.Negate ? a + b.Left
        : a.Operation == Operation.Negate ? -(a.Left + b)
        : Of(Operation.Subtract, a, b);

    public static Expr operator -(Expr a) => a.Operation == Operation.Negate ? a.Left : Of(Operation.Negate, a, a);

    public static Expr operator *(Expr a, Expr b) =>
        b.IsConstant && !a.IsConstant ? b * a
        : a.Operation == Operation.Negate ? -(a.Left * b)
        : b.Operation == Operation.Negate ? -(a * b.Left)
        : !a.IsConstant ? Of(Operation.Multiply, a, b)
        : a.Number == 0 ? a
        : a.Number == 1 ? b
        : b is { Operation: Operation.Multiply, Left.IsConstant: true } ? a.Number * b.Left.Number * b.Right
        : Of(Operation.Multiply, a, b);

    public static Expr operator /(Expr a, Expr b) => a * Of(Operation.Reciprocal, b, b);

    public static Expr Known(int place) => new(Operation.Known, place);

    public static Expr Random(int place) => new(Operation.Random, place);

    public static Expr Square(Expr a) => Of(Operation.Square, a, a);

    public static Expr Exp(Expr a) => Of(Operation.Exp, a, a);

    /// <summary>e^a - 1, to full precision near zero.</summary>
    public static Expr ExpM1(Expr a) => Of(Operation.ExpM1, a, a);

    public static Expr Log(Expr a) => a.Operation == Operation.Exp ? a.Left : Of(Operation.Log, a, a);

    public static Expr Sqrt(Expr a) => Of(Operation.Sqrt, a, a);

    /// <inheritdoc cref="Operation.Below"/>
    public static Expr Below(Expr a, Expr b) => Of(Operation.Below, a, b);

    public static Expr Max(Expr a, Expr b) => a + (Below(a, b) * (b - a));

    /// <summary>Adds by halves, so that a long sum makes no deep formula.</summary>
    public static Expr Sum(ReadOnlySpan<Expr> terms) =>
        terms.Length switch
        {
            0 => Zero,
            1 => terms[0],
            _ => Sum(terms[..(terms.Length / 2)]) + Sum(terms[(terms.Length / 2)..]),
        };

    public static Expr Of(Operation operation, Expr a, Expr b) =>
        a.IsConstant && b.IsConstant ? operation.Value(a.Number, b.Number) : new Expr(operation, a, b);
}
