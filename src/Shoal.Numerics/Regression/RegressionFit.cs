using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Regression;

/// <summary>An estimate and its standard error, which is NaN if it has none.</summary>
internal readonly record struct Measured(double Value, double Se);

/// <summary>A fitted mixed model.</summary>
/// <param name="Coefficients">For each column of its <see cref="MixedDesign"/>. The random effects are their conditional modes.</param>
/// <param name="Covariance">Of the fixed effects, with the other parameters taken as known.</param>
/// <param name="LogLikelihood">With all its constants.</param>
/// <param name="Parameters">Those of the errors' distribution, in the order in which its model names them.</param>
/// <param name="GroupSds">The sd of each random intercept.</param>
/// <param name="Converged">Whether the maximum was found.</param>
internal sealed record RegressionFit(
    double[] Coefficients,
    Matrix Covariance,
    double LogLikelihood,
    Measured[] Parameters,
    Measured[] GroupSds,
    bool Converged
);
