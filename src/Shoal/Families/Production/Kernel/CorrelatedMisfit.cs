using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production.Kernel;

/// <summary>Minus twice the log density of an index's correlated residuals, up to a constant.</summary>
internal sealed class CorrelatedMisfit(CorrelatedErrors errors)
{
    private readonly int _count = errors.Variances.Length;
    private readonly double[] _components = new double[errors.Variances.Length];
    private readonly double[] _zeros = Lanes.Buffer(errors.Variances.Length);
    private readonly PackedMatrix _vectors = new(errors.Vectors);
    private readonly TiledCholesky _factor = new();

    /// <summary>To be filled, for each year that is used.</summary>
    public double[] Residuals { get; } = Lanes.Buffer(errors.Variances.Length);

    /// <summary>Half the misfit's derivative by each residual.</summary>
    public double[] Scores { get; } = Lanes.Buffer(errors.Variances.Length);

    /// <param name="estimated">The variance that is added to every year.</param>
    /// <param name="byVariance">Minus the misfit's derivative by that.</param>
    [MethodImpl(Lanes.Hot)]
    public double Evaluate(double estimated, out double byVariance)
    {
        _vectors.TransposeMultiply(Residuals, _components);
        double misfit = 0;
        byVariance = 0;

        // misfit = Σ c²/v + ln v, over the independent components c of the residuals and their variances v.
        for (int k = 0; k < _count; k++)
        {
            double variance = errors.Variances[k] + estimated;
            double score = _components[k] / variance;
            misfit += (_components[k] * score) + Math.Log(variance);
            byVariance += (score * score) - (1 / variance);
            _components[k] = score;
        }

        _vectors.MultiplyAdd(_components, _zeros, Scores);
        return misfit;
    }

    /// <summary>Leaves in <see cref="Scores"/> each year's misfit given the years before it.</summary>
    [MethodImpl(Lanes.Hot)]
    public void ByYear(double estimated)
    {
        _factor.Reset(_count, 1);
        for (int i = 0; i < _count; i++)
        {
            _factor.Extra(0, i) = double.IsFinite(Residuals[i]) ? Residuals[i] : 0;
            for (int j = 0; j <= i; j++)
            {
                _factor[i, j] = errors.Known[j, i] + (i == j ? estimated : 0);
            }
        }

        bool isSound = _factor.Factor();
        for (int i = 0; i < _count; i++)
        {
            Scores[i] =
                isSound && double.IsFinite(Residuals[i])
                    ? Math.Pow(_factor.Extra(0, i), 2) + _factor.LogDeterminant(i, i + 1)
                    : double.PositiveInfinity;
        }
    }
}
