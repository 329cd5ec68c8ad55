using System.Reflection;
using Shoal.Fits;
using Shoal.Numerics;

namespace Shoal.Checks;

/// <summary>The checks of a fit of any kind.</summary>
public abstract class CheckResults : Result
{
    private static readonly CheckAttribute[] Registered =
    [
        .. typeof(CheckResults).Assembly.GetCustomAttributes<CheckAttribute>().OrderBy(check => check.Order),
    ];

    private CheckResults(IFit fit, RunOptions options)
    {
        Fit = fit;
        Checked = fit.Checked;
        Outcomes = [.. Registered.Select(check => check.Run(Checked, options)).OfType<ICheckOutcome>()];

        // If the fit did not converge, none of the other checks can pass.
        Message? doubt = Checked.Converged ? null : Say("The fit did not converge.");
        Check[] found = [.. Outcomes.SelectMany(outcome => outcome.Checks).OrderBy(check => check.Kind.Group)];
        Check[] revised = Array.ConvertAll(found, check =>
            Outcomes
                .Aggregate(check, (current, outcome) => outcome.Revise(current, found))
                .Doubted(check.Kind.Group == CheckGroup.Convergence ? null : doubt)
        );
        Checks = new OrderedDictionary<string, Check>(
            Multiplicity.Allowed(revised).Select(check => KeyValuePair.Create(check.Name, check))
        );
    }

    /// <summary>The checks by name. One that sums up several series or parameters is followed by each one's own, as "name[subject]".</summary>
    public IReadOnlyDictionary<string, Check> Checks { get; }

    /// <summary>The worst verdict in the table of checks: pass, warn or fail. Information counts as a pass.</summary>
    public Verdict Verdict => Rows.Select(check => check.Verdict).Append(Verdict.Pass).Max();

    /// <summary>The table of checks, which leaves out their parts.</summary>
    internal IEnumerable<Check> Rows => Checks.Values.Where(check => !check.Kind.IsPart);

    internal IFit Fit { get; }

    /// <inheritdoc cref="IFit.Checked"/>
    internal IFit Checked { get; }

    internal IReadOnlyList<ICheckOutcome> Outcomes { get; }

    internal override IFindings Findings => new FitFindings(Fit, Checks: this);

    /// <summary>The names of the checks that failed.</summary>
    internal Message[] Failures =>
        [.. Rows.Where(check => check.Verdict == Verdict.Fail).Select(check => check.Kind.Label)];

    /// <summary>What catch advice says of them.</summary>
    internal Message ForAdvice =>
        Failures is [_, ..] failed
            ? Say($"Weigh this advice against the checks that failed: {Semicolons(failed)}.")
            : Say("No check of the model failed.");

    /// <summary>The counts, in a sentence.</summary>
    internal Message Sentence
    {
        get
        {
            int missing = Rows.Count(check => !check.IsComputed && check.Verdict == Verdict.Warn);
            Message note = missing == 0 ? "" : Say($" ({missing} could not be computed)");
            Message information = Of(Verdict.Info) == 0 ? "" : Say($", {Of(Verdict.Info)} gave information");
            return Say(
                $"Of {Count(Rows.Count(), "check")}, {Of(Verdict.Pass)} passed{information}, {Of(Verdict.Warn)} gave a warning{note} and {Of(Verdict.Fail)} failed."
            );

            int Of(Verdict verdict) => Rows.Count(check => check.Verdict == verdict);
        }
    }

    /// <summary>Runs every check for which the fit has the abilities.</summary>
    internal static CheckResults Run(IFit fit, RunOptions? options) => new All(fit, options ?? new());

    internal IEnumerable<Section> Sections() => Section.Merged(Outcomes.Select(outcome => outcome.Section(this)));

    /// <summary>The class was released as an abstract one.</summary>
    private sealed class All(IFit fit, RunOptions options) : CheckResults(fit, options);
}
