using System.CommandLine;
using Shoal.Files.Models;

namespace Shoal.Cli;

/// <summary>shoal init.</summary>
internal sealed class InitCommand : Command
{
    private const string FileName = "model.toml";

    public InitCommand(Terminal terminal)
        : base("init", $"Write a commented {FileName} for these data, in the working folder.")
    {
        var files = new Argument<string[]>("FILES") { Description = "Tables of catch, index and standard errors, in that order.", Arity = ArgumentArity.OneOrMore };
        var folder = new Option<string>("--out") { Description = $"The folder for {FileName}.", HelpName = "DIR", DefaultValueFactory = _ => "." };
        var quiet = new Option<bool>("--quiet") { Description = "Prints only errors." };
        Add(files);
        Add(folder);
        Add(quiet);
        SetAction(parsed =>
        {
            string path = Path.GetRelativePath(".", Path.Combine(parsed.GetRequiredValue(folder), FileName));
            IReadOnlyList<string> notes = StarterModel.Write(path, parsed.GetRequiredValue(files));
            foreach (string line in parsed.GetValue(quiet) ? [] : notes.Append($"Wrote {path}. Look over its priors, then run: shoal fit {path}"))
            {
                terminal.Out.WriteLine(Terminal.Printable(line));
            }
        });
    }
}
