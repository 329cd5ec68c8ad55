using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Sampling;

/// <summary>A local maximum of a density, with the normal approximation there.</summary>
internal sealed record Peak(double LogDensity, TransportShape Shape)
{
    public double[] Position => Shape.Centre;

    /// <summary>Laplace's estimate of the log of the mass around the peak, up to a constant.</summary>
    public double LogMass
    {
        get
        {
            double sum = LogDensity + Columns.Sum(Shape.Latents.LogSd);
            for (int i = 0; i < Shape.Globals.Rows; i++)
            {
                sum += Math.Log(Shape.Globals[i, i]);
            }

            return sum;
        }
    }

    /// <summary>
    /// Climbs by damped Newton steps, until the gain that remains is below <paramref name="tolerance"/>. The scales stay
    /// where they start: the joint maximum of a variance and its deviations is at the neck of a funnel, where little mass is.
    /// Null if the start is impossible.
    /// </summary>
    public static Peak? Climb(ILogDensity density, double[] start, int maxSteps, double tolerance)
    {
        double[] position = start;
        Peak? peak = null;
        for (int step = 0; step <= maxSteps; step++)
        {
            if (TransportFit.At(density, position) is not { } transport)
            {
                break;
            }

            int length = transport.Length;
            double[] store = Lanes.Buffer(2 * length);
            double height = transport.Evaluate(store, 0, length);
            if (!double.IsFinite(height))
            {
                break;
            }

            peak = new Peak(height, transport.Shape);

            // In standardised coordinates, Newton's step is the gradient.
            double[] direction = store[length..(2 * length)];
            foreach (int scale in density.Layout.Scales)
            {
                direction[scale] = 0;
            }

            double gain = 0.5 * Columns.Dot(direction, direction);
            if (!(gain > tolerance) || !SearchLine(transport, store, direction, height, gain))
            {
                break;
            }

            position = transport.ToModel(store, 0).ToArray();
        }

        return peak;
    }

    private static bool SearchLine(Transport transport, double[] store, double[] direction, double height, double gain)
    {
        // No global moves by more than 1, so that the climb stays in the basin where it began.
        direction.CopyTo(store, 0);
        ReadOnlySpan<double> target = transport.ToModel(store, 0);
        double longest = 1;
        for (int j = 0; j < transport.Shape.Globals.Rows; j++)
        {
            longest = Math.Max(longest, Math.Abs(target[j] - transport.Shape.Centre[j]));
        }

        for (double share = 1 / longest; share * longest > 1e-6; share /= 2)
        {
            Columns.Affine(direction, share, 0, store);
            if (transport.Evaluate(store, 0, transport.Length) > height + (0.2 * share * gain))
            {
                return true;
            }
        }

        return false;
    }
}
