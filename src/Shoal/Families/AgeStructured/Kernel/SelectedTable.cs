using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.AgeStructured.Dynamics;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.AgeStructured.Kernel;

/// <summary>A fleet's or an index's selectivity by year and age, spread out from its curves, with the pull on each cell.</summary>
internal sealed class SelectedTable
{
    private readonly (int Curve, int From, int To)[] _runs;
    private readonly History _history;

    public SelectedTable(History history, int[] curves)
    {
        int[] starts = [.. Enumerable.Range(0, curves.Length).Where(year => year == 0 || curves[year] != curves[year - 1]), history.Stride];
        (_history, Values, Pull) = (history, history.Table(), history.Table());
        _runs = [.. starts.SkipLast(1).Select((from, i) => (curves[from], from, starts[i + 1]))];
    }

    public double[] Values { get; }

    public double[] Pull { get; }

    [MethodImpl(Hot)]
    public void Fill()
    {
        Array.Clear(Pull);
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

    /// <summary>Adds the pulls to those on each curve's ages.</summary>
    [MethodImpl(Hot)]
    public void Gather(double[][] curvePulls)
    {
        double[] pull = Pull;
        foreach ((int curve, int from, int to) in _runs)
        {
            double[] onCurve = curvePulls[curve];
            for (int a = 0, row = 0; a < onCurve.Length; a++, row += _history.Stride)
            {
                (Doubles sums, double rest, int y) = (default, 0, from);
                for (; y + Width <= to; y += Width)
                {
                    sums += pull.At(row + y);
                }

                for (; y < to; y++)
                {
                    rest += pull[row + y];
                }

                onCurve[a] += rest + Vector.Sum(sums);
            }
        }
    }
}
