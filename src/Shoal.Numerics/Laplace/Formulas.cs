using Shoal.Numerics.Derivatives;

namespace Shoal.Numerics.Laplace;

/// <summary>Some functions of a model's position and effects, ready to be evaluated on any thread.</summary>
internal sealed class Formulas
{
    private readonly Graph _graph = new();
    private readonly int[] _roots;
    private readonly int[] _all;
    private readonly Lazy<int[][]> _each;

    public Formulas(IEnumerable<Expr> expressions)
    {
        _roots = [.. expressions.Select(_graph.Add)];
        _all = Arrays.Tabulate(_graph.Count, node => node);
        _each = new(() => Array.ConvertAll(_roots, root => _graph.Reached(root)));
    }

    public int Count => _roots.Length;

    public double[] Values(double[] position, double[] state) =>
        Array.ConvertAll(Values([(position, state)], 1), column => column[0]);

    /// <summary>For each formula, its value at each of so many points.</summary>
    public double[][] Values(IEnumerable<(double[] Position, double[] State)> points, int count)
    {
        double[] values = new double[_graph.Count];
        double[][] columns = Array.ConvertAll(_roots, _ => new double[count]);
        foreach ((int point, (double[] position, double[] state)) in points.Index())
        {
            _graph.Evaluate(_all, position, state, values);
            for (int i = 0; i < _roots.Length; i++)
            {
                columns[i][point] = values[_roots[i]];
            }
        }

        return columns;
    }

    /// <summary>Each one's value, with its derivatives by some coordinates and by the variables that it depends on, in order.</summary>
    public IEnumerable<(double Value, double[] ByCoordinate, (int Variable, double Slope)[] ByVariable)> Gradients(
        double[] position,
        double[] state,
        int[] coordinates
    )
    {
        double[] values = new double[_graph.Count];
        _graph.Evaluate(_all, position, state, values);
        (double[] adjoints, double[] byKnown, double[] byState) = (
            new double[values.Length],
            new double[position.Length],
            new double[state.Length]
        );
        List<(int, double)> slopes = [];
        foreach ((int root, int[] nodes) in _roots.Zip(_each.Value))
        {
            adjoints[root] = 1;
            Array.ForEach(coordinates, i => byKnown[i] = 0);
            _graph.Pull(nodes, values, adjoints, byKnown, byState);
            slopes.Clear();
            foreach (int node in nodes)
            {
                if (_graph[node] is { Operation: Operation.Random, Left: int variable })
                {
                    slopes.Add((variable, byState[variable]));
                    byState[variable] = 0;
                }
            }

            yield return (values[root], Array.ConvertAll(coordinates, i => byKnown[i]), [.. slopes]);
        }
    }
}
