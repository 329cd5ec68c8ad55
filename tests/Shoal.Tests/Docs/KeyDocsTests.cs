using System.Text.RegularExpressions;
using Shoal.Experiments;
using Shoal.Files.Models;
using Shoal.Files.Toml;
using Shoal.Keys;

namespace Shoal.Tests.Docs;

/// <summary>
/// The manual's tables of keys and its schemas are made from the keys' declarations. After changing a key, write them again with
/// <c>SHOAL_WRITE_DOCS=1 dotnet test --filter-class '*.KeyDocsTests'</c>.
/// </summary>
/// <remarks>
/// A table follows a comment such as <c>&lt;!-- keys production: dynamics -curve +depletion; observation --&gt;</c>. Each part names a table
/// of the file, with "." for the top level. A plain name after that takes only that key, "-" leaves one out, and "+" adds the keys within one.
/// </remarks>
public sealed class KeyDocsTests
{
    private const string Marked = @"(<!-- keys ([\w-]+): (.*?) -->\n)(\|.*\n)*";

    private static readonly Dictionary<string, Shape> Kinds = new(
        FamilyList.Standard.All.Select(family => KeyValuePair.Create(family.Name, family.Keys))
    )
    {
        ["experiment"] = ExperimentKeys.All.Shape,
    };

    /// <summary>The pages are written before any test reads them.</summary>
    static KeyDocsTests()
    {
        if (Environment.GetEnvironmentVariable("SHOAL_WRITE_DOCS") == "1")
        {
            Array.ForEach(Expected(), page => File.WriteAllText(Path.Combine(Repository.Root, page.Path), page.Text));
        }
    }

    [Fact]
    public void The_tables_of_keys_and_the_schemas_are_those_of_the_declarations() =>
        Assert.All(Expected(), page =>
            Assert.True(
                page.Text == Manual.Text(page.Path),
                $"{page.Path} is out of date. Run: SHOAL_WRITE_DOCS=1 dotnet test --filter-class '*.KeyDocsTests'"
            )
        );

    [Theory]
    [InlineData("production", "model-file data connected-stocks advice checks reference-points paper")]
    [InlineData(
        "age-structured",
        "age-structured data model-file advice checks simulation-tests reference-points paper"
    )]
    [InlineData("continuous-production", "continuous-production data model-file advice checks reference-points paper")]
    [InlineData("cpue", "cpue data model-file paper")]
    [InlineData("experiment", "experiments simulation-tests closed-loop advice data")]
    public void Every_key_has_help_and_is_in_the_manual(string kind, string pages)
    {
        IEnumerable<string> words =
            from page in pages.Split(' ')
            from code in Regex.Matches(Manual.Text($"docs/{page}.md"), "```.*?```|`[^`]+`", RegexOptions.Singleline)
            from word in Regex.Matches(code.Value, @"\w+")
            select word.Value;
        Key[] keys = [.. Within(Kinds[kind])];
        Assert.Empty(keys.Select(key => key.Name).Except(words));
        Assert.All(keys, key => Assert.True(key.Help.EndsWith('.'), key.Name));

        static IEnumerable<Key> Within(Shape shape) => shape.Children.SelectMany(key => Within(key.Shape).Prepend(key));
    }

    /// <summary>A default is typed beside its key for the manual, and set where the model's property is. These must not drift apart.</summary>
    [Theory]
    [InlineData("examples/simulated/model.toml")]
    [InlineData("examples/ages/model.toml")]
    [InlineData("examples/quarterly/model.toml")]
    [InlineData("examples/tutorial/index.toml")]
    public void A_default_that_is_one_number_or_word_is_the_one_that_a_model_gets(string path)
    {
        var source = ModelSource.Load([Path.Combine(Repository.Root, path)], []);
        (string Name, string Stated, string Written)[] all =
        [
            .. Defaults(source.Model.Family.Keys, source.Settings, source.Model.Write(source.Model.Common, new())),
        ];
        Assert.True(all.Length >= 8);
        Assert.DoesNotContain(all, one => one.Stated != one.Written);

        static IEnumerable<(string, string, string)> Defaults(Shape shape, Setting given, Setting written) =>
            from key in shape.Keys!
            where written[key.Name] is not null
            let value = written.Required(key.Name)
            from one in key.Shape is { Keys: not null, Merges: not null } && key.Default is ""
                ? Defaults(key.Shape, given.Section(key.Name), value)
            : given[key.Name] is null && Regex.IsMatch(key.Default, @"^([\d,.]+|`[\w-]+`)$") && key.Name != "layout"
                ? [(key.Name, Regex.Replace(key.Default, "[`,]", ""), TomlText.Of(value.Items[0]).Trim('"'))]
            : []
            select one;
    }

    private static (string Path, string Text)[] Expected() =>
        [
            .. Manual.Pages.Select(page => (page, Regex.Replace(Manual.Text(page), Marked, WithTable))),
            .. FamilyList.Standard.All.Select(family =>
                ($"docs/{JsonSchema.FileName(family)}", JsonSchema.Of(family.Keys))
            ),
            ("docs/experiment.schema.json", JsonSchema.Of(Kinds["experiment"])),
        ];

    private static string WithTable(Match found) =>
        found.Groups[1].Value + TableOf(Kinds[found.Groups[2].Value], found.Groups[3].Value);

    private static string TableOf(Shape root, string choice)
    {
        string[][] parts = [.. choice.Split("; ").Select(part => part.Split(' '))];
        IEnumerable<string> rows =
            from part in parts
            let path = part[0].Split('.', StringSplitOptions.RemoveEmptyEntries)
            let only = part.Skip(1).Where(word => word[0] is not ('-' or '+')).ToArray()
            from key in path.Aggregate(root, (shape, name) =>
                shape.Children.Single(child => child.Name == name).Shape
            ).Children
            where (only is [] || only.Contains(key.Name)) && !part.Contains($"-{key.Name}")
            let name = string.Join('.', [.. parts.Length > 1 ? path : [], key.Name])
            from row in (part.Contains($"+{key.Name}") ? key.Shape.Children : [])
                .Select(inner => Row($"{name}.{inner.Name}", inner))
                .Prepend(Row(name, key))
            select row;
        return $"| Key | Meaning | Default |\n|---|---|---|\n{string.Concat(rows)}";
    }

    private static string Row(string name, Key key)
    {
        string[] words = [.. key.Shape.Words.Select(word => $"`{word}`")];
        string choices = words.All(key.Help.Contains)
            ? ""
            : $" It takes {(key.Shape.Types is [] ? "" : "a number, or ")}{Phrases.List(words, "or")}.";
        return $"| `{name}` | {(key.Help + choices).Replace("|", "\\|", StringComparison.Ordinal)} | {key.Default} |\n";
    }
}
