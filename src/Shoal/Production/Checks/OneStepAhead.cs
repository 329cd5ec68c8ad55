using Shoal.Numerics;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;
using Shoal.Production.Results;
using Shoal.Production.Setup;
using Shoal.Production.Simulation;

namespace Shoal.Production.Checks;

/// <summary>
/// The error of predicting each observation from all that came before it, in standard deviations. A Kalman filter runs on the
/// model made linear in logs about its posterior medians. The parameters are learnt along with the states, starting from their
/// priors, so a bias cannot hide in a catchability that was fitted to all the years. The variances stay at their medians, and the
/// walls are left out.
/// </summary>
internal sealed class OneStepAhead
{
    private const double Step = 1e-5,
        VagueVariance = 25;

    private readonly ProductionProblem _problem;
    private readonly Realisation _centre;
    private readonly KalmanFilter _filter;

    /// <summary>For each of the filter's variables, how to move it by a step in the centre. Years share a ring of them.</summary>
    private readonly Action<double>?[] _movers;
    private readonly int _ring,
        _firstState;

    private OneStepAhead(PosteriorDraws draws)
    {
        (_problem, _centre) = (draws.Problem, Realisation.Of(draws, column => Ordering.Quantiles(column, 0.5)[0]));
        Parameter[] learnt =
        [
            .. _problem
                .Parameters.Where(parameter => parameter.IsFree)
                .Except([_problem.ProcessVariance, .. _problem.Observed.Select(series => series.Variance)]),
        ];
        (_firstState, _ring) = (learnt.Length, 2 + (_problem.Model.Auxiliary?.Lag ?? 0));
        _movers = new Action<double>?[_firstState + (2 * _ring)];
        _filter = new KalmanFilter(_movers.Length);
        foreach ((int i, Parameter parameter) in learnt.Index())
        {
            (double mean, double variance) = LogMoments(parameter.Prior, Math.Log(_centre[parameter]));
            _filter.Define(i, new double[_movers.Length], mean - Math.Log(_centre[parameter]), variance);
            _movers[i] = step => _centre[parameter] *= Math.Exp(step);
        }
    }

    /// <summary>By series, one for each of its years. The first value to be seen with a vague catchability only sets that, and has NaN.</summary>
    public static Dictionary<string, double[]> Residuals(PosteriorDraws draws) => new OneStepAhead(draws).Run();

    /// <summary>A flat or vague prior is nothing like a normal, and stands in only for its width.</summary>
    private static (double Mean, double Variance) LogMoments(Prior prior, double posterior)
    {
        if (!prior.IsInformative)
        {
            return (posterior, Math.Min(VagueVariance, Math.Pow(Math.Log(prior.Upper / prior.Lower), 2) / 12));
        }

        double[] logs = [.. Enumerable.Range(0, 100).Select(i => Math.Log(prior.Quantile((i + 0.5) / 100)))];
        return (Columns.Mean(logs), Columns.Variance(logs));
    }

    private Dictionary<string, double[]> Run()
    {
        ObservedSeries[] all = [.. _problem.IndicesInFitOrder.OrderBy(index => index.Timing), .. _problem.Auxiliary];
        Dictionary<string, double[]> residuals = all.ToDictionary(series => series.Name, series => new double[series.Years.Length]);
        HashSet<Parameter> unset = [.. all.Select(series => series.Scale).Where(scale => scale.IsFree && !scale.Prior.IsInformative)];
        DefineBiomass(0);
        for (int t = 0, year = _problem.Data.FirstYear; all.Any(series => series.Years[^1] >= year); t++, year++)
        {
            DefineCatchError(t);
            DefineBiomass(t + 1);
            foreach (DepletionPrior prior in _problem.Model.Depletion.Where(prior => prior.Year == year))
            {
                Observe(() => _centre.Status(prior.Of, t), prior.Median, prior.SdLog * prior.SdLog, weight: 1);
            }

            foreach (ObservedSeries series in all)
            {
                if (Array.BinarySearch(series.Years, year) is >= 0 and int i)
                {
                    double residual = Observe(() => _centre.Expected(series, t), series.Series[year], _centre.Variance(series, t), series.Weight);
                    residuals[series.Name][i] = unset.Remove(series.Scale) ? double.NaN : residual;
                }
            }
        }

        return residuals;
    }

    private void DefineBiomass(int t)
    {
        int variable = _firstState + (t % _ring);
        _filter.Define(
            variable,
            Slopes(() => _centre.Median(t)),
            Math.Log(_centre.Median(t) / _centre.Depletion[t]),
            Math.Pow(_centre.ProcessSd(t), 2)
        );
        _movers[variable] = step => _centre.Depletion[t] *= Math.Exp(step);
    }

    /// <summary>Under-reporting is half-normal, and enters by its mean and variance.</summary>
    private void DefineCatchError(int t)
    {
        int variable = _firstState + _ring + (t % _ring);
        double sd = _problem.CatchSds[t],
            mean = _problem.Model.CatchUnderReported ? sd * Math.Sqrt(2 / Math.PI) : 0;
        _filter.Define(variable, new double[_movers.Length], mean - _centre.CatchErrors[t], (sd * sd) - (mean * mean));
        _movers[variable] = step => _centre.CatchErrors[t] += step;
    }

    private double Observe(Func<double> expected, double value, double variance, double weight) =>
        _filter.Observe(Slopes(expected), Math.Log(value / expected()), variance, weight);

    /// <summary>The derivatives of a function's log by the filter's variables, by central differences.</summary>
    private double[] Slopes(Func<double> function) =>
        Array.ConvertAll(
            _movers,
            move =>
            {
                move?.Invoke(Step);
                double above = function();
                move?.Invoke(-2 * Step);
                double below = function();
                move?.Invoke(Step);
                return Math.Log(above / below) / (2 * Step);
            }
        );
}
