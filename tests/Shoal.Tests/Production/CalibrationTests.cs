namespace Shoal.Tests.Production;

/// <summary>A small run of simulation-based calibration. The full one is bench/run calibration 1000.</summary>
public class CalibrationTests
{
    internal const int Replicates = 120;

    public static TheoryData<string> Each => [.. Designs.All.Keys];

    [Theory, Slow, MemberData(nameof(Each))]
    public void Ranks_of_the_truth_are_uniform(string design)
    {
        (RankTest[] tests, _) = Calibration.Run(design, Replicates, new SamplerSettings { Chains = 1, Draws = 400 });

        // About 200 such tests over all designs, so sound code fails for one seed in fifty.
        Assert.True(tests.Length >= 8);
        Assert.All(tests, test => Assert.True(test.PValue(bins: 5) > 1e-4, $"{test.Quantity}: p = {test.PValue(5)}"));
    }

    [Fact, Slow]
    public void Effects_of_the_environment_are_recovered_with_calibrated_intervals()
    {
        (RankTest Test, double Correlation)[] results = EnvironmentCalibration.Run(replicates: 100);
        Assert.All(results, result =>
            Assert.True(
                result.Test.PValue(bins: 5) > 1e-3 && result.Test.Coverage > 0.8,
                $"{result.Test.Quantity}: p = {result.Test.PValue(5)}, coverage {result.Test.Coverage}"
            )
        );
        Assert.All(results[..3], result =>
            Assert.True(result.Correlation > 0.4, $"{result.Test.Quantity}: {result.Correlation}")
        );
    }

    [Fact]
    public void The_rank_test_notices_intervals_that_are_too_narrow()
    {
        var random = new RandomStream(1);
        int[] ranks =
        [
            .. Enumerable.Range(0, 60).Select(_ => Math.Min(99, (int)(100 * Special.NormalCdf(2.5 * random.Normal())))),
        ];
        Assert.True(new RankTest("narrow", ranks).PValue(bins: 5) < 1e-4);
    }
}
