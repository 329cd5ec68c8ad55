using System.Runtime.CompilerServices;
using Shoal.Numerics.Vectors;

namespace Shoal.AgeStructured.Dynamics;

/// <summary>
/// A stock through the years of a model. The kernel fills one for a fit, and <see cref="HistoryRun"/> for a simulation. A table
/// holds each age's years in a padded row: see <see cref="At"/>.
/// </summary>
internal sealed class History
{
    public History(AgeStructuredModel model)
    {
        Model = model;
        Stride = Lanes.Padded(model.YearCount);
        Numbers = Table();
        Fishing = Table();
        Total = Table();
        Spawners = new double[Stride];
        Expected = new double[Stride];
        Deviations = new double[Stride];
        Curves = [.. model.Curves.Select(_ => new double[model.AgeCount])];
        Multipliers = [.. model.Fleets.Select(_ => new double[Stride])];
        Catchabilities = [.. model.Indices.Select(_ => new double[Stride])];
    }

    public AgeStructuredModel Model { get; }

    public int Stride { get; }

    /// <summary>Numbers at age at the start of the year.</summary>
    public double[] Numbers { get; }

    /// <summary>F of all fleets, dead discards included.</summary>
    public double[] Fishing { get; }

    /// <summary>Total mortality, Z = F + M.</summary>
    public double[] Total { get; }

    /// <summary>Spawning biomass by year.</summary>
    public double[] Spawners { get; }

    /// <summary>By year, the recruits that the stock-recruit curve predicts.</summary>
    public double[] Expected { get; }

    /// <summary>By year, ln(recruits/expected recruits).</summary>
    public double[] Deviations { get; }

    /// <summary>Each curve's selectivity at age.</summary>
    public double[][] Curves { get; }

    /// <summary>Each fleet's F by year, at a selectivity of 1.</summary>
    public double[][] Multipliers { get; }

    /// <summary>Each index's q by year.</summary>
    public double[][] Catchabilities { get; }

    /// <summary>The stock-recruit curve.</summary>
    public StockRecruit Curve { get; set; }

    public double LastSsb => Spawners[Model.YearCount - 1];

    public double Recruits(int year) => Numbers[At(year, 0)];

    public int At(int year, int age) => (age * Stride) + year;

    public double[] Table() => new double[Stride * Model.AgeCount];

    /// <summary>A table of these values, with zeros in its padding.</summary>
    public double[] Table(Func<int, int, double> value)
    {
        double[] table = Table();
        for (int a = 0, ages = Model.AgeCount, years = Model.YearCount; a < ages; a++)
        {
            for (int y = 0; y < years; y++)
            {
                table[At(y, a)] = value(y, a);
            }
        }

        return table;
    }

    public double[] Year(double[] table, int year) => Arrays.Tabulate(Model.AgeCount, age => table[At(year, age)]);

    public void SetYear(double[] table, int year, double[] values)
    {
        for (int a = 0; a < values.Length; a++)
        {
            table[At(year, a)] = values[a];
        }
    }

    /// <summary>A fleet's F before any release.</summary>
    public double Caught(int fleet, int year, int age) =>
        Multipliers[fleet][year] * Curves[Model.Fleets[fleet].Curves[year]][age];

    /// <summary>The mean F over the reported ages.</summary>
    [MethodImpl(Lanes.Hot)]
    public double ReportedF(int year)
    {
        double sum = 0;
        double weights = 0;
        ReportedF how = Model.ReportedF;
        for (int a = how.Ages.First; a <= how.Ages.Last; a++)
        {
            double weight = how.WeightOf(Numbers[At(year, a)], Model.Biology.JanuaryWeights[year][a]);
            sum = sum + (weight * Fishing[At(year, a)]);
            weights = weights + weight;
        }

        return sum / weights;
    }

    /// <summary>The directed fleets' landed F at the age where it is largest. ASAP adds the other fleets' discards.</summary>
    [MethodImpl(Lanes.Hot)]
    public double DirectedF(int year)
    {
        Span<double> sums = stackalloc double[Model.AgeCount];
        for (int f = 0; f < Multipliers.Length; f++)
        {
            Fleet fleet = Model.Fleets[f];
            double[] selectivity = Curves[fleet.Curves[year]];
            double[] released = fleet.Released[year];
            double multiplier = Multipliers[f][year];
            (double always, double ofReleased) = fleet.IsDirected
                ? (multiplier, -multiplier)
                : (0, Model.FollowsAsap ? multiplier * fleet.ReleaseMortality : 0);
            for (int a = 0; a < sums.Length; a++)
            {
                sums[a] += selectivity[a] * (always + (ofReleased * released[a]));
            }
        }

        return Columns.Range(sums).Max;
    }

    /// <summary>The biomass of all ages at the start of the year.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Biomass(int year)
    {
        double sum = 0;
        double[] weights = Model.Biology.JanuaryWeights[year];
        for (int a = 0; a < weights.Length; a++)
        {
            sum += Numbers[At(year, a)] * weights[a];
        }

        return sum;
    }

    /// <summary>A series' F or its q, by year.</summary>
    public double[] ScalesOf(ObservedSeries series) =>
        (series.Kind == SeriesKind.Index ? Catchabilities : Multipliers)[series.Place];

    /// <summary>What a series expects in a year: its total, and the amount of each age in its range.</summary>
    public (double Total, double[] AtAge) Observe(ObservedSeries series, int year)
    {
        double[] selectivity = Curves[series.CurveIn(year)];
        double[] atAge = new double[series.Ages.Count];
        double scale = ScalesOf(series)[year];
        double total = 0;

        // A series sees (F or q)·selectivity·N·s, where s is exp(−time·Z) at a set time, or else the mean share alive over the year.
        for (int a = series.Ages.First; a <= series.Ages.Last; a++)
        {
            double z = Total[At(year, a)];
            double seen =
                selectivity[a]
                * Numbers[At(year, a)]
                * (series.Timing is double time ? Math.Exp(-time * z) : Cohorts.MeanAlive(z));
            total += scale * seen * series.InTotal(year, a);
            atAge[a - series.Ages.First] = scale * seen * series.InAges(year, a);
        }

        return (total, atAge);
    }
}
