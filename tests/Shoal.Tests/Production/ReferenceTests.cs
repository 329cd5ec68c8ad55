using System.Text.Json;
using Shoal.Production;

namespace Shoal.Tests.Production;

/// <summary>Each case of reference/production, from its model file to its result files, by that folder's pass rule.</summary>
public sealed class ReferenceTests : IDisposable
{
    private static readonly (string Quantile, string Column)[] Limits =
    [
        ("q2.5", "lower"),
        ("q50", "estimate"),
        ("q97.5", "upper"),
    ];
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [
        InlineData("swordfish"),
        InlineData("bigeye"),
        InlineData("albacore-meyer-millar"),
        InlineData("albacore-bugs-form"),
        InlineData("illex-state-space")
    ]
    public void A_sampled_case_passes(string name)
    {
        JsonElement expected = Expected(name);
        Assert.Equal(0, Fit(name, "sampler.target_ess=1000").Code);
        JsonElement ours = _scratch.Json("out/summary.json");

        string[] indices = File.ReadLines(_scratch["out/data/index.csv"]).First().Split(',');
        foreach (
            JsonProperty quantity in expected
                .At("quantities")
                .EnumerateObject()
                .Where(quantity => quantity.Name != "Fmsy_as_printed")
        )
        {
            JsonElement own = ours.At(
                "quantities",
                quantity.Name.Split('[', ']') is [var stem, var number, _]
                    ? $"{stem}[{indices[(int)number.ToNumber()]}]"
                    : quantity.Name
            );
            if (quantity.Value.TryGetProperty("fixed", out JsonElement value))
            {
                Assert.Equal(value.GetDouble(), own.Number("q50"));
                continue;
            }

            Assert.True(own.Number("rhat") < 1.01 && own.Number("ess_bulk") >= 1000, quantity.Name);
            Assert.All(Limits, limit => AssertWithinMcse(quantity.Value, own, limit.Quantile, quantity.Name));
        }

        AssertWithinMcse(expected.At("deviance"), ours.At("deviance"), "mean", "deviance");
        Assert.Equal(expected.Number("deviance", "pD_plug_in"), ours.Number("deviance", "pD_plug_in"), 1.0);
        AssertClose(expected.Number("deviance", "pD_half_variance"), ours.Number("deviance", "pD_half_variance"), 0.2);
        Assert.All(expected.At("kobe").EnumerateObject(), zone =>
            Assert.Equal(
                zone.Value.GetDouble(),
                ours.Number("kobe", zone.Name),
                0.005 + (0.15 * Math.Sqrt(zone.Value.GetDouble() * (1 - zone.Value.GetDouble())))
            )
        );
        Assert.All(["B_Bmsy", "F_Fmsy"], quantity => AssertYears(expected.At("by_year", quantity), quantity));
        if (expected.TryGetProperty("mass_past_walls", out JsonElement walls))
        {
            Assert.Equal(walls.Number("B_K_upper_any_year"), ours.Number("mass_at_bounds", "B_K_upper"), 0.04);
        }
    }

    [Fact]
    public void The_Illex_point_checks_match()
    {
        foreach (JsonElement point in Expected("illex").At("point_checks").EnumerateArray())
        {
            ProductionFit fit = (
                Repository.ReferenceModel("illex") with
                {
                    R = point.Number("r"),
                    K = point.Number("K"),
                    Q = point.Number("q"),
                }
            ).Fit();

            // The file gives six digits.
            Assert.All(fit.Over("B"), (year, t) => AssertClose(point.Numbers("biomass")[t], year.Estimate, 5e-6));
            AssertClose(point.Number("deviance"), fit.Criteria!.Deviance.Mean, 5e-6);
        }
    }

    [Theory]
    [InlineData(1, 4), InlineData(2, 4), InlineData(11, 1), InlineData(14, 1)]
    public void The_chaotic_Illex_posterior_is_reported_as_not_found_by_chains(int seed, int chains)
    {
        Needs.Shared();
        Outcome outcome = Fit(
            "illex",
            $"sampler.seed={seed}",
            $"sampler.chains={chains}",
            "sampler.draws=500",
            "sampler.method=nuts"
        );
        Assert.Equal(3, outcome.Code);
        Assert.False(_scratch.Json("out/summary.json").At("converged").GetBoolean());
        Assert.Contains("the posterior of r and K has separate peaks", outcome.Error);
        Assert.Contains("does not fit 'CPUE'", outcome.Error);
        Assert.Contains("gives no stock status", outcome.Out);
    }

    [Theory]
    [InlineData("1e-3"), InlineData("1e-4")]
    public void A_little_process_error_does_not_hide_the_peaks_of_Illex(string variance)
    {
        Needs.Shared();
        Assert.Equal(3, Fit("illex", $"parameters.process_variance={variance}", "sampler.draws=500").Code);
    }

    [Fact]
    public void The_smooth_part_of_the_Illex_posterior_matches_quadrature()
    {
        JsonElement expected = Expected("illex").At("conditional", "r_below_1", "quantities");
        ProductionFit fit = Repository.ReferenceModel("illex", "parameters.r.upper=1", "sampler.target_ess=2000").Fit();
        Assert.True(fit.Converged);

        // The quadrature's quantiles of K and r lie on its grid, which adds about 0.3%.
        Assert.All(["K", "r", "MSY", "B_Bmsy_last", "F_Fmsy_last"], name =>
            Assert.Equal(
                expected.Number(name, "q50"),
                fit.Quantities[name].Median,
                (4 * fit.Quantities[name].McseQuantile(0.5)) + (0.003 * expected.Number(name, "q50"))
            )
        );
    }

    private static JsonElement Expected(string name)
    {
        Needs.Shared();
        return JsonElement.Parse(File.ReadAllText(Repository.Reference("production", name, "expected.json")));
    }

    private static void AssertWithinMcse(JsonElement expected, JsonElement ours, string field, string name) =>
        AssertClose(
            expected.Number(field),
            ours.Number(field),
            0,
            4 * double.Hypot(expected.Number($"mcse_{field}"), ours.Number($"mcse_{field}")),
            $"{name} {field}"
        );

    private Outcome Fit(string name, params string[] settings) =>
        _scratch.Fit([
            Repository.ReferenceModelFile(name),
            .. Repository.ReferenceData(name).Concat(settings).SelectMany(setting => new[] { "--set", setting }),
        ]);

    private void AssertYears(JsonElement expected, string quantity)
    {
        string[] header = File.ReadLines(_scratch["out/years.csv"]).First().Split(',');
        string[][] rows = [.. CsvRows(_scratch["out/years.csv"]).Where(row => row[3] == quantity)];
        Assert.Equal(expected.Numbers("q50").Length, rows.Length);
        foreach ((int t, string[] row) in rows.Index())
        {
            double width = Math.Log(expected.Numbers("q97.5")[t] / expected.Numbers("q2.5")[t]);
            Assert.All(Limits, limit =>
                AssertClose(
                    Math.Log(expected.Numbers(limit.Quantile)[t]),
                    Math.Log(row[Array.IndexOf(header, limit.Column)].ToNumber()),
                    0,
                    (limit.Quantile == "q50" ? 0.05 : 0.12) * width,
                    $"{quantity} {limit.Quantile} in {row[2]}"
                )
            );
        }
    }
}
