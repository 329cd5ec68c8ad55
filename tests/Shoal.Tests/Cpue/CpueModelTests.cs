using MathNet.Numerics.LinearAlgebra;
using Shoal.Cpue;
using Shoal.Cpue.Results;
using Shoal.Numerics.Optimising;

namespace Shoal.Tests.Cpue;

public sealed class CpueModelTests
{
    private static readonly Fishery Small = new() { Abundance = [5, 9, 4, 7], PerYear = 60 };
    private static readonly Haul[] Hauls = Small.Simulate(1);
    private static readonly Haul[] WithZeros = (Small with { HasZeros = true, PerYear = 120 }).Simulate(2);

    [Fact]
    public void The_index_of_a_drifting_fleet_recovers_the_truth_and_covers_it_at_about_the_nominal_rate()
    {
        var found = Recovery.Of(new() { PerYear = 70 }, model => model, replicates: 40);
        Assert.InRange(found.Coverage, 0.9, 0.98);
        Assert.InRange(found.Error, 0, 0.45 * found.NominalError);
        Assert.InRange(found.Drift, -0.1, 0.1);
    }

    [Fact]
    public void Vecchia_s_index_is_within_1_percent_and_its_CV_within_5_on_5000_records()
    {
        (double index, double cv) = Recovery.VecchiaErrors(
            Recovery.Model(new Fishery { Abundance = [5, 9, 4, 7, 6], PerYear = 1002 }.Simulate(1)[..5000])
        );
        Assert.InRange(index, 1e-9, 0.01);
        Assert.InRange(cv, 1e-9, 0.05);
    }

    [Fact]
    public void Past_the_quick_size_the_likelihood_is_Vecchia_s_and_no_result_depends_on_the_threads()
    {
        CpueModel model = Recovery.Model(new Fishery { Abundance = [5], PerYear = 6100 }.Simulate(1)) with
        {
            Neighbours = 40,
        };
        CpueFit fit = model.Fit(new() { Threads = 1 });
        Assert.Contains("Vecchia", CpueSummary.Approximation(fit)?.English, StringComparison.Ordinal);
        Assert.Equal(fit.Aic, model.Fit(new() { Threads = 3 }).Aic);
    }

    [Theory]
    [
        InlineData(SpatialCorrelation.Exponential, false),
        InlineData(SpatialCorrelation.Gaussian, true),
        InlineData(SpatialCorrelation.Spherical, true)
    ]
    public void A_correlation_with_vessels_and_repeated_positions_is_the_maximum_of_the_plain_likelihood(
        SpatialCorrelation shape,
        bool reml
    )
    {
        Haul[] hauls = (Small with { Grain = 0.25, VesselSd = 0.4 }).Simulate(4);
        CpueFit fit = (
            Recovery.Model(hauls) with
            {
                Formula = "catch / effort ~ factor(year) + lat + (1 | vessel)",
                Correlation = shape,
                Reml = reml,
            }
        ).Fit();
        Assert.True(fit.Parts[0].Spatial!.Sites.Places.Length < 0.8 * hauls.Length);
        double[] best = [.. "sigma range nugget sd[vessel]".Split(' ').Select(name => fit.Quantities[name].Value)];
        Matrix<double> x = CreateMatrix.Dense(hauls.Length, 5, (i, j) => j == 0 ? 1
            : j == 4 ? hauls[i].Lat
            : Convert.ToDouble(hauls[i].Date.Year == Fishery.First + j));
        Vector<double> y = CreateVector.DenseOfEnumerable(hauls.Select(haul => Math.Log(haul.Catch / haul.Effort)));
        (double top, double slope, double se) = Plain(best);
        Extensions.AssertClose(top, fit.LogLikelihood, 1e-9);
        Extensions.AssertClose(slope, fit.Quantities["beta[lat]"].Value, 1e-6);
        Extensions.AssertClose(se, fit.Quantities["beta[lat]"].Se, 1e-6);
        Assert.All(Enumerable.Range(0, 8), k =>
            Assert.True(
                Plain([.. best.Select((value, i) => value * (i == k / 2 ? 0.98 + (0.04 * (k % 2)) : 1))]).LogLikelihood
                    < top
            )
        );

        (double LogLikelihood, double Slope, double Se) Plain(double[] at)
        {
            var factor = CreateMatrix
                .Dense(hauls.Length, hauls.Length, (i, j) =>
                    (at[0] * at[0] * (i == j ? 1 : Correlation(hauls[i], hauls[j], at)))
                    + (hauls[i].Vessel == hauls[j].Vessel ? at[3] * at[3] : 0)
                )
                .Cholesky();
            Matrix<double> information = x.Transpose() * factor.Solve(x);
            Vector<double> beta = information.Solve(x.Transpose() * factor.Solve(y));
            Vector<double> errors = y - (x * beta);
            double deviance =
                ((y.Count - (reml ? 5 : 0)) * Math.Log(2 * Math.PI))
                + factor.DeterminantLn
                + (errors * factor.Solve(errors))
                + (reml ? Math.Log(information.Determinant()) : 0);
            return ((-0.5 * deviance) - y.Sum(), beta[4], Math.Sqrt(information.Inverse()[4, 4]));
        }

        double Correlation(Haul a, Haul b, double[] at) =>
            (a.Date.Year == b.Date.Year ? 1 - at[2] : 0)
            * (shape, double.Hypot(a.Lon - b.Lon, a.Lat - b.Lat) / at[1]) switch
            {
                (SpatialCorrelation.Exponential, var u) => Math.Exp(-u),
                (SpatialCorrelation.Gaussian, var u) => Math.Exp(-u * u),
                (_, var u) => u < 1 ? 1 - (1.5 * u) + (0.5 * u * u * u) : 0,
            };
    }

    [Fact]
    public void A_gamma_model_s_vessels_are_integrated_out_as_quadrature_does_it()
    {
        CpueFit fit = Fit(Hauls, "catch / effort ~ lat + (1 | vessel)", CpueFamily.Gamma);
        double[] at =
        [
            .. "beta[(Intercept)] beta[lat] shape sd[vessel]".Split(' ').Select(name => fit.Quantities[name].Value),
        ];
        double integrated = Hauls
            .GroupBy(haul => haul.Vessel)
            .Sum(vessel =>
                Math.Log(
                    Enumerable
                        .Range(-300, 601)
                        .Select(k => k / 50.0)
                        .Sum(z =>
                            MathNet.Numerics.Distributions.Normal.PDF(0, 1, z)
                            / 50
                            * Math.Exp(vessel.Sum(haul => Density(haul, z)))
                        )
                )
            );
        Assert.True(at[3] > 0.05);
        Extensions.AssertClose(integrated, fit.LogLikelihood, 0, 0.05);

        double Density(Haul haul, double z) =>
            MathNet.Numerics.Distributions.Gamma.PDFLn(
                at[2],
                at[2] / Math.Exp(at[0] + (at[1] * haul.Lat) + (at[3] * z)),
                haul.Catch / haul.Effort
            );
    }

    [Theory, InlineData(false), InlineData(true)]
    public void A_fleet_across_the_date_line_gives_the_index_that_it_would_anywhere(bool greatCircle)
    {
        Haul[] moved = [.. Hauls.Select(haul => haul with { Lon = haul.Lon + (haul.Lon > -60 ? -120 : 240) })];
        AssertSame(Of(Hauls), Of(moved), 1e-4);

        CpueFit Of(Haul[] hauls) =>
            (
                Recovery.Model(hauls) with
                {
                    Formula = "catch / effort ~ factor(year) + lon + lat",
                    GreatCircle = greatCircle,
                }
            ).Fit();
    }

    [Theory, InlineData(CpueFamily.DeltaLognormal), InlineData(CpueFamily.DeltaGamma), InlineData(CpueFamily.Tweedie)]
    public void The_index_does_not_depend_on_the_order_of_the_records_or_their_unit(CpueFamily family)
    {
        const string Formula = "catch / effort ~ factor(year) + spline(sst, 3) + lat + (1 | vessel)";
        CpueFit tonnes = Fit(WithZeros, Formula, family);
        CpueFit kilos = Fit(
            [.. WithZeros.Reverse().Select(haul => haul with { Catch = 1000 * haul.Catch })],
            Formula,
            family
        );
        Assert.All(tonnes.Index.ObservedYears, year =>
            Extensions.AssertClose(1000 * tonnes.Index[year], kilos.Index[year], 1e-4)
        );
        Extensions.AssertClose(
            tonnes.LogLikelihood - (Math.Log(1000) * WithZeros.Count(haul => haul.Catch > 0)),
            kilos.LogLikelihood,
            0,
            1e-3
        );
    }

    [Theory, InlineData(CpueFamily.DeltaLognormal), InlineData(CpueFamily.DeltaGamma)]
    public void An_offset_of_effort_is_a_ratio_with_the_same_AIC(CpueFamily family) =>
        AssertSame(
            Fit(WithZeros, "catch / effort ~ factor(year) + lat", family),
            Fit(WithZeros, "catch ~ 0 + factor(year) + lat + offset(log(effort))", family),
            1e-5
        );

    [Fact]
    public void Bins_are_closed_on_the_left_and_cuts_on_the_right()
    {
        Assert.Contains(Hauls, haul => haul.Sst == 14);
        AssertSame(Of("factor(floor(sst / 2))"), Of("bin(sst, 2)"), 1e-9);
        AssertSame(Of("I(sst > 14)"), Of("cut(sst, c(0, 14, Inf))"), 1e-9);

        static CpueFit Of(string term) => Fit(Hauls, $"catch / effort ~ factor(year) + {term}", CpueFamily.Lognormal);
    }

    [Fact]
    public void A_presence_part_takes_terms_of_its_own()
    {
        CpueFit fit = new CpueModel
        {
            Records = Fishery.Logbook(WithZeros),
            Formula = "catch / effort ~ factor(year) + lat",
            PresenceFormula = "~ 1",
            Family = CpueFamily.DeltaGamma,
        }.Fit();
        CpueFit positive = Fit(
            [.. WithZeros.Where(haul => haul.Catch > 0)],
            "catch / effort ~ factor(year) + lat",
            CpueFamily.Gamma
        );
        double share = WithZeros.Average(haul => Math.Sign(haul.Catch));
        Extensions.AssertClose(Math.Log(share / (1 - share)), fit.Quantities["presence_beta[(Intercept)]"].Value, 1e-7);
        Extensions.AssertClose(positive.Quantities["beta[lat]"].Value, fit.Quantities["beta[lat]"].Value, 1e-7);
    }

    [Fact]
    public void The_covariance_is_the_delta_method_s_by_finite_differences()
    {
        CpueFit fit = Fit(WithZeros, "catch / effort ~ factor(year) * lat + factor(month)", CpueFamily.DeltaGamma);
        Matrix<double> expected = CreateMatrix.Dense<double>(4, 4);
        foreach ((int p, Part part) in fit.Parts.Index())
        {
            int count = part.Fit.Coefficients.Length;
            Matrix<double> slopes = CreateMatrix.DenseOfColumns(
                Enumerable
                    .Range(0, count)
                    .Select(j => Moved(j, 1e-5).Zip(Moved(j, -1e-5), (up, down) => Math.Log(up / down) / 2e-5))
            );
            expected +=
                slopes * CreateMatrix.Dense(count, count, (i, j) => part.Fit.Covariance[i, j]) * slopes.Transpose();

            double[] Moved(int j, double by)
            {
                Part[] parts = [.. fit.Parts];
                parts[p] = new(
                    part.Design,
                    part.Fit with
                    {
                        Coefficients = DerivativeFreeSearch.Moved(part.Fit.Coefficients, j, by),
                    }
                );
                return new YearlyIndex(fit.Problem, parts, new()).Values;
            }
        }

        Assert.All(expected.EnumerateIndexed(), cell =>
            Extensions.AssertClose(
                cell.Item3,
                fit.Index.Covariance(Fishery.First + cell.Item1, Fishery.First + cell.Item2),
                1e-5,
                1e-10
            )
        );
    }

    [Fact]
    public void A_grid_gives_the_area_weighted_mean_of_its_cells()
    {
        CpueModel model = new()
        {
            Records = Fishery.Logbook(Hauls),
            Formula = "catch / effort ~ factor(year) * lat + factor(month)",
        };
        CpueFit whole = (
            model with
            {
                Grid = new(new("lat", [-45.0, -47]), new("area", [1.0, 3])),
                At = new Dictionary<string, string> { ["month"] = "2" },
            }
        ).Fit();
        CpueFit north = At("-45");
        CpueFit south = At("-47");
        Assert.All(whole.Index.ObservedYears, year =>
            Extensions.AssertClose((0.25 * north.Index[year]) + (0.75 * south.Index[year]), whole.Index[year], 1e-12)
        );
        Logbook yearly = new(
            new LogbookColumn("year", [2001.0, 2002, 2003, 2004]),
            new("lat", [-45.0, -47, -45, -47]),
            new("month", [2.0, 2, 2, 2])
        );
        CpueFit moving = (model with { Grid = yearly, Area = "cos(lat * pi / 180)" }).Fit();
        Assert.All(moving.Index.ObservedYears, year =>
            Extensions.AssertClose((year % 2 == 0 ? south : north).Index[year], moving.Index[year], 1e-12)
        );

        CpueFit At(string lat) =>
            (
                model with
                {
                    At = new Dictionary<string, string> { ["lat"] = lat, ["month"] = "2" },
                }
            ).Fit();
    }

    [Fact]
    public void Cells_count_by_their_area_and_not_by_their_records()
    {
        Haul[] hauls = [.. Hauls.Select((haul, i) => haul with { Lon = 0.5, Lat = i % 10 == 0 ? 0.5 : 59.5 })];
        CpueModel model = new() { Records = Fishery.Logbook(hauls), Formula = "catch / effort ~ factor(year) + lat" };
        CpueFit byCell = (model with { CellSize = 1 }).Fit();
        CpueFit byGrid = (
            model with
            {
                Grid = new(new LogbookColumn("lat", [0.5, 59.5])),
                Area = "cos(lat * pi / 180)",
            }
        ).Fit();
        AssertSame(byGrid, byCell, 1e-10);
    }

    [Fact]
    public void An_empty_cell_of_an_interaction_is_filled_whichever_level_is_the_baseline()
    {
        Haul[] hauls = [.. Hauls.Where(haul => haul.Date is not { Year: 2001, Month: 1 })];
        CpueFit first = Fit(hauls, "catch / effort ~ factor(year) * factor(month)", CpueFamily.Lognormal);
        AssertSame(first, Fit(hauls, "catch / effort ~ factor(-month) * factor(year)", CpueFamily.Lognormal), 1e-6);
        Assert.Contains(first.Warnings, warning =>
            warning.Contains("factor(year):factor(month) has no record at 2001:1", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Sparse_and_lopsided_years_are_ordinary()
    {
        Haul[] hauls =
        [
            .. WithZeros.Where(haul => haul.Date.Year is 2001 or 2004),
            WithZeros.First(haul => haul is { Date.Year: 2003, Catch: > 0 }),
        ];
        CpueFit fit = (Recovery.Model(hauls) with { Family = CpueFamily.DeltaLognormal }).Fit();
        Assert.True(fit.Converged);
        Assert.Equal([2001, 2003, 2004], fit.Index.ObservedYears);
        Assert.InRange(fit.Index.StandardError(2003), 2 * fit.Index.StandardError(2001), 0.8);
    }

    [Theory]
    [InlineData("lat + I(2 * lat)", "I(2 * lat) is aliased with lat, so I(2 * lat) is left out")]
    [InlineData("I(lat * 0 + 7)", "does not vary enough")]
    [InlineData("factor(vessel)", "factor(vessel) shows separation: no record has a catch at V01")]
    [InlineData("factor(vessel)", "In the positive part, factor(vessel) has no record with a catch at V01")]
    [InlineData("I(catch > 0)", "separation by I(catch > 0)")]
    [InlineData("factor(year) * vessel", "A weak prior")]
    public void A_term_that_cannot_be_estimated_is_named(string terms, string expected)
    {
        Haul[] hauls = [.. WithZeros.Select(haul => haul.Vessel < 2 ? haul with { Vessel = 0, Catch = 0 } : haul)];
        CpueFit fit = Fit(hauls, $"catch / effort ~ factor(year) + {terms}", CpueFamily.DeltaLognormal);
        Assert.Contains(fit.Warnings, warning => warning.Contains(expected, StringComparison.Ordinal));
        Assert.All(fit.Index.ObservedYears, year => Assert.InRange(fit.Index.StandardError(year), 0.01, 0.5));
    }

    [Fact]
    public void A_term_that_is_confounded_with_the_year_gives_way_to_it_with_a_warning()
    {
        Haul[] hauls = [.. Hauls.Select(haul => haul with { Vessel = haul.Date.Year / 2003 })];
        CpueFit fit = Fit(hauls, "catch / effort ~ vessel + factor(year)", CpueFamily.Lognormal);
        AssertSame(Fit(hauls, "catch / effort ~ factor(year)", CpueFamily.Lognormal), fit, 1e-9);
        Assert.Contains(fit.Warnings, warning =>
            warning.Contains("cannot tell vessel from a change in abundance", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_constant_that_is_added_for_the_logarithm_is_taken_off_the_index()
    {
        CpueFit shifted = Fit(WithZeros, "log(catch + 2) ~ factor(year)", CpueFamily.Lognormal);
        CpueFit plain = Fit(
            [.. WithZeros.Select(haul => haul with { Catch = haul.Catch + 2 })],
            "catch ~ factor(year)",
            CpueFamily.Lognormal
        );
        Extensions.AssertClose(plain.Index[2002] - 2, shifted.Index[2002], 1e-12);
        Extensions.AssertClose(
            plain.Index.StandardError(2002) * plain.Index[2002],
            shifted.Index.StandardError(2002) * shifted.Index[2002],
            1e-12
        );
    }

    [Fact]
    public void Influences_account_for_the_whole_gap_between_the_nominal_and_the_standardised_index()
    {
        CpueFit fit = Fit(
            Hauls,
            "catch / effort ~ factor(year) + lat + factor(month) + spline(sst, 2)",
            CpueFamily.Lognormal
        );
        double[] gaps =
        [
            .. fit.Yearly.Values.Select(
                (value, t) =>
                    fit.Steps[0].Index.Values[t]
                    / value
                    / fit.Influences.Aggregate(1.0, (product, term) => product * term.Ratios[t])
            ),
        ];
        Assert.All(gaps, gap => Extensions.AssertClose(gaps[0], gap, 1e-9));
        EffectPoint[] lat = fit.Effects[0].Lines[0].Points;
        Extensions.AssertClose(
            fit.Quantities["beta[lat]"].Value * (lat[0].X - Hauls.Average(haul => haul.Lat)),
            Math.Log(lat[0].Ratio.Estimate),
            1e-9
        );
    }

    [Fact]
    public void Moran_s_I_finds_a_correlation_and_then_none_once_it_is_modelled()
    {
        ResidualStage[] stages = Recovery.Model(new Fishery().Simulate(5)).Fit().Residuals.Stages;
        Assert.True(stages[1].Moran is { I: > 0.2, P: < 1e-6 });
        Assert.InRange(stages[2].Moran.I / stages[2].Moran.Sd, -3, 3);
        Assert.InRange(stages[2].Values.Average(value => value * value), 0.9, 1.1);
    }

    private static CpueFit Fit(Haul[] hauls, string formula, CpueFamily family) =>
        new CpueModel
        {
            Records = Fishery.Logbook(hauls),
            Formula = formula,
            Family = family,
        }.Fit();

    private static void AssertSame(CpueFit expected, CpueFit actual, double tolerance)
    {
        Extensions.AssertClose(expected.Aic, actual.Aic, tolerance);
        foreach (int year in expected.Index.ObservedYears)
        {
            Extensions.AssertClose(expected.Index[year], actual.Index[year], tolerance);
            Extensions.AssertClose(expected.Index.StandardError(year), actual.Index.StandardError(year), tolerance);
        }
    }
}
