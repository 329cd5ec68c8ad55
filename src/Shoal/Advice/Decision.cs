using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;
using static Shoal.Quantities.QuantityNames;

namespace Shoal.Advice;

/// <summary>What one policy does to one stock, or to the total: a row of the decision table. An undefined ratio is NaN.</summary>
public sealed class Decision
{
    private readonly List<YearEstimate> _years = [];
    private readonly OrderedDictionary<int, Odds> _odds = [];
    private readonly OrderedDictionary<int, Odds> _isolated = [];

    internal Decision(Policy policy, string? stock)
    {
        Policy = policy;
        Stock = stock;
    }

    /// <summary>The policy.</summary>
    public Policy Policy { get; }

    /// <summary>One of several connected stocks, or "total"; null in a model of one stock.</summary>
    public string? Stock { get; }

    /// <summary>The final year's mean biomass.</summary>
    public double Biomass { get; private set; }

    /// <summary>The final year's mean catch.</summary>
    public double Catch { get; private set; }

    /// <summary>The final year's mean B/Bmsy.</summary>
    public double BOverBmsy { get; private set; }

    /// <summary>The final year's mean B/K.</summary>
    public double BOverK { get; private set; }

    /// <summary>The mean yearly catch from the policy's first year to the one before the final.</summary>
    public double MeanCatch { get; private set; }

    /// <summary>
    /// The catch to set for the policy's first year. Where that depends on the state of the stock, it is the median over the futures.
    /// </summary>
    public double CatchLimit { get; private set; }

    /// <summary>The quantities of each year after the data, year by year.</summary>
    public IReadOnlyList<YearEstimate> Years => _years;

    /// <summary>The mean yearly catch that was attempted and could not be taken, over the same years.</summary>
    internal double Shortfall { get; private set; }

    /// <summary>The mean catch of the policy's first year.</summary>
    internal double FirstCatch { get; private set; }

    /// <summary>The final year's mean biomass over its target.</summary>
    internal double BOverTarget { get; private set; }

    internal double IsolatedBOverBmsy { get; private set; } = double.NaN;

    internal IReadOnlyDictionary<int, Odds> Odds => _odds;

    /// <summary>For a connected stock, against its isolated reference points; otherwise empty.</summary>
    internal IReadOnlyDictionary<int, Odds> IsolatedOdds => _isolated;

    internal Odds Final => _odds.GetAt(_odds.Count - 1).Value;

    /// <summary>The final year's probabilities, which for a connected stock are against its isolated reference points.</summary>
    internal Odds OwnFinal => _isolated.Count > 0 ? _isolated.GetAt(_isolated.Count - 1).Value : Final;

    /// <summary>The probability of an outcome in a year, by default the final one.</summary>
    public double Probability(Risk risk, int? year = null) => (year is int given ? _odds[given] : Final)[risk];

    /// <summary>The median of one of its yearly quantities.</summary>
    internal double Median(string quantity, int year) => _years.At(quantity, year, Stock).Estimate;

    /// <summary>Records one more year. <paramref name="work"/> is scratch space with a value for each draw.</summary>
    internal void Record(int year, Subject subject, Trial trial, double level, double[] work)
    {
        FutureStock stock = subject.Stock;
        double[] harvest = subject.Fishing;
        double[] ratio = work;
        bool isPart = stock != trial.Whole;
        bool isFinal = year == trial.FinalYear;
        Add(B, subject.Biomass);
        Add(F, harvest);
        AddRatio(FOverFmsy, harvest);
        BOverBmsy = AddRatio(QuantityNames.BOverBmsy, subject.Biomass);
        BOverK = AddRatio(QuantityNames.BOverK, subject.Biomass);
        AddRatio(CatchOverMsy, subject.Taken);
        Add(QuantityNames.Catch, subject.Taken);
        BOverTarget = BOverBmsy;
        if (!trial.Points.IsMsy)
        {
            BOverTarget = AddRatio(QuantityNames.BOverTarget, subject.Biomass);
            AddRatio(FOverTarget, harvest);
        }

        _odds[year] = Advice.Odds.Of(subject, trial.Points);
        if (isPart)
        {
            IsolatedBOverBmsy = AddRatio(Isolated(QuantityNames.BOverBmsy), subject.Biomass);
            AddRatio(Isolated(FOverFmsy), harvest);
            _isolated[year] = Advice.Odds.Of(subject, stock[Isolated(Bmsy)], stock[Isolated(Fmsy)]);
        }

        Biomass = Columns.Mean(subject.Biomass);
        Catch = Columns.Mean(subject.Taken);
        if (year == trial.StartYear)
        {
            FirstCatch = Catch;
            CatchLimit = Policy.Kind == PolicyKind.Catch && !isPart ? Policy.Value : Ordering.Median(subject.FirstSet);
        }

        if (year >= trial.StartYear && !isFinal)
        {
            MeanCatch += Catch / (trial.FinalYear - trial.StartYear);
            Shortfall += (Columns.Mean(subject.Wanted) - Catch) / (trial.FinalYear - trial.StartYear);
        }

        void Add(string name, double[] column) => _years.Add(YearEstimate.Of(name, null, Stock, year, column, level));

        double AddRatio(string name, double[] column)
        {
            StatusRatios.Ratios(column, stock[RatioOf(name)!.Value.Per], mayBeZero: isPart, ratio);
            Add(name, ratio);
            return isFinal && Columns.Mean(ratio) is var mean && double.IsFinite(mean) ? mean : double.NaN;
        }
    }
}
