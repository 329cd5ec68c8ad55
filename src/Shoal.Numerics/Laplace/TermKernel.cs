using Shoal.Numerics.Derivatives;

namespace Shoal.Numerics.Laplace;

/// <summary>The arrays that terms read from and add to.</summary>
internal enum Store
{
    /// <summary>By variable: its value, the density's derivative by it, and a direction.</summary>
    State,
    Slopes,
    Direction,

    /// <summary>By node, for those that depend on no variable: its value, a derivative by it, and its rate of change.</summary>
    Values,
    Adjoints,
    Tangents,

    /// <summary>By cell of the band: the Hessian, and the weights Z of a function of it.</summary>
    Hessian,
    Inverse,

    /// <summary>Single numbers: the sum of the terms, and their weight w in <see cref="Pass.Pull"/>.</summary>
    Total,
    Weight,

    /// <summary>The state of the sum that a term belongs to.</summary>
    Sum,
}

/// <summary>What is worked out for each term f, whose inputs are variables u and known values θ.</summary>
internal enum Pass
{
    /// <summary>Adds it to its sum.</summary>
    Define,

    /// <summary>f, and its gradient by u and θ.</summary>
    Slopes,

    /// <summary>f, and its gradient and Hessian H by u.</summary>
    Curvature,

    /// <summary>The gradient of ½·Σ Z·H by u and θ.</summary>
    Determinant,

    /// <summary>The gradient by θ of w·f less its slope along a direction of u.</summary>
    Pull,

    /// <summary>The gradient by u of its slope along a direction of θ.</summary>
    Push,
}

/// <summary>A place in a store: that of one of a term's inputs, or the cell of two.</summary>
internal sealed record Port(Store Store, int Input = 0, int Other = 0);

/// <summary>An input of a kind of term.</summary>
/// <param name="IsVariable">False for a value that depends on no variable.</param>
/// <param name="IsShared">Whether all the terms have the same one.</param>
/// <param name="IsData">Whether it is a plain number, by which nothing is differentiated.</param>
/// <param name="Literal">That number, if it is shared.</param>
internal sealed record TermInput(bool IsVariable, bool IsShared, bool IsData, double Literal);

/// <summary>One kind of term with its derivatives, which are derived once from its formula.</summary>
internal sealed class TermKernel
{
    private readonly Graph _graph = new();
    private readonly List<Port> _reads = [];
    private readonly TermInput[] _inputs;
    private readonly (Routine Routine, Port[] Writes)[] _passes;

    /// <param name="inputs">Its inputs. In a term of a sum, the last is the multiplier.</param>
    /// <param name="formula">Gives the term from them.</param>
    /// <param name="isOfSum">Whether it is a term of a sum. Its cost is then its value times the multiplier.</param>
    public TermKernel(TermInput[] inputs, Func<Expr[], Expr> formula, bool isOfSum)
    {
        _inputs = inputs;
        Expr[] leaves =
        [
            .. inputs.Select(
                (input, i) =>
                    input is { IsData: true, IsShared: true }
                        ? input.Literal
                        : Read(new(input.IsVariable ? Store.State : Store.Values, i))
            ),
        ];
        int[] variables = [.. Enumerable.Range(0, inputs.Length).Where(i => inputs[i].IsVariable)];
        int[] known =
        [
            .. Enumerable.Range(0, inputs.Length).Where(i => inputs[i] is { IsVariable: false, IsData: false }),
        ];
        Expr value = formula(leaves);
        Expr cost = isOfSum ? leaves[^1] * value : value;
        Expr[] slopes = _graph.Gradient(cost, leaves);
        (Port Port, Expr Value)[] hessian =
        [
            .. from i in variables
            let row = _graph.Gradient(slopes[i], leaves)
            from j in variables
            where j <= i && !row[j].IsZero
            select (new Port(Store.Hessian, i, j), row[j]),
        ];
        Cells = Array.ConvertAll(hessian, cell => cell.Port);

        // The sums are kept true, so their terms add nothing to the total, or to the slope by a multiplier.
        (Port, Expr)[] first = isOfSum
            ? By(slopes, Store.Slopes, variables[..^1])
            : [(new(Store.Total), cost), .. By(slopes, Store.Slopes, variables)];
        Expr[] ofDeterminant = _graph.Gradient(
            Expr.Sum([
                .. hessian.Select(cell =>
                    (cell.Port.Input == cell.Port.Other ? 0.5 : 1)
                    * Read(cell.Port with { Store = Store.Inverse })
                    * cell.Value
                ),
            ]),
            leaves
        );
        Expr pulled = (Read(new(Store.Weight)) * cost) - Along(Store.Direction, variables);
        _passes =
        [
            Compile(isOfSum ? [(new(Store.Sum, inputs.Length - 1), value)] : []),
            Compile([.. first, .. By(slopes, Store.Adjoints, known)]),
            Compile([.. first, .. hessian]),
            Compile([.. By(ofDeterminant, Store.Direction, variables), .. By(ofDeterminant, Store.Adjoints, known)]),
            Compile(By(_graph.Gradient(pulled, leaves), Store.Adjoints, known)),
            Compile(By(_graph.Gradient(Along(Store.Tangents, known), leaves), Store.Direction, variables)),
        ];

        Expr Along(Store direction, int[] moved) =>
            Expr.Sum([.. moved.Select(i => Read(new(direction, i)) * slopes[i])]);

        static (Port, Expr)[] By(Expr[] gradient, Store store, int[] which) =>
            [.. which.Where(i => !gradient[i].IsZero).Select(i => (new Port(store, i), gradient[i]))];

        static (Routine, Port[]) Compile((Port Port, Expr Value)[] writes) =>
            (new(Array.ConvertAll(writes, write => write.Value)), Array.ConvertAll(writes, write => write.Port));
    }

    /// <summary>The cells of its Hessian that are not always zero.</summary>
    public Port[] Cells { get; }

    /// <summary>The ports that its routines' inputs stand for, by their places.</summary>
    public IReadOnlyList<Port> Reads => _reads;

    public (Routine Routine, Port[] Writes) this[Pass pass] => _passes[(int)pass];

    /// <summary>Whether all the terms have the same place at a port.</summary>
    public bool IsShared(Port port) =>
        port.Store is Store.Total or Store.Weight
        || (port.Store is Store.Values or Store.Adjoints or Store.Tangents && _inputs[port.Input].IsShared);

    private Expr Read(Port port)
    {
        _reads.Add(port);
        return IsShared(port) ? Expr.Known(_reads.Count - 1) : Expr.Random(_reads.Count - 1);
    }
}
