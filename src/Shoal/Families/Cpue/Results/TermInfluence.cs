using Shoal.Cpue.Setup;

namespace Shoal.Cpue.Results;

/// <summary>
/// How much a term raised or lowered each year's nominal CPUE, or its odds of a catch, by where that year's records fall on it (Bentley et
/// al., 2012). It is the exponential of the year's mean of the centred term.
/// </summary>
/// <param name="Part">The part.</param>
/// <param name="Term">The term.</param>
/// <param name="Years">The years that have records.</param>
/// <param name="Ratios">Each year's influence. Above 1, the term raised that year's nominal CPUE, and standardising lowers it.</param>
internal sealed record TermInfluence(Part Part, string Term, int[] Years, double[] Ratios)
{
    /// <summary>The typical size of the yearly ratios' departure from 1.</summary>
    public double Overall => Math.Exp(Ratios.Average(ratio => Math.Abs(Math.Log(ratio)))) - 1;

    /// <summary>For each term that does not have the year in it.</summary>
    public static IEnumerable<TermInfluence> AllOf(Part part)
    {
        PartDesign design = part.Design;
        return
        [
            .. from term in design.Formula.Terms
            where term.Columns.Length > 0 && !term.Columns.Contains(design.Problem.Year)
            select Of(
                term.Label,
                design.Matrix.Rows(design.Records, other => other == term, mayBeOne: false).Times(part.Coefficients)
            ),
            .. from random in design.Random.Index()
            let effects = part.RandomEffects(random.Index)
            select Of(random.Item.Label, Array.ConvertAll(random.Item.Grouping.LevelOf, level => effects[level])),
        ];

        TermInfluence Of(string label, double[] own)
        {
            int[] records = part.FiniteRecords(label);
            double mean = records.Average(i => own[i]);
            IGrouping<int, int>[] years = [.. records.GroupBy(i => design.YearOf[i]).OrderBy(year => year.Key)];
            double[] ratios = Array.ConvertAll(years, year => Math.Exp(year.Average(i => own[i]) - mean));
            return new(part, label, Array.ConvertAll(years, year => year.Key), ratios);
        }
    }
}
