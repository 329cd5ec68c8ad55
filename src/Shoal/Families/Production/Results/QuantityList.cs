using Shoal.Production.Setup;
using Shoal.Production.Simulation;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Production.Results;

/// <summary>A number that is reported of each draw.</summary>
internal sealed record Quantity(string Name, Func<Realisation, double> Of);

/// <summary>Every quantity of a model, and how each follows from a draw.</summary>
internal sealed class QuantityList
{
    private readonly List<Quantity> _all = [];
    private readonly List<ReportedParameter> _parameters = [];
    private readonly int _last;

    public QuantityList(ProductionProblem problem)
    {
        _last = problem.YearCount - 1;
        Array.ForEach(problem.Stocks, AddParameters);
        AddParameters(problem);
        if (problem.IsConnected)
        {
            AddTotals();
        }

        Array.ForEach(problem.Stocks, AddIsolated);
        Monitored = _all.Count;
        if (problem.IsConnected)
        {
            Array.ForEach(problem.Stocks, AddJoint);
        }
    }

    public IReadOnlyList<Quantity> All => _all;

    /// <summary>
    /// The leading ones, on which convergence is judged. The rest are a stock's share of the joint optimum, which can be zero in most
    /// draws, and its status against that, which is then infinite until it is written.
    /// </summary>
    public int Monitored { get; }

    /// <summary>Those that stand for a parameter. One that is shared has a name for each index or stock.</summary>
    public IReadOnlyList<ReportedParameter> Parameters => _parameters;

    /// <summary>One for each estimated parameter.</summary>
    public IEnumerable<ReportedParameter> Estimated =>
        _parameters.DistinctBy(reported => reported.Parameter.Slot).Where(reported => !reported.Prior.IsFixed);

    private static double Sum(Realisation draw, Func<Realisation, StockProblem, double> term)
    {
        double sum = 0;
        foreach (StockProblem stock in draw.Problem.Stocks)
        {
            sum += term(draw, stock);
        }

        return sum;
    }

    private static double IsolatedMsy(Realisation draw, StockProblem stock) =>
        draw.Curve(stock).Fmsy * draw.Curve(stock).BmsyOverK * draw[stock.K];

    private static double JointBmsy(Realisation draw, StockProblem stock) => draw.Optimum.Biomass[stock.Number];

    private static double JointMsy(Realisation draw, StockProblem stock) => draw.Optimum.Catch[stock.Number];

    private static double JointFmsy(Realisation draw, StockProblem stock) => draw.Optimum.HarvestRate(stock.Number);

    private void Add(string name, Func<Realisation, double> of) => _all.Add(new Quantity(name, of));

    private void Add(string name, Parameter? parameter, Reading? reading = null)
    {
        if (parameter is not null)
        {
            var reported = new ReportedParameter(name, parameter, reading ?? Reading.Same);
            _parameters.Add(reported);
            Add(name, draw => reported.ToReported(draw[parameter]));
        }
    }

    private void AddParameters(StockProblem stock)
    {
        ShapeParameter growth = stock.Growth;
        Add(stock.Own(K), stock.K);
        _parameters.Add(new(stock.Own(R), stock.Rate, Reading.Same) { Prior = ReportedParameter.PriorOfR(stock) });
        Add(stock.Own(R), draw =>
            growth.RateFromLifeHistory is null ? draw[stock.Rate] : growth.ROf(draw.Curve(stock))
        );
        if (growth.Form == ShapeForm.M)
        {
            _parameters.Add(new(stock.Own(M), stock.Shape, Reading.Same));
        }

        Add(stock.Own(M), draw => draw.Curve(stock).M);
        if (!stock.StartsFromBiomass)
        {
            _parameters.Add(new(stock.Own(Psi), stock.First, Reading.Same));
        }

        Add(stock.Own(Psi), draw => draw.Median(stock, 0));
        Add(stock.Own(growth.Form == ShapeForm.Z ? Z : BmsyOverK), growth.Form == ShapeForm.M ? null : stock.Shape);
        Add(stock.Own(FirstBiomass), stock.StartsFromBiomass ? stock.First : null);
        Add(stock.Own(ProcessSd), stock.ProcessVariance, Reading.Root);
        Add(stock.Own(Autocorrelation), stock.Persistence, Reading.LessOne);
    }

    private void AddParameters(ProductionProblem problem)
    {
        Array.ForEach(problem.Flows, flow => Add(flow.Name, flow.Rate));
        Each(problem.Indices, index => Add(Q(index.Name), index.Scale));
        Each(problem.Indices.Where(index => !index.Variance.IsZero), index =>
            Add(Tau(index.Name), index.Variance, Reading.Root)
        );
        Each(problem.Indices, index => Add(WalkSd(index.Name), index.WalkVariance, Reading.Root));
        Each(problem.Auxiliary, series => Add(Scale(series.Name), series.Scale));
        Each(problem.Auxiliary.Take(1).Where(series => !series.Variance.IsZero), series =>
            Add(Eta, series.Variance, Reading.Root)
        );
        Each(problem.Reporting, entry => Add(entry.Period.QuantityName, entry.Factor));
        Each(problem.Effects, effect => Add(effect.Name, effect.Factor, Reading.Log));

        static void Each<T>(IEnumerable<T> items, Action<T> add) => items.ToList().ForEach(add);
    }

    private void AddTotals()
    {
        Func<Realisation, StockProblem, double> capacity = (draw, stock) => draw[stock.K];
        Func<Realisation, StockProblem, double> biomass = (draw, stock) => draw.Biomass(stock, _last);
        Func<Realisation, StockProblem, double> taken = (draw, stock) => draw.Catch(stock, _last);
        Add(K, draw => Sum(draw, capacity));
        Add(Msy, draw => Sum(draw, JointMsy));
        Add(Bmsy, draw => Sum(draw, JointBmsy));
        Add(Fmsy, draw => Sum(draw, JointMsy) / Sum(draw, JointBmsy));
        Add(Isolated(Msy), draw => Sum(draw, IsolatedMsy));
        Add(LastBOverBmsy, draw => Sum(draw, biomass) / Sum(draw, JointBmsy));
        Add(LastFOverFmsy, draw => Sum(draw, taken) / Sum(draw, biomass) * Sum(draw, JointBmsy) / Sum(draw, JointMsy));
        Add(LastBOverK, draw => Sum(draw, biomass) / Sum(draw, capacity));
    }

    private void AddIsolated(StockProblem stock)
    {
        double? fixedRatio = stock.Shape.IsFree ? null : SurplusCurve.F01OverFmsy(stock.Growth.M(stock.Shape.Prior.A));
        Add(stock.Isolated(Msy), draw => IsolatedMsy(draw, stock));
        Add(stock.Isolated(Bmsy), draw => draw.Curve(stock).BmsyOverK * draw[stock.K]);
        Add(stock.Isolated(Fmsy), draw => draw.Curve(stock).Fmsy);
        Add(stock.Own(F01), draw =>
            draw.Curve(stock).Fmsy * (fixedRatio ?? SurplusCurve.F01OverFmsy(draw.Curve(stock).M))
        );
        Add(stock.Isolated(LastBOverBmsy), draw => draw.Status(stock, StatusRatio.BOverBmsy, _last));
        Add(stock.Isolated(LastFOverFmsy), draw => draw.Status(stock, StatusRatio.FOverFmsy, _last));
        Add(stock.Own(LastBOverK), draw => draw.Status(stock, StatusRatio.BOverK, _last));
    }

    private void AddJoint(StockProblem stock)
    {
        Add(stock.Own(Msy), draw => JointMsy(draw, stock));
        Add(stock.Own(Bmsy), draw => JointBmsy(draw, stock));
        Add(stock.Own(Fmsy), draw => JointFmsy(draw, stock));
        Add(stock.Own(LastBOverBmsy), draw => StatusRatios.Ratio(draw.Biomass(stock, _last), JointBmsy(draw, stock)));
        Add(stock.Own(LastFOverFmsy), draw => StatusRatios.Ratio(draw.Harvest(stock, _last), JointFmsy(draw, stock)));
    }
}
