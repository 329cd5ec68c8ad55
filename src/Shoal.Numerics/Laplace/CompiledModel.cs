using Shoal.Numerics.Derivatives;
using Shoal.Numerics.Sparse;

namespace Shoal.Numerics.Laplace;

/// <summary>A <see cref="LatentModel"/> with its terms grouped and the pattern of its Hessian found. Any number of threads may use it.</summary>
internal sealed class CompiledModel
{
    private readonly double[] _start;

    /// <summary>The last variable that each observation depends on, and the last that counts whatever is observed.</summary>
    private readonly int[] _lastOfObservations;
    private readonly int _lastOfPenalties;

    /// <summary>The nodes that a simulation evaluates.</summary>
    private readonly int[] _simulated;

    public CompiledModel(
        Graph graph,
        double[] start,
        Variable[] variables,
        Observation[] observations,
        List<Term> terms
    )
    {
        (Graph, _start, Variables, Observations) = (graph, start, variables, observations);
        _lastOfObservations = new int[observations.Length];
        _lastOfPenalties = Array.FindLastIndex(variables, variable =>
            variable is { Kind: VariableKind.Effect, Law: null }
        );
        var reader = new TermReader(graph);
        List<Dictionary<string, TermGroup>> byLevel = [];
        List<TermGroup> groups = [];
        List<int> plain = [];
        HashSet<int> known = [.. variables.Select(variable => variable.Start)];
        int[] levels = new int[variables.Length];
        foreach (Term term in terms.Where(term => term.Multiplier >= 0))
        {
            reader.Read(term.Node);
            int below = reader.Inputs.Max(node => graph[node].IsRandom ? levels[graph[node].Left] : 0);
            levels[term.Multiplier + 1] = Math.Max(levels[term.Multiplier + 1], below + 1);
        }

        foreach (Term term in terms)
        {
            reader.Read(term.Node);
            int last = term.Multiplier;
            foreach (int input in reader.Inputs)
            {
                if (graph[input].IsRandom)
                {
                    last = Math.Max(last, graph[input].Left);
                }
                else
                {
                    known.Add(input);
                }
            }

            _lastOfPenalties = term.IsPenalty ? Math.Max(_lastOfPenalties, last) : _lastOfPenalties;
            if (term.Observation >= 0)
            {
                _lastOfObservations[term.Observation] = last;
            }

            if (last < 0)
            {
                plain.Add(term.Node);
            }
            else if (term.Multiplier < 0)
            {
                GroupAt(0).Add([.. reader.Inputs], last);
            }
            else
            {
                GroupAt(levels[term.Multiplier + 1]).Add([.. reader.Inputs, variables[term.Multiplier].Leaf], last);
            }
        }

        int[] firsts = Arrays.Tabulate(variables.Length, i => variables[i].Kind == VariableKind.Sum ? i - 1 : i);
        Func<BandPattern, TermBlock>[] makers = [.. groups.Select(group => group.Prepare(graph, firsts))];
        Pattern = new(firsts);
        Blocks = Arrays.Tabulate(byLevel.Count, level =>
            makers.Where((_, i) => groups[i].Level == level).Select(make => make(Pattern)).ToArray()
        );
        Sums = Arrays.Tabulate(byLevel.Count, level =>
            Enumerable.Range(0, levels.Length).Where(i => level > 0 && levels[i] == level).ToArray()
        );
        PlainCosts = [.. plain];
        KnownNodes = graph.Reached([.. known]);
        _simulated = graph.Reached([
            .. variables.SelectMany(one => one.Parts),
            .. observations.SelectMany(one => one.Parts),
        ]);
        IsMultiplier = Array.ConvertAll(variables, variable => variable.Kind == VariableKind.Multiplier);
        IsEffect = Array.ConvertAll(variables, variable => variable.Kind == VariableKind.Effect ? 1.0 : 0);

        TermGroup GroupAt(int level)
        {
            while (byLevel.Count <= level)
            {
                byLevel.Add([]);
            }

            if (
                !byLevel[level]
                    .GetAlternateLookup<ReadOnlySpan<char>>()
                    .TryGetValue(reader.Formula, out TermGroup? group)
            )
            {
                string formula = new(reader.Formula);
                groups.Add(byLevel[level][formula] = group = new(formula, level));
            }

            return group;
        }
    }

    public Graph Graph { get; }

    public Variable[] Variables { get; }

    public Observation[] Observations { get; }

    public BandPattern Pattern { get; }

    /// <summary>By level: first the costs, then the terms of sums, then those of sums of sums.</summary>
    public TermBlock[][] Blocks { get; }

    /// <summary>The variables that are sums, by level.</summary>
    public int[][] Sums { get; }

    /// <summary>The nodes of the costs that depend on no variable.</summary>
    public int[] PlainCosts { get; }

    /// <summary>All the nodes that depend on no variable and that the terms need.</summary>
    public int[] KnownNodes { get; }

    public bool[] IsMultiplier { get; }

    /// <summary>For each variable, 1 if it is a random effect and otherwise 0.</summary>
    public double[] IsEffect { get; }

    /// <summary>A new position, with the starting parameters and every observation.</summary>
    public double[] Start() => [.. _start];

    /// <summary>
    /// The count of leading variables that matter at a position. Later effects follow from their laws alone, and integrate to 1. A few
    /// of them are kept, since the last effects' pivots may be zero without the terms that join them to the next.
    /// </summary>
    public int HorizonOf(ReadOnlySpan<double> position)
    {
        int last = _lastOfPenalties;
        for (int i = 0; i < Observations.Length; i++)
        {
            last = position[Observations[i].WeightPlace] == 0 ? last : Math.Max(last, _lastOfObservations[i]);
        }

        int horizon = Math.Min(Variables.Length, last + 1 + Pattern.Width);
        return horizon > 0 && IsMultiplier[horizon - 1] ? horizon + 1 : horizon;
    }

    /// <summary>Runs the model forward. Each effect from a place on is drawn from its law, or with no stream is put at its centre.</summary>
    /// <param name="position">Has the parameters.</param>
    /// <param name="state">The variables. An effect that has no law keeps its value.</param>
    /// <param name="from">That place.</param>
    /// <param name="values">Room for a value of each node.</param>
    /// <param name="random">The stream.</param>
    public void RunOn(double[] position, double[] state, int from, double[] values, RandomStream? random = null)
    {
        int done = 0;
        for (int i = 0; i < Variables.Length; i++)
        {
            Variable variable = Variables[i];
            int next = done;
            while (next < _simulated.Length && _simulated[next] < variable.Leaf)
            {
                next++;
            }

            Graph.Evaluate(_simulated.AsSpan(done..next), position, state, values);
            done = next;
            if (variable.Kind == VariableKind.Sum || (i >= from && variable.Law is not null))
            {
                state[i] =
                    random is null || variable.Law is null
                        ? values[variable.Parts[0]]
                        : Draw(variable.Law, variable.Parts, values, random);
            }
        }

        Graph.Evaluate(_simulated.AsSpan(done), position, state, values);
    }

    /// <summary>Draws the effects from a place on, and then replaces every observation in the position.</summary>
    public void Simulate(double[] position, double[] state, int from, RandomStream random)
    {
        double[] values = new double[Graph.Count];
        RunOn(position, state, from, values, random);
        Array.ForEach(Observations, one => position[one.Place] = Draw(one.Law, one.Parts, values, random));
    }

    private static double Draw(Law law, int[] parts, double[] values, RandomStream random)
    {
        Span<double> given = stackalloc double[parts.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            given[i] = values[parts[i]];
        }

        return law.Draw(given, random);
    }
}
