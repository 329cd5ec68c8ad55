using Shoal.Advice;
using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Results;
using Shoal.Numerics;
using static Shoal.Refusals;

namespace Shoal.AgeStructured.Simulation;

/// <summary>Draws of an age-structured fit, each with its own future recruits. Biomass is SSB, and catch is the directed landings.</summary>
internal sealed class AgeFuture : IFuture
{
    private readonly FinalState[] _states;

    /// <summary>By year and draw, recruits over those of the curve.</summary>
    private readonly double[][] _multiples;

    public AgeFuture(AgeStructuredFit fit, ProjectionSettings settings, int count)
    {
        AgeStructuredModel model = fit.Model;
        Maximum maximum = fit.Maximum;
        Check(model, settings);
        RequireOptimum(maximum[QuantityNames.Fmsy]);
        var random = new RandomStream(model.SeedFor("future"));
        (FinalState State, MsyPoint Optimum)[] draws = [.. Draw(fit, count, random)];
        _states = Array.ConvertAll(draws, draw => draw.State);
        FirstYear = model.LastYear + 1;
        double[] catches = [.. fit.Years.Over(QuantityNames.Catch).Select(year => year.Estimate)];
        Stocks =
        [
            StockOf(draws, catches, withF01: settings.Policies.Any(policy => policy.Kind == PolicyKind.F01Multiple)),
        ];
        var noise = RecruitNoise.Of(model, maximum.History.Deviations[..model.YearCount], settings);
        _multiples = noise.Multiples(
            Array.ConvertAll(_states, state => state.Multiple),
            settings.Length + 1,
            model.Sampler.Seed
        );
        var recruits = new RecruitComparison(maximum.History);
        Message origin = fit.Draws is not null
            ? Say("The last numbers at age, selectivity and the stock-recruit curve are drawn from the posterior.")
            : Say(
                "The last numbers at age, selectivity and the stock-recruit curve are drawn from the normal approximation to their logarithms at the maximum."
            );
        Assumptions = [Meaning(model), origin, noise.Sentence, recruits.Sentence, Cap(settings.MaxHarvestRate)];
        Warnings = recruits.Warnings;
        Basis = AgeBasis.Of(maximum);
    }

    public int Count => _states.Length;

    public int FirstYear { get; }

    public IReadOnlyList<FutureStock> Stocks { get; }

    public IReadOnlyList<Message> Assumptions { get; }

    public IReadOnlyList<Message> Warnings { get; }

    public StatusBasis Basis { get; }

    /// <summary>Refuses settings that do not suit an age-structured model.</summary>
    public static void Check(AgeStructuredModel model, ProjectionSettings settings)
    {
        ProjectionChecks.Check(settings, model.LastYear, []);
        Require(
            settings.Covariates.Count == 0,
            ProjectionChecks.Key("covariates"),
            $"an age-structured model has no covariates."
        );
        Require(
            (long)settings.Draws * model.AgeCount <= 10_000_000,
            ProjectionChecks.Key("draws"),
            $"must be at most {10_000_000 / model.AgeCount} with so many ages."
        );
        Require(
            !settings.Policies.Any(policy => policy.Kind is PolicyKind.Escapement or PolicyKind.EscapementShare),
            ProjectionChecks.Key("rules"),
            $"an escapement rule takes catch straight from the biomass, which spawning biomass does not allow. Use a hockey stick."
        );
    }

    public static Message Meaning(AgeStructuredModel model) =>
        Say(
            $"Biomass is spawning biomass, catch is the directed fleets' landings, and F is their fully selected F. Biology, selectivity{(model.Fleets.All(fleet => fleet.IsDirected) ? "" : Say(" and the F of bycatch"))} stay as in {Plain(model.LastYear)}."
        );

    /// <summary>The limit on what the fleets can take, in a sentence.</summary>
    public static Message Cap(double? maxHarvestRate) =>
        maxHarvestRate is double rate
            ? Say(
                $"A year's catch is at most {Plain(100 * rate)}% of the selected biomass at its start, unless a higher rate or F is stated."
            )
            : Say($"A year's catch is at most what an F of {Plain(Fishery.MostF)} takes.");

    /// <param name="draws">Each with its optimum.</param>
    /// <param name="catches">Of each year of the data.</param>
    /// <param name="withF01">False spares its cost.</param>
    public static FutureStock StockOf((FinalState State, MsyPoint Optimum)[] draws, double[] catches, bool withF01) =>
        new(
            null,
            new Dictionary<string, double[]>
            {
                [QuantityNames.K] = Array.ConvertAll(draws, draw => draw.State.Fishery.Curve.Ssb0),
                [QuantityNames.Bmsy] = Array.ConvertAll(draws, draw => draw.Optimum.Ssb),
                [QuantityNames.Fmsy] = Array.ConvertAll(draws, draw => draw.Optimum.F),
                [QuantityNames.Msy] = Array.ConvertAll(draws, draw => draw.Optimum.Yield),
                [QuantityNames.F01] = Array.ConvertAll(draws, draw => withF01 ? draw.State.Fishery.F01() : double.NaN),
                [FutureStock.RecentCatch] = catches.TakeLast(FutureStock.RecentYears).Average().Repeated(draws.Length),
                [FutureStock.LastCatch] = catches[^1].Repeated(draws.Length),
            }
        );

    public static void RequireOptimum(double fmsy) =>
        Require(
            fmsy > 0,
            ["projection"],
            $"the stock cannot replace itself even with no directed fishing, so no policy can be judged."
        );

    public static void RequireDraws(long tried, long made) =>
        Require(
            tried < 1000 + (200 * made),
            ["projection"],
            $"the data say too little about steepness or the stock's size to draw futures. Fix steepness, or give it a penalty."
        );

    public IPath Begin() => new AgePath(_states, _multiples);

    /// <summary>A draw with an impossible steepness, or with no MSY, is made again.</summary>
    private static IEnumerable<(FinalState, MsyPoint)> Draw(AgeStructuredFit fit, int count, RandomStream random)
    {
        int[] outputs = [.. Enumerable.Range(fit.Maximum.Outputs.StateAt, FinalState.LengthOf(fit.Model))];
        Func<RandomStream, double[]>? normal = fit.Draws is null ? fit.Maximum.Drawing(outputs, unlogged: 1) : null;
        for (long tried = 0, made = 0; made < count; tried++)
        {
            RequireDraws(tried, made);
            int draw = normal is null ? (int)((tried * 0.6180339887498949 % 1) * fit.Draws!.Columns[0].Length) : 0;
            double[] row = normal?.Invoke(random)
                ?? Array.ConvertAll(outputs, output => fit.Draws!.Columns[output][draw]);
            if (
                row[0] is > 0.2 and <= 1
                && FinalState.Read(fit.Model, fit.Maximum.Problem.UnfishedSpr, row) is var state
                && state.Fishery.Msy() is { F: > 0 } optimum
            )
            {
                made++;
                yield return (state, optimum);
            }
        }
    }
}
