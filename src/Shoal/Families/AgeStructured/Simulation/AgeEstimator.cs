using Shoal.AgeStructured.Results;
using Shoal.AgeStructured.Setup;
using Shoal.Experiments;
using Shoal.Numerics;

namespace Shoal.AgeStructured.Simulation;

/// <summary>An age-structured model in a simulation test.</summary>
internal static class AgeEstimator
{
    /// <param name="model">The model, whose own observations are not used.</param>
    /// <param name="first">The first data set. Every fit starts from the fit to that, so none depends on the order of the runs.</param>
    /// <param name="startsWarm">False to fit every data set from scratch.</param>
    public static Estimator Of(AgeStructuredModel model, SimulatedData first, bool startsWarm)
    {
        AgeProblem problem = ProblemOf(first);
        var anchor = new Lazy<Maximum>(() => AgeFitter.Maximise(problem, isFull: false));
        return new(
            (simulated, seed, options) =>
                model.Sampler.Method == SamplerMethod.Nuts
                    ? (ProblemOf(simulated).Model with { Sampler = model.Sampler with { Seed = seed } }).Fit(options)
                    : new AgeStructuredFit(
                        startsWarm
                            ? AgeFitter.Refit(ProblemOf(simulated), anchor.Value, options.Cancellation)
                            : AgeFitter.Maximise(ProblemOf(simulated), isFull: false, options.Cancellation)
                    )
        );

        AgeProblem ProblemOf(SimulatedData simulated) =>
            new(
                AgeSimulator.Adopt(
                    model,
                    simulated.Aged
                        ?? throw new InputException(
                            ["model"],
                            $"a production model has no ages to simulate, so it cannot be the truth for an age-structured one."
                        )
                )
            );
    }
}
