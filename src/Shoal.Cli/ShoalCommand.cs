using System.CommandLine;
using System.CommandLine.Parsing;

namespace Shoal.Cli;

/// <summary>Parses a command line, runs it, and turns its outcome into an exit code.</summary>
internal static class ShoalCommand
{
    /// <summary>Every command. Each description is an entry of the catalogue.</summary>
    public static Command Tree(
        string[] args,
        Terminal terminal,
        FamilyList families,
        CancellationToken cancellation,
        IHost? host = null
    )
    {
        var help = new System.CommandLine.Help.HelpOption();
        help.Action = terminal.Language == Language.English ? help.Action : new TranslatedHelp(terminal);
        return new Command("shoal", "Fish stock assessment: plain files in, a report out.")
        {
            help,
            new VersionOption { Action = new ShowVersion() },
            new LanguageOption(),
            Fitting("fit", "Fit a model and write its results and report.", FitCommands.Fit),
            new InitCommand(terminal, families),
            new OpenCommand(terminal, families, cancellation),
            Fitting(
                "check",
                "Fit a model or an experiment's runs, run every check and give a verdict on each.",
                FitCommands.Check
            ),
            Fitting(
                "project",
                "Fit a model or an experiment's ensemble, and give decision tables and catch advice.",
                FitCommands.Project
            ),
            Fitting(
                "assess",
                "Fit, check and project a model, or a base case with its scenarios and ensemble, into one report.",
                FitCommands.Assess
            ),
            new ModelCommand(
                "compare",
                "Lay assessments side by side, and bridge from each to the next.",
                new("FILES")
                {
                    Description =
                        "Two or more results folders, model files, or tables of another program's trajectories, in order.",
                    Arity = ArgumentArity.OneOrMore,
                },
                request => CompareCommand.Run(request with { Families = families, Host = host }),
                args,
                terminal,
                cancellation
            ),
            Fitting(
                "simulate",
                "Write data sets simulated from a model's fit, or from a stated truth.",
                FitCommands.Simulate
            ),
            new ModelCommand(
                "experiment",
                "Fit a model under many settings, test it against a truth, or try management procedures in a closed loop.",
                new("FILE") { Description = "A .toml experiment file.", Arity = ArgumentArity.OneOrMore },
                request => ExperimentCommand.Run(request with { Families = families, Host = host }),
                args,
                terminal,
                cancellation,
                new()
            ),
        };

        ModelCommand Fitting(string name, string description, Func<Request, ExitCode> run) =>
            new(
                name,
                description,
                new("FILES")
                {
                    Description =
                        "A .toml model file, an ASAP .dat file or SPiCT's input list; one table, workbook or ASPIC file with everything; or tables of catch, index and standard errors.",
                    Arity = ArgumentArity.OneOrMore,
                },
                request => run(request with { Families = families, Host = host }),
                args,
                terminal,
                cancellation
            );
    }

    /// <param name="args">The command line.</param>
    /// <param name="terminal">Where to print.</param>
    /// <param name="families">Those that there are.</param>
    /// <param name="language">The value of SHOAL_LANGUAGE, which --language overrides.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ExitCode Run(
        string[] args,
        Terminal terminal,
        FamilyList families,
        string? language = null,
        CancellationToken cancellation = default
    )
    {
        try
        {
            (Language chosen, Message? fault) = LanguageOption.Read(args, language);
            terminal = terminal with { Language = chosen };
            Command root = fault is null
                ? Tree(args, terminal, families, cancellation)
                : throw new InputException(fault);
            var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null };
            ParseResult parsed = root.Parse(args, parsing);
            if (parsed is { UnmatchedTokens: [], Errors: [{ SymbolResult: CommandResult { Parent: null } }] })
            {
                // No command is named.
                parsed = root.Parse(["--help"], parsing);
            }

            if (Mistake(parsed, chosen) is { } mistake)
            {
                throw new InputException(
                    Say(
                        $"{mistake} See 'shoal {(parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ")}--help'."
                    )
                );
            }

            return (ExitCode)
                parsed.Invoke(
                    new InvocationConfiguration
                    {
                        Output = terminal.Out,
                        Error = terminal.Error,
                        EnableDefaultExceptionHandler = false,
                    }
                );
        }
        catch (InputException error)
        {
            terminal.Note(Say($"Error: {error.Words}"));
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException)
        {
            terminal.Note(Say("Interrupted. Nothing was written, and any earlier results are as they were."));
            return ExitCode.Interrupted;
        }
        catch (Exception error)
        {
            terminal.Note(Say($"Shoal {Product.Version} failed, through no fault of your input. Please report this:"));
            terminal.Error.WriteLine(error);
            return ExitCode.OurFault;
        }
    }

    /// <summary>The parser takes an unknown option for a file's name, so those are looked for here.</summary>
    private static Message? Mistake(ParseResult parsed, Language language)
    {
        Command command = parsed.CommandResult.Command;
        if (command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var word, ..])
        {
            return Say(
                $"There is no command '{word}'. {Suggest(word, command.Subcommands.Select(known => known.Name))}"
            );
        }

        string? stray = parsed
            .CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .Select(token => token.Value)
            .FirstOrDefault(value => value.StartsWith('-') && !File.Exists(value));
        return stray is not null
                ? Say($"There is no option '{stray}'. {Suggest(stray, command.Options.Select(option => option.Name))}")
            : parsed.Errors is not [var first, ..] ? null
            : language == Language.English ? first.Message
            : TranslatedHelp.Explain(first, parsed);
    }

    private sealed class ShowVersion : System.CommandLine.Invocation.SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            parseResult.InvocationConfiguration.Output.WriteLine(Product.Version);
            return (int)ExitCode.Done;
        }
    }
}
