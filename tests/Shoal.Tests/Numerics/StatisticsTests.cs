using System.Text.Json;
using Shoal.Numerics.Statistics;
using Shoal.Numerics.Vectors;

namespace Shoal.Tests.Numerics;

/// <summary>Against R's posterior, coda and loo packages, by the pass rule of reference/statistics.</summary>
public class StatisticsTests
{
    private static JsonElement Expected
    {
        get
        {
            Needs.Shared();
            return JsonElement.Parse(File.ReadAllText(Repository.Reference("statistics", "expected.json")));
        }
    }

    [Theory]
    [
        InlineData("well_mixed"),
        InlineData("sticky"),
        InlineData("antithetic"),
        InlineData("antithetic_capped"),
        InlineData("heavy_tailed")
    ]
    [
        InlineData("unconverged_location"),
        InlineData("unconverged_scale"),
        InlineData("unconverged_drift"),
        InlineData("ties_odd_length")
    ]
    public void Chain_statistics_match_R(string name)
    {
        JsonElement expected = Expected.At("chains", name);
        double[][] chains = ColumnsOf($"chains_{name}.csv");
        double[] draws = [.. chains.SelectMany(chain => chain)];
        double[] levels = Expected.Numbers("chain_settings", "probs");
        double[] lags = Expected.Numbers("chain_settings", "lags");
        PosteriorSummary summary = new Summariser(chains.Length, chains[0].Length).Summarise(draws);
        var halves = new double[ChainStatistics.SplitLength(draws.Length, chains.Length)];
        ChainStatistics.Split(draws, chains.Length, halves);

        Match(
            expected,
            ("mean", summary.Mean),
            ("sd", summary.Sd),
            ("rhat", summary.Rhat),
            ("ess_bulk", summary.EssBulk),
            ("ess_tail", summary.EssTail)
        );
        Match(
            expected,
            ("mcse_mean", summary.McseMean()),
            ("ess_mean", ChainStatistics.EssOfMean(draws, chains.Length)),
            ("rhat_split_unranked", ChainStatistics.Rhat(halves, 2 * chains.Length))
        );
        Match(expected.At("quantiles"), levels.Select(summary.Quantile));
        Match(expected.At("mcse_quantiles"), levels.Select(summary.McseQuantile));
        Match(
            expected.At("ess_quantiles"),
            levels.Select(level => ChainStatistics.EssOfShare(draws, chains.Length, summary.Quantile(level)))
        );
        Assert.All(chains, (chain, c) =>
            Match(
                expected.At("autocorrelation_by_chain")[c],
                lags.Select(lag => ChainStatistics.Autocorrelation(chain, (int)lag)[^1])
            )
        );
    }

    [Theory]
    [InlineData("independent_draws", null), InlineData("with_r_eff", 4)]
    public void Loo_and_WAIC_match_R(string name, int? chains)
    {
        JsonElement loo = Expected.At("loo", name);
        JsonElement waic = Expected.At("loo", "waic");
        PointwiseFit[] fits = [.. ColumnsOf("loglik.csv").Skip(1).Select(column => PointwiseFit.Of(column, chains))];
        var criteria = new InformationCriteria(new Summariser(1, 4).Summarise([0, 0, 0, 0]), 0, fits);

        Match(loo.At("pareto_k"), fits.Select(fit => fit.ParetoK));
        Match(loo.At("pointwise_elpd_loo"), fits.Select(fit => fit.ElpdLoo));
        Match(loo.At("looic"), ("estimate", criteria.Looic), ("se", criteria.LooicSe));
        Match(loo.At("p_loo"), ("estimate", criteria.PLoo));
        Match(waic.At("pointwise_elpd_waic"), fits.Select(fit => fit.ElpdWaic));
        Match(waic.At("pointwise_p_waic"), fits.Select(fit => fit.Variance));
        Match(waic.At("waic"), ("estimate", criteria.Waic), ("se", criteria.WaicSe));
        Match(waic.At("p_waic"), ("estimate", criteria.PWaic));
        Assert.Equal(1, criteria.HighParetoK);
    }

    [Theory]
    [
        InlineData("well_mixed"),
        InlineData("sticky"),
        InlineData("antithetic"),
        InlineData("antithetic_capped"),
        InlineData("heavy_tailed")
    ]
    [
        InlineData("unconverged_location"),
        InlineData("unconverged_scale"),
        InlineData("unconverged_drift"),
        InlineData("ties_odd_length")
    ]
    public void Classic_statistics_match_coda(string name)
    {
        JsonElement expected = Expected.At("chains", name);
        double[][] chains = ColumnsOf($"chains_{name}.csv");
        foreach (
            (string key, int kept) in new[]
            {
                ("gelman_rubin", chains[0].Length),
                ("gelman_rubin_second_half", chains[0].Length / 2),
            }
        )
        {
            (double point, double upper) = ClassicStatistics.GelmanRubin(
                [.. chains.SelectMany(chain => chain[^kept..])],
                chains.Length
            );
            Match(expected.At(key), ("point", point), ("upper_97.5", upper));
        }

        Match(expected.At("geweke_z"), chains.Select(chain => ClassicStatistics.Geweke(chain).Z));
        Match(expected.At("spectrum0"), chains.Select(chain => ClassicStatistics.SpectrumAtZero(chain).Density));
        Assert.Equal(
            expected.Numbers("spectrum0_ar_order"),
            chains.Select(chain => (double)ClassicStatistics.SpectrumAtZero(chain).Order)
        );
    }

    [Theory, InlineData("all_rows", 0), InlineData("kept_rows", 1)]
    public void Loess_matches_R(string name, int leastKept)
    {
        JsonElement expected = Expected.At("loess", name);
        double[][] columns = ColumnsOf("loess.csv");
        double[] x = [.. columns[0].Where((_, i) => columns[2][i] >= leastKept)];
        double[] y = [.. columns[1].Where((_, i) => columns[2][i] >= leastKept)];
        Match(expected.At("fitted"), x.Select(at => Loess.At(x, y, at)));
        Match(expected.At("predicted"), expected.Numbers("at").Select(at => Loess.At(x, y, at)));
    }

    [Fact]
    public void Kolmogorov_Smirnov_tests_match_R()
    {
        JsonElement expected = Expected.At("kolmogorov_smirnov");
        foreach (
            IGrouping<string, double> sample in CsvRows(Repository.Reference("statistics", "samples.csv"))
                .GroupBy(row => row[0], row => row[1].ToNumber())
        )
        {
            foreach (
                (string name, (double d, double p)) in new[]
                {
                    ("standard_normal", KolmogorovSmirnov.Test(sample, Special.NormalCdf)),
                    ("fitted_normal", KolmogorovSmirnov.TestFittedNormal([.. sample])),
                }
            )
            {
                Match(expected.At(sample.Key, name), ("D", d));
                Assert.Equal(expected.Number(sample.Key, name, "p"), p, 1e-5);
            }
        }
    }

    [Fact]
    public void Quantiles_match_R()
    {
        JsonElement expected = Expected.At("quantiles");
        foreach (
            IGrouping<string, string[]> sample in CsvRows(Repository.Reference("statistics", "samples.csv"))
                .GroupBy(row => row[0])
        )
        {
            Match(
                expected.At("samples", sample.Key),
                Ordering.Quantiles([.. sample.Select(row => row[1].ToNumber())], expected.Numbers("probs"))
            );
        }

        Assert.All(expected.At("inline").EnumerateObject(), inline =>
            Match(
                inline.Value.At("quantiles"),
                Ordering.Quantiles(inline.Value.Numbers("values"), expected.Numbers("probs"))
            )
        );
    }

    [Fact]
    public void Long_lags_by_Fourier_transform_equal_direct_sums()
    {
        var walk = new double[3000];
        new RandomStream(4).FillNormal(walk);
        for (int i = 1; i < walk.Length; i++)
        {
            walk[i] += walk[i - 1];
        }

        double[] centred = [.. walk.Select(x => x - Columns.Mean(walk))];
        double[] autocorrelation = ChainStatistics.Autocorrelation(walk, 2500);
        Assert.All([1025, 1800, 2500], lag =>
            Assert.Equal(
                centred.Zip(centred[lag..], (a, b) => a * b).Sum() / centred.Sum(a => a * a),
                autocorrelation[lag],
                1e-10
            )
        );
    }

    private static double[][] ColumnsOf(string file)
    {
        string[][] rows = CsvRows(Repository.Reference("statistics", file));
        return [.. rows[0].Select((_, j) => rows.Select(row => row[j].ToNumber()).ToArray())];
    }

    private static void Match(JsonElement expected, params (string Name, double Value)[] ours) =>
        Assert.All(ours, field => AssertClose(expected.Number(field.Name), field.Value, 1e-6, 1e-8, field.Name));

    /// <summary>R's NA, written as null, is our NaN.</summary>
    private static void Match(JsonElement expected, IEnumerable<double> ours)
    {
        Assert.Equal(expected.GetArrayLength(), ours.Count());
        Assert.All(ours, (value, i) =>
            AssertClose(
                expected[i].ValueKind == JsonValueKind.Null ? -1 : expected[i].GetDouble(),
                double.IsNaN(value) ? -1 : value,
                1e-6,
                1e-8
            )
        );
    }
}
