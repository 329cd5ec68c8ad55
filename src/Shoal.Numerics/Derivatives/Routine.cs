using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Shoal.Numerics.Vectors;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Numerics.Derivatives;

/// <summary>
/// Evaluates some expressions for many instances at once. Each step is one vector loop over a batch, so the cost of interpreting it is
/// shared by all of them. Here a random input has a value for each instance, and a known one has the same for all. What depends only
/// on the known ones is worked out once.
/// </summary>
internal sealed class Routine
{
    /// <summary>The most instances in one run.</summary>
    public const int Batch = 128;

    /// <summary>From one register to the next. The gap keeps them from sharing a set of the processor's cache.</summary>
    private const int Stride = Batch + 8;

    /// <summary>Steps that stand for a product and a sum: c + a·b, and c - a·b.</summary>
    private const Operation AddProduct = (Operation)100,
        SubtractProduct = (Operation)101;

    [ThreadStatic]
    private static double[]? _threadMemory;

    private readonly Graph _graph = new();
    private readonly int[] _shared;
    private readonly (int Node, int Register)[] _broadcasts;
    private readonly Step[] _steps;
    private readonly int _length;

    public Routine(Expr[] results)
    {
        int[] roots = Array.ConvertAll(results, _graph.Add);
        int[] all = _graph.Reached(roots);
        int[] uses = new int[_graph.Count];
        Array.ForEach(roots, root => uses[root]++);
        foreach (int node in all.Where(node => !_graph[node].Operation.IsLeaf()))
        {
            uses[_graph[node].Left]++;
            uses[_graph[node].Right]++;
        }

        Step[] steps = Fused(Array.FindAll(all, node => _graph[node].IsRandom && !IsInput(node)), uses);
        _shared = Array.FindAll(all, node => !_graph[node].IsRandom);

        // Inputs and shared values come first. A register is used again once its last reader has run.
        int[] lastReads = (-1).Repeated(_graph.Count);
        for (int i = 0; i < steps.Length; i++)
        {
            lastReads[steps[i].A] = lastReads[steps[i].B] = lastReads[steps[i].C] = i;
        }

        Array.ForEach(roots, root => lastReads[root] = int.MaxValue);
        int[] registers = new int[_graph.Count];
        int[] broadcast = Array.FindAll(_shared, node => lastReads[node] >= 0);
        int[] inputs = Array.FindAll(all, IsInput);
        int count = 0;
        Array.ForEach([.. broadcast, .. inputs], node => registers[node] = Stride * count++);
        Stack<int> spare = [];
        _steps = new Step[steps.Length];
        for (int i = 0; i < steps.Length; i++)
        {
            (Operation operation, int to, int a, int b, int c) = steps[i];
            foreach (int operand in new[] { a, b, c }.Distinct())
            {
                if (lastReads[operand] == i && _graph[operand].IsRandom)
                {
                    spare.Push(registers[operand]);
                }
            }

            registers[to] = spare.Count > 0 ? spare.Pop() : Stride * count++;
            _steps[i] = new(operation, registers[to], registers[a], registers[b], registers[c]);
        }

        _length = Stride * count;
        _broadcasts = Array.ConvertAll(broadcast, node => (node, registers[node]));
        Inputs = Array.ConvertAll(inputs, node => (_graph[node].Left, registers[node]));
        Results = Array.ConvertAll(roots, root => registers[root]);

        bool IsInput(int node) => _graph[node].Operation == Operation.Random;
    }

    /// <summary>The random inputs that it reads, and where each starts in its registers. A run overwrites them.</summary>
    public (int Place, int Register)[] Inputs { get; }

    /// <summary>Where each result starts in its registers.</summary>
    public int[] Results { get; }

    /// <summary>Sets the known inputs for runs of up to so many instances, and gives the registers. They serve until this thread's next routine.</summary>
    [MethodImpl(Hot)]
    public Span<double> Begin(ReadOnlySpan<double> known, int count)
    {
        const int CacheLine = 8;
        int needed = _graph.Count + CacheLine + _length;
        if (_threadMemory is not { } memory || memory.Length < needed)
        {
            _threadMemory = memory = GC.AllocateArray<double>(2 * needed, pinned: true);
        }

        long address = Marshal.UnsafeAddrOfPinnedArrayElement(memory, _graph.Count) / sizeof(double);
        Span<double> registers = memory.AsSpan(_graph.Count + (int)(-address & (CacheLine - 1)), _length);
        _graph.Evaluate(_shared, known, [], memory);
        foreach ((int node, int register) in _broadcasts)
        {
            registers.Slice(register, Padded(Math.Min(count, Batch))).Fill(memory[node]);
        }

        return registers;
    }

    [MethodImpl(Hot)]
    public void Run(Span<double> registers, int count)
    {
        int vectors = Padded(count) / Width;
        ref double first = ref MemoryMarshal.GetReference(registers);
        foreach (ref readonly Step step in _steps.AsSpan())
        {
            Span<Doubles> to = Register(ref first, step.To, vectors);
            Span<Doubles> a = Register(ref first, step.A, vectors);
            Span<Doubles> b = Register(ref first, step.B, vectors);
            Span<Doubles> c = Register(ref first, step.C, vectors);
            switch (step.Operation)
            {
                // csharpier-ignore-start
                case Operation.Add:
                    for (int i = 0; i < to.Length; i++)
                    {
                        to[i] = a[i] + b[i];
                    }
                    break;
                case Operation.Subtract:
                    for (int i = 0; i < to.Length; i++)
                    {
                        to[i] = a[i] - b[i];
                    }
                    break;
                case Operation.Multiply or Operation.Square:
                    for (int i = 0; i < to.Length; i++)
                    {
                        to[i] = a[i] * b[i];
                    }
                    break;
                case AddProduct:
                    for (int i = 0; i < to.Length; i++)
                    {
                        to[i] = MulAdd(a[i], b[i], c[i]);
                    }
                    break;
                case SubtractProduct:
                    for (int i = 0; i < to.Length; i++)
                    {
                        to[i] = MulAdd(-a[i], b[i], c[i]);
                    }
                    break;
                case Operation.Negate:
                    for (int i = 0; i < to.Length; i++)
                    {
                        to[i] = -a[i];
                    }
                    break;
                case Operation.Reciprocal:
                    for (int i = 0; i < to.Length; i++)
                    {
                        to[i] = Doubles.One / a[i];
                    }
                    break;
                case Operation.Sqrt:
                    for (int i = 0; i < to.Length; i++)
                    {
                        to[i] = Vector.SquareRoot(a[i]);
                    }
                    break;
                case Operation.Below:
                    for (int i = 0; i < to.Length; i++)
                    {
                        to[i] = Vector.LessThan<double>(a[i], b[i]) & Doubles.One;
                    }
                    break;
                case Operation.Log:
                    for (int i = 0; i < to.Length; i++)
                    {
                        to[i] = Log(a[i]);
                    }
                    break;
                case Operation.Exp:
                    for (int i = 0; i < to.Length; i++)
                    {
                        to[i] = VectorMath.Exp(a[i]);
                    }
                    break;
                default:
                    for (int i = 0; i < to.Length; i++)
                    {
                        to[i] = VectorMath.ExpM1(a[i]);
                    }
                    break;
                // csharpier-ignore-end
            }
        }
    }

    /// <summary>Evaluates it down some columns, which are the random inputs in order. A result may replace an input.</summary>
    public void Run(ReadOnlySpan<double[]> columns, params ReadOnlySpan<double[]> results)
    {
        int length = results[0].Length;
        Span<double> registers = Begin([], length);
        for (int start = 0; start < length; start += Batch)
        {
            int count = Math.Min(Batch, length - start);
            foreach ((int place, int register) in Inputs)
            {
                columns[place].AsSpan(start, count).CopyTo(registers[register..]);
            }

            Run(registers, count);
            for (int k = 0; k < results.Length; k++)
            {
                registers.Slice(Results[k], count).CopyTo(results[k].AsSpan(start));
            }
        }
    }

    [MethodImpl(Inline)]
    private static Span<Doubles> Register(ref double first, int start, int vectors) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<double, Doubles>(ref Unsafe.Add(ref first, start)), vectors);

    /// <summary>NaN where there is no logarithm, so that a search can tell that it has gone too far.</summary>
    [MethodImpl(Inline)]
    private static Doubles Log(Doubles x) =>
        Vector.ConditionalSelect(Vector.GreaterThan(x, Doubles.Zero), VectorMath.Log(x), All(double.NaN));

    /// <summary>The steps of some nodes. A product that only one sum reads is made within that sum's step.</summary>
    private Step[] Fused(int[] nodes, int[] uses)
    {
        HashSet<int> absorbed = [];
        Step[] steps = Array.ConvertAll(nodes, to => _graph[to] switch
            {
                (Operation.Add, _, int c, int product) when Absorbs(product) => With(AddProduct, to, product, c),
                (Operation.Add, _, int product, int c) when Absorbs(product) => With(AddProduct, to, product, c),
                (Operation.Subtract, _, int c, int product) when Absorbs(product) => With(
                    SubtractProduct,
                    to,
                    product,
                    c
                ),
                var node => new(node.Operation, to, node.Left, node.Right, node.Right),
            });
        return Array.FindAll(steps, step => !absorbed.Contains(step.To));

        bool Absorbs(int node) =>
            _graph[node] is { Operation: Operation.Multiply, IsRandom: true } && uses[node] == 1 && absorbed.Add(node);

        Step With(Operation operation, int to, int product, int c) =>
            new(operation, to, _graph[product].Left, _graph[product].Right, c);
    }

    private sealed record Step(Operation Operation, int To, int A, int B, int C);
}
