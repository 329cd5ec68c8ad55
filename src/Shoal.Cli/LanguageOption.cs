using System.CommandLine;

namespace Shoal.Cli;

/// <summary>--language, which every command takes. It is read before the rest, since their errors are in that language.</summary>
internal sealed class LanguageOption : Option<string>
{
    /// <summary>The environment variable that stands in for it.</summary>
    public const string Variable = "SHOAL_LANGUAGE";

    public LanguageOption()
        : base("--language")
    {
        Description =
            "The language of messages, the report and its figures: en or zh, Chinese. The default is SHOAL_LANGUAGE, or en.";
        HelpName = "en|zh";
    }

    /// <summary>The language that is asked for. If there is no such, it is the one in which to say so.</summary>
    /// <param name="args">The command line.</param>
    /// <param name="variable">The value of <see cref="Variable"/>.</param>
    public static (Language Language, Message? Fault) Read(string[] args, string? variable)
    {
        var option = new LanguageOption();
        string? given = new Command("shoal") { option }
            .Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null })
            .GetResult(option)
            ?.Tokens
            is [.., var last]
            ? last.Value
            : null;
        Language? usual = string.IsNullOrWhiteSpace(variable) ? Language.English : Named(variable);
        return (given is null ? usual : Named(given)) is { } language ? (language, null)
            : given is null
                ? (
                    Language.English,
                    Say($"{Variable} is '{Excerpt(variable!)}'. The choices are en, English, and zh, Chinese.")
                )
            : (
                usual ?? Language.English,
                Say($"There is no --language '{given}'. The choices are en, English, and zh, Chinese.")
            );
    }

    /// <summary>On Windows, "set SHOAL_LANGUAGE=zh &amp;&amp; shoal" leaves a space in the value.</summary>
    private static Language? Named(string name) =>
        name.Trim().ToLowerInvariant() switch
        {
            "en" => Language.English,
            "zh" or "zh-cn" or "zh_cn" or "zh-hans" => Language.Chinese,
            _ => null,
        };
}
