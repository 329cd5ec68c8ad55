using Shoal.Numerics.Derivatives;

namespace Shoal.Numerics.Laplace;

/// <summary>A value that was observed. Its value and its weight are both in a position, so a refit changes only that.</summary>
/// <param name="Place">That of its value.</param>
/// <param name="Law">Its distribution.</param>
/// <param name="Parts">The nodes of that distribution's parameters.</param>
internal sealed record Observation(int Place, Law Law, int[] Parts)
{
    /// <summary>The weight is 1, or 0 to leave it out.</summary>
    public int WeightPlace => Place + 1;
}

internal enum VariableKind
{
    Effect,

    /// <summary>The Lagrange multiplier that holds the next variable at its sum.</summary>
    Multiplier,
    Sum,
}

/// <summary>A random effect, or one of the two variables that stand for a sum of terms in them. The numbers are nodes.</summary>
/// <param name="Kind">Which of those it is.</param>
/// <param name="Leaf">Itself.</param>
/// <param name="Start">Where the search for an effect's mode starts.</param>
/// <param name="Law">Null if it has no density of its own.</param>
/// <param name="Parts">The law's parameters, or a sum's value.</param>
internal sealed record Variable(VariableKind Kind, int Leaf, int Start, Law? Law, int[] Parts);

/// <summary>One term of the joint density.</summary>
/// <param name="Node">Its cost. For a term of a sum, that is the term itself.</param>
/// <param name="Multiplier">That of its sum, or -1.</param>
/// <param name="Observation">The number of its observation, or -1.</param>
/// <param name="IsPenalty">Whether it always bears on the effects, as a prior does.</param>
internal sealed record Term(int Node, int Multiplier = -1, int Observation = -1, bool IsPenalty = false);

/// <summary>
/// A model with random effects, as it is written down. State it in order of time, as if simulating it:
/// <code>
/// Expr sd = Exp(model.Parameter(start: 0));
/// Expr level = model.Effect(start: 0);
/// foreach (double value in data)
/// {
///     level = model.Effect(new Normal(level, sd), start: 0);
///     model.Observe(new Normal(level, 1), value);
/// }
/// </code>
/// That order makes the Hessian a band. A <b>position</b> is an array of all that is known: the parameters, and each observation
/// with its weight.
/// </summary>
internal sealed class LatentModel
{
    private readonly Graph _graph = new();
    private readonly List<double> _position = [];
    private readonly List<Variable> _variables = [];
    private readonly List<Observation> _observations = [];
    private readonly List<Term> _terms = [];

    public Expr Parameter(double start)
    {
        _position.Add(start);
        return Expr.Known(_position.Count - 1);
    }

    /// <summary>A random effect with a flat density.</summary>
    public Expr Effect(Expr start) => Add(VariableKind.Effect, start, null, []);

    public Expr Effect(Law law, Expr start)
    {
        Expr effect = Add(VariableKind.Effect, start, law, law.Parts);
        _terms.Add(new(_graph.Add(law.Cost(effect))));
        return effect;
    }

    /// <summary>
    /// The sum of some small terms, such as the catches of a year's steps. A function of it would otherwise be one wide term, with a
    /// dense Hessian. As a variable of its own it keeps every term small, and adds one cell to the band.
    /// </summary>
    public Expr Sum(ReadOnlySpan<Expr> terms)
    {
        Expr sum = Expr.Sum(terms);
        if (terms.Length < 2 || !sum.IsRandom)
        {
            return sum;
        }

        int multiplier = Add(VariableKind.Multiplier, 0, null, []).Place;
        foreach (Expr term in terms)
        {
            _terms.Add(new(_graph.Add(term), multiplier));
        }

        return Add(VariableKind.Sum, 0, null, [sum]);
    }

    public Observation Observe(Law law, double value)
    {
        Expr observed = Parameter(value);
        _terms.Add(new(_graph.Add(Parameter(1) * law.Cost(observed)), Observation: _observations.Count));
        _observations.Add(new(observed.Place, law, Array.ConvertAll(law.Parts, _graph.Add)));
        return _observations[^1];
    }

    /// <summary>Adds to minus the log density.</summary>
    public void Penalise(Expr cost) => _terms.Add(new(_graph.Add(cost), IsPenalty: true));

    public CompiledModel Compile() => new(_graph, [.. _position], [.. _variables], [.. _observations], _terms);

    private Expr Add(VariableKind kind, Expr start, Law? law, Expr[] parts)
    {
        int[] nodes = Array.ConvertAll(parts, _graph.Add);
        var variable = Expr.Random(_variables.Count);
        _variables.Add(new(kind, _graph.Add(variable), _graph.Add(start), law, nodes));
        return variable;
    }
}
