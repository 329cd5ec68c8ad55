using Shoal.Data;
using Shoal.Numerics;
using Shoal.Numerics.Statistics;

namespace Shoal.Checks;

/// <summary>A fit that knows how far a value which it has not seen may lie from its prediction.</summary>
internal interface IHasPredictiveSd
{
    /// <summary>The sd of the log of an index's value, with its observation error; NaN if the fit does not use that index.</summary>
    double PredictiveSd(string index, int year);
}

/// <summary>How well the peels predict one index a year ahead, on the log scale.</summary>
/// <param name="Index">The index.</param>
/// <param name="Predictions">By the peel that ends the year before, in the years that have an observation, with their log-sds.</param>
/// <param name="NaiveErrors">The size of each change between its successive observations over the peeled years.</param>
internal sealed record Hindcast(Series Index, (int Year, double Value, double Sd)[] Predictions, double[] NaiveErrors)
{
    public IEnumerable<double> Errors =>
        Predictions.Select(prediction => Math.Abs(Math.Log(prediction.Value / Index[prediction.Year])));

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
                let last = Index[Index.ObservedYears.LastOrDefault(year => year < one.Year)]
                select (Math.Log(last / one.Value), Math.Log(Index[one.Year] / one.Value), one.Sd),
            ];
            return Special.NormalCdf(
                -terms.Sum(term => term.Gap * term.Error)
                    / Math.Sqrt(terms.Sum(term => Math.Pow(term.Gap * term.Sd, 2)))
            );
        }
    }
}

/// <summary>Hindcast cross-validation by the mean absolute scaled error (Kell, Kimoto and Kitakado 2016).</summary>
internal sealed class Hindcasts(IHasResiduals fit, Retrospective retrospective)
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

    public IReadOnlyList<Hindcast> All { get; } = [.. fit.Indices.Select(index => Of(index, retrospective))];

    public IEnumerable<Check> Checks => [Judge(Skill, Usable), .. All.Select(JudgeAlone)];

    private Hindcast[] Usable => [.. All.Where(hindcast => hindcast.IsUsable)];

    public Table Table =>
        new(
            "hindcasts",
            ["series", "year", "observed", "predicted"],
            All.SelectMany(hindcast =>
                hindcast.Predictions.Select(prediction =>
                    new Cell[]
                    {
                        hindcast.Index.Name,
                        prediction.Year,
                        hindcast.Index[prediction.Year],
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
            Skill.For(hindcast.Index.Name) with
            {
                IsPart = !hindcast.IsUsable || Usable.Length == 1,
            },
            hindcast.IsUsable ? [hindcast] : []
        );

    private Check Judge(CheckKind kind, Hindcast[] pooled)
    {
        Message otherwise =
            retrospective.Peels.Count == 0
                ? retrospective.Absence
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
            index,
            [
                .. retrospective
                    .Peels.Reverse()
                    .Select(peel =>
                        (Year: peel.LastYear + 1, peel.Predictions[index.Name].Next, peel.Predictions[index.Name].Sd)
                    )
                    .Where(prediction => double.IsFinite(prediction.Next + index[prediction.Year])),
            ],
            [.. logs.Skip(1).Select((value, i) => Math.Abs(value - logs[i]))]
        );
    }
}
