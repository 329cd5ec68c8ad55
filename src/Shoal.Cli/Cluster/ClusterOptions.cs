using System.CommandLine;
using System.CommandLine.Parsing;
using Shoal.Files.Experiments;

namespace Shoal.Cli.Cluster;

/// <summary>Where an experiment's runs are done.</summary>
internal abstract record Venue
{
    public sealed record Here : Venue;

    /// <summary>This process does one part, and writes no results.</summary>
    public sealed record Part(Shard Shard) : Venue;

    /// <summary>Other processes have done them, in the results folder or in these.</summary>
    public sealed record Gather(string[] Folders) : Venue;

    /// <param name="Options">For sbatch.</param>
    /// <param name="Parts">The tasks of the array; null lets Shoal choose.</param>
    /// <param name="Waits">False returns as soon as all that can be is submitted.</param>
    public sealed record OnSlurm(string[] Options, int? Parts, bool Waits) : Venue;

    public sealed record Cancel : Venue;
}

/// <summary>The options of shoal experiment that spread its runs over machines.</summary>
internal sealed class ClusterOptions
{
    private readonly Option<bool> _slurm = new("--slurm")
    {
        Description =
            "Does the runs as a Slurm job array. Ctrl+C leaves it running, and the same command comes back to it.",
    };
    private readonly Option<string[]> _sbatch = new("--sbatch")
    {
        Description = "Options for sbatch, such as \"--partition=long --time=2:00:00\". May be repeated.",
        HelpName = "OPTIONS",
    };
    private readonly Option<int?> _parts = new("--parts")
    {
        Description = "The tasks of the job array. The default is the square root of the number of runs.",
        HelpName = "N",
    };
    private readonly Option<bool> _noWait = new("--no-wait")
    {
        Description = "Submits the job array, or looks in on it, and returns.",
    };
    private readonly Option<bool> _cancel = new("--cancel")
    {
        Description = "Cancels the Slurm jobs of the results folder. Finished runs are kept.",
    };
    private readonly Option<string> _shard = new("--shard")
    {
        Description = "Does only part I of N of the runs, for any scheduler.",
        HelpName = "I/N",
    };
    private readonly Option<bool> _gather = new("--gather")
    {
        Description = "Writes the results from the runs that the shards have done.",
    };
    private readonly Option<string[]> _from = new("--from")
    {
        Description = "With --gather, other results folders that shards wrote to.",
        HelpName = "DIR",
        AllowMultipleArgumentsPerToken = true,
    };

    public IEnumerable<Option> All => [_slurm, _sbatch, _parts, _noWait, _cancel, _shard, _gather, _from];

    /// <param name="parsed">The command line.</param>
    /// <param name="threads">As given, if it was.</param>
    public Venue Read(ParseResult parsed, int? threads)
    {
        string[] modes =
        [
            .. new Option[] { IsGiven(_cancel) ? _cancel : _slurm, _shard, _gather }
                .Where(IsGiven)
                .Select(option => option.Name),
        ];
        Refusals.Require(modes.Length < 2, Say($"{Phrases.List(modes)} cannot be used together."));
        foreach (
            (Option option, Option needed) in new (Option, Option)[]
            {
                (_sbatch, _slurm),
                (_parts, _slurm),
                (_noWait, _slurm),
                (_from, _gather),
            }
        )
        {
            Refusals.Require(!IsGiven(option) || IsGiven(needed), Say($"{option.Name} needs {needed.Name}."));
        }

        Refusals.Require(parsed.GetValue(_parts) is null or >= 1, Say("--parts must be 1 or more."));
        string[] options =
        [
            .. threads is int count ? [$"--cpus-per-task={Wording.Plain(count)}"] : Array.Empty<string>(),
            .. (parsed.GetValue(_sbatch) ?? []).SelectMany(CommandLineParser.SplitCommandLine),
        ];
        return parsed.GetValue(_cancel) ? new Venue.Cancel()
            : parsed.GetValue(_slurm)
                ? new Venue.OnSlurm(Slurm.Checked(options), parsed.GetValue(_parts), !parsed.GetValue(_noWait))
            : parsed.GetValue(_gather) ? new Venue.Gather(parsed.GetValue(_from) ?? [])
            : parsed.GetValue(_shard) is { } text
                ? new Venue.Part(
                    Shard.Parse(text)
                        ?? throw new InputException(
                            Say(
                                $"--shard takes I/N with I from 1 to N, such as 3/10, and not '{Wording.Excerpt(text)}'."
                            )
                        )
                )
            : new Venue.Here();

        bool IsGiven(Option option) => parsed.GetResult(option) is { Implicit: false };
    }
}
