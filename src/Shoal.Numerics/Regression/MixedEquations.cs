using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Regression;

/// <summary>Henderson's equations (XᵀWX + diag(precisions))·x = right, factored. The disjoint columns are eliminated first.</summary>
internal sealed class MixedEquations
{
    private readonly Gram _gram;
    private readonly int _disjoint;
    private readonly int _size;
    private readonly int _random;
    private readonly double[] _pivots;
    private readonly double[] _reduced;
    private readonly TiledCholesky _factor;

    /// <param name="gram">The products. Any columns past the precisions are left out.</param>
    /// <param name="precisions">For each column.</param>
    /// <param name="randomCount">How many leading columns are random effects.</param>
    [MethodImpl(Lanes.Hot)]
    public MixedEquations(Gram gram, double[] precisions, int randomCount)
    {
        _gram = gram;
        _disjoint = gram.Disjoint;
        _size = precisions.Length - gram.Disjoint;
        _random = randomCount - gram.Disjoint;
        _pivots = new double[_disjoint];
        _reduced = [.. gram.Dense];
        for (int g = 0; g < _disjoint; g++)
        {
            _pivots[g] = gram.Diagonal[g] + precisions[g];
            LogDeterminantOfRandom += Math.Log(_pivots[g] / precisions[g]);
            Span<double> cross = gram.CrossOf(g);
            for (int a = 0; a < _size; a++)
            {
                if (cross[a] != 0)
                {
                    Span<double> row = _reduced.AsSpan(a * gram.Size, a + 1);
                    Columns.Combine(1, row, -cross[a] / _pivots[g], cross[..(a + 1)], 0, row);
                }
            }
        }

        for (int a = 0; a < _size; a++)
        {
            _reduced[a * (gram.Size + 1)] += precisions[_disjoint + a];
            if (a < _random)
            {
                LogDeterminantOfRandom -= Math.Log(precisions[_disjoint + a]);
            }
        }

        _factor = Leading(_size, 0);
        IsSolvable = _factor.Factor();
        LogDeterminantOfRandom += _factor.LogDeterminant(0, _random);
    }

    public bool IsSolvable { get; }

    /// <summary>ln|I + D·ZᵀWZ|, where D is the covariance of the random effects.</summary>
    public double LogDeterminantOfRandom { get; }

    /// <summary>ln|XᵀV⁻¹X|, for the fixed effects with the random ones integrated out.</summary>
    public double LogDeterminantOfFixed => _factor.LogDeterminant(_random, _size);

    /// <summary>A right side as long as the random effects is solved for them alone, with the fixed effects held.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[] Solve(double[] right)
    {
        double[] x = [.. right];
        Span<double> rest = x.AsSpan(_disjoint);
        for (int g = 0; g < _disjoint; g++)
        {
            Columns.Combine(1, rest, -x[g] / _pivots[g], _gram.CrossOf(g)[..rest.Length], 0, rest);
        }

        _factor.Solve(rest);
        for (int g = 0; g < _disjoint; g++)
        {
            x[g] = (x[g] - Columns.Dot(rest, _gram.CrossOf(g)[..rest.Length])) / _pivots[g];
        }

        return x;
    }

    /// <summary>(XᵀV⁻¹X)⁻¹, times a factor.</summary>
    public Matrix CovarianceOfFixed(double factor = 1) => InverseOfLeading(_size, _random, factor);

    /// <summary>For each row of the design, the variance of the sum of its random effects, given the fixed ones.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[] VariancesOfRandom(MixedDesign design)
    {
        Matrix inverse = InverseOfLeading(_random, 0, 1);
        Matrix mixed = new(_random, _disjoint);
        double[] own = new double[_disjoint];
        double[] result = new double[design.Rows.Count];
        for (int g = 0; g < _disjoint; g++)
        {
            Span<double> cross = _gram.CrossOf(g)[.._random];
            Span<double> column = mixed.Column(g);
            for (int a = 0; a < _random; a++)
            {
                if (cross[a] != 0)
                {
                    Columns.Combine(1, column, -cross[a] / _pivots[g], inverse.Column(a), 0, column);
                }
            }

            own[g] = (1 - Columns.Dot(column, cross)) / _pivots[g];
        }

        for (int i = 0, groupings = design.Groupings.Count; i < result.Length; i++)
        {
            ReadOnlySpan<int> levels = design.Rows.ColumnsOf(i)[..groupings];
            result[i] = own[levels[0]];
            foreach (int a in levels[1..])
            {
                result[i] += 2 * mixed[a - _disjoint, levels[0]];
                foreach (int b in levels[1..])
                {
                    result[i] += inverse[a - _disjoint, b - _disjoint];
                }
            }
        }

        return result;
    }

    /// <summary>The part from <paramref name="from"/> on of the inverse of a leading part of the reduced matrix.</summary>
    private Matrix InverseOfLeading(int size, int from, double factor)
    {
        int count = size - from;
        TiledCholesky work = Leading(size, count);
        for (int a = 0; a < count; a++)
        {
            work.Extra(a, from + a) = 1;
        }

        work.Factor();
        var products = new double[count * count];
        work.AddProducts(from, [.. Enumerable.Range(0, count)], products, count);
        return Matrix.Symmetric(count, (a, b) => factor * products[(a * count) + b]);
    }

    [MethodImpl(Lanes.Hot)]
    private TiledCholesky Leading(int size, int extraRows)
    {
        var matrix = new TiledCholesky();
        matrix.Reset(size, extraRows);
        for (int a = 0; a < size; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                matrix[a, b] = _reduced[(a * _gram.Size) + b];
            }
        }

        return matrix;
    }
}
