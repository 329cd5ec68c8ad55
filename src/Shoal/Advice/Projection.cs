using Shoal.Numerics;
using Shoal.Numerics.Vectors;

namespace Shoal.Advice;

/// <summary>A posterior carried forward under each of several policies, which all meet the same random numbers.</summary>
public sealed class Projection : Result
{
    /// <summary>The name of the policy that the largest catch becomes.</summary>
    internal const string Solved = "largest_catch";

    /// <summary>A first catch that cannot be taken in more than this share of futures limits nothing, and is never advised.</summary>
    private const double MostFirstShortfall = 0.5;

    private readonly Trial _trial;
    private readonly Lazy<Message[]> _assumptions;
    private readonly Lazy<Message[]> _cautions;

    internal Projection(
        IFuture future,
        ProjectionSettings settings,
        long seed,
        double level,
        string? unit,
        bool converged,
        RunOptions options
    )
    {
        var trial = new Trial(future, settings, seed);
        _trial = trial;
        Settings = settings;
        StartYear = trial.StartYear;
        FinalYear = trial.FinalYear;
        Level = level;
        Unit = unit;
        Converged = converged;
        Basis = future.Basis;
        double? largest = settings.LargestCatch is { } goal ? Solve(trial, goal, options.Cancellation) : null;
        IEnumerable<Policy> asked = settings.PoliciesOrDefaults.Select(Labelled);
        Policy[] policies = largest is double found
            ? [.. asked, Policy.Catch(found) with { Name = Solved }]
            : [.. asked];
        int done = 0;
        Decision[][] byPolicy = Workers.Map(policies.Length, options.Threads, i =>
        {
            Decision[] decisions = Run(trial, policies[i], options.Cancellation);
            options.Progress?.Report(
                new RunProgress("Projecting", Interlocked.Increment(ref done) / (double)policies.Length)
            );
            return decisions;
        });
        Decisions = [.. byPolicy.SelectMany(decisions => decisions)];
        Wholes = [.. byPolicy.Select(decisions => decisions[0])];
        if (GivesAdvice)
        {
            LargestCatch = largest;
            Best = Wholes
                .Where(decision => decision.Odds[RiskYear].Meets(settings.Risk) && CanBeTaken(decision.Odds[StartYear]))
                .MaxBy(decision => decision.MeanCatch);
        }

        _assumptions = new(() => [.. AdviceText.Assumptions(trial, this), .. future.Assumptions]);
        _cautions = new(() => [.. future.Warnings, .. AdviceWarnings.Of(trial, this)]);

        Policy Labelled(Policy policy) =>
            policy.Kind == PolicyKind.CatchMultiple
                ? policy with
                {
                    Base = Plain(settings.CatchYear ?? (future.FirstYear - 1)),
                }
            : policy.Kind is PolicyKind.TargetMultiple or PolicyKind.HockeyStick && !Points.IsMsy
                ? policy with
                {
                    Base = Points.FLabel,
                }
            : policy;
    }

    internal Projection(IProjectable fit, ProjectionSettings settings, RunOptions? options)
        : this(settings with { Points = fit.Points }, fit, options ?? new()) { }

    private Projection(ProjectionSettings settings, IProjectable fit, RunOptions options)
        : this(
            new FittedFuture(fit, settings, settings.Draws, options),
            settings,
            fit.Model.Common.Seed,
            fit.Level,
            fit.Model.Unit,
            fit.Converged,
            options
        )
    {
        Fit = fit;
        Own = GivesAdvice ? fit.OwnAdvice(settings, options) : null;
    }

    /// <summary>The first year of the policies.</summary>
    public int StartYear { get; }

    /// <summary>The year of the decision table.</summary>
    public int FinalYear { get; }

    /// <summary>For each policy, the whole and then any connected stocks.</summary>
    public IReadOnlyList<Decision> Decisions { get; }

    /// <summary>
    /// The policy with the largest mean catch within the risk limit. Null if none is within it, or if there is no advice: when the fit did
    /// not converge, or neither an index nor a depletion prior informs the status.
    /// </summary>
    public Decision? Best { get; }

    /// <summary>
    /// The largest constant catch within its own limit. Null if not asked for, if a closure misses that limit, or if there is no advice.
    /// </summary>
    public double? LargestCatch { get; }

    /// <summary>The advice, which opens with the catch to set.</summary>
    public string Sentence => Advice.English;

    /// <summary>What to know before following it.</summary>
    public IReadOnlyList<string> Warnings => Cautions.In(Language.English);

    internal Message Advice => Sentences(AdviceText.Sentence(this), Own?.Sentence, GivesAdvice ? FailedChecks : null);

    /// <summary>If the fit behind it was checked, what the advice says of the checks that failed.</summary>
    internal Message? FailedChecks { get; init; }

    internal ReferencePoints Points => Settings.Points;

    /// <summary>Null for an ensemble, or if none was asked for.</summary>
    internal System.Text.Json.Nodes.JsonObject? Adjustment => RhoAdjustment.SummaryOf(_trial.Future);

    /// <inheritdoc cref="Trial.CatchBefore"/>
    internal double CatchBefore => _trial.CatchBefore;

    internal IReadOnlyList<Message> Cautions => [.. _cautions.Value, .. Own?.Warnings ?? []];

    /// <summary>Null unless the family of its fit has rules of its own.</summary>
    internal OwnAdvice? Own { get; }

    internal override IFindings Findings => new Fits.FitFindings(Fit!, Projection: this);

    /// <summary>Null for an ensemble.</summary>
    internal IProjectable? Fit { get; }

    internal ProjectionSettings Settings { get; }

    /// <summary>The only stock or the total, under each policy.</summary>
    internal IReadOnlyList<Decision> Wholes { get; }

    internal IReadOnlyList<Message> Assumptions => _assumptions.Value;

    internal double Level { get; }

    internal string? Unit { get; }

    internal bool Converged { get; }

    internal StatusBasis Basis { get; }

    internal bool GivesAdvice => Converged && Basis.IsInformed;

    internal int RiskYear => Settings.Risk.Year ?? FinalYear;

    /// <summary>An upper bound on the Monte Carlo standard error of one of its probabilities.</summary>
    internal double ErrorOf(double probability) =>
        Math.Sqrt(probability * (1 - probability) / _trial.Future.EffectiveCount);

    /// <summary>Every future of every policy, year by year. They are not kept, so each policy is run again.</summary>
    internal IEnumerable<YearDraws> DrawsByYear() =>
        from whole in Wholes
        from state in _trial.Run(whole.Policy)
        from subject in state.Subjects
        from quantity in Points.Names.Ratios.Union([
            .. TargetNames.OfMsy.Ratios,
            QuantityNames.B,
            QuantityNames.F,
            QuantityNames.Catch,
        ])
        select new YearDraws(subject.Stock.Name, state.Year, quantity, subject.Column(quantity))
        {
            Policy = whole.Policy,
        };

    /// <summary>What one more policy does to the whole stock, in the same futures as the others.</summary>
    internal Decision Try(Policy policy) => Run(_trial, policy, CancellationToken.None)[0];

    internal static bool CanBeTaken(Odds firstYear) => firstYear.Shortfall <= MostFirstShortfall;

    /// <summary>Bisection, to four figures. Every catch that it tries meets the same errors, and the one that it returns was tried.</summary>
    private static double? Solve(Trial trial, RiskLimit goal, CancellationToken cancellation)
    {
        if (!Meets(0))
        {
            return null;
        }

        double scale = FourFigures(Columns.Mean(trial.Whole[QuantityNames.Msy]));
        double low = 0;
        double high = scale;
        while (high > 0 && Meets(high))
        {
            low = high;
            high = FourFigures(2 * high);
        }

        while (high > 1e-6 * scale)
        {
            double middle = FourFigures(0.5 * (low + high));
            if (!(middle > low && middle < high))
            {
                // The two ends are neighbours at four figures.
                break;
            }

            (low, high) = Meets(middle) ? (middle, high) : (low, middle);
        }

        return low;

        static double FourFigures(double value) => Wording.ToFigures(value, 4);

        Odds OddsOf(Subject whole) => Odds.Of(whole, trial.Points);

        bool Meets(double amount)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach ((int year, Subject[] subjects) in trial.Run(Policy.Catch(amount)))
            {
                if (year == trial.StartYear && !CanBeTaken(OddsOf(subjects[0])))
                {
                    return false;
                }

                if (year == (goal.Year ?? trial.FinalYear))
                {
                    return OddsOf(subjects[0]).Meets(goal);
                }
            }

            return false;
        }
    }

    private Decision[] Run(Trial trial, Policy policy, CancellationToken cancellation)
    {
        Decision[] decisions = [];
        var work = new double[trial.Future.Count];
        foreach ((int year, Subject[] subjects) in trial.Run(policy))
        {
            cancellation.ThrowIfCancellationRequested();
            if (decisions.Length == 0)
            {
                decisions = [.. subjects.Select(subject => new Decision(policy, subject.Stock.Name))];
            }

            for (int i = 0; i < subjects.Length; i++)
            {
                decisions[i].Record(year, subjects[i], trial, Level, work);
            }
        }

        return decisions;
    }
}
