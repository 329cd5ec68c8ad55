using Shoal.Numerics;
using static Shoal.Wording;

namespace Shoal.Checks;

/// <summary>The checks of a fit of any kind.</summary>
public abstract class CheckResults : Result
{
    /// <summary>Runs the checks that every kind of model has.</summary>
    private protected CheckResults(IFittedModel fit, CheckSettings settings, ResidualChecks residuals, int replicates, long seed, RunOptions options)
    {
        (Model, Residuals, Retrospective) = (fit, residuals, new(fit, settings, seed, options));
        (Hindcasts, Dropped, SelfTest) = (new(fit, Retrospective), new(fit, seed, options), new(fit, replicates, seed, options));
    }

    /// <summary>The checks by name. One that sums up several series or parameters is followed by each one's own, as "name[subject]".</summary>
    public IReadOnlyDictionary<string, Check> Checks { get; private set; } = new Dictionary<string, Check>();

    /// <summary>The worst verdict in the table of checks.</summary>
    public Verdict Verdict => Rows.Max(check => check.Verdict);

    /// <summary>The table of checks, which leaves out their parts.</summary>
    internal IEnumerable<Check> Rows => Checks.Values.Where(check => !check.Kind.IsPart);

    internal IFittedModel Model { get; }

    internal ResidualChecks Residuals { get; }

    internal Retrospective Retrospective { get; }

    internal Hindcasts Hindcasts { get; }

    internal DroppedIndices Dropped { get; }

    internal SelfTest SelfTest { get; }

    /// <summary>What the checks rest on.</summary>
    internal virtual IEnumerable<ResultTable> Tables => [Residuals.Table, Retrospective.Table, Hindcasts.Table, Dropped.Table, SelfTest.Table];

    /// <summary>The counts, in a sentence.</summary>
    internal string Sentence
    {
        get
        {
            int missing = Rows.Count(check => !check.IsComputed);
            return Say(
                $"Of {Count(Rows.Count(), "check")}, {Of(Verdict.Pass)} passed, {Of(Verdict.Warn)} gave a warning{(missing == 0 ? "" : Say($" ({Plain(missing)} could not be computed)"))} and {Of(Verdict.Fail)} failed."
            );

            string Of(Verdict verdict) => Plain(Rows.Count(check => check.Verdict == verdict));
        }
    }

    /// <summary>If the fit did not converge, none of the rest can pass.</summary>
    private protected void List(IEnumerable<Check> convergence, IEnumerable<Check> rest) =>
        Checks = new OrderedDictionary<string, Check>(
            convergence
                .Concat(rest.Select(check => Model.Converged ? check : check.Doubted(Later("The fit did not converge."))))
                .Select(check => KeyValuePair.Create(check.Name, check))
        );
}
