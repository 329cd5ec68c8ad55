using System.Text.RegularExpressions;

namespace Shoal.Tests.Docs;

/// <summary>The pages of the manual, and the samples in them.</summary>
internal static class Manual
{
    private static readonly (string, string)[] Cuts =
    [
        (@"^replicates = \d+", "replicates = 2"),
        (@"count = \d+", "count = 3"),
        (@"^years = \d\d\b", "years = 3"),
    ];

    /// <summary>Their paths from the root of the checkout.</summary>
    public static IEnumerable<string> Pages =>
        new[] { "docs", "examples", "studies" }
            .SelectMany(folder =>
                Directory.GetFiles(Path.Combine(Repository.Root, folder), "*.md", SearchOption.AllDirectories)
            )
            .Concat(Directory.GetFiles(Repository.Root, "*.md"))
            .Select(path => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/'))
            .Order(StringComparer.Ordinal);

    public static string Text(string page) => File.ReadAllText(Path.Combine(Repository.Root, page));

    public static IEnumerable<string> Blocks(string page, string language) =>
        Regex
            .Matches(Text(page), $"^```{language}\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)
            .Select(block => block.Groups[1].Value);

    /// <summary>The lines of its shell blocks, without their comments.</summary>
    public static string[] Commands(string page) =>
        [
            .. Blocks(page, "sh")
                .SelectMany(block => block.Split('\n'))
                .Select(line => Regex.Replace(line, @"(^| +)# .*", ""))
                .Where(line => line.Length > 0),
        ];

    /// <summary>Copies the examples and the studies, with few replicates, levels and years to come.</summary>
    public static void CopyCutShort(Scratch scratch)
    {
        foreach (
            string file in new[] { "examples", "studies" }.SelectMany(folder =>
                Directory.GetFiles(Path.Combine(Repository.Root, folder), "*", SearchOption.AllDirectories)
            )
        )
        {
            string text = File.ReadAllText(file);
            foreach ((string pattern, string shorter) in file.EndsWith(".toml", StringComparison.Ordinal) ? Cuts : [])
            {
                text = Regex.Replace(text, pattern, shorter, RegexOptions.Multiline);
            }

            scratch.Write(Path.GetRelativePath(Repository.Root, file), text);
        }
    }
}
