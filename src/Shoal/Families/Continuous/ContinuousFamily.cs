using Shoal.Data;
using Shoal.Families.Latent;

namespace Shoal.Continuous;

/// <summary>Surplus production in continuous time, in the form of SPiCT.</summary>
internal sealed class ContinuousFamily : Family, IStarter
{
    public static readonly ContinuousFamily Instance = new();

    public override string Name => "continuous-production";

    public override (Message Name, Message Purpose) About =>
        (
            Say("Surplus production, in continuous time"),
            Say(
                "A model of biomass and fishing, as in SPiCT. It needs catches, by year or by season, and an index or effort."
            )
        );

    public override Shape Keys => ContinuousKeys.All.Shape;

    public override IStarter Starter => this;

    public override bool TakesTimedData => true;

    public override string[] Criteria => Experiments.Criteria.OfMaxima;

    public override string[] RunColumns => ["objective", "parameters", "max_gradient"];

    public override TargetBasis[] Bases => [TargetBasis.Msy, TargetBasis.F01, TargetBasis.Depletion, TargetBasis.Given];

    public override IModel Read(Setting root, IDataSource data) => ContinuousKeys.Read(root, data);

    public Setting Guesses(IModel model) =>
        Setting.Of(
            (
                "parameters",
                Setting.Of(
                    ("m", Setting.Example(2, Say("fixes the curve as Schaefer's, which helps a short series"))),
                    (
                        "r",
                        Setting.Example(
                            Belief.LogNormal(0.3, 0.5).Written(),
                            Say("or { prior = \"resilience\", level = \"medium\" }")
                        )
                    ),
                    (
                        "psi",
                        Setting.Example(
                            Belief.LogNormal(0.8, 0.5).Written(),
                            Say("if the stock was lightly fished at first")
                        )
                    )
                )
            ),
            (
                "observation",
                ((ContinuousModel)model).Undated is []
                    ? null
                    : Setting.Of(("timing", Setting.Guess(0.5, Say("0.5 suits CPUE from a whole year"))))
            )
        );
}
