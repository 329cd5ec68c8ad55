using System.CommandLine;
using Shoal.Cli.Workbench;
using Shoal.Files.Models;

namespace Shoal.Cli;

/// <summary>shoal open.</summary>
internal sealed class OpenCommand : Command
{
    public OpenCommand(Terminal terminal, FamilyList families, CancellationToken cancellation)
        : base("open", "Open the workbench in your browser, where a whole assessment needs no typing of commands.")
    {
        var folder = new Argument<string?>("FOLDER")
        {
            Description = "The folder of the data, the models and their results. The default is the working folder.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var port = new Option<int>("--port")
        {
            Description = "The port to listen on. The default is 0, which takes any that is free.",
            HelpName = "N",
        };
        var noBrowser = new Option<bool>("--no-browser") { Description = "Prints the address, but opens no browser." };
        var language = new LanguageOption();
        Add(folder);
        Add(port);
        Add(noBrowser);
        Add(language);
        SetAction(parsed =>
        {
            int number = parsed.GetValue(port);
            Refusals.Require(
                number is >= 0 and <= ushort.MaxValue,
                Say($"--port must be from 0 to 65535, not {number}.")
            );
            string? model = Enter(parsed.GetValue(folder) ?? ".", terminal);
            bool isChosen = parsed.GetResult(language) is not null || terminal.Language != Language.English;
            using var desk = new Desk(new WorkFolder(), families);
            Server.Run(desk, number, isChosen ? terminal.Language : null, Announce, cancellation);

            void Announce(string address)
            {
                address += model is null ? "" : $"&file={Uri.EscapeDataString(model)}";
                terminal.Print(address);
                terminal.Note(
                    Say(
                        $"The workbench for {desk.Folder.Root} is at the address above. Keep this window open while you work, and press Ctrl-C to stop."
                    )
                );
                terminal.Note(
                    parsed.GetValue(noBrowser) || OpenBrowser(address)
                        ? null
                        : Say("No browser could be opened. Copy the address into one.")
                );
            }
        });
    }

    /// <summary>Makes a folder the working one, so that paths mean what they do in a terminal there. Gives any model file that was named.</summary>
    private static string? Enter(string path, Terminal terminal)
    {
        try
        {
            string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
            bool isFile = File.Exists(full);
            Refusals.Require(
                !isFile || ModelSettings.IsModelFile(full),
                Say($"'{path}' is a file. Give the folder that it is in.")
            );
            if (!isFile && !Directory.Exists(full))
            {
                Refusals.Require(
                    !ModelSettings.IsModelFile(full) && Directory.Exists(Path.GetDirectoryName(full)),
                    Say($"There is no folder '{path}'.")
                );
                Directory.CreateDirectory(full);
                terminal.Note(Say($"There was no folder '{path}', so it has been made."));
            }

            Directory.SetCurrentDirectory(isFile ? Path.GetDirectoryName(full)! : full);
            return isFile ? Path.GetFileName(full) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(Say($"'{path}' cannot be read: {error.Message}"));
        }
    }

    private static bool OpenBrowser(string address)
    {
        try
        {
            System
                .Diagnostics.Process.Start(new System.Diagnostics.ProcessStartInfo(address) { UseShellExecute = true })
                ?.Dispose();
            return true;
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return false;
        }
    }
}
