namespace Shoal.Numerics.Optimising;

/// <summary>A point tried along a <see cref="NewtonStep"/>.</summary>
/// <param name="Gain">How much the function rose. It is not finite where the function does not exist.</param>
/// <param name="Promised">How much was predicted, usually g·Δx.</param>
/// <param name="Accept">Moves the search to this point.</param>
internal readonly record struct Trial(double Gain, double Promised, Action Accept);

/// <summary>A step d that solves H·d = g, for the gradient g and a positive definite stand-in H for the negative Hessian.</summary>
/// <param name="Try">Evaluates the function at x + share·d.</param>
internal sealed record NewtonStep(Func<double, Trial> Try)
{
    public double FirstShare { get; init; } = 1;

    /// <summary>Twenty halvings leave a millionth of the step.</summary>
    public int MostTries { get; init; } = 20;

    /// <summary>The part of the promised gain that a trial must reach. A full step on a parabola reaches a half.</summary>
    public double SufficientGain { get; init; } = 0.1;

    /// <summary>The next share, given the one that failed, its trial, and the count of trials so far.</summary>
    public Func<double, Trial, int, double> Shorten { get; init; } = (share, _, _) => share / 2;
}

/// <summary>
/// Newton's method with a backtracking line search. The caller solves for each step, since it knows the shape of its Hessian.
/// <see cref="QuasiNewtonSearch"/> does that for any density with a gradient, and <see cref="DerivativeFreeSearch"/> for one without.
/// </summary>
internal static class NewtonOptimiser
{
    /// <summary>Takes steps until there are no more. False if it stopped because no share of a step gained enough.</summary>
    /// <param name="nextStep">The step from the point last accepted, or null to stop there.</param>
    /// <param name="mostSteps">The most steps to take.</param>
    public static bool Maximise(Func<NewtonStep?> nextStep, int mostSteps)
    {
        for (int count = 0; count < mostSteps; count++)
        {
            if (nextStep() is not { } step)
            {
                break;
            }

            if (!SearchLine(step))
            {
                return false;
            }
        }

        return true;
    }

    private static bool SearchLine(NewtonStep step)
    {
        double share = step.FirstShare;
        for (int tries = 1; tries <= step.MostTries; tries++)
        {
            // Armijo's condition: f(x + Δx) - f(x) > c·g·Δx.
            Trial trial = step.Try(share);
            if (trial.Promised > 0 && double.IsFinite(trial.Gain) && trial.Gain > step.SufficientGain * trial.Promised)
            {
                trial.Accept();
                return true;
            }

            share = step.Shorten(share, trial, tries);
        }

        return false;
    }
}
