using System.Collections.Concurrent;

namespace Shoal.Experiments;

/// <summary>The runs of an experiment, and how they compare. Only those that converged are ranked, profiled or mixed.</summary>
internal sealed class ExperimentResults : RunResults
{
    /// <summary>A lesser numeric factor is profiled only if that takes no more lines than this.</summary>
    private const int MostLines = 7;

    private readonly Dictionary<string, int> _dataSets;

    private readonly Message[] _ofEnsembles;
    private readonly ConcurrentDictionary<int, YearEstimate[]> _commonYears = [];
    private Dictionary<int, Ranking>? _rankingOf;

    /// <param name="settings">The experiment.</param>
    /// <param name="runs">Each run of its design.</param>
    /// <param name="detail">Reads back the rest of a run that has a result.</param>
    /// <param name="notes">Warnings from reading the experiment.</param>
    /// <param name="threads">The most to use.</param>
    public ExperimentResults(
        ExperimentSettings settings,
        IReadOnlyList<Attempt<RunSummary>> runs,
        Func<int, RunDetail> detail,
        IEnumerable<Message> notes,
        int threads = 1
    )
        : base(settings, runs, detail, notes)
    {
        _dataSets = Finished
            .Select(run => this[run]!.Data)
            .Distinct()
            .Index()
            .ToDictionary(entry => entry.Item, entry => entry.Index + 1);
        int[] lastYears = [.. Usable.Select(run => this[run]!.LastYear).Distinct()];
        LastYearsDiffer = lastYears.Length > 1;
        bool isComparable = !LastYearsDiffer || (IsOfOneStock && settings.Family.HasStatus);
        CommonYear = isComparable && lastYears.Length > 0 ? lastYears.Min() : null;
        ReferencePoints[] points = [.. Usable.Select(run => this[run]!.Targets).Distinct()];
        Points =
            points is [var shared] ? shared
            : points.All(one => one.IsMsy) ? ReferencePoints.Usual
            : points.DistinctBy(one => one.FLabel).Count() == 1 ? points[0] with { BLimit = null, FLimit = null }
            : new() { Basis = TargetBasis.Given };
        RequireChecks();
        Rankings = [.. Ranking.AllOf(this)];
        Profiles =
        [
            .. from ranked in Design
                .Factors.Where(factor => factor.Numbers is { Count: >= 3 })
                .OrderByDescending(factor => factor.Levels.Count)
                .Index()
            where ranked.Index == 0 || Design.Count / ranked.Item.Levels.Count <= MostLines
            from runGroup in Design.GroupsOver([ranked.Item])
            select new Profile(ranked.Item, runGroup, this),
        ];

        RunGroup[] groups = settings.Ensemble is null ? [] : [.. Design.GroupsOver(settings.Ensemble.Over)];
        (Ensemble? Ensemble, Message? Warning)[] mixtures = Numerics.Workers.Map(groups.Length, threads, i =>
            Ensemble.Of(groups[i], settings.Ensemble!, this)
        );
        Ensembles = [.. mixtures.Select(mixture => mixture.Ensemble).OfType<Ensemble>()];
        _ofEnsembles = [.. mixtures.Select(mixture => mixture.Warning).OfType<Message>()];
    }

    public Design Design => Settings.Design;

    public IReadOnlyList<Ranking> Rankings { get; }

    public IReadOnlyList<Profile> Profiles { get; }

    public IReadOnlyList<Ensemble> Ensembles { get; }

    public IReadOnlyList<Message> Warnings => [.. Notes, .. OfRuns(), .. _ofEnsembles];

    /// <summary>False if a factor chooses among the stocks of a table.</summary>
    public bool IsOfOneStock => !Design.Factors.Any(factor => factor is { Name: "data.stock", Levels.Count: > 1 });

    /// <summary>What the runs' targets are called. If they differ in kind, each run's status is against its own.</summary>
    public ReferencePoints Points { get; }

    public bool LastYearsDiffer { get; }

    /// <summary>
    /// The latest year that every usable run has, in which their status is compared. Null if different stocks end in different years.
    /// </summary>
    public int? CommonYear { get; }

    /// <summary>What every run says, such as a caveat about the data. It is said once.</summary>
    public Message[] SharedWarnings =>
        field ??= [
            .. Usable
                .Select(run => this[run]!.Messages)
                .DefaultIfEmpty([])
                .Aggregate((all, own) => [.. all.Intersect(own)]),
        ];

    public int DataSets => _dataSets.Count;

    public Message Sentence =>
        Say(
            $"Of {Count(Design.Count, "run")}, {Decimals(Counts.Ok, 0)} converged, {Decimals(Counts.NotConverged, 0)} did not and {Decimals(Counts.Failed, 0)} failed."
        );

    /// <summary>Why there is no single ranking, if there is none.</summary>
    public Message? RankingRefusal =>
        DataSets < 2
            ? null
            : Sentences(
                Say($"The runs fit {Count(DataSets, "different data set")}."),
                Rankings.Count == 0
                    ? Say("Information criteria compare only fits to the same data, so the runs are not ranked.")
                    : Say(
                        "Information criteria compare only fits to the same data, so runs are ranked only within each data set."
                    ),
                Settings.Family.SameDataAdvice
            );

    public Ranking? RankingOf(int run)
    {
        _rankingOf ??= Rankings.SelectMany(ranking => ranking.Runs.Select(member => (member, ranking))).ToDictionary();
        return _rankingOf.GetValueOrDefault(run);
    }

    /// <summary>Numbered from 1, in order of first use.</summary>
    public int DataSetOf(int run) => _dataSets[this[run]!.Data];

    /// <summary>A run's status against its targets in the <see cref="CommonYear"/>, or else in its last. They are NaN if it lacks that year.</summary>
    public (Interval Biomass, Interval Fishing) ComparedStatus(int run)
    {
        RunSummary fit = this[run]!;
        TargetNames names = fit.Targets.Names;
        // In continuous time the last status is at the end of its year, and the others are at the start of theirs.
        if (
            CommonYear is not int year
            || (year == fit.LastYear && !(LastYearsDiffer && Settings.Family.TakesTimedData))
        )
        {
            return (fit.Quantities[names.LastB].ToInterval(), fit.Quantities[names.LastF].ToInterval());
        }

        YearEstimate[] rows = _commonYears.GetOrAdd(run, _ =>
            [.. Detail(run).Years.SelectMany(trajectory => trajectory.Rows()).Where(row => row.Year == year)]
        );
        return (Ratio(names.BRatio), Ratio(names.FRatio));

        Interval Ratio(string name) =>
            rows.Over(name) is [var row] ? row.Interval : new(double.NaN, double.NaN, double.NaN);
    }

    /// <summary>A misspelt name would otherwise let every run in.</summary>
    private void RequireChecks()
    {
        RunCheck[] known = [.. Finished.SelectMany(run => this[run]!.Checks?.All ?? [])];
        foreach (string word in Settings.Ensemble?.MustPass ?? [])
        {
            Refusals.Require(
                known.Length == 0 || known.Any(check => check.IsNamedBy(word)),
                ["ensemble", "must_pass"],
                $"no run has a check named '{word}'. {Suggest(word, known.Select(check => QuantityNames.Kind(check.Name)).Distinct())} The runs are kept, so the command will be quick once this is mended."
            );
        }
    }

    private IEnumerable<Message> OfRuns()
    {
        if (Usable.Count() < Design.Count)
        {
            yield return Say(
                $"{Count(Design.Count - Usable.Count(), "run")} failed or did not converge, and no comparison includes them. The status column of runs.csv says why."
            );
        }

        if (Usable.Count(run => this[run]!.Criteria.Count == 0) is > 0 and int withoutIndex)
        {
            yield return Say(
                $"There is no index in {Count(withoutIndex, "run")}, whose status then reflects only the catches and the priors. Without a depletion prior that is no assessment."
            );
        }

        Message[] shared = SharedWarnings;
        foreach (Message warning in shared)
        {
            yield return warning;
        }

        if (Usable.Where(run => this[run]!.Messages.Except(shared).Any()).ToArray() is [int first, ..] warned)
        {
            yield return Say(
                $"{Count(warned.Length, "run")} converged with warnings, which are in the last column of runs.csv. The first, for {Design.Label(first)}: {this[first]!.Messages.Except(shared).First()}"
            );
        }
    }
}
