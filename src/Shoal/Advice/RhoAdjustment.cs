using System.Text.Json.Nodes;
using Shoal.Checks;
using Shoal.Numerics;
using Shoal.Numerics.Statistics;

namespace Shoal.Advice;

/// <summary>
/// Whether a retrospective pattern is strong enough to adjust for. It is if the last biomass or F, divided by 1 plus its Mohn's rho,
/// lies outside its 90% interval. The starting stock is then divided by 1 plus the rho of biomass.
/// </summary>
internal sealed class RhoAdjustment
{
    private readonly IHasStatus _fit;
    private readonly Retrospective _peels;

    public RhoAdjustment(IHasStatus fit, RunOptions options)
    {
        string[] key = ProjectionChecks.Key("rho_adjust");
        _fit = fit;
        _peels = new(
            fit.Checked as IRefittable ?? throw new InputException(key, $"this kind of model cannot be adjusted."),
            options
        );
        Refusals.Require(_peels.Peels.Count > 0, key, $"there is no Mohn's rho to adjust by, since {_peels.Absence}.");
        string[] tracked = fit.Model.Family.Tracked;
        BiomassRho = _peels.MeanError(tracked[0]);
        FishingRho = _peels.MeanError(tracked[1]);
        IsApplied = IsOutside(tracked[0], BiomassRho) || IsOutside(tracked[1], FishingRho);
    }

    public double BiomassRho { get; }

    public double FishingRho { get; }

    public bool IsApplied { get; }

    public Message Sentence =>
        Sentences(
            Say($"Mohn's rho is {Decimals(BiomassRho, 2)} for biomass and {Decimals(FishingRho, 2)} for F."),
            IsApplied
                ? Say(
                    $"The adjusted status lies outside the 90% interval, so the starting stock is divided by {Decimals(1 + BiomassRho, 2)}."
                )
                : Say("The adjusted status lies within the 90% interval, so the starting stock is not adjusted.")
        );

    /// <summary>The fit's own status is reported as it is, so a reader must be told that the advice starts from another.</summary>
    public IEnumerable<Message> Warnings =>
        new[]
        {
            IsApplied
                ? Say(
                    $"The projections are adjusted for a retrospective pattern, and the status of the fit is not. Adjusted, biomass in {_fit.Model.Years.Last} was {Adjusted(_fit.Points.Names.LastB, BiomassRho)} times {_fit.Points.BLabel}, and F was {Adjusted(_fit.Points.Names.LastF, FishingRho)} times {_fit.Points.FLabel}."
                )
                : null,
            _peels.Doubt is { } doubt ? Sentences(doubt, Say("So the rho of the adjustment is in doubt.")) : null,
        }.OfType<Message>();

    /// <summary>Null if none was asked for. An ensemble has one for each run.</summary>
    public static JsonObject? SummaryOf(IFuture future) =>
        future switch
        {
            FittedFuture { Adjustment: { } own } => Json.Numbers(("rho_B", own.BiomassRho), ("rho_F", own.FishingRho))
                .With("applied", own.IsApplied),
            MixedFuture { Members: [(_, FittedFuture { Adjustment: not null }), ..] members } => new()
            {
                ["applied"] = members.Any(member => member.Future is FittedFuture { Adjustment.IsApplied: true }),
                ["runs"] = Json.Object(members, member => member.Name.English, member => SummaryOf(member.Future)),
            },
            _ => null,
        };

    private string Adjusted(string ratio, double rho) => Number(_fit.Estimate(ratio).Estimate / (1 + rho));

    private bool IsOutside(string quantity, double rho) =>
        Ordering.Quantiles(_fit.Draws(quantity, _fit.Model.Years.Last), 0.05, 0.5, 0.95)
            is [var lower, var median, var upper]
        && (median / (1 + rho) < lower || median / (1 + rho) > upper);
}
