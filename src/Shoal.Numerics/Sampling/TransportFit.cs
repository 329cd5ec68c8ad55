using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Sampling;

/// <summary>Learns a <see cref="Transport"/>: first from the curvature at a peak, then from warm-up draws.</summary>
internal static class TransportFit
{
    /// <summary>How many draws the previous estimate of the globals' covariance is worth.</summary>
    private const double PriorDraws = 5;

    /// <summary>The normal approximation at one position, or null if the curvature there cannot be measured.</summary>
    public static Transport? At(ILogDensity density, double[] position)
    {
        var curvature = new BandedHessian(density, [position]);
        if (curvature.FactorLatents() is not { } latents)
        {
            return null;
        }

        Matrix regression = curvature.Regression(latents);
        return curvature.FactorGlobals(regression) is { } globals
            ? new Transport(
                density,
                new TransportShape(
                    [.. position],
                    globals,
                    regression,
                    latents,
                    [],
                    new Matrix(density.Layout.Latents, 0)
                )
            )
            : null;
    }

    /// <summary>A better transport, given draws made with <paramref name="previous"/>.</summary>
    public static Transport FromDraws(ILogDensity density, Transport previous, IReadOnlyList<double[]> draws)
    {
        TransportShape shape = WithLatents(density, previous.Shape with { Centre = Mean(draws) }, draws);
        return new Transport(density, WithGlobals(new Transport(density, shape), draws));
    }

    private static double[] Mean(IReadOnlyList<double[]> positions) =>
        Columns.Mix(positions, _ => 1.0 / positions.Count);

    /// <summary>
    /// The latents' part comes from the curvature, averaged over a few draws, which is far less noisy than their covariance.
    /// </summary>
    private static TransportShape WithLatents(ILogDensity density, TransportShape shape, IReadOnlyList<double[]> draws)
    {
        DensityLayout layout = density.Layout;
        if (layout.Latents == 0)
        {
            return shape;
        }

        int count = Math.Clamp(draws.Count / 4, Math.Min(6, draws.Count), 64);
        var probes = new double[count][];
        for (int i = 0; i < count; i++)
        {
            probes[i] = [.. draws[draws.Count - 1 - (i * draws.Count / count)]];
            foreach (int scale in layout.Scales)
            {
                probes[i][scale] = shape.Centre[scale];
            }
        }

        // The chance error in the probes' mean would pass for a dependence on the scales, so a Newton step takes it out first.
        var rough = new BandedHessian(density, probes, withBorder: false);
        double[] step = rough.FactorLatents() is { } band ? rough.LatentStep(band) : new double[layout.Latents];
        foreach (double[] probe in probes)
        {
            Columns.Combine(1, probe.AsSpan(layout.Globals), 1, step, 0, probe.AsSpan(layout.Globals));
        }

        var curvature = new BandedHessian(density, probes);
        if (curvature.FactorLatents() is not { } latents)
        {
            return shape;
        }

        (int[] scales, Matrix elasticities) = Elasticities(density, probes, latents);
        return shape with
        {
            Centre = Mean(probes),
            Latents = latents,
            Regression = curvature.Regression(latents),
            Scales = scales,
            Elasticities = elasticities,
        };
    }

    /// <summary>How each latent's log sd follows each scale. Scales that hardly matter are left out, to save time at every step.</summary>
    private static (int[] Scales, Matrix Elasticities) Elasticities(
        ILogDensity density,
        double[][] probes,
        BandFactor latents
    )
    {
        const double Shift = 0.1;
        int length = density.Layout.Latents;
        var kept = new List<int>();
        var slopes = new List<double[]>();
        foreach (int scale in density.Layout.Scales)
        {
            double centre = probes[0][scale];
            Array.ForEach(probes, probe => probe[scale] = centre + Shift);
            BandFactor? shifted = new BandedHessian(density, probes, withBorder: false).FactorLatents();
            Array.ForEach(probes, probe => probe[scale] = centre);
            if (shifted is null)
            {
                continue;
            }

            // An sd grows at most as the root of a variance; anything else is noise from the damping.
            double[] slope = Arrays.Tabulate(length, t =>
                Math.Clamp((shifted.LogSd[t] - latents.LogSd[t]) / Shift, 0, 0.5)
            );

            if (Columns.Dot(slope, slope) > 0.02)
            {
                kept.Add(scale);
                slopes.Add(slope);
            }
        }

        return ([.. kept], Matrix.Tabulate(length, kept.Count, (t, j) => slopes[j][t]));
    }

    /// <summary>
    /// The globals' covariance is the geometric mean of the draws' covariance Σ and the inverse of the gradients' covariance
    /// G. For a normal density that is exact from very few draws; otherwise it balances the spread against the stiffness.
    /// With Σ = S·Sᵀ, it is S·(Sᵀ·G·S)^(-1/2)·Sᵀ.
    /// </summary>
    private static TransportShape WithGlobals(Transport transport, IReadOnlyList<double[]> draws)
    {
        TransportShape shape = transport.Shape;
        int count = shape.Globals.Rows;
        int length = transport.Length;
        Matrix positions = new(draws.Count, count);
        Matrix gradients = new(draws.Count, count);
        double[] store = Lanes.Buffer(2 * length);
        for (int i = 0; i < draws.Count; i++)
        {
            transport.FromModel(draws[i], store);
            if (!double.IsFinite(transport.Evaluate(store, 0, length)))
            {
                return shape;
            }

            for (int j = 0; j < count; j++)
            {
                (positions[i, j], gradients[i, j]) = (store[j], store[length + j]);
            }
        }

        if (ShrunkCovariance(positions).Cholesky() is not { } spread)
        {
            return shape;
        }

        (double[] stiffness, Matrix directions) = spread
            .TransposeTimes(ShrunkCovariance(gradients).Times(spread))
            .Eigen();
        Matrix root = shape.Globals.Times(spread.Times(directions));
        Matrix transposed = Matrix.Tabulate(count, count, (j, i) => Math.Pow(stiffness[j], -0.25) * root[i, j]);
        return transposed.TransposeTimes(transposed).Cholesky() is { } globals
            ? shape with
            {
                Globals = globals,
            }
            : shape;
    }

    /// <summary>The covariance of the columns, shrunk toward the identity. Centres them in place.</summary>
    private static Matrix ShrunkCovariance(Matrix sample)
    {
        for (int j = 0; j < sample.ColumnCount; j++)
        {
            Columns.Affine(sample.Column(j), 1, -Columns.Mean(sample.Column(j)), sample.Column(j));
        }

        Matrix covariance = sample.TransposeTimes(sample);
        for (int j = 0; j < sample.ColumnCount; j++)
        {
            covariance[j, j] += PriorDraws;
            Columns.Affine(covariance.Column(j), 1 / (sample.Rows + PriorDraws), 0, covariance.Column(j));
        }

        return covariance;
    }
}
