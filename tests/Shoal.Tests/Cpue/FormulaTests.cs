using System.Text.RegularExpressions;
using Shoal.Cpue;
using Shoal.Cpue.Formulas;
using Shoal.Cpue.Setup;

namespace Shoal.Tests.Cpue;

public sealed partial class FormulaTests
{
    private static readonly Logbook Records = MakeRecords();

    [Theory]
    [InlineData("y ~ a*b", "1 a b a:b")]
    [InlineData("y ~ b:a + a", "1 a b:a")]
    [InlineData("y ~ g/a", "1 g g:a")]
    [InlineData("y ~ (a + b + g)^2 - a:b", "1 a b g a:g b:g")]
    [InlineData("y ~ 0 + g + a", "g a")]
    [InlineData("y ~ -1 + g", "g")]
    [InlineData("y ~ a + a + b:a + a:b", "1 a a:b")]
    [InlineData("y ~ a + a^2 + I( a*b )", "1 a a^2 I(a * b)")]
    [InlineData("y ~ ns(a,df=2) + offset(log(b))", "1 ns(a, df = 2) offset:log(b)")]
    [InlineData("y ~ (1|g/year) + (1 || g)", "1 random:g random:g:year")]
    [InlineData("y～factor（year）＋水温×`𠮷 (t)`＋（1｜g）", "1 factor(year) 水温 `𠮷 (t)` 水温:`𠮷 (t)` random:g")]
    public void Terms_expand_as_in_R(string text, string expected)
    {
        Formula formula = Formula.Read(new(text, "formula"), Records);
        IEnumerable<string> found =
        [
            .. formula.Terms.Select(term => term == Term.Intercept ? "1" : term.Label),
            .. formula.Groupings.Select(term => $"random:{term.Label}"),
            .. formula.Offsets.Select(offset => $"offset:{offset}"),
        ];
        Assert.Equal(expected, string.Join(' ', found));
    }

    [Theory]
    [
        InlineData("-a^2", -4),
        InlineData("2^-1 * a", 1),
        InlineData("a^3^2", 512),
        InlineData("12 / a / 3 - 1 - 1", 0),
        InlineData("(a > 1) + 1e-1", 1.1)
    ]
    public void Arithmetic_has_R_s_order(string text, double expected) =>
        Assert.Equal(
            [expected],
            Arithmetic.Evaluate(Parser.Parse(new(text, "formula"), Records).Right, new Frame(1, [new("a", [2.0])]))
        );

    [Theory]
    [InlineData("y ~ a +", "at the end: a column")]
    [InlineData("y ~ factor(year + a", "at character 11, '(year + a': this bracket is never closed")]
    [InlineData("y ~ `𠮷 (t)` + yaer", "at character 15, 'yaer': there is no column 'yaer'. Did you mean 'year'?")]
    [InlineData(
        "y ~ splin(a, 3)",
        "at character 5, 'splin(a, 3)': there is no function 'splin'. Did you mean 'spline'?"
    )]
    [InlineData("y ~ s(a)", "spline(sst, 4)")]
    [InlineData("y ~ spline(a, 2.5)", "at character 15, '2.5)': this must be a whole number")]
    [InlineData("y ~ (a | g)", "no random slopes")]
    [InlineData("y ~ a b", "at character 7, 'b': a sign")]
    [InlineData("y ~ log(g)", "'g' holds text")]
    [InlineData("y ~ a / 10", "use I()")]
    [InlineData("sqrt(y) ~ a", "another scale")]
    [InlineData("a + b", "starts with the CPUE")]
    public void A_fault_is_pointed_at(string text, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<InputException>(() => new CpueProblem(new() { Records = Records, Formula = text })).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Any_text_gives_a_formula_or_points_at_a_place_in_it()
    {
        string[] pieces =
        [
            .. "y ~ ~ + + + - * : / ^ ( ( ) ) ) , | = < ` \" 1 0 2.5 1e 1e999 a b g year 水温 𠮷 （ ） \ud800 \n % $ . factor( spline( log( I( offset( cut( c( poly( bin( df raw TRUE (1|".Split(
                ' '
            ),
            " ",
            "\0",
        ];
        var random = new RandomStream(1);
        int accepted = 0;
        for (int i = 0; i < 20_000; i++)
        {
            string text =
                i % 2 == 0
                    ? string.Concat(Enumerable.Range(0, 1 + (i % 13)).Select(_ => random.Pick(pieces)))
                    : Spoilt(Sound(random), random.Pick(pieces), random);
            try
            {
                Assert.NotEmpty(Formula.Read(new(text, "formula"), Records).Terms);
                accepted++;
            }
            catch (InputException error)
            {
                Match place = Place().Match(error.Message);
                Assert.True(place.Success, $"{text} gave {error.Message}");
                if (place.Groups[1].Success)
                {
                    int at = text.EnumerateRunes()
                        .Take((int)place.Groups[1].Value.ToNumber() - 1)
                        .Sum(rune => rune.Utf16SequenceLength);
                    Assert.StartsWith(
                        Wording.Excerpt(text[at..].ReplaceLineEndings(" ")),
                        error.Message[place.Length..],
                        StringComparison.Ordinal
                    );
                }
            }
        }

        Assert.InRange(accepted, 500, 15_000);
        Assert.All(
            [
                new string('(', 3000),
                $"y ~ {new string('-', 3000)}a",
                "y ~ a" + string.Concat(Enumerable.Repeat("^a", 1500)),
                new string('a', 100_000),
            ],
            text =>
                Assert.Matches(
                    Place(),
                    Assert.Throws<InputException>(() => Formula.Read(new(text, "formula"), Records)).Message
                )
        );
        Assert.Equal(
            2,
            Formula.Read(new("y~a" + string.Concat(Enumerable.Repeat("+a", 1900)), "formula"), Records).Terms.Length
        );
    }

    [Fact]
    public void Any_sound_formula_reads_back_from_its_own_spelling_and_is_fitted_or_refused_by_name()
    {
        var random = new RandomStream(2);
        int fitted = 0;
        for (int i = 0; i < 250; i++)
        {
            string text = Sound(random);
            (Node? left, Node right) = Parser.Parse(new(text, "formula"), Records);
            Assert.Equal(Labels(text), Labels($"{left} ~ {right}"));
            try
            {
                CpueFit fit = new CpueModel
                {
                    Records = Records,
                    Formula = text,
                    Family = (CpueFamily)(i % 5),
                    DropZeros = true,
                }.Fit(new() { Threads = 1 });
                Assert.All(fit.Index.ObservedYears, year =>
                    Assert.True(fit.Index[year] > 0 && fit.Index.StandardError(year) > 0, text)
                );
                Assert.True(double.IsFinite(fit.Aic), text);
                Assert.All(fit.Effects, effect => Assert.NotEmpty(effect.Lines));
                fitted++;
            }
            catch (InputException error)
            {
                Assert.StartsWith("cpue.formula: ", error.Message, StringComparison.Ordinal);
            }
        }

        Assert.InRange(fitted, 200, 250);

        static IEnumerable<string> Labels(string text) =>
            Formula.Read(new(text, "formula"), Records).Terms.Select(term => term.Label);
    }

    private static string Sound(RandomStream random)
    {
        string[] atoms =
        [
            "a",
            "b",
            "g",
            "水温",
            "factor(year)",
            "log(b)",
            "I(a^2)",
            "spline(a, 2)",
            "poly(b,2)",
            "bin(a, 2)",
            "cut(b, 2)",
            "`𠮷 (t)`",
        ];
        return $"{random.Pick(["y", "y / b"])} ~ {Terms(2)}{random.Pick(["", "", " + (1 | g)", " + offset(log(b))", " - 1"])}";

        string Terms(int depth) =>
            depth == 0 || random.Uniform() < 0.3
                ? random.Pick(atoms)
                : $"({Terms(depth - 1)}{random.Pick([" + ", "+", " + ", " * ", ":", "/"])}{Terms(depth - 1)})";
    }

    private static string Spoilt(string text, string piece, RandomStream random)
    {
        int at = (int)random.Uniform(0, text.Length);
        return text.Remove(at, random.Uniform() < 0.5 ? 1 : 0).Insert(at, piece);
    }

    private static Logbook MakeRecords()
    {
        var random = new RandomStream(3);
        return new(
            Column("year", i => 2001 + (i % 3)),
            Column("y", _ => random.Uniform() < 0.3 ? 0 : Math.Exp(random.Normal())),
            Column("a", _ => random.Normal()),
            Column("b", _ => random.Uniform(1, 9)),
            Column("水温", _ => random.Uniform(8, 16)),
            Column("𠮷 (t)", _ => random.Uniform()),
            new("g", Enumerable.Range(0, 150).Select(_ => random.Pick(["north", "south", "西"])))
        );

        static LogbookColumn Column(string name, Func<int, double> value) =>
            new(name, Enumerable.Range(0, 150).Select(value));
    }

    [GeneratedRegex("^formula: at (?:character ([0-9]+), '|the end: )")]
    private static partial Regex Place();
}
