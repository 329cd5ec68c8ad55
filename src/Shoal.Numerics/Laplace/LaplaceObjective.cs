using Shoal.Numerics.Sampling;
using Shoal.Numerics.Sparse;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Laplace;

/// <summary>How closely a mode is found.</summary>
internal enum Precision
{
    /// <summary>For a search over the parameters: the further the position has moved, the less closely.</summary>
    Searching,

    Usual,

    /// <summary>With at least one step, so that the gradients at close positions can be differenced.</summary>
    Differencing,
}

/// <summary>
/// Laplace's approximation L = J(û) + ½·ln det H - ½·n·ln 2π, for the mode û of n effects and the Hessian H there. As a log density
/// of a position it is -L. Each search for the mode starts from where the last one predicts it. An instance serves one thread.
/// </summary>
internal sealed class LaplaceObjective : ILogDensity
{
    private const int MostSteps = 200,
        MostStepsWhileSearching = 25;

    /// <summary>The mode is found once g·H⁻¹·g, the square of its distance in standard deviations, is below this.</summary>
    private const double Tolerance = 1e-13;

    /// <summary>A position whose objective is this far above the last good one's is no guide to the next.</summary>
    private const double Astray = 5;

    private readonly CompiledModel _model;
    private readonly double[] _step;
    private readonly double[] _before;
    private readonly double[] _move;

    /// <summary>The last good position, with its mode and its objective.</summary>
    private readonly double[] _anchor;
    private readonly double[] _anchorState;
    private double _anchorValue = double.NaN;
    private bool _isAtAnchor;
    private double _ridge;

    public LaplaceObjective(CompiledModel model)
    {
        _model = model;
        Joint = new(model);
        Factor = new(model.Pattern);
        (_step, _before, _anchorState) = (
            new double[Joint.State.Length],
            new double[Joint.State.Length],
            new double[Joint.State.Length]
        );
        (_move, _anchor) = (model.Start(), model.Start());
        Layout = DensityLayout.Dense(_move.Length);
    }

    public DensityLayout Layout { get; }

    public Precision Precision { get; set; } = Precision.Usual;

    /// <summary>At the last mode.</summary>
    public JointDensity Joint { get; }

    /// <summary>Of the Hessian at the last mode.</summary>
    public BandedFactor Factor { get; }

    /// <summary>Starts the next search from the mode at another position, or with none from the model's own starting values.</summary>
    public void StartFrom((double[] Position, double[] State)? mode)
    {
        mode?.Position.CopyTo(_anchor, 0);
        mode?.State.CopyTo(_anchorState, 0);
        _anchorValue = mode is null ? double.NaN : double.PositiveInfinity;
        _isAtAnchor = false;
    }

    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        double value = FindMode(position);
        if (!double.IsFinite(value))
        {
            gradient.Clear();
            return double.NegativeInfinity;
        }

        Factor.Invert(Joint.Inverse);
        Joint.PullDeterminant();

        // The determinant is not at rest at the mode, so even the step that was too short to take moves it.
        value -= Columns.Dot(Joint.Direction, _step);
        PullThroughMode(Joint.Slopes, 1, gradient);
        Columns.Affine(gradient, -1, 0, gradient);
        return double.IsFinite(Columns.Sum(gradient)) ? -value : double.NegativeInfinity;
    }

    /// <summary>
    /// Finishes the gradient by the position of a function of the mode: whatever the joint density has pulled, and weight·J. Its gradient by the
    /// variables is a, which is the joint density's direction plus <paramref name="slopes"/>. With H·v = a, the mode's move adds -v·∂²J/∂u∂θ.
    /// </summary>
    public void PullThroughMode(double[] slopes, double weight, Span<double> gradient)
    {
        Columns.Combine(1, Joint.Direction, 1, slopes, 0, Joint.Direction);
        Factor.Solve(Joint.Direction);
        Joint.Pull(weight);
        Joint.Collect(gradient);
    }

    /// <summary>Gives L, which is infinite if no mode is found.</summary>
    public double FindMode(ReadOnlySpan<double> position)
    {
        bool hasAnchor = !double.IsNaN(_anchorValue);
        double value = hasAnchor ? FromAnchor(position) : double.PositiveInfinity;
        // A search over the parameters takes a shorter step instead.
        if (!double.IsFinite(value) && !(Precision == Precision.Searching && double.IsFinite(_anchorValue)))
        {
            Joint.MoveTo(position);
            Joint.Horizon = _model.HorizonOf(position);
            Joint.Restart();
            value = Search(Tolerance, Precision == Precision.Differencing ? 1 : 0, MostSteps);
        }

        _isAtAnchor = double.IsFinite(value) && !(value > _anchorValue + Astray);
        if (_isAtAnchor)
        {
            position.CopyTo(_anchor);
            Joint.State.CopyTo(_anchorState, 0);
            _anchorValue = value;
        }

        return value;
    }

    /// <summary>Carries the last mode on past the horizon to every variable, and factors the Hessian of them all.</summary>
    public void Complete()
    {
        _isAtAnchor = false;
        _model.RunOn(Joint.Position, Joint.State, Joint.Horizon, Joint.Values);
        Joint.Horizon = Joint.State.Length;
        Joint.Curvature();
        Factor.Factor(Joint.Hessian, Joint.Horizon, _model.IsEffect, 0);
    }

    /// <summary>Writes as the joint density's direction how fast the mode falls as the position moves.</summary>
    public void Push(ReadOnlySpan<double> move)
    {
        Joint.Push(move);
        Factor.Solve(Joint.Direction);
    }

    private double FromAnchor(ReadOnlySpan<double> position)
    {
        if (!_isAtAnchor)
        {
            Joint.MoveTo(_anchor);
            Joint.Horizon = _model.HorizonOf(_anchor);
            _anchorState.CopyTo(Joint.State, 0);
        }

        Columns.Combine(1, position, -1, _anchor, 0, _move);
        bool hasSameWeights = true;
        foreach (Observation observation in _model.Observations)
        {
            hasSameWeights &= _move[observation.WeightPlace] == 0;
        }

        if (hasSameWeights && (_isAtAnchor || (double.IsFinite(Joint.Curvature()) && IsMinimum(0))))
        {
            // Newton's step for what is left of the old slopes, and for their change.
            Joint.Push(_move);
            Columns.Combine(1, Joint.Direction, 1, Joint.Slopes, 0, _step);
            Factor.Solve(_step);
            Columns.Combine(1, Joint.State, -1, _step, 0, Joint.State);
        }

        Joint.MoveTo(position);
        if (!hasSameWeights)
        {
            int known = Joint.Horizon;
            Joint.Horizon = _model.HorizonOf(position);
            _anchorValue = double.PositiveInfinity;
            _model.RunOn(Joint.Position, Joint.State, known, Joint.Values);
        }

        double squares = Columns.Dot(_move, _move);
        return Precision == Precision.Searching && double.IsFinite(_anchorValue)
            ? Search(Math.Clamp(1e-4 * squares, Tolerance, 1e-4), squares == 0 ? 1 : 0, MostStepsWhileSearching)
            : Search(Tolerance, Precision == Precision.Differencing ? 1 : 0, MostSteps);
    }

    /// <summary>Newton's method with a line search. Where H is not positive definite, a ridge makes it so.</summary>
    private double Search(double tolerance, int leastSteps, int mostSteps)
    {
        int size = Joint.Horizon;
        double cost = Joint.Curvature();
        double last = double.PositiveInfinity;
        for (int steps = 0; steps < mostSteps && double.IsFinite(cost); steps++)
        {
            bool isDamped = !IsMinimum(0);
            if (isDamped && !Damp())
            {
                break;
            }

            Joint.Slopes.CopyTo(_step, 0);
            Factor.Solve(_step);
            double promised = Columns.Dot(_step, Joint.Slopes);

            // In a very stiff model, rounding keeps the steps from getting any shorter.
            if (
                !isDamped
                && steps >= leastSteps
                && (promised < tolerance || (promised < 1e5 * Tolerance && promised > 0.25 * last))
            )
            {
                return cost
                    + (
                        0.5
                        * (
                            Factor.LogDeterminant
                            - promised
                            - (Columns.Sum(_model.IsEffect.AsSpan(0, size)) * Special.LogTwoPi)
                        )
                    );
            }

            last = promised;
            cost = SearchLine(cost, promised);
        }

        return double.PositiveInfinity;
    }

    /// <summary>Gives J where the step ends, or NaN if no share of it gains.</summary>
    private double SearchLine(double cost, double promised)
    {
        Joint.State.CopyTo(_before, 0);
        for (double share = 1; share > 1e-6; share *= 0.4)
        {
            Columns.Combine(1, _before, -share, _step, 0, Joint.State);
            double next = Joint.Curvature();
            if (next < cost - (1e-4 * share * promised) + 1e-7)
            {
                return next;
            }
        }

        return double.NaN;
    }

    /// <summary>A matrix that is only just definite would send the step far along one direction, so the ridge is twice what is needed.</summary>
    private bool Damp()
    {
        for (_ridge = Math.Max(1e-3, _ridge / 16); _ridge < 1e15; _ridge *= 4)
        {
            if (IsMinimum(_ridge))
            {
                return IsMinimum(2 * _ridge);
            }
        }

        _ridge = 0;
        return false;
    }

    /// <summary>Factors the Hessian, and says whether it is positive definite over the effects.</summary>
    private bool IsMinimum(double ridge)
    {
        Factor.Factor(Joint.Hessian, Joint.Horizon, _model.IsEffect, ridge);
        return double.IsFinite(Factor.LogDeterminant)
            && Factor.Negatives == _model.IsMultiplier.AsSpan(0, Joint.Horizon).Count(true);
    }
}
