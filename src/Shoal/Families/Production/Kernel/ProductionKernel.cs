using System.Runtime.CompilerServices;
using Shoal.Numerics.Sampling;
using Shoal.Numerics.Vectors;
using Shoal.Production.Setup;

namespace Shoal.Production.Kernel;

/// <summary>
/// The production model's log posterior and its exact gradient. A position holds the estimated parameters, and then for each
/// year the stocks' ln P, the indices' random walks and the stocks' catch errors, as far as the model has them.
/// </summary>
internal sealed class ProductionKernel : ILogDensity
{
    private readonly StatusTerms[] _status;
    private readonly AuxiliaryTerms[] _auxiliary;
    private readonly ExchangeTerms? _exchange;
    private readonly Latents _latents;

    /// <summary>By stock, or none if no index needs a catch after the last.</summary>
    private readonly CarriedFishing[] _carried;
    private readonly int _parameterCount;
    private readonly int _stateCount;
    private readonly int _yearCount;
    private readonly bool _stochastic;

    public ProductionKernel(ProductionProblem problem)
    {
        Parameters = new ParameterState(problem.Parameters.Count);
        States = [.. problem.Stocks.Select(stock => new KernelState(problem, stock, Parameters))];
        Priors = new PriorTerms(problem, States);
        Catches = Each(state => new CatchTerms(problem, state));
        Processes = Each(state => new ProcessTerms(problem, state));
        _status = Each(state => new StatusTerms(problem, state));
        Indices = [.. problem.IndicesInFitOrder.Select(index => new IndexTerms(problem, index, States))];
        _auxiliary =
        [
            .. problem
                .Auxiliary.GroupBy(series => series.Stocks[0])
                .Select(group => new AuxiliaryTerms(problem, [.. group], States[group.Key.Number])),
        ];
        _exchange = problem.Flows.Length > 0 ? new ExchangeTerms(problem, States) : null;
        _parameterCount = Priors.Free.Length;
        _stateCount = problem.StateCount;
        _stochastic = problem.HasProcessError;
        _yearCount = problem.YearCount;
        _carried = problem.CarriesFishingOn ? Each(state => new CarriedFishing(state, _yearCount)) : [];
        _latents = new Latents([
            .. Each(state => new LatentBlock(state.LogP, state.ByLogP, 0, _stochastic ? _stateCount : 0)),
            .. Indices.Select(index => index.Drift?.Walk).OfType<LatentBlock>(),
            .. Catches.Select(catches => catches.Errors),
        ]);

        // The Hessian links each year to the next; to the one after if errors are correlated or the harvest rate is carried on;
        // and to those in the same window of an auxiliary series. Without process error it links all catch errors,
        // and with an index that has a covariance it links all years.
        int window = _auxiliary.Length == 0 ? 1 : Math.Max(1, problem.Model.Auxiliary!.Lag!.Value);
        int reach = problem.CarriesFishingOn || problem.Stocks.Any(stock => stock.Persistence is not null) ? 2 : 1;
        Parameter[] variances = [.. problem.Variances];
        Layout =
            !_stochastic && (problem.HasCatchError || _latents.Count == 0)
                ? DensityLayout.Dense(_parameterCount + _latents.Count)
                : new DensityLayout(
                    _parameterCount,
                    _latents.Count,
                    problem.Indices.Any(index => index.Correlated is not null)
                        ? _latents.Count - 1
                        : Math.Max(
                            (_latents.Stride * reach) + (_stochastic ? States.Length - 1 : 0),
                            (_latents.Stride * window) - 1
                        ),
                    [.. Enumerable.Range(0, _parameterCount).Where(i => variances.Contains(Priors.Free[i]))]
                );

        T[] Each<T>(Func<KernelState, T> make) => [.. States.Select(make)];
    }

    public DensityLayout Layout { get; }

    /// <summary>With <see cref="States"/>, the values of the last evaluation.</summary>
    public ParameterState Parameters { get; }

    /// <summary>By stock, like <see cref="Catches"/> and <see cref="Processes"/>.</summary>
    public KernelState[] States { get; }

    public PriorTerms Priors { get; }

    public CatchTerms[] Catches { get; }

    public ProcessTerms[] Processes { get; }

    /// <summary>In the order of the fit.</summary>
    public IndexTerms[] Indices { get; }

    /// <summary>Where a stock's ln P of a year stands in a position, if there is process error.</summary>
    public int PlaceOfState(int stock, int t) => _parameterCount + _latents.PlaceOf(stock, t);

    [MethodImpl(Lanes.Hot)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        if (Forward(position, out double sum) < _stateCount)
        {
            return double.NegativeInfinity;
        }

        foreach (StatusTerms status in _status)
        {
            sum += status.Evaluate();
        }

        foreach (IndexTerms index in Indices)
        {
            sum += index.Evaluate();
        }

        foreach (AuxiliaryTerms auxiliary in _auxiliary)
        {
            sum += auxiliary.Evaluate();
        }

        _exchange?.Forward();
        foreach (ProcessTerms process in Processes)
        {
            sum += process.Evaluate();
        }

        if (!_stochastic)
        {
            CarryBack();
        }

        for (int s = 0; s < Processes.Length; s++)
        {
            Processes[s].Backward();
            if (_carried.Length > 0)
            {
                BackwardFromCarriedFishing(_carried[s]);
            }

            Catches[s].Backward();
        }

        _exchange?.Backward();
        Priors.Backward(gradient);
        _latents.Pack(gradient[_parameterCount..]);
        return double.IsFinite(sum) ? sum : double.NaN;
    }

    /// <summary>
    /// Sets the parameters, the catches and the states, and gives the log of the priors. Returns how many years have a state: without
    /// process error they stop where the catches exhaust a stock.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public int Forward(ReadOnlySpan<double> position, out double logPrior)
    {
        _latents.Unpack(position[_parameterCount..]);
        logPrior = Priors.Forward(position);
        for (int s = 0; s < Processes.Length; s++)
        {
            logPrior += Catches[s].Forward();
            Processes[s].Begin();
        }

        if (_stochastic)
        {
            CarryFishingOn();
        }

        return _exchange?.SetRates() == false ? 0
            : _stochastic ? _stateCount
            : StepWithoutError();
    }

    [MethodImpl(Lanes.Inline)]
    private void CarryFishingOn()
    {
        foreach (CarriedFishing fishing in _carried)
        {
            fishing.Forward();
        }
    }

    /// <summary>Without process error, <see cref="CarryBack"/> has passed the derivative on to the states already.</summary>
    [MethodImpl(Lanes.Hot)]
    private void BackwardFromCarriedFishing(CarriedFishing fishing)
    {
        fishing.BackwardToLastCatch();
        if (_stochastic)
        {
            fishing.BackwardToStates();
        }
    }

    [MethodImpl(Lanes.Hot)]
    private int StepWithoutError()
    {
        int reached = 1;
        while (reached < _stateCount)
        {
            if (reached > _yearCount)
            {
                CarryFishingOn();
            }

            bool survives = true;
            for (int s = 0; s < States.Length; s++)
            {
                survives &= Processes[s].Step(reached - 1, _exchange?.Into(States[s], reached - 1) ?? 0) > 0;
            }

            if (!survives)
            {
                break;
            }

            reached++;
        }

        foreach (KernelState state in States)
        {
            Columns.Log(state.P.AsSpan(0, reached), 1, 0, state.LogP);
        }

        return reached;
    }

    /// <summary>Without process error each state moves all later ones, so the derivatives are gathered from the last year to the first.</summary>
    [MethodImpl(Lanes.Hot)]
    private void CarryBack()
    {
        for (int t = _stateCount - 1; t >= 0; t--)
        {
            for (int s = 0; s < States.Length; s++)
            {
                if (t == _yearCount && _carried.Length > 0)
                {
                    _carried[s].BackwardToStates();
                }

                Processes[s].CarryBack(t, t < _stateCount - 1 ? _exchange?.Through(States[s], t) ?? 0 : 0);
            }
        }
    }
}
