using Shoal.AgeStructured.Dynamics;
using Shoal.Numerics.Optimising;

namespace Shoal.AgeStructured.Setup;

/// <summary>The terms of the objective that are on parameters, in ASAP's order.</summary>
internal enum PenaltyKind
{
    FleetSelectivity,
    IndexSelectivity,
    QYear1,
    QDevs,
    FYear1,
    FDevs,
    NYear1,
    RecruitDevs,
    Steepness,
    SrScaler,
    FMax,
}

/// <summary>One coordinate of a position.</summary>
/// <param name="Name">What it is, such as "F[Trawl, 1990]".</param>
/// <param name="Kind">The term that any penalty on it belongs to.</param>
/// <param name="Start">The coordinate at the model's own value.</param>
/// <param name="IsFree">Whether it is estimated.</param>
/// <param name="Lower">Its least, if it is.</param>
/// <param name="Upper">Its most.</param>
internal sealed record Coordinate(string Name, PenaltyKind Kind, double Start, bool IsFree, double Lower, double Upper)
{
    /// <summary>Whether it is the logarithm of what it names.</summary>
    public bool IsLog { get; init; } = true;

    /// <summary>What is added to it to give that, or its logarithm.</summary>
    public double Offset { get; init; }

    /// <summary>A penalty on it alone, about its start.</summary>
    public Penalty Penalty { get; init; }

    public double Natural(double x) => IsLog ? Math.Exp(x + Offset) : x + Offset;
}

/// <summary>A checked model, with its starting values filled in and its parameters numbered.</summary>
internal sealed class AgeProblem
{
    /// <summary>ASAP's bound on every deviation.</summary>
    private const double Deviation = 15;

    /// <summary>The logarithm that stands for a selectivity of zero.</summary>
    private const double LeastSelectivity = -23;

    private readonly List<Coordinate> _coordinates = [];

    public AgeProblem(AgeStructuredModel given)
    {
        AgeModelChecks.CheckFit(given);
        AgeStructuredModel model = AgeDefaults.Filled(given);
        Model = model;
        Series = ObservedSeries.AllOf(model);
        UnfishedSpr = Cohorts.UnfishedSpr(model.Biology);
        double wide = model.FollowsAsap ? 0 : 40;
        CurveAt = [.. model.Curves.Select(AddCurve)];
        IsOpen =
        [
            .. model.Fleets.Select(fleet =>
                Arrays.Tabulate(model.YearCount, y =>
                    model.FollowsAsap || fleet.Landings.Totals[y] > 0 || fleet.Discards.Totals[y] > 0
                )
            ),
        ];
        IsStep = [.. model.Fleets.Select(Steps)];
        FishingAt = [.. model.Fleets.Select(AddFleet)];
        RecruitsAt = _coordinates.Count;
        for (int y = 0; y < model.YearCount; y++)
        {
            AddDeviation(
                $"recruit_deviation[{YearOf(y)}]",
                PenaltyKind.RecruitDevs,
                model.Recruitment.Deviations.IsEstimated,
                isLog: false
            );
        }

        NumbersAt = _coordinates.Count;
        for (int a = 1; a < model.AgeCount; a++)
        {
            string name = $"numbers[{YearOf(0)}, age {Plain(model.FirstAge + a)}]";
            AddDeviation(
                name,
                PenaltyKind.NYear1,
                model.FirstNumbers.Penalty.IsEstimated,
                offset: Math.Log(model.FirstNumbers.Values![a])
            );
        }

        CatchabilityAt = [.. model.Indices.Select(index => AddIndex(index, wide))];
        ScalerAt = Add(model.Recruitment.ScalerName, PenaltyKind.SrScaler, model.Recruitment.Scaler, -1 - wide, 200);
        SteepnessAt = Add(
            QuantityNames.Steepness,
            PenaltyKind.Steepness,
            model.Recruitment.Steepness,
            0.20001,
            1,
            isLog: false
        );
        Box = new(
            [.. _coordinates.Select(x => x.Lower)],
            [.. _coordinates.Select(x => x.Upper)],
            [.. Enumerable.Range(0, _coordinates.Count).Where(i => _coordinates[i].IsFree)]
        );
        Refusals.Require(
            Box.Free.Length <= AgeLimits.Parameters,
            ["model"],
            $"there are {Box.Free.Length:N0} parameters to estimate, and the limit is {AgeLimits.Parameters:N0}."
        );
    }

    public AgeStructuredModel Model { get; }

    public ObservedSeries[] Series { get; }

    public double UnfishedSpr { get; }

    public IReadOnlyList<Coordinate> Coordinates => _coordinates;

    public Box Box { get; }

    /// <summary>The position at the model's own values, with no deviations.</summary>
    public double[] Start => [.. _coordinates.Select(x => x.Start)];

    /// <summary>By fleet and year. ASAP has no closures: it drives F toward a catch of zero.</summary>
    public bool[][] IsOpen { get; }

    /// <summary>By fleet and year, whether the coordinate is the change in ln F, and not ln F itself.</summary>
    public bool[][] IsStep { get; }

    // Where each group of coordinates begins.
    public int[] CurveAt { get; }

    public int[] FishingAt { get; }

    public int[] CatchabilityAt { get; }

    public int RecruitsAt { get; }

    public int NumbersAt { get; }

    public int ScalerAt { get; }

    public int SteepnessAt { get; }

    /// <summary>Sets a fleet's coordinates so that it has these values of ln F, as far as they are free.</summary>
    public void SetFishing(double[] position, int fleet, Func<int, double> logF)
    {
        double previous = 0;
        for (int y = 0, i = FishingAt[fleet]; y < Model.YearCount; y++, i++)
        {
            double from = IsStep[fleet][y] ? previous : 0;
            position[i] = _coordinates[i].IsFree ? Math.Clamp(logF(y) - from, Box.Lower[i], Box.Upper[i]) : position[i];
            previous = from + position[i];
        }
    }

    private string YearOf(int year) => Plain(Model.FirstYear + year);

    private int Add(
        string name,
        PenaltyKind kind,
        Guess guess,
        double lower,
        double upper,
        bool isLog = true,
        double offset = 0
    )
    {
        _coordinates.Add(
            new(name, kind, isLog ? Math.Log(guess.Value) : guess.Value, guess.IsEstimated, lower, upper)
            {
                IsLog = isLog,
                Penalty = guess.Penalty,
                Offset = offset,
            }
        );
        return _coordinates.Count - 1;
    }

    /// <summary>Adds a coordinate that starts at zero, with the same bound on either side.</summary>
    private void AddDeviation(
        string name,
        PenaltyKind kind,
        bool isFree,
        double bound = Deviation,
        bool isLog = true,
        double offset = 0
    ) => _coordinates.Add(new(name, kind, 0, isFree, -bound, bound) { IsLog = isLog, Offset = offset });

    private int AddCurve(Selectivity curve, int place)
    {
        bool ofFleet = Model.IsFleetCurve(place);
        bool isUsed = ofFleet || Model.Indices.Any(index => index.Curve == place && index.Fleet is null);
        PenaltyKind kind =
            !ofFleet && Model.Indices.Any(index => index.Curve == place)
                ? PenaltyKind.IndexSelectivity
                : PenaltyKind.FleetSelectivity;
        foreach ((int k, Guess given) in curve.Parameters.Index())
        {
            // ASAP estimates even a curve that nothing uses.
            Guess guess = isUsed || Model.FollowsAsap ? given : given.FixedAt(given.Value);
            if (curve.Form == SelectivityForm.ByAge)
            {
                Add($"selectivity[{curve.Name}, age {Plain(Model.FirstAge + k)}]", kind, guess, LeastSelectivity, 0);
            }
            else if (curve.IsMidpoint(k))
            {
                Add(
                    $"{Selectivity.Limbs[k]}[{curve.Name}]",
                    kind,
                    guess,
                    1e-6,
                    Model.AgeCount,
                    isLog: false,
                    Model.FirstAge - 1
                );
            }
            else
            {
                Add($"{Selectivity.Limbs[k]}[{curve.Name}]", kind, guess, Math.Log(0.01), Math.Log(Model.AgeCount));
            }
        }

        return _coordinates.Count - curve.Parameters.Length;
    }

    /// <summary>
    /// ln F itself is easier to optimise than its change. A change is needed where it is fixed, and about a tiny catch, where ASAP's
    /// bound on it may hold.
    /// </summary>
    private bool[] Steps(Fleet fleet, int f)
    {
        double tiny = Model.FollowsAsap ? 1e-5 * fleet.Landings.Totals.Max() : -1;
        return Arrays.Tabulate(Model.YearCount, y =>
            y > 0 && (!Changes(fleet, f, y) || Math.Min(fleet.Landings.Totals[y], fleet.Landings.Totals[y - 1]) <= tiny)
        );
    }

    private bool Changes(Fleet fleet, int f, int year) =>
        fleet.Walk.IsEstimated && IsOpen[f][year] && Array.IndexOf(IsOpen[f], true) < year;

    private int AddFleet(Fleet fleet, int f)
    {
        Guess guess = IsOpen[f].Contains(true) ? fleet.FirstF : fleet.FirstF.FixedAt(fleet.FirstF.Value);
        double bound = Model.FollowsAsap ? Deviation : 40;
        int first = Add(
            $"F[{fleet.Name}, {YearOf(Math.Max(0, Array.IndexOf(IsOpen[f], true)))}]",
            PenaltyKind.FYear1,
            guess,
            -bound,
            2
        );
        for (int y = 1; y < Model.YearCount; y++)
        {
            if (IsStep[f][y])
            {
                AddDeviation($"F_change[{fleet.Name}, {YearOf(y)}]", PenaltyKind.FDevs, Changes(fleet, f, y), bound);
            }
            else
            {
                _coordinates.Add(
                    new($"F[{fleet.Name}, {YearOf(y)}]", PenaltyKind.FDevs, _coordinates[first].Start, true, -40, 5)
                );
            }
        }

        return first;
    }

    private int AddIndex(Survey index, double wide)
    {
        int first = Add($"q[{index.Name}]", PenaltyKind.QYear1, index.Q, -30 - wide, 5 + wide);
        if (index.Walk.IsEstimated)
        {
            foreach (int year in index.Data.Years.Skip(1))
            {
                AddDeviation($"q_change[{index.Name}, {YearOf(year)}]", PenaltyKind.QDevs, isFree: true);
            }
        }

        return first;
    }
}
