using System.Text.Json;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Checks;
using Shoal.AgeStructured.Dynamics;
using Shoal.AgeStructured.Kernel;
using Shoal.AgeStructured.Setup;
using Shoal.Files;

namespace Shoal.Tests.AgeStructured;

/// <summary>The pass rule of the nine ASAP cases.</summary>
public sealed class AsapReferenceTests
{
    public static readonly TheoryData<string> Cases = [.. Repository.AsapCases];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Each_component_matches_at_the_initial_values_and_at_the_estimates(string name)
    {
        (AgeStructuredModel model, JsonElement expected) = Load(name);
        var problem = new AgeProblem(model);
        Assert.Equal(expected.Number("parameter_count"), problem.Box.Free.Length);
        AssertTerms(expected.At("objective_at_initial_values"), new AgeKernel(problem).Terms(problem.Start));
        AssertTerms(
            expected.At("objective"),
            new AgeKernel(problem).Terms(PositionOf(problem, expected.At("estimates")))
        );

        static void AssertTerms(JsonElement objective, ObjectiveTerm[] terms)
        {
            Assert.Equal(
                objective.At("components").EnumerateObject().Select(part => part.Name).Order(),
                terms.Select(term => term.Component).Distinct().Order()
            );
            foreach (JsonProperty part in objective.At("components").EnumerateObject())
            {
                double[] ours = [.. terms.Where(term => term.Component == part.Name).Select(term => term.Value)];
                foreach (
                    (double theirs, double own) in part.Value.ValueKind == JsonValueKind.Array
                        ? part.Value.Numbers().Zip(ours)
                        : [(part.Value.Number(), ours.Sum())]
                )
                {
                    AssertClose(theirs, own, 0, 1e-4 + (1e-8 * Math.Abs(theirs)), part.Name);
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_fit_matches(string name)
    {
        (AgeStructuredModel model, JsonElement expected) = Load(name);
        AgeStructuredFit fit = model.Fit();
        if (name == "summer-flounder")
        {
            Assert.InRange(fit.Objective - expected.Number("objective", "total"), double.NegativeInfinity, 0.01);
            Assert.Contains(fit.Warnings, warning => warning.Contains("Hessian", StringComparison.Ordinal));
            return;
        }

        Assert.True(fit.Converged, string.Join('\n', fit.Warnings));
        Assert.Empty(fit.Maximum.Uninformed);
        AssertClose(expected.Number("objective", "total"), fit.Objective, 0, 0.001, "objective");
        History history = fit.Maximum.History;
        foreach (string series in new[] { "ssb", "f_report", "recruits", "jan1_biomass" })
        {
            All(expected.Numbers(series, "value"), fit.Years.Over(series).Select(row => row.Estimate), 0.001, series);
            All(expected.Numbers(series, "se"), fit.Years.Over(series).Select(row => row.Se), 0.01, series + " se");
        }

        All(
            expected.Numbers("numbers_last_year"),
            history.Year(history.Numbers, model.YearCount - 1),
            0.001,
            "numbers"
        );
        ObservedSeries[] indices = [.. fit.Maximum.Problem.Series.Where(series => series.Kind == SeriesKind.Index)];
        IEnumerable<double[]> curves = history
            .Curves.Take(expected.At("selectivity_by_block").GetArrayLength())
            .Concat(indices.Select(index => history.Curves[index.CurveIn(0)]));
        foreach (
            (JsonElement theirs, double[] ours) in expected
                .At("selectivity_by_block")
                .EnumerateArray()
                .Concat(expected.At("selectivity_by_index").EnumerateArray())
                .Zip(curves)
        )
        {
            All(theirs.Numbers(), ours, 0, "selectivity", 0.001);
        }

        foreach ((JsonElement theirs, ObservedSeries index) in expected.At("q").EnumerateArray().Zip(indices))
        {
            IEnumerable<double> ours = fit.Years.Over("q", index.Name).Select(row => row.Estimate);
            double[] values = theirs.ValueKind == JsonValueKind.Array ? theirs.Numbers() : [theirs.Number()];
            All(values, values.Length == 1 ? ours.Distinct() : ours, 0.001, "q");
        }

        AssertPoints(expected, fit);
        foreach (
            IGrouping<SeriesKind, ObservedSeries> kind in fit.Maximum.Problem.Series.GroupBy(series => series.Kind)
        )
        {
            All(
                expected.Numbers("francis_multiplier", kind.Key.Word()),
                kind.Select(series => Array.Find(fit.Compositions, one => one.Series == series)?.Francis ?? 1),
                0.01,
                "Francis"
            );
        }

        All(
            expected.Numbers("effective_sample_size_fleet1"),
            Enumerable
                .Range(model.FirstYear, model.YearCount)
                .Select(year =>
                    Array.Find(fit.Compositions[0].Samples, sample => sample.Year == year)?.EffectiveSize ?? 0
                ),
            0.01,
            "effective size"
        );
        Documents.Table forecast = Forecast.Of(history);
        foreach (
            JsonProperty column in expected.TryGetProperty("projection", out JsonElement projection)
                ? projection.EnumerateObject()
                : []
        )
        {
            All(
                column.Value.Numbers(),
                forecast.Rows.Select(row => row[Array.IndexOf(forecast.Columns, column.Name)].Number),
                0.001,
                column.Name
            );
        }
    }

    [Fact]
    public void The_peels_match()
    {
        (AgeStructuredModel model, JsonElement expected) = Load("snema-yellowtail");
        var results = (
            model with
            {
                Jitters = 0,
                Simulation = new() { Replicates = 0 },
            }
        ).Fit().Check();
        JsonElement theirs = expected.At("retrospective");
        All(
            theirs.Numbers("objective_by_peel"),
            Enumerable.Range(1, 5).Select(peel => Peels.Of(model, model.LastYear - peel, new()).Objective),
            0,
            "objective",
            0.001
        );
        foreach (string series in new[] { "ssb", "f_report", "recruits" })
        {
            All(
                theirs.Numbers("last_year_by_peel", series),
                results.Retrospective.Peels.Select(peel => peel.Years.At(series, peel.LastYear).Estimate),
                0.001,
                series
            );
            AssertClose(theirs.Number("mohn_rho", series), results.Checks[$"mohn_rho_{series}"].Value, 0.001);
        }
    }

    [Theory]
    [InlineData("m_0.15", "biology.natural_mortality=0.15")]
    [InlineData("m_0.45", "biology.natural_mortality=0.45")]
    [InlineData(
        "index_lambda_0.5_0.5_2.5_0.5",
        "indices.CPUE_NW.weight=0.5",
        "indices.CPUE_NE.weight=0.5",
        "indices.CPUE_SW.weight=2.5",
        "indices.CPUE_SE.weight=0.5"
    )]
    public void Overrides_give_the_refits(string refit, params string[] overrides)
    {
        (AgeStructuredModel model, JsonElement expected) = Load("albacore-simulated", overrides);
        AgeStructuredFit fit = model.Fit();
        AssertClose(expected.Number("refits", refit, "objective"), fit.Objective, 0, 0.001);
        Array.ForEach(["ssb", "f_report"], series =>
            All(
                expected.Numbers("refits", refit, series),
                fit.Years.Over(series).Select(row => row.Estimate),
                0.001,
                series
            )
        );
    }

    [Fact]
    public void The_report_names_an_error_of_ASAP_and_one_setting_corrects_it()
    {
        Assert.Contains(
            "2,215 in place of 1,786",
            Assert.Single(Load("simple").Model.Fit().Warnings),
            StringComparison.Ordinal
        );
        AgeStructuredFit corrected = Load("simple", "likelihood=corrected").Model.Fit();
        AssertClose(2215, corrected.Quantities["ssb_last"].Value, 0, 0.5);
        Assert.DoesNotContain(corrected.Warnings, warning => warning.Contains("ASAP", StringComparison.Ordinal));
    }

    private static (AgeStructuredModel Model, JsonElement Expected) Load(string name, params string[] overrides)
    {
        Needs.Shared();
        return (
            ModelFile.ReadAgeStructured(Repository.Reference("asap", name, "input.dat"), overrides),
            JsonElement.Parse(File.ReadAllText(Repository.Reference("asap", name, "expected.json")))
        );
    }

    private static void All(
        double[] expected,
        IEnumerable<double> actual,
        double relative,
        string what,
        double absolute = 0
    )
    {
        Assert.Equal(expected.Length, actual.Count());
        Assert.All(expected.Zip(actual), pair => AssertClose(pair.First, pair.Second, relative, absolute, what));
    }

    private static void AssertPoints(JsonElement expected, AgeStructuredFit fit)
    {
        JsonElement curve = expected.At("stock_recruit");
        JsonElement points = expected.At("reference_points");
        (string Theirs, string Ours)[] rates =
        [
            ("f01", "F0.1"),
            ("fmax", "Fmax"),
            ("f30", "F30"),
            ("f40", "F40"),
            ("fmsy", "Fmsy"),
        ];
        (double Value, string Name)[] pairs =
        [
            .. new[] { "steepness", "R0", "SSB0", "alpha", "beta", "unfished_spr" }.Select(name =>
                (curve.Number(name.ToLowerInvariant()), name)
            ),
            .. rates.Select(rate => (points.Number("multiplier", rate.Theirs), rate.Ours)),
            .. rates.Select(rate => (points.Number("as_f_report", rate.Theirs), rate.Ours + "_report")),
            (points.Number("multiplier", "f_current"), "F_current"),
            (points.Number("msy"), "MSY"),
            (points.Number("ssb_msy"), "Bmsy"),
            (points.Number("ssb_over_ssb_msy"), "B_Bmsy_last"),
            (points.Number("f_over_fmsy"), "F_Fmsy_last"),
        ];
        Assert.All(pairs, pair => AssertClose(pair.Value, fit.Quantities[pair.Name].Value, 0.001, 0, pair.Name));
        AssertClose(points.Number("msy_se"), fit.Quantities["MSY"].Se, 0.01);
        AssertClose(
            curve.At("steepness_se").ValueKind == JsonValueKind.Null ? 0 : curve.Number("steepness_se"),
            fit.Quantities["steepness"].Se,
            0.01
        );
    }

    private static double[] PositionOf(AgeProblem problem, JsonElement estimates)
    {
        AgeStructuredModel model = problem.Model;
        double[] position = problem.Start;
        IEnumerable<(JsonElement, int?)> curves = estimates
            .At("fleet_selectivity")
            .EnumerateArray()
            .Select((values, c) => (values, (int?)c))
            .Concat(
                estimates
                    .At("index_selectivity")
                    .EnumerateArray()
                    .Zip(model.Indices, (values, index) => (values, index.Curve))
            );
        foreach ((JsonElement values, int? place) in curves)
        {
            double[] coordinates = place is int c
                ? [.. values.Numbers().Select((value, k) => model.Curves[c].Coordinate(k, value))]
                : [];
            coordinates.CopyTo(position, problem.CurveAt[place ?? 0]);
        }

        for (int f = 0; f < model.Fleets.Length; f++)
        {
            double first = estimates.Numbers("log_f_year1")[f];
            double[] changes = estimates.At("log_f_devs")[f].Numbers();
            problem.SetFishing(position, f, y => first + changes[..y].Sum());
        }

        for (int i = 0; i < model.Indices.Length; i++)
        {
            double[] q =
            [
                estimates.Numbers("log_q_year1")[i],
                .. model.Indices[i].Walk.IsEstimated ? estimates.At("log_q_devs")[i].Numbers() : [],
            ];
            q.CopyTo(position, problem.CatchabilityAt[i]);
        }

        estimates.Numbers("log_recruit_devs").CopyTo(position, problem.RecruitsAt);
        estimates.Numbers("log_n_year1_devs").CopyTo(position, problem.NumbersAt);
        position[problem.ScalerAt] = estimates.Number("log_sr_scaler");
        position[problem.SteepnessAt] = estimates.Number("steepness");
        return position;
    }
}
