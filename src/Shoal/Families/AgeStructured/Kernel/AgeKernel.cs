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
    private readonly SelectedTable[] _fleets;
    private readonly SelectedTable[] _tables;
    private readonly SeriesTerm[] _terms;
    private readonly double[][] _curveSlopes;
    private readonly double[][] _curveAdjoints;
    private readonly double[][] _curveInputs;
    private readonly double[][] _logF;
    private readonly double[][] _fishingAdjoints;
    private readonly double[][] _catchabilityAdjoints;
    private readonly double[] _deviationAdjoints;
    private readonly double[] _fishingPrecisions;
    private readonly double[] _walkPrecisions;
    private readonly int[] _peakAges;

    /// <summary>By index and year, whether q takes a step.</summary>
    private readonly bool[][] _walks;

    public AgeKernel(AgeProblem problem)
    {
        _problem = problem;
        _model = problem.Model;
        Layout = DensityLayout.Dense(problem.Coordinates.Count);
        History = new(_model);
        _population = new(History);
        _penalties = new(problem);
        _fleets = [.. _model.Fleets.Select(fleet => new SelectedTable(History, fleet.Curves))];
        SelectedTable[] indices =
        [
            .. _model.Indices.Select(index =>
                index.Fleet is int fleet ? _fleets[fleet] : new(History, [index.Curve!.Value])
            ),
        ];
        _tables = [.. _fleets.Union(indices)];
        _curveSlopes = [.. _model.Curves.Select(_ => new double[Selectivity.Limbs.Length * _model.AgeCount])];
        _curveInputs = [.. _model.Curves.Select(curve => double.NaN.Repeated(curve.Parameters.Length))];
        _curveAdjoints = [.. _model.Curves.Select(_ => new double[_model.AgeCount])];
        _peakAges = new int[_model.Curves.Length];
        _logF = ByYear(_fleets.Length);
        _fishingAdjoints = ByYear(_fleets.Length);
        _catchabilityAdjoints = ByYear(indices.Length);
        _deviationAdjoints = new double[_model.YearCount];
        _fishingPrecisions = [.. _model.Fleets.Select(fleet => fleet.Walk.Precision)];
        _walkPrecisions = [.. _model.Indices.Select(index => index.Walk.Precision)];
        _walks =
        [
            .. _model.Indices.Select(index =>
                Arrays.Tabulate(_model.YearCount, y =>
                    index.Walk.IsEstimated && !double.IsNaN(index.Data.Totals[y]) && y > index.Data.Years.First()
                )
            ),
        ];
        _terms =
        [
            .. problem.Series.Select(series =>
                series.Kind == SeriesKind.Index
                    ? new SeriesTerm(series, _population, indices[series.Place], _catchabilityAdjoints[series.Place])
                    : new SeriesTerm(series, _population, _fleets[series.Place], _fishingAdjoints[series.Place])
            ),
        ];

        double[][] ByYear(int count) => Arrays.Tabulate(count, _ => new double[History.Stride]);
    }

    public DensityLayout Layout { get; }

    /// <summary>The stock at the last position that was evaluated.</summary>
    public History History { get; }

    /// <summary>By fleet and year, the log of the fitted over the observed landings there.</summary>
    public IEnumerable<double[]> CatchResiduals => _terms.Take(_fleets.Length).Select(term => term.Residuals);

    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient) =>
        Evaluate(position, gradient, withValue: true);

    public void Gradient(ReadOnlySpan<double> position, Span<double> gradient) =>
        Evaluate(position, gradient, withValue: false);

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
        double mean = Columns.Mean(position.Slice(_problem.RecruitsAt, years));
        double steepness = position[_problem.SteepnessAt];
        double objective = 0.5 * Centring * years * mean * mean;
        gradient.Clear();
        Array.Clear(_penalties.Values);
        SetSelectivity(position);
        SetScales(position);
        Columns.Affine(position.Slice(_problem.RecruitsAt, years), 1, -mean, History.Deviations.AsSpan(0, years));
        for (int a = 1; a < _model.AgeCount; a++)
        {
            History.Numbers[History.At(0, a)] =
                _model.FirstNumbers.Values![a] * Math.Exp(position[_problem.NumbersAt + a - 1]);
        }

        var curve = StockRecruit.Of(_model, Math.Exp(position[_problem.ScalerAt]), steepness, _problem.UnfishedSpr);
        History.Curve = curve;
        _population.Forward(_fleets);
        foreach (SeriesTerm term in _terms)
        {
            term.Evaluate(withValue);
            objective += term.TotalValue + term.AgeValue;
        }

        _penalties.AddSingles(position, gradient);
        _penalties.AddRecruitment(_population, _deviationAdjoints);
        _penalties.AddFirstNumbers(_population);
        (double alphaAdjoint, double betaAdjoint) = _population.Backward(_fleets, _fishingAdjoints);

        // α = 4h·R0/(5h − 1) and β = SSB0·(1 − h)/(5h − 1) are both proportional to the scaler.
        // By steepness h, d ln α/dh = 1/h − 5/(5h − 1) and dβ/dh = −4·SSB0/(5h − 1)².
        gradient[_problem.ScalerAt] += alphaAdjoint + (curve.Beta * betaAdjoint);
        gradient[_problem.SteepnessAt] +=
            (alphaAdjoint * ((1 / steepness) - (5 / ((5 * steepness) - 1))))
            - (betaAdjoint * 4 * curve.Ssb0 / (((5 * steepness) - 1) * ((5 * steepness) - 1)));
        Columns.Combine(1, _deviationAdjoints, 1, _population.NumbersAdjoint.AsSpan(0, years), 0, _deviationAdjoints);
        Columns.Affine(
            _deviationAdjoints,
            1,
            (Centring * mean) - Columns.Mean(_deviationAdjoints),
            gradient.Slice(_problem.RecruitsAt, years)
        );
        for (int a = 1; a < _model.AgeCount; a++)
        {
            gradient[_problem.NumbersAt + a - 1] = _population.NumbersAdjoint[History.At(0, a)];
        }

        AddScaleGradients(position, gradient);
        AddSelectivityGradients(gradient);
        Columns.Affine(gradient, -1, 0, gradient);
        return -(objective + Columns.Sum(_penalties.Values));
    }

    [MethodImpl(Lanes.Hot)]
    private void SetSelectivity(ReadOnlySpan<double> position)
    {
        for (int c = 0; c < _peakAges.Length; c++)
        {
            ReadOnlySpan<double> own = position.Slice(_problem.CurveAt[c], _curveInputs[c].Length);
            Array.Clear(_curveAdjoints[c]);
            if (!own.SequenceEqual(_curveInputs[c]))
            {
                own.CopyTo(_curveInputs[c]);
                _peakAges[c] = _model.Curves[c].Evaluate(own, History.Curves[c], _curveSlopes[c]);
            }
        }

        foreach (SelectedTable table in _tables)
        {
            table.Fill();
        }
    }

    /// <summary>Sets each fleet's F and each index's q by year. F is zero in a year of closure.</summary>
    [MethodImpl(Lanes.Hot)]
    private void SetScales(ReadOnlySpan<double> position)
    {
        int years = _model.YearCount;
        for (int f = 0; f < _logF.Length; f++)
        {
            double[] logF = _logF[f];
            bool[] isStep = _problem.IsStep[f];
            bool[] isOpen = _problem.IsOpen[f];
            int at = _problem.FishingAt[f];
            for (int y = 0; y < years; y++)
            {
                logF[y] = position[at + y] + (isStep[y] ? logF[y - 1] : 0);
            }

            Columns.Exp(logF, 1, 0, History.Multipliers[f]);
            if (isOpen.Contains(false))
            {
                for (int y = 0; y < years; y++)
                {
                    History.Multipliers[f][y] *= isOpen[y] ? 1 : 0;
                }
            }

            Array.Clear(_fishingAdjoints[f]);
        }

        for (int i = 0; i < _walks.Length; i++)
        {
            int at = _problem.CatchabilityAt[i];
            bool[] walks = _walks[i];
            double[] catchabilities = History.Catchabilities[i];

            // ln q is a random walk, which takes a step at each observation after the first.
            double q = Math.Exp(position[at]);
            for (int y = 0; y < years; y++)
            {
                if (walks[y])
                {
                    at++;
                    q *= Math.Exp(position[at]);
                }

                catchabilities[y] = q;
            }

            Array.Clear(_catchabilityAdjoints[i]);
        }
    }

    /// <summary>Adds the gradient by each fleet's F and each index's q, with the penalties on their changes and on an F above the maximum.</summary>
    [MethodImpl(Lanes.Hot)]
    private void AddScaleGradients(ReadOnlySpan<double> position, Span<double> gradient)
    {
        double highest = 0;
        for (int c = 0; c < _peakAges.Length; c++)
        {
            highest = double.MaxNumber(highest, History.Curves[c][_peakAges[c]]);
        }

        for (int f = 0; f < _logF.Length; f++)
        {
            double[] logF = _logF[f];
            double[] adjoints = _fishingAdjoints[f];
            double[] multipliers = History.Multipliers[f];
            int[] curves = _model.Fleets[f].Curves;
            bool[] isStep = _problem.IsStep[f];
            if (
                _fishingPrecisions[f] == 0
                && !isStep.Contains(true)
                && Columns.Range(multipliers.AsSpan(0, curves.Length)).Max * highest <= _model.MaxF
            )
            {
                Span<double> own = gradient.Slice(_problem.FishingAt[f], curves.Length);
                Columns.Combine(1, own, 1, adjoints.AsSpan(0, own.Length), 0, own);
                continue;
            }

            for (int y = curves.Length - 1, at = _problem.FishingAt[f]; y >= 0; y--)
            {
                double apical = multipliers[y] * History.Curves[curves[y]][_peakAges[curves[y]]];
                double change =
                    y > 0 && _fishingPrecisions[f] > 0
                        ? _penalties.Add(PenaltyKind.FDevs, _fishingPrecisions[f], logF[y] - logF[y - 1])
                        : 0;
                double excess =
                    apical > _model.MaxF ? apical * _penalties.Add(PenaltyKind.FMax, 2000, apical - _model.MaxF) : 0;
                double adjoint = adjoints[y] + change + excess;
                gradient[at + y] += adjoint;
                if (excess != 0)
                {
                    _curveAdjoints[curves[y]][_peakAges[curves[y]]] += excess;
                }

                if (y > 0)
                {
                    adjoints[y - 1] += (isStep[y] ? adjoint : 0) - change;
                }
            }
        }

        for (int i = 0; i < _walks.Length; i++)
        {
            bool[] walks = _walks[i];
            double[] adjoints = _catchabilityAdjoints[i];
            double later = 0;
            int at = _problem.CatchabilityAt[i] + walks.AsSpan().Count(true);
            for (int y = walks.Length - 1; y >= 0; y--)
            {
                later += adjoints[y];
                if (walks[y])
                {
                    gradient[at] = later + _penalties.Add(PenaltyKind.QDevs, _walkPrecisions[i], position[at]);
                    at--;
                }
            }

            gradient[at] += later;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddSelectivityGradients(Span<double> gradient)
    {
        foreach (SelectedTable table in _tables)
        {
            table.Gather(_curveAdjoints);
        }

        for (int c = 0; c < _peakAges.Length; c++)
        {
            double[] adjoints = _curveAdjoints[c];
            double[] slopes = _curveSlopes[c];
            int count = _curveInputs[c].Length;
            for (int k = 0, at = _problem.CurveAt[c]; k < count; k++)
            {
                if (_model.Curves[c].Form == SelectivityForm.ByAge)
                {
                    gradient[at + k] += adjoints[k];
                    continue;
                }

                // A logistic curve is divided by its value at its peak age, so the slope there is subtracted.
                double sum = 0;
                for (int a = 0; a < adjoints.Length; a++)
                {
                    sum +=
                        adjoints[a] == 0
                            ? 0
                            : adjoints[a] * (slopes[(a * count) + k] - slopes[(_peakAges[c] * count) + k]);
                }

                gradient[at + k] += sum;
            }
        }
    }
}
