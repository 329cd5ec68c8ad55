using Shoal.Cpue.Formulas;
using Shoal.Cpue.Setup;

namespace Shoal.Cpue.Results;

/// <summary>Names the terms and levels that a part's records cannot estimate.</summary>
internal static class TermWarnings
{
    private const int MostNames = 8;

    public static IEnumerable<Message> Of(Part part)
    {
        IEnumerable<Message> separated = part.Separation is null ? [] : Separated(part.Separation);
        return Levels(part.Design).Concat(Aliased(part.Design)).Concat(separated).Concat(Random(part)).Select(Placed);

        Message Placed(Message warning) =>
            !part.Design.Problem.IsDelta ? Say($"In the model, {warning}")
            : part.IsPresence ? Say($"In the presence part, {warning}")
            : Say($"In the positive part, {warning}");
    }

    private static IEnumerable<Message> Levels(PartDesign design)
    {
        CpueProblem problem = design.Problem;
        foreach (Basis basis in design.Matrix.Bases)
        {
            Variable variable = basis.Variable;
            bool isYear = variable.Source.Columns.SequenceEqual([problem.Year]);
            if (basis is NaturalSpline { Lost: > 0 } spline)
            {
                yield return Say(
                    $"{variable.Label} loses {Count(spline.Lost, "knot")}, since {variable.Source} has too few distinct values there."
                );
            }
            else if (variable.IsFactor && basis.Names.Length == 1 && !isYear)
            {
                yield return Say($"{variable.Label} has only the level {basis.Names[0]}, so it has no effect.");
            }

            if (
                variable.IsFactor
                && !isYear
                && design.Records != problem.Records
                && variable is not { Kind: VariableKind.Cuts, Breaks: null }
                && new Levels(variable, problem.Records).Names.Except(basis.Names).ToArray() is [_, ..] empty
            )
            {
                yield return Say(
                    $"{variable.Label} has no record with a catch at {List(empty, "or", MostNames)}. The size of a catch there is taken as the mean of the other levels."
                );
            }
        }
    }

    private static IEnumerable<Message> Aliased(PartDesign design)
    {
        ModelMatrix matrix = design.Matrix;
        string year = design.Problem.Year;
        foreach (
            IGrouping<TermColumns, (int Column, double[] Direction)> dropped in design.Aliasing.Dropped.GroupBy(entry =>
                matrix.BlockOf(entry.Column)
            )
        )
        {
            TermColumns block = dropped.Key;
            Term term = dropped.Key.Term;
            if (block.IsInteraction && block.IsOfFactors && EmptyCells(block, design.Records) is [_, ..] empty)
            {
                yield return Say(
                    $"{term.Label} has no record at {List(empty, "or", MostNames)}. There it is predicted from the main effects, and the CV allows nothing for that guess."
                );
                continue;
            }

            Term[] others =
            [
                .. matrix
                    .Blocks.Where(other =>
                        other != block
                        && other.Parts.Length > 0
                        && other.Columns.Any(column => dropped.Any(entry => Math.Abs(entry.Direction[column]) > 1e-6))
                    )
                    .Select(other => other.Term),
            ];
            Message columns = List(dropped.Select(entry => block.NameOf(entry.Column)), most: MostNames);
            Message cause =
                others.Length == 0
                    ? Say("does not vary enough")
                    : Say($"is aliased with {List(others.Select(other => other.Label))}");
            bool movesIndex = !term.Columns.Contains(year) && others.Any(other => other.Columns.Contains(year));
            yield return Sentences(
                Say($"{term.Label} {cause}, so {columns} {(dropped.Count() == 1 ? "is" : "are")} left out."),
                movesIndex
                    ? Say(
                        $"The records cannot tell {term.Label} from a change in abundance, and the index takes it all as abundance."
                    )
                    : null
            );
        }
    }

    private static string[] EmptyCells(TermColumns block, Frame records) =>
        [
            .. block
                .Parts.Skip(1)
                .Aggregate(block.Parts[0].Basis.Names.AsEnumerable(), (cells, part) =>
                    cells.SelectMany(cell => part.Basis.Names.Select(level => $"{cell}:{level}"))
                )
                .Except(Setup.Levels.CellsOf(block.Term, records).Names),
        ];

    private static IEnumerable<Message> Separated(Separation separation)
    {
        Message remedy = separation.NeedsPrior
            ? Say(
                "A weak prior keeps the coefficients finite, and the index there rests on it. Use fewer terms or levels."
            )
            : Say("That is taken as certain, so the coefficients there mean nothing and the CV is somewhat too small.");
        foreach (SeparatedLevels term in separation.Levels)
        {
            Message never = Say($"no record has a catch at {List(term.Never, "or", MostNames)}");
            Message always = Say($"every record has a catch at {List(term.Always, most: MostNames)}");
            Message findings =
                term.Never.Length == 0 ? always
                : term.Always.Length == 0 ? never
                : Say($"{never}, and {always}");
            yield return Say($"{term.Term} shows separation: {findings}. {remedy}");
        }

        if (separation.Others.Length > 0)
        {
            yield return Say(
                $"there is separation by {List(separation.Others)}: records with and without a catch are told apart perfectly. {remedy}"
            );
        }
    }

    private static IEnumerable<Message> Random(Part part) =>
        part
            .Design.Formula.Groupings.Except(part.Design.Random.Select(random => random.Term))
            .Select(term => Say($"{term.RandomLabel} has only one level, so it is left out."))
            .Concat(
                part.Design.Random.Where((_, g) => part.Fit.GroupSds[g].Value < 1e-3)
                    .Select(random =>
                        Say(
                            $"{random.Label} has an sd of zero: its levels differ no more than chance and the other terms explain."
                        )
                    )
            );
}
