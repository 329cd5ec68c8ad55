using MathNet.Numerics.RootFinding;

namespace Shoal.Tests.Crossing;

/// <summary>
/// The stocks that a row of <see cref="ProductionSubject"/> describes, with each parameter at the centre of its prior and no noise.
/// The equations are those of docs/production-model.md and docs/connected-stocks.md, and share no code with Shoal.
/// </summary>
internal sealed class ProductionTruth
{
    private const int FirstYear = 2001;
    private const double K = 1000;
    private const double Psi = 0.9;
    private const double Q = 0.01;

    /// <summary>The root of the Euler-Lotka equation for the subject's life history, and the Bmsy/K that Fowler's relation gives for it.</summary>
    private const double LifeRate = 0.562,
        LifeBmsyOverK = 0.464;

    private readonly Level[] _row;
    private readonly double _m;
    private readonly double _fmsy;

    /// <summary>By year and then by stock. Biomass has one year more than catch.</summary>
    private readonly List<double[]> _biomass = [],
        _catches = [];

    public ProductionTruth(Level[] row, Scratch folder)
    {
        _row = row;
        _m = Shape();
        _fmsy = Fmsy();
        _biomass.Add(LevelOf("stocks") == "one" ? [Psi * K] : [Psi * K, Psi * K]);
        foreach ((int t, Dictionary<string, string> reported) in folder.Table("catch.csv").Index())
        {
            _catches.Add(Catches(t, reported["North"].ToNumber(), reported["South"].ToNumber()));
            _biomass.Add(Step(t));
        }
    }

    /// <summary>Exchange is slower than Fmsy here, so the joint optimum closes no stock and is the sum of the stocks' own.</summary>
    public Dictionary<string, double> Quantities
    {
        get
        {
            double bmsy = _biomass[0].Length * K * BmsyOverK(_m);
            double lastBiomass = _biomass[^2].Sum();
            return new()
            {
                ["MSY"] = _fmsy * bmsy,
                ["Bmsy"] = bmsy,
                ["B_Bmsy_last"] = lastBiomass / bmsy,
                ["F_Fmsy_last"] = _catches[^1].Sum() / lastBiomass / _fmsy,
            };
        }
    }

    /// <summary>Replaces the indices and the auxiliary series with their expected values. Only Line sees the second stock.</summary>
    public void WriteObservations(Scratch folder)
    {
        bool isTimed = LevelOf("index") == "timing";
        Write("index.csv", "Year,Survey,Line", t => [Index(t, 0, isTimed ? 0.5 : 0), Index(t, ^1, isTimed ? 1 : 0)]);
        Write("aux.csv", "Year,Aux", t => [Auxiliary(t)]);

        void Write(string file, string header, Func<int, double[]> values) =>
            folder.Write(file, Subject.Csv(header, FirstYear, _catches.Count, values));
    }

    /// <summary>Bmsy/K = m^(−1/(m − 1)), which is 1/e at m = 1.</summary>
    private static double BmsyOverK(double m) => m == 1 ? 1 / Math.E : Math.Pow(m, -1 / (m - 1));

    private static double ShapeFor(double bmsyOverK) => Brent.FindRoot(m => BmsyOverK(m) - bmsyOverK, 1.01, 5);

    private string LevelOf(string factor) => _row.Single(level => level.Factor == factor).Name.Split('=')[1];

    private double Shape() =>
        (LevelOf("shape"), LevelOf("curve")) switch
        {
            ("m", _) => 1.5,
            ("z", _) => 1.7,
            ("Bmsy_K", _) => ShapeFor(0.45),
            ("life", _) => ShapeFor(LifeBmsyOverK),
            (_, "fox") => 1,
            (_, "default") => 2,
            _ => ShapeFor(0.4),
        };

    private double Fmsy()
    {
        if (LevelOf("r") == "life")
        {
            return LifeRate / 2;
        }

        // Cutting the prior for medium resilience to 0.3 and 0.6 moves its median from 0.4.
        double r = LevelOf("r") == "prior" ? 0.415 : 0.4;
        if (LevelOf("curve") == "hilborn" || LevelOf("shape") == "z")
        {
            return r * (_m - 1) / _m;
        }

        return LevelOf("curve") == "fletcher" ? r / 2 : r / _m;
    }

    private double[] Catches(int t, double north, double south)
    {
        double multiple = LevelOf("catch") switch
        {
            "reporting" when FirstYear + t is >= 2003 and <= 2005 => 1 / 1.1,

            // The mean of a standard normal's absolute value is √(2/π).
            "under" => Math.Exp(0.1 * Math.Sqrt(2 / Math.PI)),
            _ => 1,
        };
        double total = multiple * (north + south);
        double northShare = LevelOf("stocks") switch
        {
            "flow" => 0.6,
            "yearly" => 0.5 + (0.01 * t),
            _ => north / (north + south),
        };
        return LevelOf("stocks") == "one" ? [total] : [northShare * total, (1 - northShare) * total];
    }

    /// <summary>B[t + 1] = B[t] + production − catch + net inflow.</summary>
    private double[] Step(int t)
    {
        double[] now = _biomass[t];
        double southward = LevelOf("stocks") switch
        {
            "flow" => 0.06 * now[0],
            "yearly" => -(0.05 + (0.005 * t)) * now[1],
            _ => 0,
        };
        double temperature = 0.3 + Math.Sin(1.3 * (FirstYear + t - 1998));
        double[] capacity = [LevelOf("covariate") == "K" ? K * Math.Exp(0.05 * temperature) : K, K];
        double[] inflow = [-southward, southward];
        return [.. now.Select((biomass, i) => biomass + Production(biomass, capacity[i]) - _catches[t][i] + inflow[i])];
    }

    /// <summary>Fmsy·B·m/(m − 1)·(1 − (B/K)^(m − 1)). Every curve has this form above Bmsy and plim, where these stocks stay.</summary>
    private double Production(double biomass, double capacity) =>
        _fmsy
        * biomass
        * (_m == 1 ? -Math.Log(biomass / capacity) : _m / (_m - 1) * (1 - Math.Pow(biomass / capacity, _m - 1)));

    private double Index(int t, Index stock, double timing) =>
        Q * Math.Pow(_biomass[t][stock], 1 - timing) * Math.Pow(_biomass[t + 1][stock], timing);

    private double Auxiliary(int t)
    {
        return LevelOf("auxiliary") switch
        {
            "effort" => HarvestRate(t),
            "Z" => t < 2 ? TotalMortality(0) : (TotalMortality(t - 2) + TotalMortality(t - 1)) / 2,
            _ => 0.4 * _biomass[t][0] / (K * BmsyOverK(_m)),
        };

        double HarvestRate(int year) => _catches[year][0] / _biomass[year][0];

        double TotalMortality(int year) => 1 - ((1 - _fmsy) * (1 - HarvestRate(year)));
    }
}
