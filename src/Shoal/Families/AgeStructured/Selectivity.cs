using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.AgeStructured;

internal enum SelectivityForm
{
    ByAge,
    Logistic,
    DoubleLogistic,
}

/// <summary>A curve of selectivity at age.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Form">Its form.</param>
/// <param name="Parameters">One for each age; or a midpoint and a spread for each limb. As in ASAP, a midpoint of 1 is the first age.</param>
internal sealed record Selectivity(string Name, SelectivityForm Form, Guess[] Parameters)
{
    /// <summary>The keys of the logistic parameters.</summary>
    public static readonly string[] Limbs = ["a50", "spread", "a50_down", "spread_down"];

    public static int CountOf(SelectivityForm form, int ages) => form == SelectivityForm.ByAge ? ages : 2 * (int)form;

    /// <summary>Whether a parameter is a midpoint, which alone is not estimated as its logarithm.</summary>
    public bool IsMidpoint(int parameter) => Form != SelectivityForm.ByAge && parameter % 2 == 0;

    /// <summary>The same curve with each parameter changed. The function is also given the parameter's position.</summary>
    public Selectivity WithParameters(Func<Guess, int, Guess> change) =>
        this with
        {
            Parameters = [.. Parameters.Select(change)],
        };

    public double Coordinate(int parameter, double value) => IsMidpoint(parameter) ? value : Math.Log(value);

    /// <summary>The curve at some coordinates. A logistic one is scaled to a maximum of 1.</summary>
    /// <param name="x">Its parameters, as they are estimated.</param>
    /// <param name="values">Gains the selectivity of each age.</param>
    /// <param name="slopes">For a logistic curve, gains the derivative of its logarithm by each coordinate, age after age.</param>
    /// <returns>The age at which it is largest.</returns>
    [MethodImpl(Lanes.Hot)]
    public int Evaluate(ReadOnlySpan<double> x, Span<double> values, Span<double> slopes)
    {
        int peakAge = 0;
        values.Fill(1);

        // Each limb multiplies the curve by 1/(1 + exp(−z)), where z is (age − midpoint)/spread, negated for the descending limb.
        for (int limb = 0; limb < (int)Form; limb++)
        {
            double rate = (limb == 0 ? 1 : -1) * Math.Exp(-x[(2 * limb) + 1]);
            for (int a = 0; a < values.Length; a++)
            {
                double z = Math.Clamp((a + 1 - x[2 * limb]) * rate, -300, 300);
                double odds = Math.Exp(-z);
                double share = 1 / (1 + odds);
                values[a] *= share;
                slopes[(a * x.Length) + (2 * limb)] = -odds * share * rate;
                slopes[(a * x.Length) + (2 * limb) + 1] = -odds * share * z;
            }
        }

        for (int a = 0; a < values.Length; a++)
        {
            values[a] = Form == SelectivityForm.ByAge ? Math.Exp(x[a]) : values[a];
            peakAge = values[a] > values[peakAge] ? a : peakAge;
        }

        Columns.Affine(values, Form == SelectivityForm.ByAge ? 1 : 1 / values[peakAge], 0, values);
        return peakAge;
    }
}
