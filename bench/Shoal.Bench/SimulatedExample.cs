using System.Globalization;
using Shoal.Data;
using Shoal.Production;
using Shoal.Production.Setup;
using Shoal.Tests.Shared;

namespace Shoal.Bench;

/// <summary>Writes the data of examples/simulated, and the truth behind them.</summary>
internal static class SimulatedExample
{
    private const int First = 1975;
    private const int Last = 2024;

    /// <summary>The logbook of studies/illex, whose true index is the paper's.</summary>
    public static void WriteLogbook()
    {
        string folder = Path.Combine(Repository.Root, "studies", "illex");
        var fishery = new Fishery
        {
            Abundance =
            [
                .. File.ReadLines(Path.Combine(folder, "cpue.csv"))
                    .Skip(1)
                    .Select(line => Measure.Parse(line.Split(',')[1])),
            ],
            PerYear = 150,
        };
        File.WriteAllText(
            Path.Combine(folder, "simulated-logbook.csv"),
            "# Simulated by Shoal. No real vessel is in it.\n" + Fishery.Csv(fishery.Simulate(seed: 1))
        );
    }

    /// <summary>The data of examples/quarterly.</summary>
    public static void WriteQuarterly()
    {
        var stock = QuarterlyStock.Simulated(years: 30, seed: 2);
        TimedData data = stock.Model.Observed;
        Save(
            "catch.csv",
            "year,quarter,catch",
            data.Catch.Values.Select(one => new[] { one.Year, 1 + (4 * (one.Time - one.Year)), Math.Round(one.Value) })
        );
        Save(
            "surveys.csv",
            "time,Spring,Autumn",
            data.Indices.SelectMany(
                    (index, i) =>
                        index.Values.Select(one =>
                            new[] { one.Time, i == 0 ? one.Value : double.NaN, i == 1 ? one.Value : double.NaN }
                        )
                )
                .OrderBy(row => row[0])
        );
        Save(
            "truth.csv",
            "year,B,B_Bmsy,F_Fmsy",
            stock
                .Truth.Where(one => double.IsInteger(one.Time))
                .Select(one => new[] { one.Time, Math.Round(one.B), one.Biomass, one.Fishing })
        );

        File.WriteAllLines(
            Path.Combine(Repository.Root, "examples", "quarterly", "inp.txt"),
            [
                "# SPiCT's input list, as dput writes it. Simulated by Shoal: it is no real stock.",
                $"list(obsC = {Vector(data.Catch, one => Math.Round(one.Value))},",
                $"timeC = {Vector(data.Catch, one => one.Time)},",
                $"obsI = list({string.Join(", ", data.Indices.Select(index => Vector(index, one => one.Value)))}),",
                $"timeI = list({string.Join(", ", data.Indices.Select(index => Vector(index, one => one.Time)))}),",
                "catchunit = \"t\")",
            ]
        );

        static string Vector(TimedSeries series, Func<TimedValue, double> of) =>
            $"c({string.Join(", ", series.Values.Select(one => Wording.Plain(of(one))))})";

        static void Save(string file, string header, IEnumerable<double[]> rows) =>
            File.WriteAllLines(
                Path.Combine(Repository.Root, "examples", "quarterly", file),
                [
                    "# Simulated by Shoal. It is no real stock.",
                    header,
                    .. rows.Select(row =>
                        string.Join(
                            ',',
                            row.Select(value =>
                                double.IsNaN(value) ? "" : value.ToString("0.###", CultureInfo.InvariantCulture)
                            )
                        )
                    ),
                ]
            );
    }

    public static void Write()
    {
        var random = new RandomStream(2024);
        int[] years = [.. Enumerable.Range(First, Last - First + 1)];
        Series survey = new(
            "Survey",
            First,
            years.Select(year => year >= 1996 && year % 2 == 0 ? 1 : double.NaN),
            years.Select(_ => Math.Round(random.Uniform(0.1, 0.2), 2))
        );
        ProductionModel design = new(
            new StockData(
                [
                    Fleet("Longline", year => 5200 * Bump(year, 1996, 15)),
                    Fleet("Trawl", year =>
                        (5600 * Bump(year, 2001, 7)) + (year > 2005 ? 3000 * Bump(year, 2026, 14) : 0)
                    ),
                ],
                [
                    survey,
                    Designs.Observed("Longline_early", First + 3, 1998, se: 0.09),
                    Designs.Observed("Longline_late", 2001, Last, se: 0.06, gap: 2020),
                ]
            )
        )
        {
            K = 100_000,
            R = 0.24,
            BmsyOverK = 0.4,
            Psi = 0.95,
            ProcessVariance = 0.04 * 0.04,
            IndexVariance = 0.08 * 0.08,
            Q = 3e-5,
            Timing = 0.5,
            Indices = new Dictionary<string, IndexSettings>
            {
                ["Survey"] = new()
                {
                    Q = 0.6,
                    Variance = 0,
                    Timing = 0.25,
                },
            },
        };
        (ProductionModel model, World truth) = Designs.Simulated(design, random);
        var plain = new PlainModel(ModelDefaults.Fill(design));

        Save(
            "catch.csv",
            [.. model.Data.Catches.Select(fleet => (fleet.Name, (Func<int, double>)(year => fleet[year])))]
        );
        Save(
            "cpue.csv",
            [.. model.Data.Indices.Select(index => (index.Name, (Func<int, double>)(year => index[year])))]
        );
        Save(
            "se.csv",
            [
                .. model.Data.Indices.Select(index =>
                    (
                        index.Name,
                        (Func<int, double>)(year => double.IsNaN(index[year]) ? double.NaN : index.StandardError(year))
                    )
                ),
            ]
        );
        Save(
            "truth.csv",
            [
                ("B", year => truth.K * truth.Depletion[year - First]),
                ("B_Bmsy", Status(StatusRatio.BOverBmsy)),
                ("F_Fmsy", Status(StatusRatio.FOverFmsy)),
            ]
        );

        Func<int, double> Status(StatusRatio ratio) => year => plain.Status(truth, ratio, year - First);

        Series Fleet(string name, Func<int, double> trend) =>
            new(name, First, years.Select(year => Math.Round(trend(year) * Math.Exp(0.1 * random.Normal()))));

        static double Bump(int year, int peak, double width) => Math.Exp(-0.5 * Math.Pow((year - peak) / width, 2));

        void Save(string file, (string Name, Func<int, double> Value)[] columns) =>
            File.WriteAllLines(
                Path.Combine(Repository.Root, "examples", "simulated", file),
                [
                    string.Join(',', ["Year", .. columns.Select(column => column.Name)]),
                    .. years.Select(year =>
                        string.Join(',', [Wording.Plain(year), .. columns.Select(column => Cell(column.Value(year)))])
                    ),
                ]
            );

        static string Cell(double value) =>
            double.IsNaN(value) ? "" : value.ToString(value >= 100 ? "0" : "0.###", CultureInfo.InvariantCulture);
    }
}
