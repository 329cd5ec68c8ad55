using Shoal.Data;
using Shoal.Experiments;
using Shoal.Numerics;
using Shoal.Numerics.Statistics;

namespace Shoal.Checks;

/// <summary>A fit that knows how far a value which it has not seen may lie from its prediction.</summary>
internal interface IHasPredictiveSd
{
    /// <summary>The sd of the log of an index's value, with its observation error; NaN if the fit does not use that index.</summary>
    double PredictiveSd(string index, int year);
}

/// <summary>A fit whose hindcasts are refits of their own, since they keep other data than its peels do.</summary>
internal interface IHasOwnHindcasts
{
    /// <summary>By index, what the hindcast of a number from 0 predicts. Null if it did not converge.</summary>
    Dictionary<string, Prediction>? Hindcast(int peel);
}

/// <summary>A value of an index, and what a fit that had not seen it expected.</summary>
/// <param name="Peel">The number of that fit, from 0.</param>
/// <param name="Observed">The value, at its time.</param>
/// <param name="Previous">The value before it.</param>
/// <param name="Value">The prediction.</param>
/// <param name="Sd">Its log-sd, with the observation error.</param>
/// <param name="From">The last value that was fitted.</param>
internal sealed record Prediction(
    int Peel,
    DataPoint Observed,
    double Previous,
    double Value,
    double Sd,
    DataPoint From
);

/// <summary>How well the peels predict one index a year ahead, on the log scale.</summary>
/// <param name="Index">The index.</param>
/// <param name="Predictions">In order of time.</param>
/// <param name="NaiveErrors">The size of each change between its successive observations over the peeled years.</param>
internal sealed record Hindcast(string Index, Prediction[] Predictions, double[] NaiveErrors)
{
    public IEnumerable<double> Errors => Predictions.Select(one => Math.Abs(Math.Log(one.Value / one.Observed.Y)));

    public bool IsUsable => Predictions.Length >= 2;

    /// <summary>
    /// The one-sided test that the model's forecasts encompass the naive ones. If the model is sound, its error e owes nothing to the
    /// gap d from its forecast to the last value seen. Then z = Σ d·e / √Σ (d·sd)² is close to standard normal, and over a few
    /// years errs toward too few alarms.
    /// </summary>
    public double EncompassingP
    {
        get
        {
            (double Gap, double Error, double Sd)[] terms =
            [
                .. from one in Predictions
                select (Math.Log(one.Previous / one.Value), Math.Log(one.Observed.Y / one.Value), one.Sd),
            ];
            return Special.NormalCdf(
                -terms.Sum(term => term.Gap * term.Error)
                    / Math.Sqrt(terms.Sum(term => Math.Pow(term.Gap * term.Sd, 2)))
            );
        }
    }
}

/// <summary>Hindcast cross-validation by the mean absolute scaled error (Kell, Kimoto and Kitakado 2016).</summary>
internal sealed class Hindcasts
{
    /// <summary>The adjusted MASE raises each naive error to this, since a flat index is too easy to predict naively.</summary>
    public const double LeastNaiveError = 0.1;

    private static readonly CheckKind Skill = new(
        CheckGroup.Consistency,
        "mase",
        Say("Hindcast MASE"),
        Limit.Below(1),
        Say("The model predicts next year's index better than \"the same as last year\" does."),
        Say(
            "The model predicts next year's index no better than \"the same as last year\" does{0}. Treat projections with caution."
        )
    );

    private readonly Retrospective _retrospective;
    private readonly Message? _doubt;

    public Hindcasts(IHasResiduals fit, Retrospective retrospective, RunOptions options)
    {
        _retrospective = retrospective;
        if (fit is not IHasOwnHindcasts own)
        {
            All = [.. fit.Indices.Select(index => Of(index, retrospective))];
            return;
        }

        int count = fit.Indices.Count == 0 ? 0 : retrospective.Peels.Count;
        Dictionary<string, Prediction>[] fits =
        [
            .. Runner.Run(Say("Hindcasts"), count, options, (i, _) => own.Hindcast(i)!).Results().Reverse(),
        ];
        _doubt = fits.Length == count ? null : Say($"{Count(count - fits.Length, "hindcast")} did not converge.");
        All =
        [
            .. from index in fit.Indices
            let predictions = fits.Select(one => one.GetValueOrDefault(index.Name)).OfType<Prediction>().ToArray()
            select new Hindcast(
                index.Name,
                predictions,
                Array.ConvertAll(predictions, one => Math.Abs(Math.Log(one.Observed.Y / one.Previous)))
            ),
        ];
    }

    public IReadOnlyList<Hindcast> All { get; }

    public IEnumerable<Check> Checks =>
        All.Select(JudgeAlone).Prepend(Judge(Skill, Usable)).Select(check => check.Doubted(_doubt));

    private Hindcast[] Usable => [.. All.Where(hindcast => hindcast.IsUsable)];

    public Table Table =>
        new(
            "hindcasts",
            ["series", "year", "observed", "predicted"],
            All.SelectMany(hindcast =>
                hindcast.Predictions.Select(prediction =>
                    new Cell[]
                    {
                        hindcast.Index,
                        Data.TimedValue.YearOf(prediction.Observed.X),
                        prediction.Observed.Y,
                        prediction.Value,
                    }
                )
            )
        );

    /// <summary>MASE = mean |ln(predicted / observed)| / mean |ln(I[t] / I[t-1])|, pooled over the indices.</summary>
    public static double Mase(IReadOnlyList<Hindcast> pooled, double leastNaiveError = 0) =>
        pooled.Count == 0
            ? double.NaN
            : pooled.SelectMany(hindcast => hindcast.Errors).Average()
                / pooled
                    .SelectMany(hindcast => hindcast.NaiveErrors)
                    .Average(error => Math.Max(error, leastNaiveError));

    private Check JudgeAlone(Hindcast hindcast) =>
        Judge(
            Skill.For(hindcast.Index) with
            {
                IsPart = !hindcast.IsUsable || Usable.Length == 1,
            },
            hindcast.IsUsable ? [hindcast] : []
        );

    private Check Judge(CheckKind kind, Hindcast[] pooled)
    {
        Message otherwise =
            _retrospective.Peels.Count == 0
                ? _retrospective.Absence
                : Say("an index needs two predicted observations in the peeled years");
        double adjusted = Mase(pooled, LeastNaiveError);
        return (kind with { Tolerated = adjusted < 1 ? Limit.Any : null })
            .Judge(
                Mase(pooled),
                otherwise,
                adjusted < 1
                    ? Say($", but the index hardly changed: the adjusted MASE is {Wording.Decimals(adjusted, 2)}")
                    : ""
            )
            .Tested(
                Tails.LeastOf(
                    pooled.Select(hindcast => hindcast.EncompassingP).DefaultIfEmpty(double.NaN).Min(),
                    pooled.Length
                ),
                Say(
                    "The model predicts these few years no better than \"the same as last year\" does, but by no more than chance explains. They do not show that it has skill, nor that it has a fault."
                )
            );
    }

    private static Hindcast Of(Series index, Retrospective retrospective)
    {
        int from = retrospective.Peels.Select(peel => peel.LastYear).DefaultIfEmpty(int.MaxValue).Min();
        double[] logs =
        [
            .. index
                .ObservedYears.Where(year => year >= from && year <= retrospective.LastYear)
                .Select(year => Math.Log(index[year])),
        ];
        return new Hindcast(
            index.Name,
            [
                .. from numbered in retrospective.Peels.Index().Reverse()
                let year = numbered.Item.LastYear + 1
                let expected = numbered.Item.Predictions[index.Name]
                where double.IsFinite(expected.Next + index[year])
                select new Prediction(
                    numbered.Index,
                    new(year, index[year]),
                    index[index.ObservedYears.LastOrDefault(earlier => earlier < year)],
                    expected.Next,
                    expected.Sd,
                    new(year - 1, expected.Last)
                ),
            ],
            [.. logs.Skip(1).Select((value, i) => Math.Abs(value - logs[i]))]
        );
    }
}
