using Shoal.Cpue.Formulas;
using Shoal.Cpue.Setup;
using Shoal.Numerics.Spatial;

namespace Shoal.Cpue.Results;

/// <summary>What a reader of a CPUE index should know about it.</summary>
internal static class CpueWarnings
{
    private static readonly string[] LogWords = ["log", "ln", "对数"];

    public static IEnumerable<Message> Of(CpueFit fit) =>
        fit
            .Screen.Before([.. Convergence(fit)])
            .Concat([
                .. fit.Problem.Caveats,
                .. Records(fit),
                .. Terms(fit.Problem),
                .. fit.Parts.SelectMany(TermWarnings.Of),
                .. Spreads(fit),
                .. fit.Problem.Domain.Warnings,
            ])
            .Distinct();

    private static IEnumerable<Message> Convergence(CpueFit fit) =>
        from part in fit.Parts
        where !part.Fit.Converged
        select Sentences(
            !fit.Problem.IsDelta ? Say("Not converged: the likelihood has no clear maximum.")
                : part.IsPresence ? Say("Not converged: the likelihood of the presence part has no clear maximum.")
                : Say("Not converged: the likelihood of the positive part has no clear maximum."),
            Say("Do not use this index. Try fewer terms or random intercepts, or another correlation.")
        );

    private static IEnumerable<Message> Records(CpueFit fit)
    {
        CpueProblem problem = fit.Problem;
        if (problem.Excluded.Where(cause => !cause.IsChosen).ToArray() is [_, ..] faults)
        {
            yield return Say(
                $"Of {Count(problem.Model.Records.Count, "record")}, {Decimals(faults.Sum(cause => cause.Rows.Length), 0)} cannot be used. {Sentences(faults.Select(problem.Describe))}"
            );
            int[] lost =
            [
                .. ValuesLeftOut(problem.Given[problem.Year]).Select(year => (int)year).Except(problem.Years),
            ];
            foreach (Variable factor in problem.FixedVariables.Where(variable => variable.FactorColumn is not null))
            {
                LogbookColumn column = problem.Given[factor.FactorColumn!];
                double[] empty = column.Sorted(ValuesLeftOut(column).Except(problem.Records[column.Name].Values));
                if (empty.Length > 0 && column.Name != problem.Year)
                {
                    yield return Say(
                        $"{factor.Label} is left with no record of {List(empty.Select(column.LabelOf), "or", most: 8)}, so the model has no such level."
                    );
                }
            }

            if (lost.Length > 0)
            {
                yield return Say($"No record of {Spans(lost)} can be used, so there is no index then.");
            }

            IEnumerable<double> ValuesLeftOut(LogbookColumn column) =>
                faults.SelectMany(cause => cause.Rows).Select(row => column.Values[row]).Where(double.IsFinite);
        }

        if (problem.Years.Except(fit.Yearly.Years).ToArray() is [_, ..] blank)
        {
            yield return Say(
                $"In {Spans(blank)} nothing was caught, or the model predicts nothing, so the index is left blank there. A blank is not a zero: an assessment will not see that low."
            );
        }

        if (fit.Yearly.Years.Where((_, t) => !(fit.Yearly.Cv(t) < 1)).ToArray() is [_, ..] vague)
        {
            yield return Say($"The CV is above 1 in {Spans(vague)}, so the index says almost nothing then.");
        }

        foreach (
            (int before, int after) in problem
                .Years.Zip(problem.Years[1..])
                .Where(pair => pair.Second - pair.First > 20)
        )
        {
            yield return Say(
                $"There are no records between {Plain(before)} and {Plain(after)}. Is one of those years mistyped?"
            );
        }

        if (problem.IsDelta && fit.Parts.Length == 1)
        {
            yield return Say("Every record has a catch, so the model needs no presence part and has none.");
        }

        if (problem.Response.Shift > 0)
        {
            yield return Say(
                $"{Plain(problem.Response.Shift)} is added to the CPUE for the fit, and taken off the index. The index depends on that choice, which a delta or Tweedie family avoids."
            );
        }
    }

    private static IEnumerable<Message> Terms(CpueProblem problem)
    {
        Variable[] ofYear =
        [
            .. problem.FixedVariables.Where(variable => variable.Source.Columns.Contains(problem.Year)),
        ];
        if (ofYear.Length == 0 && problem.Domain.Shared is not null)
        {
            yield return Say(
                $"No fixed term has the year in it, so the index is the same in every year. Add factor({FormulaText.Quoted(problem.Year)})."
            );
        }
        else if (ofYear.Length > 0 && !ofYear.Any(variable => variable.Kind == VariableKind.Factor))
        {
            yield return Say(
                $"The year enters only as {ofYear[0].Label}, so the index is smoothed and its years are not separate observations. An assessment needs factor({FormulaText.Quoted(problem.Year)})."
            );
        }

        foreach (
            Node offset in problem.Response.Offsets.Where(offset => offset.Bare is Name name && !SaysLog(name.Text))
        )
        {
            yield return Say(
                $"The offset {offset} is taken to be a logarithm already. If it is the effort itself, write offset(log({offset}))."
            );
        }

        Node caught = problem.Response.Value is Operation { Sign: "/" } ratio ? ratio.Left : problem.Response.Value;
        foreach (string column in problem.FixedColumns.Intersect(caught.Columns))
        {
            yield return Say(
                $"{column} is in the response and among the terms, so the terms take up changes in abundance that belong in the index."
            );
        }
    }

    private static bool SaysLog(string name) =>
        LogWords.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));

    private static IEnumerable<Message> Spreads(CpueFit fit)
    {
        Part main = fit.Parts[^1];
        if (main.Spatial is { Correlogram: var found, Sites.Extent: var extent })
        {
            if (
                fit.Model.Range is not null
                && main.Spatial.Sites.Spacing() is var gap
                && found.At(gap) < 0.01 * found.At(0)
            )
            {
                yield return Say(
                    $"The range that is set, {Number(found.Range)}, is short beside the {Number(gap)} between neighbouring positions, so these are all but independent. Its unit is {fit.Problem.Positions!.Unit}."
                );
            }
            else if (fit.Model.Nugget is null && found.Nugget > 0.99)
            {
                yield return Say(
                    "The nugget is near 1, so the errors show no spatial correlation and the range means nothing."
                );
            }
            else if (fit.Model.Range is null && found.At(extent) > 0.3 * found.At(0))
            {
                yield return Say(
                    $"The range, {Number(found.Range)}, is long beside the fishing ground, which is {Number(extent)} across. Such a correlation cannot be told from the year's effect. Add terms for the large-scale pattern."
                );
            }
        }
        else if (main.Residuals.Pattern?.MoranOf(main.Residuals.Values) is Moran { I: > 0.05, P: < 0.001 } moran)
        {
            yield return Sentences(
                Say(
                    $"Nearby records have like residuals (Moran's I is {Decimals(moran.I, 2)}), so the CVs are too small."
                ),
                fit.Problem.IsLognormal
                    ? Say("Set cpue.correlation = \"exponential\".")
                    : Say("A lognormal or delta-lognormal family can take a spatial correlation.")
            );
        }

        if (
            main.Design.Kind == PartKind.Tweedie
            && main.Fit.Parameters[1].Value is < PartFitter.LeastPower + 0.005 or > PartFitter.MostPower - 0.005
        )
        {
            yield return Say(
                $"Tweedie's power is at its limit, {Decimals(main.Fit.Parameters[1].Value, 2)}. Near 2 the gamma family suits the records; near 1 they are like counts."
            );
        }
    }
}
