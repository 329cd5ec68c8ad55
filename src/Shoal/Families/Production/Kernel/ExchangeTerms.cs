using System.Numerics;
using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;
using static Shoal.Numerics.Vectors.Lanes;

namespace Shoal.Production.Kernel;

/// <summary>What each stock loses to the others and gains from them, in each year that leads to another.</summary>
internal sealed class ExchangeTerms(ProductionProblem problem, KernelState[] stocks)
{
    private readonly KernelState[] _stocks = stocks;
    private readonly Link[] _links =
    [
        .. from flow in problem.Flows
        let rates = YearBuffers.Of(problem.ObservedYearCount, t => flow.KnownRate(t) ?? 0)
        select new Link(
            stocks[flow.From.Number],
            stocks[flow.To.Number],
            flow.ByYear is null ? flow.Rate.Slot : -1,
            rates
        ),
    ];
    private readonly int _count = problem.StateCount - 1;

    /// <summary>Sets the rates from the parameters. False if those out of a stock sum past 1.</summary>
    [MethodImpl(Hot)]
    public bool SetRates()
    {
        Array.ForEach(_stocks, stock => Array.Clear(stock.Leaving));
        bool possible = true;
        foreach (Link link in _links)
        {
            // One more year than is stepped, so that the sum is checked even in a model with a single state.
            Span<double> rates = link.Rates.AsSpan(0, Math.Max(1, _count));
            Span<double> leaving = link.From.Leaving.AsSpan(0, rates.Length);
            if (link.Slot >= 0)
            {
                rates.Fill(link.From.Values[link.Slot]);
            }

            Columns.Combine(1, leaving, 1, rates, 0, leaving);
            possible &= !(Columns.Range(leaving).Max > 1 + 1e-8);
        }

        return possible;
    }

    /// <summary>Sets what arrives in every year, from the states.</summary>
    [MethodImpl(Hot)]
    public void Forward()
    {
        Array.ForEach(_stocks, stock => Array.Clear(stock.Arriving));
        foreach (Link link in _links)
        {
            // arriving[t] = Σ rate[t]·P[t]·K of the sender, over the K of the receiver.
            Doubles sizes = All(link.From.K / link.To.K);
            for (int t = 0; t < _count; t += Width)
            {
                link.To.Arriving.Put(t, MulAdd(link.Rates.At(t) * sizes, link.From.P.At(t), link.To.Arriving.At(t)));
            }
        }
    }

    /// <summary>What arrives at a stock in one year, over its K.</summary>
    [MethodImpl(Hot)]
    public double Into(KernelState stock, int t)
    {
        double sum = 0;
        foreach (Link link in _links)
        {
            sum += link.To == stock ? link.Moved(t) : 0;
        }

        return sum;
    }

    /// <summary>The derivative by a stock's ln P in one year that passes through the stocks that it feeds.</summary>
    [MethodImpl(Hot)]
    public double Through(KernelState stock, int t)
    {
        double sum = 0;
        foreach (Link link in _links)
        {
            sum += link.From == stock ? link.To.ByRemaining[t] * link.Moved(t) : 0;
        }

        return sum;
    }

    /// <summary>Passes on the derivatives by what remains to the senders' states, the capacities and the rates.</summary>
    [MethodImpl(Hot)]
    public void Backward()
    {
        foreach (Link link in _links)
        {
            KernelState from = link.From;
            KernelState to = link.To;
            Doubles sizes = All(from.K / to.K);
            Doubles gained = Doubles.Zero;
            Doubles lost = Doubles.Zero;
            for (int t = 0; t < _count; t += Width)
            {
                Doubles moved = link.Rates.At(t) * from.P.At(t);
                Doubles gain = to.ByRemaining.At(t) * moved * sizes;
                from.ByLogP.Put(t, from.ByLogP.At(t) + gain);
                gained = gained + gain;
                lost = MulAdd(from.ByRemaining.At(t), moved, lost);
            }

            from.ByLogK += Vector.Sum(gained);
            to.ByLogK -= Vector.Sum(gained);
            if (link.Slot >= 0)
            {
                from.ByLog[link.Slot] += Vector.Sum(gained - lost);
            }
        }
    }

    /// <summary>The slot is that of its one rate, or -1 if its rates are known by year.</summary>
    private sealed record Link(KernelState From, KernelState To, int Slot, double[] Rates)
    {
        public double Moved(int t) => Rates[t] * From.P[t] * From.K / To.K;
    }
}
