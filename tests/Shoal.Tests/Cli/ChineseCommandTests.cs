using System.Text.RegularExpressions;
using Shoal.Cli;

namespace Shoal.Tests.Cli;

public sealed class ChineseCommandTests : IDisposable
{
    private const string Han = @"\p{IsCJKUnifiedIdeographs}";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>
    /// No line has two English words in a row, a hole that was not filled, or a space within Chinese. What is in quotes, in a
    /// formula's brackets or from TOML's parser is not Shoal's to translate.
    /// </summary>
    internal static void AssertChinese(string text) =>
        Expect.None(
            text.Split('\n')
                .Where(line =>
                    Regex.IsMatch(
                        Regex.Replace(line, "“[^”]*”|\"[^\"]*\"|'[^']*'|（解析器的原文.*|shoal [a-z]+( [a-z/])?", "_"),
                        $@"(?<![\w./-])[A-Za-z][a-z]* [a-z]{{2,}}\b(?![_(./]| =)|^(Error|Warning)|\{{-?\d\}}|(?<!^ *#)(?<=^\S.*)[{Han}，。：；] [{Han}]"
                    )
                )
        );

    [Theory]
    [InlineData("")]
    [InlineData("--help")]
    [InlineData("fit --help")]
    [InlineData("init -h")]
    [InlineData("check --help")]
    [InlineData("project --help")]
    [InlineData("simulate --help")]
    [InlineData("experiment --help")]
    public void Help_has_the_same_options_and_commands(string line)
    {
        string[] args = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Outcome chinese = Scratch.Shoal([.. args, "--language", "zh"]);
        Assert.Equal((0, ""), (chinese.Code, chinese.Error));
        Assert.Equal(chinese, Scratch.In("zh", args));
        Assert.Contains("用法：", chinese.Out);
        AssertChinese(chinese.Out);
        Assert.Equal(Names(Scratch.Shoal(args)), Names(chinese));

        static string[] Names(Outcome help) =>
            [
                .. Regex
                    .Matches(help.Out, @"(?m)^  (?:-., )*(--[a-z-]+( <\S+>)?|<\w+>|(?!shoal)[a-z]+) ")
                    .Select(name => name.Groups[1].Value)
                    .Order(),
            ];
    }

    [Theory]
    [InlineData("fti", "你是不是想写“fit”？")]
    [InlineData("fit", "没有给出文件。请参阅“shoal fit --help”。")]
    [InlineData("fit a.csv --sed 1", "没有“--sed”这个选项。")]
    [InlineData("fit a.csv --seed x", "--seed 的取值应为整数，而不是“x”。")]
    [InlineData("fit a.csv --out", "--out 后面缺少取值。")]
    [InlineData("fit a.csv --language", "--language 后面缺少取值。")]
    [InlineData("fit a.csv --out a --out b", "--out 只能有一个取值。")]
    [InlineData("fit a.csv --threads 0", "--threads 必须至少为 1")]
    [InlineData("fit a.csv --language fr", "--language 没有“fr”这个取值。")]
    [InlineData("init a.csv --model cpu", "--model 不能取“cpu”。你是不是想写“cpue”？")]
    [InlineData("fit absent.toml", "找不到文件“absent.toml”。")]
    [InlineData("experiment a.toml --shard 3", "--shard 的写法是 I/N")]
    [InlineData("experiment a.toml --slurm --gather", "--slurm 和 --gather 不能同时使用。")]
    public void A_bad_command_line(string line, string expected) =>
        AssertRefused(Scratch.In("zh", line.Split(' ')), expected);

    [Fact]
    public void The_option_overrides_the_variable_and_a_bad_variable_is_refused()
    {
        Assert.StartsWith("Error: ", Scratch.In("zh", "fit", "--language", "en").Error);
        Assert.StartsWith("错误：", Scratch.In("fr", "--language=zh", "fit").Error);
        Assert.StartsWith("错误：", Scratch.In("zh_CN ", "fit").Error);
        Assert.StartsWith("Error: ", Scratch.In("", "fit").Error);
        Outcome refused = Scratch.In("fr", "--help");
        Assert.Equal(2, refused.Code);
        Assert.Contains("SHOAL_LANGUAGE is 'fr'. The choices are en, English, and zh, Chinese.", refused.Error);
    }

    [Theory]
    [InlineData("unit = “t”", "第 4 行，第 8 列：不符合 TOML 语法。请使用英文直引号")]
    [InlineData("stok = 1", "model.toml，第 4 行：data.stok：没有这个设置项。你是不是想写“stock”？")]
    [InlineData("K = 1", "它应写在 [parameters] 之下。")]
    [InlineData("first_year = 'Year'", "实际却是文本 \"Year\"。")]
    [InlineData("[parameters]\nr = { prior = 'beta', mean = 0.5, cv = 3 }", "cv 必须小于 1。")]
    [InlineData("[indices.Survey]\nq_trend = 1e300", "固定值必须为")]
    [InlineData("[sampler]\ndraws = 1", "第 5 行：sampler.draws：有 4 条链时必须为 10 至 500,000，而不是 1。")]
    [InlineData("[dynamics]\ncurve = 'shaefer'", "你是不是想写“schaefer”？")]
    [InlineData("[[dynamics.depletion]]\nmedian = 0.5", "缺少“year”。")]
    public void A_bad_setting(string text, string expected) =>
        AssertRefused(_scratch.Fit(_scratch.Model(text), "--language", "zh"), expected);

    [Theory]
    [InlineData("2004,130", "2004,Year", "catch.csv，第 5 行，列 'Fleet'：“Year”不是数。")]
    [InlineData("2004,130", "2004,", "“Fleet”在 2004 年的渔获量缺失。")]
    [InlineData("2004,130", "2004,-1", "-1 是负数。")]
    [InlineData("2004,130", "2003,130", "2003 还出现在第 4 行。")]
    [InlineData("2004,130", "2004,1,300", "这一行有 3 个值，而表头有 2 个列名。")]
    [InlineData("2004,130", "2004,\"130", "引号")]
    [InlineData("Year,Fleet\n", "", "没有表头")]
    public void A_bad_table(string old, string replacement, string expected) =>
        AssertRefused(
            _scratch.Fit(_scratch.Model(catches: Scratch.Catch.Replace(old, replacement)), "--language", "zh"),
            expected
        );

    [Theory]
    [InlineData("[vary]\n'parameters.m' = []", "没有任何水平。")]
    [InlineData("[vary]\n'checks.peels' = [1, 2]", "[vary] 不能更改 [checks]")]
    [InlineData(
        "replicates = 2\n[loop]\nyears = 4\n[procedures.A]\ninterval = 0\nrule = { fmsy_multiple = 1 }",
        "必须为 1 至 100 年"
    )]
    public void A_bad_experiment(string text, string expected) =>
        AssertRefused(_scratch.Experiment(text, "--language", "zh"), expected);

    /// <summary>init reads a file as fit does, and also gives its notes and guesses, without the time of a fit.</summary>
    [Fact]
    public void Files_that_have_troubled_users_get_no_English()
    {
        Needs.Shared();
        string faults = Path.Combine(Repository.SharedFolder, "faults");
        Assert.SkipUnless(Directory.Exists(faults), $"Skipped: it needs {faults}.");
        string catches = _scratch.Write("catch.csv", Scratch.Catch);
        AssertChinese(
            string.Concat(
                from file in Directory.GetFiles(faults, "*", SearchOption.AllDirectories).Index()
                where Path.GetExtension(file.Item) is ".csv" or ".xlsx"
                let beside = Path.Combine(Path.GetDirectoryName(file.Item)!, "catch.csv")
                from files in new string[][] { [file.Item], [File.Exists(beside) ? beside : catches, file.Item] }
                let outcome = Scratch.In("zh", ["init", .. files, "--out", _scratch[$"{file.Index}-{files.Length}"]])
                select outcome.Out + outcome.Error
            )
        );
    }

    [Theory]
    [InlineData("simulated/catch.csv simulated/cpue.csv")]
    [InlineData("../studies/illex/simulated-logbook.csv --model cpue")]
    public void Init_writes_the_same_settings_with_Chinese_comments(string line)
    {
        string[] args =
        [
            "init",
            .. line.Split(' ')
                .Select(word => word.Contains('/') ? Path.Combine(Repository.Root, "examples", word) : word),
        ];
        Assert.Equal(0, Scratch.Shoal([.. args, "--out", _scratch["en"]]).Code);
        AssertChinese(Scratch.In("zh", [.. args, "--out", _scratch["zh"]]).Out);
        string chinese = _scratch.Read("zh/model.toml");
        Assert.Contains("GUESS（猜测）：", chinese);
        AssertChinese(chinese);
        Assert.Equal(Settings(_scratch.Read("en/model.toml")), Settings(chinese));

        static string Settings(string text) => Regex.Replace(text, "# .*", "");
    }

    [Fact]
    public void Results_and_their_record_are_the_same_in_both_languages_and_tables_line_up()
    {
        string model = _scratch.Model("[checks]\npeels = 2", Scratch.Catch.Replace(',', ';'));
        string[] args = ["fit", model, "--no-report", "--set", "checks.peels=3", "--set", "sampler.draws=50", "--out"];
        Scratch.Shoal([.. args, _scratch["en"]]);
        Outcome chinese = Scratch.In("zh", [.. args, _scratch["zh"]]);
        Assert.Equal(_scratch.Contents("en"), _scratch.Contents("zh"));
        Assert.DoesNotMatch(Han, _scratch.Read("zh/run.json"));
        Assert.Contains("以分号分隔", chinese.Error);
        Assert.Contains("警告：--set checks.peels=3：checks.peels 不起作用", chinese.Error);
        AssertChinese(chinese.Out + chinese.Error);
        Assert.Single(
            chinese
                .Out.Split(Environment.NewLine)
                .Where(row => row.StartsWith("  ", StringComparison.Ordinal))
                .Select(Terminal.Width)
                .Distinct()
        );
    }

    [Fact]
    public void A_run_that_failed_in_an_English_shard_is_explained_in_Chinese()
    {
        const string Text = "[vary]\n'data.catch' = ['catch.csv', 'bad.csv']";
        _scratch.Write("bad.csv", Scratch.Catch.Replace("130", "x"));
        Assert.Contains("'x' is not a number", _scratch.Experiment(Text, "--shard", "1/1").Error);
        _scratch.Experiment(Text, "--gather", "--report", "--language", "zh");
        Assert.Contains("“x”不是数", _scratch.Read("out/report.html"));
        Assert.Contains("'x' is not a number", _scratch.Read("out/runs.csv"));
    }

    [Fact]
    public async Task Progress_is_in_Chinese_and_is_wiped_to_its_full_width()
    {
        using var error = new StringWriter();
        var terminal = new Terminal(TextWriter.Null, error, IsInteractive: true) { Language = Language.Chinese };
        using (var progress = new ProgressLine(terminal, TimeSpan.Zero))
        {
            await Task.Run(
                () => Designs.Simulated("schaefer").Fit(new RunOptions { Progress = progress }),
                TestContext.Current.CancellationToken
            );
        }

        string[] lines = error.ToString().Split('\r');
        Assert.EndsWith("% 正在预热", lines[1]);
        Assert.Equal(new string(' ', lines.Max(Terminal.Width)), lines[^2]);
    }

    private static void AssertRefused(Outcome outcome, string expected)
    {
        Assert.Equal(2, outcome.Code);
        Assert.StartsWith("错误：", outcome.Error);
        Assert.Contains(expected, outcome.Error);
        AssertChinese(outcome.Error);
    }
}
