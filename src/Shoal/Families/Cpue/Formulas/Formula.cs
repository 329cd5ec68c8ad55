namespace Shoal.Cpue.Formulas;

/// <summary>A product of variables. The intercept has none.</summary>
internal sealed class Term(Variable[] variables)
{
    public static readonly Term Intercept = new([]);

    public Variable[] Variables => variables;

    public string Label { get; } =
        variables.Length == 0 ? "(Intercept)" : string.Join(':', variables.Select(variable => variable.Label));

    /// <summary>As a random intercept.</summary>
    public string RandomLabel => $"(1 | {Label})";

    public string[] Columns { get; } = [.. variables.SelectMany(variable => variable.Source.Columns).Distinct()];
}

/// <summary>What a formula asks for.</summary>
/// <param name="Response">Null if there is nothing left of the ~.</param>
/// <param name="Terms">The fixed effects, with any intercept first and then by their number of variables.</param>
/// <param name="Groupings">The random intercepts.</param>
/// <param name="Offsets">What is added to the linear predictor as it is.</param>
internal sealed record Formula(Node? Response, Term[] Terms, Term[] Groupings, Node[] Offsets)
{
    public IEnumerable<Variable> Variables => Terms.Concat(Groupings).SelectMany(term => term.Variables);

    public static Formula Read(FormulaText text, Logbook table)
    {
        (Node? left, Node right) = Parser.Parse(text, table);
        return new TermReader(text, table).Read(left is null ? null : Arithmetic.Checked(left, text, table), right);
    }
}
