using System.Runtime.CompilerServices;
using Shoal.Numerics;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Vectors;
using Shoal.Production.Kernel;
using Shoal.Production.Setup;
using Shoal.Production.Simulation;

namespace Shoal.Production.Results;

/// <summary>The production model as the samplers see it. It turns each draw into a record in the user's units.</summary>
internal sealed class SampledProduction : IStagedModel
{
    private readonly ProductionProblem _problem;
    private readonly RecordLayout _layout;
    private readonly StartingPoints _starts;
    private readonly ProductionKernel _kernel;
    private readonly Realisation _draw;
    private readonly Quantity[] _quantities;
    private readonly double[] _gradient;
    private readonly bool _estimatesCatch;
    private readonly bool _hasProcessError;
    private readonly (LatentBlock Walk, double[] Whole, int Place)[] _walks;

    public SampledProduction(ProductionProblem problem, RecordLayout layout, StartingPoints starts)
    {
        _problem = problem;
        _layout = layout;
        _starts = starts;
        _kernel = new ProductionKernel(problem);
        _draw = new Realisation(problem);
        _gradient = new double[Layout.Dimension];
        _estimatesCatch = problem.EstimatesCatch;
        _hasProcessError = problem.HasProcessError;
        _quantities = [.. layout.Quantities.All];
        _walks =
        [
            .. problem
                .IndicesInFitOrder.Zip(_kernel.Indices)
                .Where(pair => pair.First.WalkVariance is not null)
                .Select(pair => (pair.Second.Drift!.Walk, _draw.Walks[pair.First.Name], layout.Walk(pair.First.Name))),
        ];
        foreach (Parameter parameter in problem.Parameters.Where(parameter => !parameter.IsFree))
        {
            _draw[parameter] = parameter.Prior.A;
        }
    }

    public DensityLayout Layout => _kernel.Layout;

    public int RecordLength => _layout.Length;

    public int Monitored => _layout.Quantities.Monitored;

    public int Stages => _problem.StateCount;

    [MethodImpl(Lanes.Hot)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient) =>
        _kernel.Evaluate(position, gradient);

    [MethodImpl(Lanes.Hot)]
    public void ByStage(ReadOnlySpan<double> position, double heat, Span<double> stages)
    {
        int reached = _kernel.Forward(position, out _);
        stages.Clear();
        foreach (IndexTerms index in _kernel.Indices)
        {
            index.AddByYear(stages);
        }

        for (int t = 0; t < reached; t++)
        {
            stages[t] *= heat;
        }

        foreach (KernelState state in _kernel.States)
        {
            FavourSensitivePaths(state, stages[..reached]);
        }

        stages[reached..].Fill(double.NegativeInfinity);
    }

    public void DrawStart(RandomStream random, Span<double> position) => _starts.Draw(_kernel, random, position);

    [MethodImpl(Lanes.Hot)]
    public void Record(ReadOnlySpan<double> position, RandomStream random, Span<double> record)
    {
        _kernel.Evaluate(position, _gradient);
        foreach (Parameter parameter in _kernel.Priors.Free)
        {
            _draw[parameter] = _kernel.Parameters.Values[parameter.Slot] * parameter.Unit;
        }

        RecordYears(random, record);
        foreach ((LatentBlock walk, double[] whole, int place) in _walks)
        {
            walk.Values.CopyTo(whole, 0);
            whole.AsSpan(walk.Values.Length).Fill(walk.Values[^1]);
            whole.CopyTo(record[place..]);
        }

        for (int i = 0; i < _quantities.Length; i++)
        {
            record[i] = _quantities[i].Of(_draw);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void RecordYears(RandomStream random, Span<double> record)
    {
        int years = _problem.YearCount;
        int sampled = Math.Min(_problem.ObservedYearCount, _problem.StateCount);
        foreach (StockProblem stock in _problem.Stocks)
        {
            int s = stock.Number;
            _kernel.States[s].P.AsSpan(0, _problem.StateCount).CopyTo(_draw.Depletion[s]);
            _kernel
                .Processes[s]
                .Deviations.AsSpan(0, _hasProcessError ? sampled : 0)
                .CopyTo(record[_layout.Deviations(stock)..]);
            if (!_estimatesCatch)
            {
                continue;
            }

            for (int t = 0; t < years; t++)
            {
                _draw.CatchErrors[s][t] =
                    t < sampled ? _kernel.Catches[s].Error(t) : _problem.DrawCatchError(t, random);
                record[_layout.Catches(stock) + t] = _draw.Catch(stock, t);
            }
        }

        // No observation or prior bears on the remaining years, so they are drawn straight from the dynamics.
        for (int t = sampled; t < years; t++)
        {
            foreach (StockProblem stock in _problem.Stocks)
            {
                record[_layout.Deviations(stock) + t] = _draw.DrawYear(stock, t, random);
            }
        }

        foreach (StockProblem stock in _problem.Stocks)
        {
            record[_layout.BmsyOverK(stock)] = _draw.Curve(stock).BmsyOverK;
            _draw.Depletion[stock.Number].AsSpan(0, _layout.RecordedStates).CopyTo(record[_layout.Depletion(stock)..]);
        }
    }

    /// <summary>
    /// A path that is very sensitive to K, as near collapse or in chaos, is the path of only a sliver of K. Weighing it by that sensitivity
    /// keeps particles in such slivers until the later years show whether they fit.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private static void FavourSensitivePaths(KernelState state, Span<double> stages)
    {
        double byLogK = state.Stock.StartsFromBiomass ? -state.P[0] : 0;
        double largest = 1;
        for (int t = 1; t < stages.Length; t++)
        {
            // The slope of a Pella-Tomlinson step follows from its growth per head.
            double growth =
                ((state.P[t] + state.Catch[t - 1] - state.Arriving[t - 1]) / state.P[t - 1]) - 1 + state.Leaving[t - 1];
            byLogK =
                (byLogK * (1 - state.Leaving[t - 1] + (state.Curve.M * (growth - state.Curve.Fmsy))))
                + state.Catch[t - 1]
                - state.Arriving[t - 1];
            if (Math.Abs(byLogK) > largest)
            {
                stages[t] += Math.Log(Math.Abs(byLogK) / largest);
                largest = Math.Abs(byLogK);
            }
        }
    }
}
