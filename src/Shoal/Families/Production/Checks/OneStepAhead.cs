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
/// soft bounds are left out.
/// </summary>
internal sealed class OneStepAhead
{
    private const double Step = 1e-5;
    private const double VagueVariance = 25;

    private readonly ProductionProblem _problem;
    private readonly Realisation _centre;
    private readonly KalmanFilter _filter;

    /// <summary>
    /// For each of the filter's variables, an action that adds a step to it in the centre. The years reuse a ring buffer of variables.
    /// </summary>
    private readonly Action<double>?[] _perturbations;

    /// <summary>For each index that has a covariance, the independent components of its errors, which are learnt too.</summary>
    private readonly Dictionary<string, double[]> _components = [];
    private readonly int _ring;
    private readonly int _firstState;
    private readonly int _firstWalk;

    private OneStepAhead(PosteriorDraws draws)
    {
        _problem = draws.Problem;
        _centre = Realisation.Of(draws, Ordering.Median);
        IEnumerable<Parameter> persistences = _problem.Stocks.Select(stock => stock.Persistence).OfType<Parameter>();
        Parameter[] learnt = [.. _problem.Free.Except(_problem.Variances).Except(persistences)];
        _firstState = learnt.Length;
        _ring = 3 + (_problem.Model.Auxiliary?.Lag ?? 0);
        _firstWalk = _firstState + (2 * _ring * _problem.Stocks.Length);
        int next = _firstWalk + _problem.WithRandomWalk.Count();
        _perturbations = new Action<double>?[
            next + _problem.Indices.Sum(index => index.Correlated?.Variances.Length ?? 0)
        ];
        _filter = new KalmanFilter(_perturbations.Length);
        foreach (ObservedSeries index in _problem.Indices.Where(index => index.Correlated is not null))
        {
            var components = new double[index.Years.Length];
            _components[index.Name] = components;
            foreach ((int k, double variance) in index.Correlated!.Variances.Index())
            {
                DefineIndependent(next++, 0, variance, step => components[k] += step);
            }
        }

        foreach ((int i, Parameter parameter) in learnt.Index())
        {
            (double mean, double variance) = LogMoments(parameter.Prior, Math.Log(_centre[parameter]));
            DefineIndependent(i, mean - Math.Log(_centre[parameter]), variance, step =>
                _centre[parameter] *= Math.Exp(step)
            );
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

        double[] logs = Arrays.Tabulate(100, i => Math.Log(prior.Quantile((i + 0.5) / 100)));
        return (Columns.Mean(logs), Columns.Variance(logs));
    }

    private Dictionary<string, double[]> Run()
    {
        ObservedSeries[] all = [.. _problem.IndicesInFitOrder.OrderBy(index => index.Timing), .. _problem.Auxiliary];
        Dictionary<string, double[]> residuals = all.ToDictionary(
            series => series.Name,
            series => new double[series.Years.Length]
        );
        HashSet<Parameter> unset =
        [
            .. all.Select(series => series.Scale).Where(scale => scale.IsFree && !scale.Prior.IsInformative),
        ];
        Array.ForEach(_problem.Stocks, stock => DefineBiomass(stock, 0));
        ObservedSeries[] withRandomWalk = [.. all.Where(series => series.WalkVariance is not null)];
        for (int t = 0, year = _problem.Data.FirstYear; all.Any(series => series.Years[^1] >= year); t++, year++)
        {
            bool hasCatch = t < _problem.YearCount;
            if (hasCatch)
            {
                Array.ForEach(_problem.Stocks, stock => DefineCatchError(stock, t));
            }

            if (hasCatch || _problem.CarriesFishingOn)
            {
                Array.ForEach(_problem.Stocks, stock => DefineBiomass(stock, t + 1));
            }

            foreach ((int i, ObservedSeries index) in withRandomWalk.Index().Where(entry => year > entry.Item.Years[0]))
            {
                DefineWalk(_firstWalk + i, index, t);
            }

            foreach (DepletionPrior prior in _problem.Model.Depletion.Where(prior => prior.Year == year))
            {
                Observe(
                    () => _centre.Status(_problem.StockOf(prior), prior.Of, t),
                    prior.Median,
                    prior.SdLog * prior.SdLog,
                    weight: 1
                );
            }

            foreach (ObservedSeries series in all)
            {
                if (Array.BinarySearch(series.Years, year) is >= 0 and int i)
                {
                    double residual = Observe(
                        () => _centre.Expected(series, t) * Math.Exp(SharedError(series, i)),
                        series.Series[year],
                        series.Correlated is null ? _centre.Variance(series, t) : _centre[series.Variance],
                        series.Weight
                    );
                    residuals[series.Name][i] = unset.Remove(series.Scale) ? double.NaN : residual;
                }
            }
        }

        return residuals;
    }

    private double SharedError(ObservedSeries series, int place) =>
        series.Correlated is { } errors
            ? _components[series.Name].Select((component, k) => errors.Vectors[place, k] * component).Sum()
            : 0;

    private void DefineBiomass(StockProblem stock, int t)
    {
        int variable = _firstState + (2 * _ring * stock.Number) + (t % _ring);
        double[] slopes = Slopes(Expected);
        double offset = Math.Log(Expected() / _centre.Depletion[stock.Number][t]);
        _filter.Define(variable, slopes, offset, Math.Pow(_centre.NextDeviation(stock, t).Sd, 2));
        _perturbations[variable] = step => _centre.Depletion[stock.Number][t] *= Math.Exp(step);

        double Expected() => _centre.Median(stock, t) * Math.Exp(_centre.NextDeviation(stock, t).Mean);
    }

    /// <summary>Under-reporting is half-normal, and enters by its mean and variance.</summary>
    private void DefineCatchError(StockProblem stock, int t)
    {
        int variable = _firstState + (2 * _ring * stock.Number) + _ring + (t % _ring);
        double sd = _problem.CatchSds[t];
        double mean = _problem.Model.CatchUnderReported ? sd * Math.Sqrt(2 / Math.PI) : 0;
        double[] errors = _centre.CatchErrors[stock.Number];
        DefineIndependent(variable, mean - errors[t], (sd * sd) - (mean * mean), step => errors[t] += step);
    }

    /// <summary>Defines a variable that depends on none of the others.</summary>
    private void DefineIndependent(int variable, double mean, double variance, Action<double> move)
    {
        _filter.Define(variable, new double[_perturbations.Length], mean, variance);
        _perturbations[variable] = move;
    }

    private void DefineWalk(int variable, ObservedSeries index, int t)
    {
        double[] walk = _centre.Walks[index.Name];
        double[] form = new double[_perturbations.Length];
        form[variable] = 1;
        _filter.Define(variable, form, walk[t - 1] - walk[t], _centre[index.WalkVariance!]);
        _perturbations[variable] = step => walk[t] += step;
    }

    private double Observe(Func<double> expected, double value, double variance, double weight) =>
        _filter.Observe(Slopes(expected), Math.Log(value / expected()), variance, weight);

    /// <summary>The derivatives of a function's log by the filter's variables, by central differences.</summary>
    private double[] Slopes(Func<double> function) => Array.ConvertAll(_perturbations, move =>
        {
            move?.Invoke(Step);
            double above = function();
            move?.Invoke(-2 * Step);
            double below = function();
            move?.Invoke(Step);
            return Math.Log(above / below) / (2 * Step);
        });
}
