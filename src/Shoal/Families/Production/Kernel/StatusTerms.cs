using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Production.Kernel;

/// <summary>The soft bound on B/K and the depletion priors. The first term of an evaluation: it resets the derivatives by year.</summary>
internal sealed class StatusTerms(ProductionProblem problem, KernelState state)
{
    private readonly KernelState _state = state;
    private readonly int _count = problem.StateCount;
    private readonly SoftBound _bound = problem.DepletionBound;

    /// <summary>The soft bound's precision in the years of catch, and zero after them.</summary>
    private readonly double[] _boundPrecision = YearBuffers.Of(problem.StateCount, t =>
        t < problem.YearCount ? problem.DepletionBound.Precision : 0
    );
    private readonly (int T, StatusRatio Of, double LogMedian, double Precision)[] _priors =
    [
        .. state.Stock.View.Depletion.Select(prior =>
            (prior.Year - problem.Data.FirstYear, prior.Of, Math.Log(prior.Median), 1 / (prior.SdLog * prior.SdLog))
        ),
    ];

    [MethodImpl(Hot)]
    public double Evaluate()
    {
        KernelState state = _state;
        double[] logDepletion = state.LogP;
        double[] byLogP = state.ByLogP;
        double[] byLogCatch = state.ByLogCatch;
        double[] precisions = _boundPrecision;
        Doubles lower = All(_bound.Lower);
        Doubles upper = All(_bound.Upper);
        Doubles penalty = Doubles.Zero;
        for (int t = 0; t < _count; t += Width)
        {
            // ln density = -precision·(ln P - ln bound)²/2 past either soft bound, and 0 between them.
            Doubles x = logDepletion.At(t);
            Doubles shortfall = Vector.MinNative(upper, Vector.MaxNative(lower, x)) - x;
            Doubles adjoint = shortfall * precisions.At(t);
            penalty += adjoint * shortfall;
            byLogP.Put(t, adjoint);
            byLogCatch.Put(t, Doubles.Zero);
        }

        double sum = -0.5 * Vector.Sum(penalty);
        foreach ((int t, StatusRatio of, double logMedian, double precision) in _priors)
        {
            // ln ratio ~ N(ln median, 1/precision).
            double gap =
                logMedian
                - of switch
                {
                    StatusRatio.BOverK => logDepletion[t],
                    StatusRatio.BOverBmsy => logDepletion[t] - state.LogBmsyOverK,
                    _ => Math.Log(state.Catch[t] / state.Curve.Fmsy) - logDepletion[t],
                };
            double adjoint = gap * precision;
            sum -= 0.5 * gap * adjoint;
            byLogP[t] += of == StatusRatio.FOverFmsy ? -adjoint : adjoint;
            state.ByLogBmsyOverK -= of == StatusRatio.BOverBmsy ? adjoint : 0;
            state.ByLogFmsy -= of == StatusRatio.FOverFmsy ? adjoint : 0;
            byLogCatch[t] += of == StatusRatio.FOverFmsy ? adjoint : 0;
        }

        return sum;
    }
}
