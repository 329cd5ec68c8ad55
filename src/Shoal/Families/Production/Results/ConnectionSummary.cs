using Shoal.Numerics;
using Shoal.Numerics.Priors;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>What connected stocks and covariates add to a fit's findings.</summary>
internal static class ConnectionSummary
{
    /// <summary>The share of draws in which the joint optimum leaves a stock unfished; or with no stock named, any.</summary>
    public static double Closure(PosteriorDraws draws, StockProblem? stock = null)
    {
        double[][] catches =
        [
            .. (stock is null ? draws.Problem.Stocks : [stock]).Select(one => draws[one.Own(QuantityNames.Msy)]),
        ];
        return Enumerable.Range(0, draws.Count).Count(i => catches.Any(column => column[i] == 0)) / (double)draws.Count;
    }

    /// <summary>Each stock's medians. A dash is an undefined ratio.</summary>
    public static Table Table(PosteriorDraws draws) =>
        new(
            "stocks",
            [Say("Stock"), "MSY", "B/Bmsy", "F/Fmsy", Say("Closed"), Say("Isolated MSY"), "B/Bmsy", "F/Fmsy"],
            draws.Problem.Stocks.Select(stock =>
                (Cell[])
                    [
                        stock.Name!,
                        .. Medians(draws, stock.Own),
                        Cell.Percent(Closure(draws, stock)),
                        .. Medians(draws, stock.Isolated),
                    ]
            )
        );

    /// <summary>The conditions that the reference points assume, in a sentence; null if there are none to state.</summary>
    public static Message? Assumptions(ProductionProblem problem)
    {
        Message[] conditions =
        [
            .. problem
                .Flows.Where(flow => flow.ByYear is not null)
                .Select(flow => Say($"a rate of {Number(flow.Rate.Prior.A)} from {flow.From.Name} to {flow.To.Name}")),
            .. problem
                .Model.Covariates.Where(covariate => covariate.On != CovariateTarget.Q)
                .Select(covariate =>
                    covariate.Standardise
                        ? Say(
                            $"{covariate.Values.Name} at its mean of {Number(Effect.Scaling(covariate, problem.Data).Mean)}"
                        )
                        : Say($"{covariate.Values.Name} at 0")
                )
                .Distinct(),
        ];
        return (problem.IsConnected, conditions.Length > 0) switch
        {
            (true, _) when !problem.Model.Common.Points.IsMsy => Sentences(
                Say("MSY, Bmsy and Fmsy are those of the largest total equilibrium catch."),
                problem.Model.Common.Points.Basis == TargetBasis.Given
                    ? null
                    : Say("The targets are those of the stocks in isolation, added up."),
                conditions.Length > 0 ? Say($"The reference points assume {List(conditions)}.") : null
            ),
            (true, true) => Say(
                $"The reference points are those of the largest total equilibrium catch, and assume {List(conditions)}."
            ),
            (true, false) => Say("The reference points are those of the largest total equilibrium catch."),
            (false, true) => Say($"The reference points assume {List(conditions)}."),
            _ => null,
        };
    }

    public static IEnumerable<Message> Warnings(PosteriorDraws draws)
    {
        if (!draws.Problem.IsConnected)
        {
            yield break;
        }

        if (
            draws.Problem.Flows.Length > 0
            && draws.Problem.Model.Common.Points is { Basis: not (TargetBasis.Msy or TargetBasis.Given) } points
        )
        {
            yield return Say(
                $"The targets leave out the exchange between the stocks, so fishing at {points.FLabel} will not hold them at {points.BLabel}."
            );
        }

        foreach (StockProblem stock in draws.Problem.Stocks)
        {
            if (Closure(draws, stock) is >= 0.01 and double share)
            {
                yield return Say(
                    $"In {Percent(share)} of draws the largest total catch comes from closing {stock.Name}, whose Fmsy is then 0 and whose F/Fmsy is undefined. Go by the total status, and by its isolated one."
                );
            }
        }

        foreach (FlowProblem flow in draws.Problem.Flows.Where(flow => flow.Rate.IsFree))
        {
            // On the scale on which the prior is a standard normal, the posterior is hardly narrower and has hardly moved.
            Func<double, double> cdf = PriorDistribution.CdfOf(flow.Rate.Prior);
            double[] scores = Array.ConvertAll(draws[flow.Name], rate =>
                Special.NormalQuantile(Math.Clamp(cdf(rate), 1e-12, 1 - 1e-12))
            );
            if (Columns.Variance(scores) > 0.64 && Math.Abs(Columns.Mean(scores)) < 0.6)
            {
                yield return Say(
                    $"The data say little about the exchange from {flow.From.Name} to {flow.To.Name}: its posterior is much like its prior. Base that prior on tagging or other evidence, and try others in an experiment."
                );
            }
        }
    }

    private static IEnumerable<double> Medians(PosteriorDraws draws, Func<string, string> name) =>
        new[] { QuantityNames.Msy, QuantityNames.LastBOverBmsy, QuantityNames.LastFOverFmsy }.Select(quantity =>
            draws.Quantities[name(quantity)].Median
        );
}
