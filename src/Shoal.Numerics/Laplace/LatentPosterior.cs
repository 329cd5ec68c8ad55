using Shoal.Numerics.Optimising;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Sparse;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Laplace;

/// <summary>
/// A model's joint density as the sampler sees it. The effects are u = û(θ) + x, where x is made from standard normals z with the
/// covariance H(θ)⁻¹ of Laplace's approximation. The posterior of θ and z is still exact. But if that approximation is good, z is
/// close to standard normal whatever θ is, so a variance and its effects make no funnel.
/// </summary>
internal sealed class LatentPosterior : ISampledModel
{
    private readonly CompiledModel _model;
    private readonly LaplaceErrors _errors;
    private readonly Box _box;
    private readonly Formulas _monitored;
    private readonly LaplaceObjective _objective;
    private readonly JointDensity _drawn;
    private readonly BandedNormal _normal;
    private readonly int[] _free;
    private readonly double[] _position;
    private readonly double[] _deviations;
    private readonly double[] _slopes;
    private readonly double[] _direct;
    private readonly double[] _throughMode;

    /// <param name="fit">The chains start near it, and keep within its bounds.</param>
    /// <param name="monitored">What must converge. A record has these, then the estimated parameters, and then the variables.</param>
    public LatentPosterior(LaplaceFit fit, Formulas monitored)
    {
        (CompiledModel model, LaplaceErrors errors) = (fit.Model, fit.Errors);
        (_model, _errors, _box, _monitored) = (model, errors, fit.Box, monitored);
        _objective = new(model);
        _objective.StartFrom((errors.Position, errors.State));
        _drawn = new(model) { Horizon = model.HorizonOf(errors.Position) };
        _normal = new(_objective.Factor, model.IsMultiplier);
        _free = errors.Parameters.Coordinates;
        (_position, _direct, _throughMode) = ([.. errors.Position], model.Start(), model.Start());
        (_deviations, _slopes) = (new double[errors.State.Length], new double[errors.State.Length]);

        Layout = new(_free.Length, model.IsMultiplier.AsSpan(0, _drawn.Horizon).Count(false), 0, []);
    }

    public DensityLayout Layout { get; }

    public int RecordLength => Monitored + _free.Length + _deviations.Length;

    public int Monitored => _monitored.Count;

    /// <summary>The position and the variables of one draw.</summary>
    public static (double[] Position, double[] State) DrawOf(SamplerRun run, LaplaceErrors errors, int draw)
    {
        (double[] position, int[] free) = ([.. errors.Position], errors.Parameters.Coordinates);
        for (int k = 0; k < free.Length; k++)
        {
            position[free[k]] = run.Columns[run.Summaries.Length + k][draw];
        }

        return (
            position,
            Arrays.Tabulate(errors.State.Length, i => run.Columns[run.Summaries.Length + free.Length + i][draw])
        );
    }

    public void DrawStart(RandomStream random, Span<double> position)
    {
        position.Clear();
        for (int k = 0; k < _free.Length; k++)
        {
            position[k] =
                _errors.Position[_free[k]] + (0.1 * Math.Min(1, _errors.Parameters.Errors[k]) * random.Normal());
        }
    }

    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        double logDensity = Take(position)
            ? Exact(position[_free.Length..], gradient[_free.Length..])
            : double.NegativeInfinity;
        for (int k = 0; k < _free.Length; k++)
        {
            gradient[k] = _direct[_free[k]];
        }

        return logDensity;
    }

    public void Record(ReadOnlySpan<double> position, RandomStream random, Span<double> record)
    {
        Take(position);
        _objective.FindMode(_position);
        Draw(position[_free.Length..]);
        _model.RunOn(_position, _drawn.State, _drawn.Horizon, _drawn.Values, random);
        _monitored.Values(_position, _drawn.State).CopyTo(record);
        position[.._free.Length].CopyTo(record[Monitored..]);
        _drawn.State.CopyTo(record[(Monitored + _free.Length)..]);
    }

    /// <summary>Says whether the parameters are within their bounds.</summary>
    private bool Take(ReadOnlySpan<double> position)
    {
        bool isWithin = true;
        for (int k = 0; k < _free.Length; k++)
        {
            _position[_free[k]] = position[k];
            isWithin &= position[k] >= _box.Lower[_free[k]] && position[k] <= _box.Upper[_free[k]];
        }

        return isWithin;
    }

    private double Draw(ReadOnlySpan<double> standard)
    {
        double excess = _normal.Draw(standard, _deviations);
        Columns.Combine(1, _objective.Joint.State, 1, _deviations, 0, _drawn.State);
        return excess;
    }

    /// <summary>-J(θ, u) - ½·ln det H, with the density of the standard normals that the sums leave over.</summary>
    private double Exact(ReadOnlySpan<double> standard, Span<double> byStandard)
    {
        if (!double.IsFinite(_objective.FindMode(_position)))
        {
            return double.NegativeInfinity;
        }

        double cost = Draw(standard) + (0.5 * _objective.Factor.LogDeterminant);
        _drawn.MoveTo(_position);
        cost += _drawn.Gradient();
        _drawn.Collect(_direct);
        _drawn.Slopes.CopyTo(_slopes, 0);
        _normal.Pull(_deviations, _slopes, byStandard, _objective.Joint.Inverse);
        _objective.Joint.PullDeterminant();
        _objective.PullThroughMode(_drawn.Slopes, 0, _throughMode);
        Columns.Combine(-1, _direct, -1, _throughMode, 0, _direct);
        Columns.Affine(byStandard, -1, 0, byStandard);
        return double.IsFinite(cost + Columns.Sum(_direct)) ? -cost : double.NegativeInfinity;
    }
}
