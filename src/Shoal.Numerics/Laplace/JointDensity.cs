using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Laplace;

/// <summary>
/// J, which is minus the log of a model's joint density, with its derivatives. It serves one thread.
/// <para>
/// A sum s of terms h is a variable, which is held by adding λ·(Σh - s) to J. Each evaluation sets s to Σh, and then λ to ∂J/∂s. The
/// Hessian over all the variables then has the same size of determinant as the one over the effects alone, and an inverse that holds
/// that one's inverse. It has one negative eigenvalue more for each sum.
/// </para>
/// </summary>
internal sealed class JointDensity
{
    private readonly double[][] _stores;
    private readonly double[] _single = [0];
    private readonly double[] _weight = [0];
    private readonly double[] _adjoints;
    private readonly double[] _tangents;

    public JointDensity(CompiledModel model)
    {
        Model = model;
        Position = model.Start();
        int size = model.Variables.Length;
        (State, Slopes, Direction) = (new double[size], new double[size], new double[size]);
        (Values, _adjoints, _tangents) = (
            new double[model.Graph.Count],
            new double[model.Graph.Count],
            new double[model.Graph.Count]
        );
        (Hessian, Inverse) = (model.Pattern.NewCells(), model.Pattern.NewCells());
        _stores = [State, Slopes, Direction, Values, _adjoints, _tangents, Hessian, Inverse, _single, _weight];
    }

    public CompiledModel Model { get; }

    public double[] Position { get; }

    /// <summary>Only the variables before this, and their terms, are used.</summary>
    public int Horizon { get; set; }

    /// <summary>The value of each variable.</summary>
    public double[] State { get; }

    /// <summary>The derivative of J by each effect, and zero for the other variables.</summary>
    public double[] Slopes { get; }

    /// <summary>A vector over the variables, which several methods read or write.</summary>
    public double[] Direction { get; }

    /// <summary>The value of each node.</summary>
    public double[] Values { get; }

    public double[] Hessian { get; }

    /// <summary>The weights Z of <see cref="PullDeterminant"/>.</summary>
    public double[] Inverse { get; }

    /// <summary>Takes a new position. The horizon stays.</summary>
    public void MoveTo(ReadOnlySpan<double> position)
    {
        position.CopyTo(Position);
        Model.Graph.Evaluate(Model.KnownNodes, Position, [], Values);
    }

    /// <summary>Puts each effect at its starting value.</summary>
    public void Restart()
    {
        for (int i = 0; i < State.Length; i++)
        {
            State[i] = Values[Model.Variables[i].Start];
        }
    }

    /// <summary>Gives J, and sets the <see cref="Slopes"/> and the <see cref="Hessian"/>.</summary>
    public double Curvature()
    {
        Array.Clear(Hessian, 0, Horizon * Model.Pattern.Width);
        return Sweep(Pass.Curvature);
    }

    /// <summary>Gives J, sets the <see cref="Slopes"/>, and adds J to what <see cref="Collect"/> differentiates.</summary>
    public double Gradient()
    {
        PullPlainCosts(1);
        return Sweep(Pass.Slopes);
    }

    /// <summary>Writes the gradient of ½·Σ Z·H as the <see cref="Direction"/>, and adds it to what <see cref="Collect"/> differentiates.</summary>
    public void PullDeterminant()
    {
        Array.Clear(Direction);
        RunAll(Pass.Determinant);
    }

    /// <summary>Adds weight·J, less its slope along the <see cref="Direction"/>, to what <see cref="Collect"/> differentiates.</summary>
    public void Pull(double weight)
    {
        _weight[0] = weight;
        PullPlainCosts(weight);
        RunAll(Pass.Pull);
    }

    /// <summary>Writes the gradient by the position of all that has been added since the last call.</summary>
    public void Collect(Span<double> gradient)
    {
        gradient.Clear();
        Model.Graph.Pull(Model.KnownNodes, Values, _adjoints, gradient, []);
    }

    /// <summary>Writes as the <see cref="Direction"/> how fast the slopes change as the position moves in a direction.</summary>
    public void Push(ReadOnlySpan<double> move)
    {
        Model.Graph.Push(Model.KnownNodes, Values, move, _tangents);
        Array.Clear(Direction);
        RunAll(Pass.Push);
    }

    [MethodImpl(Lanes.Hot)]
    private double Sweep(Pass pass)
    {
        Array.Clear(Slopes);
        _single[0] = 0;
        for (int level = 1; level < Model.Blocks.Length; level++)
        {
            foreach (int sum in Model.Sums[level])
            {
                State[sum] = 0;
            }

            Run(Pass.Define, level);
        }

        // The costs come first, and then the sums from the outermost in, so that each sum's slope is whole when it is needed.
        for (int step = 0; step < Model.Blocks.Length; step++)
        {
            int level = step == 0 ? 0 : Model.Blocks.Length - step;
            foreach (int sum in Model.Sums[level])
            {
                (State[sum - 1], Slopes[sum]) = (Slopes[sum], 0);
                Hessian[Model.Pattern.Cell(sum, sum - 1)] = -1;
            }

            Run(pass, level);
        }

        double total = _single[0];
        foreach (int node in Model.PlainCosts)
        {
            total += Values[node];
        }

        return total;
    }

    private void PullPlainCosts(double weight)
    {
        foreach (int node in Model.PlainCosts)
        {
            _adjoints[node] += weight;
        }
    }

    private void RunAll(Pass pass)
    {
        for (int level = 0; level < Model.Blocks.Length; level++)
        {
            Run(pass, level);
        }
    }

    private void Run(Pass pass, int level)
    {
        foreach (TermBlock block in Model.Blocks[level])
        {
            block.Run(pass, _stores, Horizon);
        }
    }
}
