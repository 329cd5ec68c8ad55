using System.Runtime.CompilerServices;
using Shoal.AgeStructured.Kernel;
using Shoal.AgeStructured.Setup;
using Shoal.Numerics;
using Shoal.Numerics.Optimising;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Vectors;

namespace Shoal.AgeStructured.Results;

/// <summary>
/// The posterior that the objective gives with flat priors within the bounds: on selectivity and steepness themselves, and on the
/// logarithms of the rest. The sampler sees each parameter's logit, and those whitened by the Hessian at their mode.
/// </summary>
internal sealed class SampledAges : ISampledModel
{
    private readonly Unbounded _density;
    private readonly Outputs _outputs;
    private readonly PackedMatrix _spread;
    private readonly double[] _centre;
    private readonly double[] _logits;
    private readonly double[] _gradient;

    private SampledAges(Maximum maximum, double[] centre, Matrix spread)
    {
        _density = new(maximum);
        _outputs = new(maximum.Model, isFull: true);
        _centre = centre;
        _spread = new(spread);
        _logits = Lanes.Buffer(spread.Rows);
        _gradient = Lanes.Buffer(spread.Rows);
        Layout = new(0, spread.Rows, 0, []);
    }

    public DensityLayout Layout { get; }

    public int RecordLength => _outputs.Count + _spread.ColumnCount;

    public int Monitored => Outputs.Core.Length;

    /// <summary>Each draw's record is its outputs, and then its free coordinates.</summary>
    public static SamplerRun? Run(Maximum maximum, RunOptions options)
    {
        var density = new Unbounded(maximum);
        int count = density.Layout.Dimension;
        var box = new Box((-30.0).Repeated(count), 30.0.Repeated(count), [.. Enumerable.Range(0, count)]);
        double[] mode = new QuasiNewtonSearch().Maximise(density, box, density.Start, 1e-3, 40).Position;
        double[] centre = Lanes.Buffer(count);
        mode.CopyTo(centre, 0);
        Hessian hessian = new Hessian(box.Free).Measure(density, mode, isCentral: true);
        var factor = new TiledCholesky();
        hessian.CopyTo(factor, 0.01, extraRows: count);
        Array.ForEach(box.Free, i => factor.Extra(i, i) = 1);
        if (count == 0 || !factor.Factor())
        {
            return null;
        }

        var spread = Matrix.Tabulate(count, count, (i, j) => factor.Extra(i, j));
        return Sampler.Run(() => new SampledAges(maximum, centre, spread), [], maximum.Model.Sampler, options);
    }

    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        _spread.MultiplyAdd(position, _centre, _logits);
        double logDensity = _density.Evaluate(_logits.AsSpan(0, position.Length), _gradient.AsSpan(0, position.Length));
        _spread.TransposeMultiply(_gradient, gradient);
        return logDensity;
    }

    public void DrawStart(RandomStream random, Span<double> position)
    {
        random.FillNormal(position);
        Columns.Affine(position, 0.3, 0, position);
    }

    public void Record(ReadOnlySpan<double> position, RandomStream random, Span<double> record)
    {
        Evaluate(position, new double[position.Length]);
        _outputs.Fill(_density.Kernel.History, record);
        _density.Coordinates.CopyTo(record[_outputs.Count..]);
    }

    /// <summary>The posterior of the free coordinates' logits within their bounds.</summary>
    internal sealed class Unbounded(Maximum maximum) : ILogDensity
    {
        private readonly Box _box = maximum.Problem.Box;
        private readonly double[] _position = [.. maximum.Position];
        private readonly double[] _gradient = new double[maximum.Position.Length];
        private readonly double[] _shares = new double[maximum.Problem.Box.Free.Length];
        private readonly double[] _logs = new double[maximum.Problem.Box.Free.Length];

        /// <summary>1 for a coordinate that is a logarithm but has a prior that is flat on the natural scale, and otherwise 0.</summary>
        private readonly double[] _logJacobianFactors =
        [
            .. maximum.Problem.Box.Free.Select(i =>
                maximum.Problem.Coordinates[i]
                    is { IsLog: true, Kind: PenaltyKind.FleetSelectivity or PenaltyKind.IndexSelectivity }
                    ? 1.0
                    : 0
            ),
        ];

        public AgeKernel Kernel { get; } = new(maximum.Problem);

        public DensityLayout Layout { get; } = DensityLayout.Dense(maximum.Problem.Box.Free.Length);

        public double[] Coordinates => Array.ConvertAll(_box.Free, i => _position[i]);

        public double[] Start =>
            [
                .. from i in _box.Free
                let share = Math.Clamp(
                    (maximum.Position[i] - _box.Lower[i]) / (_box.Upper[i] - _box.Lower[i]),
                    0.002,
                    0.998
                )
                select Math.Log(share / (1 - share)),
            ];

        [MethodImpl(Lanes.Hot)]
        public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
        {
            int[] free = _box.Free;
            Columns.Exp(position, -1, 0, _shares);
            Columns.Log(_shares, 1, 1, _logs);
            double prior = -Columns.Sum(position) - (2 * Columns.Sum(_logs));
            for (int k = 0; k < free.Length; k++)
            {
                _shares[k] = 1 / (1 + _shares[k]);
                double coordinate = _box.Lower[free[k]] + ((_box.Upper[free[k]] - _box.Lower[free[k]]) * _shares[k]);
                _position[free[k]] = coordinate;
                prior += _logJacobianFactors[k] * coordinate;
            }

            double logDensity = Kernel.Evaluate(_position, _gradient);
            for (int k = 0; k < free.Length; k++)
            {
                double width = _box.Upper[free[k]] - _box.Lower[free[k]];
                gradient[k] =
                    ((_gradient[free[k]] + _logJacobianFactors[k]) * width * _shares[k] * (1 - _shares[k]))
                    + 1
                    - (2 * _shares[k]);
            }

            return logDensity + prior;
        }
    }
}
