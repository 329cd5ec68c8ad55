namespace Shoal.Quantities;

/// <summary>The shape m of a Pella-Tomlinson curve and its peak, Bmsy/K = m^(−1/(m − 1)). Any family can give its Bmsy/K as an m.</summary>
internal static class CurveShape
{
    /// <summary>ln(Bmsy/K) = -ln(m)/(m - 1), which is -1 for Fox.</summary>
    public static double LogBmsyOverK(double m) => m == 1 ? -1 : -Math.Log(m) / (m - 1);

    /// <summary>The derivative of <see cref="LogBmsyOverK"/>.</summary>
    public static double LogBmsyOverKSlope(double m)
    {
        double a = m - 1;
        return Math.Abs(a) < 1e-4 ? 0.5 - (a * ((2.0 / 3) - (0.75 * a))) : ((Math.Log(m) / a) - (1 / m)) / a;
    }

    /// <summary>The m whose ln(Bmsy/K) is <paramref name="logShare"/>, which is below zero.</summary>
    public static double ShapeOf(double logShare)
    {
        // ln(Bmsy/K) is increasing and concave in ln m, so Newton's method converges monotonically from a start on the left.
        double m = Math.Exp(logShare);
        for (int i = 0; i < 100; i++)
        {
            double step = (logShare - LogBmsyOverK(m)) / (m * LogBmsyOverKSlope(m));
            m *= Math.Exp(step);
            if (!(Math.Abs(step) > 1e-9))
            {
                break;
            }
        }

        return m;
    }
}
