using Shoal.Advice;
using Shoal.Numerics;
using Shoal.Numerics.Laplace;
using static Shoal.Numerics.Derivatives.Expr;

namespace Shoal.Continuous;

/// <summary>
/// SPiCT's management. A scenario multiplies F once, as the interval starts. The parameters stay at their estimates, and the states
/// and their errors are worked out again.
/// </summary>
internal sealed class Scenarios
{
    /// <summary>The multiplier that stands for a closure.</summary>
    private const double Least = 1e-8;

    private static readonly string[] Names = ["catch", "B", "F", "B_Btarget", "F_Ftarget"];

    private readonly ContinuousProblem _problem;
    private readonly LaplaceObjective _objective;
    private readonly double[] _position;
    private readonly Formulas _formulas;
    private readonly ParameterErrors? _errors;
    private readonly int[] _estimated;
    private readonly (double Value, double Se)[] _now;

    /// <summary>The log of F as the interval starts, and of the F to aim at.</summary>
    private readonly double _logF,
        _logTarget;

    public Scenarios(ContinuousFit fit, ProjectionSettings settings)
    {
        _problem = fit.Setup.Model.Management.Applied(fit.Setup, settings).Problem;
        (StockEquations stock, TimeGrid grid, bool asSpict) = (
            _problem.Stock,
            _problem.Grid,
            _problem.Model.FollowsSpict
        );
        (int start, int end) = (_problem.ManagedFrom, _problem.Evaluated);
        _objective = new(_problem.Latent.Model) { Precision = Precision.Differencing };
        _position = _problem.Latent.Model.Start();
        _estimated = fit.Maximum.Errors.Parameters.Coordinates;
        Array.ForEach(fit.Maximum.Box.Free, place => _position[place] = fit.Maximum.Best.Position[place]);

        // What is known of the parameters changes only if there is a further catch, or an index within the interval.
        _errors =
            grid[start] < _problem.Data.End - Data.TimedValue.Moment ? null
            : _problem.Used.Length == fit.Setup.Used.Length ? fit.Maximum.Errors.Parameters
            : new(_objective, _position, _estimated);
        var outputs = new Outputs(_problem, fit.Outputs.IsStochastic);
        Outputs forBiomass = asSpict && fit.AtMaximum[QuantityNames.M].Value <= 1 ? new(_problem, false) : outputs;
        bool isMsyOfSpict = asSpict && _problem.Model.Common.Points.IsMsy;
        int[] lastYear = _problem.LastYear;
        _formulas = new([
            Log(Sum(stock.CatchesOver(grid[start], grid[_problem.ManagedTo]))),
            stock.LogB[end],
            stock.LogLevel(end),
            stock.LogB[end] - forBiomass.Target(end).B,
            stock.LogLevel(end) - outputs.Target(end).F,
            stock.LogB[start] - outputs.Target(start).B,
            stock.LogLevel(start) - outputs.Target(start).F,
            asSpict ? Log(stock.Fishing(start)) : stock.LogLevel(start),
            isMsyOfSpict
                ? _problem
                    .Parameters.Dynamics.Msy(
                        _problem.Parameters.LogMsy[Math.Min(1, _problem.RegimeCount - 1)],
                        outputs.IsStochastic
                    )
                    .F
                : outputs.Target(start).F,
            Log(
                Sum([
                    .. from point in Enumerable.Range(start, _problem.ManagedTo - start)
                    let same = lastYear[
                        ^(
                            1
                            + (
                                (((lastYear[^1] - point) % grid.PerYear) + grid.PerYear)
                                % grid.PerYear
                                % lastYear.Length
                            )
                        )
                    ]
                    from term in stock.CatchesOver(grid[same], grid[same + 1])
                    select term,
                ])
            ),
        ]);
        _now = At(1);

        // With regimes, SPiCT takes the lower 95% limit of the second regime's Fmsy by mistake.
        (_logF, _logTarget) = (
            _now[7].Value,
            _now[8].Value - (isMsyOfSpict && _problem.RegimeCount > 1 ? Special.NormalQuantile(0.975) * _now[8].Se : 0)
        );
        Outcomes =
        [
            .. from one in Scenario.Usual.Concat(
                _problem.Model.Management.Scenarios.Select(rule => (Rule: rule, Label: (Message)rule.Name))
            )
            let multiplier = Math.Max(Least, MultiplierOf(one.Rule))
            select new Outcome(one.Rule.Name, one.Label, multiplier, At(multiplier)[..Names.Length]),
        ];
    }

    public Outcome[] Outcomes { get; }

    /// <summary>The log of the largest multiplier. At a huge F, Euler's steps would give any catch.</summary>
    private double LogMost => Math.Max(0, Math.Log(ContinuousFuture.MostF) - _logF);

    public OwnAdvice Advice()
    {
        (ContinuousModel model, TimeGrid grid) = (_problem.Model, _problem.Grid);
        (ReferencePoints points, double level) = (model.Common.Points, model.Common.Level);
        (double start, double end, string judged) = (
            grid[_problem.ManagedFrom],
            grid[_problem.ManagedTo],
            Plain(Math.Round(grid[_problem.Evaluated], 2))
        );
        Message span =
            double.IsInteger(start) && end == start + 1
                ? Plain(start)
                : Say($"{Plain(Math.Round(start, 2))} to {Plain(Math.Round(end, 2))}");
        double advised = Array.Find(Outcomes, one => one.Name == Scenario.Ices.Name)!.Estimate(0, level).Estimate;
        string[] columns =
        [
            .. Names.Select(name => points.IsMsy ? name.Replace("target", "msy", StringComparison.Ordinal) : name),
        ];
        Table shown = Outcomes
            .AsRows()
            .Column(Say("Scenario"), one => one.Label)
            .Column(WithUnit(Say("Catch"), model.Unit), one => Cell.Estimated(one.Estimate(0, level).Estimate))
            .Column(Say("Multiple of F"), one => Cell.Decimals(one.Multiplier, 2))
            .Column($"B/{points.BLabel}", one => one.Estimate(3, level))
            .Column($"F/{points.FLabel}", one => one.Multiplier <= 0.001 ? Cell.Decimals(0, 2) : one.Estimate(4, level))
            .ToTable("scenarios", Say($"Management scenarios for {span}"), TableLayout.Wide);
        var file = new Table(
            "scenarios",
            ["scenario", "multiplier", "quantity", "time", "estimate", "se_log", "lower", "upper"],
            from one in Outcomes
            from k in Enumerable.Range(0, Names.Length)
            let interval = one.Estimate(k, level)
            select new Cell[]
            {
                one.Name,
                one.Multiplier,
                columns[k],
                k == 0 ? start : grid[_problem.Evaluated],
                interval.Estimate,
                one.Logs[k].Se,
                interval.Lower,
                interval.Upper,
            }
        );
        Message[] unmet = [.. Outcomes.Where(one => one.Multiplier == Math.Exp(LogMost)).Select(one => one.Label)];
        return new(
            Say(
                $"By the ICES rule for SPiCT, the catch for {span} is {Interval.Rounded(advised) + AfterNumber(model.Unit)}."
            ),
            shown,
            Say(
                $"Each scenario multiplies F once, as the interval starts, and F then wanders as it has before. The ratios are those at {judged}, with their {IntervalName(level)}s. The hockey stick lowers F in proportion below half of {points.BLabel}. The ICES rule advises the 35th percentile of that catch, and none below 0.3 of {points.BLabel}."
            ),
            file,
            () =>
                Json.Numbers(
                        ("start", start),
                        ("end", end),
                        ("evaluation", grid[_problem.Evaluated]),
                        ("ices_advice", advised)
                    )
                    .With("catch", Json.Numbers(Outcomes.Select(one => (one.Name, one.Estimate(0, level).Estimate)))),
            [
                .. SpictTraps.OfAdvice(model),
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

    private double MultiplierOf(Scenario rule)
    {
        if (rule.FMultiple is double multiple)
        {
            // After a year with no fishing, every multiple of F is none.
            return double.IsFinite(_now[9].Value) ? multiple : 0;
        }

        if ((rule.Catch ?? rule.CatchMultiple * Math.Exp(_now[9].Value)) is double wanted)
        {
            return Taking(wanted);
        }

        double full = Math.Exp(_logTarget - _logF + (Special.NormalQuantile(rule.FPercentile / 100) * _now[6].Se));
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
            Percentile(rule.ReadsAtEvaluation ? At(under)[3] : _now[5], rule.BiomassPercentile);

        double Margin(double under) => Percentile(At(under)[3], 100 * (1 - rule.SafeProbability)) - rule.SafeBiomass;
    }

    /// <summary>The multiplier that gives a catch, or comes nearest to it.</summary>
    private double Taking(double amount) =>
        amount > 0
            ? Math.Exp(
                Special.RootOfFalling(log => Math.Log(amount) - Values(Math.Exp(log))[0], Math.Log(Least), LogMost)
            )
            : 0;

    private double[] Values(double multiplier)
    {
        MoveTo(multiplier);
        _objective.Complete();
        return _formulas.Values(_position, _objective.Joint.State);
    }

    private (double Value, double Se)[] At(double multiplier)
    {
        MoveTo(multiplier);
        ParameterErrors errors = _errors ?? new(_objective, _position, _estimated);
        _objective.FindMode(_position);
        return new LaplaceErrors(_objective, errors).Of(_formulas);
    }

    private void MoveTo(double multiplier)
    {
        _position[_problem.Parameters.LogMultiplier.Place] = Math.Log(Math.Max(Least, multiplier));
        _objective.FindMode(_position);
    }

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
}
