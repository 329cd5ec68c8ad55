using Shoal.Numerics.Optimising;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Sampling;

/// <summary>A local maximum of a density, with the normal approximation there.</summary>
internal sealed record Peak(double LogDensity, TransportShape Shape)
{
    public double[] Position => Shape.Centre;

    /// <summary>Laplace's estimate of the log of the mass around the peak, up to a constant.</summary>
    public double LogMass =>
        Enumerable
            .Range(0, Shape.Globals.Rows)
            .Aggregate(LogDensity + Columns.Sum(Shape.Latents.LogSd), (sum, i) => sum + Math.Log(Shape.Globals[i, i]));

    /// <summary>
    /// Finds a peak by damped Newton steps, until the gain that remains is below <paramref name="tolerance"/>. The scales stay
    /// where they start: the joint maximum of a variance and its deviations is at the neck of a funnel, where little mass is.
    /// Null if the start is impossible.
    /// </summary>
    public static Peak? Find(ILogDensity density, double[] start, int maxSteps, double tolerance)
    {
        double[] position = start;
        Peak? peak = null;

        // A peak is recorded before each step, so the last step's end needs one more.
        NewtonOptimiser.Maximise(NextStep, maxSteps + 1);
        return peak;

        NewtonStep? NextStep()
        {
            if (TransportFit.At(density, position) is not { } transport)
            {
                return null;
            }

            int length = transport.Length;
            double[] store = Lanes.Buffer(2 * length);
            double logDensity = transport.Evaluate(store, 0, length);
            if (!double.IsFinite(logDensity))
            {
                return null;
            }

            peak = new Peak(logDensity, transport.Shape);

            // In standardised coordinates, Newton's step is the gradient g, and is expected to gain ½·g·g.
            double[] direction = store[length..(2 * length)];
            foreach (int scale in density.Layout.Scales)
            {
                direction[scale] = 0;
            }

            double promised = Columns.Dot(direction, direction);
            return 0.5 * promised > tolerance ? new(Try) { FirstShare = FirstShare(transport, direction) } : null;

            Trial Try(double share)
            {
                Columns.Affine(direction, share, 0, store);
                double gain = transport.Evaluate(store, 0, length) - logDensity;
                return new(gain, share * promised, Accept: () => position = transport.ToModel(store, 0).ToArray());
            }
        }
    }

    /// <summary>No global moves by more than 1, so that the search stays in the basin where it began.</summary>
    private static double FirstShare(Transport transport, double[] direction)
    {
        ReadOnlySpan<double> target = transport.ToModel(direction, 0);
        double longest = 1;
        for (int j = 0; j < transport.Shape.Globals.Rows; j++)
        {
            longest = Math.Max(longest, Math.Abs(target[j] - transport.Shape.Centre[j]));
        }

        return 1 / longest;
    }
}
