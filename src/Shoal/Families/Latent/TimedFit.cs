using Shoal.Checks;
using Shoal.Data;
using Shoal.Experiments;
using Shoal.Fits;
using Shoal.Numerics.Laplace;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Families.Latent;

/// <summary>An observation as the model has it.</summary>
/// <param name="Series">The name of its series.</param>
/// <param name="Value">As it was given.</param>
/// <param name="Term">The term of its logarithm.</param>
internal sealed record Fitted(string Series, TimedValue Value, Observation Term);

/// <summary>A fit to series with lognormal errors, each value at its own time: its residuals, its refits and its simulated data.</summary>
/// <param name="problem">The model.</param>
/// <param name="maximum">The least of its objective.</param>
/// <param name="common">Its settings.</param>
/// <param name="data">The series, as they were given.</param>
/// <param name="terms">The values that are fitted.</param>
internal abstract class TimedFit(
    LatentProblem problem,
    LaplaceFit maximum,
    CommonSettings common,
    TimedData data,
    List<Fitted> terms
) : LatentFit(problem, maximum, common)
{
    private IReadOnlyDictionary<string, double[]>? _oneStep;

    /// <summary>The stock at every step of the model.</summary>
    public abstract YearEstimate[] States { get; }

    public FitStatistics Statistics =>
        StatisticsOf([
            .. terms
                .SelectMany(one => new[] { one.Value.Time, one.Value.Length, one.Value.Value, one.Value.SdFactor })
                .Order(),
        ]);

    public YearEstimate[] ReportedCatches =>
        [
            .. data.WholeCatches.Select(one => new YearEstimate(
                Catch,
                null,
                one.Year,
                one.Total,
                0,
                one.Total,
                one.Total
            )),
        ];

    public IReadOnlyList<Series> Auxiliary =>
        data.Effort is not { } effort
            ? []
            :
            [
                new(
                    effort.Name,
                    data.Years.First,
                    Enumerable
                        .Range(data.Years.First, data.Years.Last - data.Years.First + 1)
                        .Select(year => effort.In(year).Total is > 0 and double total ? total : double.NaN)
                ),
            ];

    public virtual IEnumerable<string> OtherSeries => [TimedData.CatchName];

    public IEnumerable<FittedSeries> FittedSeries =>
        [
            .. data.Indices.Select(index => Fits.FittedSeries.Of((IFit)this, index.Name, Say("Index"))),
            Fits.FittedSeries.Of((IFit)this, TimedData.EffortName, Say("Effort")) with
            {
                Name = Say("Effort"),
            },
            Fits.FittedSeries.Of((IFit)this, TimedData.CatchName, Labels.Heading(Catch, data.Unit)) with
            {
                Name = Say("Catch"),
                IsCatch = true,
            },
        ];

    public virtual IEnumerable<Table> Tables(bool hasReport) =>
        [
            new(
                "states",
                ["time", "quantity", "estimate", "se", "lower", "upper", "is_forecast"],
                States.Select(row =>
                    new Cell[] { row.X, row.Quantity, row.Estimate, row.Se, row.Lower, row.Upper, row.X > data.End }
                )
            )
            {
                Text = [],
            },
            .. Chains is null ? [] : new[] { LatentSampling.File(this) },
        ];

    /// <summary>How well this fit predicts a value that it has not seen.</summary>
    public Prediction Predicted(int peel, Fitted before, Fitted next)
    {
        (double Value, double Se)[] logs = Maximum.Errors.Of(
            new([before.Term.Law.Parts[0], .. next.Term.Law.Parts[..2]])
        );
        return new(
            peel,
            new(next.Value.Time, next.Value.Value),
            before.Value.Value,
            Math.Exp(logs[1].Value),
            double.Hypot(logs[1].Se, logs[2].Value),
            new(before.Value.Time, Math.Exp(logs[0].Value))
        );
    }

    /// <summary>The fit to some of the values.</summary>
    protected LaplaceFit Weighing(Func<Fitted, bool> keeps) =>
        Maximum.Refit(position => terms.ForEach(one => position[one.Term.WeightPlace] = keeps(one) ? 1 : 0));

    /// <summary>The fit to other values at the same times.</summary>
    protected LaplaceFit Having(TimedData other)
    {
        ILookup<(string, double), double> values = other
            .All.SelectMany(series => series.Values, (series, one) => (series.Name, one))
            .ToLookup(both => (both.Name, both.one.Time), both => both.one.Value);
        return Maximum.Refit(position =>
            terms.ForEach(one => position[one.Term.Place] = Math.Log(values[(one.Series, one.Value.Time)].First()))
        );
    }

    /// <summary>New values for some series, with the truth behind them.</summary>
    protected SimulatedData Simulate(int replicate, TimedData design, Func<TimedData, IStockModel> modelOf)
    {
        (double[] position, double[] state) = Simulated(replicate);
        var places = terms
            .DistinctBy(one => (one.Series, one.Value.Time))
            .ToDictionary(one => (one.Series, one.Value.Time), one => one.Term.Place);
        TimedData drawn = design.Changed(series =>
            series.With(one =>
                places.TryGetValue((series.Name, one.Time), out int place)
                    ? one with
                    {
                        Value = Math.Clamp(Math.Exp(position[place]), 1e-30, 1e30),
                    }
                    : one
            )
        );
        IStockModel model = modelOf(drawn with { Caveats = [SimulatedData.Caveat] });
        return new(
            model,
            model.Data,
            Scalars
                .Items.Zip(Scalars.Formulas.Values(position, state))
                .ToDictionary(one => one.First.Name, one => one.First.Natural(one.Second)),
            [
                .. Yearly
                    .Items.Zip(Yearly.Formulas.Values(position, state))
                    .GroupBy(one => one.First.Name, one => Math.Exp(one.Second))
                    .Select(same => new Series(same.Key, data.Years.First, same)),
            ]
        );
    }

    /// <summary>By series, those of the values from a time on. A catch is seen just before its interval ends, and effort after that.</summary>
    protected IReadOnlyDictionary<string, double[]> OneStepResiduals(double from)
    {
        if (_oneStep is null)
        {
            string[] names = [.. data.All.Select(series => series.Name)];
            Fitted[] order =
            [
                .. terms
                    .Where(one => one.Value.Time >= from - TimedValue.Moment)
                    .OrderBy(SeenAt)
                    .ThenBy(one => Array.IndexOf(names, one.Series)),
            ];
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
                    terms
                        .Where(one => one.Series == name)
                        .Select(one => residuals.GetValueOrDefault(one.Term.Place, double.NaN))
                        .ToArray()
            );
        }

        return _oneStep;

        static double SeenAt(Fitted one) =>
            Math.Round(
                one.Value.End
                    - one.Series switch
                    {
                        TimedData.CatchName => 1e-4,
                        TimedData.EffortName => 1e-5,
                        _ => 0,
                    },
                6
            );
    }

    /// <summary>By series, the observations, the fit to them and the log residuals.</summary>
    protected IEnumerable<YearEstimate> SeriesRows()
    {
        double[] sds = new Formulas(terms.Select(one => one.Term.Law.Parts[1])).Values(
            Maximum.Best.Position,
            Maximum.Errors.State
        );
        ILookup<(string?, string), YearEstimate> rows = Rows(
                new(
                    terms.Select(one => new Reported(QuantityNames.Fitted, one.Term.Law.Parts[0], one.Value.Year)
                    {
                        Series = one.Series,
                        Time = one.Value.Time,
                    })
                )
            )
            .SelectMany(
                (fitted, i) =>
                {
                    double value = terms[i].Value.Value;
                    return new[]
                    {
                        Row(Observed, sds[i], Interval.LogNormal(value, sds[i], Level)),
                        fitted,
                        Row(
                            Residual,
                            fitted.Se / fitted.Estimate,
                            new(
                                Math.Log(value / fitted.Estimate),
                                Math.Log(value / fitted.Upper),
                                Math.Log(value / fitted.Lower)
                            )
                        ),
                    };

                    YearEstimate Row(string name, double se, Interval interval) =>
                        new(name, fitted.Series, fitted.Year, interval.Estimate, se, interval.Lower, interval.Upper)
                        {
                            Time = fitted.Time,
                        };
                }
            )
            .ToLookup(row => (row.Series, row.Quantity));
        return from series in data.All
            from name in new[] { Observed, QuantityNames.Fitted, Residual }
            from row in rows[(series.Name, name)]
            select row;
    }
}
