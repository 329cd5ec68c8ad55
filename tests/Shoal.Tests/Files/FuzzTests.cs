using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Shoal.Cpue;
using Shoal.Cpue.Setup;
using Shoal.Files.Models;
using Shoal.Files.Toml;

namespace Shoal.Tests.Files;

/// <summary>
/// Seeded mutation of each parser's input, which must give a result or a message. An input that is accepted, or brings a new kind of
/// message, may be mutated further. SHOAL_FUZZ_MINUTES sets the processor time of a long run, of one parser at a time, and SHOAL_FUZZ_SEED its seed.
/// </summary>
public sealed partial class FuzzTests : IDisposable
{
    private const int LargestKept = 40_000;

    /// <summary>No small input needs a hundredth of this.</summary>
    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(1);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public Task Tables()
    {
        string ages = _scratch.Write("ages.toml", AgeTableTests.Model);
        string records = _scratch.Write(
            "records.toml",
            "model = 'cpue'\n[data]\nrecords = 't.txt'\n[cpue]\nformula = 'catch / effort ~ factor(year) + lat'\n"
        );
        _scratch.Write("catch.csv", AgeTableTests.Catch);
        _scratch.Write("index.csv", AgeTableTests.Index);
        _scratch.Write("samples.csv", AgeTableTests.Samples);
        string[] texts = [.. RoleTests.Tables, .. AgeTableTests.Tables, .. LogbookFormTests.Tables];
        byte[][] seeds =
        [
            .. texts.Select(Encoding.UTF8.GetBytes),
            .. Enumerable.Range(0, 40).Select(seed => ReaderPropertyTests.RandomTable(new Random(seed)).Bytes),
            .. Directory
                .GetFiles(Path.GetDirectoryName(WorkbookTests.OldFormat)!, "*.xls")
                .Order()
                .Select(File.ReadAllBytes),
        ];
        return Fuzz(seeds, 3000, (bytes, random) =>
        {
            // Damage to a packed workbook only spoils the archive, so it is done to the XML within.
            if (random.Next(6) == 0)
            {
                SheetXml sheet = SheetXml.Of(
                    texts[random.Next(texts.Length)]
                        .Replace(',', '|')
                        .Replace("<", "")
                        .Replace("2001", "36996@1")
                        .Split('\n')
                );
                Dictionary<string, byte[]> parts = (sheet with { Formats = ["57"], Texts = ["<t>a</t>"] })
                    .Merging("A2:A3", "B1:C1")
                    .Parts();
                string part = random.Next(2) == 0 ? "xl/one.xml" : parts.Keys.ElementAt(random.Next(parts.Count));
                parts[part] = Mutation.Damage(parts[part], random);
                bytes = SheetXml.Zip(parts);
            }

            string path = _scratch.Write("t.txt", bytes);
            return random.Next(8) switch
            {
                0 => ModelSource.Load([records], []),
                1 => ModelSource.Load(
                    [ages],
                    [new Override($"{(random.Next(2) == 0 ? "fleets.A.ages" : "biology.weight")}={path}", "--set")]
                ),
                2 => ModelSource.Load(
                    [ages],
                    [new Override($"data.{(random.Next(2) == 0 ? "catch" : "index")}={path}", "--set")]
                ),
                3 => ModelSource.Load([_scratch["catch.csv"], path], []),
                _ => ModelSource.Load([path], []),
            };
        });
    }

    [Fact]
    public Task Formulas()
    {
        double[] steps = [.. Enumerable.Range(1, 40).Select(i => (double)i)];
        var records = new Logbook(
            new("year", steps.Select(i => 2000 + (i % 4))),
            new("y", steps.Select(i => 2 + Math.Sin(i))),
            new("a", steps),
            new("b", steps.Select(i => i % 7)),
            new("g", steps.Select(i => $"v{i % 3}"))
        );
        string[] seeds =
        [
            "y / a ~ factor(year) + spline(a, 3) * g + (1 | g:year)",
            "log(y) ~ 0 + (a + b + g)^2 - a:b + offset(log(a))",
            "y ~ factor(year) + poly(b, 2) + cut(a, 4) + I(a^2 / (b > 1)) + g/`b` + (1 || g/year)",
            "y～factor（year）＋ns(a, df = 2) + sqrt(b) + cos(a * pi / 180)",
        ];
        Assert.All(seeds, seed => Design(seed));
        return Fuzz([.. seeds.Select(Encoding.UTF8.GetBytes)], 2000, (bytes, random) =>
            Design(random.Next(2) == 0 ? Encoding.UTF8.GetString(bytes) : $"y ~ {Grown(random, depth: 4)}")
        );

        PartDesign Design(string formula)
        {
            var problem = new CpueProblem(new() { Records = records, Formula = formula });
            return new PartDesign(problem, PartKind.Lognormal, problem.Formula);
        }
    }

    [Fact]
    public Task Asap() =>
        Fuzz(
            [
                File.ReadAllBytes(
                    Path.Combine(
                        Repository.Root,
                        "tests",
                        "Shoal.Tests",
                        "Compatibility",
                        "Format1",
                        "ages",
                        "asap.dat"
                    )
                ),
            ],
            500,
            (bytes, _) =>
            {
                _scratch.Write("t.dat", bytes);
                return ModelSource
                    .Load([_scratch.Write("t.toml", "model = 'age-structured'\nbase = 't.dat'")], [])
                    .Ages.Problem;
            }
        );

    [Fact]
    public Task Aspic() =>
        Fuzz([.. new[] { AspicTests.Version5, AspicTests.Version7 }.Select(Encoding.UTF8.GetBytes)], 1000, (bytes, _) =>
            ModelSource.Load([_scratch.Write("t.inp", bytes)], [])
        );

    /// <summary>Damaged text seldom parses, so half of the formulas are grown by the grammar, to reach what comes after the parser.</summary>
    private static string Grown(Random random, int depth)
    {
        string Any(string choices) => random.GetItems(choices.Split(' '), 1)[0];
        string Part() => Grown(random, depth - 1);
        return random.Next(depth == 0 ? 1 : 7) switch
        {
            0 => Any("a b g year a b g year 0 1 2 3 0.5 1e9 -1 99 pi"),
            1 => $"{Any("factor log sqrt I offset exp cos")}({Part()})",
            2 => $"{Any("spline ns poly bin cut")}({Part()}, {Any("1 2 3 30 0 a")})",
            3 => $"({Any("1 1 0 a")} | {Part()})",
            4 => $"({Part()})",
            _ => $"{Part()} {Any("+ + + * : / - ^ >")} {Part()}",
        };
    }

    private static async Task Fuzz(byte[][] seeds, int quickRuns, Func<byte[], Random, object> read)
    {
        int firstSeed = int.Parse(
            Environment.GetEnvironmentVariable("SHOAL_FUZZ_SEED") ?? "0",
            CultureInfo.InvariantCulture
        );
        int runs = 0;
        int refused = 0;
        TimeSpan end =
            Environment.CpuUsage.TotalTime
            + TimeSpan.FromMinutes(
                double.Parse(
                    Environment.GetEnvironmentVariable("SHOAL_FUZZ_MINUTES") ?? "0",
                    CultureInfo.InvariantCulture
                )
            );
        var random = new Random(firstSeed);
        List<byte[]> corpus = [.. seeds];
        HashSet<string> messages = [];
        Dictionary<string, string> crashes = [];
        byte[] input = [];
        Task work = Task.Factory.StartNew(
            Run,
            TestContext.Current.CancellationToken,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        for (
            int before = -1;
            await Task.WhenAny(work, Task.Delay(Hang, TestContext.Current.CancellationToken)) != work;
            before = runs
        )
        {
            Assert.True(runs > before, $"This input hangs: {Convert.ToBase64String(input)}");
        }

        await work;
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{runs} inputs, {refused} refused, {messages.Count} kinds of message."
        );
        Assert.True(crashes.Count == 0, string.Join("\n\n", crashes.Values));
        Assert.InRange(refused, runs / 10, runs - (runs / 100));

        void Run()
        {
            for (; runs < quickRuns || (runs % 64 != 0 || Environment.CpuUsage.TotalTime < end); runs++)
            {
                byte[] parent =
                    random.Next(2) == 0 ? seeds[random.Next(seeds.Length)] : corpus[random.Next(corpus.Count)];
                input = Mutation.Damage(parent, random, keepsLength: parent is [0xD0, ..]);
                try
                {
                    read(input, random);
                    corpus.AddRange(
                        input.Length < LargestKept && corpus.Count < 5000 && random.Next(4) == 0 ? [input] : []
                    );
                }
                catch (InputException error)
                {
                    refused++;
                    corpus.AddRange(
                        messages.Add(Particulars().Replace(error.Message, ""))
                        && input.Length is > 0 and < LargestKept
                        && corpus.Count < 5000
                            ? [input]
                            : []
                    );
                }
                catch (Exception error)
                {
                    crashes.TryAdd(
                        error.StackTrace ?? "",
                        $"{error}\nfrom {(input.Length < 1500 ? Encoding.UTF8.GetString(input) : $"input {runs} of seed {firstSeed}")}"
                    );
                }
            }
        }
    }

    [GeneratedRegex(@"'[^']*'|""[^""]*""|[0-9]+|\([^)]*\)")]
    private static partial Regex Particulars();
}
