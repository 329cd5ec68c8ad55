using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Shoal.Numerics.Derivatives;
using Shoal.Numerics.Sparse;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Laplace;

/// <summary>Terms that were found to have the same formula.</summary>
/// <param name="formula">As <see cref="TermReader"/> spells it.</param>
/// <param name="level">0 for a cost. A term of a sum is one level above the sums that it reads.</param>
internal sealed class TermGroup(string formula, int level)
{
    /// <summary>Refits and simulations state the same kinds of term again and again.</summary>
    private static readonly RecentlyUsed<string, TermKernel> Kernels = new(512);

    private readonly List<(int[] Nodes, int Last)> _terms = [];

    public int Level => level;

    /// <param name="nodes">The term's inputs.</param>
    /// <param name="last">Its last variable.</param>
    public void Add(int[] nodes, int last) => _terms.Add((nodes, last));

    /// <summary>Derives the kernel, and widens each row of the Hessian to the cells that these terms fill.</summary>
    /// <returns>What makes the block, once the pattern is known.</returns>
    public Func<BandPattern, TermBlock> Prepare(Graph graph, int[] firsts)
    {
        (int[] Nodes, int Last)[] terms = [.. _terms.OrderBy(term => term.Last)];
        int[][] nodes = Arrays.Tabulate(terms[0].Nodes.Length, i => Array.ConvertAll(terms, term => term.Nodes[i]));
        TermInput[] inputs = Array.ConvertAll(nodes, InputOf);
        TermKernel kernel = Kernels.Get($"{formula} {level > 0} {string.Join(' ', inputs.Select(Spelt))}", () =>
            new(inputs, leaves => TermReader.Rebuilt(formula, leaves), level > 0)
        );
        int[][] places =
        [
            .. nodes.Select((all, i) => inputs[i].IsVariable ? Array.ConvertAll(all, node => graph[node].Left) : all),
        ];
        foreach (Port cell in kernel.Cells)
        {
            for (int t = 0; t < terms.Length; t++)
            {
                (int i, int j) = (places[cell.Input][t], places[cell.Other][t]);
                firsts[Math.Max(i, j)] = Math.Min(firsts[Math.Max(i, j)], Math.Min(i, j));
            }
        }

        return pattern => new(kernel, places, Array.ConvertAll(terms, term => term.Last), pattern);

        TermInput InputOf(int[] all)
        {
            bool isShared = !all.AsSpan().ContainsAnyExcept(all[0]);
            bool isData = Array.TrueForAll(all, node => graph[node].Operation == Operation.Constant);
            return new(
                graph[all[0]].IsRandom,
                isShared,
                isData,
                isShared && isData ? graph.ExpressionAt(all[0]).Number : 0
            );
        }

        static string Spelt(TermInput input) =>
            input.IsVariable
                ? ""
                : string.Create(CultureInfo.InvariantCulture, $"{input.IsShared}{input.IsData}{input.Literal}");
    }
}

/// <summary>
/// Splits a term into its formula and its inputs. An input is a variable, or a whole part that depends on none, so what the
/// parameters alone decide is never worked out term by term. A formula has three characters for each node: what it does, and to what.
/// </summary>
internal sealed class TermReader(Graph graph)
{
    /// <summary>For each node of the graph, the last term that reached it, and its number in that term.</summary>
    private readonly (int Term, int Number)[] _seen = new (int, int)[graph.Count];
    private readonly List<char> _formula = [];
    private int _term;

    public ReadOnlySpan<char> Formula => CollectionsMarshal.AsSpan(_formula);

    /// <summary>Their nodes.</summary>
    public List<int> Inputs { get; } = [];

    public static Expr Rebuilt(string formula, Expr[] inputs)
    {
        List<Expr> nodes = [];
        for (int i = 0; i < formula.Length; i += 3)
        {
            var operation = (Operation)formula[i];
            nodes.Add(
                operation.IsLeaf()
                    ? inputs[formula[i + 1]]
                    : Expr.Of(operation, nodes[formula[i + 1]], nodes[formula[i + 2]])
            );
        }

        return nodes[^1];
    }

    public void Read(int root)
    {
        _term++;
        _formula.Clear();
        Inputs.Clear();
        Visit(root);
    }

    [MethodImpl(Lanes.Hot)]
    private int Visit(int at)
    {
        if (_seen[at].Term != _term)
        {
            Node node = graph[at];
            Operation operation = node.IsRandom ? node.Operation : Operation.Known;
            (int left, int right) = operation.IsLeaf() ? (Inputs.Count, 0) : (Visit(node.Left), Visit(node.Right));
            if (operation.IsLeaf())
            {
                Inputs.Add(at);
            }

            _seen[at] = (_term, _formula.Count / 3);
            _formula.Add((char)operation);
            _formula.Add(checked((char)left));
            _formula.Add(checked((char)right));
        }

        return _seen[at].Number;
    }
}
