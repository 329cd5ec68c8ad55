using System.CommandLine;

namespace Shoal.Cli;

/// <summary>Parses a command line, runs it, and turns its outcome into an exit code.</summary>
internal static class ShoalCommand
{
    public static ExitCode Run(
        string[] args,
        Terminal terminal,
        FamilyList families,
        CancellationToken cancellation = default
    )
    {
        var root = new Command("shoal", "Fish stock assessment: plain files in, a report out.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption { Action = new ShowVersion() },
            Fitting("fit", "Fit a model and write its results and report.", FitCommands.Fit),
            new InitCommand(terminal, families),
            Fitting("check", "Fit a model, run every check of it and give a verdict on each.", FitCommands.Check),
            Fitting(
                "project",
                "Fit a model or an experiment's ensemble, and give decision tables and catch advice.",
                FitCommands.Project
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
                request => ExperimentCommand.Run(request with { Families = families }),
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
                        "A .toml model file or an ASAP .dat file; one table, workbook or ASPIC file with everything; or tables of catch, index and standard errors.",
                    Arity = ArgumentArity.OneOrMore,
                },
                request => run(request with { Families = families }),
                args,
                terminal,
                cancellation
            );

        try
        {
            ParseResult parsed = root.Parse(
                args.Length == 0 ? ["--help"] : args,
                new ParserConfiguration { ResponseFileTokenReplacer = null }
            );
            if (Mistake(parsed) is { } mistake)
            {
                throw new InputException(
                    $"{mistake} See 'shoal {(parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ")}--help'."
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
            terminal.Note($"Error: {error.Message}");
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("Interrupted. Nothing was written, and any earlier results are as they were.");
            return ExitCode.Interrupted;
        }
        catch (Exception error)
        {
            terminal.Error.WriteLine(
                $"Shoal {Product.Version} failed, through no fault of your input. Please report this:{Environment.NewLine}{error}"
            );
            return ExitCode.OurFault;
        }
    }

    /// <summary>The parser takes an unknown option for a file's name, so those are looked for here.</summary>
    private static string? Mistake(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var word, ..])
        {
            return $"There is no command '{word}'. {Wording.Suggest(word, command.Subcommands.Select(known => known.Name))}";
        }

        string? stray = parsed
            .CommandResult.Children.OfType<System.CommandLine.Parsing.ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .Select(token => token.Value)
            .FirstOrDefault(value => value.StartsWith('-') && !File.Exists(value));
        return stray is not null
                ? $"There is no option '{stray}'. {Wording.Suggest(stray, command.Options.Select(option => option.Name))}"
            : parsed.Errors is [var first, ..] ? first.Message
            : null;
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
