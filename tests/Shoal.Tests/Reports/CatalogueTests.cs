using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Shoal.AgeStructured;
using Shoal.AgeStructured.Setup;

namespace Shoal.Tests.Reports;

/// <summary>The Chinese catalogue against the source, which covers the sentences that no test happens to bring about.</summary>
public sealed class CatalogueTests
{
    /// <summary>Every string in the source as a pattern, and whether it is given to be translated.</summary>
    private static readonly Lazy<(string Pattern, bool IsSaid)[]> Strings = new(() =>
        [
            .. from file in Directory.GetFiles(
                Path.Combine(Repository.Root, "src"),
                "*.cs",
                SearchOption.AllDirectories
            )
            from node in CSharpSyntaxTree.ParseText(File.ReadAllText(file)).GetRoot().DescendantNodes()
            where
                node.IsKind(SyntaxKind.StringLiteralExpression)
                || (IsInterpolated(node) && !IsInterpolated(node.Parent!))
            select Read(node),
        ]
    );

    [Fact]
    public void Every_pattern_in_the_source_has_its_Chinese() =>
        Assert.Empty(
            Strings
                .Value.Where(one => one.IsSaid)
                .Select(one => one.Pattern)
                .Except(Catalogue.Entries().Select(entry => entry.English))
        );

    [Fact]
    public void Every_entry_is_in_use_and_stands_once()
    {
        string[] english = [.. Catalogue.Entries().Select(entry => entry.English)];
        // The components of the age-structured objective are named after their kinds, and stand in no string.
        IEnumerable<string> components = Enum.GetNames<PenaltyKind>()
            .Concat(Enum.GetNames<SeriesKind>().SelectMany(kind => new[] { kind, kind + "Age" }))
            .Select(JsonNamingPolicy.SnakeCaseLower.ConvertName);
        Assert.Empty(
            english
                .Except(components)
                .Except(Strings.Value.SelectMany(one => new[] { one.Pattern, "{0} " + one.Pattern }))
        );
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

    private static bool IsInterpolated(SyntaxNode node) =>
        node is InterpolatedStringExpressionSyntax
        || (node is BinaryExpressionSyntax sum && IsInterpolated(sum.Left) && IsInterpolated(sum.Right));

    private static (string Pattern, bool IsSaid) Read(SyntaxNode node)
    {
        int holes = 0;
        (string? callee, int place) = node.Parent
            is ArgumentSyntax { Parent: ArgumentListSyntax { Parent: InvocationExpressionSyntax call } list } argument
            ? (call.Expression.ToString().Split('.')[^1], list.Arguments.IndexOf(argument))
            : (null, 0);

        // A noun is translated with its count, where that is within a translated sentence.
        return (callee, place) is ("Count", 1)
            ? (
                "{0} " + Pattern(node),
                node.Ancestors().OfType<InvocationExpressionSyntax>().Any(outer => outer.Expression.ToString() == "Say")
            )
            : (Pattern(node), callee is "Say" || (callee, place) is ("Sense", 1));

        string Pattern(SyntaxNode part) =>
            part switch
            {
                LiteralExpressionSyntax literal => literal.Token.ValueText,
                BinaryExpressionSyntax sum => Pattern(sum.Left) + Pattern(sum.Right),
                InterpolatedStringExpressionSyntax text => string.Concat(text.Contents.Select(Pattern)),
                InterpolatedStringTextSyntax text => text.TextToken.ValueText.Replace("{{", "{").Replace("}}", "}"),
                _ => $"{{{holes++}}}",
            };
    }
}
