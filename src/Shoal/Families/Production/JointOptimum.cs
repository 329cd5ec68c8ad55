namespace Shoal.Production;

/// <summary>
/// The largest total equilibrium catch from connected stocks, with no stock's catch below zero. Production is concave, so this is a
/// convex problem, and it is solved through its dual. A fish in stock i has a shadow value w[i] of 1 if that stock is fished, and more if it is
/// closed to feed others. Given the shadow values, each biomass is where the slope of production is Σ rate[i→j]·(1 - w[j]/w[i]).
/// An instance serves one thread, and allocates nothing after it is made.
/// </summary>
/// <param name="stocks">How many there are.</param>
/// <param name="flows">The stocks that each flow leaves and joins.</param>
internal sealed class JointOptimum(int stocks, IReadOnlyList<(int From, int To)> flows)
{
    private const int MostSweeps = 5000;
    private const double Tolerance = 1e-11;
    private const double LeastPrice = 1e-15;

    private readonly (int From, int To)[] _flows = [.. flows];

    /// <summary>Each stock's price is 1/w, which lies between 0 and 1.</summary>
    private readonly double[] _prices = new double[stocks];

    /// <summary>The caller sets these, the capacities and the rates before <see cref="Solve"/>.</summary>
    public SurplusCurve[] Curves { get; } = new SurplusCurve[stocks];

    public double[] Capacities { get; } = new double[stocks];

    public double[] Rates { get; } = new double[flows.Count];

    /// <summary>Zero for a stock that its outflows empty.</summary>
    public double[] Biomass { get; } = new double[stocks];

    /// <summary>Zero for a stock that is closed.</summary>
    public double[] Catch { get; } = new double[stocks];

    /// <summary>A stock's catch over its biomass; zero for one that is closed.</summary>
    public double HarvestRate(int stock) => Catch[stock] > 0 ? Catch[stock] / Biomass[stock] : 0;

    public void Solve()
    {
        Array.Fill(_prices, 1);
        double scale = 0;
        for (int i = 0; i < stocks; i++)
        {
            scale += Curves[i].Fmsy * Curves[i].BmsyOverK * Capacities[i];
        }

        // Each step minimises the dual in one shadow value, by making that stock's catch zero unless it is positive at a shadow value of 1.
        bool settled = false;
        for (int sweep = 0; sweep < MostSweeps && !settled; sweep++)
        {
            settled = true;
            for (int i = 0; i < stocks; i++)
            {
                double taken = CatchAt(i, _prices[i]);
                if (taken < -Tolerance * scale || (taken > Tolerance * scale && _prices[i] < 1))
                {
                    settled = false;
                    Balance(i, 0.1 * Tolerance * scale);
                }
            }
        }

        for (int i = 0; i < stocks; i++)
        {
            (Biomass[i], Catch[i]) = (BiomassOf(i), CatchAt(i, _prices[i]));
            Biomass[i] = Biomass[i] > 1e-8 * Capacities[i] ? Biomass[i] : 0;
            Catch[i] = _prices[i] == 1 && Catch[i] > Tolerance * scale ? Catch[i] : 0;
        }
    }

    /// <summary>A stock's catch falls as its price rises. False position, which halves a stale end's weight, with a bisection now and then.</summary>
    private void Balance(int stock, double tolerance)
    {
        double low = LeastPrice;
        double high = 1;
        double atLow = CatchAt(stock, low);
        double atHigh = CatchAt(stock, high);
        for (int step = 0; step < 200 && atHigh < 0 && high - low > 1e-16; step++)
        {
            double price =
                step % 4 == 0 || atLow <= 0 ? 0.5 * (low + high) : low + ((high - low) * atLow / (atLow - atHigh));
            double taken = CatchAt(stock, price);
            if (Math.Abs(taken) <= tolerance)
            {
                return;
            }

            (low, atLow, high, atHigh) =
                taken > 0 ? (price, taken, high, 0.5 * atHigh) : (low, 0.5 * atLow, price, taken);
        }
    }

    /// <summary>Sets a stock's price, and gives its equilibrium catch.</summary>
    private double CatchAt(int stock, double price)
    {
        _prices[stock] = price;
        double biomass = BiomassOf(stock);
        double taken =
            biomass > 0
                ? Capacities[stock] * (Curves[stock] with { Plim = 0 }).Production(biomass / Capacities[stock])
                : 0;
        for (int f = 0; f < _flows.Length; f++)
        {
            taken +=
                _flows[f].From == stock ? -Rates[f] * biomass
                : _flows[f].To == stock ? Rates[f] * BiomassOf(_flows[f].From)
                : 0;
        }

        return taken;
    }

    private double BiomassOf(int stock)
    {
        double slope = 0;
        for (int f = 0; f < _flows.Length; f++)
        {
            slope += _flows[f].From == stock ? Rates[f] * (1 - (_prices[stock] / _prices[_flows[f].To])) : 0;
        }

        return Capacities[stock] * Curves[stock].DepletionAtSlope(slope);
    }
}
