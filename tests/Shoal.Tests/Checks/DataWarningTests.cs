using System.Globalization;
using Shoal.AgeStructured;
using Shoal.Cpue;
using Shoal.Data;
using Shoal.Production;

namespace Shoal.Tests.Checks;

/// <summary>The warnings of data that cannot be right. bench/run data-warnings measures the same rates on more data sets.</summary>
public sealed class DataWarningTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private static ProductionModel Stock => SoundData.Usual(new RandomStream(3));

    private static AgeStructuredModel Aged => AgeStocks.Simulate(AgeStocks.Small).Aged;

    private static Haul[] Hauls { get; } = new Fishery { Nugget = 1, PerYear = 40 }.Simulate(1);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Under_two_percent_of_sound_data_sets_get_a_warning() =>
        Assert.All(DataFaults.Sound, family =>
            Assert.True(DataFaults.Share(family.Key, 120, random => family.Value(random).Length > 0) < 0.02, family.Key)
        );

    /// <summary>A very small gamma or Tweedie catch can be real, and noise can hide a step, so a few faults may be missed.</summary>
    [Theory, InlineData(1000, 0.95), InlineData(0.001, 0.9), InlineData(100, 0.85)]
    public void A_fault_is_named_by_its_place(double factor, double least)
    {
        double[] shares =
        [
            .. DataFaults.Scaled.Select(fault =>
                DataFaults.Share($"{fault.Key}", 4, random => fault.Value(random, factor))
            ),
        ];
        Assert.InRange(shares.Average(), least, 1);
        Assert.True(factor != 1000 || shares.Min() > 0);
    }

    [Fact]
    public void Errors_in_percent_and_empty_indices_are_always_found() =>
        Assert.All(DataFaults.Others.Where(fault => !fault.Key.Fault.Contains("inverted")), fault =>
            Assert.Equal(1, DataFaults.Share($"{fault.Key}", 4, random => fault.Value(random, 1)))
        );

    [Fact]
    public void The_examples_and_studies_get_no_warning() =>
        Assert.Empty(RealData.Shipped().SelectMany(model => model.Warnings));

    /// <summary>The albacore logbook has a few records with under a thirtieth of the usual CPUE, such as 21 fish on 790,000 hooks.</summary>
    [Fact]
    public void The_reference_data_get_none_that_they_do_not_deserve()
    {
        Needs.Shared();
        Assert.Equal(
            ["spatiotemporal/data/albacore.csv"],
            RealData.Reference().Where(file => file.Warnings.Length > 0).Select(file => file.Name)
        );
    }

    [Theory]
    [InlineData("50 55 61 5800 63 60 52 49", "In 2004 the catch of 'Fleet' is about 94 times")]
    [InlineData("50 55 6100 58 63 60 5200 49 47 51", "In 2003 and 2007 the catch")]
    [InlineData("50 55 61 58000 63000 60 52 49", "In 2004 to 2005 the catch")]
    [InlineData("50 55 61 58 0 0 52000 49000", "In 2007 to 2008 the catch")]
    [InlineData("500 550 610 580 630 600 1 1", "In 2007 to 2008 the catch of 'Fleet' is about 1/600 of")]
    [InlineData("50 5500 52", "In 2002 the catch")]
    [InlineData("1 1 1 580 630 600 520 490", null)]
    [InlineData("500 550 0.1 0.1 630 600 0 490", null)]
    [InlineData("3 60 250 580 630 600 520 490", null)]
    [InlineData("900 950 880 910 300 60 9 2", null)]
    public void A_jump_in_the_catch_is_told_from_a_fishery_that_opens_or_closes(string catches, string? expected)
    {
        var fleet = new Series(
            "Fleet",
            2001,
            catches.Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))
        );
        string[] warnings = DataFaults.Warnings(new ProductionModel(new StockData([fleet])));
        Assert.Equal(expected is null ? 0 : 1, warnings.Length);
        Assert.All(warnings, warning => Assert.StartsWith(expected, warning));
    }

    [Fact]
    public void A_prior_is_doubted_only_if_it_rules_out_a_likely_size_or_looks_like_a_percentage()
    {
        Assert.Empty(DataFaults.Warnings(Stock with { K = Prior.Uniform(1, 1e9) }));
        Assert.Empty(DataFaults.Warnings(Stock with { K = Prior.LogNormal(100, 3) }));
        Assert.Contains("too small", Assert.Single(DataFaults.Warnings(Stock with { K = Prior.Uniform(0.3, 5) })));
        Assert.Contains("hardly touch", Assert.Single(DataFaults.Warnings(Stock with { K = Prior.Uniform(3e5, 5e6) })));
        Assert.Contains("B_first", Assert.Single(DataFaults.Warnings(Stock with { Psi = null, FirstBiomass = 1 })));
        Assert.Contains(
            "CV of 40.0",
            Assert.Single(DataFaults.Warnings(Stock with { R = Prior.LogNormalFromMedianAndCv(0.3, 40) }))
        );
        StockSettings[] stocks = [new() { Name = "north", K = 0.9 }, new() { Name = "south" }];
        Assert.Contains("K[north]", Assert.Single(DataFaults.Warnings(Connections.Two with { Stocks = stocks })));
    }

    [Fact]
    public void An_outlier_is_not_blamed_on_the_prior()
    {
        ProductionModel model = DataFaults.Changed(Stock, isCatch: true, fleet => Multiplied(fleet, 2000, 1000));
        Assert.StartsWith("In 2000 the catch", Assert.Single(DataFaults.Warnings(model)));
        Assert.StartsWith("In 2000 the catch", Assert.Single(DataFaults.Warnings(model with { K = null })));
    }

    [Fact]
    public void One_value_informs_if_its_catchability_is_known()
    {
        ProductionModel model = DataFaults.Changed(Stock, isCatch: false, index =>
            index.With(year => year == 2020 ? 5 : double.NaN)
        );
        Assert.Contains("only one value, in 2020", Assert.Single(DataFaults.Warnings(model)));
        Assert.Empty(DataFaults.Warnings(model with { Q = Prior.LogNormal(0.01, 0.3) }));
    }

    [Fact]
    public void Indices_are_compared_only_if_they_see_one_stock_with_a_steady_catchability()
    {
        var random = new RandomStream(1);
        Series Trend(string name, double slope) =>
            Connections.Yearly(name, t => 7 * Math.Exp((slope * t) + (0.1 * random.Normal())));
        var data = new StockData(Connections.Two.Data.Catches, [Trend("north", -0.04), Trend("south", 0.04)]);
        ProductionModel one = Connections.One with { Data = data };
        Assert.StartsWith(
            "The index 'south' contradicts 'north' from 2000 to 2021",
            Assert.Single(DataFaults.Warnings(one))
        );
        Assert.Empty(DataFaults.Warnings(Connections.Two with { Data = data }));
        var drifting = new Dictionary<string, IndexSettings> { ["south"] = new() { QWalkVariance = 0.01 } };
        Assert.Empty(DataFaults.Warnings(one with { Indices = drifting }));
    }

    [Fact]
    public void Indices_with_one_catchability_must_have_one_unit()
    {
        ProductionModel model = DataFaults.Changed(Stock, isCatch: false, index =>
            index.With(year => 1000 * index[year])
        );
        Assert.Empty(DataFaults.Warnings(model));
        Assert.Contains(
            "share a catchability",
            Assert.Single(
                DataFaults.Warnings(
                    model with
                    {
                        SameQ =
                        [
                            ["Survey", "CPUE"],
                        ],
                    }
                )
            )
        );
    }

    [Fact]
    public void The_command_gives_the_warning_first_in_each_output()
    {
        string model = _scratch.Model(index: Scratch.Index.Replace("2005,6.2", "2005,620"));
        Outcome outcome = Scratch.Shoal("fit", model, "--out", _scratch["out"], "--language", "zh");
        Assert.Contains("约为相邻年份水平的 100 倍", outcome.Error.Split("警告：")[1]);
        Assert.Contains("620 in 2005", _scratch.Json("out/summary.json").GetProperty("warnings")[0].GetString());
        Assert.Contains("约为相邻年份水平的 100 倍", _scratch.Read("out/report.html"));
    }

    [Fact]
    public void A_fit_that_fails_says_so_and_names_the_fault_in_its_first_warning()
    {
        ProductionModel model = DataFaults.Changed(Stock, isCatch: false, index => Multiplied(index, 2000, 100));
        ProductionFit fit = (model with { Sampler = new() { Draws = 20 } }).Fit();
        Assert.StartsWith("Not converged, perhaps because of the data. In 2000 the index 'CPUE'", fit.Warnings[0]);
        Assert.StartsWith("Not converged after", fit.Warnings[1]);
        Assert.StartsWith("未收敛，原因可能在于数据。2000 年", ((IFit)fit).Warnings[0].In(Language.Chinese));
        Assert.Contains(
            "same unit",
            Assert.Throws<InputException>(() => (Stock with { K = 1.1, ProcessVariance = 0 }).Fit()).Message
        );
    }

    [Fact]
    public void An_age_model_names_its_catches_weights_and_penalties()
    {
        AgeStructuredModel model = Aged;
        AgeStructuredFit fit = DataFaults.Changed(model, isCatch: true, fleet => Multiplied(fleet, 2010, 100)).Fit();
        Assert.Contains("In 2010 the catch of 'Trawl'", fit.Warnings[0]);
        double[][] grams =
        [
            .. model.Biology.SpawningWeights!.Select(
                (year, y) => Array.ConvertAll(year, weight => y < 5 ? 1000 * weight : weight)
            ),
        ];
        Assert.StartsWith(
            "In 2001 to 2005 the mean weight at age of the spawners",
            Assert.Single(DataFaults.Warnings(model with { Biology = model.Biology with { SpawningWeights = grams } }))
        );
        Assert.Contains("the catch of 'Trawl' has a CV of 5.00", Assert.Single(WarningsWith("fleets.Trawl.cv=5")));
        Assert.Contains("If 0.0500 was meant", Assert.Single(WarningsWith("fleets.Trawl.cv=0.0005")));
        Assert.Contains("the recruitment deviations", Assert.Single(WarningsWith("recruitment.cv=40")));
        Assert.Contains("R0", Assert.Single(WarningsWith("recruitment.R0={ start = 5e6, cv = 0.5 }")));
        Assert.Empty(WarningsWith("recruitment.R0={ start = 5e6 }"));

        string[] WarningsWith(string setting)
        {
            AgeStructuredModel stated = AgeStocks.Read(AgeStocks.Small, setting);
            Fleet fleet = model.Fleets[0] with
            {
                Landings = model.Fleets[0].Landings with { Cvs = stated.Fleets[0].Landings.Cvs },
            };
            return DataFaults.Warnings(model with { Fleets = [fleet], Recruitment = stated.Recruitment });
        }
    }

    [Theory]
    [InlineData(CpueFamily.Lognormal), InlineData(CpueFamily.Gamma), InlineData(CpueFamily.Tweedie)]
    [InlineData(CpueFamily.DeltaLognormal), InlineData(CpueFamily.DeltaGamma)]
    public void A_CPUE_fit_names_a_wild_record_first(CpueFamily family)
    {
        CpueFit fit = DataFaults
            .Model(family, Hauls.Select((haul, i) => i == 99 ? haul with { Catch = 100 * haul.Catch } : haul))
            .Fit();
        Assert.StartsWith($"In 1 record of {Hauls[99].Date.Year} (record 100) the CPUE is about", fit.Warnings[0]);
    }

    [Theory]
    [InlineData("catch / effort ~ factor(year) + vessel", "Where vessel is V03, effort is about")]
    [InlineData("catch ~ factor(year) + offset(log(effort)) + (1 | vessel)", "Where vessel is V03, effort is about")]
    [InlineData("catch ~ factor(year) + log(effort) + vessel", "Where vessel is V03, effort is about")]
    [InlineData("catch / effort ~ factor(year)", "effort is about")]
    public void A_vessel_with_its_effort_in_another_unit_gets_one_warning(string formula, string expected)
    {
        CpueModel model = DataFaults.Model(
            CpueFamily.Gamma,
            Hauls.Select(haul => haul.Vessel == 2 ? haul with { Effort = 60 * haul.Effort } : haul)
        );
        Assert.Contains(expected, Assert.Single(DataFaults.Warnings(model with { Formula = formula })));
    }

    [Fact]
    public void A_third_of_the_records_in_another_unit_are_found_with_no_term_to_tell_them_by()
    {
        CpueModel model = DataFaults.Model(
            CpueFamily.Gamma,
            Hauls.Select((haul, i) => i % 3 == 0 ? haul with { Catch = 1000 * haul.Catch } : haul)
        );
        Assert.Contains("(records 1, 4, 7, 10, 13 and", Assert.Single(DataFaults.Warnings(model)));
    }

    [Fact]
    public void A_vessel_that_changes_its_unit_is_named_with_the_years_that_are_wrong()
    {
        Haul[] hauls =
        [
            .. Hauls.Select(haul =>
                haul.Vessel == 2 && haul.Date.Year > 2004 ? haul with { Catch = 1000 * haul.Catch } : haul
            ),
        ];
        int[] wrong = [.. hauls.Except(Hauls).Select(haul => haul.Date.Year)];
        string warning = Assert.Single(DataFaults.Warnings(DataFaults.Model(CpueFamily.Lognormal, hauls)));
        Assert.StartsWith($"In {wrong.Length} records of {Phrases.Spans(wrong.Distinct())}", warning);
        Assert.Contains("In all of them vessel is V03.", warning);
    }

    private static Series Multiplied(Series series, int year, double factor) =>
        series.With(other => series[other] * (other == year ? factor : 1));
}
