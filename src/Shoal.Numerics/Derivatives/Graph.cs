using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Derivatives;

/// <summary>A node of a <see cref="Graph"/>. Its operands are earlier nodes, and an input has its place in both.</summary>
internal readonly record struct Node(Operation Operation, bool IsRandom, int Left, int Right);

/// <summary>
/// Expressions as numbered nodes, in which equal parts are one node. It evaluates and differentiates them one number at a time, and
/// <see cref="Routine"/> does so in vectors. Once nothing more is added, any number of threads may use it.
/// </summary>
internal sealed class Graph
{
    private static int _made;

    private readonly long _stamp = (long)Interlocked.Increment(ref _made) << 32;
    private readonly List<Node> _nodes = [];
    private readonly List<Expr> _expressions = [];
    private readonly Dictionary<long, int> _operations = [];
    private readonly Dictionary<long, int> _constants = [];

    public int Count => _nodes.Count;

    public Node this[int node] => _nodes[node];

    public Expr ExpressionAt(int node) => _expressions[node];

    /// <summary>The node of an expression, which is added if it is new.</summary>
    [MethodImpl(Lanes.Hot)]
    public int Add(Expr expression)
    {
        long stamp = expression.Stamp;
        if (stamp >> 32 == _stamp >> 32)
        {
            return (int)stamp;
        }

        Operation operation = expression.Operation;
        int left = operation.IsLeaf() ? expression.Place : Add(expression.Left);
        int right = operation.IsLeaf() ? left : Add(expression.Right);
        (long low, long high) =
            left > right && operation is Operation.Add or Operation.Multiply ? (right, left) : (left, right);

        // An odd multiplier keeps keys apart, and spreads their hash codes.
        long key = expression.IsConstant
            ? BitConverter.DoubleToInt64Bits(expression.Number)
            : (((long)operation << 56) | (low << 28) | high) * 0x2545F4914F6CDD1D;
        ref int node = ref CollectionsMarshal.GetValueRefOrAddDefault(
            expression.IsConstant ? _constants : _operations,
            key,
            out bool exists
        );
        if (!exists)
        {
            node = _nodes.Count;
            _nodes.Add(new(operation, expression.IsRandom, left, right));
            _expressions.Add(expression);
        }

        expression.Stamp = _stamp | (uint)node;
        return node;
    }

    /// <summary>The nodes on which some others depend, those included, in order.</summary>
    public int[] Reached(params ReadOnlySpan<int> roots)
    {
        HashSet<int> seen = [.. roots];
        List<int> found = [.. seen];
        for (int i = 0; i < found.Count; i++)
        {
            Node node = _nodes[found[i]];
            foreach (int operand in node.Operation.IsLeaf() ? [] : (ReadOnlySpan<int>)[node.Left, node.Right])
            {
                if (seen.Add(operand))
                {
                    found.Add(operand);
                }
            }
        }

        found.Sort();
        return [.. found];
    }

    /// <summary>Writes the values of some nodes, whose operands are among them or have been evaluated.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Evaluate(ReadOnlySpan<int> nodes, ReadOnlySpan<double> known, double[] random, double[] values)
    {
        ReadOnlySpan<Node> all = CollectionsMarshal.AsSpan(_nodes);
        foreach (int i in nodes)
        {
            Node node = all[i];
            values[i] = node.Operation switch
            {
                Operation.Constant => _expressions[i].Number,
                Operation.Known => known[node.Left],
                Operation.Random => random[node.Left],
                _ => node.Operation.Value(values[node.Left], values[node.Right]),
            };
        }
    }

    /// <summary>Writes how fast some evaluated nodes change as the known inputs move in a direction.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Push(ReadOnlySpan<int> nodes, double[] values, ReadOnlySpan<double> direction, double[] tangents)
    {
        ReadOnlySpan<Node> all = CollectionsMarshal.AsSpan(_nodes);
        foreach (int i in nodes)
        {
            Node node = all[i];
            if (node.Operation.IsLeaf())
            {
                tangents[i] = node.Operation == Operation.Known ? direction[node.Left] : 0;
                continue;
            }

            (double byA, double byB) = node.Operation.Slopes(values[node.Left], values[node.Right], values[i]);
            tangents[i] = (byA * tangents[node.Left]) + (byB * tangents[node.Right]);
        }
    }

    /// <summary>
    /// Reverse differentiation. <paramref name="adjoints"/> has the derivative of something by each evaluated node, and is left as
    /// zeros. Its derivatives by the inputs are added to the last two.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Pull(
        ReadOnlySpan<int> nodes,
        double[] values,
        double[] adjoints,
        Span<double> byKnown,
        Span<double> byRandom
    )
    {
        ReadOnlySpan<Node> all = CollectionsMarshal.AsSpan(_nodes);
        for (int k = nodes.Length - 1; k >= 0; k--)
        {
            int i = nodes[k];
            Node node = all[i];
            double adjoint = adjoints[i];
            adjoints[i] = 0;
            if (node.Operation is Operation.Known or Operation.Random)
            {
                (node.IsRandom ? byRandom : byKnown)[node.Left] += adjoint;
            }
            else if (adjoint != 0 && node.Operation != Operation.Constant)
            {
                (double byA, double byB) = node.Operation.Slopes(values[node.Left], values[node.Right], values[i]);
                adjoints[node.Left] += byA * adjoint;
                adjoints[node.Right] += byB * adjoint;
            }
        }
    }

    /// <summary>The derivatives of an expression by some inputs, as expressions.</summary>
    public Expr[] Gradient(Expr of, Expr[] by)
    {
        int[] inputs = Array.ConvertAll(by, Add);
        int root = Add(of);
        Expr[] adjoints = ((Expr)0).Repeated(Count);
        adjoints[root] = 1;
        for (int i = root; i >= 0; i--)
        {
            Node node = _nodes[i];
            if (!adjoints[i].IsZero && !node.Operation.IsLeaf())
            {
                (Expr byA, Expr byB) = node.Operation.Slopes(
                    _expressions[node.Left],
                    _expressions[node.Right],
                    _expressions[i],
                    adjoints[i]
                );
                adjoints[node.Left] += byA;
                adjoints[node.Right] += byB;
            }
        }

        return Array.ConvertAll(inputs, input => adjoints[input]);
    }
}
