using Shoal.Files.Models;
using Shoal.Production;

namespace Shoal.Tests.Files;

public sealed class AspicTests : IDisposable
{
    internal const string Version7 = """
        ASPIC-V7
        # A comment, with 3 numbers: 1 2
        "A made-up stock"
        FIT  102
        LOGISTIC  YLD  MLE
        # N years, N series:
        3  2
        0  30000
        1.00E-08  3.00E-08  1.00E-04
        8.00E+00  6  24
        1234
        B1K   8.0E-01  1  8.0E-03  8.0E+01  penalty  0.0E+00
        MSY   5.0E+01  1  1.0E+00  2.0E+04
        Fmsy  3.0E-01  1  3.0E-03  3.0E+01
        q     5.0E-01  1  1.0E+00  5.0E-04  5.0E+01
        q     5.0E-01  1  1.0E+00  5.0E-04  5.0E+01
        DATA
        "Line"
        CC
          2001   2.5E+00   5.0E+01   2.0E-01
          2002  -1.0E+00   6.0E+01  -1.0E+00
          2003   2.0E+00   7.0E+01   1.0E+00
        "Trawl survey"
        I1
          2001   9.0   0.2
          2002   8.0   0.2
          2003  -9.9  -9.9
        """;

    private const string Blocks =
        "\"Line\"\nCC\n2001 2.5D+00 50\n2002 -1 60\n\"Trawl\"\nCE\n2001 4 8\n2002 -9 9\n\"Acoustic\"\nB0\n2001 900\n2002 800\n";

    private static readonly string Controls =
        "FIT  ## mode\n\"A made-up stock\"\nLOGISTIC YLD SSE\n"
        + string.Concat(Enumerable.Repeat("1 ## unused\n", 8))
        + "3 ## series\n"
        + string.Concat(Enumerable.Repeat("1.0d0 2\n", 9))
        + "2 ## years\n";

    private readonly Scratch _scratch = new();

    internal static string Version5 => Controls + Blocks;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Version_5_gives_its_data_and_says_whose_fit_it_is()
    {
        ModelSource source = Load(Version5);
        ProductionModel model = source.Problem.Model;
        Assert.Equal("2001 Line=50 60; Trawl=8 9 | Line=2.5 _; Trawl=2 _; Acoustic=900 800", source.Line());
        Assert.Equal(
            ("A made-up stock", 0.5, 0, Prior.Fixed(1)),
            (model.Title, model.Indices["Line"].Timing, model.Indices["Acoustic"].Timing, model.Indices["Acoustic"].Q)
        );
        Assert.Contains("The fit is Shoal's own", _scratch.Fit(_scratch["a.inp"], "--set", "sampler.draws=20").Error);
    }

    [Fact]
    public void Version_7_gives_its_data_and_the_CVs_that_ASPIC_would_use()
    {
        ModelSource source = Load(Version7);
        Assert.Equal("2001 Line=50 60 70 | Line=2.5~0.198 _ 2~0.8326; Trawl survey=9~0.198 8~0.198 _", source.Line());
        Assert.Equal(
            ("A made-up stock", 0.5),
            (source.Problem.Model.Title, source.Problem.Model.Indices["Trawl survey"].Timing)
        );

        source = Load(Version7.Replace("MLE", "SSE"));
        Assert.Equal("2001 Line=50 60 70 | Line=2.5 _ 2; Trawl survey=9 8 _", source.Line());
        Assert.Contains("column 4 of 'Line' not used", source.Notes[0].English);
    }

    [Fact]
    public void A_damaged_file_is_refused_with_its_place() =>
        Assert.All(
            [
                (Controls + Blocks[..^9], "the file ends within series 3"),
                (Version5 + "2003 700\n", "more data follow"),
                (Controls + Blocks.Replace("2002 -1 60\n", "") + "1\n", "line 26: expected year, CPUE and catch"),
                (Version7.Replace("DATA", ""), "needs the line DATA"),
                (Version7.Replace("3  2", "3  1"), "line 23: more data follow than the counts on line 7 call for"),
            ],
            bad => Assert.Contains(bad.Item2, Assert.Throws<InputException>(() => Load(bad.Item1)).Message)
        );

    private ModelSource Load(string text) => Reading.Load([_scratch.Write("a.inp", text)]);
}
