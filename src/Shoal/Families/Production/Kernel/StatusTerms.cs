using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Production.Kernel;

/// <summary>The wall on B/K and the depletion priors. The first term of an evaluation: it resets the derivatives by year.</summary>
internal sealed class StatusTerms(ProductionProblem problem, KernelState state)
{
    private readonly KernelState _state = state;
    private readonly int _count = problem.StateCount;
    private readonly Wall _wall = problem.DepletionWall;

    /// <summary>The wall's precision in the years of catch, and zero after them.</summary>
    private readonly double[] _wallPrecision = YearBuffers.Of(problem.StateCount, t => t < problem.YearCount ? problem.DepletionWall.Precision : 0);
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
        double[] logDepletion = state.LogP,
            byLogP = state.ByLogP,
            byLogCatch = state.ByLogCatch,
            precisions = _wallPrecision;
        Doubles lower = All(_wall.Lower),
            upper = All(_wall.Upper),
            penalty = Doubles.Zero;
        for (int t = 0; t < _count; t += Width)
        {
            Doubles x = logDepletion.At(t),
                shortfall = Vector.MinNative(upper, Vector.MaxNative(lower, x)) - x,
                push = shortfall * precisions.At(t);
            penalty += push * shortfall;
            byLogP.Put(t, push);
            byLogCatch.Put(t, Doubles.Zero);
        }

        double sum = -0.5 * Vector.Sum(penalty);
        foreach ((int t, StatusRatio of, double logMedian, double precision) in _priors)
        {
            double gap =
                logMedian
                - of switch
                {
                    StatusRatio.BOverK => logDepletion[t],
                    StatusRatio.BOverBmsy => logDepletion[t] - state.LogBmsyOverK,
                    _ => Math.Log(state.Catch[t] / state.Curve.Fmsy) - logDepletion[t],
                };
            double push = gap * precision;
            sum -= 0.5 * gap * push;
            byLogP[t] += of == StatusRatio.FOverFmsy ? -push : push;
            state.ByLogBmsyOverK -= of == StatusRatio.BOverBmsy ? push : 0;
            state.ByLogFmsy -= of == StatusRatio.FOverFmsy ? push : 0;
            byLogCatch[t] += of == StatusRatio.FOverFmsy ? push : 0;
        }

        return sum;
    }
}
