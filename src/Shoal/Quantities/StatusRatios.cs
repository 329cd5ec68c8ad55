namespace Shoal.Quantities;

/// <summary>Biomass and F over their reference points.</summary>
internal static class StatusRatios
{
    /// <summary>A ratio to a reference point of zero counts as infinite, so that quantiles short of those draws are still right.</summary>
    public static double Ratio(double value, double reference) =>
        reference > 0 ? value / reference : double.PositiveInfinity;

    /// <summary>The same for each draw. Only the reference points of connected stocks can be zero.</summary>
    public static void Ratios(ReadOnlySpan<double> values, double[] references, bool mayBeZero, Span<double> result)
    {
        if (!mayBeZero)
        {
            Numerics.Vectors.Columns.Divide(values, references, result);
            return;
        }

        for (int i = 0; i < result.Length; i++)
        {
            result[i] = Ratio(values[i], references[i]);
        }
    }

    /// <summary>The targets of connected stocks together: the sum of their biomasses, and the catch at their Fs over that sum.</summary>
    public static (double[] B, double[] F) TargetsOfTotal((double[] B, double[] F)[] stocks)
    {
        double[] biomass = Arrays.Tabulate(stocks[0].B.Length, i => stocks.Sum(stock => stock.B[i]));
        return (
            biomass,
            Arrays.Tabulate(biomass.Length, i => stocks.Sum(stock => stock.B[i] * stock.F[i]) / biomass[i])
        );
    }
}
