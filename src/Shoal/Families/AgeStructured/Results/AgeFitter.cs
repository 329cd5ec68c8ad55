using Shoal.AgeStructured.Setup;
using Shoal.Numerics;
using Shoal.Numerics.Optimising;

namespace Shoal.AgeStructured.Results;

/// <summary>Fits a checked model.</summary>
internal static class AgeFitter
{
    /// <summary>The working storage of the last quick fit on this thread, which the next takes over.</summary>
    [ThreadStatic]
    private static (QuasiNewtonSearch Optimiser, DeltaMethod? Delta)? _spent;

    public static AgeStructuredFit Fit(AgeProblem problem, RunOptions options)
    {
        Reweighting? reweighting = null;
        if (problem.Model.IteratesFrancis)
        {
            (problem, reweighting) = Reweighting.Of(problem, options.Cancellation);
        }

        Maximum maximum = Maximise(problem, isFull: true, options.Cancellation);
        return new(
            maximum,
            problem.Model.Sampler.Method == SamplerMethod.Nuts && maximum.Delta.IsMaximum
                ? SampledAges.Run(maximum, options)
                : null
        )
        {
            Reweighting = reweighting,
        };
    }

    /// <summary>A fit from scratch with only the core of the outputs, and no sampling.</summary>
    public static AgeStructuredFit QuickFit(AgeStructuredModel model, RunOptions options) =>
        new(Maximise(new(model), isFull: false, options.Cancellation));

    public static Maximum Maximise(AgeProblem problem, bool isFull, CancellationToken cancellation = default)
    {
        var search = new Search(problem);
        Optimum[] optima = search.FromScratch(cancellation);
        return double.IsFinite(optima[0].LogDensity)
            ? new(problem, search.Kernel, optima, isFull)
            : throw new InputException(
                ["model"],
                $"the objective cannot be computed from any start. Look for a fixed value or a weight at age that is far too large or small."
            );
    }

    /// <summary>
    /// A quick fit that starts from the fit to similar data, and from scratch if that fails. Its standard errors stay valid, but
    /// its covariances only until the thread's next.
    /// </summary>
    public static Maximum Refit(AgeProblem problem, Maximum near, CancellationToken cancellation)
    {
        if (
            near.Converged
            && near.Problem.Coordinates.Select(x => x.Name).SequenceEqual(problem.Coordinates.Select(x => x.Name))
        )
        {
            (QuasiNewtonSearch optimiser, DeltaMethod? delta) = _spent ?? (new(), null);
            var search = new Search(problem, optimiser);
            var neighbours = new Neighbours(problem, search, near.Delta.Hessian);
            if (
                neighbours.Best(search.From(neighbours.StartFrom(near), near.Delta.Hessian)) is
                { Slope: <= Search.GradientLimit } optimum
            )
            {
                var maximum = new Maximum(problem, search.Kernel, [optimum], isFull: false, delta);
                _spent = (optimiser, maximum.Delta);
                if (maximum.Converged)
                {
                    return maximum;
                }
            }
        }

        return Maximise(problem, isFull: false, cancellation);
    }
}
