using System.Text.RegularExpressions;
using Shoal.AgeStructured.Keys;
using Shoal.Cpue.Keys;
using Shoal.Experiments;
using Shoal.Files.Toml;
using Shoal.Keys;
using Shoal.Production.Keys;

namespace Shoal.Tests.Docs;

/// <summary>What can be known of the manual without running it.</summary>
public sealed class PageTests
{
    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading() =>
        Assert.Empty(
            from page in Manual.Pages
            from link in Regex.Matches(Manual.Text(page), @"\]\((?!https:)([^)#]*)(?:#([^)]+))?\)")
            let target = link.Groups[1].Length == 0
                ? page
                : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)
            where
                !Path.Exists(Path.Combine(Repository.Root, target))
                || (link.Groups[2].Success && !Anchors(target).Contains(link.Groups[2].Value))
            select $"{page}: {link.Value}"
        );

    [Theory, InlineData("README.md"), InlineData("README.zh.md")]
    public void A_README_lists_every_page(string readme) =>
        Assert.All(Manual.Pages.Where(page => page.StartsWith("docs/", StringComparison.Ordinal)), page =>
            Assert.Contains($"({page}", Manual.Text(readme))
        );

    [Fact]
    public void The_two_READMEs_have_the_same_commands_and_figures()
    {
        Assert.Equal(Manual.Commands("README.md"), Manual.Commands("README.zh.md"));
        Assert.Equal(Manual.Blocks("README.md", "csharp"), Manual.Blocks("README.zh.md", "csharp"));
        Assert.Equal(Bold("README.md"), Bold("README.zh.md"));

        static IEnumerable<string> Bold(string page) =>
            Regex.Matches(Manual.Text(page), @"\*\*[\d,.–]+\*\*").Select(figure => figure.Value);
    }

    /// <summary>Most are parts of a file, and name data that are not shipped, so they cannot be fitted.</summary>
    [Fact]
    public void Every_TOML_sample_has_only_keys_that_exist() =>
        Assert.All(
            Manual.Pages.SelectMany(page => Manual.Blocks(page, "toml").Select(block => (page, block))),
            sample =>
            {
                Setting root = TomlReader.ReadFile(sample.block, sample.page);
                Shape[] kinds =
                [
                    ProductionKeys.All.Shape,
                    AgeKeys.All.Shape,
                    Shoal.Continuous.ContinuousKeys.All.Shape,
                    CpueKeys.All.Shape,
                    ExperimentKeys.All.Shape,
                ];
                Exception?[] faults = Array.ConvertAll(kinds, keys => Record.Exception(() => keys.Check(root)));
                Assert.True(faults.Contains(null), string.Join('\n', faults.Select(fault => fault?.Message)));
            }
        );

    private static IEnumerable<string> Anchors(string page) =>
        Regex
            .Matches(Manual.Text(page), "(?m)^#+ (.*)")
            .Select(heading =>
                Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-')
            );
}
