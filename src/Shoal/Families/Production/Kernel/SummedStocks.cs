using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Production.Kernel;

/// <summary>The biomass of several stocks that one index sees together, over the first one's K.</summary>
internal sealed class SummedStocks(KernelState[] stocks, int count)
{
    private readonly double[] _sum = Buffer(count + 1);

    /// <summary>Its log by year, and the derivative by that log.</summary>
    public double[] Logs { get; } = Buffer(count + 1);

    /// <inheritdoc cref="Logs"/>
    public double[] ByLogs { get; } = Buffer(count + 1);

    [MethodImpl(Hot)]
    public void Forward()
    {
        Span<double> sum = _sum.AsSpan(0, count);
        sum.Clear();
        foreach (KernelState stock in stocks)
        {
            Columns.Combine(1, sum, stock.K / stocks[0].K, stock.P, 0, sum);
        }

        Columns.Log(sum, 1, 0, Logs);
        Array.Clear(ByLogs);
    }

    [MethodImpl(Hot)]
    public void Backward()
    {
        foreach (KernelState stock in stocks)
        {
            Doubles size = All(stock.K / stocks[0].K);
            Doubles total = Doubles.Zero;
            for (int t = 0; t < count; t += Width)
            {
                Doubles own =
                    Vector.GreaterThan<double>(_sum.At(t), Doubles.Zero)
                    & (ByLogs.At(t) * size * stock.P.At(t) / _sum.At(t));
                stock.ByLogP.Put(t, stock.ByLogP.At(t) + own);
                total += own;
            }

            stock.ByLogK += Vector.Sum(total);
            stocks[0].ByLogK -= Vector.Sum(total);
        }
    }
}
