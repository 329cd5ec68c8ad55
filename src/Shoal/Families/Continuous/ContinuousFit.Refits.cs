using Shoal.Checks;
using Shoal.Data;
using Shoal.Families.Latent;
using Shoal.Numerics;
using Shoal.Numerics.Laplace;

namespace Shoal.Continuous;

// Peels, hindcasts and residuals, as SPiCT defines them. Each keeps the grid, and changes only the observations or their weights.
internal sealed partial class ContinuousFit
{
    public bool PeelsKeepCatches => false;

    /// <summary>Those whose every step the data reach.</summary>
    public IEnumerable<int> ObservedYears =>
        Enumerable.Range(
            setup.Model.Years.First,
            TimedValue.YearOf(setup.Data.End + setup.Grid.Step) - setup.Model.Years.First
        );

    /// <summary>A peel that did not converge has none, and so is left out of Mohn's rho.</summary>
    public IReadOnlyList<YearEstimate> PeelYears =>
        field ??= Converged
            ? Rows(outputs.Means)
            :
            [
                .. outputs.Means.Items.Select(one => new YearEstimate(
                    one.Name,
                    null,
                    one.Year,
                    double.NaN,
                    double.NaN,
                    double.NaN,
                    double.NaN
                )),
            ];

    /// <summary>The cutoff is whole years before the last state. SPiCT cuts an index by its own time, which may be just after its point's.</summary>
    public IRefittable Peeled(int lastYear, long seed, RunOptions options)
    {
        int cutoff = setup.Last - ((ObservedYears.Last() - lastYear) * setup.Grid.PerYear);
        bool asSpict = setup.Model.FollowsSpict;
        return Keeping(one =>
            one.Series == TimedData.CatchName || (one.Series == TimedData.EffortName && !asSpict)
                ? setup.LastPointOf(one.Value) <= cutoff
                : (asSpict ? setup.Grid.AtOrAfter(one.Value.Time) : setup.Grid.AtOrBefore(one.Value.Time)) <= cutoff
        );
    }

    public IRefittable Without(string index, long seed, RunOptions options) => Keeping(one => one.Series != index);

    /// <summary>It keeps the catches of a year, and predicts each index's last value in that year.</summary>
    public Dictionary<string, Prediction>? Hindcast(int peel)
    {
        double catchEnd = setup.Data.Catch.Values[^1].End;
        double year =
            setup.Model.Years.Last
            - peel
            + (Math.Abs(setup.Data.Indices.Max(index => index.Values[^1].Time) - catchEnd) < TimedValue.Moment ? 1 : 0);
        double end = year + 1 + TimedValue.Moment;
        double indexEnd = setup.Data.End > catchEnd + TimedValue.Moment ? end : end - (2 * TimedValue.Moment);
        List<Fitted> all = setup.Stock.Observations;
        Fitted[][] predicted =
        [
            .. from one in all
            where one.Value.Length == 0 && one.Value.Time <= indexEnd
            group one by one.Series into index
            let last = index.TakeLast(2).ToArray()
            where last is [_, var final] && final.Value.Time >= year - TimedValue.Moment
            select last,
        ];
        ContinuousFit refit = Keeping(one =>
            one.Value.End <= (one.Value.Length > 0 ? end : indexEnd)
            && !Array.Exists(predicted, pair => ReferenceEquals(pair[1], one))
        );
        return !refit.Converged
            ? null
            : predicted.ToDictionary(pair => pair[0].Series, pair => refit.Predicted(peel, pair[0], pair[1]));
    }

    public IRefittable Refit(SimulatedData simulated, long seed, RunOptions options) =>
        Refitted(Having(((ContinuousModel)simulated.Model).Observed));

    /// <summary>The first year's values are always in, and have none.</summary>
    public IReadOnlyDictionary<string, double[]> OneStepResiduals() => OneStepResiduals(setup.Grid.Start + 1);

    private ContinuousFit Keeping(Func<Fitted, bool> keeps) => Refitted(Weighing(keeps));

    private ContinuousFit Refitted(LaplaceFit refit) => new(setup, refit, outputs.Suiting(refit));
}
