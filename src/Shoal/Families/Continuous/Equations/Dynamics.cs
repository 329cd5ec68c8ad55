using Shoal.Numerics.Derivatives;
using static Shoal.Numerics.Derivatives.Expr;

namespace Shoal.Continuous;

/// <summary>The logarithms of Bmsy, Fmsy and MSY, or of any biomass and F that are targets.</summary>
internal sealed record Targets(Expr B, Expr F, Expr Yield);

/// <summary>
/// Pella and Tomlinson's curve with a process error: dB = r/(m - 1)·B·(1 - (B/K)^(m - 1))·dt - F·B·dt + σ·B·dW. Fitting, simulation
/// and projection all use this one statement. Productivity is given as the log of the deterministic MSY.
/// </summary>
internal sealed class Dynamics(Expr logK, Expr logShape, Expr sd, double step)
{
    /// <summary>The formulas of the stochastic reference points can go below zero. In a draw they stop at this share.</summary>
    public const double LeastShare = 0.01;

    private readonly Expr _power = ExpM1(logShape);
    private readonly Expr _variance = Square(sd);

    public Expr LogK => logK;

    public Expr LogShape => logShape;

    public Expr Sd => sd;

    public Expr LogBmsy { get; } = logK - (logShape / ExpM1(logShape));

    public Expr StepSd { get; } = sd * Math.Sqrt(step);

    /// <summary>The value at a time of year of a periodic B-spline, which is the log of the season's multiple of F.</summary>
    public static Expr Season(Expr[] coefficients, int order, double timeOfYear)
    {
        int k = (int)((coefficients.Length * timeOfYear) + 1e-9);
        double v = (coefficients.Length * timeOfYear) - k;
        double[] weights =
            order == 3 ? [0.5 * (1 - v) * (1 - v), 0.5 + v - (v * v), 0.5 * v * v]
            : order == 2 ? [1 - v, v]
            : [1];
        return Sum([.. weights.Select((weight, j) => weight * coefficients[(k + j) % coefficients.Length])]);
    }

    public Expr LogR(Expr logMsy) => logMsy + (logShape - LogBmsy);

    /// <summary>Surplus production over biomass.</summary>
    public Expr Growth(Expr logB, Expr logMsy) => -(Exp(LogR(logMsy)) / _power) * ExpM1(_power * (logB - logK));

    /// <summary>The mean of the next ln B, by Euler's step with Itô's term.</summary>
    public Expr NextLogB(Expr logB, Expr fishing, Expr logMsy) =>
        logB + (step * (Growth(logB, logMsy) - fishing - (0.5 * _variance)));

    public Targets Msy(Expr logMsy, bool isStochastic)
    {
        Expr[] logs = Array.ConvertAll(StochasticShares(logMsy), share =>
            isStochastic ? Log(Max(share, LeastShare)) : 0
        );
        return new(LogBmsy + logs[0], logMsy - LogBmsy + logs[1], logMsy + logs[2]);
    }

    /// <summary>What the process error leaves of Bmsy, Fmsy and MSY (Bordet and Rivest 2014).</summary>
    public Expr[] StochasticShares(Expr logMsy)
    {
        Expr f = Exp(logMsy - LogBmsy);
        Expr cost = _variance / (f * Square(2 - f));
        return
        [
            1 - (cost * (1 + (0.5 * f * (_power - 1)))),
            1 - (cost * _power * (1 - f)),
            1 - (cost * 0.5 * (_power + 1) * (2 - f)),
        ];
    }

    /// <summary>The equilibrium at a share of K, with no process error.</summary>
    public Targets AtDepletion(Expr share, Expr logMsy)
    {
        (Expr logB, Expr logF) = (logK + Log(share), Log(Growth(logK + Log(share), logMsy)));
        return new(logB, logF, logB + logF);
    }

    /// <summary>The slope of yield against F, over that at F = 0, is (m·b - b^(2 - m))/(m - 1) for b = B/K. Newton's method finds where it is 0.1.</summary>
    public Targets AtF01(Expr logMsy)
    {
        Expr share = 0.1 + (0.9 * Exp(LogBmsy - logK));
        for (int i = 0; i < 6; i++)
        {
            Expr bend = -ExpM1(-_power * Log(share)) / _power;
            share -= ((share * (1 + bend)) - 0.1) / (2 + (bend * (1 - _power)));
        }

        return AtDepletion(share, logMsy);
    }
}
