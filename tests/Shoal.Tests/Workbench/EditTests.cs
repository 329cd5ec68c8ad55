using Shoal.Cli.Workbench;
using Shoal.Cli.Workbench.Forms;
using Shoal.Files.Toml;
using Shoal.Keys;

namespace Shoal.Tests.Workbench;

/// <summary>What a change in a form makes of a user's file.</summary>
public sealed class EditTests
{
    private const string Awkward = """
        # 带鱼 🐟, by the working group
        title = "东海 # not a comment"  # 标题
        parameters.psi = 0.9  # dotted

        [data]  # header
        indices = [
          "A",  # first
          "B",  # second
        ]

        [parameters.r]  # a table of its own
        prior = "lognormal"
        median = 0.2  # from the 2019 meeting
        cv = 0.5

        [[dynamics.depletion]]  # one
        year = 2001
        range = [0.2, 0.6]

        [[dynamics.depletion]]
        year = 2010  # two
        """;

    public static TheoryData<string> Files =>
        [
            "awkward",
            "awkward, with CRLF",
            "examples/simulated/model.toml",
            "examples/ages/model.toml",
            "examples/tuna/assessment.toml",
            "examples/tutorial/closed-loop.toml",
        ];

    [Theory, MemberData(nameof(Files))]
    public void Any_run_of_edits_changes_just_those_keys_and_keeps_every_comment(string name)
    {
        string first = name.StartsWith("awkward", StringComparison.Ordinal)
            ? Awkward.ReplaceLineEndings(name.EndsWith("CRLF", StringComparison.Ordinal) ? "\r\n" : "\n")
            : File.ReadAllText(Path.Combine(Repository.Root, name));
        string[] comments = [.. TomlSource.Comments(first).Select(comment => comment.Trim())];
        Assert.NotEmpty(comments);
        var random = new RandomStream(RandomStream.SeedOf(1, name));
        Setting?[] values =
        [
            null,
            7,
            0.25,
            "鱼 \"#\"",
            Setting.Of([1, 2]),
            Setting.Of(("prior", "gamma"), ("shape", 2)),
        ];
        string text = first;
        for (int step = 0; step < 200; step++)
        {
            text = step % 8 == 0 ? first : text;
            Setting wanted = TomlReader.ReadFile(text, name);
            (string[] path, Setting old) = random.Pick([.. Within(wanted, [])]);
            path =
                path is [] || (old.AsTable is not null && step % 2 == 0)
                    ?
                    [
                        .. path,
                        .. random.Pick<string[]>([
                            ["new"],
                            ["新 表", "x"],
                        ]),
                    ]
                    : path;
            Setting? value = random.Pick(values);
            Overrides.Put(wanted, path, value?.CopyAs(path), wanted.Origin);
            text = TomlEditor.Set(text, name, path, value);
            Assert.Equal(Leaves(wanted), Leaves(TomlReader.ReadFile(text, name)));
            Assert.All(comments, comment => Assert.Contains(comment, text));
            Assert.Equal(first.Contains('\r') ? 0 : text.Count('\n'), text.Replace("\r\n", "").Count('\n'));
        }

        static string[] Leaves(Setting root) =>
            [
                .. Within(root, [])
                    .Where(one => one.Value is { AsTable: null, AsList: null })
                    .Select(one => $"{TomlEditor.Dotted(one.Path)}={TomlText.Of(one.Value)}")
                    .Order(),
            ];
    }

    [Fact]
    public void A_changed_number_leaves_every_other_byte() =>
        Assert.Equal(
            Awkward.Replace("0.2  #", "0.35  #") + "\n",
            TomlEditor.Set(Awkward, "m", ["parameters", "r", "median"], 0.35)
        );

    [Theory]
    [InlineData("projection.years", "１５", "15")]
    [InlineData("dynamics.plim", "０。２５", "0.25")]
    [InlineData("projection.catches", "1000, 2000", "[1000, 2000]")]
    [InlineData("projection.catches", "1000，2000、2500", "[1000, 2000, 2500]")]
    [InlineData("projection.catches", "1,500", "\"1,500\"")]
    [InlineData("projection.catches", "1 500", "\"1 500\"")]
    [InlineData("projection.catches", "100\t200\t300", "[100, 200, 300]")]
    [InlineData("projection.catches", "0 0.2 1", "[0, 0.2, 1]")]
    [InlineData("projection.catches", "100,200,300", "\"100,200,300\"")]
    [InlineData("projection.previous_advice", "1,200,500", "1200500")]
    [InlineData("projection.previous_advice", "700,000", "700000")]
    [InlineData("projection.previous_advice", "1,500", "\"1,500\"")]
    [InlineData("projection.risk.limit", "7%", "0.07")]
    [InlineData("dynamics.plim", "0,5", "\"0,5\"")]
    [InlineData("dynamics.process_error_from", "index", "\"index\"")]
    [InlineData("data.stock", "007", "\"007\"")]
    [InlineData("data.indices", "Survey A, 调查", "[\"Survey A\", \"调查\"]")]
    [InlineData("data.caveats", "Few hauls, and none at night.", "\"Few hauls, and none at night.\"")]
    [InlineData("observation.same_q", "A, B; C, D", "[[\"A\", \"B\"], [\"C\", \"D\"]]")]
    [InlineData("title", "[2024]", "\"[2024]\"")]
    public void What_is_typed_is_read_by_the_shape_of_its_key_and_shown_so_that_it_reads_back(
        string key,
        string typed,
        string toml
    )
    {
        Shape shape = FamilyList.Standard.All[0].Keys.At(key.Split('.'))!;
        Setting value = FieldText.Parse(typed, shape)!;
        Assert.Equal(toml, TomlText.Of(value));
        Assert.Equal(toml, TomlText.Of(FieldText.Parse(FieldText.Show(value, shape), shape)!));
    }

    [Theory]
    [InlineData(
        "",
        "projection.risk.limit",
        "0.1",
        """[[["projection", "risk"], { of = "not-green", limit = 0.4 }]]""",
        """{ risk = { of = "not-green", limit = 0.1 } }"""
    )]
    [InlineData("risk = { limit = 0.1 }", "projection.risk.limit", "", "", "{}")]
    [InlineData(
        "recruitment_years = [1990, 2000]",
        "projection.recruitment_years.1",
        "",
        "",
        """{ recruitment_years = ["", 2000] }"""
    )]
    public void A_table_keeps_its_meaning_when_one_of_its_keys_is_set_or_cleared(
        string before,
        string key,
        string typed,
        string seed,
        string after
    )
    {
        SettingsFile file = SettingsFile.Of(
            "m.toml",
            System.Text.Encoding.UTF8.GetBytes($"[projection]\n{before}\n"),
            FamilyList.Standard
        );
        string text = new FieldEdit(file, new("set", TomlText.Of(key.Split('.')), [typed], "", "", seed, "")).Text;
        Assert.Equal(after, TomlText.Of(TomlReader.ReadFile(text, "m").Section("projection")));
    }

    [Fact]
    public void Every_kind_of_prior_that_a_form_offers_can_be_read_and_keeps_its_centre()
    {
        Shape shape = FamilyList.Standard.All[0].Keys.At("parameters", "psi")!;
        Setting[] others = [.. PriorForms.Like(shape, "psi", PriorCurve.Of(Prior.LogNormal(0.6, 0.1)), 1)];
        Assert.Equal(9, others.Length);
        Assert.All(others, other => AssertClose(0.6, shape.Curve!(other)?.Quantile(0.5) ?? other.Number(), 0.03));
    }

    [Fact]
    public void A_gesture_is_undone_whole_and_nothing_is_written_over_a_change_on_disk()
    {
        using var scratch = new Scratch();
        var folder = new WorkFolder(scratch.Root);
        var history = new History(folder);
        scratch.Write("m.toml", "a = 1");
        history.Write(Read(), "a = 2", "a", "drag");
        history.Write(Read(), "a = 3", "a", "drag");
        history.Undo();
        Assert.Equal("a = 1", scratch.Read("m.toml"));
        history.Redo();
        SettingsFile seen = Read();
        Assert.Equal("a = 3", seen.Text);

        scratch.Write("m.toml", "a = 4");
        Assert.Throws<InputException>(() => history.Write(seen, "a = 5", "a"));
        Assert.Throws<InputException>(() => history.Undo());
        Assert.Equal("a = 4", scratch.Read("m.toml"));

        SettingsFile Read() => SettingsFile.Read(folder, FamilyList.Standard, "m.toml");
    }

    [Theory, InlineData("gbk"), InlineData("utf-16"), InlineData("utf-8")]
    public void A_file_as_Notepad_saves_it_keeps_its_words_and_is_undone_to_the_byte(string name)
    {
        using var scratch = new Scratch();
        System.Text.Encoding encoding = System.Text.CodePagesEncodingProvider.Instance.GetEncoding(name)
            ?? System.Text.Encoding.GetEncoding(name);
        const string Text = "# 东海带鱼的资源评估\r\n[parameters]\r\npsi = 0.9  # 会议商定\r\n";
        byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes(Text)];
        scratch.Write("m.toml", bytes);
        var folder = new WorkFolder(scratch.Root);
        var history = new History(folder);
        SettingsFile file = SettingsFile.Read(folder, FamilyList.Standard, "m.toml");
        history.Write(file, file.With([(["parameters", "psi"], 0.5)]), "psi");
        Assert.Equal(Text.Replace("0.9", "0.5"), scratch.Read("m.toml"));
        history.Undo();
        Assert.Equal(bytes, File.ReadAllBytes(scratch["m.toml"]));
    }

    [Fact]
    public void A_guess_about_one_table_of_catches_keeps_the_fleets_of_the_others()
    {
        using var scratch = new Scratch();
        string second = scratch.Write(
            "catch-south.csv",
            "Year,North,South,Total\n"
                + string.Concat(
                    Enumerable
                        .Range(2001, 8)
                        .Select(year => $"{year},{year % 7 + 20},{year % 5 * 9 + 40},{year % 3 + 150}\n")
                )
        );
        Assert.Equal(
            0,
            Scratch
                .Shoal(
                    "init",
                    scratch.Write("catch.csv", Scratch.Catch),
                    second,
                    scratch.Write("cpue.csv", Scratch.Index),
                    "--out",
                    scratch.Root
                )
                .Code
        );
        Assert.Contains("fleets = [\"Fleet\", \"Total\"]", scratch.Read("model.toml"));
    }

    private static IEnumerable<(string[] Path, Setting Value)> Within(Setting value, string[] path) =>
        (
            value.AsTable?.Select(entry => (entry.Key, entry.Value))
            ?? value.AsList?.Select((item, i) => (Wording.Plain(i + 1), item))
            ?? []
        )
            .SelectMany(part => Within(part.Item2, [.. path, part.Item1]))
            .Prepend((path, value));
}
