using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;

namespace Shoal.Cli;

/// <summary>Help and errors of parsing in another language than English, which is the only one that the parser has here.</summary>
internal sealed class TranslatedHelp(Terminal terminal) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    /// <summary>What an error of the parser means, as told by the option or argument that it is about.</summary>
    public static Message Explain(ParseError error, ParseResult parsed) =>
        (error.SymbolResult?.Parent as OptionResult ?? error.SymbolResult) switch
        {
            OptionResult { Tokens: [] } given => Say($"{given.Option.Name} needs a value."),
            OptionResult { Tokens: [_, _, ..] } given => Say($"{given.Option.Name} takes only one value."),
            OptionResult { Tokens: [var token] } given => ChoicesOf(given.Option) is [_, ..] choices
                ? Say($"{given.Option.Name} does not take '{token.Value}'. {Suggest(token.Value, choices)}")
                : Say($"{given.Option.Name} takes a whole number, and not '{token.Value}'."),
            ArgumentResult { Tokens: [] } => Say("No file is given."),
            _ => parsed.UnmatchedTokens is [var word, ..] ? Say($"'{word}' is not understood.") : error.Message,
        };

    public override int Invoke(ParseResult parseResult)
    {
        Command command = parseResult.CommandResult.Command;
        Command? root = command.Parents.OfType<Command>().FirstOrDefault();
        Message[] usage =
        [
            root is null ? Say($"{command.Name} [command]") : $"{root.Name} {command.Name}",
            .. command.Arguments.Select(argument => $"<{argument.Name}>..."),
            Say("[options]"),
        ];
        terminal.Print(Say("Description:"), "  " + Say(command.Description!), "");
        terminal.Print(Say("Usage:"), "  " + Message.Join(" ", usage), "");
        Write(Say("Arguments:"), [.. command.Arguments.Select(one => ($"<{one.Name}>", Say(one.Description!)))]);
        Write(
            Say("Options:"),
            [.. command.Options.Concat(root?.Options.Where(one => one.Recursive) ?? []).Select(Row)]
        );
        Write(Say("Commands:"), [.. command.Subcommands.Select(one => (one.Name, Say(one.Description!)))]);
        return (int)ExitCode.Done;
    }

    private static string[] ChoicesOf(Option option) =>
        option.ValueType == typeof(string)
            ?
            [
                .. option
                    .GetCompletions(System.CommandLine.Completions.CompletionContext.Empty)
                    .Select(item => item.Label),
            ]
            : [];

    private static (string, Message) Row(Option option)
    {
        string names = string.Join(", ", option.Aliases.Where(alias => alias[0] == '-').Append(option.Name));
        string value = option.HelpName ?? string.Join('|', ChoicesOf(option));
        Message help = Say(option.Description!);
        return (
            value is "" ? names : $"{names} <{value}>",
            option.HasDefaultValue && option.GetDefaultValue() is string usual
                ? Say($"{help} [default: {usual}]")
                : help
        );
    }

    private void Write(Message heading, (string Name, Message Help)[] rows)
    {
        int width = rows.Select(row => row.Name.Length).DefaultIfEmpty().Max();
        terminal.Print(
            rows is [] ? [] : [heading, .. rows.Select(row => $"  {row.Name.PadRight(width)}  " + row.Help), ""]
        );
    }
}
