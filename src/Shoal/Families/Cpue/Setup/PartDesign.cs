using Shoal.Cpue.Formulas;
using Shoal.Numerics.Regression;
using static Shoal.Refusals;

namespace Shoal.Cpue.Setup;

internal enum PartKind
{
    Presence,
    Lognormal,
    Gamma,
    Tweedie,
}

/// <summary>A random intercept, and the names of its levels.</summary>
internal sealed record RandomIntercept(Term Term, Grouping Grouping, string[] Names)
{
    public string Label => Term.RandomLabel;
}

/// <summary>One regression of a model, ready to fit: the only one, or either half of a delta model.</summary>
internal sealed class PartDesign
{
    /// <summary>The most columns that may be solved for together. The levels of the largest random intercept are not among them.</summary>
    private const int MostDense = 4000;

    public PartDesign(CpueProblem problem, PartKind kind, Formula formula)
    {
        Problem = problem;
        Kind = kind;
        Formula = formula;
        Members =
        [
            .. Enumerable
                .Range(0, problem.Values.Length)
                .Where(i => !problem.IsDelta || kind == PartKind.Presence || problem.Values[i] > 0),
        ];
        Records = problem.Records.Take(Members);
        Values = Array.ConvertAll(Members, i =>
            kind == PartKind.Presence ? Math.Sign(problem.Values[i]) : problem.Values[i] + problem.Response.Shift
        );
        Offset = Array.ConvertAll(Members, i => kind == PartKind.Presence ? 0 : problem.Offset[i]);
        YearOf = Array.ConvertAll(Members, i => problem.YearOf[i]);
        Matrix = new ModelMatrix(formula.Terms, Records);
        SparseRows rows = Matrix.Rows(Records, _ => true, mayBeOne: false);

        // Of two terms that say the same, the year is the one to keep.
        Aliasing = new Aliasing(
            Gram.Of(rows),
            Matrix
                .Blocks.OrderBy(block => block.Term.Columns.Any(column => column != problem.Year))
                .SelectMany(block => block.Columns)
        );
        Require(
            Members.Length > Aliasing.Kept.Length && Aliasing.Kept.Length > 0,
            CpueProblem.FormulaKey,
            $"{(Name == "positive" ? Count(Members.Length, "record with a catch", "records with a catch") : Count(Members.Length, "record"))} cannot tell the error from {Phrases.Count(Aliasing.Kept.Length, "coefficient")}. {Remedy()}"
        );
        Random = [.. formula.Groupings.Select(RandomOf).Where(random => random.Names.Length > 1)];
        Mixed = new MixedDesign(rows, Aliasing.Kept, [.. Random.Select(random => random.Grouping)]);
        int dense = Mixed.Rows.Width - (problem.IsSpatial && kind == PartKind.Lognormal ? 0 : Mixed.Disjoint);
        Require(
            dense <= MostDense && (long)dense * Mixed.Disjoint < 100_000_000,
            CpueProblem.FormulaKey,
            $"{Phrases.List(Random.Select(random => Say($"{random.Label} has {Phrases.Count(random.Names.Length, "level")}")))}, which is too many. Those of the largest random intercept aside, and with a correlation those too, a model may have {MostDense:N0} effects."
        );
    }

    public CpueProblem Problem { get; }

    public PartKind Kind { get; }

    public Formula Formula { get; }

    /// <summary>As result files have it: "presence", "positive", or "cpue" for the only part.</summary>
    public string Name =>
        Kind == PartKind.Presence ? "presence"
        : Problem.IsDelta ? "positive"
        : "cpue";

    /// <summary>Which of the problem's records it fits.</summary>
    public int[] Members { get; }

    public Frame Records { get; }

    /// <summary>The response with any shift, or 1 and 0 for presence.</summary>
    public double[] Values { get; }

    public double[] Offset { get; }

    public int[] YearOf { get; }

    public ModelMatrix Matrix { get; }

    public Aliasing Aliasing { get; }

    /// <summary>The random intercepts that have more than one level.</summary>
    public RandomIntercept[] Random { get; }

    public MixedDesign Mixed { get; }

    private RandomIntercept RandomOf(Term term)
    {
        (int[] levels, string[] names) = Levels.CellsOf(term, Records);
        Require(
            names.Length < Members.Length,
            CpueProblem.FormulaKey,
            $"{term.RandomLabel} has a level for every record, so it cannot be told from the error."
        );
        return new(term, new(levels, names.Length), names);
    }

    /// <summary>Most often one column of text has made a level of nearly every record.</summary>
    private Message Remedy() =>
        Matrix.Blocks.MaxBy(block => block.Width)
            is { Term.Variables: [{ IsFactor: true, Source: Name { Column: { } column } }] } widest
        && 2 * widest.Width > Members.Length
        && Records[column].Labels is [var label, ..]
            ? Say(
                $"'{column}' holds text such as '{Wording.Excerpt(label)}', so each value is a level of its own. If they are meant as numbers, write them as plain ones."
            )
            : Say("Use fewer terms.");
}
