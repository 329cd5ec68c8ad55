using Shoal.Fits;
using Shoal.Numerics;
using Shoal.Numerics.Laplace;
using Shoal.Numerics.Sampling;

namespace Shoal.Families.Latent;

/// <summary>The posterior of a model on the Laplace engine, and how far Laplace's approximation is from it.</summary>
internal static class LatentSampling
{
    public static bool IsWanted(CommonSettings common) => common.Sampler.Method == SamplerMethod.Nuts;

    public static void Check(CommonSettings common)
    {
        Refusals.CheckSampler(common.Sampler);
        common.Check();
        Refusals.Require(
            common.Sampler.Method != SamplerMethod.Smc,
            ["sampler", "method"],
            $"this kind of model is sampled only by \"nuts\"."
        );
    }

    /// <summary>Gives the draws, or why they cannot be used, or both.</summary>
    public static (SamplerRun? Run, Message? Failure) Run(
        LatentProblem problem,
        LaplaceFit fit,
        ReportedSet monitored,
        CommonSettings common,
        RunOptions options
    )
    {
        if (!IsWanted(common) || problem.FailureOf(fit) is not null)
        {
            return default;
        }

        SamplerSettings settings = common.Sampler;
        long stored = (long)settings.Chains * (settings.Draws ?? 4000) * fit.Errors.State.Length;
        Refusals.Require(
            2 * stored <= Limits.StoredNumbers,
            ["sampler", "draws"],
            $"so many draws of so long a model would not fit in memory. Ask for fewer."
        );
        SamplerRun? run = Sampler.Run(
            () => new LatentPosterior(fit, monitored.Formulas),
            [],
            settings with
            {
                RoughEss = settings.TargetEss,
                IsCostly = true,
                MaxIterations = Math.Min(settings.MaxIterations, 10 * settings.TargetEss),
            },
            options
        );

        // With no prior to hold them, some parameters wander off to values that Laplace's approximation never looks at.
        ParameterErrors errors = fit.Errors.Parameters;
        LatentParameter? furthest = run is null
            ? null
            : problem
                .Parameters.Where(one => errors.Coordinates.Contains(one.Place))
                .MaxBy(one =>
                    Array.IndexOf(errors.Coordinates, one.Place) is int k
                        ? run.Columns[monitored.Items.Length + k]
                            .Max(value => Math.Abs(value - fit.Best.Position[one.Place])) / errors.Errors[k]
                        : 0
                );
        Message cure = Sentences(
            Say(
                "A posterior needs more priors than Laplace's approximation does, above all on the scale, the productivity and the sds."
            ),
            furthest is null ? null : Say($"The chains strayed furthest in {furthest.Name}."),
            furthest is null ? null : LatentProblem.Advice(furthest)
        );
        return (
            run,
            run is null ? Sentences(Say("The sampler found no place to start."), cure)
            : !run.HasMixed
                ? Sentences(
                    Say(
                        $"The chains did not converge: the largest R-hat is {Decimals(run.WorstRhat, 3)}, and the least effective sample size is {Decimals(run.LeastEss, 0)}."
                    ),
                    cure
                )
            : run.DivergentShare > SamplerRun.DivergenceLimit
                ? Sentences(Say($"The chains did not converge: {ChainWords.Divergences(run)}."), cure)
            : null
        );
    }

    /// <summary>A row for each quantity that varies.</summary>
    public static Table File(LatentFit fit) =>
        Gaps(fit)
            .AsRows()
            .Column("quantity", gap => gap.Name)
            .Estimate(gap => gap.Posterior)
            .Columns(["laplace_estimate", "laplace_lower", "laplace_upper", "shift", "width_ratio"], gap =>
                [gap.Laplace.Estimate, gap.Laplace.Lower, gap.Laplace.Upper, gap.Shift, gap.Width]
            )
            .ToTable("laplace_comparison");

    /// <summary>How far off Laplace's approximation is for status and MSY.</summary>
    public static Message Sentence(LatentFit fit)
    {
        Gap[] gaps =
        [
            .. Gaps(fit)
                .Where(gap =>
                    gap.Name is QuantityNames.LastBOverBmsy or QuantityNames.LastFOverFmsy or QuantityNames.Msy
                ),
        ];
        return gaps.MaxBy(gap => Math.Abs(gap.Shift)) is not { } worst
            ? ""
            : Say(
                $"For {List(gaps.Select(gap => QuantityNames.Label(gap.Name)))}, Laplace's estimates lie within {Decimals(Math.Abs(worst.Shift), 2)} posterior sds of the medians, and its intervals are {Decimals(gaps.Min(gap => gap.Width), 2)} to {Decimals(gaps.Max(gap => gap.Width), 2)} times as wide."
            );
    }

    public static Section Section(LatentFit fit) =>
        new(
            "laplace",
            Say("Laplace's approximation against the posterior"),
            new Paragraph(Sentence(fit)),
            Gaps(fit)
                .AsRows()
                .Column(Say("Quantity"), gap => Labels.Described(gap.Name))
                .Column(Say("Posterior"), gap => gap.Posterior)
                .Column(Say("Laplace"), gap => gap.Laplace)
                .Column(Say("Shift"), gap => Cell.Decimals(gap.Shift, 2))
                .Column(Say("Width"), gap => Cell.Decimals(gap.Width, 2))
                .ToTable("laplace_comparison", layout: TableLayout.Wide),
            new Note(
                Say(
                    "The shift is Laplace's estimate less the posterior median, in posterior sds. The width is that of its interval over the posterior's. Both are on the log scale for a quantity that is above zero."
                )
            )
        );

    private static IEnumerable<Gap> Gaps(LatentFit fit) =>
        from one in fit.Posterior!.Zip(fit.Chains!.Summaries)
        where !one.Second.IsFixed
        let name = one.First.Key
        let posterior = fit.Estimate(name)
        let laplace = fit.LaplaceEstimate(name)
        let scale = (Func<double, double>)(one.Second.Mean == one.First.Value.Mean ? value => value : Math.Log)
        select new Gap(
            name,
            posterior,
            laplace,
            (scale(laplace.Estimate) - scale(posterior.Estimate)) / one.Second.Sd,
            (scale(laplace.Upper) - scale(laplace.Lower)) / (scale(posterior.Upper) - scale(posterior.Lower))
        );

    private sealed record Gap(string Name, Interval Posterior, Interval Laplace, double Shift, double Width);
}
