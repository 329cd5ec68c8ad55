using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.Production.Kernel;

/// <summary>Coordinates for <paramref name="Count"/> years from <paramref name="First"/>, and the derivatives by them, in arrays by year.</summary>
internal sealed record LatentBlock(double[] Values, double[] Gradient, int First, int Count);

/// <summary>Lays blocks out in a position year by year, so that coordinates which interact lie near each other.</summary>
internal sealed class Latents
{
    private readonly LatentBlock[] _blocks;

    /// <summary>By block, the place of each of its coordinates.</summary>
    private readonly int[][] _places;

    public Latents(IEnumerable<LatentBlock> blocks)
    {
        _blocks = [.. blocks.Where(block => block.Count > 0)];
        _places = [.. _blocks.Select(block => new int[block.Count])];
        for (int t = 0; _blocks.Any(block => block.First + block.Count > t); t++)
        {
            int before = Count;
            foreach (
                (int b, LatentBlock block) in _blocks
                    .Index()
                    .Where(entry => t >= entry.Item.First && t < entry.Item.First + entry.Item.Count)
            )
            {
                _places[b][t - block.First] = Count++;
            }

            Stride = Math.Max(Stride, Count - before);
        }
    }

    public int Count { get; }

    /// <summary>The most coordinates that a year has.</summary>
    public int Stride { get; }

    /// <summary>The place of a year's coordinate in one of the leading blocks, which start at year 0.</summary>
    public int PlaceOf(int block, int t) => _places[block][t];

    [MethodImpl(Lanes.Hot)]
    public void Unpack(ReadOnlySpan<double> latents)
    {
        if (_blocks is [var only])
        {
            latents.CopyTo(only.Values.AsSpan(only.First));
            return;
        }

        for (int b = 0; b < _blocks.Length; b++)
        {
            int[] places = _places[b];
            Span<double> values = _blocks[b].Values.AsSpan(_blocks[b].First, places.Length);
            for (int i = 0; i < places.Length; i++)
            {
                values[i] = latents[places[i]];
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void Pack(Span<double> latents)
    {
        if (_blocks is [var only])
        {
            only.Gradient.AsSpan(only.First, only.Count).CopyTo(latents);
            return;
        }

        for (int b = 0; b < _blocks.Length; b++)
        {
            int[] places = _places[b];
            ReadOnlySpan<double> gradient = _blocks[b].Gradient.AsSpan(_blocks[b].First, places.Length);
            for (int i = 0; i < places.Length; i++)
            {
                latents[places[i]] = gradient[i];
            }
        }
    }
}
