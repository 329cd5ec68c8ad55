using Shoal.Loops;

namespace Shoal.Files.Loops;

/// <summary>The tuning of a closed loop's procedures. It follows from the finished runs alone, so any process can take it up.</summary>
internal sealed class LoopTuning
{
    private readonly LoopPlan _plan;

    /// <summary>By procedure: none, one for all the plan's main cases, or one for each.</summary>
    private readonly Tuner[][] _tuners;

    public LoopTuning(LoopPlan plan, IEnumerable<TuningGoal?> goals)
    {
        _plan = plan;
        _tuners =
        [
            .. goals.Select(
                (goal, p) =>
                    goal is not null
                        ? plan
                            .Main.Take(goal.InEach ? int.MaxValue : 1)
                            .Select(one => new Tuner(plan.Procedures[p], one.Label, goal))
                            .ToArray()
                        : []
            ),
        ];
        All = [.. _tuners.SelectMany(tuners => tuners)];
    }

    public IReadOnlyList<Tuner> All { get; }

    /// <summary>The value that a procedure has now in a scenario; null if it is not tuned.</summary>
    public double? ValueOf(int scenario, int procedure) => TunerOf(scenario, procedure)?.Value;

    /// <summary>Takes each tuning as far as the finished runs allow, and gives the runs whose settings are then known.</summary>
    /// <param name="isDone">Whether a run is finished, with the value that it has now.</param>
    /// <param name="recordOf">Of a finished run; null if it failed.</param>
    public IEnumerable<int> Advance(Func<int, bool> isDone, Func<int, LoopRecord?> recordOf)
    {
        HashSet<(int Scenario, int Procedure)> trying = [];
        foreach ((int p, Tuner[] tuners) in _tuners.Index())
        {
            foreach ((Tuner tuner, LoopCase one) in tuners.Zip(_plan.Main))
            {
                while (!tuner.IsDone && one.Members.SelectMany(member => _plan.RunsOf(member.Scenario, p)).All(isDone))
                {
                    tuner.Tell(_plan.Outcome(one, p, recordOf)[tuner.Goal.Measure]);
                }

                trying.UnionWith(one.Members.Select(member => (member.Scenario, p)));
            }
        }

        return from scenario in _plan.Scenarios.Runs
            from p in Enumerable.Range(0, _tuners.Length)
            where TunerOf(scenario, p) is not { IsDone: false } || trying.Contains((scenario, p))
            from run in _plan.RunsOf(scenario, p)
            select run;
    }

    private Tuner? TunerOf(int scenario, int procedure) =>
        _tuners[procedure] switch
        {
            [] => null,
            [var only] => only,
            var each => each[_plan.MainOf(scenario)],
        };
}
