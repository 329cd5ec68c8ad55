using Shoal.Cpue.Setup;
using Shoal.Numerics.Regression;
using Shoal.Numerics.Vectors;

namespace Shoal.Cpue.Results;

/// <summary>How much a term raised or lowered each year's nominal CPUE, by where that year's records fall on it (Bentley et al., 2012).</summary>
/// <param name="Part">The part.</param>
/// <param name="Term">The term.</param>
/// <param name="Years">Those with records.</param>
/// <param name="Ratios">Above 1 where the term flatters the year, so that standardising lowers it.</param>
internal sealed record TermInfluence(Part Part, string Term, int[] Years, double[] Ratios)
{
    /// <summary>The typical size of the yearly ratios' departure from 1.</summary>
    public double Overall => Math.Exp(Ratios.Average(ratio => Math.Abs(Math.Log(ratio)))) - 1;

    /// <summary>For each term that does not have the year in it.</summary>
    public static IEnumerable<TermInfluence> AllOf(Part part)
    {
        PartDesign design = part.Design;
        double[] predictors = part.Predictors();
        int[][] years =
        [
            .. Enumerable.Range(0, predictors.Length).GroupBy(i => design.YearOf[i]).OrderBy(year => year.Key).Select(year => year.ToArray()),
        ];
        return
        [
            .. from term in design.Formula.Terms
            where term.Columns.Length > 0 && !term.Columns.Contains(design.Problem.Year)
            select Of(term.Label, design.Matrix.Rows(design.Records, other => other == term, mayBeOne: false).Times(part.Coefficients)),
            .. from random in design.Random.Index()
            let effects = part.RandomEffects(random.Index)
            select Of(random.Item.Label, Array.ConvertAll(random.Item.Grouping.LevelOf, level => effects[level])),
        ];

        TermInfluence Of(string label, double[] own)
        {
            double mean = Columns.Mean(own);
            return new(part, label, Array.ConvertAll(years, records => design.YearOf[records[0]]), Array.ConvertAll(years, Ratio));

            // For presence it is the year's chance of a catch, over what that would be with the term at its mean.
            double Ratio(int[] records) =>
                part.IsPresence
                    ? records.Sum(i => Bernoulli.Logistic(predictors[i])) / records.Sum(i => Bernoulli.Logistic(predictors[i] - own[i] + mean))
                    : Math.Exp(records.Average(i => own[i]) - mean);
        }
    }
}
