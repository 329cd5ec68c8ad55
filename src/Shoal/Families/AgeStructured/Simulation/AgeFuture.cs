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

    /// <summary>By year and draw, recruits over those of the curve; or with no curve, the recruits themselves.</summary>
    private readonly double[][] _multiples;

    private readonly bool _followsCurve;

    public AgeFuture(AgeStructuredFit fit, ProjectionSettings settings, int count)
    {
        AgeStructuredModel model = fit.Model;
        Maximum maximum = fit.Maximum;
        Check(model, settings);
        RequireOptimum(maximum[QuantityNames.Fmsy]);
        var random = new RandomStream(model.SeedFor("future"));
        int[] pool = settings.RecruitmentYears is null ? [] : model.PlacesOf(settings.RecruitmentYears);
        (FinalState State, MsyPoint Optimum, double[] Recruits)[] draws = [.. Draw(fit, count, new(fit, pool), random)];
        _states = Array.ConvertAll(draws, draw => draw.State);
        _followsCurve = pool.Length == 0;
        FirstYear = model.LastYear + 1;
        double[] catches = [.. fit.Years.Over(QuantityNames.Catch).Select(year => year.Estimate)];
        Stocks =
        [
            StockOf(
                Array.ConvertAll(draws, draw => (draw.State, draw.Optimum)),
                model.Common.Points,
                catches,
                withF01: settings.Policies.Any(policy => policy.Kind == PolicyKind.F01Multiple)
            ),
        ];
        var noise = RecruitNoise.Of(model, maximum.History.Deviations[..model.YearCount], settings);
        _multiples = _followsCurve
            ? noise.Multiples(
                Array.ConvertAll(_states, state => state.Multiple),
                settings.Length + 1,
                model.Sampler.Seed
            )
            : Arrays.Tabulate(settings.Length + 1, Resampled);
        var recruits = new RecruitComparison(maximum.History);
        Message origin = fit.Draws is not null
            ? Say("The last numbers at age, selectivity and the stock-recruit curve are drawn from the posterior.")
            : Say(
                "The last numbers at age, selectivity and the stock-recruit curve are drawn from the normal approximation to their logarithms at the maximum."
            );
        Message[] recruitment = _followsCurve
            ? [noise.Sentence, recruits.Sentence]
            :
            [
                settings.ProcessError == FutureError.Off
                    ? Say(
                        $"Each year's recruits are the mean of those of {settings.RecruitmentYears!.InWords()}, which is {Number(pool.Average(maximum.History.Recruits))}, whatever the spawning biomass."
                    )
                    : Say(
                        $"Each year's recruits are drawn from those of {settings.RecruitmentYears!.InWords()}, whose mean is {Number(pool.Average(maximum.History.Recruits))}, whatever the spawning biomass."
                    ),
            ];
        Assumptions = [Meaning(model), origin, .. recruitment, Cap(settings.MaxHarvestRate)];
        Warnings = [.. _followsCurve ? recruits.Warnings : [], .. recruits.AgainstTargets(pool)];
        Basis = AgeBasis.Of(maximum);

        double[] Resampled(int year)
        {
            var picks = new RandomStream(model.SeedFor("past recruits"), year);
            return Array.ConvertAll(draws, draw =>
                settings.ProcessError == FutureError.Off
                    ? draw.Recruits.Average()
                    : draw.Recruits[(int)(picks.Uniform() * pool.Length)]
            );
        }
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
        ProjectionChecks.Check(settings, (model.FirstYear, model.LastYear), [], hasAges: true);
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
    }

    public static Message Meaning(AgeStructuredModel model) =>
        Say(
            $"Biomass is spawning biomass, catch is the directed fleets' landings, and F is their fully selected F. {(model.Fleets.All(fleet => fleet.IsDirected) ? Say("Biology and selectivity") : Say("Biology, selectivity and the F of bycatch"))} stay as in {Plain(model.LastYear)}."
        );

    /// <summary>The limit on what the fleets can take, in a sentence.</summary>
    public static Message Cap(double? maxHarvestRate) =>
        maxHarvestRate is double rate
            ? Say(
                $"A year's catch is at most {Plain(100 * rate)}% of the selected biomass at its start, unless a higher rate or F is stated."
            )
            : Say($"A year's catch is at most what an F of {Plain(Fishery.MostF)} takes.");

    /// <param name="draws">Each with its optimum.</param>
    /// <param name="points">The model's.</param>
    /// <param name="catches">Of each year of the data.</param>
    /// <param name="withF01">False spares its cost.</param>
    public static FutureStock StockOf(
        (FinalState State, MsyPoint Optimum)[] draws,
        ReferencePoints points,
        double[] catches,
        bool withF01
    )
    {
        var columns = new Dictionary<string, double[]>
        {
            [QuantityNames.K] = Array.ConvertAll(draws, draw => draw.State.Fishery.Curve.Ssb0),
            [QuantityNames.Bmsy] = Array.ConvertAll(draws, draw => draw.Optimum.Ssb),
            [QuantityNames.Fmsy] = Array.ConvertAll(draws, draw => draw.Optimum.F),
            [QuantityNames.Msy] = Array.ConvertAll(draws, draw => draw.Optimum.Yield),
            [QuantityNames.F01] = Array.ConvertAll(draws, draw => withF01 ? draw.State.Fishery.F01() : double.NaN),
            [FutureStock.RecentCatch] = catches.TakeLast(FutureStock.RecentYears).Average().Repeated(draws.Length),
            [FutureStock.LastCatch] = catches[^1].Repeated(draws.Length),
        };
        if (!points.IsMsy)
        {
            (double B, double F)[] targets = Array.ConvertAll(draws, draw =>
                points.Of(new AgeEquilibrium(draw.State.Fishery, draw.State.MeanRecruits))
            );
            columns[QuantityNames.Btarget] = Array.ConvertAll(targets, target => target.B);
            columns[QuantityNames.Ftarget] = Array.ConvertAll(targets, target => target.F);
        }

        return new(null, columns);
    }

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

    public IPath Begin() => new AgePath(_states, _multiples, _followsCurve);

    /// <summary>The numbers at age, and the spawners that give the first recruits.</summary>
    public void ScaleStart(double factor)
    {
        for (int i = 0; i < _states.Length; i++)
        {
            _states[i] = _states[i] with
            {
                Numbers = Array.ConvertAll(_states[i].Numbers, number => factor * number),
                Ssb = factor * _states[i].Ssb,
            };
        }
    }

    /// <summary>A draw with an impossible steepness, or with no MSY, is made again.</summary>
    private static IEnumerable<(FinalState, MsyPoint, double[])> Draw(
        AgeStructuredFit fit,
        int count,
        PastRecruits pool,
        RandomStream random
    )
    {
        int length = FinalState.LengthOf(fit.Model);
        PastRecruits ofTargets = PastRecruits.OfTargets(fit);
        int[] outputs =
        [
            .. Enumerable.Range(fit.Maximum.Outputs.StateAt, length),
            .. pool.Outputs.Union(ofTargets.Outputs),
        ];
        int[] poolPlaces = Array.ConvertAll(pool.Outputs, output => Array.IndexOf(outputs, output));
        int[] targetPlaces = Array.ConvertAll(ofTargets.Outputs, output => Array.IndexOf(outputs, output));
        Func<RandomStream, double[]>? normal = fit.Draws is null ? fit.Maximum.Drawing(outputs, unlogged: 1) : null;
        for (long tried = 0, made = 0; made < count; tried++)
        {
            RequireDraws(tried, made);
            int draw = normal is null ? (int)((tried * 0.6180339887498949 % 1) * fit.Draws!.Columns[0].Length) : 0;
            double[] row = normal?.Invoke(random)
                ?? Array.ConvertAll(outputs, output => fit.Draws!.Columns[output][draw]);
            if (
                row[0] is > 0.2 and <= 1
                && FinalState.Read(fit.Model, fit.Maximum.Problem.UnfishedSpr, row[..length]) is var state
                && state.Fishery.Msy() is { F: > 0 } optimum
            )
            {
                made++;
                yield return (
                    state with
                    {
                        MeanRecruits = ofTargets.MeanOf(Array.ConvertAll(targetPlaces, place => row[place])),
                    },
                    optimum,
                    pool.Of(Array.ConvertAll(poolPlaces, place => row[place]))
                );
            }
        }
    }
}
