using System.Text.Json;
using System.Text.RegularExpressions;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Kernel;
using Shoal.AgeStructured.Keys;
using Shoal.AgeStructured.Setup;
using Shoal.Files;
using Shoal.Files.Foreign;
using static Shoal.Tests.Shared.AgeStocks;

namespace Shoal.Tests.AgeStructured;

/// <summary>ASAP's files and Shoal's own, in and out.</summary>
public sealed partial class AgeFileTests : IDisposable
{
    private const string Model = """
        model = "age-structured"
        [data]
        ages = [1, 3]
        catch = "catch.csv"
        [biology]
        natural_mortality = 0.3
        weight = [1, 2, 3]
        maturity = [0, 0.5, 1]
        [recruitment]
        steepness = 0.8
        [fleets.Fleet]
        cv = 0.1
        ages = "ages.csv"
        sample_size = 50
        """;
    private const string Ages = "Year,1,2,3\n2001,5,3,2\n2002,6,3,1\n";

    private static readonly string Written = AsapWriter.Write(Simulate(Random(5)).Aged)!;
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void An_ASAP_file_that_is_written_and_read_again_is_equal()
    {
        for (int seed = 1; seed <= 40; seed++)
        {
            AgeStructuredModel model = AgeDefaults.Filled(Simulate(Random(seed)).Aged) with
            {
                FollowsAsap = true,
                Forecast = [new(ForecastRule.Spr, 0.4, seed % 2 == 0 ? null : 900, 0.5)],
            };
            AgeStructuredModel once = AsapReader.Read(AsapWriter.Write(model)!, "a.dat");
            AgeStructuredModel twice = AsapReader.Read(AsapWriter.Write(once)!, "a.dat");
            Assert.Equal(Dump(once), Dump(twice));
            Assert.Equal(Dump(Data(model)), Dump(Data(once)));
            Assert.All(Terms(model).Zip(Terms(once)).Where(pair => pair.First.Component != "q_devs"), pair =>
                AssertClose(pair.First.Value, pair.Second.Value, 1e-12, 0, pair.First.Component)
            );
        }

        static object Data(AgeStructuredModel model) =>
            new object[]
            {
                model.Biology,
                model.Forecast,
                model.ReportedF,
                model.Fleets.Select(fleet =>
                    new object[] { fleet.Name, fleet.Landings, fleet.Released, fleet.IsDirected }
                ),
            };

        static ObjectiveTerm[] Terms(AgeStructuredModel model) =>
            new AgeProblem(model) is var problem ? new AgeKernel(problem).Terms(problem.Start) : [];

        static string Dump(object value) =>
            JsonSerializer.Serialize(
                value is AgeStructuredModel model
                    ? new object[]
                    {
                        model.FirstYear,
                        Data(model),
                        model.Curves,
                        model.Fleets,
                        model.Indices,
                        model.Recruitment,
                        model.FirstNumbers,
                        model.MaxF,
                        model.HasConstants,
                    }
                    : value,
                Options
            );
    }

    [Fact]
    public void Layout_and_comments_do_not_matter()
    {
        string numbers = Comment().Replace(Written, "");
        string expected = AsapWriter.Write(AsapReader.Read(numbers, "a.dat"))!;
        Assert.All(
            [
                numbers.ReplaceLineEndings(" "),
                numbers.Replace(" ", "\r\n", StringComparison.Ordinal),
                numbers.Replace(" ", "\t", StringComparison.Ordinal).ReplaceLineEndings("  # 注释 12\r"),
            ],
            text => Assert.Equal(expected, AsapWriter.Write(AsapReader.Read(text, "a.dat")))
        );
        byte[] wide = [.. System.Text.Encoding.Unicode.Preamble, .. System.Text.Encoding.Unicode.GetBytes(Written)];
        Assert.Equal("Fleet0", ModelFile.ReadAgeStructured(_scratch.Write("STOCK.DAT", wide)).Fleets[0].Name);
    }

    [Fact]
    public void A_short_or_shifted_file_is_always_refused_with_a_line()
    {
        Match[] numbers = [.. Number().Matches(Written).Cast<Match>()];
        var random = new RandomStream(2);
        for (int i = 0; i < 600; i++)
        {
            Match at = numbers[i < 30 ? i : (int)random.Uniform(0, numbers.Length - 1)];
            string damaged = (i % 3) switch
            {
                0 => Written[..at.Index],
                1 => Written.Remove(at.Index, at.Length),
                _ => Written.Insert(at.Index, at.Value + " "),
            };
            Assert.Matches(
                @"^a\.dat.* line \d+",
                Assert.Throws<InputException>(() => AsapReader.Read(damaged, "a.dat")).Message
            );
        }
    }

    [Fact]
    public void The_refusal_names_the_field_that_is_short()
    {
        string[] lines = Written.Split('\n');
        int maturity = Array.IndexOf(lines, "# Maturity");
        Outcome outcome = _scratch.Fit(
            _scratch.Write("stock.dat", string.Join('\n', lines.Where((_, i) => i != maturity + 3)))
        );
        Assert.Equal((2, false), (outcome.Code, Directory.Exists(_scratch["out"])));
        Assert.Matches(
            @"stock\.dat, line \d+: .* The first sign is at line \d+: a comment comes after only \d+ of the \d+ numbers of maturity",
            outcome.Error
        );
        Assert.Matches(
            @"the file ends at line \d+, in maturity \(1992, age 1\)",
            _scratch.Fit(_scratch.Write("stock.dat", string.Join('\n', lines[..(maturity + 3)]))).Error
        );
    }

    [Theory]
    [InlineData("Directed fleets", "0", "take every fleet as directed")]
    [InlineData("Landings sample size", "-999", "negative sample size are left out")]
    [InlineData("Ignore guesses", "1", "Shoal uses the values as given")]
    [InlineData("Initial steepness", "1.001", "hardly depend on spawners")]
    public void An_oddity_that_ASAP_would_run_is_fitted_with_a_warning(string field, string value, string warning)
    {
        string text = Regex.Replace(AsapWriter.Write(Simulate(Small).Aged)!, $@"(?<=# {field}\n)\S+", value);
        Outcome outcome = _scratch.Fit(_scratch.Write("stock.dat", text));
        Assert.Equal(0, outcome.Code);
        Assert.Contains(warning, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void No_damage_to_a_number_crashes_or_hangs_a_fit()
    {
        string small = AsapWriter.Write(
            Simulate(Small, 1, "data.last_year=2008", "simulation.f=0.3", "data.ages=[1, 5]").Aged
        )!;
        string[] values =
        [
            "0",
            "-1",
            "1",
            "2",
            "3",
            "-999",
            "1e-300",
            "1e300",
            "1e29",
            "1e-20",
            "NaN",
            "0.5",
            "1000000",
            "x",
            "2147483648",
        ];
        Match[][] fields =
        [
            .. Number()
                .Matches(small)
                .GroupBy(match => small.LastIndexOf('#', match.Index))
                .Select(field => field.ToArray()),
        ];
        var random = new RandomStream(3);
        var codes = new HashSet<int>();
        for (int i = 0; i < 300; i++)
        {
            Match at = random.Pick(random.Pick(fields));
            string value = random.Pick(values);
            string path = _scratch.Write("stock.dat", small.Remove(at.Index, at.Length).Insert(at.Index, value));
            Outcome outcome = Scratch.Shoal([
                "fit",
                path,
                "--out",
                _scratch["out"],
                .. i % 10 == 0 ? [] : new[] { "--no-report" },
            ]);
            Assert.True(
                outcome.Code != 1,
                $"{value} after '{small[small.LastIndexOf('#', at.Index)..at.Index]}': {outcome.Error}"
            );
            codes.Add(outcome.Code);
        }

        Assert.Superset(new HashSet<int> { 0, 2 }, codes);
    }

    [Theory]
    [MemberData(nameof(AsapReferenceTests.Cases), MemberType = typeof(AsapReferenceTests))]
    public void Init_converts_a_file_without_changing_its_fit(string name)
    {
        Needs.Shared();
        string original = Repository.Reference("asap", name, "input.dat");
        Assert.Equal(0, Scratch.Shoal("init", original, "--out", _scratch.Root).Code);
        AgeStructuredFit before = ModelFile.ReadAgeStructured(original).Fit();
        AgeStructuredFit after = ModelFile.ReadAgeStructured(_scratch["model.toml"]).Fit();
        AssertClose(before.Objective, after.Objective, 1e-11);
        Assert.All(before.Quantities, entry =>
            AssertClose(entry.Value.Value, after.Quantities[entry.Key].Value, 1e-6, 0, entry.Key)
        );
        Assert.Equal(2, Scratch.Shoal("init", original, "--out", _scratch.Root).Code);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(8)]
    public void A_results_folder_repeats_its_fit_from_either_of_its_model_files(int seed)
    {
        AgeStructuredModel model = Simulate(Random(seed), 1, "first_year=").Aged with { HasConstants = false };
        AgeStructuredFit fit = model.Fit();
        ResultsFolder.Write(_scratch["out"], fit);
        AssertClose(fit.Objective, ModelFile.ReadAgeStructured(_scratch["out/model.toml"]).Fit().Objective, 1e-11);
        AssertClose(
            fit.Quantities["ssb_last"].Value,
            ModelFile.ReadAgeStructured(_scratch["out/asap.dat"]).Fit().Quantities["ssb_last"].Value,
            1e-4
        );
        JsonElement summary = _scratch.Json("out/summary.json");
        AssertClose(
            summary.Number("objective", "total"),
            summary.At("objective", "components").EnumerateObject().Sum(part => part.Value.GetDouble()),
            1e-12
        );
        Assert.Equal(
            fit.Years.Over("ssb").Select(row => row.Se),
            _scratch.Table("out/years.csv").Where(row => row["quantity"] == "ssb").Select(row => row["se"].ToNumber())
        );
    }

    [Theory]
    [InlineData(
        "cannot close a fishery",
        "simulation.f.Trawl.1=0",
        "simulation.f.Trawl.9=0",
        "simulation.f.Trawl.20=0"
    )]
    [InlineData("needs an index", "data.indices=[]")]
    public void What_ASAP_has_no_form_for_is_restated_with_the_same_fit(string note, params string[] overrides)
    {
        AgeStructuredModel model = Simulate(Small, 1, overrides).Aged;
        string text = AsapWriter.Write(model)!;
        AgeStructuredModel restated = AsapReader.Read(text, "a.dat");
        Assert.Contains(note, text);
        Assert.NotEmpty(restated.Indices);
        Assert.All(model.Fit().Years.Over("ssb").Zip(restated.Fit().Years.Over("ssb")), pair =>
            AssertClose(pair.First.Estimate, pair.Second.Estimate, 1e-3)
        );
    }

    [Fact]
    public void A_model_file_changes_only_what_it_names_in_its_base()
    {
        _scratch.Write("stock.dat", Written);
        AgeStructuredModel plain = ModelFile.ReadAgeStructured(_scratch["stock.dat"]);
        AgeStructuredModel changed = ModelFile.ReadAgeStructured(
            _scratch.Write(
                "model.toml",
                "base = \"stock.dat\"\n[data]\nlast_year = 2000\nindices = [\"Survey\"]\n[biology]\nnatural_mortality = 0.2\n[recruitment]\nsteepness = 0.9\n[indices.Survey]\nweight = 2\nage_weight = 0.5"
            )
        );
        Assert.Equal(
            (true, 2000, 0.2, 0.9, false),
            (
                changed.FollowsAsap,
                changed.LastYear,
                changed.Biology.Mortality[3][2],
                changed.Recruitment.Steepness.Value,
                changed.Recruitment.Steepness.IsEstimated
            )
        );
        Assert.Equal((2, 40), (Assert.Single(changed.Indices).Data.Weight, changed.Indices[0].Data.SampleSizes[0]));
        Assert.Equal(plain.Fleets[0].Landings.Totals[..11], changed.Fleets[0].Landings.Totals);
        Assert.Equal(
            0,
            Scratch
                .Shoal(
                    "project",
                    _scratch["model.toml"],
                    "--out",
                    _scratch["out"],
                    "--no-report",
                    "--set",
                    "projection.draws=200"
                )
                .Code
        );
    }

    [Fact]
    public void Growth_by_sex_gives_the_weights_of_the_albacore_case()
    {
        Needs.Shared();
        Biology theirs = ModelFile
            .ReadAgeStructured(Repository.Reference("asap", "albacore-simulated", "input.dat"))
            .Biology;
        Biology ours = ModelFile
            .ReadAgeStructured(Path.Combine(Repository.Root, "studies", "albacore-weighting", "truth.toml"))
            .Biology;
        Assert.All(
            theirs
                .CatchWeights[0]
                .Concat(theirs.SpawningWeights![0])
                .Concat(theirs.JanuaryWeights[0])
                .Zip(ours.CatchWeights[0].Concat(ours.SpawningWeights![0]).Concat(ours.JanuaryWeights[0])),
            pair => AssertClose(pair.First, pair.Second, 5e-5)
        );
        Assert.Equal(0.25, ours.Maturity[0][5]);
    }

    [Theory]
    [InlineData("Age samples\nYear,age_1,age_2,3,4+\n2001,5,3,1,1\n2002,6,3,1,0\n2003,NA,NA,NA,NA\n")]
    [InlineData("年份;3龄;2龄;1龄\r\n2002;1,0;3,0;6,0\r\n2001;2,0;3,0;5,0\r\n")]
    [InlineData("X1\tX2\tX3\tyear\tn\n5\t3\t2\t2001\t9\n6\t3\t1\t2002\t9\n")]
    public void Tables_of_ages_are_read_as_people_write_them(string table)
    {
        double[][] ages = ModelFile.ReadAgeStructured(Files(table)).Fleets[0].Landings.AtAge;
        Assert.Equal(
            [
                [5, 3, 2],
                [6, 3, 1],
                [0, 0, 0],
            ],
            ages[..3]
        );
    }

    [Theory]
    [InlineData("Year,1,2\n2001,5,3\n", "", "ages.csv: there is no column for age 3")]
    [InlineData("Year,1,2,3\n2001,5,,2\n", "", "ages.csv, line 2, column '2': other ages of this year have values")]
    [InlineData("Year,1,2,3\n2001,5,-3,2\n", "", "ages.csv, line 2, column '2': expected zero or more")]
    [InlineData("Year,0,1,2,3\n2001,1,5,3,2\n", "", "younger than the model's first age")]
    [InlineData("Year,1,2,3,other\n2001,5,3,2,10\n", "", "line 1, column 'other': each column must be a different age")]
    [InlineData(Ages + "2001,1,1,1\n", "", "line 4, column '1': 2001 has a row already, on line 2")]
    [InlineData(
        Ages,
        "fleets.Fleet.sample_size=",
        "model.toml, line 11: fleets.Fleet: the ages of 2001 have no sample size"
    )]
    [InlineData(Ages, "fleets.Fleet.cv=", "fleets.Fleet.cv: the value for 2001 has no CV")]
    [InlineData(Ages, "fleets.Flet.cv=0.1", "Did you mean 'Fleet'?")]
    [InlineData(Ages, "fleets.Fleet.selectivity=early", "there is no [selectivity.early]")]
    [InlineData(Ages, "selectivity.Flet.a50=2", "selectivity.Flet: nothing uses this curve")]
    [InlineData(Ages, "selectivity.Fleet.values=[1, 1]", "needs 3 values, one for each age")]
    [InlineData(Ages, "recruitment.steepness=", "recruitment.steepness: there is no default")]
    [InlineData(Ages, "recruitment.steepness=1.2", "cannot be above 1")]
    [InlineData(Ages, "recruitment.R0={ cv = 0.5 }", "on which its penalty is centred")]
    [InlineData(Ages, "biology.maturity=[0, 50, 100]", "expected from 0 to 1")]
    [InlineData(Ages, "biology.natural_mortality=0", "expected above zero")]
    [InlineData(Ages, "biology.weight=", "there are no weights at age")]
    [InlineData(Ages, "data.last_year=2009", "'Fleet' has no catch in 2009")]
    [InlineData(Ages, "indices.Survey.cv=0.2", "indices.Survey: has no values")]
    [InlineData(Ages, "simulation.f=0.2", "this is for truth = \"stated\"")]
    [InlineData(Ages, "parameters.K=5", "there is no such key")]
    public void A_fault_is_refused_with_its_place(string ages, string change, string message)
    {
        Outcome outcome = _scratch.Fit([Files(ages), .. change.Length == 0 ? [] : new[] { "--set", change }]);
        Assert.Equal((2, false), (outcome.Code, Directory.Exists(_scratch["out"])));
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_table_saved_as_dat_is_still_a_table() =>
        Assert.Contains(
            "B/Bmsy in 2008",
            _scratch.Fit(_scratch.Write("catch.dat", "# tonnes\n" + Scratch.Catch)).Out,
            StringComparison.Ordinal
        );

    [Fact]
    public void The_schema_in_the_docs_is_the_one_that_init_writes()
    {
        Assert.Equal(0, Scratch.Shoal("init", _scratch.Write("stock.dat", Written), "--out", _scratch.Root).Code);
        Assert.Equal(
            File.ReadAllText(Path.Combine(Repository.Root, "docs", "age-structured.schema.json")),
            _scratch.Read("age-structured.schema.json")
        );
    }

    [Fact]
    public void The_example_has_the_data_of_its_truth_and_finds_it()
    {
        string folder = Path.Combine(Repository.Root, "examples", "ages");
        SimulatedData simulated = Simulate(File.ReadAllText(Path.Combine(folder, "truth.toml")));
        AgeStructuredFit fit = ModelFile.ReadAgeStructured(Scratch.Example("ages")).Fit();
        Assert.All(simulated.Aged.Fleets[0].Landings.Totals.Zip(fit.Model.Fleets[0].Landings.Totals), pair =>
            AssertClose(pair.First, pair.Second, 5e-4)
        );
        Assert.All(["MSY", "B_Bmsy_last", "F_Fmsy_last"], name =>
            Assert.True(fit.IntervalOf(name).Covers(simulated.Truth[name]), name)
        );
    }

    private static JsonSerializerOptions Options { get; } =
        new() { NumberHandling = System.Text.Json.Serialization.JsonNumberHandling.AllowNamedFloatingPointLiterals };

    [GeneratedRegex("#.*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"(?<=^[^#\n]*)(?<![^ \n])[-\d][^ \n]*", RegexOptions.Multiline)]
    private static partial Regex Number();

    private string Files(string ages)
    {
        _scratch.Write("catch.csv", Scratch.Catch);
        _scratch.Write("ages.csv", ages);
        return _scratch.Write("model.toml", Model);
    }
}
