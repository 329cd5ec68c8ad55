using System.Globalization;
using System.IO.Compression;
using System.Text;
using Shoal.Files;
using Shoal.Production.Keys;

namespace Shoal.Tests.Files;

/// <summary>Seeded properties of the readers. A failure names its seed.</summary>
public sealed class ReaderPropertyTests : IDisposable
{
    private readonly Scratch _scratch = new();

    static ReaderPropertyTests() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_table_in_a_random_dialect_reads_back_equal()
    {
        for (int seed = 0; seed < 1500; seed++)
        {
            (byte[] bytes, string expected) = RandomTable(new Random(seed));
            string path = _scratch.Write("t.txt", bytes);
            string read = Attempt(() => Reading.Load([path]).Line(withNames: false));
            Assert.True(
                expected == read,
                $"Seed {seed}: expected {expected}\nbut got {read}\nfrom\n{Encoding.UTF8.GetString(bytes)}"
            );
        }
    }

    [Fact(Timeout = 200_000)]
    public async Task A_damaged_model_file_fits_or_exits_2() =>
        await Task.Run(
            () =>
            {
                string[] designs =
                [
                    "pella-through-fox",
                    "catch-error",
                    "under-reporting",
                    "catch-only",
                    "effort",
                    "hilborn-walters",
                ];
                Array.ForEach(designs, name => ResultsFolder.Write(
                        _scratch[name],
                        (
                            Designs.Simulated(name) with
                            {
                                Sampler = new() { Chains = 1, Draws = 10 },
                            }
                        ).Fit()
                    ));
                var codes = new List<int>();
                for (int seed = 0; seed < 900; seed++)
                {
                    string name = designs[seed % designs.Length];
                    string path = _scratch.Write(
                        $"{name}/damaged.toml",
                        Mutation.Damage(File.ReadAllBytes(_scratch[$"{name}/model.toml"]), new Random(seed))
                    );
                    Outcome outcome = _scratch.Fit(path, "--set", "sampler.draws=10", "--set", "sampler.chains=1");
                    Assert.True(outcome.Code is 2 or 3, $"Seed {seed}: {outcome.Error}");
                    codes.Add(outcome.Code);
                }

                Assert.Equal([2, 3], codes.Distinct().Order());
            },
            TestContext.Current.CancellationToken
        );

    [Fact]
    public void What_passes_a_limit_is_refused()
    {
        using (FileStream huge = File.Create(_scratch["huge.csv"]))
        {
            huge.SetLength(FileLimits.TableBytes + 1L);
        }

        using (ZipArchive bomb = ZipFile.Open(_scratch["bomb.xlsx"], ZipArchiveMode.Create))
        using (Stream part = bomb.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open())
        {
            var megabyte = new byte[FileLimits.Megabyte];
            Enumerable.Range(0, 513).ToList().ForEach(_ => part.Write(megabyte));
        }

        (string Path, string Limit)[] cases =
        [
            (_scratch["huge.csv"], "256 MB"),
            (_scratch["bomb.xlsx"], "512 MB"),
            (_scratch.Write("rows.csv", new string('\n', FileLimits.Rows + 1)), "5,000,000 rows"),
            (_scratch.Write("line.csv", new string(',', FileLimits.LineLength + 1)), "characters"),
            (
                _scratch.Write("columns.csv", "Year" + new string(',', FileLimits.Columns) + "A\n2001,1\n"),
                "5,000 columns"
            ),
            (_scratch.Write("name.csv", $"Year,{new string('a', 201)}\n2001,1\n2002,2\n"), "200 characters"),
            (_scratch.Write("years.csv", "Year,Catch\n1,5\n9999,6\n"), "2,000"),
            (
                _scratch.Write(
                    "series.csv",
                    "Year,Fleet,Catch\n" + string.Concat(Enumerable.Range(0, 3000).Select(i => $"2001,F{i},1\n"))
                ),
                "500 series"
            ),
            (_scratch.Write("deep.toml", "a = " + new string('[', 100_000)), "16 levels"),
            (_scratch.Write("dots.toml", string.Concat(Enumerable.Repeat("a.", 50_000)) + "a = 1"), "16 levels"),
            (_scratch.Write("long.toml", new string('#', FileLimits.ModelBytes + 1)), "0.25 MB"),
        ];
        Assert.All(cases, one =>
            Assert.Matches($"{Path.GetFileName(one.Path)}.*limit.*{one.Limit}", _scratch.Fit(one.Path).Error)
        );
        Assert.Contains("from 10 to 500,000", _scratch.Fit(_scratch.Model("[sampler]\ndraws = 2000000000")).Error);
    }

    [Fact]
    public void The_shipped_schema_is_that_of_the_keys()
    {
        Assert.Equal(0, Scratch.Shoal("init", _scratch.Write("catch.csv", Scratch.Catch), "--out", _scratch.Root).Code);
        Assert.StartsWith($"#:schema ./model.schema.json\n", _scratch.Read("model.toml"));
        Assert.Equal(
            _scratch.Read("model.schema.json"),
            File.ReadAllText(Path.Combine(Repository.Root, "docs", "model.schema.json"))
        );
        Assert.Equal(
            ProductionKeys.All.Shape.Children.Select(key => key.Name),
            _scratch.Json("model.schema.json").At("properties").EnumerateObject().Select(key => key.Name)
        );
    }

    /// <summary>The result, or the message of bad input. Any other exception is a fault.</summary>
    private static string Attempt(Func<string> read, int seed = -1)
    {
        try
        {
            return read();
        }
        catch (Exception error)
        {
            Assert.True(error is InputException, $"Seed {seed}: {error}");
            return error.Message;
        }
    }

    /// <summary>A catch and an index in a random layout, form and encoding, with the line that reading them must give.</summary>
    internal static (byte[] Bytes, string Expected) RandomTable(Random random)
    {
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        int first = random.Next(1950, 2010);
        int count = random.Next(4, 12);

        // The first catch has one decimal, so that the decimal mark is never in doubt.
        decimal[] catches =
        [
            .. Enumerable
                .Range(0, count)
                .Select(t =>
                    t == 0 ? random.Next(1, 90_000) + 0.5m : Any(0, random.Next(3000), random.Next(9_000_000) / 100m)
                ),
        ];
        decimal?[] index =
        [
            .. Enumerable
                .Range(0, count)
                .Select(t => t > 0 && random.Next(4) == 0 ? null : (decimal?)random.Next(1, 90_000) / 1000),
        ];
        string expected = FormattableString.Invariant(
            $"{first} {string.Join(' ', catches.Select(Short))} | {string.Join(' ', index.Select(value => value is decimal known ? Short(known) : "_"))}"
        );

        string encoding = Any("utf-8", "utf-8", "utf-16", "utf-16BE", "gbk", "windows-1252", "xlsx");
        string delimiter = Any(",", ";", "\t", "|", "  ");
        bool isBook = encoding == "xlsx";
        bool chinese = encoding != "windows-1252" && random.Next(2) == 0;
        bool wide = chinese && !isBook && random.Next(4) == 0;
        bool spaced = delimiter == "  ";
        var style = new NumberFormatInfo { NumberDecimalSeparator = isBook ? "." : Any(".", ",") };
        style.NumberGroupSeparator = isBook
            ? ""
            : Any("", "", spaced ? "'" : " ", style.NumberDecimalSeparator == "." ? "," : ".");
        string[] names =
            chinese ? ["年份", "渔获量", "调查指数"]
            : encoding == "gbk" ? ["YR", "landings", "cpue"]
            : Any<string[]>(
                ["Year", "Catch", "CPUE"],
                ["año", "Captura (t)", "Índice"],
                ["yr", "Total catch", "Survey index"]
            );
        string missing = Any("NA", "NaN", ".", "-", "-9", "-999", spaced ? "NA" : "");
        string Cell(decimal? value) =>
            value is not decimal known
                ? missing
                : string.Concat(
                    known.ToString("#,0.###", style).Select(c => wide && c != ' ' ? (char)(c + 0xFEE0) : c)
                );

        int[] order = [.. Enumerable.Range(0, count)];
        int[] columns = [0, 1, 2];
        random.Shuffle(order);
        random.Shuffle(columns);
        string Year(int t) => (first + t).ToString(CultureInfo.InvariantCulture);
        int layout = random.Next(4);
        List<string[]> rows = layout switch
        {
            0 =>
            [
                [names[0], .. order.Select(Year)],
                [names[1], .. order.Select(t => Cell(catches[t]))],
                [names[2], .. order.Select(t => Cell(index[t]))],
            ],
            1 =>
            [
                [names[0], "series", "value"],
                .. order.SelectMany(t =>
                    new string[][] { [Year(t), names[1], Cell(catches[t])], [Year(t), names[2], Cell(index[t])] }
                ),
            ],
            _ => [names, .. order.Select(t => new[] { Year(t), Cell(catches[t]), Cell(index[t]) })],
        };
        rows.AddRange(
            layout > 1 && random.Next(3) == 0
                ?
                [
                    [chinese ? "合计" : "Total", Cell(catches.Sum()), missing],
                ]
                : []
        );
        rows = layout == 0 ? rows : rows.ConvertAll(row => columns.Select(column => row[column]).ToArray());
        rows =
            layout > 0 && random.Next(4) == 0
                ? [.. rows.Select((row, i) => (string[])[i == 0 ? "" : Short(i), .. row])]
                : rows;
        rows.InsertRange(
            random.Next(1, rows.Count),
            Any<string[][]>(
                [],
                [
                    [""],
                ]
            )
        );
        rows =
        [
            .. Any<string[][]>(
                [],
                [
                    ["Table 2: made-up data, 1950; v2"],
                    [""],
                ]
            ),
            .. rows,
            .. Any<string[][]>(
                [],
                [
                    [""],
                    ["Source: invented for a test"],
                ]
            ),
        ];
        if (isBook)
        {
            return (
                Xlsx.Of(
                    (
                        "Sheet1",
                        rows.Select(row => row.Select(cell => Xlsx.Rows(cell.Replace(',', ' ')).First()[0]).ToArray())
                    )
                ),
                expected
            );
        }

        bool quoteAll = random.Next(4) == 0;
        string Quoted(string cell, int width) =>
            width > 1
            && (quoteAll || cell.Contains(delimiter[0], StringComparison.Ordinal) || (spaced && cell.Length == 0))
                ? $"\"{cell}\""
                : cell;
        string text =
            string.Join(
                Any("\n", "\r\n", "\r"),
                rows.Select(row => string.Join(delimiter, row.Select(cell => Quoted(cell, row.Length))))
            ) + Any("", "\n");
        return (
            [
                .. encoding != "utf-8" || random.Next(2) == 0 ? Encoding.GetEncoding(encoding).GetPreamble() : [],
                .. Encoding.GetEncoding(encoding).GetBytes(text),
            ],
            expected
        );

        static string Short(decimal value) => value.ToString("0.####", CultureInfo.InvariantCulture);
    }
}
