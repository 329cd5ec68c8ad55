using System.Runtime.CompilerServices;

namespace Shoal.Numerics.Derivatives;

/// <summary>What a node of an expression does. Those from <see cref="Add"/> to <see cref="Below"/> have two operands, and later ones have one.</summary>
internal enum Operation : byte
{
    Constant,

    /// <summary>An input that is given, such as a parameter or an observation.</summary>
    Known,

    /// <summary>An input that is a random effect.</summary>
    Random,
    Add,
    Subtract,
    Multiply,

    /// <summary>1 if the first operand is less than the second, and otherwise 0.</summary>
    Below,
    Negate,
    Square,
    Reciprocal,
    Exp,
    ExpM1,
    Log,
    Sqrt,
}

internal static class Operations
{
    public static bool IsLeaf(this Operation operation) => operation <= Operation.Random;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Value(this Operation operation, double a, double b) =>
        operation switch
        {
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Below => a < b ? 1 : 0,
            Operation.Negate => -a,
            Operation.Square => a * a,
            Operation.Reciprocal => 1 / a,
            Operation.Exp => Math.Exp(a),
            Operation.ExpM1 => Special.ExpM1(a),
            Operation.Log => Math.Log(a),
            _ => Math.Sqrt(a),
        };

    /// <summary>The derivatives by each operand, given the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double ByA, double ByB) Slopes(this Operation operation, double a, double b, double result) =>
        operation switch
        {
            Operation.Add => (1, 1),
            Operation.Subtract => (1, -1),
            Operation.Multiply => (b, a),
            Operation.Below => (0, 0),
            Operation.Negate => (-1, 0),
            Operation.Square => (2 * a, 0),
            Operation.Reciprocal => (-result * result, 0),
            Operation.Exp => (result, 0),
            Operation.ExpM1 => (result + 1, 0),
            Operation.Log => (1 / a, 0),
            _ => (0.5 / result, 0),
        };

    /// <summary>The same as expressions, each multiplied by a weight.</summary>
    public static (Expr ByA, Expr ByB) Slopes(this Operation operation, Expr a, Expr b, Expr result, Expr weight) =>
        operation switch
        {
            Operation.Add => (weight, weight),
            Operation.Subtract => (weight, -weight),
            Operation.Multiply => (weight * b, weight * a),
            Operation.Below => (0, 0),
            Operation.Negate => (-weight, 0),
            Operation.Square => (2 * weight * a, 0),
            Operation.Reciprocal => (-weight * Expr.Square(result), 0),
            Operation.Exp => (weight * result, 0),
            Operation.ExpM1 => (weight * (result + 1), 0),
            Operation.Log => (weight / a, 0),
            _ => (0.5 * weight / result, 0),
        };
}
