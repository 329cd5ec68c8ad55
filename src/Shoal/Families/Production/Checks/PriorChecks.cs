using Shoal.Checks;
using Shoal.Numerics;
using Shoal.Numerics.Priors;
using Shoal.Numerics.Statistics;
using Shoal.Production.Results;
using Shoal.Production.Setup;

[assembly: Check<Shoal.Production.Checks.PriorChecks>(order: 100)]

namespace Shoal.Production.Checks;

/// <summary>One prior beside its posterior.</summary>
/// <param name="Name">The quantity that it is a prior for.</param>
/// <param name="ConflictP">The test that the data agree with it; NaN for a flat or vague prior.</param>
/// <param name="AgainstPrior">The Kolmogorov-Smirnov test of the posterior against it.</param>
/// <param name="AgainstLogNormal">The same test of the log posterior for normality, as Zhang and Chen 2015 made it.</param>
/// <param name="Biomass">The response of ln(last B/Bmsy) to power-scaling it.</param>
/// <param name="Fishing">The response of ln(last F/Fmsy).</param>
internal sealed record PriorEffect(
    string Name,
    double ConflictP,
    (double D, double P) AgainstPrior,
    (double D, double P) AgainstLogNormal,
    (double Distance, double Shift) Biomass,
    (double Distance, double Shift) Fishing
)
{
    public double Sensitivity => double.MaxNumber(Biomass.Distance, Fishing.Distance);
}

/// <summary>Whether the data agree with each prior, what they add to it, and how far the stock's status rests on it.</summary>
internal sealed class PriorChecks : ICheck
{
    private static readonly (double, double) Unknown = (double.NaN, double.NaN);

    private static readonly CheckKind Conflict = CheckKind.Test(
        CheckGroup.Priors,
        "prior_conflict",
        Say("Prior against data"),
        Say("The data agree with every informative prior."),
        Say(
            "The data pull {0} further from its prior than that prior allows for. Check its source and units, and whether it suits this curve."
        )
    );
    private static readonly CheckKind Learning = new(
        CheckGroup.Priors,
        "prior_posterior_ks",
        Say("Kolmogorov-Smirnov against the prior"),
        Limit.Below(0.05),
        Say("The posterior differs from the prior, so the data say something about {0}."),
        Say(
            "The posterior cannot be told from the prior, so {0} is an assumption and not an estimate. Say so, and try other priors in an experiment."
        ),
        Tolerated: Limit.Any
    )
    {
        IsPValue = true,
    };
    private static readonly CheckKind Sensitivity = new(
        CheckGroup.Priors,
        "prior_sensitivity",
        Say("Largest sensitivity of status to a prior"),
        Limit.Below(0.05),
        Say("Making any one prior firmer or weaker hardly moves the stock's status."),
        Say(
            "Status rests in part on the prior for {0}, and the data contradict a prior that it rests on. Check its source, and show other priors in an experiment."
        ),
        Tolerated: Limit.Below(0.1)
    );

    private readonly PosteriorDraws _draws;
    private readonly PowerScaling? _biomass;
    private readonly PowerScaling? _fishing;

    public PriorChecks(PosteriorDraws draws)
    {
        _draws = draws;
        _biomass = ScalingOf(QuantityNames.LastBOverBmsy);
        _fishing = ScalingOf(QuantityNames.LastFOverFmsy);
        Effects = [.. draws.Problem.Free.Select(Of), .. draws.Problem.Model.Depletion.Select(Of)];
        Checks =
        [
            .. Conflict.LeastP(
                Effects
                    .Where(effect => !double.IsNaN(effect.ConflictP))
                    .Select(effect => (effect.Name, effect.ConflictP)),
                Say("no prior is informative"),
                QuantityNames.Label
            ),
            .. Effects
                .Where(effect => QuantityNames.Kind(effect.Name) is "exchange" or QuantityNames.K or QuantityNames.R)
                .Select(effect => Learning.For(effect.Name).Judge(effect.AgainstPrior.P, subject: effect.Name)),
            .. Sensitivity
                .Worst(
                    Effects.Select(effect => (effect.Name, effect.Sensitivity)),
                    distance => distance,
                    Say("nothing that bears on status has a prior"),
                    QuantityNames.Label
                )
                .Zip([Effects, .. Effects.Select(effect => new[] { effect })], AgainstConflict),
        ];

        PowerScaling? ScalingOf(string status) =>
            draws.Quantities[status].IsFixed ? null : new([.. draws[status].Select(value => Math.Log(value))]);
    }

    public IReadOnlyList<PriorEffect> Effects { get; }

    public IEnumerable<Check> Checks { get; }

    public IEnumerable<Table> Tables =>
        [
            Effects
                .AsRows()
                .Columns(["prior", "conflict_p"], effect => [effect.Name, effect.ConflictP])
                .Columns(["ks_prior_D", "ks_prior_p"], effect => [effect.AgainstPrior.D, effect.AgainstPrior.P])
                .Columns(["ks_lognormal_D", "ks_lognormal_p"], effect =>
                    [effect.AgainstLogNormal.D, effect.AgainstLogNormal.P]
                )
                .Columns(["sensitivity_B_Bmsy", "sensitivity_F_Fmsy"], effect =>
                    [effect.Biomass.Distance, effect.Fishing.Distance]
                )
                .Columns(["log_shift_B_Bmsy", "log_shift_F_Fmsy"], effect =>
                    [effect.Biomass.Shift, effect.Fishing.Shift]
                )
                .ToTable("priors"),
        ];

    public static ICheckOutcome? Run(IFit fit, RunOptions options) =>
        fit is ProductionFit production ? new PriorChecks(production.Draws) : null;

    public Section? Section(CheckResults all) =>
        Effects.Count == 0
            ? null
            : new(
                "prior-checks",
                Say("Priors"),
                Effects
                    .AsRows()
                    .Column(Say("Prior for"), effect => effect.Name)
                    .Column(Say("Conflict, p"), effect => Cell.PValue(effect.ConflictP))
                    .Column(Say("KS: prior, p"), effect => Cell.PValue(effect.AgainstPrior.P))
                    .Column(Say("KS: lognormal, p"), effect => Cell.PValue(effect.AgainstLogNormal.P))
                    .Column(Say("Sensitivity"), effect => Cell.Decimals(effect.Sensitivity, 3))
                    .Column("B/Bmsy", effect => Cell.Change(Math.Exp(effect.Biomass.Shift) - 1))
                    .Column("F/Fmsy", effect => Cell.Change(Math.Exp(effect.Fishing.Shift) - 1))
                    .ToTable("prior_tests"),
                new Note(
                    Sentences(
                        Say("A small p for conflict means that the data contradict the prior."),
                        Say(
                            "The Kolmogorov-Smirnov (KS) tests set the thinned posterior against the prior, and against the nearest lognormal; the second says only that it has another shape."
                        ),
                        Say(
                            "Sensitivity is how far the distribution of status moves when the prior is made twice as firm, by power-scaling, and the last columns are the change in status that this would bring."
                        )
                    )
                )
            );

    /// <summary>A prior that matters is a fault only if the data contradict it. Otherwise they just say little.</summary>
    private static Check AgainstConflict(Check check, IReadOnlyList<PriorEffect> effects)
    {
        PriorEffect[] weighty =
        [
            .. effects
                .Where(effect => effect.Sensitivity >= Sensitivity.Limit.Upper)
                .OrderByDescending(effect => effect.Sensitivity),
        ];
        return check.Tested(
            Tails.LeastOf(
                weighty.Select(effect => effect.ConflictP).Append(1).Where(double.IsFinite).Min(),
                effects.Count(effect => double.IsFinite(effect.ConflictP))
            ),
            Say(
                $"Status rests in part on the prior for {List(weighty.Select(effect => QuantityNames.Label(effect.Name)), most: 5)}, since the data say little; they do not contradict it. Be sure that it is well founded, and show other priors in an experiment."
            )
        );
    }

    private PriorEffect Of(Parameter parameter)
    {
        string name = _draws.Reported(parameter).Name;
        double[] values = _draws.ValuesOf(parameter);
        Func<double, double> cdf = PriorDistribution.CdfOf(parameter.Prior);

        // The tests need independent values, so the draws are thinned to half their effective number.
        int stride = (int)Math.Ceiling(2 * values.Length / double.MaxNumber(10, _draws.Quantities[name].EssBulk));
        double[] apart = [.. values.Where((_, i) => i % stride == 0)];

        // It is the prior of the logarithm that is scaled. A lognormal then keeps its median, and a log-uniform does not change.
        var density = new LogScalePrior(parameter.Prior, parameter.Unit);
        double[] logPrior = Array.ConvertAll(values, value =>
            density.LogDensity(Math.Log(value / parameter.Unit), value / parameter.Unit, out _)
        );
        double conflict = parameter.Prior.IsInformative
            ? ResidualTests.OfStandardNormal(
                Array.ConvertAll(values, value => Special.NormalQuantile(Math.Clamp(cdf(value), 1e-15, 1 - 1e-15)))
            )
            : double.NaN;
        return EffectOf(name, conflict, logPrior) with
        {
            AgainstPrior = KolmogorovSmirnov.Test(apart, cdf),
            AgainstLogNormal = KolmogorovSmirnov.TestFittedNormal(Array.ConvertAll(apart, Math.Log)),
        };
    }

    private PriorEffect Of(DepletionPrior prior, int i)
    {
        double[] scores = _draws.Scores(prior);
        double[] logPrior = Array.ConvertAll(scores, score => -0.5 * (score * score));
        return EffectOf($"depletion.{Wording.Plain(i + 1)}", ResidualTests.OfStandardNormal(scores), logPrior);
    }

    /// <summary>A prior's effect on status, without the Kolmogorov-Smirnov tests.</summary>
    private PriorEffect EffectOf(string name, double conflictP, double[] logPrior) =>
        new(name, conflictP, Unknown, Unknown, _biomass?.Of(logPrior) ?? Unknown, _fishing?.Of(logPrior) ?? Unknown);
}
