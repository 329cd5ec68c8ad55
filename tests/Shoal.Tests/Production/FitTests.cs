using Shoal.Data;
using Shoal.Production;

namespace Shoal.Tests.Production;

/// <summary>Properties that every fit must have.</summary>
public class FitTests
{
    private static readonly SamplerSettings Short = new() { Chains = 2, Draws = 200 };

    [Theory]
    [InlineData(1000, 1), InlineData(1e-4, 10_000), InlineData(2.20462, 1e-7)]
    public void Units_change_only_the_scale(double catchFactor, double indexFactor)
    {
        StockData data = Designs.Simulated("schaefer").Data;
        ProductionFit first = Fit(1, 1);
        ProductionFit second = Fit(catchFactor, indexFactor);
        foreach ((string name, PosteriorSummary summary) in first.Quantities)
        {
            double factor =
                name is "K" or "MSY" or "Bmsy" ? catchFactor
                : name == "q[Survey]" ? indexFactor / catchFactor
                : 1;
            AssertClose(factor * summary.Median, second.Quantities[name].Median, 1e-9, what: name);
        }

        Assert.Equal(
            first.Criteria!.Looic + (2 * first.Criteria.Pointwise.Count * Math.Log(indexFactor)),
            second.Criteria!.Looic,
            1e-6
        );
        Assert.Equal(first.Criteria.LooicSe, second.Criteria.LooicSe, 1e-6);

        ProductionFit Fit(double ofCatch, double ofIndex) =>
            new ProductionModel(
                new StockData(
                    data.Catches.Select(fleet => Scaled(fleet, ofCatch)),
                    data.Indices.Select(index => Scaled(index, ofIndex))
                )
            )
            {
                CatchSdLog = 0.1,
                Sampler = Short,
            }.Fit();

        Series Scaled(Series series, double factor) =>
            new(
                series.Name,
                data.FirstYear,
                data.Years.Select(year => factor * series[year]),
                data.Years.Select(series.StandardError)
            );
    }

    [Fact]
    public void The_last_year_agrees_between_the_summary_and_the_years_at_any_level()
    {
        ProductionFit fit = (Designs.Simulated("under-reporting") with { Level = 0.8, Sampler = Short }).Fit();
        Assert.All(["B_Bmsy", "F_Fmsy", "B_K"], name =>
        {
            PosteriorSummary summary = fit.Quantities[name + "_last"];
            YearEstimate last = fit.Over(name)[^1];
            Assert.Equal(
                (summary.Quantile(0.1), summary.Median, summary.Quantile(0.9)),
                (last.Lower, last.Estimate, last.Upper)
            );
        });
        Assert.Equal(1, fit.Kobe.Green + fit.Kobe.Orange + fit.Kobe.Yellow + fit.Kobe.Red, 1e-12);
        Assert.All(fit.Over("catch"), year =>
            Assert.True(year.Lower >= fit.Model.Data.TotalCatch(year.Year) * (1 - 1e-8))
        );
    }

    [Fact]
    public void With_every_parameter_fixed_the_fit_is_the_plain_projection()
    {
        ProductionModel model = Designs.Simulated("observation-error") with
        {
            K = 1200,
            R = 0.3,
            M = 1.4,
            Psi = 0.9,
            Q = 0.01,
            IndexVariance = 0.01,
            Sampler = Short,
        };
        var plain = new PlainModel(model);
        var world = new World
        {
            K = 1200,
            Rate = 0.3,
            Shape = 1.4,
            First = 0.9,
            Scales = { ["CPUE"] = 0.01 },
            Variances = { ["CPUE"] = 0.01 },
        };
        for (int t = 0; t <= model.Data.YearCount; t++)
        {
            world.Depletion.Add(plain.Median(world, t));
        }

        ProductionFit fit = model.Fit();
        Assert.True(fit.Converged);
        Assert.All(fit.Over("B"), (year, t) => AssertClose(1200 * world.Depletion[t], year.Estimate, 1e-7));
        Assert.All(fit.Over("F_Fmsy"), (year, t) =>
            AssertClose(plain.Status(world, StatusRatio.FOverFmsy, t), year.Estimate, 1e-7)
        );
        Assert.All(fit.Over("C_MSY"), (year, t) =>
            AssertClose(plain.Catch(world, t) / (plain.Fmsy(world) * plain.Bmsy(world)), year.Estimate, 1e-7)
        );
        Assert.All(
            [fit.Criteria!.DicPlugIn, fit.Criteria.DicHalfVariance, fit.Criteria.Waic, fit.Criteria.Looic],
            value => AssertClose(plain.Deviance(world, model.Data), value, 1e-6)
        );
    }

    [Fact]
    public void A_weight_of_two_counts_an_index_twice()
    {
        ProductionModel model = Designs.Simulated("schaefer") with { Sampler = new() { TargetEss = 3000 } };
        Series index = model.Data.Indices[0];
        Series copy = new(
            "Copy",
            model.Data.FirstYear,
            model.Data.Years.Select(year => index[year]),
            model.Data.Years.Select(index.StandardError)
        );
        ProductionFit weighted = (
            model with
            {
                Indices = new Dictionary<string, IndexSettings> { ["Survey"] = new() { Weight = 2 } },
            }
        ).Fit();
        ProductionFit doubled = (
            model with
            {
                Data = new StockData(model.Data.Catches, [index, copy]),
                SameQ =
                [
                    ["Survey", "Copy"],
                ],
                SameVariance =
                [
                    ["Survey", "Copy"],
                ],
            }
        ).Fit();
        Assert.All(
            weighted
                .Quantities.Select(entry => (entry.Value, doubled.Quantities[entry.Key]))
                .Append((weighted.Criteria!.Deviance, doubled.Criteria!.Deviance)),
            pair =>
                Assert.Equal(
                    pair.Item1.Mean,
                    pair.Item2.Mean,
                    4 * double.Hypot(pair.Item1.McseMean(), pair.Item2.McseMean())
                )
        );
    }

    [Fact]
    public void A_weight_of_zero_leaves_an_index_out_and_says_so()
    {
        ProductionFit fit = (
            Designs.Simulated("schaefer") with
            {
                Indices = new Dictionary<string, IndexSettings> { ["Survey"] = new() { Weight = 0 } },
                Sampler = Short,
            }
        ).Fit();
        Assert.Null(fit.Criteria);
        Assert.Contains(fit.Warnings, warning => warning.Contains("'Survey' is left out", StringComparison.Ordinal));
    }

    [Theory]
    [
        InlineData("catch-error"),
        InlineData("under-reporting"),
        InlineData("observation-and-catch-error"),
        InlineData("effort"),
        InlineData("fishing-mortality"),
        InlineData("unobserved-last-years")
    ]
    public void Zero_catch_is_data(string design)
    {
        ProductionModel model = Designs.Simulated(design);
        StockData data = model.Data;
        int[] closed = [data.FirstYear, data.FirstYear + 12, data.FirstYear + 13, data.FirstYear + 16, data.LastYear];
        var catches = new Series(
            "Fleet",
            data.FirstYear,
            data.Years.Select(year => closed.Contains(year) ? 0 : data.TotalCatch(year))
        );
        ProductionFit fit = (model with { Data = new StockData([catches], data.Indices, data.Auxiliary) }).Fit();

        Assert.True(fit.Converged);
        Assert.All(fit.Years, row => Assert.True(double.IsFinite(row.Estimate + row.Se + row.Lower + row.Upper)));
        Assert.Equal(closed, fit.Over("F").Where(year => year.Upper == 0).Select(year => year.Year));
        Assert.Equal(0, fit.Kobe.Red + fit.Kobe.Orange);
    }

    [Theory]
    [
        InlineData(ProductionCurve.PellaTomlinson),
        InlineData(ProductionCurve.HilbornWalters),
        InlineData(ProductionCurve.FletcherSchaefer),
        InlineData(ProductionCurve.Fox)
    ]
    public void A_rate_from_life_history_gives_the_same_Fmsy_under_every_curve(ProductionCurve curve)
    {
        var life = new LifeHistory
        {
            NaturalMortality = 0.3,
            Steepness = 0.7,
            AgeAtMaturity = 4,
            MaxAge = 15,
            GrowthRate = 0.35,
        };
        ProductionModel model = Designs.Simulated("schaefer") with { R = null, LifeHistory = life, Sampler = Short };
        ProductionFit fit = (
            model with
            {
                Curve = curve,
                BmsyOverK = curve == ProductionCurve.Fox ? null : Prior.Fixed(0.45),
            }
        ).Fit();
        Assert.Equal(model.Fit().Quantities["r"].Median / 2, fit.Quantities["Fmsy"].Median, 1e-12);
    }

    [Fact]
    public void The_warnings_name_what_is_doubtful()
    {
        ProductionModel model = Designs.Simulated("schaefer") with { Sampler = new() { Draws = 500 } };
        AssertWarns(
            model with
            {
                Curve = ProductionCurve.PellaTomlinson,
                M = 0.3,
                R = Prior.LogNormal(0.4, 0.1),
            },
            "Fmsy exceeds 1"
        );
        AssertWarns(model with { SoftBounds = new() { BOverK = (0, 0.7) } }, "B/K above its soft bound of 0.700");
        AssertWarns(model with { ProcessVariance = Prior.LogNormal(0.09, 0.1) }, "sigma_proc above its soft bound");
        AssertWarns(model with { Q = Prior.Uniform(0, 1e-4) }, "q[Survey] lie next to the upper bound");
        AssertWarns(
            Designs.All["catch-only"] with
            {
                Depletion = [],
                Sampler = Short,
            },
            "no index and no depletion prior"
        );
        AssertWarns(
            Designs.Simulated("unobserved-last-years") with
            {
                K = 650,
                Sampler = Short,
            },
            "B/K is held at its floor of 0.001"
        );
        AssertWarns(model with { Q = Prior.LogNormal(1e-5, 0.1) }, "estimate of K, ");
        AssertWarns(
            model with
            {
                K = Prior.Uniform(500, 1e8),
                Q = Prior.LogUniform(1e-4, 1),
                ProcessVariance = 0.02,
                SoftBounds = new(),
            },
            "q[Survey] lie next to the lower bound"
        );
        var typo = new Series(
            "Fleet",
            model.Data.FirstYear,
            model.Data.Years.Select(year => model.Data.TotalCatch(year) * (year == model.Data.LastYear ? 100 : 1))
        );
        AssertWarns(model with { Data = new StockData([typo], model.Data.Indices) }, "exceeds the whole stock");
        Assert.Empty((model with { Sampler = new() }).Fit().Warnings);

        static void AssertWarns(ProductionModel model, string words) =>
            Assert.Contains(model.Fit().Warnings, warning => warning.Contains(words, StringComparison.Ordinal));
    }

    [Fact]
    public void Neither_the_order_nor_the_names_of_the_indices_change_the_draws()
    {
        StockData data = Designs.Simulated("fletcher-schaefer").Data;
        Series Renamed(Series index) =>
            new(
                $"{(char)('z' - index.Name[0] + 'A')}",
                data.FirstYear,
                data.Years.Select(year => index[year]),
                index.HasStandardErrors ? data.Years.Select(index.StandardError) : null
            );
        double[] Draws(IEnumerable<Series> indices) =>
            new ProductionModel(new StockData(data.Catches, indices)) { Sampler = Short }
                .Fit()
                .Quantities["MSY"]
                .Draws.ToArray();
        Assert.Equal(Draws(data.Indices), Draws(data.Indices.Reverse().Select(Renamed)));
    }

    [Fact]
    public void A_collapse_that_the_chains_cannot_reach_is_not_passed_as_converged()
    {
        // With no lower wall, a vague depletion prior leaves much of the posterior at the floor.
        ProductionModel model = Designs.All["catch-only"] with
        {
            K = Prior.LogNormal(1000, 0.5),
            M = 2,
            SoftBounds = new(),
            Sampler = new() { MaxIterations = 2000 },
        };
        ProductionFit fit = (
            model with
            {
                Depletion =
                [
                    new()
                    {
                        Year = model.Data.LastYear,
                        Median = 0.03,
                        SdLog = 2,
                    },
                ],
            }
        ).Fit();
        Assert.False(fit.Converged);
        Assert.Contains(fit.Warnings, warning => warning.Contains("the stock collapses", StringComparison.Ordinal));
        Assert.True((
                model with
                {
                    Depletion =
                    [
                        new()
                        {
                            Year = model.Data.LastYear,
                            Median = 0.6,
                            SdLog = 0.2,
                        },
                    ],
                    Sampler = new(),
                }
            ).Fit().Converged);
    }

    [Fact]
    public void Catches_that_no_parameters_can_support_are_refused()
    {
        InputException error = Assert.Throws<InputException>(() =>
            (
                Designs.Simulated("observation-error") with
                {
                    K = Prior.Uniform(100, 200),
                    R = Prior.Uniform(0.1, 0.5),
                    M = 2,
                }
            ).Fit()
        );
        Assert.Contains("survives its catches", error.Message);
    }
}
