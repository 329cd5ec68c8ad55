using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>The share of draws at a floor or past a soft bound.</summary>
/// <param name="Name">Its name in summary.json.</param>
/// <param name="Description">What those draws have, as a clause.</param>
/// <param name="Share">The share of draws.</param>
/// <param name="BoundKey">The soft bound's key in soft_bounds; null for the floor.</param>
internal sealed record BoundShare(string Name, Message Description, double Share, string? BoundKey);

/// <summary>Finds the share of the posterior that lies at the floor or past each soft bound.</summary>
internal static class BoundShares
{
    public static List<BoundShare> Of(PosteriorDraws draws)
    {
        ProductionProblem problem = draws.Problem;
        SoftBounds bounds = problem.Model.SoftBounds!;
        var result = new List<BoundShare>();
        if (problem.HasProcessError)
        {
            Message description = problem.IsConnected
                ? Say(
                    $"a catch that exhausts a stock in some year, so that B/K is held at its floor of {Wording.Plain(SurplusCurve.Floor)}"
                )
                : Say(
                    $"a catch that exhausts the stock in some year, so that B/K is held at its floor of {Wording.Plain(SurplusCurve.Floor)}"
                );
            result.Add(new("floor", description, (draws.Count - Columns.Sum(ClearOfFloor(draws))) / draws.Count, null));
        }

        foreach (StockProblem stock in problem.Stocks)
        {
            ReadOnlyMemory<double>[] years = Arrays.Tabulate<ReadOnlyMemory<double>>(problem.YearCount, t =>
                draws.Depletion(stock, t)
            );
            Add(stock.Own("B_K"), "B_K", stock.Own("B/K"), Say(" in some year"), bounds.BOverK, years);
            AddParameter(stock.Own(QuantityNames.K), "K", stock.K, bounds.K);
            AddParameter(stock.Own(QuantityNames.ProcessSd), "sigma_proc", stock.ProcessVariance, bounds.ProcessSd);
        }

        foreach (ObservedSeries index in problem.Indices)
        {
            AddParameter(QuantityNames.Tau(index.Name), "tau", index.Variance, bounds.Tau);
        }

        return result;

        void AddParameter(string name, string key, Parameter parameter, (double, double)? bound)
        {
            if (parameter.IsFree)
            {
                Add(name, key, name, "", bound, [draws.Quantities[name].Draws]);
            }
        }

        void Add(
            string name,
            string key,
            string subject,
            Message when,
            (double Lower, double Upper)? bound,
            ReadOnlyMemory<double>[] columns
        )
        {
            if (bound is { Lower: > 0 and var lower })
            {
                result.Add(
                    new(
                        $"{name}_lower",
                        Say($"{subject} below its soft bound of {Wording.Number(lower)}{when}"),
                        ShareOfAny(columns, -1, lower),
                        key
                    )
                );
            }

            if (bound is { Upper: < double.PositiveInfinity and var upper })
            {
                result.Add(
                    new(
                        $"{name}_upper",
                        Say($"{subject} above its soft bound of {Wording.Number(upper)}{when}"),
                        ShareOfAny(columns, 1, upper),
                        key
                    )
                );
            }
        }
    }

    /// <summary>The share of draws in which any column is past the limit: above it for a sign of 1, below it for -1.</summary>
    private static double ShareOfAny(ReadOnlyMemory<double>[] columns, int sign, double limit)
    {
        double[] within = 1.0.Repeated(columns[0].Length);
        double[] work = new double[within.Length];
        foreach (ReadOnlyMemory<double> column in columns)
        {
            Columns.Affine(column.Span, sign, 0, work);
            Columns.AtMost(work, sign * limit, work);
            Columns.Multiply(within, work, within);
        }

        return (within.Length - Columns.Sum(within)) / within.Length;
    }

    /// <summary>For each draw, 0 if it is at the floor in some year and 1 if not. A year's median B/K is its B/K with the deviation taken off.</summary>
    public static double[] ClearOfFloor(PosteriorDraws draws)
    {
        double[] clear = 1.0.Repeated(draws.Count);
        double[] work = new double[draws.Count];
        foreach (StockProblem stock in draws.Problem.Stocks)
        {
            for (int t = 1; t < draws.Problem.ObservedYearCount; t++)
            {
                Columns.Exp(draws.Deviation(stock, t), 1, Math.Log(SurplusCurve.Floor) + 1e-9, work);
                Columns.Divide(work, draws.Depletion(stock, t), work);
                Columns.AtMost(work, 1, work);
                Columns.Multiply(clear, work, clear);
            }
        }

        return clear;
    }
}
