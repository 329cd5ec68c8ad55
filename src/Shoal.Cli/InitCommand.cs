using System.CommandLine;
using Shoal.Files.Models;
using Shoal.Files.Toml;

namespace Shoal.Cli;

/// <summary>shoal init.</summary>
internal sealed class InitCommand : Command
{
    private const string FileName = "model.toml";

    public InitCommand(Terminal terminal, FamilyList families)
        : base("init", $"Write a commented {FileName} for these data, in the working folder.")
    {
        var files = new Argument<string[]>("FILES")
        {
            Description =
                "One table, workbook or ASPIC file with everything; tables of catch, index and standard errors; or an ASAP .dat file or SPiCT's input list to convert.",
            Arity = ArgumentArity.OneOrMore,
        };
        var folder = new Option<string>("--out")
        {
            Description = $"The folder for {FileName}.",
            HelpName = "DIR",
            DefaultValueFactory = _ => ".",
        };
        var quiet = new Option<bool>("--quiet") { Description = "Prints only errors." };
        var set = new Option<string[]>("--set")
        {
            Description = "Sets a key of [data], such as data.stock=NAME. May be repeated.",
            HelpName = "KEY=VALUE",
        };
        var model = new Option<string>("--model")
        {
            Description = "The kind of model. cpue takes one logbook.",
            DefaultValueFactory = _ => families.All[0].Name,
        };
        model.AcceptOnlyFromAmong([
            .. families.All.Where(family => family.Starter is not null).Select(family => family.Name),
        ]);
        Add(files);
        Add(model);
        Add(set);
        Add(folder);
        Add(new LanguageOption());
        Add(quiet);
        SetAction(parsed =>
        {
            string path = Path.GetRelativePath(".", Path.Combine(parsed.GetRequiredValue(folder), FileName));
            (IReadOnlyList<Message> notes, bool hasGuesses) = StarterModel.Write(
                path,
                parsed.GetRequiredValue(files),
                [.. (parsed.GetValue(set) ?? []).Select(Override.OfSet)],
                families,
                parsed.GetRequiredValue(model),
                terminal.Language
            );
            Message next = hasGuesses
                ? Say($"Wrote {path}. Look over each GUESS in it, then run: shoal fit {path}")
                : Say($"Wrote {path}. To fit it, run: shoal fit {path}");
            terminal.Print(parsed.GetValue(quiet) ? [] : notes.Append(next));
        });
    }
}
