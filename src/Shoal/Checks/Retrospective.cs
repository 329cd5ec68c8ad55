using Shoal.Checks;
using Shoal.Data;
using Shoal.Experiments;
using Shoal.Numerics;

[assembly: Check<Shoal.Checks.Retrospective>(order: 50)]

namespace Shoal.Checks;

/// <summary>What is kept of a fit with no observation after <paramref name="LastYear"/>.</summary>
/// <param name="LastYear">Its last year with observations.</param>
/// <param name="Converged">Whether it converged.</param>
/// <param name="Years">The stock's quantities.</param>
/// <param name="Msy">Its estimate of MSY.</param>
/// <param name="Predictions">By index, what it expects in its last year and in the next, and the latter's predictive log-sd or NaN.</param>
internal sealed record Peel(
    int LastYear,
    bool Converged,
    YearEstimate[] Years,
    double Msy,
    IReadOnlyDictionary<string, (double Last, double Next, double Sd)> Predictions
);

/// <summary>Retrospective peels, with Mohn's rho, the rho of one-year forecasts, and hindcasts of the indices.</summary>
internal sealed class Retrospective : ICheck
{
    /// <summary>A peel keeps at least this many years with observations.</summary>
    private const int LeastYearsLeft = 3;

    private static readonly CheckKind Within = new(
        CheckGroup.Consistency,
        "peels_outside_interval",
        Say("Peels outside the interval"),
        Limit.AtMost(0),
        Say("Each peel's last status lies within the full fit's interval for that year."),
        Say(
            "The status that a peel ends on lies outside the full fit's interval, so that interval understates how much new data change it. Give more cautious advice."
        ),
        Tolerated: Limit.AtMost(1)
    );

    private readonly IRefittable _fit;

    public Retrospective(IRefittable fit, RunOptions options)
    {
        CheckSettings settings = fit.Model.Common.Checks;
        long seed = fit.Model.Common.Seed;
        _fit = fit;
        Compared = [QuantityNames.BOverBmsy, QuantityNames.FOverFmsy, .. fit.Model.Family.Tracked];
        int[] observed = [.. fit.ObservedYears];

        // Peels count back from the last observation. Taking years that have none would change nothing, and pass.
        LastYear = observed.LastOrDefault();
        int count =
            observed.Length < LeastYearsLeft ? 0 : Math.Min(settings.Peels, LastYear - observed[LeastYearsLeft - 1]);
        Attempt<Peel>[] attempts = Runner.Run(Say("Peels"), count, options, (i, inner) =>
            Summarise(
                fit.Peeled(LastYear - i - 1, RandomStream.SeedOf(seed, $"peel {Plain(i + 1)}"), inner),
                LastYear - i - 1,
                fit.Indices
            )
        );
        Peels = [.. attempts.Results()];
        Message? failure = attempts
            .Select(attempt => attempt.FailureAsClause())
            .FirstOrDefault(message => message is not null);
        Absence =
            settings.Peels == 0 ? Say("checks.peels is 0")
            : observed.Length == 0 ? Say("there is no index to peel")
            : failure is null ? Say("there are too few years of observations to peel")
            : Say($"the peels failed: {failure}");
        Doubt =
            Peels.Count(peel => !peel.Converged) is > 0 and int unconverged
                ? (Say($"{Count(unconverged, "peel")} did not converge."))
            : Peels.Count < settings.Peels
                ? (Say($"Only {Plain(Peels.Count)} of {Count(settings.Peels, "peel")} could be fitted."))
            : null;
        Hindcasts = new(fit, this, options);
    }

    /// <summary>The yearly quantities that have a rho.</summary>
    public string[] Compared { get; }

    /// <summary>The full fit's last year with an observation.</summary>
    public int LastYear { get; }

    /// <summary>From the least removed to the most.</summary>
    public IReadOnlyList<Peel> Peels { get; }

    /// <summary>Why there are no peels, if there are none.</summary>
    public Message Absence { get; }

    /// <summary>Why what follows from the peels cannot pass, if it cannot.</summary>
    public Message? Doubt { get; }

    public IEnumerable<Check> Checks
    {
        get
        {
            bool hasDeviations = _fit.Years.Over(QuantityNames.Deviation).Length > 0;
            IEnumerable<Check> checks =
            [
                .. Compared.Select(quantity => Rho(quantity, ahead: 0)),
                Rho(QuantityNames.Msy, ahead: 0),
                .. hasDeviations ? [Rho(QuantityNames.Deviation, ahead: 0)] : Array.Empty<Check>(),
                .. from stock in _fit.Model.Stocks
                from quantity in Compared[..2]
                select Rho(QuantityNames.Isolated(quantity), ahead: 0, stock),
                .. Compared.Where(_ => _fit.PeelsKeepCatches).Select(quantity => Rho(quantity, ahead: 1)),
                Within.Judge(
                    Peels.Count == 0
                        ? double.NaN
                        : Peels.Count(peel => Compared[..2].Any(quantity => IsOutside(peel, quantity))),
                    Absence
                ),
            ];
            Message? ownDoubt = Peels.Count == 0 ? null : _fit.PeelDoubt(Peels[^1].LastYear);
            return checks.Concat(Hindcasts.Checks).Select(check => check.Doubted(Doubt).Doubted(ownDoubt));
        }
    }

    public Hindcasts Hindcasts { get; }

    public IEnumerable<Table> Tables => [Table, Hindcasts.Table];

    private Table Table =>
        Peels
            .SelectMany(peel => peel.Years, (peel, year) => (Peel: peel, Year: year))
            .AsRows()
            .Columns(["peel", "last_year", "converged"], row =>
                [LastYear - row.Peel.LastYear, row.Peel.LastYear, row.Peel.Converged]
            )
            .Column("year", row => row.Year.Year)
            .Column("quantity", row => row.Year.Quantity)
            .Estimate(row => row.Year.Interval)
            .Column("stock", row => row.Year.Stock ?? "")
            .ToTable("peels");

    public static ICheckOutcome? Run(IFit fit, RunOptions options) =>
        fit is IRefittable refittable ? new Retrospective(refittable, options) : null;

    public Section? Section(CheckResults all) => Peels.Count == 0 ? null : new PeelSection(_fit, this, all).Section;

    /// <summary>A peel's estimate over the full fit's, less 1, in the peel's last year or so many after it. NaN where both are zero.</summary>
    public double RelativeError(Peel peel, string quantity, int ahead, string? stock = null)
    {
        if (quantity == QuantityNames.Msy)
        {
            return (peel.Msy / _fit.Estimate(quantity).Estimate) - 1;
        }

        double own = peel.Years.At(quantity, peel.LastYear + ahead, stock).Estimate;
        double full = _fit.PeelYears.At(quantity, peel.LastYear + ahead, stock).Estimate;
        return (quantity == QuantityNames.Deviation ? Math.Exp(own - full) : own / full) - 1;
    }

    /// <summary>Mohn's rho, which is the mean over the peels of (peel - full fit) / full fit.</summary>
    public double MeanError(string quantity, int ahead = 0, string? stock = null) =>
        Peels
            .Select(peel => RelativeError(peel, quantity, ahead, stock))
            .Where(double.IsFinite)
            .DefaultIfEmpty(double.NaN)
            .Average();

    private static Peel Summarise(IRefittable peel, int lastYear, IEnumerable<Series> indices) =>
        new(
            lastYear,
            peel.Converged,
            [.. peel.PeelYears.Where(row => row.Series is null && row.Year <= lastYear + 1)],
            peel.Estimate(QuantityNames.Msy).Estimate,
            indices.ToDictionary(
                index => index.Name,
                index =>
                    (
                        peel.Predict(index.Name, lastYear),
                        peel.Predict(index.Name, lastYear + 1),
                        (peel as IHasPredictiveSd)?.PredictiveSd(index.Name, lastYear + 1) ?? double.NaN
                    )
            )
        );

    private bool IsOutside(Peel peel, string quantity) =>
        peel.Years.At(quantity, peel.LastYear).Estimate is double own
        && !double.IsNaN(own)
        && !_fit.PeelYears.At(quantity, peel.LastYear).Interval.Covers(own);

    /// <summary>
    /// The limits of Hurtado-Ferro et al. 2015 are for biomass. At a given catch F goes as its inverse, so the limits of F are the
    /// errors that those of biomass imply.
    /// </summary>
    private Limit LimitOf(string quantity)
    {
        Limit biomass = _fit.Model.Common.Checks.ShortLived ? new(-0.22, 0.3) : new(-0.15, 0.2);
        return QuantityNames.IsFishing(quantity)
            ? new((1 / (1 + biomass.Upper)) - 1, (1 / (1 + biomass.Lower)) - 1)
            : biomass;
    }

    private Check Rho(string quantity, int ahead, string? stock = null)
    {
        Limit limit = LimitOf(quantity);
        Message label = QuantityNames.Label(quantity);

        double rho = MeanError(quantity, ahead, stock);
        var kind = new CheckKind(
            CheckGroup.Consistency,
            $"{(ahead == 0 ? "mohn" : "forecast")}_rho_{quantity}",
            ahead == 0 ? Say($"Mohn's rho: {label}") : Say($"Forecast rho: {label}"),
            limit,
            Say("Fits to fewer years do not steadily misjudge {0}."),
            rho > 0
                ? Say("Fits to fewer years put {0} too high, and today's may too.")
                : Say("Fits to fewer years put {0} too low, and today's may too.")
        )
        {
            Cure = Say("Look for a recent change in catchability, productivity or reporting."),
        };
        return (stock is null ? kind : kind.For(stock)).Judge(
            rho,
            Peels.Count == 0 ? Absence : Say("there was no catch in the peeled years"),
            quantity == QuantityNames.Msy ? label
                : ahead == 0 ? Say($"the last year's {label}")
                : Say($"next year's {label}")
        );
    }
}
