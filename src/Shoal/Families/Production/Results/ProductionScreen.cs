using Shoal.Data;
using Shoal.Numerics;
using Shoal.Numerics.Priors;
using Shoal.Production.Setup;
using Shoal.Screens;

namespace Shoal.Production.Results;

/// <summary>Screens a production model's data and priors for what cannot be right.</summary>
internal static class ProductionScreen
{
    public static DataScreen Run(ProductionProblem problem)
    {
        var screen = new DataScreen();
        StockData data = problem.Data;
        HashSet<int> doubted = screen.CheckCatches(data.Catches);
        double largest = data.Years.Max(data.TotalCatch);
        foreach (StockProblem stock in problem.Stocks)
        {
            double[] catches =
            [
                .. stock.Catches.Select((amount, t) => doubted.Contains(data.FirstYear + t) ? 0 : amount),
            ];
            screen.CheckScale(DataScreen.SettingOf(stock.Own(QuantityNames.K)), stock.K.Prior, catches.Max(), largest);
            if (stock.StartsFromBiomass)
            {
                screen.CheckScale(
                    DataScreen.SettingOf(stock.Own(QuantityNames.FirstBiomass)),
                    stock.First.Prior,
                    catches[0],
                    largest
                );
            }

            CheckPriorWidth(screen, stock.Own(QuantityNames.K), stock.K.Prior);
            CheckPriorWidth(screen, stock.Own(QuantityNames.R), stock.Rate.Prior);
            CheckPriorWidth(
                screen,
                stock.Own(stock.StartsFromBiomass ? QuantityNames.FirstBiomass : QuantityNames.Psi),
                stock.First.Prior
            );
        }

        IReadOnlyList<ObservedSeries> indices = problem.Indices;
        screen.CheckIndices([.. indices.Select(index => Screened(index, indices))], (i, j) =>
            indices[i].Stocks.SequenceEqual(indices[j].Stocks) && !indices[i].Drifts && !indices[j].Drifts
        );
        CheckSharedCatchability(screen, indices);
        foreach (ObservedSeries series in problem.Auxiliary)
        {
            Message subject = Say($"the auxiliary series '{series.Name}'");
            screen.CheckJumps(subject, series.Series, Measure.Fishing);
            screen.CheckErrors(
                subject,
                series.Years,
                year => Math.Sqrt(series.KnownVariance(year)),
                0,
                ErrorScreen.Widest
            );
        }

        screen.CheckErrors(
            Say("the catch"),
            data.Years,
            year => problem.CatchSds[year - data.FirstYear],
            0,
            ErrorScreen.Widest
        );
        foreach (DepletionPrior prior in problem.Model.Depletion)
        {
            screen.CheckWidth(Say($"the depletion prior of {Wording.Plain(prior.Year)}"), prior.SdLog);
        }

        return screen;
    }

    private static ScreenedIndex Screened(ObservedSeries index, IReadOnlyList<ObservedSeries> all) =>
        new(index.Series)
        {
            AddedSd = Math.Sqrt((index.FixedSd * index.FixedSd) + index.Variance.Prior.Lower),
            EstimatesVariance = index.Variance.IsFree,
            HasKnownScale = IsNarrow(index.Scale.Prior) || all.Count(other => other.Scale == index.Scale) > 1,
        };

    /// <summary>Indices with one catchability are parts of one series, and must be in one unit.</summary>
    private static void CheckSharedCatchability(DataScreen screen, IReadOnlyList<ObservedSeries> indices)
    {
        foreach (IGrouping<Parameter, ObservedSeries> group in indices.GroupBy(index => index.Scale))
        {
            ObservedSeries highest = group.MaxBy(Level)!;
            ObservedSeries lowest = group.MinBy(Level)!;
            double logFactor = Level(highest) - Level(lowest);
            if (logFactor >= Jumps.Hundredfold && highest.Stocks.SequenceEqual(lowest.Stocks))
            {
                screen.Add(
                    Say(
                        $"The index '{highest.Name}' is about {DataScreen.Times(logFactor)} '{lowest.Name}', but they share a catchability. "
                            + $"Check that the two are in the same unit."
                    )
                );
            }
        }

        static double Level(ObservedSeries index) => index.Years.Average(index.LogValue);
    }

    /// <summary>Whether the middle 95% of a prior spans less than a hundredfold.</summary>
    private static bool IsNarrow(Prior prior) => prior.Quantile(0.975) < 100 * prior.Quantile(0.025);

    /// <summary>A vague prior may be meant, so only a CV or a log-sd that is a whole number from 5 to 100 is taken for a percentage.</summary>
    private static void CheckPriorWidth(DataScreen screen, string parameter, Prior prior)
    {
        if (prior.Family == PriorFamily.LogNormal && (IsPercentage(prior.B) || IsPercentage(ErrorScreen.CvOf(prior.B))))
        {
            screen.CheckWidth(DataScreen.SettingOf(parameter), prior.B);
        }

        static bool IsPercentage(double value) =>
            Math.Round(value) is >= 5 and <= 100 && Math.Abs(value - Math.Round(value)) < 1e-6;
    }
}
