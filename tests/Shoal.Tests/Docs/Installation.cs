using System.Diagnostics;

namespace Shoal.Tests.Docs;

/// <summary>The packed tool, installed outside the checkout by the first test that needs it.</summary>
public sealed class Installation : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Lazy<string> _folder;

    public Installation() => _folder = new(Install);

    /// <summary>That of the command.</summary>
    public string Folder => _folder.Value;

    public void Dispose() => _scratch.Dispose();

    /// <summary>Runs a line of shell with the command on the path, and gives its exit code and all that it printed.</summary>
    internal Outcome Shell(string folder, string line) => Run(folder, $"export PATH=\"$1:$PATH\"; {line}", Folder);

    /// <summary>The output goes to a file, since a build server that outlived the line would hold a pipe open.</summary>
    private Outcome Run(string folder, string line, string argument)
    {
        var start = new ProcessStartInfo(
            "sh",
            ["-c", $"exec >\"$0\" 2>&1 </dev/null; {line}", _scratch["log"], argument]
        )
        {
            WorkingDirectory = folder,
        };
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        using Process process = Process.Start(start)!;
        process.WaitForExit();
        return new(process.ExitCode, _scratch.Read("log"), "");
    }

    private string Install()
    {
        Needs.Unix();
        Outcome outcome = Run(Repository.Root, "./install \"$1\"", _scratch["tools"]);
        Assert.True(outcome.Code == 0, outcome.Out);
        return _scratch["tools"];
    }
}
