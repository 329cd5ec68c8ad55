using Shoal.Numerics;

namespace Shoal.Advice;

/// <summary>The multiple of F that each scenario comes to, and the table of what follows. A family says what a multiple does.</summary>
internal abstract class ManagementAdvice
{
    /// <summary>The highest F that a fleet can reach. At a huge F, a model's steps would give any catch.</summary>
    public const double MostF = 5;

    /// <summary>The multiplier that stands for a closure.</summary>
    protected const double Least = 1e-8;

    private static readonly string[] Names = ["catch", "B", "F", "B_Btarget", "F_Ftarget"];

    public Outcome[] Outcomes =>
        field ??= [
            .. from one in ManagementRule.Usual.Concat(Own.Select(rule => (Rule: rule, Label: (Message)rule.Name)))
            let multiplier = Math.Max(Least, MultiplierOf(one.Rule))
            select new Outcome(
                one.Rule.Name,
                one.Label,
                multiplier,
                double.IsFinite(multiplier)
                    ? At(multiplier)[..Names.Length]
                    : [.. Names.Select(_ => (double.NaN, double.NaN))]
            ),
        ];

    protected abstract Outset Now { get; }

    /// <summary>The user's scenarios.</summary>
    protected abstract IReadOnlyList<ManagementRule> Own { get; }

    /// <summary>The log of the largest multiplier.</summary>
    private double LogMost => Math.Max(0, Math.Log(MostF) - Now.LogF);

    /// <summary>The logs of the interval's catch, and of B, F and their ratios to the targets at the evaluation, with their errors.</summary>
    protected abstract (double Value, double Se)[] At(double multiplier);

    /// <summary>The first of those alone.</summary>
    protected abstract double LogCatch(double multiplier);

    protected OwnAdvice Advice(
        IStockModel model,
        (double Start, double End) interval,
        double evaluation,
        IEnumerable<Message> warnings
    )
    {
        (ReferencePoints points, double level) = (model.Common.Points, model.Common.Level);
        (double start, double end, string judged) = (interval.Start, interval.End, Plain(Math.Round(evaluation, 2)));
        Message span =
            double.IsInteger(start) && end == start + 1
                ? Plain(start)
                : Say($"{Plain(Math.Round(start, 2))} to {Plain(Math.Round(end, 2))}");
        double advised = Array.Find(Outcomes, one => one.Name == ManagementRule.Ices.Name)!.Estimate(0, level).Estimate;
        string[] columns =
        [
            .. Names.Select(name => points.IsMsy ? name.Replace("target", "msy", StringComparison.Ordinal) : name),
        ];
        Table shown = Outcomes
            .AsRows()
            .Column(Say("Scenario"), one => one.Label)
            .Column(WithUnit(Say("Catch"), model.Unit), one => Cell.Estimated(one.Estimate(0, level).Estimate))
            .Column(Say("Multiple of F"), one => Cell.Decimals(one.Multiplier, one.Multiplier < 0.01 ? 3 : 2))
            .Column($"B/{points.BLabel}", one => one.Estimate(3, level))
            .Column($"F/{points.FLabel}", one => one.Multiplier <= 0.001 ? Cell.Decimals(0, 2) : one.Estimate(4, level))
            .ToTable("scenarios", Say($"Management scenarios for {span}"), TableLayout.Wide);
        var file = new Table(
            "scenarios",
            ["scenario", "multiplier", "quantity", "time", "estimate", "se_log", "lower", "upper"],
            from one in Outcomes
            from k in Enumerable.Range(0, Names.Length)
            let value = one.Estimate(k, level)
            select new Cell[]
            {
                one.Name,
                one.Multiplier,
                columns[k],
                k == 0 ? start : evaluation,
                value.Estimate,
                one.Logs[k].Se,
                value.Lower,
                value.Upper,
            }
        );
        Message[] unmet = [.. Outcomes.Where(one => one.Multiplier == Math.Exp(LogMost)).Select(one => one.Label)];
        return new(
            double.IsNaN(advised)
                ? Say("The ICES rule for SPiCT could not be worked out from this fit.")
                : Say(
                    $"By the ICES rule for SPiCT, the catch for {span} is {Interval.Rounded(advised) + AfterNumber(model.Unit)}."
                ),
            shown,
            Say(
                $"Each scenario multiplies F once, as the interval starts, and F then wanders as it has before. The ratios are those at {judged}, with their {IntervalName(level)}s. The hockey stick lowers F in proportion below half of {points.BLabel}. The ICES rule advises the 35th percentile of that catch, and none below 0.3 of {points.BLabel}."
            ),
            file,
            () =>
                Json.Numbers(("start", start), ("end", end), ("evaluation", evaluation), ("ices_advice", advised))
                    .With("catch", Json.Numbers(Outcomes.Select(one => (one.Name, one.Estimate(0, level).Estimate)))),
            [
                .. warnings,
                .. unmet is []
                    ? []
                    : new[]
                    {
                        Say($"No F gives the catch of {List(unmet)}, so the table shows what the stock can give."),
                    },
            ]
        );
    }

    private static double Percentile((double Value, double Se) log, double percent) =>
        Math.Exp(log.Value + (Special.NormalQuantile(percent / 100) * log.Se));

    private double MultiplierOf(ManagementRule rule)
    {
        if (rule.FMultiple is double multiple)
        {
            // After a year with no fishing, every multiple of F is none.
            return double.IsFinite(Now.LogCatch) ? multiple : 0;
        }

        if ((rule.Catch ?? rule.CatchMultiple * Math.Exp(Now.LogCatch)) is double wanted)
        {
            return Taking(wanted);
        }

        double full = Math.Exp(
            Now.LogTarget - Now.LogF + (Special.NormalQuantile(rule.FPercentile / 100) * Now.FishingSe)
        );
        double multiplier =
            rule.Trigger > 0
                ? full * Math.Clamp((Biomass(full) - rule.RampStart) / (rule.Trigger - rule.RampStart), 0, 1)
                : full;
        multiplier = rule.Limit > 0 && Biomass(multiplier) < rule.Limit ? 0 : multiplier;
        if (rule.SafeBiomass > 0 && Margin(multiplier) < 0)
        {
            multiplier = Special.RootOfFalling(Margin, 0, multiplier);
        }

        return rule.CatchPercentile < 50 && multiplier > Least
            ? Taking(Percentile(At(multiplier)[0], rule.CatchPercentile))
            : multiplier;

        double Biomass(double under) =>
            Percentile(rule.ReadsAtEvaluation ? At(under)[3] : Now.Biomass, rule.BiomassPercentile);

        double Margin(double under) => Percentile(At(under)[3], 100 * (1 - rule.SafeProbability)) - rule.SafeBiomass;
    }

    /// <summary>The multiplier that gives a catch, or comes nearest to it.</summary>
    private double Taking(double amount) =>
        double.IsNaN(amount) ? amount
        : amount > 0
            ? Math.Exp(
                Special.RootOfFalling(log => Math.Log(amount) - LogCatch(Math.Exp(log)), Math.Log(Least), LogMost)
            )
        : 0;

    /// <param name="Name">The scenario's.</param>
    /// <param name="Label">What a report calls it.</param>
    /// <param name="Multiplier">Of F.</param>
    /// <param name="Logs">The catch, and B, F and their ratios to the targets at the evaluation.</param>
    internal sealed record Outcome(string Name, Message Label, double Multiplier, (double Value, double Se)[] Logs)
    {
        /// <summary>A closure has no catch and no F.</summary>
        public Interval Estimate(int quantity, double level) =>
            Interval.LogNormal(
                Multiplier == Least && quantity % 2 == 0 ? 0 : Math.Exp(Logs[quantity].Value),
                Logs[quantity].Se,
                level
            );
    }

    /// <summary>The stock as the interval starts, on the log scale.</summary>
    /// <param name="Biomass">Over its target.</param>
    /// <param name="FishingSe">The standard error of F over its target.</param>
    /// <param name="LogF">F.</param>
    /// <param name="LogTarget">The F to aim at.</param>
    /// <param name="LogCatch">The catch of the last twelve months, spread over the interval.</param>
    protected sealed record Outset(
        (double Value, double Se) Biomass,
        double FishingSe,
        double LogF,
        double LogTarget,
        double LogCatch
    );
}
