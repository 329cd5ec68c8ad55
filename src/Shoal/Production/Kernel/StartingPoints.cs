using Shoal.Numerics;
using Shoal.Numerics.Priors;
using Shoal.Production.Setup;

namespace Shoal.Production.Kernel;

/// <summary>Scattered, plausible positions: parameters from their priors, the states that follow, and catchabilities that fit those.</summary>
internal sealed class StartingPoints
{
    private const double LeastDepletion = 0.15;

    private readonly ProductionProblem _problem;

    /// <summary>By slot, the range of each parameter's log for starting a chain, and for searching the whole prior.</summary>
    private readonly (double Low, double High)[] _central,
        _wide;
    private readonly double[] _catches;

    public StartingPoints(ProductionProblem problem)
    {
        _problem = problem;
        _central = [.. problem.Parameters.Select(parameter => Range(parameter, tail: 0.1, widening: 0))];
        _wide = problem.HasProcessError ? _central : [.. problem.Parameters.Select(parameter => Range(parameter, tail: 0.0005, widening: 2))];
        _catches = [.. problem.Catches.Select(value => Math.Exp(Special.Snap(Math.Log(value / problem.Unit))))];
    }

    /// <summary>A start at which the stock survives its catches, if a larger K or r can bring that about.</summary>
    public void Draw(ProductionKernel kernel, RandomStream random, Span<double> position)
    {
        double[] logs = [.. _central.Select(range => random.Uniform(range.Low, range.High))],
            path = new double[_problem.StateCount];
        for (int attempt = 0; !Project(logs, path) && attempt < 25; attempt++)
        {
            Raise(_problem.K, 0.2);
            Raise(_problem.Rate, attempt < 10 ? 0 : 0.1);
            Raise(_problem.First, _problem.First.KPower * 0.2);
        }

        Complete(kernel, logs, path, position);

        void Raise(Parameter parameter, double step) =>
            logs[parameter.Slot] = Math.Max(
                logs[parameter.Slot],
                Math.Min(logs[parameter.Slot] + step, parameter.LogOf(parameter.Prior.Upper) - 0.02)
            );
    }

    /// <summary>A point from nearly anywhere in the priors. Half are uniform on the natural scale, to reach the upper tails too.</summary>
    public void DrawAnywhere(ProductionKernel kernel, RandomStream random, Span<double> position)
    {
        bool natural = random.Uniform() < 0.5;
        double[] logs =
        [
            .. _wide.Select(range =>
                natural ? Math.Log(random.Uniform(Math.Exp(range.Low), Math.Exp(range.High))) : random.Uniform(range.Low, range.High)
            ),
        ];
        var path = new double[_problem.StateCount];
        if (!Project(logs, path) && _problem.K.IsFree)
        {
            // Narrow peaks lie where the stock only just survives, so a collapse is moved to a little past that edge.
            double edge = Special.RootOfIncreasing(Survival, logs[0], _wide[0].High, tolerance: 1e-4);
            Survival(edge + Math.Pow(10, random.Uniform(-4, -1)));
        }

        Complete(kernel, logs, path, position);

        double Survival(double logK)
        {
            logs[0] = logK;
            return Project(logs, path) ? 1 : -1;
        }
    }

    /// <summary>The position with these logs of the parameters, by slot, except that the variances take the middle of their ranges.</summary>
    public double[] At(ProductionKernel kernel, ReadOnlySpan<double> given)
    {
        double[] logs = given[.._central.Length].ToArray(),
            path = new double[_problem.StateCount],
            position = new double[kernel.Layout.Dimension];
        foreach (int slot in kernel.Layout.Scales.Select(scale => kernel.Priors.Free[scale].Slot))
        {
            logs[slot] = 0.5 * (_central[slot].Low + _central[slot].High);
        }

        Project(logs, path);
        Complete(kernel, logs, path, position);
        return position;
    }

    /// <summary>The middle of an informative prior; for a flat or vague one, the parameter's typical range as far as the prior allows it.</summary>
    private static (double Low, double High) Range(Parameter parameter, double tail, double widening)
    {
        Prior prior = parameter.Prior;
        if (prior.IsFixed)
        {
            return parameter.IsZero ? (0, 0) : (parameter.LogOf(prior.A), parameter.LogOf(prior.A));
        }

        bool flat = prior.Family is PriorFamily.Uniform or PriorFamily.LogUniform;
        if (prior.IsInformative)
        {
            return (parameter.LogOf(prior.Quantile(tail)), parameter.LogOf(prior.Quantile(1 - tail)));
        }

        double lower = parameter.LogOf(flat ? prior.Lower : prior.Quantile(1e-4)),
            upper = parameter.LogOf(flat ? prior.Upper : prior.Quantile(1 - 1e-4));
        double margin = Math.Min(0.5, (upper - lower) / 4);
        return (
            Math.Clamp(Math.Log(parameter.Typical.Low) - widening, lower + (margin / 10), upper - margin),
            Math.Clamp(Math.Log(parameter.Typical.High) + widening, lower + margin, upper - (margin / 10))
        );
    }

    /// <summary>Fills in ln P without process error, held above a floor. False if the floor was needed.</summary>
    private bool Project(double[] logs, double[] path)
    {
        SurplusCurve curve = _problem.Growth.CurveAt(Math.Exp(logs[_problem.Rate.Slot]), _problem.Growth.M(Math.Exp(logs[_problem.Shape.Slot])));
        double depletion = Math.Exp(path[0] = logs[_problem.First.Slot] - (_problem.First.KPower * logs[0])),
            perK = Math.Exp(-logs[0]);
        double floor = _problem.HasProcessError ? Math.Min(LeastDepletion, 0.5 * depletion) : 0.01 * depletion;
        bool survives = true;
        for (int t = 1; t < path.Length; t++)
        {
            depletion = curve.Remaining(depletion, _catches[t - 1] * perK);
            survives &= depletion > floor;
            path[t] = Math.Log(depletion = depletion > floor ? depletion : floor);
        }

        return survives;
    }

    private void Complete(ProductionKernel kernel, double[] logs, double[] path, Span<double> position)
    {
        int start = _problem.Data.FirstYear;
        foreach (ObservedSeries index in _problem.IndicesInFitOrder)
        {
            Match(index, index.Years.Average(year => index.LogValue(year) - path[year - start]) - logs[0]);
        }

        foreach (ObservedSeries series in _problem.Auxiliary.Where(_ => _problem.Model.Auxiliary!.Type == AuxiliaryType.Effort))
        {
            Match(series, Math.Log(series.Years.Average(year => Math.Exp(series.LogValue(year) + logs[0] + path[year - start]))));
        }

        position.Clear();
        kernel.Priors.ToPosition(logs, position);
        for (int t = 0; t < path.Length && _problem.HasProcessError; t++)
        {
            position[kernel.Priors.Free.Length + (t * kernel.StateStride)] = path[t];
        }

        void Match(ObservedSeries series, double best)
        {
            Parameter scale = series.Scale;
            double lower = scale.LogOf(scale.Prior.Lower),
                upper = scale.LogOf(scale.Prior.Upper),
                margin = Math.Min(0.05, (upper - lower) / 4);
            logs[scale.Slot] = Math.Clamp(best, lower + margin, upper - margin);
        }
    }
}
