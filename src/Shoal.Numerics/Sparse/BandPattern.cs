using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Sparse;

/// <summary>
/// The cells of a symmetric matrix that its factor can fill: in each row, those from its first that is not zero to the diagonal.
/// A row keeps one slot of every column that it reaches, and then hands that slot on. So a column is only as long as the most rows
/// that are open at once, and one long row widens a narrow band by one cell.
/// </summary>
internal sealed class BandPattern
{
    private readonly int[] _firsts;

    /// <param name="firsts">For each row, its first column that is not zero.</param>
    public BandPattern(int[] firsts)
    {
        _firsts = firsts;
        Slots = new int[firsts.Length];
        int[] opening = Arrays.Tabulate(firsts.Length, row => row);
        Array.Sort(Array.ConvertAll(opening, row => ((long)firsts[row] << 32) + row), opening);
        Stack<int> spare = [];
        int count = 0;
        for (int column = 0, next = 0; column < firsts.Length; column++)
        {
            for (; next < opening.Length && firsts[opening[next]] == column; next++)
            {
                Slots[opening[next]] = spare.Count > 0 ? spare.Pop() : count++;
            }

            spare.Push(Slots[column]);
        }

        Width = Lanes.Padded(count);
    }

    public int Size => _firsts.Length;

    /// <summary>The slots in a column, which are a whole number of vectors.</summary>
    public int Width { get; }

    /// <summary>The slot of each row.</summary>
    public int[] Slots { get; }

    /// <summary>Zeros for all the cells, column by column.</summary>
    public double[] NewCells() => new double[Size * Width];

    public bool Holds(int i, int j) => _firsts[Math.Max(i, j)] <= Math.Min(i, j);

    public int Cell(int i, int j) => (Math.Min(i, j) * Width) + Slots[Math.Max(i, j)];
}
