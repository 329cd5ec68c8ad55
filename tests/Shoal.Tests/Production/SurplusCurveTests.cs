using Shoal.Production;
using Shoal.Production.Setup;

namespace Shoal.Tests.Production;

public class SurplusCurveTests
{
    [Theory]
    [InlineData(1 - 1e-12), InlineData(1.0), InlineData(1 + 1e-12)]
    public void The_curve_is_continuous_through_Fox(double m)
    {
        var curve = new SurplusCurve(0.4 / m, m);
        Assert.Equal(-0.4 * 0.5 * Math.Log(0.5), curve.Production(0.5), 1e-12);
        Assert.Equal(1 / Math.E, curve.BmsyOverK, 1e-12);
        Assert.Equal(0.5, CurveShape.LogBmsyOverKSlope(m), 1e-11);
    }

    [Theory]
    [
        InlineData(0.1, false),
        InlineData(0.6, false),
        InlineData(1, false),
        InlineData(1.188, true),
        InlineData(2, false),
        InlineData(4, true),
        InlineData(30, false)
    ]
    public void Reference_points_are_those_of_the_equilibrium_yield_curve(double m, bool fletcherSchaefer)
    {
        var curve = new SurplusCurve(0.2, m, fletcherSchaefer);
        Assert.Equal(0.2 * curve.BmsyOverK, Yield(0.2), 1e-10);
        Assert.Equal(0, Slope(0.2), 1e-3);
        Assert.Equal(0.1, Slope(0.2 * SurplusCurve.F01OverFmsy(m)), 1e-4);
        Assert.Equal(m, CurveShape.ShapeOf(Math.Log(curve.BmsyOverK)), 1e-9 * m);

        double Yield(double f) => f * Special.RootOfIncreasing(p => f - (curve.Production(p) / p), 1e-12, 1);
        double Slope(double f) => (Yield(f + 1e-7) - Yield(f - 1e-7)) / 2e-7;
    }

    [Fact]
    public void Known_values_hold()
    {
        // For Schaefer, F0.1 = 0.45·r. JABBA's Bmsy/K of 0.4 is m = 1.188.
        Assert.Equal(0.9, SurplusCurve.F01OverFmsy(2), 1e-10);
        Assert.Equal(1.188, CurveShape.ShapeOf(Math.Log(0.4)), 5e-4);

        // The hairtail paper's medians give Fmsy = 0.185, where its own formula gives 0.155.
        Assert.Equal(0.185, 0.247 * SurplusCurve.FmsyPerR(ProductionCurve.HilbornWalters, 3.97), 5e-4);

        // Fletcher-Schaefer keeps r as the growth rate of a small stock.
        Assert.Equal(0.3, new SurplusCurve(0.15, 0.7, SchaeferBelowBmsy: true).Production(1e-9) / 1e-9, 1e-6);
    }

    [Fact]
    public void The_demographic_rate_is_the_growth_rate_of_the_Leslie_matrix()
    {
        var life = new LifeHistory
        {
            NaturalMortality = 0.3,
            Steepness = 0.7,
            AgeAtMaturity = 4,
            MaxAge = 15,
            GrowthRate = 0.35,
            T0 = -0.8,
        };
        double[] output =
        [
            .. Enumerable
                .Range(1, 15)
                .Select(age =>
                    Math.Pow(1 - Math.Exp(-0.35 * (age + 0.8)), 3) / (1 + Math.Exp(-Math.Log(19) * (age - 4)))
                ),
        ];

        // Beverton-Holt's slope at the origin, from steepness and unfished spawners per recruit.
        double slope = 4 * 0.7 / (0.3 * output.Select((spawn, i) => spawn * Math.Exp(-0.3 * i)).Sum());
        double growth = 0;
        double[] numbers = [.. output.Select(_ => 1.0)];
        for (int year = 0; year < 400; year++)
        {
            double[] next =
            [
                slope * numbers.Zip(output, (n, spawn) => n * spawn).Sum(),
                .. numbers[..^1].Select(n => n * Math.Exp(-0.3)),
            ];
            growth = next.Sum() / numbers.Sum();
            numbers = next;
        }

        Prior rate = Demography.Derive(life).Rate;
        Assert.True(rate.IsFixed);
        Assert.Equal(Math.Log(growth), rate.A, 1e-9);

        double fowler = 0.633 - (0.187 * Math.Log(rate.A * Demography.Solve(life, 0.3, 0.7, 4, 0.35).GenerationTime));
        Assert.Equal(
            fowler,
            Math.Exp(CurveShape.LogBmsyOverK(Demography.Derive(life with { GivesM = true, BmsyOverKSd = 0 }).Shape!.A)),
            1e-9
        );
    }
}
