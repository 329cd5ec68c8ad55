using System.Runtime.CompilerServices;
using System.Text.Json;
using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Setup;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Vectors;

namespace Shoal.AgeStructured.Kernel;

/// <summary>One term of the objective, with its weight and its constants.</summary>
/// <param name="Component">ASAP's name for its kind, such as "catch_age".</param>
/// <param name="Series">The fleet or index, if it has one.</param>
/// <param name="Value">What it adds.</param>
internal sealed record ObjectiveTerm(string Component, string? Series, double Value);

/// <summary>The negative of the objective, less its constants, with its exact gradient. The cost is linear in years, ages and series.</summary>
internal sealed class AgeKernel : ILogDensity
{
    /// <summary>Recruitment deviations are centred before use. This holds their raw mean at zero, and changes nothing else.</summary>
    private const double Centring = 10;

    private readonly AgeProblem _problem;
    private readonly AgeStructuredModel _model;
    private readonly Population _population;
    private readonly Penalties _penalties;
    private readonly SelectedTable[] _fleets,
        _tables;
    private readonly SeriesTerm[] _terms;
    private readonly double[][] _curveSlopes,
        _curvePulls,
        _curveInputs,
        _logF,
        _fishingPulls,
        _catchabilityPulls;
    private readonly double[] _deviationPulls,
        _fishingPrecisions,
        _walkPrecisions;
    private readonly int[] _tops;

    /// <summary>By index and year, whether q takes a step.</summary>
    private readonly bool[][] _walks;

    public AgeKernel(AgeProblem problem)
    {
        (_problem, _model, Layout) = (problem, problem.Model, DensityLayout.Dense(problem.Coordinates.Count));
        (_population, _penalties) = (new(History = new(_model)), new(problem));
        _fleets = [.. _model.Fleets.Select(fleet => new SelectedTable(History, fleet.Curves))];
        SelectedTable[] indices = [.. _model.Indices.Select(index => index.Fleet is int fleet ? _fleets[fleet] : new(History, [index.Curve!.Value]))];
        _tables = [.. _fleets.Union(indices)];
        _curveSlopes = [.. _model.Curves.Select(_ => new double[Selectivity.Limbs.Length * _model.AgeCount])];
        _curveInputs = [.. _model.Curves.Select(curve => double.NaN.Repeated(curve.Parameters.Length))];
        (_curvePulls, _tops) = ([.. _model.Curves.Select(_ => new double[_model.AgeCount])], new int[_model.Curves.Length]);
        (_logF, _fishingPulls, _catchabilityPulls) = (ByYear(_fleets.Length), ByYear(_fleets.Length), ByYear(indices.Length));
        (_deviationPulls, _fishingPrecisions, _walkPrecisions) = (
            new double[_model.YearCount],
            [.. _model.Fleets.Select(fleet => fleet.Walk.Precision)],
            [.. _model.Indices.Select(index => index.Walk.Precision)]
        );
        _walks =
        [
            .. _model.Indices.Select(index =>
                Arrays.Tabulate(_model.YearCount, y => index.Walk.IsEstimated && !double.IsNaN(index.Data.Totals[y]) && y > index.Data.Years.First())
            ),
        ];
        _terms =
        [
            .. problem.Series.Select(series =>
                series.Kind == SeriesKind.Index
                    ? new SeriesTerm(series, _population, indices[series.Place], _catchabilityPulls[series.Place])
                    : new SeriesTerm(series, _population, _fleets[series.Place], _fishingPulls[series.Place])
            ),
        ];

        double[][] ByYear(int count) => Arrays.Tabulate(count, _ => new double[History.Stride]);
    }

    public DensityLayout Layout { get; }

    /// <summary>The stock at the last position that was evaluated.</summary>
    public History History { get; }

    /// <summary>By fleet and year, the log of the fitted over the observed landings there.</summary>
    public IEnumerable<double[]> CatchResiduals => _terms.Take(_fleets.Length).Select(term => term.Residuals);

    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient) => Evaluate(position, gradient, withValue: true);

    public void Gradient(ReadOnlySpan<double> position, Span<double> gradient) => Evaluate(position, gradient, withValue: false);

    /// <summary>Evaluates a position, and gives every term there.</summary>
    public ObjectiveTerm[] Terms(double[] position)
    {
        Evaluate(position, new double[position.Length]);
        return
        [
            .. _problem.Series.Zip(_terms, (series, term) =>
                new ObjectiveTerm(series.Kind.Word(), series.Name, term.TotalConstant + term.TotalValue)
            ),
            .. _problem.Series.Zip(_terms, (series, term) =>
                new ObjectiveTerm(series.Kind.Word() + "_age", series.Name, term.AgeConstant + term.AgeValue)
            ),
            .. Enum.GetValues<PenaltyKind>()
                .Select(kind => new ObjectiveTerm(
                    JsonNamingPolicy.SnakeCaseLower.ConvertName(kind.ToString()),
                    null,
                    _penalties.Constants[(int)kind] + _penalties.Values[(int)kind]
                )),
        ];
    }

    [MethodImpl(Lanes.Hot)]
    private double Evaluate(ReadOnlySpan<double> position, Span<double> gradient, bool withValue)
    {
        int years = _model.YearCount;
        double mean = Columns.Mean(position.Slice(_problem.RecruitsAt, years)),
            steepness = position[_problem.SteepnessAt],
            objective = 0.5 * Centring * years * mean * mean;
        gradient.Clear();
        Array.Clear(_penalties.Values);
        SetSelectivity(position);
        SetScales(position);
        Columns.Affine(position.Slice(_problem.RecruitsAt, years), 1, -mean, History.Deviations.AsSpan(0, years));
        for (int a = 1; a < _model.AgeCount; a++)
        {
            History.Numbers[History.At(0, a)] = _model.FirstNumbers.Values![a] * Math.Exp(position[_problem.NumbersAt + a - 1]);
        }

        StockRecruit curve = History.Curve = StockRecruit.Of(_model, Math.Exp(position[_problem.ScalerAt]), steepness, _problem.UnfishedSpr);
        _population.Forward(_fleets);
        foreach (SeriesTerm term in _terms)
        {
            term.Evaluate(withValue);
            objective += term.TotalValue + term.AgeValue;
        }

        _penalties.AddSingles(position, gradient);
        _penalties.AddRecruitment(_population, _deviationPulls);
        _penalties.AddFirstNumbers(_population);
        (double onAlpha, double onBeta) = _population.Backward(_fleets, _fishingPulls);
        gradient[_problem.ScalerAt] += onAlpha + (curve.Beta * onBeta);
        gradient[_problem.SteepnessAt] +=
            (onAlpha * ((1 / steepness) - (5 / ((5 * steepness) - 1)))) - (onBeta * 4 * curve.Ssb0 / (((5 * steepness) - 1) * ((5 * steepness) - 1)));
        Columns.Combine(1, _deviationPulls, 1, _population.NumbersPull.AsSpan(0, years), 0, _deviationPulls);
        Columns.Affine(_deviationPulls, 1, (Centring * mean) - Columns.Mean(_deviationPulls), gradient.Slice(_problem.RecruitsAt, years));
        for (int a = 1; a < _model.AgeCount; a++)
        {
            gradient[_problem.NumbersAt + a - 1] = _population.NumbersPull[History.At(0, a)];
        }

        PullScales(position, gradient);
        PullSelectivity(gradient);
        Columns.Affine(gradient, -1, 0, gradient);
        return -(objective + Columns.Sum(_penalties.Values));
    }

    [MethodImpl(Lanes.Hot)]
    private void SetSelectivity(ReadOnlySpan<double> position)
    {
        for (int c = 0; c < _tops.Length; c++)
        {
            ReadOnlySpan<double> own = position.Slice(_problem.CurveAt[c], _curveInputs[c].Length);
            Array.Clear(_curvePulls[c]);
            if (!own.SequenceEqual(_curveInputs[c]))
            {
                own.CopyTo(_curveInputs[c]);
                _tops[c] = _model.Curves[c].Evaluate(own, History.Curves[c], _curveSlopes[c]);
            }
        }

        foreach (SelectedTable table in _tables)
        {
            table.Fill();
        }
    }

    /// <summary>Each fleet's F and each index's q.</summary>
    [MethodImpl(Lanes.Hot)]
    private void SetScales(ReadOnlySpan<double> position)
    {
        int years = _model.YearCount;
        for (int f = 0; f < _logF.Length; f++)
        {
            (double[] logF, bool[] isStep, bool[] isOpen, int at) = (_logF[f], _problem.IsStep[f], _problem.IsOpen[f], _problem.FishingAt[f]);
            for (int y = 0; y < years; y++)
            {
                logF[y] = position[at + y] + (isStep[y] ? logF[y - 1] : 0);
            }

            Columns.Exp(logF, 1, 0, History.Multipliers[f]);
            for (int y = isOpen.AsSpan().IndexOf(false); y >= 0 && y < years; y++)
            {
                History.Multipliers[f][y] *= isOpen[y] ? 1 : 0;
            }

            Array.Clear(_fishingPulls[f]);
        }

        for (int i = 0; i < _walks.Length; i++)
        {
            (int at, bool[] walks, double[] catchabilities) = (_problem.CatchabilityAt[i], _walks[i], History.Catchabilities[i]);
            double q = Math.Exp(position[at]);
            for (int y = 0; y < years; y++)
            {
                catchabilities[y] = q = walks[y] ? q * Math.Exp(position[++at]) : q;
            }

            Array.Clear(_catchabilityPulls[i]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void PullScales(ReadOnlySpan<double> position, Span<double> gradient)
    {
        double highest = 0;
        for (int c = 0; c < _tops.Length; c++)
        {
            highest = double.MaxNumber(highest, History.Curves[c][_tops[c]]);
        }

        for (int f = 0; f < _logF.Length; f++)
        {
            (double[] logF, double[] pulls, double[] multipliers, int[] curves, bool[] isStep) = (
                _logF[f],
                _fishingPulls[f],
                History.Multipliers[f],
                _model.Fleets[f].Curves,
                _problem.IsStep[f]
            );
            if (
                _fishingPrecisions[f] == 0
                && !isStep.Contains(true)
                && Columns.Range(multipliers.AsSpan(0, curves.Length)).Max * highest <= _model.MaxF
            )
            {
                Span<double> own = gradient.Slice(_problem.FishingAt[f], curves.Length);
                Columns.Combine(1, own, 1, pulls.AsSpan(0, own.Length), 0, own);
                continue;
            }

            for (int y = curves.Length - 1, at = _problem.FishingAt[f]; y >= 0; y--)
            {
                double apical = multipliers[y] * History.Curves[curves[y]][_tops[curves[y]]],
                    change = y > 0 && _fishingPrecisions[f] > 0 ? _penalties.Add(PenaltyKind.FDevs, _fishingPrecisions[f], logF[y] - logF[y - 1]) : 0,
                    excess = apical > _model.MaxF ? apical * _penalties.Add(PenaltyKind.FMax, 2000, apical - _model.MaxF) : 0,
                    pull = pulls[y] + change + excess;
                gradient[at + y] += pull;
                if (excess != 0)
                {
                    _curvePulls[curves[y]][_tops[curves[y]]] += excess;
                }

                if (y > 0)
                {
                    pulls[y - 1] += (isStep[y] ? pull : 0) - change;
                }
            }
        }

        for (int i = 0; i < _walks.Length; i++)
        {
            (bool[] walks, double[] pulls, double later) = (_walks[i], _catchabilityPulls[i], 0);
            int at = _problem.CatchabilityAt[i] + walks.AsSpan().Count(true);
            for (int y = walks.Length - 1; y >= 0; y--)
            {
                later += pulls[y];
                if (walks[y])
                {
                    gradient[at] = later + _penalties.Add(PenaltyKind.QDevs, _walkPrecisions[i], position[at--]);
                }
            }

            gradient[at] += later;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void PullSelectivity(Span<double> gradient)
    {
        foreach (SelectedTable table in _tables)
        {
            table.Gather(_curvePulls);
        }

        for (int c = 0; c < _tops.Length; c++)
        {
            (double[] pulls, double[] slopes, int count) = (_curvePulls[c], _curveSlopes[c], _curveInputs[c].Length);
            for (int k = 0, at = _problem.CurveAt[c]; k < count; k++)
            {
                bool isOwn = _model.Curves[c].Form == SelectivityForm.ByAge;
                double sum = isOwn ? pulls[k] : 0;
                for (int a = 0; !isOwn && a < pulls.Length; a++)
                {
                    sum += pulls[a] == 0 ? 0 : pulls[a] * (slopes[(a * count) + k] - slopes[(_tops[c] * count) + k]);
                }

                gradient[at + k] += sum;
            }
        }
    }
}
