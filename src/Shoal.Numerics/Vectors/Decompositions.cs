using System.Runtime.CompilerServices;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Numerics.Vectors;

/// <summary>Factors of small symmetric matrices.</summary>
internal static class Decompositions
{
    /// <summary>The lower triangular L with L·Lᵀ = <paramref name="matrix"/>, or null if it is not positive definite.</summary>
    [MethodImpl(Hot)]
    public static Matrix? Cholesky(this Matrix matrix)
    {
        int size = matrix.Rows;
        var factor = new Matrix(size, size);
        for (int j = 0; j < size; j++)
        {
            Span<double> column = factor.Column(j)[j..];
            matrix.Column(j)[j..].CopyTo(column);
            for (int k = 0; k < j; k++)
            {
                Subtract(column, factor[j, k], factor.Column(k)[j..]);
            }

            if (!(column[0] > 0 && double.IsFinite(column[0])))
            {
                return null;
            }

            Columns.Affine(column, 1 / Math.Sqrt(column[0]), 0, column);
        }

        return factor;
    }

    /// <summary>Overwrites x with L⁻¹·x, for a lower triangular L.</summary>
    [MethodImpl(Hot)]
    public static void SolveLower(this Matrix lower, Span<double> x)
    {
        for (int j = 0; j < lower.Rows; j++)
        {
            x[j] /= lower[j, j];
            Subtract(x[(j + 1)..], x[j], lower.Column(j)[(j + 1)..]);
        }
    }

    /// <summary>The inverse of L·Lᵀ, for a lower triangular L.</summary>
    public static Matrix InverseFromCholesky(this Matrix lower)
    {
        Matrix inverse = Matrix.Identity(lower.Rows);
        for (int j = 0; j < lower.Rows; j++)
        {
            lower.SolveLower(inverse.Column(j));
        }

        return inverse.TransposeTimes(inverse);
    }

    /// <summary>
    /// The eigenvalues of a positive definite matrix, with its eigenvectors as columns. One-sided Jacobi rotations make
    /// the columns of a copy orthogonal; they are then the eigenvectors, each times its eigenvalue.
    /// </summary>
    [MethodImpl(Hot)]
    public static (double[] Values, Matrix Vectors) Eigen(this Matrix matrix)
    {
        int size = matrix.Rows;
        Matrix vectors = matrix.Copy();
        bool rotated = true;
        for (int sweep = 0; rotated && sweep < 30; sweep++)
        {
            rotated = false;
            for (int p = 0; p < size; p++)
            {
                for (int q = p + 1; q < size; q++)
                {
                    rotated |= Orthogonalise(vectors.Column(p), vectors.Column(q));
                }
            }
        }

        var values = new double[size];
        for (int j = 0; j < size; j++)
        {
            Span<double> column = vectors.Column(j);
            values[j] = Math.Sqrt(Columns.Dot(column, column));
            Columns.Affine(column, 1 / values[j], 0, column);
        }

        return (values, vectors);
    }

    [MethodImpl(Inline)]
    private static bool Orthogonalise(Span<double> a, Span<double> b)
    {
        double aa = 0;
        double bb = 0;
        double ab = 0;
        for (int i = 0; i < a.Length; i++)
        {
            aa += a[i] * a[i];
            bb += b[i] * b[i];
            ab += a[i] * b[i];
        }

        if (!(ab * ab > 1e-14 * aa * bb))
        {
            return false;
        }

        double zeta = (bb - aa) / (2 * ab);
        double tangent = Math.CopySign(1 / (Math.Abs(zeta) + Math.Sqrt(1 + (zeta * zeta))), zeta);
        double cosine = 1 / Math.Sqrt(1 + (tangent * tangent));
        double sine = cosine * tangent;
        for (int i = 0; i < a.Length; i++)
        {
            (a[i], b[i]) = ((cosine * a[i]) - (sine * b[i]), (sine * a[i]) + (cosine * b[i]));
        }

        return true;
    }

    [MethodImpl(Inline)]
    private static void Subtract(Span<double> from, double factor, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            from[i] -= factor * values[i];
        }
    }
}
