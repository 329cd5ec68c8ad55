using Shoal.Data;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Continuous;

/// <summary>What to know about a fit that converged.</summary>
internal static class ContinuousWarnings
{
    /// <summary>The most by which the ends of a 95% interval of status may differ in an accepted assessment.</summary>
    public const double WidestSpan = 10;

    public static bool HasSoundCurve(ContinuousFit fit) => fit.Estimate(BmsyOverK).Estimate is >= 0.1 and <= 0.9;

    /// <summary>The upper end over the lower, for the wider of the two ratios of status.</summary>
    public static double Span(ContinuousFit fit) =>
        new[] { LastBOverBmsy, LastFOverFmsy }
            .Select(name => fit.AtMaximum[name])
            .Max(ratio => ratio.Value == 0 ? 1 : Math.Exp(2 * 1.959964 * ratio.Se / ratio.Value));

    public static StatusBasis Basis(ContinuousFit fit) =>
        new(true, HasSoundCurve(fit) ? null : Say("the production curve peaks below 0.1 or above 0.9 of K"));

    public static IEnumerable<Message> Of(ContinuousFit fit)
    {
        ContinuousProblem problem = fit.Setup;
        double gap = fit.Outputs.IsStochastic
            ? new[] { Bmsy, Fmsy }.Max(name =>
                Math.Abs((fit.AtMaximum[name].Value / fit.AtMaximum[name + "_deterministic"].Value) - 1)
            )
            : 0;
        int unused =
            problem.Data.Effort?.Values.Length - problem.Used.Count(one => one.Series == TimedData.EffortName) ?? 0;
        double now = fit.AtMaximum["F_last"].Value / fit.AtMaximum[LastFOverFmsy].Value;
        return new[]
        {
            HasSoundCurve(fit)
                ? null
                : Say(
                    $"The production curve peaks at {Decimals(fit.Estimate(BmsyOverK).Estimate, 2)} of K, which is not plausible. Fix parameters.m = 2, or give it a tighter prior."
                ),
            Span(fit) <= WidestSpan
                ? null
                : Say(
                    "A 95% interval of the status spans more than tenfold, so the data say little about it. Priors on m, r and psi may help."
                ),
            problem.WantsStochasticMsy && !fit.Outputs.IsStochastic
                ? Say(
                    "The process error is so large that the stochastic reference points are not above zero, so the deterministic ones are used. They are too hopeful."
                )
                : null,
            gap > 0.25 || (gap > 0.01 && fit.AtMaximum[M].Value < 1)
                ? Say(
                    $"The stochastic reference points differ from the deterministic ones by up to {Percent(gap)}. Their formulas are made for a small process error and an m above 1, so compare the results with dynamics.msy = \"deterministic\"."
                )
                : null,
            fit.AtMaximum[R].Value > 3
                ? Say($"An r of {Number(fit.AtMaximum[R].Value)} is above that of almost any stock. Give r a prior.")
                : null,
            fit.Outputs.Varies && Math.Abs(Math.Log(now / fit.AtMaximum[Fmsy].Value)) > 0.1
                ? Say(
                    $"Fmsy is now {Number(now)}, which F/Fmsy and the advice use. The Fmsy, MSY and r in the tables are those with no drift, and with any covariate at zero. Centre a covariate to make them those of an average year."
                )
                : null,
            unused > 0
                ? Say($"The effort of {Count(unused, "interval")} is not used, since it or the catch is zero.")
                : null,
        }.OfType<Message>();
    }
}

/// <summary>Warnings of the places where following SPiCT changes a result.</summary>
internal static class SpictTraps
{
    public static IEnumerable<Message> OfFit(ContinuousProblem problem)
    {
        (ContinuousModel model, TimeGrid grid) = (problem.Model, problem.Grid);
        int[] stretched =
        [
            .. problem
                .Data.Catch.Values.Where(one =>
                    one.Length > 1e-3 + Array.Find(model.Observed.Catch.Values, given => given.Time == one.Time)!.Length
                )
                .Select(one => one.Year)
                .Distinct(),
        ];
        return Warn(
            model,
            stretched.Length > 0
                ? Say(
                    $"SPiCT runs a catch on to the start of the next that is above zero, so that of {Spans(stretched)} is spread over too long a time."
                )
                : null,
            model.Observed.Catch.Values is [{ Value: 0 }, ..] or [.., { Value: 0 }]
                ? Say(
                    "SPiCT drops a catch of zero, so it does not know that the fishery was closed at the start or the end of the data."
                )
                : null,
            model.StatePriors.Any(prior => prior.Of == FOverFmsy && grid.Has(prior.Time))
                ? Say("SPiCT counts the prior on F/Fmsy twice.")
                : null,
            model.StatePriors.Any(prior => !grid.Has(prior.Time))
                ? Say("SPiCT drops a prior whose time is not one of its steps.")
                : null,
            model.HasStochasticMsy && !problem.WantsStochasticMsy
                ? Say("SPiCT uses the deterministic reference points, since n starts at 1 or below.")
                : null,
            !grid.Has(model.Years.Last)
                    ? Say(
                        "SPiCT's steps start at the first observation, so here they miss the starts of the years and of the catches' intervals."
                    )
                : problem.Data.Catch.Values.Any(one => !grid.Has(one.Time))
                    ? Say(
                        "SPiCT's steps do not divide the catches' intervals, so some intervals are fitted as too long and others as too short."
                    )
                : null,
            model.SpinUpSteps > 0 && model.Parameters[Psi].Prior is not null
                ? Say("SPiCT puts the prior on the first B/K before the spin-up, and not at the first observation.")
                : null
        );
    }

    public static IEnumerable<Message> OfAdvice(ContinuousModel model) =>
        Warn(
            model,
            model.Seasons > 1
                ? Say(
                    "SPiCT's rules meet Fmsy only at the instant when the interval starts, and not over the seasons of the year."
                )
                : null,
            model.Regimes.Count > 0
                ? Say("With regimes, SPiCT's rules aim at the lower 95% limit of the second regime's Fmsy, by mistake.")
                : null,
            model.Drifts || model.Observed.Covariate is not null
                ? Say("SPiCT's rules aim at the Fmsy of the underlying productivity, and not at that of the moment.")
                : null
        );

    private static IEnumerable<Message> Warn(ContinuousModel model, params Message?[] traps) =>
        traps
            .OfType<Message>()
            .Where(_ => model.FollowsSpict)
            .Select(trap => Sentences(trap, Say("To correct that, set follow_spict = false.")));
}
