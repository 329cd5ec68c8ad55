using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Results;
using Shoal.Loops;
using Shoal.Numerics;

namespace Shoal.AgeStructured.Simulation;

/// <summary>A fitted or a stated age-structured model as the truth of a closed loop.</summary>
internal sealed class AgeTruth : ITruth
{
    private readonly AgeStructuredModel _model;

    /// <summary>From a replicate and its seed: its last state, a history with at least its selectivities, F and q, and its past data.</summary>
    private readonly Func<int, long, (FinalState State, History Fishing, AgeStructuredModel Past)> _draw;
    private readonly RecruitNoise _noise;

    /// <summary>Null where each replicate has new past recruits.</summary>
    private readonly RecruitComparison? _recruits;

    /// <summary>Where each replicate comes from.</summary>
    private readonly Message _origin;

    /// <summary>A replicate is a draw from the fit's errors with the real data, unless the model asks for new histories.</summary>
    public AgeTruth(AgeStructuredFit fit, LoopSettings settings)
        : this(fit.Model, settings, fit) { }

    /// <summary>Without a fit, the truth is the one that the model states.</summary>
    public AgeTruth(AgeStructuredModel model, LoopSettings settings, AgeStructuredFit? fit = null)
    {
        _model = model;
        Settings = settings;
        if (fit is null)
        {
            _draw = Simulated(AgeSimulator.OfStated(model).Simulate);
            _origin = Say("The truth is stated, and each replicate has its own simulated past data.");
        }
        else if (model.Simulation.NewProcessError)
        {
            _draw = Simulated(fit.Simulate);
            _origin = Say("Each replicate has the truth's estimates, with new past recruits and simulated past data.");
        }
        else
        {
            _draw = Drawn(fit);
            _recruits = new(fit.Maximum.History);
            _origin = fit.Draws is null
                ? Say(
                    "Each replicate has its own draw from the normal approximation at the truth's maximum, and starts from the data as given."
                )
                : Say("Each replicate has its own draw from the truth's posterior, and starts from the data as given.");
        }

        _noise = LoopSettings.Checked(() =>
        {
            AgeFuture.Check(model, settings.Conditions);
            return RecruitNoise.Of(
                model,
                fit?.Maximum.History.Deviations[..model.YearCount] ?? [],
                settings.Conditions
            );
        });
        Indices = settings.Continuing(model.IndexSeries, model.LastYear);
    }

    public LoopSettings Settings { get; }

    public IReadOnlyList<string> Indices { get; }

    public ReferencePoints Points => _model.Common.Points;

    public IReadOnlyList<Message> Assumptions =>
        [
            _origin,
            AgeFuture.Meaning(_model),
            _noise.Sentence,
            _recruits?.Sentence
                ?? Say(
                    "Past recruits that are drawn at random have the curve as their median, as in a fit, so they average more than future ones."
                ),
            AgeFuture.Cap(Settings.Conditions.MaxHarvestRate),
        ];

    public IReadOnlyList<Message> Warnings => _recruits?.Warnings ?? [];

    public IWorld Begin(int replicate, long seed)
    {
        (FinalState state, History fishing, AgeStructuredModel past) = _draw(replicate, seed);
        return new AgeWorld(this, past with { Truth = _model.Truth }, state, fishing, _noise, seed);
    }

    private static Func<int, long, (FinalState, History, AgeStructuredModel)> Simulated(
        Func<int, SimulatedData> simulate
    ) =>
        (replicate, _) =>
        {
            var simulated = (AgeAssessment)simulate(replicate).Model;
            History history = simulated.Origin!.Value.History;
            FinalState state = FinalState.Of(history, Fishery.Of(history));
            AgeFuture.RequireOptimum(state.Fishery.Msy().F);
            return (state, history, simulated.Model);
        };

    /// <summary>The draws of a projection, made jointly with each fleet's F and each selectivity and q, which observations need.</summary>
    private static Func<int, long, (FinalState, History, AgeStructuredModel)> Drawn(AgeStructuredFit fit)
    {
        AgeStructuredModel model = fit.Model;
        Outputs outputs = fit.Maximum.Outputs;
        AgeFuture.RequireOptimum(fit.Maximum[QuantityNames.Fmsy]);
        int fleetsAt = Array.FindIndex(outputs.Yearly, row => row.Series is not null);
        int length = FinalState.LengthOf(model);
        int years = model.YearCount;
        int[] kept = [.. new[] { Fishery.LastOpenYear(fit.Maximum.History), years - 1 }.Distinct()];
        PastRecruits recruits = PastRecruits.OfTargets(fit);
        int[] wanted =
        [
            .. Enumerable.Range(outputs.StateAt, length),
            .. Enumerable.Range(outputs.CurvesAt, outputs.StateAt - outputs.CurvesAt),
            .. from row in Enumerable.Range(fleetsAt, model.Fleets.Length + model.Indices.Length)
            from y in kept
            select outputs.YearlyAt(row) + y,
            .. recruits.Outputs,
        ];
        Func<RandomStream, double[]> draw = fit.Draws is { } posterior
            ? random =>
                (int)(random.Uniform() * posterior.Columns[0].Length) is var i
                    ? Array.ConvertAll(wanted, output => posterior.Columns[output][i])
                    : []
            : fit.Maximum.Drawing(wanted, unlogged: 1);
        return (_, seed) =>
        {
            var random = new RandomStream(RandomStream.SeedOf(seed, "parameters"));
            for (int tried = 0; ; tried++)
            {
                AgeFuture.RequireDraws(tried, made: 0);
                double[] row = draw(random);
                FinalState state = FinalState.Read(model, fit.Maximum.Problem.UnfishedSpr, row[..length]);
                var fishing = new History(model) { Curve = state.Fishery.Curve };
                int at = length;
                foreach (double[] curve in fishing.Curves)
                {
                    row.AsSpan(at, curve.Length).CopyTo(curve);
                    at += curve.Length;
                }

                foreach (double[] series in fishing.Multipliers.Concat(fishing.Catchabilities))
                {
                    Array.ForEach(kept, y => series[y] = row[at++]);
                }

                if (row[0] is > 0.2 and <= 1 && Fishery.Of(fishing) is var fishery && fishery.Msy().F > 0)
                {
                    return (
                        state with
                        {
                            Fishery = fishery,
                            MeanRecruits = recruits.MeanOf(row[at..]),
                        },
                        fishing,
                        model
                    );
                }
            }
        };
    }
}
