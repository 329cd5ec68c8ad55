using System.CommandLine;
using System.Globalization;
using Shoal.Files.Toml;
using Shoal.Numerics;

namespace Shoal.Cli;

/// <summary>A command that fits a model, once or many times, and writes a results folder. All such have the same options.</summary>
internal sealed class ModelCommand : Command
{
    private readonly Option<string> _out = new("--out")
    {
        Description = "The results folder.",
        HelpName = "DIR",
        DefaultValueFactory = _ => "results",
    };
    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Sets any key of the file, such as parameters.m=1.5. May be repeated.",
        HelpName = "KEY=VALUE",
    };
    private readonly Option<long?> _seed = new("--seed")
    {
        Description = "The same seed gives the same results. The default is 1.",
        HelpName = "N",
    };
    private readonly Option<int?> _threads = new("--threads")
    {
        Description = "The most threads to use. It does not change the results.",
        HelpName = "N",
    };

    private readonly Option<bool> _noReport = new("--no-report")
    {
        Description = "Writes the tables, but no report or figures.",
    };
    private readonly Option<bool> _quiet = new("--quiet") { Description = "Prints only warnings and errors." };

    public ModelCommand(
        string name,
        string description,
        Argument<string[]> files,
        Func<Request, ExitCode> run,
        string[] args,
        Terminal terminal,
        CancellationToken cancellation,
        Cluster.ClusterOptions? cluster = null
    )
        : base(name, description)
    {
        Add(files);
        foreach (
            Option option in new Option[]
            {
                _out,
                _set,
                _seed,
                _threads,
                new LanguageOption(),
                _noReport,
                _quiet,
            }.Concat(cluster?.All ?? [])
        )
        {
            Add(option);
        }

        SetAction(parsed =>
        {
            int threads = parsed.GetValue(_threads) ?? Environment.ProcessorCount;
            Override[] overrides =
            [
                .. (parsed.GetValue(_set) ?? []).Select(Override.OfSet),
                .. parsed.GetValue(_seed) is long seed
                    ? [new(string.Create(CultureInfo.InvariantCulture, $"sampler.seed={seed}"), "--seed")]
                    : Array.Empty<Override>(),
            ];
            return threads < 1
                ? throw new InputException(Say($"--threads must be 1 or more, not {threads}."))
                : (int)run(
                    new Request(
                        parsed.GetRequiredValue(files),
                        parsed.GetRequiredValue(_out),
                        overrides,
                        parsed.GetValue(_noReport) ? null : terminal.Language,
                        new RunOptions { Threads = threads, Cancellation = cancellation },
                        ["shoal", .. args],
                        parsed.GetValue(_quiet)
                            ? terminal with
                            {
                                Out = TextWriter.Null,
                                Error = TextWriter.Null,
                            }
                            : terminal,
                        terminal
                    )
                    {
                        Venue = cluster?.Read(parsed, parsed.GetValue(_threads)) ?? new Cluster.Venue.Here(),
                    }
                );
        });
    }
}
