using Shoal.Numerics;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production.Results;

/// <summary>How the model fits one index or auxiliary series.</summary>
internal sealed class SeriesFit
{
    private readonly PosteriorDraws _draws;
    private readonly ObservedSeries _series;
    private readonly List<YearEstimate> _observed = [];
    private readonly List<YearEstimate> _fitted = [];
    private readonly List<YearEstimate> _residuals = [];
    private readonly List<YearEstimate> _catchabilities = [];
    private readonly double[] _column;
    private readonly double[] _work;

    /// <summary>The estimated variance at each draw.</summary>
    private readonly double[] _variance;
    private readonly PosteriorSummary? _sd;
    private readonly Influence _influence;

    /// <summary>Where errors are correlated, the log residuals of each year at every draw.</summary>
    private readonly List<double[]> _errors = [];

    public SeriesFit(PosteriorDraws draws, ObservedSeries series)
    {
        bool isIndex = series.IsIndex;
        _draws = draws;
        _series = series;
        _influence = new Influence(isIndex ? draws.Count : 0);
        _column = new double[draws.Count];
        _work = new double[draws.Count];
        _variance = new double[draws.Count];
        Deviance = new double[isIndex ? draws.Count : 0];
        if (draws.Quantities.TryGetValue(isIndex ? QuantityNames.Tau(series.Name) : QuantityNames.Eta, out _sd))
        {
            Columns.Multiply(_sd.Draws.Span, _sd.Draws.Span, _variance);
        }

        // An index is also fitted through its gaps, for a continuous line.
        IEnumerable<int> fittedYears = isIndex
            ? Enumerable.Range(series.Years[0], series.Years[^1] - series.Years[0] + 1)
            : series.Years;
        foreach (int year in fittedYears)
        {
            Add(year);
        }

        if (series.Correlated is { } correlated)
        {
            AddCorrelated(correlated);
        }
    }

    public string Name => _series.Name;

    public IEnumerable<YearEstimate> Years => _observed.Concat(_fitted).Concat(_residuals).Concat(_catchabilities);

    /// <summary>The mean square of the residuals, each over its standard deviation. Near 1 or less if the stated error is right.</summary>
    public double MeanSquare { get; private set; }

    public int Count => _series.Years.Length;

    /// <summary>The deviance of the log index at each draw.</summary>
    public double[] Deviance { get; }

    /// <summary>Its deviance at the posterior means of each log fitted value and of tau.</summary>
    public double PlugInDeviance { get; private set; }

    public List<PointwiseFit> Pointwise { get; } = [];

    /// <summary>The criteria over the indices; null if there are none.</summary>
    public static InformationCriteria? Criteria(PosteriorDraws draws, IReadOnlyList<SeriesFit> fits)
    {
        SeriesFit[] indices = [.. fits.Where(fit => fit._series.IsIndex)];
        if (indices.Length == 0)
        {
            return null;
        }

        // The criteria are those of the indices on their natural scale, as in JAGS, so each value adds 2·ln value.
        double jacobian = draws.Problem.Indices.Sum(index =>
            2 * index.Weight * index.Years.Sum(year => Math.Log(index.Series[year]))
        );
        double[] deviance = jacobian.Repeated(draws.Count);
        var influence = new Influence(draws.Count);
        foreach (SeriesFit index in indices)
        {
            Columns.Combine(1, deviance, 1, index.Deviance, 0, deviance);
            influence.Add(index._influence);
        }

        PosteriorSummary summary = new Summariser(draws.Run.Chains, draws.Run.DrawsPerChain).Summarise(deviance);
        double plugIn = jacobian + indices.Sum(index => index.PlugInDeviance);
        return new InformationCriteria(summary, plugIn, [.. indices.SelectMany(index => index.Pointwise)], jacobian)
        {
            Mcse = influence.Errors(deviance, draws.Run.Chains),
        };
    }

    private void Add(int year)
    {
        int t = year - _draws.Problem.Data.FirstYear;
        if (_series.Drifts)
        {
            _draws.Catchability(_series, t, _column);
            _catchabilities.Add(_draws.Estimate(QuantityNames.Catchability, Name, t, _column));
        }

        _draws.Predict(_series, t, _column, _work);

        YearEstimate fitted = _draws.Estimate(QuantityNames.Fitted, Name, t, _column);
        _fitted.Add(fitted);
        double value = _series.Series[year];
        if (double.IsNaN(value))
        {
            return;
        }

        double known = _series.KnownVariance(year);
        double sd = Math.Sqrt(known + Math.Pow(_sd?.Median ?? 0, 2));
        var observed = Interval.LogNormal(value, sd, _draws.Problem.Model.Level);
        double residual = Math.Log(value / fitted.Estimate);
        Columns.Log(_column, 1 / value, 0, _column);
        _observed.Add(new YearEstimate(QuantityNames.Observed, Name, year, value, sd, observed.Lower, observed.Upper));
        double spread = Math.Sqrt(Columns.Variance(_column));
        _residuals.Add(
            new(
                QuantityNames.Residual,
                Name,
                year,
                residual,
                spread,
                Math.Log(value / fitted.Upper),
                Math.Log(value / fitted.Lower)
            )
        );
        MeanSquare += residual * residual / (sd * sd * Count);
        if (_series.Correlated is not null)
        {
            _errors.Add([.. _column]);
        }
        else if (_series.IsIndex)
        {
            AddLikelihood(known);
            AddPoint();
        }
    }

    /// <summary>The deviance is that of the independent components. A year's own density is that given all the others (Bürkner et al., 2021).</summary>
    private void AddCorrelated(CorrelatedErrors correlated)
    {
        double[][] scores = correlated.Components(_errors);
        double[][] precisions = Array.ConvertAll(correlated.Variances, known =>
            Array.ConvertAll(_variance, estimated => 1 / (known + estimated))
        );
        for (int k = 0; k < scores.Length; k++)
        {
            scores[k].CopyTo(_column, 0);
            AddLikelihood(correlated.Variances[k]);
            Columns.Multiply(scores[k], precisions[k], scores[k]);
        }

        for (int i = 0; i < scores.Length; i++)
        {
            double[] score = correlated.OfYear(i, scores);
            double[] precision = Columns.Mix(precisions, k => Math.Pow(correlated.Vectors[i, k], 2));
            Columns.Multiply(score, score, score);
            Columns.Divide(score, precision, score);
            Columns.Log(precision, 1, 0, precision);
            Columns.Combine(
                -0.5 * _series.Weight,
                score,
                0.5 * _series.Weight,
                precision,
                -0.5 * _series.Weight * Special.LogTwoPi,
                _column
            );
            AddPoint();
        }
    }

    /// <summary>From the log residuals in <see cref="_column"/>, which become log densities. An index's weight multiplies its log-likelihood here too.</summary>
    private void AddLikelihood(double knownVariance)
    {
        double plugInVariance = knownVariance + Math.Pow(_sd?.Mean ?? 0, 2);
        double weight = _series.Weight;
        double residual = Columns.Mean(_column);
        double score = residual / plugInVariance;
        PlugInDeviance += weight * (Special.LogTwoPi + Math.Log(plugInVariance) + (residual * score));
        Columns.Combine(1, _influence.PlugIn, 2 * weight * score, _column, 0, _influence.PlugIn);
        if (_sd is not null)
        {
            Columns.Combine(
                1,
                _influence.PlugIn,
                2 * weight * _sd.Mean * ((1 / plugInVariance) - (score * score)),
                _sd.Draws.Span,
                0,
                _influence.PlugIn
            );
        }

        Columns.Affine(_variance, 1, knownVariance, _work);
        Columns.Multiply(_column, _column, _column);
        Columns.Divide(_column, _work, _column);
        Columns.Log(_work, 1, 0, _work);
        Columns.Combine(-0.5 * weight, _column, -0.5 * weight, _work, -0.5 * weight * Special.LogTwoPi, _column);
        Columns.Combine(1, Deviance, -2, _column, 0, Deviance);
    }

    /// <summary>Adds the pointwise criteria of one observation, whose log densities are in <see cref="_column"/>.</summary>
    private void AddPoint()
    {
        Pointwise.Add(PointwiseFit.Of(_column, _draws.Run.Chains));
        _influence.Add(_column, Pointwise[^1], _work);
    }
}
