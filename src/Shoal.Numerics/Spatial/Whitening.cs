using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Shoal.Numerics.Regression;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Spatial;

/// <summary>The products AᵀR⁻¹A of a matrix's columns, and ln|R|.</summary>
internal sealed record Whitened(Gram Gram, double LogDeterminant);

/// <summary>Takes a spatial correlation R out of the rows of a matrix A, block by block.</summary>
internal sealed class Whitening(Sites sites, SparseRows rows, RunOptions options)
{
    private readonly (SparseRows Means, Gram? Within) _split = sites.Split(rows);
    private readonly ConcurrentBag<Workspace> _idle = [];

    /// <summary>Null if R is not positive definite.</summary>
    public Whitened? Products(SiteBlock[] blocks, Correlogram correlogram)
    {
        // The shares of the work do not depend on the threads, so neither does the rounding of their sum.
        int width = rows.Width;
        int shares = Math.Min(blocks.Length, Math.Clamp(8_000_000 / (width * width), 2, 16));
        Whitened[] parts = Workers.Map(shares, options.Threads, share =>
        {
            var gram = new Gram(0, width);
            double logDeterminant = 0;
            Workspace work = _idle.TryTake(out Workspace? idle) ? idle : new Workspace(sites, _split.Means);
            for (int b = share; b < blocks.Length && !double.IsNaN(logDeterminant); b += shares)
            {
                options.Cancellation.ThrowIfCancellationRequested();
                logDeterminant += work.Factor(blocks[b], correlogram);
                work.Matrix.AddProducts(blocks[b].Given, work.Active, gram.Dense, width);
            }

            _idle.Add(work);
            return new Whitened(gram, logDeterminant);
        });
        double[] sum = parts[0].Gram.Dense;
        Array.ForEach(parts[1..], part => Columns.Combine(1, sum, 1, part.Gram.Dense, 0, sum));
        double total = parts.Sum(part => part.LogDeterminant);
        if (_split.Within is { } within)
        {
            Columns.Combine(1, sum, 1 / correlogram.Nugget, within.Dense, 0, sum);
            total += (sites.Observations - sites.Places.Length) * Math.Log(correlogram.Nugget);
        }

        return double.IsFinite(total) ? new(parts[0].Gram.Folded(), total) : null;
    }

    /// <summary>Turns values with the correlation R into uncorrelated ones of the same variance, each tied to its own observation.</summary>
    public static double[] Decorrelate(Sites sites, SiteBlock[] blocks, Correlogram correlogram, double[] values)
    {
        SparseRows means = sites.Split(SparseRows.Of(values)).Means;
        var work = new Workspace(sites, means);
        var result = new double[values.Length];
        foreach (SiteBlock block in blocks)
        {
            work.Factor(block, correlogram);
            for (int k = block.Given; k < block.Patches.Length; k++)
            {
                ReadOnlySpan<int> members = sites.MembersOf(block.Patches[k]);
                foreach (int i in members)
                {
                    double departure =
                        members.Length == 1
                            ? 0
                            : (values[i] - means.Dot(block.Patches[k], [1])) / Math.Sqrt(correlogram.Nugget);
                    result[i] = departure + (work.Matrix.Extra(0, k) / Math.Sqrt(members.Length));
                }
            }
        }

        return result;
    }

    /// <summary>One thread's buffers.</summary>
    private sealed class Workspace(Sites sites, SparseRows means)
    {
        /// <summary>For each column, 1 more than its place in <see cref="Active"/>; 0 if it has none.</summary>
        private readonly int[] _places = new int[means.Width];
        private double[] _x = [];
        private double[] _y = [];
        private double[] _z = [];
        private double[] _spreads = [];

        public TiledCholesky Matrix { get; } = new();

        /// <summary>The columns that are not zero throughout the block. Each is an extra row of <see cref="Matrix"/>.</summary>
        public int[] Active { get; } = new int[means.Width];

        /// <summary>Gives the block's part of ln|R|, or NaN.</summary>
        [MethodImpl(Lanes.Hot)]
        public double Factor(SiteBlock block, Correlogram correlogram)
        {
            int size = block.Patches.Length;
            int room = size + TiledCholesky.Tile;
            int active = 0;
            if (_x.Length < room)
            {
                _x = new double[room];
                _y = new double[room];
                _z = new double[room];
                _spreads = new double[room];
            }

            for (int k = 0; k < size; k++)
            {
                ref Patch patch = ref sites.Patches[block.Patches[k]];
                (_x[k], _y[k], _z[k]) = patch.Centre;
                _spreads[k] = correlogram.SeesSpread ? patch.Spread : 0;
                foreach (int column in means.ColumnsOf(block.Patches[k]))
                {
                    if (_places[column] == 0)
                    {
                        Active[active] = column;
                        active++;
                        _places[column] = active;
                    }
                }
            }

            Matrix.Reset(size, Math.Max(1, active));
            correlogram.Fill(Matrix, _x, _y, _z, _spreads);
            double ofCounts = 0;
            for (int k = 0; k < size; k++)
            {
                ref Patch patch = ref sites.Patches[block.Patches[k]];
                Matrix[k, k] = correlogram.Variance(patch);
                ofCounts += patch.Count > 1 && k >= block.Given ? Math.Log(patch.Count) : 0;
                ReadOnlySpan<int> columns = means.ColumnsOf(block.Patches[k]);
                ReadOnlySpan<double> values = means.ValuesOf(block.Patches[k]);
                for (int e = 0; e < columns.Length; e++)
                {
                    Matrix.Extra(_places[columns[e]] - 1, k) = values[e];
                }
            }

            foreach (int column in Active.AsSpan(0, active))
            {
                _places[column] = 0;
            }

            return Matrix.Factor() ? ofCounts + Matrix.LogDeterminant(block.Given, size) : double.NaN;
        }
    }
}
