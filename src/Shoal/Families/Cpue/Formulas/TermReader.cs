namespace Shoal.Cpue.Formulas;

/// <summary>Expands the right side of a formula into terms, by R's rules, except that a power of one column is that power.</summary>
internal sealed class TermReader(FormulaText text, Logbook table)
{
    private const int MostTerms = 300;

    private readonly OrderedDictionary<string, Variable> _variables = [];
    private readonly List<Term> _groupings = [];
    private readonly List<Node> _offsets = [];
    private bool _hasIntercept = true;

    public Formula Read(Node? response, Node right)
    {
        Term[] terms = [.. Sum(right, []).OrderBy(term => term.Variables.Length)];
        text.Require(
            terms.Length > 0 || _hasIntercept,
            right.At,
            Say("the formula has neither a term nor an intercept.")
        );
        Term[] all = _hasIntercept ? [Term.Intercept, .. terms] : terms;
        return new(
            response,
            all,
            [.. _groupings.DistinctBy(term => term.Label)],
            [.. _offsets.DistinctBy(node => node.ToString())]
        );
    }

    /// <summary>Adds to some terms. Only here may an intercept, an offset or a random intercept stand.</summary>
    private Term[] Sum(Node node, Term[] before)
    {
        switch (node)
        {
            case Operation { Sign: "+" } sum:
                return Sum(sum.Right, Sum(sum.Left, before));
            case Operation { Sign: "-" } difference:
                return Sum(new Negation(difference.At, difference.Right), Sum(difference.Left, before));
            case Literal { Value: 0 or 1 } or Negation { Inner: Literal { Value: 0 or 1 } }:
                _hasIntercept = (Arithmetic.Constant(node) == 0) == (node is Negation);
                return before;
            case Negation removed:
                return Without(before, Expand(removed.Inner, asFactors: false));
            case Call { Function: "offset" } offset:
                text.Require(offset.Arguments is [{ Name: null }], node.At, Say("offset() takes one value."));
                _offsets.Add(Arithmetic.Checked(offset.Arguments[0].Value, text, table));
                return before;
            case Bracket { Bare: Operation { Sign: "|" or "||" } random }:
                text.Require(
                    random.Left is Literal { Value: 1 },
                    node.At,
                    Say("a random effect is an intercept, written as (1 | vessel). There are no random slopes.")
                );
                _groupings.AddRange(Expand(random.Right, asFactors: true));
                return before;
            case Bracket bracket when Expandable(bracket.Inner):
                return Sum(bracket.Inner, before);
            default:
                return Joined(node, [.. before, .. Expand(node, asFactors: false)]);
        }

        static bool Expandable(Node inner) => inner is Operation { Sign: "+" } or Call or Literal;
    }

    private Term[] Expand(Node node, bool asFactors)
    {
        switch (node.Bare)
        {
            case Operation { Sign: "|" or "||" } random:
                throw text.Fault(
                    random.At,
                    Say("a random intercept stands by itself and in brackets, as in + (1 | vessel).")
                );
            case Call { Function: "offset" } offset:
                throw text.Fault(offset.At, Say("an offset stands by itself, as in + offset(log(effort))."));
            case Operation { Sign: "^", Left.Bare: Operation { Sign: "+" or "*" } } power:
                Term[] once = Expand(power.Left, asFactors);
                return Arithmetic.Constant(power.Right) is >= 1 and <= 10 and var order && double.IsInteger(order)
                    ? Enumerable
                        .Range(1, (int)order - 1)
                        .Aggregate(once, (all, _) => Joined(power, [.. all, .. Crossed(power, all, once)]))
                    : throw text.Fault(
                        power.Right.At,
                        Say("the order of interactions is a whole number from 1 to 10. For a power of a sum, use I().")
                    );
            case Operation { Sign: "+" or "-" or ":" or "*" or "/" } pair:
                Term[] left = Expand(pair.Left, asFactors);
                Term[] right = Expand(pair.Right, asFactors);
                return Joined(
                    pair,
                    pair.Sign switch
                    {
                        "+" => [.. left, .. right],
                        "-" => Without(left, right),
                        ":" => Crossed(pair, left, right),
                        "*" => [.. left, .. right, .. Crossed(pair, left, right)],
                        _ => [.. left, .. Crossed(pair, [Product(left)], right)],
                    }
                );
            case Negation negation:
                throw text.Fault(
                    negation.At,
                    Say("a minus sign here would remove a term. For the negative of a column, use I().")
                );
            default:
                var variable = Variable.Of(node.Bare, text, table, asFactors);
                _variables.TryAdd(variable.Label, variable);
                return asFactors && !variable.IsFactor
                    ? throw text.Fault(node.At, Say("a random intercept needs a factor."))
                    : [new([variable])];
        }
    }

    private static Term[] Without(Term[] terms, Term[] removed) =>
        [.. terms.ExceptBy(removed.Select(term => term.Label), term => term.Label)];

    private Term[] Crossed(Node place, Term[] left, Term[] right) =>
        Joined(place, [.. left.SelectMany(first => right.Select(second => Product([first, second])))]);

    /// <summary>Its variables are in the order in which the formula first has them, so that a:b is b:a.</summary>
    private Term Product(Term[] terms) =>
        new([
            .. terms
                .SelectMany(term => term.Variables)
                .DistinctBy(variable => variable.Label)
                .OrderBy(variable => _variables.IndexOf(variable.Label)),
        ]);

    private Term[] Joined(Node place, Term[] terms) =>
        terms.DistinctBy(term => term.Label).ToArray() is { Length: <= MostTerms } distinct
            ? distinct
            : throw text.Fault(place.At, Say($"this makes more than {Wording.Plain(MostTerms)} terms."));
}
