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
    private readonly double[] _recruitPrecisions,
        _numberPulls;

    public Penalties(AgeProblem problem)
    {
        AgeStructuredModel model = _model = problem.Model;
        _singles =
        [
            .. from entry in problem.Coordinates.Index()
            let x = entry.Item
            where x.Penalty.Applies
            select (entry.Index, x.Kind, x.IsLog, x.IsLog ? x.Start : Math.Log(x.Start), x.Penalty.Precision),
        ];
        Array.ForEach(_singles, single => AddConstant(single.Kind, problem.Coordinates[single.At].Penalty, 1, single.Centre));
        foreach ((int f, Fleet fleet) in model.Fleets.Index())
        {
            AddConstant(PenaltyKind.FDevs, fleet.Walk, Math.Max(0, problem.IsOpen[f].Count(open => open) - 1));
        }

        Array.ForEach(model.Indices, index => AddConstant(PenaltyKind.QDevs, index.Walk, index.Data.Years.Count() - 1));
        AddConstant(PenaltyKind.NYear1, model.FirstNumbers.Penalty, model.AgeCount - 1);
        Penalty[] yearly = [.. model.Recruitment.Cvs.Select(cv => model.Recruitment.Deviations with { Cv = cv })];
        Array.ForEach(yearly, penalty => AddConstant(PenaltyKind.RecruitDevs, penalty, 1));
        (_recruitPrecisions, _numberPulls) = ([.. yearly.Select(penalty => penalty.Precision)], new double[model.AgeCount]);
    }

    /// <summary>By <see cref="PenaltyKind"/>, what no parameter changes.</summary>
    public double[] Constants { get; } = new double[Enum.GetValues<PenaltyKind>().Length];

    /// <summary>The rest, as it was last evaluated.</summary>
    public double[] Values { get; } = new double[Enum.GetValues<PenaltyKind>().Length];

    /// <summary>Adds a normal term about zero, and gives its derivative.</summary>
    [MethodImpl(Lanes.Inline)]
    public double Add(PenaltyKind kind, double precision, double residual)
    {
        Values[(int)kind] += 0.5 * precision * residual * residual;
        return precision * residual;
    }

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

    [MethodImpl(Lanes.Hot)]
    public void AddRecruitment(Population population, Span<double> deviationPulls)
    {
        History history = population.History;
        Penalty penalty = _model.Recruitment.Deviations;
        for (int y = 0; y < deviationPulls.Length; y++)
        {
            deviationPulls[y] = Add(PenaltyKind.RecruitDevs, _recruitPrecisions[y], history.Deviations[y]);

            // ASAP takes the expected recruits for an observation, and so for a constant, though they are estimated.
            if (_model.FollowsAsap && _model.HasConstants && penalty.Applies)
            {
                Values[(int)PenaltyKind.RecruitDevs] += penalty.Weight * Math.Log(history.Expected[y]);
                population.ExpectedPull[y] += penalty.Weight;
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void AddFirstNumbers(Population population)
    {
        (FirstNumbers first, History history, int plus) = (_model.FirstNumbers, population.History, _model.AgeCount - 1);
        if (!first.Penalty.Applies)
        {
            return;
        }

        (double precision, double level, double plusSurvival) = (
            first.Penalty.Precision,
            Math.Log(history.Expected[0]),
            Math.Exp(-history.Total[history.At(0, plus)])
        );
        for (int a = 0; a <= plus; level -= history.Total[history.At(0, a++)])
        {
            // ASAP also penalises the recruits here, and adds the logarithms of the centres.
            double centre = !first.AboutEquilibrium ? Math.Log(first.Values![a])
                : a < plus ? level
                : level - Math.Log(1 - plusSurvival),
                pull = a > 0 || _model.FollowsAsap ? Add(PenaltyKind.NYear1, precision, Math.Log(history.Numbers[history.At(0, a)]) - centre) : 0;
            Values[(int)PenaltyKind.NYear1] += _model.FollowsAsap ? first.Penalty.Weight * centre : 0;
            population.NumbersPull[history.At(0, a)] += pull;
            _numberPulls[a] = (_model.FollowsAsap ? first.Penalty.Weight : 0) - pull;
        }

        if (first.AboutEquilibrium)
        {
            double older = 0;
            population.MortalityPull[history.At(0, plus)] -= _numberPulls[plus] * plusSurvival / (1 - plusSurvival);
            for (int a = plus; a >= 0; older += _numberPulls[a--])
            {
                population.MortalityPull[history.At(0, a)] -= older;
            }

            population.ExpectedPull[0] += older;
        }
    }

    /// <summary>ASAP counts the constants of a group of residuals only once.</summary>
    private void AddConstant(PenaltyKind kind, Penalty penalty, int count, double logCentre = 0) =>
        Constants[(int)kind] += penalty.Applies
            ? penalty.Weight
                * (_model.FollowsAsap ? 1 : count)
                * ((0.5 * Math.Log(Penalty.Variance(penalty.Cv))) + (_model.HasConstants ? HalfLogTwoPi + logCentre : 0))
            : 0;
}
