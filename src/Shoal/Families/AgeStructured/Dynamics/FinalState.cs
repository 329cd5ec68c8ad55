namespace Shoal.AgeStructured.Dynamics;

/// <summary>All that a projection needs of one draw. As a row of numbers it is steepness, and then only values of zero or more.</summary>
/// <param name="Fishery">The last year's fishing, and the curve.</param>
/// <param name="Numbers">At the start of the next year, before its recruits.</param>
/// <param name="Ssb">Of the last year.</param>
/// <param name="F">The last year's directed F.</param>
/// <param name="Multiple">The last year's recruits over those of the curve.</param>
internal sealed record FinalState(Fishery Fishery, double[] Numbers, double Ssb, double F, double Multiple)
{
    private const int Scalars = 5;

    /// <summary>Of the years that the reference points name. It is no part of the row, and is NaN unless a target needs it.</summary>
    public double MeanRecruits { get; init; } = double.NaN;

    public static int LengthOf(AgeStructuredModel model) => Scalars + (4 * model.AgeCount);

    public static FinalState Of(History history, Fishery fishery)
    {
        int last = history.Model.YearCount - 1;
        double[] numbers = history.Year(history.Numbers, last);
        Cohorts.Age(numbers, history.Year(history.Total, last));
        return new(
            fishery,
            numbers,
            history.Spawners[last],
            history.DirectedF(last),
            Math.Exp(history.Deviations[last])
        )
        {
            MeanRecruits = history.Model.Common.Points.IsPerRecruit
                ? AgeEquilibrium.MeanRecruitsOf(history)
                : double.NaN,
        };
    }

    public void Write(Span<double> row)
    {
        double[] all =
        [
            Fishery.Curve.Steepness,
            Fishery.Curve.R0,
            Ssb,
            F,
            Multiple,
            .. Numbers,
            .. Fishery.Landed,
            .. Fishery.Discarded,
            .. Fishery.Bycatch,
        ];
        all.CopyTo(row);
    }

    public static FinalState Read(AgeStructuredModel model, double unfishedSpr, double[] row)
    {
        double[][] parts = [.. row[Scalars..].Chunk(model.AgeCount)];
        return new(
            new(model, parts[1], parts[2], parts[3], new StockRecruit(R0: row[1], Steepness: row[0], unfishedSpr)),
            parts[0],
            row[2],
            row[3],
            row[4]
        );
    }
}
