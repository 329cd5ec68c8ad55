using Shoal.Advice;
using Shoal.Checks;
using Shoal.Continuous;
using Shoal.Files.Models;
using Shoal.Files.Toml;

namespace Shoal.Tests.Continuous;

/// <summary>
/// What the reference cases leave out, against SPiCT 1.3.9 on the data of examples/quarterly. The autumn survey is multiplied by 4, so that
/// the two can share a q. The numbers are SPiCT's objective, its last B/Bmsy and F/Fmsy with the errors of their logs, and get.TAC's advice.
/// </summary>
public sealed class SpictComparisonTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("", "-49.993576 1.306950 0.348956 0.678218 0.352872 18963.46", "only at the instant")]
    [InlineData(
        "timevaryinggrowth = TRUE, ini = list(logm = 9.6, logsdm = -2.3), priors = list(logn = c(0.693, 0.2, 1), logsdm = c(-2.3, 0.3, 1), logpsi = c(-2, 0.5, 1))",
        "-48.974126 1.058399 0.127012 0.742658 0.222554 17424.58",
        "underlying productivity"
    )]
    [InlineData(
        "priors = list(logB = c(11.2, 0.2, 1, 2000), logBBmsy = c(0.1, 0.1, 1, 2020.5))",
        "-51.661067 1.605636 0.122485 0.550575 0.161063 22230.76",
        "only at the instant"
    )]
    [InlineData(
        "priors = list(logF = c(-1.5, 0.2, 1, 2005.25), logFFmsy = c(0.2, 0.1, 1, 2015))",
        "-52.339130 0.605687 0.154411 1.454404 0.179236 9875.51",
        "counts the prior on F/Fmsy twice"
    )]
    [InlineData(
        "mapq = c(1, 1), priors = list(logn = c(0.693, 0.2, 1))",
        "-50.529239 1.045677 0.097176 0.774642 0.141610 17459.32",
        "only at the instant"
    )]
    [InlineData(
        "mapsdi = c(1, 1), priors = list(logsdi = c(-1.6, 0.3, 1))",
        "-48.623718 1.288101 0.304642 0.687043 0.306904 18781.04",
        "only at the instant"
    )]
    [InlineData(
        "nspinup = 32, priors = list(logbkfrac = c(-0.2, 0.2, 1), logK = c(11.5, 0.5, 1))",
        "-53.138453 1.160319 0.184883 0.741817 0.183208 17780.20",
        "before the spin-up"
    )]
    [InlineData(
        "nseasons = 2, dteuler = 0.125, msytype = \"d\", priors = list(BmsyB0 = c(0.45, 0.05, 1))",
        "71.588661 1.084714 0.124484 0.690863 0.231352 13773.35",
        "only at the instant"
    )]
    [InlineData(
        "priors = list(logngamma = c(5, 7, 1), logr = c(-0.5, 0.3, 1), logn = c(0, 0, 0)), splineorder = 2, robflagi = c(0, 1), phases = list(logitpp = -1, logp1robfac = -1)",
        "-46.884770 1.066759 0.100937 0.774487 0.138922 15531.47",
        "only at the instant"
    )]
    [InlineData(
        "ini = list(logn = -0.2), phases = list(logn = -1)",
        "-49.843336 1.152847 0.115441 0.755012 0.154240 17487.07",
        "n starts at 1 or below"
    )]
    [InlineData(
        "maninterval = c(2025.5, 2026.5), maneval = 2028",
        "-49.993576 1.306950 0.348956 0.678231 0.352872 15814.53",
        "only at the instant"
    )]
    [InlineData(
        "logmcovariate = c(0.1, 0.3, -0.2, -0.4, 0, 0.5, 0.2), logmcovariatetime = c(1995, 2000, 2005, 2010, 2015, 2020, 2025), priors = list(mu = c(0, 0.5, 1))",
        "-50.697441 1.385276 0.347802 0.579493 0.372093 19987.72",
        "underlying productivity"
    )]
    public void The_fit_and_the_advice_are_those_of_SPiCT(string fields, string numbers, string warning)
    {
        double[] theirs = [.. numbers.Split(' ').Select(number => number.ToNumber())];
        ContinuousFit fit = Fit(fields);
        Assert.True(fit.Converged);
        Assert.Equal(theirs[0], fit.Objective, 1e-5);
        foreach ((string name, int at) in new[] { ("B_Bmsy_last", 1), ("F_Fmsy_last", 3) })
        {
            AssertClose(theirs[at], fit.AtMaximum[name].Value, 1e-4, what: name);
            AssertClose(
                theirs[at + 1],
                fit.AtMaximum[name].Se / fit.AtMaximum[name].Value,
                1e-3,
                what: $"the error of {name}"
            );
        }

        OwnAdvice advice = fit.OwnAdvice(new(), new());
        AssertClose(theirs[5], advice.Summary()["ices_advice"]!.GetValue<double>(), 1e-4, what: "the advice");
        Assert.Contains(fit.Warnings.Concat(advice.Warnings), one =>
            one.English.Contains(warning, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Quarterly_peels_and_hindcasts_are_those_of_SPiCT()
    {
        var retrospective = new Retrospective(Fit(""), new() { Threads = 1 });
        Assert.Equal(0.024137, retrospective.MeanError("B_Bmsy"), 1e-3);
        Assert.Equal(0.019630, retrospective.MeanError("F_Fmsy"), 1e-3);
        Assert.All(retrospective.Hindcasts.All.Zip([0.600338, 1.229180]), pair =>
            Assert.Equal(pair.Second, Hindcasts.Mase([pair.First]), 1e-3)
        );
    }

    /// <summary>One quarter's catch is zero and the next is missing. SPiCT then compares the one before with the catch of all three.</summary>
    [Fact]
    public void A_gap_gives_SPiCTs_numbers_with_a_warning_and_better_ones_on_request()
    {
        string list = QuarterlyList.Text("", catches: values => [.. values[..40], "0", "NA", .. values[42..]]);
        ContinuousFit asSpict = Load(list);
        Assert.Equal(0.672200, asSpict.Objective, 1e-5);
        Assert.Contains(asSpict.Warnings, warning =>
            warning.English.Contains("that of 2004 is spread over too long", StringComparison.Ordinal)
        );
        ContinuousFit mended = Load(list, "follow_spict=false");
        Assert.Equal(0, mended.States.Over("F").Single(row => row.X == 2005).Estimate);
        Assert.True(
            mended.Objective < -30
                && !mended.Warnings.Any(warning => warning.English.Contains("SPiCT", StringComparison.Ordinal))
        );
    }

    private ContinuousFit Fit(string fields) => Load(QuarterlyList.Text(fields));

    private ContinuousFit Load(string list, params string[] settings) =>
        (ContinuousFit)
            ModelSource
                .Load([_scratch.Write("inp.txt", list)], [.. settings.Select(Override.OfSet)])
                .Fit(new() { Threads = 1 });
}
