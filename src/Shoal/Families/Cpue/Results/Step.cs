using Shoal.Cpue.Formulas;
using Shoal.Cpue.Setup;
using Shoal.Numerics;

namespace Shoal.Cpue.Results;

/// <summary>The index of a model that has the terms up to some point.</summary>
/// <param name="Terms">The terms that this step adds. A later step with no terms adds the correlation.</param>
/// <param name="IsFirst">Whether there is no step before.</param>
/// <param name="Index">Its index.</param>
/// <param name="Aic">NaN under REML, which cannot compare terms.</param>
internal sealed record Step(string[] Terms, bool IsFirst, YearlyIndex Index, double Aic)
{
    private const int MostSteps = 10;

    public Message Name =>
        Terms.Length > 0 ? string.Join(" + ", Terms)
        : IsFirst ? Say("no terms")
        : Say("correlation");

    public Message Added => IsFirst ? Name : "+ " + Name;

    /// <summary>The year, then each other term in the formula's order, the random intercepts and the correlation. The last is the fit.</summary>
    public static Step[] AllOf(CpueFit fit)
    {
        CpueProblem problem = fit.Problem;
        Formula[] formulas = [.. fit.Parts.Reverse().Select(part => part.Design.Formula)];
        ILookup<bool, string> isYear = formulas
            .SelectMany(formula => formula.Terms)
            .Except([Term.Intercept])
            .DistinctBy(term => term.Label)
            .ToLookup(term => term.Columns.SequenceEqual([problem.Year]), term => term.Label);
        string[] others =
        [
            .. isYear[false],
            .. formulas.SelectMany(formula => formula.Groupings).Select(term => term.RandomLabel).Distinct(),
        ];
        List<string[]> groups = [isYear[true].ToArray(), .. others.Chunk(1 + ((others.Length - 1) / MostSteps))];
        if (problem.IsSpatial)
        {
            groups.Add([]);
        }

        int done = 0;
        return Workers.Map(groups.Count, fit.Options.Threads, StepTo);

        Step StepTo(int last)
        {
            HashSet<string> had = [.. groups.Take(last + 1).SelectMany(group => group)];
            RunOptions inner = fit.Options with { Threads = 1, Progress = null };
            Part[] parts =
                last == groups.Count - 1 ? fit.Parts : CpueFitter.Parts(problem, Reduced, isSpatial: false, inner);
            fit.Options.Progress?.Report(
                new RunProgress("Adding the terms one by one", (double)Interlocked.Increment(ref done) / groups.Count)
            );
            double aic = fit.Model.Reml
                ? double.NaN
                : 2 * parts.Sum(part => part.ParameterCount - part.Fit.LogLikelihood - part.Jacobian);
            return new(
                groups[last],
                last == 0,
                parts == fit.Parts ? fit.Yearly : new YearlyIndex(problem, parts, inner),
                aic
            );

            Formula Reduced(Formula formula) =>
                formula with
                {
                    Terms = [Term.Intercept, .. formula.Terms.Where(term => had.Contains(term.Label))],
                    Groupings = [.. formula.Groupings.Where(term => had.Contains(term.RandomLabel))],
                };
        }
    }
}
