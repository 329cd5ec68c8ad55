using System.Text;
using System.Text.Json;
using Shoal.Cpue;
using Shoal.Files;

namespace Shoal.Tests.Cpue;

public sealed class CpueCommandTests : IDisposable
{
    private static readonly Haul[] Hauls = new Fishery { Abundance = [9, 9, 8, 7, 6, 5, 5, 6], PerYear = 40 }.Simulate(
        1
    );
    private static readonly string Text = Fishery.Csv(Hauls);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_results_folder_repeats_its_run_and_its_index_feeds_a_production_model()
    {
        _scratch.Write("grid.csv", "lat,area\n-45,1\n-46,2\n");
        Assert.Equal(
            0,
            _scratch
                .Fit(Model(), "--set", "data.grid=" + _scratch["grid.csv"], "--set", "cpue.correlation=exponential")
                .Code
        );
        Assert.Equal(
            0,
            Scratch
                .Shoal("fit", _scratch["out/model.toml"], "--out", _scratch["again"], "--no-report", "--threads", "1")
                .Code
        );
        Assert.Equal(_scratch.Contents("out"), _scratch.Contents("again"));
        JsonElement summary = _scratch.Json("out/summary.json");
        Extensions.AssertClose(
            summary.Number("aic"),
            2 * (summary.Number("objective", "total") + summary.Number("parameters")),
            1e-12
        );
        Extensions.AssertClose(
            summary.Number("objective", "total"),
            summary.At("objective", "components").EnumerateObject().Sum(part => part.Value.GetDouble()),
            1e-12
        );

        Data.Series index = ModelFile.ReadCpue(_scratch["out/model.toml"]).Fit().Index;
        string production = _scratch.Model();
        string[][] ways =
        [
            ["data.index=out/model.toml"],
            ["data.index=out/index.csv", "data.covariance=out/covariance.csv"],
            ["data.index=out/index.csv", "data.se=out/se.csv"],
        ];
        foreach ((int way, string[] settings) in ways.Index())
        {
            Data.Series read = ModelFile
                .ReadProduction(
                    production,
                    settings.Select(setting => setting.Replace("=", $"={_scratch.Root}/", StringComparison.Ordinal))
                )
                .Data.Indices.Single();
            Assert.Equal(
                (index[2003], index.StandardError(2003), way < 2 ? index.Covariance(2002, 2005) : 0),
                (read[2003], read.StandardError(2003), read.Covariance(2002, 2005))
            );
        }
    }

    [Fact]
    public void An_assessment_repeats_from_its_folder_and_carries_the_CPUE_model_s_warnings()
    {
        Model(Text + "2003-02-01,V01,-60,-45,12,0,5\n");
        Assert.Equal(0, _scratch.Fit(_scratch.Model(), "--set", $"data.index={_scratch["cpue.toml"]}").Code);
        Assert.Contains("The model of 'CPUE': Of 3", _scratch.Read("out/summary.json"), StringComparison.Ordinal);
        Scratch.Shoal("fit", _scratch["out/model.toml"], "--out", _scratch["again"], "--no-report");
        Assert.Equal(_scratch.Contents("out"), _scratch.Contents("again"));
    }

    [Fact]
    public void A_CPUE_model_among_data_files_gives_its_index_with_its_covariance()
    {
        string model = Model();
        string catches = _scratch.Write("catch.csv", Scratch.Catch);
        Assert.Equal(0, Scratch.Shoal("init", catches, model, "--out", _scratch["stock"]).Code);
        Assert.Equal(
            ModelFile.ReadCpue(model).Fit().Index.Covariance(2002, 2005),
            ModelFile.ReadProduction(_scratch["stock/model.toml"]).Data.Indices.Single().Covariance(2002, 2005)
        );
    }

    [Theory, InlineData("great-circle", true), InlineData("euclidean", false)]
    public void A_range_in_the_wrong_unit_is_warned_of(string distance, bool isWarned) =>
        Assert.Equal(
            isWarned,
            ModelFile
                .ReadCpue(Model(), "cpue.correlation=exponential", "cpue.range=0.5", $"cpue.distance={distance}")
                .Fit()
                .Warnings.Any(warning => warning.StartsWith("The range that", StringComparison.Ordinal))
        );

    [Fact]
    public void Rows_that_cannot_be_used_are_counted_by_cause()
    {
        string extra =
            "2003-02-01,V01,-60,NA,12,5,5\n2003-02-01,V01,-60,-999,12,5,5\n2003-13-45,V01,-60,-45,12,5,5\n2003-02-01,,-60,-45,12,5,5\n2003-02-01,V01,-60,-45,12,0,5\n2003-02-01,V01,-60,-45,12,5,-2\n2003-02-01,V01,-60,-45,12,5,0\n2003-09-01,V01,-60,-45,12,5,\nTotal,,,,,many,\n";
        CpueFit fit = ModelFile.ReadCpue(Model(Text + extra), "cpue.zeros=drop").Fit();
        Assert.Equal(
            "the year or date is missing or unreadable 1; catch is missing 1; lat is missing 2; vessel is missing 1; effort is zero or negative 1; catch/effort is negative 1; catch/effort is zero 1",
            string.Join("; ", fit.Excluded.Select(cause => $"{cause.Key} {cause.Value}"))
        );
        Assert.Contains(fit.Warnings, warning =>
            warning.Contains("factor(month) is left with no record of 9", StringComparison.Ordinal)
        );
        Assert.Equal(ModelFile.ReadCpue(Model()).Fit().Aic, fit.Aic);
    }

    [Theory]
    [InlineData(
        "2003-02-01,V01,-60,-45,12,5,0",
        "",
        "cpue.family: a lognormal model has no zeros. In 1 record catch/effort is zero (line 2)."
    )]
    [InlineData("2003-02-01,V01,-60,45X,12,5,1", "", "logbook.csv, line 2, column 'lat': '45X' is not a number")]
    [InlineData(
        "2003-02-01,V01,-60,-45,12,5,1,234",
        "",
        "logbook.csv, line 2: there are 8 values, but the header has 7 names"
    )]
    [InlineData("", "cpue.formula=catch ~ factor(yaer) + depth", "cpue.formula: at character 16, 'yaer) + depth'")]
    [InlineData("", "cpue.family=poisson", "'poisson' is not known")]
    [InlineData("", "cpue.coordinates=[\"lon\", \"north\"]", "cpue.coordinates: there is no column 'north'")]
    [InlineData("", "index.at.month=11", "factor(month) has a level that no record has")]
    [InlineData("", "cpue.formula=catch ~ log(catch)", "no error to estimate")]
    [InlineData("", "data.first_year=2050", "no record can be used")]
    [InlineData("", "parameters.r=1", "there is no such key")]
    public void Bad_input_names_its_place_and_writes_nothing(string row, string setting, string expected)
    {
        Outcome outcome = _scratch.Fit([
            Model(Text.Replace("catch\n", $"catch\n{row}\n", StringComparison.Ordinal)),
            .. setting.Length == 0 ? [] : new[] { "--set", setting },
        ]);
        Assert.Equal(2, outcome.Code);
        Assert.Contains(expected, outcome.Error, StringComparison.Ordinal);
        Assert.False(Directory.Exists(_scratch["out"]));
    }

    [Fact]
    public void A_logbook_reads_alike_however_it_was_saved()
    {
        double expected = ModelFile.ReadCpue(Model()).Fit().Aic;
        string[] lines = Text.TrimEnd().Split('\n');
        string[] variants =
        [
            Text.Replace(',', ';').Replace('.', ','),
            $"Jigging logbook\n\n{Text.Replace(',', '\t')}Source: simulated\n",
            string.Join(
                '\n',
                lines.Select((line, i) => i == 0 ? line.Replace(',', ' ') : $"\"{i}\" {line.Replace(',', ' ')}")
            ),
            string.Join(
                "\r\n",
                lines.Select(
                    (line, i) =>
                        i == 0 ? line.ToUpperInvariant() : $"{line[8..10]}/{line[5..7]}/{line[..4]} 21:30{line[10..]}"
                )
            ),
            string.Join(
                '\n',
                lines.Select((line, i) => i == 0 ? $"Year,Month{line[4..]}" : $"{line[..4]},{line[5..7]}{line[10..]}")
            ),
        ];
        Assert.All(variants, text =>
            Extensions.AssertClose(expected, ModelFile.ReadCpue(Model(text)).Fit().Aic, 1e-12)
        );
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        _scratch.Write(
            "logbook.csv",
            Encoding
                .GetEncoding("GBK")
                .GetBytes(string.Join('\n', ["作业日期,船名,经度,纬度,水温,作业时间（小时）,产量", .. lines[1..]]))
        );
        Assert.Equal(
            expected,
            ModelFile
                .ReadCpue(
                    _scratch["cpue.toml"],
                    "cpue.formula=产量／作业时间～factor（年份）＋factor(月份)＋纬度＋（1｜船名）"
                )
                .Fit()
                .Aic
        );
    }

    [Fact]
    public void Any_small_or_damaged_logbook_gives_a_sound_report_or_a_message()
    {
        var random = new RandomStream(1);
        string[] damage = ["", "NA", "0", "0", "0", "-1", "1e300", "x", "-999", "1e-300", "400", "\"", "2002"];
        int reported = 0;
        for (int i = 0; i < 150; i++)
        {
            var fishery = new Fishery
            {
                Abundance = [.. Enumerable.Repeat(5.0, 1 + (i % 3))],
                PerYear = random.Pick([2, 5, 12, 30]),
                Grain = random.Pick([0.001, 1, 50]),
                HasZeros = i % 5 > 1,
            };
            IEnumerable<string> lines = Fishery
                .Csv(fishery.Simulate(i))
                .Split('\n')
                .Select(line =>
                    string.Join(
                        ',',
                        line.Split(',').Select(cell => random.Uniform() < 0.01 ? random.Pick(damage) : cell)
                    )
                );
            string[] settings =
            [
                $"cpue.family={CpueWords.Families[i % 5].Word}",
                $"cpue.correlation={(i % 5 is 0 or 2 ? random.Pick(CpueWords.Correlations).Word : "none")}",
                $"cpue.formula=catch / effort ~ {random.Pick(["1", "factor(year)", "factor(year) * lat", "year + bin(sst, 1)", "factor(year) + spline(lon, 2) + (1 | month)"])}",
            ];
            try
            {
                CpueFit fit = ModelFile.ReadCpue(Model(string.Join('\n', lines)), settings).Fit(new() { Threads = 1 });
                Svg.AssertSound(
                    Shoal
                        .Files.Results.ResultFiles.Of(new Shoal.Fits.FitFindings(fit), Shoal.Reports.Report.Create(fit))
                        .Where(file => file.Path.Contains(".svg") || file.Path.Contains(".html"))
                );
                reported++;
            }
            catch (InputException error)
            {
                Assert.NotEmpty(error.Message);
            }
        }

        Assert.InRange(reported, 60, 149);
    }

    [Fact]
    public void Models_that_lose_different_rows_are_ranked_only_once_they_share_them()
    {
        File.Copy(Model(Text + "2003-02-01,V01,-60,-45,NA,5,5\n"), _scratch["model.toml"]);
        const string Experiment =
            "[vary]\n\"cpue.formula\" = [\"catch ~ factor(year)\", \"catch ~ factor(year) + sst\"]";
        _scratch.Experiment(Experiment);
        Assert.All(_scratch.Table(), run => Assert.Empty(run["delta_AIC"]));
        _scratch.Experiment(Experiment, "--set", "data.complete=sst");
        Assert.Single(_scratch.Table(), run => run["delta_AIC"] == "0");
    }

    [Fact]
    public void An_experiment_ranks_terms_families_and_correlations_on_one_scale_but_not_across_data()
    {
        File.Copy(Model(), _scratch["model.toml"]);
        Outcome outcome = _scratch.Experiment(
            """
            [vary]
            form = [
                { name = "plain" },
                { name = "spatial", cpue.correlation = "exponential" },
                { name = "gamma", cpue.family = "gamma" },
                { name = "offset", cpue.formula = "catch ~ factor(year) + offset(log(effort))" },
                { name = "restricted", cpue.method = "REML" },
                { name = "shorter", data.last_year = 2006 },
            ]
            """
        );
        Assert.Equal(0, outcome.Code);
        Dictionary<string, string>[] runs = _scratch.Table();
        Assert.Equal(["1", "1", "1", "1", "2", "3"], runs.Select(run => run["data_set"]));
        Assert.Equal(["spatial"], runs.Where(run => run["delta_AIC"] == "0").Select(run => run["form"]));
        Assert.Equal(
            ModelFile.ReadCpue(_scratch["model.toml"], "cpue.family=gamma").Fit().Aic,
            runs[2]["AIC"].ToNumber()
        );
    }

    [Fact]
    public void An_assessment_s_experiment_is_run_again_when_the_logbook_changes()
    {
        Model();
        string experiment = "[set]\n\"data.index\" = \"cpue.toml\"\n[vary]\n\"parameters.m\" = [2]";
        _scratch.Experiment(experiment);
        Assert.Contains("Resuming", _scratch.Experiment(experiment).Error, StringComparison.Ordinal);
        Model(Fishery.Csv(Hauls[1..]));
        Assert.Contains("have changed", _scratch.Experiment(experiment).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Init_writes_a_model_that_fits_with_the_schema_of_the_manual()
    {
        Assert.Equal(
            0,
            Scratch.Shoal("init", _scratch.Write("logbook.csv", Text), "--model", "cpue", "--out", _scratch.Root).Code
        );
        Assert.Equal(0, _scratch.Fit(_scratch["model.toml"]).Code);
        Assert.Equal(
            File.ReadAllText(Path.Combine(Repository.Root, "docs", "cpue.schema.json")),
            _scratch.Read("cpue.schema.json")
        );

        Assert.Contains(
            "this command is for an assessment",
            Scratch.Shoal("project", _scratch["model.toml"], "--out", _scratch["other"]).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task The_report_shows_every_figure_legibly_and_keeps_users_text_as_text()
    {
        Needs.Browser();
        Haul[] hauls = new Fishery { HasZeros = true, PerYear = 50 }.Simulate(3);
        string model = Model(
            Fishery
                .Csv(hauls)
                .Replace("V0", "=<script>舟渔", StringComparison.Ordinal)
                .Replace("sst", "<b>水温", StringComparison.Ordinal)
        );
        string[] settings =
        [
            "cpue.formula=catch / effort ~ factor(year) + factor(month) * lat + spline(`<b>水温`, 3) + (1 | vessel)",
            "cpue.family=delta-lognormal",
            "cpue.correlation=exponential",
        ];
        Assert.Equal(
            0,
            Scratch
                .Shoal([
                    "fit",
                    model,
                    "--out",
                    _scratch["out"],
                    .. settings.SelectMany(setting => new[] { "--set", setting }),
                ])
                .Code
        );
        await using Browsing report = await Browsing.Open(_scratch["out/report.html"]);
        Assert.Equal(
            "index effects interaction-1 interaction-2 influence steps residuals effort-map residual-map variogram".Split(
                ' '
            ),
            await report.All("figure", "e.id.slice(7)")
        );
        Assert.Contains("<b>水温", await report.All("svg text"));
        Assert.DoesNotContain(
            ",=<script>",
            _scratch.Read("out/effects.csv") + _scratch.Read("out/data/records.csv"),
            StringComparison.Ordinal
        );

        Assert.Equal(
            0,
            Scratch
                .Shoal(
                    "experiment",
                    Path.Combine(Repository.Root, "studies", "illex", "logbook-experiment.toml"),
                    "--out",
                    _scratch["runs"]
                )
                .Code
        );
        await using Browsing comparison = await Browsing.Open(_scratch["runs/report.html"]);
        Assert.Equal(
            "exponential",
            _scratch.Table("runs/runs.csv").Single(run => run["delta_AIC"] == "0")["cpue.correlation"]
        );
    }

    private string Model(string? records = null)
    {
        _scratch.Write("logbook.csv", records ?? Text);
        return _scratch.Write(
            "cpue.toml",
            "model = \"cpue\"\n[data]\nrecords = \"logbook.csv\"\n[cpue]\nformula = \"catch / effort ~ factor(year) + factor(month) + lat + (1 | vessel)\"\n"
        );
    }
}
