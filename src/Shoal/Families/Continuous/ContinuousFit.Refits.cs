using Shoal.Checks;
using Shoal.Data;
using Shoal.Numerics;
using Shoal.Numerics.Laplace;

namespace Shoal.Continuous;

// Peels, hindcasts and residuals, as SPiCT defines them. Each keeps the grid, and changes only the observations or their weights.
internal sealed partial class ContinuousFit
{
    private IReadOnlyDictionary<string, double[]>? _oneStep;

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

    public IRefittable Refit(SimulatedData simulated, long seed, RunOptions options)
    {
        ILookup<(string, double), double> values = ((ContinuousModel)simulated.Model)
            .Observed.All.SelectMany(series => series.Values, (series, one) => (series.Name, one))
            .ToLookup(both => (both.Name, both.one.Time), both => both.one.Value);
        return Refitted(position =>
            setup.Stock.Observations.ForEach(one =>
                position[one.Term.Place] = Math.Log(values[(one.Series, one.Value.Time)].First())
            )
        );
    }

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
            : predicted.ToDictionary(
                pair => pair[0].Series,
                pair =>
                {
                    (double Value, double Se)[] logs = refit.Maximum.Errors.Of(
                        new([pair[0].Term.Law.Parts[0], .. pair[1].Term.Law.Parts[..2]])
                    );
                    return new Prediction(
                        peel,
                        new(pair[1].Value.Time, pair[1].Value.Value),
                        pair[0].Value.Value,
                        Math.Exp(logs[1].Value),
                        double.Hypot(logs[1].Se, logs[2].Value),
                        new(pair[0].Value.Time, Math.Exp(logs[0].Value))
                    );
                }
            );
    }

    /// <summary>A catch is seen just before its interval ends, and effort after that. The first year's values are always in, and have none.</summary>
    public IReadOnlyDictionary<string, double[]> OneStepResiduals()
    {
        List<Fitted> all = setup.Stock.Observations;
        string[] names = [.. setup.Data.All.Select(series => series.Name)];
        Fitted[] order =
        [
            .. all.Where(one => one.Value.Time >= setup.Grid.Start + 1 - TimedValue.Moment)
                .OrderBy(one =>
                    Math.Round(
                        one.Value.End
                            - (
                                one.Series == TimedData.CatchName ? 1e-4
                                : one.Series == TimedData.EffortName ? 1e-5
                                : 0
                            ),
                        6
                    )
                )
                .ThenBy(one => Array.IndexOf(names, one.Series)),
        ];
        if (_oneStep is null)
        {
            var residuals = order
                .Zip(
                    OneStepAhead.Residuals(
                        Maximum.Objective(),
                        Maximum.Best.Position,
                        [.. order.Select(one => one.Term)]
                    )
                )
                .ToDictionary(one => one.First.Term.Place, one => one.Second);
            _oneStep = names.ToDictionary(
                name => name,
                name =>
                    all.Where(one => one.Series == name)
                        .Select(one => residuals.GetValueOrDefault(one.Term.Place, double.NaN))
                        .ToArray()
            );
        }

        return _oneStep;
    }

    private ContinuousFit Keeping(Func<Fitted, bool> keeps) =>
        Refitted(position =>
            setup.Stock.Observations.ForEach(one => position[one.Term.WeightPlace] = keeps(one) ? 1 : 0)
        );

    private ContinuousFit Refitted(Action<double[]> change)
    {
        LaplaceFit refit = Maximum.Refit(change);
        return new(setup, refit, Suiting(outputs, setup, refit));
    }
}
