using System.Runtime.CompilerServices;
using Shoal.Numerics.Optimising;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Regression;

/// <summary>
/// y = Xβ + Zb + e, with e ~ N(0, σ²R) and each grouping's b ~ N(0, σ²s²). β and σ are profiled out, so the likelihood needs only s,
/// ln|R| and the products [Z X y]ᵀR⁻¹[Z X y].
/// </summary>
internal sealed class NormalModel
{
    /// <summary>A grouping's sd over σ. Its sign means nothing, so that zero is an ordinary point.</summary>
    public static readonly (double Low, double High) RatioBounds = (-1e3, 1e3);

    private readonly bool _restricted;

    /// <param name="design">Z and X.</param>
    /// <param name="response">y.</param>
    /// <param name="restricted">Whether the likelihood is REML's, in nlme's form.</param>
    [MethodImpl(Lanes.Hot)]
    public NormalModel(MixedDesign design, double[] response, bool restricted)
    {
        Design = design;
        Response = response;
        _restricted = restricted;
        SparseRows rows = design.Rows;
        Augmented = new SparseRows(rows.Width + 1, rows.Entries + rows.Count);
        for (int i = 0; i < rows.Count; i++)
        {
            for (int k = 0; k < rows.ColumnsOf(i).Length; k++)
            {
                Augmented.Add(rows.ColumnsOf(i)[k], rows.ValuesOf(i)[k]);
            }

            Augmented.Add(rows.Width, response[i]);
            Augmented.EndRow();
        }
    }

    public MixedDesign Design { get; }

    public double[] Response { get; }

    /// <summary>[Z X y].</summary>
    public SparseRows Augmented { get; }

    private int Freedom => Response.Length - (_restricted ? Design.FixedCount : 0);

    /// <summary>With independent errors. Its one parameter is σ.</summary>
    public RegressionFit Fit(CancellationToken cancellation)
    {
        Gram gram = Gram.Of(Augmented, Design.Disjoint);
        LikelihoodOptimum optimum = DerivativeFreeSearch.Maximise(
            ratios =>
            {
                cancellation.ThrowIfCancellationRequested();
                return Evaluate(gram, 0, ratios);
            },
            Box.Between([.. Design.Groupings.Select(_ => RatioBounds)]),
            [.. Design.Groupings.Select(_ => 0.4)],
            tolerance: 1e-6
        );
        return FitAt(gram, 0, optimum.Position, optimum);
    }

    /// <summary>The log-likelihood. Its quantities are σ and each grouping's sd.</summary>
    public LogLikelihood Evaluate(Gram gram, double logDeterminant, double[] ratios) =>
        Solve(gram, logDeterminant, ratios).LogLikelihood;

    /// <param name="gram">The products of <see cref="Augmented"/>.</param>
    /// <param name="logDeterminant">ln|R|.</param>
    /// <param name="ratios">Each grouping's sd over σ.</param>
    /// <param name="optimum">The search that found those. Any further quantities of it become parameters after σ.</param>
    public RegressionFit FitAt(Gram gram, double logDeterminant, double[] ratios, LikelihoodOptimum optimum)
    {
        (LogLikelihood likelihood, MixedEquations equations, double[] coefficients) = Solve(
            gram,
            logDeterminant,
            ratios
        );
        if (!double.IsFinite(likelihood.Value))
        {
            return new(coefficients, new Matrix(Design.FixedCount, Design.FixedCount), likelihood.Value, [], [], false);
        }

        // Given the ratios, ln σ has the variance 1/(2n), and is independent of them.
        Measured[] sds =
        [
            .. likelihood.Quantities.Select(
                (sd, i) => new Measured(sd, Math.Sqrt(Math.Pow(optimum.Errors[i], 2) + (sd * sd / (2 * Freedom))))
            ),
        ];

        // As in R, a model with no random effects has the unbiased estimate of σ² in its covariance.
        double inflation = ratios.Length > 0 ? 1 : (double)Freedom / (Response.Length - Design.FixedCount);
        return new(
            coefficients,
            equations.CovarianceOfFixed(inflation * sds[0].Value * sds[0].Value),
            likelihood.Value,
            [
                sds[0],
                .. optimum
                    .LogLikelihood.Quantities.Zip(optimum.Errors, (value, se) => new Measured(value, se))
                    .Skip(sds.Length),
            ],
            sds[1..],
            optimum.Converged
        );
    }

    public double[] Residuals(RegressionFit fit) => Augmented.Times([.. fit.Coefficients.Select(value => -value), 1]);

    private (LogLikelihood LogLikelihood, MixedEquations Equations, double[] Coefficients) Solve(
        Gram gram,
        double logDeterminant,
        double[] ratios
    )
    {
        var equations = new MixedEquations(gram, Design.Precisions(ratios, 0), Design.RandomCount);
        double[] right = gram.LastColumn();
        double[] coefficients = equations.Solve(right);

        // σ² = RSS/n, and -2·ln L = n·(ln 2π + 1 + ln σ²) + ln|R| + ln|I + D·ZᵀR⁻¹Z|.
        // Under REML, n leaves out one observation for each fixed effect, and ln|XᵀV⁻¹X| is added.
        double whole = gram.Dense[^1];
        double squares = whole - Columns.Dot(right, coefficients);
        double sigma = Math.Sqrt(squares / Freedom);
        double deviance =
            (Freedom * (Special.LogTwoPi + 1 + (2 * Math.Log(sigma))))
            + logDeterminant
            + equations.LogDeterminantOfRandom
            + (_restricted ? equations.LogDeterminantOfFixed : 0);
        return (
            equations.IsSolvable && squares > 1e-13 * whole
                ? new(-0.5 * deviance, [sigma, .. ratios.Select(ratio => sigma * Math.Abs(ratio))])
                : LogLikelihood.None,
            equations,
            coefficients
        );
    }
}
