using System.Text.Json;
using Shoal.Cpue;
using Shoal.Cpue.Results;
using Shoal.Files;

namespace Shoal.Tests.Cpue;

/// <summary>Every model of reference/cpue, under that folder's pass rule.</summary>
public sealed class CpueReferenceTests : IDisposable
{
    private const string Squid = "catch / effort ~ factor(year) + factor(month) + lat + lon + sst + chla";
    private const string Spline =
        "log(catch/effort) ~ factor(year) + factor(month) + lat + lon + ns(sst, df = 4) + chla";

    /// <summary>The log-likelihood, coefficients in SEs, variance parameters, and SEs, index and CV.</summary>
    private static readonly Rule Usual = new(0.001, 0.01, 0.01, 0.005),
        Linear = new(0.01, 0.05, 0.02, 0.01),
        Exact = new(0, 0, 1e-5, 1e-5);

    private readonly Scratch _scratch = new();

    private static JsonElement Expected =>
        JsonElement.Parse(File.ReadAllText(Repository.Reference("cpue", "expected.json")));

    [Theory]
    [InlineData("lognormal", Squid)]
    [InlineData("lognormal_spline", Spline)]
    [InlineData("vessel_ml", Squid + " + (1 | vessel)")]
    [InlineData("vessel_reml", Squid + " + (1 | vessel)", "method=REML")]
    [InlineData("gls_exponential", Squid, "correlation=exponential")]
    [InlineData("gls_spherical", Squid, "correlation=spherical")]
    [InlineData("gls_gaussian", Squid, "correlation=gaussian")]
    [InlineData("gls_linear", Squid, "correlation=linear")]
    [InlineData("gls_exponential_spline", Spline, "correlation=exponential")]
    [InlineData("gls_exponential_km", Squid, "correlation=exponential", "distance=great-circle")]
    public void The_squid_models_agree_with_R(string name, string formula, params string[] settings)
    {
        Needs.Shared();
        JsonElement expected = Expected.At("squid", name);
        CpueModel model = Read(Repository.Reference("cpue", "squid.csv"), formula, settings);
        CpueFit fit = model.Fit();
        Rule rule =
            name.StartsWith("lognormal", StringComparison.Ordinal) ? Exact
            : name == "gls_linear" ? Linear
            : Usual;
        AssertPart(expected, model, fit, ^1, rule);
        AssertIndex(expected.At("index"), fit, rule);
        Extensions.AssertClose(
            expected.Number("loglik_cpue"),
            fit.LogLikelihood,
            rule == Exact ? 1e-5 : 0,
            rule.Likelihood
        );
        Assert.All(Expected.Numbers("squid", "nominal", "value").Zip(fit.Over(CpueFit.NominalQuantity)), pair =>
            Extensions.AssertClose(pair.First, pair.Second.Estimate, 1e-7)
        );
        if (expected.TryGetProperty("vessel_effects", out JsonElement vessels))
        {
            Assert.All(fit.Parts[0].Design.Random[0].Names.Zip(fit.Parts[0].RandomEffects(0)), vessel =>
                Extensions.AssertClose(vessels.Number(vessel.First), vessel.Second, 0, 1e-4)
            );
        }

        if (expected.TryGetProperty("spline", out JsonElement spline))
        {
            Assert.All(spline.Numbers("sst").Zip(spline.Numbers("effect_relative_to_sst_12")), point =>
                Extensions.AssertClose(point.Second, At(point.First) - At(12), rule.Index, 1e-9)
            );
        }

        double At(double sst) =>
            fit.Parts[0]
                .Design.Matrix.Rows(fit.Problem.Records.With("sst", sst), term => term.Columns.Contains("sst"))
                .Dot(0, fit.Parts[0].Coefficients);
    }

    [Theory]
    [InlineData("delta_lognormal", "family=delta-lognormal")]
    [InlineData("delta_gamma", "family=delta-gamma")]
    [InlineData("tweedie", "family=tweedie")]
    [InlineData(
        "delta_gls_exponential",
        "family=delta-lognormal",
        "correlation=exponential",
        "coordinates=[\"X\", \"Y\"]"
    )]
    public void The_Pacific_cod_models_agree_with_R(string name, params string[] settings)
    {
        Needs.Shared();
        JsonElement expected = Expected.At("pcod", name);
        CpueModel model = Read(
            Repository.Reference("data", "pcod_qcs", "sets.csv"),
            "density ~ factor(year) + log(depth) + I(log(depth)^2)",
            settings
        );
        CpueFit fit = model.Fit();
        Rule rule = name is "delta_lognormal" or "delta_gamma" ? Exact : Usual;
        AssertPart(name == "tweedie" ? expected : expected.At("positive"), model, fit, ^1, rule);
        if (name != "tweedie")
        {
            AssertPart(expected.At("presence"), model, fit, 0, Exact);
        }

        Extensions.AssertClose(expected.Number("aic"), fit.Aic, rule == Exact ? 1e-5 : 0, 2 * rule.Likelihood);
        AssertIndex(expected.At("index"), fit, rule);
        AssertIndex(
            expected.At("index_at_reference"),
            (model with { At = new Dictionary<string, string> { ["depth"] = "150" } }).Fit(),
            rule
        );
    }

    public void Dispose() => _scratch.Dispose();

    private static void AssertPart(JsonElement expected, CpueModel model, CpueFit fit, Index place, Rule rule)
    {
        Part part = fit.Parts[place];
        Assert.True(fit.Converged);
        Assert.Equal(
            (expected.Number("n"), expected.Number("parameters")),
            (part.Design.Values.Length, part.ParameterCount)
        );
        Extensions.AssertClose(
            expected.Number("loglik"),
            part.Fit.LogLikelihood,
            rule == Exact ? 1e-5 : 0,
            rule.Likelihood,
            "log-likelihood"
        );
        // The coefficients of a spline, and the intercept with them, depend on its basis.
        bool hasSpline = model.Formula == Spline;
        foreach ((int j, (string name, Shoal.Numerics.Regression.Measured found)) in part.Reported().Index())
        {
            Assert.Equal(expected.At("terms")[j].GetString(), name);
            double value = expected.Numbers("coefficients")[j];
            double se = expected.Numbers("se")[j];
            if (!hasSpline || !(j == 0 || name.StartsWith("ns(", StringComparison.Ordinal)))
            {
                Extensions.AssertClose(value, found.Value, rule == Exact ? 1e-5 : 0, rule.Coefficients * se, name);
                Extensions.AssertClose(se, found.Se, rule.Index, what: $"the SE of {name}");
            }
        }

        foreach ((string name, Shoal.Numerics.Regression.Measured found) in part.Spreads)
        {
            Extensions.AssertClose(
                expected.Number(name == "sd[vessel]" ? "vessel_sd" : name),
                found.Value,
                rule.Variances,
                what: name
            );
        }

        if (expected.TryGetProperty("point_check", out JsonElement point))
        {
            CpueFit held = (model with { Range = point.Number("range"), Nugget = point.Number("nugget") }).Fit();
            Extensions.AssertClose(
                point.Number("loglik"),
                held.Parts[place].Fit.LogLikelihood,
                0,
                1e-4,
                "the point check"
            );
        }
    }

    private static void AssertIndex(JsonElement expected, CpueFit fit, Rule rule)
    {
        Assert.Equal(expected.Numbers("year"), fit.Index.ObservedYears.Select(year => (double)year));
        (string, IEnumerable<double>)[] found =
        [
            ("value", fit.Index.ObservedYears.Select(year => fit.Index[year])),
            ("cv", fit.Index.ObservedYears.Select(fit.Index.StandardError)),
            ("scaled", fit.Over(CpueFit.ScaledQuantity).Select(row => row.Estimate)),
            ("scaled_cv", fit.Over(CpueFit.ScaledQuantity).Select(row => row.Se / row.Estimate)),
        ];
        foreach ((string name, IEnumerable<double> values) in found)
        {
            Assert.All(expected.Numbers(name).Zip(values), pair =>
                Extensions.AssertClose(pair.First, pair.Second, rule.Index, what: name)
            );
        }
    }

    private CpueModel Read(string records, string formula, string[] settings) =>
        ModelFile.ReadCpue(
            _scratch.Write("cpue.toml", $"model = \"cpue\"\n[cpue]\nformula = \"{formula}\""),
            [$"data.records={records}", .. settings.Select(setting => $"cpue.{setting}")]
        );

    private sealed record Rule(double Likelihood, double Coefficients, double Variances, double Index);
}
