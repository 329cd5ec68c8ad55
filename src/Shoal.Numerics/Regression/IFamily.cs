namespace Shoal.Numerics.Regression;

/// <summary>One observation's log density, less what does not depend on its linear predictor η.</summary>
/// <param name="Value">The log density.</param>
/// <param name="Score">Its derivative by η.</param>
/// <param name="Weight">Minus its second derivative, which is never negative.</param>
/// <param name="WeightSlope">The derivative of that.</param>
/// <param name="ExpectedWeight">Fisher's information.</param>
internal readonly record struct Terms(
    double Value,
    double Score,
    double Weight,
    double WeightSlope,
    double ExpectedWeight
);

/// <summary>The distribution of an observation given its linear predictor, at some values of its own parameters.</summary>
internal interface IFamily
{
    /// <summary>Its parameters as they are reported.</summary>
    double[] Parameters { get; }

    Terms At(double y, double eta);

    /// <summary>The rest of the log density, summed over the observations.</summary>
    double Constant(double[] y);

    /// <summary>The probabilities of a smaller value, and of this or a smaller one.</summary>
    (double Below, double AtMost) Probabilities(double y, double eta);
}
