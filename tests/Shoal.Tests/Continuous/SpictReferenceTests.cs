using System.Text.Json;
using Shoal.Advice;
using Shoal.Checks;
using Shoal.Continuous;
using Shoal.Files.Models;
using Shoal.Files.Toml;
using Shoal.Numerics.Laplace;
using Shoal.Numerics.Statistics;

namespace Shoal.Tests.Continuous;

/// <summary>Every case of SPiCT's, under the rule of its README, from its input list and from a model file.</summary>
public sealed class SpictReferenceTests : IDisposable
{
    private static readonly RunOptions One = new() { Threads = 1 };

    private readonly Scratch _scratch = new();
    private readonly List<string> _faults = [];

    public SpictReferenceTests() => Needs.Shared();

    public static MatrixTheoryData<string, bool> Cases => new(SpictCases.Names, [true, false]);

    public static MatrixTheoryData<string, bool> Managed => new(["albacore", "lobster-ices"], [true, false]);

    public void Dispose() => _scratch.Dispose();

    [Theory, MemberData(nameof(Cases))]
    public void The_fit_and_its_residuals_are_those_of_SPiCT(string name, bool isList)
    {
        JsonElement expected = SpictCases.Expected(name);
        ContinuousFit fit = Fit(name, isList);
        Assert.True(fit.Converged && fit.Starts == 1);
        Assert.Equal(expected.Number("grid", "random_effects"), fit.Maximum.Model.IsEffect.Sum());
        Near(expected.Number("objective", "at_optimum"), fit.Objective, 1e-5, "objective");
        CompareParameters(expected, fit);
        Quantity(expected.At("K"), fit, "K");
        Quantity(expected.At("n"), fit, "m");
        JsonElement[] regimes = [.. expected.At("regimes").EnumerateArray()];
        foreach ((int g, JsonElement regime) in regimes.Index())
        {
            string own = regimes.Length > 1 ? $"[{g + 1}]" : "";
            Quantity(regime.At("r"), fit, "r" + own);
            foreach (string point in new[] { "Bmsy", "Fmsy", "MSY" })
            {
                Quantity(regime.At(fit.Outputs.IsStochastic ? "stochastic" : "deterministic", point), fit, point + own);
                Quantity(
                    regime.At("deterministic", point),
                    fit,
                    point + (fit.Outputs.IsStochastic ? "_deterministic" : "") + own
                );
            }
        }

        CompareStates(expected, fit);
        foreach (
            (JsonElement series, double[] all) in expected
                .At("residuals")
                .EnumerateArray()
                .Zip(fit.OneStepResiduals().Values)
        )
        {
            double[] own = Array.FindAll(all, double.IsFinite);
            Assert.Equal(series.Numbers("residual").Length, own.Length);
            double[] theirs =
            [
                .. series.Numbers("residual"),
                series.Number("bias_p"),
                series.Number("box_p"),
                series.Number("shapiro_p"),
            ];
            foreach (
                (int i, double value) in own.Concat([
                        ResidualTests.Bias(own),
                        ResidualTests.BoxPierce(own),
                        ResidualTests.ShapiroWilk(own),
                    ])
                    .Index()
            )
            {
                Near(theirs[i], value, 0.005, $"residual {i} of {series.At("series")}");
            }
        }

        Expect.None(_faults);
    }

    [Theory, MemberData(nameof(Managed))]
    public void Peels_and_hindcasts_are_those_of_SPiCT(string name, bool isList)
    {
        JsonElement expected = SpictCases.Expected(name);
        ContinuousFit fit = Fit(name, isList);
        var retrospective = new Retrospective(fit, One);
        foreach (
            (JsonElement theirs, Peel own) in expected.At("retro", "peels").EnumerateArray().Zip(retrospective.Peels)
        )
        {
            Assert.Equal(theirs.Number("year"), own.LastYear);
            Near(
                theirs.Number("objective"),
                ((ContinuousFit)fit.Peeled(own.LastYear, 1, One)).Objective,
                1e-4,
                "a peel's objective"
            );
            Near(1, own.Years.At("B_Bmsy", own.LastYear).Estimate / theirs.Number("BBmsy"), 1e-3, "a peel's status");
        }

        Near(expected.Number("retro", "mohns_rho", "BBmsy"), retrospective.MeanError("B_Bmsy"), 0.005, "rho of B");
        Near(expected.Number("retro", "mohns_rho", "FFmsy"), retrospective.MeanError("F_Fmsy"), 0.005, "rho of F");
        Near(
            expected.At("hindcast", "series")[0].Number("mase"),
            Hindcasts.Mase(retrospective.Hindcasts.All),
            0.005,
            "MASE"
        );
        Expect.None(_faults);
    }

    [Theory, MemberData(nameof(Managed))]
    public void Management_is_that_of_SPiCT(string name, bool isList)
    {
        JsonElement expected = SpictCases.Expected(name).At("management");
        const string Older =
            "management.scenarios=[{ name = '2019', trigger = 0.5, catch_percentile = 35, biomass_percentile = 35, f_percentile = 35 }]";
        Dictionary<string, ManagementAdvice.Outcome> own = CompareScenarios(expected, Older);
        Near(1, own["2019"].Estimate(0, 0.95).Estimate / expected.Number("ices_2019_advice"), 0.002, "advice of 2019");
        if (expected.TryGetProperty("with_intermediate_catch", out JsonElement later))
        {
            CompareScenarios(
                later,
                $"management.interval={later.At("interval")}",
                $"management.intermediate_catch={later.At("intermediatePeriodCatch")}"
            );
            CompareScenarios(later, $"projection.interim_catches={later.At("intermediatePeriodCatch")}");
        }

        Expect.None(_faults);

        Dictionary<string, ManagementAdvice.Outcome> CompareScenarios(JsonElement theirs, params string[] settings)
        {
            ContinuousFit fit = Fit(name, isList, settings);
            Dictionary<string, ManagementAdvice.Outcome> all = new Scenarios(
                fit,
                fit.Model.Common.Projection
            ).Outcomes.ToDictionary(one => one.Name);
            foreach (JsonElement scenario in theirs.At("scenarios").EnumerateArray())
            {
                ManagementAdvice.Outcome outcome = all[scenario.At("scenario").GetString()!];
                foreach (
                    (int k, string quantity) in new[] { "catch", "B", "F", "BBmsy", "FFmsy_notS" }
                        .Index()
                        .Where(one => scenario.Number("catch", "estimate") > 0.01 || one.Index % 2 == 1)
                )
                {
                    Near(
                        1,
                        outcome.Estimate(k, 0.95).Estimate / scenario.Number(quantity, "estimate"),
                        0.002,
                        $"{quantity} under {outcome.Name}"
                    );
                    Near(
                        1,
                        outcome.Logs[k].Se / scenario.Number(quantity, "se_log"),
                        0.01,
                        $"se of {quantity} under {outcome.Name}"
                    );
                }
            }

            double advice = theirs.Number("ices_advice");
            Near(advice, all["ices"].Estimate(0, 0.95).Estimate, advice < 0.01 ? 0.01 : 0.002 * advice, "advice");
            return all;
        }
    }

    [Theory]
    [InlineData("albacore", "inp.rds"), InlineData("albacore", "inp.RData"), InlineData("albacore", "inp.dput.txt")]
    [
        InlineData("mako-robust", "inp.rds"),
        InlineData("mako-robust", "inp.RData"),
        InlineData("mako-robust", "inp.dput.txt")
    ]
    public void The_files_that_R_wrote_are_fitted_converted_and_repeated(string name, string file)
    {
        string path = Repository.Reference("spict", name, file);
        Assert.Equal(0, Scratch.Shoal("init", path, "--out", _scratch["converted"]).Code);
        foreach (
            (string model, string folder) in new[]
            {
                (path, "a"),
                (_scratch["converted/model.toml"], "b"),
                (_scratch["a/model.toml"], "c"),
            }
        )
        {
            Assert.Equal(0, Scratch.Shoal("fit", model, "--out", _scratch[folder], "--no-report").Code);
            Assert.Equal(
                SpictCases.Expected(name).Number("objective", "at_optimum"),
                _scratch.Json($"{folder}/summary.json").Number("objective", "total"),
                1e-5
            );
        }

        Assert.Equal(_scratch.Contents("a"), _scratch.Contents("c"));
    }

    private ContinuousFit Fit(string name, bool isList, params string[] settings) =>
        (ContinuousFit)
            ModelSource
                .Load(
                    [isList ? SpictCases.WriteList(name, _scratch.Root) : SpictCases.WriteModel(name, _scratch.Root)],
                    [.. settings.Select(Override.OfSet)]
                )
                .Fit(One);

    /// <summary>SPiCT's logit of the usual values is minus the log of the outliers' odds.</summary>
    private void CompareParameters(JsonElement expected, ContinuousFit fit)
    {
        (string Theirs, string Ours)[] names =
        [
            ("logm", "MSY"),
            ("mu", "covariate_effect"),
            ("logK", "K"),
            ("logq", "q"),
            ("logqf", "q_effort"),
            ("logn", "m"),
            ("logsdb", "sigma_proc"),
            ("logsdf", "sigma_F"),
            ("logsdi", "sigma_index"),
            ("logsde", "sigma_effort"),
            ("logsdc", "sigma_catch"),
            ("logphi", "season"),
            ("logitpp", "outlier_odds"),
            ("logp1robfac", "outlier_excess"),
        ];
        (JsonElement Theirs, int Place, int Sign)[] all =
        [
            .. from same in expected
                .At("fixed")
                .EnumerateArray()
                .GroupBy(one => one.At("name").GetString()!.TrimEnd('1', '2', '3'))
            from pair in same.Zip(
                fit.Problem.Parameters.Where(own =>
                    QuantityNames.Kind(own.Name) == names.Single(name => name.Theirs == same.Key).Ours
                )
            )
            select (pair.First, pair.Second.Place, same.Key == "logitpp" ? -1 : 1),
        ];
        Assert.Equal((expected.At("fixed").GetArrayLength(), all.Length), (all.Length, fit.Problem.Parameters.Length));
        double[] start = fit.Maximum.Model.Start();
        double[] gradient = new double[start.Length];
        Array.ForEach(all, one => start[one.Place] = one.Sign * one.Theirs.Number("start"));
        Near(
            expected.Number("objective", "at_start"),
            -new LaplaceObjective(fit.Maximum.Model).Evaluate(start, gradient),
            1e-5,
            "objective at the start"
        );
        var joint = new JointDensity(fit.Maximum.Model) { Horizon = fit.Maximum.Model.Variables.Length };
        joint.MoveTo(start);
        joint.Restart();
        Near(expected.Number("objective", "joint_at_start"), joint.Curvature(), 1e-4, "joint at the start");
        ParameterErrors errors = fit.Maximum.Errors.Parameters;
        foreach ((JsonElement theirs, int place, int sign) in all)
        {
            (double slope, double se, JsonElement name) = (
                theirs.Number("gradient_at_start"),
                theirs.Number("se"),
                theirs.At("name")
            );
            Near(slope, -sign * gradient[place], 1e-4 * Math.Max(1, Math.Abs(slope)), $"gradient of {name}");
            Near(theirs.Number("estimate"), sign * fit.Maximum.Best.Position[place], 0.01 * se, $"{name}");
            Near(1, errors.Errors[Array.IndexOf(errors.Coordinates, place)] / se, 0.01, $"se of {name}");
        }
    }

    private void CompareStates(JsonElement expected, ContinuousFit fit)
    {
        string averaged = fit.Outputs.HasSeasons ? "F_Fmsy_deseasoned" : "F_Fmsy";
        Assert.Equal(expected.Number("last_state", "time"), fit.Setup.Grid[fit.Setup.Last], 1e-6);
        Quantity(expected.At("last_state", "BBmsy"), fit, "B_Bmsy_last");
        Quantity(expected.At("last_state", "FFmsy_notS"), fit, "F_Fmsy_last");
        foreach (
            (string theirs, string ours) in new[]
            {
                ("B", "B"),
                ("F", "F"),
                ("BBmsy", "B_Bmsy"),
                ("FFmsy", "F_Fmsy"),
                ("FFmsy_notS", averaged),
            }
        )
        {
            YearEstimate[] states = fit.States.Over(ours);
            foreach ((int i, double time) in expected.Numbers("years", "time").Index())
            {
                YearEstimate row =
                    time <= fit.Model.Years.Last
                        ? fit.Years.At(ours, (int)time)
                        : states.Single(state => state.X == time);
                Compare(
                    expected.Numbers("years", theirs)[i],
                    expected.Numbers("years", theirs + "_se_log")[i],
                    row.Estimate,
                    row.Se,
                    $"{ours} in {time}"
                );
            }

            foreach (JsonElement at in new[] { expected.At("last_state"), expected.At("forecast") })
            {
                YearEstimate row = states.Single(state => Math.Abs(state.X - at.Number("time")) < 1e-6);
                Compare(
                    at.Number(theirs, "estimate"),
                    at.Number(theirs, "se_log"),
                    row.Estimate,
                    row.Se,
                    $"{ours} at {row.X}"
                );
            }
        }

        (double log, double se) = new Scenarios(fit, new()).Outcomes.Single(one => one.Name == "currentF").Logs[0];
        Compare(
            expected.Number("forecast", "catch", "estimate"),
            expected.Number("forecast", "catch", "se_log"),
            Math.Exp(log),
            se * Math.Exp(log),
            "the forecast's catch"
        );
    }

    private void Quantity(JsonElement theirs, ContinuousFit fit, string name)
    {
        Compare(
            theirs.Number("estimate"),
            theirs.Number("se_log"),
            fit.AtMaximum[name].Value,
            fit.AtMaximum[name].Se,
            name
        );
        if (theirs.TryGetProperty("lower", out _))
        {
            Near(1, fit.Estimate(name).Lower / theirs.Number("lower"), 0.01, $"lower {name}");
            Near(1, fit.Estimate(name).Upper / theirs.Number("upper"), 0.01, $"upper {name}");
        }
    }

    private void Compare(double estimate, double seLog, double value, double se, string what)
    {
        Near(1, value / estimate, 0.001, what);
        Near(seLog, se / value, 0.01 * seLog, $"se of {what}");
    }

    private void Near(double expected, double actual, double tolerance, string what)
    {
        if (!(Math.Abs(expected - actual) <= tolerance))
        {
            _faults.Add($"{what}: expected {expected}, got {actual}");
        }
    }
}
