using System.Runtime.CompilerServices;
using Shoal.Numerics.Derivatives;
using Shoal.Numerics.Sparse;
using Shoal.Numerics.Vectors;

namespace Shoal.Numerics.Laplace;

/// <summary>All the terms of a model that have one formula. It gathers their inputs, runs their kernel and scatters the results.</summary>
internal sealed class TermBlock
{
    private readonly TermKernel _kernel;

    /// <summary>The last variable of each term, in rising order.</summary>
    private readonly int[] _lasts;
    private readonly (Link[] Shared, Link[] Reads, Link[] Writes)[] _links;

    /// <param name="kernel">Their formula.</param>
    /// <param name="inputs">For each input, every term's variable or node.</param>
    /// <param name="lasts">The last variable of each term, in rising order.</param>
    /// <param name="pattern">That of the Hessian.</param>
    public TermBlock(TermKernel kernel, int[][] inputs, int[] lasts, BandPattern pattern)
    {
        _kernel = kernel;
        _lasts = lasts;
        int[][] cells = Array.ConvertAll(kernel.Cells, cell =>
            Arrays.Tabulate(lasts.Length, t => pattern.Cell(inputs[cell.Input][t], inputs[cell.Other][t]))
        );
        Link[] shared = [.. kernel.Reads.Select(LinkOf).Where(link => link.IsShared)];
        _links = Array.ConvertAll(Enum.GetValues<Pass>(), pass =>
            (
                shared,
                Array.ConvertAll(kernel[pass].Routine.Inputs, input =>
                    LinkOf(kernel.Reads[input.Place], input.Register)
                ),
                kernel[pass].Writes.Zip(kernel[pass].Routine.Results, LinkOf).ToArray()
            )
        );

        Link LinkOf(Port port, int register) =>
            port.Store switch
            {
                Store.Total or Store.Weight => new(port.Store, [0], register, true),
                Store.Sum => new(
                    Store.State,
                    Array.ConvertAll(inputs[port.Input], multiplier => multiplier + 1),
                    register,
                    false
                ),
                Store.Hessian or Store.Inverse => new(
                    port.Store,
                    cells[Array.IndexOf(kernel.Cells, port with { Store = Store.Hessian })],
                    register,
                    false
                ),
                _ => new(port.Store, inputs[port.Input], register, kernel.IsShared(port)),
            };
    }

    /// <summary>Runs a pass over the terms whose variables all lie before the horizon.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Run(Pass pass, double[][] stores, int horizon)
    {
        (Link[] shared, Link[] reads, Link[] writes) = _links[(int)pass];
        int length = _lasts.Length;
        while (length > 0 && _lasts[length - 1] >= horizon)
        {
            length--;
        }

        if (length == 0 || writes.Length == 0)
        {
            return;
        }

        Span<double> known = stackalloc double[_kernel.Reads.Count];
        foreach (Link link in shared)
        {
            known[link.Register] = stores[(int)link.Store][link.Places[0]];
        }

        Routine routine = _kernel[pass].Routine;
        Span<double> registers = routine.Begin(known, length);
        for (int start = 0; start < length; start += Routine.Batch)
        {
            int count = Math.Min(Routine.Batch, length - start);
            foreach (Link link in reads)
            {
                Gather(stores[(int)link.Store], link.Places.AsSpan(start, count), ref registers[link.Register]);
            }

            routine.Run(registers, count);
            foreach (Link link in writes)
            {
                if (link.IsShared)
                {
                    stores[(int)link.Store][link.Places[0]] += Columns.Sum(registers.Slice(link.Register, count));
                }
                else
                {
                    Scatter(stores[(int)link.Store], link.Places.AsSpan(start, count), ref registers[link.Register]);
                }
            }
        }
    }

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static void Gather(double[] store, ReadOnlySpan<int> places, ref double register)
    {
        for (int i = 0; i < places.Length; i++)
        {
            Unsafe.Add(ref register, (uint)i) = store.Cell(places[i]);
        }
    }

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static void Scatter(double[] store, ReadOnlySpan<int> places, ref double register)
    {
        for (int i = 0; i < places.Length; i++)
        {
            store.Cell(places[i]) += Unsafe.Add(ref register, (uint)i);
        }
    }

    /// <summary>Joins each term's place in a store to a register, or a place that they share to a known input.</summary>
    private sealed record Link(Store Store, int[] Places, int Register, bool IsShared);
}
