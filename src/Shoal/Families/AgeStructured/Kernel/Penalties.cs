using System.Runtime.CompilerServices;
using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Setup;
using Shoal.Numerics;
using Shoal.Numerics.Vectors;

namespace Shoal.AgeStructured.Kernel;

/// <summary>The terms of the objective that are on parameters. Each is present only if its parameter is estimated.</summary>
internal sealed class Penalties
{
    private const double HalfLogTwoPi = 0.5 * Special.LogTwoPi;

    private readonly AgeStructuredModel _model;
    private readonly (int At, PenaltyKind Kind, bool IsLog, double Centre, double Precision)[] _singles;
    private readonly double[] _recruitPrecisions;
    private readonly double[] _centreAdjoints;

    public Penalties(AgeProblem problem)
    {
        AgeStructuredModel model = problem.Model;
        _model = model;
        _singles =
        [
            .. from entry in problem.Coordinates.Index()
            let x = entry.Item
            where x.Penalty.Applies
            select (entry.Index, x.Kind, x.IsLog, x.IsLog ? x.Start : Math.Log(x.Start), x.Penalty.Precision),
        ];
        Array.ForEach(_singles, single =>
            AddConstant(single.Kind, problem.Coordinates[single.At].Penalty, 1, single.Centre)
        );
        foreach ((int f, Fleet fleet) in model.Fleets.Index())
        {
            AddConstant(PenaltyKind.FDevs, fleet.Walk, Math.Max(0, problem.IsOpen[f].Count(open => open) - 1));
        }

        Array.ForEach(model.Indices, index => AddConstant(PenaltyKind.QDevs, index.Walk, index.Data.Years.Count() - 1));
        AddConstant(PenaltyKind.NYear1, model.FirstNumbers.Penalty, model.AgeCount - 1);
        Penalty[] yearly = [.. model.Recruitment.Cvs.Select(cv => model.Recruitment.Deviations with { Cv = cv })];
        Array.ForEach(yearly, penalty => AddConstant(PenaltyKind.RecruitDevs, penalty, 1));
        _recruitPrecisions = [.. yearly.Select(penalty => penalty.Precision)];
        _centreAdjoints = new double[model.AgeCount];
    }

    /// <summary>By <see cref="PenaltyKind"/>, the part of each penalty that no parameter changes.</summary>
    public double[] Constants { get; } = new double[Enum.GetValues<PenaltyKind>().Length];

    /// <summary>By <see cref="PenaltyKind"/>, the rest of each penalty at the last evaluation.</summary>
    public double[] Values { get; } = new double[Enum.GetValues<PenaltyKind>().Length];

    /// <summary>Adds the normal penalty precision·residual²/2, and returns its derivative by the residual.</summary>
    [MethodImpl(Lanes.Inline)]
    public double Add(PenaltyKind kind, double precision, double residual)
    {
        Values[(int)kind] += 0.5 * precision * residual * residual;
        return precision * residual;
    }

    /// <summary>Adds the lognormal penalty on each parameter that has one of its own.</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddSingles(ReadOnlySpan<double> position, Span<double> gradient)
    {
        foreach ((int at, PenaltyKind kind, bool isLog, double centre, double precision) in _singles)
        {
            gradient[at] += isLog
                ? Add(kind, precision, position[at] - centre)
                : Add(kind, precision, Math.Log(position[at]) - centre) / position[at];
        }
    }

    /// <summary>Adds the normal penalty on each recruitment deviation, whose variance is ln(1 + CV²).</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddRecruitment(Population population, Span<double> deviationAdjoints)
    {
        History history = population.History;
        Penalty penalty = _model.Recruitment.Deviations;
        for (int y = 0; y < deviationAdjoints.Length; y++)
        {
            deviationAdjoints[y] = Add(PenaltyKind.RecruitDevs, _recruitPrecisions[y], history.Deviations[y]);

            // ASAP takes the expected recruits for an observation, and so for a constant, though they are estimated.
            if (_model.FollowsAsap && _model.HasConstants && penalty.Applies)
            {
                Values[(int)PenaltyKind.RecruitDevs] += penalty.Weight * Math.Log(history.Expected[y]);
                population.ExpectedAdjoint[y] += penalty.Weight;
            }
        }
    }

    /// <summary>
    /// Adds the lognormal penalty on the first year's numbers, about either the given values or the equilibrium. At equilibrium,
    /// N[a] = R·exp(−Z[0] − … − Z[a − 1]) for the expected recruits R, and the plus group is also divided by 1 − exp(−Z[a]).
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void AddFirstNumbers(Population population)
    {
        FirstNumbers first = _model.FirstNumbers;
        History history = population.History;
        int plus = _model.AgeCount - 1;
        if (!first.Penalty.Applies)
        {
            return;
        }

        double precision = first.Penalty.Precision;
        double logEquilibrium = Math.Log(history.Expected[0]);
        double plusSurvival = Math.Exp(-history.Total[history.At(0, plus)]);
        for (int a = 0; a <= plus; a++)
        {
            // ASAP also penalises the recruits here, and adds the logarithms of the centres.
            double centre =
                !first.AboutEquilibrium ? Math.Log(first.Values![a])
                : a < plus ? logEquilibrium
                : logEquilibrium - Math.Log(1 - plusSurvival);
            double adjoint =
                a > 0 || _model.FollowsAsap
                    ? Add(PenaltyKind.NYear1, precision, Math.Log(history.Numbers[history.At(0, a)]) - centre)
                    : 0;
            Values[(int)PenaltyKind.NYear1] += _model.FollowsAsap ? first.Penalty.Weight * centre : 0;
            population.NumbersAdjoint[history.At(0, a)] += adjoint;
            _centreAdjoints[a] = (_model.FollowsAsap ? first.Penalty.Weight : 0) - adjoint;
            logEquilibrium -= history.Total[history.At(0, a)];
        }

        if (first.AboutEquilibrium)
        {
            double older = 0;
            population.MortalityAdjoint[history.At(0, plus)] -=
                _centreAdjoints[plus] * plusSurvival / (1 - plusSurvival);
            for (int a = plus; a >= 0; a--)
            {
                population.MortalityAdjoint[history.At(0, a)] -= older;
                older += _centreAdjoints[a];
            }

            population.ExpectedAdjoint[0] += older;
        }
    }

    /// <summary>ASAP counts the constants of a group of residuals only once.</summary>
    private void AddConstant(PenaltyKind kind, Penalty penalty, int count, double logCentre = 0) =>
        Constants[(int)kind] += penalty.Applies
            ? penalty.Weight
                * (_model.FollowsAsap ? 1 : count)
                * (
                    (0.5 * Math.Log(Penalty.Variance(penalty.Cv)))
                    + (_model.HasConstants ? HalfLogTwoPi + logCentre : 0)
                )
            : 0;
}
