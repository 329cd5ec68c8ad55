using Shoal.Advice;
using Shoal.Data;
using Shoal.Families.Latent;
using Shoal.Numerics;
using Shoal.Numerics.Laplace;
using static Shoal.Numerics.Derivatives.Expr;

namespace Shoal.Continuous;

/// <summary>
/// SPiCT's management. A scenario multiplies F once, as the interval starts. The parameters stay at their estimates, and the states
/// and their errors are worked out again.
/// </summary>
internal sealed class Scenarios : ManagementAdvice
{
    private readonly ContinuousProblem _problem;
    private readonly LaplaceObjective _objective;
    private readonly double[] _position;
    private readonly Formulas _formulas;
    private readonly ParameterErrors? _errors;
    private readonly ParameterErrors _fitted;
    private readonly IEnumerable<Message> _warnings;

    public Scenarios(ContinuousFit fit, ProjectionSettings settings)
    {
        _problem = fit.Setup.Model.Managed(settings).Problem;
        (StockEquations stock, TimeGrid grid, bool asSpict) = (
            _problem.Stock,
            _problem.Grid,
            _problem.Model.FollowsSpict
        );
        (int start, int end) = (_problem.ManagedFrom, _problem.Evaluated);
        _objective = new(_problem.Latent.Model) { Precision = Precision.Differencing };
        _position = _problem.Latent.Model.Start();
        _fitted = fit.Maximum.Errors.Parameters;
        Array.ForEach(fit.Maximum.Box.Free, place => _position[place] = fit.Maximum.Best.Position[place]);

        // What is known of the parameters changes only if there is a further catch, or an index within the interval.
        _errors =
            grid[start] < _problem.Data.End - Data.TimedValue.Moment ? null
            : _problem.Used.Length == fit.Setup.Used.Length ? _fitted
            : Remeasured();
        var outputs = new Outputs(_problem, fit.Outputs.IsStochastic);
        Outputs forBiomass = asSpict && fit.AtMaximum[QuantityNames.M].Value <= 1 ? new(_problem, false) : outputs;
        bool isMsyOfSpict = asSpict && _problem.Model.Common.Points.IsMsy;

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
                    .. Enumerable
                        .Range(start, _problem.ManagedTo - start)
                        .Select(_problem.InLastYear)
                        .SelectMany(same => stock.CatchesOver(grid[same], grid[same + 1])),
                ])
            ),
        ]);
        (double Value, double Se)[] now = At(1);
        Fitted[] between =
        [
            .. stock
                .Observations.Where(one => one.Series == TimedData.CatchName)
                .Skip(fit.Setup.Data.Catch.Values.Count(one => one.Value > 0)),
        ];
        double taken = new Formulas(between.Select(one => one.Term.Law.Parts[0]))
            .Values(_position, _objective.Joint.State)
            .Sum(Math.Exp);
        _warnings =
        [
            .. SpictTraps.OfAdvice(_problem.Model),
            .. fit.Setup.Model.Management.Doubts(fit.Setup.Data, settings, between.Sum(one => one.Value.Value), taken),
        ];

        // With regimes, SPiCT takes the lower 95% limit of the second regime's Fmsy by mistake.
        double mistake = isMsyOfSpict && _problem.RegimeCount > 1 ? Special.NormalQuantile(0.975) * now[8].Se : 0;
        Now = new(now[5], now[6].Se, now[7].Value, now[8].Value - mistake, now[9].Value);
    }

    protected override Outset Now { get; }

    protected override IReadOnlyList<ManagementRule> Own => _problem.Model.Management.Scenarios;

    public OwnAdvice Advice() =>
        Advice(
            _problem.Model,
            (_problem.Grid[_problem.ManagedFrom], _problem.Grid[_problem.ManagedTo]),
            _problem.Grid[_problem.Evaluated],
            _warnings
        );

    protected override double LogCatch(double multiplier)
    {
        MoveTo(multiplier);
        _objective.Complete();
        return _formulas.Values(_position, _objective.Joint.State)[0];
    }

    protected override (double Value, double Se)[] At(double multiplier)
    {
        MoveTo(multiplier);
        ParameterErrors errors = _errors ?? Remeasured();
        return double.IsFinite(_objective.FindMode(_position))
            ? new LaplaceErrors(_objective, errors).Of(_formulas)
            : Arrays.Tabulate(_formulas.Count, _ => (double.NaN, double.NaN));
    }

    /// <summary>With a catch that the fit did not expect, its estimates may no longer be near a maximum. Their old errors then serve.</summary>
    private ParameterErrors Remeasured() =>
        new ParameterErrors(_objective, _position, _fitted.Coordinates) is { IsMaximum: true } errors
            ? errors
            : _fitted;

    private void MoveTo(double multiplier)
    {
        _position[_problem.Parameters.LogMultiplier.Place] = Math.Log(Math.Max(Least, multiplier));
        _objective.FindMode(_position);
    }
}
