using System.CommandLine;
using System.Text.Json;
using System.Text.RegularExpressions;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Setup;
using Shoal.Cli;
using Shoal.Keys;

namespace Shoal.Tests.Reports;

/// <summary>The Chinese catalogue against the source, which covers the sentences that no test happens to bring about.</summary>
public sealed class CatalogueTests
{
    /// <summary>A piece of TOML, an option, a term of a formula, a font, an equation, or a citation or its reference.</summary>
    private const string Notation =
        @"^(#:schema|# workbench:|\S*; (charset|filename)|base = |--set \{0\}$|(\{ )?\w+ = \S+($|,)|\w+\(.*\)$)|^[\w ]*\b(Sans|YaHei|PingFang|Hei)\b[\w ]*$"
        + @"|^[^a-z]*= .*_\{|^\p{Lu}[\w &.-]+ \d{4}$|^\p{Lu}[\w -]+, \p{Lu}\..* \d{4}\. ";

    /// <summary>These files hold words that Shoal looks for, or write markup, scripts and files that are the same in every language.</summary>
    private static readonly string[] Untranslated =
    [
        "Vocabulary",
        "SpictNames",
        "MeasureNames",
        "Units",
        "AgeLabels",
        "AsapWriter",
        "AsapForm",
        "ResultFiles",
        "JsonSchema",
        "TaskScript",
        "HtmlPage",
        "HtmlTable",
        "SvgCanvas",
        "PanelDrawing",
        "WordStyles",
        "Lettering",
        "Gatekeeper",
    ];

    private static readonly HashSet<string> Translated = [.. Catalogue.Entries().Select(entry => entry.English)];

    /// <summary>Names that stand in results, or that Shoal looks for.</summary>
    private static readonly string[] Names =
    [
        "(simulated {0})/{1}",
        "Block {0}",
        "Index {0} selectivity",
        "± of {0}",
        "nw ne sw",
        "Geweke z",
        "catch over effort",
        "numbers[{0}, age {1}]",
        "selectivity[{0}, age {1}]",
        " lag {0}",
        "failed: {0}",
        "not converged",
        @"SEQ {0} {1}\* ARABIC",
        "{0}, checksum {1}",
    ];

    /// <summary>What is translated from its declaration: each command's and option's help, and each key's help and default.</summary>
    private static readonly string[] Help =
    [
        .. Descriptions(ShoalCommand.Tree([], new(TextWriter.Null, TextWriter.Null), FamilyList.Standard, default)),
        .. FamilyList
            .Standard.All.Select(family => family.Keys)
            .Append(Shoal.Experiments.ExperimentKeys.All.Shape)
            .SelectMany(Within)
            .SelectMany(key => new[] { key.Help, key.Default })
            .Where(text => Regex.IsMatch(Regex.Replace(text, "`.*?`", ""), "[a-z]{2}")),
    ];

    [Fact]
    public void Every_pattern_in_the_source_has_its_Chinese() =>
        Expect.None(SourceString.All.Where(one => one.IsSaid).Select(one => one.Pattern).Where(LacksChinese));

    [Fact]
    public void Every_help_text_has_its_Chinese() => Expect.None(Help.Where(LacksChinese));

    [Fact]
    public void Every_sentence_in_the_source_is_given_to_be_translated()
    {
        Expect.None(
            from one in SourceString.All
            where
                one is { IsSaid: false, IsForReaders: true }
                && Regex.IsMatch(one.Pattern, "[A-Za-z]{2}[,:;.]? | '?[a-z]{2}")
            where
                !Untranslated.Contains(one.File)
                && !Names.Contains(one.Pattern)
                && !Regex.IsMatch(one.Pattern, Notation)
            let parts = Regex.Split(one.Pattern, @"\{\d+\}")
            where !Help.Any(text => parts.All(text.Contains))
            select $"{one.File}: {one.Pattern}"
        );
    }

    [Fact]
    public void Every_entry_is_in_use_and_stands_once()
    {
        string[] english = [.. Catalogue.Entries().Select(entry => entry.English)];
        // The components of the age-structured objective are named after their kinds, and stand in no string.
        IEnumerable<string> components = Enum.GetNames<PenaltyKind>()
            .Concat(Enum.GetNames<SeriesKind>().SelectMany(kind => new[] { kind, kind + "Age" }))
            .Select(JsonNamingPolicy.SnakeCaseLower.ConvertName);
        Expect.None(english.Except(components).Except(Help).Except(SourceString.All.Select(one => one.Pattern)));
        Assert.Distinct(english);
    }

    [Fact]
    public void A_translation_accounts_for_every_hole() =>
        Assert.All(Catalogue.Entries(), entry => Assert.Equal(Holes(entry.English), Holes(entry.Chinese)));

    /// <summary>Small whole numbers may be written as words in either language.</summary>
    [Fact]
    public void A_translation_keeps_every_stated_limit() =>
        Assert.All(Catalogue.Entries(), entry =>
            Assert.All(Regex.Matches(entry.English, @"\d+\.\d+|\d+%"), number =>
                Assert.Contains(number.Value, entry.Chinese)
            )
        );

    [Fact]
    public void Holes_are_filled_once_and_never_translated()
    {
        string first = "{1}";
        string second = "Year";
        Assert.Equal("{1} 和 Year", Phrases.Say($"{first} and {second}").In(Language.Chinese));
        Assert.Equal("{1} and Year", Phrases.Say($"{first} and {second}").English);
        Assert.Equal("北部和南部", Phrases.List(["北部", "南部"]).In(Language.Chinese));
    }

    private static string[] Holes(string pattern) =>
        [.. Regex.Matches(pattern, @"\{-?(\d+)\}").Select(hole => hole.Groups[1].Value).Distinct().Order()];

    /// <summary>A pattern of nothing but holes has nothing to translate.</summary>
    private static bool LacksChinese(string english) =>
        !Regex.IsMatch(english, @"^(\{\d+\})*$") && !Translated.Contains(english);

    private static IEnumerable<Key> Within(Shape shape) =>
        shape.Children.SelectMany(key => Within(key.Shape).Prepend(key));

    private static IEnumerable<string> Descriptions(Command command) =>
        command
            .Options.Concat<Symbol>(command.Arguments)
            .Append(command)
            .Select(symbol => symbol.Description!)
            .Concat(command.Subcommands.SelectMany(Descriptions));
}
