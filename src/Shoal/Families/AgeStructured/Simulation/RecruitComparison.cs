using Shoal.AgeStructured.Dynamics;

namespace Shoal.AgeStructured.Simulation;

/// <summary>The recruits that a fit's futures start with, beside those that it found in the past.</summary>
internal sealed class RecruitComparison
{
    /// <summary>Enough years to average out one strong year class, and few enough to show a change of regime.</summary>
    private const int RecentYears = 5;

    /// <summary>In the long run catch follows recruits, so a gap of this factor outweighs the usual choice between policies.</summary>
    private const double WideGap = 1.5;

    private readonly History _fitted;
    private readonly int[] _recentYears;
    private readonly double _future;
    private readonly double _past;
    private readonly double _recent;

    public RecruitComparison(History fitted)
    {
        AgeStructuredModel model = fitted.Model;
        _fitted = fitted;
        double[] recruits = Arrays.Tabulate(model.YearCount, year => fitted.Recruits(year));
        _recentYears = [.. Enumerable.Range(model.FirstYear, model.YearCount).TakeLast(RecentYears)];
        _future = fitted.Curve.Recruits(fitted.LastSsb);
        _past = recruits.Average();
        _recent = recruits.TakeLast(RecentYears).Average();
    }

    public Message Sentence =>
        Say(
            $"At the spawning biomass of {Plain(_recentYears[^1])}, future recruits average {Number(_future)} a year. "
                + $"That is {Number(_future / _past)} times the mean of all past recruits, "
                + $"and {Number(_future / _recent)} times that of {Spans(_recentYears)}."
        );

    public IReadOnlyList<Message> Warnings
    {
        get
        {
            double ratio = _future / _recent;
            if (ratio is <= WideGap and >= 1 / WideGap)
            {
                return [];
            }

            Message gap = Say(
                $"Future recruits follow the stock-recruit curve, and start at {Number(ratio)} times the mean recruits of {Spans(_recentYears)}."
            );
            Message effect =
                ratio > 1
                    ? Say(
                        "If recruitment stays as poor as it has been lately, the future biomass and catches are too high, and the risks too low."
                    )
                    : Say(
                        "If recruitment stays as good as it has been lately, the future biomass and catches are too low."
                    );
            return [Sentences(gap, effect)];
        }
    }

    /// <summary>A warning if the futures have far other recruits than the target biomass, which they then cannot meet at the target F.</summary>
    /// <param name="pool">The places of the years whose recruits are drawn again; none for the curve.</param>
    public Message[] AgainstTargets(int[] pool)
    {
        ReferencePoints points = _fitted.Model.Common.Points;
        double ratio =
            (pool.Length > 0 ? pool.Average(_fitted.Recruits) : _future) / AgeEquilibrium.MeanRecruitsOf(_fitted);
        return !points.IsPerRecruit || ratio is <= WideGap and >= 1 / WideGap
            ? []
            :
            [
                Say(
                    $"Future recruits are {Number(ratio)} times those on which {points.BLabel} rests, so fishing at {points.FLabel} will not lead to it. Give projection.recruitment_years and reference_points.recruitment_years the same years."
                ),
            ];
    }
}
