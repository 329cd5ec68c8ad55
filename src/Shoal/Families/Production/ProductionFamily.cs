using Shoal.Data;
using Shoal.Experiments;
using Shoal.Production.Keys;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Production;

/// <summary>Bayesian state-space surplus production models, of one stock or of connected stocks.</summary>
internal sealed class ProductionFamily : Family
{
    public static readonly ProductionFamily Instance = new();

    public override string Name => "production";

    public override (Message Name, Message Purpose) About =>
        (
            Say("Surplus production, by year"),
            Say(
                "A Bayesian model of biomass, as in JABBA. It needs yearly catches, and is best with an index of abundance."
            )
        );

    public override Shape Keys => ProductionKeys.All.Shape;

    public override IStarter Starter { get; } = new ProductionStarter();

    public override string[] ComparedByYear => [BOverBmsy, FOverFmsy, BOverK, CatchOverMsy, B, F, Catch];

    public override TargetBasis[] Bases => [TargetBasis.Msy, TargetBasis.F01, TargetBasis.Depletion, TargetBasis.Given];

    public override bool RefitsToEss => true;

    public override string[] RunColumns =>
        [
            FirstBiomass,
            ProcessSd,
            Autocorrelation,
            Eta,
            "n_obs",
            RunSummary.HighParetoK,
            RunSummary.UnreliableLoo,
            "max_rhat",
            "min_ess",
            "divergences",
            "se_delta_LOOIC",
        ];

    public override ProfiledKey Profiled(string[] key) =>
        key switch
        {
            [.., "process_variance"] => new([$"{ProcessSd}[{key[^2]}]", ProcessSd], Power: 2),
            [.., "index_variance"] => new([Tau(key[^2])], Power: 2),
            [.., BmsyOverK] => new([BmsyOverK], Least: 0.1, Most: 0.9),
            _ => base.Profiled(key),
        };

    public override IModel Read(Setting root, IDataSource data) =>
        new ProductionAssessment(ProductionKeys.Read(root, data)) { Tables = data.Stock() };
}
