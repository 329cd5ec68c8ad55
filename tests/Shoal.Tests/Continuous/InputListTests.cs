using System.IO.Compression;
using Shoal.Continuous;
using Shoal.Files.Models;

namespace Shoal.Tests.Continuous;

/// <summary>R's files are read as data and nothing else.</summary>
public sealed class InputListTests : IDisposable
{
    private const string Small =
        "obsC = c(60, 80, 110, 130), timeC = 2001:2004, obsI = c(9, 8, 7, 6), timeI = 2001:2004";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Every_way_in_which_R_saves_a_list_gives_the_same_model()
    {
        Needs.R();
        string text = _scratch.Write(
            "inp.txt",
            QuarterlyList.Text("priors = list(logn = c(0.7, 0.2, 1)), catchunit = \"t\", nspinup = 2L")
        );
        string[] ways =
        [
            "saveRDS(inp, 'a.rds')",
            "saveRDS(inp, 'b.rds', compress = 'bzip2')",
            "saveRDS(inp, 'c.rds', compress = 'xz')",
            "saveRDS(inp, 'd.rds', ascii = TRUE)",
            "saveRDS(inp, 'e.rds', version = 2, compress = FALSE)",
            "other <- data.frame(x = 1:3); save(other, inp, file = 'f.RData')",
            "dump('inp', 'g.R')",
            "dput(inp, 'h.txt')",
            "f <- function() 1; save(inp, f, file = 'code.RData')",
        ];
        using (
            var r = System.Diagnostics.Process.Start(
                new System.Diagnostics.ProcessStartInfo(
                    "Rscript",
                    ["-e", $"inp <- dget('inp.txt'); {string.Join("; ", ways)}"]
                )
                {
                    WorkingDirectory = _scratch.Root,
                }
            )!
        )
        {
            r.WaitForExit();
        }

        string expected = Written(text);
        Assert.All(ways[..^1], way =>
            Assert.Equal(
                expected,
                Written(
                    _scratch[
                        way.Split('\'').First(part => part.Contains('.', StringComparison.Ordinal) && part.Length < 8)
                    ]
                )
            )
        );
        AssertRefused(_scratch["code.RData"], "holds more than data");

        // However a file is cut short or garbled, it is refused or read, and never crashes the reader.
        byte[] whole = File.ReadAllBytes(_scratch["e.rds"]);
        var random = new Shoal.Numerics.RandomStream(1);
        for (int i = 0; i < 300; i++)
        {
            byte[] bytes = i % 3 == 0 ? whole[..(int)random.Uniform(1, whole.Length)] : [.. whole];
            bytes[(int)random.Uniform(0, i % 3 == 1 ? 40 : bytes.Length) % bytes.Length] = (byte)random.Uniform(0, 256);
            Assert.True(
                Record.Exception(() => ModelSource.Load([_scratch.Write("bad.rds", bytes)], []))
                    is null
                        or InputException,
                $"damage {i}"
            );
        }
    }

    [Theory]
    [InlineData("seasontype = 2, nseasons = 4", "inp$seasontype: Shoal has seasons only by a spline")]
    [InlineData("effortmodel = \"OU\"", "inp$effortmodel: Shoal does not have this setting")]
    [InlineData("dteular = 0.25", "inp$dteular: Shoal does not have this setting. Did you mean 'dteuler'?")]
    [InlineData("priors = list(logKK = c(1, 1))", "inp$priors$logKK: SPiCT has no such prior")]
    [InlineData("priors = list(logB = c(1, 1))", "inp$priors$logB: must be c(mean, sd, 1, time)")]
    [InlineData("stdevfacC = c(1, 1)", "inp$stdevfacC: has 2 values, but obsC has 4")]
    [InlineData("dteuler = 0.3", "inp$dteuler: must be 1 over a whole number")]
    [InlineData("dteuler = 16", "inp$dteuler: must be 1 over a whole number")]
    [InlineData("mapq = 2", "inp$mapq: needs a number for each index")]
    [InlineData("ini = list(logK = \"big\")", "inp$ini$logK: must hold numbers")]
    [InlineData("dteuler = system(\"touch ran\")", "line 1")]
    public void A_field_that_is_not_supported_is_refused_by_name(string field, string words) =>
        AssertRefused(_scratch.Write("inp.txt", $"list({Small}, {field})"), words);

    [Fact]
    public void A_file_past_the_limits_of_depth_or_size_is_refused()
    {
        AssertRefused(
            _scratch.Write("deep.txt", $"list({Small}, a = {string.Concat(Enumerable.Repeat("list(", 50_000))}"),
            "deep.txt"
        );
        AssertRefused(_scratch.Write("range.txt", "list(obsC = 1:2000000000)"), "range.txt");

        // A serialised vector that claims two thousand million numbers, and a small file that unpacks to far too many zeros.
        byte[] head = [(byte)'X', 10, 0, 0, 0, 2, 0, 4, 0, 0, 0, 2, 3, 0, 0, 0, 0, 14, 0x77, 0x35, 0x94, 0];
        AssertRefused(_scratch.Write("long.rds", head), "long.rds");
        using (var packed = new GZipStream(File.Create(_scratch["packed.rds"]), CompressionLevel.Fastest))
        {
            packed.Write(head);
            byte[] zeros = new byte[1 << 20];
            for (int megabyte = 0; megabyte < 300; megabyte++)
            {
                packed.Write(zeros);
            }
        }

        AssertRefused(_scratch["packed.rds"], "packed.rds");
    }

    private static string Written(string path)
    {
        var record = new Shoal.Comparisons.ModelRecord((ContinuousModel)ModelSource.Load([path], []).Model);
        return string.Join('\n', record.Settings) + string.Join('\n', record.Data);
    }

    private void AssertRefused(string path, string words)
    {
        Outcome outcome = _scratch.Fit(path);
        Assert.True(outcome.Code == 2 && outcome.Error.Contains(words, StringComparison.Ordinal), outcome.Error);
        Assert.False(Directory.Exists(_scratch["out"]));
    }
}
