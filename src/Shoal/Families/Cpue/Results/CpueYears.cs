using Shoal.Cpue.Formulas;
using Shoal.Cpue.Setup;

namespace Shoal.Cpue.Results;

/// <summary>The rows of a CPUE model's years.csv. The se of an index is in its own unit, and its interval is lognormal.</summary>
internal static class CpueYears
{
    public const string Records = "records";
    public const string SharePositive = "share_positive";

    public static IEnumerable<YearEstimate> Of(CpueProblem problem, YearlyIndex index)
    {
        double[] scaled = index.Scaled;
        double[] scaledCvs = index.ScaledCvs();
        double[] efforts = problem.Response.Effort is { } effort ? Arithmetic.Evaluate(effort, problem.Records) : [1];
        ILookup<int, int> records = Enumerable.Range(0, problem.YearOf.Length).ToLookup(i => problem.YearOf[i]);
        return
        [
            .. index.Years.Select((year, t) => Estimated(CpueFit.IndexQuantity, year, index.Values[t], index.Cv(t))),
            .. index.Years.Select((year, t) => Estimated(CpueFit.ScaledQuantity, year, scaled[t], scaledCvs[t])),
            .. Counted(CpueFit.NominalQuantity, own =>
                own.Sum(i => problem.Values[i] * efforts.InRow(i))
                / own.Sum(i => efforts.InRow(i) * Math.Exp(problem.Offset[i]))
            ),
            .. Counted(Records, own => own.Count()),
            .. Counted(SharePositive, own => own.Average(i => Math.Sign(problem.Values[i]))),
        ];

        YearEstimate Estimated(string quantity, int year, double value, double cv)
        {
            var interval = Interval.LogNormal(value, cv, problem.Model.Level);
            return new(quantity, problem.Model.IndexName, year, value, value * cv, interval.Lower, interval.Upper);
        }

        IEnumerable<YearEstimate> Counted(string quantity, Func<IEnumerable<int>, double> of) =>
            problem.Years.Select(year => Estimated(quantity, year, of(records[year]), cv: double.NaN));
    }

    public static YearEstimate[] Over(this CpueFit fit, string quantity) =>
        fit.Years.Over(quantity, fit.Model.IndexName);
}
