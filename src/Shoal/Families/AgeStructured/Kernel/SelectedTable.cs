using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.AgeStructured.Dynamics;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.AgeStructured.Kernel;

/// <summary>A fleet's or an index's selectivity by year and age, spread out from its curves, with the adjoint of each cell.</summary>
internal sealed class SelectedTable
{
    private readonly (int Curve, int From, int To)[] _runs;
    private readonly History _history;

    public SelectedTable(History history, int[] curves)
    {
        int[] starts =
        [
            .. Enumerable.Range(0, curves.Length).Where(year => year == 0 || curves[year] != curves[year - 1]),
            history.Stride,
        ];
        _history = history;
        Values = history.Table();
        Adjoint = history.Table();
        _runs = [.. starts.SkipLast(1).Select((from, i) => (curves[from], from, starts[i + 1]))];
    }

    public double[] Values { get; }

    public double[] Adjoint { get; }

    [MethodImpl(Hot)]
    public void Fill()
    {
        Array.Clear(Adjoint);
        foreach ((int curve, int from, int to) in _runs)
        {
            double[] selectivity = _history.Curves[curve];
            for (int a = 0, row = 0; a < selectivity.Length; a++, row += _history.Stride)
            {
                // Most evaluations of a Hessian leave most curves as they were.
                if (Values[row + from] != selectivity[a])
                {
                    Values.AsSpan(row + from, to - from).Fill(selectivity[a]);
                }
            }
        }
    }

    /// <summary>Sums the adjoints over the years of each block, and adds them to those of its curve's ages.</summary>
    [MethodImpl(Hot)]
    public void Gather(double[][] curveAdjoints)
    {
        double[] adjoint = Adjoint;
        foreach ((int curve, int from, int to) in _runs)
        {
            double[] curveAdjoint = curveAdjoints[curve];
            for (int a = 0, row = 0; a < curveAdjoint.Length; a++, row += _history.Stride)
            {
                Doubles sums = default;
                double rest = 0;
                int y = from;
                for (; y + Width <= to; y += Width)
                {
                    sums += adjoint.At(row + y);
                }

                for (; y < to; y++)
                {
                    rest += adjoint[row + y];
                }

                curveAdjoint[a] += rest + Vector.Sum(sums);
            }
        }
    }
}
